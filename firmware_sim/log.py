"""What a run leaves behind: its telemetry, read, and the bus's own measurements."""

import hashlib
import struct
from array import array
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from firmware_sim.link.packets import Event, Report

COMMAND_FAILED = "COMMAND_FAILED"
OFF = -1  # in place of a mode: a brownout, or the computer is starting
_EVENTS = {event.value: event.name for event in Event}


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


class Housekeeping(NamedTuple):
    second: int
    status: int  # of the schedule
    time: float
    ephemeris_crc: bytes


@dataclass
class Log:
    notices: list[Notice] = field(default_factory=list)
    announcements: list[Announcement] = field(default_factory=list)
    schedules: list[tuple[int, bytes]] = field(default_factory=list)
    housekeeping: list[Housekeeping] = field(default_factory=list)
    # One of each for every second.
    charges: "array[float]" = field(default_factory=lambda: array("d"))
    temperatures: "array[float]" = field(default_factory=lambda: array("d"))
    modes: "array[int]" = field(default_factory=lambda: array("b"))
    brownout_seconds: list[int] = field(default_factory=list)
    payload_s: int = 0
    heater_s: int = 0
    deadline_misses: int | None = None
    damaged_reports: int = 0

    def hear(self, report: Report, second: int) -> None:
        data, event = report.data, report.event
        if event == Event.ECLIPSE_AHEAD and len(data) == 34:
            self.announcements.append(Announcement(second, *struct.unpack(">2x4d", data)))
        elif event in _EVENTS and len(data) == 12:
            self.notices.append(Notice(second, _EVENTS[event], *struct.unpack(">2xhd", data)))
        elif report[:2] in ((1, 2), (1, 8)) and len(data) == 5:
            self.notices.append(Notice(second, COMMAND_FAILED, struct.unpack(">4xb", data)[0], 0.0))
        elif report[:2] == (131, 4):
            self.schedules.append((second, data))
        elif report[:2] == (3, 25) and len(data) == 39:
            self.housekeeping.append(Housekeeping(second, *struct.unpack(">2xbd20x4s4x", data)))

    def trust(self) -> NDArray[np.int8]:
        """Its level in each second. A computer that is off or has just started has none."""
        changes = [
            (notice.second, int(notice.value))
            for notice in self.notices
            if notice.name in (Event.TRUST_CHANGED.name, Event.STARTED.name)
        ]
        seconds, levels = zip((0, 0), *changes, strict=True)
        trust = np.repeat(np.array(levels, np.int8), np.diff([*seconds, len(self.modes)]))
        trust[np.asarray(self.modes) == OFF] = 0
        return trust

    @property
    def schedule_digest(self) -> str:
        """Of every schedule that was published, and when."""
        parts = (second.to_bytes(4) + data for second, data in self.schedules)
        return hashlib.sha256(b"".join(parts)).hexdigest()
