"""The light that one round body leaves of a limb-darkened Sun, summed over rings about the body.

Bending keeps a ray's radiance. So a ring of sky is as bright as the ring of the Sun that its rays
come from, times what the air lets through. Angles are from the body's centre, as the observer sees.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from firmware_sim.bus.limb import TOP_KM, Limb
from predictor.toolkit import Floats

_RINGS, _HALVINGS = 24, 18
# The rings crowd towards both ends, where the Sun's rim makes the sum steep.
_TURNS = np.pi * (np.arange(_RINGS) + 0.5) / _RINGS
_RING_PLACES, _RING_WIDTHS = (1 - np.cos(_TURNS)) / 2, np.sin(_TURNS) / np.sin(_TURNS).sum()
# So do the places along each half of a ring's arc, which are listed with their weights.
_SPOKE_TURNS = np.pi / 12 * np.arange(0.5, 6)
_SPOKES = np.array(
    [np.sin(_SPOKE_TURNS), np.cos(_SPOKE_TURNS) / np.cos(_SPOKE_TURNS).sum()]
).T.tolist()


class View(NamedTuple):
    """Each has an entry for each time."""

    distance: Floats
    radius: Floats  # of the body, at its limb on the Sun's side
    apart: Floats  # the angle to the Sun's centre
    half_sun: Floats

    def where(self, chosen: NDArray[np.bool_]) -> "View":
        return View(*(values[chosen] for values in self))

    def angle_at(self, height: Floats | float) -> Floats:
        return np.asarray(np.arcsin(np.minimum((self.radius + height) / self.distance, 1)))


def _sine(angles: Floats) -> Floats:
    """In single precision, which is ample for a brightness and several times quicker."""
    return np.asarray(np.sin(angles.astype(np.float32)))


def _ring_brightness(view: View, angles: Floats) -> Floats:
    """Summed around each ring, by Eddington's law: 2 + 3 times the cosine on the Sun."""
    rim = _sine(view.half_sun / 2) ** 2
    # By haversines: the cosine squared where the ring is nearest the Sun's centre, and its fall.
    nearest = np.maximum(1 - _sine((angles - view.apart) / 2) ** 2 / rim, 0)
    falling = np.maximum(_sine(angles) * _sine(view.apart) / rim, 1e-12)
    quarter_arc = np.arcsin(np.sqrt(np.minimum(nearest / falling, 1)))
    mean_cosine = sum(
        weight * np.sqrt(np.maximum(nearest - falling * np.sin(quarter_arc * place) ** 2, 0))
        for place, weight in _SPOKES
    )
    return np.asarray(quarter_arc * (2 + 3 * mean_cosine))


def _rings(low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """Angles, and the sky that each stands for, by ring and time."""
    angles = low + np.outer(_RING_PLACES, high - low)
    return angles, np.outer(_RING_WIDTHS, high - low) * _sine(angles)


def _straight(view: View, low: Floats, high: Floats) -> Floats:
    angles, areas = _rings(low, high)
    return np.asarray((areas * _ring_brightness(view, angles)).sum(axis=0))


def _bent(view: View, limb: Limb, low: Floats, high: Floats) -> Floats:
    """What comes through the air from between two angles, which are negative past the centre."""
    # For an observer inside the air, the bending is counted from that of a level ray.
    level = np.interp(view.distance - view.radius, limb.heights, limb.bending)

    def through(angles: Floats, values: Floats) -> Floats:
        return np.interp(view.distance * np.sin(angles) - view.radius, limb.heights, values)

    def source(angles: Floats) -> Floats:
        return np.asarray(angles - through(angles, limb.bending) + level)

    ground, wanted = view.angle_at(limb.heights[0]), np.array([low, high])
    ends, step = np.array([ground, ground]), view.angle_at(TOP_KM) - ground
    for _ in range(_HALVINGS):
        step = step / 2
        ends += step * (source(ends + step) < wanted)
    angles, areas = _rings(*ends)
    brightness = _ring_brightness(view, np.abs(source(angles)))
    return np.asarray((areas * brightness * through(angles, limb.transmission)).sum(axis=0))


def light_past(view: View, limb: Limb | None) -> Floats:
    """The share of full sunlight. Without `limb`, the body has no air."""
    edge = view.angle_at(TOP_KM if limb else 0.0)
    light = (view.apart - view.half_sun >= edge).astype(float)
    seen_lowest = view.angle_at(limb.heights[0]) - limb.bending[0] if limb else edge
    partial = (light == 0) & (view.apart + view.half_sun > seen_lowest)
    view, edge, seen_lowest = view.where(partial), edge[partial], seen_lowest[partial]
    near, far = np.maximum(view.apart - view.half_sun, 0), view.apart + view.half_sun
    split = np.clip(edge, near, far)
    left = _straight(view, split, far)
    whole = left + _straight(view, near, split)
    if limb:
        left += _bent(view, limb, near, far)
        # From far enough, light also comes round the other side.
        around = -near > seen_lowest
        if around.any():
            left[around] += _bent(view.where(around), limb, -far[around], -near[around])
    light[partial] = np.minimum(left / whole, 1)
    return light
