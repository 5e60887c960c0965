"""States as a GNSS receiver gives them: in the ITRF, with UT1 as UTC and no polar motion."""

import erfa
import numpy as np

from firmware_sim.bus.bodies import SPIN, earth_rotation_angle
from predictor.toolkit import DAY, J2000, Floats

_KNOT_S = 3600.0


class EarthFrame:
    """Precession and nutation are slow to work out, and are linear over an hour to 1e-10 rad."""

    def __init__(self, first: float, last: float) -> None:
        self._first = first
        days = np.arange(first, last + 2 * _KNOT_S, _KNOT_S) / DAY
        self._to_equator = erfa.rz(erfa.sp00(J2000, days), erfa.c2i06a(J2000, days))
        self._rates = np.diff(self._to_equator, axis=0) / _KNOT_S

    def from_icrf(self, time: float, state: Floats) -> Floats:
        index, since = divmod(time - self._first, _KNOT_S)
        rate = self._rates[int(index)]
        to_equator = self._to_equator[int(index)] + since * rate
        position = to_equator @ state[:3]
        carried = SPIN["earth"] * np.array([-position[1], position[0], 0.0])
        velocity = to_equator @ state[3:] + rate @ state[:3] - carried
        turn = erfa.ufunc.rz(earth_rotation_angle(time), np.eye(3))
        return np.concatenate([turn @ position, turn @ velocity])
