"""From one table of states to segments on ICRF axes, or to one state."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from predictor.definitions.constants import GM, MAX_DISTANCE, RADIUS, ROUGH_KM
from predictor.model.errors import PredictionError, Status
from predictor.model.names import BODIES
from predictor.model.timescales import Floats, Time, to_seconds
from predictor.readers.common.given import Basis
from predictor.readers.common.plausibility import check_units
from predictor.sources.trajectory import Segment, Trajectory, unbroken

# A file may end this much before it says, since the stated time may be rounded.
STOP_SLACK_S = 1.0
_FEWEST_POSITIONS = 6
_BEST_DEGREE, _LEAST_DEGREE = 7, _FEWEST_POSITIONS - 1  # of the spline that gives velocities
_MOST_SWEEP = 1.0  # radians between two positions
_LEAST_STEP_RATIO = 1e-6  # of the shortest to the longest
_MOST_JUMPS = 0.25  # as a share of the rows
_MOST_TOLD = 3
_TOO_FAR = f"over {MAX_DISTANCE:,.0f} km away, out of the reach of Earth and Moon"


class Samples(NamedTuple):
    """Rows of a position, or of that and a velocity, in km and km/s.

    `times` never fall. One that is given twice marks a burn, or a join of two tables.
    """

    times: Floats
    values: Floats
    basis: Basis
    usable: tuple[float, float] = (-np.inf, np.inf)


@dataclass
class Notes:
    """What a reader has to tell. Why a part is `left_out` is the error, if nothing else is left."""

    warnings: list[str] = field(default_factory=list)
    left_out: list[PredictionError] = field(default_factory=list)

    def leave_out(self, start: float, stop: float, cause: str, status: Status) -> None:
        self.left_out.append(PredictionError(f"from {Time(start)} to {Time(stop)} {cause}", status))

    def texts(self) -> list[str]:
        told = [f"{error}; that part is left out, as a gap" for error in self.left_out[:_MOST_TOLD]]
        if (more := len(self.left_out) - _MOST_TOLD) > 0:
            told.append(f"{more} more parts are left out")
        return list(dict.fromkeys(self.warnings + told))


def _velocities(times: Floats, positions: Floats, warnings: list[str]) -> Floats:
    from scipy.interpolate import make_interp_spline  # Slow to import.

    ages, degree = times - times[0], _BEST_DEGREE if len(times) > _BEST_DEGREE else _LEAST_DEGREE
    best, second = (make_interp_spline(ages, positions, k)(ages, 1) for k in (degree, degree - 2))
    # A wrong velocity at one end of a step moves its middle by an eighth of their product.
    errors_km = np.linalg.norm(best - second, axis=1)[1:] * np.diff(times) / 8
    if errors_km.max() > ROUGH_KM:
        warnings.append(
            f"the file has no velocities: near {Time(times[errors_km.argmax()])} interpolation may "
            f"be {errors_km.max():.2g} km off"
        )
    return np.asarray(best)


def _with_velocities(
    times: Floats, positions: Floats, body: str, notes: Notes
) -> Iterator[tuple[Floats, Floats]]:
    """The times and states of each part that is dense enough to have them."""
    index, steps = BODIES.index(body), np.diff(times)
    # The core judges sparseness by the velocity, which sparse positions would hide.
    distances = np.maximum(np.linalg.norm(positions, axis=1), RADIUS[index])
    sweeps = steps * np.sqrt(GM[index] / np.minimum(distances[1:], distances[:-1]) ** 3)
    reached, cause = times[0], "the positions are too few, sparse or uneven to give velocities"
    for run in unbroken(sweeps > _MOST_SWEEP):
        own, own_steps = times[run], np.diff(times[run])
        if len(own) >= _FEWEST_POSITIONS and own_steps.min() >= _LEAST_STEP_RATIO * own_steps.max():
            if own[0] > reached:
                notes.leave_out(reached, own[0], cause, Status.ERROR_SAMPLES_SPARSE)
            yield own, np.hstack([positions[run], _velocities(own, positions[run], notes.warnings)])
            reached = own[-1]
    if reached < times[-1]:
        notes.leave_out(reached, times[-1], cause, Status.ERROR_SAMPLES_SPARSE)


def _check_repeats(times: Floats, values: Floats) -> None:
    cuts = np.flatnonzero(np.diff(times) == 0) + 1
    jumps = cuts[np.linalg.norm(values[cuts, :3] - values[cuts - 1, :3], axis=1) > ROUGH_KM]
    if len(jumps) > max(_MOST_JUMPS * len(times), 1):
        raise PredictionError(
            f"from {Time(times[jumps[0]])} many times come twice, with different positions: "
            "are the times rounded, or are there several objects?",
            Status.ERROR_TIME_ORDER,
        )


def _parts(samples: Samples, notes: Notes) -> Iterator[tuple[Floats, Floats]]:
    """The times and states of each stretch of smooth motion that the core can follow."""
    times, basis = to_seconds(samples.times), samples.basis
    values = basis.about_the_body(samples.values, times, notes.warnings)
    _check_repeats(times, values)
    check_units(times, values, basis)
    is_far = np.linalg.norm(values[:, :3], axis=1) >= MAX_DISTANCE
    for run in unbroken((np.diff(times) == 0) | np.diff(is_far)):
        if is_far[run.start]:
            cause = f"the path is {_TOO_FAR} (if its units and centre are right)"
            notes.leave_out(times[run][0], times[run][-1], cause, Status.ERROR_OUT_OF_RANGE)
        elif values.shape[1] == 3:
            yield from _with_velocities(times[run], values[run], basis.body, notes)
        else:
            yield times[run], values[run]


def segments_of(samples: Samples, notes: Notes) -> list[Segment]:
    segments, body = [], samples.basis.body
    for times, states in _parts(samples, notes):
        start, stop = max(samples.usable[0], times[0]), min(samples.usable[1], times[-1])
        if stop > start:
            positions, velocities = np.hsplit(states, 2)
            segments.append(Segment(times, positions, velocities, body, start=start, stop=stop))
    return segments


def one_state(
    values: Floats, time: float, basis: Basis, warnings: list[str]
) -> tuple[Floats, Floats]:
    """Its position and velocity about `basis.body`."""
    (state,) = basis.about_the_body(values[None], to_seconds([time]), warnings)
    if basis.centre != basis.body and np.linalg.norm(state[:3]) > MAX_DISTANCE:
        raise PredictionError(
            f"the state is {_TOO_FAR}: check the units and the centre", Status.ERROR_OUT_OF_RANGE
        )
    return state[:3], state[3:]


def trajectory_of(segments: list[Segment], name: str, notes: Notes) -> Trajectory:
    if segments:
        return Trajectory(segments, name=name, warnings=notes.texts())
    if notes.left_out:
        raise notes.left_out[0]
    raise PredictionError(
        "no segment has two states within its usable span", Status.ERROR_SAMPLES_SPARSE
    )
