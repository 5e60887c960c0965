"""Where the Sun, Earth and Moon truly are, and how the centre is turned."""

import erfa
import numpy as np
from scipy.interpolate import CubicSpline

from predictor.toolkit import DAY, J2000, Floats, moon_attitude, open_kernel, utc_dates

GM = {"sun": 132712440041.279, "earth": 398600.435507, "moon": 4902.800118}
RADIUS = {"sun": 695700.0, "earth": 6378.137, "moon": 1737.4}
POLAR_RADIUS = {"earth": 6356.752314, "moon": 1737.4}
EARTH_SPIN = 7.292115e-5
_KNOT_S = 1800.0


class Bodies:
    """Positions are from the centre, as functions of TT seconds since J2000."""

    def __init__(self, centre: str, first: float, last: float) -> None:
        self.centre = centre
        self.other = "moon" if centre == "earth" else "earth"
        times = np.arange(first - 2 * _KNOT_S, last + 3 * _KNOT_S, _KNOT_S)
        with open_kernel() as kernel:
            kernel.check_covers(times[0], times[-1])
            sun, other = kernel.sun_and_other(centre, times)
        self.sun_and_other = CubicSpline(times, np.hstack([sun, other]))
        self._knots, self._cubics = times.tolist(), self.sun_and_other.c.transpose(1, 2, 0).tolist()
        self.earth_pole: Floats = erfa.pnm06a(J2000, first / DAY)[2]
        self._first = first
        self._to_fixed, self._spin = self._attitude(first)

    def places_at(self, time: float) -> list[float]:
        """`sun_and_other` at one time, without its overhead."""
        index = int((time - self._knots[0]) / _KNOT_S)
        t = time - self._knots[index]
        return [((a * t + b) * t + c) * t + d for a, b, c, d in self._cubics[index]]

    def _attitude(self, time: float) -> tuple[Floats, float]:
        if self.centre == "earth":
            return erfa.c2t06a(J2000, time / DAY, *utc_dates(time)[:2], 0.0, 0.0), EARTH_SPIN
        x, y, angle = moon_attitude(np.array(time))
        node = np.arctan2(y, x) + np.pi / 2
        tilted = erfa.rx(np.arcsin(np.hypot(x, y)), erfa.rz(node, np.eye(3)))
        return erfa.rz(angle - node, tilted), 2.6617e-6

    def equator(self, time: float) -> tuple[Floats, float]:
        """Axes whose z is the centre's pole, and the prime meridian's angle from their x."""
        return self._to_fixed, self._spin * (time - self._first)
