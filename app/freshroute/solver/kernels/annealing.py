"""The search loop: simulated annealing over the moves, with prices on the limits that it may pass."""

import math

from freshroute.solver.data.instance import Table
from freshroute.solver.kernels.jit import entry, inlined, kernel
from freshroute.solver.kernels.moves.rationing import ration, set_rents
from freshroute.solver.kernels.moves.reinserting import choose_to_reschedule, reroute, reschedule
from freshroute.solver.kernels.moves.relinking import relink
from freshroute.solver.kernels.moves.ruin import take
from freshroute.solver.kernels.moves.trucks import fit_trucks, rechain
from freshroute.solver.kernels.pointers import pointer_to
from freshroute.solver.kernels.random_numbers import below, uniform
from freshroute.solver.kernels.records import EPSILON, FRESHNESS, TRANSPORT_CO2, UNSERVED, Workspace
from freshroute.solver.kernels.solution.production import price_shipments
from freshroute.solver.kernels.solution.totals import begin, commit, penalised, recount, settle, undo

_REVIEW_EVERY = 50
_SETUP_SHARE = 0.02
_MOST_PRESSURE = 100.0


@entry
def run(w: Workspace, afresh: bool, sweep: Table, iterations: int, temperature: float) -> None:
    """Recount if `afresh`, reschedule the customers in `sweep` one by one whatever it costs, then anneal."""
    search(pointer_to(w), afresh, sweep, iterations, temperature)


@kernel
def search(w: Workspace, afresh: bool, sweep: Table, iterations: int, temperature: float) -> None:
    horizon = len(w.periods)
    _set_guides(w)
    if afresh:
        recount(w)
    w.progress.current = penalised(w)
    for step in range(-len(sweep), iterations):
        w.progress.iteration += 1
        if step == -len(sweep) or w.progress.iteration % max(10, 2 * horizon) == 0:
            price_shipments(w)
        begin(w)
        w.counts.taken = 0
        threshold = w.progress.current - temperature * math.log(1 - uniform(w)) + EPSILON
        way, toggled, shifted, first, last = uniform(w), -1, -1, 0, -1
        if step < 0 or way < w.tuning.schedule_share:
            first, last = 0, horizon - 1
            if step < 0:
                threshold, w.move.opening_share, w.move.only_favoured = math.inf, 1.0, w.move.building
                take(w, sweep[step + len(sweep)])
            else:
                first, last = choose_to_reschedule(w)
            if w.needs.rationed:
                set_rents(w)
            reschedule(w, first, last)
            for t in range(first, last + 1 if step >= 0 else 0):
                w.tallies[t].toll = 0.0
            changed = True
        elif way > 1 - w.tuning.relink_share:
            changed = relink(w, threshold - w.progress.current)
        elif w.tuning.rechain_share and uniform(w) < w.tuning.rechain_share:
            changed = rechain(w)
        elif w.needs.free_setups and uniform(w) < _SETUP_SHARE:
            toggled = below(w, horizon)
            shifted = min(horizon - 1, toggled + 1) if uniform(w) < 0.5 else toggled
            _toggle_setups(w, toggled, shifted)
            changed = True
        else:
            changed = reroute(w, threshold)
        if changed:
            if len(w.trucks) > 1 and not w.move.building:
                fit_trucks(w)
            settle(w, toggled >= 0)
            if w.needs.rationed and (first <= last or toggled >= 0):
                ration(w, first, last)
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
    for index in range(len(w.limits)):
        w.limits[index].kept += w.limits[index].excess <= EPSILON
    if w.progress.iteration % _REVIEW_EVERY:
        return
    for index in range(len(w.limits)):
        limit = w.limits[index]
        price = limit.price * math.exp(w.tuning.price_step * (w.tuning.kept_share - limit.kept / _REVIEW_EVERY))
        limit.price, limit.kept = min(limit.dearest, max(limit.cheapest, price)), 0
    w.prices.co2 = _shadow_price(w, TRANSPORT_CO2)
    for c in range(1, len(w.sites) if w.limits[UNSERVED].excess > EPSILON else 0):
        # So that a customer that is hard to fit in takes the place of one that is easy.
        account = w.accounts[c]
        more = min(1.03, _MOST_PRESSURE / account.pressure) if account.unserved else max(0.997, 1 / account.pressure)
        w.limits[UNSERVED].excess += (more - 1) * account.unserved
        account.pressure, account.unserved = more * account.pressure, more * account.unserved
    w.progress.current = penalised(w)


@inlined
def _shadow_price(w: Workspace, index: int) -> float:
    """A limit that has long been kept has sunk to its cheapest price, and is then free to use."""
    return float(w.limits[index].price - w.limits[index].cheapest)


@inlined
def _set_guides(w: Workspace) -> None:
    rules = w.rules
    w.prices.co2 = _shadow_price(w, TRANSPORT_CO2)
    if w.needs.fresh_matters:
        worth = w.prices.freshness_weight + (w.limits[FRESHNESS].price if w.prices.freshness_floor > 0 else 0.0)
        w.prices.stop_freshness = worth if rules.by_site else worth / max(rules.total_demand, EPSILON)
