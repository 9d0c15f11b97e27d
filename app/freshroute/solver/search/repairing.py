"""Mends a plan with as few changes as can be."""

import math
from collections import Counter
from collections.abc import Collection
from itertools import pairwise

from freshroute.solver.data.instance import Instance
from freshroute.solver.data.solution import Solution
from freshroute.solver.kernels.records import PLANT
from freshroute.solver.search.annealer import COLD, Annealer
from freshroute.solver.search.budget import Budget
from freshroute.solver.search.kernel_search import Search, lawful

_ENOUGH = 60  # iterations for each customer and period without a better plan
_LEAST_ITERATIONS = 4000
_STUCK = 3.0  # a temperature at which stops change their order freely
_BEFORE, _AFTER = 3, 2  # periods around the trouble to which deliveries may shift, at first


def note_usual(instance: Instance, solution: Solution) -> None:
    """Makes the solution the one to keep to."""
    details = instance.details
    details.usual, details.usual_before = instance.terms.locked, -1
    for trip in solution.trips:
        for (before, site), quantity in zip(pairwise((0, *trip.sites)), trip.quantities, strict=True):
            details.usual[site, trip.period] += quantity
            details.usual_before[site, trip.period] = before


def repair(search: Search, start: Solution, troubled: Collection[int], budget: Budget) -> None:
    """Works around the `troubled` periods, and on all of them only if that finds no plan."""
    instance, w = search.instance, search.w
    search.load(lawful(instance, start))
    for limit in w.limits:  # passing a limit must never be cheaper than changing a delivery
        limit.price = limit.cheapest = min(limit.dearest, max(limit.price, w.prices.change))
    w.tuning.schedule_share, w.tuning.removed_customers = 0.6, 4
    annealer = Annealer(search, budget, lambda: None)
    struck = _spans_around(troubled, 0, 0, instance.horizon)
    _work_on(annealer, struck, struck)
    _work_on(annealer, _spans_around(troubled, _BEFORE, _AFTER, instance.horizon), struck)
    if math.isinf(search.best_value):
        _work_on(annealer, [range(instance.horizon)], struck)
    w.tuning.first_period, w.tuning.open_periods = 0, instance.horizon
    if math.isfinite(search.best_value):
        mended = search.best().solution
        search.load(_with_quiet_periods_kept(start, mended, troubled))
        if math.isinf(search.best_value):
            search.load(mended)


def _work_on(annealer: Annealer, spans: list[range], struck: list[range]) -> None:
    """Ends once nothing better has turned up for a while. Until there is a plan, the `struck` periods are shaken up."""
    search, customers = annealer.search, len(annealer.search.instance.customers)
    cells, best, idle = customers * sum(map(len, spans)), math.inf, 0
    while spans and annealer.budget.spent < 1 and idle < max(_LEAST_ITERATIONS, _ENOUGH * cells):
        shaken = struck if idle and math.isinf(search.best_value) else []
        for span, hot in (*((span, _STUCK) for span in shaken), *((span, COLD) for span in spans)):
            search.w.tuning.first_period, search.w.tuning.open_periods = span.start, len(span)
            annealer.cool_for(iterations := max(500, 3 * customers * len(span)), hot)
            idle += iterations * (hot == COLD)
        if math.isinf(search.best_value):
            search.raise_prices()
            search.w.lots.open = search.w.lots.open | (search.w.limits[PLANT].excess > 0)
            search.anneal(0, 0.0, afresh=True)
        best, idle = search.best_value, 0 if search.best_value < best - 1e-6 else idle


def _spans_around(periods: Collection[int], before: int, after: int, horizon: int) -> list[range]:
    spans: list[range] = []
    for period in sorted(periods):
        first = max(0, period - before)
        if spans and first <= spans[-1].stop:
            first = spans.pop().start
        spans.append(range(first, min(horizon, period + after + 1)))
    return spans


def _with_quiet_periods_kept(start: Solution, mended: Solution, troubled: Collection[int]) -> Solution:
    """A better route is not worth a new sheet in a period whose deliveries stay as they were."""
    difference: Counter[tuple[int, int]] = Counter()
    for sign, solution in ((1, start), (-1, mended)):
        for trip in solution.trips:
            for site, quantity in zip(trip.sites, trip.quantities, strict=True):
                difference[trip.period, site] += sign * round(quantity * 1e4)
    changed = {*troubled, *(period for (period, _), units in difference.items() if abs(units) > 1)}
    trips = (*(t for t in start.trips if t.period not in changed), *(t for t in mended.trips if t.period in changed))
    return Solution(mended.production, trips)
