"""The container that all uplink tables share; docs/flying/tables.md gives the layout."""

from math import ldexp

from ..definitions import status
from ..definitions.constants import BODIES, MAX_DEGREE
from ..definitions.request import Sample, State
from .halt import Halt

EPHEMERIS, GRAVITY, STATES = 1, 2, 3
VERSION = 1
VERSION_AT, KIND_AT, RECORD_COUNT_AT, VALUE_COUNT_AT = 4, 6, 8, 12
PARAMETERS_AT, BODY_AT, DEGREE_AT, CRC_AT = (16, 24), 32, 34, 36
HEADER_SIZE = 40
TRAILER_SIZE = 8
EPHEMERIS_VALUES = 96
SHORTEST_RECORD = 14400.0  # s, of an ephemeris: one window of its cache
STATE_VALUES = 8
MAX_RECORDS = 16777216
MAX_BIASED_EXPONENT = 1023 + 39


def _remainder_of(byte: int) -> int:
    for _ in range(8):
        byte = (byte >> 1) ^ (0xEDB88320 if byte & 1 else 0)
    return byte


_REMAINDERS = [_remainder_of(byte) for byte in range(256)]


def crc32(data: bytes, crc: int) -> int:
    """CRC-32 as in zlib and Ethernet, continued from `crc`."""
    crc ^= 0xFFFFFFFF
    for byte in data:
        crc = (crc >> 8) ^ _REMAINDERS[(crc ^ byte) & 0xFF]
    return crc ^ 0xFFFFFFFF


def _unsigned(data: bytes, at: int, size: int) -> int:
    return int.from_bytes(data[at : at + size], "little")


def _moderate_double(data: bytes, at: int) -> float:
    """Refuses 2^40 and more, which also rules out infinities and NaNs."""
    bits = _unsigned(data, at, 8)
    exponent, fraction = (bits >> 52) & 0x7FF, bits & ((1 << 52) - 1)
    if exponent > MAX_BIASED_EXPONENT:
        raise Halt(status.ERROR_TABLE_CONTENT)
    significand = fraction | (1 << 52) if exponent else fraction
    magnitude = ldexp(float(significand), max(exponent, 1) - 1075)
    return -magnitude if bits >> 63 else magnitude


class Table:
    """A table whose header has been checked. A `kind` of 0 accepts any."""

    def __init__(self, data: bytes, kind: int = 0) -> None:
        if len(data) < HEADER_SIZE or data[:4] != b"ECLT":
            raise Halt(status.ERROR_TABLE_FORMAT)
        if _unsigned(data, VERSION_AT, 2) != VERSION:
            raise Halt(status.ERROR_TABLE_VERSION)
        self._header_crc = _unsigned(data, CRC_AT, 4)
        if crc32(data[:CRC_AT], 0) != self._header_crc:
            raise Halt(status.ERROR_TABLE_CHECKSUM)
        self._data = data
        self.kind = _unsigned(data, KIND_AT, 2)
        self.record_count = _unsigned(data, RECORD_COUNT_AT, 4)
        self._values_per_record = _unsigned(data, VALUE_COUNT_AT, 4)
        self._record_size = 8 * self._values_per_record + TRAILER_SIZE
        self.body = _unsigned(data, BODY_AT, 2)
        self.degree = _unsigned(data, DEGREE_AT, 2)
        if not (
            self._has_shape_of_kind()
            and 0 < self.record_count <= MAX_RECORDS
            and self.record_count * self._record_size == len(data) - HEADER_SIZE
        ):
            raise Halt(status.ERROR_TABLE_FORMAT)
        self.parameter = [_moderate_double(data, at) for at in PARAMETERS_AT]
        is_ephemeris = self.kind == EPHEMERIS
        if not (self.parameter[1] >= SHORTEST_RECORD if is_ephemeris else self.body in BODIES):
            raise Halt(status.ERROR_TABLE_CONTENT)
        if kind not in (0, self.kind):
            raise Halt(status.ERROR_TABLE_FORMAT)

    def _has_shape_of_kind(self) -> bool:
        if self.kind == EPHEMERIS:
            return self._values_per_record == EPHEMERIS_VALUES
        if self.kind == GRAVITY:
            return (
                2 <= self.degree <= MAX_DEGREE
                and self.record_count == 1
                and self._values_per_record == (self.degree + 1) * (self.degree + 2) - 6
            )
        return self.kind == STATES and self._values_per_record == STATE_VALUES

    def record_start(self, index: int) -> float:
        """When a record of an ephemeris begins; for one past the last, when the table ends."""
        return self.parameter[0] + index * self.parameter[1]

    def record(self, index: int) -> list[float]:
        """The values of a record, verified."""
        size = self._record_size
        at = HEADER_SIZE + index * size
        record = self._data[at : at + size]
        # The index and the header's CRC tie a record to its place in this very table.
        trailer = (_unsigned(record, size - 8, 4), _unsigned(record, size - 4, 4))
        if trailer != (index, crc32(record[:-4], self._header_crc)):
            raise Halt(status.ERROR_TABLE_CHECKSUM)
        return [_moderate_double(record, 8 * k) for k in range(self._values_per_record)]


def read_samples(data: bytes, centre: int) -> list[Sample]:
    table = Table(data, STATES)
    if table.body != centre:
        raise Halt(status.ERROR_TABLE_CONTENT)
    records = [table.record(index) for index in range(table.record_count)]
    return [Sample(State(r[0], r[1:4], r[4:7]), r[7] > 0.0) for r in records]
