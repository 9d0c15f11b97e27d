"""Carries a plan over to a case that was edited while the plan was being made."""

from collections.abc import Sequence
from dataclasses import replace

from freshroute.model.data.case import Case, Customer, Period, Truck
from freshroute.model.data.plan import Plan, Stop


def fit_plan(plan: Plan, made_for: Case, case: Case) -> Plan:
    """Follow what was renamed and leave out what was removed. The bound held for the old inputs only."""
    periods = new_names(made_for.periods, case.periods)
    customers = new_names(made_for.customers, case.customers)
    trucks = new_names(made_for.trucks, case.trucks)
    lots = {periods.get(period.name): lot for period, lot in zip(made_for.periods, plan.production, strict=True)}
    routes = []
    for route in plan.routes:
        stops = tuple(Stop(customers[name], quantity) for name, quantity in route.stops if name in customers)
        if stops and route.period in periods and route.truck in trucks:
            routes.append(replace(route, period=periods[route.period], truck=trucks[route.truck], stops=stops))
    return Plan(
        production=tuple(lots.get(period.name, 0.0) for period in case.periods),
        routes=tuple(routes),
        locked_lots=frozenset(periods[name] for name in plan.locked_lots if name in periods),
        locked_periods=frozenset(periods[name] for name in plan.locked_periods if name in periods),
    )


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
