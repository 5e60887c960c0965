"""A table under a row of headings, parted by commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence

from predictor.model.errors import PredictionError
from predictor.readers.common.text import Lines

_LONGEST_HEADER = 20_000
_SPACES = " "
_HEADING = re.compile(r"\S+(?: ?[(\[][^()\[\]]{0,20}[)\]])?")
_CELL = re.compile(r"(?:(?:\d\d?\s+[A-Za-z]{3}\s+\d{4}|\d{4}[-/]\S{3,6})\s+(?=\d\d?:))?\S+")


def _split(line: str, delimiter: str, pattern: re.Pattern[str] = _CELL) -> list[str]:
    if delimiter == _SPACES:
        return pattern.findall(line)
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [line]
    return [cell.strip() for cell in cells]


class Table:
    def __init__(self, header: list[str], delimiter: str, lines: Lines) -> None:
        while header and not header[-1]:
            header.pop()
        self.header, self._delimiter, self._lines = header, delimiter, lines
        self._decimal_mark = ""

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Passes over comments, rules, empty rows, and the headings where they come again."""
        width = len(self.header)
        for number, line in self._lines:
            if line[0] in "#%" or not line.strip('-=,;|" \t'):
                continue
            cells = _split(line, self._delimiter)
            if self._delimiter == "\t":  # Empty cells at the end were stripped with the line.
                cells += [""] * (width - len(cells))
            if cells[:width] == self.header:
                continue
            if len(cells) < width or any(cells[width:]):
                raise PredictionError(
                    f"line {number}: there are {len(cells)} columns, under {width} headings"
                )
            yield number, cells[:width]

    def decimal(self, number: int, cell: str) -> str:
        """A comma is a decimal mark, unless there are points too: it may then mark thousands."""
        for mark in ".,":
            if mark in cell:
                self._decimal_mark = self._decimal_mark or mark
                if mark != self._decimal_mark:
                    raise PredictionError(
                        f"line {number}: at {cell[:40]!r}, the numbers mix commas and points; "
                        "write them with no mark for thousands"
                    )
        return cell.replace(",", ".")


def table_under(
    line: str, lines: Lines, is_header: Callable[[Sequence[str]], bool]
) -> Table | None:
    """The table whose rows are `lines`, if `line` is its row of headings."""
    if len(line) <= _LONGEST_HEADER:
        for delimiter in (";", ",", "\t", "|", _SPACES):
            cells = _split(line.lstrip("#% "), delimiter, _HEADING)
            pads_with_tabs = delimiter == "\t" and "" in cells
            if is_header(cells) and not pads_with_tabs:
                return Table(cells, delimiter, lines)
    return None
