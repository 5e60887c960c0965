"""The Chinese paper's method: the cylinders of Moon and Earth cut the orbit plane in two ellipses.

Its equation for an ellipse is multiplied through by the sine of the Sun's elevation over the plane,
so that it holds with the Sun in the plane too, where the ellipse opens into a strip.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline

from predictor.ground.elements import mean_anomaly
from predictor.ground.kernel import open_kernel
from predictor.model.errors import PredictionError
from predictor.model.options import check_range
from predictor.model.timescales import Floats
from predictor.studies._orbits import Ellipses, Orbits
from predictor.studies._shared import RADIUS

Rows = NDArray[np.intp]
_GOLDEN = (3 - 5**0.5) / 2
_TOLERANCE = 1e-10
_MOST_POINTS = 5e6


class ShadowTimes(NamedTuple):
    """In one period from the epoch."""

    moon_s: Floats
    earth_s: Floats
    shadow_s: Floats  # their union
    period_s: Floats


class ShadowEllipse(NamedTuple):
    """In the orbit plane, with x to the periapsis. `along` points under the Sun."""

    radius: float
    along_x: Floats
    along_y: Floats
    sine: Floats  # of the Sun's elevation: the semi-axes are radius / sine and radius
    cosine: Floats
    body: Floats  # the last axis is along, across, and up from the plane

    def outside_by(self, x: Floats, y: Floats) -> Floats:
        """Negative in the shadow, which is only the part of the ellipse on the night side."""
        along = x * self.along_x + y * self.along_y - self.body[..., 0]
        across = y * self.along_x - x * self.along_y - self.body[..., 1]
        up = self.body[..., 2]
        within = np.hypot(along * self.sine + up * self.cosine, across) - self.radius
        return np.asarray(np.maximum(within, along * self.cosine - up * self.sine))


def _ellipse(radius: float, body: Floats, sun: Floats) -> ShadowEllipse:
    x, y, z = np.moveaxis((sun - body) / np.linalg.norm(sun - body, axis=-1, keepdims=True), -1, 0)
    bearing = np.arctan2(y, x)
    c, s = np.cos(bearing), np.sin(bearing)
    turned = [
        body[..., 0] * c + body[..., 1] * s,
        body[..., 1] * c - body[..., 0] * s,
        body[..., 2],
    ]
    return ShadowEllipse(radius, c, s, z, np.hypot(x, y), np.stack(turned, -1))


class Geometry:
    """The orbits' two shadows, as functions of true anomaly."""

    def __init__(self, orbits: Orbits, moving: bool) -> None:
        self.orbits = Ellipses(orbits)
        if self.orbits.centre != "moon":
            raise PredictionError("this method is for orbits of the Moon")
        self._moving = moving
        self._to_plane = np.stack([*self.orbits.axes, np.cross(*self.orbits.axes)], 1)
        seconds = np.arange(-3600.0, self.orbits.period.max() + 7200, 3600)
        with open_kernel() as kernel:
            kernel.check_covers(*(self.orbits.epoch + seconds[[0, -1]]))
            places = kernel.sun_and_other("moon", self.orbits.epoch + seconds)
        self._sun_and_earth = CubicSpline(seconds, np.stack(places, 1))

    def seconds(self, rows: Rows, anomaly: Floats) -> Floats:
        orbits = self.orbits
        swept = mean_anomaly(anomaly, orbits.eccentricity[rows]) - orbits.mean_anomaly[rows]
        return np.asarray(swept / (2 * np.pi) * orbits.period[rows])

    def place(self, rows: Rows, anomaly: Floats) -> tuple[Floats, Floats]:
        e = self.orbits.eccentricity[rows]
        r = self.orbits.periapsis[rows] * (1 + e) / (1 + e * np.cos(anomaly))
        return r * np.cos(anomaly), r * np.sin(anomaly)

    def ellipses(self, rows: Rows, anomaly: Floats) -> list[ShadowEllipse]:
        """The Moon's and the Earth's."""
        places = self._sun_and_earth(self.seconds(rows, anomaly) * self._moving)
        sun, earth = np.einsum("...ij,...bj->b...i", self._to_plane[rows], places)
        return [_ellipse(RADIUS["moon"], 0 * sun, sun), _ellipse(RADIUS["earth"], earth, sun)]

    def darkness(self, rows: Rows, anomaly: Floats) -> NDArray[np.bool_]:
        """In the Moon's shadow, in the Earth's, and in either."""
        place = self.place(rows, anomaly)
        moon, earth = (ellipse.outside_by(*place) < 0 for ellipse in self.ellipses(rows, anomaly))
        return np.stack([moon, earth, moon | earth])


def _golden_section(
    has_changed: Callable[[Floats], NDArray[np.bool_]], low: Floats, high: Floats
) -> Floats:
    while (high - low).max(initial=0) > _TOLERANCE:
        first, second = low + _GOLDEN * (high - low), high - _GOLDEN * (high - low)
        by_first, by_second = has_changed(first), has_changed(second)
        low = np.where(by_first, low, np.where(by_second, first, second))
        high = np.where(by_first, first, np.where(by_second, second, high))
    return (low + high) / 2


def lunar_ellipse(
    orbits: Orbits = Orbits(), *, moving: bool = True, steps: int = 360
) -> ShadowTimes:
    """Scans true anomaly in `steps`, so an arc that is shorter than one step can be missed.

    Sun and Earth are held where they are at the epoch, unless `moving`. There is no light time.
    """
    geometry = Geometry(orbits, moving)
    periods = geometry.orbits.period
    check_range("the number of steps", steps, 4, max(_MOST_POINTS // len(periods), 4))
    grid = geometry.orbits.anomaly[:, None] + np.linspace(0, 2 * np.pi, int(steps) + 1)
    dark = geometry.darkness(np.arange(len(periods))[:, None], grid)
    kinds, rows, columns = np.nonzero(np.diff(dark))
    was_dark = dark[kinds, rows, columns]

    def has_changed(anomaly: Floats) -> NDArray[np.bool_]:
        return np.asarray(geometry.darkness(rows, anomaly)[kinds, np.arange(len(rows))] != was_dark)

    edges = _golden_section(has_changed, grid[rows, columns], grid[rows, columns + 1])
    totals = dark[..., -1] * periods
    np.add.at(totals, (kinds, rows), np.where(was_dark, 1, -1) * geometry.seconds(rows, edges))
    return ShadowTimes(*(row.reshape(geometry.orbits.shape) for row in (*totals, periods)))
