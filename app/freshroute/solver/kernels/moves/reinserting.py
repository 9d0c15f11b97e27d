"""The moves that take customers out and put them back."""

from freshroute.solver.kernels.insertion.placing import place
from freshroute.solver.kernels.insertion.positions import find_insertions
from freshroute.solver.kernels.insertion.scheduling import schedule
from freshroute.solver.kernels.jit import inlined, kernel
from freshroute.solver.kernels.moves.ruin import (
    order_taken,
    take,
    take_from_route,
    take_neighbours,
    take_routes,
    take_strings,
)
from freshroute.solver.kernels.moves.trucks import may_drive
from freshroute.solver.kernels.random_numbers import below, random_customer, random_period, size_between, uniform
from freshroute.solver.kernels.records import EPSILON, UNSERVED, Workspace
from freshroute.solver.kernels.solution.routes import change_truck, refresh_stale, remove_visits, route_of
from freshroute.solver.kernels.solution.stock import round_up, smallest_drop
from freshroute.solver.kernels.solution.totals import penalised, touch

_LONGEST_RUN = 12  # periods that one move replans, which keeps its time independent of the horizon
_LONGEST_ROUTE_EMPTIED = 25
_MOST_UNSERVED = 4


@inlined
def reroute(w: Workspace, threshold: float) -> bool:
    """Within one period, move stops with their quantities. Gives up, with False, once it cannot beat `threshold`."""
    c, t = _random_visit(w)
    lacking = w.limits[UNSERVED].excess > EPSILON
    if lacking and uniform(w) < 0.7:
        c, t = _random_unserved(w, c, t)
    hope = w.tuning.refit_hope if len(w.trucks) > 1 else 0.0  # what other trucks may yet save
    _vary_choices(w, t)
    if len(w.trucks) > 1 and uniform(w) < w.tuning.whole_share:
        take_routes(w, c, t, 2 + below(w, 2))
        w.move.only_favoured = 1
    else:
        take_strings(w, c, t, w.tuning.removed_stops)
    for index in range(w.counts.taken):
        w.taken[index].quantity = remove_visits(w, w.taken[index].site, t)
    if lacking:
        _take_unserved(w, c, t)
    refresh_stale(w)
    _offer_other_truck(w)
    order_taken(w, t)
    for index in range(w.counts.taken):
        c, quantity = w.taken[index].site, w.taken[index].quantity
        find_insertions(w, c, t, quantity, quantity, quantity)
        if quantity < smallest_drop(w) or not place(w, c, t, quantity):
            touch(w, c)
        if not w.needs.priced_time and not w.prices.change and not lacking and penalised(w) > threshold + hope:
            return False
    return bool(w.counts.taken)


@inlined
def choose_to_reschedule(w: Workspace) -> tuple[int, int]:
    """Take some customers, and return the first and last period in which to plan them anew."""
    earliest, periods = w.tuning.first_period, w.tuning.open_periods
    c, t = _random_visit(w)
    span = min(periods, size_between(w, 2, _LONGEST_RUN))
    first = max(earliest, min(t - below(w, span), earliest + periods - span))
    _vary_choices(w, first + below(w, span))
    count = size_between(w, 1.5, w.tuning.removed_customers)
    r, way = route_of(w, c, t), uniform(w)
    if r < 0 or way < 0.4:
        take_neighbours(w, c, count)
    elif way < 0.75:
        take_strings(w, c, t, count)
    elif way < 0.95 or w.routes[r].length > _LONGEST_ROUTE_EMPTIED:
        take(w, c)
        take_from_route(w, r, 1 + count // 2)
    else:
        take_routes(w, c, t, 1)
    if r >= 0 and uniform(w) < 0.15:
        # A toll drives the customers out of the period together, where each alone would stay for the others' sake.
        w.tallies[t].toll = 2 * uniform(w) * (w.routes[r].cost + w.routes[r].day_cost) / w.routes[r].length
    elif r >= 0 and uniform(w) < 0.15:
        w.tallies[w.move.favoured_period].toll = (
            -2 * uniform(w) * (w.routes[r].cost + w.routes[r].day_cost) / w.routes[r].length
        )
    return first, first + span - 1


@kernel
def reschedule(w: Workspace, first: int, last: int) -> None:
    """Plan the taken customers' visits and quantities anew from period `first` to `last`."""
    for index in range(w.counts.taken):
        entry = w.taken[index]
        touch(w, entry.site)
        entry.quantity = 0.0
        for t in range(first, last + 1):
            entry.quantity += remove_visits(w, entry.site, t)
    refresh_stale(w)
    _offer_other_truck(w)
    order_taken(w, first)
    for index in range(w.counts.taken):
        schedule(w, w.taken[index].site, first, last)


@inlined
def _random_visit(w: Workspace) -> tuple[int, int]:
    """A customer and a period, most often one in which it is visited."""
    c = t = 0
    for _ in range(4):
        c, t = random_customer(w), random_period(w)
        if w.cells[c, t].visits:
            break
    return c, t


@inlined
def _random_unserved(w: Workspace, c: int, t: int) -> tuple[int, int]:
    """The first customer from c on that lacks something, and the first period from t on in which it does."""
    customers, horizon = len(w.sites) - 1, len(w.periods)
    for step in range(customers):
        other = 1 + (c - 1 + step) % customers
        for later in range(horizon if w.accounts[other].unserved > 0 else 0):
            if w.cells[other, (t + later) % horizon].unserved > 0:
                return other, (t + later) % horizon
    return c, t


@inlined
def _take_unserved(w: Workspace, c: int, t: int) -> None:
    """Those near c that get nothing in the period and lack something."""
    left = _MOST_UNSERVED
    for index in range(w.near.shape[1]):
        site = w.near[c, index]
        cell = w.cells[site, t]
        if left and cell.unserved > 0 and cell.visits == 0 and not w.accounts[site].taken:
            take(w, site)
            touch(w, site)
            w.taken[w.counts.taken - 1].quantity = max(smallest_drop(w), round_up(w.rules.whole, cell.unserved))
            left -= 1


@inlined
def _vary_choices(w: Workspace, t: int) -> None:
    """The first customer on a new trip would bear all its cost, so sometimes one kind of new trip gets a discount."""
    w.move.favoured_period, w.move.only_favoured = t, w.move.building or uniform(w) < 0.5
    if not w.move.building:
        w.move.favoured_truck = below(w, len(w.trucks))
    w.move.opening_share = uniform(w) if uniform(w) < 0.2 else 1.0
    w.move.split_bias = 0.0 if uniform(w) < 0.5 else 3 * uniform(w)


@inlined
def _offer_other_truck(w: Workspace) -> None:
    """Sometimes refill a cut route as another truck type; `fit_trucks` changes it back if that did not pay."""
    if len(w.trucks) > 1 and w.counts.journalled and not w.move.building and uniform(w) < 0.3:
        r = w.journal[below(w, w.counts.journalled)]
        if w.routes[r].length and may_drive(w, r, w.move.favoured_truck):
            change_truck(w, r, w.move.favoured_truck)
            refresh_stale(w)
