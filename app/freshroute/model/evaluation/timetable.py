"""Drives a plan's routes: times, loads and the rules of a single trip."""

from collections import Counter
from collections.abc import Iterator

from freshroute.model.data.case import Case, Truck
from freshroute.model.data.geography import leg
from freshroute.model.data.plan import Plan, Route
from freshroute.model.evaluation.results import Trip, Visit
from freshroute.model.evaluation.rules import BrokenRule, Checkpoint, Rule


def drive_all(case: Case, plan: Plan) -> tuple[Trip, ...]:
    site_of = {customer.name: site for site, customer in enumerate(case.customers, 1)}
    period_of = {period.name: index for index, period in enumerate(case.periods)}
    truck_of = {truck.name: truck for truck in case.trucks}
    driven: Counter[str] = Counter()
    trips = []
    for index, route in enumerate(plan.routes):
        driven[route.period] += 1
        period, truck = period_of[route.period], truck_of[route.truck]
        departure = case.plant.earliest_departure if route.departure is None else route.departure
        visits = tuple(_visits(case, route, truck, period, departure, site_of))
        last_site, last_time = (visits[-1].site, visits[-1].leaving) if visits else (0, departure)
        return_km, return_hours = leg(case, truck, case.periods[period], last_site, 0)
        km = sum(visit.km for visit in visits) + return_km
        trips.append(
            Trip(
                route=index,
                period=period,
                number=driven[route.period],
                truck=truck.name,
                departure=departure,
                visits=visits,
                return_km=return_km,
                return_time=last_time + return_hours,
                km=km,
                load=sum(stop.quantity for stop in route.stops),
                cost=truck.cost_per_trip + truck.cost_per_km * km,
                co2=truck.co2_per_km * km,
            )
        )
    return tuple(trips)


def _visits(
    case: Case, route: Route, truck: Truck, period: int, departure: float, site_of: dict[str, int]
) -> Iterator[Visit]:
    here, time, load = 0, departure, sum(stop.quantity for stop in route.stops)
    fresh_hours = case.product.fresh_hours
    for name, quantity in route.stops:
        site = site_of[name]
        customer = case.customers[site - 1]
        window = customer.terms_in(route.period).window
        km, driving = leg(case, truck, case.periods[period], here, site)
        arrival = time + driving
        waiting = max(0.0, window.opens - arrival) if window else 0.0
        lateness = max(0.0, arrival - window.closes) if window else 0.0
        unloading = customer.service_hours + (quantity / truck.unloading_rate if truck.unloading_rate else 0.0)
        here, time, load = site, arrival + waiting + unloading, load - quantity
        score = fresh_hours / max(fresh_hours, arrival - case.plant.earliest_departure)
        yield Visit(site, name, quantity, km, driving, window, arrival, waiting, lateness, unloading, time, load, score)


def check_trip(case: Case, trip: Trip, truck: Truck, found: list[BrokenRule]) -> None:
    plant, here = case.plant, Checkpoint(case, found, trip.period, None, trip.route, trip.number, trip.truck)
    here.at_least(Rule.DEPARTURE, trip.departure, plant.earliest_departure)
    here.at_most(Rule.DEPARTURE, trip.departure, plant.latest_departure)
    if not trip.visits:
        here.report(Rule.STOPS, wording="has no stops")
    if len({visit.site for visit in trip.visits}) < len(trip.visits):
        here.report(Rule.STOPS, wording="stops at the same customer more than once")
    for visit in trip.visits:
        here.site = visit.site
        here.whole(visit.quantity)
        here.at_least(Rule.MINIMUM_DROP, visit.quantity, case.rules.minimum_drop)
        if case.customers[visit.site - 1].terms_in(case.periods[trip.period].name).closed:
            here.report(Rule.CLOSED)
        if case.rules.hard_windows and visit.window:
            here.at_most(Rule.WINDOW, visit.arrival, visit.window.closes)
    here.site = None
    here.at_most(Rule.RETURN, trip.return_time, plant.latest_return)
    here.at_most(Rule.LOAD, trip.load, truck.capacity)
    here.at_most(Rule.ROUTE_CO2, trip.co2, case.co2_limits.per_route)
