"""A plan in a moment and without the kernels: deliveries as late as can be, routed by Clarke and Wright's savings.

It knows nothing of the plant's limits or of CO2, and leaves out what the fleet cannot take.
"""

import math
from collections.abc import Iterator

import numpy as np

from freshroute.solver.data.instance import Instance, Table
from freshroute.solver.data.solution import Solution, SolutionTrip
from freshroute.solver.mip.timing import TripTimer

_NEIGHBOURS = 15

Stops = list[tuple[int, float]]  # site and quantity; site 0 is a reload


def sketch(instance: Instance) -> Solution:
    deliveries = _latest_deliveries(instance)
    trips = (trip for period in range(instance.horizon) for trip in trips_for(instance, period, deliveries[:, period]))
    return Solution((1.0,) * instance.horizon, tuple(trips))


def trips_for(instance: Instance, period: int, quantities: Table) -> Iterator[SolutionTrip]:
    """The type that carries a unit cheapest takes the fullest loads, and so on through the fleet."""
    trucks, left, visits = instance.trucks, quantities.copy(), instance.terms.visits[:, period].copy()
    trip_costs = trucks.per_trip + 2 * instance.km[0].mean() * trucks.per_km
    for truck in np.argsort(trip_costs / np.maximum(trucks.capacity, 1e-9)).tolist():
        router = _Router(instance, period, truck)
        for day in router.days(router.loads(left, visits)):
            sites, units = zip(*day, strict=True)
            np.subtract.at(left, list(sites), units)
            np.subtract.at(visits, list(sites), 1)
            yield SolutionTrip(period, truck, router.departure(sites[0]), sites, units)


def _latest_deliveries(instance: Instance) -> Table:
    sites, rules, keep = instance.sites, instance.rules, np.maximum(instance.sites.keep, 1e-9)
    wanted = instance.terms.demand - instance.terms.locked
    callable_ = (instance.terms.visits > 0) & (instance.admits @ (instance.fleet > 0).T)
    enough = np.repeat(sites.safety[:, None], instance.horizon, axis=1)
    for period in range(instance.horizon - 1, 0, -1):
        ahead = np.minimum((enough[:, period] + wanted[:, period]) / keep, instance.terms.ceiling[:, period - 1])
        enough[:, period - 1] = np.maximum(sites.safety, ahead * ~callable_[:, period])
    deliveries, stock = np.zeros(wanted.shape), sites.opening
    for period in range(instance.horizon):
        stock = sites.keep * stock - wanted[:, period]
        lacking = enough[:, period] - stock
        amount = np.maximum(rules.least_drop, np.ceil(lacking - 1e-7) if rules.whole else lacking)
        deliveries[:, period] = amount * ((lacking > 1e-7) & callable_[:, period])
        stock = np.maximum(0, stock + deliveries[:, period])
    return deliveries


class _Router:
    """For one type of truck in one period."""

    def __init__(self, instance: Instance, period: int, truck: int) -> None:
        self._instance, self._truck, self._count = instance, truck, int(instance.fleet[period, truck])
        self._timer, self._density = TripTimer(instance, period, truck), instance.details.density[:, period].tolist()
        kind = instance.trucks[truck]
        self._capacity, self._max_weight, self._reloads = kind[["capacity", "max_weight", "reloads"]].item()
        self._per_km, self._per_trip, self._longest_trip = kind[["per_km", "per_trip", "longest_trip"]].item()
        self._longest_leg = (instance.trucks[truck].longest_leg / instance.sites.leg_factor).tolist()
        self._latest_departure = float(instance.clock.latest_departure)
        self._max_shift, self._service = float(instance.trucks[truck].max_shift), instance.sites.service.tolist()

    def loads(self, quantities: Table, visits: Table) -> list[Stops]:
        """The fullest first."""
        full: list[Stops] = []
        load_of: dict[int, Stops] = {}
        wanting = (quantities > 1e-7) & self._instance.admits[:, self._truck] & (self._count > 0)
        for site in np.flatnonzero(wanting).tolist():
            units, calls = float(quantities[site]), int(visits[site])
            most = min(self._capacity, self._max_weight / max(self._density[site], 1e-9))
            most = math.floor(most + 1e-7) if self._instance.rules.whole else most
            while units > most > 0 and calls > 1 and len(full) < self._count * (1 + self._reloads):
                part = min(most, units - self._instance.rules.least_drop)
                full, units, calls = [*full, [(site, part)]], units - part, calls - 1
            if units <= most and calls > 0:
                load_of[site] = [(site, units)]
        self._join(load_of)
        joined = {id(load): load for load in load_of.values()}.values()
        return sorted([*full, *joined], key=lambda load: -sum(units for _, units in load))

    def days(self, loads: list[Stops]) -> list[Stops]:
        days: list[Stops] = []
        for load in (load for load in loads if self._cost(load) < math.inf):
            if len(days) < self._count:
                days.append(load)
                continue
            for day in (day for day in days if day.count((0, 0.0)) < self._reloads):
                cost, longer = min(
                    (self._cost(both), both) for both in ([*day, (0, 0.0), *load], [*load, (0, 0.0), *day])
                )
                if cost < math.inf:
                    day[:] = longer
                    break
        return days

    def _join(self, load_of: dict[int, Stops]) -> None:
        sites = np.array(list(load_of), int)
        km = self._instance.km
        between = km[np.ix_(sites, sites)]
        near = np.argsort(between, axis=1)[:, : _NEIGHBOURS + 1]
        savings = km[sites, 0][:, None] + km[0, sites][near] - np.take_along_axis(between, near, axis=1)
        rows, columns = np.unravel_index(np.argsort(-savings, axis=None), savings.shape)
        costs = {site: self._cost(load) for site, load in load_of.items()}  # by the load's first site
        for last, first in zip(sites[rows].tolist(), sites[near[rows, columns]].tolist(), strict=True):
            head, tail = load_of[last], load_of[first]
            if head is tail or head[-1][0] != last or tail[0][0] != first or not self._fits(both := head + tail):
                continue
            if (cost := self._cost(both)) < costs[head[0][0]] + costs[first] < math.inf:
                costs[head[0][0]] = cost
                load_of.update((site, both) for site, _ in both)

    def _fits(self, load: Stops) -> bool:
        weight = sum(units * self._density[site] for site, units in load)
        return bool(sum(units for _, units in load) <= self._capacity and weight <= self._max_weight)

    def _cost(self, day: Stops) -> float:
        """Infinite if it may break a rule. Waiting is left out."""
        timer, now, cost, km = self._timer, self._timer.start, self._per_trip, 0.0
        for site, units in day:
            leg = self._instance.km.item(now.site, site)
            arrival, leaving = timer.visit(now, site, units)
            cost += math.inf if site and leg > self._longest_leg[site] else timer.least_cost(now, site, arrival)
            now, km = leaving, km + leg
        km += self._instance.km.item(now.site, 0)
        home = timer.visit(now, 0, 0.0)[0]
        too_long = km > self._longest_trip or home > self.departure(day[0][0]) + self._max_shift
        return math.inf if too_long else float(cost + timer.cost_home(now) + self._per_km * km)

    def departure(self, site: int) -> float:
        """As late as it can be while the first stop is served as soon."""
        arrival, leaving = self._timer.visit(self._timer.start, site, 0.0)
        waiting = leaving.time - self._service[site] - arrival
        return min(self._latest_departure, self._timer.start.time + waiting)
