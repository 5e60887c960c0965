"""NAIF's SPICE as the authority on where things are and when shadows fall.

Times are TT seconds since J2000, as in the product.
"""

import math
import tempfile
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import erfa
import numpy as np
import spiceypy

from predictor.ground.kernel import default_path

GM = {"earth": 398600.435507, "moon": 4902.800118}
RADII = {"sun": [695700.0] * 3, "moon": [1737.4] * 3, "earth": [6378.137] * 2 + [6356.75231425]}
CODES = {"sun": 10, "earth": 399, "moon": 301}
_SPACECRAFT = -999
# Right ascension, declination and prime meridian, from the IAU's 2009 report, without librations.
_ROTATION = {
    "sun": ([286.13, 0, 0], [63.87, 0, 0], [84.176, 14.1844, 0]),
    "earth": ([0, -0.641, 0], [90, -0.557, 0], [190.147, 360.9856235, 0]),
    "moon": ([269.9949, 0.0031, 0], [66.5392, 0.013, 0], [38.3213, 13.17635815, 0]),
}


def set_radii(radii):
    for body, values in radii.items():
        spiceypy.pdpool(f"BODY{CODES[body]}_RADII", values)


@cache
def load():
    spiceypy.furnsh(str(default_path()))
    set_radii(RADII)
    for body, rows in _ROTATION.items():
        for name, row in zip(("POLE_RA", "POLE_DEC", "PM"), rows, strict=True):
            spiceypy.pdpool(f"BODY{CODES[body]}_{name}", [float(x) for x in row])


def tdb(time):
    return time + erfa.dtdb(2451545.0, time / 86400.0, 0.0, 0.0, 0.0, 0.0)


def barycentric(body, time):
    load()
    return spiceypy.spkssb(CODES[body], tdb(time), "J2000")


def relative(body, centre, time):
    return barycentric(body, time) - barycentric(centre, time)


def two_body(state, times):
    """Rows of position and velocity."""
    start = [*state.position, *state.velocity]
    return np.array([spiceypy.prop2b(GM[state.centre], start, t - state.epoch) for t in times])


@contextmanager
def _spacecraft(write):
    load()
    with tempfile.TemporaryDirectory() as folder:
        path = str(Path(folder) / "spacecraft.bsp")
        handle = spiceypy.spkopn(path, "spacecraft", 0)
        write(handle)
        spiceypy.spkcls(handle)
        spiceypy.furnsh(path)
        try:
            yield
        finally:
            spiceypy.unload(path)


def flying(state, stop):
    """Loads the two-body orbit of `state`."""
    span = (float(state.epoch) - 600.0, stop + 600.0)
    arguments = (_SPACECRAFT, CODES[state.centre], "J2000", *span, "orbit", GM[state.centre], 1)
    row = [[*state.position, *state.velocity]]
    return _spacecraft(lambda h: spiceypy.spkw05(h, *arguments, row, [tdb(state.epoch)]))


def following(*segments):
    """Loads samples, with Hermite interpolation of degree 7."""

    def write(handle):
        for segment in segments:
            times = tdb(segment.times)
            rows = np.hstack([segment.positions, segment.velocities])
            where = (_SPACECRAFT, CODES[segment.centre], "J2000", times[0], times[-1])
            spiceypy.spkw13(handle, *where, "samples", 7, len(times), rows, times)

    return _spacecraft(write)


def position(centre, time):
    """Of the spacecraft that is loaded."""
    return spiceypy.spkgps(_SPACECRAFT, tdb(time), "J2000", CODES[centre])[0]


def occultations(kind, body, start, stop, step):
    """Rows of start and end, from gfoclt, for the spacecraft that is loaded."""
    span = spiceypy.cell_double(2)
    spiceypy.wninsd(tdb(start), tdb(stop), span)
    found = spiceypy.cell_double(int((stop - start) / 600) + 200)
    shapes = (body, "ELLIPSOID", f"IAU_{body}", "SUN", "ELLIPSOID", "IAU_SUN")
    spiceypy.gfoclt(kind, *shapes, "CN", str(_SPACECRAFT), step, span, found)
    edges = np.array(list(found), dtype=float)
    return (edges - (tdb(edges) - edges)).reshape(-1, 2)


def phases(start, stop, step, bodies=("earth", "moon")):
    """(body, kind, start, end), by body and then by time."""
    result = []
    for body in bodies:
        for entry, leaving in occultations("ANY", body, start, stop, step):
            inner_step = min(step, (leaving - entry) / 50)
            inner = [
                (a, b, kind)
                for name, kind in (("FULL", "umbra"), ("ANNULAR", "antumbra"))
                for a, b in occultations(name, body, entry, leaving, inner_step)
            ]
            for a, b, kind in [*sorted(inner), (leaving, math.inf, None)]:
                if a - entry > 1e-5:
                    result.append((body, "penumbra", entry, a))
                if kind:
                    result.append((body, kind, a, b))
                entry = b
    return result


@contextmanager
def raised(height, radii=RADII):
    """Earth and Moon with `height` km more limb."""
    load()
    set_radii({body: [r + height for r in radii[body]] for body in ("earth", "moon")})
    try:
        yield
    finally:
        set_radii(RADII)
