"""What the Earth's air does to a ray that grazes it: how far it bends, and how much gets through.

A ray's height is that of its straight part, out in space. Nothing here is fitted to any twilight.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from firmware_sim.bus.bodies import RADIUS
from predictor.toolkit import Floats

TOP_KM = 90.0
# Heights in km, and molecules of air and of ozone in each cm^3: the US Standard Atmosphere of 1976.
_LEVELS = np.array(
    [
        [0, 2.55e19, 8.00e11],
        [5, 1.53e19, 5.67e11],
        [10, 8.60e18, 1.13e12],
        [15, 4.05e18, 2.57e12],
        [20, 1.85e18, 4.77e12],
        [25, 8.33e17, 4.32e12],
        [30, 3.83e17, 2.52e12],
        [35, 1.76e17, 1.40e12],
        [40, 8.31e16, 6.07e11],
        [45, 4.09e16, 2.03e11],
        [50, 2.14e16, 6.61e10],
        [60, 6.44e15, 7.33e9],
        [70, 1.72e15, 5.4e8],
        [80, 3.84e14, 1e8],
        [90, 7.12e13, 1e7],
        [100, 1.19e13, 1e6],
    ]
)
_SEA_LEVEL_REFRACTIVITY = 2.76e-4
# The bands of a silicon cell, and ozone's cross-section in each in cm^2 (Bremen's, at 233 K).
_BANDS_NM = np.arange(375.0, 1100.0, 50.0)
_OZONE_CM2 = 1e-21 * np.array([0, 0.06, 0.49, 2.14, 4.67, 3.74, 1.47, 0.51, 0.28, 0.14, *[0] * 5])
_RAYLEIGH_CM2 = 4.5e-27 * (550 / _BANDS_NM) ** 4
_SUN_K, _PLANCK_NM_K = 5772.0, 1.4388e7
# Round figures for a quiet stratosphere: even up to the layer's top, and then thinning.
_AEROSOL_PER_KM = 5e-4 * (550 / _BANDS_NM) ** 1.5
_AEROSOL_TOP_KM, _AEROSOL_SCALE_KM = 20.0, 4.0
# Cloud stops every ray at the ground, and evenly fewer up to the tropopause.
_CLOUD_TOP_KM = 12.0
_CM_PER_KM = 1e5


class Limb(NamedTuple):
    """From the ray that skims the ground to the one that clears the air."""

    heights: Floats
    bending: Floats
    transmission: Floats


@cache
def earth_limb() -> Limb:
    """Measured by refractive index times radius, every ray is straight (Bouguer's rule)."""
    radius, lowest = RADIUS["earth"], np.arange(0.0, _LEVELS[-1, 0], 0.25)
    # Smoothed, because a corner in the density would focus the light.
    air = np.exp(np.polyval(np.polyfit(_LEVELS[:, 0], np.log(_LEVELS[:, 1]), 7), lowest))
    ozone = np.exp(np.interp(lowest, _LEVELS[:, 0], np.log(_LEVELS[:, 2])))
    aerosol = np.exp(-np.maximum(lowest - _AEROSOL_TOP_KM, 0) / _AEROSOL_SCALE_KM)
    refractivity = _SEA_LEVEL_REFRACTIVITY * air / _LEVELS[0, 1]
    heights = lowest + refractivity * (radius + lowest)
    step_km = 10.0
    along_ray = np.hypot(radius + heights[:, None], np.arange(step_km / 2, 1200, step_km)) - radius

    def summed(values: Floats) -> Floats:
        return np.asarray(2 * step_km * np.interp(along_ray, heights, values, right=0).sum(axis=1))

    bending = -summed(np.gradient(refractivity, heights))
    true_km = np.gradient(lowest, heights)
    depths = (
        np.outer(summed(air * true_km), _RAYLEIGH_CM2 * _CM_PER_KM)
        + np.outer(summed(ozone * true_km), _OZONE_CM2 * _CM_PER_KM)
        + np.outer(summed(aerosol * true_km), _AEROSOL_PER_KM)
    )
    photons = _BANDS_NM**-4 / np.expm1(_PLANCK_NM_K / (_BANDS_NM * _SUN_K))
    cloudless = np.minimum(lowest / _CLOUD_TOP_KM, 1)
    transmission = cloudless * (np.exp(-depths) @ photons) / photons.sum()
    kept = lowest <= TOP_KM
    return Limb(heights[kept], bending[kept], transmission[kept])
