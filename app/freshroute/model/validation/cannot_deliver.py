"""Values that keep a product from ever being delivered, or a customer from being served."""

from collections.abc import Iterator
from itertools import pairwise

from freshroute.model.data.case import Case
from freshroute.model.data.fields import or_unlimited
from freshroute.model.data.problems import Problem
from freshroute.model.data.products import Product
from freshroute.text.folding import counted
from freshroute.text.shown import amount


def cannot_deliver(case: Case) -> Iterator[Problem]:
    for row, product in enumerate(case.products):
        for field, cause in (*_life_causes(case, product), *_unit_causes(case, product)):
            yield Problem(cause, "products", row, field, row_name=product.name)
    for row, customer in enumerate(case.customers):
        for field, cause in (("trucks", "no type of truck may call"), ("weekdays", "there is no delivery day")):
            if getattr(customer, field) == ():
                yield Problem(cause, "customers", row, field, row_name=customer.name)
    if case.plant.weekdays == ():
        yield Problem("there is no day on which trucks go out", "plant", field="weekdays")
    if any(product.shelf_life for product in case.products):
        yield from _skipped_days(case)


def _life_causes(case: Case, product: Product) -> Iterator[tuple[str, str]]:
    noun = "day" if all(period.days == 1 for period in case.periods) else "period"
    if product.shelf_life is None:
        for field, least in (("ready_after", 0), ("life_on_delivery", 1)):
            if getattr(product, field) > least:
                yield field, f"has no effect, as {product.name} has no shelf life"
    elif not product.shipping_ages and product.shelf_life > 0:
        needs = [f"is ready after {counted(product.ready_after, noun)}"] * (product.ready_after > 0)
        needs.append(f"must have {counted(product.life_on_delivery, noun)} left on delivery")
        cause = f"{product.name} can never be delivered: it keeps for {counted(product.shelf_life, noun)}, "
        advice = "" if noun == "day" else "; shorter periods round these less"
        yield "shelf_life", f"{cause}but {' and '.join(needs)}{advice}"


def _unit_causes(case: Case, product: Product) -> Iterator[tuple[str, str]]:
    if not product.whole_units or not case.trucks:
        return
    roomy = [truck for truck in case.trucks if truck.capacity >= product.size]
    if not roomy:
        size, most = amount(product.size), amount(max(truck.capacity for truck in case.trucks))
        room = f"{size} {case.unit or 'units'}"
        yield "size", f"one unit of {product.name} takes {room}, and the largest truck holds {most}"
    elif product.weight > (heaviest := max(or_unlimited(truck.max_weight) for truck in roomy)):
        weight = f"one unit of {product.name} weighs {amount(product.weight)} kg"
        yield "weight", f"{weight}, and no truck with room for it carries more than {amount(heaviest)} kg"


def _skipped_days(case: Case) -> Iterator[Problem]:
    for row, (earlier, period) in enumerate(pairwise(case.periods), 1):
        if earlier.end and period.start and (period.start - earlier.end).days > 1:
            cause = "days are left out before it, on which goods would not age; plan them too, and close them under"
            yield Problem(f"{cause} the plant's dispatch days", "periods", row, "start", row_name=period.name)
            return
