"""Writes every input of a case to tidy sheets."""

from collections.abc import Iterable, Mapping, Sequence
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
from freshroute.model.data.case import ROW_TABLES, Case, format_of
from freshroute.model.data.fields import Field, Kind, fields_of
from freshroute.model.data.period import Period
from freshroute.model.data.problems import InputError
from freshroute.model.data.site_tables import UNKNOWN
from freshroute.model.validation.mistakes import MOST_ROWS
from freshroute.text.dates import ENGLISH_MONTHS

_MOST_MATRIX_CELLS = 4_100_000  # more would unpack to over the limit for reading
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
    "Customers": "A row for each place that trucks deliver to.",
    layout.DEMAND: "A row for each customer and a column for each period, under the same names. Empty is 0.",
    layout.CHANGES: "Optional: a customer who is closed, or has another window or costs, in one period.",
    "Trucks": "A row for each type of truck.",
    "Distances": "Optional: km from each row's site to each column's, the plant included. One half is enough. "
    "If this sheet is left empty, every site needs a latitude and a longitude.",
    "Travel times": "Optional: driving hours, laid out like the distances. If empty, the trucks' speed is used.",
    layout.ASSUMED: "Optional: the values that are assumptions rather than known facts. They are shaded.",
}
_ADVICE = (
    "Select a cell to see what it means. Rows may be added, removed and sorted.",
    "Keep the names of the sheets and the headings. Sheets of your own may be added.",
    "After renaming a customer or a period, rename it on the other sheets too (Ctrl+H, within the workbook).",
)


def write_template(path: Path) -> None:
    """A workbook to fill in, for the twelve months of a year."""
    months = tuple(Period(name=month[:3].title()) for month in ENGLISH_MONTHS)
    write_case_workbook(Case(periods=months, customers=(), trucks=()), path)


def write_case_workbook(case: Case, path: Path) -> None:
    with naming(path):
        if format_of(case) > 1:
            raise InputError("cannot hold all of this case; save it as .json instead")
        cells = sum(len(getattr(case, table) or ()) ** 2 for table in layout.MATRIX_SHEETS)
        if cells > _MOST_MATRIX_CELLS:
            raise InputError(f"cannot hold {cells:,} distances and travel times; save the case as .json instead")
        book = sheets.new_workbook()
        _write_guide(book.create_sheet(layout.GUIDE), case)
        for name in _GUIDE:
            book.create_sheet(name)
        _write_settings(book[layout.SETTINGS], case)
        for table, name in layout.ROW_SHEETS.items():
            _write_rows(book[name], case, table, map(_values, getattr(case, table)))
        changes = ({"customer": c.name} | _values(change) for c in case.customers for change in c.by_period)
        _write_rows(book[layout.CHANGES], case, "by_period", changes)
        _write_grids(book, case)
        _write_assumed(book[layout.ASSUMED], case)
        for sheet in book.worksheets:
            sheets.set_up_printing(sheet, case.name, pages_wide=1 + sheet.max_column // 24)
    sheets.save_workbook(book, path)


def _values(record: Any) -> dict[str, Any]:
    return {field.name: getattr(record, field.name) for field in fields_of(type(record))}


def _write_guide(sheet: Worksheet, case: Case) -> None:
    sheets.write_title(sheet, 1, case.name or "FreshRoute case")
    for row, advice in enumerate(_ADVICE, 2):
        sheets.write_cell(sheet, row, 1, advice)
    top = len(_ADVICE) + 3
    sheets.write_header(sheet, top, ("Sheet", "What it holds"))
    for row, (name, text) in enumerate(_GUIDE.items(), top + 1):
        title = sheets.write_cell(sheet, row, 1, name)
        title.font, title.alignment = _BOLD, _WRAPPED
        sheets.write_cell(sheet, row, 2, text).alignment = _WRAPPED
        sheet.row_dimensions[row].height = _LINE_HEIGHT * (1 + len(text) // 100)
    last = top + len(_GUIDE) + 2
    sheets.write_cell(sheet, last, 1, layout.FORMAT_LABEL).font = _MUTED
    version = sheets.write_cell(sheet, last, 2, 1)
    version.font, version.alignment = _MUTED, Alignment(horizontal="left")
    sheets.set_widths(sheet, (27, 100))
    sheet.sheet_view.showGridLines = False


def _write_settings(sheet: Worksheet, case: Case) -> None:
    sheets.write_header(sheet, 1, layout.SETTINGS_HEADER)
    settings = [
        (table, field)
        for table, record in layout.SETTING_TABLES.items()
        for field in fields_of(record)
        if field.since == 1
    ]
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


def _write_rows(sheet: Worksheet, case: Case, table: str, records: Iterable[Mapping[str, Any]]) -> None:
    columns = layout.columns_on(table)
    units = [unit_of(column.field, case) for column in columns]
    _write_header(sheet, [f"{c.label}\n({unit})" if unit else c.label for c, unit in zip(columns, units, strict=True)])
    sheet.row_dimensions[1].height = 64
    records = list(records)
    lists = {"customer": _names_on("customers"), "period": _names_on("periods")}
    widths = []
    for number, column in enumerate(columns, 1):
        field, letter = column.field, get_column_letter(number)
        for row, record in enumerate(records, 2):
            cell = write_value(sheet, row, number, column, record[field.name])
            if case.is_assumed(table, field.name):
                cell.fill = _ASSUMED_FILL
        add_guidance(sheet, f"{letter}2:{letter}{_LAST_ROW}", column, lists.get(field.name, ""))
        sheet.column_dimensions[letter].number_format = number_format(field)
        texts = [record[field.name] for record in records] if field.kind is Kind.TEXT else []
        widths.append(sheets.fitting_width(texts, least=18 if field.kind is Kind.TEXT else 13))
    sheets.set_widths(sheet, widths)


def _write_header(sheet: Worksheet, labels: Sequence[str]) -> None:
    sheets.write_header(sheet, 1, [escape(label) for label in labels])
    sheets.freeze(sheet, 1, 1)


def _names_on(table: str) -> str:
    return f"{layout.ROW_SHEETS[table]}!$A$2:$A${MOST_ROWS[table] + 1}"


def _write_grids(book: Workbook, case: Case) -> None:
    customers, sites = [customer.name for customer in case.customers], [site.name for site in case.sites]
    demand = Field(Kind.NUMBER, "Demand", "{unit}", "What the customer uses in the period. Empty is 0.")
    rows = [case.demand_of(customer, case.product) for customer in case.customers]
    _write_grid(
        book[layout.DEMAND],
        f"Customer (demand in {unit_of(demand, case)})",
        demand,
        customers,
        rows,
        [p.name for p in case.periods],
    )
    add_guidance(book[layout.DEMAND], f"A2:A{_LAST_ROW}", FieldColumn(layout.CUSTOMER), _names_on("customers"))
    for (table, name), unit in zip(layout.MATRIX_SHEETS.items(), ("km", "hours"), strict=True):
        matrix = getattr(case, table)
        field = Field(
            Kind.NUMBER, name, help=f"In {unit}, from the row's site to the column's. Empty: as the way back."
        )
        names = [] if matrix is None else sites
        _write_grid(book[name], f"From \\ to ({unit})", field, names, matrix or (), names)


def _write_grid(
    sheet: Worksheet,
    corner: str,
    field: Field,
    names: Sequence[str],
    rows: Sequence[Sequence[float]],
    headings: Sequence[str],
) -> None:
    _write_header(sheet, [corner, *headings])
    for row, (name, values) in enumerate(zip(names, rows, strict=False), 2):
        write_text(sheet, row, 1, name).font = _BOLD
        for column, value in enumerate(values, 2):
            if value == UNKNOWN and sheet.title != layout.DEMAND:
                sheets.write_cell(sheet, row, column, layout.TO_FILL_IN)
            else:
                write_number(sheet, row, column, value)
    add_guidance(sheet, f"B2:{get_column_letter(max(len(headings), 60) + 1)}{_LAST_ROW}", FieldColumn(field))
    sheets.set_widths(
        sheet, [sheets.fitting_width([corner, *names]), *(sheets.fitting_width([h], most=20) for h in headings)]
    )
    sheet.column_dimensions["A"].number_format = "@"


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
