"""One set of mean elements under SGP4, by the sgp4 package."""

import math
from typing import Any, NamedTuple

import numpy as np

from predictor.ground import frames
from predictor.ground.drag import decay_rate
from predictor.model.errors import PredictionError, Status
from predictor.model.timescales import DAY, Floats, Time, utc_dates
from predictor.reference.request import MAX_AREA_TO_MASS

_SGP4_DAY_ZERO = 2433281.5
_LOWEST_RADIUS = 6378.135 + 65  # Nothing stays in orbit below this.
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


def teme_positions(model: Any, ages: Floats) -> Floats:
    """In TEME; NaN where the orbit has decayed."""
    days = np.full(len(ages), model.jdsatepoch)
    errors, positions, _ = model.sgp4_array(days, model.jdsatepochF + ages / DAY)
    positions[(errors != 0) | (np.linalg.norm(positions, axis=1) < _LOWEST_RADIUS)] = np.nan
    return np.asarray(positions)


def states_of(model: Any, epoch: float, ages: Floats) -> Floats:
    """SGP4's own velocity is not quite the rate of its position, which interpolation needs."""
    before, at, after = (teme_positions(model, ages + nudge) for nudge in (-_NUDGE_S, 0, _NUDGE_S))
    states = np.hstack([at, (after - before) / (2 * _NUDGE_S)])
    is_lost = np.isnan(states).any(1)
    states[~is_lost] = frames.states_to_icrf(states[~is_lost], "teme", epoch + ages[~is_lost])
    return states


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
    rate = decay_rate(states[:, :3], states[:, 3:]) if states.size else 0.0
    gain = _mean_motion_gain(elements, age, period)
    gain -= _mean_motion_gain(elements._replace(bstar=0.0), age, period)
    return min(gain / period / rate, MAX_AREA_TO_MASS) if gain > 0 and rate > 0 else 0.0
