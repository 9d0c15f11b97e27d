"""Proofs that a product cannot reach a customer in time, however much the trucks and the plant could handle."""

import math
from collections.abc import Iterator

import numpy as np

from freshroute.analysis.no_plan.advice import goods, span, units
from freshroute.analysis.no_plan.checks.calls import closed_customer, kept_away
from freshroute.analysis.no_plan.checks.reach import SLACK, Obstacle, Reach
from freshroute.analysis.no_plan.findings import Reason
from freshroute.analysis.no_plan.levers import Lever, Limit
from freshroute.analysis.no_plan.limits import product_limit
from freshroute.model.data.case import Case
from freshroute.model.data.fields import or_unlimited
from freshroute.model.evaluation.rules import TOLERANCE, Rule
from freshroute.model.evaluation.stock import Shelves
from freshroute.solver.data.instance import Instance
from freshroute.text.shown import amount
from freshroute.text.translation import marked, tr

_NEVER = 10**6  # as an age or a number of periods
_OF_THE_PRODUCT = {Lever.SHELF_LIFE, Lever.READY_AFTER, Lever.MINIMUM_LOT, Lever.LINE_HOURS, Lever.PRODUCTION_CAPACITY}
_OF_THE_FLEET = {Lever.CAPACITY, Lever.WEIGHT, Lever.DISPATCH}


def product_reasons(case: Case, instance: Instance, reach: Reach) -> list[Reason]:
    """A customer is named once, and so is a change that would serve many of them."""
    found: dict[object, Reason] = {}
    for p in range(len(case.products)):
        if not instance.goods.plain or not any(reach.takes_a_unit(truck, p) for truck in range(len(case.trucks))):
            check = _ProductCheck(case, instance, reach, p)
            for site, period, until in check.gaps():
                if case.customers[site - 1].name not in found and (reason := check.reason(site, period, until)):
                    (limit,) = reason.changes
                    shared = limit.lever in _OF_THE_PRODUCT | _OF_THE_FLEET
                    found.setdefault(limit if shared else reason.customer, reason)
    return [*found.values(), *_smallest_order(case, instance)]


def _smallest_order(case: Case, instance: Instance) -> Iterator[Reason]:
    """A customer that orders takes no more than that, even where it is less than a truck may bring."""
    table, products = instance.goods, instance.goods.products
    if not table.ordering.any():
        return
    sent = table.demand / np.maximum(1 - products.loss, TOLERANCE)[:, None, None]
    rooms = np.tensordot(products.room, np.where(products.whole[:, None, None], np.ceil(sent - TOLERANCE), sent), 1)
    must_call = (table.demand * ~table.optional[:, :, None]).any(axis=0) & (instance.terms.locked == 0)
    rooms = np.where(must_call & table.ordering[:, None], rooms, np.inf)
    site, period = map(int, np.unravel_index(rooms.argmin(), rooms.shape))
    if (room := rooms[site, period]) < case.rules.minimum_drop - SLACK:
        customer, when = case.customers[site - 1].name, case.periods[period].name
        yield Reason(
            sentence=tr(
                "{customer} has ordered only {quantity} for {when}, and the smallest delivery is {minimum_drop}.",
                customer=customer,
                quantity=units(case, room),
                when=when,
                minimum_drop=amount(case.rules.minimum_drop),
            ),
            rule=Rule.MINIMUM_DROP,
            customer=customer,
            period=when,
            changes={Limit(Lever.MINIMUM_DROP): float(room)},
        )


class _ProductCheck:
    """Takes it that every call which is possible at all brings as much as is wanted, of the youngest batch."""

    def __init__(self, case: Case, instance: Instance, reach: Reach, p: int) -> None:
        self._case, self._instance, self._reach, self._p = case, instance, reach, p
        self._product, self._life = case.products[p], case.products[p].shelf_life or _NEVER
        self._calls = np.zeros(instance.terms.shape, bool)
        for truck in range(len(case.trucks)):
            self._calls |= reach.allows(truck, p) & (instance.fleet[:, truck] > 0)
        self._calls &= instance.terms.visits > 0
        self._calls[instance.goods.locked[p].site, instance.goods.locked[p].period] = True
        self._no_lot = [self._lot_obstacle(period) for period in range(instance.horizon)]
        self._youngest = np.array([self._youngest_in(period) for period in range(instance.horizon)])

    def gaps(self) -> Iterator[tuple[int, int, int]]:
        """Each customer's first period that neither a delivery nor its opening stock can serve.

        The third number is the period in which the goods must still be usable: the next, for safety stock.
        """
        table, p, periods = self._instance.goods, self._p, np.arange(self._instance.horizon)
        lasts = np.where(self._calls & (self._youngest < _NEVER), periods + self._life - 1 - self._youngest, -1)
        lasts = np.where(table.ordering[:, None], np.minimum(lasts, periods), lasts)
        lasts = np.maximum.accumulate(lasts, axis=1)
        demand = table.demand[p] * (lasts < periods) * ~table.optional[p][:, None]
        safety = table.safety[p][:, None] * (lasts <= periods)
        if not demand.any() and not safety.any():
            return
        shelves, everyone = Shelves(self._product, table.opening[p], len(periods)), slice(None)
        named = np.zeros(len(demand), bool)
        for period in periods.tolist():
            shelves.start_period()
            short = demand[:, period] > shelves.units.sum(axis=1) + SLACK
            shelves.take(everyone, shelves.oldest_first(everyone, demand[:, period]))
            shelves.discard(everyone, self._life - 1)
            failing = short | (safety[:, period] > shelves.units.sum(axis=1) + SLACK)
            yield from (
                (site, period, period + (not short[site])) for site in np.flatnonzero(failing & ~named).tolist()
            )
            named |= failing

    def reason(self, site: int, period: int, until: int) -> Reason | None:
        case, product, customer = self._case, self._product, self._case.customers[site - 1]
        if not (obstacles := self._obstacles(site, period, until)):
            return None
        name = case.periods[period].name
        needs = tr(
            "{customer} must end {name} with {goods} as safety stock",
            customer=customer.name,
            name=name,
            goods=goods(case, product, case.safety_of(customer, product)),
        )
        if until == period:
            wanted = goods(case, product, case.demand_of(customer, product)[period])
            needs = (
                tr("{customer} has ordered {wanted} for {name}", customer=customer.name, wanted=wanted, name=name)
                if customer.as_ordered
                else tr("{customer} needs {wanted} in {name}", customer=customer.name, wanted=wanted, name=name)
            )
        return Reason(
            sentence=tr("{need}, but {obstacles}.", need=needs, obstacles="; ".join(each.clause for each in obstacles)),
            rule=obstacles[0].rule,
            customer=customer.name,
            period=name,
            product=product.name,
            line=product.line if obstacles[0].limit.lever is Lever.LINE_HOURS else None,
            changes={obstacles[0].limit: obstacles[0].value},
        )

    def _obstacles(self, site: int, period: int, until: int) -> list[Obstacle]:
        case, instance, product = self._case, self._instance, self._product
        ready, ordering = product.shipping_ages.start, instance.goods.ordering[site]
        if self._life < (life := ready + max(product.life_on_delivery, until - period + 1)):
            return [self._short_life(life)]
        days = range(period, period - 1 if ordering else max(-1, until + ready - self._life), -1)
        if calls := [day for day in days if self._calls[site, day]]:
            if (made := calls[0] - ready) >= 0:
                return [obstacle] if (obstacle := self._no_lot[made]) else []
            clause = tr(
                "{product} is ready only after {time}, and too little opening stock is ready",
                product=product.name,
                time=span(case, ready),
            )
            return [Obstacle(Rule.NOT_READY, clause, product_limit(case, Lever.READY_AFTER, self._p), calls[0])]
        # The later the day that is opened, the further its delivery lasts.
        day = next((day for day in days if instance.fleet[day].any()), period)
        if closed := closed_customer(case, site, day, naming_period=True):
            obstacles = [closed]
        elif instance.terms.visits[site, day] == 0:
            most = max(1, case.visit_limit(max(case.room_wanted(case.customers[site - 1]))) or 0)
            obstacles = [Obstacle(Rule.VISITS, tr("the limit on visits allows none then"), Limit(Lever.VISITS), most)]
        else:
            obstacles = kept_away(case, instance, self._reach, site, day, self._p)
        if not ordering and (earlier := np.flatnonzero(self._calls[site, :period])).size:
            stale = tr(
                "{product} keeps for {time}, so what comes in {period} does not last",
                product=product.name,
                time=span(case, self._life),
                period=case.periods[earlier[-1]].name,
            )
            obstacles[-1] = obstacles[-1]._replace(
                clause=tr("{clause}, and {stale}", clause=obstacles[-1].clause, stale=stale)
            )
        return obstacles

    def _short_life(self, needed: int) -> Obstacle:
        case, product = self._case, self._product
        wording = {
            (False, True): marked(
                "{product} keeps for only {life}, and so never lasts beyond the period of its delivery"
            ),
            (True, True): marked(
                "{product} keeps for only {life}, is ready after {ready}, and so "
                "never lasts beyond the period of its delivery"
            ),
            (False, False): marked("{product} keeps for only {life}, and must have {left} left on delivery"),
            (True, False): marked(
                "{product} keeps for only {life}, is ready after {ready}, and must have {left} left on delivery"
            ),
        }[bool(product.ready_after), bool(product.shipping_ages)]
        life, ready, left = (span(case, each) for each in (self._life, product.ready_after, product.life_on_delivery))
        clause = tr(wording, product=product.name, life=life, ready=ready, left=left)
        return Obstacle(Rule.TOO_OLD, clause, product_limit(case, Lever.SHELF_LIFE, self._p), needed)

    def _youngest_in(self, period: int) -> int:
        product, opening = self._product, self._instance.goods.opening[self._p][0]
        if not product.shelf_life:
            return 0 if opening.any() or not all(self._no_lot[: period + 1]) else _NEVER
        for age in product.shipping_ages[: period + len(opening) + 1]:
            if not self._no_lot[period - age] if age <= period else opening[age - period - 1 :][:1].any():
                return age
        return _NEVER

    def _lot_obstacle(self, period: int) -> Obstacle | None:
        """Why not even the smallest lot can be made."""
        case, product, when = self._case, self._product, self._case.periods[period]
        lot = product.rounded_up(max(product.minimum_lot, 10 * TOLERANCE))
        what = (
            tr("the smallest lot of {goods}", goods=goods(case, product, lot))
            if product.minimum_lot
            else tr("a lot of {product}", product=product.name)
        )
        if (row := self._instance.goods.products[self._p].line) >= 0:
            hours, needed = case.lines[row].hours[period], product.line_hours(lot)
            if needed > hours + SLACK:
                clause = tr(
                    "{what} takes {needed} h on {line}, which has {hours} h in {when}",
                    what=what,
                    needed=amount(needed),
                    line=product.line,
                    hours=amount(hours),
                    when=when.name,
                )
                return Obstacle(Rule.LINE_HOURS, clause, Limit(Lever.LINE_HOURS, int(row), period), needed)
        if lot * product.size > (capacity := or_unlimited(when.production_capacity)) + SLACK:
            clause = tr(
                "{what} is more than the plant's capacity of {capacity} in {when}",
                what=what,
                capacity=amount(capacity),
                when=when.name,
            )
            if product.minimum_lot and (fitting := math.floor(capacity / product.size)):
                return Obstacle(Rule.MINIMUM_LOT, clause, product_limit(case, Lever.MINIMUM_LOT, self._p), fitting)
            more = Limit(Lever.PRODUCTION_CAPACITY, period=period)
            return Obstacle(Rule.PRODUCTION_CAPACITY, clause, more, lot * product.size)
        return None
