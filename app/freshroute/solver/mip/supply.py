"""Production and stock as a model. Alone it ignores the roads, so a case that it cannot serve has no plan."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from freshroute.solver.mip.linear import LinearModel, Outcome, Terms
from freshroute.solver.problem import Problem, Table
from freshroute.solver.task import Draft, Found


def most_deliverable(problem: Problem) -> Table:
    """By site and period, the most that planned trips can bring."""
    terms, sites, keep = problem.terms, problem.sites, problem.rules.keep
    left = np.repeat(sites.safety[:, None], problem.horizon, axis=1)
    left[:, 0] = sites.opening
    room = terms.ceiling + terms.demand - terms.given - keep * left
    largest = np.where(problem.fleet > 0, problem.trucks.capacity, 0).max(axis=1)
    carried = np.minimum(terms.visits * largest, problem.fleet @ problem.trucks.capacity)
    most = np.maximum(0, np.minimum(room, carried))
    most = np.floor(most + 1e-7) if problem.rules.whole else most
    return np.where(most >= problem.rules.least_drop, most, 0)


class SupplyModel:
    """`delivered[site][period]`, `stock[site][period]`, `short[site][period]` and `made[period]` are variables."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.model = problem, LinearModel()
        self.model.constant = problem.rules.given_cost
        self.most = most_deliverable(problem)
        self.delivered: dict[int, list[int]] = {}
        self.stock: dict[int, list[int]] = {}
        self.short: dict[int, list[int]] = {}
        self.made: list[int] = []
        self.setups: list[int] = []
        self.workers: list[int] = []
        for site in problem.customers:
            self._add_customer(site)
        self._add_plant()

    def minimise(self, seconds: float | None, hint: Mapping[int, float] | None = None) -> Outcome:
        """The least cost; where spoilage costs nothing, also the least made and delivered at that cost."""
        outcome = self.model.minimise(seconds, hint)
        if not self.problem.waste_is_free:
            return outcome
        moved = [(variable, 1.0) for row in (self.made, *self.delivered.values()) for variable in row]
        return self.model.break_ties(outcome, moved, seconds and seconds / 4)

    def _add_customer(self, site: int) -> None:
        model, rules, customer = self.model, self.problem.rules, self.problem.sites[site]
        may_run_short = math.isfinite(rules.shortage) and customer.safety == 0
        keep, whole, safety, holding = rules.keep, rules.whole, customer.safety, customer.holding
        self.delivered[site], self.stock[site], self.short[site] = [], [], []
        for period, (demand, ceiling, given) in enumerate(self.problem.terms[site][["demand", "ceiling", "given"]]):
            delivered = model.variable(upper=self.most[site, period], integer=whole)
            stock = model.variable(safety, max(ceiling, 0.0), holding)
            short = model.variable(upper=demand, cost=rules.shortage) if may_run_short else model.variable(upper=0)
            carried: Terms = [(self.stock[site][-1], keep)] if period else []
            needed = demand - given - (0 if period else keep * customer.opening)
            model.require([*carried, (delivered, 1), (short, 1), (stock, -1)], needed, needed)
            if ceiling < 0:
                model.require([(stock, 1), (short, -1)], upper=ceiling)
            self.delivered[site].append(delivered)
            self.stock[site].append(stock)
            self.short[site].append(short)

    def _add_plant(self) -> None:
        model, problem, rules, plant = self.model, self.problem, self.problem.rules, self.problem.sites[0]
        carried: Terms = []
        for index, (period, most) in enumerate(zip(problem.periods, self._most_worth_making(), strict=True)):
            made = model.variable(period.least, most, rules.unit_cost, rules.whole)
            setup = model.variable(float(period.least > 0), 1, rules.setup_cost, True)
            workers = model.variable(cost=rules.worker_cost, integer=rules.worker_cost > 0)
            stock = model.variable(upper=plant.storage, cost=plant.holding)
            model.require([(made, 1), (setup, -most)], upper=0)
            model.require([(made, 1), (workers, -rules.per_worker)], upper=0)
            shipped = [(self.delivered[site][index], -1.0) for site in problem.customers]
            needed = period.given - (0 if index else rules.keep * plant.opening)
            model.require([*carried, (made, 1), (stock, -1), *shipped], needed, needed)
            model.require(shipped, lower=-float(problem.fleet[index] @ problem.trucks.capacity))
            carried = [(stock, rules.keep)]
            self.made.append(made)
            self.setups.append(setup)
            self.workers.append(workers)
        emitted = list(zip(self.made, problem.periods.co2, strict=True))
        model.require(emitted, upper=rules.made_co2_limit)
        model.require([*emitted, (model.variable(cost=rules.co2_penalty), -1)], upper=rules.made_co2_free)

    def _most_worth_making(self) -> list[float]:
        """No more than all later trips could ship of it."""
        problem, keep = self.problem, self.problem.rules.keep
        shipped = np.minimum(self.most.sum(axis=0), problem.fleet @ problem.trucks.capacity) + problem.periods.given
        bounds, later = [], 0.0
        for period, most in zip(problem.periods[::-1], shipped[::-1], strict=True):
            usable = most + min(problem.sites[0].storage, later / keep if keep else 0.0)
            bounds.append(min(period.most, max(period.least, math.ceil(usable))))
            later = min(usable, 1e12)
        return bounds[::-1]


def best_lots(problem: Problem, draft: Draft, seconds: float | None) -> Found | None:
    """The draft with the cheapest production for its shipments; the value is the plant's cost alone."""
    periods = problem.periods.copy()
    for trip in draft.trips:
        periods.given[trip.period] += sum(trip.quantities)
    supply = SupplyModel(replace(problem, sites=problem.sites[:1], terms=problem.terms[:1], periods=periods))
    supply.model.constant = 0.0
    values, cost, _ = supply.minimise(seconds)
    return None if values is None else Found(cost, draft._replace(production=tuple(values[lot] for lot in supply.made)))


def cannot_be_supplied(problem: Problem, seconds: float | None) -> bool:
    """Whether it is proven that stock, production and the fleet's room alone leave no plan."""
    return SupplyModel(problem).model.minimise(seconds, gap=1e9).bound == math.inf
