"""Which batch a delivery comes from, and what the plant must make for what it ships."""

from collections import defaultdict
from collections.abc import Iterable

from freshroute.model.data.by_product import Row
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Goods, Plan, Stop
from freshroute.model.data.products import Product
from freshroute.model.evaluation.rules import TOLERANCE, exceeds
from freshroute.model.evaluation.stock import stock_after

Shipments = dict[tuple[int, int], float]  # units by period and age


def shipments_of(case: Case, plan: Plan) -> dict[str, Shipments]:
    """By product."""
    index_of = {period.name: index for index, period in enumerate(case.periods)}
    shipped: dict[str, Shipments] = {product.name: defaultdict(float) for product in case.products}
    for route in plan.routes:
        for stop in route.stops:
            for name, quantity, age in plan.goods_of(case, stop):
                shipped[name][index_of[route.period], age] += quantity
    return shipped


def shipped_by_lot(case: Case, product: Product, shipped: Shipments) -> list[float]:
    """By period, the units shipped from its batch; without a shelf life, those shipped in it."""
    totals = [0.0] * len(case.periods)
    for (period, age), quantity in shipped.items():
        if (made := period - age * bool(product.shelf_life)) >= 0:
            totals[made] += quantity
    return totals


def covering_lots(case: Case, plan: Plan, product: Product, shipped: Shipments) -> Row:
    """The plan's lots, each unlocked one raised by what the plant would lack."""
    lots = list(plan.lots_of(case, product))

    def make_up(period: int, left: float) -> float:
        lot = lots[period]
        if exceeds(0, left) and not plan.keeps_lot(case.periods[period].name):
            lots[period] = max(lot + product.rounded_up(-left), product.rounded_up(product.minimum_lot))
        return left + lots[period] - lot

    if product.shelf_life:
        for made, left in _left_of_batches(case, plan, product, shipped).items():
            if made >= 0:
                make_up(made, left)
    else:
        stock = sum(case.opening_of(case.plant, product))
        for period, wanted in enumerate(shipped_by_lot(case, product, shipped)):
            stock = make_up(period, stock_after(product.keep, stock, lots[period], wanted))
    return tuple(lots)


def spare_by_age(case: Case, plan: Plan, product: Product, period: int, shipped: Shipments) -> dict[int, float]:
    """For each batch that may be shipped in the period, freshest first, what no trip takes from it."""
    left = _left_of_batches(case, plan, product, shipped)
    return {
        age: max(0.0, left[period - age] * product.keep ** min(age, period + 1))
        for age in product.shipping_ages
        if period - age in left
    }


def with_batches(case: Case, plan: Plan, period: int, stop: Stop, later_by: int | None = None) -> Stop:
    """The stop, which is not in the plan, with batches that may be shipped in the period.

    One that was moved `later_by` periods keeps each batch that still may be. Other goods come from the freshest
    batches that have some to spare, and what those lack from the freshest that could be made larger.
    """
    product_of, lines = {product.name: product for product in case.products}, plan.goods_of(case, stop)
    if not any(product_of[line.product].shelf_life for line in lines):
        return stop
    shipped, chosen = shipments_of(case, plan), []
    for name, quantity, age in lines:
        product, parts = product_of[name], {0: quantity}
        if product.shelf_life and later_by is not None and age + later_by in product.shipping_ages:
            parts = {age + later_by: quantity}
        elif product.shelf_life:
            spare = spare_by_age(case, plan, product, period, shipped[name])
            parts = _drawn(product, quantity, spare, plan.lots_of(case, product), period)
        for new_age, units in parts.items():
            shipped[name][period, new_age] += units
            chosen.append(Goods(name, units, new_age))
    return stop._replace(goods=merged(chosen))


def merged(lines: Iterable[Goods]) -> tuple[Goods, ...]:
    """One line for each product and batch."""
    totals: dict[tuple[str, int], float] = defaultdict(float)
    for name, quantity, age in lines:
        totals[name, age] += quantity
    return tuple(Goods(name, quantity, age) for (name, age), quantity in totals.items())


def _drawn(product: Product, quantity: float, spare: dict[int, float], lots: Row, period: int) -> dict[int, float]:
    parts = {}
    for age, units in spare.items():
        if (taken := min(quantity, product.rounded_down(units))) > TOLERANCE:
            parts[age], quantity = taken, quantity - taken
    if quantity > TOLERANCE or not parts:
        made_anyway = (age for age in spare if age <= period and lots[period - age] > TOLERANCE)
        age = next(made_anyway, product.shipping_ages.start)
        parts[age] = parts.get(age, 0.0) + quantity
    return parts


def _left_of_batches(case: Case, plan: Plan, product: Product, shipped: Shipments) -> dict[int, float]:
    """By the period of making, which is below 0 for opening stock. Units count as they were before any spoiled."""
    left = dict(enumerate(plan.lots_of(case, product)))
    left |= {-1 - age: units for age, units in enumerate(case.opening_of(case.plant, product))}
    for (period, age), quantity in shipped.items():
        survives = product.keep ** min(age, period + 1)
        if period - age in left and age < product.shipping_ages.stop and survives > TOLERANCE:
            left[period - age] -= quantity / survives
    return left
