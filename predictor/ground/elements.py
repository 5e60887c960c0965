"""Keplerian elements. Angles are radians. All but `shape_of` take arrays of orbits."""

import math

import numpy as np
from numpy.typing import ArrayLike

from predictor.model.timescales import Floats


def _dot(a: Floats, b: Floats) -> Floats:
    """Of rows, as a column."""
    return np.asarray(np.einsum("...j,...j->...", a, b)[..., None])


def lengths(vectors: Floats) -> Floats:
    """Of rows. On some hundreds of them, numpy's norm takes three times as long."""
    return np.asarray(np.sqrt(_dot(vectors, vectors)[..., 0]))


def shape_of(gm: float, position: Floats, velocity: Floats) -> tuple[float, float]:
    """The periapsis radius and the eccentricity of the conic through one state."""
    distance, squared_speed = max(math.hypot(*position), 1e-9), float(velocity @ velocity)
    semi_latus = max(distance**2 * squared_speed - float(position @ velocity) ** 2, 0.0) / gm
    eccentricity = math.sqrt(max(1 + (squared_speed / gm - 2 / distance) * semi_latus, 0.0))
    return semi_latus / (1 + eccentricity), eccentricity


def shapes_of(gm: float, positions: Floats, velocities: Floats) -> tuple[Floats, Floats]:
    """The same for rows of states."""
    distances, squared_speeds = lengths(positions), lengths(velocities) ** 2
    semi_latus = np.abs(distances**2 * squared_speeds - (positions * velocities).sum(-1) ** 2) / gm
    eccentricities = np.sqrt(np.abs(1 + (squared_speeds / gm - 2 / distances) * semi_latus))
    return semi_latus / (1 + eccentricities), eccentricities


def plane_of(gm: float, positions: Floats, velocities: Floats) -> tuple[Floats, Floats]:
    """`orbit_axes` of rows of states. The periapsis of a circle is put at its state."""
    outward = _unit(positions)
    across = _dot(velocities, velocities) * positions - _dot(positions, velocities) * velocities
    toward = _unit(across / gm - (1 - 1e-9) * outward)
    return toward, _unit(
        _dot(positions, toward) * velocities - _dot(velocities, toward) * positions
    )


def _unit(vectors: Floats) -> Floats:
    return np.asarray(vectors / np.sqrt(_dot(vectors, vectors)))


def orbit_axes(
    inclination: ArrayLike, node: ArrayLike, argument: ArrayLike
) -> tuple[Floats, Floats]:
    """Unit vectors (the last axis) to the periapsis, and a quarter turn on from it."""
    i, node, argument = np.broadcast_arrays(inclination, node, argument)
    to_node = np.stack([np.cos(node), np.sin(node), np.zeros(node.shape)], -1)
    onward = np.stack([-np.sin(node) * np.cos(i), np.cos(node) * np.cos(i), np.sin(i)], -1)
    cosine, sine = np.cos(argument)[..., None], np.sin(argument)[..., None]
    return cosine * to_node + sine * onward, cosine * onward - sine * to_node


def state_vectors(
    gm: float,
    periapsis: ArrayLike,
    eccentricity: ArrayLike,
    axes: tuple[Floats, Floats],
    true_anomaly: ArrayLike,
) -> tuple[Floats, Floats]:
    """Position and velocity on any conic, from its periapsis radius."""
    q, e, anomaly = (
        np.asarray(x, float)[..., None] for x in (periapsis, eccentricity, true_anomaly)
    )
    semi_latus, cosine, sine = q * (1 + e), np.cos(anomaly), np.sin(anomaly)
    position = semi_latus / (1 + e * cosine) * (cosine * axes[0] + sine * axes[1])
    return position, np.sqrt(gm / semi_latus) * ((e + cosine) * axes[1] - sine * axes[0])


def mean_anomaly(true: ArrayLike, eccentricity: ArrayLike) -> Floats:
    """On an ellipse. Whole turns are kept, so that two can be subtracted."""
    e, true = np.asarray(eccentricity, float), np.asarray(true, float)
    ratio = e / (1 + np.sqrt(1 - e * e))
    eccentric = true - 2 * np.arctan2(ratio * np.sin(true), 1 + ratio * np.cos(true))
    return np.asarray(eccentric - e * np.sin(eccentric))


def true_anomaly(mean: ArrayLike, eccentricity: ArrayLike) -> Floats:
    """The inverse. Newton's method from half a turn converges for every ellipse."""
    e, (turns, rest) = np.asarray(eccentricity, float), np.divmod(mean, 2 * np.pi)
    eccentric = np.full(np.broadcast(rest, e).shape, np.pi)
    for _ in range(60):
        change = (eccentric - e * np.sin(eccentric) - rest) / (1 - e * np.cos(eccentric))
        eccentric = eccentric - change
        if np.all(np.abs(change) < 1e-12):
            break
    ratio = e / (1 + np.sqrt(1 - e * e))
    lead = 2 * np.arctan2(ratio * np.sin(eccentric), 1 - ratio * np.cos(eccentric))
    return np.asarray(eccentric + lead + 2 * np.pi * turns)
