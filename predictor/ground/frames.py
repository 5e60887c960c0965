"""Rotations onto ICRF axes."""

from collections.abc import Callable
from functools import lru_cache

import erfa
import numpy as np
from numpy.typing import ArrayLike

from predictor.ground.attitude import moon_equator
from predictor.model.errors import PredictionError
from predictor.model.timescales import DAY, J2000, Floats

# The obliquity that defines the ecliptic of J2000 in JPL Horizons and SPICE.
_OBLIQUITY = np.radians(84381.448 / 3600)
_EARTH_SPIN = 7.292115146706979e-5
_GRID_DAYS = 0.25


Series = Callable[[float, Floats], Floats]


@lru_cache(maxsize=64)
def _on_the_grid(series: Series, first: float, last: float) -> Floats:
    """Kept, because the objects of a catalogue all need the same few."""
    return series(J2000, np.arange(first, last + 2) * _GRID_DAYS)


def _smoothly(series: Series, days: Floats) -> Floats:
    """A slow ERFA series of slow-changing matrices: for many dates it is interpolated, to 1 mas."""
    places, shares = np.divmod(days / _GRID_DAYS, 1)
    if days.size <= 2 or places.max() - places.min() + 2 >= days.size:
        return series(J2000, days)
    matrices, index = _on_the_grid(series, places.min(), places.max()), places - places.min()
    early, late = matrices[index.astype(int)], matrices[index.astype(int) + 1]
    return np.asarray(early + (late - early) * shares[..., None, None])


def _teme(epoch: float, days: Floats) -> Floats:
    return np.asarray(erfa.rz(erfa.ee06a(epoch, days), erfa.pnm06a(epoch, days)))


def teme_grid(start: float, seconds: float) -> tuple[float, float, Floats]:
    """The first time, the spacing and the matrices from ICRF that reach a little past a span."""
    spacing = _GRID_DAYS * DAY
    first, last = (start - 1) // spacing, (start + seconds + 1) // spacing
    return first * spacing, spacing, _on_the_grid(_teme, first, last)


def _terrestrial(days: Floats) -> Floats:
    from predictor.ground.earth_orientation import ut1_and_pole  # Reads a large file.

    ut1_days, x, y = ut1_and_pole(days * DAY)
    to_intermediate = _smoothly(erfa.c2i06a, days)
    return np.asarray(
        erfa.c2tcio(to_intermediate, erfa.era00(J2000, ut1_days), erfa.pom00(x, y, 0))
    )


# From ICRF to each frame, by days of TT since J2000.
_ROTATIONS: dict[str, Callable[[Floats], Floats]] = {
    "icrf": lambda _: np.eye(3),
    "eme2000": lambda _: erfa.bp06(J2000, 0.0)[0],
    "mod": lambda days: _smoothly(erfa.pmat06, days),
    "tod": lambda days: _smoothly(erfa.pnm06a, days),
    "teme": lambda days: _smoothly(_teme, days),
    "itrf": _terrestrial,
    "ecliptic": lambda _: erfa.rx(_OBLIQUITY, np.eye(3)),
    "moon-equator": lambda _: moon_equator(np.zeros(())),
}
FRAMES = tuple(_ROTATIONS)
OF_THE_EARTH = ("mod", "tod", "teme", "itrf")
_OTHER_NAMES = {
    "icrf": ("gcrf", "gcrs", "icrf1", "icrf2", "icrf3"),
    "eme2000": ("j2000", "mj2000eq"),
    # By the standard, TDR leaves out polar motion, which is under 20 m. GMAT's has it.
    "itrf": ("itrs", "ecef", "ecf", "wgs84", "grc", "tdr"),
    "ecliptic": ("eclipj2000", "mj2000ec"),
}


def frame_named(name: str) -> str:
    """One of `FRAMES`. The realisations of the ITRF differ by centimetres, and are taken as one."""
    key = name.strip().lower().replace("_", "-")
    for frame in FRAMES:
        if key == frame or key in _OTHER_NAMES.get(frame, ()):
            return frame
    if key.startswith("itrf") and key[4:].strip("-").isdecimal():
        return "itrf"
    raise PredictionError(
        f"the frame {name[:40]!r} is not supported: use {', '.join(FRAMES).upper()}"
    )


def rotation(frame: str, times: ArrayLike) -> Floats:
    """From ICRF to the frame, at TT seconds since J2000."""
    return _ROTATIONS[frame_named(frame)](np.asarray(times, float) / DAY)


def vectors_to_icrf(vectors: ArrayLike, frame: str, times: ArrayLike) -> Floats:
    """Turns the last axis."""
    return np.asarray(erfa.ufunc.trxp(rotation(frame, times), vectors))


def states_to_icrf(states: Floats, frame: str, times: ArrayLike) -> Floats:
    """Turns rows of position and velocity. `times` are when the frame is taken."""
    matrices = rotation(frame, times)
    position, velocity = (erfa.ufunc.trxp(matrices, states[..., k : k + 3]) for k in (0, 3))
    if frame_named(frame) == "itrf":
        pole = rotation("tod", times)[..., 2, :]
        velocity = velocity + _EARTH_SPIN * np.cross(pole, position)
    return np.concatenate([position, velocity], axis=-1)
