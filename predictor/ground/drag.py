"""How fast the core's air shrinks an orbit about the Earth."""

import numpy as np
from numpy.typing import ArrayLike

from predictor.definitions.air import DRAG_FACTOR, LAYERS, REENTRY_HEIGHT, TOP
from predictor.definitions.constants import EARTH, EARTH_POLAR, EARTH_RADIUS, EARTH_SPIN, GM
from predictor.ground import elements
from predictor.model.timescales import Floats

_BASES, _DENSITIES, _SCALE_HEIGHTS = np.array(LAYERS).T
_SPIN = np.cross([0, 0, EARTH_SPIN], np.eye(3))
_ANOMALIES = np.linspace(-np.pi, np.pi, 90, endpoint=False)


def air_density(heights: ArrayLike) -> Floats:
    """In kg/m³. Under the height of re-entry it is that of re-entry."""
    heights = np.maximum(heights, REENTRY_HEIGHT)
    layer = _BASES.searchsorted(heights, "right") - 1
    densities = _DENSITIES[layer] * np.exp((_BASES[layer] - heights) / _SCALE_HEIGHTS[layer])
    return np.asarray(densities * (heights < TOP))


def decay_rate(positions: Floats, velocities: Floats, weights: Floats | None = None) -> Floats:
    """The share by which the mean motion grows in a second, for a drag parameter of 1 m²/kg.

    The rows are one revolution, or a stack of them. `weights` are their shares of its time, if
    those are not equal.
    """
    distances = elements.lengths(positions)
    radii = EARTH_RADIUS - (EARTH_RADIUS - EARTH_POLAR) * (positions[..., 2] / distances) ** 2
    densities = air_density(distances - radii)
    winds = velocities - positions @ _SPIN
    powers = DRAG_FACTOR * densities * elements.lengths(winds) * (winds * velocities).sum(-1)
    binding = GM[EARTH] / distances - elements.lengths(velocities) ** 2 / 2
    rates = 1.5 * powers / binding
    return np.asarray(
        rates.mean(-1) if weights is None else (rates * weights).sum(-1) / weights.sum(-1)
    )


def decay_rates_of(positions: Floats, velocities: Floats) -> Floats:
    """The same for the ellipse through each state, or zero for a path that does not come round."""
    periapses, e = elements.shapes_of(GM[EARTH], positions, velocities)
    held = (e < 1) & (periapses > EARTH_RADIUS) & (periapses < EARTH_RADIUS + TOP)
    rates = np.zeros(len(held))
    if held.any():
        toward, onward = elements.plane_of(GM[EARTH], positions[held], velocities[held])
        axes = toward[:, None], onward[:, None]
        rows = elements.state_vectors(
            GM[EARTH], periapses[held, None], e[held, None], axes, _ANOMALIES
        )
        rates[held] = decay_rate(*rows, weights=elements.lengths(rows[0]) ** 2)
    return rates
