"""Says what a status of the core means for the run that gave it."""

import numpy as np

from predictor.definitions.constants import (
    AIR_TOP,
    BUILT_IN_DEGREE,
    EPHEMERIS_TABLE,
    GRAVITY_TABLE,
    MAX_DISTANCE,
    MAX_SPEED,
    NEAR_GROUND,
    ROUGH_KM,
    SHADOW_REAL,
)
from predictor.model.errors import PredictionError, Status
from predictor.model.names import BODIES
from predictor.model.timescales import Time
from predictor.prediction.engines import Outcome, Run
from predictor.sources.numbers import LEAST_DISTANCE_KM
from predictor.sources.trajectory import Trajectory

_UNITS = "check the centre, and that the units are km"
_MOST_GAPS_TOLD = 10
_TABLES = {EPHEMERIS_TABLE: "the ephemeris table", GRAVITY_TABLE: "the gravity table"}


def _sparse_text(run: Run, when: Time) -> str:
    """Near a body's centre, no samples are dense enough."""
    states, body = run.samples["state"], run.request.centre
    after = np.clip(np.searchsorted(states["time"], when, "right"), 1, len(states) - 1)
    pair = states[after - 1 : after + 1]
    if (distance := np.linalg.norm(pair["position"], axis=1).min()) < LEAST_DISTANCE_KM[body]:
        return (
            f"near {when} a sample is inside the {BODIES[body].title()}, {distance:.4g} km from "
            f"its centre: {_UNITS}"
        )
    return (
        f"{Status.ERROR_SAMPLES_SPARSE.text}: at {when} they are {np.ptp(pair['time']):.6g} s "
        "apart, which is over a sixth of a turn at that speed and distance"
    )


def _fault_text(fault: int, table: int) -> str:
    return Status(fault).text.replace("a table", _TABLES[table])


def _error_text(run: Run, outcome: Outcome) -> str:
    status, request = outcome.status, run.request
    # A request that is refused outright has reached no time.
    when = Time(outcome.reached if outcome.slices else request.state.time)
    match status:
        case Status.ERROR_EPHEMERIS_SPAN:
            return f"{status.text} table: fit one that reaches {Time(request.stop)}"
        case _ if outcome.faulty_table:
            return _fault_text(status, outcome.faulty_table)
        case Status.ERROR_SAMPLES_SPARSE:
            return _sparse_text(run, when)
        case Status.ERROR_STEP_TOO_LONG:
            advice = "give a shorter one" + (
                ", or none to have it chosen" if request.step_s else ""
            )
            where = f" near {when}" if outcome.slices else ""
            return f"{status.text}{where} ({request.step_s or outcome.step_s:g} s): {advice}"
        case Status.ERROR_INSIDE_BODY:
            return f"{status.text} at {when}: {_UNITS}"
        case Status.ERROR_OUT_OF_RANGE:
            return (
                f"{status.text} near {when}: the limits are {MAX_DISTANCE:,.0f} km from the "
                f"centre, {MAX_SPEED:g} km/s and two billion steps; {_UNITS}"
            )
        case Status.ERROR_ZERO_POSITION | Status.ERROR_ENDED_BEFORE_START | Status.ERROR_BURNS:
            return f"{status.text}, near {when}"
        case _:
            return status.text


def raise_on_error(run: Run, outcome: Outcome) -> None:
    if outcome.status < 0:
        raise PredictionError(_error_text(run, outcome), outcome.status)


def _too_low_text(run: Run) -> str:
    if run.request.shadow == SHADOW_REAL:
        return f"under {AIR_TOP:g} km it is inside the Earth's air, and the light is not modelled"
    return (
        f"under {NEAR_GROUND:g} km, light time to the body's centre can move an edge by many "
        "minutes or hide a penumbra. The real shadow is right down to the Moon's surface"
    )


def warnings_of(run: Run, outcome: Outcome) -> list[str]:
    """A status names one warning, but those that end nothing can come with any other."""
    texts = []
    if outcome.interpolation_error_km > ROUGH_KM:
        texts.append(
            f"the samples are coarse or uneven: near {Time(outcome.interpolation_error_time)} "
            f"interpolation may be {outcome.interpolation_error_km:.2g} km off"
        )
    if outcome.ephemeris_fault:
        cause = _fault_text(outcome.ephemeris_fault, EPHEMERIS_TABLE)
        texts.append(f"the built-in series stood in for the ephemeris: {cause}")
    if outcome.gravity_fault:
        cause = _fault_text(outcome.gravity_fault, GRAVITY_TABLE)
        texts.append(f"the built-in field of degree {BUILT_IN_DEGREE} stood in: {cause}")
    # A fall passes through every height, and has its own warning.
    if outcome.too_low and outcome.status not in (Status.WARNING_IMPACT, Status.WARNING_REENTRY):
        texts.append(f"{Status.WARNING_TOO_LOW.text}: {_too_low_text(run)}")
    if outcome.status.ends_early:
        cause = outcome.status.text.replace("a body", f"the {BODIES[outcome.impact_body].title()}")
        texts.append(f"{cause}: the schedule ends at {Time(outcome.complete_until)}")
        if outcome.status == Status.WARNING_SLICE_LIMIT and run.request.threshold:
            texts[-1] += ". The light stays very near the threshold: change it, or shorten the step"
    return texts


def gap_warnings(trajectory: Trajectory, gaps: list[tuple[Time, Time]]) -> list[str]:
    texts = []
    for start, stop in gaps[:_MOST_GAPS_TOLD]:
        is_sparse = any(s.start < (start + stop) / 2 < s.stop for s in trajectory.segments)
        texts.append(
            f"the trajectory has a gap: nothing is known from {start} to {stop}"
            + f", where {Status.ERROR_SAMPLES_SPARSE.text}" * is_sparse
        )
    if rest := gaps[_MOST_GAPS_TOLD:]:
        seconds = sum(stop - start for start, stop in rest)
        texts.append(f"there are {len(rest)} more gaps, of {seconds:.0f} s in all")
    return texts
