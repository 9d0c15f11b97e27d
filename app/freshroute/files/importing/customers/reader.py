"""Reads a list of customers into a case: known ones are updated, and the others are added."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from freshroute.files.importing.choices import IGNORE
from freshroute.files.importing.customers.identity import identified, rows_of
from freshroute.files.importing.customers.layout import ROLES, find_customer_table, is_surely_customers
from freshroute.files.importing.customers.values import RowReader
from freshroute.files.importing.readers.grid import Place, Sheet
from freshroute.files.importing.reading import Answer, Preview, Reading
from freshroute.files.importing.table import Table
from freshroute.files.importing.tables.headings import beside_total
from freshroute.files.importing.tables.names import Names, name_of, names_of
from freshroute.files.importing.tables.sheet_choice import (
    ask_for_table,
    ask_which_sheet,
    check_columns,
    confirm_encoding,
    tables_of,
)
from freshroute.model.data.fields import fields_of
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Customer, Window
from freshroute.model.editing.case_edits import charge_lateness, insert_rows, update_rows, update_settings
from freshroute.model.editing.new_case import new_customers
from freshroute.model.validation.mistakes import MOST_ROWS
from freshroute.text.cells import Cell, is_blank, quoted, text_of
from freshroute.text.folding import counted, fold, listed, words_of
from freshroute.text.shown import amount, clock
from freshroute.text.translation import plural, tr
from freshroute.text.weekdays import weekdays_text

_PLANT_FIELDS = ("latitude", "longitude", "address")
Changes = dict[int | str, dict[str, Any]]  # by the row of a known customer, or the name of a new one


def read_customers(reading: Reading, sheets: Sequence[Sheet]) -> None:
    case = reading.case
    sites = names_of([*case.customers, case.plant], reading.choices.matches)
    tables = tables_of(reading, sheets, lambda sheet: find_customer_table(sheet, sites, reading.choices))
    check_columns(reading, tables, ROLES)
    if not tables:
        ask_for_table(reading, sheets, tr("a customer list needs a header, such as Name, Latitude, Longitude, Window"))
        return
    if not reading.choices.sheets:
        tables = _likeliest(reading, tables, sheets, sites)
    reading.tables = tables
    if reading.questions and not is_surely_customers(tables[0], sites):
        return
    if len(tables) > 1 and not reading.choices.sheets:
        names = [table.sheet.name for table in tables]
        ask_which_sheet(
            reading, names, tr("several sheets hold a customer list: {names}", names=listed(names)), tr("All of them")
        )
    elif (count := sum(len(_distinct_rows(table)) for table in tables)) > 2 * MOST_ROWS["customers"]:
        cause = tr(
            "the list has {count:,} rows, and a case can have {limit:,} customers",
            count=count,
            limit=MOST_ROWS["customers"],
        )
        reading.ask(tables[0].place(), cause, flags="--sheet NAME")
    else:
        changes = _changes(reading, tables, sites)
        texts = [text for values in changes.values() for text in values.values() if isinstance(text, str)]
        confirm_encoding(reading, sheets, [*(key for key in changes if isinstance(key, str)), *texts])
        _apply(reading, changes)


def _likeliest(reading: Reading, tables: list[Table], sheets: Sequence[Sheet], sites: Names) -> list[Table]:
    if sure := [table for table in tables if is_surely_customers(table, sites)]:
        most = max(len(table.roles) for table in sure)
        return [table for table in sure if len(table.roles) == most]
    longest = max(sheets, key=lambda sheet: len(sheet.rows))
    if all(table.sheet is not longest for table in tables):
        name = tables[0].sheet.name
        cause = tr(
            "nothing says that '{name}' lists customers, and the longer sheet '{longest}' has no header that does",
            name=name,
            longest=longest.name,
        )
        answers = [Answer(each, replace(reading.choices, sheets=(each,))) for each in (longest.name, name)]
        reading.ask(None, cause, answers, tr("--sheet NAME, with --header-row and --column if it has no header"))
    return tables


def _changes(reading: Reading, tables: Sequence[Table], sites: Names) -> Changes:
    changes: Changes = {}
    first: dict[int | str, tuple[int | str, Place]] = {}
    for table in tables:
        headers = [table.sheet.rows[header] for header in table.header]
        is_long = len(table.rows) > 2 * MOST_ROWS["customers"]  # order lines, whose repeats are not read anyway
        looked_at = _distinct_rows(table) if is_long else table.rows
        table.left_out |= {row for row in looked_at if table.sheet.rows[row] in headers or _is_aside(table, row, sites)}
        if aside := [str(row + 1) for row in sorted(table.left_out)]:
            reading.note(
                tr(
                    "Left out as headings, totals or remarks: row {aside} of '{sheet}'.",
                    aside=listed(aside),
                    sheet=table.sheet.name,
                )
            )
    readers = {table: RowReader(reading, table) for table in tables}
    rows = [row for table in tables for row in rows_of(table, _distinct_rows(table)) if row.row not in table.left_out]
    for row, found in identified(reading, sites, rows):
        values = readers[row.table].values(row.row)
        key, earlier = first.setdefault(fold(found) if isinstance(found, str) else found, (found, row.place))
        known = changes.setdefault(key, {})
        if any(_differs(known.get(name, value), value) for name, value in values.items()):
            cause = tr(
                "{row} is listed twice with different values; it is also in {earlier}",
                row=quoted(row.name),
                earlier=earlier,
            )
            reading.ask_or_skip("unreadable", row.place, cause)
        else:
            known |= values | known
    return changes


def _differs(value: Any, other: Any) -> bool:
    return fold(value) != fold(other) if isinstance(value, str) and isinstance(other, str) else bool(value != other)


def _distinct_rows(table: Table) -> list[int]:
    """A list of orders gives a customer's details again on each of its lines."""
    columns = [table.sheet.column(column, table.rows) for column, role in table.roles.items() if role != IGNORE]
    first: dict[tuple[Cell, ...], int] = {}
    for row, cells in zip(table.rows, zip(*columns, strict=True), strict=True):
        first.setdefault(cells, row)
    return list(first.values())


def _is_aside(table: Table, row: int, sites: Names) -> bool:
    name = table.sheet.cell(row, table.columns_of("name")[0])
    if sites.like(name) and not is_blank(name):
        return False
    texts = [text_of(cell) for cell in table.sheet.rows[row]]
    gives_units = row == table.rows[0] and is_blank(name) and not any(map(str.isdigit, "".join(texts)))
    if gives_units or not any(map(str.isalnum, "".join(texts))):
        return True
    has_values = any(not is_blank(table.sheet.cell(row, c)) for c, role in table.roles.items() if role in ROLES[1:])
    alone = sum(not is_blank(cell) for cell in table.sheet.rows[row]) == 1
    # A lone text is a footnote when a gap sets it off, and a section's title when it is merged across.
    set_off = (row != table.rows[0] and all(map(is_blank, table.sheet.rows[row - 1]))) or name_of(name).endswith(":")
    merged = alone and any(merge.top == row and merge.right > merge.left for merge in table.sheet.merges)
    is_total = any(beside_total(cell) == "" for cell in table.sheet.rows[row][:2] if cell == name or is_blank(name))
    return is_total or merged or (not has_values and (is_blank(name) or (alone and set_off and len(table.roles) > 1)))


def _apply(reading: Reading, changes: Changes) -> None:
    case = reading.case
    project = Project(case=case)
    plant = {name: value for name, value in changes.pop(len(case.customers), {}).items() if name in _PLANT_FIELDS}
    if plant:
        project = update_settings(project, "plant", plant)
        reading.note(tr("{plant} is the plant; only its place was read.", plant=case.plant.name))
    known = {row: values for row, values in changes.items() if isinstance(row, int)}
    for row, values in known.items():
        if sorted(words_of(values.get("address", ""))) == sorted(words_of(case.customers[row].address)):
            values.pop("address", None)  # the same, in another order
    new = [replace(c, **changes[c.name]) for c in new_customers(case, [key for key in changes if isinstance(key, str)])]
    if len(case.customers) + len(new) > MOST_ROWS["customers"]:
        reading.ask(
            None,
            plural(
                "{count:,} new customer would pass the limit of {limit:,}",
                "{count:,} new customers would pass the limit of {limit:,}",
                len(new),
                limit=MOST_ROWS["customers"],
            ),
        )
        return
    if not changes and not plant and not reading.questions:
        reading.ask(None, tr("no customer is left to import"))
    project = update_rows(project, "customers", known)
    project = insert_rows(project, "customers", new) if new else project
    reading.case = _with_windows_counting(reading, project, changes).case
    if new and not reading.is_new_case:
        reading.note(
            tr("New customers, with no demand yet: {names}.", names=listed([customer.name for customer in new], 50))
        )
    if new and case.distances is not None:
        reading.note(
            tr("Their distances are estimated from coordinates where there are some; import or type the real ones.")
        )
    if absent := [customer.name for row, customer in enumerate(case.customers) if row not in known]:
        reading.note(tr("Customers not in the file, who stay as they were: {absent}.", absent=listed(absent, 50)))
    changed = sum(old != now for old, now in zip(case.customers, reading.case.customers, strict=False))
    reading.summary = counted(len(changes), "customer")
    customers = reading.summary
    reading.summary = (
        f"{customers}."
        if reading.is_new_case
        else tr(
            "{customers}: {count:,} new, {changed:,} changed.", customers=customers, count=len(new), changed=changed
        )
    )
    fields = [field for field in fields_of(Customer) if any(field.name in values for values in changes.values())]
    reading.preview = Preview(
        [tr("{key} (new)", key=key) if isinstance(key, str) else case.customers[key].name for key in changes],
        [tr(field.label) + (" (h)" if field.unit == "h" else "") for field in fields],
        [
            [_shown(values[f.name], tr(f.blank)) if f.name in values else None for f in fields]
            for values in changes.values()
        ],
    )


def _with_windows_counting(reading: Reading, project: Project, changes: Changes) -> Project:
    """A lateness cost that the file states is kept, even 0."""
    customers = project.case.customers
    rows = {customer.name: row for row, customer in enumerate(customers)}
    keys = [key for key, values in changes.items() if values.get("window") and "lateness_cost" not in values]
    charged = charge_lateness(project, [key if isinstance(key, int) else rows[key] for key in keys])
    costs = [now.lateness_cost for old, now in zip(customers, charged.case.customers, strict=True) if old != now]
    if costs and not reading.is_new_case:
        cost = f"{amount(costs[0].likely)} {project.case.currency}".rstrip()
        reading.note(
            plural(
                "So that their windows count, lateness now costs {cost} an hour at {count:,} "
                "customer. This is a guess: check it under Costs.",
                "So that their windows count, lateness now costs {cost} an hour at {count:,} "
                "customers. This is a guess: check it under Costs.",
                len(costs),
                cost=cost,
            )
        )
    return charged


def _shown(value: Any, blank: str) -> float | str:
    if isinstance(value, Window):
        return f"{clock(value.opens)}–{clock(value.closes)}"
    if isinstance(value, Fuzzy):
        return value.likely if value.low == value.high else " / ".join(map(amount, value))
    if isinstance(value, tuple):
        return weekdays_text(value)
    if isinstance(value, bool):
        return tr("Yes") if value else tr("No")
    return blank if value is None else value if isinstance(value, str) else float(value)
