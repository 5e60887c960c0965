"""Mission control: while it has contact it sends one command at a time, and renews what is lost."""

import math
from collections import deque
from dataclasses import dataclass

from firmware_sim.bus import commissioning
from firmware_sim.link import packets
from firmware_sim.link.dictionary import reports
from firmware_sim.link.dictionary.labels import EPHEMERIS, GRAVITY, Event
from firmware_sim.link.packets import Command, Report
from firmware_sim.scenario.schema import Scenario

_RESEND_S = 5
_RETRY_S = 60


@dataclass(eq=False)
class _Procedure:
    commands: deque[Command]
    not_before: float = 0.0
    needs_contact: bool = True
    renews: int | None = None  # the table to upload afresh if a command fails
    reset_in: int = 0  # counts down the commands to the one in which the power fails


class MissionControl:
    def __init__(self, scenario: Scenario, centre: str, policy: str) -> None:
        self._scenario, self._ground = scenario, scenario.ground
        self._settings = commissioning.settings(scenario, centre, policy)
        self.tables = commissioning.tables(scenario, centre)
        self._expiries = [fault for fault in scenario.faults if fault.kind == "expired-ephemeris"]
        self._procedures: list[_Procedure] = []
        self._awaited: tuple[_Procedure, bytes] | None = None
        self._resend_at = 0.0
        self._sequence = 0
        self.resets = False  # in the command that was sent last

    def packed(self, command: Command) -> bytes:
        self._sequence += 1
        return command.packed(self._sequence)

    def _ephemeris(self, second: float) -> bytes:
        """It ends where the next fault has it run out."""
        ends = [fault.at for fault in self._expiries if fault.at >= second]
        if ends:
            return commissioning.ephemeris_that_ends(self._scenario, min(ends))
        return self.tables[EPHEMERIS]

    def before_launch(self) -> list[Command]:
        return [
            *self._settings,
            *packets.upload(EPHEMERIS, self._ephemeris(0)),
            *packets.upload(GRAVITY, self.tables[GRAVITY]),
            *commissioning.planned_burns(self._scenario),
        ]

    def force(self, commands: list[Command], renews: int | None = None, reset_in: int = 0) -> None:
        """A fault's own commands, which go first and need no contact."""
        self._procedures.insert(0, _Procedure(deque(commands), 0, False, renews, reset_in))

    def _renew(self, slot: int, second: float) -> None:
        if any(procedure.renews == slot for procedure in self._procedures):
            return
        table = self.tables[slot]
        if slot == EPHEMERIS:
            for fault in sorted(self._expiries, key=lambda fault: fault.at):
                if fault.at <= second < fault.at + fault.duration:
                    second = fault.at + fault.duration
            table = self._ephemeris(second)
        self._procedures.append(_Procedure(deque(packets.upload(slot, table)), second, True, slot))

    def next_contact(self, second: float) -> float:
        ground = self._ground
        if ground.contact == "never":
            return math.inf
        if ground.contact == "always" or second % ground.period < ground.window:
            return second
        return math.ceil(second + -second % ground.period)

    def _due(self, procedure: _Procedure, second: int) -> float:
        earliest = math.ceil(max(second, procedure.not_before, self._resend_at))
        return self.next_contact(earliest) if procedure.needs_contact else earliest

    def wait_from(self, second: int) -> float:
        return min((self._due(p, second) for p in self._procedures), default=math.inf) - second

    def packet_due(self, second: int) -> bytes | None:
        procedure = next((p for p in self._procedures if self._due(p, second) == second), None)
        self.resets = False
        if procedure is None:
            return None
        packet = self.packed(procedure.commands[0])
        procedure.reset_in -= 1
        self.resets = procedure.reset_in == 0
        self._awaited, self._resend_at = (procedure, packet), second + _RESEND_S
        return packet

    def _hear_answer(self, procedure: _Procedure, is_done: bool, second: float) -> None:
        self._awaited, self._resend_at = None, 0.0
        procedure.commands.popleft()
        if not (is_done and procedure.commands):
            self._procedures.remove(procedure)
        if not is_done and procedure.renews is not None:
            self._renew(procedure.renews, second + _RETRY_S)

    def hear(self, report: Report, second: float) -> None:
        """Reports are taken to be recorded on board, and read at the next contact."""
        if self._awaited and report.answers(self._awaited[1]):
            self._hear_answer(self._awaited[0], report.is_of_kind(reports.COMPLETED), second)
        elif report.event:
            match report.event, *report.event_fields:
                case Event.STARTED, found_parameters, _ if not found_parameters:
                    self._procedures.append(_Procedure(deque(self._settings)))
                case Event.TABLE_CORRUPT, _, slot:
                    self._renew(GRAVITY if slot else EPHEMERIS, second)
                case Event.EPHEMERIS_ENDING, has_run_out, _ if has_run_out:
                    self._renew(EPHEMERIS, second)
