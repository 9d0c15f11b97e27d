"""What a plan throws away, where, when and why."""

from enum import StrEnum
from typing import NamedTuple

import numpy as np

from freshroute.model.data.case import Case
from freshroute.model.data.products import Product
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import TOLERANCE
from freshroute.text.translation import tr


class Cause(StrEnum):
    TOO_OLD_TO_SHIP = tr("Too little life left to ship")
    OUT_OF_DATE = tr("Past its best-before date")
    OVER_ORDER = tr("More than was ordered")
    SPOILED = tr("Spoiled in stock")
    LOST = tr("Lost on the way")


class Waste(NamedTuple):
    period: int
    site: int
    product: Product
    cause: Cause
    units: float

    @property
    def room(self) -> float:
        return self.units * self.product.size

    @property
    def disposal_cost(self) -> float:
        return self.units * self.product.disposal_cost


def wastes_more_than_spoils(case: Case) -> bool:
    """Whether anything but a spoilage rate can waste goods."""
    expires = any(product.shelf_life or product.transit_loss for product in case.products)
    return expires or any(customer.as_ordered for customer in case.customers)


def waste_of(case: Case, evaluation: Evaluation) -> list[Waste]:
    """By period, then site, then product."""
    expiry = [Cause.TOO_OLD_TO_SHIP, *(Cause.OVER_ORDER if c.as_ordered else Cause.OUT_OF_DATE for c in case.customers)]
    found = []
    for flow in evaluation.flows:
        for name, cause in (("expired", None), ("spoiled", Cause.SPOILED), ("lost", Cause.LOST)):
            table = flow.table(name)
            for site, period in np.argwhere(table > TOLERANCE).tolist():
                found.append(Waste(period, site, flow.product, cause or expiry[site], table.item(site, period)))
    return sorted(found, key=lambda waste: (waste.period, waste.site))


def waste_title(case: Case) -> str:
    """For a column of `Evaluation.waste`."""
    return tr("Wasted") if wastes_more_than_spoils(case) else tr("Spoiled")
