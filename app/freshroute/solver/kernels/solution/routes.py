"""Changes to routes. Each is journalled first, so that a move can be undone."""

import math

from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.records import EPSILON, OVERLOAD, Workspace
from freshroute.solver.kernels.solution.timing import note_slack, time_route


@inlined
def journal(w: Workspace, r: int) -> None:
    """Call before changing a route, and `refresh` after."""
    if not w.routes[r].journalled:
        w.saved_routes[r] = w.routes[r]
        for j in range(w.routes[r].length + 1):
            w.saved_stops[r, j] = w.stops[r, j]
        w.journal[w.counts.journalled] = r
        w.counts.journalled += 1
        w.routes[r].journalled = 1
    w.routes[r].stale = 1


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
    if route.length:
        w.spare_trips[route.period, route.truck] -= sign


@inlined
def position_of(w: Workspace, r: int, c: int) -> int:
    for j in range(w.routes[r].length):
        if w.stops[r, j].site == c:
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
    """An empty route becomes a trip of truck type k."""
    journal(w, r)
    route = w.routes[r]
    if route.length == 0:
        route.truck = k
        w.spare_trips[route.period, k] -= 1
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
        journal(w, r)
        route, position = w.routes[r], position_of(w, r, c)
        total += w.stops[r, position].quantity
        book(w, r, c, w.stops[r, position].quantity, -1)
        for j in range(position, route.length):
            w.stops[r, j] = w.stops[r, j + 1]
        route.length -= 1
        if route.length == 0:
            w.spare_trips[t, route.truck] += 1
    return total


@inlined
def change_truck(w: Workspace, r: int, k: int) -> None:
    journal(w, r)
    route = w.routes[r]
    w.spare_trips[route.period, route.truck] += 1
    w.spare_trips[route.period, k] -= 1
    route.truck = k


@kernel
def refresh_stale(w: Workspace) -> None:
    for index in range(w.counts.journalled):
        if w.routes[w.journal[index]].stale:
            refresh(w, w.journal[index])


@kernel
def refresh(w: Workspace, r: int) -> None:
    """Work out a changed route's figures, and carry the difference into the totals."""
    route = w.routes[r]
    truck = w.trucks[route.truck]
    here, km, load, longest = 0, 0.0, 0.0, 0.0
    for j in range(route.length):
        stop = w.stops[r, j]
        stop.km = w.km[here, stop.site]
        here, km, load, longest = stop.site, km + stop.km, load + stop.quantity, max(longest, stop.km)
    back = w.stops[r, route.length]
    back.site, back.km = 0, w.km[here, 0] if route.length else 0.0
    km += back.km
    cost = violation = 0.0
    route.timing, route.delay, route.carrying = 0.0, 0.0, -math.inf
    if route.length:
        cost = truck.per_trip + truck.per_km * km
        violation = w.needs.least_amount * ((km > truck.longest_trip) + (longest > truck.longest_leg))
        route.carrying = truck.carrying * longest
    if route.length and w.needs.timed:
        off_time, stale, over, route.delay = time_route(w, r, route.truck, 0, -1, 0.0)
        cost, route.timing = cost + off_time, off_time + stale
        note_slack(w, r)
        if over > 0:
            violation += w.needs.least_amount * (1 + over)
    unused = (truck.per_trip + truck.per_km * km) * max(0.0, 1 - load / truck.capacity) if load else 0.0
    w.totals.empty_room_cost, route.empty_room_cost = w.totals.empty_room_cost + unused - route.empty_room_cost, unused
    overload = load - truck.capacity if load > truck.capacity + EPSILON else 0.0
    w.totals.trip_cost += cost - route.cost
    w.totals.violation += violation - route.violation
    w.totals.co2 += truck.co2 * km - route.co2
    w.limits[OVERLOAD].excess += overload - route.overload
    route.km, route.load, route.cost, route.co2 = km, load, cost, truck.co2 * km
    route.overload, route.violation, route.stale = overload, violation, 0
