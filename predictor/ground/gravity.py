"""Gravity fields as uplink tables. EGM96 and GRGM900C are built in."""

import json
import math
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from predictor.definitions.constants import MAX_DEGREE
from predictor.ground import packing
from predictor.model.errors import PredictionError, Status
from predictor.model.names import BODIES, body_name
from predictor.model.options import DEFAULT_DEGREE


class Field(NamedTuple):
    gm: float
    radius: float
    degree: int
    terms: list[tuple[int, int, float, float]]  # n, m and normalised C and S, in order from n = 2


@cache
def built_in_field(body: str) -> Field:
    data = json.loads((Path(__file__).parent / "data" / f"{body}.json").read_bytes())
    return Field(data["gm_km3_s2"], data["radius_km"], MAX_DEGREE, data["normalised_n_m_c_s"])


def normalising_factor(n: int, m: int) -> float:
    ratio = math.factorial(n - m) / math.factorial(n + m)
    return math.sqrt((2 if m else 1) * (2 * n + 1) * ratio)


def packed(field: Field, body: str, degree: int) -> bytes:
    most = min(field.degree, MAX_DEGREE)
    if degree not in range(2, most + 1):
        raise PredictionError(
            f"the gravity field's degree must be 2 to {most}, not {degree!r}",
            Status.ERROR_OUT_OF_RANGE,
        )
    values = []
    for n, m, c, s in field.terms:
        if n <= degree:
            factor = normalising_factor(n, m)
            values += [c * factor, s * factor]
    parameters = (field.gm, field.radius)
    return packing.pack(
        packing.GRAVITY, np.array([values]), parameters, BODIES.index(body), int(degree)
    )


@cache
def gravity_table(body: str, degree: int = DEFAULT_DEGREE) -> bytes:
    """The uplink table of the Earth's or the Moon's field, to a degree and order of 2 to 20."""
    return packed(built_in_field(body_name(body)), body_name(body), degree)
