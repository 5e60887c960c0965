"""Runs one request to its end on either engine. Nothing above this knows which one ran."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from predictor.definitions.constants import FINISHED
from predictor.definitions.request import Request, Sample, State
from predictor.model.errors import Status
from predictor.model.timescales import Floats
from predictor.native import core
from predictor.native.layout import ECLIPSE, EVENT, POINT, SAMPLE, Records
from predictor.sources import state

# About 20 ms of work, so that progress is shown and an interrupt is heard.
_SLICES_PER_CALL = {"c": 2**18, "python": 2**10}


@dataclass
class Run:
    """One prediction of the core: the request, and the arrays that go with it."""

    request: Request
    samples: Records = field(default_factory=lambda: np.zeros(0, SAMPLE))
    point_times: Floats = field(default_factory=lambda: np.zeros(0))
    flown_from: state.State | None = None  # unless samples are followed


@dataclass
class Outcome:
    status: Status
    reached: float
    step_s: float
    slices: int
    max_slices: int
    faulty_table: int
    complete_until: float
    ephemeris_fault: int
    gravity_fault: int
    impact_body: int
    interpolation_error_km: float
    interpolation_error_time: float
    too_low: bool
    events: Records
    eclipses: Records
    points: Records


def _finish(
    predictor: Any, exchange: Any, slices: int, report: Callable[[float], None] | None
) -> int:
    while True:
        status: int = predictor.step(slices, exchange)
        if predictor.progress.activity == FINISHED:
            return status
        if report:
            report(predictor.progress.reached)


def _outcome(status: int, predictor: Any, result: Any, *arrays: Records) -> Outcome:
    return Outcome(
        Status(status),
        predictor.progress.reached,
        predictor.plan.step_s,
        predictor.progress.slices,
        predictor.plan.max_slices,
        predictor.progress.faulty_table,
        result.complete_until,
        result.ephemeris_fault,
        result.gravity_fault,
        result.impact_body,
        result.sample_doubt_km,
        result.sample_doubt_time,
        result.too_low,
        *arrays,
    )


def _in_c(run: Run, capacity: int, slices: int, report: Callable[[float], None] | None) -> Outcome:
    points = np.zeros(len(run.point_times), POINT)
    points["state"]["time"] = run.point_times
    schedule = core.Schedule(capacity, capacity)
    predictor = core.Predictor(run.request, schedule)
    exchange = core.Exchange(run.samples, points)
    status = _finish(predictor, exchange, slices, report)
    result, events, eclipses = schedule.read()
    filled = points[: exchange.handle.points_filled]
    return _outcome(status, predictor, result, events, eclipses, filled)


def _as_records(items: list[Any], dtype: np.dtype[Any]) -> Records:
    return np.array([tuple(getattr(item, n) for n in dtype.names or ()) for item in items], dtype)


def _in_python(
    run: Run, capacity: int, slices: int, report: Callable[[float], None] | None
) -> Outcome:
    # Imported here to keep it out of the start-up time.
    from predictor.reference.predictor import Predictor
    from predictor.reference.schedule import Schedule
    from predictor.reference.slice import Exchange

    samples = [
        Sample(State(time, position.tolist(), velocity.tolist()), starts_segment)
        for (time, position, velocity), starts_segment in run.samples.tolist()
    ]
    schedule = Schedule(capacity, capacity)
    predictor = Predictor(run.request, schedule)
    exchange = Exchange(samples, run.point_times.tolist())
    status = _finish(predictor, exchange, slices, report)
    result = schedule.result
    points = [((s.time, s.position, s.velocity), light) for s, light in exchange.points]
    return _outcome(
        status,
        predictor,
        result,
        _as_records(result.events, EVENT),
        _as_records(result.eclipses, ECLIPSE),
        np.array(points, POINT),
    )


def execute(
    run: Run,
    engine: str,
    capacity: int,
    report: Callable[[float], None] | None = None,
    slices_per_call: int | None = None,
) -> Outcome:
    """`capacity` is the most events. `report` is told the time reached, now and then."""
    slices = slices_per_call or _SLICES_PER_CALL[engine]
    return (_in_c if engine == "c" else _in_python)(run, capacity, slices, report)
