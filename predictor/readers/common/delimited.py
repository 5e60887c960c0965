"""A table under a row of headings, parted by commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from predictor.model.errors import PredictionError
from predictor.model.timestamps import SCALE_WORD
from predictor.readers.common.text import FEWEST_IN_A_ROW, Lines, is_number, is_spoilt_row

HeaderTest = Callable[[Sequence[str]], bool]

_LONGEST_HEADER = 20_000
_SPACES = " "
_HEADING = re.compile(r'"[^"]*"|\S+(?: ?[(\[][^()\[\]]{0,20}[)\]])?')
_DATE = r"\d\d?\s+[A-Za-z]{3}\s+\d{4}|\d{4}[-/]\S{3,6}"
_CELL = re.compile(rf'"[^"]*"|(?:(?:{_DATE})\s+(?:\d\d?:\s?){{1,2}})?\S+')
_SCALE = re.compile(SCALE_WORD)


def _split(line: str, delimiter: str, pattern: re.Pattern[str] = _CELL) -> list[str]:
    if delimiter == _SPACES:
        cells = pattern.findall(line)
        return [cell.strip('"') for cell in cells] if '"' in line else cells
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [line]
    return [cell.strip() for cell in cells]


def _trimmed(cells: list[str]) -> list[str]:
    """Without the empty ones at the end."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


class Heading(NamedTuple):
    cells: list[str]
    delimiter: str

    def fits(self, line: str) -> bool:
        """Whether `line` looks like one of its rows."""
        if line[0] in "#%":
            return False
        return sum(map(is_number, _split(line, self.delimiter))) >= FEWEST_IN_A_ROW


def heading_in(line: str, is_header: HeaderTest) -> Heading | None:
    if len(line) <= _LONGEST_HEADER:
        for delimiter in (";", ",", "\t", "|", _SPACES):
            cells = _split(line.lstrip("#% "), delimiter, _HEADING)
            pads_with_tabs = delimiter == "\t" and "" in cells
            if is_header(cells) and not pads_with_tabs:
                return Heading(_trimmed(cells), delimiter)
    return None


class Table:
    """`is_header` tells the headings of another table, which may come as a comment."""

    def __init__(self, heading: Heading, lines: Lines, is_header: HeaderTest | None = None) -> None:
        self.header, self._delimiter = list(heading.cells), heading.delimiter
        self._heading, self._is_header, self._decimal_mark = heading, is_header, ""
        rows = self._rows(lines)
        first = next(rows, None)
        self._rest = chain([first] if first else [], rows)
        # pandas and R write no heading over the labels of the rows. This is the first row's.
        has_one_more = first and len(_trimmed(first[1])) == len(self.header) + 1
        self.label = first[1][0] if first and has_one_more else ""
        if self.label.isdecimal():
            self.head_the_labels()

    def head_the_labels(self) -> None:
        self.header.insert(0, "")
        self.label = ""

    def _cells(self, line: str) -> list[str]:
        cells = _split(line, self._delimiter)
        if self._delimiter == _SPACES and len(cells) > len(self._heading.cells):
            for k in range(len(cells) - 1, 0, -1):
                if _SCALE.fullmatch(cells[k]):  # It belongs to the time before it.
                    cells[k - 1 : k + 1] = [" ".join(cells[k - 1 : k + 1])]
        return cells

    def _check_no_headings(self, number: int, line: str) -> None:
        other = heading_in(line, self._is_header) if self._is_header else None
        is_alike = other and len(other.cells) == len(self._heading.cells)
        if other and is_alike and other.cells != self._heading.cells:
            raise PredictionError(f"line {number}: another table begins, with other headings")

    def _rows(self, lines: Lines) -> Iterator[tuple[int, list[str]]]:
        """Passes over comments, rules, empty rows, and the headings where they come again."""
        has_begun = False
        for number, line in lines:
            cells = self._cells(line)
            if not line.strip('-=,:;|" \t') or _trimmed(cells) == self._heading.cells:
                continue
            if has_begun and not line[0].isdigit() and not any(map(is_number, cells)):
                self._check_no_headings(number, line)
            if line[0] not in "#%" or is_spoilt_row(cells):
                has_begun = True
                yield number, cells

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        width = len(self.header)
        for number, cells in self._rest:
            if self._delimiter == "\t":  # Empty cells at the end were stripped with the line.
                cells += [""] * (width - len(cells))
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
