"""The flight computer as the bus meets it: packets go in, and outputs and reports come out."""

import time
from typing import NamedTuple

from firmware_sim.bus.mission_control import MissionControl
from firmware_sim.ground_system.port import Port
from firmware_sim.link import bench, packets
from firmware_sim.link.dictionary import reports
from firmware_sim.link.framing import frame
from firmware_sim.link.packets import Command, Outputs, Report
from firmware_sim.link.session import PATIENCE_S, Session
from firmware_sim.runs.log import Log
from predictor import PredictionError


class _Received(NamedTuple):
    """A packet, parsed once."""

    packet: bytes
    report: Report | None  # None if the packet is damaged
    outputs: tuple[int, Outputs] | None  # with the count of the cycle that they answer


class Computer:
    def __init__(
        self, session: Session, control: MissionControl, log: Log, port: Port | None
    ) -> None:
        self._port = port
        self._session, self._control, self._log = session, control, log
        self.has_bench = session.has_bench
        self.outputs = Outputs()
        self.has_lost_power = False  # in a write, so that nothing it says since then counts

    def _send(self, sent: list[bytes]) -> float:
        """Returns the deadline for the answers."""
        self._session.send(b"".join(map(frame, sent)))
        return time.monotonic() + PATIENCE_S

    def _receive(self, deadline: float) -> _Received:
        packet = self._session.receive(deadline)
        report = packets.report_in(packet)
        return _Received(packet, report, packets.outputs_in(report) if report else None)

    def _hear(self, received: _Received, second: int) -> None:
        packet, report, outputs = received
        if report and bench.says_power_failed(report):
            self.has_lost_power = True
        if self.has_lost_power:
            return
        if report is None:  # It is not published, since a damaged length would derail a client.
            self._log.damaged_reports += 1
            return
        if self._port:
            self._port.publish(packet)
        if outputs:
            self.outputs = outputs[1]
        else:
            self._log.hear(report, second)
            self._control.hear(report, second)

    def _until_the_bench_answers(self, deadline: float) -> tuple[list[_Received], int]:
        heard: list[_Received] = []
        while True:
            received = self._receive(deadline)
            if received.report and (answer := bench.answer_in(received.report)) is not None:
                return heard, answer
            heard.append(received)

    def tell_the_bench(self, command: bytes, second: int, after: list[bytes] | None = None) -> None:
        deadline = self._send([*(after or []), command])
        for received in self._until_the_bench_answers(deadline)[0]:
            self._hear(received, second)

    def command(self, command: Command, second: int, after: list[bytes] | None = None) -> None:
        """Past the wire and its faults. It must succeed."""
        self._command(self._control.packed(command), second, after)

    def reset_ground_count(self, second: int) -> None:
        """So that another sender's first command is not reported as late."""
        self._command(packets.PING.packed(0), second)

    def _command(self, packet: bytes, second: int, after: list[bytes] | None = None) -> None:
        deadline, report = self._send([*(after or []), packet]), None
        while not (report and report.answers(packet)):
            self._hear(received := self._receive(deadline), second)
            report = None if self.has_lost_power else received.report
        if not report.is_of_kind(reports.COMPLETED):
            raise PredictionError(f"the flight computer refused {packet[:16].hex()}...")

    def run_cycle(self, sent: list[bytes], second: int) -> None:
        """The last packet is this second's cycle, and arrives whole."""
        deadline = self._send(sent)
        while True:
            self._hear(received := self._receive(deadline), second)
            if received.outputs and received.outputs[0] == second & packets.SEQUENCE_MASK:
                return
            if received.report and received.report.answers(sent[-1]):
                return  # It was refused.

    def run_unsure_second(self, arriving: list[bytes], second: int) -> None:
        """There may be no cycle, so something else must show that all answers are in."""
        if self.has_bench:
            self.tell_the_bench(bench.SECOND, second, arriving)
        else:
            self.command(packets.PING, second, arriving)

    def run_burst(self, burst: bytes, second: int) -> int:
        """Returns how many cycles ran. Whatever was reported came from the last."""
        heard, count = self._until_the_bench_answers(self._send([burst]))
        for received in heard:
            self._hear(received, second + count - 1)
        return count

    def power_on(self, second: int) -> None:
        """Without the bench it is a restart by command, which clears RAM just the same."""
        self.has_lost_power, self.outputs = False, Outputs()
        if self.has_bench:
            self.tell_the_bench(bench.POWER_ON, second)
        else:
            self.command(packets.restart(), second)
