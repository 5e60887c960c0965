"""One scenario under each policy: the same orbit, the same noise and the same faults."""

from collections.abc import Callable
from typing import Any

from firmware_sim.bus.truth import Truth
from firmware_sim.link.dictionary.labels import POLICIES
from firmware_sim.link.session import Session
from firmware_sim.runs import scoring
from firmware_sim.runs.simulation import Simulation
from firmware_sim.scenario.schema import Scenario


def compare(
    scenario: Scenario,
    truth: Truth,
    session: Session,
    progress: Callable[[float], None] | None = None,
) -> dict[str, Any]:
    rows: list[dict[str, Any]] = []

    def show(share: float) -> None:
        if progress:
            progress((len(rows) + share) / len(POLICIES))

    for policy in POLICIES:
        session.open()
        log = Simulation(scenario, truth, session, policy).run(progress=show)
        rows.append({"policy": policy, **scoring.power_figures(scenario, log)})
    return {
        "format_version": 1,
        "scenario": scenario.name,
        "start": scenario.start.utc,
        "duration_s": int(scenario.duration),
        "battery_wh": round(scenario.power.battery, 2),
        "policies": rows,
    }
