"""What a plan needs of each limit, and where it needs the most."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from freshroute.analysis.why_not.advice import counted, joined, lock_text, value_text
from freshroute.analysis.why_not.findings import Reason
from freshroute.analysis.why_not.limits import (
    SWITCHES,
    Changes,
    Lever,
    Limit,
    direction,
    levers_of,
    rounded,
    value_of,
    window_limit,
)
from freshroute.model.case import Case
from freshroute.model.evaluation import Evaluation, Rule, exceeds
from freshroute.model.plan import Plan

# For each kind of limit, its rule and how a plan goes past it.
_BREACHES = {
    Lever.CLOSED: (Rule.CLOSED, "delivers to {customer} in {period}, when it is closed"),
    Lever.FLEET: (Rule.FLEET, "needs {used} in {period}, but the fleet has {limit}"),
    Lever.PRODUCTION_CAPACITY: (Rule.PRODUCTION_CAPACITY, "makes {used} in {period}, but the capacity is {limit}"),
    Lever.PRODUCTION_MINIMUM: (Rule.PRODUCTION_MINIMUM, "makes {used} in {period}, but the minimum is {limit}"),
    Lever.TRANSPORT_CO2: (Rule.TRANSPORT_CO2, "emits {used} of CO2 on the road, but the limit is {limit}"),
    Lever.PRODUCTION_CO2: (Rule.PRODUCTION_CO2, "needs a production CO2 limit of {used}, but it is {limit}"),
    Lever.ROUTE_CO2: (
        Rule.ROUTE_CO2,
        "emits {used} of CO2 on a trip to {customer} in {period}, but the limit is {limit}",
    ),
    Lever.RETURN: (Rule.RETURN, "is back from {customer} at {used} in {period}, but the latest return is {limit}"),
    Lever.WINDOW: (Rule.WINDOW, "reaches {customer} at {used} in {period}, but its delivery window ends at {limit}"),
    Lever.VISITS: (Rule.VISITS, "needs {used} to {customer} in {period}, but the limit is {limit}"),
    Lever.MINIMUM_DROP: (
        Rule.MINIMUM_DROP,
        "brings {customer} {used} in {period}, but the smallest delivery is {limit}",
    ),
    Lever.SAFETY_STOCK: (Rule.SAFETY_STOCK, "leaves {customer} {used} in {period}, but its safety stock is {limit}"),
    Lever.STORAGE: (Rule.STORAGE, "stores {used} at {customer} in {period}, but there is room for {limit}"),
    Lever.PLANT_STORAGE: (Rule.PLANT_STORAGE, "stores {used} at the plant in {period}, but there is room for {limit}"),
    Lever.MARGIN: (Rule.MARGIN, "spends {used} a unit to serve {customer} in {period}, but the sale price is {limit}"),
}
_SWITCHED_OFF = {Lever.STORAGE_RULE: Lever.STORAGE, Lever.HARD_WINDOWS: Lever.WINDOW}


class Use(NamedTuple):
    """The value that a plan needs a limit to have, because of this period and site."""

    value: float
    period: int | None = None
    site: int | None = None


def breaches(case: Case, evaluation: Evaluation) -> dict[Limit, Use]:
    """The limits of the case that a plan goes past, each at its worst."""
    worst: dict[Limit, Use] = {}
    for limit, use in _uses(case, evaluation):
        sign = direction(limit.lever)
        if limit not in worst or sign * use.value > sign * worst[limit].value:
            worst[limit] = use
    return {
        limit: use
        for limit, use in worst.items()
        if exceeds(direction(limit.lever) * use.value, direction(limit.lever) * value_of(case, limit))
    }


def trimmed(case: Case, changes: Changes, evaluation: Evaluation) -> dict[Limit, float]:
    """Only as much of the changes as a plan made with them needs."""
    needed, kept = breaches(case, evaluation), {}
    for limit, value in changes.items():
        if limit in needed:
            tighter = min if direction(limit.lever) > 0 else max
            kept[limit] = tighter(value, rounded(case, limit.lever, needed[limit].value))
        elif limit.lever in SWITCHES - {Lever.CLOSED}:
            kept[limit] = value
    return kept


def reasons_from(
    case: Case, start: Plan | None, changes: Changes, evaluation: Evaluation, levers: Iterable[Lever]
) -> Iterator[Reason]:
    """For each of these kinds of change that a plan needed, the place where it needs it most."""
    needed = breaches(case, evaluation)
    plan = "The nearest plan found" + (" that keeps every other rule" if len(levers_of(changes)) == 1 else "")
    for lever in (_SWITCHED_OFF.get(lever, lever) for lever in levers):
        if lever is Lever.SWAPPED:
            continue
        if lever is Lever.LOCKS:
            locks = [limit for limit in changes if limit.lever is lever]
            named = joined([lock_text(case, start, lock) for lock in locks], most=6)
            sentence = f"{plan} cannot keep the lock on {named}."
            yield Reason(sentence=sentence, rule=None, period=case.periods[locks[0].period or 0].name)
        elif lever is Lever.WHOLE_UNITS:
            for part in [broken for broken in evaluation.broken if broken.rule is Rule.WHOLE_UNITS][:1]:
                yield Reason(sentence=f"{plan} needs parts of a unit. {part}.", rule=part.rule)
        elif limits := [limit for limit in needed if limit.lever is lever]:
            limit = max(limits, key=lambda limit: abs(needed[limit].value - value_of(case, limit)))
            use, (rule, template) = needed[limit], _BREACHES[lever]
            customer = case.customers[use.site - 1].name if use.site else None
            period = None if use.period is None else case.periods[use.period].name
            words = template.format(customer=customer, period=period, **_values(case, limit, use))
            yield Reason(sentence=f"{plan} {words}.", rule=rule, customer=customer, period=period)


def _values(case: Case, limit: Limit, use: Use) -> dict[str, str]:
    lever, old = limit.lever, value_of(case, limit)
    if lever is Lever.VISITS and use.site and use.period is not None:
        old = case.visit_limit(case.customers[use.site - 1].demand[use.period]) or 0
        return {"used": counted(use.value, "trip"), "limit": value_text(case, lever, old)}
    kind = f" of the type {case.trucks[limit.row or 0].name}" if lever is Lever.FLEET and len(case.trucks) > 1 else ""
    return {"used": value_text(case, lever, use.value) + kind, "limit": value_text(case, lever, old)}


def _uses(case: Case, evaluation: Evaluation) -> Iterator[tuple[Limit, Use]]:
    yield from _on_the_road(case, evaluation)
    for period, (lot, step) in enumerate(zip(evaluation.lots, evaluation.stock[0], strict=True)):
        yield Limit(Lever.PRODUCTION_CAPACITY, period=period), Use(lot.quantity, period)
        yield Limit(Lever.PRODUCTION_MINIMUM, period=period), Use(lot.quantity, period)
        yield Limit(Lever.PLANT_STORAGE), Use(step.closing, period)
    after_delivery, periods = case.rules.storage == "after_delivery", range(len(case.periods))
    for site, steps in enumerate(evaluation.stock[1:], 1):
        stored = [step.on_hand if after_delivery else step.closing for step in steps]
        fullest, emptiest = (
            max(periods, key=stored.__getitem__),
            min(periods, key=[s.closing for s in steps].__getitem__),
        )
        yield Limit(Lever.STORAGE, site - 1), Use(stored[fullest], fullest, site)
        yield Limit(Lever.SAFETY_STOCK, site - 1), Use(steps[emptiest].closing, emptiest, site)
    yield Limit(Lever.TRANSPORT_CO2), Use(evaluation.transport_co2)
    if limit := case.co2_limits.production:
        yield Limit(Lever.PRODUCTION_CO2), Use(limit.likely + evaluation.production_co2 - case.risk.allowance(limit))


def _on_the_road(case: Case, evaluation: Evaluation) -> Iterator[tuple[Limit, Use]]:
    row_of = {truck.name: row for row, truck in enumerate(case.trucks)}
    for (period, name), trips in Counter((trip.period, trip.truck) for trip in evaluation.trips).items():
        trucks = math.ceil(trips / max(1, case.trucks[row_of[name]].trips_each_in(case.periods[period])))
        yield Limit(Lever.FLEET, row_of[name]), Use(trucks, period)
    unit_cost = case.risk.assumed_cost(case.plant.unit_cost)
    for trip in (trip for trip in evaluation.trips if trip.visits):
        truck, farthest = case.trucks[row_of[trip.truck]], max(trip.visits, key=lambda visit: visit.km)
        smallest = min(trip.visits, key=lambda visit: visit.quantity)
        carrying = truck.cost_per_km / truck.capacity * farthest.km
        yield Limit(Lever.RETURN), Use(trip.return_time, trip.period, trip.visits[-1].site)
        yield Limit(Lever.ROUTE_CO2), Use(trip.co2, trip.period, farthest.site)
        yield Limit(Lever.MARGIN), Use(unit_cost + carrying, trip.period, farthest.site)
        yield Limit(Lever.MINIMUM_DROP), Use(smallest.quantity, trip.period, smallest.site)
        for visit in trip.visits:
            if case.rules.hard_windows and visit.window:
                yield window_limit(case, visit.site - 1, trip.period), Use(visit.arrival, trip.period, visit.site)
    for broken in evaluation.broken:
        if broken.rule is Rule.CLOSED and broken.site:
            yield Limit(Lever.CLOSED, broken.site - 1, broken.period), Use(1, broken.period, broken.site)
    if over := {(broken.site, broken.period) for broken in evaluation.broken if broken.rule is Rule.VISITS}:
        calls = Counter((visit.site, trip.period) for trip in evaluation.trips for visit in trip.visits)
        # A number that replaces 'by demand' must also cover the visits that were allowed before.
        (site, period), visits = max(calls.items(), key=lambda call: (call[1], call[0] in over))
        yield Limit(Lever.VISITS), Use(visits, period, site)
