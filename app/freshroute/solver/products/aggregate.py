"""All products as one, for the kernels.

Demand is the room of the needs, and stock is what has been delivered ahead of them. No more may be ahead than the store
holds and the shortest shelf life lets last, so any routes that serve this instance can be given goods.
"""

import math
from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

import numpy as np

from freshroute.model.data.case import Case
from freshroute.solver.data.instance import Instance, Table
from freshroute.solver.data.solution import Cargo, Solution
from freshroute.solver.mip.plant import largest_lots
from freshroute.solver.products.needs import NONE, needs_of

_FINEST_UNIT = 200  # of a unit of room
_LONGEST_COVER = 60  # periods


class Aggregate:
    """Quantities in `instance` are multiples of `unit` of room. The customers of `kept` get just what it gives them."""

    def __init__(self, case: Case, true: Instance, may_make: Table = None, kept: Solution | None = None) -> None:
        products = true.goods.products
        possible = largest_lots(true) > 0
        self.true, self.needs = true, needs_of(case, true, possible if may_make is None else possible & may_make)
        self.kept: dict[tuple[int, int], list[Cargo]] = defaultdict(list)
        self._cut_what_overflows()
        if kept is not None:
            self._keep(kept)
        units = np.where(products.whole[:, None, None], np.ceil(self.needs.units - 1e-9), self.needs.units)
        self._rooms = units * products.room[:, None, None]
        self._mix = self._rooms.sum(axis=(1, 2)) + 1e-9
        self._mix /= self._mix.sum()
        self.unit, whole = _common_unit(products)
        keeps = np.flatnonzero((products.life == 0) & (products.keep == 1) & (products.disposal * products.loss == 0))
        opening = [true.goods.opening[p][0].sum() * products.room[p] for p in keeps]
        self.filler = int(keeps[np.argmax(opening)]) if len(keeps) else None  # what a surplus is made up of
        tables = "rules", "production", "sites", "terms", "details", "periods", "trucks"
        copies = {name: getattr(true, name).copy() for name in tables}
        self.instance = replace(true, **copies, waste_is_free=bool(true.waste_is_free and products.keep.min() < 1))
        self.instance.rules.whole = whole
        self._set_customers()
        self._set_plant()
        self._set_margins()
        self._count_in_units()

    def fits(self, period: int, sites: slice | Table, until: int) -> Table:
        """By product, site and period from this one on, whether a need could be shipped now and last."""
        life, youngest = self.true.goods.products.life, self.needs.youngest[:, period]
        lasts = np.where(youngest < NONE, np.where(life > 0, period - youngest + life - 1, NONE), -1)
        last_use = self.needs.last_use[:, sites, period:until]
        return last_use <= lasts.reshape(-1, *[1] * (last_use.ndim - 1))

    def scaled(self, solution: Solution) -> Solution:
        """A true solution's routes, in this instance's units."""
        trips = (
            trip._replace(quantities=tuple(q / self.unit for q in trip.quantities), cargo=()) for trip in solution.trips
        )
        return Solution((1.0,) * self.true.horizon, tuple(trips))

    def vary(self, random: np.random.Generator) -> None:
        """Changes prices and limits at random. The routes that then come out are for a model to give goods to."""
        instance, goods = self.instance, self.true.goods
        sites, terms = instance.sites, instance.terms
        drop = instance.rules.total_demand / max(1, np.count_nonzero(terms.demand))
        trip = np.mean(instance.trucks.per_trip + 2 * instance.trucks.per_km * instance.km[0].mean())
        sites.holding[1:] = (
            sites.holding * random.uniform(0, 2, len(sites)) + trip / max(drop, 1) * random.random(len(sites)) ** 6
        )[1:]
        terms.holding_ahead = instance.holding_ahead()
        instance.details.shortage *= random.lognormal(0, random.uniform(0, 1), terms.shape)
        if random.random() < 0.4:  # a product that lasts may go ahead of one that does not
            room = np.maximum(0, goods.storage[:, None] - self.needs.stored * random.random()) / self.unit
            later = np.cumsum(terms.demand[:, ::-1], axis=1)[:, ::-1] - terms.demand
            terms.ceiling = np.maximum(
                terms.ceiling, np.minimum(room, later * random.random(terms.shape)) * ~goods.ordering[:, None]
            )
        if random.random() < 0.3:
            instance.trucks.capacity = np.floor(instance.trucks.capacity * random.uniform(0.7, 1.1)) + 1

    def send_freshest(self, site: int) -> None:
        """Only the newest batches will do for this customer."""
        life, periods = self.true.goods.products.life[:, None], np.arange(self.true.horizon)
        lasts = np.where((life > 0) & (self.needs.youngest < NONE), periods - self.needs.youngest + life - 1, 0)
        self.needs.last_use[:, site] = np.maximum(self.needs.last_use[:, site], lasts)

    def _cut_what_overflows(self) -> None:
        """Where a store cannot hold a period's needs, the customer goes short of the products that it may."""
        goods, needs = self.true.goods, self.needs
        excess = np.maximum(0, needs.stored - goods.storage[:, None])
        for p, product in enumerate(goods.products if excess.any() else ()):
            arriving = product.room * (1 - product.loss)
            kept = np.maximum(0, needs.units[p] - excess * goods.optional[p][:, None] / max(arriving, 1e-9))
            kept = np.where((kept < needs.units[p]) & (product.whole > 0), np.floor(kept + 1e-9), kept)
            excess, needs.units[p] = np.maximum(0, excess - (needs.units[p] - kept) * arriving), kept

    def _keep(self, kept: Solution) -> None:
        life = self.true.goods.products.life
        self.needs.units[:, [site for trip in kept.trips for site in trip.sites]] = 0
        for trip in kept.trips:
            for site, cargo in zip(trip.sites, trip.cargo, strict=True):
                self.kept[site, trip.period].append(cargo)
                for p, units, age in cargo:
                    self.needs.units[p, site, trip.period] += units
                    self.needs.last_use[p, site, trip.period] = trip.period - age + life[p] - 1

    def _set_customers(self) -> None:
        instance, goods, rooms = self.instance, self.true.goods, self._rooms
        products, sites, terms, rules = goods.products, instance.sites, instance.terms, instance.rules
        share = rooms.sum(axis=2) + 1e-9 * self._mix[:, None]
        sites.keep = np.where(products.keep.min() == 1, 1, products.keep @ share / share.sum(axis=0))
        rules.keep, rules.fresh_hours = sites.keep[0], products.fresh_hours @ self._mix
        rules.fade = (1 - (products.life > 0) / np.maximum(products.life, 1)) @ self._mix
        sites.holding[1:] += (products.disposal * (1 - products.keep) / products.room @ share / share.sum(axis=0))[1:]
        sites.opening[1:] = sites.safety = terms.locked = 0
        terms.locked_score, terms.demand, terms.holding_ahead = (
            rules.by_site,
            rooms.sum(axis=0),
            instance.holding_ahead(),
        )
        self._set_ceilings()
        optional = rooms * goods.optional[:, :, None]
        net = np.where(goods.optional.any(axis=1), products.shortage * (1 - products.loss) - products.unit_cost, 0)
        instance.production.unit_cost = unit_cost = products.unit_cost / products.room @ self._mix
        instance.details.optional = optional.sum(axis=0)
        priced = np.einsum("p,pst->st", net / products.room, optional) / np.maximum(instance.details.optional, 1e-9)
        instance.details.shortage = np.maximum(0, unit_cost + priced) * (instance.details.optional > 0)
        # What is needed is less than a stop may get, and no more would last: the rest will be thrown away.
        small = (terms.demand > instance.details.optional) & ~goods.ordering[:, None]
        least, ahead = rules.least_drop / self.unit, terms.ceiling / self.unit
        lowest = self.unit * (np.ceil(least - 1e-9) - np.floor(ahead + 1e-9) if rules.whole else least - ahead)
        if (small := small & (terms.demand < lowest)).any():
            terms.demand[small] = lowest[small]
            self._set_ceilings()
        rules.shortage = instance.details.shortage.max() if goods.optional[:, 1:].all() else math.inf
        rules.total_demand = terms.demand.sum()
        self._set_densities()

    def _set_ceilings(self) -> None:
        terms, goods = self.instance.terms, self.true.goods
        # Whole units that spoil never come out even, so a part of one may be left over.
        rounding = 0.999 * self.unit * self.instance.rules.whole * (self.instance.sites.keep[:, None] < 1)
        terms.ceiling = np.maximum(
            0, np.minimum(goods.storage[:, None] - self.needs.stored, self._lasting() + rounding)
        )
        terms.ceiling[goods.ordering] = terms.ceiling[[site for site, _ in self.kept]] = 0

    def _lasting(self) -> Table:
        """By site and period, the room of the later needs that goods in store then could serve.

        It ends in the first period for which some product would not last, as a truck must come by then.
        """
        instance, horizon = self.instance, self.true.horizon
        products, (demand, keep) = instance.goods.products, (instance.terms.demand, instance.sites.keep[:, None])
        if self.filler is not None and not products.life.any():
            return math.inf
        lasting, reach = np.zeros(demand.shape), np.zeros((len(demand), 1), int)
        for period in range(horizon - 1):
            until = min(horizon, period + _LONGEST_COVER)
            fits, rooms = self.fits(period, slice(None), until)[:, :, 1:], self._rooms[:, :, period + 1 : until]
            fitting = (fits | (rooms == 0)).all(axis=0)
            reach = np.maximum(reach - 1, np.logical_and.accumulate(fitting, axis=1).sum(axis=1, keepdims=True))
            ahead = np.arange(1, until - period)
            # Goods that a customer may go without would hide the lack of those that it may not.
            partly = (rooms * fits * ~instance.goods.optional[:, :, None]).sum(axis=0)
            served = np.where(ahead <= reach, demand[:, period + 1 : until], partly)
            lasting[:, period] = (served / np.maximum(keep**ahead, 1e-9) * (ahead <= reach + 1)).sum(axis=1)
        return lasting

    def _set_densities(self) -> None:
        """Of the heaviest mix that a delivery could be, which begins with the period's needs."""
        products, rooms, ceiling = self.true.goods.products, self._rooms.sum(axis=0), self.instance.terms.ceiling
        weights = np.einsum("p,pst->st", products.weight / products.room, self._rooms)
        density, room, weight = np.zeros((3, *rooms.shape))
        for ahead in range(min(self.true.horizon, _LONGEST_COVER)):
            now = np.s_[:, : self.true.horizon - ahead]
            within = room[now] - rooms[now] < ceiling[now] if ahead else True
            room[now], weight[now] = room[now] + rooms[:, ahead:], weight[now] + weights[:, ahead:]
            density[now] = np.maximum(density[now], within * weight[now] / np.maximum(room[now], 1e-9))
        if self.filler is not None:
            density[room == 0] = products.weight[self.filler] / products.room[self.filler]
        self.instance.details.density = density

    def _set_plant(self) -> None:
        """Lots are chosen later. Here the plant only prices and limits what is shipped."""
        instance, goods = self.instance, self.true.goods
        products, plant, periods = goods.products, instance.sites[0], instance.periods
        instance.production.setup_cost = instance.production.worker_cost = 0
        periods.most = np.minimum(periods.most, products.room @ largest_lots(self.true))
        plant.storage, plant.keep = goods.storage[0], products.keep.max()  # so that it never forbids what can be done
        if products.life.any() or self.filler is None:  # what the plant cannot use, it may throw away
            periods.least, plant.storage, plant.holding = 0, math.inf, plant.holding * (not products.life.any())
        periods.least = np.minimum(periods.least, periods.most)

    def _set_margins(self) -> None:
        """A leg must suit the most demanding of the products that its customer gets."""
        instance, products = self.instance, self.true.goods.products
        headroom, wanted = products.headroom / products.room, self._rooms.any(axis=2)
        if not np.isfinite(headroom).any():
            return
        must = wanted & ~self.true.goods.optional
        strictest = np.where(np.where(must.any(axis=0), must, wanted), headroom[:, None], math.inf).min(axis=0)
        loosest = max(headroom[np.isfinite(headroom)].max(), 1e-9)
        instance.sites.leg_factor = loosest / np.maximum(strictest, 1e-9 * loosest)
        instance.trucks.longest_leg = loosest / np.maximum(instance.trucks.carrying, 1e-300)
        instance.rules.margin_penalty = 0

    def _count_in_units(self) -> None:
        instance, unit = self.instance, self.unit
        for table, quantities, rates in (
            (instance.rules, "least_drop total_demand", "shortage"),
            (instance.production, "", "unit_cost"),
            (instance.sites, "opening storage", "holding"),
            (instance.terms, "demand ceiling", "holding_ahead"),
            (instance.details, "optional", "shortage density"),
            (instance.periods, "least most locked", "co2"),
            (instance.trucks, "capacity", "unloading"),
        ):
            for name in quantities.split():
                table[name] = np.round(table[name] / unit, 9)
            for name in rates.split():
                table[name] = table[name] * unit
        if instance.rules.whole:
            instance.rules.least_drop = math.ceil(instance.rules.least_drop)
            instance.trucks.capacity, instance.periods.most = (
                np.floor(instance.trucks.capacity),
                np.floor(instance.periods.most),
            )


def _common_unit(products: Table) -> tuple[float, bool]:
    """The largest room of which every product's is a whole multiple, and whether there is one."""
    shares = [Fraction(room).limit_denominator(_FINEST_UNIT) for room in products.room]
    parts = math.lcm(*(share.denominator for share in shares))
    if (
        not products.whole.all()
        or parts > _FINEST_UNIT
        or not np.allclose(list(map(float, shares)), products.room, 1e-12, 0)
    ):
        return 1.0, False
    return math.gcd(*(int(share * parts) for share in shares)) / parts, True
