"""The plan's totals through a move: begin, settle, then commit or undo."""

from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.records import EPSILON, FRESHNESS, OVERLOAD, PLANT, TRANSPORT_CO2, UNSERVED, Workspace
from freshroute.solver.kernels.solution.freshness import score_customer, total_freshness
from freshroute.solver.kernels.solution.production import produce
from freshroute.solver.kernels.solution.routes import book, book_route, refresh, refresh_stale
from freshroute.solver.kernels.solution.stock import account_for


@inlined
def goal_value(w: Workspace) -> float:
    """Robust cost less the worth of freshness."""
    rules = w.rules
    value = rules.locked_cost + w.totals.trip_cost + w.totals.stock_cost + w.totals.plant_cost
    if w.needs.margin_matters:
        value += rules.margin_penalty * max(0.0, w.totals.carrying - rules.margin)
    return float(value - w.prices.freshness_weight * w.totals.fresh)


@inlined
def penalised(w: Workspace) -> float:
    """What the search minimises.

    Whole workers and whole trips make the cost rugged. While the search is hot it is smoothed: `worker_steps` under 1
    pays only for the workers' time used, and `room_credit` refunds that share of what a trip's empty room costs.
    """
    value = (
        goal_value(w)
        - (1 - w.tuning.worker_steps) * w.totals.idle_worker_cost
        - w.tuning.room_credit * w.totals.empty_room_cost
    )
    if w.totals.violation > EPSILON * w.needs.least_amount:
        value += w.prices.violation * w.totals.violation
    for index in range(len(w.limits)):
        value += w.limits[index].price * w.limits[index].excess
    return float(value)


@inlined
def touch(w: Workspace, c: int) -> None:
    """Note that a customer's deliveries have changed."""
    if not w.accounts[c].touched:
        w.accounts[c].touched = 1
        w.touched[w.counts.touched] = c
        w.counts.touched += 1


@inlined
def begin(w: Workspace) -> None:
    w.both_totals[1] = w.both_totals[0]
    for index in range(len(w.limits)):
        w.limits[index].saved = w.limits[index].excess


@kernel
def settle(w: Workspace, plant_changed: bool) -> None:
    rules = w.rules
    refresh_stale(w)
    if w.needs.fresh_matters:
        for index in range(w.counts.journalled):
            r = w.journal[index]
            for j in range(w.routes[r].length):
                touch(w, w.stops[r, j].site)
    _account_for_touched(w)
    if plant_changed or w.counts.touched:
        totals = w.totals
        totals.plant_cost, w.limits[PLANT].excess, totals.idle_worker_cost, totals.plant_co2 = produce(w, True)
    if w.needs.fresh_matters and (plant_changed or w.counts.touched):
        w.totals.fresh = total_freshness(w)
        w.limits[FRESHNESS].excess = max(0.0, w.prices.freshness_floor - w.totals.fresh)
    w.limits[TRANSPORT_CO2].excess = max(0.0, w.totals.co2 - rules.transport_co2_limit)
    if w.needs.margin_matters:
        w.totals.carrying = rules.locked_carrying
        for t in range(len(w.periods)):
            for r in range(t * w.needs.slots, t * w.needs.slots + w.tallies[t].slots_used):
                w.totals.carrying = max(w.totals.carrying, w.routes[r].carrying)


@kernel
def commit(w: Workspace) -> None:
    for index in range(w.counts.journalled):
        route = w.routes[w.journal[index]]
        route.journalled = 0
        if not route.unsynced:
            route.unsynced = 1
            w.unsynced[w.counts.unsynced] = w.journal[index]
            w.counts.unsynced += 1
    _close_move(w)
    w.progress.current = penalised(w)
    if goal_value(w) < w.progress.best - EPSILON and _keeps_every_rule(w):
        _keep_as_best(w)


@kernel
def undo(w: Workspace) -> None:
    for index in range(w.counts.journalled):
        r = w.journal[index]
        book_route(w, r, -1)
        w.routes[r] = w.saved_routes[r]
        for j in range(w.routes[r].length + 1):
            w.stops[r, j] = w.saved_stops[r, j]
        book_route(w, r, 1)
    _account_for_touched(w)
    _close_move(w)
    w.both_totals[0] = w.both_totals[1]
    for index in range(len(w.limits)):
        w.limits[index].excess = w.limits[index].saved


@kernel
def recount(w: Workspace) -> None:
    """Work out everything from the routes alone: after loading a plan, and to shed rounding drift."""
    totals = w.totals
    totals.trip_cost = totals.empty_room_cost = totals.stock_cost = totals.violation = totals.co2 = 0.0
    totals.opening_fresh = 0.0
    w.limits[OVERLOAD].excess = w.limits[UNSERVED].excess = 0.0
    for c in range(1, len(w.sites)):
        account = w.accounts[c]
        account.cost = account.violation = account.unserved = account.opening_fresh = 0.0
        for t in range(len(w.periods)):
            cell = w.cells[c, t]
            cell.delivered, cell.fresh, cell.visits, cell.route_sum = w.terms[c, t].locked, 0.0, 0, 0
        touch(w, c)
    for t in range(len(w.periods)):
        lot = w.lots[t]
        lot.shipped, lot.fresh, w.tallies[t].slots_used = w.periods[t].locked, 0.0, 0
        for r in range(t * w.needs.slots, (t + 1) * w.needs.slots):
            route = w.routes[r]
            route.cost = route.empty_room_cost = route.violation = route.co2 = route.overload = 0.0
            route.day_cost = route.day_violation = 0.0
        for r in range(t * w.needs.slots, (t + 1) * w.needs.slots):
            refresh(w, r)
            for j in range(w.routes[r].length):
                book(w, r, w.stops[r, j].site, w.stops[r, j].quantity, 1)
                w.tallies[t].slots_used = r % w.needs.slots + 1
    settle(w, True)
    commit(w)


@inlined
def _keeps_every_rule(w: Workspace) -> bool:
    for index in range(len(w.limits)):
        if w.limits[index].excess > EPSILON:
            return False
    return bool(w.totals.violation < w.needs.least_amount / 2)


@inlined
def _keep_as_best(w: Workspace) -> None:
    w.progress.best = goal_value(w)
    for index in range(w.counts.unsynced):
        r = w.unsynced[index]
        w.routes[r].unsynced = 0
        w.best_routes[r] = w.routes[r]
        for j in range(w.routes[r].length):
            w.best_stops[r, j].site, w.best_stops[r, j].quantity = w.stops[r, j].site, w.stops[r, j].quantity
    w.counts.unsynced = 0
    produce(w, True)
    for t in range(len(w.periods)):
        w.lots[t].best_made = w.lots[t].made


@inlined
def _account_for_touched(w: Workspace) -> None:
    for index in range(w.counts.touched):
        account_for(w, w.touched[index])
        if w.needs.fresh_matters:
            score_customer(w, w.touched[index])


@inlined
def _close_move(w: Workspace) -> None:
    for index in range(w.counts.touched):
        w.accounts[w.touched[index]].touched = 0
    w.counts.touched = w.counts.journalled = 0
