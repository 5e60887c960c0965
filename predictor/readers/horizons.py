"""Vector tables of JPL Horizons, plain or as CSV."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from predictor.ground.kernel import AU
from predictor.model.errors import PredictionError
from predictor.model.timescales import DAY
from predictor.readers.common.contents import Contents
from predictor.readers.common.deferring import deferred
from predictor.readers.common.delimited import Heading, Table
from predictor.readers.common.format import TextFormat
from predictor.readers.common.given import Given
from predictor.readers.common.joining import source_of
from predictor.readers.common.objects import Identity
from predictor.readers.common.rows import Rows
from predictor.readers.common.samples import Notes, Samples
from predictor.readers.common.text import Lines, lines_until
from predictor.readers.common.text_file import TextFile
from predictor.sources.state import State
from predictor.sources.trajectory import Trajectory

_TABLE_START = re.compile(r"\$\$SOE\b", re.IGNORECASE)
_FRAMES = {
    "icrf": "icrf",
    "icrf/j2000.0": "icrf",
    "earth mean equator and equinox of reference epoch": "icrf",
    "ecliptic of j2000.0": "ecliptic",
    "ecliptic and mean equinox of reference epoch": "ecliptic",
}
_UNITS = {"KM-S": (1.0, 1.0), "KM-D": (1.0, 1 / DAY), "AU-D": (AU, AU / DAY)}
_SCALES = {"TDB": "TDB", "CT": "TDB", "TT": "TT", "UT": "UTC", "UTC": "UTC"}
_AXES = ("X", "Y", "Z", "VX", "VY", "VZ")
_DATE = re.compile(r"A\.D\.\s+(\S+\s+[\d:.]+)|^(\d{7}\.\d+)", re.IGNORECASE)


class _Download(NamedTuple):
    fields: dict[str, str]  # with the remarks in braces
    legend: str
    rows: Callable[[], Rows]

    def field(self, name: str, default: str = "") -> str:
        return " ".join(self.fields.get(name, default).partition("{")[0].split())

    def identity(self) -> Identity:
        name = self.field("target body name")
        return Identity(name, aliases=tuple(map(str.strip, re.split(r"[()]", name))))


def _downloads(lines: Lines) -> Iterator[_Download]:
    """A table with no header of its own has that of the one before it."""
    fields, legend, pending = dict[str, str](), "", list[str]()
    last, is_awaited = None, True
    for number, line in lines:
        if _TABLE_START.match(line):
            is_bare = not fields.keys() & {"target body name", "output units"}
            own_fields, own_legend = last[:2] if last and is_bare else (fields, legend)
            rows = deferred(partial(_rows, own_legend), lines_until(lines, number, "$$EOE"))
            last = _Download(own_fields, own_legend, rows)
            yield last
            fields, is_awaited = {}, False
        elif line.startswith("****"):
            legend, pending = " ".join(pending).upper(), []
        else:
            pending.append(line)
            name, _, value = line.partition(":")
            fields[" ".join(name.lower().split())] = value
            is_awaited = (
                is_awaited or "target body name" in fields or bool(_TABLE_START.search(line))
            )
    if is_awaited:
        raise PredictionError(
            "a Horizons header has no table: $$SOE must follow, on a line of its own"
        )


def _frame(download: _Download) -> str | None:
    """Tables from before 2020 name the system and the plane apart."""
    frame = None
    for name in filter(None, map(download.field, ("reference frame", "coordinate systm"))):
        if name.lower() not in _FRAMES:
            raise PredictionError(
                f"the frame {name[:60]!r} is not supported: ask for the ICRF or the ecliptic"
            )
        frame = _FRAMES[name.lower()]
    return frame


def _check_kind(download: _Download, labels: list[str]) -> None:
    if not set(_AXES[:3]) <= set(labels):
        raise PredictionError("the Horizons table has no X, Y and Z: ask for a vector table")
    if not download.field("output type", "GEOMETRIC").upper().startswith("GEOMETRIC"):
        raise PredictionError("the vectors are corrected for light time: ask for geometric states")
    site = download.field("center-site name", "BODY CENTER")
    if site.upper() not in ("BODY CENTER", "GEOCENTRIC"):
        raise PredictionError(f"the vectors are from the site {site[:40]!r}, not a body's centre")


def _stamp(number: int, text: str) -> str:
    match = _DATE.search(text)
    if not match:
        raise PredictionError(f"line {number}: expected a date, not {text[:60]!r}")
    return match[1] or match[2]


def _csv_records(body: Lines, legend: str, width: int) -> Iterator[tuple[int, str, list[str]]]:
    delimiter = ";" if ";" in legend else ","
    table = Table(
        Heading([*filter(None, map(str.strip, legend.split(delimiter)))], delimiter), body
    )
    if not set(_AXES[:width]) <= set(table.header):
        raise PredictionError(f"the headings {legend[:60]!r} lack an axis")
    places = [table.header.index(axis) for axis in _AXES[:width]]
    for number, cells in table.rows():
        stamp = _stamp(number, cells[0].replace(",", "."))
        yield number, stamp, [table.decimal(number, cells[place]) for place in places]


def _plain_records(body: Lines, width: int) -> Iterator[tuple[int, str, list[str]]]:
    """A date, then lines of three numbers. Those after the vectors, such as range, are not used."""
    for number, line in body:
        if _DATE.search(line):
            vectors = [next(body, (0, ""))[1] for _ in range(width // 3)]
            fields = re.sub(r"(?i)V?[XYZ]\s*=", " ", " ".join(vectors)).split()
            if len(fields) != width:
                raise PredictionError(f"line {number}: expected {width} numbers under this date")
            yield number, _stamp(number, line), fields
        elif re.match(r"(?i)V?X\s*=", line):
            raise PredictionError(f"line {number}: this vector has no date")


def _labels(legend: str) -> list[str]:
    return re.findall(r"\w+", legend)


def _rows(legend: str, body: Lines) -> Rows:
    rows, is_csv = Rows(6 if "VX" in _labels(legend) else 3), re.search(r"\bX\s*[,;]", legend)
    for record in (
        _csv_records(body, legend, rows.width) if is_csv else _plain_records(body, rows.width)
    ):
        rows.add(*record)
    return rows


def _samples(download: _Download, given: Given) -> Samples:
    labels = _labels(download.legend)
    _check_kind(download, labels)
    unit = download.field("output units").upper()
    if unit not in _UNITS:
        raise PredictionError(f"the Output units must be {' or '.join(_UNITS)}, not {unit[:20]!r}")
    scale = next((_SCALES[key] for w in labels if (key := w.removeprefix("JD")) in _SCALES), None)
    centre = re.sub(r" ?\(\d+\)", "", download.field("center body name"))
    planets = re.search(r"DE-?0?(\d{3})", download.fields.get("center body name", "").upper())
    basis = given.settle(_frame(download), centre, unit[:2], scale)
    basis = basis._replace(planets=f"DE{planets[1]}" if planets else "")
    rows = download.rows()
    factors = [_UNITS[unit][k // 3] for k in range(rows.width)]
    return Samples(*rows.in_order(rows.times(basis.time_scale), rows.values(factors)), basis)


def parse(lines: Lines, given: Given) -> Contents[State | Trajectory]:
    def build(own: list[_Download]) -> State | Trajectory:
        tables = [_samples(download, given) for download in own]
        return source_of(tables, own[0].identity().name, Notes())

    downloads = list(_downloads(lines))
    return Contents(downloads, [download.identity() for download in downloads], build)


def _parse_text(file: TextFile, given: Given) -> Contents[State | Trajectory]:
    lines = file.all_lines()
    return parse(file.alone(lines) if file.opening else lines, given)


FORMAT = TextFormat(
    title="Horizons vectors",
    opening=r"target\s+body\s+name|\$\$soe",
    parse=_parse_text,
    mark=_TABLE_START,  # The notes on a spacecraft, which come first, can be longer than any title.
)
