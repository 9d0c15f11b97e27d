"""Chooses when one customer is visited and with how much, by dynamic programming over a run of periods.

A label is a way to end a period with some stock. Holding cost is charged in advance with each delivery. The
quantities tried are the corners: enough to reach a level worth having, all that fits the store, all that fits a trip.
"""

import math

from freshroute.solver.kernels.insertion.offers import make_offers
from freshroute.solver.kernels.insertion.placing import place
from freshroute.solver.kernels.insertion.positions import find_insertions, insertion_cost
from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.records import EPSILON, NEVER, OVERLOAD, Workspace
from freshroute.solver.kernels.solution.stock import (
    change_cost,
    earlier_stock,
    next_stock,
    round_down,
    round_up,
    smallest_drop,
    split_shortfall,
)

# Columns of `w.levels[t]`: figures for the end of period t, then the levels worth having.
_CEILING, _ENOUGH, _PRICE, _WORTH, _LEVELS = range(5)


@kernel
def schedule(w: Workspace, c: int, first: int, last: int) -> None:
    """Plan the visits of a customer that has none from period `first` to `last`."""
    stock = w.sites[c].opening
    for t in range(first):
        stock = max(0.0, next_stock(w, c, stock, 0.0, _net_demand(w, c, t)))
    wanted_at_end = _survey(w, c, first, last, stock)
    w.labels[first, 0].stock, w.labels[first, 0].cost = stock, 0.0
    count = 1
    for t in range(first, last + 1):
        count = _advance(w, c, t, count)
    pick, best = 0, math.inf
    for index in range(count):
        label = w.labels[last + 1, index]
        cost = label.cost + _shortfall_cost(w, c, last, wanted_at_end - label.stock)
        if cost < best:
            pick, best = index, cost
    for t in range(last, first - 1, -1):
        label = w.labels[t + 1, pick]
        if label.quantity > 0:
            place(w, c, t, label.quantity)
        pick = label.parent


@inlined
def _net_demand(w: Workspace, c: int, t: int) -> float:
    return float(w.terms[c, t].demand - w.cells[c, t].delivered)


@inlined
def _shortfall_cost(w: Workspace, c: int, t: int, units: float) -> float:
    if units <= EPSILON:
        return 0.0
    forbidden, allowed = split_shortfall(w, c, t, units)
    each = (
        w.details[c, t].shortage + w.terms[c, t].holding_ahead + (0.0 if w.rules.by_site else w.prices.stop_freshness)
    )
    return float(w.prices.violation * forbidden + each * allowed)


@inlined
def _survey(w: Workspace, c: int, first: int, last: int, opening: float) -> float:
    """Note each period's limits, offers and levels. Returns the stock that the visits after `last` count on."""
    rules, safety, horizon = w.rules, w.sites[c].safety, len(w.periods)
    enough, ceiling = safety, w.terms[c, horizon - 1].ceiling
    for t in range(horizon - 1, last, -1):
        enough = max(safety, earlier_stock(w.sites[c].keep, enough + _net_demand(w, c, t)))
        ceiling = min(
            w.terms[c, t - 1].ceiling, earlier_stock(w.sites[c].keep, max(0.0, ceiling + _net_demand(w, c, t)))
        )
    enough = wanted_at_end = max(safety, min(enough, ceiling))
    fading = 1.0 if rules.by_site or not w.prices.stop_freshness else w.sites[c].keep * rules.fade
    leftover = 1.0 if rules.by_site and w.prices.stop_freshness > 0 else 0.0
    worth = NEVER
    for t in range(last, first - 1, -1):
        lot, term, demand = w.lots[t], w.terms[c, t], _net_demand(w, c, t)
        price = lot.price + lot.rent + term.holding_ahead + w.prices.waste
        if fading < 1:
            price += w.prices.stop_freshness * (2 - lot.plant_fresh - fading ** (horizon - t))
        if leftover and t < horizon - 1:
            enough = max(enough, leftover)
        w.levels[t, _CEILING] = ceiling if t == last else term.ceiling
        w.levels[t, _ENOUGH], w.levels[t, _PRICE] = enough, price
        w.levels[t, _WORTH] = 0.0 if t == last else worth
        lowest = next_stock(w, c, opening if t == first else safety, 0.0, demand)
        most = min(w.levels[t, _CEILING], enough + w.needs.least_amount if price >= 0 else NEVER) - lowest
        most = round_down(rules.whole, max(most, min(smallest_drop(w), w.levels[t, _CEILING] - lowest)))
        if w.prices.change:
            most = max(most, w.details[c, t].usual)
        w.tallies[t].offers = 0
        if most >= smallest_drop(w):
            find_insertions(w, c, t, smallest_drop(w), min(most, max(1.3 * demand, smallest_drop(w))), most)
            make_offers(w, c, t, most)
        _list_levels(w, c, t, last, wanted_at_end, leftover)
        enough = max(safety, earlier_stock(w.sites[c].keep, enough + demand))
        worth = w.sites[c].keep * min(worth, price, _shortfall_cost(w, c, t, 1.0))
    return float(wanted_at_end)


@inlined
def _list_levels(w: Workspace, c: int, t: int, last: int, wanted_at_end: float, leftover: float) -> None:
    """The stocks that just last to a later period's level, with no delivery or with one that fills its offer."""
    keep, safety = w.sites[c].keep, w.sites[c].safety
    w.levels[t, _LEVELS] = safety
    count = 1
    for level in (wanted_at_end if t == last else 0.0, leftover):
        if level > safety:
            w.levels[t, _LEVELS + count] = level
            count += 1
    if t < last:
        for offer in range(-1, w.tallies[t + 1].offers):
            coming = w.offers[t + 1, offer].room if offer >= 0 else 0.0
            for index in range(w.tallies[t + 1].levels):
                level = earlier_stock(keep, w.levels[t + 1, _LEVELS + index] + _net_demand(w, c, t + 1) - coming)
                if safety + EPSILON < level <= w.levels[t, _CEILING] + EPSILON and _LEVELS + count < w.levels.shape[1]:
                    w.levels[t, _LEVELS + count] = level
                    count += 1
    w.tallies[t].levels = count


@inlined
def _advance(w: Workspace, c: int, t: int, count: int) -> int:
    """Extend the labels in row t through period t into row t + 1. Returns how many there are."""
    rules, least = w.rules, smallest_drop(w)
    demand, ceiling = _net_demand(w, c, t), w.levels[t, _CEILING]
    w.tallies[t].labels = 0
    for index in range(count):
        _add_label(w, c, t, index, 0.0, _step_cost(w, c, t, index, 0.0))
    if w.tallies[t].offers == 0:
        return int(w.tallies[t].labels)
    top = min(ceiling, w.levels[t, _ENOUGH]) if w.levels[t, _PRICE] >= 0 else ceiling
    for goal in range(w.tallies[t].levels + (top < NEVER)):
        level = w.levels[t, _LEVELS + goal] if goal < w.tallies[t].levels else top
        pick, amount, cost, best = -1, 0.0, 0.0, math.inf
        for index in range(count):
            left = next_stock(w, c, w.labels[t, index].stock, 0.0, demand)
            if left < level - EPSILON:
                quantity = min(max(least, round_up(rules.whole, level - left)), round_down(rules.whole, ceiling - left))
                if quantity >= least:
                    total = _step_cost(w, c, t, index, quantity)
                    merit = total - w.levels[t, _WORTH] * (left + quantity)
                    if left + quantity < level - EPSILON and goal < w.tallies[t].levels:
                        merit += NEVER
                    if merit < best:
                        pick, amount, cost, best = index, quantity, total, merit
        if pick >= 0:
            _add_label(w, c, t, pick, amount, cost)
    usual = w.details[c, t].usual - w.cells[c, t].delivered
    for index in range(count if w.prices.change and usual >= least else 0):
        if next_stock(w, c, w.labels[t, index].stock, usual, demand) <= ceiling + EPSILON:
            _add_label(w, c, t, index, usual, _step_cost(w, c, t, index, usual))
    for offer in range(w.tallies[t].offers):
        quantity = w.offers[t, offer].room
        for index in range(count):
            if quantity >= least and next_stock(w, c, w.labels[t, index].stock, 0.0, demand) + quantity < top:
                _add_label(w, c, t, index, quantity, _step_cost(w, c, t, index, quantity))
    return int(w.tallies[t].labels)


@inlined
def _step_cost(w: Workspace, c: int, t: int, parent: int, quantity: float) -> float:
    rules, label = w.rules, w.labels[t, parent]
    cost, score = 0.0, 0.0
    if quantity > 0:
        cost = NEVER
        for index in range(w.tallies[t].offers):
            offered = insertion_cost(w.offers[t, index], quantity, w.limits[OVERLOAD].price)
            if offered < cost:
                cost, score = offered, w.offers[t, index].score
        cost += quantity * w.levels[t, _PRICE]
    if w.prices.change:
        cost += change_cost(w, c, t, w.cells[c, t].delivered + quantity)
    if rules.by_site and w.prices.stop_freshness > 0:
        # An offer's cost already counts what its score lacks of 1.
        cost -= w.prices.stop_freshness * max(score, w.sites[c].keep if label.stock >= 1 - EPSILON else 0.0)
        cost -= w.prices.stop_freshness * (1 - score) if quantity > 0 else 0.0
    stock = next_stock(w, c, label.stock, quantity, _net_demand(w, c, t))
    return float(label.cost + cost + _shortfall_cost(w, c, t, w.sites[c].safety - stock))


@inlined
def _add_label(w: Workspace, c: int, t: int, parent: int, quantity: float, cost: float) -> None:
    """Keep it unless another has as much stock and, allowing for what stock is worth, costs no more."""
    worth = w.levels[t, _WORTH]
    stock = max(w.sites[c].safety, next_stock(w, c, w.labels[t, parent].stock, quantity, _net_demand(w, c, t)))
    useful = min(stock, w.levels[t, _ENOUGH])
    merit = cost - worth * (useful if worth > 0 else stock)
    for index in range(w.tallies[t].labels):
        if w.labels[t + 1, index].stock >= useful - EPSILON and w.labels[t + 1, index].merit <= merit + EPSILON:
            return
    kept = 0
    for index in range(w.tallies[t].labels):
        other = w.labels[t + 1, index]
        if min(other.stock, w.levels[t, _ENOUGH]) > stock + EPSILON or other.merit < merit:
            if kept < index:
                w.labels[t + 1, kept] = other
            kept += 1
    if kept < w.labels.shape[1]:
        label = w.labels[t + 1, kept]
        label.stock, label.cost, label.merit, label.quantity, label.parent = stock, cost, merit, quantity, parent
        kept += 1
    w.tallies[t].labels = kept
