"""Sets what the flight computer announced beside what happened."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from firmware_sim.bus.faults import SIGNS
from firmware_sim.bus.truth import Truth
from firmware_sim.log import Announcement, Log
from firmware_sim.scenario import Fault, Scenario

# An eclipse that begins before the first prediction can be ready is not scored.
WARM_UP_S = 600.0


@dataclass(frozen=True)
class Score:
    missed: int
    false: int
    errors: list[float]  # of each true edge that was announced
    margins: list[float]
    eclipses: int


def _meets(announced: Announcement, start: float, end: float) -> bool:
    return (
        start < announced.end + announced.exit_margin
        and announced.start - announced.entry_margin < end
    )


def score(truth: Truth, log: Log) -> Score:
    """Each true edge is held to the last announcement that came before it."""
    first, last = float(truth.times[0]), float(truth.times[-1])
    eclipses = truth.eclipses.tolist()
    scored = [(start, end) for start, end in eclipses if start > first + WARM_UP_S]
    missed, errors, margins = 0, [], []
    for start, end in scored:
        own = [a for a in log.announcements if _meets(a, start, end)]
        by_start, by_end = ([a for a in own if first + a.second <= t] for t in (start, end))
        if not by_start:
            missed += 1
            continue
        edges = [(by_start[-1].start - start, by_start[-1].entry_margin)]
        if end < last:
            edges.append((by_end[-1].end - end, by_end[-1].exit_margin))
        errors += [abs(error) for error, _ in edges]
        margins += [margin for _, margin in edges]
    false = sum(
        a.start + a.entry_margin < last and not any(_meets(a, *true) for true in eclipses)
        for a in log.announcements
    )
    return Score(missed, false, errors, margins, len(scored))


def _outcome(fault: Fault, log: Log) -> dict[str, Any]:
    """Recovered means that a schedule with no warning came after the fault and its sign."""
    signs = [n.second for n in log.notices if n.second >= fault.at and n.name in SIGNS[fault.kind]]
    over = max([fault.at + fault.duration, *signs[:1]])
    return {
        "kind": fault.kind,
        "at_s": fault.at,
        "reported": bool(signs),
        "recovered": any(second >= over and data[:1] == b"\0" for second, data in log.schedules),
    }


def summary(scenario: Scenario, policy: str, result: Score, log: Log) -> dict[str, Any]:
    names = [notice.name.lower() for notice in log.notices]
    return {
        "format_version": 1,
        "scenario": scenario.name,
        "policy": policy,
        "start": scenario.start.utc,
        "duration_s": len(log.modes),
        "min_state_of_charge": round(min(log.charges), 4),
        "min_temperature_k": round(min(log.temperatures), 2),
        "brownouts": log.brownouts,
        "payload_share": round(log.payload_s / len(log.modes), 4),
        "true_eclipses": result.eclipses,
        "missed_eclipses": result.missed,
        "false_eclipses": result.false,
        "edges": len(result.errors),
        "edges_inside_margins": int(np.less_equal(result.errors, result.margins).sum()),
        "worst_edge_error_s": round(max(result.errors, default=0.0), 3),
        "widest_margin_s": round(max(result.margins, default=0.0), 3),
        "schedules": len(log.schedules),
        "schedule_digest": log.schedule_digest,
        "deadline_misses": log.deadline_misses,
        "damaged_reports": log.damaged_reports,
        "events": {name: names.count(name) for name in sorted(set(names))},
        "faults": [_outcome(fault, log) for fault in scenario.faults],
    }
