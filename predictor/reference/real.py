"""The boundaries and the light of real sunlight, from its table of contours.

Each contour is taken, near a point, as the cone of rays that graze the limb from one height on the
Sun. The air blurs the limb as a larger Sun would, so the Earth's cones start sunward of it.
"""

from math import sqrt

from ..definitions.constants import (
    AIR_TOP,
    BODIES,
    EARTH,
    EARTH_RADIUS,
    MOON_RADIUS,
    PENUMBRA,
    SUN_RADIUS,
    UMBRA,
)
from .arithmetic import clamp
from .contours import CONTOUR_DARK, CONTOUR_PENUMBRA, CONTOUR_UMBRA, Place
from .discs import Disc, uncovered_by_two
from .geometry import DARK, FRINGE, Geometry

# ecl_real.c explains these.
AIR_BLUR = 22.0  # km
DUSK_LEAD = 10.0  # km
EVEN_SUN = 0.96
JOIN_BLUR = 24.0  # km

RADIUS = (EARTH_RADIUS + AIR_BLUR, MOON_RADIUS)
CONTOUR_OF = ((PENUMBRA, CONTOUR_PENUMBRA), (UMBRA, CONTOUR_UMBRA), (DARK, CONTOUR_DARK))
# km. A floor under the Sun's projected radius, which is divided by.
LEAST_SUN = 1.0e-9


def _sun_at_limb(geometry: Geometry) -> float:
    """The Sun's radius as it is projected on the limb, with the blur."""
    return max(geometry.reach * geometry.per_km * SUN_RADIUS, LEAST_SUN)


def _place(body: int, geometry: Geometry) -> Place:
    return Place(body, geometry.off_axis / _sun_at_limb(geometry))


def _contour_distance(geometry: Geometry, radius: float, clearance: float) -> float:
    reach, off_axis = geometry.reach, geometry.off_axis
    sine = (clearance * SUN_RADIUS + radius) * geometry.per_km
    # Sunward of where the cone touches the body, the nearest part of the shadow is the ground.
    if reach + off_axis * sine < 0.0:
        return sqrt(reach * reach + off_axis * off_axis) - radius
    return geometry.cone_distance(radius, sine)


def set_real_distances(body: int, geometry: Geometry) -> None:
    """Turns a geometry that has a sphere's cones into that of real sunlight."""
    if body == EARTH:
        geometry.reach += AIR_BLUR / SUN_RADIUS / geometry.per_km
        geometry.signed_distance[FRINGE] -= AIR_TOP
    geometry.behind += DUSK_LEAD
    place = _place(body, geometry)
    for boundary, contour in CONTOUR_OF:
        distance = _contour_distance(geometry, RADIUS[body], place.contour(contour))
        geometry.signed_distance[boundary] = distance


def clearance_of(geometry: Geometry, radius: float) -> float:
    """Of the Sun's centre over the limb, in its radii: where `_contour_distance` is zero."""
    reach, twice_lift = geometry.reach, 2.0 * (geometry.off_axis - radius)
    to_limb = sqrt(max(0.0, reach * reach + geometry.off_axis * twice_lift))
    # Two forms of one root; each would lose its digits on the other's side.
    sine = twice_lift / (to_limb + reach) if reach > 0.0 else (to_limb - reach) / geometry.off_axis
    return (sine / geometry.per_km - radius) * (1.0 / SUN_RADIUS)


def real_light(body: int, geometry: Geometry, growth: float) -> float:
    """The light past one body, if its radius were greater by `growth` km."""
    if geometry.outside_by(FRINGE) >= growth:
        return 1.0
    return _place(body, geometry).light(clearance_of(geometry, RADIUS[body] + growth))


def real_light_past_both(
    geometries: dict[int, Geometry], alone: list[float], angle: float
) -> float:
    """If the bodies dimmed unrelated parts of the Sun, their lights would multiply.

    Two plain discs in their places show how far the overlap is from that. The blur weakens it.
    """
    discs = []
    for body in BODIES:
        geometry, radius = geometries[body], RADIUS[body]
        size = radius / EVEN_SUN / _sun_at_limb(geometry)
        discs.append(Disc(size, clearance_of(geometry, radius) / EVEN_SUN))
    unrelated = discs[0].uncovered * discs[1].uncovered
    sharpness = 1.0 - JOIN_BLUR / _sun_at_limb(geometries[EARTH])
    overlap = uncovered_by_two(discs[0], discs[1], angle) - unrelated
    # No overlap can pass these bounds, and they make the light continuous as a body leaves.
    return clamp(alone[0] * alone[1] + sharpness * overlap, alone[0] + alone[1] - 1.0, min(alone))
