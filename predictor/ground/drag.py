"""How fast the core's air shrinks an orbit about the Earth."""

import numpy as np

from predictor.ground import elements
from predictor.model.timescales import Floats
from predictor.reference.atmosphere import LAYERS, REENTRY_HEIGHT, TOP
from predictor.reference.constants import EARTH, EARTH_POLAR, EARTH_RADIUS, GM
from predictor.reference.forces import EARTH_SPIN

_BASES, _DENSITIES, _SCALE_HEIGHTS = np.array(LAYERS).T
_ANOMALIES = np.linspace(-np.pi, np.pi, 90, endpoint=False)


def decay_rate(positions: Floats, velocities: Floats, weights: Floats | None = None) -> float:
    """The share by which the mean motion grows in a second, for a drag parameter of 1 m²/kg.

    The rows are one revolution. `weights` are their shares of its time, if those are not equal.
    """
    distances = np.linalg.norm(positions, axis=1)
    radii = EARTH_RADIUS - (EARTH_RADIUS - EARTH_POLAR) * (positions[:, 2] / distances) ** 2
    heights = np.maximum(distances - radii, REENTRY_HEIGHT)
    layer = np.searchsorted(_BASES, heights, "right") - 1
    densities = _DENSITIES[layer] * np.exp((_BASES[layer] - heights) / _SCALE_HEIGHTS[layer])
    winds = velocities - np.cross([0, 0, EARTH_SPIN], positions)
    powers = 500 * densities * np.linalg.norm(winds, axis=1) * (winds * velocities).sum(1)
    binding = GM[EARTH] / distances - (velocities**2).sum(1) / 2
    return float(np.average(1.5 * powers / binding * (heights < TOP), weights=weights))


def decay_rate_of(position: Floats, velocity: Floats) -> float:
    """The same for the ellipse through a state. It is zero for a path that does not come round."""
    periapsis, e = elements.shape_of(GM[EARTH], position, velocity)
    if e >= 1 or not EARTH_RADIUS < periapsis < EARTH_RADIUS + TOP:
        return 0.0
    axes = elements.plane_of(GM[EARTH], position, velocity)
    rows = elements.state_vectors(GM[EARTH], periapsis, e, axes, _ANOMALIES)
    return decay_rate(*rows, weights=(rows[0] ** 2).sum(1))
