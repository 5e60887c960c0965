"""Which model the ephemeris type of a TLE or OMM asks for, and whether that is plain SGP4.

To the US Space Force, type 2 is SGP4 with Brouwer's mean motion. In Spacetrack Report 3, types 2
and 3 have Kozai's, and are the near-Earth and the deep-space model whatever the period.
"""

from predictor.ground.sgp4_model import ElementSet, from_brouwer, is_deep_space
from predictor.model.errors import PredictionError
from predictor.model.names import choose

MEAN_MOTIONS = ("kozai", "brouwer")
_PLAIN = ("", "SGP4", "SGP/SGP4", "TLE")
_OTHERS = {"1": "SGP", "4": "SGP4-XP, or SGP8", "5": "SDP8", "6": "special perturbations"}
_BROUWER = "if its mean motion is Brouwer's, give --mean-motion brouwer"
_KOZAI = "if it is meant for plain SGP4, give --mean-motion kozai"
# By the type, and the type that plain SGP4 would choose for the period.
_ADVICE = {
    ("2", "2"): f"which has two meanings: {_BROUWER}; {_KOZAI}",
    ("2", "3"): f"which has two meanings: {_BROUWER}; the near-Earth model is not flown on a "
    "period of 225 minutes or more",
    ("3", "3"): f"the deep-space model: {_KOZAI}",
}


def as_type_0(elements: ElementSet, stated: str, mean_motion: str | None) -> ElementSet:
    kind = stated.upper().removesuffix(".0").lstrip("0")
    meant = mean_motion and choose("mean motion", mean_motion, MEAN_MOTIONS)
    if kind in _PLAIN:
        if meant == "brouwer":
            raise PredictionError("--mean-motion is brouwer, but that of ephemeris type 0 is kozai")
        return elements
    usual = "3" if is_deep_space(elements) else "2"
    if (kind, meant) == (usual, "kozai"):
        return elements
    if (kind, meant) == ("2", "brouwer"):
        return from_brouwer(elements)
    refusal = f"{_OTHERS.get(kind, 'another model')}: only SGP4, type 0, is supported"
    raise PredictionError(
        f"the elements have the ephemeris type {kind[:20]}, {_ADVICE.get((kind, usual), refusal)}"
    )
