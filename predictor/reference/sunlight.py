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


def _disc(geometry: Geometry, growth: float) -> Disc:
    """Made from the signed distances, so that it agrees with the phases exactly.

    Seen as discs, they are distance - Sun - body (penumbra), distance + Sun - body (umbra) and
    distance - Sun + body (antumbra).
    """
    outside, twice_growth = geometry.signed_distance, growth + growth
    per_sun = 1.0 / max(outside[UMBRA] - outside[PENUMBRA], 1.0e-12)
    straight = (outside[UMBRA] + outside[PENUMBRA] - twice_growth) * per_sun
    # Between the Sun's two limbs a signed distance is a shallow arch, which tells in low orbit.
    arch = min(SUN_ANGLE_SQUARED * geometry.off_axis * per_sun, 0.5)
    radius = (outside[ANTUMBRA] - outside[PENUMBRA] + twice_growth) * per_sun
    return Disc(radius, straight + arch * (1.0 - straight * straight))


def light_past(scene: Scene, body: int, geometry: Geometry, growth: float) -> float:
    """Past one body alone, if its radius were greater by `growth` km."""
    if geometry.outside_by(FRINGE) >= growth:
        return 1.0
    if scene.is_real:
        return real_light(body, geometry, growth)
    if geometry.signed_distance[UMBRA] < growth:
        return 0.0
    return _disc(geometry, growth).uncovered


def _light_past_both(scene: Scene, geometries: dict[int, Geometry], alone: list[float]) -> float:
    a, b = geometries[0], geometries[1]
    angle = atan2(norm(cross(a.across, b.across)), dot(a.across, b.across))
    if scene.is_real:
        return real_light_past_both(geometries, alone, angle)
    return uncovered_by_two(_disc(a, 0.0), _disc(b, 0.0), angle)


def light_at(scene: Scene, geometries: dict[int, Geometry]) -> float:
    """`geometries` are those of the bodies that may be in the way."""
    alone = [1.0, 1.0]
    for body, geometry in geometries.items():
        alone[body] = light_past(scene, body, geometry, 0.0)
    light = min(alone)
    if light > 0.0 and max(alone) < 1.0:
        light = _light_past_both(scene, geometries, alone)
    return clamp(light, 0.0, 1.0)


def sunlight(scene: Scene, bodies: list[int], time: float, position: list[float]) -> float:
    return light_at(scene, {body: scene.geometry(body, time, position) for body in bodies})


def illumination(request: Request, time: float, position: list[float]) -> tuple[int, float]:
    """The status and the fraction at one time and place, as `ecl_illumination`."""
    check_scene(request)
    check_state(State(time, position, [0.0, 0.0, 0.0]))
    scene = Scene(request, time, time)
    while not scene.sky.reaches(time):
        scene.sky.work(time, time)
    geometries = {body: scene.geometry(body, time, position) for body in BODIES}
    outcome = status.OK
    for body in BODIES:
        if geometries[body].signed_distance[SURFACE] < 0.0:
            raise Halt(status.ERROR_INSIDE_BODY)
        if scene.is_too_low(body, geometries[body]):
            outcome = status.WARNING_TOO_LOW
    return status.WARNING_FALLBACK if scene.sky.on_series else outcome, light_at(scene, geometries)
