"""Sets what the flight computer announced beside what happened."""

import math
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from firmware_sim.bus.truth import Truth
from firmware_sim.link.dictionary.labels import FULL_TRUST, Event
from firmware_sim.runs.log import COMMAND_FAILED, Announcement, Log
from firmware_sim.scenario.schema import Fault, Scenario
from predictor import Status

# An eclipse that begins before the first prediction can be ready is not scored.
WARM_UP_S = 600.0
# Onboard time is right again when it is within this of the truth.
_RIGHT_TIME_S = 2.0
_SIGNS_APART_S = 120
_FULL_CHARGE = 0.95
_HOT_K = 298.15

# What telemetry should show for each kind of fault. A storm or a planned burn has no sign.
SIGNS = {
    "navigation-outage": [Event.NAVIGATION_SILENT.name],
    "navigation-outlier": [Event.FIX_REJECTED.name],
    "wrong-time-fixes": [Event.FIX_REJECTED.name, COMMAND_FAILED],
    "no-lock": [Event.FIX_REJECTED.name],
    "clock-jump": [Event.CLOCK_JUMPED.name, Event.CLOCK_LOST.name],
    "lost-packets": [Event.PACKETS_LOST.name, Event.CYCLES_STOPPED.name],
    "repeated-packets": [Event.PACKET_REPEATED.name],
    "late-packets": [Event.PACKET_LATE.name, Event.CYCLES_STOPPED.name],
    "reordered-packets": [Event.PACKET_LATE.name],
    "cut-packets": [Event.BAD_FRAME.name],
    "corrupt-packets": [Event.BAD_FRAME.name],
    "reset": [Event.STARTED.name],
    "reset-in-prediction": [Event.STARTED.name],
    "reset-in-upload": [Event.STARTED.name],
    "reset-in-write": [Event.STARTED.name],
    "corrupt-upload": [COMMAND_FAILED],
    "bit-flip": [Event.MEMORY_CORRUPT.name, Event.TABLE_CORRUPT.name, Event.STORAGE_DAMAGED.name],
    "expired-ephemeris": [Event.EPHEMERIS_ENDING.name, Event.ON_FALLBACK.name],
    "burn": [Event.ORBIT_CHANGED.name],
    "sensor-stuck-lit": [Event.SENSOR_DISAGREES.name],
    "sensor-stuck-dark": [Event.SENSOR_DISAGREES.name],
}


class Edge(NamedTuple):
    """A true edge, against the last announcement before it."""

    second: float
    is_entry: bool
    error: float  # announced, less true
    margin: float
    is_trusted: bool  # the announcement still stood when the edge came

    @property
    def is_inside(self) -> bool:
        return abs(self.error) <= self.margin


@dataclass(frozen=True)
class Score:
    eclipses: int
    missed: list[float]  # the seconds at which they began
    false: int
    edges: list[Edge]
    trust: NDArray[np.int8]


def _meets(announced: Announcement, start: float, end: float) -> bool:
    return (
        start < announced.end + announced.exit_margin
        and announced.start - announced.entry_margin < end
    )


def score(truth: Truth, log: Log) -> Score:
    first, last, trust = float(truth.times[0]), float(truth.times[-1]), log.trust()
    eclipses = truth.eclipses.tolist()
    scored = [(start, end) for start, end in eclipses if start > first + WARM_UP_S]
    missed, edges = [], []

    def add_edge(time: float, is_entry: bool, announced: float, margin: float) -> None:
        is_trusted = bool(trust[int(time - first)] == FULL_TRUST)
        edges.append(Edge(time - first, is_entry, announced - time, margin, is_trusted))

    for start, end in scored:
        own = [a for a in log.announcements if _meets(a, start, end)]
        by_start, by_end = ([a for a in own if first + a.second <= t] for t in (start, end))
        if not by_start:
            missed.append(start - first)
            continue
        add_edge(start, True, by_start[-1].start, by_start[-1].entry_margin)
        if end < last:
            add_edge(end, False, by_end[-1].end, by_end[-1].exit_margin)
    false = sum(
        a.start + a.entry_margin < last and not any(_meets(a, *true) for true in eclipses)
        for a in log.announcements
    )
    return Score(len(scored), missed, false, edges, trust)


def _outcome(fault: Fault, start: float, log: Log, trust: NDArray[np.int8]) -> dict[str, Any]:
    """Recovered is full trust again, with the right time and valid tables, and no brownout."""
    names = SIGNS.get(fault.kind, [])
    signs = [n.second for n in log.notices if n.second >= fault.at and n.name in names]
    # A sign that keeps coming back is of a fault that is still there.
    last = next((a for a, b in pairwise([*signs, math.inf]) if b - a > _SIGNS_APART_S), 0)
    over = max(fault.at + fault.duration, last)
    is_nominal_again = any(
        row.second > over
        and row.status == Status.OK
        and trust[row.second] == FULL_TRUST
        and abs(row.time - start - row.second) < _RIGHT_TIME_S
        for row in log.housekeeping
    )
    return {
        "kind": fault.kind,
        "at_s": fault.at,
        "reported": bool(signs),
        "recovered": is_nominal_again and all(s < fault.at for s in log.brownout_seconds),
    }


def power_figures(scenario: Scenario, log: Log) -> dict[str, Any]:
    charges, kelvins = np.asarray(log.charges), np.asarray(log.temperatures)
    return {
        "min_state_of_charge": round(float(charges.min()), 4),
        "min_temperature_k": round(float(kelvins.min()), 2),
        "brownouts": len(log.brownout_seconds),
        "payload_share": round(log.payload_s / len(charges), 4),
        "heater_energy_wh": round(log.heater_s * scenario.thermal.heater / 3600, 1),
        "full_share": round(float(np.mean(charges >= _FULL_CHARGE)), 4),
        "hot_share": round(float(np.mean(kelvins >= _HOT_K)), 4),
    }


def summary(scenario: Scenario, policy: str, result: Score, log: Log) -> dict[str, Any]:
    edges, is_trusted = result.edges, result.trust == FULL_TRUST
    return {
        "format_version": 1,
        "scenario": scenario.name,
        "policy": policy,
        "start": scenario.start.utc,
        "duration_s": len(log.modes),
        "battery_wh": round(scenario.power.battery, 2),
        **power_figures(scenario, log),
        "trusted_share": round(float(is_trusted.mean()), 4),
        "true_eclipses": result.eclipses,
        "missed_eclipses": len(result.missed),
        "missed_with_full_trust": sum(bool(is_trusted[int(second)]) for second in result.missed),
        "false_eclipses": result.false,
        "edges": len(edges),
        "edges_inside_margins": sum(edge.is_inside for edge in edges),
        "edges_outside_with_full_trust": sum(e.is_trusted and not e.is_inside for e in edges),
        "worst_edge_error_s": round(max((abs(edge.error) for edge in edges), default=0.0), 3),
        "widest_margin_s": round(max((edge.margin for edge in edges), default=0.0), 3),
        "schedules": len(log.schedules),
        "schedule_digest": log.schedule_digest,
        "deadline_misses": log.deadline_misses,
        "damaged_reports": log.damaged_reports,
        "events": dict(sorted(Counter(notice.name.lower() for notice in log.notices).items())),
        "faults": [_outcome(f, float(scenario.start), log, result.trust) for f in scenario.faults],
    }
