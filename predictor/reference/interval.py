"""The proof that nothing hides between two glances; docs/method.md gives the argument."""

from math import sqrt

from .arc import Bounds
from .arithmetic import dot, subtract
from .constants import ANTUMBRA, PENUMBRA, SURFACE, UMBRA
from .shadow import Glance

# km. Half the promised depth, which leaves the rest to the model's own approximations.
DEPTH = 0.005
# Covers the stretch (0.34%) and light time (0.01%).
SAFETY = 1.01
# Upper bounds on the Moon's motion about the Earth, and on the turning of a shadow's axis.
MOON_DISTANCE = 4.1e5
MOON_SPEED = 1.2
MOON_ACCELERATION = 3.4e-6
AXIS_RATE = 2.2e-7
# The most by which the Earth's flattening shortens a section's radius of curvature, per km.
OUT_OF_ROUND = 3.3e-5


def shadow_frame_bounds(arc: Bounds, is_centre: bool) -> tuple[float, float]:
    """Bounds on speed and acceleration relative to one body's shadow, from those of an arc."""
    distance, speed = arc.distance, arc.speed
    if not is_centre:
        distance, speed = distance + MOON_DISTANCE, speed + MOON_SPEED
    turning = 4.0 * AXIS_RATE * speed + 4.0e-13 * distance
    light_time = 7.0e-8 * speed * speed
    return (
        SAFETY * (speed + 2.0 * AXIS_RATE * distance),
        SAFETY * (arc.acceleration + MOON_ACCELERATION + turning + light_time),
    )


def _greatest_sag(bend: float, travel: float, radius_sum: float) -> float:
    """How far a margin can sag from the line between its end values.

    It is a distance, so it changes no faster than the spacecraft moves, and curves no more than
    speed^2 / radius + acceleration.
    """
    by_speed = 0.5 * travel
    twice_least_radius = radius_sum - travel
    if twice_least_radius <= by_speed:
        return by_speed
    return min(by_speed * by_speed / twice_least_radius + bend, by_speed)


def _is_settled(left: Glance, right: Glance, boundary: int, bend: float, sag: float) -> bool:
    before, after = left.outside_by(boundary), right.outside_by(boundary)
    margin_before, margin_after = left.margin[boundary], right.margin[boundary]
    if min(margin_before, margin_after) > sag - DEPTH and before >= 0.0 and after >= 0.0:
        return True
    # The inside of a boundary is convex, so it holds the whole chord.
    if before < 0.0 and after < 0.0 and max(before, after) + bend < DEPTH:
        return True
    # A margin that changes by more than this cannot turn round on the way.
    return abs(margin_after - margin_before) > 4.0 * sag or sag < DEPTH


def is_settled(left: Glance, right: Glance, duration: float, acceleration: float) -> bool:
    """Whether each boundary is crossed once where its sign differs, and otherwise not at all.

    Dips and gaps shallower than 10 m do not count.
    """
    along = right.behind - left.behind
    aside = subtract(right.across, left.across)
    bend = 0.125 * acceleration * duration * duration  # the path's distance from its chord
    travel = SAFETY * sqrt(dot(aside, aside) + along * along) + 4.0 * bend
    sag = _greatest_sag(bend, travel, left.range + right.range)
    if not _is_settled(left, right, SURFACE, bend, sag):
        return False
    deepest = max(left.behind, right.behind) + bend
    if deepest < 0.0:
        return True
    sag = _greatest_sag(bend, travel, left.off_axis + right.off_axis - 2.0 * OUT_OF_ROUND * deepest)
    return all(_is_settled(left, right, edge, bend, sag) for edge in (PENUMBRA, UMBRA, ANTUMBRA))
