"""Proofs that one customer cannot be served, whatever the others need."""

import math
from collections.abc import Iterator

import numpy as np

from freshroute.analysis.no_plan.advice import units
from freshroute.analysis.no_plan.checks.calls import closed_customer, kept_away
from freshroute.analysis.no_plan.checks.reach import SLACK, Obstacle, Reach
from freshroute.analysis.no_plan.checks.stock_range import StockRange
from freshroute.analysis.no_plan.findings import Reason
from freshroute.analysis.no_plan.levers import Lever, Limit
from freshroute.model.data.case import Case
from freshroute.model.evaluation.rules import Rule
from freshroute.solver.data.instance import Instance
from freshroute.text.shown import amount
from freshroute.text.translation import marked, plural, tr


class CustomerChecks:
    """Each check names a customer once, in its worst period."""

    def __init__(self, case: Case, instance: Instance, reach: Reach, stock: StockRange) -> None:
        self._case, self._instance, self._reach, self._stock = case, instance, reach, stock

    def reasons(self) -> Iterator[Reason]:
        stock, terms, safety = self._stock, self._instance.terms, self._instance.sites.safety[:, None]
        must_serve = stock.must_serve[:, None]
        left_over = stock.least_left + terms.locked - terms.demand
        too_much = np.where(must_serve, np.maximum(left_over, safety), left_over) - terms.ceiling
        if not (goods := self._instance.goods).plain:  # what is left over may be thrown away, so only the needs count
            too_much = safety + terms.demand * goods.after_delivery - goods.storage[:, None]
        missing = (terms.demand + safety - terms.locked - stock.most_left - stock.most_brought) * must_serve
        # A store that is too small also keeps deliveries out, which is no second reason.
        missing[too_much.max(axis=1) > SLACK] = 0
        for excess, explain in ((too_much, self._overfull), (missing, self._underserved)):
            worst = excess.max(axis=1)
            for site in np.argsort(-worst, kind="stable")[: np.count_nonzero(worst > SLACK)].tolist():
                period = int(excess[site].argmax())
                yield from explain(site, period, float(worst[site]))

    def _overfull(self, site: int, period: int, excess: float) -> Iterator[Reason]:
        case, customer = self._case, self._case.customers[site - 1]
        storage, name = customer.storage or 0.0, case.periods[period].name
        held, term = units(case, storage + excess), self._instance.terms[site, period]
        rule = Rule.STORAGE
        if self._stock.least_left[site, period] + term.locked - term.demand >= term.ceiling + excess - SLACK:
            what = tr(
                "{customer} has at least {held} in {name} without any further delivery",
                customer=customer.name,
                held=held,
                name=name,
            )
        elif case.rules.storage == "after_delivery":
            what = tr(
                "{customer} needs {held} in {name}, all of which must fit in its storage after delivery",
                customer=customer.name,
                held=held,
                name=name,
            )
            if self._instance.sites.safety[site]:
                what = tr(
                    "{customer} needs {held}, with its safety stock, in {name}, all of "
                    "which must fit in its storage after delivery",
                    customer=customer.name,
                    held=held,
                    name=name,
                )
        else:
            rule, what = (
                Rule.SAFETY_STOCK,
                tr(
                    "{customer} must keep a safety stock of {held} from {name} on",
                    customer=customer.name,
                    held=held,
                    name=name,
                ),
            )
        yield Reason(
            sentence=tr("{what}, but it has room for {storage}.", what=what, storage=amount(storage)),
            rule=rule,
            customer=customer.name,
            period=name,
            changes={Limit(Lever.STORAGE, site - 1): storage + excess},
        )

    def _underserved(self, site: int, period: int, missing: float) -> Iterator[Reason]:
        case, customer = self._case, self._case.customers[site - 1]
        obstacles = self._obstacles(site, period, missing)
        if not obstacles:
            return
        name, left = case.periods[period].name, self._stock.most_left[site, period]
        demand, safety = self._instance.terms.demand[site, period], self._instance.sites.safety[site]
        wording = {
            (False, False): marked("{customer} needs {quantity} in {period}"),
            (True, False): marked("{customer} needs {quantity} in {period}, with its safety stock"),
            (False, True): marked("{customer} needs {quantity} in {period} and has at most {left} left from before"),
            (True, True): marked(
                "{customer} needs {quantity} in {period}, with its safety stock, "
                "and has at most {left} left from before"
            ),
        }[bool(safety), bool(left)]
        needs = tr(
            wording, customer=customer.name, quantity=units(case, demand + safety), period=name, left=amount(left)
        )
        yield Reason(
            sentence=tr("{need}, but {obstacles}.", need=needs, obstacles="; ".join(each.clause for each in obstacles)),
            rule=obstacles[0].rule,
            customer=customer.name,
            period=name,
            changes={obstacles[0].limit: obstacles[0].value},
        )

    def _obstacles(self, site: int, period: int, missing: float) -> list[Obstacle]:
        """Nothing if the whole fleet is too small, which the check on all customers together says better."""
        case, instance, stock = self._case, self._instance, self._stock
        term, trucks = instance.terms[site, period], np.flatnonzero(instance.fleet[period]).tolist()
        if closed := closed_customer(case, site, period):
            return [closed]
        load, room, brought = (table[site, period] for table in (stock.largest_load, stock.room, stock.most_brought))
        if not trucks:
            return []
        if not load:
            return kept_away(case, instance, self._reach, site, period)
        if brought < stock.carried[site, period]:
            return [self._lack_of_room(site, room, brought + missing)]
        if brought >= term.visits * load:
            visits = case.visit_limit(term.demand) or 0
            clause = plural(
                "the limit of {count:,} visit a period lets trucks bring only {brought}",
                "the limit of {count:,} visits a period lets trucks bring only {brought}",
                visits,
                brought=amount(brought),
            )
            needed = visits + math.ceil(missing / load - 1e-9)
            if case.rules.max_visits == "by_demand":
                clause = clause if visits else tr("visits 'by demand' allow none in a period without demand")
                needed = max(needed, case.visit_limit(instance.terms.demand.max()) or 0)
            return [Obstacle(Rule.VISITS, clause, Limit(Lever.VISITS), needed)]
        if brought + SLACK >= instance.carried[period]:
            return []
        truck = max(trucks, key=lambda truck: (instance.admits[site, truck], instance.trucks.capacity[truck] == load))
        each = case.trips_each(case.trucks[truck], case.periods[period]) * (1 + case.trucks[truck].reloads)
        count = case.trucks[truck].count + math.ceil(missing / load / each - 1e-9)
        clause = tr("the trucks that can serve it carry only {brought}", brought=amount(brought))
        return [Obstacle(Rule.FLEET, clause, Limit(Lever.FLEET, truck), count)]

    def _lack_of_room(self, site: int, room: float, needed: float) -> Obstacle:
        rules = self._instance.rules
        whole = math.ceil(needed - SLACK) if rules.whole else needed
        if whole <= room + SLACK:
            clause = tr(
                "it has room for {room} more, and the smallest delivery is {least_drop}",
                room=amount(room),
                least_drop=amount(rules.least_drop),
            )
            return Obstacle(Rule.MINIMUM_DROP, clause, Limit(Lever.MINIMUM_DROP), room)
        clause = tr("it has room for {room} more, and deliveries come in whole units", room=amount(room))
        storage = self._instance.sites.storage[site] + whole - room
        return Obstacle(Rule.STORAGE, clause, Limit(Lever.STORAGE, site - 1), storage)
