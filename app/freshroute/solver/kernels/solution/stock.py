"""What a customer's deliveries and the plant's shipments cost in stock and production."""

import numpy as np

from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.random_numbers import uniform
from freshroute.solver.kernels.records import EPSILON, PLANT, UNSERVED, Workspace

_MOST_STOCK = 1e15


@inlined
def round_up(whole: int, quantity: float) -> float:
    return float(np.ceil(quantity - EPSILON)) if whole else quantity


@inlined
def round_down(whole: int, quantity: float) -> float:
    return float(np.floor(quantity + EPSILON)) if whole else quantity


@inlined
def next_stock(w: Workspace, c: int, stock: float, received: float, wanted: float) -> float:
    """A site's stock one period later; below 0 by what it is short."""
    return float(w.sites[c].keep * stock + received - wanted)


@inlined
def earlier_stock(keep: float, wanted: float) -> float:
    """The stock that leaves `wanted` one period later."""
    return min(_MOST_STOCK, wanted / max(keep, 1 / _MOST_STOCK))


@inlined
def split_shortfall(w: Workspace, c: int, t: int, units: float) -> tuple[float, float]:
    """The violation that it is, and the units of it that are just a priced shortage."""
    allowed = min(units, w.details[c, t].optional)
    return w.needs.least_amount + units - allowed if units - allowed > EPSILON else 0.0, allowed


@inlined
def change_cost(w: Workspace, c: int, t: int, delivered: float) -> float:
    return float(w.prices.change) if abs(delivered - w.details[c, t].usual) > 1e3 * EPSILON else 0.0


@inlined
def account_for(w: Workspace, c: int) -> None:
    """Replay one customer's stock, and carry the difference into the totals."""
    site, account = w.sites[c], w.accounts[c]
    stock, cost, violation, unserved = site.opening, 0.0, 0.0, 0.0
    for t in range(len(w.periods)):
        stock = next_stock(w, c, stock, w.cells[c, t].delivered, w.terms[c, t].demand)
        if stock > w.terms[c, t].ceiling + EPSILON:
            violation += w.needs.least_amount + stock - w.terms[c, t].ceiling
        w.cells[c, t].unserved = 0.0
        if stock < site.safety - EPSILON:
            forbidden, allowed = split_shortfall(w, c, t, site.safety - stock)
            cost += w.details[c, t].shortage * allowed
            if forbidden:
                w.cells[c, t].unserved = site.safety - stock - allowed
                unserved += account.pressure * (w.needs.typical_drop + forbidden)
        if w.prices.change:
            cost += change_cost(w, c, t, w.cells[c, t].delivered)
        stock = max(0.0, stock)
        cost += site.holding * stock
    w.totals.stock_cost += cost - account.cost
    w.totals.violation += violation - account.violation
    w.limits[UNSERVED].excess += unserved - account.unserved
    account.cost, account.violation, account.unserved = cost, violation, unserved


@kernel
def produce(w: Workspace, exact: bool) -> tuple[float, float, float]:
    """Make the shipments as late as the open periods allow.

    Returns the cost, the units past the plant's limits, and the cost of workers' unused time.
    Unless `exact`, nothing is rounded and setups are free, which makes the cost smooth.
    """
    rules, plant = w.rules, w.sites[0]
    need = 0.0
    for t in range(len(w.periods) - 1, -1, -1):
        lot = w.lots[t]
        lot.need = need
        most = w.periods[t].most if lot.open else w.periods[t].least
        need = earlier_stock(rules.keep, max(0.0, need + lot.shipped - most))
    stock, cost, excess, idle, co2, total = plant.opening, 0.0, 0.0, 0.0, 0.0, 0.0
    for t in range(len(w.periods)):
        lot, period = w.lots[t], w.periods[t]
        stock = next_stock(w, 0, stock, 0.0, lot.shipped)
        made = round_up(rules.whole and exact, lot.need - stock) if lot.need - stock > EPSILON else 0.0
        made = max(period.least, min(made, period.most if lot.open else 0.0))
        stock += made
        if stock < -EPSILON:
            excess, cost, stock = excess - stock, cost - w.production.unit_cost * stock, 0.0
        if stock > plant.storage + EPSILON:
            excess += stock - plant.storage
        workers = made / w.production.per_worker
        if exact and made > 0:
            idle += w.production.worker_cost * (round_up(1, workers) - workers)
            cost += w.production.setup_cost
        cost += w.production.unit_cost * made + w.production.worker_cost * workers + plant.holding * stock
        lot.made, co2, total = made, co2 + period.co2 * made, total + made
    if co2 > w.production.co2_free:
        cost += w.production.co2_penalty * (co2 - w.production.co2_free)
    if co2 > w.production.co2_limit + EPSILON:
        excess += (co2 - w.production.co2_limit) * total / co2
    return cost + idle, excess, idle


@kernel
def price_shipments(w: Workspace) -> None:
    """Estimate the plant's cost of a unit shipped in each period.

    A good plan sits on corners of that cost, so a step of random size and direction gives varied prices around them.
    """
    penalty = w.limits[PLANT].price
    step = w.needs.typical_drop * (0.2 + 2 * uniform(w))
    ahead = uniform(w)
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
