"""Keywords and their values, with the lines that they came from."""

from collections.abc import Callable, Collection, Mapping

from predictor.model.errors import PredictionError
from predictor.model.timescales import Time, parse_time
from predictor.readers.common.text import at_line, on_line, parse_number


class Block:
    """Keywords that belong together. A misspelt or repeated one is an error, never ignored."""

    def __init__(self, title: str, keywords: Collection[str]) -> None:
        self._title = title
        self._keywords = keywords
        self._entries: dict[str, tuple[int, str]] = {}

    def __contains__(self, keyword: str) -> bool:
        return keyword in self._entries

    def add(self, number: int, keyword: str, value: str) -> None:
        """A keyword with no value counts as absent."""
        if keyword not in self._keywords:
            raise PredictionError(f"{keyword[:40]!r} is not a keyword of {self._title}")
        if keyword in self._entries:
            raise PredictionError(
                f"{keyword} was already given on line {self._entries[keyword][0]}"
            )
        if value:
            self._entries[keyword] = (number, value)

    def _entry(self, keyword: str) -> tuple[int, str]:
        if keyword not in self._entries:
            raise PredictionError(f"{keyword} is missing from {self._title}")
        return self._entries[keyword]

    def text(self, keyword: str, default: str | None = None) -> str:
        return default if default is not None and keyword not in self else self._entry(keyword)[1]

    def named(self, keyword: str, canonical: Callable[[str], str]) -> str | None:
        if keyword not in self:
            return None
        line, value = self._entry(keyword)
        with at_line(line):
            return canonical(value)

    def number(self, keyword: str, units: Mapping[str, float]) -> float:
        """`units` maps each unit that may follow in brackets to its factor."""
        line, value = self._entry(keyword)
        digits, bracket, unit = value.partition("[")
        unit = unit.removesuffix("]").strip().lower()
        try:  # As at_line, which would take half of the time.
            if bracket and unit not in units:
                raise PredictionError(f"{keyword} must be in {' or '.join(units)}, not {unit!r}")
            return parse_number(digits.strip()) * (units[unit] if bracket else 1.0)
        except PredictionError as error:
            raise on_line(line, error) from error

    def time(self, keyword: str, scale: str) -> Time:
        """A last Z only ends the time, as CCSDS has it."""
        line, value = self._entry(keyword)
        with at_line(line):
            return parse_time(value.rstrip("Zz"), scale)
