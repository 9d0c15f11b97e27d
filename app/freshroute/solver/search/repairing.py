"""Mends a plan with as few changes as can be."""

import math
from collections.abc import Callable
from itertools import pairwise

from freshroute.solver.data.instance import Instance
from freshroute.solver.data.solution import Solution
from freshroute.solver.kernels.records import PLANT
from freshroute.solver.search.annealer import COLD, Annealer
from freshroute.solver.search.budget import Budget
from freshroute.solver.search.kernel_search import Search, lawful

_ENOUGH = 150  # iterations for each customer and period without a better plan


def note_usual(instance: Instance, solution: Solution) -> None:
    """Makes the solution the one to keep to."""
    details = instance.details
    details.usual, details.usual_before = instance.terms.locked, -1
    for trip in solution.trips:
        for (before, site), quantity in zip(pairwise((0, *trip.sites)), trip.quantities, strict=True):
            details.usual[site, trip.period] += quantity
            details.usual_before[site, trip.period] = before


def repair(search: Search, start: Solution, budget: Budget, between_slices: Callable[[], None]) -> None:
    """Ends once nothing better has turned up for a while."""
    search.load(lawful(search.instance, start))
    annealer, size = Annealer(search, budget, between_slices), search.instance.terms.size
    for limit in search.w.limits:  # passing a limit must never be cheaper than changing a delivery
        limit.price = limit.cheapest = min(limit.dearest, max(limit.price, search.w.prices.change))
    search.w.tuning.schedule_share, search.w.tuning.removed_customers = 0.6, 4
    best, idle = math.inf, 0
    while budget.spent < 1 and idle < max(20_000, _ENOUGH * size):
        annealer.cool_for(iterations := max(1000, 5 * size), COLD)
        if math.isinf(search.best_value):
            search.raise_prices()
            search.w.lots.open = search.w.lots.open | (search.w.limits[PLANT].excess > 0)
            search.anneal(0, 0.0, afresh=True)
        idle = idle + iterations if search.best_value >= best - 1e-6 and best < math.inf else 0
        best = search.best_value
