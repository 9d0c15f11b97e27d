"""The whole model, with one variable for each candidate route."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from freshroute.solver.data.instance import Instance
from freshroute.solver.data.solution import Solution, SolutionTrip, loads_of
from freshroute.solver.data.task import Found
from freshroute.solver.mip.columns import RouteColumn, column_along, stop_sets
from freshroute.solver.mip.linear import Terms
from freshroute.solver.mip.supply import SupplyModel, most_deliverable
from freshroute.solver.mip.timing import TripTimer

_FEW_SHELVES = 150  # products times sites and periods


class _Variables(NamedTuple):
    trips: int
    quantities: list[int]
    delay: int | None
    units: list[dict[int, int]]  # for each stop, by product; only where several are told apart


class RouteModel(SupplyModel):
    """If `exact`, each column is one trip and a solution is a valid plan. Otherwise the model is a relaxation.

    With `forced`, every column is driven and only quantities, times and production are chosen.
    """

    def __init__(self, instance: Instance, columns: Sequence[RouteColumn], exact: bool, forced: bool = False) -> None:
        most = None
        if forced:
            most = np.zeros(instance.terms.shape)
            for column in columns:
                np.add.at(most[:, column.period], list(column.sites), instance.trucks.capacity[column.truck])
            most = np.minimum(most, most_deliverable(instance))
        few = instance.goods.demand.size <= _FEW_SHELVES
        super().__init__(instance, complete=few or not forced, in_order=exact and (few or not forced), most=most)
        self._by_product = exact and not instance.goods.plain
        self._units: dict[tuple[int, int, int], Terms] = defaultdict(list)
        self._loss = self.model.variable(self._locked_loss(), cost=instance.rules.margin_penalty)
        self.columns, self.exact = columns, exact
        self._timer = cache(partial(TripTimer, instance))
        self._brought: dict[tuple[int, int], Terms] = defaultdict(list)
        self._visiting: dict[tuple[int, int], Terms] = defaultdict(list)
        self.variables = [self._add_column(column, forced) for column in columns]
        self._add_fleet_and_co2()
        self._add_margin_penalty()
        for site in instance.customers:
            for period in range(instance.horizon):
                self.model.require([*self._brought[site, period], (self.delivered[site][period], -1)], 0, 0)
                for p, shelf in self.shelves[site].items() if self._by_product else ():
                    sent = ((variable, -1.0) for variable in shelf.sent[period].values())
                    self.model.require([*self._units[p, site, period], *sent], 0, 0)
            self._add_visits(site, cuts=not forced and instance.goods.plain)

    def solve(self, seconds: float | None, start: Solution | None = None) -> tuple[Found | None, float]:
        """The best solution found, and a bound on all plans that use only these columns."""
        values, cost, bound = self.minimise(seconds, None if start is None else self._hint(start))
        if values is None:
            return None, bound
        lots = np.array(values)[np.array(self.plant.made)]
        room, by_product = tuple((self.instance.goods.products.room @ lots).tolist()), tuple(map(tuple, lots.tolist()))
        return Found(cost, Solution(room, tuple(self._trips(values)), by_product)), bound

    def _add_column(self, column: RouteColumn, forced: bool) -> _Variables:
        model, rules, truck = self.model, self.instance.rules, self.instance.trucks[column.truck]
        cost = truck.per_trip + truck.per_km * column.km + (column.flat_timing or 0.0)
        trips = model.variable(float(forced), column.copies, cost, True)
        capacity, least, whole = truck.capacity, rules.least_drop, self.exact and rules.whole
        quantities = [model.variable(upper=math.inf if site else 0, integer=whole) for site in column.sites]
        units = self._add_units(column) if self._by_product else []
        products = self.instance.goods.products
        for load in loads_of(column.sites):
            model.require([*((quantities[stop], 1) for stop in load), (trips, -capacity)], upper=0)
            if units and truck.max_weight < math.inf:
                weights = ((variable, products.weight[p]) for stop in load for p, variable in units[stop].items())
                model.require(weights, upper=truck.max_weight)
        for stop, (site, quantity) in enumerate(zip(column.sites, quantities, strict=True)):
            if least and site:
                model.require([(quantity, 1), (trips, -least)], lower=0)
            if site and self.most[site, column.period] < capacity and not forced:
                model.require([(quantity, 1), (trips, -self.most[site, column.period])], upper=0)
            if units:
                model.require(
                    [*((variable, products.room[p]) for p, variable in units[stop].items()), (quantity, -1)], 0, 0
                )
            self._brought[site, column.period].append((quantity, 1))
            self._visiting[site, column.period].append((trips, 1))
        if not self.instance.clock.timed or column.flat_timing is not None:
            model.add_cost(((quantity, truck.unloading) for quantity in quantities), truck.per_hour)
            return _Variables(trips, quantities, None, units)
        delay = self._timer(column.period, column.truck).constrain(model, column.sites, trips, quantities, self.exact)
        return _Variables(trips, quantities, delay, units)

    def _add_units(self, column: RouteColumn) -> list[dict[int, int]]:
        """What each stop gets of each product that may come by its leg."""
        model, truck, stops = self.model, self.instance.trucks[column.truck], []
        for before, site in pairwise((0, *column.sites)):
            units = {}
            for p in self.shelves[site] if site else ():
                product = self.instance.goods.products[p]
                if (carrying := product.room * truck.carrying * self.instance.km[before, site]) > product.headroom:
                    continue
                units[p] = model.variable(integer=product.whole)
                self._units[p, site, column.period].append((units[p], 1))
                if self.instance.rules.margin_penalty and carrying > product.margin:
                    carried = model.variable(upper=1, integer=True)
                    model.require([(units[p], product.room), (carried, -truck.capacity)], upper=0)
                    model.require([(self._loss, 1), (carried, product.margin - carrying)], lower=0)
            stops.append(units)
        return stops

    def _locked_loss(self) -> float:
        """With several products it is not known which of them the dearest locked leg carries."""
        rules = self.instance.rules
        return float(max(0.0, rules.locked_carrying - rules.margin)) if self.instance.goods.plain else 0.0

    def _add_fleet_and_co2(self) -> None:
        model, instance = self.model, self.instance
        driven: dict[tuple[int, int], Terms] = defaultdict(list)
        emitted: Terms = []
        previous: tuple[RouteColumn, int] | None = None
        for column, (trips, *_) in zip(self.columns, self.variables, strict=True):
            driven[column.period, column.truck].append((trips, 1))
            emitted.append((trips, instance.trucks[column.truck].co2 * column.km))
            if previous and previous[0] == column:
                model.require([(trips, 1), (previous[1], -1)], upper=0)
            previous = column, trips
        for place, terms in driven.items():
            model.require([*terms, (model.variable(upper=instance.fleet[place], integer=True), -1)], 0, 0)
        model.require(emitted, upper=instance.rules.transport_co2_limit)

    def _add_margin_penalty(self) -> None:
        model, rules = self.model, self.instance.rules
        if not rules.margin_penalty or not self.instance.goods.plain:
            return
        flags: dict[float, int] = {}
        for column, variables in zip(self.columns, self.variables, strict=True):
            lost = self.instance.trucks[column.truck].carrying * column.longest_leg - rules.margin
            if lost > 0:
                if lost not in flags:
                    flags[lost] = model.variable(upper=1, integer=True)
                    model.require([(self._loss, 1), (flags[lost], -lost)], lower=0)
                model.require([(variables.trips, 1), (flags[lost], -column.copies)], upper=0)

    def _add_visits(self, site: int, cuts: bool) -> None:
        """The limit on visits, and rounding cuts: what stock and shortage leave of a run's demand takes whole trips."""
        model, instance, keep = self.model, self.instance, self.instance.rules.keep
        terms, customer = instance.terms[site], instance.sites[site]
        visits = [model.variable(upper=limit, integer=True) for limit in terms.visits]
        for period, count in enumerate(visits):
            model.require([*self._visiting[site, period], (count, -1)], 0, 0)
        for first in range(instance.horizon if cuts else 0):
            # All in units at the end of the run's last period.
            needed = -(keep * customer.safety if first else keep * customer.opening)
            spare: Terms = [(batch, keep) for batch, _ in self.shelves[site][0].left[first - 1]] if first else []
            floor = -needed if first else 0.0
            for last in range(first, min(instance.horizon, first + 4) if first else instance.horizon):
                if last > first:
                    needed, floor, spare = keep * needed, keep * floor, [(name, keep * size) for name, size in spare]
                needed += terms.demand[last] - terms.locked[last]
                spare = [*spare, (self.shelves[site][0].short[last], 1.0)]
                load = min(instance.trucks.capacity.max(), self.most[site, first : last + 1].max())
                if needed + customer.safety > 1e-6 and load > 0:
                    loads = math.ceil((needed + customer.safety) / load - 1e-7)
                    rest = needed + customer.safety - (loads - 1) * load
                    model.require(
                        [*spare, *((count, rest) for count in visits[first : last + 1])], rest * loads + floor
                    )

    def _hint(self, start: Solution) -> dict[int, float]:
        """The solver works out the rest."""
        waiting: dict[object, list[SolutionTrip]] = defaultdict(list)
        shape = stop_sets if any(column.flat_timing is not None for column in self.columns) else tuple
        for trip in start.trips:
            waiting[trip.period, trip.truck, shape(trip.sites)].append(trip)
        lots = start.lots or [start.production] * self.instance.goods.plain
        hint = {
            made: lot
            for row, known in zip(self.plant.made, lots, strict=False)
            for made, lot in zip(row, known, strict=True)
        }
        for column, variables in zip(self.columns, self.variables, strict=True):
            trips = waiting[column.period, column.truck, shape(column.sites)]
            chosen = [trips.pop() for _ in range(min(len(trips), column.copies))]
            hint[variables.trips] = len(chosen)
            for site, quantity in zip(column.sites, variables.quantities, strict=True) if 0 not in column.sites else ():
                hint[quantity] = sum(trip.quantities[trip.sites.index(site)] for trip in chosen)
        return hint

    def _trips(self, values: list[float]) -> Iterator[SolutionTrip]:
        unassigned = list(values)
        for column, variables in zip(self.columns, self.variables, strict=True):
            count = round(values[variables.trips])
            for _ in range(count):
                quantities = tuple(values[quantity] / count for quantity in variables.quantities)
                delay = 0.0 if variables.delay is None else max(0.0, values[variables.delay] / count)
                departure = self._timer(column.period, column.truck).departure(column.sites, quantities, delay)
                stops = zip(column.sites, variables.units, strict=False)
                cargo = tuple(tuple(self._cargo(site, column.period, units, unassigned)) for site, units in stops)
                yield SolutionTrip(column.period, column.truck, departure, column.sites, quantities, cargo)

    def _cargo(
        self, site: int, period: int, units: dict[int, int], left: list[float]
    ) -> Iterator[tuple[int, float, int]]:
        """Takes a stop's units out of what the customer gets at each age."""
        for p, wanted in units.items():
            for age, sent in self.shelves[site][p].sent[period].items():
                if (taken := min(left[wanted], left[sent])) > 1e-7:
                    left[wanted], left[sent] = left[wanted] - taken, left[sent] - taken
                    yield p, taken, age


def requantify(instance: Instance, solution: Solution, seconds: float | None, valid: bool) -> Found | None:
    """The best quantities, departures and production for a solution's routes. A `valid` solution gives a head start."""
    columns = [column_along(instance, trip.period, trip.truck, trip.sites) for trip in solution.trips]
    if None in columns:
        return None
    model = RouteModel(instance, [column for column in columns if column], exact=True, forced=True)
    return model.solve(seconds, solution if valid else None)[0]
