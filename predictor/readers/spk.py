"""A spacecraft's SPK kernel."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from predictor.ground.kernel import DAMAGE, checked_daf
from predictor.model.errors import PredictionError, Status
from predictor.model.names import BODIES
from predictor.model.timescales import Floats, Time, tdb_minus_tt, to_seconds
from predictor.readers.common.contents import Contents
from predictor.readers.common.format import BinaryFormat
from predictor.readers.common.given import NAIF_CENTRES, Given
from predictor.readers.common.joining import uncovered
from predictor.readers.common.objects import Identity
from predictor.readers.common.samples import Notes, Samples, segments_of, trajectory_of
from predictor.readers.common.text import LARGEST
from predictor.readers.spk_records import READERS
from predictor.sources.trajectory import Trajectory

_SIGNATURES = (b"DAF/SPK", b"NAIF/DAF")
_RECORD_BYTES = 1024
_WORD_BYTES = 8  # Addresses count doubles.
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


def _tables(daf: Any, summary: _Summary, later: list[_Summary], given: Given) -> list[Samples]:
    """A later segment overrides an earlier one."""
    for what, value, known in (("type", summary.type, READERS), ("frame", summary.frame, _FRAMES)):
        if value not in known:
            listed = ", ".join(map(str, known))
            raise PredictionError(f"SPK {what} {value} is not supported, only {listed}")
    basis = given.settle(_FRAMES[summary.frame], NAIF_CENTRES[summary.centre], "km", "TDB")
    data = daf.read_array(summary.first_address, summary.last_address).astype(float)
    times, states = READERS[summary.type](data, summary.start)
    if not (np.abs(states) < LARGEST).all() or (np.diff(times) < 0).any():
        raise ValueError("its states are not in order, or not finite")
    spans = uncovered(summary[:2], (other[:2] for other in later))
    return [Samples(_tt(times), states, basis, span) for span in _tt(np.array(spans)).tolist()]


@contextmanager
def _damage_named() -> Iterator[None]:
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            yield
    except PredictionError:
        raise
    except DAMAGE as error:
        raise PredictionError(f"the SPK kernel is damaged or cut short: {error}") from error


@_damage_named()
def _trajectory(daf: Any, own: list[_Summary], given: Given) -> Trajectory:
    others = [summary for summary in own if summary.centre not in NAIF_CENTRES]
    if len(others) == len(own):
        raise PredictionError(
            f"the centre, NAIF body {own[0].centre}, is not supported: use Earth, Moon, Sun or "
            "their barycentres",
            Status.ERROR_CENTRE,
        )
    notes, segments = Notes(), []
    for other in others[:1]:
        notes.warnings.append(
            f"from {Time.of(other.start)} the centre is NAIF body {other.centre}, which is left out"
        )
    for index, summary in enumerate(own):
        if summary.centre not in NAIF_CENTRES:
            continue
        try:
            for table in _tables(daf, summary, own[index + 1 :], given):
                segments += segments_of(table, notes)
        except PredictionError as error:
            if NAIF_CENTRES[summary.centre] in BODIES:
                raise
            notes.left_out.append(error)  # A cruise that cannot be read does not spoil a launch.
    return trajectory_of(segments, f"NAIF {own[0].target}", notes)


def _parse(data: bytes, given: Given) -> Contents[Trajectory]:
    if any(
        data.startswith(_SIGNATURES, at) for at in range(_RECORD_BYTES, len(data), _RECORD_BYTES)
    ):
        raise PredictionError("a second kernel follows the first: merge them with NAIF's spkmerge")
    with _damage_named():
        daf = checked_daf(io.BytesIO(data))
        summaries = [_Summary(*values) for _, values in daf.summaries()]
        words = len(data) // _WORD_BYTES
        if not all(0 < s.first_address < s.last_address <= words for s in summaries):
            raise ValueError("a segment lies past the end of the file")
    spacecraft = [summary for summary in summaries if summary.target < 0]
    if not spacecraft:
        raise PredictionError("the kernel holds no spacecraft; a planetary kernel goes with --spk")
    identities = [Identity(str(s.target), aliases=(f"NAIF {s.target}",)) for s in spacecraft]
    return Contents(spacecraft, identities, lambda own: _trajectory(daf, own, given))


FORMAT = BinaryFormat(title="SPK", signatures=_SIGNATURES, parse=_parse)
