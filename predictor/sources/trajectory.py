"""Samples to follow."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from predictor.model.errors import PredictionError, Status
from predictor.model.fixes import FixLog, check_centre
from predictor.model.names import body_name
from predictor.model.timescales import Time, TimeLike, to_seconds
from predictor.sources.numbers import checked_array
from predictor.sources.source import ROUNDING_S, Interpolator, Source
from predictor.sources.state import State


def unbroken(breaks: NDArray[np.bool_]) -> list[slice]:
    """The runs of samples, given for each interval between two whether it parts them."""
    cuts = [0, *(np.flatnonzero(breaks) + 1).tolist(), len(breaks) + 1]
    return [slice(first, end) for first, end in pairwise(cuts)]


class Segment:
    """Samples of smooth motion: n times, and n by 3 positions and velocities as for a `State`.

    Samples outside `start` to `stop` serve only to interpolate.
    """

    def __init__(
        self,
        times: ArrayLike | Sequence[TimeLike],
        positions: ArrayLike,
        velocities: ArrayLike,
        centre: str = "earth",
        *,
        start: TimeLike | None = None,
        stop: TimeLike | None = None,
    ) -> None:
        self.times = to_seconds(times)
        if self.times.ndim != 1 or len(self.times) < 2:
            raise PredictionError(
                "a segment needs a list of at least two times", Status.ERROR_SAMPLES_SPARSE
            )
        (backward,) = (self.times[1:] <= self.times[:-1]).nonzero()
        if backward.size:
            raise PredictionError(
                f"the sample at {Time(self.times[backward[0] + 1])} is not after the one before it",
                Status.ERROR_TIME_ORDER,
            )
        self.positions = checked_array("positions", positions, (len(self.times), 3))
        self.velocities = checked_array("velocities", velocities, (len(self.times), 3))
        self.centre = body_name(centre)
        first, last = Time(self.times[0]), Time(self.times[-1])
        self.start = first if start is None else max(first, Time.of(start))
        self.stop = last if stop is None else min(last, Time.of(stop))
        if self.stop <= self.start:
            raise PredictionError(
                f"the samples from {first} to {last} lie outside their usable span",
                Status.ERROR_SPAN,
            )


class Trajectory(Source):
    """Segments that interpolation never joins. Where two overlap, the later one to start holds."""

    def __init__(
        self, segments: Iterable[Segment], *, name: str = "", warnings: Iterable[str] = ()
    ) -> None:
        self.segments = tuple(sorted(segments, key=lambda segment: segment.start))
        if not self.segments:
            raise PredictionError("a trajectory needs a segment", Status.ERROR_ARGUMENT)
        self.name = name
        self.warnings = tuple(warnings)
        self.start = self.segments[0].start
        self.stop = max(segment.stop for segment in self.segments)

    def __repr__(self) -> str:
        return f"<Trajectory {self.name!r} from {self.start} to {self.stop}>"

    def _own_span(self) -> tuple[Time, Time]:
        return self.start, self.stop

    def _covered_time(self, what: str, time: Time) -> Time:
        if not self.start - ROUNDING_S <= time <= self.stop + ROUNDING_S:
            raise PredictionError(
                f"the {what} {time} is outside the trajectory, {self.start} to {self.stop}",
                Status.ERROR_SPAN,
            )
        return min(max(time, self.start), self.stop)

    def _samples_to_follow(self, start: Time, stop: Time) -> "Trajectory":
        return self

    def _state_to_fly(self, start: Time, stop: Time, interpolate: Interpolator) -> State:
        state = interpolate(self, start)
        state.warnings = self.warnings
        return state

    def _as_fixes(self) -> FixLog:
        for segment in self.segments:
            check_centre(segment.centre)
        times = np.hstack([segment.times for segment in self.segments])
        rows = np.vstack([np.hstack([s.positions, s.velocities]) for s in self.segments])
        return FixLog(times, rows, False, self.name, warnings=self.warnings)
