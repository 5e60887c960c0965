"""Between calendars and the core's uniform time, TT seconds since J2000."""

from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any, Self

import erfa
import numpy as np
from numpy.typing import ArrayLike, NDArray

from predictor.model.errors import PredictionError, Status
from predictor.model.timestamps import calendar_fields
from predictor.reference.constants import MAX_TIME

Floats = NDArray[np.float64]

SCALES = ("UTC", "TAI", "TT", "TDB", "GPS")
DAY = 86400.0
J2000 = 2451545.0
_AHEAD_OF_SCALE = {"TT": 0.0, "TDB": 0.0, "UTC": 32.184, "TAI": 32.184, "GPS": 51.184}
_DUBIOUS_YEAR = 1
_TDB_GRID_DAYS = 8.0


class BadTime(PredictionError):
    """One of several timestamps cannot be read; `index` says which."""

    index = 0


def _bad_time(texts: Sequence[str], index: int, cause: str) -> BadTime:
    error = BadTime(f"{texts[index][:60]!r} {cause}")
    error.index = index
    return error


def parse_times(texts: Sequence[str], scale: str = "UTC") -> Floats:
    """TT seconds since J2000 of calendar, day-of-year or Julian dates in a time scale."""
    fields = np.empty((len(texts), 6))
    for index, text in enumerate(texts):
        found = calendar_fields(text)
        if found is None:
            raise _bad_time(texts, index, "is not a time of the form 2026-03-20T14:30:00")
        fields[index] = found
    midnight, fraction, flags = erfa.ufunc.dtf2d(
        scale.encode(), *fields[:, :5].astype(np.intc).T, fields[:, 5]
    )
    impossible = np.flatnonzero((flags < 0) | (flags > _DUBIOUS_YEAR))
    if impossible.size:
        raise _bad_time(texts, int(impossible[0]), f"is not a date and time that exists in {scale}")
    if scale == "UTC":
        midnight, fraction, _ = erfa.ufunc.utctai(midnight, fraction)
    seconds: Floats = (midnight - J2000) * DAY + (fraction * DAY + _AHEAD_OF_SCALE[scale])
    return seconds - tdb_minus_tt(seconds) if scale == "TDB" else seconds


def tdb_minus_tt(seconds: Floats) -> Floats:
    """To 6 microseconds. ERFA's series is slow, so it is read on a grid and interpolated."""
    if not seconds.size:
        return seconds
    before = np.unique(np.floor(seconds / (_TDB_GRID_DAYS * DAY)))
    days = _TDB_GRID_DAYS * np.union1d(before, before + 1)
    return np.asarray(np.interp(seconds, days * DAY, erfa.ufunc.dtdb(J2000, days, 0, 0, 0, 0)))


def utc_dates(seconds: ArrayLike) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """Two-part Julian dates in UTC, and whether each is outside the leap-second table."""
    days, rest = np.divmod(np.asarray(seconds, dtype=float), DAY)
    first, second, flags = erfa.ufunc.taiutc(J2000 + days, (rest - _AHEAD_OF_SCALE["TAI"]) / DAY)
    return first, second, flags != 0


def format_utc(seconds: ArrayLike) -> list[str]:
    """ISO 8601 UTC to the millisecond, with second 60 in a leap second."""
    first, second, _ = utc_dates(np.ravel(seconds))
    years, months, days, clocks, _ = erfa.ufunc.d2dtf(b"UTC", 3, first, second)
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
    if isinstance(value, datetime) and value.tzinfo is not None:
        value = value.astimezone(UTC).replace(tzinfo=None)
    return str(value)


def _parse_scaled(texts: list[str]) -> Floats:
    """Each is UTC, unless its last word is another time scale."""
    parts = [text.strip().rpartition(" ") for text in texts]
    if not any(last.upper() in SCALES for _, _, last in parts):
        return parse_times(texts)
    return np.hstack(
        [
            parse_times([stamp], last.upper()) if last.upper() in SCALES else parse_times([text])
            for text, (stamp, _, last) in zip(texts, parts, strict=True)
        ]
    )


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
        seconds = _parse_scaled([_as_text(value) for value in array.flat]).reshape(array.shape)
    if (np.abs(seconds) > MAX_TIME).any():
        raise PredictionError(
            "a time is more than 950 years from the year 2000", Status.ERROR_OUT_OF_RANGE
        )
    return seconds
