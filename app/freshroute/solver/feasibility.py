"""A short planning run that ends at the first valid plan, or at the first proof that there is none."""

import math
import time
from dataclasses import replace

import numpy as np

from freshroute.dispatch.assignment import dispatched
from freshroute.model.data.case import Case, with_free_setups
from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.instance import Instance
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.data.solution import plan_of
from freshroute.solver.data.task import Found, Task
from freshroute.solver.data.verdict import Effort, Verdict
from freshroute.solver.mip.columns import count_routes
from freshroute.solver.mip.proof import can_list_routes, tightening_models
from freshroute.solver.mip.route_model import requantify
from freshroute.solver.mip.supply import cannot_be_supplied
from freshroute.solver.processes.messages import Message
from freshroute.solver.worker import run_worker

_SMALL = 600  # customers times periods, up to which the stock model is quicker than a search that fails
_FEW_ROUTES = 600
_BRIEF_SECONDS = 0.4  # a small model that takes longer seldom ends soon, and other tries are waiting
_ITERATIONS_EACH = 250  # for each customer and period


class _Enough(Exception):
    def __init__(self, plan: Plan) -> None:
        self.plan = plan


class _FirstPlan:
    """Stands in for a worker's line to its parent, and ends the worker at its first valid plan."""

    def __init__(self, case: Case, start: Plan | None) -> None:
        self._case, self._start = case, start

    def send(self, message: object) -> None:
        if isinstance(message, Found):
            plan = dispatched(self._case, plan_of(self._case, message.solution, self._start))
            if evaluate(self._case, plan).valid:
                raise _Enough(plan)

    def received(self, kind: type[Message]) -> list[Message]:
        return []


class _BestPlan(_FirstPlan):
    """Lets the worker go on, and keeps the cheapest valid plan."""

    plan: Plan | None = None
    _cost = math.inf

    def send(self, message: object) -> None:
        if isinstance(message, Found) and message.value < self._cost:
            plan = dispatched(self._case, plan_of(self._case, message.solution, self._start))
            if (evaluation := evaluate(self._case, plan)).valid and evaluation.robust_cost < self._cost:
                self.plan, self._cost = plan, evaluation.robust_cost


def probe(case: Case, start: Plan | None, effort: Effort) -> Verdict:
    """Relaxed models look for a proof, and the planner's own search for a plan, so planning can find it again."""
    link, size = _FirstPlan(case, start), len(case.customers) * len(case.periods)
    if effort.improving:
        best = _BestPlan(case, start)
        _search(case, start, best, effort.seconds, None)
        return Verdict(best.plan)
    modelled = effort.thorough or size <= _SMALL
    instance = _without_costs(instance_of(case, start)) if modelled else None
    model_seconds = effort.seconds if effort.thorough else min(effort.seconds, _BRIEF_SECONDS)
    if instance and cannot_be_supplied(instance, model_seconds):
        return Verdict(impossible=True)
    try:
        # Free setups let every period produce, which spares the search a choice that only matters for cost.
        free = with_free_setups(case)
        _search(free, start, link, effort.seconds, None if effort.thorough else _ITERATIONS_EACH * size)
        if instance and (
            can_list_routes(instance) if effort.thorough else count_routes(instance, False) <= _FEW_ROUTES
        ):
            return Verdict(impossible=_no_routes_serve(instance, link, model_seconds))
    except _Enough as enough:
        return Verdict(enough.plan)
    return Verdict()


def _search(case: Case, start: Plan | None, link: _FirstPlan, seconds: float, iterations: int | None) -> None:
    # The first of two workers only searches.
    settings = RunSettings(workers=2, iteration_limit=iterations, start=start)
    run_worker(link, Task(case, settings, 0, time.monotonic() + seconds))


def _no_routes_serve(instance: Instance, link: _FirstPlan, seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    for model in tightening_models(instance):
        found, bound = model.solve(deadline - time.monotonic())
        if found is None:
            return bound == float("inf")
        link.send(found if model.exact else requantify(instance, found.solution, seconds / 4, False))
        if time.monotonic() > deadline:
            break
    return False


def _without_costs(instance: Instance) -> Instance:
    """Any solution of a model is then its best, and ends the solver's work."""
    products, production = instance.goods.products, instance.production
    products.unit_cost = products.setup_cost = products.disposal = 0
    products.shortage[np.isfinite(products.shortage)] = 0
    production.worker_cost = production.co2_penalty = instance.rules.margin_penalty = 0
    instance.sites.holding = instance.terms.waiting = instance.terms.lateness = 0
    instance.trucks.per_km = instance.trucks.per_trip = instance.trucks.per_hour = 0
    return replace(instance, waste_is_free=False)
