"""What a planner changed by hand in a plan, and the locks that make planning again keep it."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

from freshroute.model.data.by_product import Row
from freshroute.model.data.case import Case
from freshroute.model.data.fields import or_unlimited
from freshroute.model.data.plan import Plan, Route
from freshroute.model.data.project import Project
from freshroute.model.editing.batches import shipments_of, shipped_by_lot
from freshroute.model.editing.plan_edits import lock_lot, lock_period, lock_trip, set_product_lot
from freshroute.model.editing.plan_fitting import fit_plan
from freshroute.model.validation.mistakes import plan_problems


@dataclass(frozen=True, slots=True)
class HandChanges:
    """`trips` index the plan's routes. `lots` and `removals`, where a trip or delivery is gone, index the periods."""

    trips: tuple[int, ...] = ()
    lots: tuple[int, ...] = ()
    removals: tuple[int, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.trips or self.lots or self.removals)


def hand_changes(project: Project) -> HandChanges:
    plan, before, periods = project.plan, project.plan_before_changes, project.case.periods
    if plan is None or before is None or not (_spans(plan, project.case) and _spans(before, project.case)):
        return HandChanges()
    unmatched, trips = Counter(map(_unlocked, before.routes)), []
    for index, route in enumerate(map(_unlocked, plan.routes)):
        unmatched[route] -= 1
        if unmatched[route] < 0:
            trips.append(index)
    old, new = _by_period(before), _by_period(plan)
    return HandChanges(
        tuple(trips),
        _other_lots(project.case, plan, before),
        tuple(index for index, period in enumerate(periods) if _lacks_some(new[period.name], old[period.name])),
    )


def unlocked_changes(project: Project) -> HandChanges:
    """Those that planning again is free to drop."""
    changes, plan, periods = hand_changes(project), project.plan, project.case.periods
    if plan is None:
        return changes
    return HandChanges(
        tuple(index for index in changes.trips if not plan.keeps_route(plan.routes[index])),
        tuple(index for index in changes.lots if not plan.keeps_lot(periods[index].name)),
        tuple(index for index in changes.removals if periods[index].name not in plan.locked_periods),
    )


def changes_missing_from(other: Plan, project: Project) -> HandChanges:
    """Those that would be lost if the other plan took this one's place."""
    changes, plan, periods = hand_changes(project), project.plan, project.case.periods
    if plan is None or not changes:
        return changes
    routes, mine, theirs = set(map(_unlocked, other.routes)), _by_period(plan), _by_period(other)
    return HandChanges(
        tuple(index for index in changes.trips if _unlocked(plan.routes[index]) not in routes),
        tuple(index for index in _other_lots(project.case, plan, other) if index in changes.lots),
        tuple(i for i in changes.removals if _lacks_some(mine[periods[i].name], theirs[periods[i].name])),
    )


def with_changes_locked(project: Project) -> Plan:
    """Only a locked period keeps a removal. That locks its lot too, which therefore first follows what is shipped."""
    changes, plan, before, case = unlocked_changes(project), project.plan, project.plan_before_changes, project.case
    assert plan is not None
    assert before is not None
    for index in changes.trips:
        plan = lock_trip(plan, index, True)
    for index in changes.lots:
        plan = lock_lot(plan, case.periods[index].name, True)
    free = [index for index in changes.removals if not plan.keeps_lot(case.periods[index].name)]
    if free and not any(plan_problems(case, each) for each in (plan, before)):
        plan = _lots_following(case, plan, before, free)
    for index in changes.removals:
        plan = lock_period(plan, case.periods[index].name, True)
    return plan


def _lots_following(case: Case, plan: Plan, before: Plan, periods: list[int]) -> Plan:
    """These periods' lots change by as much as what is shipped from them, within the plant's limits."""
    new, old = shipments_of(case, plan), shipments_of(case, before)
    for product in case.products:
        now, then = (shipped_by_lot(case, product, shipped[product.name]) for shipped in (new, old))
        for index in periods:
            lot, period = plan.lots_of(case, product)[index], case.periods[index]
            if not lot or now[index] == then[index]:
                continue
            others = sum(each.size * plan.lots_of(case, each)[index] for each in case.products if each is not product)
            most = product.rounded_down((or_unlimited(period.production_capacity) - others) / product.size)
            least = product.rounded_up((period.production_minimum - others) / product.size)
            lot = max(0.0, least, min(lot + now[index] - then[index], most))
            lot = max(lot, product.rounded_up(product.minimum_lot)) if lot else 0.0
            plan = set_product_lot(case, plan, product, index, lot)
    return plan


def changes_after_edit(before: Project, after: Project) -> Project:
    """The record of changes follows an edit of the inputs, and ends when another plan takes this one's place."""
    unedited, old, new = before.plan_before_changes, before.plan, after.plan
    if unedited is None or old is None or after.plan_before_changes is not unedited:
        return after
    if _names(before.case) != _names(after.case) and _spans(old, before.case):
        old, unedited = (fit_plan(plan, before.case, after.case) for plan in (old, unedited))
    same = new is not None and _decisions(new, after.case) == _decisions(old, after.case)
    unedited = unedited if same else None
    return after if unedited is after.plan_before_changes else replace(after, plan_before_changes=unedited)


def _names(case: Case) -> list[list[str]]:
    return [[row.name for row in rows] for rows in (case.periods, case.customers, case.trucks, case.products)]


def _spans(plan: Plan, case: Case) -> bool:
    rows = plan.production.values() if isinstance(plan.production, Mapping) else [plan.production]
    return all(len(row) == len(case.periods) for row in rows)


def _lots(plan: Plan, case: Case) -> list[Row]:
    return [plan.lots_of(case, product) for product in case.products]


def _other_lots(case: Case, plan: Plan, other: Plan) -> tuple[int, ...]:
    """The periods in which some product's lot differs."""
    mine, theirs = (zip(*_lots(each, case), strict=True) for each in (plan, other))
    return tuple(index for index, (one, another) in enumerate(zip(mine, theirs, strict=True)) if one != another)


def _decisions(plan: Plan, case: Case) -> tuple[object, ...]:
    """The same however the products are spelt out, and whatever the dates and plates have become."""
    stops = [[(stop.customer, plan.goods_of(case, stop)) for stop in route.stops] for route in plan.routes]
    return _lots(plan, case), stops, [(route.period, route.truck, route.departure) for route in plan.routes]


def _unlocked(route: Route) -> Route:
    return replace(route, locked=False) if route.locked else route


def _by_period(plan: Plan) -> dict[str, list[Route]]:
    routes = defaultdict(list)
    for route in plan.routes:
        routes[route.period].append(route)
    return routes


def _lacks_some(routes: list[Route], others: list[Route]) -> bool:
    """Whether the others are more trips, or serve a customer that these do not."""
    served, by_others = ({stop.customer for route in each for stop in route.stops} for each in (routes, others))
    return len(routes) < len(others) or not by_others <= served
