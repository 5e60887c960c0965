"""The sunlight behind a round body, with air or without, by tracing rays.

Refraction keeps a ray's radiance. So the light is an integral, over the observer's sky, of the
Sun's brightness where each ray ends, times the share of it that the air lets through.
"""

from typing import NamedTuple

import numpy as np

from air import DENSITY, HEIGHTS, REFRACTIVITY, Air
from predictor.definitions.constants import AIR_TOP, ASTRONOMICAL_UNIT, SUN_RADIUS
from predictor.model.timescales import Floats

SILICON = (0.35, 1.1)  # micrometres
_BANDS = 15
_SUN_TEMPERATURE = 5772.0
_SECOND_RADIATION_CONSTANT = 14387.77  # micrometre kelvins


def _gauss(count: int) -> tuple[Floats, Floats]:
    """Nodes and weights on 0 to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2


class Spectrum:
    """Sunlight as a cell counts it, with one electron for each photon in its band."""

    def __init__(self, band: tuple[float, float] = SILICON) -> None:
        self.wavelengths = band[0] + (np.arange(_BANDS) + 0.5) * (band[1] - band[0]) / _BANDS
        energy = _SECOND_RADIATION_CONSTANT / (self.wavelengths * _SUN_TEMPERATURE)
        photons = self.wavelengths**-4 / np.expm1(energy)
        self.shares = photons / photons.sum()
        # Hestroffer and Magnan: brightness goes as the cosine of the Sun's surface to this power.
        self.darkening = float(self.shares @ (0.292 / self.wavelengths - 0.023))

    def brightness(self, radius2: Floats) -> Floats:
        """Relative to the disc's mean, at a squared distance from its centre in its radii."""
        return np.asarray(
            (1 + self.darkening / 2) * np.maximum(1 - radius2, 0) ** (self.darkening / 2)
        )


class Rays(NamedTuple):
    """Each passes the limb at a greater height than the last."""

    aim: Floats  # km from the body's centre to the ray's straight part
    bending: Floats  # rad
    transmission: Floats


def through(air: Air, radius: float, spectrum: Spectrum) -> Rays:
    lowest = AIR_TOP * np.linspace(0.0, 0.999, 1500)[:, None] ** 1.5
    # The square of the node is the height gained, which takes away the root at the lowest point.
    nodes, weights = _gauss(200)
    heights = lowest + (AIR_TOP - lowest) * nodes**2

    def along(profile: Floats, at: Floats = heights) -> Floats:
        return np.asarray(np.interp(at, HEIGHTS, profile))

    index = 1 + REFRACTIVITY * DENSITY
    aim = along(index, lowest) * (radius + lowest)  # Bouguer: index * radius * sine is constant.
    reach = along(index) * (radius + heights)
    path = 4 * (AIR_TOP - lowest) * nodes * weights * reach / np.sqrt(reach**2 - aim**2)
    turning = -along(np.gradient(np.log(index), HEIGHTS)) * aim / reach
    depth = sum(
        np.outer((path * along(profile)).sum(axis=1), column)
        for profile, column in air.dimmers(spectrum.wavelengths)
    )
    transmission = air.clear_share(lowest[:, 0]) * (np.exp(-depth) @ spectrum.shares)
    return Rays(aim[:, 0], (path * turning).sum(axis=1), transmission)


class Body:
    def __init__(self, radius: float, air: Air | None, spectrum: Spectrum | None = None) -> None:
        self.spectrum = spectrum or Spectrum()
        bare = Rays(np.array([radius]), np.zeros(1), np.ones(1))
        self.rays = through(air, radius, self.spectrum) if air else bare

    def rings(self, distance: float, low: float, high: float) -> tuple[Floats, Floats, Floats]:
        """Rings of the sky about the body, from `distance`; above the air, from `low` to `high`.

        For each: the angle from the body's centre, its bending, and its area per radian of its
        length, times its transmission.
        """
        # An observer inside the air is taken to see the whole of each ray below it.
        in_air = np.arcsin(np.minimum(self.rays.aim / distance, 1.0))
        widths = np.gradient(in_air) if len(in_air) > 1 else np.zeros(1)
        widths[-1] /= 2
        low = max(low, in_air[-1])
        nodes, weights = _ACROSS
        span = max(high - low, 0.0)
        angles = np.concatenate([in_air, low + span * nodes])
        passed = np.concatenate([widths * self.rays.transmission, span * weights])
        return angles, np.pad(self.rays.bending, (0, len(nodes))), passed * np.sin(angles)

    def light(self, behind: float, off_axis: float, sun: float = ASTRONOMICAL_UNIT) -> float:
        """The share of full sunlight, where `sun` is the Sun's distance from the body."""
        distance = np.hypot(behind, off_axis)
        apart = np.arctan2(off_axis, behind) - np.arctan2(off_axis, sun + behind)
        size = np.arcsin(SUN_RADIUS / np.hypot(off_axis, sun + behind))
        angles, bending, areas = self.rings(distance, apart - size, apart + size)
        # The ray bends at the body, which is nearer to the Sun than the observer is.
        ends = np.abs(angles - bending * sun / (sun + behind))
        on_sun = np.abs(ends - apart) < size
        ends, areas = ends[on_sun, None], areas[on_sun]
        # The haversine rule, for the part of each ring that lands on the Sun.
        nearest, spread = np.sin((ends - apart) / 2) ** 2, np.sin(ends) * np.sin(apart) + 1e-300
        edge = np.sin(size / 2) ** 2
        half_arc = 2 * np.arcsin(np.sqrt(np.minimum(edge - nearest, spread) / spread))
        nodes, weights = _ALONG
        radius2 = (nearest + spread * np.sin(half_arc * nodes / 2) ** 2) / edge
        gathered = 2 * half_arc[:, 0] * (self.spectrum.brightness(radius2) @ weights)
        return float(areas @ gathered / (4 * np.pi * edge))


_ACROSS, _ALONG = _gauss(400), _gauss(24)
