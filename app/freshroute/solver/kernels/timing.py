"""The cheapest departure for a route, with what waiting and lateness then cost."""

from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.layout import EPSILON, NEVER, Workspace
from freshroute.solver.problem import Table


@inlined
def time_route(
    w: Workspace, r: int, k: int, c: int, position: int, quantity: float
) -> tuple[float, float, float, float]:
    """Time route r on truck type k, with c put in at `position` unless that is -1.

    Returns the cost, the worth of the freshness lost, the hours past hard limits, and the delay of the departure.
    Leaves each stop's speed score in `w.legs`.
    """
    rules, state, truck, t = w.rules[0], w.state[0], w.trucks[k], w.routes[r].period
    pace = truck.pace * w.periods[t].pace
    count = w.routes[r].length + (position >= 0)
    here, time, waited, over, longest_delay = 0, rules.earliest, 0.0, 0.0, rules.latest - rules.earliest
    for j in range(count):
        stop = w.stops[r, j - (0 <= position < j)]
        site, amount = (c, quantity) if j == position else (stop.site, stop.quantity)
        term, leg = w.terms[site, t], w.legs[j]
        time += w.hours[here, site] * pace
        leg.arrival, leg.waited, leg.waiting = time, waited, max(0.0, term.opens - time)
        leg.closes, leg.waiting_cost, leg.lateness_cost = term.closes, term.waiting, term.lateness
        leg.worth = state.guide * (1.0 if rules.by_site else amount)
        if rules.hard_windows:
            over += max(0.0, time - term.closes - EPSILON)
            longest_delay = min(longest_delay, waited + max(0.0, term.closes - time))
        waited += leg.waiting
        time += leg.waiting + w.sites[site].service + amount * truck.unloading
        here = site
    over += max(0.0, time + w.hours[here, 0] * pace - rules.back_by - EPSILON)
    # A delay within the total waiting does not move the return, and a longer one saves nothing.
    cost, stale, delay = _best_delay(w.legs, count, min(longest_delay, waited), rules, state.guide > 0)
    return cost, stale, over, delay


@kernel
def _best_delay(legs: Table, count: int, longest: float, rules: Table, scored: bool) -> tuple[float, float, float]:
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
                stale += leg.worth * (1 - _speed_score(rules, leg.arrival + shift))
        if cost + stale < best_cost + best_stale - EPSILON:
            best_cost, best_stale, best_delay = cost, stale, delay
        if rising >= falling or corner <= delay + EPSILON:
            break
        delay = corner
    if scored:
        for j in range(count):
            legs[j].score = _speed_score(rules, legs[j].arrival + max(0.0, best_delay - legs[j].waited))
    return best_cost, best_stale, best_delay


@inlined
def _speed_score(rules: Table, arrival: float) -> float:
    return float(rules.fresh_hours / max(rules.fresh_hours, arrival - rules.earliest))
