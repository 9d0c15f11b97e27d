"""Finds the cheapest place for a customer on each route of a period."""

import math

from freshroute.solver.kernels.chance import uniform
from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.layout import EPSILON, NEVER, OVERLOAD, Workspace
from freshroute.solver.kernels.routes import empty_slot
from freshroute.solver.kernels.stocks import round_down
from freshroute.solver.kernels.timing import time_route
from freshroute.solver.problem import Table

_BLINK = 0.01  # overlooking a place now and then varies the plans that come back
_ROUTES_TIMED = 4
_FEW_ROUTES = 10


@inlined
def spot_cost(spot: Table, quantity: float, overload_price: float) -> float:
    return float(spot.cost + spot.per_unit * min(quantity, spot.room) + overload_price * max(0.0, quantity - spot.room))


@kernel
def find_spots(w: Workspace, c: int, t: int, least: float, likely: float, most: float) -> None:
    """Fill `w.spots[t]` for a delivery of `least` to `most` units, timed as if it were `likely`."""
    state, lot = w.state[0], w.lots[t]
    lot.spots = 0
    if w.terms[c, t].visits == 0:
        return
    price, may_split = w.limits[OVERLOAD].price, w.terms[c, t].visits > 1
    bound = _add_new_trips(w, c, t, likely, most)
    new_trips = lot.spots
    crowded = lot.top > _FEW_ROUTES
    if crowded:
        _mark_routes_nearby(w, c, t)
    for r in range(t * state.slots, t * state.slots + lot.top):
        route = w.routes[r]
        if route.length == 0 or route.length + 1 >= w.stops.shape[1]:
            continue
        room = max(0.0, w.trucks[route.truck].capacity - route.load)
        surcharge = 0.0 if may_split and room > 0 else price * max(0.0, least - room)
        if surcharge >= bound or (crowded and route.seen != state.scans and 2 * room < likely):
            continue
        spot = w.spots[t, lot.spots]
        _scan(w, c, r, route.truck, likely, bound - surcharge, False, spot)
        if spot.position >= 0:
            lot.spots += 1
            if not state.priced_time:
                bound = min(bound, spot_cost(spot, most, price))
    if state.priced_time:
        _time_the_promising(w, c, t, new_trips, likely, most, bound)


@inlined
def _mark_routes_nearby(w: Workspace, c: int, t: int) -> None:
    """Among many routes, one that is nearly full is worth a look only if it serves a neighbour."""
    state = w.state[0]
    state.scans += 1
    left = state.nearby
    for index in range(1, w.near.shape[1]):
        cell = w.cells[w.near[c, index], t]
        if cell.visits and cell.known_route >= 0:
            w.routes[cell.known_route].seen = state.scans
            if cell.visits == 2:
                w.routes[cell.route_sum - cell.known_route].seen = state.scans
            left -= 1
            if left == 0:
                return


@inlined
def _add_new_trips(w: Workspace, c: int, t: int, likely: float, most: float) -> float:
    """Returns the least that one of them charges for `most` units."""
    state, lot, bound = w.state[0], w.lots[t], NEVER
    r = empty_slot(w, t)
    if r < 0:
        return bound
    for turn in range(len(w.trucks)):
        k = (state.favoured_truck + turn) % len(w.trucks)
        if w.spare_trips[t, k] <= 0:
            continue
        spot = w.spots[t, lot.spots]
        w.stops[r, 0].latest = w.rules[0].back_by
        _scan(w, c, r, k, likely, NEVER, state.priced_time, spot)
        if spot.position >= 0:
            spot.route, spot.copies = -1, w.spare_trips[t, k]
            spot.cost += w.trucks[k].per_trip * (1 - state.room_credit)
            if t == state.favoured_period and k == state.favoured_truck:
                spot.cost *= state.opening_share
            lot.spots += 1
            bound = min(bound, spot_cost(spot, most, w.limits[OVERLOAD].price))
            if state.only_favoured and turn == 0:
                break
    return bound


@inlined
def _time_the_promising(w: Workspace, c: int, t: int, timed: int, likely: float, most: float, bound: float) -> None:
    """Timing a place takes a pass over its route, so only the routes nearest by distance get it."""
    lot, price = w.lots[t], w.limits[OVERLOAD].price
    last = min(lot.spots, timed + _ROUTES_TIMED)
    while timed < last:
        wanted = likely if timed % 2 or w.terms[c, t].visits == 1 else likely / 3
        pick = timed
        for index in range(timed + 1, lot.spots):
            if spot_cost(w.spots[t, index], wanted, price) < spot_cost(w.spots[t, pick], wanted, price):
                pick = index
        r, spot = w.spots[t, pick].route, w.spots[t, timed]
        if w.spots[t, pick].cost - w.routes[r].timing >= bound:
            break
        w.spots[t, pick] = spot
        _scan(w, c, r, w.routes[r].truck, likely, bound, True, spot)
        if spot.position < 0:
            spot.cost = NEVER
        bound = min(bound, spot_cost(spot, most, price))
        timed += 1
    lot.spots = timed


@inlined
def _scan(w: Workspace, c: int, r: int, k: int, quantity: float, bound: float, priced: bool, spot: Table) -> None:
    """Put the route's best place that costs under `bound` into `spot`; position -1 if there is none."""
    state, route, truck = w.state[0], w.routes[r], w.trucks[k]
    per_km = truck.per_km + state.co2_price * truck.co2
    room = max(0.0, truck.capacity - route.load)
    credit = state.room_credit / max(truck.capacity, EPSILON)
    per_km *= 1 - credit * room
    saving = route.timing if priced else 0.0
    spot.position, spot.route, spot.truck, spot.copies = -1, r, k, 1
    before = 0
    for j in range(route.length + 1):
        after, previous = w.stops[r, j].site, before
        before = after
        km = w.km_into[c, previous] + w.km[c, after] - w.stops[r, j].km
        cost = per_km * km
        if cost - saving >= bound:
            continue
        if route.km + km > truck.longest_trip or w.km_into[c, previous] > truck.longest_leg:
            continue
        if after and w.km[c, after] > truck.longest_leg:
            continue
        fits, score = room, 1.0
        if state.timed:
            time_for, lateness = _at_a_glance(w, c, r, k, j, previous, after)
            if time_for < w.rules[0].least_drop or cost + lateness - saving >= bound:
                continue
            fits = min(room, time_for)
            if priced:
                off_time, stale, _, _ = time_route(w, r, k, c, j, min(quantity, time_for, truck.capacity))
                lateness, score = off_time + stale - route.timing, w.legs[j].score
            cost += lateness
        merit = cost + w.limits[OVERLOAD].price * max(0.0, min(quantity, room) - fits)
        if merit < bound and (route.length == 0 or uniform(state) > _BLINK):
            bound = merit
            spot.position, spot.cost, spot.room, spot.score = j, cost, fits, score
            spot.per_unit = credit * (truck.per_trip + truck.per_km * (route.km + km))


@inlined
def _at_a_glance(w: Workspace, c: int, r: int, k: int, j: int, before: int, after: int) -> tuple[float, float]:
    """How many units there is time to unload at place j (-1 if it is out of reach), and c's own cost of lateness."""
    rules, truck, t = w.rules[0], w.trucks[k], w.routes[r].period
    term, pace = w.terms[c, t], truck.pace * w.periods[t].pace
    arrival = (w.stops[r, j - 1].leaving if j else rules.earliest) + w.hours[before, c] * pace
    slack = w.stops[r, j].latest - w.hours[c, after] * pace - w.sites[c].service - max(arrival, term.opens)
    if slack < -EPSILON / 2 or (rules.hard_windows and arrival > term.closes + EPSILON / 2):
        return -1.0, 0.0
    units = round_down(rules.whole, max(0.0, slack) / truck.unloading) if truck.unloading else math.inf
    return units, term.lateness * max(0.0, arrival - term.closes)
