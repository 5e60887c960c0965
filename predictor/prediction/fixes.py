"""From a receiver's log to a schedule with margins, by the filter that flies."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from predictor.ground.ephemeris import ephemeris_table
from predictor.model.errors import PredictionError, Status
from predictor.model.fixes import FixLog
from predictor.model.names import SHADOWS
from predictor.model.options import Settings, check_range
from predictor.model.schedule import Schedule
from predictor.model.timescales import DAY, Floats, Time
from predictor.native import navigation
from predictor.native.orbit_filter import (
    Dynamics,
    Filter,
    Fix,
    Verdict,
    default_mission,
    margins_of,
)
from predictor.prediction.requests import gravity_of
from predictor.sources.state import State

# As on board, where closer fixes are not taken.
_SPACING_S = 30.0
# A wrong date must not ask for centuries of ephemeris. The built-in series serves beyond this.
_TABLE_REACH_S = 366 * DAY
_ADVICE = "check --frame, --units and --fix-error"


@dataclass(frozen=True)
class Fit:
    """`state` is at the last fix that was believed, and `last` is the time of the last of all."""

    state: State
    last: Time
    estimate: Any


def _spaced(times: Floats) -> list[int]:
    """Indices in time order. They are chosen from the end, so that the newest is among them."""
    chosen: list[int] = []
    for index in np.argsort(times, kind="stable")[::-1].tolist():
        if not chosen or times[chosen[-1]] - times[index] >= _SPACING_S - 1e-3:
            chosen.append(index)
    return chosen[::-1]


def _ephemeris_around(times: Floats, settings: Settings) -> bytes:
    near = times[np.abs(times - np.sort(times)[len(times) // 2]) <= _TABLE_REACH_S]
    return bytes(settings.ephemeris or ephemeris_table(near.min(), near.max() + 1, settings.spk))


def _remarks(times: Floats, verdicts: list[Verdict], empty_rows: int) -> Iterator[str]:
    count = Counter(verdicts)
    if unlocked := empty_rows + count[Verdict.REFUSED]:
        yield f"rows left out as having no lock: {unlocked}"
    run = 0  # Of suspects, since the last fix that was believed.
    for time, verdict in zip(times, verdicts, strict=True):
        if verdict == Verdict.ADOPTED:
            yield (
                f"the fixes up to {Time(time)} agree on another orbit than those before, as after "
                "a burn: the fit starts again from them"
            )
        if verdict != Verdict.REFUSED:
            run = run + 1 if verdict == Verdict.SUSPECT else 0
    if count[Verdict.SUSPECT]:
        yield f"fixes that disagreed with the orbit so far: {count[Verdict.SUSPECT]}"
    if run:
        yield f"the last {run} disagreed: if the orbit has changed, the margins do not hold"
    elif count[Verdict.BELIEVED] + count[Verdict.ADOPTED] == 0:
        yield "the orbit rests on a single fix, which nothing confirms"


def _check_agreement(verdicts: list[Verdict]) -> None:
    count = Counter(verdicts)
    usable = len(verdicts) - count[Verdict.REFUSED]
    if not usable:
        raise PredictionError(
            f"no row is a fix of an orbit about the Earth: {_ADVICE}", Status.ERROR_NO_LOCK
        )
    # A real burn costs two suspects. Fixes on the wrong axes cost more than they give.
    if count[Verdict.SUSPECT] > max(usable / 2, 2):
        raise PredictionError(
            f"{count[Verdict.SUSPECT]} of {usable} fixes disagree with those before: {_ADVICE}",
            Status.ERROR_NO_ORBIT,
        )


def fit(log: FixLog, fix_error: Sequence[float], settings: Settings) -> Fit:
    """`fix_error` is in m and m/s."""
    from predictor.ground.earth_orientation import nearest_orientation  # Only a log needs the IERS.

    position_error_m, velocity_error_m_s = fix_error
    check_range("a fix's error in position", position_error_m, 1e-6, 1e5, " m")
    check_range("a fix's error in velocity", velocity_error_m_s, 1e-9, 100, " m/s")
    if settings.forces != "full":
        raise PredictionError("fixes are fitted with full forces: leave out --forces kepler")
    errors = (position_error_m / 1000, velocity_error_m_s / 1000)
    order = _spaced(log.times)
    times, states = log.times[order], log.states[order]
    ephemeris = _ephemeris_around(times, settings)
    gravity = gravity_of("earth", settings)
    orbit_filter, verdicts = Filter(), []
    for time, state, (leap_seconds, *turning) in zip(
        times.tolist(), states.tolist(), nearest_orientation(times).tolist(), strict=True
    ):
        fix = Fix(navigation.State(time, state[:3], state[3:]), *errors, log.is_earth_fixed)
        earth = navigation.Earth(round(leap_seconds), ephemeris, *turning)
        verdicts.append(orbit_filter.process(fix, Dynamics(earth, gravity))[1])
    _check_agreement(verdicts)
    estimate = orbit_filter.read()[1]
    state = State(
        estimate.state.time,
        list(estimate.state.position),
        list(estimate.state.velocity),
        name=log.name,
        drag_m2_kg=estimate.drag_m2_kg,
        warnings=[*log.warnings, *_remarks(times, verdicts, log.empty_rows)],
    )
    last = Time(times[times <= state.epoch + DAY].max())  # Any later has a wrong date.
    return Fit(state, last, estimate)


def with_margins(schedule: Schedule, found: Fit, settings: Settings) -> Schedule:
    """A shadow with no air is held to its own model, and real sunlight to the true one."""
    edges = np.array([(e.start, e.end) for e in schedule.eclipses], float).reshape(-1, 2)
    is_clipped = np.array([(e.clipped_start, e.clipped_end) for e in schedule.eclipses], bool)
    is_edge = ~is_clipped.reshape(-1, 2)
    margins = np.zeros(edges.shape)
    margins[is_edge] = margins_of(
        edges[is_edge],
        found.estimate,
        Dynamics(
            navigation.Earth(0, bytes(settings.ephemeris or b"")), gravity_of("earth", settings)
        ),
        shadow=SHADOWS.index(settings.shadow),
        atmosphere_km=settings.atmosphere_km,
        shadow_error_km=default_mission().shadow_error_km if settings.shadow == "real" else 0.0,
    )
    return replace(schedule, margins_s=tuple((start, end) for start, end in margins.tolist()))
