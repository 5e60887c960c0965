"""The flight application on its own, driven a packet at a time."""

import struct
import time
from collections import Counter
from contextlib import contextmanager
from typing import NamedTuple

import predictor
from firmware_sim.link import bench, packets
from firmware_sim.link.dictionary import reports
from firmware_sim.link.dictionary.labels import CYCLE_APID, FULL_TRUST, GROUND_APID, NAVIGATION_APID
from firmware_sim.link.framing import frame
from firmware_sim.link.packets import Command
from firmware_sim.link.session import opened
from firmware_sim.runs.log import Log
from support.tools import DATA

EPOCH = float(predictor.Time.of("2026-08-12"))


def edited(line, old, new):
    line = line[:68].replace(old, new)
    return line + str(sum(int(c) if c.isdigit() else c == "-" for c in line) % 10)


# Of that epoch, and in sunlight for the next twenty minutes.
TLE = [edited(s, "330.1", "150.1") for s in (DATA / "elements.tle").read_text().splitlines()[1:]]


class Trust(NamedTuple):
    level: int
    reason: int
    source: int
    clock_error: float
    ephemeris_end: float


def cuc(clock):
    return round(clock * 65536).to_bytes(6)


def elements(line1=TLE[0], line2=TLE[1]):
    return Command(131, 6, (line1 + line2).encode())


def set_time(clock, time, error=0.1):
    return Command(131, 8, cuc(clock) + struct.pack(">2d", time, error))


class Desk:
    """`clock` is that of the last cycle. `log` holds what was reported while the power was on."""

    def __init__(self, session):
        self.session, self.log, self.counts = session, Log(), Counter()
        self.second, self.clock = 0, EPOCH - 1
        self.outputs, self.answer, self.has_lost_power = None, None, False

    def _hear(self):
        report = packets.report_in(self.session.receive(time.monotonic() + 30))
        self.has_lost_power |= bench.says_power_failed(report)
        if not self.has_lost_power:
            self.log.hear(report, self.second)
        if outputs := packets.outputs_in(report):
            self.outputs = outputs[1]
        return report

    def to_bench(self, command, before=()):
        self.session.send(b"".join(map(frame, [*before, command])))
        while bench.answer_in(self._hear()) is None:
            pass

    def send(self, *sent):
        self.to_bench(bench.KEEP_TIME, sent)

    def ask(self, *commands):
        """The first code of failure, or 0. `answer` keeps any report that was asked for."""
        for command in commands:
            self.counts[GROUND_APID] += 1
            self.session.send(frame(command.packed(self.counts[GROUND_APID])))
            while not (report := self._hear()).is_answer:
                self.answer = report.data if report.service in (3, 20) else self.answer
            if not report.is_of_kind(reports.COMPLETED):
                return struct.unpack(">4xb", report.data)[0]
        return 0

    def fix(self, command):
        self.counts[NAVIGATION_APID] += 1
        self.send(command.packed(self.counts[NAVIGATION_APID], NAVIGATION_APID))

    def cycle(self, charge=0.8, is_sunlit=True):
        """The next packet, which is not yet sent."""
        self.second, self.clock = self.second + 1, self.clock + 1
        self.counts[CYCLE_APID] += 1
        return packets.cycle(
            self.counts[CYCLE_APID], self.clock, int(charge * 65535), 29000, bool(is_sunlit)
        )

    def run(self, seconds, **sensed):
        for _ in range(round(seconds)):
            self.send(self.cycle(**sensed))
        return self

    def power_on(self, command=bench.POWER_ON):
        self.has_lost_power = False
        self.to_bench(command)

    def parameter(self, number):
        assert self.ask(Command(20, 1, bytes([1, number]))) == 0
        return struct.unpack(">2xd", self.answer)[0]

    def _housekeeping(self, layout):
        assert self.ask(Command(3, 27, b"\1\1")) == 0
        return struct.unpack(layout, self.answer)

    def tables(self):
        """The CRCs of their headers."""
        return self._housekeeping(">31x4s4s")

    def time(self):
        return self._housekeeping(">3xd28x")[0]

    def fix_time(self):
        return self._housekeeping(">11xd20x")[0]

    def trust(self):
        assert self.ask(Command(3, 27, b"\1\2")) == 0
        return Trust(*struct.unpack(">x3B2d", self.answer))

    def events(self, name):
        return [notice[2:] for notice in self.log.notices if notice.name == name]

    def fly_on_elements(self):
        """With full trust, in sunlight."""
        assert self.run(1).ask(elements(), set_time(self.clock, EPOCH)) == 0
        assert self.run(70).trust().level == FULL_TRUST
        return self


@contextmanager
def at_desk(target="host"):
    with opened(target) as session:
        yield Desk(session)
