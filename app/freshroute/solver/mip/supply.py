"""Production and stock as a model. Alone it ignores the roads, so a case that it cannot serve has no plan."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from freshroute.solver.data.instance import Instance, Table
from freshroute.solver.data.solution import Solution
from freshroute.solver.data.task import Found
from freshroute.solver.mip.linear import LinearModel, ModelResult, Terms


def most_deliverable(instance: Instance) -> Table:
    """By site and period, the most that planned trips can bring."""
    terms, sites, keep = instance.terms, instance.sites, instance.rules.keep
    left = np.repeat(sites.safety[:, None], instance.horizon, axis=1)
    left[:, 0] = sites.opening
    room = terms.ceiling + terms.demand - terms.locked - keep * left
    largest = np.where(instance.fleet > 0, instance.trucks.capacity, 0).max(axis=1)
    carried = np.minimum(terms.visits * largest, instance.fleet @ instance.trucks.capacity)
    most = np.maximum(0, np.minimum(room, carried))
    most = np.floor(most + 1e-7) if instance.rules.whole else most
    return np.where(most >= instance.rules.least_drop, most, 0)


class SupplyModel:
    """`delivered[site][period]`, `stock[site][period]`, `short[site][period]` and `made[period]` are variables."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.model = instance, LinearModel()
        self.model.constant = instance.rules.locked_cost
        self.most = most_deliverable(instance)
        self.delivered: dict[int, list[int]] = {}
        self.stock: dict[int, list[int]] = {}
        self.short: dict[int, list[int]] = {}
        self.made: list[int] = []
        self.setups: list[int] = []
        self.workers: list[int] = []
        for site in instance.customers:
            self._add_customer(site)
        self._add_plant()

    def minimise(self, seconds: float | None, hint: Mapping[int, float] | None = None) -> ModelResult:
        """The least cost; where spoilage costs nothing, also the least made and delivered at that cost."""
        outcome = self.model.minimise(seconds, hint)
        if not self.instance.waste_is_free:
            return outcome
        moved = [(variable, 1.0) for row in (self.made, *self.delivered.values()) for variable in row]
        return self.model.break_ties(outcome, moved, seconds and seconds / 4)

    def _add_customer(self, site: int) -> None:
        model, rules, customer = self.model, self.instance.rules, self.instance.sites[site]
        may_run_short = math.isfinite(rules.shortage) and customer.safety == 0
        keep, whole, safety, holding = rules.keep, rules.whole, customer.safety, customer.holding
        self.delivered[site], self.stock[site], self.short[site] = [], [], []
        for period, (demand, ceiling, locked) in enumerate(self.instance.terms[site][["demand", "ceiling", "locked"]]):
            delivered = model.variable(upper=self.most[site, period], integer=whole)
            stock = model.variable(safety, max(ceiling, 0.0), holding)
            short = model.variable(upper=demand, cost=rules.shortage) if may_run_short else model.variable(upper=0)
            carried: Terms = [(self.stock[site][-1], keep)] if period else []
            needed = demand - locked - (0 if period else keep * customer.opening)
            model.require([*carried, (delivered, 1), (short, 1), (stock, -1)], needed, needed)
            if ceiling < 0:
                model.require([(stock, 1), (short, -1)], upper=ceiling)
            self.delivered[site].append(delivered)
            self.stock[site].append(stock)
            self.short[site].append(short)

    def _add_plant(self) -> None:
        model, instance, rules, plant = self.model, self.instance, self.instance.rules, self.instance.sites[0]
        carried: Terms = []
        for index, (period, most) in enumerate(zip(instance.periods, self._most_worth_making(), strict=True)):
            made = model.variable(period.least, most, self.instance.production.unit_cost, rules.whole)
            setup = model.variable(float(period.least > 0), 1, self.instance.production.setup_cost, True)
            workers = model.variable(
                cost=self.instance.production.worker_cost, integer=self.instance.production.worker_cost > 0
            )
            stock = model.variable(upper=plant.storage, cost=plant.holding)
            model.require([(made, 1), (setup, -most)], upper=0)
            model.require([(made, 1), (workers, -self.instance.production.per_worker)], upper=0)
            shipped = [(self.delivered[site][index], -1.0) for site in instance.customers]
            needed = period.locked - (0 if index else rules.keep * plant.opening)
            model.require([*carried, (made, 1), (stock, -1), *shipped], needed, needed)
            model.require(shipped, lower=-float(instance.fleet[index] @ instance.trucks.capacity))
            carried = [(stock, rules.keep)]
            self.made.append(made)
            self.setups.append(setup)
            self.workers.append(workers)
        emitted = list(zip(self.made, instance.periods.co2, strict=True))
        model.require(emitted, upper=self.instance.production.co2_limit)
        model.require(
            [*emitted, (model.variable(cost=self.instance.production.co2_penalty), -1)],
            upper=self.instance.production.co2_free,
        )

    def _most_worth_making(self) -> list[float]:
        """No more than all later trips could ship of it."""
        instance, keep = self.instance, self.instance.rules.keep
        shipped = np.minimum(self.most.sum(axis=0), instance.fleet @ instance.trucks.capacity) + instance.periods.locked
        bounds, later = [], 0.0
        for period, most in zip(instance.periods[::-1], shipped[::-1], strict=True):
            usable = most + min(instance.sites[0].storage, later / keep if keep else 0.0)
            bounds.append(min(period.most, max(period.least, math.ceil(usable))))
            later = min(usable, 1e12)
        return bounds[::-1]


def best_lots(instance: Instance, solution: Solution, seconds: float | None) -> Found | None:
    """The solution with the cheapest production for its shipments; the value is the plant's cost alone."""
    periods = instance.periods.copy()
    for trip in solution.trips:
        periods.locked[trip.period] += sum(trip.quantities)
    supply = SupplyModel(replace(instance, sites=instance.sites[:1], terms=instance.terms[:1], periods=periods))
    supply.model.constant = 0.0
    values, cost, _ = supply.minimise(seconds)
    return (
        None if values is None else Found(cost, solution._replace(production=tuple(values[lot] for lot in supply.made)))
    )


def cannot_be_supplied(instance: Instance, seconds: float | None) -> bool:
    """Whether it is proven that stock, production and the fleet's room alone leave no plan."""
    return SupplyModel(instance).model.minimise(seconds, gap=1e9).bound == math.inf
