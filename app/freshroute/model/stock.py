"""Stock from period to period, and the rules on it."""

import math
from collections.abc import Iterator, Sequence

from freshroute.model.case import Case
from freshroute.model.evaluation import TOLERANCE, BrokenRule, Lot, Rule, StockStep, exceeds
from freshroute.model.timetable import is_fractional
from freshroute.model.wording import amount


def lots_of(case: Case, production: Sequence[float]) -> tuple[Lot, ...]:
    per_worker = case.plant.units_per_worker
    return tuple(
        Lot(
            made,
            made > TOLERANCE,
            math.ceil(made / per_worker - TOLERANCE) if per_worker else 0,
            made * period.co2_per_unit,
        )
        for period, made in zip(case.periods, production, strict=True)
    )


def stock_steps(case: Case, site: int, received: Sequence[float], wanted: Sequence[float]) -> tuple[StockStep, ...]:
    """Stock never falls below 0: what a site lacks in a period is `short`, and is not owed to the next."""
    keep = case.product.keep
    stock = (case.customers[site - 1] if site else case.plant).opening_stock
    steps = []
    for arriving, leaving in zip(received, wanted, strict=True):
        on_hand = keep * stock + arriving
        short = max(0.0, leaving - on_hand)
        closing = on_hand - leaving + short
        steps.append(StockStep(stock, stock - keep * stock, arriving, leaving, short, closing))
        stock = closing
    return tuple(steps)


def broken_at_plant(case: Case, steps: Sequence[StockStep]) -> Iterator[BrokenRule]:
    storage = case.plant.storage
    for index, (period, step) in enumerate(zip(case.periods, steps, strict=True)):
        made, capacity, minimum = step.received, period.production_capacity, period.production_minimum
        found = []
        if is_fractional(case, made):
            found.append((Rule.WHOLE_UNITS, f"makes {made:g}, which is not a whole number"))
        if capacity is not None and exceeds(made, capacity):
            found.append((Rule.PRODUCTION_CAPACITY, f"makes {amount(made)}, over its capacity of {amount(capacity)}"))
        if exceeds(minimum, made):
            found.append((Rule.PRODUCTION_MINIMUM, f"makes {amount(made)}, under its minimum of {amount(minimum)}"))
        if exceeds(step.short, 0):
            found.append((Rule.PLANT_STOCK, f"ships {amount(step.short)} more than it has"))
        if storage is not None and exceeds(step.closing, storage):
            found.append((Rule.PLANT_STORAGE, f"holds {amount(step.closing)}, but has room for {amount(storage)}"))
        for rule, what in found:
            yield BrokenRule(rule, f"{period.name}: the plant {what}", index, 0)


def broken_at_customer(
    case: Case, site: int, steps: Sequence[StockStep], visit_counts: Sequence[int]
) -> Iterator[BrokenRule]:
    customer = case.customers[site - 1]
    after_delivery = case.rules.storage == "after_delivery"
    for index, (step, visits) in enumerate(zip(steps, visit_counts, strict=True)):
        stored = step.on_hand if after_delivery else step.closing
        found = []
        if visits and exceeds(visits, limit := case.visit_limit(step.wanted)):
            found.append((Rule.VISITS, f"is visited by {visits} of the trips, but the limit is {limit}"))
        if customer.storage is not None and exceeds(stored, customer.storage):
            found.append((Rule.STORAGE, f"holds {amount(stored)}, but has room for {amount(customer.storage)}"))
        if exceeds(customer.safety_stock, step.closing):
            safety = amount(customer.safety_stock)
            found.append((Rule.SAFETY_STOCK, f"ends with {amount(step.closing)}, under its safety stock of {safety}"))
        if case.product.shortage_cost is None and step.short > TOLERANCE:
            found.append((Rule.SHORTAGE, f"is short by {amount(step.short)}"))
        for rule, what in found:
            yield BrokenRule(rule, f"{case.periods[index].name}: {customer.name} {what}", index, site)
