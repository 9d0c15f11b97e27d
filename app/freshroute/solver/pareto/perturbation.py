"""Small blind changes to a solution.

The compiled search puts each customer back in the best way for one price of freshness, so it rarely builds the
half-way plans in the front's hollows: a delivery split unit by unit, or a fast truck for a slow one. These do.
"""

import random
from collections import Counter
from dataclasses import dataclass

from freshroute.solver.data.instance import Instance
from freshroute.solver.data.solution import Solution, SolutionTrip

_MOST_TRIES = 10


@dataclass(slots=True)
class _OpenTrip:
    period: int
    truck: int
    stops: list[tuple[int, float]]


class Perturber:
    def __init__(self, instance: Instance, chance: random.Random) -> None:
        self._chance, self._horizon, self._trucks = chance, instance.horizon, len(instance.trucks)
        self._customers, self._whole = instance.customers, bool(instance.rules.whole)
        self._least = max(float(instance.rules.least_drop), 1.0 if self._whole else 1e-3)
        self._fleet, self._capacities = instance.fleet.tolist(), instance.trucks.capacity.tolist()
        self._visits = instance.terms.visits.tolist()
        self._trips: list[_OpenTrip] = []
        self._setups: list[bool] = []
        self._changes = (self._move, self._move, self._move, self._swap, self._resize, self._retruck, self._toggle)

    def perturbed(self, solution: Solution) -> Solution:
        """One change or a few. Production only says which periods may produce, and departures are left open."""
        for _ in range(_MOST_TRIES):
            self._change(solution)
            if self._can_be_driven():
                break
        else:
            return solution
        trips = (
            SolutionTrip(trip.period, trip.truck, 0.0, tuple(s for s, _ in trip.stops), tuple(q for _, q in trip.stops))
            for trip in self._trips
        )
        return Solution(tuple(map(float, self._setups)), tuple(sorted(trips)))

    def _change(self, solution: Solution) -> None:
        self._trips = [
            _OpenTrip(t.period, t.truck, list(zip(t.sites, t.quantities, strict=True))) for t in solution.trips
        ]
        self._setups = [made > 0 for made in solution.production]
        for _ in range(self._chance.choice((1, 1, 2, 2, 3))):
            self._chance.choice(self._changes if self._trips else (self._add,))()
            self._trips = [trip for trip in self._trips if trip.stops]

    def _can_be_driven(self) -> bool:
        """Most blind changes cannot, and this tells far sooner than the search does."""
        driven = Counter((trip.period, trip.truck) for trip in self._trips)
        visited = Counter((site, trip.period) for trip in self._trips for site, _ in trip.stops)
        return (
            all(count <= self._fleet[period][truck] for (period, truck), count in driven.items())
            and all(count <= self._visits[site][period] for (site, period), count in visited.items())
            and all(sum(q for _, q in trip.stops) <= self._capacities[trip.truck] + 1e-9 for trip in self._trips)
        )

    def _move(self) -> None:
        trip = self._chance.choice(self._trips)
        site, quantity = self._take(trip, self._chance.random() < 0.5)
        period = trip.period if self._chance.random() < 0.6 else self._chance.randrange(self._horizon)
        self._put(self._trip_in(period), site, quantity)

    def _swap(self) -> None:
        one = self._chance.choice(self._trips)
        other = self._chance.choice([trip for trip in self._trips if trip.period == one.period])
        if one is other:
            one.stops.reverse()
            return
        whole_stops = self._chance.random() < 0.7
        from_one, from_other = self._take(one, whole_stops), self._take(other, whole_stops)
        self._put(one, *from_other)
        self._put(other, *from_one)

    def _resize(self) -> None:
        if self._chance.random() < 0.5:
            self._take(self._chance.choice(self._trips), False)
        else:
            self._add()

    def _add(self) -> None:
        trip = self._trip_in(self._chance.randrange(self._horizon))
        self._put(trip, self._chance.choice(self._customers), self._least)

    def _retruck(self) -> None:
        one = self._chance.choice(self._trips)
        other = self._trip_in(one.period)
        one.truck, other.truck = other.truck, one.truck

    def _toggle(self) -> None:
        period = self._chance.randrange(self._horizon)
        self._setups[period] = not self._setups[period]

    def _trip_in(self, period: int) -> _OpenTrip:
        """One of the period's trips, or a new one."""
        new = _OpenTrip(period, self._chance.randrange(self._trucks), [])
        trip = self._chance.choice([new, *(trip for trip in self._trips if trip.period == period)])
        if trip is new:
            self._trips.append(new)
        return trip

    def _take(self, trip: _OpenTrip, all_of_it: bool) -> tuple[int, float]:
        index = self._chance.randrange(len(trip.stops))
        site, quantity = trip.stops[index]
        part = self._chance.choice((self._least, self._chance.uniform(0, quantity)))
        part = max(self._least, round(part) if self._whole else part)
        if all_of_it or quantity - part < self._least:
            return trip.stops.pop(index)
        trip.stops[index] = site, quantity - part
        return site, part

    def _put(self, trip: _OpenTrip, site: int, quantity: float) -> None:
        for index, (other, there) in enumerate(trip.stops):
            if other == site:
                trip.stops[index] = site, there + quantity
                return
        trip.stops.insert(self._chance.randint(0, len(trip.stops)), (site, quantity))
