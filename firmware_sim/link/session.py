"""Packets to and from one flight computer."""

import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from firmware_sim.link import bench, packets
from firmware_sim.link.dictionary import reports
from firmware_sim.link.dictionary.labels import Event
from firmware_sim.link.framing import Deframer, frame
from firmware_sim.link.packets import Report
from firmware_sim.link.transports import Transport, connect
from predictor import PredictionError

PATIENCE_S = 10.0
_PINGS, _FIRST_PING_WAIT_S = 6, 0.25


class Session:
    """`transcript`, while it is a list, gains each write (True) and each packet taken (False)."""

    def __init__(self, transport: Transport, target: str) -> None:
        self._transport, self._target = transport, target
        self._deframer = Deframer()
        self._waiting: deque[bytes] = deque()
        self.has_bench = False
        self.transcript: list[tuple[bool, bytes]] | None = None

    def send(self, frames: bytes) -> None:
        self._transport.write(frames)
        if self.transcript is not None:
            self.transcript.append((True, frames))

    def receive(self, deadline: float) -> bytes:
        """The next packet, by a time on the monotonic clock."""
        while not self._waiting:
            left = deadline - time.monotonic()
            if left <= 0:
                raise TimeoutError
            self._waiting.extend(self._deframer.feed(self._transport.read(left)))
        if self.transcript is not None:
            self.transcript.append((False, self._waiting[0]))
        return self._waiting.popleft()

    def _await(self, seconds: float, is_awaited: Callable[[Report], bool]) -> bool:
        deadline = time.monotonic() + seconds
        try:
            while True:
                report = packets.report_in(self.receive(deadline))
                if report and is_awaited(report):
                    return True
        except TimeoutError:
            return False

    def _finds_bench(self) -> bool:
        """The application alone answers a command to the bench with a complaint."""
        self.send(frame(bench.KEEP_TIME))
        deadline = time.monotonic() + PATIENCE_S
        while True:
            report = packets.report_in(self.receive(deadline))
            if report and report.event == Event.BAD_FRAME:
                return False
            if report and bench.answer_in(report) is not None:
                return True

    def _restarts_empty(self) -> bool:
        erase = packets.restart(erase=True).packed(_PINGS)
        try:
            self.has_bench = self._finds_bench()
        except TimeoutError:
            return False
        # An earlier run may have left the bench's power cut.
        self.send((frame(bench.POWER_ON) if self.has_bench else b"") + frame(erase))
        is_erased = self._await(
            PATIENCE_S,
            lambda report: report.answers(erase) and report.is_of_kind(reports.COMPLETED),
        )
        return is_erased and self._await(PATIENCE_S, lambda report: report.event == Event.STARTED)

    def open(self) -> None:
        """Finds the computer, whatever it was doing, and restarts it with nothing stored."""
        for sequence in range(_PINGS):
            self.send(frame(packets.PING.packed(sequence)))
            wait_s = _FIRST_PING_WAIT_S * (sequence + 1)
            if self._await(wait_s, lambda report: report.is_of_kind(reports.ALIVE)):
                if self._restarts_empty():
                    return
                raise PredictionError(f"{self._target} answers a ping, but does not restart")
        raise PredictionError(
            f"nothing answers a ping on {self._target}: check the cable, the baud rate, and that "
            "the flight application is running"
        )


@contextmanager
def opened(target: str = "host", baud: int = 115200) -> Iterator[Session]:
    with connect(target, baud) as transport:
        session = Session(transport, target)
        session.open()
        yield session
