"""Time scales, frames and the fit of the ephemeris."""

import numpy as np
import pytest
import spiceypy

import predictor
from predictor import PredictionError, Time
from predictor.ground.kernel import default_path
from predictor.model.timescales import format_utc, parse_times
from predictor.reference.request import Request
from predictor.reference.sky import Sky
from support import spice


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
    "text",
    ["2026-02-29", "2026-366T00:00", "2026-06-30T23:59:60", "1/2/2026", "2026-01-01T00:00+25:00"],
)
def test_a_time_that_does_not_exist_or_is_unclear_is_refused(text):
    with pytest.raises(PredictionError, match="is not a"):
        Time.of(text)


def sky_at(table, time):
    sky = Sky(Request(time, time, table), time, time)
    while not sky.reaches(time):
        sky.work(time, time + 1)
    assert not sky.on_series
    return sky


@pytest.mark.parametrize("start", ["1899-07-29T01:00", "1969-07-16", "2026-03-01", "2053-09-08"])
def test_the_fit_follows_the_kernel_to_its_very_ends(start):
    start = Time.of(start)
    table = predictor.ephemeris_table(start, start + 30.9 * 86400)
    for time in start + np.linspace(0, 30.7 * 86400, 90):
        sky, later = sky_at(table, time), time + 2000
        assert (
            np.linalg.norm(sky.sun(0, later)[0] - spice.relative("sun", "earth", later)[:3]) < 0.02
        )
        assert (
            np.linalg.norm(sky.other(0, later)[0] - spice.relative("moon", "earth", later)[:3])
            < 0.003
        )


@pytest.mark.parametrize("date", ["2003-05-01", "2018-07-27", "2041-01-09"])
def test_the_moon_keeps_its_face_to_the_earth(date):
    """Over years the optical librations, of up to 8 degrees, average out."""
    times = Time.of(date) + np.linspace(0, 6 * 3.156e7, 400)
    table = predictor.ephemeris_table(times[0], times[-1])
    seen = []
    for time in times:
        sky = sky_at(table, time)
        earth = spiceypy.vhat(spice.relative("earth", "moon", time)[:3])
        seen.append([earth @ sky.equator(1, time)[1], earth @ sky.pole[1]])
    assert np.degrees(np.abs(np.mean(seen, axis=0))).max() < 0.2
    assert np.degrees(np.abs(seen)).max() < 8.2


def test_a_kernel_that_is_not_one_is_named(tmp_path):
    (tmp_path / "text.bsp").write_text("hello")
    (tmp_path / "cut.bsp").write_bytes(default_path().read_bytes()[:100_000])
    for name in ("text.bsp", "cut.bsp", "absent.bsp"):
        with pytest.raises(PredictionError, match=name):
            predictor.ephemeris_table("2026-01-01", "2026-01-02", tmp_path / name)
