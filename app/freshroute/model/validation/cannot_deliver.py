"""Values that keep a product from ever being delivered, or a customer from being served."""

from collections.abc import Iterator
from itertools import pairwise

from freshroute.model.data.case import Case
from freshroute.model.data.fields import or_unlimited
from freshroute.model.data.problems import Problem
from freshroute.model.data.products import Product
from freshroute.text.folding import counted
from freshroute.text.shown import amount
from freshroute.text.translation import tr


def cannot_deliver(case: Case) -> Iterator[Problem]:
    for row, product in enumerate(case.products):
        for field, cause in (*_life_causes(case, product), *_unit_causes(case, product)):
            yield Problem(cause, "products", row, field, row_name=product.name)
    for row, customer in enumerate(case.customers):
        for field, cause in (("trucks", tr("no type of truck may call")), ("weekdays", tr("there is no delivery day"))):
            if getattr(customer, field) == ():
                yield Problem(cause, "customers", row, field, row_name=customer.name)
    if case.plant.weekdays == ():
        yield Problem(tr("there is no day on which trucks go out"), "plant", field="weekdays")
    if any(product.shelf_life for product in case.products):
        yield from _skipped_days(case)


def _life_causes(case: Case, product: Product) -> Iterator[tuple[str, str]]:
    noun = "day" if all(period.days == 1 for period in case.periods) else "period"
    if product.shelf_life is None:
        for field, least in (("ready_after", 0), ("life_on_delivery", 1)):
            if getattr(product, field) > least:
                yield field, tr("has no effect, as {product} has no shelf life", product=product.name)
    elif not product.shipping_ages and product.shelf_life > 0:
        keeps, ready, left = (
            counted(n, noun) for n in (product.shelf_life, product.ready_after, product.life_on_delivery)
        )
        cause = tr(
            "{product} can never be delivered: it keeps for {keeps}, but must have {left} left on delivery",
            product=product.name,
            keeps=keeps,
            left=left,
        )
        if product.ready_after > 0:
            cause = tr(
                "{product} can never be delivered: it keeps for {keeps}, but is ready after "
                "{ready} and must have {left} left on delivery",
                product=product.name,
                keeps=keeps,
                ready=ready,
                left=left,
            )
        yield "shelf_life", cause if noun == "day" else tr("{cause}; shorter periods round these less", cause=cause)


def _unit_causes(case: Case, product: Product) -> Iterator[tuple[str, str]]:
    if not product.whole_units or not case.trucks:
        return
    roomy = [truck for truck in case.trucks if truck.capacity >= product.size]
    if not roomy:
        size, most = amount(product.size), amount(max(truck.capacity for truck in case.trucks))
        room = " ".join((size, case.unit or tr("units")))
        yield (
            "size",
            tr(
                "one unit of {product} takes {room}, and the largest truck holds {most}",
                product=product.name,
                room=room,
                most=most,
            ),
        )
    elif product.weight > (heaviest := max(or_unlimited(truck.max_weight) for truck in roomy)):
        yield (
            "weight",
            tr(
                "one unit of {product} weighs {weight} kg, and no truck with room "
                "for it carries more than {heaviest} kg",
                product=product.name,
                weight=amount(product.weight),
                heaviest=amount(heaviest),
            ),
        )


def _skipped_days(case: Case) -> Iterator[Problem]:
    for row, (earlier, period) in enumerate(pairwise(case.periods), 1):
        if earlier.end and period.start and (period.start - earlier.end).days > 1:
            cause = tr(
                "days are left out before it, on which goods would not age; plan them too, "
                "and close them under the plant's dispatch days"
            )
            yield Problem(cause, "periods", row, "start", row_name=period.name)
            return
