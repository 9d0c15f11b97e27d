"""The cheapest lots and batches for given shipments."""

import math
from typing import Any, NamedTuple

import numpy as np

from freshroute.solver.data.instance import Instance, Table
from freshroute.solver.data.solution import Solution
from freshroute.solver.data.task import Found
from freshroute.solver.mip.linear import LinearModel, Terms
from freshroute.solver.mip.plant import PlantModel, shipping_ages

_PERIODS_IN_A_CUT = 5
_FEW_SETUPS = 40


class Orders(NamedTuple):
    """Tables by product and period. `wanted` is also by the greatest age that will do, and `fixed` by the very age.

    `optional` is the part of `wanted` that may stay behind, at the product's shortage cost.
    """

    wanted: Table
    fixed: Table
    optional: Table


class Supply(NamedTuple):
    """`batches` has, by product, period and age, the units that go to `Orders.wanted`."""

    lots: Table
    batches: Table
    cost: float


class LotModel:
    """With `elastic`, any unit may stay behind at a high price, which shows where the plant cannot keep up."""

    def __init__(
        self, instance: Instance, orders: Orders, freshness_weight: float = 0.0, elastic: bool = False
    ) -> None:
        self._instance, self._orders, self._model = instance, orders, LinearModel()
        self._sent: dict[tuple[int, int, int], int] = {}
        self._fixed = {at: self._model.variable(orders.fixed[at], orders.fixed[at]) for at in _places(orders.fixed)}
        self._short: dict[tuple[int, int], int] = {}
        self._totals, self._worth = orders.wanted.sum(axis=2), freshness_weight / max(instance.rules.total_demand, 1e-9)
        for p, period in _places(self._totals):
            self._add_order(p, period, elastic)
        shipped = self._totals + orders.fixed.sum(axis=2)
        self._plant = PlantModel(self._model, instance, self._shipped, shipped, whole=False)
        for p in range(len(instance.goods.products)):
            self._tie_to_setups(p)

    def solve(self, seconds: float | None, setups: Table = None, gap: float = 1e-6) -> tuple[Supply | None, bool]:
        """The best supply found, and whether it is proven that there is none. `setups` is a pattern to start from."""
        model, plant, whole = self._model, self._plant, self._instance.goods.products.whole
        flags = [setup for row in plant.setups for setup in row]
        hint = None if setups is None else dict(zip(flags, map(float, setups.ravel()), strict=True))
        integers = [made for p, row in enumerate(plant.made) if whole[p] for made in row]
        integers += [sent for (p, _, _), sent in self._sent.items() if whole[p]]
        # Whole units slow the choice of setups a great deal, and seldom change it.
        loose = result = model.minimise(seconds and 0.85 * seconds, hint, gap)
        if loose.values is not None and any(abs(loose.values[i] - round(loose.values[i])) > 1e-6 for i in integers):
            model.make_integer(integers)
            pattern = {flag: float(round(loose.values[flag])) for flag in flags}
            if len(flags) > _FEW_SETUPS:
                for flag in (flag for flag in flags if pattern[flag]):
                    model.fix(flag, 1.0)
            result = model.minimise(
                seconds and max(0.15 * seconds, 1.0), pattern, max(gap, 1e-5 * (len(flags) > _FEW_SETUPS))
            )
        if self._instance.waste_is_free:
            result = model.break_ties(
                result, [(made, 1.0) for row in plant.made for made in row], seconds and 0.1 * seconds
            )
        if result.values is None:
            return None, loose.bound == math.inf
        values, batches = np.array(result.values), np.zeros_like(self._orders.wanted)
        values[integers] = values[integers].round()
        for at, sent in self._sent.items():
            batches[at] = max(0.0, values[sent])
        made = values[np.array(plant.made)] * (values[np.array(plant.setups)] > 0.5)
        return Supply(made, batches, result.cost), False

    def _add_order(self, p: int, period: int, elastic: bool) -> None:
        model, product, wanted = self._model, self._instance.goods.products[p], self._orders.wanted[p, period]
        total, oldest = self._totals[p, period], np.flatnonzero(wanted)[-1]
        optional = np.cumsum(wanted if elastic else self._orders.optional[p, period])
        price = 100 * (1 + product.unit_cost + product.setup_cost) if elastic else product.shortage * (1 - product.loss)
        short = model.variable(upper=optional[-1], cost=price if optional[-1] else 0.0)
        self._short[p, period], so_far, needed = short, [(short, 1.0)], np.cumsum(wanted)
        ages = shipping_ages(self._instance, p, period)
        for age in range(oldest + 1):
            if age in ages:
                staleness = 1 - product.keep**age * (1 - age / product.life) if product.life else 0.0
                self._sent[p, period, age] = model.variable(upper=total, cost=self._worth * product.room * staleness)
                so_far.append((self._sent[p, period, age], 1.0))
            if wanted[age]:
                model.require(so_far, needed[age], total)
                if optional[age] < optional[-1]:  # what others go without frees no newer batch for these
                    model.require(so_far[1:], lower=needed[age] - optional[age])

    def _shipped(self, p: int, period: int, age: int) -> Terms:
        return [(table[p, period, age], 1.0) for table in (self._sent, self._fixed) if (p, period, age) in table]

    def _tie_to_setups(self, p: int) -> None:
        """Without these, a sliver of a setup would do for a whole lot, and the bound would say little."""
        model, product, setups, totals = (
            self._model,
            self._instance.goods.products[p],
            self._plant.setups[p],
            self._totals[p],
        )
        for period in range(self._instance.horizon):
            if product.life:
                for age in range(min(period, product.oldest) + 1):
                    if (sent := self._sent.get((p, period, age))) is not None:
                        most = self._orders.wanted[p, period, age:].sum()
                        model.require([(sent, 1), (setups[period - age], -most)], upper=0)
                continue
            model.add_cost(self._plant.left[p][period], self._worth * product.room * (1 - product.keep))
            terms = [(batch, product.keep) for batch, _ in self._plant.left[p][period - 1]] if period else []
            needed = 0.0 if period else -product.keep * self._instance.goods.opening[p][0].sum()
            for last in range(period, min(period + _PERIODS_IN_A_CUT, len(totals))):
                if totals[last]:
                    terms += [
                        (self._short[p, last], 1.0),
                        *((setup, totals[last]) for setup in setups[period : last + 1]),
                    ]
                    model.require(terms, lower=(needed := needed + totals[last]))


def best_lots(instance: Instance, solution: Solution, seconds: float | None) -> Found | None:
    """For a plain instance: with the cheapest production for its shipments. The value is the plant's cost alone."""
    wanted = np.zeros((1, instance.horizon, 1))
    for trip in solution.trips:
        wanted[0, trip.period] += sum(trip.quantities)
    supply, _ = LotModel(instance, Orders(wanted, 0 * wanted, 0 * wanted)).solve(seconds, gap=1e-7)
    return supply and Found(supply.cost, Solution(tuple(supply.lots[0].tolist()), solution.trips))


def _places(table: Table) -> list[Any]:
    return list(map(tuple, np.argwhere(table > 1e-9).tolist()))
