"""Reasons that arithmetic alone proves."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from freshroute.analysis.no_plan.advice import advice, joined, lock_text, units
from freshroute.analysis.no_plan.checks.customers import CustomerChecks
from freshroute.analysis.no_plan.checks.products import product_reasons
from freshroute.analysis.no_plan.checks.reach import SLACK, Reach
from freshroute.analysis.no_plan.checks.stock_range import StockRange
from freshroute.analysis.no_plan.checks.totals import TotalChecks
from freshroute.analysis.no_plan.checks.workload import WorkloadChecks
from freshroute.analysis.no_plan.findings import Reason
from freshroute.analysis.no_plan.levers import Lever, Limit
from freshroute.analysis.no_plan.limits import LOT, direction, lifted, rounded, value_of
from freshroute.model.data.case import Case
from freshroute.model.data.period import shown_name
from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.rules import BrokenRule, Rule
from freshroute.solver.data.conversion import instance_of
from freshroute.text.shown import amount
from freshroute.text.translation import tr

_LOT_RULES = {Rule.PRODUCTION_CAPACITY, Rule.PRODUCTION_MINIMUM, Rule.PRODUCTION_CO2}
_STOCK_RULES = {Rule.SHORTAGE, Rule.SAFETY_STOCK, Rule.PLANT_STOCK, Rule.PLANT_STORAGE}


def quick_reasons(case: Case, start: Plan | None = None) -> tuple[Reason, ...]:
    """Each reason proves that a valid case has no plan that keeps the locks of `start`. Finding none proves nothing."""
    reasons = [_with_round_values(case, reason) for reason in _arithmetic(case, None)]
    if not reasons and start is not None and start.has_locks:
        reasons = list(_broken_by_locks(case, start)) or list(_short_in_locked_periods(case, start))
        reasons = reasons or [_blaming_locks(case, start, reason) for reason in _arithmetic(case, start)]
    return tuple(replace(reason, fix=advice(case, start, reason.changes)) for reason in reasons)


def asked_by(reasons: Iterable[Reason]) -> dict[Limit, float]:
    """The changes of all these reasons together."""
    asked: dict[Limit, float] = {}
    for reason in reasons:
        for limit, value in reason.changes.items():
            looser = max if direction(limit.lever) > 0 else min
            asked[limit] = looser(value, asked.get(limit, value))
    return asked


def _arithmetic(case: Case, start: Plan | None) -> list[Reason]:
    instance = instance_of(case, start)
    reach = Reach(case, instance)
    stock = StockRange(instance, reach)

    def worst_first(reason: Reason) -> tuple[int, float]:
        ((limit, value),) = reason.changes.items()
        return limit.lever.rank, -abs(value - value_of(case, limit))

    # An obstacle to one product is the more exact reason, and whatever follows from it is none of its own.
    if of_products := product_reasons(case, instance, reach):
        return sorted(of_products, key=worst_first)
    totals, workload = list(TotalChecks(case, instance, reach, stock).reasons()), WorkloadChecks(case, instance)
    said = {reason.rule for reason in totals}
    totals += workload.lines()
    totals += () if Rule.PRODUCTION_CAPACITY in said else workload.capacity()
    totals += () if Rule.FLEET in said else workload.weight()
    return [*totals, *sorted(CustomerChecks(case, instance, reach, stock).reasons(), key=worst_first)]


def _with_round_values(case: Case, reason: Reason) -> Reason:
    changes = {limit: rounded(case, limit.lever, float(value)) for limit, value in reason.changes.items()}
    return replace(reason, changes=changes)


def _broken_by_locks(case: Case, start: Plan) -> Iterator[Reason]:
    """What the locked trips and lots break by themselves, which no further trip or lot can mend."""
    rows = [row for row, route in enumerate(start.routes) if start.keeps_route(route)]
    kept = [start.keeps_lot(period.name) for period in case.periods]
    lots = {
        product.name: tuple(made * keeps for made, keeps in zip(start.lots_of(case, product), kept, strict=True))
        for product in case.products
    }
    evaluation = evaluate(case, replace(start.with_lots(case, lots), routes=tuple(start.routes[row] for row in rows)))
    locks = lifted(case, start, Lever.LOCKS)
    for broken in evaluation.broken:
        if broken.rule in _STOCK_RULES or (broken.rule is Rule.PRODUCTION_MINIMUM and not kept[broken.period or 0]):
            continue
        message, row = broken.message, None if broken.route is None else rows[broken.route]
        if row is not None:
            # The evaluator saw only the locked trips, so its trip numbers are not the planner's.
            trip = lock_text(case, start, Limit(Lever.LOCKS, row, broken.period))
            number, when = evaluation.trips[broken.route or 0].number, shown_name(case.periods[broken.period or 0])
            named = tr("{period}, trip {trip}: {rule}", period=when, trip=number, rule="")
            message = f"{trip}: {message.removeprefix(named)}"
        yield Reason(
            sentence=tr("What is locked breaks a rule ({message}).", message=message),
            rule=broken.rule,
            customer=case.customers[broken.site - 1].name if broken.site else None,
            period=None if broken.period is None else case.periods[broken.period].name,
            product=broken.product,
            line=broken.line,
            changes={lock: 1 for lock in locks if _may_cause(case, start, lock, broken, row)},
        )


def _may_cause(case: Case, start: Plan, lock: Limit, broken: BrokenRule, row: int | None) -> bool:
    period = lock.period or 0
    if broken.period is not None and (
        period > broken.period or (period < broken.period and broken.rule != Rule.STORAGE)
    ):
        return False
    if lock.row is None:
        return True
    if broken.rule in _LOT_RULES or broken.site == 0:
        return lock.row == LOT
    if lock.row == LOT or row is not None:
        return lock.row == row
    return not broken.site or case.customers[broken.site - 1].name in dict(start.routes[lock.row].stops)


def _short_in_locked_periods(case: Case, start: Plan) -> Iterator[Reason]:
    """The worst-served customer of each locked period, which no further trip may visit."""
    if not start.locked_periods:
        return
    instance = instance_of(case, start)
    stock, terms = StockRange(instance, Reach(case, instance)), instance.terms
    for index, period in enumerate(case.periods):
        available = stock.most_left[:, index] + terms.locked[:, index]
        needed = (terms.demand[:, index] + instance.sites.safety) * stock.must_serve
        site = int((needed - available).argmax())
        if period.name in start.locked_periods and needed[site] > available[site] + SLACK:
            customer = case.customers[site - 1]
            yield Reason(
                sentence=tr(
                    "{customer} needs {quantity} in {period}, but that period is locked, and its "
                    "trips and the stock from before give at most {available}.",
                    customer=customer.name,
                    quantity=units(case, needed[site]),
                    period=period.name,
                    available=amount(available[site]),
                ),
                rule=Rule.SAFETY_STOCK if available[site] >= terms.demand[site, index] else Rule.SHORTAGE,
                customer=customer.name,
                period=period.name,
                changes={Limit(Lever.LOCKS, None, index): 1},
            )


def _blaming_locks(case: Case, start: Plan, reason: Reason) -> Reason:
    """The same check passed without the locks. Any of them up to the reason's period may be the cause."""
    last = [period.name for period in case.periods].index(reason.period or case.periods[-1].name)
    locks = [lock for lock in lifted(case, start, Lever.LOCKS) if (lock.period or 0) <= last]
    named = joined([lock_text(case, start, lock) for lock in locks], most=3)
    return replace(
        reason,
        sentence=tr("{sentence} This is with the lock on {named}.", sentence=reason.sentence, named=named),
        changes=dict.fromkeys(locks, 1),
    )
