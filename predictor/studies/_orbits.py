"""Elliptic orbits by their elements, one or an array of them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from predictor.ground import elements, frames
from predictor.model.errors import PredictionError, Status
from predictor.model.names import body_name, choose
from predictor.model.timescales import Floats, Time, TimeLike
from predictor.sources.state import State
from predictor.studies._shared import FARTHEST, GM, RADIUS, numbers, period, radians, together

ELEMENTS = (
    "periapsis_height_km",
    "apoapsis_height_km",
    "inclination_deg",
    "node_deg",
    "argument_deg",
    "true_anomaly_deg",
)
FRAMES = ("icrf", "ecliptic", "moon-equator")


@dataclass(frozen=True)
class Orbits:
    """Elements at `epoch`. The defaults are the case of the Chinese paper, at its optimum."""

    periapsis_height_km: ArrayLike = 250.0
    apoapsis_height_km: ArrayLike = 7000.0
    inclination_deg: ArrayLike = 18.1832
    node_deg: ArrayLike = 300.0
    argument_deg: ArrayLike = 100.0
    true_anomaly_deg: ArrayLike = 0.0
    centre: str = "moon"
    frame: str | None = None  # by default, the centre's equator of J2000
    epoch: TimeLike = "2018-07-27T20:00:00"


def shape_of(centre: str, periapsis_km: ArrayLike, apoapsis_km: ArrayLike) -> tuple[Floats, Floats]:
    """The periapsis radius and the eccentricity, from two heights."""
    low, high = together(
        numbers("the periapsis height", periapsis_km, -FARTHEST, FARTHEST, " km"),
        numbers("the apoapsis height", apoapsis_km, -FARTHEST, FARTHEST, " km"),
    )
    if low.min() <= 0:
        raise PredictionError(
            f"a periapsis height of {low.min():.10g} km puts the orbit inside the {centre.title()}",
            Status.ERROR_INSIDE_BODY,
        )
    if (high < low).any():
        raise PredictionError("the apoapsis is below the periapsis", Status.ERROR_OUT_OF_RANGE)
    return low + RADIUS[centre], (high - low) / (high + low + 2 * RADIUS[centre])


class Ellipses:
    """`Orbits`, checked and flattened. Angles are radians, and axes are ICRF."""

    def __init__(self, orbits: Orbits) -> None:
        self.centre, self.epoch = body_name(orbits.centre), Time.of(orbits.epoch)
        own_frame = "moon-equator" if self.centre == "moon" else "icrf"
        frame = choose("frame", orbits.frame or own_frame, FRAMES)
        columns = together(
            *shape_of(self.centre, orbits.periapsis_height_km, orbits.apoapsis_height_km),
            radians("the inclination", orbits.inclination_deg, 0, 180),
            radians("the node", orbits.node_deg),
            radians("the argument of periapsis", orbits.argument_deg),
            radians("the true anomaly", orbits.true_anomaly_deg),
        )
        self.shape = columns[0].shape
        self.periapsis, self.eccentricity, i, node, argument, self.anomaly = map(np.ravel, columns)
        first, second = frames.vectors_to_icrf(
            elements.orbit_axes(i, node, argument), frame, self.epoch
        )
        self.axes: tuple[Floats, Floats] = (first, second)
        self.period = period(self.centre, self.periapsis / (1 - self.eccentricity))
        self.mean_anomaly = elements.mean_anomaly(self.anomaly, self.eccentricity)

    def states(self, after_s: float = 0.0) -> list[State]:
        mean = self.mean_anomaly + 2 * np.pi * after_s / self.period
        anomaly = elements.true_anomaly(mean, self.eccentricity)
        shape = (GM[self.centre], self.periapsis, self.eccentricity)
        vectors = zip(*elements.state_vectors(*shape, self.axes, anomaly), strict=True)
        return [State(self.epoch + after_s, r, v, self.centre) for r, v in vectors]
