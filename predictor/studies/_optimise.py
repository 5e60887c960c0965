"""Picks the orbit with the least shadow. The flight core evaluates the candidates."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from predictor.ground.ephemeris import ephemeris_table
from predictor.model.errors import PredictionError, Status
from predictor.model.names import choose
from predictor.model.options import Settings, check_range
from predictor.model.timescales import Floats
from predictor.prediction.engines import execute
from predictor.prediction.messages import raise_on_error
from predictor.prediction.requests import flight
from predictor.sources.state import State
from predictor.studies._genetic import Search
from predictor.studies._orbits import ELEMENTS, Ellipses, Orbits
from predictor.studies._shared import numbers

OBJECTIVES = ("period", "longest", "dark")
PAPERS_BOUNDS = {"inclination_deg": (8.0, 20.0), "apoapsis_height_km": (7000.0, 10000.0)}
# How far outside the period an eclipse that touches it is followed.
_OVERHANG_S = 2 * 86400.0


class Optimum(NamedTuple):
    orbit: Orbits
    best_shadow_s: float
    evaluations: list[int]  # after each batch,
    best_so_far_s: list[float]  # and the best by then


class Evaluator:
    """Holds one table for every candidate whose period is at most that of `widest`."""

    def __init__(self, widest: Orbits, objective: str, shadow: str) -> None:
        self._objective = choose("objective", objective, OBJECTIVES)
        self._overhang = _OVERHANG_S * (self._objective == "longest")
        ellipses = Ellipses(widest)
        self._epoch = ellipses.epoch
        last = self._epoch + ellipses.period.max() + self._overhang
        table = ephemeris_table(self._epoch - self._overhang, last)
        self._settings = Settings(forces="kepler", shadow=shadow, ephemeris=table)

    def _cost(self, state: State, period: float) -> float:
        stop = self._epoch + period
        run = flight(state, state.epoch, stop + self._overhang, self._settings)
        outcome = execute(run, "c", 64 + int((period + 2 * self._overhang) / 600))
        raise_on_error(run, outcome)
        if outcome.status.ends_early:
            raise PredictionError(f"for a candidate orbit, {outcome.status.text}", outcome.status)
        eclipses = outcome.eclipses
        lengths = eclipses["end"] - eclipses["start"]
        if self._objective == "longest":
            touches = (eclipses["end"] > self._epoch) & (eclipses["start"] < stop)
            return float(lengths[touches].max(initial=0))
        return float(
            (lengths if self._objective == "period" else eclipses["dark_equivalent_s"]).sum()
        )

    def __call__(self, orbits: Orbits) -> Floats:
        ellipses = Ellipses(orbits)
        costs = map(self._cost, ellipses.states(-self._overhang), ellipses.period.tolist())
        return np.reshape(list(costs), ellipses.shape)


def shadow_cost(
    orbits: Orbits = Orbits(), *, objective: str = "period", shadow: str = "cylinder"
) -> Floats:
    """Seconds, under two-body motion, for the period that starts at the epoch.

    `period` is all its shadow, `dark` its dark-equivalent time, and `longest` the whole of the
    longest eclipse that touches it.
    """
    return Evaluator(orbits, objective, shadow)(orbits)


def _box(bounds: Mapping[str, tuple[float, float]]) -> Floats:
    if not bounds:
        raise PredictionError("no element is free", Status.ERROR_ARGUMENT)
    for name, pair in bounds.items():
        if name not in ELEMENTS:
            raise PredictionError(f"{name!r} is not an element: use {', '.join(ELEMENTS)}")
        ends = numbers(f"a bound of {name}", pair, -1e9, 1e9)
        if ends.shape != (2,) or ends[0] >= ends[1]:
            raise PredictionError(
                f"the bounds of {name} must be a lower and a higher number, not {ends.tolist()}",
                Status.ERROR_OUT_OF_RANGE,
            )
    return np.array(list(bounds.values()), float).T


def problem(
    bounds: Mapping[str, tuple[float, float]], fixed: Orbits, objective: str, shadow: str
) -> tuple[Callable[[Floats], Orbits], Callable[[Floats], Floats]]:
    """From points of the unit cube (the last axis) to their orbits, and to their costs."""
    low, high = _box(bounds)
    if any(np.ndim(getattr(fixed, name)) for name in ELEMENTS):
        raise PredictionError("each fixed element must be one number", Status.ERROR_ARGUMENT)

    def orbits_at(points: Floats) -> Orbits:
        values: Any = np.clip(low + points * (high - low), low, high).T
        return replace(fixed, **dict(zip(bounds, values, strict=True)))

    # Checking the corners checks the whole box.
    corners = np.indices([2] * len(bounds), float).reshape(len(bounds), -1).T
    evaluate = Evaluator(orbits_at(corners), objective, shadow)
    return orbits_at, lambda points: evaluate(orbits_at(points))


def optimise(
    bounds: Mapping[str, tuple[float, float]] = PAPERS_BOUNDS,
    fixed: Orbits = Orbits(),
    *,
    objective: str = "period",
    shadow: str = "cylinder",
    seed: int = 1,
    evaluations: int = 2000,
    progress: Callable[[float], None] | None = None,
) -> Optimum:
    """Minimises `shadow_cost` over the elements that `bounds` names. A seed repeats a search."""
    check_range("the number of evaluations", evaluations, 1, 1e7)
    check_range("the seed", seed, 0, 2**63)
    orbits_at, cost = problem(bounds, fixed, objective, shadow)

    def reported(points: Floats) -> Floats:
        if progress and search.history:
            progress(search.history[-1][0] / evaluations)
        return cost(points)

    search: Search = Search(reported, len(bounds), int(evaluations), int(seed))
    search.run()
    counts, costs = zip(*search.history, strict=True)
    return Optimum(orbits_at(search.best_point), search.best_cost, list(counts), list(costs))
