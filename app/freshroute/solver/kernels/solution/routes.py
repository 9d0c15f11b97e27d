"""Changes to routes. Each is journalled first, so that a move can be undone."""

import math

from freshroute.solver.data.instance import REORDER_SHARE
from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.records import EPSILON, OVERLOAD, Workspace
from freshroute.solver.kernels.solution.stock import round_down
from freshroute.solver.kernels.solution.timing import first_load, time_day


@inlined
def journal(w: Workspace, r: int) -> None:
    """Call before changing a route, and `refresh` after."""
    _save(w, r)
    w.routes[r].stale = 1


@inlined
def _save(w: Workspace, r: int) -> None:
    if not w.routes[r].journalled:
        w.saved_routes[r] = w.routes[r]
        for j in range(w.routes[r].length + 1):
            w.saved_stops[r, j] = w.stops[r, j]
        w.journal[w.counts.journalled] = r
        w.counts.journalled += 1
        w.routes[r].journalled = 1


@inlined
def book(w: Workspace, r: int, c: int, quantity: float, sign: int) -> None:
    """Add a visit to the customer's and the plant's books, or with sign -1 take it off."""
    t = w.routes[r].period
    cell = w.cells[c, t]
    cell.visits += sign
    cell.route_sum += sign * r
    if sign > 0 or cell.visits == 1:
        cell.known_route = r if sign > 0 else cell.route_sum
    elif cell.known_route == r:
        cell.known_route = -1
    cell.delivered = cell.delivered + sign * quantity if cell.visits else w.terms[c, t].locked
    w.lots[t].shipped += sign * quantity


@inlined
def book_route(w: Workspace, r: int, sign: int) -> None:
    route = w.routes[r]
    for j in range(route.length):
        book(w, r, w.stops[r, j].site, w.stops[r, j].quantity, sign)
    if route.counted:
        w.spare_trips[route.period, route.counted - 1] -= sign


@inlined
def position_of(w: Workspace, r: int, c: int) -> int:
    stops = w.stops[r]
    for j in range(w.routes[r].length):
        if stops[j].site == c:
            return j
    return -1


@inlined
def route_of(w: Workspace, c: int, t: int) -> int:
    """One of the routes that visit the customer, or -1."""
    if w.cells[c, t].visits == 0 or w.cells[c, t].known_route >= 0:
        return int(w.cells[c, t].known_route) if w.cells[c, t].visits else -1
    first = t * w.needs.slots
    for r in range(first, first + w.tallies[t].slots_used):
        if position_of(w, r, c) >= 0:
            return r
    return -1


@inlined
def empty_slot(w: Workspace, t: int) -> int:
    slots = w.needs.slots
    for r in range(t * slots, (t + 1) * slots):
        if w.routes[r].length == 0:
            return r
    return -1


@inlined
def insert(w: Workspace, r: int, position: int, c: int, quantity: float, k: int) -> None:
    """An empty route becomes a load on truck type k."""
    journal(w, r)
    route = w.routes[r]
    if route.length == 0:
        route.truck = k
        w.tallies[route.period].slots_used = max(w.tallies[route.period].slots_used, r % w.needs.slots + 1)
    for j in range(route.length, position - 1, -1):
        w.stops[r, j + 1] = w.stops[r, j]
    w.stops[r, position].site, w.stops[r, position].quantity = c, quantity
    route.length += 1
    book(w, r, c, quantity, 1)
    refresh(w, r)


@inlined
def remove_visits(w: Workspace, c: int, t: int) -> float:
    """Take the customer off every route of the period, leaving those stale. Returns what it was getting."""
    total = 0.0
    while w.cells[c, t].visits:
        r = route_of(w, c, t)
        position = position_of(w, r, c)
        total += w.stops[r, position].quantity
        remove_stop(w, r, position)
    return total


@inlined
def remove_stop(w: Workspace, r: int, position: int) -> None:
    """Leaves the route stale."""
    journal(w, r)
    book(w, r, w.stops[r, position].site, w.stops[r, position].quantity, -1)
    for j in range(position, w.routes[r].length):
        w.stops[r, j] = w.stops[r, j + 1]
    w.routes[r].length -= 1


@inlined
def change_quantity(w: Workspace, r: int, position: int, more: float) -> None:
    """Leaves the route stale."""
    journal(w, r)
    stop, t = w.stops[r, position], w.routes[r].period
    stop.quantity += more
    w.cells[stop.site, t].delivered += more
    w.lots[t].shipped += more


@inlined
def change_truck(w: Workspace, r: int, k: int) -> None:
    """For the whole day of route r, which is left stale."""
    load = first_load(w, r)
    while load >= 0:
        journal(w, load)
        w.routes[load].truck, load = k, w.routes[load].after


@inlined
def loads_in_day(w: Workspace, r: int) -> int:
    count, load = 0, first_load(w, r)
    while load >= 0:
        count, load = count + 1, w.routes[load].after
    return count


@inlined
def link(w: Workspace, before: int, after: int) -> None:
    """Make one load follow the other; -1 stands for the day's start or end."""
    if before >= 0:
        w.routes[before].after = after
    if after >= 0:
        w.routes[after].before = before


@kernel
def chain_load(w: Workspace, r: int, before: int, after: int) -> None:
    """Take a load out of its day, and put it between two others that follow each other. All are left stale."""
    route = w.routes[r]
    for load in (r, route.before + 0, route.after + 0, before, after):
        if load >= 0:
            journal(w, load)
    link(w, route.before, route.after)
    link(w, before, r)
    link(w, r, after)
    if max(before, after) >= 0:
        route.truck = w.routes[max(before, after)].truck


@inlined
def room_left(w: Workspace, r: int, k: int, c: int) -> float:
    """How much more the load can take for this customer."""
    route, truck = w.routes[r], w.trucks[k]
    room = truck.capacity - route.load
    if w.needs.weighed and w.details[c, route.period].density > 0:
        by_weight = (truck.max_weight - route.weight) / w.details[c, route.period].density
        room = min(room, round_down(w.rules.whole, by_weight))
    return float(max(0.0, room))


@inlined
def overload_on(w: Workspace, r: int, k: int) -> float:
    route, truck = w.routes[r], w.trucks[k]
    excess = route.load - truck.capacity
    if route.weight > truck.max_weight:
        excess = max(excess, (route.weight - truck.max_weight) / w.needs.typical_density)
    return float(excess) if excess > EPSILON else 0.0


@inlined
def empty_share(w: Workspace, r: int, k: int) -> float:
    route, truck = w.routes[r], w.trucks[k]
    by_weight = route.weight / truck.max_weight if route.weight else 0.0
    return float(max(0.0, 1 - max(route.load / truck.capacity, by_weight)))


@kernel
def refresh_stale(w: Workspace) -> None:
    index = 0
    while index < w.counts.journalled:
        if w.routes[w.journal[index]].stale:
            refresh(w, w.journal[index])
        index += 1


@kernel
def refresh(w: Workspace, r: int) -> None:
    """Work out a changed route's figures and those of its day, and carry the difference into the totals."""
    route = w.routes[r]
    truck, t = w.trucks[route.truck], route.period
    here, km, load, weight, longest, service, barred, moved = 0, 0.0, 0.0, 0.0, 0.0, 0.0, 0, 0
    stops, particular, reach = w.stops[r], w.needs.particular, 0.0
    for j in range(route.length):
        stop = stops[j]
        stop.km = leg = w.km[here, stop.site]
        km, load, reach = km + leg, load + stop.quantity, max(reach, leg if j else 0.0)
        if particular:
            site, detail = w.sites[stop.site], w.details[stop.site, t]
            weight, service = weight + stop.quantity * detail.density, service + site.service
            barred, moved = barred + (not w.admits[stop.site, route.truck]), moved + (detail.usual_before != here)
            longest = max(longest, leg * site.leg_factor)
        else:
            longest = max(longest, leg)
        here = stop.site
    back = w.stops[r, route.length]
    back.site, back.km = 0, w.km[here, 0] if route.length else 0.0
    km += back.km
    route.km, route.load, route.weight, route.reach, route.stale = km, load, weight, reach, 0
    cost = truck.per_km * km + truck.per_hour * (service + load * truck.unloading)
    cost += w.prices.change * REORDER_SHARE * moved
    violation = w.needs.least_amount * (barred + (route.length > 0 and longest > truck.longest_leg))
    route.carrying = truck.carrying * longest if route.length else -math.inf
    driving_cost = truck.per_trip + truck.per_km * km
    unused, overload = driving_cost * empty_share(w, r, route.truck) if load else 0.0, overload_on(w, r, route.truck)
    w.totals.trip_cost += cost - route.cost
    w.totals.empty_room_cost += unused - route.empty_room_cost
    w.totals.violation += violation - route.violation
    w.totals.co2 += truck.co2 * km - route.co2
    w.limits[OVERLOAD].excess += overload - route.overload
    route.cost, route.empty_room_cost, route.violation = cost, unused, violation
    route.co2, route.overload = truck.co2 * km, overload
    day = r
    if route.length == 0 or route.before >= 0:
        _set_day(w, r, 0.0, 0.0, 0)
    if route.length == 0:
        day, route.timing = max(route.before, route.after), 0.0
        if day >= 0:
            for other in (route.before + 0, route.after + 0):
                if other >= 0:
                    _save(w, other)
            link(w, route.before, route.after)
            route.before = route.after = -1
    if day >= 0:
        _refresh_day(w, first_load(w, day))


@inlined
def _refresh_day(w: Workspace, first: int) -> None:
    route = w.routes[first]
    k, km, loads, load = route.truck, route.km, int(route.length > 0), route.after
    while load >= 0:
        km, loads, load = km + w.routes[load].km, loads + (w.routes[load].length > 0), w.routes[load].after
    _save(w, first)
    route.day_km, load = km, route.after
    while load >= 0:
        _save(w, load)
        _set_day(w, load, 0.0, 0.0, 0)
        w.routes[load].day_km, load = km, w.routes[load].after
    truck = w.trucks[k]
    cost, faults = truck.per_trip, float((km > truck.longest_trip) + (loads > 1 + truck.reloads))
    if w.needs.timed:
        off_time, _, over, _ = time_day(w, first, k, 0, -1, 0.0, True)
        cost, faults = cost + off_time, faults + (1 + over if over > 0 else 0.0)
    _set_day(w, first, cost, w.needs.least_amount * faults, k + 1)


@inlined
def _set_day(w: Workspace, r: int, cost: float, violation: float, counted: int) -> None:
    route = w.routes[r]
    w.totals.trip_cost += cost - route.day_cost
    w.totals.violation += violation - route.day_violation
    if route.counted and route.counted != counted:
        w.spare_trips[route.period, route.counted - 1] += 1
    if counted and route.counted != counted:
        w.spare_trips[route.period, counted - 1] -= 1
    route.day_cost, route.day_violation, route.counted = cost, violation, counted
