"""Shares out what the plant can make, where customers may go short.

A move plans each customer at a price for the plant's goods, and so seldom ships just what the plant has. What is over
is then cut from some stop, and what is left goes to one that is short. That price includes a rent on the plant's
capacity and another on its CO2, which rise when moves ask for too much and fall when they ask for too little.
"""

from freshroute.solver.data.instance import Table
from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.random_numbers import below, uniform
from freshroute.solver.kernels.records import EPSILON, NEVER, Workspace
from freshroute.solver.kernels.solution.production import most_made
from freshroute.solver.kernels.solution.routes import change_quantity, remove_stop, room_left
from freshroute.solver.kernels.solution.stock import round_down, round_up, smallest_drop
from freshroute.solver.kernels.solution.totals import settle, touch

_RISE, _FALL = 0.01, 0.02  # asking too much costs less than asking too little, so it may happen more often
_MOST_CUTS = 50


@kernel
def set_rents(w: Workspace) -> None:
    """For the next move, with some scatter so that different customers are worth a visit."""
    scatter, later = w.needs.unit_trip_cost * (uniform(w) - uniform(w)) * uniform(w), 0.0
    for t in range(len(w.periods) - 1, -1, -1):
        lot = w.lots[t]
        rent = lot.capacity_rent + w.prices.co2_rent * lot.co2_each
        rent = max(rent, w.rules.keep * later - w.sites[0].holding - lot.price if lot.scarce_later else 0.0)
        lot.rent, later = max(0.0, rent + scatter) if rent > 0 else 0.0, lot.price + rent
        if t:
            w.lots[t - 1].scarce_later = rent > 0 and w.sites[0].storage > 0


@kernel
def ration(w: Workspace, first: int, last: int) -> None:
    """Call after `settle`, for a move that planned the periods from `first` to `last` anew."""
    plant, giving, changed = w.sites[0], uniform(w) < 0.9, False  # giving may call for another worker or setup
    co2_left, stock = w.production.co2_limit - w.totals.plant_co2, plant.opening
    for t in range(len(w.periods)):
        lot = w.lots[t]
        stock = min(NEVER, w.rules.keep * stock + most_made(w, t)) - lot.shipped
        spare, steers = stock - lot.need, first <= t <= last
        if stock < -EPSILON:
            cut = _cut(w, t, -stock)
            changed, co2_left = changed or cut > 0, co2_left + max(0.0, cut + stock) * lot.co2_each
            lot.capacity_rent += steers * _RISE * _rent_step(w, lot, lot.capacity_rent)
            stock += cut
        elif spare >= w.needs.least_amount:
            if giving and lot.rent > 0:
                given = _give(w, t, min(spare, co2_left / max(lot.co2_each, EPSILON)))
                changed, stock, co2_left = changed or given > 0, stock - given, co2_left - given * lot.co2_each
            lot.capacity_rent = max(0.0, lot.capacity_rent - steers * _FALL * _rent_step(w, lot, lot.capacity_rent))
        stock = max(0.0, min(stock, plant.storage))
    if w.production.co2_limit < NEVER:
        changed |= _ration_co2(w, co2_left, first + below(w, last - first + 1), first <= last)
    if changed:
        settle(w, True)


@inlined
def _ration_co2(w: Workspace, co2_left: float, start: int, steers: bool) -> bool:
    each, changed = max(w.lots[start].co2_each, w.periods[start].co2), False
    asked = w.totals.plant_co2 - w.production.co2_limit
    if steers and each > 0 and not -each * w.needs.least_amount < asked <= EPSILON:
        step = _rent_step(w, w.lots[start], w.prices.co2_rent * each) / each
        w.prices.co2_rent = max(0.0, w.prices.co2_rent + (_RISE if asked > 0 else -_FALL) * step)
    for turn in range(len(w.periods)):
        t = (start + turn) % len(w.periods)
        if co2_left < -EPSILON and w.lots[t].co2_each > 0:
            cut = _cut(w, t, -co2_left / w.lots[t].co2_each)
            changed, co2_left = changed or cut > 0, co2_left + cut * w.lots[t].co2_each
    return changed


@inlined
def _rent_step(w: Workspace, lot: Table, rent: float) -> float:
    """Finest near no rent, and near the rent at which no delivery pays. Beyond that it shrinks to nothing."""
    to_go = w.needs.dearest_shortage - lot.price - lot.capacity_rent - w.prices.co2_rent * lot.co2_each
    return float(max(EPSILON, w.needs.unit_trip_cost + 2 * min(rent, to_go)))


@kernel
def _cut(w: Workspace, t: int, units: float) -> float:
    """Take about so many units off the period's stops, first from overloaded routes. Returns how many."""
    cut, used = 0.0, w.tallies[t].slots_used
    for _ in range(_MOST_CUTS if used else 0):
        pick, position, best = -1, -1, NEVER
        for index in range(-1, w.counts.journalled):
            r = w.journal[index] if index >= 0 else t * w.needs.slots + below(w, used)
            for j in range(w.routes[r].length if w.routes[r].period == t else 0):
                stop = w.stops[r, j]
                if _dispensable(w, stop.site, t) >= w.needs.least_amount:
                    ahead = w.cells[stop.site, t].delivered > w.terms[stop.site, t].demand + w.needs.least_amount
                    key = stop.quantity * w.details[stop.site, t].shortage * (0.1 + uniform(w))
                    key *= (0.2 if ahead else 1.0) * (0.01 if w.routes[r].overload else 1.0)
                    if key < best:
                        pick, position, best = r, j, key
        if pick < 0:
            continue
        stop = w.stops[pick, position]
        c, most = stop.site, round_down(w.rules.whole, _dispensable(w, stop.site, t))
        part = min(round_up(w.rules.whole, units - cut), most)
        if stop.quantity - part < smallest_drop(w) and stop.quantity <= most:
            part = stop.quantity
            remove_stop(w, pick, position)
        else:
            part = min(part, stop.quantity - smallest_drop(w))
            change_quantity(w, pick, position, -part)
        touch(w, c)
        w.cells[c, t].short, cut = w.cells[c, t].short + part, cut + part
        if cut >= units - EPSILON:
            break
    return cut


@inlined
def _dispensable(w: Workspace, c: int, t: int) -> float:
    return float(min(NEVER, w.details[c, t].optional - w.cells[c, t].short))


@kernel
def _give(w: Workspace, t: int, units: float) -> float:
    """Add up to so many units to stops at customers that are short. Returns how many."""
    given, used = 0.0, w.tallies[t].slots_used
    start = below(w, used)
    for turn in range(used if units >= w.needs.least_amount else 0):
        r = t * w.needs.slots + (start + turn) % used
        route, added = w.routes[r], 0.0
        for j in range(route.length if route.load < w.trucks[route.truck].capacity and not route.stale else 0):
            c = w.stops[r, j].site
            cell = w.cells[c, t]
            if cell.short > 0 and w.details[c, t].shortage > w.lots[t].price:
                part = min(cell.short, units - given, room_left(w, r, route.truck, c) - added)
                part = round_down(w.rules.whole, part)
                if part > EPSILON:
                    change_quantity(w, r, j, part)
                    touch(w, c)
                    cell.short, given, added = cell.short - part, given + part, added + part
    return given
