"""Vector tables of JPL Horizons, plain or as CSV."""

import re
from collections.abc import Iterator

from predictor.ground.kernel import AU
from predictor.model.errors import PredictionError
from predictor.model.sources import State, Trajectory
from predictor.model.timescales import DAY
from predictor.readers.common.delimited import Table
from predictor.readers.common.given import Given
from predictor.readers.common.samples import Rows, source_of
from predictor.readers.common.text import Lines, lines_until

OPENING = re.compile(r"\$\$SOE\b", re.IGNORECASE)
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


def _header(lines: Lines) -> tuple[dict[str, str], str, int]:
    """Its fields, the legend of the table, and the line on which the table opens."""
    fields, legend, pending = dict[str, str](), "", list[str]()
    for number, line in lines:
        if OPENING.match(line):
            return fields, legend, number
        if line.startswith("****"):
            legend, pending = " ".join(pending).upper(), []
        else:
            pending.append(line)
            name, _, value = line.partition(":")
            fields[" ".join(name.lower().split())] = " ".join(value.partition("{")[0].split())
    raise PredictionError("$$SOE, which opens a Horizons table, must be on a line of its own")


def _frame(fields: dict[str, str]) -> str | None:
    """Tables from before 2020 name the system and the plane apart."""
    frame = None
    for name in filter(None, map(fields.get, ("reference frame", "coordinate systm"))):
        if name.lower() not in _FRAMES:
            raise PredictionError(
                f"the frame {name[:60]!r} is not supported: ask for the ICRF or the ecliptic"
            )
        frame = _FRAMES[name.lower()]
    return frame


def _check_kind(fields: dict[str, str], labels: list[str]) -> None:
    if not set(_AXES[:3]) <= set(labels):
        raise PredictionError("the Horizons table has no X, Y and Z: ask for a vector table")
    if not fields.get("output type", "GEOMETRIC").upper().startswith("GEOMETRIC"):
        raise PredictionError("the vectors are corrected for light time: ask for geometric states")
    if (site := fields.get("center-site name", "BODY CENTER")).upper() not in (
        "BODY CENTER",
        "GEOCENTRIC",
    ):
        raise PredictionError(f"the vectors are from the site {site[:40]!r}, not a body's centre")


def _stamp(number: int, text: str) -> str:
    match = _DATE.search(text)
    if not match:
        raise PredictionError(f"line {number}: expected a date, not {text[:60]!r}")
    return match[1] or match[2]


def _csv_records(body: Lines, legend: str, width: int) -> Iterator[tuple[int, str, list[str]]]:
    delimiter = ";" if ";" in legend else ","
    table = Table([cell.strip() for cell in legend.split(delimiter)], delimiter, body)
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


def parse(lines: Lines, given: Given) -> State | Trajectory:
    fields, legend, opening = _header(lines)
    labels = re.findall(r"\w+", legend)
    _check_kind(fields, labels)
    name = fields.get("target body name", "")
    given.choose([name], lambda _: [name, *filter(None, map(str.strip, re.split(r"[()]", name)))])
    unit = fields.get("output units", "").upper()
    if unit not in _UNITS:
        raise PredictionError(f"the Output units must be {' or '.join(_UNITS)}, not {unit[:20]!r}")
    scale = next((_SCALES[key] for w in labels if (key := w.removeprefix("JD")) in _SCALES), None)
    centre = re.sub(r" ?\(\d+\)", "", fields.get("center body name", ""))
    basis = given.settle(_frame(fields), centre, unit[:2], scale)
    rows, body = Rows(6 if "VX" in labels else 3), lines_until(lines, opening, "$$EOE")
    is_csv = re.search(r"\bX\s*[,;]", legend)
    for record in (
        _csv_records(body, legend, rows.width) if is_csv else _plain_records(body, rows.width)
    ):
        rows.add(*record)
    factors = [_UNITS[unit][k // 3] for k in range(rows.width)]
    return source_of(rows, rows.times(basis.time_scale), rows.values(factors), basis, name)
