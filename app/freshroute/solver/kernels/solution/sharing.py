"""Room that a full route can win for nothing, as its split customers take more from their other routes."""

from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.records import EPSILON, Workspace
from freshroute.solver.kernels.solution.routes import change_quantity, position_of, refresh_stale
from freshroute.solver.kernels.solution.stock import smallest_drop


@kernel
def shared_room(w: Workspace, r: int) -> float:
    """Fills `w.sharers` with the tree of routes that hang on r by split customers. Returns what r could pass on."""
    t, least, count, index = w.routes[r].period, smallest_drop(w), 1, 0
    w.sharers[0].route, w.sharers[0].takes = r, 0.0
    while index < count:
        giver = w.sharers[index].route
        for j in range(w.routes[giver].length):
            stop = w.stops[giver, j]
            cell = w.cells[stop.site, t]
            if cell.visits == 2 and count < len(w.sharers) and not _is_listed(w, cell.route_sum - giver, count):
                sharer, other = w.sharers[count], w.routes[cell.route_sum - giver]
                sharer.route, sharer.giver, sharer.position = cell.route_sum - giver, index, j
                sharer.most, sharer.takes = stop.quantity - least, w.trucks[other.truck].capacity - other.load
                count += 1
        index += 1
    for index in range(count - 1, 0, -1):
        sharer = w.sharers[index]
        sharer.takes = max(0.0, min(sharer.takes, sharer.most))
        w.sharers[sharer.giver].takes += sharer.takes
    w.counts.sharers = count
    return float(w.sharers[0].takes)


@kernel
def pass_on_overload(w: Workspace, r: int) -> None:
    if shared_room(w, r) <= EPSILON:
        return
    w.sharers[0].most = w.routes[r].overload
    for index in range(1, w.counts.sharers):  # `most` now stands for what is still to be passed on
        sharer = w.sharers[index]
        giver, route = w.sharers[sharer.giver], w.routes[sharer.route]
        units = min(sharer.takes, giver.most)
        giver.most -= units
        sharer.most = max(0.0, route.load + units - w.trucks[route.truck].capacity) if units > EPSILON else 0.0
        if units > EPSILON:
            site = w.stops[giver.route, sharer.position].site
            change_quantity(w, giver.route, sharer.position, -units)
            change_quantity(w, sharer.route, position_of(w, sharer.route, site), units)
    refresh_stale(w)


@inlined
def _is_listed(w: Workspace, r: int, count: int) -> bool:
    listed = False
    for index in range(count):
        listed |= w.sharers[index].route == r
    return listed
