"""Between calendars and the core's uniform time, TT seconds since J2000."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from functools import cache
from typing import Any, Self

import erfa
import numpy as np
from numpy.typing import ArrayLike, NDArray

from predictor.definitions.constants import MAX_TIME
from predictor.model.errors import PredictionError, Status
from predictor.model.leap_seconds import EXPIRY
from predictor.model.timestamps import read_stamp

Floats = NDArray[np.float64]

DAY = 86400.0
J2000 = 2451545.0
TT_MINUS_TAI = 32.184
_AHEAD_OF_SCALE = {"TT": 0.0, "TDB": 0.0, "UTC": TT_MINUS_TAI, "TAI": TT_MINUS_TAI, "GPS": 51.184}
_DUBIOUS_YEAR = 1
_TDB_GRID_DAYS = 8.0
_FIRST_OF_UTC = "1960-01-01"
_DAYS_AHEAD = {"yesterday": -1, "today": 0, "tomorrow": 1}


class BadTime(PredictionError):
    """One of several timestamps cannot be read; `index` says which."""

    index = 0


def _bad_time(texts: Sequence[str], index: int, cause: str) -> BadTime:
    error = BadTime(f"{texts[index][:60]!r} {cause}")
    error.index = index
    return error


def _seconds_of(fields: Floats, scale: str) -> Floats:
    """If a time does not exist, NaN marks it, and the others are not worked out."""
    midnight, fraction, flags = erfa.ufunc.dtf2d(
        scale.encode(), *fields[:, :5].astype(np.intc).T, fields[:, 5]
    )
    is_impossible = (flags < 0) | (flags > _DUBIOUS_YEAR)
    if is_impossible.any():
        return np.where(is_impossible, np.nan, 0.0)
    if scale == "UTC":
        midnight, fraction, _ = erfa.ufunc.utctai(midnight, fraction)
    seconds: Floats = (midnight - J2000) * DAY + (fraction * DAY + _AHEAD_OF_SCALE[scale])
    return seconds - tdb_minus_tt(seconds) if scale == "TDB" else seconds


def parse_times(texts: Sequence[str], scale: str | None = None) -> Floats:
    """TT seconds since J2000 of calendar, day-of-year or Julian dates.

    A text that states another scale than `scale` is refused. With no `scale`, each is in its own,
    or else UTC.
    """
    fields, scales = np.empty((len(texts), 6)), []
    for index, text in enumerate(texts):
        stamp = read_stamp(text)
        if stamp is None:
            raise _bad_time(texts, index, "is not a time of the form 2026-03-20T14:30:00")
        own = scale or (*stamp.scales, "UTC")[0]
        for stated in stamp.scales:
            if stated != own:
                raise _bad_time(texts, index, f"states {stated}, but its scale is given as {own}")
        fields[index] = stamp.fields
        scales.append(own)
    if len(set(scales)) == 1:  # OMMs come one time at a call, and masks would slow them by 6%.
        seconds = _seconds_of(fields, scales[0])
    else:
        seconds = np.empty(len(texts))
        for own in set(scales):
            held = np.array(scales) == own
            seconds[held] = _seconds_of(fields[held], own)
    if np.isnan(seconds).any():
        index = int(np.isnan(seconds).argmax())
        raise _bad_time(texts, index, f"is not a date and time that exists in {scales[index]}")
    return seconds


def tdb_minus_tt(seconds: Floats) -> Floats:
    """To 6 microseconds. ERFA's series is slow, so it is read on a grid and interpolated."""
    if not seconds.size:
        return seconds
    before = np.unique(np.floor(seconds / (_TDB_GRID_DAYS * DAY)))
    days = _TDB_GRID_DAYS * np.union1d(before, before + 1)
    return np.asarray(np.interp(seconds, days * DAY, erfa.ufunc.dtdb(J2000, days, 0, 0, 0, 0)))


def utc_dates(seconds: ArrayLike) -> tuple[Floats, Floats]:
    """Two-part Julian dates in UTC."""
    days, rest = np.divmod(np.asarray(seconds, dtype=float), DAY)
    first, second, _ = erfa.ufunc.taiutc(J2000 + days, (rest - _AHEAD_OF_SCALE["TAI"]) / DAY)
    return first, second


@cache
def _known_utc() -> list[float]:
    return [parse_time(_FIRST_OF_UTC), parse_time(EXPIRY)]


def leap_second_warnings(start: float, stop: float) -> list[str]:
    first, last = _known_utc()
    if first <= start and stop <= last:
        return []
    return [
        f"the span is outside the table of leap seconds, {_FIRST_OF_UTC} to {EXPIRY}: UTC may be "
        "seconds off" + "; a newer astropy-iers-data reaches further" * bool(stop > last)
    ]


@cache
def _since_the_last_leap() -> tuple[float, np.datetime64]:
    """One instant, as seconds and as UTC. From then on the two keep in step."""
    year, month, _ = erfa.leap_seconds.get()[-1]
    first_day = f"{year}-{month:02}-01"
    return float(parse_time(first_day)), np.datetime64(first_day, "ms")


def format_utc(seconds: ArrayLike) -> list[str]:
    """ISO 8601 UTC to the millisecond, with second 60 in a leap second."""
    times, (leap, utc) = np.ravel(seconds), _since_the_last_leap()
    if times.size and leap <= times.min() and times.max() <= MAX_TIME:  # This is much faster.
        millis = (1000 * (times - leap) + 0.5).astype(np.int64)
        texts: list[str] = np.datetime_as_string(utc + millis, timezone="UTC").tolist()
        return texts
    years, months, days, clocks, _ = erfa.ufunc.d2dtf(b"UTC", 3, *utc_dates(times))
    return [
        f"{year:04}-{month:02}-{day:02}T{h:02}:{m:02}:{s:02}.{ms:03}Z"
        for year, month, day, (h, m, s, ms) in zip(
            years.tolist(), months.tolist(), days.tolist(), clocks.tolist(), strict=True
        )
    ]


class Time(float):
    """An instant. As a number it is TT seconds since J2000; as text it is UTC."""

    __slots__ = ()

    @classmethod
    def of(cls, value: "TimeLike") -> Self:
        """From UTC as text, a datetime or a datetime64, or from TT seconds since J2000."""
        if isinstance(value, float) and abs(value) <= MAX_TIME:
            return cls(value)
        seconds = to_seconds(value)
        if seconds.ndim:
            raise PredictionError("one time is wanted here, not several")
        return cls(seconds)

    @property
    def utc(self) -> str:
        return format_utc(float(self))[0]

    def __str__(self) -> str:
        return self.utc

    def __repr__(self) -> str:
        return f"Time.of({self.utc!r})"


TimeLike = float | str | datetime | np.datetime64


def _as_text(value: Any) -> str:
    """Only a time that is typed may be one of these words, and never one in a file."""
    word = value.strip().lower() if isinstance(value, str) else ""
    if word == "now":
        value = datetime.now(UTC).replace(microsecond=0)
    elif word in _DAYS_AHEAD:
        return f"{datetime.now(UTC).date() + timedelta(_DAYS_AHEAD[word])}Z"
    if isinstance(value, datetime) and value.tzinfo is not None:
        return f"{value.astimezone(UTC).replace(tzinfo=None)}Z"
    return str(value)


def parse_time(text: str, scale: str | None = None) -> Time:
    return Time.of(float(parse_times([text], scale)[0]))


def typed_time(text: str, scale: str | None) -> Time:
    """As `Time.of`, in a scale that the text must not contradict."""
    return parse_time(_as_text(text), scale)


def to_seconds(values: ArrayLike | TimeLike | Sequence[TimeLike]) -> Floats:
    """TT seconds since J2000, in the shape of `values`."""
    array = np.asarray(values)
    if array.dtype.kind in "fiu":
        seconds = array.astype(float)
        if not np.isfinite(seconds).all():
            raise PredictionError("a time is NaN or infinite", Status.ERROR_NOT_FINITE)
    else:
        if array.dtype.kind == "M":
            array = np.asarray(np.datetime_as_string(array, unit="us"))
        seconds = parse_times([_as_text(value) for value in array.flat]).reshape(array.shape)
    if (np.abs(seconds) > MAX_TIME).any():
        raise PredictionError(
            "a time is more than 950 years from the year 2000", Status.ERROR_OUT_OF_RANGE
        )
    return seconds
