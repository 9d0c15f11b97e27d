"""The confidence with which a plan really keeps the two uncertain rules."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.data.policies import Risk
from freshroute.model.data.products import Product
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import exceeds


class Achieved(NamedTuple):
    """The highest confidence that could be asked of a plan, or None if it fails even at 0.

    `chosen` is under the case's own attitude. The other two are the necessity and the possibility that the rule holds.
    """

    chosen: float | None
    cautious: float | None
    optimistic: float | None

    @property
    def safety_margin(self) -> float | None:
        if self.cautious is not None:
            return self.cautious
        return None if self.optimistic is None else self.optimistic - 1


def safety_margin(risk: Risk) -> float | None:
    """Attitude and confidence on one scale: -1 counts on the best values, 0 on the likely and 1 on the worst.

    None where the attitude is chosen value by value.
    """
    return {"cautious": risk.confidence, "optimistic": risk.confidence - 1}.get(risk.attitude)


def with_safety_margin(risk: Risk, margin: float) -> Risk:
    if margin < 0:
        return replace(risk, attitude="optimistic", confidence=round(1 + margin, 9))
    return replace(risk, attitude="cautious", confidence=margin)


def has_uncertain_rules(case: Case) -> bool:
    """Whether the safety margin makes any difference."""
    values = [case.unit_cost_of(product) for product in case.products if product.sale_price is not None]
    return any(value is not None and value.low != value.high for value in (case.co2_limits.production, *values))


def co2_confidence(case: Case, evaluation: Evaluation) -> Achieved | None:
    """Of the production CO2 limit; None if there is none."""
    limit = case.co2_limits.production
    if limit is None:
        return None
    return _achieved(case.risk, evaluation.production_co2, lambda risk: risk.allowance(limit))


def margin_confidence(case: Case, evaluation: Evaluation) -> Achieved | None:
    """That no leg loses money on any product; None unless one with a sale price is delivered."""
    carrying = dearest_legs(case, evaluation)
    each = [
        _product_margin(case, product, product.sale_price, carrying[product.name])
        for product in case.products
        if product.sale_price is not None and product.name in carrying
    ]
    if not each:
        return None
    return Achieved(*(None if None in levels else min(levels) for levels in zip(*each, strict=True)))


def dearest_legs(case: Case, evaluation: Evaluation) -> dict[str, float]:
    """By product, the most that carrying a unit of room costs on a leg into a customer that gets it."""
    rate, dearest = {truck.name: truck.cost_per_km / truck.capacity for truck in case.trucks}, dict[str, float]()
    for trip in evaluation.trips:
        for visit in trip.visits:
            for name in (line.product for line in visit.goods if line.quantity or len(visit.goods) == 1):
                dearest[name] = max(dearest.get(name, 0.0), rate[trip.truck] * visit.km)
    return dearest


def _product_margin(case: Case, product: Product, price: float, carrying: float) -> Achieved:
    cost = case.unit_cost_of(product)
    return _achieved(case.risk, carrying * product.size, lambda risk: price - risk.assumed_cost(cost))


def _achieved(risk: Risk, used: float, allowed: Callable[[Risk], float]) -> Achieved:
    def under(reading: Risk) -> float | None:
        # What is allowed falls in a straight line as the confidence rises.
        loosest, tightest = (allowed(replace(reading, confidence=level)) for level in (0.0, 1.0))
        if not exceeds(used, tightest):
            return 1.0
        if exceeds(used, loosest):
            return None
        return max(0.0, (loosest - used) / (loosest - tightest))

    return Achieved(under(risk), under(replace(risk, attitude="cautious")), under(replace(risk, attitude="optimistic")))
