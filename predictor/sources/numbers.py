"""The checks that every source makes of its numbers."""

import numpy as np
from numpy.typing import ArrayLike

from predictor.definitions.constants import RADIUS
from predictor.model.errors import PredictionError, Status
from predictor.model.timescales import Floats

# For each body: a sample that is nearer to its centre has a wrong unit or centre.
LEAST_DISTANCE_KM = tuple(0.9 * radius for radius in RADIUS)


def checked_array(what: str, values: ArrayLike, shape: tuple[int, ...]) -> Floats:
    try:
        array = np.array(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise PredictionError(f"the {what} must be numbers", Status.ERROR_ARGUMENT) from error
    if array.shape != shape:
        raise PredictionError(
            f"the {what} must have the shape {shape}, not {array.shape}", Status.ERROR_ARGUMENT
        )
    if not np.isfinite(array).all():
        raise PredictionError(f"a number in the {what} is NaN or infinite", Status.ERROR_NOT_FINITE)
    array.flags.writeable = False
    return array
