"""The search loop: simulated annealing over the moves, with prices on the limits that it may pass."""

import math

from freshroute.solver.kernels.chance import below, uniform
from freshroute.solver.kernels.jit import entry, inlined
from freshroute.solver.kernels.layout import DRIVEN_CO2, EPSILON, FRESHNESS, Workspace
from freshroute.solver.kernels.ledger import begin, commit, penalised, recount, settle, undo
from freshroute.solver.kernels.moves import choose_to_reschedule, fit_trucks, reroute, reschedule
from freshroute.solver.kernels.relinking import relink
from freshroute.solver.kernels.ruin import take
from freshroute.solver.kernels.stocks import price_shipments
from freshroute.solver.problem import Table

_REVIEW_EVERY = 50
_SETUP_SHARE = 0.02


@entry
def run(w: Workspace, afresh: bool, sweep: Table, iterations: int, temperature: float) -> None:
    """Recount if `afresh`, reschedule the customers in `sweep` one by one whatever it costs, then anneal."""
    state, horizon = w.state[0], len(w.periods)
    _set_guides(w)
    if afresh:
        recount(w)
    state.current = penalised(w)
    for step in range(-len(sweep), iterations):
        state.iteration += 1
        if step == -len(sweep) or state.iteration % max(10, 2 * horizon) == 0:
            price_shipments(w)
        begin(w)
        state.taken = 0
        threshold = state.current - temperature * math.log(1 - uniform(state)) + EPSILON
        way, toggled, shifted = uniform(state), -1, -1
        if step < 0 or way < state.schedule_share:
            first, last = 0, horizon - 1
            if step < 0:
                threshold, state.opening_share, state.only_favoured = math.inf, 1.0, state.building
                take(w, sweep[step + len(sweep)])
            else:
                first, last = choose_to_reschedule(w)
            reschedule(w, first, last)
            for t in range(first, last + 1 if step >= 0 else 0):
                w.lots[t].toll = 0.0
            changed = True
        elif way > 1 - state.relink_share:
            changed = relink(w, threshold - state.current)
        elif state.free_setups and uniform(state) < _SETUP_SHARE:
            toggled = below(state, horizon)
            shifted = min(horizon - 1, toggled + 1) if uniform(state) < 0.5 else toggled
            _toggle_setups(w, toggled, shifted)
            changed = True
        else:
            changed = reroute(w, threshold)
        if changed:
            if len(w.trucks) > 1 and not state.building:
                fit_trucks(w)
            settle(w, toggled >= 0)
        if changed and penalised(w) <= threshold:
            commit(w)
        else:
            undo(w)
            _toggle_setups(w, toggled, shifted)
        if step >= 0:
            _review_prices(w)


@inlined
def _toggle_setups(w: Workspace, first: int, last: int) -> None:
    for t in range(max(0, first), last + 1):
        w.lots[t].open = 1 - w.lots[t].open


@inlined
def _review_prices(w: Workspace) -> None:
    """Steer each limit's price so that the plan keeps the limit for `kept_share` of the time."""
    state = w.state[0]
    for index in range(len(w.limits)):
        w.limits[index].kept += w.limits[index].excess <= EPSILON
    if state.iteration % _REVIEW_EVERY:
        return
    for index in range(len(w.limits)):
        limit = w.limits[index]
        price = limit.price * math.exp(state.price_step * (state.kept_share - limit.kept / _REVIEW_EVERY))
        limit.price, limit.kept = min(limit.dearest, max(limit.cheapest, price)), 0
    state.co2_price = _shadow_price(w, DRIVEN_CO2)
    state.current = penalised(w)


@inlined
def _shadow_price(w: Workspace, index: int) -> float:
    """A limit that has long been kept has sunk to its cheapest price, and is then free to use."""
    return float(w.limits[index].price - w.limits[index].cheapest)


@inlined
def _set_guides(w: Workspace) -> None:
    rules, state = w.rules[0], w.state[0]
    state.co2_price = _shadow_price(w, DRIVEN_CO2)
    if state.fresh_matters:
        worth = state.freshness_weight + (w.limits[FRESHNESS].price if state.freshness_floor > 0 else 0.0)
        state.guide = worth if rules.by_site else worth / max(rules.total_demand, EPSILON)
