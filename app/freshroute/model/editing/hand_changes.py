"""What a planner changed by hand in a plan, and the locks that make planning again keep it."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan, Route
from freshroute.model.data.project import Project
from freshroute.model.editing.plan_edits import lock_lot, lock_period, lock_trip, set_lot, shipped_in
from freshroute.model.editing.plan_fitting import fit_plan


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
    if plan is None or before is None or not len(plan.production) == len(before.production) == len(periods):
        return HandChanges()
    unmatched, trips = Counter(map(_unlocked, before.routes)), []
    for index, route in enumerate(map(_unlocked, plan.routes)):
        unmatched[route] -= 1
        if unmatched[route] < 0:
            trips.append(index)
    old, new = _by_period(before), _by_period(plan)
    return HandChanges(
        tuple(trips),
        tuple(index for index, lot in enumerate(plan.production) if lot != before.production[index]),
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
        tuple(index for index in changes.lots if plan.production[index] != other.production[index]),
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
    for index in changes.removals:
        period = case.periods[index]
        if plan.production[index] and not plan.keeps_lot(period.name):
            lot = plan.production[index] + shipped_in(plan, period.name) - shipped_in(before, period.name)
            most = lot if period.production_capacity is None else period.production_capacity
            plan = set_lot(plan, index, max(period.production_minimum, min(lot, most)))
        plan = lock_period(plan, period.name, True)
    return plan


def changes_after_edit(before: Project, after: Project) -> Project:
    """The record of changes follows an edit of the inputs, and ends when another plan takes this one's place."""
    unedited, old, new = before.plan_before_changes, before.plan, after.plan
    if unedited is None or old is None or after.plan_before_changes is not unedited:
        return after
    if _names(before.case) != _names(after.case) and len(old.production) == len(before.case.periods):
        old, unedited = (fit_plan(plan, before.case, after.case) for plan in (old, unedited))
    same = new is not None and (new.routes, new.production) == (old.routes, old.production)
    unedited = unedited if same else None
    return after if unedited is after.plan_before_changes else replace(after, plan_before_changes=unedited)


def _names(case: Case) -> list[list[str]]:
    return [[row.name for row in rows] for rows in (case.periods, case.customers, case.trucks)]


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
