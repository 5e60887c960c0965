"""Time scales, frames and the fit of the ephemeris."""

import re
import shutil
import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path

import astropy_iers_data
import numpy as np
import pytest
import spiceypy

import predictor
from predictor import PredictionError, Time
from predictor.definitions.request import Request
from predictor.ground import attitude
from predictor.ground.kernel import default_path
from predictor.model.timescales import format_utc, parse_times, typed_time
from predictor.reference.ephemeris_cache import EphemerisCache
from support import spice
from support.tools import run

# The mean-Earth axes relative to the principal ones, for which J2000 stands in.
MEAN_EARTH_FRAME = [
    "FRAME_TURNED = 1400001",
    "FRAME_1400001_NAME = 'TURNED'",
    "FRAME_1400001_CLASS = 4",
    "FRAME_1400001_CLASS_ID = 1400001",
    "FRAME_1400001_CENTER = 301",
    "TKFRAME_1400001_RELATIVE = 'J2000'",
    "TKFRAME_1400001_SPEC = 'ANGLES'",
    "TKFRAME_1400001_UNITS = 'ARCSECONDS'",
    "TKFRAME_1400001_ANGLES = ( 67.92 78.56 0.30 )",
    "TKFRAME_1400001_AXES = ( 3 2 1 )",
]


@pytest.mark.parametrize(
    ("text", "scale"),
    [
        ("2000-01-01T12:00:00", "TT"),
        ("2000-01-01T11:59:27.816", "TAI"),
        ("2000-01-01T11:58:55.816Z", "UTC"),
        ("2000-001T11:59:08.816", "GPS"),
        ("2000-01-01 11:59:59.9999", "TDB"),
    ],
)
def test_j2000_in_each_scale(text, scale):
    assert parse_times([text], scale)[0] == pytest.approx(0, abs=1e-5)


def test_a_leap_second_is_read_and_written():
    texts = ["2016-12-31T23:59:59.500Z", "2016-12-31T23:59:60.500Z", "2017-01-01T00:00:00.500Z"]
    assert np.diff(parse_times(texts)) == pytest.approx([1, 1], abs=1e-6)
    assert format_utc(parse_times(texts)) == texts


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        *(
            (date, "00:00:00")
            for date in ("20240513", "May 13 2024", "may 13th, 2024", "13 May 2024")
        ),
        ("Monday, 13 May 2024 14:30:05 GMT", "14:30:05"),
        ("May 13, 2024 2:30 PM", "14:30:00"),
        ("May 13 2024 12:30 am", "00:30:00"),
        ("2024 May 13 14:30", "14:30:00"),
        ("13 May 2024  4: 3: 5.0", "04:03:05"),
        ("20240513T143005Z", "14:30:05"),
        ("202405131430", "14:30:00"),
        ("20240513 14:30:23 GPS", "14:30:05"),
        ("2024-05-13 14:30:05+02", "12:30:05"),
        ("2.460444e+06", "12:00:00"),
    ],
)
def test_a_time_as_people_type_it(text, wanted):
    assert Time.of(text).utc == f"2024-05-13T{wanted}.000Z"


def test_now_and_today():
    before, (now, today, tomorrow), after = (
        Time.of(datetime.now(UTC)),
        map(Time.of, ["now", "Today", "tomorrow"]),
        Time.of(datetime.now(UTC) + timedelta(minutes=1)),
    )
    assert before - 1 <= now <= after
    assert today.utc in {f"{time.utc[:10]}T00:00:00.000Z" for time in (before, after)}
    assert 0 < tomorrow - now <= 86401 + after - before


def test_an_option_never_overrides_the_scale_of_a_typed_time():
    assert typed_time("2020-03-01 00:00:37 TAI", "TAI") == Time.of("2020-03-01")
    for text in ("2020-03-01T00:00Z", "2020-03-01 00:00 UTC", "2020-03-01T01:00+01:00", "now"):
        with pytest.raises(PredictionError, match="states UTC, but its scale is given as GPS"):
            typed_time(text, "GPS")
    with pytest.raises(PredictionError, match="states UTC"):
        Time.of("2020-03-01T00:00Z GPS")


def with_leap_seconds(folder, text, script):
    """The lines that a script prints when the IERS's file has this text."""
    (folder / "leaps").write_text(text)
    prelude = (
        "import astropy_iers_data as iers\n"
        f"iers.IERS_LEAP_SECOND_FILE = {str(folder / 'leaps')!r}\n"
        "from predictor import *\n"
        "def warnings(day):\n"
        "    print(*predict(State(day, [42164, 0, 0], [0, 3.07, 0]), hours=1).warnings)\n"
    )
    return run(sys.executable, "-W", "ignore", "-c", prelude + script).splitlines()


def test_a_leap_second_that_only_the_iers_has(tmp_path):
    text = Path(astropy_iers_data.IERS_LEAP_SECOND_FILE).read_text()
    text += f"    66154.0    1  1 2040       {int(text.split()[-1]) + 1}\n"
    said = with_leap_seconds(
        tmp_path,
        re.sub(r"expires on.*", "expires on 28 December 2040", text),
        "print(round(Time.of('2040-01-01') - Time.of('2039-12-31T23:59'), 3))\n"
        "print(Time.of('2039-365T23:59:60')); warnings('2040-12-27'); warnings('2040-12-28')",
    )
    assert said[:3] == ["61.0", "2039-12-31T23:59:60.000Z", ""]
    assert "outside the table of leap seconds, 1960-01-01 to 2040-12-28" in said[3]


def test_a_file_of_leap_seconds_that_cannot_be_read_vouches_for_nothing(tmp_path):
    said = with_leap_seconds(tmp_path, "hello", "warnings('2016-01-01'); warnings('2040-01-01')")
    assert ["outside the table" in line for line in said] == [False, True]


@pytest.mark.parametrize(
    "text",
    [
        "13 Mai 2024",
        "05-13-24",
        "2024-05-13-12",
        "May 13 2024 13:00 PM",
        "1715558400",
        "2026-02-29",
        "2026-366T00:00",
        "2026-06-30T23:59:60",
        "1/2/2026",
        "2026-01-01T00:00+25:00",
    ],
)
def test_a_time_that_does_not_exist_or_is_unclear_is_refused(text):
    with pytest.raises(PredictionError, match="is not a"):
        Time.of(text)


def cache_at(table, time):
    cache = EphemerisCache(Request(time, time, table), time, time)
    while not cache.reaches(time):
        cache.work(time, time + 1)
    assert not cache.on_series
    return cache


@pytest.mark.parametrize("start", ["1899-07-29T01:00", "1969-07-16", "2026-03-01", "2053-09-08"])
def test_the_fit_follows_the_kernel_to_its_very_ends(start):
    start = Time.of(start)
    table = predictor.ephemeris_table(start, start + 30.9 * 86400)
    for time in start + np.linspace(0, 30.7 * 86400, 90):
        cache, later = cache_at(table, time), time + 2000
        assert (
            np.linalg.norm(cache.sun(0, later)[0] - spice.relative("sun", "earth", later)[:3])
            < 0.02
        )
        assert (
            np.linalg.norm(cache.other(0, later)[0] - spice.relative("moon", "earth", later)[:3])
            < 0.003
        )


@pytest.mark.parametrize("date", ["2003-05-01", "2018-07-27", "2041-01-09"])
def test_the_moon_keeps_its_face_to_the_earth(date):
    """Over years the optical librations, of up to 8 degrees, average out."""
    times = Time.of(date) + np.linspace(0, 6 * 3.156e7, 400)
    table = predictor.ephemeris_table(times[0], times[-1])
    seen = []
    for time in times:
        cache = cache_at(table, time)
        earth = spiceypy.vhat(spice.relative("earth", "moon", time)[:3])
        seen.append([earth @ cache.equator(1, time)[1], earth @ cache.pole[1]])
    assert np.degrees(np.abs(np.mean(seen, axis=0))).max() < 0.2
    assert np.degrees(np.abs(seen)).max() < 8.2


@pytest.mark.parametrize("date", ["2003-05-01", "2026-08-12"])
def test_the_lunar_field_is_turned_on_the_principal_axes(date):
    """SPICE has the same model of the mean-Earth axes, and NAIF's own definition of the turn."""
    time, (ascension, declination, meridian) = Time.of(date), attitude._LIBRATIONS[:, 2:].T
    terms = {
        "BODY3_NUT_PREC_ANGLES": attitude._LIBRATIONS[:, :2].ravel(),
        "BODY301_NUT_PREC_RA": ascension,
        "BODY301_NUT_PREC_DEC": declination,
        "BODY301_NUT_PREC_PM": meridian,
    }
    spice.load()
    for name, values in terms.items():
        spiceypy.pdpool(name, values.tolist())
    spiceypy.lmpool(MEAN_EARTH_FRAME)
    wanted = spiceypy.pxform("TURNED", "J2000", 0) @ spiceypy.pxform("J2000", "IAU_MOON", time)
    for name in terms:
        spiceypy.dvpool(name)
    assert attitude.moon_axes(np.array(time)) == pytest.approx(wanted, abs=1e-5)
    cache = cache_at(predictor.ephemeris_table(time, time), time)
    assert [*cache.equator(1, time), cache.pole[1]] == pytest.approx(wanted, abs=2e-5)


def test_a_kernel_that_is_not_one_is_named(tmp_path):
    (tmp_path / "text.bsp").write_text("hello")
    (tmp_path / "cut.bsp").write_bytes(default_path().read_bytes()[:100_000])
    for name in ("text.bsp", "cut.bsp", "absent.bsp"):
        with pytest.raises(PredictionError, match=name):
            predictor.ephemeris_table("2026-01-01", "2026-01-02", tmp_path / name)


def test_a_table_is_fitted_once_until_its_kernel_changes(tmp_path):
    path = tmp_path / "planets.bsp"
    shutil.copy(default_path(), path)
    table = predictor.ephemeris_table("2026-03-05", "2026-03-05T01:00", path)
    assert predictor.ephemeris_table("2026-03-05T02:00", "2026-03-05T03:00", path) is table
    path.write_bytes(b"no kernel")
    with pytest.raises(predictor.PredictionError, match="not a whole, readable SPK"):
        predictor.ephemeris_table("2026-03-05", "2026-03-05T01:00", path)


def test_both_ways_of_writing_utc_agree():
    """Times since the last leap second take a quicker way, unless an earlier one is with them."""
    times = np.random.default_rng(1).uniform(5.4e8, 2.9e10, 5000).round(4) + 3e-5
    times[:3] = predictor.Time.of("2017-01-01") + np.array([0, 0.0004, 86399.9996])
    assert format_utc(times) == format_utc([*times, 0.0])[:-1]
