"""Whole packets: the dictionary's data between headers and a CRC.

spacepackets builds the ground's commands. For speed, the headers of the cycle and of reports are
done here, and the tests hold them to spacepackets.
"""

import struct
from binascii import crc_hqx
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from spacepackets.ecss.tc import PusTc

from firmware_sim.link.dictionary import commands, events, reports
from firmware_sim.link.dictionary.labels import BURN_FRAMES, GROUND_APID, MODES
from firmware_sim.link.dictionary.layout import Layout

SEQUENCE_MASK = 0x3FFF
ACCEPTANCE_AND_COMPLETION = 0b1001
_COMMAND_HEADER = struct.Struct(">3H3B2x")
_PUS_C = 0x20
_REPORT_ID = b"\x08\x20"
_REPORT_HEADER_SIZE, _CRC_SIZE = 19, 2
_TICKS_PER_S = 65536
_WEEK_S = 604800
_GPS_AT_J2000 = 630763200 - 51.184


class Command(NamedTuple):
    service: int
    subtype: int
    data: bytes = b""

    @classmethod
    def of(cls, layout: Layout, *values: Any, **tail: Any) -> "Command":
        return cls(layout.service, layout.subtype, layout.pack(*values, **tail))

    def packed(self, sequence: int, apid: int = GROUND_APID) -> bytes:
        """The ground asks to hear of acceptance and completion; the bus only of failure."""
        packet = PusTc(
            self.service,
            self.subtype,
            apid=apid,
            app_data=self.data,
            seq_count=sequence & SEQUENCE_MASK,
            ack_flags=ACCEPTANCE_AND_COMPLETION if apid == GROUND_APID else 0,
        )
        return bytes(packet.pack())


class Report(NamedTuple):
    service: int
    subtype: int
    data: bytes

    def read(self, layout: Layout) -> dict[str, Any] | None:
        """Its fields, if it is that report."""
        is_of_kind = self.service == layout.service and self.subtype == layout.subtype
        return layout.read(self.data) if is_of_kind else None

    @property
    def event(self) -> int:
        """Its id, or 0 if this is no event."""
        return int.from_bytes(self.data[:2]) if self.service == events.SERVICE else 0

    @property
    def event_fields(self) -> tuple[Any, ...]:
        """Those after its id; nothing, if this is no event of the dictionary."""
        layout = events.BY_ID.get(self.event)
        fields = self.read(layout) if layout else None
        return tuple(fields.values())[1:] if fields else ()

    @property
    def is_answer(self) -> bool:
        """Whether it is the last word on a command: its completion, or a failure."""
        return self.service == 1 and self.subtype not in (1, 3)

    def answers(self, packet: bytes) -> bool:
        return self.is_answer and self.data[:4] == packet[:4]


class Outputs(NamedTuple):
    mode: int = MODES.index("reactive")
    payload_on: bool = False
    heater_on: bool = False
    is_predicting: bool = False
    charge_limit: float = 1.0


def ticks(clock: float) -> int:
    return round(clock * _TICKS_PER_S)


def readings(charges: Sequence[float], temperatures_k: Sequence[float]) -> NDArray[np.int64]:
    """As the sensors count them: a row of charge and centikelvin for each second."""
    scales = [sensor.counts_per_unit for sensor in commands.CYCLE.fields[1:3]]
    counts: NDArray[np.float64] = np.array([charges, temperatures_k]).T * scales
    return counts.clip(max=65535).astype(np.int64)


def length_field(data_size: int) -> int:
    """Of a command: one less than its bytes after the primary header."""
    return _COMMAND_HEADER.size + data_size + _CRC_SIZE - 7


def unacknowledged(layout: Layout, sequence: int, data: bytes) -> bytes:
    """A command that asks to hear only of failure."""
    identity, count = 0x1800 | layout.apid, 0xC000 | sequence & SEQUENCE_MASK
    kind = (_PUS_C, layout.service, layout.subtype)
    packet = _COMMAND_HEADER.pack(identity, count, length_field(len(data)), *kind) + data
    return packet + crc_hqx(packet, 0xFFFF).to_bytes(_CRC_SIZE)


def cycle(sequence: int, clock: float, charge: int, centikelvin: int, is_sunlit: bool) -> bytes:
    data = commands.CYCLE.pack(ticks(clock), charge, centikelvin, is_sunlit)
    return unacknowledged(commands.CYCLE, sequence, data)


def report_in(packet: bytes) -> Report | None:
    """None if the packet is damaged."""
    if len(packet) < _REPORT_HEADER_SIZE + _CRC_SIZE or crc_hqx(packet, 0xFFFF):
        return None
    if packet[:2] != _REPORT_ID or int.from_bytes(packet[4:6]) != len(packet) - 7:
        return None
    return Report(packet[7], packet[8], packet[_REPORT_HEADER_SIZE:-_CRC_SIZE])


def outputs_in(report: Report) -> tuple[int, Outputs] | None:
    """The count of the cycle that is answered, and the answer, if this is a report of outputs."""
    if (told := report.read(reports.OUTPUTS)) is None:
        return None
    payload, heater, predicting = (bool(told[name]) for name in ("payload", "heater", "predicting"))
    limit = told["charge_limit"] / reports.OUTPUTS.fields[-1].counts_per_unit
    return told["cycle_count"], Outputs(told["mode"], payload, heater, predicting, limit)


PING = Command.of(commands.PING)


def restart(erase: bool = False) -> Command:
    return Command.of(commands.RESTART, erase)


def flip_bit(region: int, bit: int) -> Command:
    return Command.of(commands.FLIP_BIT, region, bit)


def set_parameter(number: int, value: float) -> Command:
    return Command.of(commands.SET_PARAMETER, number, value)


def fix(clock: float, time: float, state: list[float], errors: tuple[float, float]) -> Command:
    return Command.of(commands.STATE_FIX, ticks(clock), time, *state, *errors)


def receiver_fix(
    clock: float, time: float, state: list[float], errors: tuple[float, float]
) -> Command:
    week, seconds = divmod(time + _GPS_AT_J2000, _WEEK_S)
    return Command.of(commands.RECEIVER_FIX, ticks(clock), int(week), seconds, *state, *errors)


def burns_along_the_path(burns: list[tuple[float, float]]) -> Command:
    """Each is a time and a change of speed."""
    rows = [(time, size, 0, 0, BURN_FRAMES.index("TNW")) for time, size in burns]
    return Command.of(commands.PLANNED_BURNS, rows=rows)


def upload(slot: int, table: bytes, piece: int = 240) -> list[Command]:
    pieces = [
        Command.of(commands.UPLOAD_PIECE, at, rest=table[at : at + piece])
        for at in range(0, len(table), piece)
    ]
    begin = Command.of(commands.BEGIN_UPLOAD, slot, len(table))
    return [begin, *pieces, *map(Command.of, (commands.VALIDATE_UPLOAD, commands.COMMIT_UPLOAD))]
