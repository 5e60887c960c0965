"""Cycle packets that come late, twice, after a gap, or not at all."""

import time

import pytest

from firmware_sim.link import bench, packets
from firmware_sim.link.dictionary.labels import CYCLE_APID, FULL_TRUST, MODES, Event
from firmware_sim.link.session import Session
from firmware_sim.link.transports import connect
from support.desk import EPOCH


@pytest.mark.parametrize("late", [1, 2, 100])
def test_a_late_cycle_is_dropped_and_moves_no_time(desk, late):
    straggler = desk.fly_on_elements().cycle(charge=0.01)
    desk.run(late).send(straggler)
    assert (desk.outputs.payload_on, desk.events("PACKET_LATE")) == (True, [(CYCLE_APID, late)])
    assert desk.run(1).time() == pytest.approx(desk.clock, abs=1e-4)
    assert desk.events("PACKETS_LOST") == [(CYCLE_APID, 1)]
    assert (desk.events("CLOCK_JUMPED"), desk.trust().level) == ([], FULL_TRUST)


@pytest.mark.parametrize(("gap", "keeps_trust"), [(50, True), (100, False), (20000, False)])
def test_a_gap_is_counted_whole_though_the_count_wraps(desk, gap, keeps_trust):
    desk.fly_on_elements()
    for _ in range(gap):
        desk.cycle()
    assert desk.run(1).events("PACKETS_LOST") == [(CYCLE_APID, gap)]
    assert (desk.events("CLOCK_JUMPED"), desk.trust().level == FULL_TRUST) == ([], keeps_trust)
    assert desk.time() == pytest.approx(desk.clock, abs=1e-4)


@pytest.mark.parametrize("step", [0.6, -3600, 16384 * 3 + 100, 3e9])
def test_a_step_of_the_clock_is_not_taken_for_a_gap(desk, step):
    desk.fly_on_elements().clock += step
    assert desk.run(1).events("CLOCK_JUMPED") == [(0, pytest.approx(step, abs=1e-4))]
    assert desk.events("PACKETS_LOST") == []


def test_a_bus_that_starts_again_is_followed_without_trust(desk):
    desk.fly_on_elements()
    desk.counts[CYCLE_APID] -= 70
    desk.clock -= 70
    desk.run(4, charge=0.1)
    assert (desk.events("CLOCK_JUMPED"), desk.outputs[:2]) == ([(0, -67)], (4, False))


def test_a_count_that_starts_again_does_not_disturb_a_sound_clock(desk):
    desk.fly_on_elements().counts[CYCLE_APID] = 0
    assert desk.run(5).trust().level == FULL_TRUST
    assert desk.events("CLOCK_JUMPED") == desk.events("PACKETS_LOST") == []


@pytest.mark.parametrize(("step", "is_reported"), [(5, False), (-75, True), (36000, True)])
def test_a_step_of_the_clock_during_a_reset_is_reported_and_never_trusted(desk, step, is_reported):
    desk.fly_on_elements().power_on()
    desk.clock += step
    assert bool(desk.run(120).events("CLOCK_LOST")) == is_reported
    assert MODES[desk.outputs.mode] == "reactive"


def test_without_cycles_the_loads_go_off_and_reports_go_on(desk):
    heard = len(desk.fly_on_elements().log.housekeeping)
    for second in range(1, 200):
        desk.to_bench(bench.SECOND)
        assert desk.outputs.payload_on == (second < 4)
    assert [seconds for _, seconds in desk.events("CYCLES_STOPPED")] == [4, 53, 113, 173]
    assert (len(desk.log.housekeeping) - heard, desk.trust().level) == (3, 0)
    assert desk.run(1).outputs.payload_on


@pytest.mark.slow
def test_the_hosts_own_timer_notices_too():
    with connect("host") as transport:
        session, deadline = Session(transport, "host"), time.monotonic() + 60
        session.send(packets.cycle(1, EPOCH, 60000, 29000, True) + b"\xc0")
        while packets.report_in(session.receive(deadline)).event != Event.CYCLES_STOPPED:
            pass
        report = packets.report_in(session.receive(deadline))
        assert packets.outputs_in(report)[1].payload_on is False
