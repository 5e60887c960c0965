"""What each policy gains and pays, as docs/testing/simulator.md says."""

from dataclasses import replace

import pytest

from firmware_sim.link.session import opened
from firmware_sim.runs import campaign
from firmware_sim.runs.comparison import compare
from firmware_sim.scenario import toml_file
from firmware_sim.scenario.schema import Fault
from support.simulating import LEO, LUNAR, changed, shared_truth, simulate


def compared(scenario):
    with opened() as session:
        return compare(scenario, shared_truth(scenario), session)["policies"]


@pytest.mark.slow
def test_about_the_moon_staying_full_keeps_most_charge_and_prediction_pays_less_for_lasting():
    predictive, reactive, stay_full = compared(LUNAR)
    assert [row["brownouts"] for row in (predictive, reactive, stay_full)] == [0, 1, 0]
    assert stay_full["min_state_of_charge"] > predictive["min_state_of_charge"] > 0.15
    assert predictive["payload_share"] > stay_full["payload_share"]
    for cost in ("heater_energy_wh", "full_share", "hot_share"):
        assert reactive[cost] < predictive[cost] < 0.6 * stay_full[cost]


def test_in_low_orbit_prediction_spends_down_to_the_reserve_and_no_further():
    month = toml_file.load("leo-month")
    predictive, reactive, stay_full = compared(replace(month, duration=30000.0, faults=()))
    assert predictive["payload_share"] > stay_full["payload_share"] > reactive["payload_share"]
    assert (
        month.flight.reserve <= predictive["min_state_of_charge"] < reactive["min_state_of_charge"]
    )


def test_with_too_little_sunlight_prediction_sheds_by_day_and_lasts():
    weak = changed(LEO, power={"array": 12.0, "battery": 5.0, "initial_charge": 0.3})
    predictive, reactive, stay_full = compared(replace(weak, duration=16000.0))
    assert predictive["brownouts"] == 0 < min(reactive["brownouts"], stay_full["brownouts"])


def test_a_night_that_did_not_begin_as_foreseen_is_not_spent_on():
    """The sensor's objection is long past, and trust is back, when the true night begins."""
    scenario = changed(LEO, power={"battery": 12.0}, flight={"shed_below": 1.0})
    scenario = changed(scenario, navigation={"interval": 60.0})
    stuck = Fault(kind="sensor-stuck-lit", at=2000, duration=200)
    summary, log, _ = simulate(replace(scenario, duration=4100.0, faults=(stuck,)))
    assert log.trust()[2400:].min() == 2
    assert summary["payload_share"] == pytest.approx(2200 / 4100, abs=0.002)
    assert simulate(replace(scenario, duration=4100.0))[0]["payload_share"] > 2900 / 4100


@pytest.mark.parametrize("name", ["leo-cubesat", "geo-equinox"])
def test_a_campaigns_battery_browns_out_if_nothing_is_shed_and_only_then(name):
    scenario = replace(toml_file.load(name), duration=18000.0)
    tight = campaign.sized(scenario, shared_truth(scenario))
    careless = changed(tight, flight={"shed_below": 0.0, "reserve": 0.0})
    assert simulate(careless, "reactive")[0]["brownouts"] > 0
    assert [row["brownouts"] for row in compared(tight)] == [0, 0, 0]
