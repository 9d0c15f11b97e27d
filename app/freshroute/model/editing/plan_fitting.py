"""Carries a plan over to a case whose periods, customers or truck types were renamed or removed."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from freshroute.model.data.case import Case
from freshroute.model.data.period import Period
from freshroute.model.data.plan import Plan, Stop
from freshroute.model.data.sites import Customer
from freshroute.model.data.trucks import Truck

_NewName = Callable[[str], str | None]  # None for what is gone


def fit_plan(plan: Plan, made_for: Case, case: Case) -> Plan:
    """Follow what was renamed and leave out what was removed. The bound held for the old inputs only."""
    periods = new_names(made_for.periods, case.periods)
    lots = {periods.get(period.name): lot for period, lot in zip(made_for.periods, plan.production, strict=True)}
    customers, trucks = new_names(made_for.customers, case.customers), new_names(made_for.trucks, case.trucks)
    plan = renamed_plan(plan, periods.get, customers.get, trucks.get)
    production = tuple(lots.get(period.name, 0.0) for period in case.periods)
    routes = tuple(route for route in plan.routes if route.stops)
    return replace(plan, production=production, routes=routes, lower_bound=None, stated_totals=())


def renamed_plan(plan: Plan, periods: _NewName = str, customers: _NewName = str, trucks: _NewName = str) -> Plan:
    """A trip goes with its period, its type of truck or its last customer."""
    routes = []
    for route in plan.routes:
        period, truck = periods(route.period), trucks(route.truck)
        stops = tuple(Stop(name, quantity) for old, quantity in route.stops if (name := customers(old)) is not None)
        if period is not None and truck is not None and (stops or not route.stops):
            routes.append(replace(route, period=period, truck=truck, stops=stops))
    lots, whole = (
        frozenset(name for name in map(periods, locked) if name is not None)
        for locked in (plan.locked_lots, plan.locked_periods)
    )
    return replace(plan, routes=tuple(routes), locked_lots=lots, locked_periods=whole)


def new_names(
    before: Sequence[Period | Customer | Truck], after: Sequence[Period | Customer | Truck]
) -> dict[str, str]:
    """Old name to new, for the rows that stay. One was renamed if it is gone and a new one equals it in all else."""
    old_names, names = {row.name for row in before}, {row.name for row in after}
    newcomers = [row for row in after if row.name not in old_names]
    found = {}
    for row in before:
        if row.name in names:
            found[row.name] = row.name
        elif twin := next((new for new in newcomers if replace(row, name=new.name) == new), None):
            newcomers.remove(twin)
            found[row.name] = twin.name
    return found
