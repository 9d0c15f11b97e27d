"""Moves that give a day another type of truck, or a load another day."""

from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.random_numbers import below, random_period, uniform
from freshroute.solver.kernels.records import NEVER, OVERLOAD, Workspace
from freshroute.solver.kernels.solution.routes import (
    chain_load,
    change_truck,
    empty_share,
    loads_in_day,
    overload_on,
    refresh_stale,
)
from freshroute.solver.kernels.solution.timing import first_load, time_day


@kernel
def fit_trucks(w: Workspace) -> None:
    """Give each changed day the spare truck type that drives it cheapest."""
    refresh_stale(w)
    for index in range(w.counts.journalled):
        r = w.journal[index]
        route = w.routes[r]
        if route.length == 0 or route.before >= 0:
            continue
        pick = route.truck
        best = NEVER if route.violation or route.day_violation else _day_cost(w, r, pick) + route.timing
        for k in range(len(w.trucks)):
            if k == route.truck or w.spare_trips[route.period, k] <= 0:
                continue
            cost = _day_cost(w, r, k)
            if cost >= best or not may_drive(w, r, k):
                continue
            if w.needs.timed:
                off_time, stale, over, _ = time_day(w, r, k, 0, -1, 0.0, False)
                cost += NEVER if over > 0 else off_time + stale
            if cost < best:
                pick, best = k, cost
        if pick != route.truck:
            change_truck(w, r, pick)
            refresh_stale(w)


@kernel
def may_drive(w: Workspace, r: int, k: int) -> bool:
    """Whether a truck of the type is spare, and could drive the day of route r, times and loads aside."""
    route, truck = w.routes[r], w.trucks[k]
    if (
        w.spare_trips[route.period, k] <= 0
        or route.day_km > truck.longest_trip
        or loads_in_day(w, r) > 1 + truck.reloads
    ):
        return False
    load = first_load(w, r)
    while load >= 0:
        for j in range(w.routes[load].length):
            stop = w.stops[load, j]
            if not w.admits[stop.site, k] or stop.km * w.sites[stop.site].leg_factor > truck.longest_leg:
                return False
        load = w.routes[load].after
    return True


@inlined
def _day_cost(w: Workspace, load: int, k: int) -> float:
    """On type k, from this load on, without its timing."""
    truck = w.trucks[k]
    cost, per_km = truck.per_trip, truck.per_km + w.prices.co2 * truck.co2
    while load >= 0:
        route = w.routes[load]
        cost += per_km * route.km + w.limits[OVERLOAD].price * overload_on(w, load, k)
        cost -= w.tuning.room_credit * (truck.per_trip + per_km * route.km) * empty_share(w, load, k)
        for j in range(route.length if truck.per_hour else 0):
            cost += truck.per_hour * (
                w.sites[w.stops[load, j].site].service + w.stops[load, j].quantity * truck.unloading
            )
        load = route.after
    return float(cost)


@kernel
def rechain(w: Workspace) -> bool:
    """Move a load to another place in some truck's day, swap two, or give one a truck of its own."""
    t = random_period(w)
    first, used = t * w.needs.slots, w.tallies[t].slots_used
    r, s, way = first + below(w, used), first + below(w, used), uniform(w)
    one, other = w.routes[r], w.routes[s]
    if one.length == 0:
        return False
    if r == s or other.length == 0:
        k = below(w, len(w.trucks))
        if max(one.before, one.after) < 0 or w.spare_trips[t, k] <= 0:
            return False
        chain_load(w, r, -1, -1)
        one.truck = k
    elif way < 0.4 and one.before != s and one.after != s:
        before, after, k = one.before, one.after, one.truck
        if max(before, after, other.before, other.after) < 0 and k == other.truck:
            return False
        chain_load(w, r, s, other.after)
        chain_load(w, s, before, after)
        other.truck = k
    elif first_load(w, r) != first_load(w, s) and loads_in_day(w, s) > w.trucks[other.truck].reloads:
        return False
    else:
        chain_load(w, r, -1, -1)
        chain_load(w, r, s if way < 0.7 else other.before, other.after if way < 0.7 else s)
    return True
