"""Sun and Moon from a JPL SPK kernel."""

import os
import struct
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from jplephem.daf import DAF
from jplephem.spk import SPK

from predictor.model.errors import PredictionError, Status
from predictor.model.names import FilePath
from predictor.model.timescales import DAY, J2000, Floats, Time, tdb_minus_tt

AU = 149597870.7

_SUN, _EARTH_MOON, _EARTH, _MOON = (0, 10), (0, 3), (3, 399), (3, 301)
# TDB and TT differ by under 2 ms.
_TDB_GUARD_S = 0.002
_MOST_SUMMARY_RECORDS = 20_000
# What a damaged file makes jplephem or numpy raise.
DAMAGE = (ValueError, TypeError, IndexError, ArithmeticError, struct.error)


@cache
def default_path() -> Path:
    """DE421. The package is not imported, because it would warn about its other, dated files."""
    spec = find_spec("skyfield_data")
    if spec is None or spec.origin is None:
        raise PredictionError("no kernel: install skyfield-data, or name another with --spk")
    return Path(spec.origin).parent / "data" / "de421.bsp"


class Coverage:
    """What is known of a kernel without its file open."""

    def __init__(self, path: Path, start: float, stop: float) -> None:
        self.path, self.name, self.start, self.stop = path, path.name, start, stop

    def check_covers(self, start: float, stop: float) -> None:
        if start < self.start or stop > self.stop:
            raise PredictionError(
                f"the span {Time(start)} to {Time(stop)} is not covered by the ephemeris "
                f"{self.name} ({Time(self.start).utc[:-14]} to {Time(self.stop).utc[:-14]}): "
                "name another with --spk",
                Status.ERROR_EPHEMERIS_SPAN,
            )


class Kernel(Coverage):
    """Geometric positions relative to the Earth, on ICRF axes, at TT seconds since J2000."""

    def __init__(self, spk: Any, path: Path) -> None:
        self._segments = {
            pair: [s for s in spk.segments if (s.center, s.target) == pair and s.frame == 1]
            for pair in (_SUN, _EARTH_MOON, _EARTH, _MOON)
        }
        if not all(self._segments.values()):
            raise PredictionError(
                f"{path.name} lacks the Sun, Earth or Moon: use a planetary kernel"
            )
        groups = self._segments.values()
        start = max(min(s.start_second for s in g) for g in groups) + _TDB_GUARD_S
        stop = min(max(s.end_second for s in g) for g in groups) - _TDB_GUARD_S
        super().__init__(path, start, stop)

    def _read(self, pair: tuple[int, int], tdb: Floats, with_velocity: bool = False) -> Floats:
        out = np.full((6 if with_velocity else 3, tdb.size), np.nan)
        days, rest = np.divmod(tdb, DAY)
        for segment in self._segments[pair]:  # A later segment overrides, as in SPICE.
            held = (tdb >= segment.start_second) & (tdb <= segment.end_second)
            if held.any():
                date = (J2000 + days[held], rest[held] / DAY)
                if with_velocity:
                    position, per_day = segment.compute_and_differentiate(*date)
                    out[:, held] = np.vstack([position[:3], per_day[:3] / DAY])
                else:
                    out[:, held] = segment.compute(*date)[:3]
        missing = tdb[np.isnan(out[0])]
        if missing.size:
            raise PredictionError(
                f"the ephemeris {self.name} has a gap at {Time(missing[0])}",
                Status.ERROR_EPHEMERIS_SPAN,
            )
        return out

    def sun_and_moon(self, times: Floats) -> Floats:
        """Six rows: the Sun's position, then the Moon's."""
        tdb = times + tdb_minus_tt(times)
        earth = self._read(_EARTH, tdb)
        sun = self._read(_SUN, tdb) - self._read(_EARTH_MOON, tdb)
        return np.vstack([sun - earth, self._read(_MOON, tdb) - earth])

    def sun_and_other(self, centre: str, times: Floats) -> tuple[Floats, Floats]:
        """From `centre`: the Sun, and the other of Earth and Moon. Each has a row for each time."""
        sun, moon = self.sun_and_moon(times).reshape(2, 3, -1).transpose(0, 2, 1)
        return (sun, moon) if centre == "earth" else (sun - moon, -moon)

    def moon_state(self, times: Floats) -> Floats:
        """Six rows: position, then velocity."""
        tdb = times + tdb_minus_tt(times)
        return self._read(_MOON, tdb, True) - self._read(_EARTH, tdb, True)

    def origin_state(self, origin: str, times: Floats) -> Floats:
        """The same of the "sun", the solar system's barycentre "ssb", or Earth and Moon's "emb"."""
        tdb = times + tdb_minus_tt(times)
        state = -self._read(_EARTH, tdb, True)
        if origin != "emb":
            state -= self._read(_EARTH_MOON, tdb, True)
        return state + self._read(_SUN, tdb, True) if origin == "sun" else state


def checked_daf(file: BinaryIO) -> Any:
    """jplephem trusts the shape of a summary, and would follow a loop of them for ever."""
    if file.read(16)[8:] not in (struct.pack("<2i", 2, 6), struct.pack(">2i", 2, 6)):
        raise ValueError("its first record is not that of an SPK")
    daf = DAF(file)
    if next(islice(daf.summary_records(), _MOST_SUMMARY_RECORDS, None), None):
        raise ValueError("its list of segments has no end")
    return daf


@contextmanager
def open_kernel(path: FilePath | None = None) -> Iterator[Kernel]:
    """Turns whatever a damaged file makes jplephem raise, on opening or later, into one error."""
    file = default_path() if path is None else Path(path)
    try:
        with open(file, "rb") as stream, SPK(checked_daf(stream)) as spk:
            yield Kernel(spk, file)
    except PredictionError:
        raise
    except OSError as error:
        raise PredictionError(f"cannot read the kernel {file}: {error.strerror}") from error
    except DAMAGE as error:
        raise PredictionError(f"{file} is not a whole, readable SPK kernel: {error}") from error


def _edition_of(path: str) -> Hashable:
    """It differs once the file has changed."""
    try:
        facts = os.stat(path)
    except OSError:
        return None  # Opening it says why.
    return facts.st_dev, facts.st_ino, facts.st_size, facts.st_mtime_ns, facts.st_ctime_ns


@lru_cache(maxsize=8)
def _coverage(path: str | None, edition: Hashable) -> Coverage:
    with open_kernel(path) as kernel:
        return Coverage(kernel.path, kernel.start, kernel.stop)


def coverage_of(path: FilePath | None) -> Coverage:
    """The same object for as long as the file is the same."""
    if path is None:
        return _coverage(None, None)  # It is installed with the package.
    return _coverage(os.fspath(path), _edition_of(os.fspath(path)))
