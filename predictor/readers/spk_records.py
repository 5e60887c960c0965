"""Samples from the array of one SPK segment, by its type (NAIF's SPK Required Reading).

Times are TDB seconds. A damaged array raises ValueError or IndexError.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev, legendre

from predictor.model.timescales import Floats

Samples = tuple[Floats, Floats]
_SAMPLES_IN_A_STEP = 4
_MOST_TERMS = 100  # of a series; more are a sign of damage
_TERMS_OF_TYPE_1 = 15


def _count(value: float, most: float) -> int:
    if not 1 <= value <= most:
        raise ValueError("a count is out of range")
    return int(value)


def _even_states(data: Floats) -> Samples:
    count = _count(data[-1], len(data) // 6)
    return data[-4] + data[-3] * np.arange(count), data[: 6 * count].reshape(count, 6)


def _uneven_states(data: Floats) -> Samples:
    count = _count(data[-1], len(data) // 7)
    return data[6 * count : 7 * count], data[: 6 * count].reshape(count, 6)


def _chebyshev(data: Floats, components: int) -> Samples:
    """Each record is sampled twice for each term, from its start; the last also at its end."""
    records = data[:-4].reshape(_count(data[-1], len(data)), -1)
    middles, radii = records[:, :1], records[:, 1:2]
    terms = records[:, 2:].reshape(len(records), components, -1)[:, :3].T
    places = np.linspace(-1, 1, 2 * _count(len(terms), _MOST_TERMS) + 1)
    rates = chebyshev.chebval(places, chebyshev.chebder(terms)) / radii
    states = np.vstack([chebyshev.chebval(places, terms), rates]).transpose(1, 2, 0)
    times = middles + radii * places
    return np.append(times[:, :-1], times[-1, -1]), np.vstack([*states[:, :-1], states[-1, -1:]])


def _from_differences(records: Floats, ages: Floats, size: int) -> Floats:
    """A record holds a state, and the acceleration as a Newton series to integrate twice."""
    steps = records[:, 1 : size + 1]
    position, velocity = records[:, size + 1 : size + 7].reshape(-1, 3, 2).transpose(2, 0, 1)
    differences = records[:, size + 7 : 4 * size + 7].reshape(-1, 3, size)
    differences = np.where(np.arange(size) < records[:, -3:, None], differences, 0)
    nodes, weights = legendre.leggauss(size // 2 + 1)
    shares, weights = (nodes + 1) / 2, weights / 2
    basis, previous = np.ones((*ages.shape, len(shares))), np.zeros(len(records))
    once, twice = np.zeros((2, *ages.shape, 3))
    for k in range(size):
        once += (basis @ weights)[..., None] * differences[:, None, :, k]
        twice += (basis @ (weights * (1 - shares)))[..., None] * differences[:, None, :, k]
        step = np.where(steps[:, k] == 0, np.inf, steps[:, k])  # Those past the order are unused.
        basis = basis * (ages[..., None] * shares + previous[:, None, None]) / step[:, None, None]
        previous = steps[:, k]
    age = ages[..., None]
    moved = position[:, None] + age * (velocity[:, None] + age * twice)
    return np.concatenate([moved, velocity[:, None] + age * once], axis=-1)


def _differences(data: Floats, start: float, size: int) -> Samples:
    width = 4 * size + 11  # The steps and three axes' differences; an epoch, a state, four orders.
    count = _count(data[-1], len(data) // (width + 1))
    records = data[: width * count].reshape(count, width)
    ends = data[width * count : (width + 1) * count]
    records, ends = records[ends > start], ends[ends > start]
    times = np.linspace(np.append(start, ends[:-1]), ends, _SAMPLES_IN_A_STEP + 1).T
    states = _from_differences(records, times - records[:, :1], size)
    return np.append(start, times[:, 1:]), np.vstack([states[0, :1], *states[:, 1:]])


# Each takes the array and the segment's start.
READERS: dict[int, Callable[[Floats, float], Samples]] = {
    1: lambda data, start: _differences(data, start, _TERMS_OF_TYPE_1),
    2: lambda data, _: _chebyshev(data, 3),
    3: lambda data, _: _chebyshev(data, 6),
    8: lambda data, _: _even_states(data),
    9: lambda data, _: _uneven_states(data),
    12: lambda data, _: _even_states(data),
    13: lambda data, _: _uneven_states(data),
    21: lambda data, start: _differences(data, start, _count(data[-2], _MOST_TERMS)),
}
