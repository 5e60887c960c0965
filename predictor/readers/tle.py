"""Two-line element sets, with or without names.

Fields are told by their columns, or by their form where the spacing has been lost.
"""

import re
from typing import NamedTuple

from predictor.ground.mean_elements import MeanElements
from predictor.model.errors import PredictionError
from predictor.model.timescales import format_utc, parse_times
from predictor.readers import omm
from predictor.readers.common import objects
from predictor.readers.common.block import Block
from predictor.readers.common.given import Given
from predictor.readers.common.objects import Identity
from predictor.readers.common.text import Lines, at_line

_FLAGS = re.ASCII | re.IGNORECASE
_WIDTH = 69
_START = r"([12])\s+([A-Z]?\d{1,5})[UCS]?\s"
_LINE = re.compile(_START + r".*\.\d{4}", _FLAGS)
# A row of a table can begin alike, but has no epoch and no eccentricity in a TLE's form.
OPENING = (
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
_TYPE_COLUMN = 62
_KEYWORDS = (
    *("INCLINATION", "RA_OF_ASC_NODE", "ECCENTRICITY"),
    *("ARG_OF_PERICENTER", "MEAN_ANOMALY", "MEAN_MOTION"),
)


class _Line(NamedTuple):
    number: int
    text: str


class _Entry(NamedTuple):
    identity: Identity
    first: _Line
    second: _Line


def _year(digits: str) -> int:
    return 1957 + (int(digits) - 57) % 100


def _identity(name: str, number: str, line: str) -> Identity:
    if not (launch := _DESIGNATOR.match(line)):
        return Identity(name, number)
    piece = f"{int(launch[2]):03}{launch[3]}"
    return Identity(name, number, f"{_year(launch[1])}-{piece}", (launch[1] + piece,))


def _entries(lines: Lines) -> list[_Entry]:
    entries, name = list[_Entry](), ""
    for number, line in lines:
        opening = _LINE.match(line)
        if not opening:
            name = name if line.startswith("#") else line.removeprefix("0 ").strip()
            continue
        following = _Line(*next(lines, (number, "")))
        pair = _LINE.match(following.text)
        if not (pair and (opening[1], pair[1]) == ("1", "2") and pair[2] == opening[2]):
            raise PredictionError(f"line {number}: expected lines 1 and 2 of object {opening[2]}")
        entries.append(_Entry(_identity(name, opening[2], line), _Line(number, line), following))
        name = ""
    return entries


def _checksum(body: str) -> str:
    return str((sum(int(c) for c in body if c.isdecimal()) + body.count("-")) % 10)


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
        return body[:26] + body[26:33].replace(" ", "0") + body[33:]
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
    lines = [line._replace(text=line.text.replace("\t", " ")) for line in entry[1:]]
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


def _as_omm(entry: _Entry, warnings: list[str]) -> Block:
    first, second, kind = _checked(entry, warnings)
    values = dict(zip(_KEYWORDS, second.groups(), strict=True))
    with at_line(entry.first.number):
        day = parse_times([f"{_year(first['year'])}-{int(first['day']):03}"])
    # Eight decimals of a day are a whole number of microseconds.
    minutes, micros = divmod(864 * int(first["fraction"]), 60_000_000)
    clock = f"{minutes // 60:02}:{minutes % 60:02}:{micros / 1e6:09.6f}"
    values |= {
        "OBJECT_NAME": entry.identity.name,
        "NORAD_CAT_ID": entry.identity.number,
        "OBJECT_ID": entry.identity.designator,
        "EPOCH": format_utc(day)[0][:11] + clock,
        "ECCENTRICITY": f".{values['ECCENTRICITY']}",
        "BSTAR": f"{first['sign']}.{first['digits']}e{int(first['power'])}",
        "EPHEMERIS_TYPE": kind,
    }
    return omm.record(entry.first.number, "the TLE", values.items())


def parse(lines: Lines, given: Given) -> MeanElements:
    """Only the object that is chosen is checked, so one bad entry does not spoil a catalogue."""
    entries, warnings = _entries(lines), list[str]()
    chosen = objects.choose(entries, lambda e: e.identity, given.object_name, may_be_renamed=True)
    return omm.elements_of([_as_omm(entry, warnings) for entry in chosen], given, warnings)
