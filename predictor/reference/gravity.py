"""The pull of a body: as a point mass, with its oblateness, and with the rest of its field."""

from math import sqrt

from ..definitions import status
from ..definitions.constants import BUILT_IN_DEGREE, GM, GRAVITY_TABLE, RADIUS
from ..definitions.request import Request
from .arithmetic import add_scaled, dot, scale, subtract
from .halt import Halt
from .table import GRAVITY, Table

# Nodes of the step in which an impact happens lie underground, and could meet the centre.
NEAREST_SQUARED = 250000.0
# No figure of a real field is further than this fraction from the point mass's.
PLAUSIBLE = 0.01
# Of the radius to the distance. The series diverges underground.
DEEPEST_RATIO = 1.01

# EGM96 and GRGM900C, scaled to RADIUS, in the order of a table.
BUILT_IN_UNIT = 1.0e-12
BUILT_IN = (
    (-1082626446, 0, -241, 1543, 1574460, -903804,
     2532656, 0, 2192638, 268425, 308989, -211438, 100549, 197222,
     1619621, 0, -508799, -449145, 78418, 148178, 59210, -12008, -3984, 6526),
    (-203369044, 0, -252, 1387, 22397002, 70,
     -8468168, 0, 28510230, 5897695, 4845523, 1667882, 1713495, -247651,
     9717781, 0, -5712759, 1581107, -1593425, -1517482, -80786, -804602, -127096, 83078),
)  # fmt: skip


def point_mass(gm: float, offset: list[float]) -> float:
    """The acceleration towards a point mass is this times the vector from it to the spacecraft."""
    distance2 = max(dot(offset, offset), NEAREST_SQUARED)
    return -gm / (distance2 * distance2) * sqrt(distance2)


def add_pull(total: list[float], gm: float, source: list[float], at: list[float]) -> list[float]:
    offset = subtract(at, source)
    return add_scaled(total, point_mass(gm, offset), offset)


def is_possible_field(table: Table, coefficients: list[float]) -> bool:
    """Whether the GM, radius and each term of a table could be a real field's."""
    for k, nominal in enumerate((GM[table.body], RADIUS[table.body])):
        if abs(table.parameter[k] - nominal) >= PLAUSIBLE * nominal:
            return False
    index = 0
    for n in range(2, table.degree + 1):
        peak2 = 1.0  # (n + m)! / (n - m)!, whose root bounds the Legendre function of a term
        for m in range(n + 1):
            c, s = coefficients[index], coefficients[index + 1]
            if (c * c + s * s) * peak2 > PLAUSIBLE * PLAUSIBLE:
                return False
            peak2 *= (n + m + 1) * (n - m)
            index += 2
    return True


def _multiply_add(total: list[float], direction: list[float], term: list[float]) -> list[float]:
    """One step of Horner's rule in the variable (x - iy) / r, on [real, imaginary] pairs."""
    return [
        total[0] * direction[0] + total[1] * direction[1] + term[0],
        total[1] * direction[0] - total[0] * direction[1] + term[1],
    ]


class Field:
    def __init__(self, request: Request) -> None:
        body = request.centre
        self.fault = status.OK  # why the built-in field stands in
        try:
            self._read(Table(request.gravity, GRAVITY), body)
        except Halt as halt:
            if request.require_gravity or request.require_ephemeris:
                raise Halt(halt.status, GRAVITY_TABLE) from None
            self.fault = halt.status
            self._coefficients = [value * BUILT_IN_UNIT for value in BUILT_IN[body]]
            self._degree, self.gm, self._radius = BUILT_IN_DEGREE, GM[body], RADIUS[body]
        self._oblateness = 1.5 * self._coefficients[0] * self._radius * self._radius

    def _read(self, table: Table, body: int) -> None:
        self._coefficients = table.record(0)
        self._degree = table.degree
        self.gm, self._radius = table.parameter
        if table.body != body or not is_possible_field(table, self._coefficients):
            raise Halt(status.ERROR_TABLE_CONTENT)

    def main(self, pole: list[float], position: list[float]) -> list[float]:
        """The point mass and the C20 term."""
        inverse2 = 1.0 / max(dot(position, position), NEAREST_SQUARED)
        central = self.gm * inverse2 * sqrt(inverse2)
        bulge = self._oblateness * inverse2
        height = dot(position, pole)
        radial = scale(central * (bulge * (1.0 - 5.0 * height * height * inverse2) - 1.0), position)
        return add_scaled(radial, central * (2.0 * bulge * height), pole)

    def _sum_order(
        self, m: int, ratio: float, sine_latitude: float, legendre: list[float]
    ) -> list[list[float]]:
        """Sums over the degrees of order m: the potential, and its derivatives by z / r and by r.

        legendre[n] is (radius / r)^n times the m-th derivative of the n-th Legendre polynomial. It
        comes in for order m + 1, with the diagonal value in legendre[m], and goes out for order m.
        """
        potential, polar, radial = [0.0, 0.0], [0.0, 0.0], [0.0, 0.0]
        diagonal, legendre[m] = legendre[m], 0.0
        lowest = 3 - m if m < 2 else m
        for n in range(self._degree, lowest - 1, -1):
            slope, value = legendre[n], diagonal
            if n > m:
                value = (sine_latitude * slope - ratio * legendre[n - 1]) * (1.0 / (n - m))
            legendre[n] = value
            for part in range(2):
                term = self._coefficients[n * (n + 1) + 2 * m - 6 + part]
                potential[part] += value * term
                polar[part] += slope * term
                radial[part] += potential[part]
        # The running sum has taken degree n's term n - lowest + 1 times, of n + 1.
        return [potential, polar, [radial[k] + lowest * potential[k] for k in range(2)]]

    def rest(self, position: list[float]) -> list[float]:
        """Every other term, in body-fixed axes, in Pines's form (AIAA Journal 11, 1973)."""
        inverse = 1.0 / sqrt(max(dot(position, position), NEAREST_SQUARED))
        ratio = min(self._radius * inverse, DEEPEST_RATIO)
        direction = scale(inverse, position)
        legendre = [1.0]
        for m in range(1, self._degree + 1):
            legendre.append((2 * m - 1) * ratio * legendre[-1])
        derivative = potential = polar = radial = [0.0, 0.0]
        for m in range(self._degree, -1, -1):
            order = self._sum_order(m, ratio, direction[2], legendre)
            derivative = _multiply_add(derivative, direction, potential)
            potential = _multiply_add(potential, direction, order[0])
            polar = _multiply_add(polar, direction, order[1])
            radial = _multiply_add(radial, direction, order[2])
        relative = [derivative[0], derivative[1], polar[0]]
        relative = add_scaled(relative, -(radial[0] + dot(relative, direction)), direction)
        if not dot(relative, relative) < PLAUSIBLE * PLAUSIBLE:
            raise Halt(status.ERROR_TABLE_CONTENT, GRAVITY_TABLE)
        return scale(self.gm * inverse * inverse, relative)
