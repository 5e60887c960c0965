"""The flight application looking after a spacecraft, through each kind of fault."""

from dataclasses import replace

import numpy as np
import pytest

from firmware_sim.link.dictionary.labels import FULL_TRUST, MODES
from firmware_sim.link.session import opened
from firmware_sim.runs import scoring
from firmware_sim.runs.log import OFF
from firmware_sim.runs.simulation import Simulation
from firmware_sim.scenario import toml_file
from firmware_sim.scenario.schema import FAULTS, REGIONS, Fault, Orbit
from support.messages import OEM
from support.simulating import LEO, LUNAR, changed, shared_truth, simulate

# Two nights, from 2,065 to 4,215 s and from 7,800 s on. The ground is there from 5,700 to 6,180 s.
FAULT_CASES = [
    Fault(kind="navigation-outage", at=1500, duration=3000),
    Fault(kind="navigation-outlier", at=1500, size=50),
    Fault(kind="no-lock", at=1500, duration=3000),
    Fault(kind="wrong-time-fixes", at=1500, duration=1000, size=-18),
    Fault(kind="clock-jump", at=4510, size=5000),
    Fault(kind="clock-jump", at=1210, size=-17),
    Fault(kind="clock-jump", at=4800, size=-77),  # in the very cycle of a fix
    *(
        Fault(kind=f"{k}-packets", at=1780, duration=45)
        for k in ("lost", "repeated", "cut", "corrupt", "reordered")
    ),
    Fault(kind="late-packets", at=1780, duration=45, size=9),
    *(Fault(kind=f"reset{k}", at=3000) for k in ("", "-in-prediction", "-in-upload", "-in-write")),
    Fault(kind="corrupt-upload", at=1500),
    *(Fault(kind="bit-flip", at=1500, where=region) for region in REGIONS if region != "service"),
    Fault(kind="expired-ephemeris", at=900, duration=2000),
    Fault(kind="burn", at=4300, size=0.01),
    Fault(kind="sensor-stuck-lit", at=2000, duration=1000),
    Fault(kind="sensor-stuck-dark", at=4500, duration=1000),
]
UNSIGNALLED = [
    Fault(kind="planned-burn", at=1500, size=0.01),
    Fault(kind="storm", at=100, duration=8000, size=400),
    Fault(kind="bit-flip", at=1500, where="service"),  # It may land in memory that is idle.
]


def with_faults(*faults, scenario=LEO):
    return replace(scenario, faults=faults)


def test_every_kind_of_fault_has_a_case():
    assert {fault.kind for fault in FAULT_CASES + UNSIGNALLED} == set(FAULTS)
    assert {fault.kind for fault in FAULT_CASES} == set(scoring.SIGNS)


@pytest.mark.parametrize(
    "fault", FAULT_CASES + UNSIGNALLED, ids=lambda f: f"{f.kind} {f.size or f.where}"
)
def test_a_fault_is_reported_and_recovered_from(fault):
    summary, log, _ = simulate(with_faults(fault))
    assert summary["faults"][0]["reported"] or fault in UNSIGNALLED
    assert summary["faults"][0]["recovered"]
    assert [summary[key] for key in ("missed_eclipses", "false_eclipses", "brownouts")] == [0] * 3
    assert summary["edges_inside_margins"] == summary["edges"] == 3
    # A time that is trusted is right, but for a small step or a delay.
    trust, allowed = log.trust(), {"clock-jump": 17, "late-packets": 9, "reordered-packets": 3}
    errors = [
        h.time - LEO.start - h.second for h in log.housekeeping if trust[h.second] == FULL_TRUST
    ]
    assert np.abs(errors).max() < 0.1 + allowed.get(fault.kind, 0)
    assert len({h.ephemeris_crc for h in log.housekeeping}) == 1 + ("expired" in fault.kind)


def test_a_quiet_run_reports_nothing():
    assert set(simulate(LEO)[0]["events"]) == {"mode_changed", "table_committed", "trust_changed"}


def test_bursts_give_the_same_run_as_a_packet_for_each_cycle():
    faults = [f for f in FAULT_CASES if f.kind in ("reset-in-write", "burn", "sensor-stuck-lit")]
    scenario = changed(with_faults(*faults, *FAULT_CASES[7:9]), power={"battery": 3.0})
    log = simulate(scenario)[1]
    assert log.brownout_seconds
    with opened() as session:
        session.transcript = []
        assert Simulation(scenario, shared_truth(scenario), session, "predictive").run() == log
    assert sum(is_sent for is_sent, _ in session.transcript) > 7000


@pytest.mark.parametrize(
    "scenario",
    [with_faults(Fault(kind="reset", at=3000)), changed(LEO, power={"battery": 2.0})],
    ids=["reset", "brownout"],
)
def test_a_power_cut_loses_the_clock_and_two_fixes_bring_the_time_back(scenario):
    summary, log, _ = simulate(scenario)
    start = next(n.second for n in log.notices if n.name == "STARTED")
    assert (log.modes[start - 1], summary["events"]["clock_lost"] > 0) == (OFF, True)
    assert next(h.time for h in log.housekeeping if h.second > start) < 5000
    assert 600 < np.argmax(log.trust()[start:] == FULL_TRUST) < 1300


@pytest.mark.parametrize(("contact", "second"), [("always", 1600), ("windows", 5700), ("never", 0)])
def test_a_ruined_table_waits_for_the_ground(contact, second):
    flip = Fault(kind="bit-flip", at=1500, where="gravity")
    summary, log, _ = simulate(changed(with_faults(flip), ground={"contact": contact}))
    renewed = [n.second for n in log.notices if n.name == "TABLE_COMMITTED"][-1]
    assert renewed == pytest.approx(second, abs=70)
    assert summary["faults"][0]["recovered"] == (contact != "never")
    assert summary["edges_inside_margins"] == summary["edges"] == 3


def test_one_late_cycle_at_geo_costs_nothing():
    geo = replace(toml_file.load("geo-equinox"), duration=18000.0)
    late = Fault(kind="late-packets", at=5000, duration=1, size=2)
    (summary, log, _), quiet = simulate(with_faults(late, scenario=geo)), simulate(geo)[1]
    assert (summary["events"]["packet_late"], summary["edges_inside_margins"]) == (1, 2)
    assert (log.modes, log.charges) == (quiet.modes, quiet.charges)


def test_an_outage_is_reported_across_a_reset():
    outage = Fault(kind="navigation-outage", at=1500, duration=4000)
    summary, _, _ = simulate(with_faults(outage, Fault(kind="reset-in-upload", at=2000)))
    assert [fault["reported"] for fault in summary["faults"]] == [True, True]


def test_margins_grow_with_the_age_and_the_error_of_the_fix():
    def margin(**navigation):
        _, log, _ = simulate(changed(LEO, navigation={"source": "ground", **navigation}))
        assert all(a.second < a.start - LEO.start - 299 for a in log.announcements[:1])
        return log.announcements[-1].entry_margin

    assert margin(velocity_error=5e-4) > margin() < margin(interval=86400.0)


def test_an_exit_that_a_burn_has_moved_is_announced_again():
    often = changed(LEO, navigation={"interval": 120.0})
    summary, log, _ = simulate(with_faults(Fault(kind="burn", at=2100, size=0.03), scenario=often))
    stale, fresh = log.announcements[:2]
    assert abs(fresh.end - stale.end) > stale.exit_margin
    assert summary["edges_inside_margins"] == summary["edges"] == 3


def test_scoring_notices_what_is_missed_or_false():
    _, log, truth = simulate(LEO)
    first, second = log.announcements
    for announcements, wanted in (
        ([first], (1, 0)),
        ([first._replace(second=9000), second], (1, 0)),
        ([first, second, first._replace(start=first.end + 900, end=first.end + 999)], (0, 1)),
    ):
        score = scoring.score(truth, replace(log, announcements=announcements))
        assert (len(score.missed), score.false) == wanted


def test_a_fault_is_not_recovered_from_with_a_wrong_time_or_after_a_brownout():
    scenario = with_faults(Fault(kind="corrupt-upload", at=1500))
    _, log, truth = simulate(scenario)
    late = [row._replace(time=row.time + 5) for row in log.housekeeping]
    for change in ({}, {"housekeeping": late}, {"brownout_seconds": [8000]}):
        other = replace(log, **change)
        summary = scoring.summary(scenario, "", scoring.score(truth, other), other)
        assert summary["faults"][0]["recovered"] == (not change)


def test_the_truth_can_be_an_oem(tmp_path):
    (tmp_path / "orbit.oem").write_text(OEM)
    scenario = replace(LEO, orbit=Orbit(file=str(tmp_path / "orbit.oem")), duration=7200.0)
    summary, _, _ = simulate(scenario)
    assert (summary["true_eclipses"], summary["missed_eclipses"]) == (1, 0)


def test_prediction_goes_into_the_lunar_eclipse_full_warm_and_shedding():
    summary, log, truth = simulate(LUNAR)
    start, end = truth.eclipses[np.argmax(np.diff(truth.eclipses))] - truth.times[0]
    assert (truth.light < 0.01).sum() > 5 * 3600 < end - start
    assert (summary["brownouts"], summary["missed_eclipses"]) == (0, 0)
    assert summary["edges_inside_margins"] == summary["edges"] == 6
    assert log.charges[int(start)] > 0.99
    assert log.temperatures[int(start)] > 300
    assert MODES[log.modes[int(start) - 1]] == "shedding"


@pytest.mark.slow
def test_a_month_with_a_storm_and_no_ground():
    month = toml_file.load("leo-month")
    assert (month.duration, month.ground.contact, month.faults[0].kind) == (
        2592000,
        "never",
        "storm",
    )
    summary, _, _ = simulate(month)
    assert (summary["missed_eclipses"], summary["brownouts"]) == (0, 0)
    assert summary["edges_inside_margins"] >= 0.99 * summary["edges"] > 800
