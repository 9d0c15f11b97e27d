"""The plan's totals through a move: begin, settle, then commit or undo."""

from freshroute.solver.kernels.freshness import score_customer, total_freshness
from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.layout import DRIVEN_CO2, EPSILON, FRESHNESS, OVERLOAD, PLANT, Workspace
from freshroute.solver.kernels.routes import book_route, refresh, refresh_stale
from freshroute.solver.kernels.stocks import account_for, produce
from freshroute.solver.problem import Table


@inlined
def goal_value(w: Workspace) -> float:
    """Robust cost less the worth of freshness."""
    rules, state = w.rules[0], w.state[0]
    value = rules.given_cost + state.trip_cost + state.stock_cost + state.plant_cost
    if state.margin_matters:
        value += rules.margin_penalty * max(0.0, state.carrying - rules.margin)
    return float(value - state.freshness_weight * state.fresh)


@inlined
def penalised(w: Workspace) -> float:
    """What the search minimises.

    Whole workers and whole trips make the cost rugged. While the search is hot it is smoothed: `worker_steps` under 1
    pays only for the workers' time used, and `room_credit` refunds that share of what a trip's empty room costs.
    """
    state = w.state[0]
    value = goal_value(w) - (1 - state.worker_steps) * state.idle_workers - state.room_credit * state.unused
    if state.broken > EPSILON * state.crumb:
        value += state.broken_price * state.broken
    for index in range(len(w.limits)):
        value += w.limits[index].price * w.limits[index].excess
    return float(value)


@inlined
def touch(w: Workspace, c: int) -> None:
    """Note that a customer's deliveries have changed."""
    if not w.accounts[c].touched:
        w.accounts[c].touched = 1
        w.touched[w.state[0].touched] = c
        w.state[0].touched += 1


@inlined
def begin(w: Workspace) -> None:
    _copy_totals(w.state[0], w.saved_totals[0])
    for index in range(len(w.limits)):
        w.limits[index].saved = w.limits[index].excess


@kernel
def settle(w: Workspace, plant_changed: bool) -> None:
    rules, state = w.rules[0], w.state[0]
    refresh_stale(w)
    if state.fresh_matters:
        for index in range(state.journalled):
            r = w.journal[index]
            for j in range(w.routes[r].length):
                touch(w, w.stops[r, j].site)
    _account_for_touched(w)
    if plant_changed or state.touched:
        state.plant_cost, w.limits[PLANT].excess, state.idle_workers = produce(w, True)
    if state.fresh_matters and (plant_changed or state.touched):
        state.fresh = total_freshness(w)
        w.limits[FRESHNESS].excess = max(0.0, state.freshness_floor - state.fresh)
    w.limits[DRIVEN_CO2].excess = max(0.0, state.co2 - rules.driven_co2_limit)
    if state.margin_matters:
        state.carrying = rules.given_carrying
        for t in range(len(w.periods)):
            for r in range(t * state.slots, t * state.slots + w.lots[t].top):
                state.carrying = max(state.carrying, w.routes[r].carrying)


@kernel
def commit(w: Workspace) -> None:
    state = w.state[0]
    for index in range(state.journalled):
        route = w.routes[w.journal[index]]
        route.journalled = 0
        if not route.unsynced:
            route.unsynced = 1
            w.unsynced[state.unsynced] = w.journal[index]
            state.unsynced += 1
    _close_move(w)
    state.current = penalised(w)
    if goal_value(w) < state.best - EPSILON and _keeps_every_rule(w):
        _keep_as_best(w)


@kernel
def undo(w: Workspace) -> None:
    state = w.state[0]
    for index in range(state.journalled):
        r = w.journal[index]
        book_route(w, r, -1)
        w.routes[r] = w.saved_routes[r]
        for j in range(w.routes[r].length + 1):
            w.stops[r, j] = w.saved_stops[r, j]
        book_route(w, r, 1)
    _account_for_touched(w)
    _close_move(w)
    _copy_totals(w.saved_totals[0], state)
    for index in range(len(w.limits)):
        w.limits[index].excess = w.limits[index].saved


@kernel
def recount(w: Workspace) -> None:
    """Work out everything from the routes alone: after loading a plan, and to shed rounding drift."""
    state = w.state[0]
    state.trip_cost = state.unused = state.stock_cost = state.broken = state.co2 = state.opening_fresh = 0.0
    w.limits[OVERLOAD].excess = 0.0
    for c in range(1, len(w.sites)):
        account = w.accounts[c]
        account.cost = account.broken = account.opening_fresh = 0.0
        for t in range(len(w.periods)):
            cell = w.cells[c, t]
            cell.delivered, cell.fresh, cell.visits, cell.route_sum = w.terms[c, t].given, 0.0, 0, 0
        touch(w, c)
    for t in range(len(w.periods)):
        lot = w.lots[t]
        lot.shipped, lot.fresh, lot.top = w.periods[t].given, 0.0, 0
        for slot in range(state.slots):
            r = t * state.slots + slot
            route = w.routes[r]
            route.cost = route.unused = route.broken = route.co2 = route.overload = 0.0
            refresh(w, r)
            if route.length:
                book_route(w, r, 1)
                w.spare_trips[t, route.truck] += 1  # whoever put the route here has counted it
                lot.top = slot + 1
    settle(w, True)
    commit(w)


@inlined
def _keeps_every_rule(w: Workspace) -> bool:
    for index in range(len(w.limits)):
        if w.limits[index].excess > EPSILON:
            return False
    return bool(w.state[0].broken < w.state[0].crumb / 2)


@inlined
def _keep_as_best(w: Workspace) -> None:
    state = w.state[0]
    state.best = goal_value(w)
    for index in range(state.unsynced):
        r = w.unsynced[index]
        w.routes[r].unsynced = 0
        w.best_routes[r] = w.routes[r]
        for j in range(w.routes[r].length):
            w.best_stops[r, j] = w.stops[r, j]
    state.unsynced = 0
    produce(w, True)
    for t in range(len(w.periods)):
        w.lots[t].best_made = w.lots[t].made


@inlined
def _account_for_touched(w: Workspace) -> None:
    for index in range(w.state[0].touched):
        account_for(w, w.touched[index])
        if w.state[0].fresh_matters:
            score_customer(w, w.touched[index])


@inlined
def _close_move(w: Workspace) -> None:
    state = w.state[0]
    for index in range(state.touched):
        w.accounts[w.touched[index]].touched = 0
    state.touched = state.journalled = 0


@inlined
def _copy_totals(source: Table, target: Table) -> None:
    target.trip_cost, target.stock_cost, target.plant_cost = source.trip_cost, source.stock_cost, source.plant_cost
    target.idle_workers, target.broken, target.co2 = source.idle_workers, source.broken, source.co2
    target.unused = source.unused
    target.carrying, target.opening_fresh, target.fresh = source.carrying, source.opening_fresh, source.fresh
