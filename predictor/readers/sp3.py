"""Precise orbits in the IGS's SP3 format, versions a to d."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from predictor.ground.frames import frame_named
from predictor.model.errors import PredictionError
from predictor.model.timescales import Floats, Time
from predictor.readers.common.contents import Contents
from predictor.readers.common.format import TextFormat
from predictor.readers.common.given import Basis, Given
from predictor.readers.common.joining import source_of
from predictor.readers.common.objects import Identity
from predictor.readers.common.plausibility import velocity_mismatch
from predictor.readers.common.rows import Rows
from predictor.readers.common.samples import Notes, Samples
from predictor.readers.common.text import Lines
from predictor.readers.common.text_file import TextFile
from predictor.sources.state import State
from predictor.sources.trajectory import Trajectory

_FLAGS = re.ASCII | re.IGNORECASE
_OPENING = re.compile(
    r"#[a-d ][PV ]\d{4}(?:\s+\d\d?){4}\s+\d\d?\.\d+(?:\s+\d+)?(?P<rest>.*)", _FLAGS
)
_EPOCH = re.compile(r"\*\s+(\d{4})\s+(\d\d?)\s+(\d\d?)\s+(\d\d?)\s+(\d\d?)\s+(\d?\d?\.\d*)", _FLAGS)
_RECORD = re.compile(r"([PV])\s*([A-Z]?)\s?(\d\d?)", _FLAGS)
_DECIMAL = re.compile(r"\s*[+-]?\d*\.(\d+)", _FLAGS)
_PASSED_OVER = ("##", "+", "%", "/*", "EP", "EV")
_COLUMNS = (slice(4, 18), slice(18, 32), slice(32, 46))
_FRAME_COLUMNS = slice(46, 51)
_MANOEUVRE_COLUMN = slice(78, 79)
_ABSENT = 999999.0
_KM_S_IN_DM_S = 1e-4
# The scale in which each is read, and the seconds by which it is behind that scale.
_SYSTEMS = {
    **dict.fromkeys(("GPS", "GAL", "QZS", "IRN"), ("GPS", 0.0)),
    **dict.fromkeys(("UTC", "GLO"), ("UTC", 0.0)),
    "TAI": ("TAI", 0.0),
    "BDT": ("GPS", 14.0),
}
_INERTIAL = {"EME00": "eme2000", "EME2K": "eme2000", "INERT": None, "ECI": None}

_Line = tuple[int, str]


@dataclass
class _Epoch:
    line: _Line
    records: dict[str, _Line] = field(default_factory=dict)  # of one satellite, by P and V


@dataclass
class _File:
    """One of the files that were joined. Only the chosen satellite's numbers are read."""

    frame: str
    system: str = ""
    is_whole: bool = False
    epochs: dict[str, list[_Epoch]] = field(default_factory=lambda: defaultdict(list))

    def add(self, epoch: _Line, line: _Line, record: re.Match[str]) -> None:
        epochs = self.epochs[f"{record[2].upper() or 'G'}{int(record[3]):02}"]
        if record[1] in "Pp" or not epochs or epochs[-1].line != epoch:
            epochs.append(_Epoch(epoch))
        epochs[-1].records[record[1].upper()] = line


def _frame_in(line: str, rest: str) -> str:
    """`rest` is the kind of data, the frame, the kind of orbit and the agency, or blanks."""
    words = rest.split()
    return words[1] if len(words) == 4 else line[_FRAME_COLUMNS].strip()


def _files(lines: Lines) -> Iterator[_File]:
    file, epoch = _File(""), None
    for number, line in lines:
        if opening := _OPENING.match(line):
            file, epoch = _File(_frame_in(line, opening["rest"])), None
            yield file
        elif line[0] == "*":
            epoch = (number, line)
        elif epoch and (record := _RECORD.match(line)):
            file.add(epoch, (number, line), record)
        elif line[:2].lower() == "%c" and not file.system:
            file.system = (*line.upper().split()[3:4], "CCC")[0]
        elif line.upper() == "EOF":
            file.is_whole = True
        elif not (file.is_whole or line.upper().startswith(_PASSED_OVER)):
            raise PredictionError(f"line {number}: {line[:60]!r} is no record of an SP3 file")


def _vector(number: int, line: str) -> list[float] | None:
    """None where the format marks it as bad or absent."""
    cells = [line[column] for column in _COLUMNS]
    if not all(map(_DECIMAL.fullmatch, cells)):
        cells = _RECORD.sub("", line, count=1).replace("-", " -").split()[:3]
    decimals = {len(match[1]) if (match := _DECIMAL.fullmatch(cell)) else 0 for cell in cells}
    if len(cells) < 3 or len(decimals) > 1 or 0 in decimals:
        raise PredictionError(f"line {number}: expected three whole numbers in {line[:60]!r}")
    vector = [float(cell) for cell in cells]
    return vector if any(vector) and max(map(abs, vector)) < _ABSENT else None


def _times(epochs: list[_Epoch], scale: str) -> tuple[Rows, Floats]:
    """From midnight, because some writers let a minute or a second reach 60."""
    days, seconds = Rows(0), []
    for number, line in (epoch.line for epoch in epochs):
        if not (match := _EPOCH.fullmatch(line)) or int(match[4]) > 24 or int(match[5]) > 60:
            raise PredictionError(f"line {number}: expected an epoch, not {line[:60]!r}")
        days.add(number, "-".join(match.groups()[:3]), [])
        seconds.append(3600 * int(match[4]) + 60 * int(match[5]) + float(f"0{match[6]}"))
    return days, days.times(scale) + seconds


def _basis(file: _File, given: Given, warnings: list[str]) -> tuple[Basis, float]:
    """Versions a and b have no field for the time system, and are in GPS time."""
    if file.system not in (*_SYSTEMS, "CCC", ""):
        raise PredictionError(
            f"the time system {file.system[:20]!r} is not supported: use {', '.join(_SYSTEMS)}"
        )
    if file.system == "GLO":
        warnings.append("GLO time is taken as UTC, and not as Moscow time, 3 hours ahead of it")
    scale, behind = _SYSTEMS.get(file.system, (given.time_scale or "GPS", 0.0))
    try:
        frame: str | None = frame_named(file.frame)
    except PredictionError:  # The realisations of the ITRF have many names.
        frame = _INERTIAL.get(file.frame.upper(), "itrf")
    return given.settle(frame, "earth", "km", scale), behind


def _samples(file: _File, satellite: str, given: Given, warnings: list[str]) -> Iterator[Samples]:
    basis, behind = _basis(file, given, warnings)
    epochs = [epoch for epoch in file.epochs.get(satellite, []) if "P" in epoch.records]
    positions = [_vector(*epoch.records["P"]) for epoch in epochs]
    epochs = [epoch for epoch, position in zip(epochs, positions, strict=True) if position]
    if not file.is_whole:
        warnings.append("EOF never follows; is the file cut short?")
    if not epochs:
        return
    values = np.array([position for position in positions if position])
    velocities = [_vector(*epoch.records["V"]) for epoch in epochs if "V" in epoch.records]
    if len(velocities) == len(epochs) and all(velocities):
        values = np.hstack([values, _KM_S_IN_DM_S * np.array(velocities)])
    rows, times = _times(epochs, basis.time_scale)
    for epoch, time in zip(epochs, times + behind, strict=True):
        if epoch.records["P"][1][_MANOEUVRE_COLUMN].upper() == "M":
            warnings.append(f"a manoeuvre shortly before {Time(time)} is smoothed over")
    times, values = rows.in_order(times + behind, values)
    if mismatch := velocity_mismatch(times, values, "earth"):  # Some writers use another unit.
        warnings.append(f"the velocities are not used: read in dm/s, {mismatch}")
        values = values[:, :3]
    yield Samples(times, values, basis)


def _identity(satellite: str) -> Identity:
    letter, number = satellite[0], str(int(satellite[1:]))
    return Identity(satellite, aliases=(letter + number, number))


def _source(files: list[_File], satellite: str, given: Given) -> State | Trajectory:
    notes = Notes()
    tables = [table for file in files for table in _samples(file, satellite, given, notes.warnings)]
    if not tables:
        raise PredictionError(f"every position of {satellite} is marked as bad or absent")
    return source_of(tables, satellite, notes)


def _parse(text: TextFile, given: Given) -> Contents[State | Trajectory]:
    files = list(_files(text.alone(text.lines_from_opening())))
    satellites = sorted({satellite for file in files for satellite in file.epochs})
    if not satellites:
        raise PredictionError("the SP3 file has no records")
    identities = [_identity(satellite) for satellite in satellites]
    return Contents(satellites, identities, lambda own: _source(files, own[0], given))


FORMAT = TextFormat(title="SP3", opening=_OPENING.pattern, parse=_parse)
