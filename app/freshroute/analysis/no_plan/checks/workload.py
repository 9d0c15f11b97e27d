"""Proofs that a line, the plant or the trucks' weight limits cannot cope with all products together."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from freshroute.analysis.no_plan.advice import joined, units
from freshroute.analysis.no_plan.checks.reach import SLACK
from freshroute.analysis.no_plan.findings import Reason
from freshroute.analysis.no_plan.levers import Lever, Limit
from freshroute.model.data.case import Case
from freshroute.model.data.fields import or_unlimited
from freshroute.model.evaluation.rules import Rule
from freshroute.solver.data.instance import Instance, Table
from freshroute.text.shown import amount
from freshroute.text.translation import marked, tr

_LONGEST_RUN = 12  # periods taken together, except from the first period on


class _Overload(NamedTuple):
    excess: float  # in each period
    periods: range
    needed: float
    products: list[str]


class WorkloadChecks:
    def __init__(self, case: Case, instance: Instance) -> None:
        self._case, self._goods, self._horizon = case, instance.goods, instance.horizon
        goods = self._goods
        # By product, site and period, what must be shipped. The opening stock is set against the earliest demand.
        opening = np.array([by_age.sum(axis=1) for by_age in goods.opening])[..., None]
        total = np.maximum(0, (goods.demand * ~goods.optional[..., None]).cumsum(axis=2) - opening)
        shipped = np.diff(total, axis=2, prepend=0) / (1 - goods.products.loss)[:, None, None]
        self._ordered, self._stocked = (shipped[:, sites].sum(axis=1) for sites in (goods.ordering, ~goods.ordering))
        self._lots = [] if goods.plain else [self._lots_from(first) for first in range(instance.horizon)]

    def lines(self) -> Iterator[Reason]:
        products = self._goods.products
        for row, line in enumerate(self._case.lines):
            on_line = products.line == row
            if worst := self._overload(products.hours_each * on_line, products.changeover * on_line, line.hours):
                yield Reason(
                    sentence=tr(
                        "{making} takes at least {needed} h on {line}, which has {most} h.",
                        making=self._making(worst),
                        needed=amount(worst.needed),
                        line=line.name,
                        most=amount(sum(line.hours[at] for at in worst.periods)),
                    ),
                    rule=Rule.LINE_HOURS,
                    period=self._case.periods[worst.periods[-1]].name,
                    line=line.name,
                    changes={Limit(Lever.LINE_HOURS, row, at): line.hours[at] + worst.excess for at in worst.periods},
                )

    def capacity(self) -> Iterator[Reason]:
        case, room = self._case, self._goods.products.room
        most = tuple(or_unlimited(period.production_capacity) for period in case.periods)
        if worst := self._overload(room, 0 * room, most):
            yield Reason(
                sentence=tr(
                    "{making} comes to at least {quantity}, but the plant can make {most}.",
                    making=self._making(worst),
                    quantity=units(case, worst.needed),
                    most=amount(sum(most[at] for at in worst.periods)),
                ),
                rule=Rule.PRODUCTION_CAPACITY,
                period=case.periods[worst.periods[-1]].name,
                changes={Limit(Lever.PRODUCTION_CAPACITY, period=at): most[at] + worst.excess for at in worst.periods},
            )

    def weight(self) -> Iterator[Reason]:
        """Of each period's orders, and of all that is needed up to each period."""
        case, weights = self._case, self._goods.products.weight
        if not weights.any():
            return
        loads = np.array(
            [[case.most_trips(t, period) * (1 + t.reloads) for t in case.trucks] for period in case.periods]
        )
        limits = np.array([or_unlimited(truck.max_weight) for truck in case.trucks])
        carried = (loads * np.where(loads > 0, limits, 0)).sum(axis=1)
        ordered, everything = weights @ self._ordered, (weights @ (self._ordered + self._stocked)).cumsum()
        for what, needed, most, trips in (
            (
                marked("The orders for {period} weigh at least {weight} kg, but the trucks may carry {most} kg."),
                ordered,
                carried,
                loads,
            ),
            (
                marked(
                    "What the customers need up to {period} weighs at least {weight} "
                    "kg, but the trucks may carry {most} kg."
                ),
                everything,
                carried.cumsum(),
                loads.cumsum(axis=0),
            ),
        ):
            excess = np.where(most > 0, needed - most * (1 + 1e-9), 0)
            if (over := np.flatnonzero(excess > SLACK)).size:
                at = int(over[0])
                row, name = int(trips[at].argmax()), case.periods[at].name
                yield Reason(
                    sentence=tr(what, period=name, weight=amount(math.floor(needed[at])), most=amount(most[at])),
                    rule=Rule.WEIGHT,
                    period=name,
                    changes={Limit(Lever.WEIGHT, row): limits[row] + (excess / np.maximum(1, trips[:, row])).max()},
                )
                return

    def _lots_from(self, first: int) -> Table:
        """By product and last period, the least that must be made from `first` on: nothing older would still do."""
        horizon = self._horizon
        lasts = np.arange(first, min(horizon, first + _LONGEST_RUN) if first else horizon)
        lots = np.zeros((len(self._ordered), len(lasts)))
        for p, product in enumerate(self._goods.products):
            if first and not product.life:
                continue
            for shipped, oldest in ((self._ordered[p], product.oldest), (self._stocked[p], product.life - 1)):
                total = np.concatenate([[0], shipped.cumsum()])
                since = min(horizon, first + max(0, oldest)) if first else 0
                lots[p] += np.maximum(0, total[np.minimum(horizon, lasts + product.ready + 1)] - total[since])
            lots[p] -= 0 if first else self._goods.opening[p][0].sum()
            lots[p] = np.where(lots[p] > SLACK, np.maximum(lots[p], product.minimum_lot), 0)
        return lots

    def _overload(self, each: Table, per_lot: Table, available: tuple[float, ...]) -> _Overload | None:
        """The run of periods that lacks the most in each of them."""
        worst = None
        for first, lots in enumerate(self._lots):
            needs = each[:, None] * lots + per_lot[:, None] * (lots > 0)
            lacking = needs.sum(axis=0) - np.cumsum(available[first : first + lots.shape[1]]) * (1 + 1e-9)
            excess = lacking / np.arange(1, len(lacking) + 1)
            if excess[at := int(excess.argmax())] > (worst.excess if worst else SLACK):
                names = [self._case.products[p].name for p in np.argsort(-needs[:, at]) if needs[p, at]]
                worst = _Overload(float(excess[at]), range(first, first + at + 1), float(needs[:, at].sum()), names)
        return worst

    def _making(self, run: _Overload) -> str:
        first, last = (self._case.periods[run.periods[end]].name for end in (0, -1))
        products = joined(run.products, most=4)
        if len(run.periods) == 1:
            return tr("What must be made of {products} in {first}", products=products, first=first)
        return tr("What must be made of {products} from {first} to {last}", products=products, first=first, last=last)
