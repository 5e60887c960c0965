"""Constants and checks that the studies share."""

import numpy as np
from numpy.typing import ArrayLike

from predictor.definitions import constants
from predictor.model.errors import PredictionError, Status
from predictor.model.names import BODIES
from predictor.model.options import check_range
from predictor.model.timescales import DAY, Floats

GM = dict(zip(BODIES, constants.GM, strict=True))
RADIUS = dict(zip(BODIES, constants.RADIUS, strict=True))
YEAR = 365.25 * DAY
FARTHEST = 3e6


def numbers(what: str, values: ArrayLike, least: float, most: float, unit: str = "") -> Floats:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError) as error:
        raise PredictionError(f"{what} must be numbers", Status.ERROR_ARGUMENT) from error
    if not array.size:
        raise PredictionError(f"{what} is empty", Status.ERROR_ARGUMENT)
    for extreme in (array.min(), array.max()):
        check_range(what, float(extreme), least, most, unit)
    return array


def radians(what: str, degrees: ArrayLike, least: float = -720, most: float = 720) -> Floats:
    return np.radians(numbers(what, degrees, least, most, " degrees"))


def radius_outside(body: str, what: str, radius: ArrayLike) -> Floats:
    array = numbers(what, radius, -FARTHEST, FARTHEST, " km")
    if array.min() <= RADIUS[body]:
        raise PredictionError(
            f"{what} of {array.min():.10g} km is inside the {body.title()}, "
            f"whose radius is {RADIUS[body]} km",
            Status.ERROR_INSIDE_BODY,
        )
    return array


def together(*arrays: ArrayLike) -> tuple[Floats, ...]:
    try:
        return tuple(np.broadcast_arrays(*arrays))
    except ValueError as error:
        shapes = ", ".join(str(np.shape(array)) for array in arrays)
        raise PredictionError(f"the shapes {shapes} do not fit together") from error


def period(body: str, semi_major_axis: ArrayLike) -> Floats:
    return np.asarray(2 * np.pi * np.sqrt(np.asarray(semi_major_axis, float) ** 3 / GM[body]))
