"""When the service trusts itself, when it stops, and when it starts again."""

import numpy as np
import pytest

from predictor import Status
from predictor.native._core import ffi, lib
from support.on_board import BURN_TIME, EPOCH, Spacecraft, blindable, low_truth, sound
from support.truth import DAY, HOUR

UNEXPECTED = lib.ECL_NOTICE_UNEXPECTED_DARK | lib.ECL_NOTICE_UNEXPECTED_LIGHT


def flying(truth=None, seconds=900, **options):
    craft = Spacecraft(truth or low_truth(), **options).run(seconds, fix_every=30).run(30)
    assert craft.is_trusted
    return craft


def restarted(clock_error=0.0):
    """With a good orbit in its record, and no receiver from then on."""
    craft = flying(seconds=HOUR)
    craft.clock_error = clock_error
    craft.restart(craft.service.save()[1])
    return craft


def stays_trusted(craft):
    def check():
        assert craft.is_trusted, craft.reason

    return check


def test_from_a_clock_that_only_counts_to_full_trust():
    craft = Spacecraft(low_truth(), clock_error=-EPOCH)
    assert (craft.run(5).report.trust, craft.reason) == (lib.ECL_TRUST_NONE, "NO_TIME")
    assert craft.run(25, fix_every=30).reason == "NO_TIME"  # One fix is not believed.
    craft.run(5).run(90, fix_every=30)
    assert craft.is_trusted
    assert craft.report.time == pytest.approx(craft.now - 0.6)


@pytest.mark.parametrize("ahead", [946_727_930.816, 630_763_148.816], ids=["unix", "gps"])
def test_seconds_of_another_clock_are_no_time(ahead):
    craft = Spacecraft(low_truth(), clock_error=ahead)
    assert craft.run(3).reason == "NO_TIME"
    assert craft.fix(tag_error=ahead) == craft.service.vouch(1) == Status.ERROR_OUTSIDE_WINDOW


@pytest.mark.parametrize("slices", [1, 16])
@pytest.mark.parametrize("fix_every", [1, 31, 180])
def test_no_rate_of_fixes_starves_prediction(slices, fix_every):
    craft = Spacecraft(low_truth(), slices=slices, horizon_s=4 * HOUR, renewal_s=600)
    craft.run(7000 if slices == 1 else 1500, fix_every=fix_every)
    assert craft.is_trusted
    assert len(craft.times_of(lib.ECL_NOTICE_RENEWED)) >= 2


def test_nor_does_an_orbit_that_changes_with_every_third_fix():
    craft = Spacecraft(low_truth(), slices=4)
    for count in range(60):
        fix = craft.truth.fix(craft.run(30).now, craft.random)
        moved = fix.state._replace(position=fix.state.position + 3 * (count // 3 % 2))
        craft.service.fix(fix._replace(state=moved))
    assert len(craft.times_of(lib.ECL_NOTICE_ORBIT_CHANGED)) > 12
    assert len(craft.times_of(lib.ECL_NOTICE_RENEWED)) >= 2


@pytest.mark.parametrize(
    "fault",
    [{"tag_error": 9}, {"tag_error": -9}, {"tag_error": 2 * DAY}, {"delay": 20}, {"delay": 800}],
    ids=str,
)
def test_a_fix_with_a_wrong_time_sets_none(fault):
    craft = flying()
    assert craft.fix(**fault) == Status.OK
    craft.run(100, each=stays_trusted(craft))
    assert craft.report.time == pytest.approx(craft.now - 0.6)
    assert len(craft.times_of(lib.ECL_NOTICE_FIX_SUSPECT)) == 1
    assert craft.run(801).reason == "FIXES_DISAGREE"  # Nothing has answered it.
    assert craft.run(20, fix_every=30).is_trusted


def test_a_stale_fix_after_a_restart_confirms_nothing():
    craft = restarted().run(400)
    assert craft.fix(delay=200) == Status.OK
    assert craft.run(100).reason == "RESTARTED"
    assert craft.times_of(lib.ECL_NOTICE_FIX_BELIEVED)[-1] > craft.now - 100
    assert craft.report.time == pytest.approx(craft.now - 0.6)
    assert craft.run(10, fix_every=30).is_trusted


def test_a_clock_that_has_stepped_is_no_witness_for_fixes_that_are_as_stale():
    craft = flying()
    craft.clock_error -= 20
    for _ in range(2):
        assert craft.run(30).fix(delay=20.6) == Status.OK
    assert craft.run(30).worst_share() < 1
    assert craft.run(100, fix_every=30).report.clock_error_s < 2.1


def test_fixes_outvote_a_clock_that_was_vouched_for_wrongly():
    craft = Spacecraft(low_truth(), clock_error=500).run(1)
    craft.service.vouch(0.1)
    assert craft.run(300, fix_every=30).is_trusted
    assert craft.report.time == pytest.approx(craft.now - 0.6)


@pytest.mark.parametrize("step", [0.8, -5, 30])
def test_a_small_step_of_the_clock_widens_the_margins(step):
    craft = flying()
    before = craft.service.forecast()[1].entry_margin_s
    craft.clock_error += step
    assert craft.run(1).is_trusted
    assert craft.times_of(lib.ECL_NOTICE_CLOCK_STEP) == [craft.now]
    assert craft.service.forecast()[1].entry_margin_s == pytest.approx(before + abs(step), abs=0.01)
    assert craft.worst_share() < 1


@pytest.mark.parametrize("step", [100, -100, 3 * DAY])
def test_a_large_step_withdraws_trust_until_two_fixes_agree(step):
    craft = flying()
    craft.clock_error += step
    assert not craft.run(1).is_trusted
    assert craft.run(30, fix_every=30).report.time != pytest.approx(craft.now, abs=50)
    assert craft.run(150, fix_every=30).is_trusted
    assert craft.worst_share() < 1


def test_a_clock_that_stops_is_soon_astray():
    craft = flying()
    for _ in range(60):
        craft.clock_error -= 1
        craft.tick()
    assert not craft.is_trusted


def test_trust_ends_when_the_orbit_is_too_old():
    craft = flying(seconds=120, widest_margin_s=10.0, clock_drift=0.0)
    assert craft.run(4 * HOUR).reason == "TOO_UNCERTAIN"


def test_a_burn_withdraws_trust_at_the_second_fix():
    craft = flying(low_truth(0.02)).run_until(BURN_TIME + 5, fix_every=30).run(30)
    assert craft.run(60, fix_every=30).reason in ("FIXES_DISAGREE", "OUTDATED")
    assert craft.run(150, fix_every=30).is_trusted
    assert len(craft.times_of(lib.ECL_NOTICE_ORBIT_CHANGED)) == 1
    assert craft.worst_share() < 1


@pytest.mark.parametrize("level", [0.02, 0.5, 0.98])
@pytest.mark.parametrize("shadow", [lib.ECL_SHADOW_REAL, lib.ECL_SHADOW_CYLINDER])
def test_a_sound_sensor_never_objects_whatever_its_threshold(level, shadow):
    craft = flying(shadow=shadow)
    craft.run(2 * HOUR, 60, lambda _: craft.sighting(level), stays_trusted(craft))


@pytest.mark.parametrize(
    ("sighting", "into_night", "reason"),
    [(lib.ECL_SEES_DARK, -15, "UNEXPECTED_DARK"), (lib.ECL_SEES_SUN, 45, "UNEXPECTED_LIGHT")],
)
def test_the_sensor_withdraws_trust_within_seconds(sighting, into_night, reason):
    craft = flying()
    craft.run_until(craft.truth.real_edges[0, 0] + into_night - 3, fix_every=30)
    assert craft.run(2, sensor=lambda _: sighting).run(1, sensor=sound).is_trusted  # A glitch.
    assert craft.run(4, sensor=lambda _: sighting).reason == reason
    assert craft.times_of(getattr(lib, f"ECL_NOTICE_{reason}")) == [craft.now]
    assert craft.run(55, fix_every=30, sensor=sound).reason == reason
    assert craft.run(60, fix_every=30, sensor=sound).is_trusted


def test_margins_do_not_shrink_when_the_sensor_objects():
    craft = flying()
    before = craft.service.forecast()[1].entry_margin_s
    assert craft.run(5, sensor=lambda _: lib.ECL_SEES_DARK).reason == "UNEXPECTED_DARK"
    assert craft.service.forecast()[1].entry_margin_s == pytest.approx(before, abs=0.01)


def test_the_sensor_catches_a_burn_when_there_is_no_receiver():
    craft = flying(low_truth(0.02), HOUR)
    craft.run_until(BURN_TIME + 2 * 5700, sensor=sound)
    assert craft.reason.startswith("UNEXPECTED")


def test_a_blinded_sensor_withdraws_nothing():
    craft = flying()

    def tumbling(sighting):
        return blindable(sighting) if craft.now % 400 < 90 else lib.ECL_SEES_NOTHING

    craft.run(2 * HOUR, 60, tumbling, stays_trusted(craft))


@pytest.mark.parametrize("sensor", [sound, blindable])
@pytest.mark.parametrize("clock_error", [0, 4, -4])
def test_after_a_restart_a_whole_night_confirms_the_time(sensor, clock_error):
    craft = restarted(clock_error)
    _, dawn = next(e for e in craft.truth.real_edges if e[0] > craft.now)
    assert craft.run_until(dawn - 30, sensor=sensor).reason == "RESTARTED"
    assert craft.run(40, sensor=sensor).is_trusted
    assert abs(craft.report.time - craft.now) < craft.report.clock_error_s < 30
    assert craft.worst_share() < 1


@pytest.mark.parametrize("sensor", [sound, blindable])
@pytest.mark.parametrize("clock_error", [70, -70, 900, 2800, 5000])
def test_no_night_confirms_a_wrong_time(sensor, clock_error):
    craft = restarted(clock_error)

    def check():
        assert not craft.is_trusted

    craft.run(3 * HOUR, sensor=sensor, each=check)


def test_nights_keep_a_drifting_clock_within_bounds():
    craft = flying(seconds=4 * HOUR, clock_drift=2e-3)
    assert craft.run(10 * HOUR, sensor=sound).is_trusted
    assert craft.report.clock_error_s < 45 < 10 * HOUR * 2e-3


def test_no_flipped_bit_changes_an_answer_and_each_is_repaired():
    """Here a sample of every part, each flown to recovery. The C tests flip them all."""
    random = np.random.default_rng(0)
    craft = flying(slices=400)
    for part in ("handle",) * 150 + ("events", "eclipses", "margins") * 10:
        memory = ffi.buffer(getattr(craft.service, part))
        byte = int(random.integers(len(memory) if part == "handle" else 64))
        memory[byte] = bytes([ord(memory[byte]) ^ 1 << int(random.integers(8))])
        assert not craft.run(1).is_trusted or craft.worst_share() < 1
        assert craft.run(40, fix_every=20).is_trusted
        assert craft.worst_share() < 1
    assert len(craft.times_of(lib.ECL_NOTICE_REPAIRED)) > 60
