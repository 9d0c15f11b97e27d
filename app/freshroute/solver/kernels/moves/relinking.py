"""Moves that join a customer to a near one, by turning a stretch of a route round or swapping two routes' ends."""

from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.random_numbers import below, random_customer, random_period, uniform
from freshroute.solver.kernels.records import OVERLOAD, Workspace
from freshroute.solver.kernels.solution.routes import book_route, journal, position_of, refresh_stale, route_of
from freshroute.solver.kernels.solution.sharing import pass_on_overload, shared_room
from freshroute.solver.kernels.solution.timing import may_follow, may_replace

_TRIES = 20
_NEAREST = 12


@kernel
def relink(w: Workspace, allowance: float) -> bool:
    """Make the first change tried whose distance and overload cost less than `allowance` more."""
    for _ in range(_TRIES):
        t, a = random_period(w), random_customer(w)
        b = w.near[a, below(w, min(_NEAREST, w.near.shape[1]))]
        if a == b or w.cells[a, t].visits == 0 or w.cells[b, t].visits == 0:
            continue
        r, s = route_of(w, a, t), route_of(w, b, t)
        i, j = position_of(w, r, a), position_of(w, s, b)
        after = int(uniform(w) < 0.5)
        if r == s:
            if _reverse(w, r, min(i, j) + after, max(i, j) + after, allowance):
                return True
        elif uniform(w) < 0.5:
            if _swap_ends(w, r, i + 1, s, j, False, allowance):
                return True
        elif _swap_ends(w, r, i + after, s, j + after, True, allowance):
            return True
    return False


@inlined
def _site_before(w: Workspace, r: int, j: int) -> int:
    return int(w.stops[r, j - 1].site) if j else 0


@inlined
def _reverse(w: Workspace, r: int, start: int, end: int, allowance: float) -> bool:
    """Turn round the stops from `start` up to, but without, `end`."""
    km = w.km[_site_before(w, r, start), w.stops[r, end - 1].site] + w.km[w.stops[r, start].site, w.stops[r, end].site]
    km -= w.stops[r, start].km + w.stops[r, end].km
    if end - start < 2 or km * w.trucks[w.routes[r].truck].per_km - w.routes[r].timing >= allowance:
        return False
    if w.needs.timed and not may_replace(w, r, start, end, w.stops[r, end - 1].site, w.stops[r, start].site):
        return False
    journal(w, r)
    for step in range((end - start) // 2):
        left, right = w.stops[r, start + step], w.stops[r, end - 1 - step]
        left.site, right.site = right.site, left.site
        left.quantity, right.quantity = right.quantity, left.quantity
    return True


@inlined
def _swap_ends(w: Workspace, r: int, i: int, s: int, j: int, crossed: bool, allowance: float) -> bool:
    """Cut r before stop i and s before stop j, and join each head to the other's tail, or if `crossed` to its head."""
    one, other = w.routes[r], w.routes[s]
    head, tail = _site_before(w, s, j), w.stops[s, j].site
    if crossed:
        km = w.km[_site_before(w, r, i), head] + w.km[w.stops[r, i].site, tail]
    else:
        km = w.km[_site_before(w, r, i), tail] + w.km[head, w.stops[r, i].site]
    cost = (km - w.stops[r, i].km - w.stops[s, j].km) * w.trucks[one.truck].per_km
    length = i + (j if crossed else other.length - j)
    rest = one.length + other.length - length
    if length == 0 or rest == 0:
        cost -= w.trucks[other.truck].per_trip
    price = w.limits[OVERLOAD].price
    cost -= price * (one.overload + other.overload) + one.timing + other.timing
    if cost >= allowance or max(length, rest) >= w.stops.shape[1]:
        return False
    load = _load_between(w, r, 0, i) + _load_between(w, s, 0 if crossed else j, j if crossed else other.length)
    if w.needs.timed and not _ends_may_be_in_time(w, r, i, s, j, crossed):
        return False
    cost += price * (_overload_with(w, r, load) + _overload_with(w, s, one.load + other.load - load))
    if cost >= allowance or _share_a_customer(w, r, s):
        return False
    for route in (r, s):
        journal(w, route)
        book_route(w, route, -1)
    # The journal holds both routes as they were.
    for step in range(length - i):
        w.stops[r, i + step] = w.saved_stops[s, j - 1 - step if crossed else j + step]
    for step in range(one.length - i):
        w.stops[s, step if crossed else j + step] = w.saved_stops[r, one.length - 1 - step if crossed else i + step]
    for step in range(other.length - j if crossed else 0):
        w.stops[s, one.length - i + step] = w.saved_stops[s, j + step]
    one.length, other.length = length, rest
    for route in (r, s):
        book_route(w, route, 1)
    refresh_stale(w)
    for route in (r, s):
        if w.needs.shares_room and w.routes[route].overload:
            pass_on_overload(w, route)
    return True


@inlined
def _overload_with(w: Workspace, r: int, load: float) -> float:
    overload = load - w.trucks[w.routes[r].truck].capacity
    if overload > 0 and w.needs.shares_room:
        overload -= shared_room(w, r)
    return float(max(0.0, overload))


@inlined
def _ends_may_be_in_time(w: Workspace, r: int, i: int, s: int, j: int, crossed: bool) -> bool:
    if crossed:
        return j == 0 or may_replace(w, r, i, w.routes[r].length, w.stops[s, j - 1].site, w.stops[s, 0].site)
    if max(w.routes[r].after, w.routes[s].after) >= 0:  # each end's times allow for the loads after it
        return True
    mine, theirs = w.stops[r, i], w.stops[s, j]
    return may_follow(w, r, i, theirs.site, theirs.latest) and may_follow(w, s, j, mine.site, mine.latest)


@inlined
def _load_between(w: Workspace, r: int, start: int, end: int) -> float:
    load = 0.0
    for j in range(start, end):
        load += w.stops[r, j].quantity
    return load


@inlined
def _share_a_customer(w: Workspace, r: int, s: int) -> bool:
    for j in range(w.routes[r].length):
        c = w.stops[r, j].site
        if w.cells[c, w.routes[r].period].visits > 1 and position_of(w, s, c) >= 0:
            return True
    return False
