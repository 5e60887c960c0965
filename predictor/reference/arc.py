"""One step of the trajectory as a polynomial, whichever source of motion made it."""

from ..definitions.constants import INSTANT
from ..definitions.request import State
from .arithmetic import add_scaled, clamp, curve, dot, norm, scale

TERMS = 8


class Arc:
    """`terms` are vectors, one for each power of a variable that runs from -1 to 1.

    Outside its span an arc holds the value at the nearer end.
    """

    def __init__(self, start: float, end: float, terms: list[list[float]]) -> None:
        self.start = start
        self.end = end
        self.terms = terms
        # The floor keeps a vanishing span from overflowing; such an arc is one point anyway.
        self.per_second = 2.0 / max(end - start, INSTANT)

    def _variable(self, time: float) -> float:
        return clamp((time - self.start) * self.per_second - 1.0, -1.0, 1.0)

    def position(self, time: float) -> list[float]:
        z = self._variable(time)
        total = self.terms[-1]
        for term in reversed(self.terms[:-1]):
            total = add_scaled(term, z, total)
        return total

    def state(self, time: float) -> State:
        position, slope = curve(self.terms, self._variable(time))
        return State(time, position, scale(self.per_second, slope))


class Bounds:
    """Over a whole arc: `nearest` is a lower bound, the rest are upper.

    No power of the variable exceeds 1, so no term can add more than its size.
    """

    def __init__(self, arc: Arc) -> None:
        bend = [0.0, 0.0, 0.0]
        for k in range(2, TERMS):
            bend = add_scaled(bend, float(k * (k - 1)), [abs(x) for x in arc.terms[k]])
        curvature = norm(bend)
        slope = norm(arc.terms[1]) + curvature
        middle = norm(arc.terms[0])
        climb = abs(dot(arc.terms[0], arc.terms[1])) / max(middle, 1.0)
        self.nearest = middle - climb - 0.5 * curvature
        self.distance = middle + slope
        self.speed = slope * arc.per_second
        self.acceleration = curvature * arc.per_second * arc.per_second
