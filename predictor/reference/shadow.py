"""How far a point is from a body's surface and from each boundary of its shadow.

Space is scaled along the pole until the body is a sphere. Straight light stays straight, so
shadows are unchanged, and the flattening moves to the Sun, where it is a small correction. A
boundary is then the set of planes that touch both bodies; docs/method.md has the formulas.
"""

from math import sqrt

from .arithmetic import add_scaled, dot, norm, scale, subtract
from .constants import (
    ANTUMBRA,
    EARTH,
    EARTH_POLAR,
    EARTH_RADIUS,
    LIGHT_SPEED,
    MOON,
    PENUMBRA,
    RADIUS,
    SHADOW_CYLINDER,
    SHADOW_ELLIPSOID,
    SUN_RADIUS,
    SURFACE,
    UMBRA,
)
from .request import Request
from .sky import Sky

# The signed distance of a boundary that the shadow model does not have.
NEVER = 1.0e9
SQUARED_RATIO = EARTH_RADIUS * EARTH_RADIUS / (EARTH_POLAR * EARTH_POLAR)


class Geometry:
    """The spacecraft at one instant, relative to one body's shadow."""

    def __init__(self, distance: float, height: float, offset: list[float], axis: list[float]):
        self.range = distance
        self.behind = dot(offset, axis)
        self.across = add_scaled(offset, -self.behind, axis)
        self.off_axis = norm(self.across)
        self.signed_distance = [height, NEVER, NEVER, NEVER]  # km outside each boundary

    def outside_by(self, boundary: int) -> float:
        """Negative inside. The cones reach sunward too, but only their night side is shadow."""
        outside = self.signed_distance[boundary]
        return outside if boundary == SURFACE else max(-self.behind, outside)

    def _cone_distance(self, radius: float, sine: float) -> float:
        """The distance from a cone that touches a sphere, and whose half-angle has `sine`."""
        return self.off_axis * (1.0 - 0.5 * sine * sine) - self.behind * sine - radius

    def set_cones(self, radius: float, per_km: float, far_limb: float, near_limb: float) -> None:
        self.signed_distance[PENUMBRA] = self._cone_distance(radius, (far_limb + radius) * per_km)
        self.signed_distance[UMBRA] = self._cone_distance(radius, (near_limb + radius) * per_km)
        self.signed_distance[ANTUMBRA] = self._cone_distance(-radius, (far_limb - radius) * per_km)


class _ScaledSun:
    """The Sun as a point in the scaled frame sees it. Side 1 is its far limb, -1 its near."""

    def __init__(
        self,
        geometry: Geometry,
        pole: list[float],
        axis: list[float],
        second_flattening: float,
        per_km: float,
    ) -> None:
        self._geometry = geometry
        self._per_km = per_km
        self._elongation = second_flattening * (2.0 + second_flattening)
        self._along = dot(pole, axis)
        # On the axis every direction is outward, and gives the same distances.
        self._outward = dot(pole, geometry.across) / max(geometry.off_axis, 1.0e-3)
        self._aside2 = max(1.0 - self._along * self._along - self._outward * self._outward, 0.0)

    def radius(self, side: float) -> float:
        """Across the tangent plane."""
        tilt = self._outward - self._along * side * SUN_RADIUS * self._per_km
        excess = self._elongation * tilt * tilt
        return side * SUN_RADIUS * (1.0 + excess * (0.5 - 0.125 * excess))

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
        self._radius = [EARTH_RADIUS + request.atmosphere_km, RADIUS[MOON]]
        self._second_flattening = [0.0, 0.0]  # equatorial over polar radius, less one
        if request.shadow == SHADOW_ELLIPSOID:
            polar = EARTH_POLAR + request.atmosphere_km
            self._second_flattening[EARTH] = (EARTH_RADIUS - EARTH_POLAR) / polar
        self.sky = Sky(request, first, last)

    def height(self, body: int, offset: list[float]) -> float:
        """Of `offset` (from the body's centre) above the true surface, to 0.4%."""
        distance2 = dot(offset, offset)
        if body == EARTH:
            north = dot(offset, self.sky.pole[EARTH])
            distance2 += (SQUARED_RATIO - 1.0) * north * north
        return sqrt(distance2) - RADIUS[body]

    def offset_from(self, body: int, time: float, position: list[float]) -> list[float]:
        if body == self.centre:
            return position
        return subtract(position, self.sky.other(self.centre, time)[0])

    def geometry(self, body: int, time: float, position: list[float]) -> Geometry:
        offset = self.offset_from(body, time, position)
        distance, height = norm(offset), self.height(body, offset)

        # Light time: in the Sun's frame, move the body back to where it was when the light passed.
        delay = distance * (1.0 / LIGHT_SPEED)
        to_sun, velocity = self.sky.sun(body, time)
        offset = add_scaled(offset, -delay, velocity)
        to_sun = add_scaled(to_sun, -delay, velocity)

        radius, pole = self._radius[body], self.sky.pole[body]
        second_flattening = self._second_flattening[body]
        if second_flattening > 0.0:
            offset = add_scaled(offset, second_flattening * dot(offset, pole), pole)
            to_sun = add_scaled(to_sun, second_flattening * dot(to_sun, pole), pole)
        per_km = 1.0 / norm(to_sun)
        axis = scale(-per_km, to_sun)
        geometry = Geometry(distance, height, offset, axis)

        if second_flattening > 0.0:
            sun = _ScaledSun(geometry, pole, axis, second_flattening, per_km)
            geometry.set_cones(radius, per_km, sun.radius(1.0), sun.radius(-1.0))
            far_sidestep = sun.sidestep(1.0)
            geometry.signed_distance[PENUMBRA] += far_sidestep
            geometry.signed_distance[UMBRA] += sun.sidestep(-1.0)
            geometry.signed_distance[ANTUMBRA] += far_sidestep
        elif self._shadow == SHADOW_CYLINDER:
            geometry.signed_distance[UMBRA] = geometry.off_axis - radius
        else:
            geometry.set_cones(radius, per_km, SUN_RADIUS, -SUN_RADIUS)
        return geometry
