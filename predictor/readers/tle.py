"""Two-line element sets, with or without names. Fields are told by their form, not their column."""

import re
from typing import NamedTuple

from predictor.ground.mean_elements import MeanElements
from predictor.model.errors import PredictionError
from predictor.model.timescales import format_utc, parse_times
from predictor.readers import omm
from predictor.readers.common.block import Block
from predictor.readers.common.given import Given
from predictor.readers.common.text import Lines, at_line

_FLAGS = re.ASCII | re.IGNORECASE
OPENING = re.compile(r"([12])\s+([A-Z]?\d{1,5})[UCS]?\s.*\.\d{4}", _FLAGS)
_FIRST = re.compile(
    r"1 \w+ (?:(\d\d)(\d{3}[A-Z]{0,3}) )?(\d\d) ?(\d{1,3})(\.\d{8}) [+-]?0?\.\d{8} "
    r"[+-]?\d{5}[+ -]\d (?P<sign>[+-]?)(?P<digits>\d{5})(?P<power>[+ -]\d) (?P<type>\d) \d+",
    _FLAGS,
)
_ANGLE = r"(\d{1,3}\.\d{4})"
_SECOND = re.compile(
    rf"2 \w+ {_ANGLE} {_ANGLE} (\d{{7}}) {_ANGLE} {_ANGLE} (\d\d?\.\d{{8}}) ?\d+", _FLAGS
)
_KEYWORDS = (
    *("INCLINATION", "RA_OF_ASC_NODE", "ECCENTRICITY"),
    *("ARG_OF_PERICENTER", "MEAN_ANOMALY", "MEAN_MOTION"),
)


class _Entry(NamedTuple):
    name: str
    catalogue_number: str
    first: tuple[int, str]
    second: tuple[int, str]


def _year(digits: str) -> int:
    return 1957 + (int(digits) - 57) % 100


def _names(entry: _Entry) -> list[str]:
    launch = re.fullmatch(r"(\d\d)(\d{3}[A-Z]+)", entry.first[1].split()[2], _FLAGS)
    designator = f"{_year(launch[1])}-{launch[2]}" if launch else ""
    return [entry.catalogue_number, entry.name, designator]


def _entries(lines: Lines) -> list[_Entry]:
    entries, name = [], ""
    for number, line in lines:
        opening = OPENING.match(line)
        if not opening:
            name = "" if line.startswith("#") else line.removeprefix("0 ").strip()
            continue
        following = next(lines, (number, ""))
        pair = OPENING.match(following[1])
        if not (pair and (opening[1], pair[1]) == ("1", "2") and pair[2] == opening[2]):
            raise PredictionError(f"line {number}: expected lines 1 and 2 of object {opening[2]}")
        entries.append(_Entry(name, opening[2], (number, line), following))
        name = ""
    return entries


def _checked(number: int, line: str, form: re.Pattern[str]) -> re.Match[str]:
    match = form.fullmatch(" ".join(line.split()))
    if not match:
        raise PredictionError(
            f"line {number}: {line[:70]!r} is not a whole line {line[0]} of a TLE"
        )
    total = sum(int(c) for c in line[:-1] if c.isdecimal()) + line.count("-")
    if total % 10 != int(line[-1]):
        raise PredictionError(
            f"line {number}: the checksum is {line[-1]}, but the digits give {total % 10}"
        )
    return match


def _as_omm(entry: _Entry) -> Block:
    first, second = _checked(*entry.first, _FIRST), _checked(*entry.second, _SECOND)
    values = dict(zip(_KEYWORDS, second.groups(), strict=True))
    with at_line(entry.first[0]):
        midnight = format_utc(parse_times([f"{_year(first[3])}-{int(first[4]):03}"]))[0]
    # Eight decimals of a day are a whole number of microseconds.
    minutes, micros = divmod(864 * int(first[5][1:]), 60_000_000)
    values |= {
        "OBJECT_NAME": entry.name,
        "NORAD_CAT_ID": entry.catalogue_number,
        "EPOCH": f"{midnight[:11]}{minutes // 60:02}:{minutes % 60:02}:{micros / 1e6:09.6f}",
        "ECCENTRICITY": f".{values['ECCENTRICITY']}",
        "BSTAR": f"{first['sign']}.{first['digits']}e{int(first['power'])}",
        "EPHEMERIS_TYPE": first["type"],
    }
    return omm.record(entry.first[0], "the TLE", values.items())


def parse(lines: Lines, given: Given) -> MeanElements:
    """Only the object that is chosen is checked, so one bad entry does not spoil a catalogue."""
    chosen = given.choose(_entries(lines), _names, labelled_by=1)
    return omm.elements_of([_as_omm(entry) for entry in chosen], given)
