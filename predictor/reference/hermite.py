"""The arc between two samples, from their states and those of their neighbours.

The cubic through the two samples is corrected by (z^2 - 1)^2 q(z), which leaves both ends as they
are. One neighbour makes q a line and two make it a cubic. Real tables hide burns and splices, so
the neighbour that asks for less goes first, and the other only if the series then converges.
"""

from ..definitions.request import State
from .arc import TERMS, Arc
from .arithmetic import add_scaled, curve, norm, scale, subtract

# A neighbour within a twentieth of the interval would magnify the table's rounding.
NEAREST_NEIGHBOUR = 1.1
# km. After a correction this small, a second would change nothing that matters.
SLIGHT = 0.001
# For circular motion, what one correction leaves is this times its size times bend / distance.
ONE_NEIGHBOUR_ERROR = 0.6


def _cubic(first: State, last: State, half: float) -> Arc:
    terms = [[0.0, 0.0, 0.0] for _ in range(TERMS)]
    for axis in range(3):
        rise = last.position[axis] - first.position[axis]
        square = 0.25 * half * (last.velocity[axis] - first.velocity[axis])
        cube = 0.25 * (half * (last.velocity[axis] + first.velocity[axis]) - rise)
        terms[0][axis] = first.position[axis] + 0.5 * rise - square
        terms[1][axis] = 0.5 * rise - cube
        terms[2][axis] = square
        terms[3][axis] = cube
    return Arc(first.time, last.time, terms)


class _Demand:
    """What the neighbour at `z` asks of q."""

    def __init__(self, cubic: Arc, half: float, neighbour: State, z: float) -> None:
        root = z * z - 1.0
        inverse = 1.0 / (root * root)
        self.z = z
        value, slope = curve(cubic.terms[:4], z)
        self.value = scale(inverse, subtract(neighbour.position, value))
        slope = add_scaled(slope, -half, neighbour.velocity)
        self.slope = scale(-inverse, add_scaled(slope, 4.0 * z * root, self.value))
        self.at_middle = add_scaled(self.value, -z, self.slope)
        self.size = norm(self.at_middle)


def _second_correction(first: _Demand, second: _Demand) -> list[list[float]]:
    """What q gains, by Newton's divided differences, when it must meet `second` as well."""
    z = first.z
    inverse = 1.0 / (second.z - z)
    gain: list[list[float]] = [[], [], [], []]
    for axis in range(3):
        chord = (second.value[axis] - first.value[axis]) * inverse
        near_bend = (chord - first.slope[axis]) * inverse
        far_bend = (second.slope[axis] - chord) * inverse
        cube = (far_bend - near_bend) * inverse
        square = near_bend - cube * second.z
        gain[0].append(z * z * square)
        gain[1].append(z * (z * cube - 2.0 * square))
        gain[2].append(square - 2.0 * z * cube)
        gain[3].append(cube)
    return gain


def _correct(arc: Arc, q: list[list[float]]) -> None:
    """Adds (z^2 - 1)^2 q(z)."""
    for power, term in enumerate(q):
        for step, factor in ((0, 1.0), (2, -2.0), (4, 1.0)):
            arc.terms[power + step] = add_scaled(arc.terms[power + step], factor, term)


def hermite_arc(first: State, last: State, neighbours: list[State]) -> tuple[Arc, float]:
    """The arc, and an estimate of its error in km. `neighbours` are up to two, in time order."""
    half = 0.5 * (last.time - first.time)
    arc = _cubic(first, last, half)
    demands: list[_Demand] = []
    for neighbour in neighbours:
        z = (neighbour.time - arc.start) * arc.per_second - 1.0
        if abs(z) >= NEAREST_NEIGHBOUR and not (demands and demands[0].size < SLIGHT):
            demands.append(_Demand(arc, half, neighbour, z))
    if len(demands) == 2 and demands[1].size < demands[0].size:
        demands.reverse()
    if demands:
        _correct(arc, [demands[0].at_middle, demands[0].slope])
    if len(demands) == 2:
        gain = _second_correction(demands[0], demands[1])
        if norm(gain[0]) >= 0.5 * demands[0].size:
            return arc, demands[0].size
        _correct(arc, gain)
        return arc, norm(gain[0])
    # With no second opinion, take the error that circular motion at this rate would leave.
    distance, bend = norm(first.position), norm(arc.terms[2])
    if demands:
        return arc, ONE_NEIGHBOUR_ERROR * demands[0].size * bend / distance
    return arc, bend * bend / (6.0 * distance)
