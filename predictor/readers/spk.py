"""A spacecraft's SPK kernel."""

import io
from typing import Any, NamedTuple

import numpy as np

from predictor.ground.kernel import DAMAGE, checked_daf
from predictor.model.errors import PredictionError, Status
from predictor.model.sources import Segment, Trajectory
from predictor.model.timescales import Floats, Time, tdb_minus_tt, to_seconds
from predictor.readers.common.given import Given
from predictor.readers.common.samples import segments_of, trajectory_of
from predictor.readers.common.text import LARGEST
from predictor.readers.spk_records import READERS

SIGNATURES = (b"DAF/SPK", b"NAIF/DAF")
_CENTRES = {399: "earth", 301: "moon"}
_FRAMES = {1: "icrf", 17: "ecliptic", 13000: "itrf"}


class _Summary(NamedTuple):
    start: float
    stop: float
    target: int
    centre: int
    frame: int
    type: int
    first_address: int
    last_address: int


def _tt(tdb: Floats) -> Floats:
    return tdb - tdb_minus_tt(to_seconds(tdb))


def _uncovered(summary: _Summary, later: list[_Summary]) -> list[tuple[float, float]]:
    """A later segment overrides an earlier one."""
    spans = [(summary.start, summary.stop)]
    for other in later:
        if other.start < summary.stop and other.stop > summary.start:
            parts = [((a, min(b, other.start)), (max(a, other.stop), b)) for a, b in spans]
            spans = [(a, b) for pair in parts for a, b in pair if b > a]
    return spans


def _segments(daf: Any, summary: _Summary, later: list[_Summary], given: Given) -> list[Segment]:
    for what, value, known in (("type", summary.type, READERS), ("frame", summary.frame, _FRAMES)):
        if value not in known:
            listed = ", ".join(map(str, known))
            raise PredictionError(f"SPK {what} {value} is not supported, only {listed}")
    basis = given.settle(_FRAMES[summary.frame], _CENTRES[summary.centre], "km", "TDB")
    data = daf.read_array(summary.first_address, summary.last_address).astype(float)
    times, states = READERS[summary.type](data, summary.start)
    if not (np.abs(states) < LARGEST).all() or (np.diff(times) < 0).any():
        raise ValueError("its states are not in order, or not finite")
    spans = _tt(np.reshape(_uncovered(summary, later), (-1, 2))).tolist()
    return [s for span in spans for s in segments_of(_tt(times), states, basis, [], None, span)]


def _trajectory(daf: Any, size: int, given: Given) -> Trajectory:
    summaries = [_Summary(*values) for _, values in daf.summaries()]
    if not all(0 < s.first_address < s.last_address <= size // 8 for s in summaries):
        raise ValueError("a segment lies past the end of the file")
    spacecraft = [summary for summary in summaries if summary.target < 0]
    if not spacecraft:
        raise PredictionError("the kernel holds no spacecraft; a planetary kernel goes with --spk")
    own = given.choose(spacecraft, lambda summary: [str(summary.target), f"NAIF {summary.target}"])
    others = [summary for summary in own if summary.centre not in _CENTRES]
    if len(others) == len(own):
        raise PredictionError(
            f"the centre, NAIF body {own[0].centre}, is not supported: use Earth or Moon",
            Status.ERROR_CENTRE,
        )
    warnings = [
        f"from {Time.of(other.start)} the centre is NAIF body {other.centre}, which is left out"
        for other in others[:1]
    ]
    segments = []
    for index, summary in enumerate(own):
        if summary.centre in _CENTRES:
            segments += _segments(daf, summary, own[index + 1 :], given)
    return trajectory_of(segments, f"NAIF {own[0].target}", warnings)


def parse(data: bytes, given: Given) -> Trajectory:
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            return _trajectory(checked_daf(io.BytesIO(data)), len(data), given)
    except PredictionError:
        raise
    except DAMAGE as error:
        raise PredictionError(f"the SPK kernel is damaged or cut short: {error}") from error
