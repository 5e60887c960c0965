"""STK ephemeris files (.e)."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, islice
from operator import itemgetter

import numpy as np

from predictor.ground.frames import frame_named
from predictor.model.errors import PredictionError
from predictor.model.names import choose
from predictor.model.timescales import Floats
from predictor.readers.common.block import Block
from predictor.readers.common.contents import Contents, by_place
from predictor.readers.common.deferring import deferred
from predictor.readers.common.format import TextFormat
from predictor.readers.common.given import UNITS, Basis, Given, centre_named
from predictor.readers.common.joining import nameless_source_of
from predictor.readers.common.rows import Rows
from predictor.readers.common.samples import Notes, Samples
from predictor.readers.common.text import (
    FEWEST_IN_A_ROW,
    Lines,
    at_line,
    is_number,
    is_spoilt_row,
    lines_until,
)
from predictor.readers.common.text_file import TextFile
from predictor.sources.state import State
from predictor.sources.trajectory import Trajectory

_OPENING = re.compile(r"stk\.v\.", re.IGNORECASE)
_KEYWORDS = {
    *("NUMBEROFEPHEMERISPOINTS", "SCENARIOEPOCH", "CENTRALBODY", "COORDINATESYSTEM"),
    *("COORDINATESYSTEMEPOCH", "DISTANCEUNIT", "TIMEFORMAT", "BLOCKINGFACTOR", "COMPUTEVELOCITY"),
    *("INTERPOLATIONMETHOD", "INTERPOLATIONORDER", "INTERPOLATIONSAMPLESM1"),
}
_NUMBERS_IN = {"EPHEMERISTIMEPOS": 3, "EPHEMERISTIMEPOSVEL": 6, "EPHEMERISTIMEPOSVELACC": 9}
_FRAMES = {
    "fixed": "itrf",
    "meanofdate": "mod",
    "meanofepoch": "mod",
    "trueofdate": "tod",
    "trueofepoch": "tod",
    "temeofdate": "teme",
    "temeofepoch": "teme",
    "eclipticj2000icrf": "ecliptic",
    "j2000_ecliptic": "ecliptic",
}
_INERTIAL = {"earth": "icrf", "moon": "moon-equator"}
_UNITS = {"meters": "m", "m": "m", "kilometers": "km", "km": "km"}
_SECONDS_IN = {"epsec": 1.0, "epmin": 60.0, "ephr": 3600.0, "epday": 86400.0}
_SCALE_OF = {
    "utcg": "UTC",
    "iso-ymd": "UTC",
    "jdate": "UTC",
    "modjdate": "UTC",
    "gpsg": "GPS",
    "taig": "TAI",
    "tdtg": "TT",
    "tdbg": "TDB",
}
_WORDS_IN_A_DATE = 4  # as in 1 Mar 2020 00:00:00


def _is_row(line: str) -> bool:
    """A time, and at least a position."""
    return line[0] != "#" and sum(map(is_number, re.split(r"[\s,;]", line))) > FEWEST_IN_A_ROW


def _by_file(lines: Lines) -> Iterator[tuple[int, tuple[int, str]]]:
    """Each line but the comments, after the place of its file among those that were joined."""
    place, has_ended = 0, False
    for number, line in lines:
        words = line.upper().split()
        if _OPENING.match(line) or (has_ended and words == ["BEGIN", "EPHEMERIS"]):
            place, has_ended = place + 1, False
        if has_ended and _is_row(line):
            raise PredictionError(f"line {number}: there are numbers after END Ephemeris")
        if not has_ended and (line[0] != "#" or is_spoilt_row(words)):
            yield place, (number, line)
            has_ended = words == ["END", "EPHEMERIS"]


def _body(lines: Lines) -> Lines:
    """Those of one file after its first. The last must end it."""
    start, line = next(lines)
    for number, line in lines:
        yield number, line
    if not re.fullmatch(r"(?i)END\s+Ephemeris\w*", line):
        raise PredictionError(f"line {start}: END EPHEMERIS never follows; is the file cut short?")


def _fields(line: str) -> list[str]:
    return re.sub(r":\s", ":", line).split()


def _rows(lines: Iterable[tuple[int, str]], count: int, is_dated: bool) -> Rows:
    rows, words = Rows(min(count, 6)), _WORDS_IN_A_DATE if is_dated else 1
    for number, line in lines:
        fields = _fields(line)
        if len(fields) != words + count:
            raise PredictionError(
                f"line {number}: expected a time and {count} numbers, not {line[:60]!r}"
            )
        rows.add(number, " ".join(fields[:words]).strip('"'), fields[words:][:6])
    return rows


class _File:
    def __init__(self, lines: Lines) -> None:
        self.header = Block("an STK ephemeris", _KEYWORDS)
        self.boundaries: list[tuple[int, str]] = []
        self._count = 0  # of the numbers in a state
        states = self._states(lines)
        self._first = list(islice(states, 1))
        if not self._count:
            raise PredictionError("there is no EphemerisTimePosVel, and so no states")
        # The TimeFormat may follow the rows, so they are read in the form of the first.
        is_dated = any(len(_fields(line)) > 1 + self._count for _, line in self._first)
        self._rows = deferred(
            lambda own: _rows(own, self._count, is_dated), chain(self._first, states)
        )

    def _states(self, lines: Lines) -> Lines:
        """The rows of states. The header and the boundaries are taken on the way."""
        table = None  # to which rows now belong
        for number, line in lines:
            keyword, *rest = line.upper().split()
            if keyword == "BEGIN" and rest[:1] and rest[0] in _NUMBERS_IN:
                keyword = rest[0]
            if keyword in _NUMBERS_IN:
                if self._count not in (0, _NUMBERS_IN[keyword]):
                    raise PredictionError(
                        f"line {number}: a second table of states is unlike the first"
                    )
                table, self._count = "states", _NUMBERS_IN[keyword]
            elif keyword == "BEGIN" and rest != ["EPHEMERIS"]:
                inner = list(lines_until(lines, number, " ".join(["END", *rest])))
                self.boundaries += inner if rest == ["SEGMENTBOUNDARYTIMES"] else []
            elif keyword in ("BEGIN", "END"):
                table = None
            elif "COVARIANCE" in keyword or keyword.startswith("STATEERROR"):
                table = None if rest else "errors"  # A setting, or a table that is not used.
            elif table:
                if table == "states":
                    yield number, line
            elif keyword.startswith("EPHEMERIS"):
                raise PredictionError(
                    f"line {number}: {line[:40]} is not supported: use EphemerisTimePos or "
                    "TimePosVel"
                )
            else:
                with at_line(number):
                    self.header.add(number, keyword, " ".join(line.split()[1:]).strip('"'))

    def time_format(self) -> str:
        known = [*_SECONDS_IN, *_SCALE_OF]
        return self.header.named("TIMEFORMAT", lambda f: choose("time format", f, known)) or "epsec"

    def rows(self) -> Rows:
        form = self.time_format()
        _rows(self._first, self._count, form.endswith("g"))  # It refuses one of another form.
        return self._rows()


def _whole_file(lines: Lines) -> _File:
    """If it is cut short, that is named before any fault which may come of it."""
    return deferred(_File, _body(lines))()


def _files(lines: Lines) -> list[_File]:
    """A fault in how they are joined is named before any within one."""
    parts = groupby(_by_file(lines), itemgetter(0))
    files = [deferred(_whole_file, map(itemgetter(1), own)) for _, own in parts]
    return [file() for file in files]


def _basis(file: _File, given: Given) -> Basis:
    header = file.header
    centre = header.named("CENTRALBODY", centre_named)
    about = centre or centre_named(given.centre or "earth")

    def frame(name: str) -> str:
        if name.lower() == "inertial" and about in _INERTIAL:
            return _INERTIAL[about]
        if name.lower() in ("fixed", "inertial") and about != "earth":
            raise PredictionError(f"the {about.title()}'s {name} frame is not supported: use ICRF")
        return frame_named(_FRAMES.get(name.lower(), name))

    unit = header.named("DISTANCEUNIT", lambda name: _UNITS[choose("unit", name, list(_UNITS))])
    basis = given.settle(
        header.named("COORDINATESYSTEM", frame),
        centre,
        unit or given.units or "m",  # The format's default.
        _SCALE_OF.get(file.time_format(), "UTC"),
    )
    if header.text("COORDINATESYSTEM", "").lower().endswith("ofepoch"):
        return basis._replace(frame_epoch=header.time("COORDINATESYSTEMEPOCH", "UTC"))
    return basis


def _times(rows: Rows, file: _File, basis: Basis) -> Floats:
    if file.time_format() in _SCALE_OF:
        return rows.times(basis.time_scale, "MJD " * (file.time_format() == "modjdate"))
    epoch, unit = file.header.time("SCENARIOEPOCH", "UTC"), _SECONDS_IN[file.time_format()]
    return epoch + unit * rows.counts()


def _samples(file: _File, given: Given, warnings: list[str]) -> Samples:
    basis, form = _basis(file, given), file.time_format()
    rows = file.rows()
    times, values = rows.in_order(_times(rows, file, basis), rows.values(UNITS[basis.units][0]))
    promised = file.header.text("NUMBEROFEPHEMERISPOINTS", str(len(times)))
    if promised != str(len(times)):
        warnings.append(f"there are {len(times)} states, not the {promised[:20]} that are promised")
    boundaries = np.zeros(0)
    if form in _SECONDS_IN:  # With other formats, only a time that comes twice marks one.
        boundaries = _times(_rows(file.boundaries, 0, is_dated=False), file, basis)
    copies = 1 + np.isin(times, boundaries)  # A time that comes twice parts two segments.
    return Samples(np.repeat(times, copies), np.repeat(values, copies, axis=0), basis)


def _parse(text: TextFile, given: Given) -> Contents[State | Trajectory]:
    def build(files: list[_File]) -> State | Trajectory:
        notes = Notes()
        return nameless_source_of([_samples(file, given, notes.warnings) for file in files], notes)

    lines = text.alone(text.lines_from_opening(), has_dated_rows=True)
    return by_place(_files(lines), build)


FORMAT = TextFormat(title="STK .e", opening=_OPENING.pattern, parse=_parse)
