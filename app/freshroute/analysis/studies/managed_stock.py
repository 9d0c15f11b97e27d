"""What the factory would save by keeping the shelves stocked at the customers who order."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from freshroute.model.comparison.plans import Pair
from freshroute.model.data.case import Case
from freshroute.model.data.geography import leg_km
from freshroute.model.data.plan import Plan
from freshroute.model.data.problems import InputError
from freshroute.model.data.site_tables import Array
from freshroute.model.editing.plan_edits import unlock_all
from freshroute.model.evaluation.results import Evaluation
from freshroute.solver.data.results import Progress, SolveResult, last_line
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.run import solve_with
from freshroute.text.translation import tr


class CustomerSaving(NamedTuple):
    """Each figure is for the whole horizon. `most_stored` is the room that its managed shelf needs."""

    customer: str
    visits: Pair
    driving: float  # saved
    stock: float  # saved on holding, waste and shortage, and so most often below 0
    most_stored: float

    @property
    def saving(self) -> float:
        return self.driving + self.stock


@dataclass(frozen=True, slots=True, kw_only=True)
class ManagedStock:
    """Only `cost` is a result of planning. `customers` share its change out by rule, the greatest saving first."""

    case: Case
    managed_case: Case
    managed_plan: Plan
    cost: Pair
    customers: tuple[CustomerSaving, ...]

    @property
    def saving(self) -> float:
        return -self.cost.change

    @property
    def elsewhere(self) -> float:
        """What is saved at the plant and on the way to the other customers."""
        return self.saving - sum(row.saving for row in self.customers)


def managed_case(case: Case) -> Case:
    """The shelves start empty and keep no safety stock, so that the customers get the same as before."""
    customers = tuple(
        replace(customer, as_ordered=False, opening_stock=0.0, safety_stock=0.0) if customer.as_ordered else customer
        for customer in case.customers
    )
    return replace(case, customers=customers)


def manage_stock(
    case: Case,
    settings: RunSettings,
    on_progress: Callable[[Progress], None] = lambda _: None,
    should_stop: Callable[[], bool] = lambda: False,
) -> ManagedStock | None:
    """None if stopped. Both ways get half the time and no locks, so that a longer search is not taken for a saving."""
    half = replace(settings, time_limit=settings.time_limit / 2, start=settings.start and unlock_all(settings.start))
    ordered = solve_with(case, half, on_progress, should_stop)
    if ordered.stopped:
        return None
    before, other = (
        _found(ordered, tr("No plan was found that serves the customers as they order."))[1],
        managed_case(case),
    )

    def note(progress: Progress) -> None:
        on_progress(replace(progress, seconds=half.time_limit + progress.seconds))

    managed = solve_with(other, replace(half, start=ordered.plan), note, should_stop)
    if managed.stopped:
        return None
    return shared_out(
        case,
        before,
        *_found(managed, tr("No plan was found that serves the customers by keeping their shelves stocked.")),
    )


def shared_out(case: Case, before: Evaluation, managed_plan: Plan, after: Evaluation) -> ManagedStock:
    visits = [
        np.bincount([v.site for t in e.trips for v in t.visits], minlength=len(case.sites)) for e in (before, after)
    ]
    driving, stock = (costs(case, before) - costs(case, after) for costs in (_driving_costs, _stock_costs))
    rows = [
        CustomerSaving(
            customer.name,
            Pair(float(visits[0][site]), float(visits[1][site])),
            float(driving[site]),
            float(stock[site]),
            max(step.on_hand if case.rules.storage == "after_delivery" else step.closing for step in after.stock[site]),
        )
        for site, customer in enumerate(case.customers, 1)
        if customer.as_ordered
    ]
    return ManagedStock(
        case=case,
        managed_case=managed_case(case),
        managed_plan=managed_plan,
        cost=Pair(before.robust_cost, after.robust_cost),
        customers=tuple(sorted(rows, key=lambda row: -row.saving)),
    )


def _found(result: SolveResult, otherwise: str) -> tuple[Plan, Evaluation]:
    if result.plan is None or result.evaluation is None:
        raise InputError(last_line(result.failure) or otherwise)
    return result.plan, result.evaluation


def _driving_costs(case: Case, evaluation: Evaluation) -> Array:
    """By site. A trip's stops share its cost by their distance from the plant, and each pays for its own delays."""
    costs, price = np.zeros(len(case.sites)), case.risk.price
    for trip in evaluation.trips:
        distances = [max(leg_km(case, 0, visit.site) + leg_km(case, visit.site, 0), 1e-9) for visit in trip.visits]
        for visit, km in zip(trip.visits, distances, strict=True):
            terms = case.customers[visit.site - 1].terms_in(case.periods[trip.period])
            delays = price(terms.waiting_cost) * visit.waiting + price(terms.lateness_cost) * visit.lateness
            costs[visit.site] += trip.cost * km / sum(distances) + delays
    return costs


def _stock_costs(case: Case, evaluation: Evaluation) -> Array:
    """By site. What is thrown away also had to be made."""
    price = case.risk.price
    held = [sum(step.closing for step in steps) for steps in evaluation.stock]
    costs: Array = np.array([price(site.holding_cost) for site in case.sites]) * held
    for flow in evaluation.flows:
        product, making = flow.product, price(case.unit_cost_of(flow.product))
        wasted = sum(flow.table(name).sum(axis=1) for name in ("spoiled", "lost", "expired"))
        costs += wasted * (making + product.disposal_cost)
        costs += flow.table("short").sum(axis=1) * ((product.shortage_cost or making) - making)
    return costs
