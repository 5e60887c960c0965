"""Which span of time to predict."""

import math

from predictor.model.errors import PredictionError, Status
from predictor.model.timescales import DAY, Time, TimeLike
from predictor.sources.source import Source

MOST_YEARS = 100


def _length_of(hours: float, stop: TimeLike | None = None) -> float:
    if stop is not None:
        raise PredictionError("give a stop or hours, not both", Status.ERROR_SPAN)
    if not (math.isfinite(hours) and hours > 0):
        raise PredictionError(f"the hours must be a number above 0, not {hours}", Status.ERROR_SPAN)
    return hours * 3600.0


def _check_order(start: Time, stop: Time) -> None:
    if stop <= start:
        raise PredictionError(f"the stop {stop} is not after the start {start}", Status.ERROR_SPAN)


def stop_after(start: Time, hours: float) -> Time:
    return Time.of(start + _length_of(hours))


def checked_length(start: Time | None, stop: Time | None, hours: float | None) -> float | None:
    """In seconds, unless it depends on the source."""
    if hours is not None:
        return _length_of(hours, stop)
    if start is None or stop is None:
        return None
    _check_order(start, stop)
    return stop - start


def resolve_span(
    source: Source,
    start: TimeLike | None,
    stop: TimeLike | None,
    hours: float | None,
    propagate: bool,
) -> tuple[Time, Time]:
    """By default the whole of a source that ends, or else a day. A flight may outlast it."""
    first, end = source._own_span()
    if start is not None:
        first = source._covered_time("start", Time.of(start))
    if hours is not None:
        last = Time.of(first + _length_of(hours, stop))
    elif stop is not None:
        last = Time.of(stop)
    else:
        last = Time.of(first + DAY) if end is None else end
    if not propagate:
        last = source._covered_time("stop", last)
    _check_order(first, last)
    if last - source._first_needed(first) > MOST_YEARS * 366 * DAY:
        raise PredictionError(
            f"the span up to {last} is longer than the limit of {MOST_YEARS} years",
            Status.ERROR_SPAN,
        )
    return first, last
