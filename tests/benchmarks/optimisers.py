"""The paper's optimiser on its own case, and beside two others on a case with many basins."""

import time

import numpy as np
from scipy.optimize import differential_evolution

from benchmarks.report import Target, row, table
from predictor import studies
from predictor.studies._genetic import POPULATION, Search
from predictor.studies._optimise import PAPERS_BOUNDS, problem

SEEDS, EVALUATIONS = range(20), 3000
MANY_BASINS = PAPERS_BOUNDS | dict.fromkeys(
    ("node_deg", "argument_deg", "true_anomaly_deg"), (0, 360)
)


def papers_case(_):
    """The optimiser on the paper's case, for 20 seeds"""
    grid = studies.Orbits(250, np.linspace(7000, 10000, 121)[:, None], np.linspace(8, 20, 121))
    found, seconds = [], []
    for seed in SEEDS:
        began = time.perf_counter()
        found.append(studies.optimise(seed=seed).best_shadow_s)
        seconds.append(time.perf_counter() - began)
    least = studies.shadow_cost(grid).min()
    yield table("grid's best, s", "worst seed's, s", "slowest run, s")
    yield row(f"{least:.1f}", f"{max(found):.1f}", f"{max(seconds):.2f}")
    yield Target("the worst seed's shadow, s", max(found), most=19713.5)
    yield Target("the same, times the grid's best", max(found) / least, most=1.001)
    yield Target("the slowest run of the optimiser, s", max(seconds), most=10)


def many_basins(_):
    """Five free elements, 3,000 evaluations, 20 seeds"""
    _, cost = problem(MANY_BASINS, studies.Orbits(), "period", "cylinder")
    size = len(MANY_BASINS)

    def genetic(seed, tabu):
        search = Search(cost, size, EVALUATIONS, seed)
        search.run(tabu)
        return search.best_cost

    def evolution(seed):
        budget = {"popsize": POPULATION // size, "maxiter": EVALUATIONS // POPULATION - 1, "tol": 0}
        batched = {"vectorized": True, "updating": "deferred", "polish": False}
        return differential_evolution(
            lambda x: cost(x.T), [(0, 1)] * size, rng=seed, **budget, **batched
        ).fun

    found = {
        "genetic with tabu search": [genetic(seed, True) for seed in SEEDS],
        "plain genetic": [genetic(seed, False) for seed in SEEDS],
        "differential evolution": [evolution(seed) for seed in SEEDS],
    }
    least = np.min(list(found.values()))
    yield table("method", "best, s", "median, s", "worst, s", "seeds within 1 % of the best")
    for method, costs in found.items():
        spread = (f"{cost:.0f}" for cost in np.quantile(costs, [0, 0.5, 1]))
        yield row(method, *spread, sum(cost <= 1.01 * least for cost in costs))
