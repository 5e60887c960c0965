"""Starlink's public ephemerides: km and km/s on the mean equator and equinox of J2000, in UTC."""

import re

from predictor.model.errors import PredictionError
from predictor.model.timescales import Time, parse_time
from predictor.readers.common.contents import Contents, by_place
from predictor.readers.common.format import TextFormat
from predictor.readers.common.given import Given
from predictor.readers.common.joining import nameless_source_of
from predictor.readers.common.rows import Rows
from predictor.readers.common.samples import STOP_SLACK_S, Notes, Samples
from predictor.readers.common.text import at_line, is_number
from predictor.readers.common.text_file import TextFile
from predictor.sources.state import State
from predictor.sources.trajectory import Trajectory

_FLAGS = re.ASCII | re.IGNORECASE
_OPENING = re.compile(
    r"ephemeris_start:.*ephemeris_stop:\s*(?P<stop>.*?)\s*(?:step_size.*)?$", _FLAGS
)
_CREATED = re.compile(r"created:\s*(\d{4}-\d\d-\d\d\s[\d:]+)", _FLAGS)
_STAMP = re.compile(r"(\d{4})(\d{3})(\d\d)(\d\d)(\d\d(?:\.\d*)?)", _FLAGS)
_HEADER = re.compile(r"\w+:.*|UVW|RTN|RSW", _FLAGS)  # The last three are the covariance's axes.
_COVARIANCE_WIDTH = 7


class _Ephemeris:
    def __init__(self, created: str, number: int, stop: str) -> None:
        self.created, self.rows = " ".join(created.split()), Rows()
        with at_line(number):
            self._stop = parse_time(stop, "UTC")

    def add(self, number: int, line: str) -> None:
        first, *rest = line.split()
        if (stamp := _STAMP.fullmatch(first)) and len(rest) == 6:
            self.rows.add(number, "{}-{}T{}:{}:{}".format(*stamp.groups()), rest)
        elif not (_HEADER.fullmatch(line) or _is_covariance(first, rest)):
            raise PredictionError(
                f"line {number}: expected a time and 6 numbers, or a covariance, not {line[:60]!r}"
            )

    def samples(self, given: Given, warnings: list[str]) -> Samples:
        basis = given.settle("eme2000", "earth", "km", "UTC")
        times, values = self.rows.in_order(self.rows.times("UTC"), self.rows.values())
        if self._stop > times[-1] + STOP_SLACK_S:
            warnings.append(
                f"the states end at {Time(times[-1])}, before their ephemeris_stop {self._stop}"
            )
        return Samples(times, values, basis)


def _is_covariance(first: str, rest: list[str]) -> bool:
    """A damaged time must not pass for a variance."""
    is_small = is_number(first) and not re.match(r"\d{6}", first)
    return is_small and len(rest) < _COVARIANCE_WIDTH


def _source(found: list[_Ephemeris], given: Given) -> State | Trajectory:
    if all(ephemeris.created for ephemeris in found):
        found.sort(key=lambda ephemeris: ephemeris.created)  # The newest corrects the others.
    notes = Notes()
    return nameless_source_of([each.samples(given, notes.warnings) for each in found], notes)


def _parse(file: TextFile, given: Given) -> Contents[State | Trajectory]:
    found, created = list[_Ephemeris](), ""
    for number, line in file.all_lines():
        if match := _CREATED.match(line):
            created = match[1]
        elif match := _OPENING.match(line):
            found.append(_Ephemeris(created, number, match["stop"]))
            created = ""
        elif found:
            found[-1].add(number, line)
    return by_place(found, lambda own: _source(own, given))


FORMAT = TextFormat(title="Starlink's", opening=_OPENING.pattern, parse=_parse)
