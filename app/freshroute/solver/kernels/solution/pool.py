"""Remembers the cheapest order seen for each set of stops on each truck type, for a model to choose among."""

import numpy as np

from freshroute.solver.kernels.jit import kernel
from freshroute.solver.kernels.records import EPSILON, Workspace


@kernel
def note_route(w: Workspace, r: int) -> None:
    """The pool is a hash table. A newcomer takes the place of whatever else has its key's row."""
    route = w.routes[r]
    if not 0 < route.length <= w.pooled_sites.shape[1] or route.before >= 0 or route.after >= 0:
        return
    if route.overload or route.violation or route.day_violation:
        return
    key = route.truck
    for j in range(route.length):
        if w.cells[w.stops[r, j].site, route.period].visits > 1:
            return
        key ^= w.accounts[w.stops[r, j].site].key
    row, cost = key & (len(w.pool) - 1), route.cost + route.day_cost
    known = w.pool[row]
    if known.key != key or cost < known.cost - EPSILON:
        known.key, known.cost, known.truck, known.length = key, cost, route.truck, route.length
        for j in range(route.length):
            w.pooled_sites[row, j] = np.int16(w.stops[r, j].site)
