"""The proof that nothing hides inside an interval; docs/design/method.md gives the argument."""

from math import sqrt

from ..definitions.constants import MOON_FARTHEST, MOON_FASTEST
from .arc import Bounds
from .arithmetic import dot, subtract
from .geometry import BOUNDARIES, FRINGE, ON_AXIS, SURFACE, Geometry
from .shadow import Scene

# ecl_interval.c derives each of these, and the factors below.
DEPTH = 0.005  # km; half the promised depth
SAFETY = 1.01  # for the scaling along the pole, and light time
MOON_ACCELERATION = 3.4e-6
AXIS_RATE = 2.2e-7  # rad/s
AXIS_TURNING = 4.0e-13  # 1/s^2
LIGHT_TIME_CURVATURE = 7.0e-8  # 1/km
OUT_OF_ROUND = 3.3e-5  # km of a section's radius of curvature, per km behind the Earth
WOBBLE = 0.03
SUN_ANGLE = 4.8e-3
DUSK = 64.0  # km


class Leeway:
    """What can happen to one body's light between the ends of an interval."""

    def __init__(self) -> None:
        self.may_hide_sun = False  # The rest means something only if so.
        self.is_clear_of_dusk = False  # The path stays well behind the terminator.
        self.wobble = 0.0  # how much more than a cone a contour of light can stray,
        self.sag = 0.0  # and the whole sag of the signed distance from one
        self.limb_shift = 0.0  # the most radians that the limb moves across the Sun


def shadow_frame_bounds(arc: Bounds, is_centre: bool) -> tuple[float, float]:
    """Bounds on speed and acceleration relative to one body's shadow, from those of an arc."""
    distance, speed = arc.distance, arc.speed
    if not is_centre:
        distance, speed = distance + MOON_FARTHEST, speed + MOON_FASTEST
    by_speed = (4.0 * AXIS_RATE + LIGHT_TIME_CURVATURE * speed) * speed
    by_distance = AXIS_TURNING * distance
    return (
        SAFETY * (speed + 2.0 * AXIS_RATE * distance),
        SAFETY * (arc.acceleration + MOON_ACCELERATION + by_speed + by_distance),
    )


def _greatest_sag(bend: float, travel: float, radius_sum: float) -> float:
    """How far a signed distance can sag from the line between its end values.

    It changes no faster than the spacecraft moves, and curves no more than speed^2 / radius +
    acceleration.
    """
    by_speed = 0.5 * travel
    twice_least_radius = radius_sum - travel
    if twice_least_radius <= by_speed:
        return by_speed
    return min(by_speed * by_speed / twice_least_radius + bend, by_speed)


def _is_settled(left: Geometry, right: Geometry, boundary: int, bend: float, sag: float) -> bool:
    before, after = left.outside_by(boundary), right.outside_by(boundary)
    signed_before, signed_after = left.signed_distance[boundary], right.signed_distance[boundary]
    if min(signed_before, signed_after) > sag - DEPTH and before >= 0.0 and after >= 0.0:
        return True
    # The inside of a cone is convex, so it holds the whole chord.
    if before < 0.0 and after < 0.0 and max(before, after) + bend < DEPTH:
        return True
    # A signed distance that changes by more than this cannot turn round on the way.
    return abs(signed_after - signed_before) > 4.0 * sag or sag < DEPTH


def _find_leeway(
    left: Geometry,
    right: Geometry,
    radius_sum: float,
    bend: float,
    travel: float,
    sag: float,
    leeway: Leeway,
) -> None:
    """`radius_sum` and `sag` are those of a cone."""
    by_speed = 0.5 * travel
    widest_sun = SUN_ANGLE * (max(left.reach, right.reach) + bend)
    curve = widest_sun / max(0.5 * radius_sum - by_speed, widest_sun, ON_AXIS)
    leeway.may_hide_sun = min(left.signed_distance[FRINGE], right.signed_distance[FRINGE]) < sag
    leeway.is_clear_of_dusk = min(left.behind, right.behind) - bend > DUSK
    leeway.wobble = by_speed * (WOBBLE + curve * curve)
    leeway.sag = min(sag + leeway.wobble, by_speed * (1.0 + WOBBLE))
    climb = abs(right.off_axis - left.off_axis) + 4.0 * sag + travel * (WOBBLE + curve)
    leeway.limb_shift = min(climb, travel) / max(min(left.reach, right.reach) - bend, DUSK)


def is_settled(
    scene: Scene,
    left: Geometry,
    right: Geometry,
    duration: float,
    acceleration: float,
    may_land: bool,
    leeway: Leeway,
) -> bool:
    """Whether each boundary is crossed once where its sign differs, and otherwise not at all.

    Dips and gaps shallower than 10 m do not count. Nor does the surface, unless it `may_land`.
    """
    along = right.behind - left.behind
    aside = subtract(right.across, left.across)
    bend = (1.0 / 8.0) * acceleration * duration * duration  # the path's distance from its chord
    travel = SAFETY * sqrt(dot(aside, aside) + along * along) + 4.0 * bend
    sag = _greatest_sag(bend, travel, left.range + right.range)
    if may_land and not _is_settled(left, right, SURFACE, bend, sag):
        return False
    deepest = max(left.behind, right.behind) + bend
    if deepest < 0.0:
        return True
    radius_sum = left.off_axis + right.off_axis - 2.0 * OUT_OF_ROUND * deepest
    sag = _greatest_sag(bend, travel, radius_sum)
    if scene.follows_light:
        _find_leeway(left, right, radius_sum, bend, travel, sag, leeway)
    if scene.is_real:
        sag, bend = leeway.sag, bend + leeway.wobble
    return all(_is_settled(left, right, k, bend, sag) for k in range(SURFACE + 1, BOUNDARIES))
