"""The true sunlight along an orbit, and its eclipses."""

import numpy as np

from firmware_sim.bus.bodies import POLAR_RADIUS, RADIUS, Bodies, dot, length
from firmware_sim.bus.limb import TOP_KM, Limb, earth_limb
from firmware_sim.bus.occultation import View, light_past
from predictor.toolkit import Floats

ECLIPSE_BELOW = 0.99
_LIGHT_SPEED = 299792.458
_SCREEN_ROWS, _BLOCK_ROWS, _EDGE_STEPS = 16, 2048, 16
# Bounds on half the Sun's apparent size, and on how fast the line to it turns.
_HALF_SUN_RAD, _SUN_RAD_S = 0.005, 3e-7


def _limb_of(name: str) -> Limb | None:
    return earth_limb() if name == "earth" else None


def _offsets(bodies: Bodies, name: str, times: Floats, positions: Floats) -> tuple[Floats, Floats]:
    """To a body, as it was when the light passed its limb, and to the Sun."""
    sun, other = bodies.sun_and_other(times)
    next_sun, next_other = bodies.sun_and_other(times + 1)
    body, velocity = -positions, sun - next_sun
    if name == bodies.other:
        body, velocity = body + other, velocity + next_other - other
    sun = sun - positions
    delay = dot(body, sun) / length(sun) / _LIGHT_SPEED
    return body - delay[:, None] * velocity, sun


def view_of(bodies: Bodies, name: str, times: Floats, positions: Floats, limb: Limb | None) -> View:
    body, sun = _offsets(bodies, name, times, positions)
    distance = np.maximum(length(body), 1e-9)
    down = body / distance[:, None]
    ahead = dot(sun, down)
    sunward = sun - ahead[:, None] * down
    aside = np.maximum(length(sunward), 1e-3)
    half_sun = np.arcsin(np.minimum(RADIUS["sun"] / length(sun), 1))
    view = View(distance, np.full(len(times), RADIUS[name]), np.arctan2(aside, ahead), half_sun)
    # The ellipsoid's radius under the ray that grazes nearest the Sun. Each depends on the other.
    pole_down, pole_sunward = dot(down, bodies.earth_pole), dot(sunward, bodies.earth_pole) / aside
    across2 = 1 - pole_down**2 - pole_sunward**2
    squash = RADIUS[name] ** 2 - POLAR_RADIUS[name] ** 2
    for _ in range(2 if squash else 0):
        grazing = np.clip(view.apart, view.angle_at(0.0), view.angle_at(TOP_KM if limb else 0.0))
        north2 = (np.sin(grazing) * pole_down - np.cos(grazing) * pole_sunward) ** 2
        radius = np.sqrt(RADIUS[name] ** 2 - squash * north2)
        view = view._replace(radius=radius - squash**2 * north2 * across2 / (2 * radius**3))
    return view


def _light_past(bodies: Bodies, name: str, times: Floats, positions: Floats) -> Floats:
    light, limb = np.empty(len(times)), _limb_of(name)
    for first in range(0, len(times), _BLOCK_ROWS):
        block = slice(first, first + _BLOCK_ROWS)
        view = view_of(bodies, name, times[block], positions[block], limb)
        light[block] = light_past(view, limb)
    return light


def light_at(bodies: Bodies, times: Floats, positions: Floats) -> Floats:
    """Where both bodies are on the Sun their shares are multiplied, which does for a battery."""
    earth, moon = (_light_past(bodies, name, times, positions) for name in ("earth", "moon"))
    return earth * moon


def _screened(bodies: Bodies, name: str, times: Floats, positions: Floats) -> Floats:
    """Full light and full dark are told from a few rows, by their distance from the axis."""
    sampled = np.append(np.arange(0, len(times) - 1, _SCREEN_ROWS), len(times) - 1)
    body, sun = _offsets(bodies, name, times[sampled], positions[sampled])
    distance, ahead = length(body), np.maximum(dot(body, sun) / length(sun), 0)
    off_axis = np.sqrt(np.maximum(distance**2 - ahead**2, 0))
    # A row is within half a step of a sample, so a whole step's motion is ample.
    furthest = np.maximum(distance[:-1], distance[1:])
    spread = _HALF_SUN_RAD + _SUN_RAD_S * np.diff(times[sampled])
    reach = length(np.diff(body, axis=0)) + spread * furthest
    limb = _limb_of(name)
    top, bending = (TOP_KM, limb.bending[0]) if limb else (0.0, 0.0)
    lit = np.minimum(off_axis[:-1], off_axis[1:]) - reach > RADIUS[name] + top
    dark = np.maximum(off_axis[:-1], off_axis[1:]) + reach < POLAR_RADIUS[name] - bending * furthest
    counts = np.diff(np.append(sampled[:-1], len(times)))
    light, unsure = np.repeat(lit.astype(float), counts), np.repeat(~lit & ~dark, counts)
    light[unsure] = _light_past(bodies, name, times[unsure], positions[unsure])
    return light


def _edges(bodies: Bodies, times: Floats, positions: Floats, light: Floats) -> Floats:
    """Twilight can be as short as a second, so each second that holds an edge is divided."""
    before = np.flatnonzero(np.diff(light < ECLIPSE_BELOW))
    shares = np.linspace(0, 1, _EDGE_STEPS + 1)[:, None]
    moments = times[before] + shares * (times[before + 1] - times[before])
    places = positions[before] + shares[..., None] * (positions[before + 1] - positions[before])
    between = light_at(bodies, moments[1:-1].ravel(), places[1:-1].reshape(-1, 3))
    lights = np.vstack([light[before], between.reshape(moments[1:-1].shape), light[before + 1]])
    step, each = np.diff(lights < ECLIPSE_BELOW, axis=0).argmax(axis=0), np.arange(len(before))
    share = (ECLIPSE_BELOW - lights[step, each]) / np.diff(lights, axis=0)[step, each]
    return np.asarray(moments[step, each] + share * np.diff(moments, axis=0)[step, each])


def sunlight(bodies: Bodies, times: Floats, positions: Floats) -> tuple[Floats, Floats]:
    """The share of full sunlight at each second, and rows of start and end for each eclipse."""
    light = _screened(bodies, "earth", times, positions)
    light *= _screened(bodies, "moon", times, positions)
    first, last = times[:1][light[:1] < ECLIPSE_BELOW], times[-1:][light[-1:] < ECLIPSE_BELOW]
    edges = _edges(bodies, times, positions, light)
    return light, np.concatenate([first, edges, last]).reshape(-1, 2)
