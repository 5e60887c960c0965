"""A seeded Monte Carlo campaign: a scenario many times, dispersed and with random faults."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from firmware_sim.bus.truth import Truth, truth_of
from firmware_sim.link.session import opened
from firmware_sim.runs import scoring
from firmware_sim.runs.simulation import Simulation
from firmware_sim.scenario.schema import BURNS, FAULTS, REGIONS, Fault, Scenario
from predictor import PredictionError, Time
from predictor.toolkit import spread

# A tight battery holds this share of what the longest eclipse takes with nothing shed.
_TIGHT = 0.9
_SHORTEST_NIGHT_H = 0.1


def _random_fault(scenario: Scenario, random: np.random.Generator) -> Fault:
    # The scenario may hold all the planned burns that there is room for.
    barred = BURNS if scenario.orbit.file else ("planned-burn",)
    kinds = [kind for kind in FAULTS if kind not in barred]
    kind, sign = kinds[random.integers(len(kinds))], random.choice([-1, 1])
    size: dict[str, Any] = {
        "navigation-outlier": random.uniform(20, 2000),
        "clock-jump": sign * 10 ** random.uniform(0, 5),
        "wrong-time-fixes": sign * 10 ** random.uniform(0.5, 5),
        "late-packets": random.integers(1, 30),
        "storm": random.uniform(100, 400),
        "burn": sign * random.uniform(0.001, 0.01),
    }
    longest = 60.0 if kind.endswith("-packets") else 0.25 * scenario.duration
    return Fault(
        kind=kind,
        at=float(int(random.uniform(0.1, 0.6) * scenario.duration)),
        duration=float(int(random.uniform(0.5, 1) * longest)) if FAULTS[kind][1] else 0.0,
        size=float(size.get(kind, 0.0)),
        where=REGIONS[random.integers(len(REGIONS))],
    )


def dispersed(scenario: Scenario, run: int) -> Scenario:
    """The same for the same seed and run, whatever else the campaign holds."""
    random, reach = np.random.default_rng([scenario.seed, run]), scenario.dispersions

    def moved(section: Any, *names: str) -> Any:
        shifts = {name: getattr(reach, name) * random.uniform(-1, 1) for name in names}
        return replace(section, **{n: getattr(section, n) + shift for n, shift in shifts.items()})

    def scaled(section: Any, *names: str) -> Any:
        factors = {name: 1 + reach.hardware * random.uniform(-1, 1) for name in names}
        return replace(
            section, **{n: getattr(section, n) * factor for n, factor in factors.items()}
        )

    faults = [_random_fault(scenario, random) for _ in range(random.integers(reach.faults + 1))]
    drift = scenario.navigation.clock_drift * random.uniform(-1, 1)
    return replace(
        scenario,
        seed=int(random.integers(2**63)),
        start=Time(moved(scenario, "start").start),
        orbit=moved(scenario.orbit, "inclination", "node", "true_anomaly"),
        power=scaled(scenario.power, "array", "battery", "essential", "payload"),
        thermal=scaled(scenario.thermal, "heat_capacity", "radiator", "absorbed"),
        navigation=replace(scenario.navigation, clock_drift=drift),
        faults=(*scenario.faults, *faults),
    )


def sized(scenario: Scenario, truth: Truth) -> Scenario:
    """If it asks for one, with a battery that browns out if the payload is simply left on."""
    power, flight = scenario.power, scenario.flight
    usable = flight.usual_charge - power.cutoff
    if scenario.dispersions.battery != "tight" or usable <= 0:
        return scenario
    drain = np.maximum(power.essential + power.payload - power.array * truth.light, 0)
    spans = (truth.eclipses - truth.times[0]).astype(int)
    most_wh = max((drain[start:end].sum() for start, end in spans), default=0.0) / 3600
    # A run that only grazes a shadow would get a battery that one second's delay could empty.
    least_wh = (power.essential + power.payload) * _SHORTEST_NIGHT_H
    battery = _TIGHT * max(float(most_wh), least_wh) / usable
    return replace(scenario, power=replace(power, battery=min(max(battery, 0.01), power.battery)))


def _one_run(scenario: Scenario, policy: str, run: int) -> dict[str, Any]:
    scenario = dispersed(scenario, run)
    try:
        truth = truth_of(scenario)
        scenario = sized(scenario, truth)
        with opened() as session:
            log = Simulation(scenario, truth, session, policy).run()
    except PredictionError as error:
        return {"run": run, "error": str(error)}
    score = scoring.score(truth, log)
    margins = [edge.margin for edge in score.edges]
    return scoring.summary(scenario, policy, score, log) | {"run": run, "margins": margins}


def campaign(
    scenario: Scenario,
    policy: str,
    runs: int,
    executor: Executor,
    progress: Callable[[float], None] | None = None,
) -> dict[str, Any]:
    results = spread(partial(_one_run, scenario, policy), range(runs), executor, progress)
    done = [result for result in results if "error" not in result]
    # After a burn that nobody announced, navigation is not within its stated error.
    steady = [r for r in done if all(fault["kind"] != "burn" for fault in r["faults"])]
    faults = [fault for result in done for fault in result["faults"]]
    margins = [margin for result in done for margin in result["margins"]] or [0.0]
    counted = (
        "true_eclipses",
        "missed_eclipses",
        "missed_with_full_trust",
        "false_eclipses",
        "edges",
        "edges_inside_margins",
        "edges_outside_with_full_trust",
    )
    return {
        "format_version": 1,
        "scenario": scenario.name,
        "policy": policy,
        "seed": scenario.seed,
        "runs": runs,
        "failed_runs": [result for result in results if "error" in result],
        **{key: sum(result[key] for result in done) for key in (*counted, "brownouts")},
        "missed_eclipses_without_a_burn": sum(result["missed_eclipses"] for result in steady),
        "min_state_of_charge": min(
            (result["min_state_of_charge"] for result in done), default=None
        ),
        "worst_edge_error_s": max((result["worst_edge_error_s"] for result in done), default=None),
        "median_margin_s": round(float(np.median(margins)), 3),
        "margin_at_99_percent_s": round(float(np.quantile(margins, 0.99)), 3),
        "widest_margin_s": round(max(margins), 3),
        "faults_injected": len(faults),
        "faults_recovered": sum(fault["recovered"] for fault in faults),
        "faults_not_reported": [
            {"run": r["run"], "kind": f["kind"]}
            for r in done
            for f in r["faults"]
            if not f["reported"] and f["kind"] in scoring.SIGNS
        ],
        "runs_to_look_at": [
            r["run"]
            for r in done
            if r["missed_eclipses"]
            or r["false_eclipses"]
            or r["brownouts"]
            or r["edges_inside_margins"] < r["edges"]
        ],
    }
