"""The ways in which a date and time are written. None leaves day and month in doubt."""

import re
from datetime import date, datetime, timedelta

import erfa

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_NUMBER_OF = {name.upper(): number for number, name in enumerate(MONTHS, 1)}
_FLAGS = re.ASCII | re.IGNORECASE
_CALENDAR = re.compile(
    r"(?:(\d{4})[-/](?:(\d\d?|[A-Z]{3})[-/](\d\d?)|(\d{3}))|(\d\d?)[-\s]+([A-Z]{3})[-\s]+(\d{4}))"
    r"(?:(?:T|\s+)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d*)?))?)?(?:Z|([+-])([01]\d):?([0-5]\d))?",
    _FLAGS,
)
_JULIAN = re.compile(r"(?:(?:JD\s*)?(2\d{6})|MJD\s*(\d{5}))(\.\d*)?", _FLAGS)
_MJD_ZERO = 2400000.5

Fields = tuple[float, float, float, float, float, float]


def _julian_fields(text: str) -> Fields | None:
    """Day and fraction are read apart, because one double holds a date only to 40 microseconds."""
    match = _JULIAN.fullmatch(text)
    if not match:
        return None
    whole = float(match[1]) if match[1] else float(match[2]) + _MJD_ZERO
    year, month, day, fraction, _ = erfa.ufunc.jd2cal(whole, float(f"0{match[3] or ''}"))
    minutes, second = divmod(fraction * 86400.0, 60)
    return year, month, day, minutes // 60, minutes % 60, second


def calendar_fields(text: str) -> Fields | None:
    """Year to second, which may not exist; or None if the form is unknown."""
    match = _CALENDAR.fullmatch(text.strip())
    if not match:
        return _julian_fields(text.strip())
    groups = match.groups("")
    year_text, month_text, day_text = groups[:3] if groups[0] else groups[6:3:-1]
    year, day = int(year_text), int(day_text or 0)
    month = int(month_text) if month_text.isdigit() else _NUMBER_OF.get(month_text.upper(), 0)
    # Calendars repeat every 400 years; this keeps any year within the range of `date`.
    like_year = 2000 + year % 400
    if groups[3]:
        found = date(like_year, 1, 1) + timedelta(int(groups[3]) - 1)
        month, day = (found.month, found.day) if found.year == like_year else (0, 0)
    hour, minute = int(groups[7] or 0), int(groups[8] or 0)
    if groups[10]:
        ahead = timedelta(hours=int(groups[10] + groups[11]), minutes=int(groups[10] + groups[12]))
        try:
            moved = datetime(like_year, month, day, hour, minute) - ahead
        except ValueError:
            return 0, 0, 0, 0, 0, 0
        year += moved.year - like_year
        month, day, hour, minute = moved.month, moved.day, moved.hour, moved.minute
    return year, month, day, hour, minute, float(groups[9].replace(",", ".") or 0)


def day_first(iso: str) -> str:
    """2025-12-16T06:39:55.990Z as 16 Dec 2025 06:39:55.990."""
    return f"{iso[8:10]} {MONTHS[int(iso[5:7]) - 1]} {iso[:4]} {iso[11:-1]}"
