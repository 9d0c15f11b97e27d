"""A route's times, for all kernels: what they cost, how far they pass hard limits, and the cheapest departure."""

import math

from freshroute.solver.data.instance import Table
from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.records import EPSILON, NEVER, Workspace
from freshroute.solver.kernels.solution.stock import round_down


@inlined
def time_route(
    w: Workspace, r: int, k: int, c: int, position: int, quantity: float
) -> tuple[float, float, float, float]:
    """Time route r on truck type k, with c put in at `position` unless that is -1.

    Returns the cost, the worth of the freshness lost, the hours past hard limits, and the delay of the departure.
    Leaves each stop's times and speed score in `w.legs`.
    """
    clock, t = w.clock, w.routes[r].period
    count = w.routes[r].length + (position >= 0)
    here, time, waited, over = 0, clock.earliest_departure, 0.0, 0.0
    longest_delay = clock.latest_departure - clock.earliest_departure
    for j in range(count):
        stop = w.stops[r, j - (0 <= position < j)]
        site, amount = (c, quantity) if j == position else (stop.site, stop.quantity)
        term, leg = w.terms[site, t], w.legs[j]
        time += _driving(w, k, t, here, site)
        leg.arrival, leg.waited, leg.waiting = time, waited, max(0.0, term.opens - time)
        if w.needs.priced_time:
            leg.closes, leg.waiting_cost, leg.lateness_cost = term.closes, term.waiting, term.lateness
            leg.worth = w.prices.stop_freshness * (1.0 if w.rules.by_site else amount)
        if clock.hard_windows:
            over += max(0.0, time - term.closes - EPSILON)
            longest_delay = min(longest_delay, waited + max(0.0, term.closes - time))
        waited += leg.waiting
        time += _standing(w, k, site, leg.waiting, amount)
        here, leg.leaving = site, time
    over += max(0.0, time + _driving(w, k, t, here, 0) - clock.latest_return - EPSILON)
    if not w.needs.priced_time:
        return 0.0, 0.0, over, 0.0
    # A delay within the total waiting does not move the return, and a longer one saves nothing.
    longest, scored = min(longest_delay, waited), w.prices.stop_freshness > 0
    cost, stale, delay = _best_delay(w.legs, count, longest, w.rules.fresh_hours, clock.earliest_departure, scored)
    return cost, stale, over, delay


@inlined
def note_slack(w: Workspace, r: int) -> None:
    """After `time_route`, note in the stops what lets `insertion_slack` check a place at a glance."""
    route = w.routes[r]
    k, t, after, latest = route.truck, route.period, 0, w.clock.latest_return
    for j in range(route.length - 1, -1, -1):
        stop = w.stops[r, j]
        term = w.terms[stop.site, t]
        latest -= _standing(w, k, stop.site, _driving(w, k, t, stop.site, after), stop.quantity)
        if latest < term.opens - EPSILON:
            latest = -math.inf
        elif w.clock.hard_windows:
            latest = min(latest, term.closes)
        stop.leaving, stop.score, stop.latest, after = w.legs[j].leaving, w.legs[j].score, latest, stop.site


@inlined
def insertion_slack(w: Workspace, c: int, r: int, k: int, j: int, before: int, after: int) -> tuple[float, float]:
    """How many units there is time to unload at place j (-1 if it is out of reach), and c's own cost of lateness."""
    t, unloading = w.routes[r].period, w.trucks[k].unloading
    term = w.terms[c, t]
    arrival = (w.stops[r, j - 1].leaving if j else w.clock.earliest_departure) + _driving(w, k, t, before, c)
    latest = w.stops[r, j].latest if after else w.clock.latest_return
    slack = latest - _driving(w, k, t, c, after) - w.sites[c].service - max(arrival, term.opens)
    if slack < -EPSILON / 2 or (w.clock.hard_windows and arrival > term.closes + EPSILON / 2):
        return -1.0, 0.0
    units = round_down(w.rules.whole, max(0.0, slack) / unloading) if unloading else math.inf
    return units, term.lateness * max(0.0, arrival - term.closes)


@inlined
def _driving(w: Workspace, k: int, t: int, origin: int, destination: int) -> float:
    return float(w.hours[origin, destination] * (w.trucks[k].pace * w.periods[t].pace))


@inlined
def _standing(w: Workspace, k: int, c: int, besides: float, quantity: float) -> float:
    """The hours of a stop, added to some others."""
    return float(besides + w.sites[c].service + quantity * w.trucks[k].unloading)


@kernel
def _best_delay(
    legs: Table, count: int, longest: float, fresh_hours: float, earliest: float, scored: bool
) -> tuple[float, float, float]:
    """Cost is piecewise linear in the delay, so walk along its corners until lateness outgrows any saving."""
    delay = best_delay = best_stale = 0.0
    best_cost = NEVER
    while True:
        cost = stale = rising = falling = 0.0
        corner = longest
        for j in range(count):
            leg = legs[j]
            shift = max(0.0, delay - leg.waited)
            if leg.waiting > shift + EPSILON:
                cost += leg.waiting_cost * (leg.waiting - shift)
                falling = max(falling, leg.waiting_cost)
                corner = min(corner, leg.waited + leg.waiting)
            turns_late = leg.waited + max(0.0, leg.closes - leg.arrival)
            cost += leg.lateness_cost * max(0.0, leg.arrival + shift - leg.closes)
            if turns_late > delay + EPSILON:
                corner = min(corner, turns_late)
            else:
                rising += leg.lateness_cost
            if scored:
                stale += leg.worth * (1 - _speed_score(fresh_hours, earliest, leg.arrival + shift))
        if cost + stale < best_cost + best_stale - EPSILON:
            best_cost, best_stale, best_delay = cost, stale, delay
        if rising >= falling or corner <= delay + EPSILON:
            break
        delay = corner
    if scored:
        for j in range(count):
            legs[j].score = _speed_score(fresh_hours, earliest, legs[j].arrival + max(0.0, best_delay - legs[j].waited))
    return best_cost, best_stale, best_delay


@inlined
def _speed_score(fresh_hours: float, earliest: float, arrival: float) -> float:
    return fresh_hours / max(fresh_hours, arrival - earliest)
