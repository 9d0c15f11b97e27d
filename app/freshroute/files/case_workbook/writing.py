"""Writes every input of a case to tidy sheets."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from freshroute.files.case_workbook import layout
from freshroute.files.case_workbook.cells_out import (
    add_guidance,
    escape,
    help_for,
    number_format,
    unit_of,
    write_number,
    write_text,
    write_value,
)
from freshroute.files.case_workbook.layout import FieldColumn
from freshroute.files.disk import naming
from freshroute.files.excel import sheet_writing as sheets
from freshroute.files.json.values import FORMAT
from freshroute.model.data.case import ROW_TABLES, Case, format_of
from freshroute.model.data.fields import Field, Kind, fields_of, is_in_sight
from freshroute.model.data.period import Period
from freshroute.model.data.problems import InputError
from freshroute.model.data.site_tables import UNKNOWN
from freshroute.model.editing.life_in_days import in_days, lives_in_days
from freshroute.model.editing.product_edits import parts_of
from freshroute.model.validation.mistakes import MOST_ROWS
from freshroute.text.dates import ENGLISH_MONTHS
from freshroute.text.languages import ENGLISH, speaking

_MOST_MATRIX_CELLS = 4_100_000  # more would unpack to over the limit for reading
_MOST_DEMAND_CELLS = 800_000
_LAST_ROW = 5000
_LINE_HEIGHT = 16
_GROUPS = {"": "Case", "co2_limits": "CO2 limits"}
_ASSUMED_FILL = PatternFill("solid", fgColor="ECE7F8")
_UNUSED_FILL = PatternFill("solid", fgColor="F2F2F2")
_BOLD = Font(name="Calibri", size=11, bold=True)
_MUTED = Font(name="Calibri", size=10, color="666B72")
_WRAPPED = Alignment(wrap_text=True, horizontal="left", vertical="top", indent=1)
_GUIDE = {
    layout.SETTINGS: "The plant, the product, limits and rules. Fill in Value; Low and High are for uncertain costs.",
    "Periods": "A row for each month, week or day of the plan, in order.",
    "Products": "A row for each product. Trucks and stores count the room that its units take.",
    layout.LINES: "Optional: a row for each line that products are made on, with its hours in each period.",
    "Customers": "A row for each place that trucks deliver to.",
    layout.DEMAND: "A row for each customer and a column for each period, under the same names. Empty is 0.",
    "Stock": "Optional: what a customer has of a product at the start, and the least that it must keep.",
    "Weekday changes": "Optional: a customer who has another window or costs on one day of the week.",
    layout.CHANGES: "Optional: a customer who is closed, or has another window or costs, in one period.",
    "Trucks": "A row for each type of truck.",
    "Vehicles": "Optional: the number plate and the driver of each truck.",
    "Off the road": "Optional: the periods in which a type has fewer or more trucks than usual.",
    "Distances": "Optional: km from each row's site to each column's, the plant included. One half is enough. "
    "If this sheet is left empty, every site needs a latitude and a longitude.",
    "Travel times": "Optional: driving hours, laid out like the distances. If empty, the trucks' speed is used.",
    layout.ASSUMED: "Optional: the values that are assumptions rather than known facts. They are shaded.",
}
_FORMAT_2_GUIDE = _GUIDE | {
    layout.SETTINGS: "The plant, limits and rules. Fill in Value; Low and High are for uncertain costs.",
    layout.DEMAND: "A row for each customer and product, and a column for each period. Empty is 0.",
}
_ADVICE = (
    "Select a cell to see what it means. Rows may be added, removed and sorted.",
    "Keep the names of the sheets and the headings. Sheets of your own may be added.",
    "After renaming a customer or a period, rename it on the other sheets too (Ctrl+H, within the workbook).",
)


def write_template(path: Path) -> None:
    """A workbook to fill in, for the twelve months of a year."""
    months = tuple(Period(name=month[:3].title()) for month in ENGLISH_MONTHS)
    _write_workbook(Case(periods=months, customers=(), trucks=()), path, FORMAT)


def write_case_workbook(case: Case, path: Path) -> None:
    """In the oldest format that can hold the case."""
    _write_workbook(case, path, format_of(case))


@speaking(ENGLISH)  # it is read back by its words
def _write_workbook(case: Case, path: Path, version: int) -> None:
    with naming(path):
        cells = sum(len(getattr(case, table) or ()) ** 2 for table in layout.MATRIX_SHEETS)
        if cells > _MOST_MATRIX_CELLS:
            raise InputError(f"cannot hold {cells:,} distances and travel times; save the case as .json instead")
        figures = len(case.periods) * sum(len(parts_of(case, customer.demand)) for customer in case.customers)
        if cells + figures > _MOST_MATRIX_CELLS + _MOST_DEMAND_CELLS:
            raise InputError(f"cannot hold {figures:,} figures of demand; save the case as .json instead")
        book = sheets.new_workbook()
        guide = {name: text for name, text in _GUIDE.items() if name in layout.DATA_SHEETS}
        guide = guide if version == 1 else _FORMAT_2_GUIDE
        _write_guide(book.create_sheet(layout.GUIDE), case, guide, version)
        for name in guide:
            book.create_sheet(name)
        _write_settings(book[layout.SETTINGS], case, version)
        for table, name in layout.LIST_SHEETS.items():
            if name in guide:
                _write_rows(book[name], case, table, _fields_written(case, table, version))
        _write_demand(book[layout.DEMAND], case, version)
        if version > 1:
            hours = Field(Kind.NUMBER, "Hours", help="How long the line can run in the period. Empty is 0.")
            lines = [((line.name,), line.hours) for line in case.lines]
            _write_grid(book[layout.LINES], ["Line (hours)"], hours, lines, [period.name for period in case.periods])
        _write_grids(book, case)
        _write_assumed(book[layout.ASSUMED], case)
        for sheet in book.worksheets:
            sheets.set_up_printing(sheet, case.name, pages_wide=1 + sheet.max_column // 24)
    sheets.save_workbook(book, path)


def _values(record: Any) -> dict[str, Any]:
    return {field.name: getattr(record, field.name) for field in fields_of(type(record))}


def _fields_written(case: Case, table: str, version: int) -> list[Field]:
    """Format 1 has no column that its first readers would refuse, unless there are phone numbers to keep."""
    fields = [in_days(field, case) for field in layout.fields_on(table) if field.since <= version]
    if table in ROW_TABLES:
        fields = [field for field in fields if is_in_sight(field, getattr(case, table))]
    if table != "customers":
        return fields
    left_out = layout.STOCKS if version > 1 else () if any(c.phone for c in case.customers) else ("phone",)
    return [field for field in fields if field.name not in left_out]


def _records(case: Case, table: str) -> Iterator[Mapping[str, Any]]:
    if table == "products":
        days = lives_in_days(case)
        for product in case.products:
            values = {name: days.get((product.name, name), value) for name, value in _values(product).items()}
            yield values | {"opening_stock": case.value_for(product, case.plant.opening_stock, 0.0)}
    elif table in ROW_TABLES:
        yield from map(_values, getattr(case, table))
    elif table == "stock":
        for customer in case.customers:
            stocks = {name: parts_of(case, getattr(customer, name)) for name in layout.STOCKS}
            for product_name in stocks["opening_stock"] | stocks["safety_stock"]:
                if any((values := {name: parts.get(product_name, 0.0) for name, parts in stocks.items()}).values()):
                    yield {"customer": customer.name, "product": product_name, **values}
    elif table in ("vehicles", "fleet"):
        for truck in case.trucks:
            entries = truck.vehicles if table == "vehicles" else truck.by_period
            yield from ({"truck": truck.name, **entry._asdict()} for entry in entries)
    else:
        yield from ({"customer": c.name} | _values(change) for c in case.customers for change in getattr(c, table))


def _write_guide(sheet: Worksheet, case: Case, guide: Mapping[str, str], version: int) -> None:
    sheets.write_title(sheet, 1, case.name or "FreshRoute case")
    for row, advice in enumerate(_ADVICE, 2):
        sheets.write_cell(sheet, row, 1, advice)
    top = len(_ADVICE) + 3
    sheets.write_header(sheet, top, ("Sheet", "What it holds"))
    for row, (name, text) in enumerate(guide.items(), top + 1):
        title = sheets.write_cell(sheet, row, 1, name)
        title.font, title.alignment = _BOLD, _WRAPPED
        sheets.write_cell(sheet, row, 2, text).alignment = _WRAPPED
        sheet.row_dimensions[row].height = _LINE_HEIGHT * (1 + len(text) // 100)
    last = top + len(guide) + 2
    sheets.write_cell(sheet, last, 1, layout.FORMAT_LABEL).font = _MUTED
    number = sheets.write_cell(sheet, last, 2, version)
    number.font, number.alignment = _MUTED, Alignment(horizontal="left")
    sheets.set_widths(sheet, (27, 100))
    sheet.sheet_view.showGridLines = False


def _write_settings(sheet: Worksheet, case: Case, version: int) -> None:
    sheets.write_header(sheet, 1, layout.SETTINGS_HEADER)
    # Earlier versions would refuse a row for the plant's address, so an empty one is left out.
    settings = [each for each in layout.settings_of(version) if each[1].name != "address" or case.plant.address]
    for row, (table, field) in enumerate(settings, 2):
        value = getattr(getattr(case, table) if table else case, field.name)
        texts = {1: _GROUPS.get(table, table.title()), 2: field.label, 6: unit_of(field, case)}
        texts |= {7: help_for(FieldColumn(field)), 8: layout.dotted(table, field.name)}
        for column, text in texts.items():
            cell = sheets.write_cell(sheet, row, column, text or None)
            cell.font, cell.alignment = _BOLD if column == 2 else _MUTED, _WRAPPED
        lines = max(len(texts[7]) // 90, len(value) // 36 if field.kind is Kind.TEXT else 0)
        sheet.row_dimensions[row].height = _LINE_HEIGHT * (1 + min(lines, 8))
        parts = layout.parts_of(field)
        for column, part in enumerate(parts, 3):
            cell = write_value(sheet, row, column, part, value)
            cell.alignment = Alignment(horizontal="right", vertical="top", wrap_text=True)
            add_guidance(sheet, cell.coordinate, part)
            if case.is_assumed(table, field.name):
                cell.fill = _ASSUMED_FILL
        for column in range(3 + len(parts), 6):
            sheet.cell(row, column).fill = _UNUSED_FILL
    sheets.set_widths(sheet, (13, 28, 36, 11, 11, 13, 82, 26))
    sheet.column_dimensions["H"].hidden = True
    sheets.freeze(sheet, 1)


def _write_rows(sheet: Worksheet, case: Case, table: str, fields: Sequence[Field]) -> None:
    columns = [column for field in fields for column in layout.parts_of(field)]
    units = [unit_of(column.field, case) for column in columns]
    _write_header(sheet, [f"{c.label}\n({unit})" if unit else c.label for c, unit in zip(columns, units, strict=True)])
    sheet.row_dimensions[1].height = 64
    records = list(_records(case, table))
    lists = {noun: _names_on(f"{noun}s") for noun in ("customer", "period", "product", "truck", "line")}
    widths = []
    for number, column in enumerate(columns, 1):
        field, letter = column.field, get_column_letter(number)
        for row, record in enumerate(records, 2):
            cell = write_value(sheet, row, number, column, record[field.name])
            if case.is_assumed(table, field.name):
                cell.fill = _ASSUMED_FILL
        add_guidance(
            sheet, f"{letter}2:{letter}{_LAST_ROW}", column, lists.get(field.name, "") * (field.kind is Kind.TEXT)
        )
        sheet.column_dimensions[letter].number_format = number_format(field)
        is_text = number_format(field) == "@"
        texts = [str(sheet.cell(row + 2, number).value or "") for row in range(len(records) * is_text)]
        widths.append(sheets.fitting_width(texts, least=18 if is_text else 13))
    sheets.set_widths(sheet, widths)


def _write_header(sheet: Worksheet, labels: Sequence[str], frozen: int = 1) -> None:
    sheets.write_header(sheet, 1, [escape(label) for label in labels])
    sheets.freeze(sheet, 1, frozen)


def _names_on(table: str) -> str:
    return f"{layout.LIST_SHEETS.get(table, layout.LINES)}!$A$2:$A${MOST_ROWS[table] + 1}"


def _write_demand(sheet: Worksheet, case: Case, version: int) -> None:
    demand = Field(Kind.NUMBER, "Demand", "{unit}", "What the customer uses in the period. Empty is 0.")
    keys = [layout.CUSTOMER, layout.PRODUCT][:version]
    corner = [f"Customer (demand in {unit_of(demand, case)})"] if version == 1 else [key.label for key in keys]
    rows = [
        ((customer.name, product)[:version], row)
        for customer in case.customers
        for product, row in (parts_of(case, customer.demand) or {case.product.name: ()}).items()
    ]
    _write_grid(sheet, corner, demand, rows, [period.name for period in case.periods])
    for letter, key in zip("AB", keys, strict=False):
        add_guidance(sheet, f"{letter}2:{letter}{_LAST_ROW}", FieldColumn(key), _names_on(f"{key.name}s"))


def _write_grids(book: Workbook, case: Case) -> None:
    sites = [site.name for site in case.sites]
    for (table, name), unit in zip(layout.MATRIX_SHEETS.items(), ("km", "hours"), strict=True):
        matrix = getattr(case, table)
        field = Field(
            Kind.NUMBER, name, help=f"In {unit}, from the row's site to the column's. Empty: as the way back."
        )
        rows = [((site,), row) for site, row in zip(sites, matrix or (), strict=False)]
        _write_grid(book[name], [f"From \\ to ({unit})"], field, rows, [] if matrix is None else sites)


def _write_grid(
    sheet: Worksheet,
    corner: Sequence[str],
    field: Field,
    rows: Sequence[tuple[Sequence[str], Sequence[float]]],
    headings: Sequence[str],
) -> None:
    """Each row has a name for each heading of the corner, and then its numbers."""
    _write_header(sheet, [*corner, *headings], len(corner))
    first = len(corner) + 1
    for row, (names, values) in enumerate(rows, 2):
        for column, name in enumerate(names, 1):
            write_text(sheet, row, column, name).font = _BOLD
        for column, value in enumerate(values, first):
            if value == UNKNOWN and sheet.title in layout.MATRIX_SHEETS.values():
                sheets.write_cell(sheet, row, column, layout.TO_FILL_IN)
            else:
                write_number(sheet, row, column, value)
    last = get_column_letter(max(len(headings), 60) + first - 1)
    add_guidance(sheet, f"{get_column_letter(first)}2:{last}{_LAST_ROW}", FieldColumn(field))
    widths = [
        sheets.fitting_width([title, *(names[at] for names, _ in rows)], least=16) for at, title in enumerate(corner)
    ]
    sheets.set_widths(sheet, [*widths, *(sheets.fitting_width([heading], most=20) for heading in headings)])
    for column in range(1, first):
        sheet.column_dimensions[get_column_letter(column)].number_format = "@"


def _write_assumed(sheet: Worksheet, case: Case) -> None:
    labels = dict.fromkeys((*layout.SETTING_TABLES, *ROW_TABLES, *layout.MATRIX_SHEETS), "The whole table")
    for table, record in (layout.SETTING_TABLES | ROW_TABLES).items():
        labels |= {layout.dotted(table, field.name): field.label for field in fields_of(record)}
    sheets.write_header(sheet, 1, ("Assumed", "Meaning"))
    for row, name in enumerate(case.assumed, 2):
        write_text(sheet, row, 1, name)
        sheets.write_cell(sheet, row, 2, labels.get(name)).font = _MUTED
    advice = "A table and a field, such as plant.storage, or a whole table, such as risk."
    add_guidance(sheet, f"A2:A{_LAST_ROW}", FieldColumn(Field(Kind.TEXT, "Assumed", help=advice)))
    sheets.set_widths(sheet, (32, 32))
    sheets.freeze(sheet, 1)
