"""What a customer's deliveries and the plant's shipments cost in stock and production."""

import math

import numpy as np

from freshroute.solver.kernels.chance import uniform
from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.layout import EPSILON, PLANT, Workspace

_MOST_STOCK = 1e15


@inlined
def round_up(whole: int, quantity: float) -> float:
    return float(np.ceil(quantity - EPSILON)) if whole else quantity


@inlined
def round_down(whole: int, quantity: float) -> float:
    return float(np.floor(quantity + EPSILON)) if whole else quantity


@inlined
def earlier_stock(keep: float, wanted: float) -> float:
    """The stock that leaves `wanted` one period later."""
    return min(_MOST_STOCK, wanted / max(keep, 1 / _MOST_STOCK))


@inlined
def account_for(w: Workspace, c: int) -> None:
    """Replay one customer's stock, and carry the difference into the totals."""
    rules, state, site, account = w.rules[0], w.state[0], w.sites[c], w.accounts[c]
    stock, cost, broken = site.opening, 0.0, 0.0
    for t in range(len(w.periods)):
        stock = rules.keep * stock + w.cells[c, t].delivered - w.terms[c, t].demand
        if stock > w.terms[c, t].ceiling + EPSILON:
            broken += state.crumb + stock - w.terms[c, t].ceiling
        if stock < site.safety - EPSILON:
            if site.safety > 0 or math.isinf(rules.shortage):
                broken += state.crumb + site.safety - stock
            else:
                cost -= rules.shortage * stock
        stock = max(0.0, stock)
        cost += site.holding * stock
    state.stock_cost += cost - account.cost
    state.broken += broken - account.broken
    account.cost, account.broken = cost, broken


@kernel
def produce(w: Workspace, exact: bool) -> tuple[float, float, float]:
    """Make the shipments as late as the open periods allow.

    Returns the cost, the units past the plant's limits, and the cost of workers' unused time.
    Unless `exact`, nothing is rounded and setups are free, which makes the cost smooth.
    """
    rules, plant = w.rules[0], w.sites[0]
    need = 0.0
    for t in range(len(w.periods) - 1, -1, -1):
        lot = w.lots[t]
        lot.need = need
        most = w.periods[t].most if lot.open else w.periods[t].least
        need = earlier_stock(rules.keep, max(0.0, need + lot.shipped - most))
    stock, cost, excess, idle, co2, total = plant.opening, 0.0, 0.0, 0.0, 0.0, 0.0
    for t in range(len(w.periods)):
        lot, period = w.lots[t], w.periods[t]
        stock = rules.keep * stock - lot.shipped
        made = round_up(rules.whole and exact, lot.need - stock) if lot.need - stock > EPSILON else 0.0
        made = max(period.least, min(made, period.most if lot.open else 0.0))
        stock += made
        if stock < -EPSILON:
            excess, cost, stock = excess - stock, cost - rules.unit_cost * stock, 0.0
        if stock > plant.storage + EPSILON:
            excess += stock - plant.storage
        workers = made / rules.per_worker
        if exact and made > 0:
            idle += rules.worker_cost * (round_up(1, workers) - workers)
            cost += rules.setup_cost
        cost += rules.unit_cost * made + rules.worker_cost * workers + plant.holding * stock
        lot.made, co2, total = made, co2 + period.co2 * made, total + made
    if co2 > rules.made_co2_free:
        cost += rules.co2_penalty * (co2 - rules.made_co2_free)
    if co2 > rules.made_co2_limit + EPSILON:
        excess += (co2 - rules.made_co2_limit) * total / co2
    return cost + idle, excess, idle


@kernel
def price_shipments(w: Workspace) -> None:
    """Estimate the plant's cost of a unit shipped in each period.

    A good plan sits on corners of that cost, so a step of random size and direction gives varied prices around them.
    """
    state, penalty = w.state[0], w.limits[PLANT].price
    step = state.typical_drop * (0.2 + 2 * uniform(state))
    ahead = uniform(state)
    cost, excess, _ = produce(w, False)
    here = cost + penalty * excess
    for t in range(len(w.periods)):
        lot = w.lots[t]
        shipped, up = lot.shipped, step * ahead
        down = min(shipped, step - up) if ahead < 0.7 else 0.0
        if ahead < 0.3 and down > EPSILON:
            up = 0.0
        up = max(up, EPSILON * step) if down <= EPSILON else up
        lot.shipped = shipped + up
        cost, excess, _ = produce(w, False)
        above, beneath = cost + penalty * excess, here
        if down > 0:
            lot.shipped = shipped - down
            cost, excess, _ = produce(w, False)
            beneath = cost + penalty * excess
        lot.shipped, lot.price = shipped, (above - beneath) / (up + down)
