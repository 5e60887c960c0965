"""Dobroslavskiy: elliptic orbits in the ecliptic, and the Earth's umbra as a cone or a cylinder.

Angles are in the ecliptic, from the Sun's perigee.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from predictor.definitions.constants import SUN_RADIUS
from predictor.ground.elements import mean_anomaly, true_anomaly
from predictor.ground.kernel import AU
from predictor.model.timescales import Floats
from predictor.studies._shared import (
    RADIUS,
    YEAR,
    numbers,
    period,
    radians,
    radius_outside,
    together,
)

SUN_ECCENTRICITY = 0.0167086
_ARGUMENTS = np.arange(12) * np.pi / 6


class Transit(NamedTuple):
    entry_deg: Floats
    exit_deg: Floats
    shadow_s: Floats


def _orbit(semi_major_axis_km: ArrayLike, eccentricity: ArrayLike) -> tuple[Floats, ...]:
    a, e = together(
        radius_outside("earth", "the semi-major axis", semi_major_axis_km),
        numbers("the eccentricity", eccentricity, 0, 0.99),
    )
    radius_outside("earth", "the perigee", a * (1 - e))
    return a, e


def _transit(a: ArrayLike, e: ArrayLike, argument: ArrayLike, sun: Floats, cone: bool) -> Transit:
    """In radians. Each side of the shadow is a line, which the ellipse meets in closed form."""
    a, e, argument = np.asarray(a), np.asarray(e), np.asarray(argument)
    distance = AU * (1 - SUN_ECCENTRICITY**2) / (1 + SUN_ECCENTRICITY * np.cos(sun))
    taper = cone * np.arcsin((SUN_RADIUS - RADIUS["earth"]) / distance)
    edges = []
    for side in (1, -1):
        tangent = sun + np.pi - side * (np.pi / 2 - taper)
        # p cos(angle - tangent) = R (1 + e cos(angle - argument)), as one cosine.
        wave = a * (1 - e * e) / RADIUS["earth"] - e * np.exp(1j * (argument - tangent))
        edges.append(tangent + np.angle(wave) + side * np.arccos(1 / np.abs(wave)))
    # Past the tip of the cone its sides have crossed.
    entry, leaving = edges[0], np.maximum(*edges)
    swept = mean_anomaly(leaving - argument, e) - mean_anomaly(entry - argument, e)
    return Transit(entry, leaving, swept / (2 * np.pi) * period("earth", a))


def transit(
    semi_major_axis_km: ArrayLike,
    eccentricity: ArrayLike,
    argument_deg: ArrayLike,
    sun_deg: ArrayLike,
    *,
    cone: bool = True,
) -> Transit:
    """One pass through the shadow, with the Sun held at `sun_deg`."""
    angles = radians("the argument of perigee", argument_deg), radians("the Sun's angle", sun_deg)
    a, e, argument, sun = together(*_orbit(semi_major_axis_km, eccentricity), *angles)
    entry, leaving, seconds = _transit(a, e, argument, sun, cone)
    return Transit(np.degrees(entry) % 360, np.degrees(leaving) % 360, seconds)


def _suns_at_midnight(a: float, e: float) -> Floats:
    """The Sun's anomaly each time in a year that the orbit's is half a turn from it."""
    turn = float(period("earth", a))
    times = np.linspace(0, YEAR, int(64 * YEAR / turn) + 2000)
    sun = true_anomaly(2 * np.pi * times / YEAR, SUN_ECCENTRICITY)
    laps = (true_anomaly(2 * np.pi * times / turn, e) - sun) / (2 * np.pi) - 0.5
    before = np.flatnonzero(np.diff(np.floor(laps)))
    whole = np.floor(np.maximum(laps[before], laps[before + 1]))
    share = (whole - laps[before]) / (laps[before + 1] - laps[before])
    return np.asarray(sun[before] + share * (sun[before + 1] - sun[before]))


def yearly_share(
    semi_major_axis_km: ArrayLike, eccentricity: ArrayLike, *, cone: bool = True
) -> Floats:
    """The paper's equation 16: the passes of one year, each the mean of 12 arguments of perigee."""
    axes, eccentricities = _orbit(semi_major_axis_km, eccentricity)
    totals = [
        _transit(a, e, _ARGUMENTS, _suns_at_midnight(a, e)[:, None], cone).shadow_s.sum()
        for a, e in zip(axes.flat, eccentricities.flat, strict=True)
    ]
    return np.reshape(totals, axes.shape) / (len(_ARGUMENTS) * YEAR)


def long_run_share(
    semi_major_axis_km: ArrayLike, eccentricity: ArrayLike, *, cone: bool = True
) -> Floats:
    """The share of all time, over every place of the Sun and every argument of perigee.

    It is higher than `yearly_share`, which counts passes under a moving Sun but times them under a
    still one.
    """
    a, e = (x[..., None, None] for x in _orbit(semi_major_axis_km, eccentricity))
    sun = true_anomaly(np.arange(12) * np.pi / 6, SUN_ECCENTRICITY)[:, None]
    seconds = _transit(a, e, sun + np.arange(720) * np.pi / 360, sun, cone).shadow_s
    return np.asarray((seconds / period("earth", a)).mean((-2, -1)))
