"""Where the Sun, Earth and Moon truly are, and how they are turned."""

import erfa
import numpy as np

from predictor.toolkit import DAY, J2000, Floats, moon_axes, open_kernel, utc_dates

GM = {"sun": 132712440041.279, "earth": 398600.435507, "moon": 4902.800118}
RADIUS = {"sun": 695700.0, "earth": 6378.137, "moon": 1737.4}
POLAR_RADIUS = {"earth": 6356.752314, "moon": 1737.4}
SPIN = {"earth": 2 * np.pi * 1.00273781191135448 / DAY, "moon": 2.6617e-6}
_KNOT_S = 3600.0


def dot(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.einsum("...i,...i", a, b))


def length(vectors: Floats) -> Floats:
    return np.sqrt(dot(vectors, vectors))


def tt_minus_utc(time: float) -> float:
    day, fraction = utc_dates(time)
    return time - float(day - J2000 + fraction) * DAY


def earth_rotation_angle(time: float) -> float:
    """With UT1 taken as UTC."""
    first, second, _ = erfa.ufunc.utcut1(*utc_dates(time), 0.0)
    return float(erfa.ufunc.era00(first, second))


class _Table:
    """Cubics through each four rows, for what changes over days."""

    def __init__(self, knots: Floats, rows: Floats) -> None:
        self._first = knots[1]
        fours = np.stack([rows[:-3], rows[1:-2], rows[2:-1], rows[3:]], axis=1)
        self._cubics = np.linalg.inv(np.vander([-1, 0, 1, 2])) @ fours

    def __call__(self, times: Floats) -> Floats:
        index, share = np.divmod((times - self._first) / _KNOT_S, 1)
        return np.asarray(
            np.einsum("tp,tpc->tc", np.vander(share, 4), self._cubics[index.astype(int)])
        )


class Bodies:
    """Positions are from the centre, with a row for each of some TT seconds since J2000."""

    def __init__(self, centre: str, first: float, last: float) -> None:
        self.centre = centre
        self.other = "moon" if centre == "earth" else "earth"
        knots = np.arange(first - 2 * _KNOT_S, last + 3 * _KNOT_S, _KNOT_S)
        with open_kernel() as kernel:
            kernel.check_covers(knots[0], knots[-1])
            self._places = _Table(knots, np.hstack(kernel.sun_and_other(centre, knots)))
        # For the Earth's shape alone: in two months this moves its limb by under a metre.
        self.earth_pole: Floats = erfa.pnm06a(J2000, first / DAY)[2]
        self._first = first
        if centre == "earth":
            # A leap second does not jolt the true Earth, so the angle is read only once.
            axes = erfa.rz(earth_rotation_angle(first), erfa.c2i06a(J2000, knots / DAY))
        else:
            axes = erfa.rz(-SPIN["moon"] * (knots - first), moon_axes(knots))
        self._despun_axes = _Table(knots, axes.reshape(-1, 9))

    def sun_and_other(self, times: Floats) -> tuple[Floats, Floats]:
        places = self._places(times)
        return places[:, :3], places[:, 3:]

    def to_fixed(self, times: Floats) -> Floats:
        """Matrices from ICRF axes to those that turn with the centre."""
        despun = self._despun_axes(times).reshape(-1, 3, 3)
        return np.asarray(erfa.ufunc.rz(SPIN[self.centre] * (times - self._first), despun))

    def height(self, name: str, offsets: Floats) -> Floats:
        """Above a body's ellipsoid, to some tens of metres."""
        distance = length(offsets)
        sine = dot(offsets, self.earth_pole) / distance
        return distance - RADIUS[name] + (RADIUS[name] - POLAR_RADIUS[name]) * sine**2
