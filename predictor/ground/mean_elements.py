"""The elements of a TLE or OMM, which only SGP4 can follow."""

import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from predictor.ground.sgp4_model import (
    ElementSet,
    drag_parameter,
    model_of,
    states_of,
    while_aloft,
)
from predictor.model.errors import PredictionError, Status
from predictor.model.sources import Segment, State, Trajectory, sound_segment
from predictor.model.timescales import DAY, Floats, Time

TRUSTED_DAYS = 14
MOST_YEARS = 5
# Radians between samples, at the perigee. Interpolation is then within a metre of SGP4.
_SWEEP, _MORE_FOR_A_CIRCLE, _NEARLY_ROUND = 0.2, 0.2, 0.03


def _decayed(elements: ElementSet, age: float) -> str:
    when = Time(elements.epoch + age)
    what = "decayed by" if age >= 0 else "no sound state at"
    return f"by SGP4, the orbit of the elements of {elements.epoch} has {what} {when}"


def _segment(elements: ElementSet, start: float, stop: float, warnings: list[str]) -> Segment:
    e = elements.eccentricity
    perigee_rate = elements.mean_motion * 2 * math.pi / DAY * math.sqrt((1 + e) / (1 - e) ** 3)
    sweep = _SWEEP + _MORE_FOR_A_CIRCLE / (1 + e / _NEARLY_ROUND)
    step = min(max(round(sweep / perigee_rate), 30), 1800)
    first, last = ((time - elements.epoch) // step for time in (start, stop))
    ages = np.arange(first - 1, last + 3) * step
    positions, velocities, lost = while_aloft(elements, ages)
    if lost is not None:
        if lost <= max(ages[3], 0):
            raise PredictionError(_decayed(elements, lost), Status.ERROR_ENDED_BEFORE_START)
        warnings.append(_decayed(elements, lost))
        ages = ages[: len(positions)]
    return sound_segment(elements.epoch + ages, positions, velocities, start, stop)


def _too_old(age: float) -> list[str]:
    if age <= TRUSTED_DAYS * DAY:
        return []
    return [
        f"the span reaches {age / DAY:.0f} days from the epoch of its elements: "
        "the times may be minutes off, or worse"
    ]


class MeanElements:
    """One object's sets of elements, as `read` gives them. `epoch` is that of the newest."""

    def __init__(self, sets: Iterable[ElementSet], name: str) -> None:
        self._sets = sorted({elements.epoch: elements for elements in sets}.values())
        self.epoch = self._sets[-1].epoch
        self.name = name
        self.warnings: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"<MeanElements {self.name!r} of {self.epoch}>"

    def trajectory(self, start: float, stop: float) -> Trajectory:
        """Samples of SGP4 between two times. At each, the set with the nearest epoch holds."""
        if not 0 < stop - start <= MOST_YEARS * 366 * DAY:
            raise PredictionError(
                f"mean elements are followed forward, for at most {MOST_YEARS} years",
                Status.ERROR_SPAN,
            )
        changes = [min(max((a.epoch + b.epoch) / 2, start), stop) for a, b in pairwise(self._sets)]
        segments, warnings, age = [], list(self.warnings), 0.0
        for elements, (first, last) in zip(
            self._sets, pairwise([start, *changes, stop]), strict=True
        ):
            if last > first:
                segments.append(_segment(elements, first, last, warnings))
                age = max(age, elements.epoch - first, segments[-1].stop - elements.epoch)
        return Trajectory(segments, name=self.name, warnings=warnings + _too_old(age))


def _nearest(source: MeanElements, time: float) -> ElementSet:
    return min(reversed(source._sets), key=lambda elements: abs(elements.epoch - time))


def states_at(source: MeanElements, times: Floats) -> Floats:
    """For a few times. A row is NaN where the orbit has decayed."""
    sets, states = [_nearest(source, time) for time in times], np.empty((len(times), 6))
    for elements in set(sets):
        held = np.array([own is elements for own in sets])
        states[held] = states_of(model_of(elements), elements.epoch, times[held] - elements.epoch)
    return states


def state_to_fly(source: MeanElements, start: float, stop: float) -> State:
    """The state of SGP4 at `start`, with its drag."""
    source.trajectory(start, start + 1.0)  # It refuses an orbit that has decayed.
    elements, (state,) = _nearest(source, start), states_at(source, np.array([start]))
    warnings = [*source.warnings, *_too_old(max(elements.epoch - start, stop - elements.epoch))]
    drag = drag_parameter(elements, start - elements.epoch)
    return State(start, state[:3], state[3:], name=source.name, drag_m2_kg=drag, warnings=warnings)


# What `read` gives and `predict` takes. The core itself takes only the first two.
Source = State | Trajectory | MeanElements
