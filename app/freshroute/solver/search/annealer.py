"""Runs the compiled search through a cooling schedule, in slices short enough to report between them."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

from freshroute.solver.search.budget import Budget
from freshroute.solver.search.kernel_search import Search

TIGHT, HOT, WARM, COOL, COLD = 1.0, 0.5, 0.25, 0.03, 0.01  # temperatures are multiples of `Search.move_cost`
CREDIT = 0.85  # the most that is refunded of what empty room costs
_SLICES = 60
_SLICE_SECONDS = 0.02
_REPEATABLE_SLICE = 500
_RECOUNT_EVERY = 50
_CREDIT_ENDS = 0.6  # how far into a run the credit for empty room has faded
_MENDING_TRIES = 8


class _Cooling(NamedTuple):
    scale: float
    hot: float
    cold: float
    credit: float
    credit_fades: bool = True


class Annealer:
    def __init__(self, search: Search, budget: Budget, between_slices: Callable[[], None]) -> None:
        self.search, self.budget, self._between_slices = search, budget, between_slices
        self.seconds_each = 5e-5
        self._slices = 0

    def share_of(self, iterations: float) -> float:
        return self.budget.share_of(iterations, self.seconds_each)

    def sweep(self, credit: float = 0.0) -> None:
        self.search.sweep(credit)
        self.budget.count(len(self.search.instance.customers))
        self._between_slices()

    def cool_for(
        self, iterations: int, hot: float, cold: float = COLD, credit: float = 0.0, *, credit_fades: bool = True
    ) -> None:
        """A run of a set length, so that its result compares fairly with other such runs."""
        cooling, done = _Cooling(self.search.move_cost, hot, cold, credit, credit_fades), 0
        while done < iterations and self.budget.spent < 1:
            done += self._slice(cooling, done / iterations, iterations)

    def cool_until(self, end: float, hot: float, cold: float = COLD, credit: float = 0.0) -> None:
        """A run that ends when that share of the budget is spent."""
        cooling, start = _Cooling(self.search.move_cost, hot, cold, credit), self.budget.spent
        while (spent := self.budget.spent) < min(end, 1):
            self._slice(cooling, (spent - start) / (end - start), (end - start) / self.share_of(1))

    def mend(self) -> None:
        """The search keeps each limit only part of the time, so a short run may never keep them all at once."""
        for _ in range(_MENDING_TRIES):
            if self.search.raise_prices():
                self.cool_for(max(30, self.search.instance.terms.size // 4), COLD)

    def mend_rules(self) -> None:
        """A short cold run for a solution that has just been loaded, and breaks some rule."""
        self.search.raise_prices()
        self.cool_for(max(300, self.search.instance.terms.size // 2), COLD)
        for _ in range(_MENDING_TRIES):
            if math.isinf(self.search.best_value):
                self.search.raise_prices()
                self.cool_for(max(100, self.search.instance.terms.size // 2), COLD)

    def _slice(self, cooling: _Cooling, progress: float, length: float) -> int:
        usual = _REPEATABLE_SLICE if self.budget.repeatable else _SLICE_SECONDS / self.seconds_each
        iterations = max(10, int(min(usual, max(length / _SLICES, min(100, length / 8)))))
        w, temperature = self.search.w, cooling.hot * (cooling.cold / cooling.hot) ** progress
        w.tuning.worker_steps = min(1.0, 2 * COLD / temperature)
        w.tuning.refit_hope = cooling.scale
        faded = progress / _CREDIT_ENDS if cooling.credit_fades else 0.0
        w.tuning.room_credit = cooling.credit * max(0.0, 1 - faded)
        # Prices that move faster than the plan can follow swing wildly, so a long run steers gently.
        w.tuning.price_step = 0.1 if math.isinf(w.progress.best) else min(0.1, max(0.01, 5000 / length))
        self._slices += 1
        began = time.perf_counter()
        self.search.anneal(iterations, cooling.scale * temperature, afresh=self._slices % _RECOUNT_EVERY == 0)
        self.seconds_each += 0.1 * ((time.perf_counter() - began) / iterations - self.seconds_each)
        self.budget.count(iterations)
        self._between_slices()
        return iterations
