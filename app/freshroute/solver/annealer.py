"""Runs the compiled search through a cooling schedule, in slices short enough to report between them."""

import time
from collections.abc import Callable

from freshroute.solver.budget import Budget
from freshroute.solver.search import Search

COLD = 0.01  # temperatures are multiples of the cost of a leg
_SLICES = 60
_SLICE_SECONDS = 0.02
_REPEATABLE_SLICE = 500
_RECOUNT_EVERY = 50


class Annealer:
    def __init__(self, search: Search, budget: Budget, between_slices: Callable[[], None]) -> None:
        self.search, self.budget, self._between_slices = search, budget, between_slices
        self.seconds_each = 1e-4
        self._slices = 0

    def share_of(self, iterations: float) -> float:
        return self.budget.share_of(iterations, self.seconds_each)

    def sweep(self, strict: bool = False) -> None:
        self.search.sweep(strict=strict)
        self.budget.count(len(self.search.problem.customers))
        self._between_slices()

    def cool_for(self, iterations: int, hot: float, cold: float = COLD) -> None:
        """A short run of a set length, so that its result compares fairly with other such runs."""
        scale, done = self.search.stop_cost, 0
        while done < iterations and self.budget.spent < 1:
            done += self._slice(scale, hot, cold, done / iterations, iterations / 10)

    def cool_until(self, end: float, hot: float, cold: float = COLD) -> None:
        """A run that ends when that share of the budget is spent."""
        scale, start = self.search.stop_cost, self.budget.spent
        while (spent := self.budget.spent) < min(end, 1):
            most = (end - start) / _SLICES / self.share_of(1)
            self._slice(scale, hot, cold, (spent - start) / (end - start), most)

    def _slice(self, scale: float, hot: float, cold: float, progress: float, most: float) -> int:
        usual = _REPEATABLE_SLICE if self.budget.repeatable else _SLICE_SECONDS / self.seconds_each
        iterations, began = max(10, int(min(most, usual))), time.perf_counter()
        temperature = hot * (cold / hot) ** progress
        self.search.state.worker_steps = min(1.0, 2 * COLD / temperature)
        self._slices += 1
        self.search.anneal(iterations, scale * temperature, afresh=self._slices % _RECOUNT_EVERY == 0)
        self.seconds_each += 0.2 * ((time.perf_counter() - began) / iterations - self.seconds_each)
        self.budget.count(iterations)
        self._between_slices()
        return iterations
