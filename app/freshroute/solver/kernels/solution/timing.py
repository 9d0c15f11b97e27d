"""The times of a truck's day, for all kernels: their cost, how far they pass hard limits, and the best departure."""

import math

import numpy as np

from freshroute.solver.data.instance import Table
from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.records import EPSILON, NEVER, Workspace
from freshroute.solver.kernels.solution.stock import round_down


@inlined
def first_load(w: Workspace, r: int) -> int:
    while w.routes[r].before >= 0:
        r = w.routes[r].before
    return r


@kernel
def time_day(
    w: Workspace, r: int, k: int, c: int, position: int, quantity: float, noting: bool
) -> tuple[float, float, float, float]:
    """Time the day of route r on truck type k, with c put in at `position` unless that is -1.

    Returns the cost, the worth of the freshness lost, the hours past hard limits, and c's speed score. The cost leaves
    out the paid hours that follow from km, stops and quantities. With `noting`, the routes and stops keep their times.
    """
    clock, truck, t = w.clock, w.trucks[k], w.routes[r].period
    earliest, priced, deadlines = clock.earliest_departure, w.needs.priced_time, clock.grace < math.inf
    time, longest_delay = earliest, clock.latest_departure - earliest
    waited = over = driving = km = serving = 0.0
    loaded, waited_to_load, count, newcomer, load = earliest, math.inf, 0, 0, first_load(w, r)
    while load >= 0:
        route, at = w.routes[load], position if load == r else -1
        if count and route.length + (at >= 0):
            time += truck.reload_hours
            loaded, waited_to_load = time, waited
        if noting:
            route.start = time
        here = 0
        for j in range(route.length + (at >= 0)):
            stop = w.stops[load, j - (0 <= at < j)]
            site, amount = (c, quantity) if j == at else (stop.site, stop.quantity)
            term, leg = w.terms[site, t], w.legs[count]
            time, driving = _drive(w, k, t, here, site, time, driving)
            waiting, stay = max(0.0, term.opens - time), w.sites[site].service + amount * truck.unloading
            if priced:
                leg.arrival, leg.waited, leg.waiting, leg.closes = time, waited, waiting, term.closes
                leg.waiting_cost, leg.lateness_cost = term.waiting, term.lateness
                if w.needs.fresh_matters:
                    leg.worth = w.prices.stop_freshness * (1.0 if w.rules.by_site else amount)
                    leg.loaded, leg.waited_to_load, newcomer = loaded, waited_to_load, count if j == at else newcomer
                if truck.per_hour:
                    km, serving = km + w.km[here, site], serving + stay
            if deadlines:
                over += max(0.0, time - term.closes - clock.grace - EPSILON)
                longest_delay = min(longest_delay, waited + max(0.0, term.closes + clock.grace - time))
            here, time, waited, count = site, time + (waiting + stay), waited + waiting, count + 1
            if noting:
                stop.leaving = time
        if here:
            (time, driving), km = _drive(w, k, t, here, 0, time, driving), km + w.km[here, 0]
        if noting:
            w.stops[load, route.length].leaving = time
        load = route.after
    # A delay within the total waiting does not move the return, and a longer one saves nothing.
    longest, shortest = min(longest_delay, waited), max(0.0, time - earliest - truck.max_shift)
    over += max(0.0, time - clock.latest_return - EPSILON) + max(0.0, driving - truck.max_driving - EPSILON)
    over += max(0.0, shortest - longest - EPSILON)
    cost, stale, delay = 0.0, 0.0, min(shortest, longest)
    if priced:
        scored = w.prices.stop_freshness > 0
        cost, stale, delay = _best_delay(w.legs, count, delay, longest, truck.per_hour, w.rules.fresh_hours, scored)
        if truck.per_hour:
            cost += truck.per_hour * (time - earliest - serving) - truck.hourly_per_km * km
    if noting:
        _note_slack(w, r, count, cost + stale, time - earliest - waited, delay)
    return cost, stale, over, w.legs[newcomer].score


@inlined
def _note_slack(w: Workspace, r: int, count: int, timing: float, busy: float, delay: float) -> None:
    """Note what lets `insertion_slack` check a place at a glance. Breaks are left out, so that it errs on hope."""
    k, t, latest, load = w.routes[r].truck, w.routes[r].period, w.clock.latest_return, r
    while w.routes[load].after >= 0:
        load = w.routes[load].after
    while load >= 0:
        route, after = w.routes[load], 0
        route.timing, route.busy, route.delay = timing, busy, delay
        w.stops[load, route.length].latest = latest
        for j in range(route.length - 1, -1, -1):
            stop, count = w.stops[load, j], count - 1
            term = w.terms[stop.site, t]
            latest -= _driving(w, k, t, stop.site, after) + w.sites[stop.site].service
            latest -= stop.quantity * w.trucks[k].unloading
            latest = -math.inf if latest < term.opens - EPSILON else min(latest, term.closes + w.clock.grace)
            stop.latest, stop.score, after = latest, w.legs[count].score, stop.site
        if route.before >= 0 and route.length:
            latest = latest_before(w, load)
        load = route.before


@inlined
def latest_before(w: Workspace, r: int) -> float:
    """The latest that the truck can be at the plant to take on this load."""
    route = w.routes[r]
    way_out = _driving(w, route.truck, route.period, 0, w.stops[r, 0].site)
    return float(w.stops[r, 0].latest - way_out - w.trucks[route.truck].reload_hours)


@inlined
def insertion_slack(w: Workspace, c: int, r: int, k: int, j: int, before: int, after: int) -> tuple[float, float]:
    """How many units there is time to unload at place j (-1 if it is out of reach), and c's own cost of lateness."""
    route, truck = w.routes[r], w.trucks[k]
    t, service = route.period, w.sites[c].service
    term, pace = w.terms[c, t], truck.pace * w.periods[t].pace
    there, onward = w.hours_into[c, before] * pace, w.hours[c, after] * pace
    arrival = (w.stops[r, j - 1].leaving if j else route.start) + there
    slack = w.stops[r, j].latest - onward - service - max(arrival, term.opens)
    if truck.max_shift < math.inf:
        slack = min(slack, truck.max_shift - route.busy - there - onward - service + _driving(w, k, t, before, after))
    if slack < -EPSILON / 2 or arrival > term.closes + w.clock.grace + EPSILON / 2:
        return -1.0, 0.0
    units = round_down(w.rules.whole, max(0.0, slack) / truck.unloading) if truck.unloading else math.inf
    return units, term.lateness * max(0.0, arrival - term.closes)


@inlined
def may_follow(w: Workspace, r: int, j: int, site: int, latest: float) -> bool:
    """Whether the truck could be at the site by then, if it went there in place of the route's stop j."""
    route, before = w.routes[r], w.stops[r, j - 1].site if j else 0
    leaving = w.stops[r, j - 1].leaving if j else route.start
    return bool(leaving + _driving(w, route.truck, route.period, before, site) <= latest + EPSILON)


@inlined
def may_replace(w: Workspace, r: int, start: int, end: int, first: int, last: int) -> bool:
    """Whether there may be time for a run of stops from site `first` to `last`, in place of those from `start`."""
    route, onward = w.routes[r], w.stops[r, end]
    leaving = w.terms[last, route.period].opens + w.sites[last].service
    return may_follow(w, r, start, first, w.terms[first, route.period].closes + w.clock.grace) and bool(
        leaving + _driving(w, route.truck, route.period, last, onward.site) <= onward.latest + EPSILON
    )


@inlined
def expect_load(w: Workspace, r: int, k: int, before: int, after: int) -> None:
    """Give the empty route r the times of a new load between these two, or of a new trip if both are -1."""
    route, other = w.routes[r], max(before, after)
    route.start, w.stops[r, 0].latest = w.clock.earliest_departure, w.clock.latest_return
    route.timing = route.busy = route.day_km = 0.0
    if other >= 0:
        route.timing, route.day_km = w.routes[other].timing, w.routes[other].day_km
        route.busy = w.routes[other].busy + w.trucks[k].reload_hours
    if before >= 0:
        route.start = w.stops[before, w.routes[before].length].leaving + w.trucks[k].reload_hours
    if after >= 0:
        w.stops[r, 0].latest = latest_before(w, after)


@inlined
def _driving(w: Workspace, k: int, t: int, origin: int, destination: int) -> float:
    return float(w.hours[origin, destination] * (w.trucks[k].pace * w.periods[t].pace))


@inlined
def _drive(w: Workspace, k: int, t: int, origin: int, to: int, time: float, driving: float) -> tuple[float, float]:
    """The time, with any breaks on the way, and the day's hours at the wheel after this leg."""
    hours, every = _driving(w, k, t, origin, to), w.trucks[k].break_after
    if driving + hours > every:
        breaks = np.ceil((driving + hours - 1e-6) / every) - max(1.0, np.ceil((driving - 1e-6) / every))
        time += breaks * w.trucks[k].break_hours
    return time + hours, driving + hours


@kernel
def _best_delay(
    legs: Table, count: int, shortest: float, longest: float, per_hour: float, fresh_hours: float, scored: bool
) -> tuple[float, float, float]:
    """Cost is piecewise linear in the delay, so walk along its corners until lateness outgrows any saving."""
    delay = best_delay = shortest
    best_cost, best_stale = NEVER, 0.0
    while True:
        cost, corner = -per_hour * delay, longest
        stale = rising = falling = 0.0
        for j in range(count):
            leg = legs[j]
            shift = max(0.0, delay - leg.waited)
            if leg.waiting > shift + EPSILON:
                cost += leg.waiting_cost * (leg.waiting - shift)
                falling = max(falling, leg.waiting_cost + per_hour)
                corner = min(corner, leg.waited + leg.waiting)
            turns_late = leg.waited + max(0.0, leg.closes - leg.arrival)
            cost += leg.lateness_cost * max(0.0, leg.arrival + shift - leg.closes)
            if turns_late > delay + EPSILON:
                corner = min(corner, turns_late)
            else:
                rising += leg.lateness_cost
            if scored:
                stale += leg.worth * (1 - _speed_score(leg, delay, fresh_hours))
        if cost + stale < best_cost + best_stale - EPSILON:
            best_cost, best_stale, best_delay = cost, stale, delay
        if rising >= falling or corner <= delay + EPSILON:
            break
        delay = corner
    if scored:
        for j in range(count):
            legs[j].score = _speed_score(legs[j], best_delay, fresh_hours)
    return best_cost, best_stale, best_delay


@inlined
def _speed_score(leg: Table, delay: float, fresh_hours: float) -> float:
    hours_out = leg.arrival + max(0.0, delay - leg.waited) - leg.loaded - max(0.0, delay - leg.waited_to_load)
    return float(fresh_hours / max(fresh_hours, hours_out))
