"""One set of mean elements under SGP4, by the sgp4 package or the core."""

import math
from typing import Any, NamedTuple

import numpy as np

from predictor.definitions.constants import EARTH, GM, MAX_AREA_TO_MASS
from predictor.ground import frames
from predictor.ground.drag import decay_rate
from predictor.ground.elements import lengths, shapes_of
from predictor.model.errors import PredictionError, Status
from predictor.model.timescales import DAY, Floats, Time, utc_dates
from predictor.native.navigation import MARGIN, Elements, Sgp4

_SGP4_DAY_ZERO = 2433281.5
_LOWEST = 6378.135 + 65  # Nothing stays in orbit below this radius.
_SAFE = _LOWEST + 100
_YOUNG_S = 30 * DAY
_LOOKS = 1.2 ** -np.arange(32.0)  # as shares of an age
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


def model_of(elements: ElementSet) -> Any:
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
    return bool(model_of(elements).method == "d")


def from_brouwer(elements: ElementSet) -> ElementSet:
    """With the mean motion of Kozai that SGP4 turns into this one of Brouwer."""
    kozai = elements
    for _ in range(6):  # Each round gains over two digits.
        model = model_of(kozai)
        brouwer = model.xke * model.a**-1.5 * 1440 / (2 * math.pi) if model.a > 0 else math.nan
        if not 0.5 < brouwer / kozai.mean_motion < 2:
            raise PredictionError("the elements are of no orbit", Status.ERROR_ELEMENTS)
        kozai = kozai._replace(mean_motion=kozai.mean_motion * elements.mean_motion / brouwer)
    return kozai


def _teme_states(model: Any, ages: Floats) -> tuple[Floats, Floats]:
    """Positions, which are NaN where the orbit has decayed, and velocities."""
    days = np.full(len(ages), model.jdsatepoch)
    errors, positions, velocities = model.sgp4_array(days, model.jdsatepochF + ages / DAY)
    positions[(errors != 0) | (lengths(positions) < _LOWEST)] = np.nan
    return positions, velocities


def states_of(model: Any, epoch: float, ages: Floats) -> Floats:
    """SGP4's own velocity is not quite the rate of its position, which interpolation needs.

    So the rate is that over a moment, less half of what the velocity gains in it.
    """
    (at, velocity), (after, later) = _teme_states(model, ages), _teme_states(model, ages + _NUDGE_S)
    states = np.hstack([at, (after - at) / _NUDGE_S - (later - velocity) / 2])
    return frames.states_to_icrf(states, "teme", epoch + ages)


def _by_the_core(elements: ElementSet, ages: Floats) -> tuple[Floats, Floats] | None:
    """Its SGP4 is the faster, and frees the GIL. It serves a near orbit that is well aloft."""
    axis = (GM[EARTH] * (DAY / (2 * math.pi * elements.mean_motion)) ** 2) ** (1 / 3)
    model = Sgp4(Elements(0.0, *elements[1:]))
    if model.status or axis * (1 - elements.eccentricity) < _SAFE:
        return None
    first, step, count = float(ages[0]), float(ages[1] - ages[0]), len(ages)
    start, spacing, matrices = frames.teme_grid(
        elements.epoch + first - MARGIN * step, (count + 2 * MARGIN) * step
    )
    axes = start - elements.epoch, spacing, matrices
    least, positions, velocities = model.sample(axes, first, step, count)
    return (positions, velocities) if least >= _LOWEST else None


def _first_loss(model: Any, age: float) -> float | None:
    """When the orbit decays, on the way from its epoch to `age`.

    Long after a decay, SGP4 gives positions again with no error, but never within a fifth of the
    decay's own age. So a few looks clear a young orbit whose perigee stays high.
    """
    if abs(age) < _YOUNG_S:
        positions, velocities = _teme_states(model, age * _LOOKS)
        if (shapes_of(model.mu, positions, velocities)[0] > _SAFE).all():
            return None
    ages = np.linspace(0, age, 5000)
    lost = ages[np.isnan(_teme_states(model, ages)[0][:, 0])]
    return float(lost[0]) if lost.size else None


def while_aloft(elements: ElementSet, ages: Floats) -> tuple[Floats, Floats, float | None]:
    """Positions and velocities at evenly spaced `ages` until the orbit decays, and when it does."""
    if found := _by_the_core(elements, ages):
        return *found, None
    model = model_of(elements)
    lost = _first_loss(model, min(max(ages[0], 0.0), ages[-1]))
    states = states_of(model, elements.epoch, ages) if lost is None else np.zeros((0, 6))
    if (is_lost := np.isnan(states[:, 3])).any():
        states, lost = states[: is_lost.argmax()], float(ages[is_lost.argmax()])
    return states[:, :3], states[:, 3:], lost


def _mean_motion_gain(elements: ElementSet, age: float, seconds: float) -> float:
    """By SGP4, as a share."""
    model, motions = model_of(elements), []
    for moment in (age, age + seconds):
        model.sgp4_tsince(moment / 60)
        motions.append(model.nm)
    return float(motions[1] / motions[0] - 1)


def drag_parameter(elements: ElementSet, age: float) -> float:
    """What gives, in the core's air, the decay that B* gives in SGP4's."""
    period = DAY / elements.mean_motion
    ages = age + np.linspace(0, period, 1000, endpoint=False)
    states = states_of(model_of(elements), elements.epoch, ages)
    states = states[~np.isnan(states).any(1)]
    rate = float(decay_rate(states[:, :3], states[:, 3:])) if states.size else 0.0
    gain = _mean_motion_gain(elements, age, period)
    gain -= _mean_motion_gain(elements._replace(bstar=0.0), age, period)
    return min(gain / period / rate, MAX_AREA_TO_MASS) if gain > 0 and rate > 0 else 0.0
