"""The proof that no crossing of a threshold of light hides inside an interval."""

from ..definitions.constants import BODIES
from .geometry import Geometry
from .interval import DEPTH, Leeway
from .shadow import Scene
from .sunlight import light_past

# ecl_threshold.c derives these.
LIGHT_DEPTH = 0.002
STEEPEST = 300.0


class Endpoint:
    """One end of an interval: the geometry there, by body, and with a threshold the light."""

    def __init__(self, time: float, geometries: dict[int, Geometry]) -> None:
        self.time = time
        self.of = geometries
        self.light = 1.0


def _keeps_side(scene: Scene, body: int, geometry: Geometry, sag: float, is_below: bool) -> bool:
    """An end is `sag` clear of the threshold's contour if it keeps its side as the body grows."""
    growth = DEPTH - sag if is_below else sag - DEPTH
    return (light_past(scene, body, geometry, growth) < scene.threshold) == is_below


def threshold_is_settled(
    scene: Scene, left: Endpoint, right: Endpoint, leeways: dict[int, Leeway]
) -> bool:
    """Whether the light crosses once where the ends are on different sides, and otherwise never."""
    is_below = left.light < scene.threshold
    on_sun = [body for body in BODIES if body in leeways and leeways[body].may_hide_sun]
    is_settled, change = True, 0.0
    for body in on_sun:
        own = leeways[body]
        stays = own.is_clear_of_dusk and all(
            _keeps_side(scene, body, end.of[body], own.sag, is_below) for end in (left, right)
        )
        # What one body hides, the other cannot give back.
        if stays and is_below:
            return True
        is_settled = stays or own.sag < DEPTH
        change += STEEPEST * own.limb_shift
    if len(on_sun) < len(BODIES):
        return is_settled
    # Two bodies have no one contour. The light must get to a hidden dip and back.
    to_and_fro = abs(left.light - scene.threshold) + abs(right.light - scene.threshold)
    return change < to_and_fro + 2.0 * LIGHT_DEPTH
