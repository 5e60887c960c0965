"""the orbit with the least shadow, by a genetic algorithm with tabu search"""

import argparse
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from predictor import PredictionError, Time
from predictor.cli.console import progress_bar
from predictor.cli.studies.shared import OPTION_OF, Finding, add_number, add_orbit, orbit_of
from predictor.model.names import SHADOWS, choose
from predictor.studies import Orbits, optimise, shadow_cost
from predictor.studies._optimise import OBJECTIVES, PAPERS_BOUNDS

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--free",
        nargs=3,
        action="append",
        metavar=("ELEMENT", "LOW", "HIGH"),
        help="may be repeated (default: inclination 8 20, and apoapsis-height 7000 10000)",
    )
    add_orbit(parser, Orbits())
    parser.add_argument(
        "--objective",
        choices=OBJECTIVES,
        default="period",
        help="all shadow in one period (default), the longest eclipse, or dark-equivalent time",
    )
    parser.add_argument("--shadow", choices=SHADOWS, default="cylinder", help="(default: cylinder)")
    add_number(parser, "evaluations", 2000, "N")
    add_number(parser, "seed", 1, "N")


def _bounds(given: list[list[str]] | None) -> dict[str, tuple[float, float]]:
    names, bounds = {option: name for name, option in OPTION_OF.items()}, {}
    for option, low, high in given or ():
        name = names[choose("element", option, list(names))]
        if name in bounds:
            raise PredictionError(f"--free {option} is given twice")
        try:
            bounds[name] = (float(low), float(high))
        except ValueError:
            raise PredictionError(
                f"--free {option} needs two numbers, not {low} and {high}"
            ) from None
    return bounds or PAPERS_BOUNDS


def run(arguments: argparse.Namespace) -> Finding:
    bounds = _bounds(arguments.free)
    model = {"objective": arguments.objective, "shadow": arguments.shadow}
    search = {"seed": arguments.seed, "evaluations": arguments.evaluations}
    with progress_bar() as progress:
        best = optimise(bounds, orbit_of(arguments), progress=progress, **model, **search)
    elements = {name: float(getattr(best.orbit, name)) for name in OPTION_OF}
    about = {
        "centre": best.orbit.centre,
        "epoch": Time.of(best.orbit.epoch).utc,
        "free": list(bounds),
    }

    def draw(figure: "Figure") -> None:
        landscape, convergence = figure.subplots(1, 2)
        names = list(bounds)[:2]
        grid: Any = np.meshgrid(*(np.linspace(*bounds[name], 41) for name in names))
        costs = shadow_cost(replace(best.orbit, **dict(zip(names, grid, strict=True))), **model)
        if len(names) == 2:
            figure.colorbar(landscape.contourf(*grid, costs, 14), label="shadow, s")
        else:
            landscape.plot(grid[0], costs)
        found = [*(elements[name] for name in names), best.best_shadow_s]
        landscape.plot(*found[:2], "*", color="#d9652b", markersize=16, clip_on=False)
        labels = [name.replace("_", " ") for name in (*names, "shadow_s")]
        landscape.set(xlabel=labels[0], ylabel=labels[1], title="Around the best orbit")
        convergence.step(best.evaluations, best.best_so_far_s, where="post")
        convergence.set(xlabel="evaluations", ylabel="least shadow so far, s", title="Convergence")

    return {"best_shadow_s": best.best_shadow_s} | elements | about | model | search, draw
