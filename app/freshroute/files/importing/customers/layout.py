"""Finds a list of customers on a sheet, and what its columns hold."""

from collections.abc import Sequence

from freshroute.files.importing.choices import ImportChoices
from freshroute.files.importing.readers.grid import Sheet
from freshroute.files.importing.table import Table, find_header, share
from freshroute.files.importing.tables.headings import says
from freshroute.files.importing.tables.names import Names
from freshroute.text.cells import Cell, is_blank, text_of
from freshroute.text.coordinates import position
from freshroute.text.folding import fold
from freshroute.text.numbers import is_number
from freshroute.text.times import clock_range
from freshroute.text.weekdays import weekdays_in

COSTS = ("holding_cost", "waiting_cost", "lateness_cost")
AMOUNTS = ("opening_stock", "storage", "safety_stock")
ROLES = (
    *("name", "latitude", "longitude", "coordinates", "window", "opens", "closes", "service_hours"),
    *AMOUNTS,
    *(cost + end for cost in COSTS for end in ("", "_low", "_high")),
    *("address", "notes", "phone", "weekdays", "as_ordered"),
)
_ORDERING = frozenset(map(fold, ("Gets what it orders", "As ordered")))


def find_customer_table(sheet: Sheet, sites: Names, choices: ImportChoices) -> list[Table]:
    def score(cells: Sequence[Cell]) -> float:
        roles = {_role(says(cell)) or ("weekdays" if "weekdays" in says(cell) else None) for cell in cells}
        return len(roles - {None})

    def is_data(cells: Sequence[Cell]) -> bool:
        return any(cell in sites for cell in cells) or sum(map(is_number, cells)) > 1

    main = find_header(sheet, choices.header_row, score, is_data)
    header = [] if main is None else [main]
    if main is not None and choices.header_row is None:
        for row in (main - 1, main + 1):
            cells = [cell for cell in (sheet.rows[row] if 0 <= row < len(sheet.rows) else ()) if not is_blank(cell)]
            words = all(isinstance(cell, str) and not any(map(str.isdigit, cell)) for cell in cells)
            if len(cells) > 1 and words and not is_data(cells) and share(cells, says) > 0.7:
                header = sorted([*header, row])
    rows = sheet.filled_rows(header[-1] + 1 if header else 0)
    if not header and choices.header_row is None and rows and _role(says(sheet.cell(rows[0], 0))) == "name":
        header = [main := rows.pop(0)]  # a list of names alone
    table = Table(sheet, header, main, rows)
    if not rows:
        return []
    table.assign(choices.columns)
    _find_roles(table, sites)
    return (
        [table] if table.column_of("name") is not None and (len(table.roles) > 1 or len(table.columns()) == 1) else []
    )


def _role(said: frozenset[str]) -> str | None:
    for cost in COSTS:
        if cost.partition("_")[0] in said and (
            cost == "holding_cost" or not said & {"minutes", "window"} or "money" in said
        ):
            return cost + ("_low" if "low" in said else "_high" if "high" in said else "")
    if {"latitude", "longitude"} <= said or ("coordinates" in said and not said & {"latitude", "longitude"}):
        return "coordinates"
    if "stock" in said and "money" not in said:
        return "storage" if "storage" in said else "safety_stock" if "safety" in said else "opening_stock"
    if "service" in said and not said & {"opens", "closes", "code", "money", "figure"}:
        return "service_hours"
    if "phone" in said:
        return "phone"
    if {"opens", "closes"} <= said:
        return "window"
    if said & {"email", "money"}:
        return None
    simple = ("latitude", "longitude", "opens", "closes", "window", "storage", "address", "notes")
    role = next((role for role in simple if role in said), None)
    return role or ("name" if said & {"customer", "name", "town"} else None)


def _full_heading(table: Table, column: int) -> str:
    """With the heading that is merged over this column and those before it."""
    own = table.heading(column)
    if len(table.header) < 2 or not own:
        return own
    upper = (table.sheet.cell(table.header[0], left) for left in range(column, -1, -1))
    return f"{next((text_of(cell) for cell in upper if not is_blank(cell)), '')} {own}"


def _find_roles(table: Table, sites: Names) -> None:
    said = {column: says(_full_heading(table, column)) for column in table.free_columns()}
    samples = {column: table.sample(column) for column in said}

    def as_name(column: int) -> float:
        words = share(samples[column], lambda cell: isinstance(cell, str) and any(map(str.isalpha, cell)))
        heading = 2 * ("customer" in said[column]) + 1.5 * ("name" in said[column]) + ("town" in said[column])
        if _role(said[column]) not in (None, "name") or share(samples[column], clock_range) > 0.5:
            return 0
        known = share(samples[column], sites.like)
        return 2 * known + heading + words - 3 * ("code" in said[column] and not known)

    if table.column_of("name") is None and said and as_name(best := max(said, key=as_name)) > 0.5:
        table.roles[best] = "name"
    for column in table.free_columns():
        role = _role(said[column]) or {"x": "longitude", "y": "latitude"}.get(table.heading(column).lower())
        if _holds_weekdays(samples[column], said[column]):
            role = "weekdays"
        elif fold(table.heading(column)) in _ORDERING:
            role = "as_ordered"
        elif role in (None, "name", "address") and share(samples[column], _is_plain_position) > 0.7:
            role = "coordinates"
        elif role is None and share(samples[column], lambda cell: ":" in text_of(cell) and clock_range(cell)) > 0.7:
            role = "window"
        if role and role != "name" and (role in ("address", "notes") or table.column_of(role) is None):
            table.roles[column] = role
    if table.column_of("address") is not None:
        parts = [column for column in table.free_columns() if said[column] & {"postal", "town"}]
        table.roles |= dict.fromkeys(parts, "address")


def _holds_weekdays(cells: Sequence[Cell], said: frozenset[str]) -> bool:
    """By the cells too, as "Payment days" holds numbers. Days on which a shop is closed are not delivery days."""
    days = share(cells, lambda cell: isinstance(cell, str) and weekdays_in(cell))
    return days > 0.5 and bool(said & {"weekdays", "delivery", "opens"}) and not said & {"shut", "closes"}


def _is_plain_position(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.count(".") + cell.count("°") > 1 and position(cell) is not None
