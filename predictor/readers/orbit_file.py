"""Recognises an orbit file by its content."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple, TypeVar

from predictor.model.errors import PredictionError
from predictor.model.names import FilePath
from predictor.readers import horizons, oem, omm, opm, sp3, spk, starlink, state_table, stk, tle
from predictor.readers.common import files, kvn, ndm_xml
from predictor.readers.common.contents import Contents, Entry
from predictor.readers.common.delimited import Heading, Table, heading_in
from predictor.readers.common.given import Given
from predictor.readers.common.text import Lines, numbered_lines
from predictor.readers.state_columns import time_columns
from predictor.sources.mean_elements import MeanElements
from predictor.sources.source import Source

Read = TypeVar("Read")
TableReader = Callable[[Table, Given], Read]

_MOST_TITLE_ROWS = 200
_KNOWN = (
    "CCSDS OPM, OEM or OMM, TLE, STK .e, Horizons vectors, SP3, Starlink's, SPK, or a table with "
    "columns for time, x, y and z"
)
_MESSAGES: dict[str, Callable[[Lines, Given], Contents[Source]]] = {
    "OPM": opm.parse,
    "OEM": oem.parse,
    "OMM": omm.parse,
}
_OPENINGS = {
    "ccsds": kvn.VERSION_LINE.pattern,
    "xml": r"<(?:\?xml|!|(?:\w+:)?(?:ndm|opm|oem|omm)\b)",
    "json": r'\[\s*(?:\{|\]|$)|\{\s*(?:"|\}|$)',
    "stk": stk.OPENING.pattern,
    "horizons": r"target\s+body\s+name|\$\$soe",
    "sp3": sp3.OPENING.pattern,
    "starlink": starlink.OPENING.pattern,
    "tle": tle.OPENING,
}
_DATED_ROW = re.compile(r"\d{4}-\d\d-\d\d[T ][\d:.]+Z?(?:[\s,;|]+-?\d+[.,][\dEe+-]+){3}")
_OPENING = re.compile(
    "|".join(f"(?P<{name}>{form})" for name, form in _OPENINGS.items()), re.ASCII | re.IGNORECASE
)


class _Candidate(NamedTuple):
    number: int
    heading: Heading
    is_comment: bool


def _spaced(line: str) -> str:
    """Columns that were copied from a web page are held apart by other spaces."""
    return line.replace("\N{NO-BREAK SPACE}", " ")


def _format_of(line: str, otherwise: str = "") -> str:
    match = _OPENING.match(_spaced(line))
    return (match and match.lastgroup) or otherwise


def _alone(lines: Lines, own: str, opening: int) -> Lines:
    """For a reader that passes over text which it does not know: no other data may be lost so."""
    for number, line in lines:
        is_table = own != "stk" and _DATED_ROW.match(line)  # STK's own rows may be so.
        if number > opening and (is_table or _format_of(line, own) != own):
            raise PredictionError(f"line {number}: a file of another format follows: part them")
        yield number, _spaced(line)


def _ccsds(lines: Lines, given: Given) -> Contents[Source]:
    first = next(lines, (0, ""))
    version = kvn.VERSION_LINE.match(first[1])
    if not version or version[1].upper() not in _MESSAGES:
        raise PredictionError("the file holds no CCSDS orbit message: OPM, OEM or OMM")
    return _MESSAGES[version[1].upper()](chain([first], lines), given)


def _json(text: str, lines_above: int, given: Given) -> Contents[Source]:
    documents = files.parse_each_json(text, lines_above)
    results = [d.get("result") if isinstance(d, dict) else None for d in documents]
    if all(isinstance(result, str) for result in results):  # Horizons' API
        return horizons.parse(numbered_lines("\n".join(map(str, results))), given)
    return omm.parse_json(documents, given)


def _read_as(
    name: str, text: str, opening: tuple[int, str], rest: Lines, given: Given
) -> Contents[Source]:
    (number, line), onward = opening, chain([opening], rest)
    match name:
        case "ccsds":
            return _ccsds(onward, given)
        case "xml":
            return _ccsds(ndm_xml.as_kvn(text[text.index(line) :], number - 1), given)
        case "json":
            return _json(text[text.index(line) :], number - 1, given)
        case "stk":
            return stk.parse(_alone(onward, name, number), given)
        case "sp3":
            return sp3.parse(_alone(onward, name, number), given)
        case "starlink":
            return starlink.parse(numbered_lines(text), given)
        case "horizons":
            return horizons.parse(_alone(numbered_lines(text), name, number), given)
        case _:
            return tle.parse(_alone(numbered_lines(text), name, number), given)


def _is_header(cells: Sequence[str]) -> bool:
    return omm.is_header(cells) or state_table.is_header(cells)


def _table(text: str, headings: list[_Candidate], row: str) -> Table:
    """Under the last headings that `row` fits, and by choice under some that are no comment."""
    fitting = [candidate for candidate in headings if row and candidate.heading.fits(row)]
    best = max(fitting or headings, key=lambda found: (not found.is_comment, found.number))
    below = (item for item in numbered_lines(text) if item[0] > best.number)
    return Table(best.heading, below, _is_header)


def _by_content(text: str, given: Given) -> Contents[Source] | Table | None:
    """Whatever lies above the first line that is recognised is a title.

    A title can look like headings, so these count only when a row comes before any other format.
    Those in a comment must also name a time.
    """
    lines, headings, row = numbered_lines(text), list[_Candidate](), ""
    for number, line in islice(lines, _MOST_TITLE_ROWS):
        if name := _format_of(line):
            return _read_as(name, text, (number, line), lines, given)
        if row:
            continue
        if fitting := [found for found in headings if found.heading.fits(line)]:
            row = line
            if any(not found.is_comment or time_columns(found.heading.cells) for found in fitting):
                return _table(text, headings, row)
        elif heading := heading_in(line, _is_header):
            headings.append(_Candidate(number, heading, line[0] in "#%"))
    if horizons.OPENING.search(text):
        return horizons.parse(numbered_lines(text), given)
    return _table(text, headings, row) if headings else None


def parse_with(
    data: bytes, given: Given, parse_states: TableReader[Read]
) -> Contents[Source] | Read:
    """A plain table of states is left to `parse_states`."""
    if data.startswith(spk.SIGNATURES):
        return spk.parse(data, given)
    text = files.decode(data)
    if isinstance(found := _by_content(text, given), Table):
        return (omm.parse_table if omm.is_header(found.header) else parse_states)(found, given)
    if found:
        return found
    _, first = next(numbered_lines(text), (0, ""))
    if not first:
        raise PredictionError("the file is empty")
    if "\0" in text[:1000]:
        raise PredictionError("the file is binary, and no SPK; if it is packed, unpack it")
    raise PredictionError(f"not an orbit file ({_KNOWN}); it begins {first[:30]!r}")


def _checked(source: Source, given: Given) -> Source:
    if given.mean_motion and not isinstance(source, MeanElements):
        raise PredictionError("--mean-motion goes only with a TLE or an OMM")
    if files.UNDECODED.search(source.name):
        source.warnings += ("the file is not in UTF-8, so the name shows some bytes as escapes",)
    return source


def _contents(data: bytes, given: Given) -> Contents[Source]:
    found = parse_with(data, given, state_table.parse)
    return replace(found, build=lambda own: _checked(found.build(own), given))


def parse(data: bytes, given: Given) -> Source:
    return _contents(data, given).one(given.object_name)


def entries_of(path: FilePath, given: Given) -> list[Entry[Source]]:
    """Every object of a file. Each is read when it is asked for."""
    with files.opened(path) as data:
        return _contents(data, given).each()


def source_of(entry: Entry[Source]) -> Source:
    """With a name that no other object of its file has."""
    source = entry.read()
    if entry.has_namesake or not source.name:
        source.name = entry.label
    return source


def read(
    path: FilePath,
    *,
    object_name: str | None = None,
    frame: str | None = None,
    centre: str | None = None,
    units: str | None = None,
    time_scale: str | None = None,
    mean_motion: str | None = None,
    spk: FilePath | None = None,
) -> Source:
    """Any orbit file of docs/ground/formats.md. The path "-" is standard input.

    `frame` to `mean_motion` supply what the file does not state. `spk` is the planetary kernel that
    brings a path about the Sun or a barycentre to the Earth.
    """
    with files.opened(path) as data:
        return parse(data, Given(object_name, frame, centre, units, time_scale, mean_motion, spk))
