"""Gives dated routes to vehicles, so that customers keep their driver and the drivers' hours come out even."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan, Route
from freshroute.model.data.trucks import Truck
from freshroute.model.evaluation.timetable import drive_all

_PASSES = 4
_EVEN_HOURS = 1.5  # against 1 for a route whose customers all know the driver
_OVERBOOKED = 100.0
_MOST_SWAPPED = 80  # vehicles of one type


def vehicles_for(case: Case, plan: Plan, in_order: Sequence[int]) -> list[str | None]:
    """For each route. Where two want the same vehicle on a day, the one that is earlier `in_order` keeps it."""
    listed = {truck.name for truck in case.trucks if truck.vehicles}
    chosen = [None if route.truck in listed and route.date else route.vehicle for route in plan.routes]
    if listed:
        hours = [trip.shift for trip in drive_all(case, plan)]
        for truck in (truck for truck in case.trucks if truck.vehicles):
            rows = [row for row in in_order if plan.routes[row].truck == truck.name and plan.routes[row].date]
            for row, vehicle in _Rota(case, truck, plan.routes, hours).fill(rows).items():
                chosen[row] = vehicle
    return chosen


class _Rota:
    def __init__(self, case: Case, truck: Truck, routes: Sequence[Route], hours: Sequence[float]) -> None:
        self._routes, self._hours, self._names = routes, hours, [vehicle.name for vehicle in truck.vehicles]
        self._truck = truck
        self._most = {period.name: case.trips_each(truck, period) for period in case.periods}
        self._vehicle_of: dict[int, str] = {}
        self._worked: dict[str, float] = defaultdict(float)
        self._trips: Counter[tuple[str, str]] = Counter()
        self._known: dict[str, Counter[str]] = defaultdict(Counter)  # each customer's visits by vehicle
        self._usual_hours = self._usual_shift = 1.0

    def fill(self, rows: Sequence[int]) -> dict[int, str]:
        total = sum(self._hours[row] for row in rows) or 1.0
        self._usual_hours, self._usual_shift = total / len(self._names), total / max(1, len(rows))
        waiting: dict[object, list[int]] = defaultdict(list)
        taken: dict[object, set[str]] = defaultdict(set)
        for row in rows:
            route = self._routes[row]
            taken[route.date].update(self._truck.vehicles_off(route.period))
            if route.vehicle in self._names and route.vehicle not in taken[route.date]:
                taken[route.date].add(route.vehicle)
                self._book(row, route.vehicle, 1)
            else:
                waiting[route.date].append(row)
        for _ in range(_PASSES):
            for day, day_rows in waiting.items():
                self._share_out(day_rows, [name for name in self._names if name not in taken[day]])
        return self._vehicle_of

    def _share_out(self, rows: list[int], vehicles: list[str]) -> None:
        """One day's routes, anew: the longest chooses first, and then pairs swap."""
        for row in (row for row in rows if row in self._vehicle_of):
            self._book(row, self._vehicle_of[row], -1)
        prices, free, picks = {row: self._prices(row, vehicles) for row in rows}, list(vehicles), {}
        for row in sorted(rows, key=lambda row: -self._hours[row])[: len(vehicles)]:
            picks[row] = min(free, key=prices[row].__getitem__)
            free.remove(picks[row])
        for one, other in [*combinations(picks, 2)] * 2 if len(picks) <= _MOST_SWAPPED else ():
            a, b = picks[one], picks[other]
            if prices[one][b] + prices[other][a] < prices[one][a] + prices[other][b] - 1e-9:
                picks[one], picks[other] = b, a
        for row, vehicle in picks.items():
            self._book(row, vehicle, 1)

    def _prices(self, row: int, vehicles: list[str]) -> dict[str, float]:
        route, weight = self._routes[row], _EVEN_HOURS * self._hours[row] / self._usual_shift / self._usual_hours
        prices = {
            name: weight * self._worked[name]
            + _OVERBOOKED * (self._trips[name, route.period] >= self._most[route.period])
            for name in vehicles
        }
        for customer, _ in route.stops:
            visits = self._known[customer].total()
            for name, count in self._known[customer].items():
                if count and name in prices:
                    prices[name] -= count / visits / len(route.stops)
        return prices

    def _book(self, row: int, vehicle: str, sign: int) -> None:
        self._worked[vehicle] += sign * self._hours[row]
        self._trips[vehicle, self._routes[row].period] += sign
        for customer, _ in self._routes[row].stops:
            self._known[customer][vehicle] += sign
        if sign > 0:
            self._vehicle_of[row] = vehicle
        else:
            del self._vehicle_of[row]
