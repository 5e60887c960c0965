"""The clocks, against ERFA."""

import calendar
import math

import erfa
import numpy as np
import pytest

from predictor.model.errors import Status
from predictor.model.timescales import DAY, J2000
from predictor.native import navigation as nav

ALWAYS = (-3e10, 3e10)
MISSION = (8.2e8, 1.3e9)  # 2025 to 2041
TOLERANCE_S = 0.5e-6
LEAPS = [(y, m, int(count)) for y, m, count in erfa.leap_seconds.get().tolist() if y >= 1972][1:]


def from_tai(first, second):
    first, second = erfa.taitt(first, second)
    return (first - J2000) * DAY + second * DAY


def from_utc(date):
    first, second, flag = erfa.ufunc.dtf2d(b"UTC", *date)
    assert flag in (0, 1)
    return from_tai(*erfa.ufunc.utctai(first, second)[:2])


def count_on(date):
    return int(erfa.ufunc.dat(*date[:3], 0.0)[0])


def unix(date):
    return calendar.timegm((*date[:5], 0)) + date[5]


def near(time):
    return Status.OK, pytest.approx(time, abs=TOLERANCE_S, rel=0)


def test_dates_and_unix_seconds_agree_with_erfa():
    random, worst = np.random.default_rng(1), 0.0
    for _ in range(5000):
        year, month, hour, minute = random.integers([1972, 1, 0, 0], [2061, 13, 24, 60]).tolist()
        day = int(random.integers(calendar.monthrange(year, month)[1])) + 1
        date = (year, month, day, hour, minute, random.uniform(0, 60))
        for status, time in (
            nav.time_from_utc(ALWAYS, date, count_on(date)),
            nav.time_from_unix(ALWAYS, unix(date), count_on(date)),
        ):
            assert status == Status.OK
            worst = max(worst, abs(time - from_utc(date)))
    print(f"{worst:.2g} s")
    assert worst < TOLERANCE_S


def test_gps_and_tai_agree_with_erfa():
    random = np.random.default_rng(2)
    gps_zero, tai_zero = sum(erfa.cal2jd(1980, 1, 6)), sum(erfa.cal2jd(1958, 1, 1))
    for _ in range(2000):
        week, seconds = int(random.integers(4225)), random.uniform(0, 7 * DAY)
        wanted = from_tai(gps_zero + 7 * week, (seconds + 19) / DAY)
        assert nav.time_from_gps(ALWAYS, week, seconds) == near(wanted)
        days = int(random.integers(37600))
        wanted = from_tai(tai_zero + days, seconds / DAY)
        assert nav.time_from_tai(ALWAYS, days * DAY + seconds) == near(wanted)


def test_every_month_has_its_days_and_no_more():
    for year in (1972, 1999, 2000, 2026, 2028, 2100, 2400):
        for month in range(1, 13):
            last = (year, month, calendar.monthrange(year, month)[1], 12, 0, 0.0)
            assert nav.time_from_utc(ALWAYS, last, count_on(last))[0] == Status.OK
            after = (year, month, last[2] + 1, 12, 0, 0.0)
            assert nav.time_from_utc(ALWAYS, after, count_on(last))[0] == Status.ERROR_OUT_OF_RANGE


def test_the_past_has_one_count_and_only_its_own_leap_seconds():
    leaps = 0
    for year in range(1972, 2027):
        for month in range(1, 13):
            last = (year, month, calendar.monthrange(year, month)[1], 23, 59)
            for date in ((year, month, 1, 0, 0, 0.0), (*last, 59.5)):
                taken = [n for n in range(45) if nav.time_from_utc(ALWAYS, date, n)[0] == 0]
                assert taken == [count_on(date)]
            found = nav.time_from_utc(ALWAYS, (*last, 60.5), count_on(last))
            if erfa.ufunc.dtf2d(b"UTC", *last, 60.5)[2] in (0, 1):
                assert found == near(from_utc((*last, 60.5)))
                leaps += 1
            else:
                assert found[0] == Status.ERROR_OUT_OF_RANGE
    assert leaps == len(LEAPS) == 27


def test_a_unix_clock_may_step_at_either_end_of_a_leap_second():
    for year, month, count in LEAPS:
        date = (year, month, 1, 0, 0, 0.0)
        midnight, inside = unix(date), near(from_utc(date) - 0.5)
        assert nav.time_from_unix(ALWAYS, midnight + 0.5, count - 1) == inside
        assert nav.time_from_unix(ALWAYS, midnight - 0.5, count) == inside
        assert nav.time_from_unix(ALWAYS, midnight + 1.5, count - 1)[0] == Status.ERROR_OUT_OF_RANGE
        assert nav.time_from_unix(ALWAYS, midnight - 1.5, count)[0] == Status.ERROR_OUT_OF_RANGE


@pytest.mark.parametrize(
    ("year", "month", "least", "most"),
    [(2027, 6, 37, 37), (2027, 7, 36, 38), (2028, 1, 35, 39), (2060, 1, 27, 103)],
)
def test_the_future_may_gain_or_lose_a_second_each_half_year(year, month, least, most):
    date, counts = (year, month, 1, 12, 0, 0.0), range(-40, 120)
    wanted = list(range(least, most + 1))
    assert [n for n in counts if nav.time_from_utc(ALWAYS, date, n)[0] == 0] == wanted
    assert [n for n in counts if nav.time_from_unix(ALWAYS, unix(date), n)[0] == 0] == wanted


def test_a_window_refuses_its_own_times_on_the_wrong_clock():
    for time in np.linspace(*MISSION, 50):
        assert nav.check_window(MISSION, time) == Status.OK
        as_unix, as_gps, rolled_over = time + 946727930.816, time + 630763148.816, time - 7168 * DAY
        for wrong in (as_unix, as_gps, rolled_over, time * 1000, time / DAY + J2000):
            assert nav.check_window(MISSION, wrong) == Status.ERROR_OUTSIDE_WINDOW


def test_each_refusal_names_its_cause():
    assert nav.check_window((0.0, 0.0), 0.0) == Status.ERROR_SPAN
    assert nav.check_window((math.nan, 1.0), 0.0) == Status.ERROR_NOT_FINITE
    assert nav.time_from_gps(MISSION, 2431, 604800.0)[0] == Status.ERROR_OUT_OF_RANGE
    assert nav.time_from_gps(MISSION, 2431 % 1024, 0.0)[0] == Status.ERROR_OUTSIDE_WINDOW
    assert nav.time_from_tai(MISSION, math.inf)[0] == Status.ERROR_NOT_FINITE
    assert nav.time_from_unix(MISSION, 0.0, 37)[0] == Status.ERROR_OUTSIDE_WINDOW
