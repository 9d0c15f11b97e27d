"""Cuts a long instance into runs of periods that workers can improve side by side, and joins the results.

Each time block starts with the stock that a given plan leaves and must end with at least as much, so that any plans for
the blocks together serve every customer.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from freshroute.model.evaluation.stock import stock_after
from freshroute.solver.data.instance import Instance, Table
from freshroute.solver.data.solution import Solution, co2_of

_SHORTEST = 2


def time_blocks_of(instance: Instance, solution: Solution, count: int) -> list[range]:
    """At most `count`, with about as many stops each. They begin where a lot is made, as stock is low there."""
    horizon = instance.horizon
    stops = np.zeros(horizon)
    for trip in solution.trips:
        stops[trip.period] += len(trip.sites)
    before, cuts = np.cumsum(stops) - stops, [0]
    count = min(count, horizon // _SHORTEST)
    for number in range(1, count):
        allowed = [t for t in range(cuts[-1] + _SHORTEST, horizon - _SHORTEST + 1) if solution.production[t] > 0]
        if allowed:
            cuts.append(allowed[int(np.argmin(abs(before[allowed] - stops.sum() * number / count)))])
    return [range(first, end) for first, end in pairwise([*cuts, horizon])]


def block_instance(instance: Instance, solution: Solution, block: range) -> tuple[Instance, Solution]:
    """The block as an instance of its own, and the solution's part of it."""
    span, last, keep = slice(block.start, block.stop), block.stop - 1, instance.sites.keep[:, None]
    stock = _closing_stock(instance, solution)
    sites, terms, periods = instance.sites.copy(), instance.terms[:, span].copy(), instance.periods[span].copy()
    if block.start:
        sites.opening = stock[:, block.start - 1]
    if block.stop < instance.horizon:
        # Stock to hand on counts as demand; any extra must still fit the stores later.
        handed_on = np.maximum(0, stock[:, last] - sites.safety)
        left = np.maximum(keep ** np.arange(instance.horizon - last), 1e-9)
        spare = (np.maximum(0, instance.terms.ceiling[:, last:] - stock[:, last:]) / left).min(axis=1)
        terms.demand[1:, -1] += handed_on[1:]
        terms.ceiling[1:, -1] = np.minimum(terms.ceiling[1:, -1], (sites.safety + spare)[1:])
        terms.holding_ahead -= instance.terms.holding_ahead[:, [block.stop]] * keep ** np.arange(len(block), 0, -1)
        periods.locked[-1] += handed_on[0]
    rules, production = _with_share_of_co2(instance, solution, block)
    trips = tuple(trip._replace(period=trip.period - block.start) for trip in solution.trips if trip.period in block)
    part = replace(
        instance,
        rules=rules,
        production=production,
        sites=sites,
        terms=terms,
        details=instance.details[:, span].copy(),
        periods=periods,
        fleet=instance.fleet[span].copy(),
    )
    return part, Solution(solution.production[span], trips)


def joined(solution: Solution, blocks: Sequence[range], parts: Sequence[Solution | None]) -> Solution:
    """The solution with each block that has a part replaced by it."""
    production, trips = list(solution.production), list(solution.trips)
    for block, part in zip(blocks, parts, strict=True):
        if part is not None:
            production[block.start : block.stop] = part.production
            trips = [trip for trip in trips if trip.period not in block]
            trips += [trip._replace(period=trip.period + block.start) for trip in part.trips]
    return Solution(tuple(production), tuple(trips))


def _closing_stock(instance: Instance, solution: Solution) -> Table:
    change = instance.terms.locked - instance.terms.demand
    change[0] = np.array(solution.production) - instance.periods.locked
    for trip in solution.trips:
        np.add.at(change[:, trip.period], list(trip.sites), trip.quantities)
        change[0, trip.period] -= sum(trip.quantities)
    stock = instance.sites.opening
    for period in range(instance.horizon):
        stock = change[:, period] = np.maximum(0, stock_after(instance.sites.keep, stock, change[:, period], 0))
    return change


def _with_share_of_co2(instance: Instance, solution: Solution, block: range) -> tuple[Table, Table]:
    """A block may emit what it does now, and its share of what the limits leave."""
    made, driven = instance.periods.co2 * np.array(solution.production), np.zeros(instance.horizon)
    for trip in solution.trips:
        driven[trip.period] += co2_of(instance, trip)
    rules, production = instance.rules.copy(), instance.production.copy()
    limits = (production, "co2_limit", made), (production, "co2_free", made), (rules, "transport_co2_limit", driven)
    for owner, name, emitted in limits:
        owner[name] = emitted[block].sum() + (owner[name] - emitted.sum()) * len(block) / instance.horizon
    return rules, production
