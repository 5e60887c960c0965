"""A receiver's log."""

from typing import NamedTuple

from predictor.model.errors import PredictionError
from predictor.model.timescales import Floats


class FixLog(NamedTuple):
    """Rows in any order, each with its time and six numbers in km and km/s, about the Earth."""

    times: Floats
    states: Floats
    is_earth_fixed: bool  # or else on ICRF axes
    name: str
    empty_rows: int = 0  # which a receiver with no lock left, and which are not among the others
    warnings: tuple[str, ...] = ()  # of its reader


def check_centre(centre: str) -> None:
    if centre != "earth":
        raise PredictionError("fixes must be about the Earth")
