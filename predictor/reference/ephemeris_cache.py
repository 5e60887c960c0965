"""Where the Sun and Moon are, and how Earth and Moon are turned.

The Chebyshev table, or failing that the built-in series, is read at four instants of a four-hour
window, and everything else uses the cubics through them.
"""

from math import sqrt

from ..definitions import status
from ..definitions.constants import BODIES, EPHEMERIS_TABLE, MOON, MOON_FARTHEST, MOON_FASTEST
from ..definitions.request import Request
from .arithmetic import add, add_scaled, cross, curve, dot, fit, norm, scale, sincos, subtract
from .halt import Halt
from .series import FIRST, LAST, series_at
from .table import EPHEMERIS, SHORTEST_RECORD, Table

WINDOW = SHORTEST_RECORD
PER_SECOND = 2.0 / WINDOW
OFFSETS = (0.0, 0.25 * WINDOW, 0.75 * WINDOW, WINDOW)
# For the cubic through values at -1, -1/2, 1/2 and 1.
CUBIC_WEIGHT = [[a / 6.0, b / 6.0] for a, b in ((-1, 4), (-1, 8), (4, -4), (4, -8))]
TERMS_OF_CHANNEL = (9, 9, 9, 15, 15, 15, 4, 4, 4, 4, 4, 4)

# Groups of three channels. Each body's attitude is its pole's x and y, and an angle.
SUN_GROUP, MOON_GROUP, ATTITUDE_GROUP = 0, 1, 2

# km and km/s from the Earth. No true ephemeris is beyond these, or the Moon's other two limits.
SUN_NEAREST, SUN_FARTHEST, SUN_FASTEST = 1.46e8, 1.53e8, 31.0
MOON_NEAREST = 3.5e5
# A pole within 45 degrees of the z axis, an angle that sincos takes, and rad in half a window.
MOST_TILT_SQUARED, MOST_ANGLE, MOST_SPIN = 0.5, 5.0e6, 1.0


def _chebyshev(terms: list[float], x: float) -> float:
    """Clenshaw's recurrence."""
    current = previous = 0.0
    for term in reversed(terms[1:]):
        current, previous = (term - previous) + (x + x) * current, current
    return (terms[0] - previous) + x * current


def _line(values: list[list[float]]) -> list[list[float]]:
    """The coefficients of the line through values at -1 and -1/2, as a cubic."""
    slope = scale(2.0, subtract(values[1], values[0]))
    return [add(values[0], slope), slope, [0.0, 0.0, 0.0], [0.0, 0.0, 0.0]]


class _Ephemeris:
    def __init__(self, data: bytes) -> None:
        self._table = Table(data, EPHEMERIS)
        self._start, self._record_s = self._table.parameter
        self.end = self._table.record_start(self._table.record_count)
        self._record_index = -1
        self._record: list[float] = []

    def covers(self, first: float, last: float) -> bool:
        return first >= self._start and last <= self.end

    def read(self, time: float) -> list[float]:
        whole = int(max((time - self._start) / self._record_s, 0.0))
        index = min(whole, self._table.record_count - 1)
        into_record = time - self._table.record_start(index)
        x = 2.0 * into_record / self._record_s - 1.0
        if index != self._record_index:
            self._record = self._table.record(index)
            self._record_index = index
        values, first = [], 0
        for count in TERMS_OF_CHANNEL:
            values.append(_chebyshev(self._record[first : first + count], x))
            first += count
        return values


class EphemerisCache:
    def __init__(self, request: Request, first: float, last: float) -> None:
        self._may_fall_back = not request.require_ephemeris and first >= FIRST and last <= LAST
        self.on_series = False
        self.fault = status.OK  # why the series has stood in
        self._readings: list[list[float]] = []
        self._cubics: list[list[list[float]]] = []  # by group, then by power
        self._start = self._end = 0.0
        self._is_ready = False
        self.pole: list[list[float]] = []
        self._table: _Ephemeris | None = None
        try:
            self._table = _Ephemeris(request.ephemeris)
        except Halt as halt:
            self._give_up_table(halt.status)
        if self._table and not (self._may_fall_back or self._table.covers(first, last)):
            self._give_up_table(status.ERROR_EPHEMERIS_SPAN)

    def reaches(self, time: float) -> bool:
        """Whether the window is ready and reaches `time`. Time only moves forward."""
        return self._is_ready and time <= self._end

    def work(self, first: float, last: float) -> None:
        """Reads one instant of a window that holds `first` to `last`, at most a step.

        A window for one instant alone is a line through only two.
        """
        if self._is_ready or not self._readings:
            self._open_window(first, last)
        read = self._table.read if self._table and not self.on_series else series_at
        try:
            self._readings.append(read(self._start + OFFSETS[len(self._readings)]))
            if len(self._readings) == (len(OFFSETS) if first < last else 2):
                self._finish_window()
        except Halt as halt:
            self._give_up_table(halt.status)

    def _give_up_table(self, fault: int) -> None:
        """The table is not tried again. The window starts afresh, on the series if allowed."""
        self._table, self.fault, self._readings = None, fault, []
        if not self._may_fall_back:
            raise Halt(fault, EPHEMERIS_TABLE)

    def _open_window(self, first: float, last: float) -> None:
        table = self._table
        self.on_series = not (table and table.covers(first, last))
        self._is_ready = False
        self._readings, self._start, self._end = [], first, first + WINDOW
        if table and self.on_series:
            self.fault = status.ERROR_EPHEMERIS_SPAN
        elif table and self._end > table.end and first < last:
            self._start, self._end = table.end - WINDOW, table.end

    def _is_plausible(self, group: int, nearest: float, farthest: float, fastest: float) -> bool:
        """A right checksum does not prove right numbers. This keeps every later division safe."""
        size = [norm(term) for term in self._cubics[group]]
        movement = size[1] + 2.0 * size[2] + 3.0 * size[3]
        return nearest < size[0] < farthest and movement * PER_SECOND < fastest

    def _finish_window(self) -> None:
        self._cubics = []
        for first in range(0, len(TERMS_OF_CHANNEL), 3):
            values = [read[first : first + 3] for read in self._readings]
            is_cubic = len(values) == len(OFFSETS)
            self._cubics.append(fit(values, CUBIC_WEIGHT) if is_cubic else _line(values))
        if not (
            self._is_plausible(SUN_GROUP, SUN_NEAREST, SUN_FARTHEST, SUN_FASTEST)
            and self._is_plausible(MOON_GROUP, MOON_NEAREST, MOON_FARTHEST, MOON_FASTEST)
        ):
            raise Halt(status.ERROR_TABLE_CONTENT)
        self.pole = []
        for body in BODIES:
            (x, y, angle), (_, _, spin) = self._cubics[ATTITUDE_GROUP + body][:2]
            tilt = x * x + y * y
            if tilt > MOST_TILT_SQUARED or abs(angle) > MOST_ANGLE or abs(spin) > MOST_SPIN:
                raise Halt(status.ERROR_TABLE_CONTENT)
            self.pole.append([x, y, sqrt(1.0 - tilt)])
        self._is_ready = True

    def _variable(self, time: float) -> float:
        return (time - self._start) * PER_SECOND - 1.0

    def _evaluate(self, group: int, time: float) -> tuple[list[float], list[float]]:
        position, slope = curve(self._cubics[group], self._variable(time))
        return position, scale(PER_SECOND, slope)

    def sun(self, body: int, time: float) -> tuple[list[float], list[float]]:
        """The Sun's position and velocity relative to `body`; geometric, with no light time."""
        position, velocity = self._evaluate(SUN_GROUP, time)
        if body == MOON:
            moon, moon_velocity = self._evaluate(MOON_GROUP, time)
            return subtract(position, moon), subtract(velocity, moon_velocity)
        return position, velocity

    def other(self, body: int, time: float) -> tuple[list[float], list[float]]:
        """The other of Earth and Moon relative to `body`."""
        position, velocity = self._evaluate(MOON_GROUP, time)
        if body == MOON:
            return scale(-1.0, position), scale(-1.0, velocity)
        return position, velocity

    def equator(self, body: int, time: float) -> tuple[list[float], list[float]]:
        """The body-fixed x and y axes. The z axis is `pole[body]`."""
        cubic = self._cubics[ATTITUDE_GROUP + body]
        pole = self.pole[body]
        sine, cosine = sincos(cubic[0][2] + cubic[1][2] * self._variable(time))
        # (cosine, sine, 0), carried along by the shortest rotation from the z axis to the pole.
        x = [cosine, sine, 0.0]
        lean = dot(x, pole)
        x = add_scaled(x, -lean / (1.0 + pole[2]), pole)
        x[2] = -lean
        return x, cross(pole, x)


def check_ephemeris(data: bytes, time: float) -> None:
    """Halts unless the values of an ephemeris are possible at `time`."""
    request = Request(time, time, data)
    request.require_ephemeris = True
    cache = EphemerisCache(request, time, time)
    while not cache.reaches(time):
        cache.work(time, time)
