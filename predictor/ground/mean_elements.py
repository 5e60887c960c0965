"""The elements of a TLE or OMM, which only SGP4 can follow."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from predictor.ground import frames
from predictor.ground.drag import decay_rate
from predictor.model.errors import PredictionError, Status
from predictor.model.sources import Segment, State, Trajectory
from predictor.model.timescales import DAY, Floats, Time, utc_dates
from predictor.reference.request import MAX_AREA_TO_MASS

TRUSTED_DAYS = 14
MOST_YEARS = 5
_SGP4_DAY_ZERO = 2433281.5
_SWEEP = 0.12  # radians between samples, at the perigee
_LOWEST_RADIUS = 6378.135 + 65  # Nothing stays in orbit below this.
_CHUNK = 50_000
_NUDGE_S = 0.25


class ElementSet(NamedTuple):
    """As a TLE gives them: degrees, turns in a day, and inverse Earth radii."""

    epoch: Time
    mean_motion: float
    eccentricity: float
    inclination: float
    node: float
    argument: float
    mean_anomaly: float
    bstar: float


def _model(elements: ElementSet) -> Any:
    from sgp4.api import WGS72, Satrec

    first, second = utc_dates(elements.epoch)
    model = Satrec()
    model.sgp4init(
        WGS72,
        "i",
        0,
        float(first - _SGP4_DAY_ZERO + second),
        elements.bstar,
        0.0,  # SGP4 makes no use of the mean motion's two derivatives.
        0.0,
        elements.eccentricity,
        math.radians(elements.argument),
        math.radians(elements.inclination),
        math.radians(elements.mean_anomaly),
        elements.mean_motion * 2 * math.pi / 1440,
        math.radians(elements.node),
    )
    return model


def is_deep_space(elements: ElementSet) -> bool:
    return bool(_model(elements).method == "d")


def from_brouwer(elements: ElementSet) -> ElementSet:
    """With the mean motion of Kozai that SGP4 turns into this one of Brouwer."""
    kozai = elements
    for _ in range(6):  # Each round gains over two digits.
        model = _model(kozai)
        brouwer = model.xke * model.a**-1.5 * 1440 / (2 * math.pi) if model.a > 0 else math.nan
        if not 0.5 < brouwer / kozai.mean_motion < 2:
            raise PredictionError("the elements are of no orbit", Status.ERROR_ELEMENTS)
        kozai = kozai._replace(mean_motion=kozai.mean_motion * elements.mean_motion / brouwer)
    return kozai


def _positions(model: Any, ages: Floats) -> Floats:
    """In TEME; NaN where the orbit has decayed."""
    days = np.full(len(ages), model.jdsatepoch)
    errors, positions, _ = model.sgp4_array(days, model.jdsatepochF + ages / DAY)
    positions[(errors != 0) | (np.linalg.norm(positions, axis=1) < _LOWEST_RADIUS)] = np.nan
    return np.asarray(positions)


def _states(model: Any, epoch: float, ages: Floats) -> Floats:
    """SGP4's own velocity is not quite the rate of its position, which interpolation needs."""
    before, at, after = (_positions(model, ages + nudge) for nudge in (-_NUDGE_S, 0, _NUDGE_S))
    states = np.hstack([at, (after - before) / (2 * _NUDGE_S)])
    is_lost = np.isnan(states).any(1)
    states[~is_lost] = frames.states_to_icrf(states[~is_lost], "teme", epoch + ages[~is_lost])
    return states


def _decayed(elements: ElementSet, age: float) -> str:
    when = Time(elements.epoch + age)
    what = "decayed by" if age >= 0 else "no sound state at"
    return f"by SGP4, the orbit of the elements of {elements.epoch} has {what} {when}"


def _segment(elements: ElementSet, start: float, stop: float, warnings: list[str]) -> Segment:
    model, e = _model(elements), elements.eccentricity
    perigee_rate = elements.mean_motion * 2 * math.pi / DAY * math.sqrt((1 + e) / (1 - e) ** 3)
    step = min(max(round(_SWEEP / perigee_rate), 30), 1800)
    first, last = ((time - elements.epoch) // step for time in (start, stop))
    ages = np.arange(first - 1, last + 3) * step
    # Long after a decay, SGP4 gives positions again, with no error.
    way = np.linspace(0, np.clip(0, ages[0], ages[-1]), 5000)
    lost = way[np.isnan(_positions(model, way)[:, 0])]
    if not lost.size:
        chunks = np.array_split(ages, len(ages) // _CHUNK + 1)
        states = np.vstack([_states(model, elements.epoch, chunk) for chunk in chunks])
        lost = ages[np.isnan(states).any(1)]
    if lost.size:
        if lost[0] <= max(ages[3], 0):
            raise PredictionError(_decayed(elements, lost[0]), Status.ERROR_ENDED_BEFORE_START)
        warnings.append(_decayed(elements, lost[0]))
        states, ages = states[ages < lost[0]], ages[ages < lost[0]]
    return Segment(elements.epoch + ages, states[:, :3], states[:, 3:], start=start, stop=stop)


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
        changes = [(a.epoch + b.epoch) / 2 for a, b in pairwise(self._sets)]
        segments, warnings, age = [], list(self.warnings), 0.0
        for elements, (first, last) in zip(
            self._sets, pairwise(np.clip([start, *changes, stop], start, stop)), strict=True
        ):
            if last > first:
                segments.append(_segment(elements, first, last, warnings))
                age = max(age, elements.epoch - first, segments[-1].stop - elements.epoch)
        return Trajectory(segments, name=self.name, warnings=warnings + _too_old(age))


def _mean_motion_gain(elements: ElementSet, age: float, seconds: float) -> float:
    """By SGP4, as a share."""
    model, motions = _model(elements), []
    for moment in (age, age + seconds):
        model.sgp4_tsince(moment / 60)
        motions.append(model.nm)
    return float(motions[1] / motions[0] - 1)


def _drag_m2_kg(elements: ElementSet, age: float) -> float:
    """What gives, in the core's air, the decay that B* gives in SGP4's."""
    period = DAY / elements.mean_motion
    ages = age + np.linspace(0, period, 1000, endpoint=False)
    states = _states(_model(elements), elements.epoch, ages)
    states = states[~np.isnan(states).any(1)]
    rate = decay_rate(states[:, :3], states[:, 3:]) if states.size else 0.0
    gain = _mean_motion_gain(elements, age, period)
    gain -= _mean_motion_gain(elements._replace(bstar=0.0), age, period)
    return min(gain / period / rate, MAX_AREA_TO_MASS) if gain > 0 and rate > 0 else 0.0


def state_to_fly(source: MeanElements, start: float, stop: float) -> State:
    """The state of SGP4 at `start`, with its drag."""
    source.trajectory(start, start + 1.0)  # It refuses an orbit that has decayed.
    elements = min(reversed(source._sets), key=lambda elements: abs(elements.epoch - start))
    age = start - elements.epoch
    (state,) = _states(_model(elements), elements.epoch, np.array([age]))
    warnings = [*source.warnings, *_too_old(max(-age, stop - elements.epoch))]
    drag = _drag_m2_kg(elements, age)
    return State(start, state[:3], state[3:], name=source.name, drag_m2_kg=drag, warnings=warnings)


# What `read` gives and `predict` takes. The core itself takes only the first two.
Source = State | Trajectory | MeanElements
