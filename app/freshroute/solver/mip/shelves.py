"""One product at one customer in a model."""

import math
from collections import defaultdict

import numpy as np

from freshroute.solver.data.instance import Instance, Table
from freshroute.solver.mip.linear import LinearModel, Terms
from freshroute.solver.mip.plant import shipping_ages


class ShelfModel:
    """Variables by period: `sent` has one for each age, and `on_hand` and `left` one for each batch.

    Unless `in_order`, a customer may use a newer batch before an older one, which can only lower the cost.
    """

    def __init__(self, model: LinearModel, instance: Instance, p: int, site: int, most: Table, in_order: bool) -> None:
        """`most` bounds the room that planned trips bring in each period."""
        goods = instance.goods
        product, lines, opening = goods.products[p], goods.locked[p], goods.opening[p][site]
        self._model, self._product, self._ordering = model, product, goods.ordering[site]
        self._holding = instance.sites[site].holding * product.room
        locked: dict[int, list[tuple[int, float]]] = defaultdict(list)
        for index in np.flatnonzero(lines.site == site):
            locked[lines.period[index]].append((int(lines.age[index]), lines.quantity[index]))
        batches = {
            age: model.variable(units, units)
            for age, units in enumerate(opening if product.life else [opening.sum()])
            if units
        }
        self.sent: list[dict[int, int]] = []
        self.short: list[int] = []
        self.on_hand: list[Terms] = []
        self.left: list[Terms] = []
        ever = opening.sum() + most.sum() / product.room + lines.quantity.sum()
        for period, demand in enumerate(goods.demand[p, site]):
            ages = shipping_ages(instance, p, period) if most[period] > 0 else []
            upper = np.floor(most[period] / product.room + 1e-7) if product.whole else most[period] / product.room
            self.sent.append({age: model.variable(upper=upper, integer=product.whole) for age in ages})
            arriving = [*self.sent[-1].items(), *((age, model.variable(units, units)) for age, units in locked[period])]
            optional = goods.optional[p, site]
            self.short.append(model.variable(upper=demand * optional, cost=product.shortage if optional else 0.0))
            sources = self._sources(batches, arriving)
            batches = self._use(sources, demand, ever if in_order else None)
            model.require(self.left[-1], lower=goods.safety[p, site] or -math.inf)

    def _sources(self, batches: dict[int, int], arriving: list[tuple[int, int]]) -> dict[int, Terms]:
        """What each batch is made up of when the period's deliveries are in."""
        product, sources = self._product, defaultdict(list)
        self._model.add_cost(((batch, 1 - product.keep) for batch in batches.values()), product.disposal)
        self._model.add_cost(((sent, product.loss) for _, sent in arriving), product.disposal)
        for age, batch in batches.items():
            sources[age + bool(product.life)].append((batch, product.keep))
        for age, sent in arriving:
            sources[age].append((sent, 1 - product.loss))
        self.on_hand.append([term for terms in sources.values() for term in terms])
        return sources

    def _use(self, sources: dict[int, Terms], demand: float, ever: float | None) -> dict[int, int]:
        """Returns the batches that stay. With `ever`, the most that there can be, the oldest goes first."""
        model, product = self._model, self._product
        stays = {age: not self._ordering and (not product.life or age < product.life - 1) for age in sorted(sources)}
        left = {age: model.variable(cost=self._holding if stays[age] else product.disposal) for age in stays}
        used = {age: [*sources[age], (left[age], -1.0)] for age in stays}
        model.require([*(term for terms in used.values() for term in terms), (self.short[-1], 1)], demand, demand)
        for age in used if len(used) > 1 else ():
            model.require(used[age], lower=0)
        if self._ordering:
            rounding = (1 - product.loss) * (1 - 1e-4) * product.whole
            model.require(((batch, 1) for batch in left.values()), upper=rounding)
        elif ever is not None and demand:
            for age in list(stays)[1:]:
                used_up = model.variable(upper=1, integer=True)
                model.require([*((left[older], 1) for older in left if older >= age), (used_up, ever)], upper=ever)
                newer = (term for younger in used if younger < age for term in used[younger])
                model.require([*newer, (used_up, -demand)], upper=0)
        self.left.append([(left[age], 1.0) for age in stays if stays[age]])
        return {age: left[age] for age in stays if stays[age]}
