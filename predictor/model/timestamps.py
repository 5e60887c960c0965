"""The ways in which a date and time are written. None leaves day and month in doubt."""

import re
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

import erfa

SCALES = ("UTC", "TAI", "TT", "TDB", "GPS")
_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July", "August", "September"),
    *("October", "November", "December"),
)
_NUMBER_OF = {name[:n].upper(): k for k, name in enumerate(_MONTHS, 1) for n in (3, 4, 9)}
_SCALE_OF = {scale: scale for scale in SCALES} | {"UTCG": "UTC", "GMT": "UTC", "GPST": "GPS"}
SCALE_WORD = f"(?i:{'|'.join(sorted(_SCALE_OF, key=len, reverse=True))})"

_FLAGS = re.ASCII | re.IGNORECASE
_YEAR, _DAY = r"(?P<year>\d{4})", r"(?P<day>\d\d?)(?:st|nd|rd|th)?"
_NAMED = r"(?P<month>[A-Z]{3,9})\.?"
_WEEKDAY = r"(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,?\s+)?"
_ZONE = r"(?P<zone>\s*(?:Z|(?P<sign>[+-])(?P<hours>[01]\d)(?::?(?P<minutes>[0-5]\d))?))?"
# STK pads each field of the clock with a space.
_CLOCK = (
    r"(?:(?:T|,?\s+)(?P<hour>\d\d?):\s?(?P<minute>\d\d?)(?::\s?(?P<second>\d\d?(?:[.,]\d*)?))?"
    r"(?:\s*(?P<half>[AP])M)?)?"
)
_IN_THE_YEAR = r"(?:(?P<month>\d\d?|[A-Z]{3})[-/](?P<day>\d\d?)|(?P<ordinal>\d{3}))"
_COMPACT = r"(?P<year>(?:19|20|21)\d\d)(?P<month>\d\d)(?P<day>\d\d)"
_FORMS = [
    re.compile(form + _ZONE, _FLAGS)
    for form in (
        rf"(?:A\.D\. )?{_YEAR}[-/]{_IN_THE_YEAR}{_CLOCK}",
        rf"{_WEEKDAY}{_DAY}[-\s]+{_NAMED}[-,\s]+{_YEAR}{_CLOCK}",
        rf"{_WEEKDAY}{_NAMED}[-\s]+{_DAY}[-,\s]+{_YEAR}{_CLOCK}",
        rf"{_YEAR}\s+{_NAMED}\s+{_DAY}{_CLOCK}",
        _COMPACT + _CLOCK,
        rf"{_COMPACT}[T_\s]?(?P<hour>\d\d)(?P<minute>\d\d)(?P<second>\d\d(?:[.,]\d*)?)?",
    )
]
_JULIAN = re.compile(r"(M?JD)?\s*(.*)", _FLAGS | re.DOTALL)
_COUNT = re.compile(r"\+?\d{1,30}(?:[.,]\d{0,40})?(?:[ED][+-]?0?\d\d?)?", _FLAGS)
_SCALE_AFTER = re.compile(rf"(?:\s+|(?<=\d))[(\[]?({SCALE_WORD})[)\]]?$", _FLAGS)
_SCALE_BEFORE = re.compile(rf"({SCALE_WORD})=", _FLAGS)
_LONGEST = 200
_MJD_ZERO = 2400000.5
# A count outside these is taken for no date: the years 1886 to 2132, and 763 to 3501.
_MJD_DAYS, _JD_DAYS = range(10_000, 100_000), range(2_000_000, 3_000_000)

Fields = tuple[float, float, float, float, float, float]
_NO_SUCH_TIME = (0, 0, 0, 0, 0, 0)


class Stamp(NamedTuple):
    fields: Fields  # year to second, which may not exist
    scales: tuple[str, ...]  # that it states: by name, and UTC by a zone


def month_number(name: str) -> int:
    """Zero for what is no month."""
    return _NUMBER_OF.get(name.upper(), 0)


def day_count(text: str) -> tuple[int, str] | None:
    """Whole days, and the decimals. One double would hold a Julian date only to 40 microseconds."""
    if not _COUNT.fullmatch(text):
        return None
    number = Decimal(text.upper().replace("D", "E").replace(",", "."))
    whole, _, decimals = f"{number:f}".partition(".")
    return int(whole), decimals


def _julian_fields(text: str) -> Fields | None:
    parts = _JULIAN.fullmatch(text)
    if not (parts and (count := day_count(parts[2]))):
        return None
    is_modified = (parts[1] or "").upper() == "MJD"
    if count[0] not in (_MJD_DAYS if is_modified else _JD_DAYS):
        return None
    whole = count[0] + _MJD_ZERO * is_modified
    year, month, day, fraction, _ = erfa.ufunc.jd2cal(whole, float(f"0.{count[1]}"))
    minutes, second = divmod(fraction * 86400.0, 60)
    return year, month, day, minutes // 60, minutes % 60, second


def _fields(found: dict[str, str]) -> Fields:
    year, day, name = int(found["year"]), int(found["day"] or 0), found["month"]
    month = int(name) if name.isdigit() else month_number(name)
    # Calendars repeat every 400 years; this keeps any year within the range of `date`.
    like_year = 2000 + year % 400
    if found.get("ordinal"):
        reached = date(like_year, 1, 1) + timedelta(int(found["ordinal"]) - 1)
        month, day = (reached.month, reached.day) if reached.year == like_year else (0, 0)
    hour, minute = int(found["hour"] or 0), int(found["minute"] or 0)
    if found.get("half"):
        if not 1 <= hour <= 12:
            return _NO_SUCH_TIME
        hour = hour % 12 + 12 * (found["half"] in "Pp")
    if sign := found["sign"]:
        ahead = timedelta(hours=int(found["hours"]), minutes=int(found["minutes"] or 0))
        try:
            moved = datetime(like_year, month, day, hour, minute) - int(f"{sign}1") * ahead
        except ValueError:
            return _NO_SUCH_TIME
        year += moved.year - like_year
        month, day, hour, minute = moved.month, moved.day, moved.hour, moved.minute
    return year, month, day, hour, minute, float(found["second"].replace(",", ".") or 0)


def read_stamp(text: str) -> Stamp | None:
    """None if the form is unknown."""
    text = text.strip()
    if len(text) > _LONGEST:
        return None
    scales: tuple[str, ...] = ()
    may_end_in_a_name = text[-1:] not in "0123456789Z"
    if name := _SCALE_AFTER.search(text) if may_end_in_a_name else _SCALE_BEFORE.match(text):
        text, scales = text[: name.start()] + text[name.end() :], (_SCALE_OF[name[1].upper()],)
    for form in _FORMS:
        match = form.fullmatch(text)
        # After a bare date, "-12" is more likely an hour than a zone.
        if match and (match["hour"] or match["minutes"] or not match["sign"]):
            return Stamp(_fields(match.groupdict("")), scales + ("UTC",) * bool(match["zone"]))
    fields = _julian_fields(text)
    return Stamp(fields, scales) if fields else None


def scale_in(text: str) -> str | None:
    stamp = read_stamp(text)
    return stamp.scales[0] if stamp and stamp.scales else None


def day_first(iso: str) -> str:
    """2025-12-16T06:39:55.990Z as 16 Dec 2025 06:39:55.990."""
    return f"{iso[8:10]} {_MONTHS[int(iso[5:7]) - 1][:3]} {iso[:4]} {iso[11:-1]}"
