"""The packets of docs/packets.md.

spacepackets builds the commands. For speed the cycle and the reports are done here, and the tests
hold them to spacepackets.
"""

import struct
from binascii import crc_hqx
from collections.abc import Sequence
from enum import IntEnum
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from spacepackets.ecss.tc import PusTc

CYCLE_APID, NAVIGATION_APID, GROUND_APID = 0x10, 0x11, 0x12
SEQUENCE_MASK = 0x3FFF
_TIME_SIZE = 6
_REPORT_ID = b"\x08\x20"
_CYCLE = struct.Struct(">HH7sIHHHB")
_CYCLE_HEADER = bytes([0, 17, 0x20, 131, 1, 0, 0])
_OUTPUTS = struct.Struct(">7xH10xHBBB2x")
_OUTPUTS_KIND = 131 * 256 + 2

Event = IntEnum(
    "Event",
    "STARTED ECLIPSE_AHEAD MODE_CHANGED TABLE_COMMITTED BAD_FRAME PACKETS_LOST PACKET_REPEATED "
    "CLOCK_JUMPED NAVIGATION_SILENT FIX_REJECTED ORBIT_CHANGED PREDICTION_FAILED ON_FALLBACK "
    "MEMORY_CORRUPT TABLE_CORRUPT CYCLES_STOPPED SENSOR_DISAGREES STORAGE_DAMAGED CLOCK_LOST "
    "EPHEMERIS_ENDING PACKET_LATE TRUST_CHANGED",
)
MODES = ("nominal", "preparing", "eclipse", "shedding", "reactive")
POLICIES = ("predictive", "reactive", "stay-full")
TRUST_LEVELS = ("none", "doubtful", "full")
FULL_TRUST = TRUST_LEVELS.index("full")
EPHEMERIS, GRAVITY = 0, 1
_WEEK_S = 604800
_GPS_AT_J2000 = 630763200 - 51.184


class Command(NamedTuple):
    service: int
    subtype: int
    data: bytes = b""

    def packed(self, sequence: int, apid: int = GROUND_APID) -> bytes:
        """The ground asks to hear of acceptance and completion; the bus only of failure."""
        packet = PusTc(
            self.service,
            self.subtype,
            apid=apid,
            app_data=self.data,
            seq_count=sequence & SEQUENCE_MASK,
            ack_flags=0b1001 if apid == GROUND_APID else 0,
        )
        return bytes(packet.pack())


class Report(NamedTuple):
    service: int
    subtype: int
    data: bytes

    @property
    def event(self) -> int:
        """Its id, or 0 if this is no event."""
        return int.from_bytes(self.data[:2]) if self.service == 5 else 0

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


def cuc(clock: float) -> bytes:
    return round(clock * 65536).to_bytes(_TIME_SIZE)


def readings(charges: Sequence[float], temperatures_k: Sequence[float]) -> NDArray[np.int64]:
    """As the sensors count them: a row of charge and centikelvin for each second."""
    counts: NDArray[np.float64] = np.array([charges, temperatures_k]).T * (65535, 100)
    return counts.clip(max=65535).astype(np.int64)


def cycle(sequence: int, clock: float, charge: int, centikelvin: int, is_sunlit: bool) -> bytes:
    ticks = round(clock * 65536)
    packet = _CYCLE.pack(
        0x1800 | CYCLE_APID,
        0xC000 | sequence & SEQUENCE_MASK,
        _CYCLE_HEADER,
        ticks >> 16,
        ticks & 0xFFFF,
        charge,
        centikelvin,
        is_sunlit,
    )
    return packet + crc_hqx(packet, 0xFFFF).to_bytes(2)


@cache
def _outputs(mode: int, flags: int, limit: int) -> Outputs:
    return Outputs(mode, flags & 1 > 0, flags & 2 > 0, flags & 4 > 0, limit / 200)


def outputs_in(packet: bytes) -> tuple[int, Outputs] | None:
    """The cycle that is answered and the answer, if this is a sound packet of outputs."""
    if len(packet) == _OUTPUTS.size and not crc_hqx(packet, 0xFFFF):
        kind, sequence, mode, flags, limit = _OUTPUTS.unpack(packet)
        if kind == _OUTPUTS_KIND:
            return sequence, _outputs(mode, flags, limit)
    return None


def report_in(packet: bytes) -> Report | None:
    """None if the packet is damaged."""
    if len(packet) < 21 or crc_hqx(packet, 0xFFFF):
        return None
    if packet[:2] != _REPORT_ID or int.from_bytes(packet[4:6]) != len(packet) - 7:
        return None
    return Report(packet[7], packet[8], packet[19:-2])


PING = Command(17, 1)


def restart(erase: bool = False) -> Command:
    return Command(132, 1, bytes([erase]))


def flip_bit(region: int, bit: int) -> Command:
    return Command(132, 2, struct.pack(">BI", region, bit))


def set_parameter(number: int, value: float) -> Command:
    return Command(20, 3, struct.pack(">BBd", 1, number, value))


def fix(clock: float, time: float, state: list[float], errors: tuple[float, float]) -> Command:
    return Command(131, 3, cuc(clock) + struct.pack(">9d", time, *state, *errors))


def receiver_fix(
    clock: float, time: float, state: list[float], errors: tuple[float, float]
) -> Command:
    week, seconds = divmod(time + _GPS_AT_J2000, _WEEK_S)
    return Command(131, 5, cuc(clock) + struct.pack(">H9d", int(week), seconds, *state, *errors))


def burns_along_the_path(burns: list[tuple[float, float]]) -> Command:
    """Each is a time and a change of speed."""
    listed = (struct.pack(">4dB", time, size, 0, 0, 2) for time, size in burns)
    return Command(131, 7, bytes([len(burns)]) + b"".join(listed))


def upload(slot: int, table: bytes, piece: int = 240) -> list[Command]:
    pieces = [
        Command(130, 2, at.to_bytes(4) + table[at : at + piece])
        for at in range(0, len(table), piece)
    ]
    begin = Command(130, 1, struct.pack(">BI", slot, len(table)))
    return [begin, *pieces, Command(130, 3), Command(130, 4)]
