"""Which span of time to predict."""

import math

from predictor.ground.mean_elements import MeanElements, Source
from predictor.model.errors import PredictionError, Status
from predictor.model.sources import State, Trajectory
from predictor.model.timescales import DAY, Time, TimeLike

# Times are printed to the millisecond, so one that is pasted back may be this far outside.
_ROUNDING = 1e-3
MOST_YEARS = 100


def _within(what: str, time: Time, source: Source, is_flown: bool = False) -> Time:
    if isinstance(source, State):
        if time < source.epoch - _ROUNDING:
            raise PredictionError(
                f"the {what} {time} is before the state's epoch {source.epoch}", Status.ERROR_SPAN
            )
        return max(time, source.epoch)
    if is_flown or isinstance(source, MeanElements):
        return time
    if not source.start - _ROUNDING <= time <= source.stop + _ROUNDING:
        raise PredictionError(
            f"the {what} {time} is outside the trajectory, {source.start} to {source.stop}",
            Status.ERROR_SPAN,
        )
    return min(max(time, source.start), source.stop)


def _seconds_in(hours: float) -> float:
    if not (math.isfinite(hours) and hours > 0):
        raise PredictionError(f"the hours must be a number above 0, not {hours}", Status.ERROR_SPAN)
    return hours * 3600.0


def stop_after(start: Time, hours: float) -> Time:
    return Time.of(start + _seconds_in(hours))


def checked_length(start: Time | None, stop: Time | None, hours: float | None) -> float | None:
    """In seconds, unless it depends on the source."""
    if hours is not None:
        if stop is not None:
            raise PredictionError("give a stop or hours, not both", Status.ERROR_SPAN)
        return _seconds_in(hours)
    if start is None or stop is None:
        return None
    if stop <= start:
        raise PredictionError(f"the stop {stop} is not after the start {start}", Status.ERROR_SPAN)
    return stop - start


def resolve_span(
    source: Source,
    start: TimeLike | None,
    stop: TimeLike | None,
    hours: float | None,
    propagate: bool,
) -> tuple[Time, Time]:
    """By default the whole of a trajectory, or else a day from the epoch."""
    first = source.start if isinstance(source, Trajectory) else source.epoch
    if start is not None:
        first = _within("start", Time.of(start), source)
    if hours is not None:
        checked_length(first, None if stop is None else Time.of(stop), hours)
        stop = stop_after(first, hours)
    if stop is None:
        stop = source.stop if isinstance(source, Trajectory) else first + DAY
    last = _within("stop", Time.of(stop), source, propagate)
    checked_length(first, last, None)
    if last - (source.epoch if isinstance(source, State) else first) > MOST_YEARS * 366 * DAY:
        raise PredictionError(
            f"the span up to {last} is longer than the limit of {MOST_YEARS} years",
            Status.ERROR_SPAN,
        )
    return first, last
