"""From the rows of any table of states to segments on ICRF axes."""

from array import array
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from predictor.ground import frames
from predictor.model.errors import PredictionError, Status
from predictor.model.names import BODIES
from predictor.model.sources import Segment, State, Trajectory
from predictor.model.timescales import BadTime, Floats, Time, parse_times, to_seconds
from predictor.readers.common.given import Basis
from predictor.readers.common.text import LARGEST, on_line, parse_number
from predictor.reference.constants import GM, RADIUS, ROUGH_KM

_FEWEST_POSITIONS = 6


class Rows:
    """A time as text, and `width` numbers: a position, or that and a velocity."""

    def __init__(self, width: int = 6) -> None:
        self.width = width
        self.line_numbers = array("L")
        self.stamps: list[str] = []
        self._values = array("d")

    def add(self, number: int, stamp: str, fields: Sequence[str]) -> None:
        try:
            self._values.extend(map(parse_number, fields))
        except PredictionError as error:
            raise on_line(number, error) from error
        self.stamps.append(stamp)
        self.line_numbers.append(number)

    def fault(self, index: int, cause: str, status: Status | None = None) -> PredictionError:
        return on_line(self.line_numbers[index], PredictionError(cause, status))

    def times(self, scale: str) -> Floats:
        try:
            return parse_times(self.stamps, scale)
        except BadTime as error:
            raise self.fault(error.index, str(error)) from error

    def counts(self) -> Floats:
        """The times, where each is a plain number."""
        counts = np.empty(len(self.stamps))
        for index, stamp in enumerate(self.stamps):
            try:
                counts[index] = parse_number(stamp)
            except PredictionError as error:
                raise self.fault(index, str(error), error.status) from error
        return np.clip(counts, -LARGEST, LARGEST)

    def values(self, factors: ArrayLike = 1.0) -> Floats:
        values = np.array(self._values).reshape(-1, self.width)
        huge = np.flatnonzero((np.abs(values) > LARGEST).any(1))
        if huge.size:
            raise self.fault(huge[0], "a number is far too large", Status.ERROR_OUT_OF_RANGE)
        return np.asarray(values * factors)

    def check_order(self, times: Floats) -> None:
        backward = np.flatnonzero(np.diff(times) < 0)
        if backward.size:
            raise self.fault(backward[0] + 1, "the time goes backward", Status.ERROR_TIME_ORDER)


def _velocities(times: Floats, positions: Floats, centre: str, warnings: list[str]) -> Floats:
    from scipy.interpolate import make_interp_spline  # Slow to import.

    body, steps = BODIES.index(centre), np.diff(times)
    # The core judges sparseness by the velocity, which sparse positions would hide.
    distances = np.maximum(np.linalg.norm(positions, axis=1), RADIUS[body])
    sweeps = steps * np.sqrt(GM[body] / np.minimum(distances[1:], distances[:-1]) ** 3)
    if len(times) < _FEWEST_POSITIONS or sweeps.max() > 1 or steps.min() < 1e-6 * steps.max():
        raise PredictionError(
            f"near {Time(times[sweeps.argmax()])} the positions are too few, sparse or uneven to "
            "give velocities",
            Status.ERROR_SAMPLES_SPARSE,
        )
    ages, degree = times - times[0], 7 if len(times) > 7 else 5
    best, second = (make_interp_spline(ages, positions, k)(ages, 1) for k in (degree, degree - 2))
    errors_km = np.linalg.norm(best - second, axis=1)[1:] * steps / 8
    if errors_km.max() > ROUGH_KM:
        warnings.append(
            f"the file has no velocities: near {Time(times[errors_km.argmax()])} interpolation may "
            f"be {errors_km.max():.2g} km off"
        )
    return np.asarray(best)


def segments_of(
    times: Floats,
    values: Floats,
    basis: Basis,
    warnings: list[str],
    frame_epoch: float | None = None,
    usable: tuple[float, float] = (-np.inf, np.inf),
) -> list[Segment]:
    """`times` never fall. One that is given twice marks a burn, or a join of two tables."""
    times = to_seconds(times)
    when = times if frame_epoch is None else frame_epoch
    to_icrf = frames.states_to_icrf if values.shape[1] == 6 else frames.vectors_to_icrf
    values = to_icrf(values, basis.frame, when)
    cuts = np.flatnonzero(np.diff(times) == 0) + 1
    jumps = cuts[np.linalg.norm(values[cuts, :3] - values[cuts - 1, :3], axis=1) > ROUGH_KM]
    if len(jumps) > max(len(times) / 4, 1):
        raise PredictionError(
            f"from {Time(times[jumps[0]])} many times come twice, with different positions: "
            "are the times rounded, or are there several objects?",
            Status.ERROR_TIME_ORDER,
        )
    segments = []
    for first, end in pairwise([0, *cuts, len(times)]):
        start, stop = max(usable[0], times[first]), min(usable[1], times[end - 1])
        if stop > start:
            own, positions, velocities = times[first:end], *np.hsplit(values[first:end], [3])
            if not velocities.size:
                velocities = _velocities(own, positions, basis.centre, warnings)
            segments.append(
                Segment(own, positions, velocities, basis.centre, start=start, stop=stop)
            )
    return segments


def trajectory_of(segments: list[Segment], name: str, warnings: list[str]) -> Trajectory:
    if not segments:
        raise PredictionError(
            "no segment has two states within its usable span", Status.ERROR_SAMPLES_SPARSE
        )
    return Trajectory(segments, name=name, warnings=warnings)


def source_of(
    rows: Rows, times: Floats, values: Floats, basis: Basis, name: str
) -> State | Trajectory:
    """For a plain table, which may run backward, or hold just one state."""
    if not times.size:
        raise PredictionError("the table has no rows")
    if values.shape == (1, 6):
        state = frames.states_to_icrf(values[0], basis.frame, Time.of(times[0]))
        return State(times[0], state[:3], state[3:], basis.centre, name=name)
    if (np.diff(times) <= 0).all():
        times, values = times[::-1], values[::-1]
    rows.check_order(times)
    warnings: list[str] = []
    return trajectory_of(segments_of(times, values, basis, warnings), name, warnings)
