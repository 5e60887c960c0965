"""What the headings of a plain table of states mean."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from predictor.ground.frames import FRAMES, OF_THE_EARTH, frame_named
from predictor.model.errors import PredictionError
from predictor.readers.common.given import UNITS, Given

_AXIS = re.compile(
    r"(?:(?:sat|sc) )?(?:(?:r|pos|position)? ?(?P<r>[xyz])(?! ?(?:d?dot|vel))(?: ?pos(?:ition)?)?"
    r"|(?:v|vel|velocity) ?(?P<v>[xyz])|(?P<dot>[xyz]) ?(?:dot|vel|velocity))(?: (?P<unit>.*))?"
)
_FRAME = re.compile(
    r"ece?f|eci|inertial|itrs|itrf(?: ?\d+)?|wgs ?84|[gi]crf|gcrs|teme|eme2000|j2000|\b[tm]od\b"
)
_INERTIAL = set(FRAMES) - {"itrf"}
# The frames that a vague label may mean. ECI is J2000 or TEME, a third of a degree apart.
_MEANINGS = {"": set(FRAMES), "eci": _INERTIAL, "inertial": _INERTIAL, "j2000": {"eme2000", "icrf"}}
_TIME = re.compile(
    r"(?:(?:time|epoch|date|datetime|timestamp|t)\b ?)*(?P<count>m?jd|julian date)? ?"
    r"(?P<scale>utc|tai|tt|tdb|gps)?g?(?: (?:time|epoch|date|iso))?"
)
_SPEED = re.compile(r"(?P<unit>k?m)(?: ?per | |p)?s(?:ec)?(?: 1)?|(?P<au>au)(?: per | )?d(?:ay)?")
# In the order of an `Identity`.
_IDENTIFIERS = (
    re.compile(r"(?:target ?)?name|(?:object|satellite|spacecraft|sat)(?: ?name)?"),
    re.compile(r"norad(?: cat)?(?: ?(?:id|number))?|catalog(?:ue)? number|satnum|prn"),
    re.compile(r"(?:(?:object|satellite|spacecraft|sat|cospar) ?)?id"),
)
_AXES = ("x", "y", "z", "vx", "vy", "vz")


class Columns(NamedTuple):
    time: int
    time_form: str  # calendar, mjd, or gmat-mjd
    time_scale: str | None  # A1 is GMAT's
    axes: list[int]
    units: list[str | None]
    name: str = ""
    identifiers: Sequence[int | None] = (None, None, None)
    frame: str | None = None
    centre: str | None = None


class _Axis(NamedTuple):
    name: str
    frame: str  # as the heading has it, if at all
    rest: str


def _words(heading: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", heading.lower()))


def _axis(heading: str) -> _Axis | None:
    words = _words(heading)
    frame = _FRAME.search(words)
    match = _AXIS.fullmatch(" ".join(_FRAME.sub(" ", words).split()) if frame else words)
    if not match:
        return None
    name = match["r"] or f"v{match['v'] or match['dot']}"
    return _Axis(name, frame[0].replace(" ", "") if frame else "", match["unit"] or "")


def is_header(cells: Sequence[str]) -> bool:
    return set(_AXES[:3]) <= {axis.name for axis in map(_axis, cells) if axis}


def in_order(places: dict[str, int]) -> list[int]:
    wanted = _AXES if places.keys() & _AXES[3:] else _AXES[:3]
    if missing := [axis for axis in wanted if axis not in places]:
        raise PredictionError(f"the table has no column for {' or '.join(missing)}")
    return [places[axis] for axis in wanted]


def _unit(heading: str, axis: _Axis) -> str | None:
    speed = _SPEED.fullmatch(axis.rest)
    unit = (speed and (speed["unit"] or speed["au"])) if axis.name[0] == "v" else axis.rest
    if axis.rest and unit not in UNITS:
        raise PredictionError(
            f"the unit of the column {heading[:40]!r} is not known: use km, m or au, and km/s, "
            "m/s or au/d"
        )
    return unit or None


def _meanings(label: str) -> set[str]:
    return _MEANINGS.get(label) or {frame_named(label)}


def _one_frame(axes: dict[int, _Axis], wanted: str | None) -> tuple[str, dict[str, int]]:
    """Of the frames in which the table has positions, one; and the places of its columns."""
    labels = [*dict.fromkeys(axis.frame for axis in axes.values() if axis.name == "x")]
    if not labels:
        raise PredictionError("no column is headed as a position: use x, y and z")
    labels.sort(key=lambda label: (wanted not in _meanings(label), len(_meanings(label))))
    # A column that names no frame goes with the others, if there is no doubt which.
    has_others = len({axis.frame for axis in axes.values()} - {""}) > 1 or len(labels) > 1
    places: dict[str, list[int]] = defaultdict(list)
    for index, axis in axes.items():
        if axis.frame == labels[0] or not (axis.frame or has_others):
            places[axis.name].append(index)
    for name, indices in places.items():
        if len(indices) > 1:
            raise PredictionError(f"there are two columns for {name}: keep one")
    return labels[0], {name: indices[0] for name, indices in places.items()}


def time_columns(header: Sequence[str]) -> dict[int, re.Match[str]]:
    matches = (text and _TIME.fullmatch(text) for text in map(_words, header))
    return {index: match for index, match in enumerate(matches) if match}


def _time(header: Sequence[str]) -> tuple[int, str, str | None]:
    """Its place, form and scale. With no heading for it, it is the label of each row."""
    if {"date", "time"} <= {_words(heading).partition(" ")[0] for heading in header}:
        raise PredictionError("the date and the time are in two columns: join them")
    if times := time_columns(header):
        index = max(times, key=lambda index: bool(times[index]["scale"]))
        return index, "mjd" if times[index]["count"] == "mjd" else "calendar", times[index]["scale"]
    if header[0]:
        raise PredictionError("no column is headed as a date: use time, epoch, UTC, JD or MJD")
    return 0, "calendar", None


def columns_of(header: Sequence[str], given: Given) -> Columns:
    axes = {index: axis for index, axis in enumerate(map(_axis, header)) if axis}
    wanted = given.frame and frame_named(given.frame)
    label, places = _one_frame(axes, wanted)
    if wanted and wanted not in _meanings(label):
        raise PredictionError(f"--frame is {wanted}, but the file's is {label}")
    frame = wanted or (frame_named(label) if len(_meanings(label)) <= 2 else None)
    is_geocentric = label in ("eci", "gcrf", "gcrs") or _meanings(label) <= set(OF_THE_EARTH)
    words, used = [_words(heading) for heading in header], in_order(places)
    return Columns(
        *_time(header),
        used,
        [_unit(header[index], axes[index]) for index in used],
        identifiers=[
            next((index for index, text in enumerate(words) if form.fullmatch(text)), None)
            for form in _IDENTIFIERS
        ],
        frame=frame,
        centre="earth" if is_geocentric else None,
    )
