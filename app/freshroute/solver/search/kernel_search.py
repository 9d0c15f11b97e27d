"""The compiled search as Python sees it: load a solution, sweep, anneal, read the best."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from freshroute.solver.data.instance import Instance, Table
from freshroute.solver.data.settings import Goal
from freshroute.solver.data.solution import Solution, SolutionTrip
from freshroute.solver.data.task import Found
from freshroute.solver.kernels import annealing
from freshroute.solver.kernels.records import EPSILON, OVERLOAD, PLANT, TRANSPORT_CO2, UNSERVED
from freshroute.solver.search.workspace import workspace_for

_INSISTENCE = 8
_NOBODY = np.zeros(0, np.int64)
_STOP_SWAY = 0.03  # the share of a stop's freshness that an ordinary move changes


_runners: list[Callable[..., None]] = [annealing.run]


@contextmanager
def run_by(runner: Callable[..., None]) -> Iterator[None]:
    """Inside, every search calls this in place of the compiled `annealing.run`."""
    _runners.append(runner)
    try:
        yield
    finally:
        _runners.pop()


class Search:
    def __init__(self, instance: Instance, goal: Goal, seed: int) -> None:
        self.instance = instance
        self.random = np.random.default_rng(seed)
        self.w = workspace_for(instance, goal, seed)
        self._first_prices = self.w.limits.price.copy()
        self.load(Solution((), ()), [True] * instance.horizon)

    def load(self, solution: Solution, setups: Sequence[bool] | None = None) -> None:
        """Go on from a `lawful` solution and forget the best. Only `setups` may produce; by default, those that do."""
        w = self.w
        w.routes.length = w.best_routes.length = w.routes.counted = 0
        w.routes.before = w.routes.after = -1
        w.spare_trips[:] = self.instance.fleet
        used, spare, slots = [0] * self.instance.horizon, self.instance.fleet.tolist(), int(w.needs.slots)
        routes, stops = np.asarray(w.routes), np.asarray(w.stops)
        for trip in solution.trips:
            period, truck, before = trip.period, trip.truck, -1
            spare[period][truck] -= bool(loads := trip.loads())
            for load in loads[: 1 + self.instance.trucks.reloads[truck]] if spare[period][truck] >= 0 else ():
                if used[period] < slots:
                    r, length = period * slots + used[period], min(len(load), stops.shape[1] - 1)
                    routes["truck"][r], routes["length"][r], routes["before"][r] = truck, length, before
                    stops["site"][r, :length] = trip.sites[load.start :][:length]
                    stops["quantity"][r, :length] = trip.quantities[load.start :][:length]
                    if before >= 0:
                        routes["after"][before] = r
                    used[period], before = used[period] + 1, r
        w.routes.unsynced, w.unsynced[:], self.w.counts.unsynced = 1, np.arange(len(routes)), len(routes)
        if setups is None:
            setups = [made > 0 for made in solution.production]
        w.lots.open = setups if self.w.needs.free_setups else True
        self.w.progress.best = math.inf
        _runners[-1](w, True, _NOBODY, 0, 0.0)

    def reset_prices(self) -> None:
        """Prices on the limits soar while a plan cannot keep them, and would hamper the next plan."""
        self.w.limits.price = np.minimum(self.w.limits.price, self._first_prices)

    def weigh_limits_against_freshness(self) -> None:
        """Where the current plan's freshness outweighs its driving, passing a limit for it must cost as much more."""
        limits, factor = self.w.limits, max(1.0, self._worth_of_freshness / max(float(self.w.totals.trip_cost), 1.0))
        factors = {OVERLOAD: factor, PLANT: factor, UNSERVED: factor}
        if math.isfinite(self.instance.rules.transport_co2_limit):
            factors[TRANSPORT_CO2] = 10 * factor
        for index, times in factors.items():
            limits[index].price = min(limits[index].dearest, self._first_prices[index] * times)
            self._first_prices[index] = limits[index].price
        # Once cheap, the plant's limits are passed to save a setup, and a short run never wins that lot back.
        limits[PLANT].cheapest = limits[PLANT].price

    def insist_on_serving(self) -> None:
        """A hot search would otherwise leave out a customer to shorten a route."""
        unserved = self.w.limits[UNSERVED]
        unserved.cheapest = min(unserved.dearest, _INSISTENCE * unserved.cheapest)

    def raise_prices(self) -> bool:
        """Treble the price of each limit that the current plan passes. Returns whether it passes any."""
        limits = self.w.limits
        passed = limits.excess > EPSILON
        limits.price = np.where(passed, np.minimum(limits.dearest, 3 * limits.price), limits.price)
        return bool(passed.any())

    def sweep(self, credit: float = 0.0, customers: Sequence[int] | None = None) -> None:
        """Reschedule these customers once; by default, all."""
        self.w.tuning.room_credit = credit
        order = self.random.permutation(self.instance.customers if customers is None else customers)
        _runners[-1](self.w, False, order.astype(np.int64), 0, 0.0)

    def build(self, credit: float = 0.0) -> None:
        """Schedule every customer without overloads: the farthest first, on the type that carries a unit cheapest."""
        instance, trucks = self.instance, self.w.trucks
        away = instance.km[0, 1:] * self.random.uniform(0.9, 1.1, len(instance.customers))
        overload = self.w.limits[OVERLOAD]
        price, overload.price = overload.price, overload.dearest
        trip_costs = trucks.per_trip + 2 * away.mean() * trucks.per_km
        self.w.move.favoured_truck = np.argmin(trip_costs / np.maximum(trucks.capacity, EPSILON))
        self.w.move.building, self.w.tuning.room_credit = True, credit
        _runners[-1](self.w, False, np.argsort(-away).astype(np.int64) + 1, 0, 0.0)
        self.w.move.building, overload.price = False, price

    def anneal(self, iterations: int, temperature: float, afresh: bool = False) -> None:
        _runners[-1](self.w, afresh, _NOBODY, iterations, temperature)

    @property
    def stop_cost(self) -> float:
        """What the current plan spends on driving for each leg."""
        others = (self.w.totals.stock_cost + self.w.totals.plant_cost + self._worth_of_freshness) / 1000
        return float(max(self.w.totals.trip_cost, others, EPSILON) / self._legs)

    @property
    def move_cost(self) -> float:
        """The scale of the search's temperatures: by how much an ordinary move sways cost or freshness."""
        return max(self.stop_cost, _STOP_SWAY * self._worth_of_freshness / self._legs)

    @property
    def _worth_of_freshness(self) -> float:
        return float(self.w.prices.freshness_weight * self.w.totals.fresh)

    @property
    def _legs(self) -> int:
        return max(1, int(self.w.routes.length.sum()) + self.trips)

    @property
    def leaves_demand_unserved(self) -> bool:
        return bool(self.w.limits[UNSERVED].excess > EPSILON)

    @property
    def ill_served(self) -> list[int]:
        """The customers that lack something or have too much."""
        return [int(site) for site in np.flatnonzero(self.w.accounts.unserved + self.w.accounts.violation)]

    @property
    def interpreted(self) -> bool:
        return len(_runners) > 1

    @property
    def trips(self) -> int:
        return int(np.count_nonzero(self.w.routes.length))

    @property
    def best_value(self) -> float:
        """Of the best valid plan since loading; infinite if there has been none."""
        return float(self.w.progress.best)

    def best(self) -> Found:
        return Found(self.best_value, self._solution(self.w.best_routes, self.w.best_stops, self.w.lots.best_made))

    def current(self) -> Solution:
        self.anneal(0, 0.0, afresh=True)  # brings production up to date
        return self._solution(self.w.routes, self.w.stops, self.w.lots.made)

    def _solution(self, routes: Table, stops: Table, made: Table) -> Solution:
        earliest, trips = float(self.instance.clock.earliest_departure), []
        routes, sites, quantities = np.asarray(routes), np.asarray(stops)["site"], np.asarray(stops)["quantity"]
        for r in np.flatnonzero((routes["length"] > 0) & (routes["before"] < 0)).tolist():
            period, truck, delay = routes[["period", "truck", "delay"]][r].item()
            path: list[int] = []
            loads: list[float] = []
            while r >= 0:
                length = routes["length"][r]
                path, loads = [*path, *sites[r, :length].tolist(), 0], [*loads, *quantities[r, :length].tolist(), 0.0]
                r = routes["after"][r]
            trips.append(SolutionTrip(period, truck, earliest + delay, tuple(path[:-1]), tuple(loads[:-1])))
        return Solution(tuple(made.tolist()), tuple(trips))


def lawful(instance: Instance, solution: Solution) -> Solution:
    """The solution without the stops that the search would never make, and so does not check for."""
    rules, visits_left = instance.rules, instance.terms.visits.copy()
    trips = []
    for trip in solution.trips:
        calls: list[tuple[int, float]] = []
        for load in trip.loads():
            stops: dict[int, float] = {}
            for site, quantity in ((trip.sites[position], trip.quantities[position]) for position in load):
                if site not in stops and visits_left[site, trip.period] > 0:
                    visits_left[site, trip.period] -= 1
                    stops[site] = max(float(rules.least_drop), float(round(quantity)) if rules.whole else quantity)
            calls += [*stops.items(), (0, 0.0)]
        sites, quantities = tuple(site for site, _ in calls[:-1]), tuple(units for _, units in calls[:-1])
        trips.append(SolutionTrip(trip.period, trip.truck, trip.departure, sites, quantities))
    return Solution(solution.production, tuple(trips))
