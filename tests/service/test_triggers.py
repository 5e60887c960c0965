"""Each trigger fires once for each eclipse that suits it."""

import numpy as np
import pytest

from predictor.native._core import lib
from support.on_board import FIVE_MINUTES_BEFORE, Spacecraft, low_truth
from support.truth import DAY, HOUR

ENTRY, EXIT = lib.ECL_BEFORE_ENTRY, lib.ECL_BEFORE_EXIT


def firings(craft, index):
    return np.array([time for time, bits in craft.fired if bits >> index & 1])


@pytest.mark.parametrize("renewal_s", [60, HOUR])
def test_each_fires_once_however_often_the_schedule_is_renewed(renewal_s):
    triggers = [
        FIVE_MINUTES_BEFORE,
        (ENTRY, 0.0, 0.0),
        (EXIT, 60.0, 1800.0),  # Renewals in the eclipse see only the rest of it.
        (EXIT, 0.0, 0.0),
        (ENTRY, 7000.0, 0.0),  # From before the eclipse before.
        (ENTRY, 300.0, 3000.0),
    ]
    craft = Spacecraft(
        low_truth(), 0, 200, triggers=triggers, renewal_s=renewal_s, horizon_s=6 * HOUR
    )
    assert craft.run(32, fix_every=30).is_trusted
    trusted_at = craft.run(6 * HOUR, fix_every=30).truth.start + 32
    assert len(craft.times_of(lib.ECL_NOTICE_RENEWED)) > 0.7 * 6 * HOUR / renewal_s
    for index, (kind, lead, _) in enumerate(triggers[:5]):
        due = craft.truth.real_edges[:, kind] - lead
        due = np.maximum(due[due < craft.now], trusted_at)
        early = due - firings(craft, index)
        assert len(due) >= 4
        assert 0 <= min(early) <= max(early) < 30
    assert not firings(craft, 5).size


def test_a_trigger_does_not_fire_again_after_a_reset_or_a_burn():
    craft = Spacecraft(low_truth(0.02), triggers=[(ENTRY, 1200.0, 0.0)])
    craft.run_until(craft.truth.real_edges[1, 0] - 1100, fix_every=30)
    craft.restart(craft.service.save()[1])
    craft.run_until(craft.truth.real_edges[1, 1], fix_every=30)
    assert len(craft.times_of(lib.ECL_NOTICE_ORBIT_CHANGED)) == 1
    assert len(craft.fired) == 2


def test_without_trust_a_trigger_waits_and_then_fires_late_or_never():
    for trusted_before, count in ((100, 1), (-100, 0)):
        craft = Spacecraft(low_truth(), triggers=[FIVE_MINUTES_BEFORE]).run(600, fix_every=30)
        craft.restart(craft.service.save()[1])
        assert not craft.run_until(craft.truth.real_edges[0, 0] - trusted_before).fired
        assert len(craft.run(600, fix_every=30).fired) == count


def test_a_time_that_was_wrongly_trusted_silences_nothing():
    craft = Spacecraft(low_truth(), slices=200, triggers=[(ENTRY, 6000.0, 0.0)])
    craft.run(300, fix_every=30)
    craft.clock_error = DAY / 4
    craft.run(1).service.vouch(0.1)
    count = len(craft.run(100).fired)
    assert count > len(firings(craft, 0)[firings(craft, 0) < craft.now - 100])
    craft.run(2 * HOUR, fix_every=30)
    assert craft.report.time == pytest.approx(craft.now - 0.6)
    assert len(craft.fired) > count


def test_with_one_slice_to_a_tick_eight_triggers_take_turns_and_none_is_late():
    triggers = [(ENTRY, 10.0 * k, 0.0) for k in range(8)]
    craft = Spacecraft(low_truth(), triggers=triggers).run(900, fix_every=30)
    craft.slices = 1
    entry = craft.truth.real_edges[0, 0]
    craft.run_until(entry + 60, fix_every=60)
    for index, (_, lead, _) in enumerate(triggers):
        (time,) = firings(craft, index)
        assert 0 < entry - lead - time < 8 + 15  # Eight turns, and the margin.
