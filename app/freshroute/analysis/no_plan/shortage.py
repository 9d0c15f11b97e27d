"""The plan that leaves the least demand unmet, for a case in which all of it cannot be met."""

import time
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

from freshroute.analysis.no_plan.advice import joined, units
from freshroute.analysis.no_plan.checks.quick import quick_reasons
from freshroute.model.data.case import Case, with_free_setups
from freshroute.model.data.geography import leg_km
from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import TOLERANCE
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.run import solve_with
from freshroute.text.translation import plural, tr

_DAY = 12  # hours of a long trip
_DEAREST = 1e9  # a higher price only troubles the solver's arithmetic


@dataclass(frozen=True, slots=True)
class ShortagePlan:
    """`evaluation` is against the real case, so it lists every shortage that the case forbids as a broken rule."""

    plan: Plan
    evaluation: Evaluation
    label: str


def least_shortage(
    case: Case, settings: RunSettings, should_stop: Callable[[], bool] | None = None
) -> ShortagePlan | None:
    """The least shortage found in the time. Safety stock may be used up; every other rule and every lock is kept.

    None if there is no such plan either, or none was found.
    """
    settings.require_valid(case)
    start, deadline = settings.start, time.monotonic() + settings.time_limit
    guarded = {customer.name for customer in case.customers if any(case.safety_of(customer, p) for p in case.products)}

    modest, dear = _shortage_prices(case)

    def attempt(price: float, keeping: Collection[str], origin: Plan | None, share: float) -> ShortagePlan | None:
        lenient, seconds = _allowing_shortage(case, price, keeping), share * (deadline - time.monotonic())
        if seconds <= 0 or (should_stop and should_stop()) or quick_reasons(lenient, origin):
            return None
        found = solve_with(lenient, replace(settings, time_limit=seconds, start=origin), should_stop=should_stop).plan
        return None if found is None else _labelled(case, replace(found, lower_bound=None))

    def better(old: ShortagePlan | None, new: ShortagePlan | None) -> ShortagePlan | None:
        return new if old is None or (new and new.evaluation.shortage <= old.evaluation.shortage + TOLERANCE) else old

    # The search packs trucks far better at a modest price; the dear one then buys the last units.
    best = attempt(modest, (), start, 0.7)
    best = better(best, attempt(dear, (), best.plan if best else start, 0.5 if guarded else 1))
    if best is None or not guarded:
        return best
    # Safety stock gives way to demand, but should not be dropped where that gains nothing.
    hopeless = {reason.customer for reason in quick_reasons(case, start)} | set(_short_customers(case, best.evaluation))
    return better(best, attempt(dear, guarded - hopeless, best.plan, 1))


def _allowing_shortage(case: Case, price: float, keeping_safety_stock: Collection[str]) -> Case:
    """The price is for a unit of room. Setups are free, so that no period is left idle to save one."""
    customers = tuple(
        customer if customer.name in keeping_safety_stock else replace(customer, safety_stock=0.0)
        for customer in case.customers
    )
    products = [replace(product, shortage_cost=price * product.size) for product in case.products]
    return with_free_setups(replace(case, customers=customers).with_rows("products", products))


def _shortage_prices(case: Case) -> tuple[float, float]:
    """A few times the cost of a unit in a full load, and enough for one unit to pay for a trip of its own."""
    plant, sites = case.plant, range(1, len(case.sites))
    farthest = max(leg_km(case, 0, site) + leg_km(case, site, 0) for site in sites)
    trip = max(truck.cost_per_trip + _DAY * truck.cost_per_hour + truck.cost_per_km * farthest for truck in case.trucks)
    hour = max(customer.waiting_cost.high + customer.lateness_cost.high for customer in case.customers)
    unit = max((case.unit_cost_of(p).high + p.disposal_cost) / p.size / (1 - p.transit_loss) for p in case.products)
    unit += len(case.periods) * max(site.holding_cost.high for site in case.sites)
    unit += case.risk.co2_penalty * max(period.co2_per_unit for period in case.periods)
    modest = 1 + 3 * (unit + trip / min(truck.capacity for truck in case.trucks))
    dear = 1 + 2 * (plant.worker_cost.high + trip + 24 * hour) / min(1, *(p.size for p in case.products)) + 100 * unit
    return min(modest, _DEAREST), min(dear, _DEAREST)


def _short_customers(case: Case, evaluation: Evaluation) -> list[str]:
    """The worst served first."""
    short = [sum(step.short for step in steps) for steps in evaluation.stock[1:]]
    rows = sorted(range(len(short)), key=lambda row: -short[row])
    return [case.customers[row].name for row in rows if short[row] > TOLERANCE]


def _labelled(case: Case, plan: Plan) -> ShortagePlan:
    evaluation = evaluate(case, plan)
    if evaluation.valid:
        return ShortagePlan(plan, evaluation, tr("This plan keeps every rule after all."))
    what = tr("It meets all demand, but only by using safety stock.")
    if names := _short_customers(case, evaluation):
        share = evaluation.shortage / sum(sum(case.room_wanted(customer)) for customer in case.customers)
        flows = sorted(evaluation.flows, key=lambda flow: -flow.product.size * flow.table("short")[1:].sum())
        lacking = [flow.product.name for flow in flows if flow.table("short")[1:].sum() > TOLERANCE]
        unmet, products, customers = units(case, evaluation.shortage), joined(lacking, most=4), joined(names, most=4)
        what = tr(
            "It leaves {unmet} ({share:.1%} of demand) unmet, at {customers}.",
            unmet=unmet,
            share=share,
            customers=customers,
        )
        if case.other_products:
            what = tr(
                "It leaves {unmet} of {products} ({share:.1%} of demand) unmet, at {customers}.",
                unmet=unmet,
                products=products,
                share=share,
                customers=customers,
            )
    broken = len(evaluation.causes)
    return ShortagePlan(
        plan,
        evaluation,
        plural(
            "Not a valid plan: the one with the least shortage found breaks {count:,} rule. {what}",
            "Not a valid plan: the one with the least shortage found breaks {count:,} rules. {what}",
            broken,
            what=what,
        ),
    )
