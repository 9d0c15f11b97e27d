"""Recognises what each sheet of a workbook holds, by its header and cells first and then by its name."""

from collections.abc import Mapping, Sequence
from typing import Literal

from freshroute.files.importing.choices import ImportChoices, Subject
from freshroute.files.importing.customers.address_columns import PLACE_ROLES
from freshroute.files.importing.customers.layout import find_customer_table
from freshroute.files.importing.lists.plant import find_plant, is_letterhead
from freshroute.files.importing.lists.products import find_products
from freshroute.files.importing.lists.vehicles import find_vehicles
from freshroute.files.importing.readers.grid import Sheet
from freshroute.files.importing.table import share
from freshroute.files.importing.tables.content import holds_plates, is_wordy
from freshroute.files.importing.tables.headings import says
from freshroute.files.importing.tables.names import Names
from freshroute.text import dates
from freshroute.text.cells import Cell, is_blank, text_of
from freshroute.text.folding import fold
from freshroute.text.numbers import is_number
from freshroute.text.weekdays import weekdays_in

Holds = Subject | Literal["ignore"]
_NONE_CHOSEN = ImportChoices()
# The first that a name says counts: "Customer orders" are orders, and "Product stock" is stock.
_NAMES: Mapping[Holds, set[str]] = {
    "distances": {"distance"},
    "stock": {"stock"},
    "vehicles": {"vehicle"},
    "ignore": {"money", "notes"},
    "demand": {"demand", "orders"},
    "products": {"product"},
    "customers": {"customer", "address"},
    "plant": {"plant"},
}
_ROWS_LOOKED_AT = 40


def kinds_of(sheets: Sequence[Sheet]) -> dict[str, Holds]:
    kinds = {sheet.name: "ignore" if sheet.hidden else _kind(sheet.head()) for sheet in sheets}
    lists = [sheet for sheet in sheets if kinds[sheet.name] == "customers"]
    if plain := [sheet for sheet in lists if not has_demand_beside_customers(sheet)]:
        kinds |= {sheet.name: "demand" for sheet in lists if sheet not in plain and "demand" not in kinds.values()}
        lists = plain
    if "plant" not in kinds.values() and len(lists) > 1:
        alone = [
            sheet for sheet in lists if any(len(table.rows) == 1 for table in find_plant(sheet.head(), _NONE_CHOSEN))
        ]
        kinds |= {sheet.name: "plant" for sheet in alone if len(alone) == 1}
    if "products" not in kinds.values():
        unread = [sheet for sheet in sheets if kinds[sheet.name] == "ignore" and not sheet.hidden]
        kinds |= {sheet.name: "products" for sheet in [each for each in unread if _describes_products(each)][:1]}
    return kinds


def _describes_products(sheet: Sheet) -> bool:
    """As a price list may, or one whose names have a heading that is not understood."""
    tables = find_products(sheet.head(), _NONE_CHOSEN) if sheet.filled_rows(most=1) else []
    return any(
        len({"shelf_life", "per_room", "weight", "unit", "number"} & set(table.roles.values())) > 1
        and {"shelf_life", "per_room"} & set(table.roles.values())
        for table in tables
    )


def _kind(sheet: Sheet) -> Holds:
    rows = sheet.filled_rows(most=_ROWS_LOOKED_AT)
    if len(rows) < 2:
        return "ignore"
    named = _named(sheet.name) or _named(
        next(cell for cell in sheet.rows[rows[0]] if not is_blank(cell)), sheet.rows[rows[0]]
    )
    header = max(
        rows[:10], key=lambda row: sum(not is_blank(cell) and not is_number(cell) for cell in sheet.rows[row]) - row / 4
    )
    said = [says(cell) for cell in sheet.rows[header]]
    anywhere = frozenset().union(*said)
    body = [row for row in rows if row > header]
    columns = [[cell for cell in sheet.column(c, body) if not is_blank(cell)] for c in range(sheet.width(rows))]
    has_legs = (
        {"from", "to"} <= anywhere and "distance" in anywhere and not anywhere & {"address", "latitude", "vehicle"}
    )
    if _is_matrix(sheet, rows) or has_legs or named == "distances":
        return "distances"
    if max(sum(not is_blank(cell) for cell in sheet.rows[row]) for row in rows) < 2 and named not in (
        "customers",
        "products",
    ):
        return "plant" if is_letterhead(sheet) else "ignore"  # lines of text
    if named in ("stock", "vehicles", "ignore"):
        return named
    customers = find_customer_table(sheet, Names([]), _NONE_CHOSEN)
    roles = {role for table in customers for role in table.roles.values()}
    is_placed = bool(roles & {*PLACE_ROLES, "window", "opens", "weekdays", "weekday"})
    is_dated = any(share(cells, _is_period) > 0.6 for cells in columns)
    has_figures = any(share(cells, is_number) > 0.6 for cells in columns)
    names_repeat = any(len(set(cells := table.sample(table.columns_of("name")[0]))) < len(cells) for table in customers)
    if "stock" in anywhere and not is_placed and not anywhere & {"life", "demand"} and named in (None, "plant"):
        return "stock"
    if named == "plant" and find_plant(sheet, _NONE_CHOSEN):
        return "plant"
    if named == "products":
        return "products"
    if named == "demand" or (
        is_dated and has_figures and (names_repeat or not is_placed) and not anywhere & {"plate", "life"}
    ):
        return "demand"
    across = sum(_is_period(cell) or len(weekdays_in(text_of(cell)) or ()) == 1 for cell in sheet.rows[header])
    if not is_placed and has_figures and (across > 1 or _is_period(sheet.name)):
        return "demand"
    if (
        (anywhere & {"plate", "vehicle", "driver"} or _is_fleet(anywhere, columns))
        and not roles & set(PLACE_ROLES)
        and find_vehicles(sheet, _NONE_CHOSEN)
    ):
        return "vehicles"
    if any(table.sheet.is_turned and len(set(table.roles.values())) > 2 for table in find_plant(sheet, _NONE_CHOSEN)):
        return "plant"
    if is_placed or named == "customers":
        return "customers"
    if "customer" in anywhere and anywhere & {"quantity", "demand"}:
        return "demand"
    if anywhere & {"product", "life"} and "customer" not in anywhere:
        details = [set(table.roles.values()) - {"name", "number"} for table in find_products(sheet, _NONE_CHOSEN)]
        return "products" if any(details) else "ignore"
    return "ignore"


def has_demand_beside_customers(sheet: Sheet) -> bool:
    for table in find_customer_table(sheet.head(), Names([]), _NONE_CHOSEN):
        headings = [table.sheet.cell(table.main_header or 0, column) for column in table.free_columns()]
        if any(says(cell) & {"quantity", "demand", "orders"} or _is_period(cell) for cell in headings):
            return True
    return False


def _named(text: Cell, beside: Sequence[Cell] = ()) -> Holds | None:
    """By the sheet's name, or by a title that stands alone in its row."""
    if sum(not is_blank(cell) for cell in beside) > 1:
        return None
    return next((kind for kind, meanings in _NAMES.items() if says(text) & meanings), None)


def _is_fleet(said: frozenset[str], columns: Sequence[Sequence[Cell]]) -> bool:
    """Plates beside what each carries. Article numbers may look like plates."""
    return not said & {"product", "life", "customer", "description", "per"} and any(map(holds_plates, columns))


def _is_period(cell: Cell) -> bool:
    when = dates.meanings(dates.without_time(cell)).any
    return bool(when and (when.month or when.week))


def _is_matrix(sheet: Sheet, rows: Sequence[int]) -> bool:
    """The names across come again down the side."""
    for row in rows[:6]:
        across = {fold(cell) for cell in sheet.rows[row] if is_wordy(cell)}
        for column in range(3):
            down = {fold(cell) for cell in sheet.column(column, [each for each in rows if each > row])}
            if len(across & down) > max(1, min(len(across), len(down)) / 2):
                return True
    return False
