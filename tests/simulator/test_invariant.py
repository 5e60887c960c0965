"""Under any faults, prediction never does worse than the sun sensor. Hypothesis looks for a case.

INVARIANT_RUNS sets the length of the search, and `pytest -rP` shows what it met.
"""

import os
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import Phase, given, settings, target
from hypothesis import strategies as st

from firmware_sim.scenario import toml_file
from firmware_sim.scenario.schema import FAULTS, REGIONS, Fault
from predictor import Time
from support.simulating import LEO, LUNAR, changed, shared_truth, simulate

RUNS = int(os.environ.get("INVARIANT_RUNS", 40))
ALLOWANCE = 0.03
GEO = toml_file.load("geo-equinox")
# Each has batteries in Wh, from one that barely serves to one that is safe with care, and its share
# of the runs.
WORLDS = {
    "low": (replace(LEO, duration=16000.0), (3.5, 16), 0.2),
    "low and cold": (
        changed(
            replace(LEO, duration=16000.0),
            navigation={"source": "ground"},
            power={"most_charging": 12.0},
            thermal={"absorbed": 18.0, "heater": 8.0, "heat_capacity": 3000.0, "initial": 275.0},
        ),
        (14, 36),
        0.2,
    ),
    "low and short of power": (
        changed(
            replace(LEO, duration=16000.0),
            power={"array": 15.0},
            thermal={"absorbed": 32.0, "heater": 8.0, "heat_capacity": 3000.0, "initial": 285.0},
        ),
        (13, 30),
        0.25,
    ),
    "geostationary": (replace(GEO, duration=22000.0), (2400, 6000), 0.15),
    "lunar": (replace(LUNAR, start=Time(LUNAR.start + 10800), duration=58000.0), (150, 380), 0.2),
}


def signed(least, most):
    """Of any order of size."""
    return st.builds(
        lambda sign, share: sign * least * (most / least) ** (share / 100),
        st.sampled_from([1, -1]),
        st.integers(0, 100),
    )


SIZES = {
    "navigation-outlier": signed(1, 5000),
    "clock-jump": signed(1, 1e6),
    "wrong-time-fixes": signed(1, 1e6),
    "burn": signed(1e-4, 0.03),
    "planned-burn": signed(1e-4, 0.03),
    "storm": st.sampled_from([150.0, 400.0]),
    "late-packets": signed(1, 600).map(abs),
}


@st.composite
def faults_of(draw, scenario):
    """Each begins or ends near an edge of an eclipse, or follows hard on the one before."""
    truth, faults = shared_truth(scenario), []
    edges = [round(edge - scenario.start) for edge in truth.eclipses.ravel()]
    for _ in range(draw(st.integers(2, 7))):
        kind = draw(st.sampled_from(sorted(FAULTS)))
        longest = 3000 if kind.endswith("-packets") else 40000
        duration = round(abs(draw(signed(1, longest)))) if FAULTS[kind][1] else 0
        near = draw(st.sampled_from([*edges, *(fault.at for fault in faults)]))
        at = near + round(draw(signed(1, 10000))) - duration * draw(st.booleans())
        faults.append(
            Fault(
                kind=kind,
                at=float(min(max(at, 1), scenario.duration - 1)),
                duration=float(duration),
                size=draw(SIZES.get(kind, st.just(0.0))),
                where=draw(st.sampled_from(REGIONS)) if kind == "bit-flip" else REGIONS[0],
            )
        )
    return tuple(faults)


@st.composite
def scenarios_of(draw, world):
    scenario, (least, most), _ = WORLDS[world]
    # Hypothesis favours small numbers, so the golden ratio spreads them over the range.
    battery = least + (most - least) * ((0.4 + 0.618 * draw(st.integers(0, 100))) % 1)
    scenario = changed(
        scenario,
        power={"battery": battery, "initial_charge": draw(st.sampled_from([0.8, 0.4]))},
        flight={"shed_below": draw(st.sampled_from([1.0, 0.6, 0.4]))},
        ground={"contact": draw(st.sampled_from(["always", "windows", "never"]))},
    )
    # Fixes from the ground need contact, and a run with none would never predict.
    if scenario.navigation.source == "ground" and scenario.ground.contact == "never":
        scenario = changed(scenario, ground={"contact": "windows", "period": 1e6, "window": 4000.0})
    return replace(scenario, faults=draw(faults_of(scenario)), seed=draw(st.integers(0, 999)))


def check(scenario):
    """Returns the charge that is to spare, and both summaries."""
    ours, theirs = (simulate(scenario, policy)[0] for policy in ("predictive", "reactive"))
    floor = min(theirs["min_state_of_charge"], scenario.flight.reserve)
    assert theirs["brownouts"] or not ours["brownouts"]
    assert ours["min_state_of_charge"] >= floor - ALLOWANCE
    return ours["min_state_of_charge"] - floor, ours, theirs


@pytest.mark.slow
@pytest.mark.parametrize("world", WORLDS)
def test_no_faults_make_prediction_worse_than_reaction(world):
    met, spares = Counter(), []

    @settings(max_examples=round(RUNS * WORLDS[world][2]), phases=[Phase.generate, Phase.target])
    @given(scenarios_of(world))
    def search(scenario):
        spare, ours, theirs = check(scenario)
        target(-spare)
        spares.append(spare)
        met.update(
            faults=len(scenario.faults),
            reactive_brownouts=bool(theirs["brownouts"]),
            predictive_brownouts=bool(ours["brownouts"]),
            predictive_lower=ours["min_state_of_charge"] < theirs["min_state_of_charge"] - 0.01,
        )

    search()
    print(f"{world}: {len(spares)} runs, {dict(met)}, least to spare {min(spares):.4f}")


def test_shedding_that_gains_no_charge_does_not_leave_it_cold_for_a_blind_night():
    """The search found this one. The charger is at its limit, so shedding only loses heat."""
    scenario = changed(WORLDS["geostationary"][0], power={"battery": 3360.0, "initial_charge": 0.4})
    blind = Fault(kind="sensor-stuck-lit", at=1.0, duration=40000.0)
    assert check(replace(scenario, faults=(blind,)))[0] >= 0


@pytest.mark.slow
def test_a_silence_after_a_night_does_not_let_the_reactive_policy_charge_further():
    """The search found this one too: what prediction had spent was then never made up."""
    scenario = changed(
        WORLDS["lunar"][0],
        power={"battery": 246.6},
        ground={"contact": "windows", "period": 1e6, "window": 4000.0},
    )
    silence = Fault(kind="lost-packets", at=3629.0, duration=2769.0)
    assert check(replace(scenario, faults=(silence,)))[0] > -0.01


@pytest.mark.slow
def test_a_clock_that_steps_in_a_restart_is_reported_and_does_no_harm():
    path = Path(__file__).with_name("clock_steps_in_a_restart.toml")
    spare, ours, theirs = check(toml_file.load(str(path)))
    assert (spare > 0, theirs["brownouts"]) == (True, 0)
    step = ours["faults"][-1]
    assert (step["kind"], step["reported"], step["recovered"]) == ("clock-jump", True, False)
