"""What the service says, from each source, against the truth and against SPICE."""

import numpy as np
import pytest

import predictor
from predictor import Status, Time, Trajectory
from predictor.ground.sgp4_model import ElementSet
from predictor.native._core import lib
from predictor.native.navigation import Elements
from predictor.sources.mean_elements import MeanElements
from support import spice
from support.on_board import EPOCH, Spacecraft, low_truth, sound
from support.orbits import orbit
from support.truth import DAY, HOUR, Truth, weather

ELEMENTS = Elements(EPOCH - 0.3 * DAY, 15.2, 0.0012, 97.5, 40.0, 10.0, 20.0, 2e-4)


def eclipses_of(craft):
    rows = []
    while (answer := craft.service.eclipse(len(rows)))[0] >= 0:
        rows.append(answer[1:])
    assert answer[0] == Status.ERROR_OUTSIDE_SCHEDULE
    return rows


def errors_and_margins(craft, edges):
    pairs = []
    for eclipse, margins in eclipses_of(craft):
        if not eclipse.clipped_start:
            pairs.append((np.abs(edges[:, 0] - eclipse.start).min(), margins.start_s))
        if not eclipse.clipped_end:
            pairs.append((np.abs(edges[:, 1] - eclipse.end).min(), margins.end_s))
    return np.array(pairs).T


def vouched_for(craft):
    craft.tick()
    assert craft.service.vouch(0.1) == Status.OK
    return craft


@pytest.fixture(scope="module")
def settled():
    return Spacecraft(low_truth()).run(4 * HOUR, fix_every=60)


def test_every_edge_of_a_day_is_inside_its_margin(settled):
    errors, margins = errors_and_margins(settled, settled.truth.real_edges)
    assert (settled.reason, settled.report.source) == ("CONFIRMED", lib.ECL_FROM_FIXES)
    assert len(errors) > 28
    assert max(errors / margins) < 1
    assert max(margins) < 12


def test_the_outlook_is_of_real_sunlight_unless_another_is_asked_for(settled):
    airless = Spacecraft(low_truth(), shadow=lib.ECL_SHADOW_ELLIPSOID).run(1500, fix_every=60)
    half = Spacecraft(low_truth(), threshold=0.5).run(1500, fix_every=60)
    truth = settled.truth
    for craft, edges in (
        (settled, truth.real_edges),
        (airless, truth.edges()),
        (half, truth.edges(shadow="real", threshold=0.5)),
    ):
        assert errors_and_margins(craft, edges)[0][0] < 0.5
    assert errors_and_margins(settled, truth.edges())[0][0] > 5


def test_the_sun_the_beta_angle_and_the_light():
    craft = Spacecraft(low_truth()).run(300, fix_every=30)
    twilights, beta_errors = [], []

    def compare():
        status, sun = craft.service.sun()
        assert status == Status.OK
        time = craft.report.time
        if round(craft.now) % 50 == 0:
            row = craft.truth.row(time)
            to_sun = spice.relative("sun", "earth", time)[:3] - row[:3]
            to_sun, normal = (v / np.linalg.norm(v) for v in (to_sun, np.cross(row[:3], row[3:])))
            assert np.linalg.norm(list(sun.direction) - to_sun) < 1e-7
            beta_errors.append(abs(sun.beta_rad - np.arcsin(to_sun @ normal)))
        light = np.interp(time - craft.truth.start, seconds, craft.truth.light)
        assert abs(sun.sunlight - light) < 0.03
        twilights.append(0.01 < light < 0.99)

    seconds = np.arange(len(craft.truth.light), dtype=float)
    craft.run(5000, fix_every=60, each=compare)
    assert sum(twilights) > 30
    assert len(beta_errors) == 100
    assert max(beta_errors) < 5e-4


def test_the_sunlit_seconds_between_any_two_times(settled):
    start, light = settled.truth.start, settled.truth.light
    total = np.cumsum(light)
    twilight_s = np.sum((light > 0.01) & (light < 0.99)) / settled.truth.real_edges.size
    entry, leaving = next(e for e in settled.truth.real_edges if e[0] > settled.now)
    times = [settled.now, entry + 5, entry + 15, entry + 900, leaving - 9, settled.now + 20 * HOUR]
    for k, first in enumerate(times):
        for last in times[k:]:
            status, seconds = settled.service.sunlit(first, last)
            wanted = total[round(last - start)] - total[round(first - start)]
            # A quarter of a twilight for each end that falls in one, and the orbit's own error.
            in_twilight = sum(0.01 < light[round(time - start)] < 0.99 for time in (first, last))
            assert status == Status.OK
            assert seconds == pytest.approx(wanted, abs=1 + in_twilight * twilight_s / 4)
    assert settled.service.sunlit(entry, entry - 1)[0] == Status.ERROR_SPAN
    assert settled.service.sunlit(entry, np.nan)[0] == Status.ERROR_SPAN
    assert settled.service.sunlit(entry, entry + DAY)[0] == Status.ERROR_OUTSIDE_SCHEDULE


def test_one_fix_a_day_at_280_km():
    shares = []
    for seed in range(4):
        state = orbit(EPOCH, 6658, 0.001, 51.6, 90 * seed, drag_m2_kg=0.005)
        truth = Truth(state, 3.2, weather(seed))
        # A slow task, so that days pass quickly.
        craft = Spacecraft(
            truth, cycle_s=60.0, fix_delay_s=30.0, renewal_s=4 * HOUR, clock_drift=0.0
        )
        for minute in range(2 * 1440 + 245):
            time = truth.start + 60 * minute
            craft.service.tick(time, 20000)
            if minute % 1440 == 0:
                assert craft.service.fix(truth.fix(time, craft.random)) == Status.OK
        assert craft.service.vouch(0.0) == Status.OK  # So that the clock adds nothing.
        errors, margins = errors_and_margins(craft, truth.real_edges)
        shares += list(errors / margins)
    assert len(shares) > 100
    assert max(shares) < 1


def test_elements_give_the_schedule_of_the_sgp4_package():
    craft = Spacecraft(low_truth(), slices=64)
    assert craft.service.elements(ELEMENTS) == Status.OK
    vouched_for(craft).run(200)
    source = MeanElements([ElementSet(Time(ELEMENTS.epoch), *ELEMENTS[1:])], "")
    wanted = predictor.predict(source, start=EPOCH, hours=25, shadow="real").eclipses
    errors, margins = errors_and_margins(craft, np.array([(e.start, e.end) for e in wanted]))
    assert (craft.reason, craft.report.source) == ("CONFIRMED", lib.ECL_FROM_ELEMENTS)
    assert len(errors) > 28
    assert max(errors) < 0.01
    assert margins[0] < margins[-2] < 12


def test_elements_hold_only_up_to_a_burn_or_a_decay():
    craft = vouched_for(Spacecraft(low_truth(), slices=64))
    craft.service.elements(ELEMENTS)
    assert craft.service.burns([(EPOCH + 900, [1e-3, 0, 0], 2)]) == Status.OK
    assert craft.run(99).service.forecast()[1].outlook.horizon_s == pytest.approx(800)
    assert craft.run(810).reason == "NO_ORBIT"
    assert craft.service.burns([]) == Status.OK
    assert craft.run(99).reason == "NO_ORBIT"
    falling = ELEMENTS._replace(epoch=craft.now, mean_motion=16.45, bstar=2e-3)
    assert craft.service.elements(falling) == Status.OK
    status, forecast = craft.run(300).service.forecast()
    assert status == Status.WARNING_SAMPLES_END
    assert HOUR < forecast.outlook.horizon_s < 20 * HOUR


def test_a_table_of_states_about_the_moon_in_a_lunar_eclipse():
    truth = Truth(orbit("2026-03-03T05:00", 1900, 0.05, 40, 10, centre="moon"), 0.6)
    craft = Spacecraft(truth, slices=64, dynamics=low_truth().dynamics)
    for table in (truth.ephemeris, truth.table(300)):
        assert craft.service.table(table) == Status.OK
    errors, margins = errors_and_margins(vouched_for(craft).run(200), truth.real_edges)
    assert (craft.reason, craft.report.source) == ("CONFIRMED", lib.ECL_FROM_TABLE)
    assert craft.service.forecast()[1].outlook.longest_s > 3 * HOUR
    assert max(errors) < 0.05 < min(margins) < max(margins) < 20
    assert craft.run(10 * HOUR, sensor=sound).is_trusted
    assert not craft.times_of(lib.ECL_NOTICE_UNEXPECTED_DARK | lib.ECL_NOTICE_UNEXPECTED_LIGHT)


def test_a_gap_in_a_table_ends_the_schedule_and_the_next_segment_starts_another():
    truth = low_truth()
    craft = vouched_for(Spacecraft(truth, slices=64))
    craft.service.table(truth.table(120, range(11, 20)))
    assert craft.run(99).service.forecast()[1].outlook.horizon_s == pytest.approx(1100)
    assert craft.run_until(truth.start + 1800).reason == "NO_SCHEDULE"
    assert craft.report.renewal == Status.ERROR_SAMPLES_START
    assert craft.run_until(truth.start + 2600).is_trusted


def test_the_newest_sound_source_is_used():
    craft = vouched_for(Spacecraft(low_truth(), slices=64))

    def source_after(seconds, **options):
        return craft.run(seconds, **options).report.source

    assert source_after(1) == lib.ECL_FROM_NOTHING
    assert source_after(20, fix_every=60) == lib.ECL_FROM_FIXES
    assert craft.run(60).reason == "LONE_FIX"
    craft.service.elements(ELEMENTS)
    assert source_after(1) == lib.ECL_FROM_ELEMENTS
    craft.service.table(craft.truth.table(300))
    assert source_after(1) == lib.ECL_FROM_TABLE
    assert source_after(20, fix_every=60) == lib.ECL_FROM_FIXES
    assert source_after(DAY) == lib.ECL_FROM_TABLE


def test_a_planned_burn_is_in_the_schedule_before_it_happens():
    craft = Spacecraft(low_truth(0.02)).run(HOUR, fix_every=60)
    assert craft.service.burns([(EPOCH + 7000, [0.02, 0, 0], 2)]) == Status.OK
    assert craft.run(1).reason == "OUTDATED"
    errors, margins = errors_and_margins(craft.run(900, fix_every=60), craft.truth.real_edges)
    assert max(errors) < 10
    assert margins[-2] > 60  # A twentieth of the burn, for a day.
    craft.run_until(EPOCH + 6990, fix_every=60).run(15)
    # The plan is replaced before any fix has shown the burn.
    assert craft.service.burns([]) == Status.OK
    assert craft.run(900, fix_every=60).is_trusted
    assert not craft.times_of(lib.ECL_NOTICE_FIX_SUSPECT)


def test_the_margin_of_a_graze_is_what_a_wider_earth_does_to_it():
    truth = Truth(orbit("2026-02-26T22:00", 42164, mean=125), 0.2)
    craft = vouched_for(Spacecraft(truth, 0, 500, shadow=0, shadow_error_km=19.0, clock_drift=0.0))
    craft.service.table(truth.table(600))
    ((eclipse, margins),) = eclipses_of(craft.run(30))
    ((start, end),) = truth.edges(atmosphere_km=20)
    assert eclipse.end - eclipse.start < 1500
    assert 1 < (margins.start_s - 0.1) / (eclipse.start - start) < 1.3
    assert 1 < (margins.end_s - 0.1) / (end - eclipse.end) < 1.3


def test_the_moons_shadow_has_margins_too():
    truth = Truth(orbit("2026-08-12T15:00", 6928, 0, 97.6, 155, drag_m2_kg=0.01), 0.3)
    events = predictor.predict(Trajectory(truth.trajectory.segments), shadow="real").events
    assert {event.body for event in events} == {"earth", "moon"}
    for earth in (truth.dynamics.earth, truth.dynamics.earth._replace(ephemeris=b"")):
        dynamics = truth.dynamics._replace(earth=earth)
        craft = Spacecraft(truth, dynamics=dynamics, horizon_s=4 * HOUR).run(900, fix_every=30)
        errors, margins = errors_and_margins(craft, truth.real_edges)
        assert max(errors / margins) < 1
        assert max(margins) < 90
        assert craft.run(3 * HOUR, fix_every=60, sensor=sound).is_trusted
        assert not craft.times_of(lib.ECL_NOTICE_UNEXPECTED_DARK)
