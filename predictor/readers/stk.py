"""STK ephemeris files (.e)."""

from array import array

import numpy as np

from predictor.ground.frames import frame_named
from predictor.model.errors import PredictionError
from predictor.model.names import choose
from predictor.model.sources import Trajectory
from predictor.model.timescales import Floats
from predictor.readers.common.block import Block
from predictor.readers.common.given import UNITS, Basis, Given, centre_named
from predictor.readers.common.samples import Rows, segments_of, trajectory_of
from predictor.readers.common.text import LARGEST, Lines, at_line, lines_until, parse_number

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
_UNITS = {"meters": "m", "m": "m", "kilometers": "km", "km": "km"}
_SECONDS_IN = {"epsec": 1.0, "epmin": 60.0, "ephr": 3600.0, "epday": 86400.0}
_SCALE_OF = {
    "utcg": "UTC",
    "iso-ymd": "UTC",
    "jdate": "UTC",
    "taig": "TAI",
    "tdtg": "TT",
    "tdbg": "TDB",
}


class _Contents:
    def __init__(self, lines: Lines) -> None:
        self.header = Block("an STK ephemeris", _KEYWORDS)
        self.boundaries = array("d")
        content = (item for item in lines if item[1][0] != "#")
        body = lines_until(content, next(content)[0], "END EPHEMERIS")
        for number, line in body:
            keyword, *rest = line.upper().split()
            if keyword in _NUMBERS_IN:
                self.rows = self._rows(body, _NUMBERS_IN[keyword])
                return
            if keyword == "BEGIN" and rest != ["EPHEMERIS"]:
                self._inner_block(lines_until(body, number, " ".join(["END", *rest])), rest)
            elif keyword != "BEGIN" and "COVARIANCE" not in keyword:
                with at_line(number):
                    if keyword.startswith("EPHEMERIS"):
                        raise PredictionError(
                            f"{line[:40]} is not supported: use EphemerisTimePos or TimePosVel"
                        )
                    self.header.add(number, keyword, " ".join(line.split()[1:]).strip('"'))
        raise PredictionError("there is no EphemerisTimePosVel, and so no states")

    def _inner_block(self, lines: Lines, name: list[str]) -> None:
        for number, line in lines:
            if name == ["SEGMENTBOUNDARYTIMES"] and self.time_format() in _SECONDS_IN:
                with at_line(number):
                    self.boundaries.append(parse_number(line))

    def time_format(self) -> str:
        known = [*_SECONDS_IN, *_SCALE_OF]
        return self.header.named("TIMEFORMAT", lambda f: choose("time format", f, known)) or "epsec"

    def _rows(self, body: Lines, count: int) -> Rows:
        rows, words = Rows(min(count, 6)), 4 if self.time_format().endswith("g") else 1
        for number, line in body:
            fields = line.split()
            if line.upper().startswith(("COVARIANCE", "STATEERROR")):
                list(body)
            elif len(fields) != words + count:
                raise PredictionError(
                    f"line {number}: expected a time and {count} numbers, not {line[:60]!r}"
                )
            else:
                rows.add(number, " ".join(fields[:words]).strip('"'), fields[words:][:6])
        return rows


def _basis(contents: _Contents, given: Given) -> Basis:
    """The format defines metres as the default."""
    header = contents.header
    centre = header.named("CENTRALBODY", centre_named)
    is_lunar = (centre or centre_named(given.centre or "earth")) == "moon"

    def frame(name: str) -> str:
        if is_lunar and name.lower() == "fixed":
            raise PredictionError("the Moon's Fixed frame is not supported: use ICRF or Inertial")
        names = _FRAMES | {"inertial": "moon-equator" if is_lunar else "icrf"}
        return frame_named(names.get(name.lower(), name))

    unit = header.named("DISTANCEUNIT", lambda name: _UNITS[choose("unit", name, list(_UNITS))])
    scale = _SCALE_OF.get(contents.time_format(), "UTC")
    return given.settle(header.named("COORDINATESYSTEM", frame), centre, unit or "m", scale)


def _times(contents: _Contents, basis: Basis) -> tuple[Floats, Floats]:
    """Those of the rows, and those of the boundaries."""
    if contents.time_format() in _SCALE_OF:
        return contents.rows.times(basis.time_scale), np.zeros(0)
    epoch, unit = contents.header.time("SCENARIOEPOCH", "UTC"), _SECONDS_IN[contents.time_format()]
    return epoch + unit * contents.rows.counts(), epoch + unit * np.clip(
        contents.boundaries, -LARGEST, LARGEST
    )


def parse(lines: Lines, given: Given) -> Trajectory:
    """`lines` begin with the version stamp."""
    given.choose([""], lambda name: [name])
    contents = _Contents(lines)
    header, rows, basis = contents.header, contents.rows, _basis(contents, given)
    times, boundaries = _times(contents, basis)
    if not times.size:
        raise PredictionError("the ephemeris has no states")
    rows.check_order(times)
    warnings = []
    if (promised := header.text("NUMBEROFEPHEMERISPOINTS", str(len(times)))) != str(len(times)):
        warnings.append(f"there are {len(times)} states, not the {promised[:20]} that are promised")
    frozen = None
    if header.text("COORDINATESYSTEM", "").lower().endswith("ofepoch"):
        frozen = header.time("COORDINATESYSTEMEPOCH", "UTC")
    copies = 1 + np.isin(times, boundaries)  # A time that comes twice parts two segments.
    values = np.repeat(rows.values(UNITS[basis.units][0]), copies, axis=0)
    segments = segments_of(np.repeat(times, copies), values, basis, warnings, frozen)
    return trajectory_of(segments, "", warnings)
