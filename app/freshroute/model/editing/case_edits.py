"""Changes to the rows of a case that keep everything which refers to them consistent.

`table` is one of the `ROW_TABLES`, and rows count from 0.
"""

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from freshroute.model.data.calendar import weekday_of
from freshroute.model.data.case import MATRICES, Case
from freshroute.model.data.period import Period
from freshroute.model.data.problems import InputError, Problem
from freshroute.model.data.products import Line
from freshroute.model.data.project import Project
from freshroute.model.data.site_tables import following_coordinates, rearranged, with_table
from freshroute.model.data.sites import Customer, Plant
from freshroute.model.data.trucks import Truck
from freshroute.model.editing.lateness import with_guess_rescaled, with_lateness_costs
from freshroute.model.editing.life_in_days import period_length, with_lives_refitted
from freshroute.model.editing.new_case import starting_line_hours, with_starting_values_fitted
from freshroute.model.editing.plan_fitting import renamed_plan
from freshroute.model.editing.product_edits import Renames, each_row, following_products
from freshroute.model.validation.mistakes import MOST_ROWS
from freshroute.text.translation import tr

# No plan depends on these.
LABELS = frozenset({"name", "number", "address", "notes", "phone", "currency", "unit", "source"})


def with_case(project: Project, case: Case) -> Project:
    """Other inputs: the plan stays, but is out of date, and its lower bound no longer holds."""
    if case == project.case:
        return project
    plan = project.plan and replace(project.plan, lower_bound=None)
    return replace(project, case=with_guess_rescaled(project.case, case), plan=plan, plan_outdated=plan is not None)


def charge_lateness(project: Project, rows: Collection[int]) -> Project:
    """Follows every entry of windows for these customers, so that the windows count."""
    return with_case(project, with_lateness_costs(project.case, rows))


def insert_rows(project: Project, table: str, records: Sequence[Any], position: int | None = None) -> Project:
    """Adds rows, at the end unless a position is given.

    New periods have no demand. A new customer's demand is padded with zeros. Its distances and travel times are
    estimated from its coordinates, or else are `site_tables.UNKNOWN`, which is a mistake until they are filled in.
    """
    old = getattr(project.case, table)
    at = len(old) if position is None else position
    if len(old) + len(records) > MOST_ROWS[table]:
        raise InputError([Problem(tr("can have at most {limit:,} rows", limit=MOST_ROWS[table]), table)])
    if table == "customers":
        periods = len(project.case.periods)
        records = [
            replace(record, demand=each_row(record.demand, lambda row: (*row, *(0.0,) * periods)[:periods]))
            for record in records
        ]
    rows = (*old[:at], *records, *old[at:])
    _require_distinct(table, rows, range(at, at + len(records)))
    edited = _arranged(project, table, rows, [*range(at), *[None] * len(records), *range(at, len(old))])
    if table == "products":
        edited = following_products(edited, project.case, {})
    if table == "customers":
        edited = replace(edited, case=following_coordinates(edited.case, range(at + 1, at + 1 + len(records))))
    return with_case(replace(edited, case=project.case), edited.case)


def remove_rows(project: Project, table: str, rows: Collection[int]) -> Project:
    """Also removes the demand, distances, stock, exceptions, lots, stops and trips that belong to these rows."""
    old, gone = getattr(project.case, table), set(rows)
    order = [row for row in range(len(old)) if row not in gone]
    kept = tuple(old[row] for row in order)
    if table == "products" and not kept:
        raise InputError(tr("A case needs at least one product"))
    names = {old[row].name for row in gone} - {record.name for record in kept}
    edited = _renamed(_arranged(project, table, kept, order), table, dict.fromkeys(names), project.case)
    return with_case(replace(edited, case=project.case), edited.case)


def reorder_rows(project: Project, table: str, order: Sequence[int]) -> Project:
    """`order` lists the present rows in their new order. Only the order of periods matters to a plan."""
    old = getattr(project.case, table)
    edited = _arranged(project, table, tuple(old[row] for row in order), order)
    if table == "products":
        return following_products(edited, project.case, {})
    return with_case(replace(edited, case=project.case), edited.case) if table == "periods" else edited


def update_rows(project: Project, table: str, changes: Mapping[int, Mapping[str, Any]]) -> Project:
    """Sets fields, given by row and field name. Raises `InputError` if a new name is already in use."""
    old = getattr(project.case, table)
    rows = tuple(replace(record, **changes[row]) if row in changes else record for row, record in enumerate(old))
    renamed = [row for row in changes if rows[row].name != old[row].name]
    _require_distinct(table, rows, renamed)
    # While another row still has the old name, what refers to that name stays with it.
    staying = {old[row].name for row in set(range(len(old))).difference(renamed)}
    renames = {old[row].name: rows[row].name for row in renamed if old[row].name not in staying}
    edited = _renamed(replace(project, case=project.case.with_rows(table, rows)), table, renames, project.case)
    if table == "periods":
        edited = _without_stray_dates(replace(edited, case=with_lives_refitted(project.case, edited.case)))
    if table == "customers":
        moved = [row + 1 for row in changes if _place(rows[row]) != _place(old[row])]
        edited = replace(edited, case=following_coordinates(edited.case, moved, project.case))
    if all(
        name in LABELS or value == getattr(old[row], name) for row in changes for name, value in changes[row].items()
    ):
        return edited
    return with_case(replace(edited, case=project.case), edited.case)


def set_periods(project: Project, periods: Sequence[Period]) -> Project:
    """Gives the periods these names and dates, adding or removing at the end. Their other values stay by position."""
    before, present = project.case, len(project.case.periods)
    project = remove_rows(project, "periods", range(len(periods), present))
    calendar = {row: {"name": p.name, "start": p.start, "end": p.end} for row, p in enumerate(periods[:present])}
    project = insert_rows(update_rows(project, "periods", calendar), "periods", periods[present:])
    case = _with_ages_refitted(before, with_lives_refitted(before, project.case))
    return with_case(project, with_starting_values_fitted(before, case))


def update_settings(project: Project, table: str, values: Mapping[str, Any]) -> Project:
    """Sets fields of the plant, product, limits, rules or risk; the table "" is the case itself."""
    if table == "product":
        return update_rows(project, "products", {0: values})
    before = project.case
    old = getattr(before, table) if table else before
    case = replace(before, **({table: replace(old, **values)} if table else values))
    if _place(case.plant) != _place(before.plant):
        case = following_coordinates(case, [0], before)
    if all(name in LABELS or value == getattr(old, name) for name, value in values.items()):
        return replace(project, case=case)
    return with_case(project, case)


def _place(site: Plant | Customer) -> tuple[float | None, float | None]:
    return site.latitude, site.longitude


def _without_stray_dates(project: Project) -> Project:
    """A route loses its date once its period has other days."""
    if project.plan is None:
        return project
    spans = {p.name: (p.start, p.end) for p in project.case.periods if p.start and p.end}
    routes = (
        r
        if r.date and r.period in spans and spans[r.period][0] <= r.date <= spans[r.period][1]
        else replace(r, date=None)
        for r in project.plan.routes
    )
    return replace(project, plan=replace(project.plan, routes=tuple(routes)))


def _with_ages_refitted(before: Case, case: Case) -> Case:
    """Opening stock stays at least as many days old as it was."""
    old, new = period_length(before.periods), period_length(case.periods)
    if old is None or new is None or old == new:
        return case

    def refitted(stock: Any) -> Any:
        if not isinstance(stock, tuple) or not stock:
            return stock
        ages = [math.ceil(age * old.longest / new.longest) if age > 1 else 1 for age in range(1, len(stock) + 1)]
        row = tuple(sum(s for s, age in zip(stock, ages, strict=True) if age == at + 1) for at in range(ages[-1]))
        return row if len(row) > 1 else row[0]

    plant, *customers = (replace(site, opening_stock=each_row(site.opening_stock, refitted)) for site in case.sites)
    return replace(case, plant=plant, customers=tuple(customers))  # type: ignore[arg-type]


def _require_distinct(table: str, rows: Sequence[Any], new_rows: Collection[int]) -> None:
    uses = Counter(record.name for record in rows)
    repeated = [row for row in new_rows if uses[rows[row].name] > 1]
    if repeated:
        raise InputError(
            Problem(tr("the name '{rows}' is already in use", rows=rows[row].name), table, row) for row in repeated
        )


def _arranged(project: Project, table: str, rows: Sequence[Any], order: Sequence[int | None]) -> Project:
    """Puts `rows` in place and moves what is kept by position. `order` gives each one's old row, or None."""
    case, plan = project.case.with_rows(table, rows), project.plan
    if table == "periods":
        picked = partial(_picked, order=order)
        customers = tuple(replace(c, demand=each_row(c.demand, picked)) for c in case.customers)
        lines = tuple(_line_in(line, project.case.periods, rows, order) for line in case.lines)
        case = replace(case, customers=customers, lines=lines)
        plan = plan and replace(plan, production=each_row(plan.production, picked))
    elif table == "customers":
        sites = [0, *(None if row is None else row + 1 for row in order)]
        for name in MATRICES:
            if (matrix := getattr(case, name)) is not None:
                case = with_table(case, name, rearranged(matrix, sites))
    return replace(project, case=case, plan=plan)


def _picked(values: Sequence[float], order: Sequence[int | None]) -> tuple[float, ...]:
    return tuple(0.0 if index is None or index >= len(values) else values[index] for index in order)


def _line_in(line: Line, old: Sequence[Period], new: Sequence[Period], order: Sequence[int | None]) -> Line:
    """A new period has the hours of the last one on the same weekday, or else of the last one."""
    usual = {weekday_of(period): hours for period, hours in zip(old, line.hours, strict=False)}
    hours = (
        usual.get(weekday_of(period), line.hours[-1] if line.hours else starting_line_hours(period))
        if row is None or row >= len(line.hours)
        else line.hours[row]
        for period, row in zip(new, order, strict=True)
    )
    return replace(line, hours=tuple(hours))


def _renamed(project: Project, table: str, renames: Renames, before: Case) -> Project:
    if not renames:
        return project
    case = project.case
    if table == "products":
        return following_products(project, before, renames)
    if table == "lines":
        products = [replace(product, line=renames.get(product.line or "", product.line)) for product in case.products]
        return replace(project, case=case.with_rows("products", products))
    if table == "periods":
        customers = tuple(_with_periods_renamed(customer, renames) for customer in case.customers)
        case = replace(case, customers=customers, trucks=tuple(_fleet_renamed(truck, renames) for truck in case.trucks))
    elif table == "trucks":
        case = replace(case, customers=tuple(_with_trucks_renamed(c, renames) for c in case.customers))
    plan = project.plan and renamed_plan(project.plan, **{table: lambda name: renames.get(name, name)})
    return replace(project, case=case, plan=plan)


def _fleet_renamed(truck: Truck, renames: Renames) -> Truck:
    named = ((change, renames.get(change.period, change.period)) for change in truck.by_period)
    return replace(truck, by_period=tuple(old._replace(period=name) for old, name in named if name is not None))


def _with_trucks_renamed(customer: Customer, renames: Renames) -> Customer:
    """One whose only type is gone admits none: a narrow street has not become wider."""
    if not customer.trucks:
        return customer
    names = (renames.get(name, name) for name in customer.trucks)
    return replace(customer, trucks=tuple(name for name in names if name is not None))


def _with_periods_renamed(customer: Customer, renames: Renames) -> Customer:
    if not customer.by_period:
        return customer
    named = ((change, renames.get(change.period, change.period)) for change in customer.by_period)
    return replace(customer, by_period=tuple(replace(old, period=name) for old, name in named if name is not None))
