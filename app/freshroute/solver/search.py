"""The compiled search as Python sees it: load a draft, sweep, anneal, read the best."""

import math
from collections.abc import Sequence

import numpy as np

from freshroute.solver.kernels.annealing import run
from freshroute.solver.kernels.layout import DRIVEN_CO2, EPSILON, OVERLOAD, PLANT
from freshroute.solver.problem import Problem, Table
from freshroute.solver.task import Draft, DraftTrip, Found, Goal
from freshroute.solver.workspace import workspace_for

_NOBODY = np.zeros(0, np.int64)
_STOP_SWAY = 0.03  # the share of a stop's freshness that an ordinary move changes


class Search:
    def __init__(self, problem: Problem, goal: Goal, seed: int) -> None:
        self.problem = problem
        self.random = np.random.default_rng(seed)
        self.w = workspace_for(problem, goal, seed)
        self.state = self.w.state[0]
        self._first_prices = self.w.limits.price.copy()
        self.load(Draft((), ()), [True] * problem.horizon)

    def load(self, draft: Draft, setups: Sequence[bool] | None = None) -> None:
        """Go on from a `lawful` draft and forget the best. Only `setups` may produce; by default, those that do."""
        w, state = self.w, self.state
        w.routes.length = w.best_routes.length = 0
        w.spare_trips[:] = self.problem.fleet
        used = [0] * self.problem.horizon
        routes, stops = np.asarray(w.routes), np.asarray(w.stops)
        for period, truck, _, sites, quantities in draft.trips:
            length = min(len(sites), stops.shape[1] - 1)
            if length and used[period] < state.slots and w.spare_trips[period, truck] > 0:
                r = period * state.slots + used[period]
                used[period] += 1
                w.spare_trips[period, truck] -= 1
                routes["truck"][r], routes["length"][r] = truck, length
                stops["site"][r, :length], stops["quantity"][r, :length] = sites[:length], quantities[:length]
        w.routes.unsynced, w.unsynced[:], state.unsynced = 1, np.arange(len(routes)), len(routes)
        if setups is None:
            setups = [made > 0 for made in draft.production]
        w.lots.open = setups if state.free_setups else True
        state.best = math.inf
        run(w, True, _NOBODY, 0, 0.0)

    def reset_prices(self) -> None:
        """Prices on the limits soar while a plan cannot keep them, and would hamper the next plan."""
        self.w.limits.price = np.minimum(self.w.limits.price, self._first_prices)

    def weigh_limits_against_freshness(self) -> None:
        """Where the current plan's freshness outweighs its driving, passing a limit for it must cost as much more."""
        limits, factor = self.w.limits, max(1.0, self._worth_of_freshness / max(float(self.state.trip_cost), 1.0))
        factors = {OVERLOAD: factor, PLANT: factor}
        if math.isfinite(self.problem.rules.driven_co2_limit):
            factors[DRIVEN_CO2] = 10 * factor
        for index, times in factors.items():
            limits[index].price = min(limits[index].dearest, self._first_prices[index] * times)
            self._first_prices[index] = limits[index].price
        # Once cheap, the plant's limits are passed to save a setup, and a short run never wins that lot back.
        limits[PLANT].cheapest = limits[PLANT].price

    def raise_prices(self) -> bool:
        """Treble the price of each limit that the current plan passes. Returns whether it passes any."""
        limits = self.w.limits
        passed = limits.excess > EPSILON
        limits.price = np.where(passed, np.minimum(limits.dearest, 3 * limits.price), limits.price)
        return bool(passed.any())

    def sweep(self, credit: float = 0.0) -> None:
        """Reschedule every customer once."""
        self.state.room_credit = credit
        run(self.w, False, self.random.permutation(self.problem.customers).astype(np.int64), 0, 0.0)

    def build(self, credit: float = 0.0) -> None:
        """Schedule every customer without overloads: the farthest first, on the type that carries a unit cheapest."""
        problem, trucks, state = self.problem, self.problem.trucks, self.state
        away = problem.km[0, 1:] * self.random.uniform(0.9, 1.1, len(problem.customers))
        overload = self.w.limits[OVERLOAD]
        price, overload.price = overload.price, overload.dearest
        trip_costs = trucks.per_trip + 2 * away.mean() * trucks.per_km
        state.favoured_truck = np.argmin(trip_costs / np.maximum(trucks.capacity, EPSILON))
        state.building, state.room_credit = True, credit
        run(self.w, False, np.argsort(-away).astype(np.int64) + 1, 0, 0.0)
        state.building, overload.price = False, price

    def anneal(self, iterations: int, temperature: float, afresh: bool = False) -> None:
        run(self.w, afresh, _NOBODY, iterations, temperature)

    @property
    def stop_cost(self) -> float:
        """What the current plan spends on driving for each leg."""
        others = (self.state.stock_cost + self.state.plant_cost + self._worth_of_freshness) / 1000
        return float(max(self.state.trip_cost, others, EPSILON) / self._legs)

    @property
    def move_cost(self) -> float:
        """The scale of the search's temperatures: by how much an ordinary move sways cost or freshness."""
        return max(self.stop_cost, _STOP_SWAY * self._worth_of_freshness / self._legs)

    @property
    def _worth_of_freshness(self) -> float:
        return float(self.state.freshness_weight * self.state.fresh)

    @property
    def _legs(self) -> int:
        return max(1, int(self.w.routes.length.sum()) + self.trips)

    @property
    def trips(self) -> int:
        return int(np.count_nonzero(self.w.routes.length))

    @property
    def best_value(self) -> float:
        """Of the best valid plan since loading; infinite if there has been none."""
        return float(self.state.best)

    def best(self) -> Found:
        return Found(self.best_value, _draft(self.w.best_routes, self.w.best_stops, self.w.lots.best_made))

    def current(self) -> Draft:
        self.anneal(0, 0.0, afresh=True)  # brings production up to date
        return _draft(self.w.routes, self.w.stops, self.w.lots.made)


def _draft(routes: Table, stops: Table, made: Table) -> Draft:
    used = np.flatnonzero(routes.length)
    sites, quantities = np.asarray(stops)["site"], np.asarray(stops)["quantity"]
    rows = np.asarray(routes)[used][["period", "truck", "departure", "length"]].tolist()
    trips = (
        DraftTrip(period, truck, departure, tuple(sites[r, :length].tolist()), tuple(quantities[r, :length].tolist()))
        for r, (period, truck, departure, length) in zip(used, rows, strict=True)
    )
    return Draft(tuple(made.tolist()), tuple(trips))


def lawful(problem: Problem, draft: Draft) -> Draft:
    """The draft without the stops that the search would never make, and so does not check for."""
    rules, visits_left = problem.rules, problem.terms.visits.copy()
    trips = []
    for trip in draft.trips:
        stops: dict[int, float] = {}
        for site, quantity in zip(trip.sites, trip.quantities, strict=True):
            if site not in stops and visits_left[site, trip.period] > 0:
                visits_left[site, trip.period] -= 1
                stops[site] = max(float(rules.least_drop), float(round(quantity)) if rules.whole else quantity)
        trips.append(trip._replace(sites=tuple(stops), quantities=tuple(stops.values())))
    return Draft(draft.production, tuple(trips))
