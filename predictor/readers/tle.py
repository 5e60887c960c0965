"""Two-line element sets, with or without names.

Fields are told by their columns, or by their form where the spacing has been lost.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from predictor.ground.sgp4_model import ElementSet
from predictor.model.errors import PredictionError
from predictor.model.timescales import DAY, Time, parse_times
from predictor.readers import omm
from predictor.readers.common.contents import Contents
from predictor.readers.common.format import TextFormat
from predictor.readers.common.given import Given
from predictor.readers.common.objects import Identity
from predictor.readers.common.text import Lines, at_line
from predictor.readers.common.text_file import TextFile
from predictor.sources.mean_elements import MeanElements

_FLAGS = re.ASCII | re.IGNORECASE
_WIDTH = 69
_START = r"([12])\s+([A-Z]?\d{1,5})[UCS]?\s"
_LINE = re.compile(_START + r".*\.\d{4}", _FLAGS)
# A row of a table can begin alike, but has no epoch and no eccentricity in a TLE's form.
_OPENING = (
    rf"(?=[^,;]{{40}}){_START}(?:.{{0,14}}\d\.\d{{8}}\s+[+-]?0?\.\d{{8}}|.{{0,20}}\s\d{{7}}\s)"
)
_DESIGNATOR = re.compile(r"1\s+\w+\s+(\d\d)\s{0,2}(\d{1,3})\s{0,2}([A-Z]{1,3})\s", _FLAGS)
_IN_COLUMNS = (
    re.compile(r"1 .{15} .{5}\..{8} .\..{8} .{17}(?: .(?: .*)?)?"),
    re.compile(r"2 .{5} ...\..... ...\..... .{7} ...\..... ...\..... ..\..{8}.*"),
)
# Each matches a line whose runs of blanks have been made one, and whose checksum is cut off.
_POWER = r"(?:[+-]\d\d?|[ 0]\d)"
_FIRST = re.compile(
    r"1 \w+ .{0,9}?(?P<year>\d\d) ?(?P<day>\d{1,3})\.(?P<fraction>\d{8}) [+-]?0?\.\d{8}"
    rf" ?[+-]?\d{{5}}{_POWER} ?(?P<sign>[+-]?)(?P<digits>\d{{5}})(?P<power>{_POWER})"
    r"(?: (?P<type>\w)(?= |$))?(?: \d+)?",
    _FLAGS,
)
_ANGLE = r"(\d{0,3}\.\d{4})"
_SECOND = re.compile(
    rf"2 \w+ {_ANGLE} {_ANGLE} (\d{{7}}) {_ANGLE} {_ANGLE} (\d?\d?\.\d{{8}}) ?\d*", _FLAGS
)
_BLANK_TERM = re.compile(r"(?:(?<=^1.{43})|(?<=^1.{52})) {8}")  # Those with powers of ten.
_WORTH = bytes(int(c) if c in "0123456789" else c == "-" for c in map(chr, range(256)))
_TYPE_COLUMN = 62
_ECCENTRICITY_COLUMNS = (26, 33)
_FIRST_YEAR = 1957  # Two digits stand for one of the hundred years from it.
_MICROSECONDS_IN_LAST_DECIMAL = 864  # of a day's eight


class _Line(NamedTuple):
    number: int
    text: str


class _Entry(NamedTuple):
    identity: Identity
    first: _Line
    second: _Line | None


def _year(digits: str) -> int:
    return _FIRST_YEAR + (int(digits) - _FIRST_YEAR) % 100


def _identity(name: str, number: str, line: str) -> Identity:
    if not (launch := _DESIGNATOR.match(line)):
        return Identity(name, number)
    piece = f"{int(launch[2]):03}{launch[3]}"
    return Identity(name, number, f"{_year(launch[1])}-{piece}", (launch[1] + piece,))


def _entries(lines: Lines) -> list[_Entry]:
    entries, name = list[_Entry](), ""
    awaited = None  # the number of the object whose line 1 came last
    for number, line in lines:
        opening = _LINE.match(line)
        if opening and opening.groups() == ("2", awaited):
            entries[-1] = _Entry(*entries[-1][:2], _Line(number, line))
        elif opening:
            entries.append(_Entry(_identity(name, opening[2], line), _Line(number, line), None))
            name = ""
        elif not line.startswith("#"):
            name = line.removeprefix("0 ").strip()
        awaited = opening[2] if opening and opening[1] == "1" else None
    return entries


def _unpaired(entry: _Entry) -> PredictionError:
    return PredictionError(
        f"line {entry.first.number}: expected lines 1 and 2 of object {entry.identity.number}"
    )


def _checksum(body: str) -> str:
    return str(sum(body.encode(errors="replace").translate(_WORTH)) % 10)


def _fits(columns: re.Pattern[str], line: str) -> bool:
    """A count that has outgrown its columns moves the checksum past column 69."""
    has_grown = len(line) > _WIDTH and line[_WIDTH - 1 :].isdecimal()
    return bool(columns.fullmatch(line)) and not (has_grown and _checksum(line[:-1]) == line[-1])


def _cut(line: _Line, is_in_columns: bool) -> tuple[str, str]:
    """Its fields, and its checksum if it has one. Whatever follows that is a remark."""
    if is_in_columns:
        return line.text[: _WIDTH - 1], line.text[_WIDTH - 1 : _WIDTH].strip()
    return (line.text, "") if re.search(r"\.\d{8}$", line.text) else (line.text[:-1], line.text[-1])


def _with_zeros(body: str) -> str:
    """Where a writer has left blanks for them."""
    if _IN_COLUMNS[1].fullmatch(body):
        start, end = _ECCENTRICITY_COLUMNS
        return body[:start] + body[start:end].replace(" ", "0") + body[end:]
    return _BLANK_TERM.sub(" 00000+0", body)


def _fields(line: _Line, body: str, checksum: str, form: re.Pattern[str]) -> re.Match[str]:
    match = form.fullmatch(" ".join(_with_zeros(body).split()))
    with at_line(line.number):
        if not match:
            raise PredictionError(f"{line.text[:70]!r} is not a whole line {body[0]} of a TLE")
        if checksum not in ("", _checksum(body)):
            raise PredictionError(
                f"the checksum is {checksum}, but the digits give {_checksum(body)}"
            )
    return match


def _checked(entry: _Entry, warnings: list[str]) -> tuple[re.Match[str], re.Match[str], str]:
    """The fields of both lines, and the ephemeris type."""
    if entry.second is None:
        raise _unpaired(entry)
    lines = [_Line(number, text.replace("\t", " ")) for number, text in (entry.first, entry.second)]
    fit = [_fits(form, line.text) for form, line in zip(_IN_COLUMNS, lines, strict=True)]
    # A short line can fit by chance, when its spacing is lost.
    in_columns = [all(fit) or (fit[k] and len(lines[k].text) >= _WIDTH) for k in (0, 1)]
    cuts = [*map(_cut, lines, in_columns)]
    for line, (body, checksum), (_, other) in zip(lines, cuts, cuts[::-1], strict=True):
        if other and not checksum and _checksum(body[:-1]) != body[-1]:
            warnings.append(
                f"line {line.number} has no checksum, though the other line of its TLE has: "
                "it may have lost a character"
            )
    first, second = _fields(lines[0], *cuts[0], _FIRST), _fields(lines[1], *cuts[1], _SECOND)
    kind = cuts[0][0][_TYPE_COLUMN : _TYPE_COLUMN + 1] if in_columns[0] else first["type"]
    return first, second, kind or ""


@lru_cache(maxsize=1024)
def _day(year: str, day: str) -> tuple[float, float]:
    """Its midnight, and the length of its seconds, which before 1972 was not 1. A file has few."""
    date = f"{_year(year)}-{int(day):03}"
    midnight, noon = parse_times([date, f"{date}T12:00"]).tolist()
    return midnight, (noon - midnight) / (DAY / 2)


def _element_set(entry: _Entry, given: Given, warnings: list[str]) -> ElementSet:
    first, second, kind = _checked(entry, warnings)
    with at_line(entry.first.number):
        midnight, length = _day(first["year"], first["day"])
    epoch = Time(midnight + length * (_MICROSECONDS_IN_LAST_DECIMAL * int(first["fraction"]) / 1e6))
    inclination, node, eccentricity, *angles, motion = second.groups()
    bstar = f"{first['sign']}.{first['digits']}e{int(first['power'])}"
    numbers = (motion, f".{eccentricity}", inclination, node, *angles, bstar)
    return omm.checked_set(epoch, [*map(float, numbers)], kind.strip(), given)


def _parse(file: TextFile, given: Given) -> Contents[MeanElements]:
    """Only an object that is read is checked, so one bad entry does not spoil a catalogue."""

    def build(own: list[_Entry]) -> MeanElements:
        warnings: list[str] = []
        sets = [_element_set(entry, given, warnings) for entry in own]
        return omm.elements_of(sets, [entry.identity for entry in own], warnings)

    given.settle("teme", "earth", "km", "UTC")
    entries = _entries(file.alone(file.all_lines()))
    fault = next((_unpaired(entry) for entry in entries if entry.second is None), None)
    identities = [entry.identity for entry in entries]
    return Contents(
        entries, identities, build, may_be_renamed=True, takes_mean_motion=True, fault=fault
    )


FORMAT = TextFormat(title="TLE", opening=_OPENING, parse=_parse)
