"""What the headings of a table of states mean."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from predictor.model.errors import PredictionError
from predictor.readers.common.given import UNITS, Given

_GMAT_SYSTEMS = {
    "earthmj2000eq": "eme2000",
    "earthmj2000ec": "ecliptic",
    "earthicrf": "icrf",
    "earthfixed": "itrf",
}
_GMAT_AXIS = re.compile(r"(\w+)\.(?:(\w+)\.)?(v?[xyz])", re.IGNORECASE)
_GMAT_TIME = re.compile(r"\w+\.(utc|tai|tt|tdb|a1)(gregorian|modjulian)", re.IGNORECASE)
_AXIS = re.compile(
    r"(?:(?:r|pos|position)? ?(?P<r>[xyz])(?! ?(?:d?dot|vel))|(?:v|vel|velocity) ?(?P<v>[xyz])"
    r"|(?P<dot>[xyz]) ?(?:dot|vel|velocity))(?: (?P<unit>.*))?"
)
_TIME = re.compile(
    r"(?:(?:time|epoch|date|datetime|timestamp|t)\b ?)*(?P<count>m?jd|julian date)? ?"
    r"(?P<scale>utc|tai|tt|tdb|gps)?g?(?: (?:time|epoch|date|iso))?"
)
_SPEED = re.compile(r"(?P<unit>k?m)(?: ?per | |p)?s(?:ec)?(?: 1)?|(?P<au>au)(?: per | )?d(?:ay)?")
_OBJECT = ("name", "object", "object name", "satellite", "spacecraft", "sat", "id", "object id")
_AXES = ("x", "y", "z", "vx", "vy", "vz")


class Columns(NamedTuple):
    time: int
    time_form: str  # calendar, mjd, or gmat-mjd
    time_scale: str | None  # A1 is GMAT's
    axes: list[int]
    units: list[str | None]
    name: str = ""
    object: int | None = None
    frame: str | None = None
    centre: str | None = None


def _words(heading: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", heading.lower()))


def _axis(heading: str) -> tuple[str, str] | None:
    """The axis, and the rest of the heading."""
    match = _AXIS.fullmatch(_words(heading))
    return match and (match["r"] or f"v{match['v'] or match['dot']}", match["unit"] or "")


def is_header(cells: Sequence[str]) -> bool:
    found = {m[3].lower() for m in map(_GMAT_AXIS.fullmatch, cells) if m}
    return set(_AXES[:3]) <= found | {axis[0] for axis in map(_axis, cells) if axis}


def _in_order(places: dict[str, int]) -> list[int]:
    wanted = _AXES if places.keys() & _AXES[3:] else _AXES[:3]
    if missing := [axis for axis in wanted if axis not in places]:
        raise PredictionError(f"the table has no column for {' or '.join(missing)}")
    return [places[axis] for axis in wanted]


def _unit(heading: str) -> str | None:
    axis, words = _axis(heading) or ("", "")
    speed = _SPEED.fullmatch(words)
    unit = (speed and (speed["unit"] or speed["au"])) if axis[0] == "v" else words
    if words and unit not in UNITS:
        raise PredictionError(
            f"the unit of the column {heading[:40]!r} is not known: use km, m or au, and km/s, "
            "m/s or au/d"
        )
    return unit or None


def _plain(header: Sequence[str]) -> Columns:
    places: dict[str, int] = {}
    for index, heading in enumerate(header):
        if (axis := _axis(heading)) and places.setdefault(axis[0], index) != index:
            raise PredictionError(f"there are two columns for {axis[0]}: keep one")
    words, axes = [_words(heading) for heading in header], _in_order(places)
    times = [
        (k, match) for k, text in enumerate(words) if text and (match := _TIME.fullmatch(text))
    ]
    if not times:
        raise PredictionError("no column is headed as a date: use time, epoch, UTC, JD or MJD")
    if {"date", "time"} <= {text.partition(" ")[0] for text in words}:
        raise PredictionError("the date and the time are in two columns: join them")
    index, time = max(times, key=lambda found: bool(found[1]["scale"]))
    return Columns(
        index,
        "mjd" if time["count"] == "mjd" else "calendar",
        time["scale"],
        axes,
        [_unit(header[axis]) for axis in axes],
        object=next((k for k, text in enumerate(words) if text in _OBJECT), None),
    )


def _gmat(header: Sequence[str], times: list[re.Match[str]], given: Given) -> Columns:
    """The names of coordinate systems are the user's own, but for the four that are built in."""
    found = [(k, m) for k, m in enumerate(map(_GMAT_AXIS.fullmatch, header)) if m]
    if not found:
        return _plain(header)
    found = given.choose(found, lambda column: [column[1][1]])
    systems = [(match[2] or "").lower() for _, match in found]
    system = next((name for name in systems if name in _GMAT_SYSTEMS), systems[0])
    axes = _in_order({m[3].lower(): k for k, m in found if (m[2] or "").lower() == system})
    time = max(times, key=lambda match: match[2].lower() == "modjulian")  # It has more digits.
    frame = _GMAT_SYSTEMS.get(system)
    return Columns(
        header.index(time[0]),
        "gmat-mjd" if time[2].lower() == "modjulian" else "calendar",
        time[1].upper(),
        axes,
        ["km"] * len(axes),
        name=found[0][1][1],
        frame=frame,
        centre=frame and "earth",
    )


def columns_of(header: Sequence[str], given: Given) -> Columns:
    times = [match for match in map(_GMAT_TIME.fullmatch, header) if match]
    if times:
        return _gmat(header, times, given)
    if not any(map(_axis, header)):
        raise PredictionError("the GMAT report has no date: add a column such as UTCGregorian")
    return _plain(header)
