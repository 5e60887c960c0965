"""Recognises an orbit file by its content."""

import re
from collections.abc import Callable, Sequence
from itertools import chain, islice
from typing import TypeVar

from predictor.ground.mean_elements import Source
from predictor.model.errors import PredictionError
from predictor.model.names import FilePath
from predictor.readers import horizons, oem, omm, opm, spk, state_columns, state_table, stk, tle
from predictor.readers.common import delimited, files, kvn, ndm_xml
from predictor.readers.common.given import Given
from predictor.readers.common.text import Lines, numbered_lines

Read = TypeVar("Read")
TableReader = Callable[[delimited.Table, Given], Read]

_MOST_TITLE_ROWS = 200
_KNOWN = (
    "CCSDS OPM, OEM or OMM, TLE, STK .e, Horizons vectors, SPK, or a table with columns for time, "
    "x, y and z"
)
_MESSAGES: dict[str, Callable[[Lines, Given], Source]] = {
    "OPM": opm.parse,
    "OEM": oem.parse,
    "OMM": omm.parse,
}
_XML = re.compile(r"<(\?xml|!|(\w+:)?(ndm|opm|oem|omm)\b)", re.IGNORECASE)
_HORIZONS = re.compile(r"target\s+body\s+name|\$\$soe", re.IGNORECASE)
_JSON = re.compile(r'\[\s*(\{|\]|$)|\{\s*("|\}|$)')


def _ccsds(lines: Lines, given: Given) -> Source:
    first = next(lines, (0, ""))
    version = kvn.VERSION_LINE.match(first[1])
    if not version or version[1].upper() not in _MESSAGES:
        raise PredictionError("the file holds no CCSDS orbit message: OPM, OEM or OMM")
    return _MESSAGES[version[1].upper()](chain([first], lines), given)


def _json(text: str, lines_above: int, given: Given) -> Source:
    document = files.parse_json(text, lines_above)
    if isinstance(document, dict) and isinstance(document.get("result"), str):  # Horizons' API
        return horizons.parse(numbered_lines(document["result"]), given)
    return omm.parse_json(document, given)


def _by_signature(text: str, given: Given, parse_states: TableReader[Read]) -> Source | Read | None:
    """Whatever lies above the first line that is recognised is a title."""
    lines = numbered_lines(text)
    for number, line in islice(lines, _MOST_TITLE_ROWS):
        if kvn.VERSION_LINE.match(line):
            return _ccsds(chain([(number, line)], lines), given)
        if _XML.match(line):
            return _ccsds(ndm_xml.as_kvn(text[text.index(line) :], number - 1), given)
        if _JSON.match(line):
            return _json(text[text.index(line) :], number - 1, given)
        if line.lower().startswith("stk.v."):
            return stk.parse(chain([(number, line)], lines), given)
        if _HORIZONS.match(line):
            return horizons.parse(numbered_lines(text), given)
        if tle.OPENING.match(line) and len(line) < 80 and ";" not in line and "," not in line:
            return tle.parse(numbered_lines(text), given)
        if table := delimited.table_under(line, lines, _is_header):
            if omm.is_header(table.header):
                return omm.parse_table(table, given)
            return parse_states(table, given)
    return None


def _is_header(cells: Sequence[str]) -> bool:
    return omm.is_header(cells) or state_columns.is_header(cells)


def parse_with(data: bytes, given: Given, parse_states: TableReader[Read]) -> Source | Read:
    """A plain table of states is left to `parse_states`."""
    if data.startswith(spk.SIGNATURES):
        return spk.parse(data, given)
    text = files.decode(data)
    if source := _by_signature(text, given, parse_states):
        return source
    if horizons.OPENING.search(text):
        return horizons.parse(numbered_lines(text), given)
    _, first = next(numbered_lines(text), (0, ""))
    if not first:
        raise PredictionError("the file is empty")
    if "\0" in text[:1000]:
        raise PredictionError("the file is binary, and no SPK; if it is packed, unpack it")
    raise PredictionError(f"not an orbit file ({_KNOWN}); it begins {first[:30]!r}")


def parse(data: bytes, given: Given) -> Source:
    return parse_with(data, given, state_table.parse)


def read(
    path: FilePath,
    *,
    object_name: str | None = None,
    frame: str | None = None,
    centre: str | None = None,
    units: str | None = None,
    time_scale: str | None = None,
) -> Source:
    """Any orbit file of docs/formats.md. The path "-" is standard input.

    The last four arguments supply what the file does not state.
    """
    with files.opened(path) as data:
        source = parse(data, Given(object_name, frame, centre, units, time_scale))
    if files.UNDECODED.search(source.name):
        source.warnings += ("the file is not in UTF-8, so the name shows some bytes as escapes",)
    return source
