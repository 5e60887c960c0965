"""The twin's real sunlight at a place in the shadow's own frame."""

from predictor.definitions.constants import RADIUS, SUN_RADIUS
from predictor.reference import real
from predictor.reference.geometry import FRINGE, Geometry

NEAR_AND_FAR_SUN = (1.467e8, 1.526e8)


def geometry_behind(body, behind, off_axis, sun, across=(1.0, 0.0)):
    offset = [behind, off_axis * across[0], off_axis * across[1]]
    geometry = Geometry(0.0, 0.0, offset, [1.0, 0.0, 0.0], 1 / sun)
    sine = (SUN_RADIUS + RADIUS[body]) / sun
    geometry.signed_distance[FRINGE] = geometry.cone_distance(RADIUS[body], sine)
    real.set_real_distances(body, geometry)
    return geometry


def light_behind(body, behind, off_axis, sun):
    return real.real_light(body, geometry_behind(body, behind, off_axis, sun), 0.0)
