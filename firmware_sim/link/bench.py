"""The test bench's commands, as docs/packets.md gives them."""

import struct
from binascii import crc_hqx

import numpy as np
from numpy.typing import NDArray

_SERVICE = 133
_ANSWER, _POWER_FAILED = bytes([_SERVICE, 7]), bytes([_SERVICE, 8])
REGIONS = ("application", "service", "storage")


def _command(subtype: int, data: bytes = b"") -> bytes:
    packet = struct.pack(">3H3B2x", 0x1813, 0xC000, len(data) + 6, 0x20, _SERVICE, subtype) + data
    return packet + crc_hqx(packet, 0xFFFF).to_bytes(2)


KEEP_TIME, SECOND, POWER_ON = _command(1), _command(2), _command(5)


def burst(
    sequence: int, clock: tuple[int, int], readings: NDArray[np.int64], is_sunlit: bool
) -> bytes:
    """`clock` is a reading and a step, in 2^-32 s. Readings that change too fast end the burst."""
    first = struct.pack(">H2Q2HB", sequence & 0xFFFF, *clock, *readings[0].tolist(), is_sunlit)
    changes = readings[1:] - readings[:-1]
    sent = changes.astype(np.int8)
    unfit = (sent != changes).nonzero()[0]
    return _command(3, first + (sent[: unfit[0]] if unfit.size else sent).tobytes())


def fail_power_after(count: int) -> bytes:
    return _command(4, count.to_bytes(4))


def power_on_to_fail_after(count: int) -> bytes:
    return _command(5, count.to_bytes(4))


def flip(region: str, bit: int) -> bytes:
    return _command(6, struct.pack(">BI", REGIONS.index(region), bit))


def answer_in(packet: bytes) -> int | None:
    is_answer = packet[7:9] == _ANSWER and len(packet) == 22 and not crc_hqx(packet, 0xFFFF)
    return packet[19] if is_answer else None


def says_power_failed(packet: bytes) -> bool:
    return packet[7:9] == _POWER_FAILED and not crc_hqx(packet, 0xFFFF)
