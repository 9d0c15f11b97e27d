"""Finds the cheapest place for a customer on each route of a period."""

from freshroute.solver.data.instance import REORDER_SHARE, Table
from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.random_numbers import below, uniform
from freshroute.solver.kernels.records import EPSILON, NEVER, OVERLOAD, Workspace
from freshroute.solver.kernels.solution.routes import empty_slot, link, loads_in_day, room_left
from freshroute.solver.kernels.solution.sharing import shared_room
from freshroute.solver.kernels.solution.timing import expect_load, insertion_slack, time_day

_BLINK = 0.01  # overlooking a place now and then varies the plans that come back
_ROUTES_TIMED = 4
_FEW_ROUTES = 10
_GAPS_TRIED = 3


@inlined
def insertion_cost(insertion: Table, quantity: float, overload_price: float) -> float:
    return float(
        insertion.cost
        + insertion.per_unit * min(quantity, insertion.room)
        + overload_price * max(0.0, quantity - insertion.room)
    )


@kernel
def find_insertions(w: Workspace, c: int, t: int, least: float, likely: float, most: float) -> None:
    """Fill `w.insertions[t]` for a delivery of `least` to `most` units, timed as if it were `likely`."""
    w.tallies[t].insertions = 0
    if w.terms[c, t].visits == 0:
        return
    price, may_split = w.limits[OVERLOAD].price, w.terms[c, t].visits > 1
    bound = _add_new_trips(w, c, t, likely, most)
    if w.needs.reloads:
        bound = _add_new_loads(w, c, t, likely, most, bound)
    new_trips, first, used = w.tallies[t].insertions, t * w.needs.slots, w.tallies[t].slots_used
    nearby, radius = _list_routes_nearby(w, c, t) if used > _FEW_ROUTES else (0, 0.0)
    for index in range(nearby + used):
        r = w.nearby[index] if index < nearby else first + index - nearby
        route = w.routes[r]
        truck, far = w.trucks[route.truck], index >= nearby and used > _FEW_ROUTES
        # Among many routes, one that is nearly full is worth a look only if it serves a neighbour.
        if far & ((route.seen == w.progress.scans) | (2 * (truck.capacity - route.load) < likely)):
            continue
        if route.length == 0 or route.length + 1 >= w.stops.shape[1]:
            continue
        room = room_left(w, r, route.truck, c)
        surcharge = 0.0 if may_split and (room > 0 or w.needs.shares_room) else price * max(0.0, least - room)
        if surcharge >= bound or (far and _least_cost_from_afar(w, c, r, radius) >= bound - surcharge):
            continue
        insertion = w.insertions[t, w.tallies[t].insertions]
        _scan(w, c, r, route.truck, likely, bound - surcharge, False, insertion)
        if insertion.position < 0:
            continue
        if w.needs.shares_room and insertion.room < most:
            insertion.room += shared_room(w, r)
        if insertion.room > 0 or insertion_cost(insertion, least, price) < bound:
            w.tallies[t].insertions += 1
            if not w.needs.priced_time:
                bound = min(bound, insertion_cost(insertion, most, price))
    if w.needs.priced_time:
        _time_the_promising(w, c, t, new_trips, likely, most, bound)


@inlined
def _list_routes_nearby(w: Workspace, c: int, t: int) -> tuple[int, float]:
    """Fill `w.nearby` with the routes of the nearest customers. Returns how many, and how far off all others stop."""
    scans = w.progress.scans = w.progress.scans + 1
    left, count, site = w.tuning.nearby, 0, c
    for index in range(1, w.near.shape[1]):
        site = w.near[c, index]
        cell = w.cells[site, t]
        if cell.visits and cell.known_route >= 0:
            known = cell.known_route
            for r in (known, cell.route_sum - known if cell.visits == 2 else known):
                w.nearby[count] = r
                count += w.routes[r].seen != scans
                w.routes[r].seen = scans
            left -= 1
            if left == 0:
                break
    return count, min(w.km[c, site], w.km_into[c, site])


@inlined
def _least_cost_from_afar(w: Workspace, c: int, r: int, radius: float) -> float:
    """Of a detour for c, from a route whose stops are all at least `radius` away."""
    route, first = w.routes[r], w.stops[r, 0]
    last, back = w.stops[r, route.length - 1], w.stops[r, route.length]
    outward, homeward = w.km_into[c, 0] + w.km[c, first.site] - first.km, w.km_into[c, last.site] + w.km[c, 0] - back.km
    km = min(2 * radius - route.reach, outward, homeward)
    return float(km * w.trucks[route.truck].per_km * (1 - w.tuning.room_credit) - w.prices.change)


@inlined
def _add_new_trips(w: Workspace, c: int, t: int, likely: float, most: float) -> float:
    """Returns the least that one of them charges for `most` units."""
    bound = NEVER
    r = empty_slot(w, t)
    if r < 0:
        return bound
    for turn in range(len(w.trucks)):
        k = (w.move.favoured_truck + turn) % len(w.trucks)
        if w.spare_trips[t, k] <= 0:
            continue
        insertion = w.insertions[t, w.tallies[t].insertions]
        expect_load(w, r, k, -1, -1)
        _scan(w, c, r, k, likely, NEVER, w.needs.priced_time, insertion)
        if insertion.position >= 0:
            insertion.route, insertion.copies = -1, w.spare_trips[t, k] * (1 + w.trucks[k].reloads)
            insertion.cost += w.trucks[k].per_trip * (1 - w.tuning.room_credit)
            if t == w.move.favoured_period and k == w.move.favoured_truck:
                insertion.cost *= w.move.opening_share
            w.tallies[t].insertions += 1
            bound = min(bound, insertion_cost(insertion, most, w.limits[OVERLOAD].price))
            if w.move.only_favoured and turn == 0:
                break
    return bound


@kernel
def _add_new_loads(w: Workspace, c: int, t: int, likely: float, most: float, bound: float) -> float:
    """For each type, the first of its days found that has time for another load. Returns the new least charge."""
    r, used, price = empty_slot(w, t), w.tallies[t].slots_used, w.limits[OVERLOAD].price
    if r < 0 or used == 0:
        return bound
    first, turn, tries = w.tallies[t].insertions, below(w, used), _GAPS_TRIED
    for step in range(2 * used):
        other = t * w.needs.slots + (turn + step // 2) % used
        route, k = w.routes[other], w.routes[other].truck
        if route.length == 0 or (step % 2 and route.before >= 0) or loads_in_day(w, other) > w.trucks[k].reloads:
            continue
        known = False
        for index in range(first, w.tallies[t].insertions):
            known |= w.insertions[t, index].truck == k
        if known:
            continue
        before, after = (-1, other) if step % 2 else (other, route.after + 0)
        insertion = w.insertions[t, w.tallies[t].insertions]
        expect_load(w, r, k, before, after)
        if insertion_slack(w, c, r, k, 0, 0, 0)[0] < w.rules.least_drop:
            continue
        link(w, before, r)
        link(w, r, after)
        _scan(w, c, r, k, likely, NEVER, w.needs.priced_time, insertion)
        link(w, before, after)
        w.routes[r].before = w.routes[r].after = -1
        if insertion.position >= 0:
            insertion.route, insertion.before, insertion.after = -1, before, after
            insertion.cost -= w.trucks[k].per_trip * w.tuning.room_credit
            if t == w.move.favoured_period and k == w.move.favoured_truck and insertion.cost > 0:
                insertion.cost *= w.move.opening_share
            w.tallies[t].insertions += 1
            bound = min(bound, insertion_cost(insertion, most, price))
        tries -= 1
        if tries == 0:
            break
    return bound


@inlined
def _time_the_promising(w: Workspace, c: int, t: int, timed: int, likely: float, most: float, bound: float) -> None:
    """Timing a place takes a pass over its route, so only the routes nearest by distance get it."""
    price = w.limits[OVERLOAD].price
    last = min(w.tallies[t].insertions, timed + _ROUTES_TIMED)
    while timed < last:
        wanted = likely if timed % 2 or w.terms[c, t].visits == 1 else likely / 3
        pick = timed
        for index in range(timed + 1, w.tallies[t].insertions):
            if insertion_cost(w.insertions[t, index], wanted, price) < insertion_cost(
                w.insertions[t, pick], wanted, price
            ):
                pick = index
        r, insertion = w.insertions[t, pick].route, w.insertions[t, timed]
        if w.insertions[t, pick].cost - w.routes[r].timing >= bound:
            break
        w.insertions[t, pick] = insertion
        _scan(w, c, r, w.routes[r].truck, likely, bound, True, insertion)
        if insertion.position < 0:
            insertion.cost = NEVER
        bound = min(bound, insertion_cost(insertion, most, price))
        timed += 1
    w.tallies[t].insertions = timed


@inlined
def _scan(w: Workspace, c: int, r: int, k: int, quantity: float, bound: float, priced: bool, insertion: Table) -> None:
    """Put the route's best place that costs under `bound` into `insertion`; position -1 if there is none."""
    route, truck = w.routes[r], w.trucks[k]
    insertion.position, insertion.route, insertion.truck, insertion.copies = -1, r, k, 1
    insertion.before = insertion.after = -1
    if not w.admits[c, k]:
        return
    room, credit = room_left(w, r, k, c), w.tuning.room_credit / max(truck.capacity, EPSILON)
    per_km = (truck.per_km + w.prices.co2 * truck.co2) * (1 - credit * room)
    saving, call = max(0.0, route.timing) if priced else 0.0, truck.per_hour * w.sites[c].service
    # A glance cannot tell whether the whole day still holds.
    verified = priced or (w.clock.day_rules and not w.needs.priced_time)
    least, first, last = call - saving - w.prices.change * REORDER_SHARE, 0, route.length
    stops, km_into, km_from, term = w.stops[r], w.km_into[c], w.km[c], w.terms[c, route.period]
    if w.needs.by_distance:
        first = last = _shortest_detour(w, c, r)
    elif w.needs.timed:
        while first < last and stops[first].latest < term.opens + w.sites[c].service - EPSILON:
            first += 1
        while last > first:
            late = stops[last - 1].leaving - term.closes
            if late <= 0 or (late <= w.clock.grace + EPSILON and least + term.lateness * late < bound):
                break
            last -= 1
    before = stops[first - 1].site if first else 0
    for j in range(first, last + 1):
        stop, previous = stops[j], before
        before = after = stop.site
        km = km_into[previous] + km_from[after] - stop.km
        if per_km * km + least >= bound:
            continue
        cost = per_km * km + call
        if w.prices.change:
            cost += _order_change_cost(w, route.period, previous, c, after)
        if route.day_km + km > truck.longest_trip or w.km_into[c, previous] * w.sites[c].leg_factor > truck.longest_leg:
            continue
        if after and w.km[c, after] * w.sites[after].leg_factor > truck.longest_leg:
            continue
        fits, score = room, 1.0
        if w.needs.timed:
            time_for, lateness = insertion_slack(w, c, r, k, j, previous, after)
            if time_for < w.rules.least_drop or cost + lateness - saving >= bound:
                continue
            fits = min(room, time_for)
            if verified:
                off_time, stale, over, score = time_day(w, r, k, c, j, min(quantity, time_for, truck.capacity), False)
                if over > 0 and w.clock.day_rules:
                    continue
                lateness = off_time + stale - route.timing
            cost += lateness
        merit = cost + w.limits[OVERLOAD].price * max(0.0, min(quantity, room) - fits)
        if merit < bound and (route.length == 0 or w.needs.by_distance or uniform(w) > _BLINK):
            bound = merit
            insertion.position, insertion.cost, insertion.room, insertion.score = j, cost, fits, score
            insertion.per_unit = credit * (truck.per_trip + truck.per_km * (route.km + km))
            insertion.per_unit += truck.per_hour * truck.unloading


@inlined
def _shortest_detour(w: Workspace, c: int, r: int) -> int:
    stops, km_into, km_from, length = w.stops[r], w.km_into[c], w.km[c], w.routes[r].length
    overlooked = below(w, max(length + 1, int(1 / _BLINK))) if length else -1
    best, position, way_in = NEVER, 0, km_into[0]
    for j in range(length + 1):
        km = way_in + km_from[stops[j].site] - stops[j].km
        way_in, shorter = km_into[stops[j].site], (km < best) & (j != overlooked)
        best, position = km if shorter else best, j if shorter else position
    return position


@inlined
def _order_change_cost(w: Workspace, t: int, before: int, c: int, after: int) -> float:
    moved = int(w.details[c, t].usual_before != before)
    if after:
        moved += int(w.details[after, t].usual_before != c) - int(w.details[after, t].usual_before != before)
    return float(w.prices.change * REORDER_SHARE * moved)
