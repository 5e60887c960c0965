"""Lines and numbers, as every text format has them."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from predictor.model.errors import PredictionError, Status

Lines = Iterator[tuple[int, str]]
LARGEST = 1e20  # Squares and sums of anything smaller stay finite.
FEWEST_IN_A_ROW = 3  # numbers, for x, y and z

_NUMBER = re.compile(
    r"[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[ED][+-]?\d+)?|NAN|INF(?:INITY)?)", re.ASCII
)
# What a spreadsheet leaves in a cell, in any language: #VALUE!, #NAME?, #N/A, or a row of marks.
_SPREADSHEET_ERROR = re.compile(r"#(?:[^\s#]{2,12}[!?]|(?i:N/?[A-Z]{1,2})|#+)")


def on_line(number: int, error: PredictionError) -> PredictionError:
    """Line 0 stands for a format that has no lines."""
    return PredictionError(f"line {number}: {error}" if number else str(error), error.status)


@contextmanager
def at_line(number: int) -> Iterator[None]:
    try:
        yield
    except PredictionError as error:
        raise on_line(number, error) from error


def numbered_lines(text: str) -> Lines:
    """Stripped, and without blanks. Joined files leave byte-order marks inside, and DOS a ^Z."""
    for number, match in enumerate(re.finditer(r"([^\r\n]*)(?:\r\n?|\n|\Z)", text), 1):
        if line := match[1].strip("\ufeff\x1a").strip():
            yield number, line


def lines_until(lines: Lines, start: int, end: str) -> Lines:
    """`end`, in capitals, must follow the line numbered `start`."""
    for number, line in lines:
        if line[0] in (end[0], end[0].lower()) and line.upper().split() == end.split():
            return
        yield number, line
    raise PredictionError(f"line {start}: {end} never follows; is the file cut short?")


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text.upper().replace("\N{MINUS SIGN}", "-").replace(",", ".")))


def is_spoilt_row(cells: Sequence[str]) -> bool:
    """Whether a line that looks like a comment is a row whose first cell a spreadsheet spoilt."""
    if not _SPREADSHEET_ERROR.fullmatch(cells[0]):
        return False
    others = [cell for cell in cells[1:] if cell.strip("#")]
    numbers = sum(bool(is_number(c) or _SPREADSHEET_ERROR.fullmatch(c)) for c in others)
    return numbers >= FEWEST_IN_A_ROW


def parse_number(text: str) -> float:
    plain = text.upper().replace("\N{MINUS SIGN}", "-")
    if not _NUMBER.fullmatch(plain):
        raise PredictionError(f"{text[:40]!r} is not a number")
    number = float(plain.replace("D", "E"))
    if not math.isfinite(number):
        raise PredictionError(f"{text[:40]!r} is NaN or infinite", Status.ERROR_NOT_FINITE)
    return number
