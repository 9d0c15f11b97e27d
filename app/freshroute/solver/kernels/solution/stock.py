"""What a customer's deliveries cost in stock and shortage."""

import numpy as np

from freshroute.solver.kernels.jit import inlined
from freshroute.solver.kernels.records import EPSILON, UNSERVED, Workspace

_MOST_STOCK = 1e15


@inlined
def round_up(whole: int, quantity: float) -> float:
    return float(np.ceil(quantity - EPSILON)) if whole else quantity


@inlined
def round_down(whole: int, quantity: float) -> float:
    return float(np.floor(quantity + EPSILON)) if whole else quantity


@inlined
def smallest_drop(w: Workspace) -> float:
    return float(max(w.rules.least_drop, w.needs.least_amount if w.rules.whole else 10 * EPSILON))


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
        w.cells[c, t].unserved = w.cells[c, t].short = 0.0
        if stock < site.safety - EPSILON:
            forbidden, allowed = split_shortfall(w, c, t, site.safety - stock)
            w.cells[c, t].short, cost = allowed, cost + w.details[c, t].shortage * allowed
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
