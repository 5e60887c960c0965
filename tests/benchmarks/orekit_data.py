"""The data files that Orekit needs, written from the sources that the product uses."""

import json
import struct
from pathlib import Path

import erfa
import numpy as np
from jplephem.spk import SPK

import predictor
from predictor.ground.kernel import default_path
from support import spice

_AU = 149597870.7
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")


def _leap_seconds():
    return "".join(
        f" {year} {_MONTHS[month - 1]}  1 =JD {sum(erfa.cal2jd(year, month, 1)):.1f}  "
        f"TAI-UTC= {offset:11.7f} S + (MJD - 41317.) X 0.0      S\n"
        for year, month, offset in erfa.leap_seconds.get()
        if year >= 1972
    )


def _gravity(degree):
    field = json.loads((Path(predictor.__file__).parent / "ground/data/earth.json").read_text())
    rows = "".join(f"gfc {n} {m} {c!r} {s!r}\n" for n, m, c, s in field["normalised_n_m_c_s"])
    return (
        f"product_type gravity_field\nmodelname EGM96\nmax_degree {degree}\nerrors no\n"
        f"earth_gravity_constant {field['gm_km3_s2'] * 1e9}\nradius {field['radius_km'] * 1e3}\n"
        f"norm fully_normalized\ntide_system tide_free\nend_of_head\ngfc 0 0 1.0 0.0\n"
        f"gfc 1 0 0.0 0.0\ngfc 1 1 0.0 0.0\n{rows}"
    )


def _planets(first=1430, count=40):
    """DE421's own coefficients, in JPL's older binary layout: `count` records of 32 days."""
    with SPK.open(str(default_path())) as kernel:
        origin = kernel[0, 1].load_array()[0] + 32.0 * first
        series = {(s.center, s.target): np.array(s.load_array()[2]) for s in kernel.segments}
    bodies = [series[0, k] for k in range(1, 10)] + [series[3, 301] - series[3, 399], series[0, 10]]
    whole = bodies[3].shape[1]
    columns = [origin + 32.0 * (np.arange(count)[:, None] + [0, 1])]
    pointers = []
    for body in bodies:
        pointers += [1 + sum(c.shape[1] for c in columns), body.shape[2], body.shape[1] // whole]
        columns.append(body.transpose(1, 0, 2).reshape(whole, -1)[first : first + count])
    records = np.hstack(columns).astype("<f8")
    to_au = 86400.0**2 / _AU**3
    constants = {
        "AU": _AU,
        "EMRAT": spice.GM["earth"] / spice.GM["moon"],
        "GMS": 132712440041.279 * to_au,
        "GMB": sum(spice.GM.values()) * to_au,
    }
    names = "".join(f"{name:6}" for name in constants).ljust(2400).encode()
    span = (origin, origin + 32.0 * count, 32.0, len(constants), _AU, constants["EMRAT"])
    header = b" " * 252 + names + struct.pack("<3di2d40i", *span, *pointers, 0, 0, 0, 421, 0, 0, 0)
    values = struct.pack("<4d", *constants.values())
    size = records[0].nbytes
    return header.ljust(size, b"\0") + values.ljust(size, b"\0") + records.tobytes()


def write(folder):
    (folder / "tai-utc.dat").write_text(_leap_seconds())
    (folder / "egm96.gfc").write_text(_gravity(20))
    (folder / "lnxp2025.421").write_bytes(_planets())
