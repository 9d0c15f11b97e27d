"""A trip's times, for the models and for every bound on them. Loads no solver."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from freshroute.model.evaluation.rules import Rule
from freshroute.solver.data.instance import Instance, Table


class Constraints(Protocol):
    def variable(self, lower: float = ..., upper: float = ..., cost: float = ..., integer: bool = ...) -> int: ...

    def require(self, terms: Iterable[tuple[int, float]], lower: float = ..., upper: float = ...) -> None: ...

    def add_cost(self, terms: Iterable[tuple[int, float]], price: float) -> None: ...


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
    driving = (out + back)[sites, None] * pace
    rest = _rest_within(driving, kind.break_after, kind.break_hours)
    arrival = arrival + _rest_within(out[sites, None] * pace, kind.break_after, kind.break_hours)
    home = leaving_time(arrival, terms.opens, stay) + back[sites, None] * pace
    return {
        Rule.LATENESS if clock.grace else Rule.WINDOW: (arrival, terms.closes + clock.grace),
        Rule.RETURN: (home, clock.latest_return),
        Rule.DRIVING: (driving, kind.max_driving),
        Rule.SHIFT: (np.maximum(driving + rest + stay, home - clock.latest_departure), kind.max_shift),
    }


def _rest_within(driving: Table, break_after: float, break_hours: float) -> Table:
    return np.maximum(0, np.ceil((driving - 1e-6) / break_after) - 1) * break_hours


class Moment(NamedTuple):
    """Where a truck is, the time, and its hours at the wheel so far."""

    site: int
    time: float
    driving: float = 0.0


class TripTimer:
    """For the trips of one truck type in one period. A visit to site 0 is a reload.

    A `hopeful` one takes no breaks and sets no limit on driving, so that being sooner is always better.
    """

    def __init__(self, instance: Instance, period: int, truck: int, hopeful: bool = False) -> None:
        clock, kind, terms = instance.clock, instance.trucks[truck], instance.terms[:, period]
        self._hours, self._pace = instance.hours, float(kind.pace * instance.periods[period].pace)
        self._unloading, self._full_load = float(kind.unloading), float(kind.capacity * kind.unloading)
        self._service = [float(kind.reload_hours), *instance.sites.service[1:].tolist()]
        self._opens, self._closes = terms.opens.tolist(), terms.closes.tolist()
        self._waiting_cost, self._lateness_cost = terms.waiting.tolist(), terms.lateness.tolist()
        self.start, self._latest = Moment(0, float(clock.earliest_departure)), float(clock.latest_departure)
        self._latest_return, self._grace = float(clock.latest_return), float(clock.grace)
        self._per_hour, self._max_shift = float(kind.per_hour), float(kind.max_shift)
        self._max_driving, self._break_after = (
            math.inf if hopeful else float(hours) for hours in (kind.max_driving, kind.break_after)
        )
        self._break_hours = float(kind.break_hours)

    def visit(self, now: Moment, site: int, quantity: float) -> tuple[float, Moment]:
        """The arrival at a site, and the moment of leaving it."""
        on_the_road, driving = self._leg(now, site)
        arrival, stay = now.time + on_the_road, self._service[site] + quantity * self._unloading
        return arrival, Moment(site, leaving_time(arrival, self._opens[site], stay), driving)

    def least_cost(self, now: Moment, site: int, arrival: float) -> float:
        """Of the time to get there and serve it, and of lateness. Infinite where it may not be that late."""
        late = max(0.0, arrival - self._closes[site])
        paid = self._per_hour * (arrival - now.time + self._service[site])
        return math.inf if late > self._grace + 1e-6 else float(self._lateness_cost[site] * late + paid)

    def cost_home(self, now: Moment) -> float:
        """Of the time for the way home. Infinite if that ends too late, or with too much driving."""
        on_the_road, driving = self._leg(now, 0)
        too_late = now.time + on_the_road > min(self._latest_return, self._latest + self._max_shift) + 1e-6
        return math.inf if too_late or driving > self._max_driving + 1e-6 else self._per_hour * on_the_road

    def constrain(
        self, model: Constraints, sites: Sequence[int], trips: int, quantities: Sequence[int], exact: bool
    ) -> int:
        """Returns the variable for the delay of the departure. Unless `exact`, a truck may wait longer than it must.

        Each time is multiplied by the number of `trips`, so none needs a big M.
        """
        earliest = self.start.time
        slack = max(0.0, min(self._latest, max(self._opens[site] for site in sites)) - earliest)
        delay = model.variable()
        model.require([(delay, 1), (trips, -slack)], upper=0)
        # The time is `varying` plus `fixed` hours for each trip. It lies between `soonest` and `last` plus `unloaded`.
        varying, fixed, unloaded = [(delay, 1.0)], earliest, 0.0
        soonest, last = self.start, Moment(0, earliest + slack)
        for index, (site, quantity) in enumerate(zip(sites, quantities, strict=True)):
            opens, closes, price = self._opens[site], self._closes[site], self._waiting_cost[site]
            fixed += self._leg(soonest, site)[0]
            (first_arrival, soonest), (last_arrival, last) = (self.visit(at, site, 0) for at in (soonest, last))
            if last_arrival + unloaded > closes:
                lateness = model.variable(cost=self._lateness_cost[site])
                model.require([*varying, (trips, fixed - closes), (lateness, -1)], upper=0)
                if self._grace < math.inf:
                    model.require([(lateness, 1), (trips, -self._grace)], upper=0)
            if first_arrival < opens:
                waiting = model.variable(cost=price)
                varying = [*varying, (waiting, 1.0)]
                model.require([*varying, (trips, fixed - opens)], lower=0)
                if exact and any(self._waiting_cost[later] > price for later in sites[index + 1 :]):
                    # Waiting on here would be cheaper than waiting there, but a truck that may unload does.
                    waits, spread = model.variable(upper=1, integer=True), last_arrival + unloaded
                    model.require([(waiting, 1), (waits, first_arrival - opens)], upper=0)
                    model.require([*varying, (trips, fixed - opens), (waits, spread)], upper=spread)
            unloaded += self._full_load * (index == 0 or site == 0)
            fixed, varying = fixed + self._service[site], [*varying, (quantity, self._unloading)]
        on_the_road, driving = self._leg(soonest, 0)
        shift = [*varying[1:], (trips, fixed + on_the_road - earliest)]
        model.add_cost(shift, self._per_hour)
        for terms, limit in ((shift, self._max_shift), ([*shift, (delay, 1.0)], self._latest_return - earliest)):
            if limit < math.inf:
                model.require([*terms, (trips, -limit)], upper=0)
        if driving > self._max_driving + 1e-6:
            model.require([(trips, 1)], upper=0)
        return delay

    def departure(self, sites: Sequence[int], quantities: Sequence[float], delay: float) -> float:
        """The earliest that costs no more than leaving after `delay`. A model takes any, but sooner is fresher."""
        now, arrivals = self.start, np.zeros(len(sites))
        for index, (site, quantity) in enumerate(zip(sites, quantities, strict=True)):
            arrivals[index], now = self.visit(now, site, quantity)
        columns = (self._opens, self._closes, self._waiting_cost, self._lateness_cost)
        opens, closes, waiting_cost, lateness_cost = (np.array([row[site] for site in sites]) for row in columns)
        waits = np.maximum(0, opens - arrivals)
        waited, shortest = np.cumsum(waits) - waits, now.time + self._leg(now, 0)[0] - self.start.time - self._max_shift

        def cost(hours: float) -> float:
            later = arrivals + np.maximum(0, hours - waited)
            waiting, lateness = np.maximum(0, opens - later), np.maximum(0, later - closes)
            return float((waiting_cost + self._per_hour) @ waiting + lateness_cost @ lateness)

        corners = (0.0, shortest, *(waited + waits), *(waited + np.maximum(0, closes - arrivals)))
        allowed = (hours for hours in corners if max(0.0, shortest) <= hours < delay)
        least = min((hours for hours in allowed if cost(hours) <= cost(delay) + 1e-9), default=delay)
        return float(min(self.start.time + least, self._latest))

    def _leg(self, now: Moment, site: int) -> tuple[float, float]:
        """Its hours with any breaks, and the day's hours at the wheel after it."""
        hours = float(self._hours.item(now.site, site) * self._pace)
        if (driving := now.driving + hours) > self._break_after:
            hours += np.diff(
                _rest_within(np.array([now.driving, driving]), self._break_after, self._break_hours)
            ).item()
        return hours, driving
