"""The compiled search as Python sees it: load a draft, sweep, anneal, read the best."""

import math
from collections.abc import Sequence

import numpy as np

from freshroute.solver.kernels.annealing import run
from freshroute.solver.kernels.layout import EPSILON, OVERLOAD
from freshroute.solver.problem import Problem, Table
from freshroute.solver.task import Draft, DraftTrip, Found, Goal
from freshroute.solver.workspace import workspace_for

_NOBODY = np.zeros(0, np.int64)


class Search:
    def __init__(self, problem: Problem, goal: Goal, seed: int) -> None:
        self.problem = problem
        self.random = np.random.default_rng(seed)
        self.w = workspace_for(problem, goal, seed)
        self.state = self.w.state[0]
        self._first_prices = self.w.limits.price.copy()
        self.load(Draft((), ()), [True] * problem.horizon)

    def load(self, draft: Draft, setups: Sequence[bool] | None = None) -> None:
        """Go on from a draft, forgetting the best plan. Only `setups` may produce; by default, those that do."""
        w, state = self.w, self.state
        w.routes.length = w.best_routes.length = 0
        w.spare_trips[:] = self.problem.fleet
        used = [0] * self.problem.horizon
        routes, stops = np.asarray(w.routes), np.asarray(w.stops)
        for trip in draft.trips:
            visits = self._allowed_visits(trip)
            if visits and used[trip.period] < state.slots and w.spare_trips[trip.period, trip.truck] > 0:
                r = trip.period * state.slots + used[trip.period]
                used[trip.period] += 1
                w.spare_trips[trip.period, trip.truck] -= 1
                routes["truck"][r], routes["length"][r] = trip.truck, len(visits)
                stops["site"][r, : len(visits)] = list(visits)
                stops["quantity"][r, : len(visits)] = list(visits.values())
        w.routes.unsynced, w.unsynced[:], state.unsynced = 1, np.arange(len(routes)), len(routes)
        if setups is None:
            setups = [made > 0 for made in draft.production]
        w.lots.open = setups if state.free_setups else True
        state.best = math.inf
        run(w, True, _NOBODY, 0, 0.0)

    def _allowed_visits(self, trip: DraftTrip) -> dict[int, float]:
        return dict(list(zip(trip.sites, trip.quantities, strict=True))[: self.w.stops.shape[1] - 1])

    def reset_prices(self) -> None:
        """Prices on the limits soar while a plan cannot keep them, and would hamper the next plan."""
        self.w.limits.price = np.minimum(self.w.limits.price, self._first_prices)

    def sweep(self, tolls: Table = 0.0, strict: bool = False) -> None:
        """Reschedule every customer once. `tolls` are added to each period's visits; `strict` shuns overloads."""
        overload = self.w.limits[OVERLOAD]
        price = overload.price
        overload.price = overload.dearest if strict else price
        self.w.lots.toll = tolls
        run(self.w, False, self.random.permutation(self.problem.customers).astype(np.int64), 0, 0.0)
        self.w.lots.toll, overload.price = 0.0, price

    def anneal(self, iterations: int, temperature: float, afresh: bool = False) -> None:
        run(self.w, afresh, _NOBODY, iterations, temperature)

    @property
    def stop_cost(self) -> float:
        """What the current plan spends on driving for each leg: the scale of the search's temperatures."""
        legs = int(self.w.routes.length.sum() + np.count_nonzero(self.w.routes.length))
        others = (self.state.stock_cost + self.state.plant_cost + self.state.freshness_weight * self.state.fresh) / 1000
        return float(max(self.state.trip_cost, others, EPSILON) / max(legs, 1))

    @property
    def best_value(self) -> float:
        """Of the best valid plan since loading; infinite if there has been none."""
        return float(self.state.best)

    def best(self) -> Found:
        return Found(self.best_value, _draft(self.w.best_routes, self.w.best_stops, self.w.lots.best_made))

    def current(self) -> Draft:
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
