"""Real sunlight by brute force: rays through the traced air of an ellipsoid, in three dimensions.

It shares the air with the core's table, and none of the core's geometry. Positions are SPICE's, in
the Sun's frame, and each body is where it was when the light passed its limb.
"""

from functools import cache

import numpy as np

from air import Air
from ray_trace import Body
from support import optics, spice

TURNS = 40


@cache
def traced(body):
    return Body(spice.RADII[body][0], Air() if body == "earth" else None)


def joined_within(behind):
    """What docs/design/sunlight.md claims with both bodies on the Sun, by km behind the Earth."""
    return 0.025 if behind < 3000 else 0.04 if behind < 1e5 else 0.015


def _at_passage(body, centre, time, position, to_sun):
    """Relative to the spacecraft. The limb is about as far sunward as the centre is."""
    state = spice.relative(body, centre, time)[:3] - position
    velocity = spice.barycentric(body, time)[3:]
    offset = state
    for _ in range(3):
        offset = state - velocity * (offset @ to_sun) / optics.LIGHT_SPEED
    return offset


def _unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def _angle(a, b):
    return np.arctan2(np.linalg.norm(np.cross(a, b), axis=-1), (a * b).sum(-1))


def _meets_moon(starts, lines, moon):
    along = ((moon - starts) * lines).sum(-1)
    miss = np.linalg.norm(np.cross(moon - starts, lines), axis=-1)
    return (along > 0) & (miss < spice.RADII["moon"][0]), along


def ray_cast(centre, time, position, with_moon=True):
    sun = optics.seen_from("sun", centre, time, position)
    earth, moon = (_at_passage(b, centre, time, position, _unit(sun)) for b in ("earth", "moon"))
    size = np.arcsin(optics.SUN_RADIUS / np.linalg.norm(sun))

    # Rings about the Earth, in the space where it is round.
    rounding = spice.RADII["earth"][0] * optics.to_unit_sphere("earth", time)
    middle, to_sun = rounding @ earth, rounding @ _unit(sun)
    down, apart = _unit(middle), _angle(middle, to_sun)
    sunward = _unit(to_sun - (to_sun @ down) * down)
    body, reach = traced("earth"), 1.01 * size
    angles, bending, areas = body.rings(np.linalg.norm(middle), apart - reach, apart + reach)
    useful = (np.abs(np.abs(angles - bending) - apart) < 1.05 * size) & (areas > 0)
    angles, bending, areas = (values[useful, None, None] for values in (angles, bending, areas))
    half = np.pi if min(apart, np.pi - apart) < 2 * size else np.arcsin(reach / np.sin(apart))
    # Each ring's rays are shifted by a golden step, so that no edge lines up with them.
    shifts = (np.arange(len(angles))[:, None, None] * 0.618034) % 1
    turns = half * (2 * (np.arange(TURNS)[:, None] + shifts) / TURNS - 1)
    outward = np.cos(turns) * sunward + np.sin(turns) * np.cross(down, sunward)
    if half < np.pi:  # A ray that is bent past the Earth's centre comes from the far side.
        outward = outward * np.sign(angles - bending)
    arriving, leaving = (
        _unit((np.cos(a) * down + np.sin(a) * outward) @ np.linalg.inv(rounding))
        for a in (angles, angles - bending)
    )

    to_bend = np.maximum(arriving @ earth, 0) * (bending[..., 0] > 0)
    bends = arriving * to_bend[..., None]
    towards = sun - bends
    radius = np.sin(_angle(leaving, towards)) * np.linalg.norm(towards, axis=-1)
    brightness = body.spectrum.brightness((radius / optics.SUN_RADIUS) ** 2)
    if with_moon:
        before, along = _meets_moon(np.zeros(3), arriving, moon)
        brightness[(before & (along < to_bend)) | _meets_moon(bends, leaving, moon)[0]] = 0
    whole_sun = np.pi * size**2 * np.linalg.det(rounding) / np.linalg.norm(to_sun) ** 3
    return float((areas[..., 0] * brightness).sum() * 2 * half / TURNS / whole_sun)
