"""The error of the ellipse method against the flight core."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from predictor.ground.kernel import open_kernel
from predictor.model.timescales import Floats, Time
from predictor.prediction.api import predict
from predictor.studies._lunar_ellipse import lunar_ellipse
from predictor.studies._orbits import Ellipses, Orbits


class EdgeErrors(NamedTuple):
    """The method's time in the Moon's shadow, and half of how much longer it is than the core's."""

    moon_s: Floats
    against_cylinder_s: Floats
    against_umbra_s: Floats
    against_penumbra_s: Floats


def error_by_height(orbit: Orbits, heights_km: ArrayLike, steps: int) -> EdgeErrors:
    """For circular polar orbits that start under the Sun at `orbit`'s epoch."""
    with open_kernel() as kernel:
        sun, _ = kernel.sun_and_other("moon", np.array([Time.of(orbit.epoch)]))
    x, y, z = sun[0]
    angles = np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))])
    circles = Orbits(
        heights_km, heights_km, 90, angles[0], angles[1], 0, "moon", "icrf", orbit.epoch
    )
    method, ellipses = lunar_ellipse(circles, steps=steps).moon_s, Ellipses(circles)
    core = []
    for state, period in zip(ellipses.states(), ellipses.period, strict=True):
        cylinder, cones = (
            [
                e
                for e in predict(state, hours=period / 3600, forces="kepler", shadow=s).events
                if e.body == "moon"
            ]
            for s in ("cylinder", "ellipsoid")
        )
        umbra = [event for event in cones if event.kind == "umbra"]
        core.append(
            [sum(event.duration_s for event in events) for events in (cylinder, umbra, cones)]
        )
    return EdgeErrors(method, *(method - np.transpose(core)) / 2)
