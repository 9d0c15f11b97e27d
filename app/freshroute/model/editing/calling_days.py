"""The periods in which a customer can get a delivery at all."""

from freshroute.model.data.case import Case
from freshroute.model.data.sites import Customer


def calls_at(case: Case, customer: Customer) -> list[bool]:
    """By period, whether a truck may call."""
    trucks = [truck for truck in case.trucks if customer.admits(truck)]
    return [
        not customer.terms_in(period).closed
        and case.visit_limit(room) != 0
        and any(case.trips_each(truck, period) or not truck.trips_per_period for truck in trucks)
        for period, room in zip(case.periods, case.room_wanted(customer), strict=True)
    ]
