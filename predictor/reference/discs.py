"""Plane geometry: how much of the unit disc other discs leave uncovered."""

from math import sqrt

from .arithmetic import PI, atan2, clamp, norm, sincos

# A limb this many times wider than the Sun is straight; a wider one would only add rounding.
WIDEST_DISC = 1.0e4
SAME_RIM = 1.0e-9  # Two rims that are this close coincide.


def _heron(a: float, b: float, c: float) -> float:
    """Four times the area of a triangle with these sides, or 0 if there is none."""
    return sqrt(max(0.0, (a + b + c) * (b + c - a) * (a + c - b) * (a + b - c)))


def _half_covered(radius: float, other_radius: float, distance: float, kite: float) -> float:
    """Half the angle of a circle that lies within another disc: 0 if none of it does, pi if all."""
    return atan2(kite, (distance - other_radius) * (distance + other_radius) + radius * radius)


class Disc:
    """In units of the Sun's radius. Its rim is `clearance` short of the Sun's centre."""

    def __init__(self, radius: float, clearance: float) -> None:
        r = self.radius = clamp(radius, 0.0, WIDEST_DISC)
        d = self.distance = max(0.0, r + clearance)
        kite = _heron(1.0, r, d)
        self.sun_rim = _half_covered(1.0, r, d, kite)  # half the angle that it hides
        self.own_rim = _half_covered(r, 1.0, d, kite)  # half the angle that is on the Sun
        self.uncovered = 1.0 - (self.sun_rim + r * r * self.own_rim - 0.5 * kite) * (1.0 / PI)


def _swept_area(
    radius: float, distance: float, limit: float, hidden_middle: float, hidden_half: float
) -> float:
    """Green's theorem: twice the area that a circle's arcs sweep as seen from the origin.

    Angles start from the direction to the origin. The arcs are what lies within `limit` of that
    direction and is not hidden.
    """
    start, width = hidden_middle + hidden_half - 4.0 * PI, 2.0 * PI - 2.0 * hidden_half
    total = 0.0
    for _ in range(3):
        first, last = max(start, -limit), min(start + width, limit)
        start += 2.0 * PI
        if last > first:
            rise = sincos(last)[0] - sincos(first)[0] if distance > 0.0 else 0.0
            total += radius * (radius * (last - first) - distance * rise)
    return total


def _swept_by_rim(disc: Disc, other: Disc, sine: float, cosine: float, apart: float) -> float:
    """By the part of a disc's rim that is on the Sun and not behind `other`."""
    return _swept_area(
        disc.radius,
        disc.distance,
        disc.own_rim,
        atan2(other.distance * sine, disc.distance - other.distance * cosine),
        _half_covered(disc.radius, other.radius, apart, _heron(disc.radius, other.radius, apart)),
    )


def uncovered_by_two(a: Disc, b: Disc, angle: float) -> float:
    """`angle` is the angle at the Sun's centre from the centre of `a` to that of `b`."""
    sine, cosine = sincos(angle)
    apart = norm([a.distance - b.distance * cosine, b.distance * sine, 0.0])
    # This also settles two rims that coincide, where neither hides the other.
    if apart <= abs(a.radius - b.radius) + SAME_RIM:
        return (a if a.radius > b.radius else b).uncovered
    # The Sun's own rim, with angles from the point that is farthest from `a`.
    sun_rim = _swept_area(1.0, 0.0, PI - a.sun_rim, PI - angle, b.sun_rim)
    a_rim = _swept_by_rim(a, b, sine, cosine, apart)
    b_rim = _swept_by_rim(b, a, sine, cosine, apart)
    return (sun_rim - a_rim - b_rim) * (0.5 / PI)
