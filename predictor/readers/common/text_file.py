"""A text whose format has been recognised, in the forms that readers want it."""

import re
from collections.abc import Iterable
from itertools import dropwhile, islice
from typing import NamedTuple

from predictor.model.errors import PredictionError
from predictor.readers.common.text import Lines, numbered_lines

_DATED_ROW = re.compile(r"\d{4}-\d\d-\d\d[T ][\d:.]+Z?(?:[\s,;|]+-?\d+[.,][\dEe+-]+){3}")


def spaced(line: str) -> str:
    """Columns that were copied from a web page are held apart by other spaces."""
    return line.replace("\N{NO-BREAK SPACE}", " ")


def any_of(openings: Iterable[str]) -> re.Pattern[str]:
    return re.compile("|".join(f"(?:{opening})" for opening in openings), re.ASCII | re.IGNORECASE)


class TextFile(NamedTuple):
    text: str
    other_openings: list[str]
    # The line that was recognised. Its number is 0 if only a mark was found.
    opening_number: int = 0
    opening: str = ""

    def all_lines(self) -> Lines:
        return numbered_lines(self.text)

    def lines_from_opening(self) -> Lines:
        return dropwhile(lambda item: item[0] < self.opening_number, self.all_lines())

    def text_from_opening(self) -> tuple[str, int]:
        """And the number of lines above it."""
        above = self.opening_number - 1
        ends = islice(re.finditer(r"\r\n?|\n", self.text), above)
        # A title may hold the same characters as the opening.
        below_title = max((end.end() for end in ends), default=0)
        return self.text[self.text.index(self.opening, below_title) :], above

    def alone(self, lines: Lines, has_dated_rows: bool = False) -> Lines:
        """For a reader that passes over text which it does not know: no other data may be lost so.

        Rows that begin with a date are another table's, unless the format `has_dated_rows`.
        """
        others = any_of(self.other_openings)
        for number, raw in lines:
            line, is_table = spaced(raw), not has_dated_rows and _DATED_ROW.match(raw)
            if number > self.opening_number and (is_table or others.match(line)):
                raise PredictionError(f"line {number}: a file of another format follows: part them")
            yield number, line
