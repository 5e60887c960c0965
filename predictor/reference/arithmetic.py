"""Vectors, and the core's own sine, arctangent and exponential (ecl_math in the C)."""

from math import sqrt

from .literals import nearest

PI = 3.141592653589793

SINE_TERMS = [1.0, -1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0, 1.0 / 362880.0, -1.0 / 39916800.0,
              1.0 / 6227020800.0, -1.0 / 1307674368000.0]  # fmt: skip
COSINE_TERMS = [1.0, -1.0 / 2.0, 1.0 / 24.0, -1.0 / 720.0, 1.0 / 40320.0, -1.0 / 3628800.0,
                1.0 / 479001600.0, -1.0 / 87178291200.0]  # fmt: skip
EXP_TERMS = [1.0, 1.0, 1.0 / 2.0, 1.0 / 6.0, 1.0 / 24.0, 1.0 / 120.0, 1.0 / 720.0, 1.0 / 5040.0,
             1.0 / 40320.0, 1.0 / 362880.0, 1.0 / 3628800.0]  # fmt: skip
ATAN_TERMS = [(-1.0 if k % 2 else 1.0) / (2 * k + 1) for k in range(13)]

# pi/2 in two parts; the first has 30 bits, so its product with a count of quarters is exact.
QUARTER_HIGH = 1.570796325802803
QUARTER_LOW = nearest("9.920935796805404e-10")
SPARE_QUARTERS = 8388608.0  # Whole turns, which keep that count positive.
TAN_15_DEGREES = 0.2679491924311227
TAN_30_DEGREES = 0.5773502691896257
EXP_REDUCTION = 1.0 / 16.0  # which four squarings undo


def clamp(x: float, low: float, high: float) -> float:
    return min(high, max(low, x))


def dot(a: list[float], b: list[float]) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def norm(a: list[float]) -> float:
    return sqrt(dot(a, a))


def scale(factor: float, a: list[float]) -> list[float]:
    return [factor * a[0], factor * a[1], factor * a[2]]


def add(a: list[float], b: list[float]) -> list[float]:
    return [a[0] + b[0], a[1] + b[1], a[2] + b[2]]


def subtract(a: list[float], b: list[float]) -> list[float]:
    return [a[0] - b[0], a[1] - b[1], a[2] - b[2]]


def add_scaled(a: list[float], factor: float, b: list[float]) -> list[float]:
    return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]]


def cross(a: list[float], b: list[float]) -> list[float]:
    return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]


def weigh(vectors: list[list[float]], weights: list[float]) -> list[float]:
    total = scale(weights[0], vectors[0])
    for k in range(1, len(weights)):
        total = add_scaled(total, weights[k], vectors[k])
    return total


def fit(values: list[list[float]], weights: list[list[float]]) -> list[list[float]]:
    """Terms, even and odd in turn, from values at places that mirror each other.

    A term has a weight for each pair, from the outermost in: on its sum, or else on its rise.
    """
    pairs = [(values[-1 - j], values[j]) for j in range(len(values) // 2)]
    folded = [add(*pair) for pair in pairs], [subtract(*pair) for pair in pairs]
    return [weigh(folded[k % 2], row) for k, row in enumerate(weights)]


def curve(terms: list[list[float]], z: float) -> tuple[list[float], list[float]]:
    """A polynomial in z with vectors for coefficients, and its derivative."""
    slope = terms[-1]
    value = add_scaled(terms[-2], z, slope)
    for term in reversed(terms[:-2]):
        slope = add_scaled(value, z, slope)
        value = add_scaled(term, z, value)
    return value, slope


def polynomial(terms: list[float], x: float) -> float:
    total = terms[-1]
    for term in reversed(terms[:-1]):
        total = total * x + term
    return total


def sincos(angle: float) -> tuple[float, float]:
    quarters = int(angle * (2.0 / PI) + (SPARE_QUARTERS + 0.5))
    whole = quarters - SPARE_QUARTERS
    x = (angle - whole * QUARTER_HIGH) - whole * QUARTER_LOW
    sine = x * polynomial(SINE_TERMS, x * x)
    cosine = polynomial(COSINE_TERMS, x * x)
    if quarters & 1:
        sine, cosine = cosine, -sine
    if quarters & 2:
        sine, cosine = -sine, -cosine
    return sine, cosine


def _first_octant(low: float, high: float) -> float:
    if low > TAN_15_DEGREES * high:
        base, x = PI / 6.0, (low - TAN_30_DEGREES * high) / (high + TAN_30_DEGREES * low)
    else:
        base, x = 0.0, low / high
    return base + x * polynomial(ATAN_TERMS, x * x)


def atan2(y: float, x: float) -> float:
    rise, run = abs(y), abs(x)
    if rise > run:
        angle = PI / 2.0 - _first_octant(run, rise)
    elif run > 0.0:
        angle = _first_octant(rise, run)
    else:
        return 0.0
    if x < 0.0:
        angle = PI - angle
    return -angle if y < 0.0 else angle


def exp(x: float) -> float:
    """For -6 <= x <= 0."""
    power = polynomial(EXP_TERMS, x * EXP_REDUCTION)
    for _ in range(4):
        power *= power
    return power
