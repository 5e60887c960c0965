"""The built-in series: a stand-in for the ephemeris table, from 2000 to the end of 2060.

Each channel is a line in time plus sine waves. The sines are in integers, which is far cheaper on a
processor with no floating-point unit.
"""

from .arithmetic import sincos
from .series_terms import CHANNELS

# TT seconds since J2000.
MIDDLE = 962500000.0
HALF_SPAN = 962600000.0
FIRST, LAST = MIDDLE - HALF_SPAN, MIDDLE + HALF_SPAN

COS_OBLIQUITY = 0.917482143065
SIN_OBLIQUITY = 0.397776969113

QUARTER = 1 << 28
# (pi/2)^k / k! for k = 9, 7, 5, 3 and 1, times 2^28.
SINE_TERMS = (43068, 1256749, 21392326, 173399667, 421657428)
TWO_TO_THE_32 = 4294967296.0
SPARE_SECONDS = 1073741824


def _sine(turn: int) -> int:
    """2^28 times the sine of `turn` / 2^30 of a circle, to 4 parts in a million."""
    x = turn % (2 * QUARTER)
    x = min(x, 2 * QUARTER - x)
    square, total = (x * x) >> 28, 0
    for term in SINE_TERMS:
        total = term - ((square * total) >> 28)
    size = (x * total) >> 28
    return -size if turn >= 2 * QUARTER else size


def _as_float(whole: int) -> float:
    """By halves, as the C does, so that it is rounded once on any interpreter."""
    return float(whole >> 32) * TWO_TO_THE_32 + float(whole & 0xFFFFFFFF)


def _position(longitude: float, latitude: float, distance: float) -> list[float]:
    """From the ecliptic of J2000 to ICRF axes."""
    sine, cosine = sincos(latitude)
    in_plane, north = distance * cosine, distance * sine
    sine, cosine = sincos(longitude)
    ahead = in_plane * sine
    return [
        in_plane * cosine,
        COS_OBLIQUITY * ahead - SIN_OBLIQUITY * north,
        SIN_OBLIQUITY * ahead + COS_OBLIQUITY * north,
    ]


def series_at(time: float) -> list[float]:
    """The twelve channels of the ephemeris table."""
    t = (time - MIDDLE) * (1.0 / HALF_SPAN)
    seconds = int(time - MIDDLE + SPARE_SECONDS) - SPARE_SECONDS  # Rounded down as in the C.
    values = []
    for middle, change, unit, terms in CHANNELS:
        totals = [0, 0]  # of the steady waves, and of those that grow, which an odd rate marks
        for rate, root, phase in terms:
            turn = (((rate * seconds) >> 18) + (phase << 14)) & 0x3FFFFFFF
            totals[rate & 1] += root * root * _sine(turn)
        total = _as_float(totals[0]) + _as_float(totals[1]) * t
        values.append(middle + change * t + total * unit * (1.0 / QUARTER))
    return _position(*values[:3]) + _position(*values[3:6]) + values[6:]
