"""What a run leaves behind: its telemetry, read, and the bus's own measurements."""

import hashlib
import struct
from dataclasses import dataclass, field
from typing import NamedTuple

from firmware_sim.bus.faults import COMMAND_FAILED
from firmware_sim.link.packets import Event, Report


class Notice(NamedTuple):
    second: int
    name: str
    code: int
    value: float


class Announcement(NamedTuple):
    second: int
    start: float
    end: float
    entry_margin: float
    exit_margin: float


@dataclass
class Log:
    notices: list[Notice] = field(default_factory=list)
    announcements: list[Announcement] = field(default_factory=list)
    schedules: list[tuple[int, bytes]] = field(default_factory=list)
    housekeeping: list[tuple[int, bytes]] = field(default_factory=list)
    # One of each for every second. A mode of -1 is a brownout.
    charges: list[float] = field(default_factory=list)
    temperatures: list[float] = field(default_factory=list)
    modes: list[int] = field(default_factory=list)
    brownouts: int = 0
    payload_s: int = 0
    deadline_misses: int | None = None
    damaged_reports: int = 0

    def hear(self, report: Report, second: int) -> None:
        data = report.data
        if report.event == Event.ECLIPSE_AHEAD and len(data) == 34:
            self.announcements.append(Announcement(second, *struct.unpack(">2x4d", data)))
        elif report.event in list(Event) and len(data) == 12:
            self.notices.append(
                Notice(second, Event(report.event).name, *struct.unpack(">2xhd", data))
            )
        elif report[:2] in ((1, 2), (1, 8)) and len(data) == 5:
            self.notices.append(
                Notice(second, COMMAND_FAILED, struct.unpack("b", data[4:])[0], 0.0)
            )
        elif report[:2] == (131, 4):
            self.schedules.append((second, data))
        elif report[:2] == (3, 25):
            self.housekeeping.append((second, data))

    @property
    def schedule_digest(self) -> str:
        """Of every schedule that was published, and when."""
        parts = (second.to_bytes(4) + data for second, data in self.schedules)
        return hashlib.sha256(b"".join(parts)).hexdigest()
