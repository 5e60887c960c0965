"""Bytes and text from a file, with one clear error for each way to fail."""

import codecs
import json
import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from predictor.model.errors import PredictionError
from predictor.model.names import FilePath

MAX_BYTES = 2**30
UNDECODED = re.compile(r"\\x[89a-f][0-9a-f]")  # As `decode` leaves a byte.
_CONTENT = re.compile(r"[^\s\ufeff]")
NOT_UTF_8 = "the file is not in UTF-8, but perhaps in a Windows code page: save it as UTF-8"
# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(
    rb"""<\?xml[^>]{0,60}encoding=["'](iso-8859-(?:1|2|5|15)|windows-125[0-8])["']""", re.IGNORECASE
)


def read_bytes(path: FilePath) -> bytes:
    """The path "-" is standard input."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        else:
            with open(path, "rb") as file:
                size = os.fstat(file.fileno()).st_size
                if size > MAX_BYTES:
                    raise PredictionError(f"{path} is larger than the limit of 1 GiB")
                data = file.read(size or MAX_BYTES + 1)
    except OSError as error:
        raise PredictionError(f"cannot read {path}: {error.strerror}") from error
    if len(data) > MAX_BYTES:
        raise PredictionError(f"{path} is larger than the limit of 1 GiB")
    return data


@contextmanager
def opened(path: FilePath) -> Iterator[bytes]:
    """The file's bytes. Its name is added to an error in reading them."""
    data = read_bytes(path)
    try:
        yield data
    except PredictionError as error:
        where = "standard input" if path == "-" else path
        note = f"; {NOT_UTF_8}" if UNDECODED.search(str(error)) else ""
        raise PredictionError(f"{where}: {error}{note}", error.status) from error


def decode(data: bytes) -> str:
    """Keywords and numbers are ASCII, so a byte of an unknown code page is kept as an escape."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "backslashreplace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", "backslashreplace")
    declared = _DECLARED.match(data)
    return data.decode(declared[1].decode() if declared else "utf-8-sig", "backslashreplace")


def name_warnings(name: str) -> tuple[str, ...]:
    if UNDECODED.search(name):
        return ("the file is not in UTF-8, so the name shows some bytes as escapes",)
    return ()


def parse_each_json(text: str, lines_above: int = 0) -> list[Any]:
    """Documents that follow one another, as in files that were joined."""
    documents, decoder, at = [], json.JSONDecoder(), 0
    try:
        while start := _CONTENT.search(text, at):
            document, at = decoder.raw_decode(text, start.start())
            documents.append(document)
    except json.JSONDecodeError as error:
        line, cause = lines_above + error.lineno, error.msg.removesuffix(" at")
        if UNDECODED.match(text, error.pos):
            raise PredictionError(f"line {line}: the JSON is not in UTF-8; save it so") from error
        raise PredictionError(f"line {line}: the JSON is broken or cut short: {cause}") from error
    except (RecursionError, ValueError) as error:
        raise PredictionError("the JSON is nested too deeply, or has a huge number") from error
    return documents


def parse_json(text: str) -> Any:
    documents = parse_each_json(text)
    if len(documents) != 1:
        raise PredictionError(f"there are {len(documents)} JSON documents, and not one")
    return documents[0]
