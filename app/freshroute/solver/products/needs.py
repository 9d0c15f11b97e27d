"""What each customer needs of each product, if a truck came on every day that one can."""

from typing import NamedTuple

import numpy as np

from freshroute.model.data.case import Case
from freshroute.model.data.products import Product
from freshroute.model.evaluation.stock import Shelves
from freshroute.solver.data.instance import Instance, Table
from freshroute.solver.mip.lots import Orders
from freshroute.solver.mip.plant import shipping_ages

NONE = 10**6  # as an age: the plant has no batch to ship


class Needs(NamedTuple):
    """Tables by product, site and period.

    `units` must be shipped by that period, and be usable until `last_use`. `stored` is the room, by site and period,
    that then counts against storage. `youngest` is by product and period: the least age that the plant can ship.
    """

    units: Table
    last_use: Table
    stored: Table
    youngest: Table
    met: bool  # whether all demand that must be met can be


def needs_of(case: Case, instance: Instance, may_make: Table) -> Needs:
    """`may_make` says by product and period whether there can be a lot."""
    goods, youngest = instance.goods, _youngest(instance, may_make)
    callable_ = (instance.terms.visits > 0) & (instance.admits @ (instance.fleet > 0).T)
    units, last_use = np.zeros(goods.demand.shape), np.zeros(goods.demand.shape, np.int32)
    stored, met = np.zeros(instance.terms.shape), True
    for p, product in enumerate(case.products):
        shelf = _JustInTime(product, instance, p, callable_ & (youngest[p] < NONE), youngest[p])
        units[p], last_use[p] = shelf.sent, shelf.last_use
        stored += product.size * shelf.stored
        met &= not (shelf.unmet & ~goods.optional[p]).any()
    return Needs(units, last_use, stored, youngest, met)


def orders_for(instance: Instance, needs: Needs) -> Orders:
    """What the plant would have to ship if every need were met at the last moment."""
    products, (p, site, period) = instance.goods.products, np.nonzero(needs.units)
    lasting = needs.last_use[p, site, period] - period
    oldest = np.clip(products.life[p] - 1 - lasting, 0, products.oldest[p]) * (products.life[p] > 0)
    wanted, fixed, optional = np.zeros((3, len(products), instance.horizon, oldest.max(initial=0) + 1))
    np.add.at(wanted, (p, period, oldest), needs.units[p, site, period])
    np.add.at(optional, (p, period, oldest), needs.units[p, site, period] * instance.goods.optional[p, site])
    return Orders(wanted, fixed, optional)


def _youngest(instance: Instance, may_make: Table) -> Table:
    youngest = np.full(may_make.shape, NONE)
    for p, product in enumerate(instance.goods.products):
        for period in range(instance.horizon):
            if product.life:
                ages = (age for age in shipping_ages(instance, p, period) if age > period or may_make[p, period - age])
                youngest[p, period] = next(ages, NONE)
            elif may_make[p, : period + 1].any() or instance.goods.opening[p][0].any():
                youngest[p, period] = 0
    return youngest


class _JustInTime:
    """Plays one product's shelves forward. Whatever is lacking is put on the last trip that could have brought it."""

    def __init__(self, product: Product, instance: Instance, p: int, possible: Table, youngest: Table) -> None:
        goods, horizon = instance.goods, instance.horizon
        self._product, self._youngest, self._ordering = product, youngest, goods.ordering
        self.sent, self.stored = np.zeros((2, *possible.shape))
        self.last_use, self.unmet = (
            np.zeros(possible.shape, np.int32) + np.arange(horizon, dtype=np.int32),
            np.zeros(len(possible), bool),
        )
        self._last_call = np.maximum.accumulate(np.where(possible, np.arange(horizon), -1), axis=1)
        opening, lines, everyone = goods.opening[p].copy(), goods.locked[p], slice(None)
        opening[0] = 0
        oldest = max(lines.age.max(initial=0), product.shelf_life or 0)
        self._shelves = shelves = Shelves(
            product, opening, horizon, min(oldest, horizon + opening.shape[1] + lines.age.max(initial=0))
        )
        for period, demand in enumerate(goods.demand[p].T):
            shelves.start_period()
            now = lines.period == period
            shelves.add(lines.site[now], lines.age[now], lines.quantity[now] * (1 - product.transit_loss))
            self._bring(period, demand - shelves.units.sum(axis=1), period)
            on_hand = shelves.units.sum(axis=1)
            shelves.take(everyone, shelves.oldest_first(everyone, demand))
            shelves.discard(goods.ordering, 0)
            if product.shelf_life:
                shelves.discard(everyone, product.shelf_life - 1)
            left = shelves.units.sum(axis=1)
            self._bring(period, goods.safety[p] - left, period + 1)
            closing = shelves.units.sum(axis=1)
            self.stored[:, period] += on_hand + closing - left if goods.after_delivery else closing
            if product.shelf_life and goods.safety[p].any():
                self._note_what_stays(period, np.where(goods.safety[p] > 0, closing, 0))

    def _bring(self, period: int, lacking: Table, usable_until: int) -> None:
        product, sites = self._product, np.flatnonzero(lacking > 1e-9)
        calls = self._last_call[sites, period]
        ages = (period - calls + self._youngest[calls]) * bool(product.shelf_life)
        share = product.keep ** (period - calls) * (1 - product.transit_loss)
        lasts = ages + usable_until - period < (product.shelf_life or NONE)
        able = (calls >= 0) & lasts & (share > 1e-9) & ((calls == period) | ~self._ordering[sites])
        self.unmet[sites[~able]] = True
        sites, calls, ages, share = sites[able], calls[able], ages[able], share[able]
        more = lacking[sites] / share
        if product.whole_units and not product.shelf_life:  # with a shelf life, nothing counts on what rounding adds
            more = np.ceil(more - 1e-9)
        self.sent[sites, calls] += more
        self.last_use[sites, calls] = usable_until
        self._shelves.add(sites, ages, more * share)
        for earlier in range(calls.min(initial=period), period):
            waiting = more * (1 - product.transit_loss) * product.keep ** np.maximum(0, earlier - calls)
            self.stored[sites, earlier] += waiting * (calls <= earlier)

    def _note_what_stays(self, period: int, closing: Table) -> None:
        """The newest deliveries make up the closing stock, so they must last into the next period."""
        product, life = self._product, self._product.shelf_life or 0
        for call in range(period, max(-1, period - life), -1):
            stays = (closing > 1e-9) & (period + 1 - call + self._youngest[call] < life)
            self.last_use[stays, call] = period + 1
            closing = closing - self.sent[:, call] * (1 - product.transit_loss) * product.keep ** (period - call)
