"""Chooses the customers that a move takes out, and the order in which they go back."""

from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.random_numbers import below, uniform
from freshroute.solver.kernels.records import EPSILON, NEVER, UNSERVED, Workspace
from freshroute.solver.kernels.solution.routes import position_of, route_of

_ENOUGH_TAKEN = 20


@inlined
def take(w: Workspace, c: int) -> None:
    if not w.accounts[c].taken:
        w.accounts[c].taken = 1
        w.taken[w.counts.taken].site = c
        w.counts.taken += 1


@inlined
def take_neighbours(w: Workspace, c: int, count: int) -> None:
    """The customer and those around it, sometimes skipping a few."""
    skip = 0.0 if uniform(w) < 0.5 else 0.6 * uniform(w)
    for index in range(w.near.shape[1]):
        if w.counts.taken < count and (index == 0 or uniform(w) >= skip):
            take(w, w.near[c, index])


@inlined
def take_from_route(w: Workspace, r: int, count: int) -> None:
    """Random customers of one route, who compete for its room."""
    for _ in range(count):
        take(w, w.stops[r, below(w, w.routes[r].length)].site)


@kernel
def take_strings(w: Workspace, c: int, t: int, mean: float) -> None:
    """About `mean` stops, in runs of consecutive stops on the routes that pass near c."""
    strings, longest = -1, 0.0
    for index in range(w.near.shape[1]):
        site = w.near[c, index]
        r = -1 if w.accounts[site].taken else route_of(w, site, t)
        if r < 0 or _is_cut(w, r):
            continue
        length = w.routes[r].length
        if strings < 0:
            longest = min(w.tuning.longest_string, length + 1.0, 2 * mean)
            strings = int(1 + uniform(w) * max(1.0, 4 * mean / (1 + longest) - 1))
        size = min(length, int(1 + uniform(w) * min(longest, length)))
        spared = 0
        if 1 < size < length and uniform(w) < 0.5:
            spared = 1
            while size + spared < length and uniform(w) > 0.1:
                spared += 1
        position, span = position_of(w, r, site), size + spared
        lowest = max(0, position - span + 1)
        start = lowest + below(w, min(position, length - span) - lowest + 1)
        gap = start + 1 + below(w, size - 1)
        for j in range(start, start + span):
            if not gap <= j < gap + spared:
                take(w, w.stops[r, j].site)
        strings -= 1
        if strings == 0:
            return


@inlined
def take_routes(w: Workspace, c: int, t: int, count: int) -> None:
    """Everyone on the routes nearest to c, so that other truck types may take their place."""
    for index in range(w.near.shape[1]):
        site = w.near[c, index]
        r = -1 if w.accounts[site].taken else route_of(w, site, t)
        if r >= 0 and (index == 0 or uniform(w) < 0.5):
            for j in range(w.routes[r].length):
                take(w, w.stops[r, j].site)
            count -= 1
            if count == 0 or w.counts.taken > _ENOUGH_TAKEN:
                return


@inlined
def _is_cut(w: Workspace, r: int) -> bool:
    for j in range(w.routes[r].length):
        c = w.stops[r, j].site
        if w.accounts[c].taken and w.cells[c, w.routes[r].period].visits == 1:
            return True
    return False


@kernel
def order_taken(w: Workspace, t: int) -> None:
    """At random, or the largest, the farthest, the nearest or the most pressed for time first.

    Half the time, those that have gone unserved come before all others.
    """
    way = below(w, 13 if w.needs.timed else 11)
    pressing = w.limits[UNSERVED].excess > EPSILON and uniform(w) < 0.5
    for index in range(w.counts.taken):
        c, quantity = w.taken[index].site, w.taken[index].quantity
        w.accounts[c].taken = 0
        if way < 4:
            key = uniform(w)
        elif way < 8:
            key = -quantity
        elif way < 11:
            key = -w.km[0, c] if way < 10 else w.km[0, c]
        else:
            key = w.terms[c, t].closes - w.terms[c, t].opens
        if pressing and w.accounts[c].unserved > 0:
            key = -NEVER
        j = index
        while j > 0 and w.taken[j - 1].key > key:
            w.taken[j] = w.taken[j - 1]
            j -= 1
        w.taken[j].site, w.taken[j].quantity, w.taken[j].key = c, quantity, key
