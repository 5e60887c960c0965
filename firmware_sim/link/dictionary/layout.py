"""How a packet's data is described, and packed and read by that description."""

import struct
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

LAST_CLOCK = 2**32  # s, at which the clock wraps
TICKS_PER_S = 2**16  # of the clock in a packet
FINE_TICKS_PER_S = 2**32  # of the clock in a burst
_DOUBLE = struct.Struct(">d")

# A time is a real number of TT seconds from J2000.
Kind = Literal["unsigned", "signed", "real", "time", "text", "bytes"]


@dataclass(frozen=True)
class Field:
    """Big-endian, from the most significant bit."""

    name: str
    kind: Kind
    bits: int
    about: str
    unit: str = ""
    labels: Mapping[int, str] = field(default_factory=dict)
    counts_per_unit: int = 1  # The link deals in the counts.
    fixed: int | None = None  # The one value that it has in this packet.

    def encoded(self, value: Any) -> int:
        if self.kind in ("real", "time"):
            return int.from_bytes(_DOUBLE.pack(value))
        if self.kind in ("text", "bytes"):
            if 8 * len(value) != self.bits:
                raise ValueError(f"{self.name} takes {self.bits // 8} bytes, not {len(value)}")
            return int.from_bytes(value)
        least = -(1 << self.bits - 1) if self.kind == "signed" else 0
        if not least <= value < least + (1 << self.bits):
            raise ValueError(f"{self.name} cannot hold {value}")
        return int(value) & (1 << self.bits) - 1

    def decoded(self, code: int) -> Any:
        if self.kind in ("real", "time"):
            return _DOUBLE.unpack(code.to_bytes(8))[0]
        if self.kind in ("text", "bytes"):
            return code.to_bytes(self.bits // 8)
        is_negative = self.kind == "signed" and code >> self.bits - 1
        return code - (1 << self.bits) if is_negative else code


def real(name: str, about: str, unit: str = "") -> Field:
    return Field(name, "real", 64, about, unit)


def time(name: str, about: str) -> Field:
    return Field(name, "time", 64, about, "s")


def clock(name: str, about: str) -> Field:
    return Field(name, "unsigned", 48, about, "s", counts_per_unit=TICKS_PER_S)


def choice(name: str, about: str, labels: Sequence[str], bits: int = 8) -> Field:
    return Field(name, "unsigned", bits, about, labels=dict(enumerate(labels)))


def size_of(fields: Iterable[Field]) -> int:
    return sum(one.bits for one in fields) // 8


def pack(fields: Sequence[Field], values: Iterable[Any]) -> bytes:
    """There is a value for each field that is not fixed."""
    given, code, bits = iter(values), 0, 0
    for one in fields:
        code = code << one.bits | one.encoded(next(given) if one.fixed is None else one.fixed)
        bits += one.bits
    if next(given, None) is not None:
        raise ValueError("there are more values than fields")
    return code.to_bytes(bits // 8)


def unpack(fields: Sequence[Field], data: bytes) -> dict[str, Any]:
    code, left, values = int.from_bytes(data), 8 * len(data), {}
    for one in fields:
        left -= one.bits
        values[one.name] = one.decoded(code >> left & (1 << one.bits) - 1)
    return values


@dataclass(frozen=True)
class Rows:
    """A list that ends a packet. The last field before it is its length."""

    name: str
    most: int
    fields: tuple[Field, ...]


@dataclass(frozen=True, eq=False)
class Layout:
    name: str
    apid: int
    service: int
    subtype: int
    about: str
    fields: tuple[Field, ...] = ()
    rows: Rows | None = None
    rest: Field | None = None  # Bytes that run to the packet's end, up to its number of bits.

    @cached_property
    def size(self) -> int:
        """Of the fields alone."""
        return size_of(self.fields)

    @cached_property
    def selector(self) -> Field | None:
        """A fixed first field, which tells this packet from others of its service and subtype."""
        return self.fields[0] if self.fields and self.fields[0].fixed is not None else None

    def pack(self, *values: Any, rows: Sequence[Sequence[Any]] = (), rest: bytes = b"") -> bytes:
        if self.rows is None:
            return pack(self.fields, values) + rest
        listed = (pack(self.rows.fields, row) for row in rows)
        return pack(self.fields, (*values, len(rows))) + b"".join(listed)

    def read(self, data: bytes) -> dict[str, Any] | None:
        """The fields of a report, without its rows. None if the data is not of this layout."""
        if len(data) < self.size:
            return None
        values = unpack(self.fields, data)
        rows_size = values[self.fields[-1].name] * size_of(self.rows.fields) if self.rows else 0
        is_selected = not self.selector or values[self.selector.name] == self.selector.fixed
        return values if is_selected and len(data) == self.size + rows_size else None
