"""The usual practice product by product: what each customer gets, from which batch, and the lots behind that."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Goods, Plan, Route
from freshroute.model.data.products import Product
from freshroute.model.data.site_tables import Array
from freshroute.model.editing.calling_days import calls_at
from freshroute.model.evaluation.rules import TOLERANCE
from freshroute.model.evaluation.stock import Shelves, demand_table, opening_table


class UsualGoods:
    """`sent` is by product, site and period. A call brings what lasts until the next one, of the youngest batch."""

    def __init__(self, case: Case) -> None:
        self._case, horizon = case, len(case.periods)
        self._calls = np.array([[False] * horizon, *(calls_at(case, customer) for customer in case.customers)])
        self._ordering = np.array([False, *(customer.as_ordered for customer in case.customers)])
        self._last_use = np.zeros((len(case.products), *self._calls.shape), int)
        self.sent = np.array([self._deliveries(p, product) for p, product in enumerate(case.products)])
        self._fill_small_drops()

    def plan_with(self, routes: Sequence[Route]) -> Plan:
        """Names the batches on routes that deliver `sent`, and makes what no earlier lot has left over."""
        case, horizon = self._case, len(self._case.periods)
        period_of = {period.name: index for index, period in enumerate(case.periods)}
        site_of = {customer.name: site for site, customer in enumerate(case.customers, 1)}
        plants = {product.name: (p, _Batches(case, product)) for p, product in enumerate(case.products)}
        named, bare = [], Plan(production=(0.0,) * horizon)
        for route in sorted(routes, key=lambda route: period_of[route.period]):
            period, stops = period_of[route.period], []
            for stop in route.stops:
                goods: list[Goods] = []
                for name, quantity, _ in bare.goods_of(case, stop):
                    p, plant = plants[name]
                    goods += plant.ship(period, quantity, self._last_use[p, site_of[stop.customer], period])
                stops.append(stop._replace(goods=tuple(goods)))
            named.append(replace(route, stops=tuple(stops)))
        lots = {name: plant.lots for name, (_, plant) in plants.items()}
        for index, when in enumerate(case.periods):
            lacking = when.production_minimum - sum(p.size * lots[p.name][index] for p in case.products)
            lots[case.product.name][index] += case.product.rounded_up(max(0.0, lacking) / case.product.size)
        return replace(bare, routes=tuple(named)).with_lots(case, {name: tuple(row) for name, row in lots.items()})

    def _fill_small_drops(self) -> None:
        """With more of what they hold most of. An order stays as it is."""
        products, least = self._case.products, self._case.rules.minimum_drop
        rooms = self.sent * np.array([product.size for product in products])[:, None, None]
        drops = rooms.sum(axis=0)
        for site, period in np.argwhere((drops > 0) & (drops < least) & ~self._ordering[:, None]):
            p = int(rooms[:, site, period].argmax())
            self.sent[p, site, period] += products[p].rounded_up((least - drops[site, period]) / products[p].size)

    def _deliveries(self, p: int, product: Product) -> Array:
        case, everyone, horizon = self._case, slice(None), len(self._case.periods)
        demand, opening = demand_table(case, product), opening_table(case, product)
        safety = np.array([0.0, *(case.safety_of(customer, product) for customer in case.customers)])
        ages, life = _youngest_ages(case, product), product.shelf_life
        sent, shelves = np.zeros(demand.shape), Shelves(product, opening, horizon, max(age or 0 for age in ages))
        calls = self._calls & [age is not None for age in ages]
        for period, age in enumerate(ages):
            shelves.start_period()
            if age is not None:
                needed = self._needed(p, period, age, shelves.units.copy(), demand, safety, calls)
                sent[:, period] = [product.rounded_up(units) for units in needed / (1 - product.transit_loss)]
                # What rounding adds may come from a batch that does not last.
                shelves.add(np.arange(len(sent)), age, needed if life else sent[:, period] * (1 - product.transit_loss))
            shelves.take(everyone, shelves.oldest_first(everyone, demand[:, period]))
            shelves.discard(self._ordering, 0)
            if life:
                shelves.discard(everyone, life - 1)
        return sent

    def _needed(self, p: int, first: int, age: int, stock: Array, demand: Array, safety: Array, calls: Array) -> Array:
        """By site, what must arrive now, beside the `stock` by age, to last until the next call or until it is old."""
        product, horizon = self._case.products[p], demand.shape[1]
        life = product.shelf_life or horizon + stock.shape[1]
        used, needed, waiting = np.zeros(len(stock)), np.zeros(len(stock)), calls[:, first].astype(bool)
        for later in range(min(horizon - first, life - age)):
            share = product.keep**later
            if not waiting.any() or share < TOLERANCE:
                break
            older = np.cumsum(stock[:, ::-1], axis=1)[:, ::-1] - stock
            taken = np.clip(demand[:, first + later, None] - older, 0, stock)
            used += waiting * (demand[:, first + later] - taken.sum(axis=1)) / share
            stock = (stock - taken)[:, : max(0, life - 1 - later)]
            reserve = waiting * np.maximum(0, safety - stock.sum(axis=1)) / share
            needed = np.maximum(needed, used + reserve)
            # Safety stock is counted on for as long as the youngest batch keeps.
            self._last_use[p, waiting, first] = np.where(safety > 0, first + life - 1 - age, first + later)[waiting]
            waiting &= ~self._ordering & ~calls[:, min(horizon - 1, first + later + 1)].astype(bool)
            stock = stock * product.keep
        return np.where(needed > TOLERANCE, needed, 0)


def _youngest_ages(case: Case, product: Product) -> list[int | None]:
    """By period. Until the first lot is ready there is only the plant's opening stock, if that."""
    opening = case.opening_of(case.plant, product)

    def exists(age: int, period: int) -> bool:
        if age > period:
            return any(opening[age - period - 1 : age - period])
        return not product.shelf_life or period - age <= _latest_lot(case, product, period)

    return [next((age for age in product.shipping_ages if exists(age, at)), None) for at in range(len(case.periods))]


def _latest_lot(case: Case, product: Product, period: int) -> int:
    """When to make what is shipped in the period: as late as can be, but not while the line stands still."""
    latest = period - product.shipping_ages.start
    earliest = max(0, period - product.shipping_ages.stop + 1) if product.shelf_life else 0
    return next((made for made in range(latest, earliest - 1, -1) if case.can_make(product, made)), latest)


class _Batches:
    """One product at the plant. Periods are shipped in order."""

    def __init__(self, case: Case, product: Product) -> None:
        self._case, self._product, self.lots = case, product, [0.0] * len(case.periods)
        opening = case.opening_of(case.plant, product)
        self._left = {-1 - age: units for age, units in reversed(list(enumerate(opening)))}  # by period made
        self._now = -1

    def ship(self, period: int, quantity: float, last_use: int) -> list[Goods]:
        product, life, goods = self._product, self._product.shelf_life, dict[int, float]()
        if period > self._now:
            share, self._now = product.keep ** (period - self._now), period
            self._left = {made: units * share for made, units in self._left.items() if units > TOLERANCE}
        for made, units in self._left.items():
            if not life or (period - made in product.shipping_ages and last_use - made < life):
                goods[made] = min(quantity, product.rounded_down(units))
                self._left[made], quantity = units - goods[made], quantity - goods[made]
        if quantity > TOLERANCE:
            made = _latest_lot(self._case, product, period)
            goods[made] = goods.get(made, 0.0) + quantity
            if made >= 0:  # else the opening stock is short, which the evaluation points out
                share, left = max(TOLERANCE, product.keep ** (period - made)), self._left.get(made, 0.0)
                more = product.rounded_up(max((quantity - left) / share, product.minimum_lot - self.lots[made]))
                self.lots[made] += more
                self._left[made] = left + more * share - quantity
        if not life:
            return [Goods(product.name, sum(goods.values()))]
        return [Goods(product.name, units, period - made) for made, units in goods.items() if units > TOLERANCE]
