"""The Earth's air, as sunlight meets it: what bends a ray, and what takes light out of it.

Heights are km and wavelengths micrometres. docs/design/sunlight.md gives the source of each figure.
"""

from dataclasses import dataclass

import numpy as np
from scipy.integrate import cumulative_trapezoid

from predictor.definitions.constants import AIR_TOP
from predictor.model.timescales import Floats

HEIGHTS = np.linspace(0.0, AIR_TOP, 10001)

# The US Standard Atmosphere of 1976: temperatures in K, at geopotential heights.
_LAYER_BASES = (0.0, 11.0, 20.0, 32.0, 47.0, 51.0, 71.0, 84.852)
_TEMPERATURES = (288.15, 216.65, 216.65, 228.65, 270.65, 270.65, 214.65, 186.946)
_HYDROSTATIC = 34.1632  # K/km: gravity, times molar mass, over the gas constant
_GEOPOTENTIAL_RADIUS = 6356.766

# The speed of light is less by this share in air at sea level. It varies 3% over the band.
REFRACTIVITY = 2.76e-4

# Bird and Riordan's absorption by ozone, per cm of the pure gas.
_OZONE_WAVELENGTHS = (0.44, 0.48, 0.52, 0.55, 0.57, 0.61, 0.63, 0.656, 0.69, 0.724, 0.78)
_OZONE_ABSORPTION = (0.0, 0.014, 0.048, 0.085, 0.12, 0.12, 0.09, 0.065, 0.028, 0.012, 0.0)


def _standard_density() -> Floats:
    """At HEIGHTS, relative to sea level."""
    geopotential = HEIGHTS / (1 + HEIGHTS / _GEOPOTENTIAL_RADIUS)
    temperature = np.interp(geopotential, _LAYER_BASES, _TEMPERATURES)
    pressure = np.exp(
        -_HYDROSTATIC * cumulative_trapezoid(1 / temperature, geopotential, initial=0)
    )
    return np.asarray(pressure * temperature[0] / temperature)


DENSITY = _standard_density()


def _share_per_km(profile: Floats) -> Floats:
    return np.asarray(profile / cumulative_trapezoid(profile, HEIGHTS)[-1])


def _layer(peak: float, thickness: float) -> Floats:
    """A layer that fades by e in each `thickness`, far above and below its peak."""
    return _share_per_km(np.cosh((HEIGHTS - peak) / (2 * thickness)) ** -2)


@dataclass(frozen=True)
class Air:
    """An optical depth is that of the whole column, straight up, at 0.55 micrometres."""

    ozone_cm: float = 0.3
    ozone_peak: float = 20.0
    stratospheric_depth: float = 0.005
    stratospheric_peak: float = 15.0
    haze_depth: float = 0.1
    # A ray that passes below the first is stopped by cloud; one above the second never is.
    cloud_tops: tuple[float, float] = (5.0, 14.0)

    def dimmers(self, wavelengths: Floats) -> list[tuple[Floats, Floats]]:
        """For each, its share per km at HEIGHTS, and its optical depth at `wavelengths`."""
        rayleigh = 1 / (wavelengths**4 * (115.6406 - 1.3366 / wavelengths**2))
        ozone = np.interp(wavelengths, _OZONE_WAVELENGTHS, _OZONE_ABSORPTION)
        aerosol = (wavelengths / 0.55) ** -1.14
        return [
            (_share_per_km(DENSITY), rayleigh),
            (_layer(self.ozone_peak, 4.5), self.ozone_cm * ozone),
            (_layer(self.stratospheric_peak, 3.0), self.stratospheric_depth * aerosol),
            (_share_per_km(np.exp(-HEIGHTS / 1.5)), self.haze_depth * aerosol),
        ]

    def clear_share(self, lowest: Floats) -> Floats:
        """Of the rays whose lowest point is at these heights, the share that meets no cloud."""
        return np.asarray(np.interp(lowest, self.cloud_tops, (0.0, 1.0)))
