"""The fraction of full sunlight that gets past the Earth and the Moon."""

from ..definitions import status
from ..definitions.constants import ANTUMBRA, BODIES, PENUMBRA, UMBRA
from ..definitions.request import Request, State
from .arithmetic import atan2, clamp, cross, dot, norm
from .discs import Disc, uncovered_by_two
from .geometry import FRINGE, SURFACE, Geometry
from .halt import Halt
from .real import real_light, real_light_past_both
from .request import check_scene, check_state
from .shadow import Scene

SUN_ANGLE_SQUARED = 2.16e-5  # its mean angular radius, squared
THINNEST_PENUMBRA = 1.0e-12  # km
HIGHEST_ARCH = 0.5  # A higher one would make the light fall as the Sun rises.


def _disc(geometry: Geometry, growth: float) -> Disc:
    """Made from the signed distances, so that it agrees with the phases exactly.

    Seen as discs, they are distance - Sun - body (penumbra), distance + Sun - body (umbra) and
    distance - Sun + body (antumbra).
    """
    outside, twice_growth = geometry.signed_distance, growth + growth
    per_sun = 1.0 / max(outside[UMBRA] - outside[PENUMBRA], THINNEST_PENUMBRA)
    straight = (outside[UMBRA] + outside[PENUMBRA] - twice_growth) * per_sun
    # Between the Sun's two limbs a signed distance is a shallow arch, which tells in low orbit.
    arch = min(SUN_ANGLE_SQUARED * geometry.off_axis * per_sun, HIGHEST_ARCH)
    radius = (outside[ANTUMBRA] - outside[PENUMBRA] + twice_growth) * per_sun
    return Disc(radius, straight + arch * (1.0 - straight * straight))


def _angle_between(geometries: dict[int, Geometry]) -> float:
    """Between the two bodies, about the Sun's centre."""
    a, b = geometries[0].across, geometries[1].across
    return atan2(norm(cross(a, b)), dot(a, b))


def _airless_light_past(geometry: Geometry, growth: float, discs: list[Disc]) -> float:
    """For the models with no air. Where the body hides a part of the Sun, it adds its disc."""
    if geometry.outside_by(FRINGE) >= growth:
        return 1.0
    if geometry.signed_distance[UMBRA] < growth:
        return 0.0
    discs.append(_disc(geometry, growth))
    return discs[-1].uncovered


def _both_hide_a_part(alone: list[float]) -> bool:
    return min(alone) > 0.0 and max(alone) < 1.0


def _airless_light_at(geometries: dict[int, Geometry]) -> float:
    discs: list[Disc] = []
    alone = [
        _airless_light_past(geometries[body], 0.0, discs) if body in geometries else 1.0
        for body in BODIES
    ]
    if _both_hide_a_part(alone):
        return uncovered_by_two(discs[0], discs[1], _angle_between(geometries))
    return min(alone)


def _real_light_at(geometries: dict[int, Geometry]) -> float:
    alone = [
        real_light(body, geometries[body], 0.0) if body in geometries else 1.0 for body in BODIES
    ]
    if _both_hide_a_part(alone):
        return real_light_past_both(geometries, alone, _angle_between(geometries))
    return min(alone)


def light_past(scene: Scene, body: int, geometry: Geometry, growth: float) -> float:
    """Past one body alone, if its radius were greater by `growth` km."""
    if scene.is_real:
        return real_light(body, geometry, growth)
    return _airless_light_past(geometry, growth, [])


def light_at(scene: Scene, geometries: dict[int, Geometry]) -> float:
    """`geometries` are those of the bodies that may be in the way."""
    return clamp((_real_light_at if scene.is_real else _airless_light_at)(geometries), 0.0, 1.0)


def sunlight(scene: Scene, bodies: list[int], time: float, position: list[float]) -> float:
    return light_at(scene, {body: scene.geometry(body, time, position) for body in bodies})


def illumination(request: Request, time: float, position: list[float]) -> tuple[int, float]:
    """The status and the fraction at one time and place, as `ecl_illumination`."""
    check_scene(request)
    check_state(State(time, position, [0.0, 0.0, 0.0]))
    scene = Scene(request, time, time)
    while not scene.ephemeris.reaches(time):
        scene.ephemeris.work(time, time)
    geometries = {body: scene.geometry(body, time, position) for body in BODIES}
    outcome = status.OK
    for body in BODIES:
        if geometries[body].signed_distance[SURFACE] < 0.0:
            raise Halt(status.ERROR_INSIDE_BODY)
        if scene.is_too_low(body, geometries[body]):
            outcome = status.WARNING_TOO_LOW
    if scene.ephemeris.on_series:
        outcome = status.WARNING_FALLBACK
    return outcome, light_at(scene, geometries)
