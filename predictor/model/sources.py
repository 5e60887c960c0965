"""What the core takes: a state to propagate, or a trajectory to follow."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from predictor.definitions.constants import RADIUS
from predictor.model.errors import PredictionError, Status
from predictor.model.names import BURN_FRAMES, body_name, choose
from predictor.model.timescales import Floats, Time, TimeLike, to_seconds

# For each body: a sample that is nearer to its centre has a wrong unit or centre.
LEAST_DISTANCE_KM = tuple(0.9 * radius for radius in RADIUS)


def _numbers(what: str, values: ArrayLike, shape: tuple[int, ...]) -> Floats:
    try:
        array = np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise PredictionError(f"the {what} must be numbers", Status.ERROR_ARGUMENT) from error
    if array.shape != shape:
        raise PredictionError(
            f"the {what} must have the shape {shape}, not {array.shape}", Status.ERROR_ARGUMENT
        )
    if not np.isfinite(array).all():
        raise PredictionError(f"a number in the {what} is NaN or infinite", Status.ERROR_NOT_FINITE)
    array.flags.writeable = False
    return array


def unbroken(breaks: NDArray[np.bool_]) -> list[slice]:
    """The runs of samples, given for each interval between two whether it parts them."""
    cuts = [0, *(np.flatnonzero(breaks) + 1).tolist(), len(breaks) + 1]
    return [slice(first, end) for first, end in pairwise(cuts)]


class Burn:
    """An impulse in km/s, on `icrf`, `rtn` or `tnw` axes."""

    def __init__(self, time: TimeLike, delta_v: ArrayLike, frame: str = "icrf") -> None:
        self.time = Time.of(time)
        self.delta_v = _numbers("delta-v", delta_v, (3,))
        self.frame = choose("burn frame", frame, BURN_FRAMES)


class State:
    """A position (km) and velocity (km/s) relative to `centre`, on ICRF axes.

    `drag_m2_kg` and `radiation_m2_kg` are each a coefficient times area over mass. `warnings` are
    passed on to every schedule that is made from the state.
    """

    def __init__(
        self,
        epoch: TimeLike,
        position: ArrayLike,
        velocity: ArrayLike,
        centre: str = "earth",
        *,
        name: str = "",
        drag_m2_kg: float = 0.0,
        radiation_m2_kg: float = 0.0,
        burns: Iterable[Burn] = (),
        warnings: Iterable[str] = (),
    ) -> None:
        self.epoch = Time.of(epoch)
        self.position = _numbers("position", position, (3,))
        self.velocity = _numbers("velocity", velocity, (3,))
        self.centre = body_name(centre)
        self.name = name
        self.drag_m2_kg = float(_numbers("drag parameter", drag_m2_kg, ()))
        self.radiation_m2_kg = float(_numbers("radiation parameter", radiation_m2_kg, ()))
        self.burns = tuple(sorted(burns, key=lambda burn: burn.time))
        self.warnings = tuple(warnings)

    def __repr__(self) -> str:
        vectors = f"{self.position.tolist()}, {self.velocity.tolist()}"
        return f"<State {self.name!r} about the {self.centre} at {self.epoch}: {vectors}>"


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
        self.positions = _numbers("positions", positions, (len(self.times), 3))
        self.velocities = _numbers("velocities", velocities, (len(self.times), 3))
        self.centre = body_name(centre)
        first, last = Time(self.times[0]), Time(self.times[-1])
        self.start = first if start is None else max(first, Time.of(start))
        self.stop = last if stop is None else min(last, Time.of(stop))
        if self.stop <= self.start:
            raise PredictionError(
                f"the samples from {first} to {last} lie outside their usable span",
                Status.ERROR_SPAN,
            )


def sound_segment(
    times: Floats, positions: Floats, velocities: Floats, start: float, stop: float
) -> Segment:
    """About the Earth, of arrays that were just made and need none of the checks or copies."""
    segment = Segment.__new__(Segment)
    positions.flags.writeable = velocities.flags.writeable = False
    segment.times, segment.positions, segment.velocities = times, positions, velocities
    segment.centre = "earth"
    segment.start, segment.stop = Time(max(start, times[0])), Time(min(stop, times[-1]))
    return segment


class Trajectory:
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
