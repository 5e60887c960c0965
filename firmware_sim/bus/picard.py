"""Chebyshev-Picard iteration: a whole arc of an orbit is guessed, and integrated until it settles.

The forces at all of an arc's nodes are then one call on arrays, which is what makes numpy quick.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from firmware_sim.bus.forces import Forces
from predictor import PredictionError, Time
from predictor.toolkit import Floats

_DEGREE = 64
_NODES = -np.cos(np.pi * np.arange(_DEGREE + 1) / _DEGREE)
# From values at the nodes: their series, and the series and values of their two integrals.
_FIT = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE))
_ONCE_SERIES = np.vstack([chebyshev.chebint(_FIT, 1, lbnd=-1), np.zeros(_DEGREE + 1)])
_TWICE_SERIES = chebyshev.chebint(_FIT, 2, lbnd=-1)
_ONCE, _TWICE = (
    chebyshev.chebvander(_NODES, _DEGREE + 2) @ series for series in (_ONCE_SERIES, _TWICE_SERIES)
)
# From values at every fourth node: their series, and its values at all the nodes.
_SPARSE = slice(None, None, 4)
_SPARSE_FIT = np.linalg.inv(chebyshev.chebvander(_NODES[_SPARSE], _DEGREE // 4))
_FILL = chebyshev.chebvander(_NODES, _DEGREE // 4) @ _SPARSE_FIT
# Larger products would leave the cache, and wake numpy's threads to no gain.
_BLOCK_ROWS = 512

_SETTLED = 1e-12  # as a share of the distance from the centre
_UNRESOLVED_KM_S = 1e-8  # what the last terms of the acceleration's series may add up to
_UNRESOLVED_LOG_DENSITY = 1e-3
_LONGEST_RAD, _LONGEST_S, _SHORTEST_S = 3.0, 21600.0, 1e-4
_MOST_SWEEPS, _MOST_CORRECTIONS = 40, 10


def _polynomials(x: Floats, count: int) -> Floats:
    """Chebyshev's, by T(m + k) = 2 T(m) T(k) - T(m - k), which doubles the rows at each step."""
    rows, m = np.empty((count, len(x))), 1
    rows[0], rows[1] = 1, x
    while (more := min(m, count - 1 - m)) > 0:
        new = np.multiply(2 * rows[m], rows[1 : more + 1], out=rows[m + 1 : m + more + 1])
        new -= rows[m - more : m][::-1]
        m += more
    return rows


class Arc(NamedTuple):
    """`stop` is before `start` when flying backwards."""

    start: float
    stop: float
    node_times: Floats
    node_states: Floats
    accelerations: Floats

    def states_at(self, times: Floats) -> Floats:
        half, first, since = (self.stop - self.start) / 2, self.node_states[0], times - self.start
        series = np.hstack(
            [half**2 * _TWICE_SERIES @ self.accelerations, half * _ONCE_SERIES @ self.accelerations]
        )
        series[0] += first
        series[:2, :3] += half * first[3:]
        states = np.empty((len(times), 6))
        for row in range(0, len(times), _BLOCK_ROWS):
            block = slice(row, row + _BLOCK_ROWS)
            states[block] = _polynomials(since[block] / half - 1, len(series)).T @ series
        return states

    def unresolved(self) -> float:
        last_terms = _FIT[-4:] @ self.accelerations
        return float(np.abs(last_terms).max() * abs(self.stop - self.start))


def _density(forces: Forces, times: Floats, states: Floats) -> Floats:
    """The air costs more than all else, and its logarithm is mostly smooth enough for few nodes."""
    sparse = forces.density(times[_SPARSE], states[_SPARSE])
    if not sparse.any():
        return np.zeros(len(times))
    if np.abs(_SPARSE_FIT[-2:] @ np.log(sparse)).max() < _UNRESOLVED_LOG_DENSITY:
        return np.asarray(np.exp(_FILL @ np.log(sparse)))
    return forces.density(times, states)


def _settled(forces: Forces, start: float, stop: float, first: Floats) -> Arc | None:
    """Sweeps use the rough forces, plus what they lacked when the total was last worked out."""
    half = (stop - start) / 2
    since, twice = half * (_NODES + 1), half**2 * _TWICE
    times, coasting = start + since, first[:3] + since[:, None] * first[3:]
    distance = math.hypot(*first[:3])
    tolerance, rate = _SETTLED * distance, math.sqrt(forces.gm / distance**3)
    turned = rate * since[:, None]
    positions = np.cos(turned) * first[:3] + np.sin(turned) * first[3:] / rate
    lacking, last_moved = np.zeros(3), math.inf
    for correction in range(_MOST_CORRECTIONS):
        guess = positions
        # The first pass lacks the small forces, so there is no use in polishing it.
        enough = tolerance if correction else 1e7 * tolerance
        for _ in range(_MOST_SWEEPS):
            accelerations = forces.rough(positions) + lacking
            before, positions = positions, coasting + twice @ accelerations
            if np.abs(positions - before).max() < enough:
                break
        else:
            return None
        states = np.hstack([positions, first[3:] + half * (_ONCE @ accelerations)])
        if correction:
            moved = float(np.abs(positions - guess).max())
            if moved > min(last_moved, 0.1 * distance):
                return None
            # Each correction shrinks the error by about as much as the last one did.
            if (moved if correction == 1 else moved**2 / last_moved) < tolerance:
                return Arc(start, stop, times, states, accelerations)
            last_moved = moved
        density = _density(forces, times, states)
        lacking = forces.total(times, states, density) - forces.rough(positions)
    return None


def arcs(forces: Forces, state: Floats, start: float, stop: float) -> Iterator[Arc]:
    """End to end, each as long as its series can follow."""
    span = _LONGEST_S
    while start != stop:
        radian_s = math.sqrt(math.hypot(*state[:3]) ** 3 / forces.gm)
        span = min(span, _LONGEST_RAD * radian_s, _LONGEST_S, abs(stop - start))
        end = stop if span == abs(stop - start) else start + math.copysign(span, stop - start)
        with np.errstate(all="ignore"):  # Too long an arc may diverge.
            arc = _settled(forces, start, end, state)
        excess = arc.unresolved() / _UNRESOLVED_KM_S if arc else math.inf
        if arc and excess <= 1:
            yield arc
            start, state = end, arc.node_states[-1]
            span *= 2 if excess < 0.01 else 1.1
        elif span > _SHORTEST_S:
            span *= 0.6
        else:
            raise PredictionError(f"the true orbit cannot be followed past {Time(start)}")
