"""One orbit in every format. Frames and time scales are worked out apart from the product."""

import json
from datetime import datetime, timedelta
from functools import cache

import erfa
import numpy as np
import spiceypy

from support import spice
from support.orbits import orbit

AU = 149597870.7
START = datetime(2020, 3, 1)
ORBIT = orbit(START, 7000.0, 0.01, 51.6, 10.0, 20.0, 30.0)
SECONDS = np.arange(0.0, 7201.0, 60.0)
STATES = spice.two_body(ORBIT, ORBIT.epoch + SECONDS)
AXES = ("X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT")
AHEAD_OF_UTC = {"UTC": 0.0, "TAI": 37.0, "TT": 69.184, "GPS": 18.0, "TDB": 69.184 + 0.00138}
# Rounded from the IERS's Bulletin B for the day: UT1 - UTC in s, and the pole in arcseconds.
_UT1, _POLE = -0.2050, (0.0277, 0.3553)


def rotation(frame, seconds):
    """By the older IAU 1976 and 1980 theories, or SPICE, where the product uses IAU 2006."""
    tt = (2451545.0, (ORBIT.epoch + seconds) / 86400)
    teme = erfa.rz(erfa.eqeq94(*tt), erfa.pnm80(*tt))
    if frame == "ITRF":
        turned = erfa.rz(erfa.gmst82(2458909.5, (seconds + _UT1) / 86400), teme)
        return erfa.pom00(*np.array(_POLE) * erfa.DAS2R, 0.0) @ turned
    if frame == "MOON-EQUATOR":
        pole = spiceypy.radrec(1, *np.radians([266.8577, 65.6411]))
        return spiceypy.twovec(pole, 3, np.cross([0, 0, 1], pole), 1)
    if frame == "ECLIPJ2000":
        return spiceypy.pxform("J2000", "ECLIPJ2000", 0.0)
    return {"MOD": erfa.pmat76(*tt), "TOD": erfa.pnm80(*tt), "TEME": teme}.get(frame, np.eye(3))


def states_in(frame, frozen_at=None):
    rows = []
    for seconds, state in zip(SECONDS, STATES, strict=True):
        times = seconds + np.array([0, -0.5, 0.5]) if frozen_at is None else [frozen_at] * 3
        now, before, after = (rotation(frame, time) for time in times)
        rows.append([*now @ state[:3], *now @ state[3:] + (after - before) @ state[:3]])
    return np.array(rows)


@cache
def _earth_fixed():
    return states_in("ITRF")


def states_about(origin):
    """The Sun, or the barycentre of the solar system or of Earth and Moon, by DE421."""
    spice.load()
    code = {"sun": 10, "ssb": 0, "emb": 3}[origin]
    return STATES + [
        spiceypy.spkgeo(399, spice.tdb(ORBIT.epoch + s), "J2000", code)[0] for s in SECONDS
    ]


def stamps(scale="UTC", form="%Y-%m-%dT%H:%M:%S.%f"):
    times = SECONDS + AHEAD_OF_UTC[scale]
    if isinstance(form, float):  # The count of days at the start.
        return [f"{form + time / 86400:.10f}" for time in times]
    return [(START + timedelta(seconds=time)).strftime(form) for time in times]


def lines_of(times, rows, between=" "):
    return "".join(
        between.join([str(time), *(f"{value:.15e}" for value in row)]) + "\n"
        for time, row in zip(times, rows, strict=True)
    )


def _metadata(frame, scale, **more):
    names = {"OBJECT_NAME": "PROBE", "OBJECT_ID": "2020-000A", "CENTER_NAME": "EARTH"}
    return names | {"REF_FRAME": frame, "TIME_SYSTEM": scale} | more


def kvn(pairs):
    return "".join(f"{key} = {value}\n" for key, value in pairs.items())


def xml(pairs, in_metres=False):
    units = {axis: f' units="m{"/s" * ("DOT" in axis)}"' for axis in AXES if in_metres}
    return "".join(f"<{key}{units.get(key, '')}>{value}</{key}>\n" for key, value in pairs.items())


def oem(frame="ICRF", scale="UTC", form="%Y-%m-%dT%H:%M:%S.%f", version="2.0"):
    head = f"CCSDS_OEM_VERS = {version}\nMETA_START\n{kvn(_metadata(frame, scale))}META_STOP\n"
    return head + lines_of(stamps(scale, form), states_in(frame))


def opm(frame="ICRF", scale="UTC", frozen_at=None):
    more = {} if frozen_at is None else {"REF_FRAME_EPOCH": START + timedelta(seconds=frozen_at)}
    state = {"EPOCH": stamps(scale)[0]} | dict(
        zip(AXES, states_in(frame, frozen_at)[0], strict=True)
    )
    return "CCSDS_OPM_VERS = 3.0\n" + kvn(_metadata(frame, scale, **more) | state)


def as_xml(kind, metadata, data):
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<ndm><{kind} id="CCSDS_{kind.upper()}_VERS" '
        f'version="2.0">\n<header><ORIGINATOR/></header><body><segment>\n<metadata>{xml(metadata)}'
        f"</metadata>\n<data><COMMENT>a &amp; b</COMMENT>{data}</data></segment></body>"
        f"</{kind}></ndm>\n"
    )


def ccsds_xml(kind, in_metres=False):
    states = [
        {"EPOCH": stamp} | dict(zip(AXES, row * (1000 if in_metres else 1), strict=True))
        for stamp, row in zip(stamps(form="%Y-%jT%H:%M:%SZ"), STATES, strict=True)
    ]
    vectors = [f"<stateVector>{xml(state, in_metres)}</stateVector>\n" for state in states]
    return as_xml(kind, _metadata("GCRF", "UTC"), "".join(vectors[: 1 if kind == "opm" else None]))


def stk(system="ICRF", frame="ICRF", unit="", width=6):
    rows = states_in(frame)[:, :width] * (1 if unit else 1000)
    return (
        f"stk.v.12.0\n# Ours\nBEGIN Ephemeris\nNumberOfEphemerisPoints {len(rows)}\n"
        f"ScenarioEpoch 1 Mar 2020 00:00:00.000\nCentralBody Earth\nCoordinateSystem {system}\n"
        f"{unit}\nEphemerisTimePos{'Vel' * (width == 6)}\n{lines_of(SECONDS, rows)}END Ephemeris\n"
    )


def horizons(units="KM-S", frame="ICRF", width=6, as_csv=True, about="Earth (399)", states=None):
    km, day = (AU if units == "AU-D" else 1), (1 if units == "KM-S" else 86400)
    states = states_in(frame) if states is None else states
    rows = (states / km * np.repeat([1, day], 3))[:, :width]
    labels, rule = ["X", "Y", "Z", "VX", "VY", "VZ"][:width], "*" * 60 + "\n"
    dates = zip(stamps("TDB", 2458909.5), stamps("TDB", "A.D. %Y-%b-%d %H:%M:%S.%f"), strict=True)
    if as_csv:
        legend = ", ".join(["JDTDB", "Calendar Date (TDB)", *labels]) + ",\n"
        body = lines_of(map(", ".join, dates), rows, ", ").replace("\n", ",\n")
    else:
        legend, body = "JDTDB\n X Y Z\n" + " VX VY VZ\n" * (width == 6) + " LT RG RR\n", ""
        for date, row in zip(dates, rows, strict=True):
            cells = [f" {label:2}={value: .15E}" for label, value in zip(labels, row, strict=True)]
            vectors = ["".join(cells[k : k + 3]) for k in range(0, width, 3)]
            body += "\n".join([" = ".join(date) + " TDB", *vectors, " LT= 1.0 RG= 2.0 RR= 3.0\n"])
    return (
        f"{rule}Target body name: Probe (spacecraft) (-999) {{source: ours}}\n"
        f"Center body name: {about}\nCenter-site name: BODY CENTER\n{rule}"
        f"Output units    : {units}\nOutput type     : GEOMETRIC cartesian states\n"
        f"Reference frame : {'ICRF' if frame == 'ICRF' else 'Ecliptic of J2000.0'}\n"
        f"{rule}{legend}{rule}$$SOE\n{body}$$EOE\n{rule}"
    )


def gmat(system="EarthMJ2000Eq", frame="EME2000", clock="UTCGregorian"):
    times = stamps(form="%d %b %Y %H:%M:%S.%f")
    if clock == "A1ModJulian":
        times = stamps("TAI", 28909.5 + 0.0343817 / 86400)
    headings = [f"Sat.{clock}", *(f"Sat.{system}.{a}" for a in ("X", "Y", "Z", "VX", "VY", "VZ"))]
    return "   ".join(headings) + "\n" + lines_of(times, states_in(frame), "   ")


def sp3(
    version="d", system="GPS", velocities=True, behind=18.0, satellites=("L47",), rows=slice(None)
):
    """Each satellite after the first is on the far side of the Earth. `behind` is UTC's lag."""
    head = (
        f"#{version}{'PV'[velocities]}2020  3  1  0  0  0.00000000     121 ORBIT IGS14 FIT  LAB\n"
        "## 2095      0.00000000    60.00000000 58909 0.0000000000000\n"
        f"+  {len(satellites):3}   {''.join(satellites)}\n++         0  0\n"
        f"%c M  cc {system} ccc cccc\n%c cc cc ccc ccc cccc\n/* Ours\n"
    )
    body = []
    for seconds, state in zip(SECONDS[rows], _earth_fixed()[rows], strict=True):
        t = START + timedelta(seconds=seconds + behind)
        body.append(f"*  {t.year} {t.month:2} {t.day:2} {t.hour:2} {t.minute:2} {t.second:11.8f}")
        for satellite, sign in zip(satellites, (1, -1), strict=False):
            for kind, vector in (("P", state[:3]), ("V", 1e4 * state[3:]))[: 1 + velocities]:
                body.append(kind + satellite + "".join(f"{x:14.6f}" for x in (*sign * vector, 1.5)))
    return head + "\n".join(body) + "\nEOF\n"


def starlink(created="2020-03-01 00:10:00", rows=slice(None), states=None):
    times = stamps(form="%Y%j%H%M%S.000")[rows]
    first, last = (
        f"{stamp[:19].replace('T', ' ')} UTC" for stamp in np.array(stamps())[rows][[0, -1]]
    )
    covariance = (" ".join(["4.1765592910e-07"] * 7) + "\n") * 3
    body = lines_of(times, (STATES if states is None else states)[rows]).replace(
        "\n", "\n" + covariance
    )
    return (
        f"created:{created} UTC\nephemeris_start:{first} ephemeris_stop:{last} step_size:60\n"
        f"ephemeris_source:blend\nUVW\n{body}"
    )


def csv(
    header="time (UTC),x (km),y (km),z (km),vx (km/s),vy (km/s),vz (km/s)", times=None, rows=STATES
):
    return f"{header}\n{lines_of(times or stamps(), rows, ',')}"


def spk(folder, write):
    """`write` takes SPICE's handle."""
    path = folder / "written.bsp"
    handle = spiceypy.spkopn(str(path), "probe", 0)
    write(handle)
    spiceypy.spkcls(handle)
    data = path.read_bytes()
    path.unlink()
    return data


# An invented satellite.
ELEMENTS = {
    "OBJECT_NAME": "PROBE (A)",
    "OBJECT_ID": "2020-001A",
    "EPOCH": "2020-03-01T12:00:00.000000",
    "MEAN_MOTION": 15.12345678,
    "ECCENTRICITY": 0.0012345,
    "INCLINATION": 51.6,
    "RA_OF_ASC_NODE": 10.5,
    "ARG_OF_PERICENTER": 20.25,
    "MEAN_ANOMALY": 330.125,
    "NORAD_CAT_ID": 99001,
    "BSTAR": -0.00012345,
}


def checksummed(line):
    return line + str((sum(int(c) for c in line if c.isdigit()) + line.count("-")) % 10)


def tle(name="PROBE (A)", number=99001, day="061.50000000", bstar="-12345-3", motion=15.12345678):
    first = f"1 {number:05}U 20001A   20{day}  .00000000  00000+0 {bstar} 0  999"
    second = f"2 {number:05}  51.6000  10.5000 0012345  20.2500 330.1250 {motion:11.8f}   12"
    return f"{name}\n{checksummed(first)}\n{checksummed(second)}\n"


MEAN_ELEMENTS = {
    "tle": tle(),
    "omm": "CCSDS_OMM_VERS = 2.0\nCREATION_DATE =\nMEAN_ELEMENT_THEORY = SGP/SGP4\n"
    + kvn(ELEMENTS),
    "omm xml": as_xml(
        "omm", {"REF_FRAME": "TEME"}, f"<meanElements>{xml(ELEMENTS)}</meanElements>"
    ),
    "omm json": json.dumps([ELEMENTS | {"DECAY_DATE": None}], indent=1),
    "omm csv": ",".join(ELEMENTS) + "\n" + ",".join(map(str, ELEMENTS.values())) + "\n",
}
INERTIAL = {"frame": "icrf", "centre": "earth"}
# A file of each kind, and the options that it needs.
TEXTS = {
    "opm": (opm(), {}),
    "oem": (oem(), {}),
    "opm xml": (ccsds_xml("opm"), {}),
    "oem xml": (ccsds_xml("oem"), {}),
    "stk": (stk(), {}),
    "horizons csv": (horizons(), {}),
    "horizons": (horizons(as_csv=False), {}),
    "gmat": (gmat(), {}),
    "sp3": (sp3(), {}),
    "starlink": (starlink(), {}),
    "csv": (csv(), INERTIAL),
} | {name: (text, {}) for name, text in MEAN_ELEMENTS.items()}


def cof(field):
    rows = [
        f"RECOEF  {n:3}{m:3}   {c:21.14E}" + f"{s:21.14E}" * bool(m) for n, m, c, s in field.terms
    ]
    sizes = f"{field.degree:3}{field.degree:3}  1{field.gm * 1e9:21.14E}{field.radius * 1e3:21.14E}"
    return "\n".join(["COMMENT   1", "C Ours", f"POTFIELD{sizes}{1:21.14E}", *rows, "END", ""])


def gfc(field):
    head = f"earth_gravity_constant {field.gm * 1e9}\nradius {field.radius * 1e3}\n"
    head += f"max_degree {field.degree}"
    rows = [f"gfc {n} {m} {c:.14E} {s:.14E} 0.0 0.0" for n, m, c, s in [(0, 0, 1, 0), *field.terms]]
    return "\n".join(["Our field", "begin_of_head", head, "end_of_head ====", *rows, ""])
