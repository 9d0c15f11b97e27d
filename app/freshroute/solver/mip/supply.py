"""Production and stock as a model. Alone it ignores the roads, so a case that it cannot serve has no plan."""

import math
from collections.abc import Mapping

import numpy as np

from freshroute.solver.data.instance import Instance, Table
from freshroute.solver.mip.linear import LinearModel, ModelResult, Terms
from freshroute.solver.mip.plant import PlantModel
from freshroute.solver.mip.shelves import ShelfModel

_MOST_BATCHES = 20_000


def fits_a_model(instance: Instance, most: int) -> bool:
    """Whether a range of products has at most so many batches at all its customers in all periods."""
    goods = instance.goods
    ages = np.clip(goods.products.life, 1, instance.horizon)
    return bool(goods.plain or ages.sum() * instance.terms.size <= most)


def most_deliverable(instance: Instance) -> Table:
    """By site and period, the most that planned trips can bring."""
    terms, sites, keep = instance.terms, instance.sites, instance.rules.keep
    left = np.repeat(sites.safety[:, None], instance.horizon, axis=1)
    left[:, 0] = sites.opening
    room = terms.ceiling + terms.demand - terms.locked - keep * left
    largest = np.where(instance.fleet > 0, instance.trucks.capacity, 0).max(axis=1)
    carried = np.minimum(terms.visits * largest, instance.carried)
    most = np.maximum(0, np.minimum(room, carried))
    most = np.floor(most + 1e-7) if instance.rules.whole else most
    return np.where(most >= instance.rules.least_drop, most, 0)


class SupplyModel:
    """`delivered[site][period]` is the variable for the room that planned trips bring.

    Unless `complete`, a customer gets only the products that it uses. `in_order` is that of `ShelfModel`.
    """

    def __init__(self, instance: Instance, complete: bool = True, in_order: bool = False, most: Table = None) -> None:
        self.instance, self.model, goods = instance, LinearModel(), instance.goods
        self.model.constant = instance.rules.locked_cost
        self.most = most_deliverable(instance) if most is None else most
        used = goods.demand.any(axis=2) | (goods.safety > 0) | [table.any(axis=1) for table in goods.opening]
        for row, lines in zip(used, goods.locked, strict=True):
            row[lines.site] = True
        self.shelves = {
            site: {
                p: ShelfModel(self.model, instance, p, site, self.most[site], in_order)
                for p in range(len(goods.products))
                if complete or used[p, site]
            }
            for site in instance.customers
        }
        self.delivered = {site: [self._add_room(site, t) for t in range(instance.horizon)] for site in self.shelves}
        for period, room in enumerate(instance.carried):
            self.model.require(((row[period], 1) for row in self.delivered.values()), upper=room)
        shipped = np.minimum(self.most.sum(axis=0), instance.carried) / goods.products.room[:, None]
        self.plant = PlantModel(self.model, instance, self._shipped, shipped)

    def minimise(self, seconds: float | None, hint: Mapping[int, float] | None = None) -> ModelResult:
        """The least cost; where waste costs nothing, also the least made and delivered at that cost."""
        outcome = self.model.minimise(seconds, hint)
        if not self.instance.waste_is_free:
            return outcome
        moved = [(variable, 1.0) for row in (*self.plant.made, *self.delivered.values()) for variable in row]
        return self.model.break_ties(outcome, moved, seconds and seconds / 4)

    def _add_room(self, site: int, period: int) -> int:
        model, goods, shelves = self.model, self.instance.goods, self.shelves[site]
        room = goods.products.room
        stored = ((p, (s.on_hand if goods.after_delivery else s.left)[period]) for p, s in shelves.items())
        model.require(
            ((batch, room[p] * share) for p, terms in stored for batch, share in terms), upper=goods.storage[site]
        )
        sent = [(variable, room[p]) for p, shelf in shelves.items() for variable in shelf.sent[period].values()]
        if goods.plain and sent:
            return sent[0][0]
        delivered = model.variable(upper=self.most[site, period])
        model.require([*sent, (delivered, -1)], 0, 0)
        return delivered

    def _shipped(self, p: int, period: int, age: int) -> Terms:
        by_age = (shelves[p].sent[period] for shelves in self.shelves.values() if p in shelves)
        return [(sent[age], 1.0) for sent in by_age if age in sent]


def cannot_be_supplied(instance: Instance, seconds: float | None) -> bool:
    """Whether it is proven that stock, production and the fleet's room alone leave no plan."""
    return (
        fits_a_model(instance, _MOST_BATCHES)
        and SupplyModel(instance).model.minimise(seconds, gap=1e9).bound == math.inf
    )
