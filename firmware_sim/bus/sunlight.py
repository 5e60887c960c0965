"""The true sunlight, from the apparent discs of the Sun and of what hides it."""

import numpy as np

from firmware_sim.bus.bodies import POLAR_RADIUS, RADIUS, Bodies
from predictor.toolkit import Floats

_LIGHT_SPEED = 299792.458


def _dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("...i,...i", a, b))


def _lost(apart: Floats, body: Floats) -> Floats:
    """The share of the Sun's disc that another hides. Lengths are in the Sun's radii."""
    lost = np.where(apart <= np.abs(body - 1), np.minimum(body, 1) ** 2, 0.0)
    partial = (apart < body + 1) & (apart > np.abs(body - 1))
    d, r = apart[partial], body[partial]
    chord = np.clip((d * d + 1 - r * r) / (2 * d), -1, 1)
    half = np.sqrt(1 - chord**2)
    lost[partial] = (np.arccos(chord) + r * r * np.arctan2(half, d - chord) - d * half) / np.pi
    return lost


def _occultation(name: str, body: Floats, sun: Floats, pole: Floats) -> tuple[Floats, Floats]:
    """The angle from the body's limb to the Sun's, and the light that is left."""
    distance, sun_distance = np.sqrt(_dot(body, body)), np.sqrt(_dot(sun, sun))
    ray = sun / sun_distance[:, None]
    ahead = _dot(body, ray)
    aside = body - ahead[:, None] * ray
    miss = np.sqrt(_dot(aside, aside))
    # The ellipsoid's radius where the ray to the Sun passes it.
    north2 = (_dot(aside, pole) / np.maximum(miss, 1e-9)) ** 2
    across2 = np.maximum(1 - north2 - _dot(ray, pole) ** 2, 0)
    squash = RADIUS[name] ** 2 - POLAR_RADIUS[name] ** 2
    radius = np.sqrt(RADIUS[name] ** 2 - squash * north2)
    radius -= squash**2 * north2 * across2 / (2 * radius**2 * np.maximum(miss, radius))
    apart, half_body = np.arctan2(miss, ahead), np.arcsin(np.minimum(radius / distance, 1))
    half_sun = np.arcsin(RADIUS["sun"] / sun_distance)
    return apart - half_body - half_sun, 1 - _lost(apart / half_sun, half_body / half_sun)


def sunlight(bodies: Bodies, times: Floats, positions: Floats) -> tuple[Floats, Floats]:
    """The fraction of sunlight, and rows of start and end for each eclipse.

    Where both bodies are on the Sun their fractions are multiplied, which is enough for a battery.
    """
    places, speeds = bodies.sun_and_other(times), bodies.sun_and_other(times, 1)
    sun = places[:, :3] - positions
    clearance, light = np.full(len(times), np.inf), np.ones(len(times))
    for name, body, velocity in (
        (bodies.centre, -positions, -speeds[:, :3]),
        (bodies.other, places[:, 3:] - positions, speeds[:, 3:] - speeds[:, :3]),
    ):
        delay = np.sqrt(_dot(body, body))[:, None] / _LIGHT_SPEED
        angle, left = _occultation(name, body - delay * velocity, sun, bodies.earth_pole)
        clearance, light = np.minimum(clearance, angle), light * left
    before = np.flatnonzero(np.diff(clearance < 0))
    share = clearance[before] / (clearance[before] - clearance[before + 1])
    edges = times[before] + share * (times[before + 1] - times[before])
    ends = [times[:1][clearance[:1] < 0], edges, times[-1:][clearance[-1:] < 0]]
    return light, np.concatenate(ends).reshape(-1, 2)
