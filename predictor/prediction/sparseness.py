"""Finds where samples are too far apart for the core, by the core's own rule."""

import math

import numpy as np
from numpy.typing import NDArray

from predictor.definitions.constants import GM, MAX_SAMPLE_SWEEP, MAX_SPEED, MAX_STEP
from predictor.ground.elements import lengths
from predictor.model.names import BODIES
from predictor.model.options import Settings
from predictor.model.sources import LEAST_DISTANCE_KM, Segment, unbroken
from predictor.model.timescales import Floats
from predictor.prediction.centres import FAR_KM, about_the_other, other_of
from predictor.prediction.requests import rows_around

_MOST_SWEEP = MAX_SAMPLE_SWEEP * (1 - 1e-9)


def _nearest_on_chords(positions: Floats) -> Floats:
    first, chords = positions[:-1], np.diff(positions, axis=0)
    shares = -(first * chords).sum(1) / np.maximum((chords**2).sum(1), 1e-300)
    return np.asarray(np.linalg.norm(first + shares.clip(0, 1)[:, None] * chords, axis=1))


def _is_sparse(
    body: str, steps: Floats, positions: Floats, velocities: Floats, may_pass_by: bool
) -> NDArray[np.bool_]:
    """A sample inside the body, or too fast, is not for this to hide: the core names its fault."""
    index = BODIES.index(body)
    distances, speeds = lengths(positions), lengths(velocities)

    def pace(distance: Floats, speed: Floats) -> Floats:
        distance = np.maximum(distance, LEAST_DISTANCE_KM[index])
        return np.maximum(speed / distance, np.sqrt(GM[index] / distance) / distance)

    at_samples = pace(distances, speeds)
    fastest = np.maximum(at_samples[:-1], at_samples[1:])
    if may_pass_by:  # The core looks at this body inside a long interval too.
        between = pace(_nearest_on_chords(positions), np.maximum(speeds[:-1], speeds[1:]))
        fastest = np.where(steps > MAX_STEP, np.maximum(fastest, between), fastest)
    is_sparse = steps * fastest > _MOST_SWEEP
    is_possible = (distances > LEAST_DISTANCE_KM[index]) & (speeds <= MAX_SPEED)
    return np.asarray(is_sparse & is_possible[:-1] & is_possible[1:])


def _is_plainly_dense(segment: Segment) -> bool:
    """A quick test, which spares most segments the rest."""
    distances, times = lengths(segment.positions), segment.times
    nearest = max(float(distances.min()), 1.0)
    circling = math.sqrt(GM[BODIES.index(segment.centre)] / nearest)
    pace = max(lengths(segment.velocities).max(), circling) / nearest
    return bool(distances.max() < FAR_KM and (times[1:] - times[:-1]).max() * pace < _MOST_SWEEP)


def dense_pieces(segment: Segment, start: float, stop: float, settings: Settings) -> list[Segment]:
    """Those of a segment that reach into a span."""
    if _is_plainly_dense(segment):
        return [segment]
    used = rows_around(segment, start, stop)
    times, centre = segment.times[used], segment.centre
    rows, steps = (segment.positions[used], segment.velocities[used]), np.diff(times)
    is_sparse = _is_sparse(centre, steps, *rows, may_pass_by=False)
    if moved := about_the_other(centre, times, *rows, settings):
        is_sparse |= _is_sparse(other_of(centre), steps, *moved, may_pass_by=True)
    if not is_sparse.any():
        return [segment]
    return [
        Segment(times[run], rows[0][run], rows[1][run], centre)
        for run in unbroken(is_sparse)
        if max(times[run][0], start) < min(times[run][-1], stop)
    ]
