"""Finds where samples are too far apart for the core, by the core's own rule."""

import numpy as np
from numpy.typing import NDArray

from predictor.definitions.constants import GM, MAX_SAMPLE_SWEEP, MAX_SPEED, MAX_STEP
from predictor.ground.elements import lengths
from predictor.model.names import BODIES
from predictor.model.options import Settings
from predictor.model.timescales import Floats
from predictor.prediction.centres import about_the_other, other_of
from predictor.prediction.requests import rows_around
from predictor.sources.numbers import LEAST_DISTANCE_KM
from predictor.sources.trajectory import Segment, unbroken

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

    def angular_rate(distance: Floats, speed: Floats) -> Floats:
        distance = np.maximum(distance, LEAST_DISTANCE_KM[index])
        return np.maximum(speed / distance, np.sqrt(GM[index] / distance) / distance)

    at_samples = angular_rate(distances, speeds)
    fastest = np.maximum(at_samples[:-1], at_samples[1:])
    if may_pass_by:  # The core looks at this body inside a long interval too.
        between = angular_rate(_nearest_on_chords(positions), np.maximum(speeds[:-1], speeds[1:]))
        fastest = np.where(steps > MAX_STEP, np.maximum(fastest, between), fastest)
    is_sparse = steps * fastest > _MOST_SWEEP
    is_possible = (distances > LEAST_DISTANCE_KM[index]) & (speeds <= MAX_SPEED)
    return np.asarray(is_sparse & is_possible[:-1] & is_possible[1:])


def dense_pieces(segment: Segment, start: float, stop: float, settings: Settings) -> list[Segment]:
    """Those of a segment that reach into a span."""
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
