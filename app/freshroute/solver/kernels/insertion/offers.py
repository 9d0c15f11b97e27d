"""Boils a period's insertions down to a few offers: so much room at such a cost."""

from freshroute.solver.data.instance import Table
from freshroute.solver.kernels.insertion.placing import next_part, release_insertions
from freshroute.solver.kernels.insertion.positions import insertion_cost
from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.records import NEVER, OVERLOAD, Workspace


@kernel
def make_offers(w: Workspace, c: int, t: int, most: float) -> None:
    """Fill `w.offers[t]` for up to `most` units, on one trip or split over several."""
    price = w.limits[OVERLOAD].price
    count, spent, room, score = 0, w.tallies[t].toll, 0.0, 1.0
    release_insertions(w, t)
    for parts in range(min(w.terms[c, t].visits, w.needs.slots)):
        for index in range(w.tallies[t].insertions):
            insertion = w.insertions[t, index]
            if insertion.used < insertion.copies and insertion.cost < NEVER:
                total = min(most, room + insertion.room)
                cost = spent + insertion.cost - insertion.per_unit * room
                count = _add(w.offers, t, count, price, cost, insertion.per_unit, total, min(score, insertion.score))
        if parts + 1 == w.terms[c, t].visits:
            break
        pick, part = next_part(w, t, most - room)
        if pick < 0:
            break
        insertion = w.insertions[t, pick]
        insertion.used += 1
        spent, room, score = spent + insertion_cost(insertion, part, 0.0), room + part, min(score, insertion.score)
        if _beaten(w.offers, t, count, price, spent, most):
            break
    w.tallies[t].offers = count


@inlined
def _beaten(offers: Table, t: int, count: int, price: float, cost: float, room: float) -> bool:
    for index in range(count):  # noqa: SIM110 (Numba compiles no generators)
        if insertion_cost(offers[t, index], room, price) <= cost:
            return True
    return False


@inlined
def _add(
    offers: Table, t: int, count: int, price: float, cost: float, per_unit: float, room: float, score: float
) -> int:
    if _beaten(offers, t, count, price, cost + per_unit * room, room):
        return count
    kept = 0
    for index in range(count):
        other = offers[t, index]
        if cost + per_unit * min(room, other.room) + price * max(0.0, other.room - room) > insertion_cost(
            other, other.room, 0.0
        ):
            offers[t, kept] = offers[t, index]
            kept += 1
    kept = min(kept, offers.shape[1] - 1)
    offers[t, kept].cost, offers[t, kept].room, offers[t, kept].score = cost, room, score
    offers[t, kept].per_unit = per_unit
    return kept + 1
