"""A run's traffic in a file, and playing it to a flight computer again.

The file is gzip: one line of JSON, then one line for each write (>) and each packet (<) in hex.
"""

import gzip
import json
import time
import zlib
from typing import Any

from firmware_sim.link.session import PATIENCE_S, Session
from predictor import PredictionError
from predictor.toolkit import MAX_BYTES, read_bytes, write_whole

FORMAT, VERSION = "eclipse-predictor recording", 1
_GZIP = 16 + zlib.MAX_WBITS  # zlib's way to ask for that format
Transcript = list[tuple[bool, bytes]]


def save(path: str, summary: dict[str, Any], transcript: Transcript) -> None:
    header = json.dumps({"format": FORMAT, "version": VERSION, "summary": summary})
    lines = [header, *(f"{'>' if is_sent else '<'}{data.hex()}" for is_sent, data in transcript)]
    write_whole(path, gzip.compress("\n".join(lines).encode(), compresslevel=3, mtime=0))


def load(path: str) -> tuple[dict[str, Any], Transcript]:
    data = read_bytes(path)
    try:
        unpacker = zlib.decompressobj(wbits=_GZIP)
        first, *lines = unpacker.decompress(data, MAX_BYTES).decode().splitlines()
        header = json.loads(first)
        if not unpacker.eof or header["format"] != FORMAT:
            raise ValueError("it is cut short, or of another kind")
        if header["version"] != VERSION:
            raise ValueError(f"it is of version {header['version']!r}, and this reads {VERSION}")
        return dict(header["summary"]), [
            (line[:1] == ">", bytes.fromhex(line[1:])) for line in lines
        ]
    except (zlib.error, ValueError, KeyError, TypeError) as error:
        raise PredictionError(f"{path} is not a whole recording: {error}") from error


def replay(session: Session, transcript: Transcript) -> str | None:
    """The first difference in what the computer answers, if there is one."""
    for number, (is_sent, data) in enumerate(transcript, 2):
        if is_sent:
            session.send(data)
            continue
        try:
            packet = session.receive(time.monotonic() + PATIENCE_S)
        except TimeoutError:
            return f"line {number}: nothing came in place of {data.hex()}"
        if packet != data:
            return f"line {number}: {packet.hex()} came in place of {data.hex()}"
    return None
