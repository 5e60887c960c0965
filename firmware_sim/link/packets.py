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
from firmware_sim.link.dictionary.labels import BURN_FRAMES, GROUND_APID, MODES, REPORT_APID
from firmware_sim.link.dictionary.layout import TICKS_PER_S, Layout, size_of

PRIMARY_HEADER_SIZE = 6
APID_MASK, SEQUENCE_MASK = 0x07FF, 0x3FFF
ACCEPTANCE_AND_COMPLETION = 0b1001
_HAS_SECONDARY_HEADER, _IS_COMMAND, _UNSEGMENTED = 0x0800, 0x1000, 0xC000
_PUS_C = 0x20
_COMMAND_HEADER = struct.Struct(">3H3B2x")
_REPORT_HEADER = struct.Struct(">H2xHxBB10x")  # The packet's id, length, service and subtype.
_UNCOUNTED_SIZE = PRIMARY_HEADER_SIZE + 1  # The length field leaves out so many bytes.
_CRC_SIZE, _CRC_START = 2, 0xFFFF
_REQUEST_ID_SIZE, _EVENT_ID_SIZE = size_of(reports.REQUEST), size_of([events.ID])
_STAGES_BEFORE_THE_ANSWER = (reports.ACCEPTED.subtype, reports.BEGUN.subtype)
_MOST_READING = 2**commands.CHARGE.bits - 1
_WEEK_S = 604800
_TT_MINUS_GPS = 51.184
_GPS_AT_J2000 = 630763200 - _TT_MINUS_GPS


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

    def is_of_kind(self, layout: Layout) -> bool:
        return self.service == layout.service and self.subtype == layout.subtype

    def read(self, layout: Layout) -> dict[str, Any] | None:
        """Its fields, if it is that report."""
        return layout.read(self.data) if self.is_of_kind(layout) else None

    @property
    def event(self) -> int:
        """Its id, or 0 if this is no event."""
        return int.from_bytes(self.data[:_EVENT_ID_SIZE]) if self.service == events.SERVICE else 0

    @property
    def event_fields(self) -> tuple[Any, ...]:
        """Those after its id; nothing, if this is no event of the dictionary."""
        layout = events.BY_ID.get(self.event)
        fields = self.read(layout) if layout else None
        return tuple(fields.values())[1:] if fields else ()

    @property
    def is_answer(self) -> bool:
        """Whether it is the last word on a command: its completion, or a failure."""
        is_verification = self.service == reports.COMPLETED.service
        return is_verification and self.subtype not in _STAGES_BEFORE_THE_ANSWER

    def answers(self, packet: bytes) -> bool:
        return self.is_answer and self.data[:_REQUEST_ID_SIZE] == packet[:_REQUEST_ID_SIZE]


class Outputs(NamedTuple):
    mode: int = MODES.index("reactive")
    payload_on: bool = False
    heater_on: bool = False
    is_predicting: bool = False
    charge_limit: float = 1.0


def ticks(clock: float) -> int:
    return round(clock * TICKS_PER_S)


def readings(charges: Sequence[float], temperatures_k: Sequence[float]) -> NDArray[np.int64]:
    """As the sensors count them: a row of charge and centikelvin for each second."""
    scales = [commands.CHARGE.counts_per_unit, commands.TEMPERATURE.counts_per_unit]
    counts: NDArray[np.float64] = np.array([charges, temperatures_k]).T * scales
    return counts.clip(max=_MOST_READING).astype(np.int64)


def length_field(data_size: int) -> int:
    """Of a command: one less than its bytes after the primary header."""
    return _COMMAND_HEADER.size + data_size + _CRC_SIZE - _UNCOUNTED_SIZE


def unacknowledged(layout: Layout, sequence: int, data: bytes) -> bytes:
    """A command that asks to hear only of failure."""
    identity = _IS_COMMAND | _HAS_SECONDARY_HEADER | layout.apid
    count = _UNSEGMENTED | sequence & SEQUENCE_MASK
    kind = (_PUS_C, layout.service, layout.subtype)
    packet = _COMMAND_HEADER.pack(identity, count, length_field(len(data)), *kind) + data
    return packet + crc_hqx(packet, _CRC_START).to_bytes(_CRC_SIZE)


def cycle(sequence: int, clock: float, charge: int, centikelvin: int, is_sunlit: bool) -> bytes:
    data = commands.CYCLE.pack(ticks(clock), charge, centikelvin, is_sunlit)
    return unacknowledged(commands.CYCLE, sequence, data)


def report_in(packet: bytes) -> Report | None:
    """None if the packet is damaged."""
    if len(packet) < _REPORT_HEADER.size + _CRC_SIZE or crc_hqx(packet, _CRC_START):
        return None
    identity, length, service, subtype = _REPORT_HEADER.unpack_from(packet)
    if identity != _HAS_SECONDARY_HEADER | REPORT_APID or length != len(packet) - _UNCOUNTED_SIZE:
        return None
    return Report(service, subtype, packet[_REPORT_HEADER.size : -_CRC_SIZE])


def outputs_in(report: Report) -> tuple[int, Outputs] | None:
    """The count of the cycle that is answered, and the answer, if this is a report of outputs."""
    if (told := report.read(reports.OUTPUTS)) is None:
        return None
    payload, heater, predicting = (bool(told[name]) for name in ("payload", "heater", "predicting"))
    limit = told["charge_limit"] / reports.CHARGE_LIMIT.counts_per_unit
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
