"""Changes to the periods, customers and truck types that keep everything which refers to them consistent.

`table` is "periods", "customers" or "trucks", and rows count from 0.
"""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from freshroute.model.data.case import MATRICES, Case
from freshroute.model.data.period import Period
from freshroute.model.data.problems import InputError, Problem
from freshroute.model.data.project import Project
from freshroute.model.data.site_tables import following_coordinates, rearranged, with_table
from freshroute.model.data.sites import Customer, Plant
from freshroute.model.editing.lateness import with_guess_rescaled, with_lateness_costs
from freshroute.model.editing.new_case import with_starting_trips_fitted
from freshroute.model.editing.plan_fitting import renamed_plan
from freshroute.model.validation.mistakes import MOST_ROWS

LABELS = frozenset({"name", "address", "notes", "currency", "unit", "source"})  # no plan depends on these
_Renames = Mapping[str, str | None]  # old name to new name, or to None once it is gone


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
        raise InputError([Problem(f"can have at most {MOST_ROWS[table]:,} rows", table)])
    if table == "customers":
        periods = len(project.case.periods)
        records = [replace(record, demand=(*record.demand, *(0.0,) * periods)[:periods]) for record in records]
    rows = (*old[:at], *records, *old[at:])
    _require_distinct(table, rows, range(at, at + len(records)))
    edited = _arranged(project, table, rows, [*range(at), *[None] * len(records), *range(at, len(old))])
    if table == "customers":
        edited = replace(edited, case=following_coordinates(edited.case, range(at + 1, at + 1 + len(records))))
    return with_case(replace(edited, case=project.case), edited.case)


def remove_rows(project: Project, table: str, rows: Collection[int]) -> Project:
    """Also removes the demand, distances, exceptions, stops and trips that belong to these rows."""
    old, gone = getattr(project.case, table), set(rows)
    order = [row for row in range(len(old)) if row not in gone]
    kept = tuple(old[row] for row in order)
    names = {old[row].name for row in gone} - {record.name for record in kept}
    edited = _renamed(_arranged(project, table, kept, order), table, dict.fromkeys(names))
    return with_case(replace(edited, case=project.case), edited.case)


def reorder_rows(project: Project, table: str, order: Sequence[int]) -> Project:
    """`order` lists the present rows in their new order. Only the order of periods matters to a plan."""
    old = getattr(project.case, table)
    edited = _arranged(project, table, tuple(old[row] for row in order), order)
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
    edited = _renamed(replace(project, case=_with_rows(project.case, table, rows)), table, renames)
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
    return with_case(project, with_starting_trips_fitted(before, project.case))


def update_settings(project: Project, table: str, values: Mapping[str, Any]) -> Project:
    """Sets fields of the plant, product, limits, rules or risk; the table "" is the case itself."""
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


def _with_rows(case: Case, table: str, rows: Any) -> Case:
    return replace(case, **{table: rows})


def _require_distinct(table: str, rows: Sequence[Any], new_rows: Collection[int]) -> None:
    uses = Counter(record.name for record in rows)
    repeated = [row for row in new_rows if uses[rows[row].name] > 1]
    if repeated:
        raise InputError(Problem(f"the name '{rows[row].name}' is already in use", table, row) for row in repeated)


def _arranged(project: Project, table: str, rows: Sequence[Any], order: Sequence[int | None]) -> Project:
    """Puts `rows` in place and moves what is kept by position. `order` gives each one's old row, or None."""
    case, plan = _with_rows(project.case, table, rows), project.plan
    if table == "periods":
        case = replace(case, customers=tuple(replace(c, demand=_picked(c.demand, order)) for c in case.customers))
        plan = plan and replace(plan, production=_picked(plan.production, order))
    elif table == "customers":
        sites = [0, *(None if row is None else row + 1 for row in order)]
        for name in MATRICES:
            if (matrix := getattr(case, name)) is not None:
                case = with_table(case, name, rearranged(matrix, sites))
    return replace(project, case=case, plan=plan)


def _picked(values: Sequence[float], order: Sequence[int | None]) -> tuple[float, ...]:
    return tuple(0.0 if index is None or index >= len(values) else values[index] for index in order)


def _renamed(project: Project, table: str, renames: _Renames) -> Project:
    if not renames:
        return project
    case = project.case
    if table == "periods":
        case = replace(case, customers=tuple(_with_periods_renamed(c, renames) for c in case.customers))
    plan = project.plan and renamed_plan(project.plan, **{table: lambda name: renames.get(name, name)})
    return replace(project, case=case, plan=plan)


def _with_periods_renamed(customer: Customer, renames: _Renames) -> Customer:
    if not customer.by_period:
        return customer
    named = ((change, renames.get(change.period, change.period)) for change in customer.by_period)
    return replace(customer, by_period=tuple(replace(old, period=name) for old, name in named if name is not None))
