"""Mission control: it sends one command at a time, and renews a table that has gone bad."""

import struct
from collections import deque
from dataclasses import dataclass, field

import predictor
from firmware_sim.link import packets
from firmware_sim.link.packets import Command, Event, Report
from firmware_sim.scenario import Scenario
from predictor.toolkit import DAY

EPHEMERIS, GRAVITY = 0, 1
_RESEND_S = 5


def parameters(scenario: Scenario, centre: str, policy: str) -> dict[int, float]:
    """By their numbers in docs/packets.md."""
    flight, power = scenario.flight, scenario.power
    surplus = max(power.array - power.essential - power.payload, 0)
    return {
        0: policy == "reactive",
        1: centre == "moon",
        2: flight.horizon,
        3: flight.slices_per_cycle,
        4: flight.warning_lead,
        7: flight.model_error,
        8: flight.clock_drift,
        10: power.battery,
        11: min(surplus, power.most_charging) * power.charging_efficiency,
        12: power.essential,
        13: power.payload,
        14: flight.eclipse_heating,
        15: flight.reserve,
        16: flight.usual_charge,
        17: flight.shed_below,
        18: flight.prepare_lead,
        19: flight.least_temperature,
        20: flight.preheat_temperature,
    }


@dataclass
class _Procedure:
    commands: deque[Command]
    renews: int | None = None  # the table to upload afresh if a command fails


@dataclass
class MissionControl:
    scenario: Scenario
    centre: str
    withholds_until: float = 0.0  # the second before which it has no good ephemeris to send
    procedures: deque[_Procedure] = field(default_factory=deque)
    _sequence: int = 0
    _request_id: bytes = b""
    _resend_at: float = 0.0

    def __post_init__(self) -> None:
        start = self.scenario.start
        stop = start + self.scenario.duration + self.scenario.flight.horizon + 60
        self.tables = (predictor.ephemeris_table(start, stop), predictor.gravity_table(self.centre))

    def stale_ephemeris(self) -> bytes:
        long_ago = self.scenario.start - 30 * DAY
        return predictor.ephemeris_table(long_ago, long_ago)

    def plan(self, commands: list[Command], renews: int | None = None) -> None:
        self.procedures.append(_Procedure(deque(commands), renews))

    def plan_first(self, command: Command) -> None:
        self.procedures.appendleft(_Procedure(deque([command])))
        self._request_id, self._resend_at = b"", 0.0

    def renew(self, slot: int) -> None:
        if all(procedure.renews != slot for procedure in self.procedures):
            self.plan(packets.upload(slot, self.tables[slot]), slot)

    def packet_due(self, second: float) -> bytes | None:
        if not self.procedures or second < self._resend_at:
            return None
        packet = self.procedures[0].commands[0].packed(self._sequence)
        self._sequence += 1
        self._request_id, self._resend_at = packet[:4], second + _RESEND_S
        return packet

    def hear(self, report: Report, second: float) -> None:
        if report.is_answer and self._request_id and report.data[:4] == self._request_id:
            self._request_id, self._resend_at = b"", 0.0
            procedure = self.procedures[0]
            procedure.commands.popleft()
            if report.subtype != 7 or not procedure.commands:
                self.procedures.popleft()
            if report.subtype != 7 and procedure.renews is not None:
                self.renew(procedure.renews)
        elif report.event in (Event.ON_FALLBACK, Event.TABLE_CORRUPT) and len(report.data) == 12:
            is_gravity = (
                report.event == Event.TABLE_CORRUPT and struct.unpack(">4xd", report.data)[0]
            )
            if is_gravity or second >= self.withholds_until:
                self.renew(GRAVITY if is_gravity else EPHEMERIS)
