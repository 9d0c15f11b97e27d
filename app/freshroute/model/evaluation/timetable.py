"""Drives a plan's routes: times, loads and the rules of a single trip."""

from collections import Counter
from collections.abc import Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from freshroute.model.data.case import Case
from freshroute.model.data.fields import or_unlimited
from freshroute.model.data.geography import leg
from freshroute.model.data.plan import Goods, Plan, Route
from freshroute.model.data.products import Product
from freshroute.model.data.trucks import Truck
from freshroute.model.evaluation.results import Break, Load, Trip, Visit
from freshroute.model.evaluation.rules import BrokenRule, Checkpoint, Rule
from freshroute.text.translation import marked

_MOST_BREAKS_LISTED = 100  # on one leg


def drive_all(case: Case, plan: Plan) -> tuple[Trip, ...]:
    site_of = {customer.name: site for site, customer in enumerate(case.customers, 1)}
    period_of = {period.name: index for index, period in enumerate(case.periods)}
    truck_of, product_of = {truck.name: truck for truck in case.trucks}, {p.name: p for p in case.products}
    driven: Counter[str] = Counter()
    trips = []
    for index, route in enumerate(plan.routes):
        driven[route.period] += 1
        stops = [_cargo(site_of[stop.customer], plan.goods_of(case, stop), product_of) for stop in route.stops]
        day = _Day(case, truck_of[route.truck], period_of[route.period], route)
        reloads = [position for position, stop in enumerate(route.stops) if stop.after_reload]
        for number, (first, end) in enumerate(pairwise([0, *reloads, len(stops)])):
            day.deliver(stops[first:end], reload=number > 0)
        trips.append(day.end(index, driven[route.period]))
    return tuple(trips)


def speed_score(product: Product, hours_out: Any) -> Any:
    """Of one stop or an array of them."""
    return product.fresh_hours / np.maximum(product.fresh_hours, hours_out)


class _Cargo(NamedTuple):
    site: int
    goods: tuple[Goods, ...]
    room: float
    weight: float


def _cargo(site: int, goods: tuple[Goods, ...], product_of: Mapping[str, Product]) -> _Cargo:
    room = weight = 0.0
    for name, quantity, _ in goods:
        room, weight = room + quantity * product_of[name].size, weight + quantity * product_of[name].weight
    return _Cargo(site, goods, room, weight)


class _Day:
    """One truck on its way."""

    def __init__(self, case: Case, truck: Truck, period: int, route: Route) -> None:
        self._case, self._truck, self._period, self._route = case, truck, period, route
        self._departure = case.plant.earliest_departure if route.departure is None else route.departure
        self._here, self._time, self._km, self._driving = 0, self._departure, 0.0, 0.0
        self._visits: list[Visit] = []
        self._loads: list[Load] = []
        self._breaks: list[Break] = []

    def deliver(self, stops: list[_Cargo], reload: bool) -> None:
        case, truck, first = self._case, self._truck, len(self._visits)
        km_back = self._drive_to(0)[0] if reload else 0.0
        at_plant, self._time = self._time, self._time + truck.reload_hours * reload
        loaded, left = self._time if reload else case.plant.earliest_departure, sum(stop.room for stop in stops)
        weight = sum(stop.weight for stop in stops)
        self._loads.append(Load(first, first + len(stops), left, weight, at_plant, self._time, km_back))
        for site, goods, room, weight in stops:
            customer = case.customers[site - 1]
            window = customer.terms_in(case.periods[self._period]).window
            (km, driving), arrival = self._drive_to(site), self._time
            waiting = max(0.0, window.opens - arrival) if window else 0.0
            lateness = max(0.0, arrival - window.closes) if window else 0.0
            unloading = customer.service_hours + room / or_unlimited(truck.unloading_rate)
            self._time, left = arrival + waiting + unloading, left - room
            times = arrival, waiting, lateness, unloading, self._time
            score = float(speed_score(case.product, arrival - loaded))
            call = site, customer.name, room, km, driving, window, *times, left, score
            self._visits.append(Visit(*call, goods=goods, weight=weight, hours_out=arrival - loaded))

    def end(self, index: int, number: int) -> Trip:
        truck, return_km = self._truck, self._drive_to(0)[0]
        return Trip(
            route=index,
            period=self._period,
            number=number,
            truck=truck.name,
            departure=self._departure,
            visits=tuple(self._visits),
            return_km=return_km,
            return_time=self._time,
            km=self._km,
            load=sum(load.room for load in self._loads),
            cost=truck.cost_per_trip
            + truck.cost_per_km * self._km
            + truck.cost_per_hour * (self._time - self._departure),
            co2=truck.co2_per_km * self._km,
            loads=tuple(self._loads),
            breaks=tuple(self._breaks),
            driving=self._driving,
            date=self._route.date,
            vehicle=self._route.vehicle,
        )

    def _drive_to(self, site: int) -> tuple[float, float]:
        """Returns the leg's km and its hours at the wheel."""
        truck = self._truck
        km, hours = leg(self._case, truck, self._case.periods[self._period], self._here, site)
        rest = truck.rest_within(self._driving + hours) - truck.rest_within(self._driving)
        for taken in range(min(round(rest / truck.break_hours), _MOST_BREAKS_LISTED) if rest else 0):
            until_due = (len(self._breaks) + 1) * (truck.break_after or 0.0) - self._driving
            start = self._time + until_due + taken * truck.break_hours
            self._breaks.append(Break(start, start + truck.break_hours))
        self._here, self._time = site, self._time + hours + rest
        self._km, self._driving = self._km + km, self._driving + hours
        return km, hours


def check_trip(
    case: Case, trip: Trip, truck: Truck, product_of: Mapping[str, Product], found: list[BrokenRule]
) -> None:
    plant, here = case.plant, Checkpoint(case, found, trip.period, None, trip.route, trip.number, trip.truck)
    here.at_least(Rule.DEPARTURE, trip.departure, plant.earliest_departure)
    here.at_most(Rule.DEPARTURE, trip.departure, plant.latest_departure)
    for load in trip.loads:
        if load.first == load.end:
            here.report(
                Rule.STOPS, wording=marked("reloads before its first stop") if trip.visits else marked("has no stops")
            )
        if len({visit.site for visit in trip.visits[load.first : load.end]}) < load.end - load.first:
            here.report(Rule.STOPS, wording=marked("stops at the same customer more than once"))
    for visit in trip.visits:
        here.site, customer = visit.site, case.customers[visit.site - 1]
        for name, quantity, age in visit.goods:
            here.product = product = product_of[name]
            here.whole(quantity)
            if quantity and product.shelf_life and age not in product.shipping_ages:
                here.at_least(Rule.NOT_READY, age, product.shipping_ages.start)
                here.at_most(Rule.TOO_OLD, age, product.shipping_ages.stop - 1)
        here.product = None
        here.at_least(Rule.MINIMUM_DROP, visit.quantity, case.rules.minimum_drop)
        if customer.terms_in(case.periods[trip.period]).closed:
            here.report(Rule.CLOSED)
        if not customer.admits(truck):
            here.report(Rule.ACCESS)
        if visit.window and visit.lateness > case.rules.grace:
            rule = Rule.WINDOW if case.rules.hard_windows else Rule.LATENESS
            here.at_most(rule, visit.arrival, visit.window.closes + case.rules.grace)
    here.site = None
    here.at_most(Rule.RETURN, trip.return_time, plant.latest_return)
    here.at_most(Rule.SHIFT, trip.shift, truck.max_shift)
    here.at_most(Rule.DRIVING, trip.driving, truck.max_driving)
    here.at_most(Rule.RELOADS, len(trip.loads) - 1, truck.reloads)
    for load in trip.loads:
        here.at_most(Rule.LOAD, load.room, truck.capacity)
        here.at_most(Rule.WEIGHT, load.weight, truck.max_weight)
    here.at_most(Rule.ROUTE_CO2, trip.co2, case.co2_limits.per_route)
