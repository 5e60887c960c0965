"""One orbit in every format, frame and time scale has the edges that SPICE gives it."""

import json
import re
from decimal import Decimal
from functools import cache

import numpy as np
import pytest

import predictor
from predictor import Time
from predictor.cli import main
from support import spice, writers
from support.writers import (
    INERTIAL,
    ORBIT,
    STATES,
    csv,
    gmat,
    horizons,
    oem,
    opm,
    sp3,
    stamps,
    states_about,
    stk,
)


def _with_exponents(counts):
    return [f"{Decimal(count):e}" for count in counts]


def _stk_dated(form, times):
    head = stk(unit=f"TimeFormat {form}\nDistanceUnit km").partition("0.0 ")[0]
    return f"{head}{writers.lines_of(times, STATES)}END Ephemeris\n"


def _labelled(text, between, heading=""):
    head, *rows = text.replace(",", between).splitlines()
    return "\n".join([heading + head, *(f"{k}{between}{row}" for k, row in enumerate(rows))])


FRAMES = ("GCRF", "EME2000", "TEME", "MOD", "TOD", "ITRF", "ECLIPJ2000", "MOON-EQUATOR")
FILES = {
    **{f"oem in {frame}": oem(frame) for frame in FRAMES},
    **{f"opm in {frame}": opm(frame) for frame in FRAMES},
    **{f"oem in {scale}": oem(scale=scale) for scale in writers.AHEAD_OF_UTC},
    **{f"oem {version}": oem(version=version) for version in ("1.0", "3.0")},
    "opm in a frozen frame": opm("TOD", "GPS", frozen_at=-20 * 365 * 86400.0),
    "day of year": oem(form="%Y-%jT%H:%M:%S.%fZ"),
    "julian date": oem(scale="TT", form=2458909.5),
    "opm xml": writers.ccsds_xml("opm"),
    "oem xml": writers.ccsds_xml("oem"),
    "oem xml in metres": writers.ccsds_xml("oem", in_metres=True),
    "stk": stk(),
    "stk in km": stk("J2000", unit="DistanceUnit Kilometers"),
    "stk fixed": stk("Fixed", "ITRF"),
    "stk fixed positions": stk("Fixed", "ITRF", width=3),
    "stk true of date": stk("TrueOfDate", "TOD"),
    "horizons csv": horizons(),
    "horizons km-d": horizons("KM-D", as_csv=False),
    "horizons positions": horizons("AU-D", "ECLIPJ2000", 3),
    "horizons plain positions": horizons("AU-D", width=3, as_csv=False),
    "horizons api": json.dumps({"result": horizons("AU-D")}),
    **{f"oem in {name}": oem("ITRF").replace("ITRF", name) for name in ("TDR", "GRC")},
    "stk padded epoch": stk().replace("1 Mar 2020 00:00:00", " 1 Mar 2020  0: 0: 0"),
    "stk end of table": stk().replace("END Ephemeris", "END EphemerisTimePosVel\nEND Ephemeris"),
    "stk end of table alone": stk().replace("END Ephemeris", "END EphemerisTimePosVel"),
    "stk covariance first": stk().replace(
        "EphemerisT", "CovarianceTimePos\n0 1 0 1 0 0 1\nEphemerisT"
    ),
    "stk julian dates": _stk_dated("JDate", _with_exponents(stamps(form=2458909.5))),
    "stk modified dates": _stk_dated("ModJDate", _with_exponents(stamps(form=58909.0))),
    "stk padded dates": _stk_dated("UTCG", stamps(form="%e %b %Y %k:%_M:%_S.%f")),
    "sp3": sp3(),
    "sp3 positions": sp3("c", velocities=False),
    "sp3 a": sp3("a", "ccc", satellites=["  7"]),
    "sp3 b": sp3("b", "ccc", False, satellites=["R 7"]),
    **{
        f"sp3 in {system}": sp3(system=system, behind=behind)
        for system, behind in {"UTC": 0, "TAI": 37, "GAL": 18, "QZS": 18, "BDT": 4}.items()
    },
    "starlink": writers.starlink(),
    "horizons about the sun": horizons(about="Sun (10)", states=states_about("sun")),
    "horizons positions about the sun": horizons(
        "AU-D", width=3, about="Sun (10)", states=states_about("sun")
    ),
    "horizons about the barycentre": horizons(
        about="Solar System Barycenter (0) {source: DE421}", states=states_about("ssb")
    ),
    "horizons about earth and moon": horizons(
        about="Earth-Moon Barycenter (3)", states=states_about("emb")
    ),
    "opm about the sun": opm().partition("X =")[0].replace("EARTH", "SUN")
    + writers.kvn(dict(zip(writers.AXES, states_about("sun")[0], strict=True))),
    "gmat": gmat(),
    "gmat ecliptic": gmat("EarthMJ2000Ec", "ECLIPJ2000"),
    "gmat fixed": gmat("EarthFixed", "ITRF", "A1ModJulian"),
}
TABLES = {
    "units in headings": (csv(), {}),
    "options": (
        csv("t,x,y,z,vx,vy,vz", stamps("GPS"), 1000 * STATES),
        {"units": "m", "time_scale": "gps"},
    ),
    "mixed units": (
        csv(
            "MJD TT,x_km,y_km,z_km,x_dot [m/s],y_dot [m/s],z_dot [m/s]",
            stamps("TT", 58909.0),
            STATES * np.repeat([1, 1000], 3),
        ),
        {},
    ),
    "other order": (
        csv("JDTDB,vz,vy,vx,z,y,x", stamps("TDB", 2458909.5), STATES[:, ::-1]),
        {"units": "km"},
    ),
    "backward": (csv("UTC,x,y,z", stamps()[::-1], STATES[::-1, :3]), {"units": "km"}),
    "a time zone": (
        csv(
            "time,x,y,z",
            [f"{s[:11]}{int(s[11:13]) + 2:02}{s[13:]}+02:00" for s in stamps()],
            STATES[:, :3],
        ),
        {"units": "km"},
    ),
    "pandas": (_labelled(csv(), ",", ","), {}),
    "pandas with tabs": (_labelled(csv(), "\t", "\t"), {}),
    "r": (_labelled(csv("UTC,x_km,y_km,z_km", rows=STATES[:, :3]), " "), {}),
    "numbered by id": (_labelled(csv(), ",", "id,"), {}),
    "dates as labels": (csv(",x,y,z", rows=STATES[:, :3]), {"units": "km", "time_scale": "utc"}),
    "dates as labels, with tabs": (
        csv(",x,y,z", rows=STATES[:, :3]).replace(",", "\t"),
        {"units": "km", "time_scale": "utc"},
    ),
    **{
        f"a scale in each cell: {form}": (
            csv("time,x,y,z,vx,vy,vz", [form.format(s) for s in stamps(scale)]).replace(
                ",", between
            ),
            {"units": "km"},
        )
        for form, scale, between in (
            ("{} TAI", "TAI", ","),
            ("{} GPS", "GPS", " "),
            ("{} (TDB)", "TDB", ";"),
            ("UTC={}", "UTC", ","),
            ("{}Z UTC", "UTC", ","),
        )
    },
    "exponents in dates": (
        csv("MJD UTC,x,y,z,vx,vy,vz", _with_exponents(stamps(form=58909.0))),
        {"units": "km"},
    ),
    "a comment that looks like headings": ("# X Y Z\n" + csv().replace("\n", "\n# x y z\n", 1), {}),
    "eci": (
        csv("UTC,ECI X (km),ECI Y (km),ECI Z (km),ECI VX (km/s),ECI VY (km/s),ECI VZ (km/s)"),
        {},
    ),
    "j2000, as spice means it": (
        csv("UTC,x_j2000,y_j2000,z_j2000", rows=STATES[:, :3]),
        {"units": "km"},
    ),
    "one row": (csv(times=stamps()[:1], rows=STATES[:1]), {}),
}


@cache
def by_spice():
    with spice.flying(ORBIT, ORBIT.epoch + 7100):
        return np.array(
            [phase[2:] for phase in spice.phases(ORBIT.epoch + 1, ORBIT.epoch + 7100, 60.0)]
        )


def edges(source):
    start = source.epoch if isinstance(source, predictor.MeanElements) else ORBIT.epoch
    events = predictor.predict(source, start=start + 1, stop=start + 7100, forces="kepler").events
    return np.array([(event.start, event.end) for event in events])


@pytest.mark.parametrize("name", FILES)
def test_a_file(read, name):
    assert edges(read(FILES[name])) == pytest.approx(by_spice(), abs=0.03, rel=0)


@pytest.mark.parametrize("name", TABLES)
def test_a_table(read, name):
    text, options = TABLES[name]
    assert edges(read(text, **INERTIAL, **options)) == pytest.approx(by_spice(), abs=0.03, rel=0)


@pytest.mark.parametrize(
    ("form", "frame"),
    [
        ("{v}{a}_ecef", "ITRF"),
        ("ECEF {v}{a}", "ITRF"),
        ("{v}{a} (ITRF2014)", "ITRF"),
        ("{v}{a}ECEF", "ITRF"),
        ("{kind}_{a}_teme", "TEME"),
        ("{a} {kind} (J2000)", "EME2000"),
    ],
)
def test_a_frame_in_the_headings(read, form, frame):
    names = [form.format(a=a, v=v, kind=k) for v, k in (("", "pos"), ("v", "vel")) for a in "xyz"]
    text = csv(",".join(["UTC", *names]), rows=writers.states_in(frame))
    (segment,) = read(text, units="km", centre="earth").segments
    assert segment.velocities == pytest.approx(STATES[:, 3:], abs=1e-5)
    with pytest.raises(predictor.PredictionError, match="--frame is mod, but the file's is"):
        read(text, units="km", frame="mod")


@pytest.mark.parametrize("options", [{}, {"frame": "gcrf"}, {"frame": "itrf"}])
def test_of_two_frames_in_one_table_the_right_columns_are_taken(read, options):
    rows = np.hstack([STATES, writers.states_in("ITRF")[:, :3]])
    text = csv("UTC,x_eci,y_eci,z_eci,vx,vy,vz,x_ecef,y_ecef,z_ecef", rows=rows)
    (segment,) = read(text, units="km", **options).segments
    assert np.hstack([segment.positions, segment.velocities]) == pytest.approx(STATES, abs=0.01)


def test_each_spacecraft_of_a_gmat_report_has_its_own_clock(read):
    late = [f"{float(t) + 0.5:.10f}" for t in stamps(form=28909.5)]
    other = writers.lines_of(
        ["A.UTCModJulian A.EarthICRF.X A.EarthICRF.Y A.EarthICRF.Z", *late], [[], *-STATES[:, :3]]
    )
    pairs = list(zip(other.splitlines(), gmat().splitlines(), strict=True))
    text = "\n".join(map(" ".join, pairs))
    assert [
        read(text, object_name=name).start - ORBIT.epoch for name in ("Sat", "A")
    ] == pytest.approx([0, 43200], abs=1e-4)
    borrowing = read("\n".join(f"{a.split(' ', 1)[1]} {b}" for a, b in pairs), object_name="A")
    assert (borrowing.start, "that of Sat is used" in borrowing.warnings[0]) == (ORBIT.epoch, True)


def test_a_z_only_ends_a_time_whose_message_names_another_scale(read):
    source = read(oem(scale="TT", form="%Y-%m-%dT%H:%M:%S.%fZ"))
    assert source.start == pytest.approx(ORBIT.epoch, abs=1e-6, rel=0)
    assert source.warnings == (
        "the times end in Z, as for UTC, but are read in the TIME_SYSTEM, TT",
    )


@pytest.mark.parametrize("frame", FRAMES)
def test_a_frame_is_right_to_metres(read, frame):
    """The edges would not show a small turn about the Sun's direction."""
    (segment,) = read(oem(frame)).segments
    assert segment.positions == pytest.approx(STATES[:, :3], abs=0.01)
    assert segment.velocities == pytest.approx(STATES[:, 3:], abs=1e-5)


def test_typed_numbers(capsys):
    anomaly = np.degrees(spice.spiceypy.oscltx(STATES[0], 0.0, spice.GM["earth"])[8])
    in_metres = [f"{value:e}" for value in 1000 * writers.states_in("TEME")[0]]
    for numbers in (
        [
            "--elements",
            *map(str, [7000 / 0.99, 0.01, 51.6, 10, 20, anomaly]),
            "--epoch",
            "2020-03-01",
        ],
        [
            "--state",
            *in_metres,
            "--units",
            "m",
            "--frame",
            "teme",
            "--epoch",
            "2020-03-01 00:00:37 TAI",
        ],
    ):
        span = ["--start", "2020-03-01T00:00:01", "--stop", "2020-03-01T01:58:20"]
        assert main(["predict", *numbers, *span, "--forces", "kepler", "--format", "json"]) == 0
        events = json.loads(capsys.readouterr().out)["events"]
        found = np.array([(Time.of(event["start"]), Time.of(event["end"])) for event in events])
        assert found == pytest.approx(by_spice(), abs=0.03, rel=0)


def _with_decimal_commas(text):
    return re.sub(r"(?<=\d)\.(?=\d)", ",", text.replace(",", ";"))


VARIATIONS = {
    "utf-8 mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "lower case": str.lower,
    "upper case": lambda text: text if text[0] in "<[" else text.upper(),  # XML and JSON forbid it.
    "tabs": lambda text: re.sub(r'("[^"]*")| ', lambda match: match[1] or "\t", text),
    "blank lines": lambda text: "\n \n" + text.replace("\n", " \n\n"),
    "no last newline": str.rstrip,
    "fortran exponents": lambda text: re.sub(r"(?<=\d)[eE](?=[+-]\d)", "D", text),
    "a title like headings": lambda text: "# time x y z\n" + text,
    "title rows": lambda text: "Orbit of the probe, Überflug 3\nFrom flight dynamics\n\n" + text,
}


@pytest.mark.parametrize("variation", VARIATIONS)
def test_every_reader_takes_an_ordinary_variation(read, variation):
    for name, (text, options) in writers.TEXTS.items():
        varied = read(VARIATIONS[variation](text), **options)
        assert edges(varied).tolist() == edges(read(text, **options)).tolist(), name


@pytest.mark.parametrize("name", ["csv", "omm csv", "horizons csv"])
def test_semicolons_with_decimal_commas(read, name):
    text, options = writers.TEXTS[name]
    assert (
        edges(read(_with_decimal_commas(text), **options)).tolist()
        == edges(read(text, **options)).tolist()
    )


def test_second_sixty(read):
    times = ["2016-12-31T23:59:59Z", "2016-12-31T23:59:60Z", "2017-01-01T00:00:00Z"]
    (segment,) = read(csv(times=times, rows=STATES[:3]), **INERTIAL).segments
    assert np.diff(segment.times) == pytest.approx([1, 1])
