"""The confidence with which a plan really keeps the two uncertain rules."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.data.policies import Risk
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import exceeds


class Achieved(NamedTuple):
    """The highest confidence that could be asked of a plan, or None if it fails even at 0.

    `chosen` is under the case's own attitude. The other two are the necessity and the possibility that the rule holds.
    """

    chosen: float | None
    cautious: float | None
    optimistic: float | None


def co2_confidence(case: Case, evaluation: Evaluation) -> Achieved | None:
    """Of the production CO2 limit; None if there is none."""
    limit = case.co2_limits.production
    if limit is None:
        return None
    return _achieved(case.risk, evaluation.production_co2, lambda risk: risk.allowance(limit))


def margin_confidence(case: Case, evaluation: Evaluation) -> Achieved | None:
    """That no leg loses money; None without a sale price, or without trips."""
    price, carrying = case.product.sale_price, dearest_leg(case, evaluation)
    if price is None or carrying is None:
        return None
    return _achieved(case.risk, carrying, lambda risk: price - risk.assumed_cost(case.plant.unit_cost))


def dearest_leg(case: Case, evaluation: Evaluation) -> float | None:
    """The most that carrying one unit costs on a leg into a customer."""
    rate = {truck.name: truck.cost_per_km / truck.capacity for truck in case.trucks}
    return max((rate[trip.truck] * visit.km for trip in evaluation.trips for visit in trip.visits), default=None)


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
