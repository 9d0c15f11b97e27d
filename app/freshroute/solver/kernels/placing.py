"""Delivers a quantity over the spots found for it, split between trips where that is cheaper."""

from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.layout import EPSILON, NEVER, OVERLOAD, Workspace
from freshroute.solver.kernels.routes import empty_slot, insert
from freshroute.solver.kernels.spots import spot_cost


@inlined
def smallest_drop(w: Workspace) -> float:
    return float(max(w.rules[0].least_drop, w.state[0].crumb if w.rules[0].whole else 10 * EPSILON))


@inlined
def release_spots(w: Workspace, t: int) -> None:
    for index in range(w.lots[t].spots):
        w.spots[t, index].used = 0


@inlined
def next_part(w: Workspace, t: int, remaining: float) -> tuple[int, float]:
    """The unused spot that best takes a part of `remaining`, and that part; -1 if none does."""
    least, bias = smallest_drop(w), w.state[0].split_bias
    pick, part, best = -1, 0.0, NEVER
    for index in range(w.lots[t].spots):
        spot = w.spots[t, index]
        amount = min(spot.room, remaining - least)
        if spot.used < spot.copies and spot.cost < NEVER and least <= amount and spot.room < remaining - EPSILON:
            key = spot_cost(spot, amount, 0.0) / (amount + bias * remaining)
            if key < best:
                pick, part, best = index, amount, key
    return pick, part


@kernel
def place(w: Workspace, c: int, t: int, quantity: float) -> bool:
    """Returns whether all of it found a place."""
    price, lot = w.limits[OVERLOAD].price, w.lots[t]
    release_spots(w, t)
    best, best_parts, last = NEVER, 0, -1
    spent, remaining = 0.0, quantity
    for parts in range(min(w.terms[c, t].visits, w.state[0].slots)):
        for index in range(lot.spots):
            spot = w.spots[t, index]
            if spot.used < spot.copies and spent + spot_cost(spot, remaining, price) < best:
                best, best_parts, last = spent + spot_cost(spot, remaining, price), parts, index
        if parts + 1 == w.terms[c, t].visits:
            break
        pick, part = next_part(w, t, remaining)
        if pick < 0:
            break
        w.spots[t, pick].used += 1
        spent, remaining = spent + spot_cost(w.spots[t, pick], part, 0.0), remaining - part
        if spent >= best:
            break
    if last < 0:
        return False
    release_spots(w, t)
    for parts in range(best_parts + 1):
        pick, part = next_part(w, t, quantity) if parts < best_parts else (last, quantity)
        spot = w.spots[t, pick]
        r = spot.route if spot.route >= 0 else empty_slot(w, t)
        if r < 0:
            return False
        insert(w, r, spot.position, c, part, spot.truck)
        spot.used += 1
        quantity -= part
    return True
