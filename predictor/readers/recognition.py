"""Which of the registry's formats a file is in, by its content."""

from collections.abc import Sequence
from itertools import islice
from typing import Any, NamedTuple

from predictor.model.errors import PredictionError
from predictor.readers import registry
from predictor.readers.common import files
from predictor.readers.common.delimited import Heading, Table, heading_in
from predictor.readers.common.format import BinaryFormat, Format, TableFormat, TextFormat
from predictor.readers.common.text import numbered_lines
from predictor.readers.common.text_file import TextFile, any_of, spaced
from predictor.readers.state_columns import time_columns

_MOST_TITLE_ROWS = 200
_BINARY_SHOWS_WITHIN = 1000  # characters


class Recognised(NamedTuple):
    format: Format
    content: Any  # What its `parse` takes: bytes, a `TextFile` or a `Table`.


class _Candidate(NamedTuple):
    number: int
    heading: Heading
    is_comment: bool


def _text_formats() -> list[TextFormat]:
    return [form for form in registry.FORMATS if isinstance(form, TextFormat)]


def _table_formats() -> list[TableFormat]:
    return [form for form in registry.FORMATS if isinstance(form, TableFormat)]


def _is_header(cells: Sequence[str]) -> bool:
    return any(form.is_header(cells) for form in _table_formats())


def _as_text(form: TextFormat, text: str, number: int = 0, line: str = "") -> Recognised:
    others = [other.opening for other in _text_formats() if other is not form]
    return Recognised(form, TextFile(text, others, number, line))


def _as_table(text: str, headings: list[_Candidate], row: str) -> Recognised:
    """Under the last headings that `row` fits, and by choice under some that are no comment."""
    fitting = [candidate for candidate in headings if row and candidate.heading.fits(row)]
    best = max(fitting or headings, key=lambda found: (not found.is_comment, found.number))
    below = (item for item in numbered_lines(text) if item[0] > best.number)
    table = Table(best.heading, below, _is_header)
    *others, last = _table_formats()
    return Recognised(next((form for form in others if form.is_header(table.header)), last), table)


def _in_text(text: str) -> Recognised | None:
    """Whatever lies above the first line that is recognised is a title.

    A title can look like headings, so these count only when a row comes before any other format.
    Those in a comment must also name a time.
    """
    headings, row = list[_Candidate](), ""
    for number, line in islice(numbered_lines(text), _MOST_TITLE_ROWS):
        for form in _text_formats():
            if any_of([form.opening]).match(spaced(line)):
                return _as_text(form, text, number, line)
        if row:
            continue
        if fitting := [found for found in headings if found.heading.fits(line)]:
            row = line
            if any(not found.is_comment or time_columns(found.heading.cells) for found in fitting):
                return _as_table(text, headings, row)
        elif heading := heading_in(line, _is_header):
            headings.append(_Candidate(number, heading, line[0] in "#%"))
    for form in _text_formats():
        if form.mark and form.mark.search(text):
            return _as_text(form, text)
    return _as_table(text, headings, row) if headings else None


def _refusal(text: str) -> PredictionError:
    _, first = next(numbered_lines(text), (0, ""))
    if not first:
        return PredictionError("the file is empty")
    if "\0" in text[:_BINARY_SHOWS_WITHIN]:
        binary = " or ".join(f.title for f in registry.FORMATS if isinstance(f, BinaryFormat))
        return PredictionError(f"the file is binary, and no {binary}; if it is packed, unpack it")
    return PredictionError(f"not an orbit file ({registry.titles()}); it begins {first[:30]!r}")


def recognise(data: bytes) -> Recognised:
    for form in registry.FORMATS:
        if isinstance(form, BinaryFormat) and data.startswith(form.signatures):
            return Recognised(form, data)
    text = files.decode(data)
    if found := _in_text(text):
        return found
    raise _refusal(text)
