"""Makes delivery windows count: which stops are late, and a lateness cost for windows that have none."""

import math
from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np

from freshroute.model.data.case import Case
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.site_tables import straight_km
from freshroute.model.data.sites import Customer, PeriodChange
from freshroute.model.editing.assumptions import with_assumption
from freshroute.model.evaluation.results import Trip, Visit
from freshroute.model.validation.free_windows import has_free_window, is_free, window_holds
from freshroute.text.numbers import LARGEST_NUMBER
from freshroute.text.translation import tr

_TRIPS_PER_HOUR_LATE = 12  # so five minutes late cost as much as sending another truck
_ROUND_TRIP_KM = 100.0  # until the distances are known


def has_windows(case: Case) -> bool:
    return any(c.window or any(change.window for change in (*c.by_period, *c.by_weekday)) for c in case.customers)


def late_by(visit: Visit) -> float:
    """Hours, as they are shown."""
    return visit.late_by


def late_of_all(trips: Iterable[Trip]) -> str:
    """The late stops of these trips, such as "3 of 48"."""
    delays = [late_by(visit) for trip in trips for visit in trip.visits]
    return tr("{late:,} of {all:,}", late=sum(map(bool, delays)), all=len(delays))


def guessed_lateness_cost(case: Case) -> Fuzzy:
    """The middle one of the case's own lateness costs or, with none, a figure from what its trips cost."""
    known = sorted((c.lateness_cost for c in case.customers if c.lateness_cost.likely > 0), key=lambda c: c.likely)
    return known[len(known) // 2] if known else _cost_from_trips(case)


def with_lateness_costs(case: Case, rows: Collection[int]) -> Case:
    """Gives a guess, marked as one, to those of these customers who have a window that costs nothing to miss."""
    free = {row for row in rows if has_free_window(case, case.customers[row])}
    if not free:
        return case
    guess = guessed_lateness_cost(case)
    customers = tuple(_charged(c, guess) if row in free else c for row, c in enumerate(case.customers))
    return with_assumption(replace(case, customers=customers), "customers", "lateness_cost", True)


def with_guess_rescaled(before: Case, case: Case) -> Case:
    """Windows are often entered before the trucks' costs and the distances, so a guess follows those."""
    if not (before.is_assumed("customers", "lateness_cost") and case.is_assumed("customers", "lateness_cost")):
        return case
    old, new = _cost_from_trips(before), _cost_from_trips(case)
    if old == new or all(customer.lateness_cost != old for customer in before.customers):
        return case
    customers = (replace(c, lateness_cost=new) if c.lateness_cost == old else c for c in case.customers)
    return replace(case, customers=tuple(customers))


def _charged(customer: Customer, guess: Fuzzy) -> Customer:
    def charged(old: Iterable[PeriodChange]) -> tuple[PeriodChange, ...]:
        changes = (
            replace(change, lateness_cost=None)
            if window_holds(customer, change) and is_free(change.lateness_cost)
            else change
            for change in old
        )
        return tuple(change for change in changes if change != PeriodChange(period=change.period))

    return replace(
        customer,
        lateness_cost=guess if is_free(customer.lateness_cost) else customer.lateness_cost,
        by_period=charged(customer.by_period),
        by_weekday=charged(customer.by_weekday),
    )


def _cost_from_trips(case: Case) -> Fuzzy:
    km = _usual_round_trip(case)
    trip = max(
        (
            truck.cost_per_trip + truck.cost_per_km * km + truck.cost_per_hour * km / (truck.speed or math.inf)
            for truck in case.trucks
        ),
        default=0.0,
    )
    if not trip > 0:  # where driving is free, being on time competes with the cost of stock
        holding = max(site.holding_cost.likely for site in case.sites)
        trip = holding * max((truck.capacity for truck in case.trucks), default=0.0)
    return Fuzzy.crisp(min(_rounded_up(_TRIPS_PER_HOUR_LATE * (trip if 0 < trip < math.inf else 1)), LARGEST_NUMBER))


def _usual_round_trip(case: Case) -> float:
    """The median, which one misplaced customer does not move."""
    if case.distances:
        km = np.array(case.distances[0][1:], dtype=float)
    else:
        km = straight_km([case.plant], case.customers)[0] * case.road_factor
    known = km[km > 0]
    return 2 * float(np.median(known)) if known.size else _ROUND_TRIP_KM


def _rounded_up(value: float) -> float:
    """To 1, 2 or 5 and zeros, so that it looks like the guess that it is and seldom moves."""
    power = math.floor(math.log10(value))
    return next(rounded for digit in (1, 2, 5, 10) if (rounded := float(f"{digit}e{power}")) >= value)
