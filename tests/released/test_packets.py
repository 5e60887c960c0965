"""A ground system that was written against version 1 of the packets keeps working.

Every number and layout is spelt out here, and none comes from the simulator's own packet code, so
a change that both ends of our link agree on still fails.
"""

import struct
from binascii import crc_hqx
from collections import Counter
from typing import NamedTuple

import pytest

import predictor
from firmware_sim.link.transports import connect
from support import spice
from support.orbits import EXAMPLE
from support.tools import DATA

CYCLE, NAVIGATION, GROUND = 16, 17, 18
EPOCH = float(EXAMPLE.epoch)
TABLES = [(DATA / f"{name}_v1.bin").read_bytes() for name in ("ephemeris", "gravity")]
ORBIT = predictor.State(EPOCH, EXAMPLE.position, EXAMPLE.velocity)
# By number: the default, the least and the most.
PARAMETERS = [
    *((0, 0, 1), (0, 0, 1), (43200, 3600, 172800), (64, 1, 4096), (300, 1, 1800), (60, 1, 86400)),
    *((3, 1, 10), (3e-8, 0, 1e-4), (2e-5, 0, 1e-2), (0.1, 0, 600), (40, 0.01, 1e6), (10, 0, 1e6)),
    *((4, 0, 1e6), (6, 0, 1e6), (0, 0, 1e6), (0.2, 0, 1), (0.8, 0, 1), (0.6, 0, 1)),
    *((21600, 0, 172800), (273.15, 0, 600), (303.15, 0, 600)),
]


class Report(NamedTuple):
    kind: tuple[int, int]
    clock: float
    data: bytes


def with_crc(body):
    return body + crc_hqx(body, 0xFFFF).to_bytes(2)


def cuc(seconds):
    return round(seconds * 65536).to_bytes(6)


class Ground:
    def __init__(self, transport):
        self._transport, self._unread = transport, b""
        self.counts, self.heard, self.second = Counter(), [], 0

    def packet(self, apid, kind, data=b""):
        """It asks for acceptance and completion."""
        self.counts[apid] += 1
        first = struct.pack(">3H", 0x1800 | apid, 0xC000 | self.counts[apid], len(data) + 6)
        return with_crc(first + bytes([0x29, *kind, 0, 0]) + data)

    def write(self, packet):
        escaped = packet.replace(b"\xdb", b"\xdb\xdd").replace(b"\xc0", b"\xdb\xdc")
        self._transport.write(b"\xc0" + escaped + b"\xc0")

    def _read(self):
        while b"\xc0" not in self._unread.lstrip(b"\xc0"):
            more = self._transport.read(30)
            assert more, "no answer"
            self._unread += more
        frame, _, self._unread = self._unread.lstrip(b"\xc0").partition(b"\xc0")
        packet = frame.replace(b"\xdb\xdc", b"\xc0").replace(b"\xdb\xdd", b"\xdb")
        assert packet == with_crc(packet[:-2])
        header = struct.unpack(">HBxHB2xI", packet[:13])
        assert header == (0x0820, packet[2] | 0xC0, len(packet) - 7, 0x20, 0)
        self.heard.append(
            Report(tuple(packet[7:9]), int.from_bytes(packet[13:19]) / 65536, packet[19:-2])
        )
        return self.heard[-1]

    def ask(self, kind, data=b"", apid=GROUND):
        """The code of failure, or 0."""
        packet = self.packet(apid, kind, data)
        self.write(packet)
        while (answer := self._read()).kind not in ((1, 2), (1, 7), (1, 8)):
            pass
        assert answer.data[:4] == packet[:4]
        return 0 if answer.kind == (1, 7) else struct.unpack(">4xb", answer.data)[0]

    def last(self, kind):
        return [report for report in self.heard if report.kind == kind][-1]

    def events(self, subtype, number, layout=">hd"):
        held = [r for r in self.heard if r.kind[0] == 5 and r.data[:2] == number.to_bytes(2)]
        assert {report.kind[1] for report in held} == {subtype}
        return [struct.unpack(layout, report.data[2:]) for report in held]

    def set(self, number, value):
        return self.ask((20, 3), struct.pack(">BBd", 1, number, value))

    def get(self, number):
        assert self.ask((20, 1), bytes([1, number])) == 0
        return struct.unpack(">BBd", self.last((20, 2)).data)

    def upload(self, slot, table):
        steps = [((130, 1), struct.pack(">BI", slot, len(table)))]
        steps += [((130, 2), k.to_bytes(4) + table[k : k + 255]) for k in range(0, len(table), 255)]
        return next(filter(None, (self.ask(*s) for s in [*steps, [(130, 3)], [(130, 4)]])), 0)

    def run(self, seconds, charge=0.8, kelvin=290, is_sunlit=True, clock_error=0):
        """The last outputs: mode, flags and the limit of charge."""
        sensors = struct.pack(">HHB", int(charge * 65535), kelvin * 100, is_sunlit)
        for _ in range(seconds):
            assert self.ask((131, 1), cuc(EPOCH + self.second + clock_error) + sensors, CYCLE) == 0
            self.second += 1
        count, *outputs = struct.unpack(">HBBB", self.last((131, 2)).data)
        assert count == self.counts[CYCLE]
        return outputs

    def fix(self, orbit=ORBIT):
        """Of two-body motion, whose error over a minute or two is within the one stated."""
        time = EPOCH + self.second
        errors = (0.1, 1e-3) if self.second else (0.02, 5e-5)
        data = struct.pack(">9d", time, *spice.two_body(orbit, [time])[0], *errors)
        assert self.ask((131, 3), cuc(time) + data, NAVIGATION) == 0
        return time


@pytest.fixture
def ground():
    with connect("host") as transport:
        yield Ground(transport)


@pytest.fixture
def flying(ground):
    assert [ground.upload(slot, table) for slot, table in enumerate(TABLES)] == [0, 0]
    ground.fix()
    ground.run(60)
    return ground


def test_a_ping_and_the_refusals(ground):
    assert ground.ask((17, 1)) == 0
    request = b"\x18\x12\xc0\x01"
    answers = [(report.kind, report.data) for report in ground.heard[-3:]]
    assert answers == [((1, 1), request), ((17, 2), b""), ((1, 7), request)]
    assert (ground.ask((99, 1)), ground.heard[-1].kind) == (1, (1, 2))
    assert (ground.ask((17, 1), b"x"), ground.heard[-1].kind) == (2, (1, 2))
    assert (ground.set(0, -1), ground.heard[-1].kind) == (3, (1, 8))


def test_parameters_keep_their_numbers_defaults_and_ranges(ground):
    for number, (usual, *ends) in enumerate(PARAMETERS):
        assert ground.get(number) == (1, number, usual)
        for value in ends:
            assert (ground.set(number, value), ground.get(number)) == (0, (1, number, value))


def test_a_restart_keeps_storage_unless_it_is_erased(ground):
    ground.set(4, 77)
    for erase, lead in ((0, 77), (1, 300)):
        assert (ground.ask((132, 1), bytes([erase])), ground.get(4)[2]) == (0, lead)
    assert [code for code, _ in ground.events(1, 1)] == [0, 1, 0]


def test_uploads_and_their_failures(ground):
    assert ground.ask((130, 3)) == 4
    assert ground.ask((130, 1), struct.pack(">BI", 0, 8192)) == 0
    assert (ground.ask((130, 2), b"\0\0\0\x09x"), ground.ask((130, 4))) == (5, 6)
    assert ground.upload(0, TABLES[0][:-1] + b"?") == -13
    assert [ground.upload(slot, table) for slot, table in enumerate(TABLES)] == [0, 0]
    assert [slot for slot, _ in ground.events(1, 4)] == [0, 1]


def test_housekeeping(flying):
    assert flying.last((3, 25))  # It comes by itself too.
    assert flying.ask((3, 27), b"\1\1") == 0
    report = flying.last((3, 25))
    *states, now, fixed, _, bad_frames, sky, field = struct.unpack(">BBb3dI4s4s", report.data)
    assert (states, bad_frames, [sky, field]) == ([1, 0, 0], 0, [t[36:40] for t in TABLES])
    assert [report.clock, now, fixed] == pytest.approx([EPOCH + 59] * 2 + [EPOCH], abs=1e-4, rel=0)
    flying.run(60)  # A short schedule comes first.
    end = struct.unpack(">19xd12x", flying.last((3, 25)).data)[0]
    assert end == pytest.approx(EPOCH + 43200, abs=60, rel=0)


def test_a_fix_gives_a_schedule_a_warning_and_the_mode_of_an_eclipse(flying):
    data = flying.last((131, 4)).data
    status, end, count = struct.unpack(">bdB", data[:10])
    listed = list(struct.iter_unpack(">3d", data[10:]))
    wanted = predictor.predict(ORBIT, stop=end, shadow="real").eclipses
    assert (status, count, len(listed)) == (0, len(wanted), len(wanted))
    for found, eclipse in zip(listed, wanted, strict=True):
        assert found == pytest.approx(
            (eclipse.start, eclipse.end, eclipse.dark_equivalent_s), abs=0.01, rel=0
        )
    flying.run(int(listed[0][0] - EPOCH) - 90)
    *edges, entry_margin, exit_margin = flying.events(1, 2, ">4d")[0]
    assert edges == pytest.approx(listed[0][:2], abs=1, rel=0)
    assert 0.1 <= entry_margin < 60 > exit_margin >= 0.1
    flying.run(30)  # The sensor must not defy the prediction, which would lose its trust.
    assert flying.run(90, is_sunlit=False)[0] == 2
    assert flying.events(1, 3)[-1] == (2, pytest.approx(0.8, abs=1e-4))


def test_outputs(ground):
    """With no schedule it is reactive. Flag 1 is the payload, 2 the heater and 4 a prediction."""
    assert ground.run(2) == [4, 1, 160]
    assert ground.run(2, kelvin=250)[1] == 3
    assert ground.run(2, charge=0.1)[1] == 0
    for slot, table in enumerate(TABLES):
        ground.upload(slot, table)
    ground.fix()
    assert ground.run(3)[1] & 4
    assert ground.run(60, charge=0.1)[0] == 3


def test_events_of_the_link(flying):
    ping = flying.packet(GROUND, (17, 1))
    for packet in (ping[:-1], ping[:-1] + bytes([ping[-1] ^ 1]), with_crc(b"\0" + ping[1:-2])):
        flying.write(packet)
    flying.counts[GROUND] += 2
    flying.ask((17, 1))
    flying.counts[GROUND] -= 1
    flying.write(flying.packet(GROUND, (17, 1)))
    flying.run(3, clock_error=-3600)
    assert [code for code, _ in flying.events(2, 5)] == [2, 3, 4]
    assert flying.events(2, 6) == [(GROUND, 3)]
    assert [apid for apid, _ in flying.events(2, 7)] == [GROUND]
    assert flying.events(2, 8)[0][1] == pytest.approx(-3600, abs=1e-3)


def test_events_of_navigation(flying):
    burnt = predictor.State(EPOCH, ORBIT.position, 1.02 * ORBIT.velocity)
    times = []
    for _ in range(10):
        times.append(flying.fix(burnt))
        flying.run(10)
    flying.run(200)
    assert flying.events(2, 10)[0] == (0, times[0])
    assert flying.events(3, 11)[0][1] == times[0]
    assert flying.events(2, 9)[0][1] >= 30


def test_the_packets_of_navigation_that_came_after_the_first_release(ground):
    lines = "".join((DATA / "elements.tle").read_text().splitlines()[1:]).encode()
    ground.run(1, is_sunlit=False)
    assert ground.ask((131, 6), lines) == 0
    assert ground.ask((131, 7), struct.pack(">B4dB", 1, EPOCH + 9000, 0.001, 0, 0, 2)) == 0
    assert ground.ask((131, 8), cuc(EPOCH) + struct.pack(">2d", EPOCH, 0.25)) == 0
    ground.run(60, is_sunlit=False)
    assert ground.ask((3, 27), b"\1\2") == 0
    trust = struct.unpack(">4B2d", ground.last((3, 25)).data)
    assert trust == (2, 2, 11, 2, pytest.approx(0.25 + 60 * 2e-5), 0)
    assert ground.events(1, 22)[-1] == (11, 2)
    # 2026-08-12 00:01:00 UTC is 18 s later in GPS time, on the Wednesday of week 2431.
    numbers = struct.pack(">H9d", 2431, 3 * 86400 + 78, 0, 0, 0, 0, 0, 0, 0.02, 5e-5)
    assert ground.ask((131, 5), cuc(EPOCH + 60) + numbers, NAVIGATION) == 0
    ground.run(1)
    assert ground.events(2, 10) == [(-28, pytest.approx(EPOCH + 60, abs=1e-6, rel=0))]


def test_events_of_tables_and_memory(flying):
    def flip(region, bit):
        assert flying.ask((132, 2), struct.pack(">BI", region, bit)) == 0

    flip(1, 0)
    flying.run(3)
    flip(0, 0)
    flying.run(60)
    assert [code for code, _ in flying.events(3, 14)] == [1, 0]
    for region in (2, 3):
        flip(region, 800)
        flying.set(2, 43200)  # A new parameter starts a new prediction.
        flying.run(120)
    assert flying.events(3, 13)[0][0] == -13
    assert flying.events(3, 12)[0][0] == -13
    assert set(flying.events(3, 15)) == {(-13, 0), (-13, 1)}
