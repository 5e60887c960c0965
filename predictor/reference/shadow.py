"""How far a point is from a body's surface and from each boundary of its shadow.

Space is scaled along the pole until the body is a sphere. Straight light stays straight, so
shadows are unchanged, and the flattening moves to the Sun, where it is a small correction. A
boundary is then the set of planes that touch both bodies; docs/design/method.md has the formulas.
"""

from math import sqrt

from ..definitions.constants import (
    AIR_TOP,
    ANTUMBRA,
    EARTH,
    EARTH_POLAR,
    EARTH_RADIUS,
    LIGHT_SPEED,
    MOON,
    NEAR_GROUND,
    PENUMBRA,
    RADIUS,
    SHADOW_CYLINDER,
    SHADOW_ELLIPSOID,
    SHADOW_REAL,
    SUN_RADIUS,
    UMBRA,
)
from ..definitions.request import Request
from .arithmetic import add_scaled, dot, norm, scale, subtract
from .ephemeris_cache import EphemerisCache
from .geometry import FRINGE, ON_AXIS, SURFACE, Geometry
from .real import set_real_distances

SQUARED_RATIO = EARTH_RADIUS * EARTH_RADIUS / (EARTH_POLAR * EARTH_POLAR)


def _set_cones(geometry: Geometry, radius: float, far_limb: float, near_limb: float) -> None:
    outside, per_km = geometry.signed_distance, geometry.per_km
    outside[PENUMBRA] = geometry.cone_distance(radius, (far_limb + radius) * per_km)
    outside[UMBRA] = geometry.cone_distance(radius, (near_limb + radius) * per_km)
    outside[ANTUMBRA] = geometry.cone_distance(-radius, (far_limb - radius) * per_km)


class _ScaledSun:
    """The Sun as a point in the scaled frame sees it. Side 1 is its far limb, -1 its near."""

    def __init__(
        self, geometry: Geometry, pole: list[float], axis: list[float], second_flattening: float
    ) -> None:
        self._geometry = geometry
        self._per_km = geometry.per_km
        self._elongation = second_flattening * (2.0 + second_flattening)
        self._along = dot(pole, axis)
        # On the axis every direction is outward, and gives the same distances.
        self._outward = dot(pole, geometry.across) / max(geometry.off_axis, ON_AXIS)
        self._aside2 = max(1.0 - self._along * self._along - self._outward * self._outward, 0.0)

    def radius(self, side: float) -> float:
        """Across the tangent plane."""
        tilt = self._outward - self._along * side * SUN_RADIUS * self._per_km
        return side * SUN_RADIUS * sqrt(1.0 + self._elongation * tilt * tilt)

    def sidestep(self, side: float) -> float:
        """What a distance gains because the nearest tangent plane lies a little aside."""
        outward2 = self._outward * self._outward
        wave = -0.5 * side * SUN_RADIUS * self._per_km * self._elongation * self._geometry.behind
        in_phase = 0.25 * self._geometry.off_axis + 0.5 * wave * (outward2 - self._aside2)
        return sqrt(in_phase * in_phase + wave * wave * outward2 * self._aside2) - in_phase


class Scene:
    """Everything that the shadows depend on, other than the spacecraft."""

    def __init__(self, request: Request, first: float, last: float) -> None:
        self.centre = request.centre
        self._shadow = request.shadow
        self.is_real = request.shadow == SHADOW_REAL
        # A cylinder's light is all or nothing, so its edges are those of every threshold.
        self.threshold = 0.0 if request.shadow == SHADOW_CYLINDER else request.threshold
        # Whether more than the sides of the boundaries is needed: the light between them too.
        self.follows_light = self.is_real or self.threshold > 0.0
        self._radius = [EARTH_RADIUS + request.atmosphere_km, RADIUS[MOON]]
        self._second_flattening = [0.0, 0.0]  # equatorial over polar radius, less one
        if request.shadow == SHADOW_ELLIPSOID or self.is_real:
            polar = EARTH_POLAR + request.atmosphere_km
            self._second_flattening[EARTH] = (EARTH_RADIUS - EARTH_POLAR) / polar
        self.ephemeris = EphemerisCache(request, first, last)

    def height(self, body: int, offset: list[float]) -> float:
        """Of `offset` (from the body's centre) above the true surface, to 0.4%."""
        distance2 = dot(offset, offset)
        if body == EARTH:
            north = dot(offset, self.ephemeris.pole[EARTH])
            distance2 += (SQUARED_RATIO - 1.0) * north * north
        return sqrt(distance2) - RADIUS[body]

    def is_too_low(self, body: int, geometry: Geometry) -> bool:
        """Whether the shadow model fails at the height of `geometry`."""
        height = geometry.signed_distance[SURFACE]
        return (body == EARTH and height < AIR_TOP) if self.is_real else height < NEAR_GROUND

    def _set_distances(self, body: int, axis: list[float], geometry: Geometry) -> None:
        radius, outside = self._radius[body], geometry.signed_distance
        if self._shadow == SHADOW_CYLINDER:
            outside[UMBRA] = geometry.off_axis - radius
        elif self._shadow == SHADOW_ELLIPSOID and body == EARTH:
            sun = _ScaledSun(
                geometry, self.ephemeris.pole[EARTH], axis, self._second_flattening[EARTH]
            )
            _set_cones(geometry, radius, sun.radius(1.0), sun.radius(-1.0))
            far_sidestep = sun.sidestep(1.0)
            outside[PENUMBRA] += far_sidestep
            outside[UMBRA] += sun.sidestep(-1.0)
            outside[ANTUMBRA] += far_sidestep
        else:
            _set_cones(geometry, radius, SUN_RADIUS, -SUN_RADIUS)
        outside[FRINGE] = min(outside[PENUMBRA], outside[UMBRA])
        if self.is_real:
            set_real_distances(body, geometry)

    def geometry(self, body: int, time: float, position: list[float]) -> Geometry:
        offset = position
        if body != self.centre:
            offset = subtract(position, self.ephemeris.other(self.centre, time)[0])
        distance, height = norm(offset), self.height(body, offset)

        to_sun, velocity = self.ephemeris.sun(body, time)
        if self.is_real:
            # In the body's frame only the Sun moves, so light time is right for all of the limb.
            to_sun = add_scaled(to_sun, norm(to_sun) * (-1.0 / LIGHT_SPEED), velocity)
        else:
            # As SPICE: in the Sun's frame, move the body back by the light time to its centre.
            delay = distance * (1.0 / LIGHT_SPEED)
            offset = add_scaled(offset, -delay, velocity)
            to_sun = add_scaled(to_sun, -delay, velocity)

        second_flattening, pole = self._second_flattening[body], self.ephemeris.pole[body]
        if second_flattening > 0.0:
            offset = add_scaled(offset, second_flattening * dot(offset, pole), pole)
            to_sun = add_scaled(to_sun, second_flattening * dot(to_sun, pole), pole)
        per_km = 1.0 / norm(to_sun)
        axis = scale(-per_km, to_sun)
        geometry = Geometry(distance, height, offset, axis, per_km)
        self._set_distances(body, axis, geometry)
        return geometry
