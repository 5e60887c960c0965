"""A genetic algorithm on the unit cube, with a tabu search in place of its mutation."""

from collections.abc import Callable

import numpy as np

from predictor.model.timescales import Floats

POPULATION = 30
_CROSSOVER, _MUTATION = 0.8, 0.15
_BLEND = 0.3  # how far beyond its parents a child may lie
_TABU_MOVES, _NEIGHBOURS = 4, 5
_WIDEST_MOVE, _NARROWEST_MOVE = 0.3, 0.003


class _Spent(Exception):
    pass


class Search:
    """Minimises `cost`, which takes a batch of rows, in exactly `evaluations` of it."""

    def __init__(self, cost: Callable[[Floats], Floats], size: int, evaluations: int, seed: int):
        self._cost, self._size, self._left = cost, size, evaluations
        self._random = np.random.default_rng(seed)
        self.best_point, self.best_cost = np.zeros(size), np.inf
        self.history: list[tuple[int, float]] = []  # evaluations so far, and the best cost

    def _evaluate(self, points: Floats) -> Floats:
        allowed = points[: self._left]
        costs = self._cost(allowed)
        self._left -= len(allowed)
        if costs.min() < self.best_cost:
            self.best_point, self.best_cost = allowed[costs.argmin()].copy(), float(costs.min())
        self.history.append(
            (len(allowed) + (self.history[-1][0] if self.history else 0), self.best_cost)
        )
        if not self._left:
            raise _Spent
        return costs

    def _children(self, points: Floats, costs: Floats) -> Floats:
        rivals = self._random.integers(POPULATION, size=(2, 2, POPULATION))
        mothers, fathers = points[np.where(costs[rivals[0]] < costs[rivals[1]], *rivals)]
        shares = self._random.uniform(-_BLEND, 1 + _BLEND, points.shape)
        shares *= self._random.random((POPULATION, 1)) < _CROSSOVER
        return np.asarray(np.clip(mothers + shares * (fathers - mothers), 0, 1))

    def _walk(self, points: Floats) -> tuple[Floats, Floats]:
        """Each walker takes its best neighbour that is not near where it has been, even uphill."""
        walkers = np.arange(len(points))
        reach = np.exp(
            self._random.uniform(np.log(_NARROWEST_MOVE), np.log(_WIDEST_MOVE), (len(points), 1, 1))
        )
        visited, best, least = points[:, None], points.copy(), np.full(len(points), np.inf)
        for _ in range(_TABU_MOVES):
            moves = reach * self._random.normal(size=(len(points), 3 * _NEIGHBOURS, self._size))
            near = np.clip(visited[:, -1:] + moves, 0, 1)
            gaps = np.abs(near[:, :, None] - visited[:, None]).max(-1).min(-1)
            allowed = np.argsort(gaps < 0.5 * reach[..., 0], kind="stable")[:, :_NEIGHBOURS]
            near = near[walkers[:, None], allowed]
            costs = self._evaluate(near.reshape(-1, self._size)).reshape(len(points), -1)
            chosen, cost = near[walkers, costs.argmin(1)], costs.min(1)
            best[cost < least], least = chosen[cost < least], np.minimum(cost, least)
            visited = np.concatenate([visited, chosen[:, None]], 1)
        return best, least

    def _generation(self, points: Floats, costs: Floats, tabu: bool) -> tuple[Floats, Floats]:
        points, costs = self._children(points, costs), np.empty(POPULATION)
        mutates = self._random.random(POPULATION) < _MUTATION
        if not tabu:
            shifts = 0.1 * self._random.normal(size=points.shape)
            points = np.clip(points + mutates[:, None] * shifts, 0, 1)
            mutates[:] = False
        if mutates.any():
            points[mutates], costs[mutates] = self._walk(points[mutates])
        if not mutates.all():
            costs[~mutates] = self._evaluate(points[~mutates])
        worst = costs.argmax()
        points[worst], costs[worst] = self.best_point, self.best_cost
        return points, costs

    def run(self, tabu: bool = True) -> None:
        """Without `tabu` the mutation is a plain random step, for comparison."""
        points = self._random.random((POPULATION, self._size))
        try:
            costs = self._evaluate(points)
            while True:
                points, costs = self._generation(points, costs, tabu)
        except _Spent:
            return
