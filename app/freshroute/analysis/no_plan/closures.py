"""The days on which a customer, the plant or some trucks do not work, as limits that a planner could take away."""

from collections.abc import Iterator
from dataclasses import replace

from freshroute.analysis.no_plan.levers import Lever, Limit
from freshroute.model.data.case import Case
from freshroute.model.data.fields import WEEKDAYS
from freshroute.model.data.sites import Customer, PeriodChange, Plant


def closure_limit(case: Case, row: int, period: int) -> Limit:
    """What would open a closed customer: one more delivery day if that is enough, else an exception."""
    customer, when = case.customers[row], case.periods[period]
    if when.start and when.days == 1 and not replace(customer, weekdays=None).terms_in(when).closed:
        return Limit(Lever.WEEKDAY, row, item=when.start.weekday())
    return Limit(Lever.CLOSED, row, period)


def customer_closures(case: Case) -> Iterator[Limit]:
    for row, customer in enumerate(case.customers):
        if customer.by_period or customer.by_weekday or customer.holidays or customer.weekdays is not None:
            closed = (index for index, period in enumerate(case.periods) if customer.terms_in(period).closed)
            yield from (closure_limit(case, row, index) for index in closed)


def fleet_closures(case: Case, period: int) -> Iterator[Limit]:
    """The days without dispatch that cost the period a trip, then the types with trucks off the road."""
    when, plant = case.periods[period], case.plant
    if any(case.trips_each(truck, when) < min(truck.trips_per_period, when.days or 0) for truck in case.trucks):
        for offset, day in enumerate(when.dates):
            if plant.weekdays is not None and WEEKDAYS[day.weekday()] not in plant.weekdays:
                yield Limit(Lever.DISPATCH, item=day.weekday())
            if day in plant.holidays:
                yield Limit(Lever.DISPATCH, period=period, item=offset)
    for row, truck in enumerate(case.trucks):
        if truck.count_in(when) < truck.count:
            yield Limit(Lever.OFF_ROAD, row, period)


def weekdays_with(site: Plant | Customer, weekday: int) -> tuple[str, ...]:
    return tuple(day for day in WEEKDAYS if site.weekdays is None or day in site.weekdays or day == WEEKDAYS[weekday])


def exceptions_with(customer: Customer, change: PeriodChange) -> tuple[PeriodChange, ...]:
    """In the place of the period's own, if it has one."""
    if all(old.period != change.period for old in customer.by_period):
        return (*customer.by_period, change)
    return tuple(change if old.period == change.period else old for old in customer.by_period)
