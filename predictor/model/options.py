"""The options that every way of predicting shares."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypedDict

from predictor.definitions.constants import MAX_ATMOSPHERE, MAX_STEP, MIN_STEP
from predictor.model.errors import PredictionError, Status
from predictor.model.names import ENGINES, FORCES, SHADOWS, FilePath, choose

Progress = Callable[[float], None]  # It is told the fraction that is done.

DEFAULT_DEGREE = 8
MOST_EVENTS = 2**25


class Options(TypedDict, total=False):
    """Keyword arguments; docs/ground/python.md describes each."""

    forces: str
    propagate: bool
    engine: str
    shadow: str
    atmosphere_km: float
    step_s: float | None
    degree: int
    spk: FilePath | None
    ephemeris: bytes | None
    fallback: bool
    gravity: bytes | None
    max_events: int | None
    threshold: float | None


def check_range(what: str, value: float, low: float, high: float, unit: str = "") -> None:
    if not math.isfinite(value):
        raise PredictionError(f"{what} is NaN or infinite", Status.ERROR_NOT_FINITE)
    if not low <= value <= high:
        raise PredictionError(
            f"{what} must be {low:.10g} to {high:.10g}{unit}, not {value:.10g}",
            Status.ERROR_OUT_OF_RANGE,
        )


def _check_threshold(threshold: float) -> None:
    check_range("the threshold", threshold, -math.inf, math.inf)
    if not 0 < threshold < 1:
        raise PredictionError(
            f"the threshold is a fraction of sunlight, over 0 and under 1, not {threshold:.10g}",
            Status.ERROR_OUT_OF_RANGE,
        )


@dataclass
class Settings:
    """`Options` with their defaults, checked."""

    forces: str = "full"
    propagate: bool = False
    engine: str = "c"
    shadow: str = "ellipsoid"
    atmosphere_km: float = 0.0
    step_s: float | None = None
    degree: int = DEFAULT_DEGREE
    spk: FilePath | None = None
    ephemeris: bytes | None = None
    fallback: bool = False
    gravity: bytes | None = None
    max_events: int | None = None
    threshold: float | None = None

    def __post_init__(self) -> None:
        self.forces = choose("force model", self.forces, FORCES)
        self.engine = choose("engine", self.engine, ENGINES)
        self.shadow = choose("shadow model", self.shadow, SHADOWS)
        check_range("the atmosphere's height", self.atmosphere_km, 0.0, MAX_ATMOSPHERE, " km")
        if self.shadow == "real" and self.atmosphere_km:
            raise PredictionError(
                "real sunlight has its own air: give no atmosphere's height, or another shadow",
                Status.ERROR_OUT_OF_RANGE,
            )
        if self.threshold is not None:
            _check_threshold(self.threshold)
            self.threshold = float(self.threshold)
        if self.step_s is not None:
            if MAX_STEP < self.step_s < math.inf:
                raise PredictionError(
                    f"the step is too long: the most for any orbit is {MAX_STEP:g} s",
                    Status.ERROR_STEP_TOO_LONG,
                )
            check_range("the step", self.step_s, MIN_STEP, MAX_STEP, " s")
        if self.max_events is not None:
            check_range("the most events", self.max_events, 1, MOST_EVENTS)
