"""The whole model, with one variable for each candidate route."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

from freshroute.solver.data.instance import Instance
from freshroute.solver.data.solution import Solution, SolutionTrip
from freshroute.solver.data.task import Found
from freshroute.solver.mip.columns import RouteColumn, column_along
from freshroute.solver.mip.linear import Terms
from freshroute.solver.mip.supply import SupplyModel
from freshroute.solver.mip.timing import TripTimer


class _Variables(NamedTuple):
    trips: int
    quantities: list[int]
    delay: int | None


class RouteModel(SupplyModel):
    """If `exact`, each column is one trip and a solution is a valid plan. Otherwise the model is a relaxation.

    With `forced`, every column is driven and only quantities, times and production are chosen.
    """

    def __init__(self, instance: Instance, columns: Sequence[RouteColumn], exact: bool, forced: bool = False) -> None:
        super().__init__(instance)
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
            self._add_visits(site, cuts=not forced)

    def solve(self, seconds: float | None, start: Solution | None = None) -> tuple[Found | None, float]:
        """The best solution found, and a bound on all plans that use only these columns."""
        values, cost, bound = self.minimise(seconds, None if start is None else self._hint(start))
        if values is None:
            return None, bound
        return Found(cost, Solution(tuple(values[made] for made in self.made), tuple(self._trips(values)))), bound

    def _add_column(self, column: RouteColumn, forced: bool) -> _Variables:
        model, rules, truck = self.model, self.instance.rules, self.instance.trucks[column.truck]
        cost = truck.per_trip + truck.per_km * column.km + (column.flat_timing or 0.0)
        trips = model.variable(float(forced), column.copies, cost, True)
        capacity, least, whole = truck.capacity, rules.least_drop, self.exact and rules.whole
        quantities = [model.variable(integer=whole) for _ in column.sites]
        model.require([*((quantity, 1) for quantity in quantities), (trips, -capacity)], upper=0)
        for site, quantity in zip(column.sites, quantities, strict=True):
            if least:
                model.require([(quantity, 1), (trips, -least)], lower=0)
            if self.most[site, column.period] < capacity and not forced:
                model.require([(quantity, 1), (trips, -self.most[site, column.period])], upper=0)
            self._brought[site, column.period].append((quantity, 1))
            self._visiting[site, column.period].append((trips, 1))
        if not self.instance.clock.timed or column.flat_timing is not None:
            return _Variables(trips, quantities, None)
        return _Variables(
            trips,
            quantities,
            self._timer(column.period, column.truck).constrain(model, column.sites, trips, quantities, self.exact),
        )

    def _add_fleet_and_co2(self) -> None:
        model, instance = self.model, self.instance
        driven: dict[tuple[int, int], Terms] = defaultdict(list)
        emitted: Terms = []
        previous: tuple[RouteColumn, int] | None = None
        for column, (trips, _, _) in zip(self.columns, self.variables, strict=True):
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
        if not rules.margin_penalty:
            return
        loss = model.variable(max(0.0, rules.locked_carrying - rules.margin), cost=rules.margin_penalty)
        flags: dict[float, int] = {}
        for column, variables in zip(self.columns, self.variables, strict=True):
            lost = self.instance.trucks[column.truck].carrying * column.longest_leg - rules.margin
            if lost > 0:
                if lost not in flags:
                    flags[lost] = model.variable(upper=1, integer=True)
                    model.require([(loss, 1), (flags[lost], -lost)], lower=0)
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
            spare: Terms = [(self.stock[site][first - 1], keep)] if first else []
            floor = -needed if first else 0.0
            for last in range(first, min(instance.horizon, first + 4) if first else instance.horizon):
                if last > first:
                    needed, floor, spare = keep * needed, keep * floor, [(name, keep * size) for name, size in spare]
                needed += terms.demand[last] - terms.locked[last]
                spare = [*spare, (self.short[site][last], 1.0)]
                load = min(instance.trucks.capacity.max(), self.most[site, first : last + 1].max())
                if needed + customer.safety > 1e-6 and load > 0:
                    loads = math.ceil((needed + customer.safety) / load - 1e-7)
                    rest = needed + customer.safety - (loads - 1) * load
                    model.require(
                        [*spare, *((count, rest) for count in visits[first : last + 1])], rest * loads + floor
                    )

    def _hint(self, start: Solution) -> dict[int, float]:
        """The solver works out the rest."""
        waiting: dict[tuple[int, int, frozenset[int] | tuple[int, ...]], list[SolutionTrip]] = defaultdict(list)
        by_set = any(column.flat_timing is not None for column in self.columns)
        for trip in start.trips:
            waiting[trip.period, trip.truck, frozenset(trip.sites) if by_set else trip.sites].append(trip)
        hint = dict(zip(self.made, start.production, strict=True))
        for column, variables in zip(self.columns, self.variables, strict=True):
            trips = waiting[column.period, column.truck, frozenset(column.sites) if by_set else column.sites]
            chosen = [trips.pop() for _ in range(min(len(trips), column.copies))]
            hint[variables.trips] = len(chosen)
            for site, quantity in zip(column.sites, variables.quantities, strict=True):
                hint[quantity] = sum(trip.quantities[trip.sites.index(site)] for trip in chosen)
        return hint

    def _trips(self, values: list[float]) -> Iterator[SolutionTrip]:
        for column, variables in zip(self.columns, self.variables, strict=True):
            count = round(values[variables.trips])
            for _ in range(count):
                quantities = tuple(values[quantity] / count for quantity in variables.quantities)
                delay = 0.0 if variables.delay is None else max(0.0, values[variables.delay] / count)
                departure = self._timer(column.period, column.truck).departure(column.sites, quantities, delay)
                yield SolutionTrip(column.period, column.truck, departure, column.sites, quantities)


def requantify(instance: Instance, solution: Solution, seconds: float | None, valid: bool) -> Found | None:
    """The best quantities, departures and production for a solution's routes. A `valid` solution gives a head start."""
    columns = [column_along(instance, trip.period, trip.truck, trip.sites) for trip in solution.trips]
    if None in columns:
        return None
    model = RouteModel(instance, [column for column in columns if column], exact=True, forced=True)
    return model.solve(seconds, solution if valid else None)[0]
