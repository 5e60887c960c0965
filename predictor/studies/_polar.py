"""Circular polar orbits in the Earth's cylindrical shadow."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from predictor.model.timescales import Floats
from predictor.studies._shared import RADIUS, period, radians, radius_outside, together

OBLIQUITY = np.radians(23.4392911)


class PolarShadow(NamedTuple):
    beta_deg: Floats  # the Sun's angle from the plane: the ellipse's semi-axes are R / sin(beta), R
    shadow_s: Floats
    period_s: Floats


def polar(date_deg: ArrayLike, plane_deg: ArrayLike, radius_km: ArrayLike) -> PolarShadow:
    """`date_deg` is the Sun's travel since the December solstice.

    `plane_deg` is the orbit's angle about the pole from the meridian of midnight.
    """
    date, plane, radius = together(
        radians("the date angle", date_deg),
        radians("the plane's angle", plane_deg),
        radius_outside("earth", "the orbit's radius", radius_km),
    )
    pole_to_axis = np.arccos(np.sin(OBLIQUITY) * np.cos(date))
    beta = np.arcsin(np.abs(np.sin(pole_to_axis) * np.sin(plane)))
    half_arc = np.arccos(np.minimum(np.sqrt(1 - (RADIUS["earth"] / radius) ** 2) / np.cos(beta), 1))
    turn = period("earth", radius)
    return PolarShadow(np.degrees(beta), half_arc / np.pi * turn, turn)
