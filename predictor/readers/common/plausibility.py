"""Numbers that no spacecraft has, which a wrong unit or centre gives."""

import numpy as np

from predictor.ground.origins import ORIGINS
from predictor.model.errors import PredictionError, Status
from predictor.model.names import BODIES
from predictor.model.timescales import Floats
from predictor.readers.common.given import Basis
from predictor.reference.constants import GM, MAX_SPEED, RADIUS

_MOST_MISMATCH = 5.0  # between the velocities and the rate of the positions
_STILL_KM_S = 1e-3


def check_units(times: Floats, values: Floats, basis: Basis) -> None:
    """`values` are about the body. Medians are judged, so that a few bad rows decide nothing."""
    body, steps = BODIES.index(basis.body), np.diff(times)
    distances = np.linalg.norm(values[:, :3], axis=1)
    rates = np.linalg.norm(np.diff(values[:, :3], axis=0), axis=1) / np.maximum(steps, 1e-9)
    speeds = np.linalg.norm(values[:, 3:], axis=1) if values.shape[1] == 6 else rates[steps > 0]

    def fault(cause: str, status: Status = Status.ERROR_OUT_OF_RANGE) -> PredictionError:
        about = ORIGINS.get(basis.centre, basis.centre.title())
        return PredictionError(
            f"read in {basis.units} about the {about}, {cause}: check the units and the centre. "
            "--units gives a unit that the file does not state",
            status,
        )

    if (distance := np.median(distances)) < 0.9 * RADIUS[body]:
        cause = f"the path is inside the {basis.body.title()}, {distance:.4g} km from its centre"
        raise fault(cause, Status.ERROR_INSIDE_BODY)
    if speeds.size and (speed := np.median(speeds)) > MAX_SPEED:
        raise fault(f"the speed is {speed:.4g} km/s, and the limit is {MAX_SPEED:g}")
    is_dense = (steps > 0) & (steps**2 * GM[body] < distances[1:] ** 3)
    if values.shape[1] == 6 and is_dense.sum() > 2:
        stated, moved = np.median(speeds[1:][is_dense]), np.median(rates[is_dense])
        if max(stated, moved) > _MOST_MISMATCH * min(stated, moved) + _STILL_KM_S:
            raise fault(f"the speed is {stated:.4g} km/s, but the positions move at {moved:.4g}")
