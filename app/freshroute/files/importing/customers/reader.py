"""Reads a list of customers into a case: known ones are updated, and the others are added."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from freshroute.files.importing.customers.layout import ROLES, find_customer_table
from freshroute.files.importing.customers.values import RowReader
from freshroute.files.importing.readers.grid import Place, Sheet
from freshroute.files.importing.reading import Preview, Reading
from freshroute.files.importing.table import Table
from freshroute.files.importing.tables.headings import beside_total
from freshroute.files.importing.tables.names import Names, match_name, name_of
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
from freshroute.text.folding import counted, fold, listed
from freshroute.text.shown import amount, clock
from freshroute.text.weekdays import weekdays_text

_MISSPELT = 0.85
Changes = dict[int | str, dict[str, Any]]  # by the row of a known customer, or the name of a new one


def read_customers(reading: Reading, sheets: Sequence[Sheet]) -> None:
    case = reading.case
    sites = Names([*(customer.name for customer in case.customers), case.plant.name], reading.choices.matches.items())
    tables = tables_of(reading, sheets, lambda sheet: find_customer_table(sheet, sites, reading.choices))
    check_columns(reading, tables, ROLES)
    if not tables:
        ask_for_table(reading, sheets, "a customer list needs a header, such as Name, Latitude, Longitude, Window")
        return
    if not reading.choices.sheets:
        most = max(len(table.roles) for table in tables)
        tables = [table for table in tables if len(table.roles) == most]
    reading.tables = tables
    if len(tables) > 1 and not reading.choices.sheets:
        names = [table.sheet.name for table in tables]
        ask_which_sheet(reading, names, f"several sheets hold a customer list: {listed(names)}", "All of them")
    elif (count := sum(len(table.rows) for table in tables)) > 2 * MOST_ROWS["customers"]:
        cause = f"the list has {count:,} rows, and a case can have {MOST_ROWS['customers']:,} customers"
        reading.ask(tables[0].place(), cause)
    else:
        changes = _changes(reading, tables, sites)
        texts = [text for values in changes.values() for text in values.values() if isinstance(text, str)]
        confirm_encoding(reading, sheets, [*(key for key in changes if isinstance(key, str)), *texts])
        _apply(reading, changes)


def _changes(reading: Reading, tables: Sequence[Table], sites: Names) -> Changes:
    changes: Changes = {}
    first: dict[int | str, tuple[int | str, Place]] = {}
    for table in tables:
        reader, column = RowReader(reading, table), table.columns_of("name")[0]
        for row in table.rows:
            cells, cell, place = table.sheet.rows[row], table.sheet.cell(row, column), table.place(row, column)
            if any(cells == table.sheet.rows[header] for header in table.header) or _is_aside(table, row, sites):
                table.left_out.add(row)
                continue
            if (key := _customer(reading, sites, cell, place)) is None:
                continue
            values = reader.values(row)
            key, earlier = first.setdefault(fold(key) if isinstance(key, str) else key, (key, place))
            known = changes.setdefault(key, {})
            if any(known.get(name, value) != value for name, value in values.items()):
                cause = f"{quoted(cell)} is listed twice with different values; it is also in {earlier}"
                reading.ask_or_skip("unreadable", place, cause)
            else:
                known |= values
        if rows := [str(row + 1) for row in sorted(table.left_out)]:
            reading.note(f"Left out as headings, totals or remarks: row {listed(rows)} of '{table.sheet.name}'.")
    return changes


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


def _customer(reading: Reading, sites: Names, cell: Cell, place: Place) -> int | str | None:
    """A new name is a new customer, unless it looks like a slip for a known one."""
    if isinstance(cell, str | float) and not is_blank(cell) and sites.match_of(cell) is None and not sites.like(cell):
        digits = [sign for sign in fold(cell) if sign.isdigit()]
        near = (fold(sites.names[index]) for index in sites.nearest(cell, _MISSPELT))
        if "unknown" not in reading.choices.skip and not any(
            [s for s in name if s.isdigit()] == digits for name in near
        ):
            reading.names[name_of(cell)] = name_of(cell)
            return name_of(cell)
    return match_name(reading, sites, cell, place)


def _apply(reading: Reading, changes: Changes) -> None:
    case = reading.case
    project = Project(case=case)
    plant = {name: value for name, value in changes.pop(len(case.customers), {}).items() if name.endswith("itude")}
    if plant:
        project = update_settings(project, "plant", plant)
        reading.note(f"{case.plant.name} is the plant; only its coordinates were read.")
    known = {row: values for row, values in changes.items() if isinstance(row, int)}
    new = [replace(c, **changes[c.name]) for c in new_customers(case, [key for key in changes if isinstance(key, str)])]
    if len(case.customers) + len(new) > MOST_ROWS["customers"]:
        reading.ask(None, f"{len(new):,} new customers would pass the limit of {MOST_ROWS['customers']:,}")
        return
    if not changes and not plant and not reading.questions:
        reading.ask(None, "no customer is left to import")
    project = update_rows(project, "customers", known)
    project = insert_rows(project, "customers", new) if new else project
    reading.case = _with_windows_counting(reading, project, changes).case
    if new:
        reading.note(f"New customers, with no demand yet: {listed([customer.name for customer in new], 50)}.")
    if new and case.distances is not None:
        reading.note(
            "Their distances are estimated from coordinates where there are some; import or type the real ones."
        )
    if absent := [customer.name for row, customer in enumerate(case.customers) if row not in known]:
        reading.note(f"Customers not in the file, who stay as they were: {listed(absent, 50)}.")
    changed = sum(old != now for old, now in zip(case.customers, reading.case.customers, strict=False))
    reading.summary = f"{counted(len(changes), 'customer')}: {len(new):,} new, {changed:,} changed."
    fields = [field for field in fields_of(Customer) if any(field.name in values for values in changes.values())]
    reading.preview = Preview(
        [f"{key} (new)" if isinstance(key, str) else case.customers[key].name for key in changes],
        [field.label + (" (h)" if field.unit == "h" else "") for field in fields],
        [
            [_shown(values[f.name], f.blank) if f.name in values else None for f in fields]
            for values in changes.values()
        ],
    )


def _with_windows_counting(reading: Reading, project: Project, changes: Changes) -> Project:
    """A lateness cost that the file states is kept, even 0."""
    customers = project.case.customers
    row_of = {customer.name: row for row, customer in enumerate(customers)}
    keys = [key for key, values in changes.items() if values.get("window") and "lateness_cost" not in values]
    charged = charge_lateness(project, [key if isinstance(key, int) else row_of[key] for key in keys])
    if costs := [now.lateness_cost for old, now in zip(customers, charged.case.customers, strict=True) if old != now]:
        cost = f"{amount(costs[0].likely)} {project.case.currency}".rstrip()
        reading.note(
            f"So that their windows count, lateness now costs {cost} an hour at {counted(len(costs), 'customer')}. "
            "This is a guess: check it under Costs."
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
        return "Yes" if value else "No"
    return blank if value is None else value if isinstance(value, str) else float(value)
