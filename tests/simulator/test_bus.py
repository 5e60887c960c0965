"""The truth against its own authorities, and the flight application looking after a spacecraft."""

import re
import struct
from dataclasses import replace

import numpy as np
import pytest

from firmware_sim import scenario_file, scoring
from firmware_sim.bus.truth import truth_of
from firmware_sim.link.packets import MODES
from firmware_sim.log import Log
from firmware_sim.scenario import FAULTS, Fault, Orbit
from predictor import Segment, State
from support import dynamics, optics, spice
from support.messages import OEM
from support.simulating import LEO, simulate
from support.tools import ROOT

LUNAR = scenario_file.load("lunar-eclipse-2018")


def test_the_truth_shares_no_propagation_or_shadow_code():
    text = "".join(path.read_text() for path in (ROOT / "firmware_sim/bus").glob("*.py"))
    assert not re.search(
        r"predictor\.(reference|native|_|predict|illumination)|import.* (predict|illumination)\b",
        text,
    )


@pytest.mark.parametrize("scenario", [LEO, LUNAR], ids=["earth", "moon"])
def test_the_truth_agrees_with_spice(scenario):
    truth = truth_of(replace(scenario, orbit=replace(scenario.orbit, drag=0.0, radiation=0.0)))
    start = State(truth.times[0], truth.states[0, :3], truth.states[0, 3:], truth.centre)
    assert (
        np.linalg.norm(dynamics.fly(start, truth.times[3000], 20) - truth.states[3000, :3]) < 0.005
    )
    rows = truth.states[::30]
    with spice.following(Segment(truth.times[::30], rows[:, :3], rows[:, 3:], truth.centre)):
        phases = spice.phases(truth.times[0], truth.times[-1], 120.0)
    edges = np.array([phase[2:] for phase in phases]).ravel()
    assert max(np.abs(edges - edge).min() for edge in truth.eclipses.ravel()) < 0.02
    partial = np.flatnonzero((truth.light > 0.05) & (truth.light < 0.95))
    for k in partial[:6]:
        wanted = optics.ray_cast(truth.centre, truth.times[k], truth.states[k, :3])
        assert truth.light[k] == pytest.approx(wanted, abs=0.005)


def test_in_the_lunar_eclipse_only_the_predictive_policy_lasts():
    summary, log, truth = simulate(LUNAR)
    start, end = truth.eclipses[np.argmax(np.diff(truth.eclipses))] - truth.times[0]
    assert (truth.light == 0).sum() > 5 * 3600 < end - start
    assert (summary["brownouts"], summary["missed_eclipses"]) == (0, 0)
    assert summary["min_state_of_charge"] > LUNAR.power.cutoff + 0.1
    # It goes in full, warm and with the payload already off.
    assert log.charges[int(start)] > 0.99
    assert log.temperatures[int(start)] > 300
    assert MODES[log.modes[int(start) - 1]] == "shedding"
    assert simulate(LUNAR, "reactive")[0]["brownouts"] == 1


def test_reacting_fails_even_with_a_battery_that_is_always_full():
    generous = replace(LUNAR, flight=replace(LUNAR.flight, usual_charge=1.0))
    assert simulate(generous, "reactive")[0]["brownouts"] == 1


def test_margins_grow_with_the_age_and_the_error_of_the_fix():
    def margin(**navigation):
        _, log, _ = simulate(replace(LEO, navigation=replace(LEO.navigation, **navigation)))
        assert all(a.second < a.start - LEO.start - 299 for a in log.announcements)
        return log.announcements[-1].entry_margin

    usual = margin()
    assert margin(interval=86400.0) > 2 * usual < margin(velocity_error=5e-4)


FAULT_CASES = [
    Fault(kind="navigation-outage", at=1500, duration=3000),
    Fault(kind="navigation-outlier", at=1500, size=50),
    Fault(kind="clock-jump", at=1510, size=5000),
    Fault(kind="clock-jump", at=1210, size=-77),
    Fault(kind="clock-jump", at=1200, size=-77),  # in the very cycle of a fix
    *(
        Fault(kind=f"{k}-packets", at=1780, duration=45)
        for k in ("lost", "repeated", "cut", "corrupt")
    ),
    *(Fault(kind=k, at=1500) for k in ("reset-in-prediction", "reset-in-upload", "corrupt-upload")),
    *(
        Fault(kind="bit-flip", at=1500, where=w)
        for w in ("predictor", "schedule", "ephemeris", "gravity")
    ),
    Fault(kind="expired-ephemeris", at=900, duration=2000),
    Fault(kind="burn", at=4300, size=0.01),
]


def test_an_outage_is_reported_across_a_reset():
    outage = Fault(kind="navigation-outage", at=1500, duration=4000)
    faults = (outage, Fault(kind="reset-in-upload", at=2000))
    summary, _, _ = simulate(replace(LEO, faults=faults))
    assert [fault["reported"] for fault in summary["faults"]] == [True, True]


def test_every_kind_of_fault_has_a_case():
    assert {fault.kind for fault in FAULT_CASES} == set(FAULTS)


@pytest.mark.parametrize("fault", FAULT_CASES, ids=lambda f: f"{f.kind} {f.size or f.where}")
def test_a_fault_is_reported_and_recovered_from(fault):
    summary, log, _ = simulate(replace(LEO, faults=(fault,)))
    assert (summary["faults"][0]["reported"], summary["faults"][0]["recovered"]) == (True, True)
    assert (summary["missed_eclipses"], summary["false_eclipses"], summary["brownouts"]) == (
        0,
        0,
        0,
    )
    assert summary["edges_inside_margins"] == summary["edges"] == 3
    # Onboard time never strays, and no table that failed is ever in use.
    rows = [(second, *struct.unpack(">3xd20x4s4x", data)) for second, data in log.housekeeping]
    assert max(abs(now - LEO.start - second) for second, now, _ in rows) < 0.1
    assert len({table for _, _, table in rows}) == 1 + (fault.kind == "expired-ephemeris")


def test_an_exit_that_a_burn_has_moved_is_announced_again():
    _, quiet, truth = simulate(LEO)
    entry = int(truth.eclipses[0, 0] - LEO.start)
    summary, log, _ = simulate(replace(LEO, faults=(Fault(kind="burn", at=entry, size=0.01),)))
    stale, widened, fresh = log.announcements[:3]
    assert stale == quiet.announcements[0]
    assert abs(fresh.end - stale.end) > stale.exit_margin
    assert abs(fresh.end - widened.end) < widened.exit_margin
    assert summary["edges_inside_margins"] == summary["edges"] == 3


def test_a_quiet_run_reports_nothing():
    assert set(simulate(LEO)[0]["events"]) == {"mode_changed", "table_committed"}


def test_scoring_notices_what_is_missed_false_or_late():
    _, log, truth = simulate(LEO)
    first, second = log.announcements
    for announcements, wanted in (
        ([first], (1, 0)),
        ([first._replace(second=9000), second], (1, 0)),
        ([first, second, first._replace(start=first.end + 900, end=first.end + 999)], (0, 1)),
    ):
        score = scoring.score(truth, Log(announcements=announcements))
        assert (score.missed, score.false) == wanted


def test_the_truth_can_be_an_oem(tmp_path):
    (tmp_path / "orbit.oem").write_text(OEM)
    scenario = replace(LEO, orbit=Orbit(file=str(tmp_path / "orbit.oem")), duration=7200.0)
    summary, _, _ = simulate(scenario)
    assert (summary["true_eclipses"], summary["missed_eclipses"]) == (1, 0)
