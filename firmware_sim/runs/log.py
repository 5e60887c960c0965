"""What a run leaves behind: its telemetry, read, and the bus's own measurements."""

import hashlib
from array import array
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from firmware_sim.link.dictionary import reports
from firmware_sim.link.dictionary.labels import Event
from firmware_sim.link.packets import Report

COMMAND_FAILED = "COMMAND_FAILED"
OFF = -1  # in place of a mode: a brownout, or the computer is starting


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
        if told := report.event_fields:
            if report.event == Event.ECLIPSE_AHEAD:
                self.announcements.append(Announcement(second, *told))
            else:
                self.notices.append(Notice(second, Event(report.event).name, *told))
        elif refusal := report.read(reports.NOT_ACCEPTED) or report.read(reports.FAILED):
            self.notices.append(Notice(second, COMMAND_FAILED, refusal["failure"], 0.0))
        elif report.read(reports.SCHEDULE):
            self.schedules.append((second, report.data))
        elif state := report.read(reports.HOUSEKEEPING):
            kept = (state[name] for name in ("schedule_status", "time", "ephemeris_crc"))
            self.housekeeping.append(Housekeeping(second, *kept))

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
