"""Short runs of the simulator, in this process."""

from dataclasses import replace

from firmware_sim import scenario_file, scoring
from firmware_sim.bus.truth import truth_of
from firmware_sim.link.session import opened
from firmware_sim.simulation import Simulation

LEO = replace(scenario_file.load("leo-cubesat"), duration=9000.0)


def simulate(scenario, policy="predictive"):
    """The summary, the log and the truth."""
    truth = truth_of(scenario)
    with opened() as session:
        log = Simulation(scenario, truth, session, policy).run()
    return scoring.summary(scenario, policy, scoring.score(truth, log), log), log, truth
