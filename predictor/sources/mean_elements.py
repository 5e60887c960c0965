"""The elements of a TLE or OMM, which only SGP4 can follow."""

import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from predictor.ground.elements import lengths
from predictor.ground.sgp4_model import (
    ElementSet,
    drag_parameter,
    model_of,
    states_of,
    while_aloft,
)
from predictor.model.errors import PredictionError, Status, roughly
from predictor.model.fixes import FixLog
from predictor.model.timescales import DAY, Floats, Time
from predictor.sources.source import FlightCheck, Interpolator, Source
from predictor.sources.state import State
from predictor.sources.trajectory import Segment, Trajectory

TRUSTED_DAYS = 14
MOST_YEARS = 5
_MOST_FROM_SGP4_S = 10.0
_SHORTEST_STEP_S, _LONGEST_STEP_S = 30, 1800
# Radians between samples, at the perigee. Interpolation is then within a metre of SGP4.
_SWEEP, _MORE_FOR_A_CIRCLE, _NEARLY_ROUND = 0.2, 0.2, 0.03


def _decayed(elements: ElementSet, age: float) -> str:
    when = Time(elements.epoch + age)
    what = "decayed by" if age >= 0 else "no valid state at"
    return f"by SGP4, the orbit of the elements of {elements.epoch} has {what} {when}"


def _segment(elements: ElementSet, start: float, stop: float, warnings: list[str]) -> Segment:
    e = elements.eccentricity
    perigee_rate = elements.mean_motion * 2 * math.pi / DAY * math.sqrt((1 + e) / (1 - e) ** 3)
    sweep = _SWEEP + _MORE_FOR_A_CIRCLE / (1 + e / _NEARLY_ROUND)
    step = min(max(round(sweep / perigee_rate), _SHORTEST_STEP_S), _LONGEST_STEP_S)
    first, last = ((time - elements.epoch) // step for time in (start, stop))
    ages = np.arange(first - 1, last + 3) * step
    positions, velocities, lost = while_aloft(elements, ages)
    if lost is not None:
        if lost <= max(ages[3], 0):
            raise PredictionError(_decayed(elements, lost), Status.ERROR_ENDED_BEFORE_START)
        warnings.append(_decayed(elements, lost))
        ages = ages[: len(positions)]
    return Segment(elements.epoch + ages, positions, velocities, start=start, stop=stop)


def _too_old(age: float) -> list[str]:
    if age <= TRUSTED_DAYS * DAY:
        return []
    return [
        f"the span reaches {age / DAY:.0f} days from the epoch of its elements: "
        "the times may be minutes off, or worse"
    ]


class MeanElements(Source):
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

    def _own_span(self) -> tuple[Time, None]:
        return self.epoch, None

    def _samples_to_follow(self, start: Time, stop: Time) -> Trajectory:
        return self.trajectory(start, stop)

    def _state_to_fly(self, start: Time, stop: Time, interpolate: Interpolator) -> State:
        """That of SGP4, with its drag."""
        self.trajectory(start, start + 1.0)  # It refuses an orbit that has decayed.
        elements, (row,) = self._nearest(start), self._states_at(np.array([start]))
        warnings = [*self.warnings, *_too_old(max(elements.epoch - start, stop - elements.epoch))]
        drag = drag_parameter(elements, start - elements.epoch)
        return State(start, row[:3], row[3:], name=self.name, drag_m2_kg=drag, warnings=warnings)

    def _flight_check(self) -> FlightCheck:
        return self._parting_warnings

    def _as_fixes(self) -> FixLog:
        raise PredictionError("the file holds mean elements, which are not fixes")

    def _nearest(self, time: float) -> ElementSet:
        return min(reversed(self._sets), key=lambda elements: abs(elements.epoch - time))

    def _states_at(self, times: Floats) -> Floats:
        """For a few times. A row is NaN where the orbit has decayed."""
        sets, rows = [self._nearest(time) for time in times], np.empty((len(times), 6))
        for elements in set(sets):
            held = np.array([own is elements for own in sets])
            rows[held] = states_of(model_of(elements), elements.epoch, times[held] - elements.epoch)
        return rows

    def _parting_warnings(self, times: Floats, positions: Floats, velocities: Floats) -> list[str]:
        apart = np.linalg.norm(self._states_at(times)[:, :3] - positions, axis=1)
        seconds = np.nan_to_num(apart / lengths(velocities)).max()
        if seconds <= _MOST_FROM_SGP4_S:
            return []
        return [
            f"the flight parts from SGP4 by about {roughly(seconds)} s: one of its states "
            "gives the period and the drag only roughly. Without --propagate, SGP4 is followed"
        ]
