"""The true density of the air: NRLMSISE-00, in its storm-time mode.

NRLMSIS 2 is several times slower, and its terms restrict commercial use.
"""

from collections.abc import Sequence
from typing import NamedTuple

import erfa
import numpy as np

from firmware_sim.bus.bodies import tt_minus_utc
from firmware_sim.scenario.schema import Weather
from predictor.toolkit import Floats

# MSIS takes the mean ap of the day, of each of the last four 3 hours, and of the two days before.
_WINDOWS_AGO_S = 3600.0 * np.array([[0, 0, 3, 6, 9, 12, 36], [24, 3, 6, 9, 12, 36, 60]])
_J2000_DATE = np.datetime64("2000-01-01T12:00:00")


class Storm(NamedTuple):
    start: float
    stop: float
    ap: float


class Thermosphere:
    def __init__(self, weather: Weather, storms: Sequence[Storm], start: float) -> None:
        self._weather = weather
        self._tt_minus_utc = tt_minus_utc(start)
        self._changes = np.array(sorted({start, *(t for storm in storms for t in storm[:2])}))
        levels = [
            max([weather.geomagnetic, *(s.ap for s in storms if s.start <= time < s.stop)])
            for time in self._changes[:-1]
        ]
        excess = (np.array(levels) - weather.geomagnetic) * np.diff(self._changes)
        self._excess_so_far = np.append(0.0, np.cumsum(excess))

    def ap_history(self, times: Floats) -> Floats:
        """The windows end now, and not on the clock's hours, so no air swells before its storm."""
        sums = np.interp(times[:, None, None] - _WINDOWS_AGO_S, self._changes, self._excess_so_far)
        widths = _WINDOWS_AGO_S[1] - _WINDOWS_AGO_S[0]
        return np.asarray(self._weather.geomagnetic + (sums[:, 0] - sums[:, 1]) / widths)

    def density(self, times: Floats, earth_fixed: Floats) -> Floats:
        """In kg/m^3."""
        import pymsis  # Slow to import, and many orbits have no drag.

        longitude, latitude, height_m, _ = erfa.ufunc.gc2gd(erfa.WGS84, 1e3 * earth_fixed)
        dates = _J2000_DATE + np.rint(times - self._tt_minus_utc).astype("timedelta64[s]")
        flux = np.full(len(times), self._weather.solar_flux)
        # Given every index, pymsis has no cause to fetch the measured ones.
        air = pymsis.calculate(
            dates,
            np.degrees(longitude),
            np.degrees(latitude),
            np.maximum(height_m / 1e3, 0),
            f107s=flux,
            f107as=flux,
            aps=self.ap_history(times),
            version=0,
            geomagnetic_activity=-1,
        )
        return np.asarray(air[..., pymsis.Variable.MASS_DENSITY], float).ravel()
