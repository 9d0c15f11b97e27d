"""Plans a district anew: some neighbouring trips of one period, as an instance of its own with fixed quantities.

One run freezes each part of the map as luck has it. This gives small parts more tries, and keeps the best of each.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from freshroute.solver.data.instance import Instance, Table
from freshroute.solver.data.settings import Goal
from freshroute.solver.data.solution import Solution, SolutionTrip, co2_of
from freshroute.solver.search.annealer import COLD, CREDIT, Annealer
from freshroute.solver.search.budget import Budget
from freshroute.solver.search.kernel_search import Search

_STOPS, _HEAT, _ITERATIONS_A_STOP = (15, 70), (0.12, 0.6), (80, 300)  # each try draws from these ranges


class Improvement(NamedTuple):
    old: Sequence[SolutionTrip]
    new: Sequence[SolutionTrip]

    def applied_to(self, solution: Solution) -> Solution | None:
        """None if the solution lacks some of the old trips."""
        trips, old = Counter(solution.trips), Counter(self.old)
        return None if old - trips else Solution(solution.production, (*(trips - old).elements(), *self.new))


def replan_a_district(
    instance: Instance, solution: Solution, budget: Budget, random: np.random.Generator
) -> Improvement | None:
    def between(least: float, most: float) -> float:
        return float(least * (most / least) ** random.random())

    chosen = _trips_around(instance, solution.trips, between(*_STOPS), random)
    district = district_of(instance, solution, chosen)
    search = Search(district.instance, Goal(), int(random.integers(2**62)))
    search.load(district.start)
    before, iterations = search.best_value, int(between(*_ITERATIONS_A_STOP) * len(district.sites))
    Annealer(search, budget, lambda: None).cool_for(iterations, between(*_HEAT), 2 * COLD, random.uniform(0, CREDIT))
    if search.best_value < before * (1 - 1e-9) < math.inf:
        return Improvement(chosen, district.trips_of(search.best().solution))
    return None


class District(NamedTuple):
    """`sites` gives the whole instance's site for each of the district's."""

    instance: Instance
    start: Solution
    period: int
    sites: list[int]

    def trips_of(self, solution: Solution) -> tuple[SolutionTrip, ...]:
        """As trips of the whole instance."""
        return tuple(
            trip._replace(period=self.period, sites=tuple(self.sites[site] for site in trip.sites))
            for trip in solution.trips
        )


def _trips_around(
    instance: Instance, trips: Sequence[SolutionTrip], stops: float, random: np.random.Generator
) -> list[SolutionTrip]:
    """Those that pass nearest to a random trip, until they have about so many stops."""
    seed = [site for site in trips[int(random.integers(len(trips)))].sites if site]
    centre = seed if random.random() < 0.5 else [seed[random.integers(len(seed))]]
    away = instance.km[centre].min(axis=0)
    away[0] = 0
    apart = np.array([away[list(trip.sites)].mean() + away[[s for s in trip.sites if s]].min() for trip in trips])
    chosen: list[SolutionTrip] = []
    for index in np.argsort(apart * random.uniform(1, 1.5, len(trips))).tolist():
        if stops > 0 or len(chosen) < 3:
            chosen.append(trips[index])
            stops -= len(trips[index].sites)
    return chosen


def district_of(instance: Instance, solution: Solution, chosen: Sequence[SolutionTrip]) -> District:
    period, sites = chosen[0].period, sorted({0, *(site for trip in chosen for site in trip.sites)})
    place, span = {site: number for number, site in enumerate(sites)}, slice(period, period + 1)
    rows, terms, details = instance.sites[sites], instance.terms[sites, span], instance.details[sites, span]
    rows.opening = rows.safety = rows.holding = terms.locked = terms.holding_ahead = terms.ceiling = 0
    rows.storage, details.optional, details.shortage = math.inf, 0, 0
    demand, visits, fleet = np.zeros(len(sites)), terms.visits[:, 0], instance.fleet[span].copy()
    for trip in chosen:
        np.add.at(demand, [place[site] for site in trip.sites], trip.quantities)
    rules, production, periods = instance.rules.copy(), instance.production.copy(), instance.periods[span].copy()
    for trip in (Counter(solution.trips) - Counter(chosen)).elements():
        if math.isfinite(rules.transport_co2_limit):
            rules.transport_co2_limit -= co2_of(instance, trip)
        if trip.period == period:
            fleet[0, trip.truck] -= 1
            for site in filter(place.get, trip.sites):
                visits[place[site]] -= 1
    terms.demand[:, 0], rules.total_demand, rules.locked_cost, rules.shortage = demand, demand.sum(), 0, math.inf
    production.unit_cost = production.setup_cost = production.worker_cost = production.co2_penalty = 0
    production.co2_limit = production.co2_free = periods.most = math.inf
    periods.least = periods.locked = 0
    km = _between(instance.km, sites)
    part = replace(
        instance,
        rules=rules,
        production=production,
        sites=rows,
        terms=terms,
        details=details,
        periods=periods,
        admits=instance.admits[sites],
        fleet=fleet,
        km=km,
        hours=km if instance.hours is instance.km else _between(instance.hours, sites),
        waste_is_free=False,
    )
    trips = tuple(trip._replace(period=0, sites=tuple(place[site] for site in trip.sites)) for trip in chosen)
    return District(part, Solution((float(demand.sum()),), trips), period, sites)


def _between(table: Table, sites: list[int]) -> Table:
    return table[np.ix_(sites, sites)]
