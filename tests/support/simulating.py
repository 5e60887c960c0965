"""Short runs of the simulator, in this process."""

from dataclasses import replace
from functools import lru_cache

from firmware_sim.bus.truth import truth_of
from firmware_sim.link.session import opened
from firmware_sim.runs import scoring
from firmware_sim.runs.simulation import Simulation
from firmware_sim.scenario import toml_file
from firmware_sim.scenario.schema import BURNS, Scenario

LEO = replace(toml_file.load("leo-cubesat"), duration=9000.0)
LUNAR = toml_file.load("lunar-eclipse-2018")
_known_truth = lru_cache(8)(truth_of)


def changed(scenario, **sections):
    """Each section is given as a dictionary of its new values."""
    return replace(
        scenario,
        **{name: replace(getattr(scenario, name), **new) for name, new in sections.items()},
    )


def shared_truth(scenario):
    """Scenarios that differ only in what does not move the orbit share one."""
    kept = {name: getattr(scenario, name) for name in ("start", "duration", "orbit", "weather")}
    faults = tuple(fault for fault in scenario.faults if fault.kind in (*BURNS, "storm"))
    return _known_truth(Scenario(**kept, power=LEO.power, thermal=LEO.thermal, faults=faults))


def simulate(scenario, policy="predictive"):
    """The summary, the log and the truth."""
    truth = shared_truth(scenario)
    with opened() as session:
        log = Simulation(scenario, truth, session, policy).run()
    return scoring.summary(scenario, policy, scoring.score(truth, log), log), log, truth
