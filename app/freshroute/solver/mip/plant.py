"""The plant in a model: lots, lines, workers, and its stock batch by batch."""

import math
from collections import defaultdict
from collections.abc import Callable

import numpy as np

from freshroute.solver.data.instance import Instance, Table
from freshroute.solver.mip.linear import LinearModel, Terms

Shipped = Callable[[int, int, int], Terms]  # of a product, in a period, at an age


def shipping_ages(instance: Instance, p: int, period: int) -> list[int]:
    """Those at which the plant could have the product."""
    product, opening = instance.goods.products[p], instance.goods.opening[p][0]
    ages = range(product.ready, min(product.oldest, period + len(opening)) + 1)
    return [age for age in ages if age <= period or opening[age - period - 1] > 0]


def largest_lots(instance: Instance) -> Table:
    """By product and period, as far as capacity, the line and the locks go."""
    goods, products = instance.goods, instance.goods.products
    most = instance.periods.most / products.room[:, None]
    for row, product in zip(most, products, strict=True):
        if product.line >= 0:
            hours = goods.line_hours[product.line] - product.changeover
            by_line = hours / product.hours_each if product.hours_each else math.inf
            row[:] = np.minimum(row, np.where(hours < -1e-9, 0, np.maximum(0, by_line)))
        row[:] = np.floor(row + 1e-7) if product.whole else row
        row[row < product.minimum_lot - 1e-9] = 0
    return np.where(np.isnan(goods.locked_lots), most, goods.locked_lots)


class PlantModel:
    """`made`, `setups` and `left` are variables by product and period; `left` has one for each batch that stays.

    `most_shipped` bounds what planned trips take of each product in each period. Without `whole`, lots may have parts.
    """

    def __init__(
        self, model: LinearModel, instance: Instance, shipped: Shipped, most_shipped: Table, whole: bool = True
    ) -> None:
        self._model, self._instance, self._shipped = model, instance, shipped
        self.made: list[list[int]] = []
        self.setups: list[list[int]] = []
        self.left: list[list[Terms]] = []
        for p, largest in enumerate(largest_lots(instance)):
            self._add_lots(p, largest, most_shipped[p], whole)
            self._add_stock(p)
        self._add_shared_limits()

    def _add_lots(self, p: int, largest: Table, shipped: Table, whole: bool) -> None:
        model, instance, goods = self._model, self._instance, self._instance.goods
        product, locked = goods.products[p], goods.locked[p]
        shipped = shipped + np.bincount(locked.period, locked.quantity, instance.horizon)
        self.made.append([])
        self.setups.append([])
        for period, usable in enumerate(self._usable(p, shipped)):
            forced = instance.periods[period].least / product.room
            most = min(largest[period], math.ceil(max(usable, forced, product.minimum_lot)))
            kept = goods.locked_lots[p, period]
            least, most = (0.0, most) if math.isnan(kept) else (kept, kept)
            made = model.variable(least, most, product.unit_cost, whole and product.whole)
            setup = model.variable(float(least > 0), float(most > 0), product.setup_cost, True)
            model.require([(made, 1), (setup, -most)], upper=0)
            if product.minimum_lot:
                model.require([(made, 1), (setup, -product.minimum_lot)], lower=0)
            self.made[p].append(made)
            self.setups[p].append(setup)

    def _usable(self, p: int, shipped: Table) -> list[float]:
        """For each period, no more than all later trips could ship of its lot."""
        product, bounds, later = self._instance.goods.products[p], [], 0.0
        room = self._instance.goods.storage[0] / product.room
        for period in reversed(range(len(shipped))):
            later = min(1e12, shipped[period] + min(room, later / product.keep if product.keep else 0.0))
            within_life = shipped[period + product.ready : period + product.oldest + 1].sum()
            bounds.append(min(later, within_life / max(product.keep**product.oldest, 1e-12)) if product.life else later)
        return bounds[::-1]

    def _add_stock(self, p: int) -> None:
        """A product that keeps has one batch, of age 0."""
        model, goods = self._model, self._instance.goods
        product, lines, holding = goods.products[p], goods.locked[p], self._instance.sites[0].holding
        locked: dict[tuple[int, int], float] = defaultdict(float)
        for period, age, units in zip(lines.period.tolist(), lines.age.tolist(), lines.quantity.tolist(), strict=True):
            locked[period, age] += units
        opening = goods.opening[p][0] if product.life else [goods.opening[p][0].sum()]
        batches = {age: model.variable(units, units) for age, units in enumerate(opening) if units}
        self.left.append([])
        for period, made in enumerate(self.made[p]):
            model.add_cost(((batch, 1 - product.keep) for batch in batches.values()), product.disposal)
            sources = {age + bool(product.life): [(batch, product.keep)] for age, batch in batches.items()}
            sources[0], batches = [*sources.get(0, []), (made, 1.0)], {}
            for age in sorted({*sources, *(age for at, age in locked if at == period)}):
                stays = not product.life or age < product.oldest
                left = model.variable(cost=holding * product.room if stays else product.disposal)
                out = [(variable, -share) for variable, share in self._shipped(p, period, age)]
                model.require([*sources.get(age, []), *out, (left, -1)], locked[period, age], locked[period, age])
                batches |= {age: left} if stays else {}
            self.left[p].append([(batch, 1.0) for batch in batches.values()])

    def _add_shared_limits(self) -> None:
        model, instance, goods, production = (
            self._model,
            self._instance,
            self._instance.goods,
            self._instance.production,
        )
        products, emitted = goods.products, []
        for t, period in enumerate(instance.periods):
            room = [(made[t], size) for made, size in zip(self.made, products.room, strict=True)]
            model.require(room, period.least or -math.inf, period.most)
            if production.worker_cost:
                model.require(
                    [*room, (model.variable(cost=production.worker_cost, integer=True), -production.per_worker)],
                    upper=0,
                )
            stored = (
                (batch, size) for left, size in zip(self.left, products.room, strict=True) for batch, _ in left[t]
            )
            model.require(stored, upper=goods.storage[0])
            for line, hours in enumerate(goods.line_hours[:, t]):
                on_it = np.flatnonzero(products.line == line)
                running = [(self.made[p][t], products.hours_each[p]) for p in on_it]
                model.require([*running, *((self.setups[p][t], products.changeover[p]) for p in on_it)], upper=hours)
            emitted += [(made, size * period.co2) for made, size in room]
        model.require(emitted, upper=production.co2_limit)
        model.require([*emitted, (model.variable(cost=production.co2_penalty), -1)], upper=production.co2_free)
