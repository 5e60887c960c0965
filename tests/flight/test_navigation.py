"""Fixes, elements and burns by packet, against schedules from the true orbit."""

import struct

import numpy as np
import pytest

import predictor
from firmware_sim.link import packets
from firmware_sim.link.dictionary.labels import FULL_TRUST, REGIONS
from firmware_sim.link.packets import Command
from support.desk import EPOCH, TLE, cuc, elements, set_time
from support.on_board import low_truth

TRUTH = low_truth()
ERRORS = (0.01, 5e-5)
CENTRE, DRAG = 1, 22


def receiver_fix(desk, now, late=0.0, aside=0.0):
    """GPS time by the library's own clocks, and the state by ERFA."""
    _, position, velocity = TRUTH.fix(now, np.random.default_rng(1)).state
    week, seconds = divmod(now - late - predictor.Time.of("1980-01-06 00:00 GPS"), 604800)
    numbers = struct.pack(">H9d", int(week), seconds, *(position + aside), *velocity, *ERRORS)
    desk.fix(Command(131, 5, cuc(desk.clock) + numbers))


def fly_on_fixes(desk):
    for _ in range(4):
        receiver_fix(desk, TRUTH.start + desk.clock)
        desk.run(40)
    assert desk.trust().level == FULL_TRUST
    return desk


@pytest.fixture
def flying(desk):
    """On a clock that counts from zero."""
    desk.clock = -1
    tables = (TRUTH.ephemeris, TRUTH.dynamics.gravity)
    assert desk.ask(*packets.upload(0, tables[0]), *packets.upload(1, tables[1])) == 0
    return fly_on_fixes(desk.run(1))


def edges(desk):
    return np.array(list(struct.iter_unpack(">2d8x", desk.log.schedules[-1][1][10:])))


def test_earth_fixed_fixes_in_gps_time_give_the_time_and_the_eclipses(flying):
    assert flying.time() == pytest.approx(TRUTH.start + flying.clock, abs=1e-3)
    assert edges(flying)[:2] == pytest.approx(TRUTH.real_edges[:2], abs=1, rel=0)


@pytest.mark.parametrize(
    ("late", "aside"), [(5000, 0), (-7, 0), (0, 30), (0, 3000), (1024 * 604800, 0)]
)
def test_a_rejected_fix_does_not_set_the_time(flying, late, aside):
    receiver_fix(flying, TRUTH.start + flying.clock, late, aside)
    assert flying.run(5).events("FIX_REJECTED") or flying.events("COMMAND_FAILED")
    assert flying.time() == pytest.approx(TRUTH.start + flying.clock, abs=1e-3)
    assert flying.trust().level == FULL_TRUST


@pytest.mark.parametrize("subtype", [3, 5])
def test_fixes_of_all_zeros_change_nothing_even_after_a_reset(flying, subtype):
    wanted = edges(flying)[:2]
    for _ in range(5):
        flying.fix(Command(131, subtype, bytes(75 + subtype)))
        flying.run(31)
    assert flying.events("FIX_REJECTED") == [(-28, 0)] * (subtype == 3)
    assert flying.events("COMMAND_FAILED") == [(-24, 0)] * 5 * (subtype == 5)
    assert flying.events("NAVIGATION_SILENT")
    flying.power_on()
    assert flying.run(100).time() == pytest.approx(TRUTH.start + flying.clock, abs=1e-3)
    assert edges(flying)[:2] == pytest.approx(wanted, abs=1, rel=0)


def test_a_state_may_be_an_hour_old(desk):
    desk.clock = TRUTH.start + 3600
    desk.fix(packets.fix(TRUTH.start, TRUTH.start, TRUTH.row(TRUTH.start).tolist(), ERRORS))
    is_lit = TRUTH.light[3650] > 0.5
    assert desk.run(100, is_sunlit=is_lit).trust().level == FULL_TRUST
    ahead = TRUTH.real_edges[TRUTH.real_edges[:, 1] > desk.clock]
    assert edges(desk)[1] == pytest.approx(ahead[1], abs=2, rel=0)


def test_elements_give_the_schedule_of_sgp4(desk, tmp_path):
    (tmp_path / "elements.tle").write_text("\n".join(TLE))
    desk.fly_on_elements().run(60)
    wanted = predictor.predict(predictor.read(tmp_path / "elements.tle"), hours=13, shadow="real")
    rows = [(eclipse.start, eclipse.end) for eclipse in wanted.eclipses]
    assert edges(desk)[:6] == pytest.approx(np.array(rows[:6]), abs=0.3, rel=0)


def test_a_planned_burn_is_in_the_schedule_before_it_happens_and_outlives_a_reset(flying):
    burnt = low_truth(0.01)
    assert np.abs(burnt.real_edges[5] - TRUTH.real_edges[5]).min() > 30
    assert flying.ask(packets.burns_along_the_path([(TRUTH.start + 7000, 0.01)])) == 0
    flying.power_on()
    assert edges(flying.run(150))[5] == pytest.approx(burnt.real_edges[5], abs=5, rel=0)


@pytest.mark.parametrize("changes", [[(DRAG, 0.01)], [(CENTRE, 1), (CENTRE, 0)]])
def test_the_stored_gravity_table_is_still_used_after_a_change_of_the_mission(flying, changes):
    """Damage to the table can fail a prediction only if that uses it."""
    assert flying.ask(*(packets.set_parameter(*change) for change in changes)) == 0
    assert flying.ask(packets.flip_bit(REGIONS.index("gravity"), 800)) == 0
    assert fly_on_fixes(flying).events("PREDICTION_FAILED")[0] == (-13, 1)


def test_what_cannot_be_used_is_refused_with_its_cause(flying):
    burn = packets.burns_along_the_path([(TRUTH.start + 7000, 0.01)])
    for command, code in (
        (elements(TLE[0][:-1] + "0"), -25),
        (packets.burns_along_the_path([(TRUTH.start, 0.01)]), -9),
        (burn._replace(data=burn.data[:-1] + b"\3"), -9),
        (burn._replace(data=b"\2" + burn.data[1:]), 2),
        (packets.burns_along_the_path([(EPOCH + k, 0.001) for k in range(8)]), 0),
        (set_time(flying.clock + 60, EPOCH), -15),
        (set_time(flying.clock, float("nan")), -24),
        (set_time(flying.clock, EPOCH, -1), 3),
        (packets.set_parameter(23, 8e8), 0),
        (packets.set_parameter(24, 7e8), -7),
    ):
        assert flying.ask(command) == code
    assert flying.parameter(24) == 2**32
