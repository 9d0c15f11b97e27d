"""A trip's times, for the models and for every bound on them. Loads no solver."""

import math
from collections.abc import Iterable, Sequence
from typing import Protocol

import numpy as np

from freshroute.model.evaluation.rules import Rule
from freshroute.solver.data.instance import Instance, Table


class Constraints(Protocol):
    def variable(self, lower: float = ..., upper: float = ..., cost: float = ..., integer: bool = ...) -> int: ...

    def require(self, terms: Iterable[tuple[int, float]], lower: float = ..., upper: float = ...) -> None: ...


def leaving_time(arrival: Table, opens: Table, stay: Table) -> Table:
    """Of numbers or whole tables."""
    return (arrival < opens) * opens + (arrival >= opens) * arrival + stay


def soonest_times(
    instance: Instance, truck: int, sites: slice, out: Table, back: Table
) -> dict[Rule, tuple[Table, Table]]:
    """For each rule on time, the least that a trip to a site needs and the limit, by site and period.

    `out` and `back` are each site's shortest ways from and to the plant in `instance.hours`.
    """
    clock, kind, terms = instance.clock, instance.trucks[truck], instance.terms[sites]
    pace = kind.pace * instance.periods.pace
    arrival = clock.earliest_departure + out[sites, None] * pace
    stay = instance.sites.service[sites, None] + instance.rules.least_drop * kind.unloading
    return {
        Rule.WINDOW: (arrival, terms.closes if clock.hard_windows else math.inf),
        Rule.RETURN: (leaving_time(arrival, terms.opens, stay) + back[sites, None] * pace, clock.latest_return),
    }


class TripTimer:
    """For the trips of one truck type in one period."""

    def __init__(self, instance: Instance, period: int, truck: int) -> None:
        clock, kind = instance.clock, instance.trucks[truck]
        self._hours, self._pace = instance.hours, float(kind.pace * instance.periods[period].pace)
        self._unloading, self._full_load = float(kind.unloading), float(kind.capacity * kind.unloading)
        self._service, terms = instance.sites.service.tolist(), instance.terms[:, period]
        self._opens, self._closes = terms.opens.tolist(), terms.closes.tolist()
        self._waiting_cost, self._lateness_cost = terms.waiting.tolist(), terms.lateness.tolist()
        self.earliest, self._latest = float(clock.earliest_departure), float(clock.latest_departure)
        self._latest_return, self._hard = float(clock.latest_return), bool(clock.hard_windows)

    def visit(self, here: int, time: float, site: int, quantity: float) -> tuple[float, float]:
        """The arrival at a site, and the leaving, of a truck that leaves `here` at `time`."""
        arrival = time + self._driving(here, site)
        return arrival, leaving_time(arrival, self._opens[site], self._service[site] + quantity * self._unloading)

    def lateness_cost(self, site: int, arrival: float) -> float:
        """Infinite where it may not be that late."""
        late = max(0.0, arrival - self._closes[site])
        return math.inf if self._hard and late > 1e-6 else float(self._lateness_cost[site] * late)

    def is_home_in_time(self, here: int, time: float) -> bool:
        return time + self._driving(here, 0) <= self._latest_return + 1e-6

    def constrain(
        self, model: Constraints, sites: Sequence[int], trips: int, quantities: Sequence[int], exact: bool
    ) -> int:
        """Returns the variable for the delay of the departure. Unless `exact`, a truck may wait longer than it must.

        Each time is multiplied by the number of `trips`, so none needs a big M.
        """
        slack = max(0.0, min(self._latest, max(self._opens[site] for site in sites)) - self.earliest)
        delay = model.variable()
        model.require([(delay, 1), (trips, -slack)], upper=0)
        # The time is `varying` plus `fixed` hours for each trip, and lies between `soonest` and `last`.
        varying = [(delay, 1.0)]
        here, fixed, soonest, last = 0, self.earliest, self.earliest, self.earliest + slack
        for index, (site, quantity) in enumerate(zip(sites, quantities, strict=True)):
            opens, closes, price = self._opens[site], self._closes[site], self._waiting_cost[site]
            fixed += self._driving(here, site)
            (first_arrival, soonest), (last_arrival, last) = (self.visit(here, at, site, 0) for at in (soonest, last))
            if last_arrival + self._full_load * (index > 0) > closes:
                lateness = model.variable(upper=0) if self._hard else model.variable(cost=self._lateness_cost[site])
                model.require([*varying, (trips, fixed - closes), (lateness, -1)], upper=0)
            if first_arrival < opens:
                waiting = model.variable(cost=price)
                varying = [*varying, (waiting, 1.0)]
                model.require([*varying, (trips, fixed - opens)], lower=0)
                if exact and any(self._waiting_cost[later] > price for later in sites[index + 1 :]):
                    # Waiting on here would be cheaper than waiting there, but a truck that may unload does.
                    waits, spread = model.variable(upper=1, integer=True), last_arrival + self._full_load
                    model.require([(waiting, 1), (waits, first_arrival - opens)], upper=0)
                    model.require([*varying, (trips, fixed - opens), (waits, spread)], upper=spread)
            here, fixed, varying = site, fixed + self._service[site], [*varying, (quantity, self._unloading)]
        if math.isfinite(self._latest_return):
            model.require([*varying, (trips, fixed + self._driving(here, 0) - self._latest_return)], upper=0)
        return delay

    def departure(self, sites: Sequence[int], quantities: Sequence[float], delay: float) -> float:
        """The earliest that costs no more than leaving after `delay`. A model takes any, but sooner is fresher."""
        here, time, arrivals = 0, self.earliest, np.zeros(len(sites))
        for index, (site, quantity) in enumerate(zip(sites, quantities, strict=True)):
            (arrivals[index], time), here = self.visit(here, time, site, quantity), site
        columns = (self._opens, self._closes, self._waiting_cost, self._lateness_cost)
        opens, closes, waiting_cost, lateness_cost = (np.array([row[site] for site in sites]) for row in columns)
        waits = np.maximum(0, opens - arrivals)
        waited = np.cumsum(waits) - waits

        def cost(hours: float) -> float:
            later = arrivals + np.maximum(0, hours - waited)
            return float(waiting_cost @ np.maximum(0, opens - later) + lateness_cost @ np.maximum(0, later - closes))

        corners = (0.0, *(waited + waits), *(waited + np.maximum(0, closes - arrivals)))
        least = min((hours for hours in corners if hours < delay and cost(hours) <= cost(delay) + 1e-9), default=delay)
        return float(min(self.earliest + least, self._latest))

    def _driving(self, origin: int, destination: int) -> float:
        return float(self._hours.item(origin, destination) * self._pace)
