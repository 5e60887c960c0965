"""Fits the Chebyshev table of Sun, Moon and attitudes that the core reads."""

import math
from functools import cache, lru_cache

import numpy as np
from numpy.polynomial import chebyshev

from predictor.ground import packing
from predictor.ground.attitude import earth_attitude, moon_attitude
from predictor.ground.kernel import Coverage, Kernel, coverage_of, open_kernel
from predictor.model.errors import PredictionError, Status
from predictor.model.names import FilePath
from predictor.model.timescales import DAY, Floats, Time, TimeLike

RECORD_S = 8 * DAY
# The core reads this far ahead of any instant, unless the table ends sooner.
_WINDOW_S = 14400.0
_TABLES_KEPT = 16
_SUN_TERMS, _MOON_TERMS, _ATTITUDE_TERMS = 9, 15, 4


def _records(kernel: Coverage, start: float, stop: float) -> tuple[float, float, int]:
    """The first record's start, the records' length and their number.

    Records lie on one grid for all spans, so a result does not depend on the span of its table.
    Only at the ends of a kernel are they moved and shortened.
    """
    first = math.floor(start / RECORD_S) * RECORD_S
    last = math.ceil((stop + _WINDOW_S) / RECORD_S) * RECORD_S
    count = round((last - first) / RECORD_S)
    if first >= kernel.start and last <= kernel.stop:
        return first, RECORD_S, count
    # Rounding outward is safe: the nodes of a fit lie well inside its record.
    first = math.floor(max(first, kernel.start))
    length = math.ceil((min(last, kernel.stop) - first) / count * 1024) / 1024
    if length < _WINDOW_S:
        raise PredictionError(
            f"the ephemeris {kernel.name} must cover at least 8 hours", Status.ERROR_EPHEMERIS_SPAN
        )
    return first, length, count


def _nodes(count: int) -> Floats:
    return np.cos(np.pi * (np.arange(count) + 0.5) / count)


@cache
def _weights(count: int, terms: int) -> Floats:
    weights = chebyshev.chebvander(_nodes(count), terms - 1) * (2.0 / count)
    weights[:, 0] /= 2.0
    return np.asarray(weights, dtype=float)


def _coefficients(values: Floats, terms: int) -> Floats:
    """From (channel, record, node) at the Chebyshev nodes, to one row for each record."""
    # Not a matrix product, whose rounding would change with the number of records.
    fitted: Floats = (values[..., None] * _weights(values.shape[-1], terms)).sum(axis=-2)
    return fitted.transpose(1, 0, 2).reshape(values.shape[1], -1)


def ephemeris_table(start: TimeLike, stop: TimeLike, spk: FilePath | None = None) -> bytes:
    """The uplink table of Sun and Moon that covers a span, from DE421 or the kernel `spk`."""
    start, stop = Time.of(start), Time.of(stop)
    if stop < start:
        raise PredictionError(f"the stop {stop} is before the start {start}", Status.ERROR_SPAN)
    coverage = coverage_of(spk)
    coverage.check_covers(start, stop)
    return _fitted(coverage, *_records(coverage, start, stop))


@lru_cache(maxsize=_TABLES_KEPT)
def _fitted(coverage: Coverage, first: float, length: float, count: int) -> bytes:
    """Spans that fall on the same records share one table, while the kernel is unchanged."""
    with open_kernel(coverage.path) as kernel:
        return fit_records(kernel, first, length, count)


def fit_records(kernel: Kernel, first: float, length: float, count: int) -> bytes:
    """The table whose `count` records, each `length` long, start at `first`."""
    middles = first + (np.arange(count)[:, None] + 0.5) * length
    times = middles + 0.5 * length * _nodes(_MOON_TERMS)
    bodies = kernel.sun_and_moon(times.ravel()).reshape(6, count, -1)
    times = middles + 0.5 * length * _nodes(_ATTITUDE_TERMS)
    records = np.hstack(
        [
            _coefficients(bodies[:3], _SUN_TERMS),
            _coefficients(bodies[3:], _MOON_TERMS),
            _coefficients(
                np.vstack([earth_attitude(times), moon_attitude(times)]), _ATTITUDE_TERMS
            ),
        ]
    )
    return packing.pack(packing.EPHEMERIS, records, (first, length))
