"""Delivers a quantity over the insertions found for it, split between trips where that is cheaper."""

from freshroute.solver.kernels.insertion.positions import insertion_cost
from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.records import EPSILON, NEVER, OVERLOAD, Workspace
from freshroute.solver.kernels.solution.routes import chain_load, empty_slot, insert, loads_in_day, position_of
from freshroute.solver.kernels.solution.sharing import pass_on_overload
from freshroute.solver.kernels.solution.stock import smallest_drop


@inlined
def release_insertions(w: Workspace, t: int) -> None:
    for index in range(w.tallies[t].insertions):
        w.insertions[t, index].used = 0


@inlined
def next_part(w: Workspace, t: int, remaining: float) -> tuple[int, float]:
    """The unused insertion that best takes a part of `remaining`, and that part; -1 if none does."""
    least, bias = smallest_drop(w), w.move.split_bias
    pick, part, best = -1, 0.0, NEVER
    for index in range(w.tallies[t].insertions):
        insertion = w.insertions[t, index]
        amount = min(insertion.room, remaining - least)
        if (
            insertion.used < insertion.copies
            and insertion.cost < NEVER
            and least <= amount
            and insertion.room < remaining - EPSILON
        ):
            key = insertion_cost(insertion, amount, 0.0) / (amount + bias * remaining)
            if key < best:
                pick, part, best = index, amount, key
    return pick, part


@kernel
def place(w: Workspace, c: int, t: int, quantity: float) -> bool:
    """Returns whether all of it found a place."""
    price = w.limits[OVERLOAD].price
    release_insertions(w, t)
    best, best_parts, last = NEVER, 0, -1
    spent, remaining = 0.0, quantity
    for parts in range(min(w.terms[c, t].visits, w.needs.slots)):
        for index in range(w.tallies[t].insertions):
            insertion = w.insertions[t, index]
            if insertion.used < insertion.copies and spent + insertion_cost(insertion, remaining, price) < best:
                best, best_parts, last = spent + insertion_cost(insertion, remaining, price), parts, index
        if parts + 1 == w.terms[c, t].visits:
            break
        pick, part = next_part(w, t, remaining)
        if pick < 0:
            break
        w.insertions[t, pick].used += 1
        spent, remaining = spent + insertion_cost(w.insertions[t, pick], part, 0.0), remaining - part
        if spent >= best:
            break
    if last < 0:
        return False
    release_insertions(w, t)
    for parts in range(best_parts + 1):
        pick, part = next_part(w, t, quantity) if parts < best_parts else (last, quantity)
        insertion = w.insertions[t, pick]
        r = insertion.route if insertion.route >= 0 else empty_slot(w, t)
        if r < 0:
            return False
        if insertion.route < 0 and max(insertion.before, insertion.after) >= 0:
            chain_load(w, r, insertion.before, insertion.after)
        elif insertion.route < 0 and w.spare_trips[t, insertion.truck] <= 0:
            last = _day_with_a_reload_left(w, c, t, insertion.truck)
            if last < 0:
                return False
            chain_load(w, r, last, -1)
        insert(w, r, insertion.position, c, part, insertion.truck)
        if w.needs.shares_room and w.routes[r].overload:
            pass_on_overload(w, r)
        insertion.used += 1
        quantity -= part
    return True


@inlined
def _day_with_a_reload_left(w: Workspace, c: int, t: int, k: int) -> int:
    """The last load of a day that serves the customer and can come back for more; -1 if there is none."""
    for r in range(t * w.needs.slots, t * w.needs.slots + w.tallies[t].slots_used):
        route = w.routes[r]
        if (
            route.truck == k
            and route.after < 0
            and position_of(w, r, c) >= 0
            and loads_in_day(w, r) <= w.trucks[k].reloads
        ):
            return r
    return -1
