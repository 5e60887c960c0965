"""From a trajectory's segments, which may overlap, part or change centre, to runs of the core."""

from typing import NamedTuple

import numpy as np

from predictor.definitions.constants import LONGEST_BRIDGE
from predictor.model.errors import PredictionError, Status
from predictor.model.options import Settings
from predictor.model.timescales import Time
from predictor.native.layout import SAMPLE, Records
from predictor.prediction.centres import common_centre, move_to_earth
from predictor.prediction.engines import Run, execute
from predictor.prediction.messages import raise_on_error
from predictor.prediction.requests import following, samples_around
from predictor.prediction.sparseness import dense_pieces
from predictor.sources.state import State
from predictor.sources.trajectory import Segment, Trajectory

_MOMENT = 1e-3


class _Part(NamedTuple):
    segment: Segment
    start: float
    stop: float


def _parts(trajectory: Trajectory, start: float, stop: float) -> list[_Part]:
    """Which segment holds when, in time order."""
    parts: list[_Part] = []
    for segment in trajectory.segments:
        new = _Part(segment, max(segment.start, start), min(segment.stop, stop))
        if new.stop <= new.start:
            continue
        resumed = []
        while parts and parts[-1].stop > new.start:
            old = parts.pop()
            if old.stop > new.stop:
                resumed.append(old._replace(start=max(old.start, new.stop)))
            if old.start < new.start:
                parts.append(old._replace(stop=new.start))
        parts += [new, *reversed(resumed)]
    return parts


def _interpolate(segment: Segment, time: float, settings: Settings) -> Records:
    """One sample at `time`, as the core sees the segment."""
    stop = min(time + _MOMENT, segment.times[-1])
    samples = samples_around(segment, time, stop)
    exact = samples[samples["state"]["time"] == time]
    sample = np.zeros(1, SAMPLE)
    if exact.size:
        sample["state"] = exact["state"]
        return sample
    run = following(samples, segment.centre, time, stop, settings)
    run.point_times = np.array([time])
    outcome = execute(run, settings.engine, capacity=16)
    raise_on_error(run, outcome)
    sample["state"] = outcome.points["state"]
    return sample


def state_at(trajectory: Trajectory, time: float, settings: Settings) -> State:
    holders = [s for s in trajectory.segments if s.start <= time <= s.stop]
    if not holders:
        raise PredictionError(
            f"the trajectory has no state at {Time(time)}", Status.ERROR_SAMPLES_START
        )
    state = _interpolate(holders[-1], time, settings)["state"][0]
    return State(time, state["position"], state["velocity"], holders[-1].centre)


def _cut(part: _Part, at_start: bool, at_stop: bool, settings: Settings) -> Records:
    """A part's samples. Where it meets another part, they end exactly."""
    samples = samples_around(part.segment, part.start, part.stop)
    times = samples["state"]["time"]
    kept = ((times > part.start) | (not at_start)) & ((times < part.stop) | (not at_stop))
    pieces = [samples[kept]]
    if at_start:
        pieces.insert(0, _interpolate(part.segment, part.start, settings))
    if at_stop:
        pieces.append(_interpolate(part.segment, part.stop, settings))
    samples = np.concatenate(pieces, dtype=SAMPLE)
    samples["starts_segment"] = np.arange(len(samples)) == 0
    return samples


def _join(parts: list[_Part], settings: Settings) -> Run:
    start, stop = parts[0].start, parts[-1].stop
    centre = common_centre(part.segment.centre for part in parts)
    if len(parts) == 1:
        return following(samples_around(*parts[0]), centre, start, stop, settings)
    pieces = []
    for part in parts:
        pieces.append(_cut(part, part is not parts[0], part is not parts[-1], settings))
        if part.segment.centre != centre:
            move_to_earth(pieces[-1]["state"], settings)
    return following(np.concatenate(pieces, dtype=SAMPLE), centre, start, stop, settings)


def _dense(parts: list[_Part], settings: Settings) -> list[_Part]:
    """A sparse stretch is a gap. If there is nothing else, the core is left to say why."""
    dense = [
        _Part(piece, max(piece.start, part.start), min(piece.stop, part.stop))
        for part in parts
        for piece in dense_pieces(*part, settings)
    ]
    return dense or parts


def runs_of(trajectory: Trajectory, start: float, stop: float, settings: Settings) -> list[Run]:
    """One run for each part of the span that has no gap."""
    groups: list[list[_Part]] = []
    for part in _dense(_parts(trajectory, start, stop), settings):
        if groups and part.start - groups[-1][-1].stop <= LONGEST_BRIDGE:
            groups[-1].append(part)
        else:
            groups.append([part])
    if not groups:
        raise PredictionError(
            f"the span {Time(start)} to {Time(stop)} lies in a gap of the trajectory",
            Status.ERROR_SAMPLES_START,
        )
    return [_join(group, settings) for group in groups]
