"""The lots that the plant's shipments call for, and what they cost."""

from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.random_numbers import uniform
from freshroute.solver.kernels.records import EPSILON, NEVER, PLANT, Workspace
from freshroute.solver.kernels.solution.stock import earlier_stock, next_stock, round_down, round_up

_MOST_SHIFTS = 6


@inlined
def most_made(w: Workspace, t: int) -> float:
    return float(w.periods[t].most if w.lots[t].open else w.periods[t].least)


@kernel
def produce(w: Workspace, exact: bool) -> tuple[float, float, float, float]:
    """Make the shipments as late as the open periods allow, or earlier where that saves CO2 that is lacking.

    Returns the cost, the units past the plant's limits, the cost of workers' unused time, and the CO2.
    Unless `exact`, nothing is rounded and setups are free, which makes the cost smooth.
    """
    need = 0.0
    for t in range(len(w.periods) - 1, -1, -1):
        lot = w.lots[t]
        lot.need, lot.least = need, w.periods[t].least
        need = earlier_stock(w.rules.keep, max(0.0, need + lot.shipped - most_made(w, t)))
    for shift in range(_MOST_SHIFTS + 1):
        cost, excess, idle, co2 = _make_lots(w, exact)
        if not w.needs.cleaner_earlier or shift == _MOST_SHIFTS or not _shift_to_cleaner_lot(w, co2):
            break
    return cost, excess, idle, co2


@inlined
def _make_lots(w: Workspace, exact: bool) -> tuple[float, float, float, float]:
    rules, plant = w.rules, w.sites[0]
    stock, cost, excess, idle, co2, total, co2_each = plant.opening, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0
    for t in range(len(w.periods)):
        lot, period = w.lots[t], w.periods[t]
        stock = next_stock(w, 0, stock, 0.0, lot.shipped)
        made = round_up(rules.whole and exact, lot.need - stock) if lot.need - stock > EPSILON else 0.0
        made = max(lot.least, min(made, period.most if lot.open else 0.0))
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
        co2_each = period.co2 if lot.open and period.most else earlier_stock(rules.keep, co2_each)
        lot.made, lot.stock, lot.co2_each, co2, total = made, stock, co2_each, co2 + period.co2 * made, total + made
    if co2 > w.production.co2_free:
        cost += w.production.co2_penalty * (co2 - w.production.co2_free)
    if co2 > w.production.co2_limit + EPSILON:
        excess += (co2 - w.production.co2_limit) * total / co2
    return cost + idle, excess, idle, co2


@kernel
def _shift_to_cleaner_lot(w: Workspace, co2: float) -> bool:
    """Enlarge the lot that saves CO2 cheapest by standing in for the next. Returns whether there is one."""
    production, plant = w.production, w.sites[0]
    over = co2 - production.co2_limit
    best, over = (NEVER, over) if over > EPSILON else (production.co2_penalty, co2 - production.co2_free)
    pick, amount, source = -1, 0.0, 0
    share = holding = room = 0.0  # of a unit made in period `source`
    for t in range(len(w.periods) if over > EPSILON else 0):
        lot, period = w.lots[t], w.periods[t]
        saved = share * period.co2 - w.periods[source].co2
        if lot.made > lot.least and saved > EPSILON:
            price = (production.unit_cost * (1 - share) + holding) / saved
            most = round_down(w.rules.whole, min(room, (lot.made - lot.least) / share))
            if price < best and most >= w.needs.least_amount:
                pick, best, amount = source, price, min(most, round_up(w.rules.whole, over / saved))
        if most_made(w, t) > lot.made:
            source, share, holding, room = t, 1.0, 0.0, most_made(w, t) - lot.made
        room = min(room, (plant.storage - lot.stock) / max(share, EPSILON))
        holding, share = holding + share * plant.holding, share * w.rules.keep
    if pick >= 0:
        w.lots[pick].least = w.lots[pick].made + amount
    return pick >= 0


@kernel
def price_shipments(w: Workspace) -> None:
    """Estimate the plant's cost of a unit shipped in each period.

    A good plan sits on corners of that cost, so a step of random size and direction gives varied prices around them.
    """
    penalty = 0.0 if w.needs.rationed and w.limits[PLANT].excess <= EPSILON else w.limits[PLANT].price
    step = w.needs.typical_drop * (0.2 + 2 * uniform(w))
    ahead = uniform(w)
    cost, excess, _, _ = produce(w, False)
    here = cost + penalty * excess
    for t in range(len(w.periods)):
        lot = w.lots[t]
        shipped, up = lot.shipped, step * ahead
        down = min(shipped, step - up) if ahead < 0.7 else 0.0
        if ahead < 0.3 and down > EPSILON:
            up = 0.0
        up = max(up, EPSILON * step) if down <= EPSILON else up
        lot.shipped = shipped + up
        cost, excess, _, _ = produce(w, False)
        above, beneath = cost + penalty * excess, here
        if down > 0:
            lot.shipped = shipped - down
            cost, excess, _, _ = produce(w, False)
            beneath = cost + penalty * excess
        lot.shipped, lot.price = shipped, (above - beneath) / (up + down)
