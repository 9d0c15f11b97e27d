"""The rules on lots, lines and stock."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from freshroute.model.data.by_product import Row
from freshroute.model.data.case import Case
from freshroute.model.data.fields import or_unlimited
from freshroute.model.data.products import Product
from freshroute.model.data.site_tables import Array
from freshroute.model.evaluation.results import Lot
from freshroute.model.evaluation.rules import TOLERANCE, BrokenRule, Checkpoint, Rule
from freshroute.model.evaluation.stock import ProductFlow, StockStep
from freshroute.text.translation import marked


def lots_of(case: Case, flows: Sequence[ProductFlow]) -> tuple[Lot, ...]:
    """By period, all products together."""
    made, per_worker = np.array([flow.table("received")[0] for flow in flows]), case.plant.units_per_worker
    rooms = np.dot([flow.product.size for flow in flows], made).tolist()
    return tuple(
        Lot(room, any_lot, math.ceil(room / per_worker - TOLERANCE) if per_worker else 0, room * period.co2_per_unit)
        for period, room, any_lot in zip(case.periods, rooms, (made.max(axis=0) > TOLERANCE).tolist(), strict=True)
    )


def line_hours(case: Case, flows: Sequence[ProductFlow]) -> tuple[Row, ...]:
    used = {line.name: np.zeros(len(case.periods)) for line in case.lines}
    for flow in flows:
        if flow.product.line is not None:
            used[flow.product.line] += list(map(flow.product.line_hours, flow.table("received")[0].tolist()))
    return tuple(tuple(hours.tolist()) for hours in used.values())


def check_plant(
    case: Case, flows: Sequence[ProductFlow], room: Sequence[StockStep], hours: Sequence[Row], found: list[BrokenRule]
) -> None:
    here, by_product = Checkpoint(case, found, site=0), [flow.steps(0) for flow in flows]
    for index, period in enumerate(case.periods):
        here.period = index
        for here.product, steps in zip(case.products, by_product, strict=True):
            step = steps[index]
            here.whole(step.received, marked("the plant makes {goods}, which is not a whole number"))
            if step.received > TOLERANCE or case.other_products:
                here.at_least(Rule.MINIMUM_LOT, step.received, here.product.minimum_lot * (step.received > TOLERANCE))
            if step.short > TOLERANCE:
                here.report(Rule.PLANT_STOCK, step.wanted, step.wanted - step.short)
        here.product = None
        here.at_most(Rule.PRODUCTION_CAPACITY, room[index].received, period.production_capacity)
        here.at_least(Rule.PRODUCTION_MINIMUM, room[index].received, period.production_minimum)
        here.at_most(Rule.PLANT_STORAGE, room[index].closing, case.plant.storage)
        for line, used in zip(case.lines, hours, strict=True):
            Checkpoint(case, found, index, 0, line=line.name).at_most(Rule.LINE_HOURS, used[index], line.hours[index])


def check_customers(
    case: Case, flows: Sequence[ProductFlow], room: Array, visits: Array, found: list[BrokenRule]
) -> None:
    """`room` has the tables of a `ProductFlow` for all products together; `visits` is by site and period."""
    broken: list[BrokenRule] = []

    def suspects(where: Any, product: Product | None = None) -> Iterator[tuple[tuple[int, int], Checkpoint]]:
        for row, period in np.argwhere(where[1:]).tolist():
            yield (row + 1, period), Checkpoint(case, broken, period, row + 1, product=product)

    total = StockStep(*room)
    stored = np.asarray(total.on_hand if case.rules.storage == "after_delivery" else total.closing)
    storage = [or_unlimited(case.storage_of(site)) for site in case.sites]
    for at, here in suspects(visits > (case.rules.max_visits if isinstance(case.rules.max_visits, int) else 0)):
        here.at_most(Rule.VISITS, int(visits[at]), case.visit_limit(np.asarray(total.wanted).item(at)))
    for at, here in suspects(stored > np.array(storage)[:, None]):
        here.at_most(Rule.STORAGE, stored.item(at), storage[at[0]])
    ordering = np.array([False, *(customer.as_ordered for customer in case.customers)])[:, None]
    for flow in flows:
        product, (_, _, received, wanted, short, closing) = flow.product, flow.tables
        safety = [0.0, *(case.safety_of(customer, product) for customer in case.customers)]
        for at, here in suspects(closing < np.array(safety)[:, None], product):
            here.at_least(Rule.SAFETY_STOCK, closing.item(at), safety[at[0]])
        for at, here in suspects((short > TOLERANCE) & (product.shortage_cost is None), product):
            here.report(Rule.SHORTAGE, wanted.item(at), wanted.item(at) - short.item(at))
        rounding = (1 - product.transit_loss) * (1 - 1e-4) * product.whole_units
        for at, here in suspects(ordering & (received - wanted > rounding + TOLERANCE), product):
            here.report(Rule.OVER_ORDER, received.item(at), wanted.item(at))
    found += sorted(broken, key=lambda rule: (rule.site, rule.period))
