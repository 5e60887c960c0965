"""The visible fraction of the Sun's disc, taken as evenly bright."""

from . import status
from .arithmetic import atan2, clamp, cross, dot, norm
from .constants import ANTUMBRA, BODIES, PENUMBRA, UMBRA
from .discs import Disc, uncovered_by_one, uncovered_by_two
from .request import Request, State, check_scene, check_state
from .shadow import Geometry, Scene
from .status import Halt

# A limb this many times wider than the Sun is straight; a wider one would only add rounding.
WIDEST_DISC = 1.0e4
SUN_ANGLE_SQUARED = 2.16e-5  # its mean angular radius, squared


def _disc(geometry: Geometry) -> Disc:
    """Made from the signed distances, so that it agrees with the phases exactly.

    Seen as discs, they are distance - Sun - body (penumbra), distance + Sun - body (umbra) and
    distance - Sun + body (antumbra).
    """
    outside = geometry.signed_distance
    per_sun = 1.0 / max(outside[UMBRA] - outside[PENUMBRA], 1.0e-12)
    straight = (outside[UMBRA] + outside[PENUMBRA]) * per_sun
    # Between the Sun's two limbs a signed distance is a shallow arch, which tells in low orbit.
    arch = min(SUN_ANGLE_SQUARED * geometry.off_axis * per_sun, 0.5)
    limb = straight + arch * (1.0 - straight * straight)
    radius = min((outside[ANTUMBRA] - outside[PENUMBRA]) * per_sun, WIDEST_DISC)
    return Disc(radius, max(0.0, radius + limb))


def sunlight(scene: Scene, bodies: list[int], time: float, position: list[float]) -> float:
    """`bodies` are those that may be in the way."""
    partial = []
    for body in bodies:
        geometry = scene.geometry(body, time, position)
        if geometry.outside_by(UMBRA) < 0.0:
            return 0.0
        if geometry.outside_by(PENUMBRA) < 0.0:
            partial.append(geometry)
    fraction = 1.0
    if len(partial) == 1:
        fraction = uncovered_by_one(_disc(partial[0]))
    if len(partial) == 2:
        a, b = partial
        angle = atan2(norm(cross(a.across, b.across)), dot(a.across, b.across))
        fraction = uncovered_by_two(_disc(a), _disc(b), angle)
    return clamp(fraction, 0.0, 1.0)


def illumination(request: Request, time: float, position: list[float]) -> tuple[int, float]:
    """The status and the fraction at one time and place, as `ecl_illumination`."""
    check_scene(request)
    check_state(State(time, position, [0.0, 0.0, 0.0]))
    scene = Scene(request, time, time)
    while not scene.sky.reaches(time):
        scene.sky.work(time, time)
    if any(scene.height(body, scene.offset_from(body, time, position)) < 0.0 for body in BODIES):
        raise Halt(status.ERROR_INSIDE_BODY)
    outcome = status.WARNING_FALLBACK if scene.sky.on_series else status.OK
    return outcome, sunlight(scene, list(BODIES), time, position)
