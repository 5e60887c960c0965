"""The container of uplink tables; docs/flying/tables.md gives the layout."""

import struct
import zlib

import numpy as np

from predictor.model.timescales import Floats
from predictor.native.layout import Records

MAGIC = b"ECLT"
VERSION = 1
EPHEMERIS, GRAVITY, STATES = 1, 2, 3
_HEADER = struct.Struct("<4sHHIIddHH")  # Its CRC follows.


def pack(
    kind: int,
    records: Floats,
    parameters: tuple[float, float] = (0.0, 0.0),
    body: int = 0,
    degree: int = 0,
) -> bytes:
    """One record for each row."""
    header = _HEADER.pack(MAGIC, VERSION, kind, *records.shape, *parameters, body, degree)
    header_crc = zlib.crc32(header)
    parts = [header, struct.pack("<I", header_crc)]
    for index, row in enumerate(records.astype("<f8")):
        record = row.tobytes() + struct.pack("<I", index)
        parts += [record, struct.pack("<I", zlib.crc32(record, header_crc))]
    return b"".join(parts)


def degree_of(table: bytes) -> int:
    return int(_HEADER.unpack_from(table)[-1])


def pack_states(samples: Records, body: int) -> bytes:
    state = samples["state"]
    columns = [state["time"], state["position"], state["velocity"], samples["starts_segment"]]
    return pack(STATES, np.column_stack(columns), body=body)
