"""Numbers that no spacecraft has, which a wrong unit or centre gives."""

import numpy as np

from predictor.definitions.constants import GM, INSTANT, MAX_SPEED
from predictor.ground.origins import ORIGINS
from predictor.model.errors import PredictionError, Status
from predictor.model.names import BODIES
from predictor.model.timescales import Floats
from predictor.readers.common.given import Basis
from predictor.sources.numbers import LEAST_DISTANCE_KM

_MOST_MISMATCH = 5.0  # between the velocities and the rate of the positions
_STILL_KM_S = 1e-3
_FEWEST_FOR_A_MEDIAN = 3


def _rates(times: Floats, values: Floats) -> Floats:
    """Of the position, in each interval."""
    chords = np.linalg.norm(np.diff(values[:, :3], axis=0), axis=1)
    return np.asarray(chords / np.maximum(np.diff(times), INSTANT))  # A time may come twice.


def velocity_mismatch(times: Floats, values: Floats, body: str) -> str | None:
    """In words, if the velocities are far from the rate of the positions."""
    steps, distances = np.diff(times), np.linalg.norm(values[1:, :3], axis=1)
    is_dense = (steps > 0) & (steps**2 * GM[BODIES.index(body)] < distances**3)
    if values.shape[1] == 3 or is_dense.sum() < _FEWEST_FOR_A_MEDIAN:
        return None
    stated = np.median(np.linalg.norm(values[1:, 3:], axis=1)[is_dense])
    moved = np.median(_rates(times, values)[is_dense])
    if max(stated, moved) <= _MOST_MISMATCH * min(stated, moved) + _STILL_KM_S:
        return None
    return f"the speed is {stated:.4g} km/s, but the positions move at {moved:.4g}"


def check_units(times: Floats, values: Floats, basis: Basis) -> None:
    """`values` are about the body. Medians are judged, so that a few bad rows decide nothing."""
    distance = np.median(np.linalg.norm(values[:, :3], axis=1))
    speeds = np.linalg.norm(values[:, 3:], axis=1)
    if values.shape[1] == 3:
        speeds = _rates(times, values)[np.diff(times) > 0]

    def fault(cause: str, status: Status = Status.ERROR_OUT_OF_RANGE) -> PredictionError:
        about = ORIGINS.get(basis.centre, basis.centre.title())
        return PredictionError(
            f"read in {basis.units} about the {about}, {cause}: check the units and the centre. "
            "--units gives a unit that the file does not state",
            status,
        )

    if distance < LEAST_DISTANCE_KM[BODIES.index(basis.body)]:
        cause = f"the path is inside the {basis.body.title()}, {distance:.4g} km from its centre"
        raise fault(cause, Status.ERROR_INSIDE_BODY)
    if speeds.size and (speed := np.median(speeds)) > MAX_SPEED:
        raise fault(f"the speed is {speed:.4g} km/s, and the limit is {MAX_SPEED:g}")
    if mismatch := velocity_mismatch(times, values, basis.body):
        raise fault(mismatch)
