"""The functions of `ecl_navigation.h`. Each gives its status first, and then its result."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from predictor.native._core import ffi, lib
from predictor.native.core import c_table

Floats = NDArray[np.float64]
Axes = tuple[float, float, Floats]
Window = tuple[float, float]
Date = tuple[int, int, int, int, int, float]

# The further samples that `Sgp4.sample` reads at each end: two for each pass over the rates.
MARGIN = 4


class State(NamedTuple):
    time: float
    position: Sequence[float]
    velocity: Sequence[float]

    def fields(self) -> tuple[float, list[float], list[float]]:
        return self.time, list(self.position), list(self.velocity)


class Earth(NamedTuple):
    leap_seconds: int
    ephemeris: bytes = b""
    ut1_minus_utc_s: float = 0.0
    pole_x_arcsec: float = 0.0
    pole_y_arcsec: float = 0.0

    def fields(self) -> dict[str, Any]:
        """Those of an `ecl_earth`, which then points into this one's table."""
        return self._asdict() | {"ephemeris": c_table(self.ephemeris)}


class Elements(NamedTuple):
    epoch: float
    mean_motion: float
    eccentricity: float
    inclination: float
    node: float
    argument: float
    mean_anomaly: float
    bstar: float


def _time(function: Any, window: Window, *reading: Any) -> tuple[int, float]:
    time = ffi.new("double *")
    return function(ffi.new("ecl_window *", window), *reading, time), time[0]


def check_window(window: Window, time: float) -> int:
    return int(lib.ecl_check_window(ffi.new("ecl_window *", window), time))


def time_from_gps(window: Window, week: int, seconds: float) -> tuple[int, float]:
    return _time(lib.ecl_time_from_gps, window, week, seconds)


def time_from_tai(window: Window, seconds: float) -> tuple[int, float]:
    return _time(lib.ecl_time_from_tai, window, seconds)


def time_from_unix(window: Window, seconds: float, leap_seconds: int) -> tuple[int, float]:
    return _time(lib.ecl_time_from_unix, window, seconds, leap_seconds)


def time_from_utc(window: Window, date: Date, leap_seconds: int) -> tuple[int, float]:
    return _time(lib.ecl_time_from_utc, window, ffi.new("ecl_date *", date), leap_seconds)


def _state(state: Any) -> State:
    return State(state.time, tuple(state.position), tuple(state.velocity))


def _to_icrf(function: Any, earth: Earth, state: State) -> tuple[int, State]:
    turned = ffi.new("ecl_state *", state.fields())
    return function(ffi.new("ecl_earth *", earth.fields()), turned), _state(turned)


def from_earth_fixed(earth: Earth, state: State) -> tuple[int, State]:
    return _to_icrf(lib.ecl_from_earth_fixed, earth, state)


def from_teme(earth: Earth, state: State) -> tuple[int, State]:
    return _to_icrf(lib.ecl_from_teme, earth, state)


def read_tle(line1: str, line2: str, leap_seconds: int) -> tuple[int, Elements]:
    found = ffi.new("ecl_elements *")
    status = lib.ecl_read_tle(line1.encode(), line2.encode(), leap_seconds, found)
    return status, Elements(*(getattr(found, name) for name in Elements._fields))


def _doubles(array: Floats) -> Any:
    return ffi.from_buffer("double[]", array)


class Sgp4:
    """An `ecl_sgp4`. `status` is that of `ecl_sgp4_init`."""

    def __init__(self, elements: Elements) -> None:
        self.handle = ffi.new("ecl_sgp4 *")
        given = ffi.new("ecl_elements *", elements)
        self.status = int(lib.ecl_sgp4_init(self.handle, given))

    def state(self, time: float) -> tuple[int, State]:
        state = ffi.new("ecl_state *")
        return lib.ecl_sgp4_state(self.handle, time, state), _state(state)

    def sample(
        self, axes: Axes, first: float, step: float, count: int
    ) -> tuple[float, Floats, Floats]:
        """The least distance, the positions and their rates. `axes` must span the margins too."""
        (start, spacing, matrices), first, count = axes, first - MARGIN * step, count + 2 * MARGIN
        if not 0 <= first - start <= first + step * count - start < spacing * (len(matrices) - 1):
            raise ValueError("the axes do not span the times")
        rows, kept = np.zeros((3, count, 3)), _doubles(matrices)
        given, filled = ffi.new("sampling_axes *", (start, spacing, kept)), _doubles(rows)
        positions, velocities, better = filled, filled + 3 * count, filled + 6 * count
        least = lib.sample_sgp4(self.handle, given, first, step, count, positions, velocities)
        lib.find_rates(positions, velocities, step, count, better)
        lib.find_rates(positions, better, step, count, velocities)
        return least, rows[0, MARGIN:-MARGIN], rows[1, MARGIN:-MARGIN]
