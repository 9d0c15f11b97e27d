"""Writes a field's value, help and drop-down to cells, so that reading gives back exactly that value."""

import math
import re
from datetime import date
from typing import Any

from openpyxl.cell.cell import Cell
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from freshroute.files.case_workbook.layout import BY_DEMAND, LONGEST_CLOCK, NO, NO_NAME, YES, FieldColumn, is_by_age
from freshroute.files.excel.sheet_writing import CLOCK, DATE, write_cell
from freshroute.model.data.case import Case
from freshroute.model.data.fields import Field, Kind
from freshroute.model.data.problems import InputError
from freshroute.text.lists import dates_text, names_text
from freshroute.text.numbers import LARGEST_NUMBER
from freshroute.text.weekdays import weekdays_text

_MOST_CHARACTERS = 32_767
_ESCAPED = re.compile(r"[\x00-\x08\x0b-\x1f]|_(?=x[0-9A-Fa-f]{4})|^[ \t\n](?=\s*\Z)")
_FORMATS = {
    Kind.TEXT: "@",
    Kind.CLOCK: CLOCK,
    Kind.WINDOW: CLOCK,
    Kind.DATE: DATE,
    Kind.WEEKDAYS: "@",
    Kind.NAMES: "@",
    Kind.DATES: "@",
}
_TYPED_AS = {
    Kind.WEEKDAYS: " Such as Mon-Sat, or Tue & Fri.",
    Kind.DATES: " Such as 2027-12-25; 2028-08-01 to 2028-08-14.",
    Kind.NAMES: " With commas between them.",
}
_FIRST_EXCEL_YEAR = 1901


def number_format(field: Field) -> str:
    return _FORMATS.get(field.kind, "General")


def unit_of(field: Field, case: Case) -> str:
    if field.kind in (Kind.CLOCK, Kind.WINDOW):
        return "hh:mm"
    return field.unit.format(unit=case.unit[:30] or "units", currency=case.currency[:30] or "money")


def help_for(column: FieldColumn) -> str:
    field = column.field
    if column.part in ("low", "high"):
        return f"If the value is uncertain, the {column.part}est that it may be. Empty: the likely value."
    return field.help + _TYPED_AS.get(field.kind, "") + f" Empty: {field.blank}." * field.nullable


def write_text(sheet: Worksheet, row: int, column: int, text: str) -> Cell:
    escaped = escape(text)
    if len(escaped) > _MOST_CHARACTERS:
        raise InputError(f"a text that begins '{text[:30]}' is longer than the {_MOST_CHARACTERS:,} that a cell holds")
    return write_cell(sheet, row, column, escaped or None, "@")


def escape(text: str) -> str:
    """Excel's own spelling of the characters that XML cannot carry."""
    return _ESCAPED.sub(lambda sign: f"_x{ord(sign[0]):04X}_", text)


def write_number(sheet: Worksheet, row: int, column: int, value: float) -> Cell:
    cell = write_cell(sheet, row, column, value)
    if math.isfinite(value) and float(f"{value:.16g}") != value:
        # openpyxl would drop the seventeenth digit.
        cell.value = repr(value)
        cell.data_type = "n"
    return cell


def write_value(sheet: Worksheet, row: int, column: int, what: FieldColumn, value: Any) -> Cell:
    """`value` is the whole field's, also where the column takes only a part of it."""
    field = what.field
    if value is not None and field.kind is Kind.FUZZY:
        value = None if what.part and value.low == value.likely == value.high else getattr(value, what.part or "likely")
    elif value is not None and what.part:
        value = getattr(value, what.part)
    if value is None:
        return write_cell(sheet, row, column, None, number_format(field))
    if isinstance(value, bool):
        return write_cell(sheet, row, column, YES if value else NO)
    if isinstance(value, date):
        return write_cell(sheet, row, column, value if value.year >= _FIRST_EXCEL_YEAR else value.isoformat(), DATE)
    if is_by_age(field) and not isinstance(value, tuple):
        return write_number(sheet, row, column, value)
    if isinstance(value, tuple):
        return write_text(sheet, row, column, _list_text(field, value))
    if field.kind is Kind.TEXT:
        return write_text(sheet, row, column, value)
    if isinstance(value, str):
        return write_cell(sheet, row, column, dict(field.choices, by_demand=BY_DEMAND).get(value, value))
    if field.kind in (Kind.CLOCK, Kind.WINDOW) and 0 <= value < LONGEST_CLOCK and round(value * 3600) / 3600 == value:
        return write_cell(sheet, row, column, value / 24, CLOCK if round(value * 3600) % 60 == 0 else CLOCK + ":ss")
    return write_number(sheet, row, column, value)


def _list_text(field: Field, value: tuple[Any, ...]) -> str:
    match field.kind:
        case Kind.WEEKDAYS:
            return weekdays_text(value)
        case Kind.DATES:
            return dates_text(value)
        case Kind.NAMES:
            return names_text(value) or NO_NAME
    # A fourth decimal keeps 1.234 from being read as thousands.
    return " + ".join(re.sub(r"(\.\d{3})$", r"\g<1>0", repr(float(amount)).removesuffix(".0")) for amount in value)


def add_guidance(sheet: Worksheet, cells: str, what: FieldColumn, choose_from: str = "") -> None:
    """The help that shows when one of the cells is selected, and a drop-down or a check of what is typed."""
    field = what.field
    words = {
        Kind.FLAG: [YES, NO],
        Kind.CHOICE: [label for _, label in field.choices],
        Kind.VISITS: [BY_DEMAND, *"12345"],
    }
    if choose_from or field.kind in words:
        rule = DataValidation(type="list", formula1=choose_from or f'"{",".join(words[field.kind])}"')
        rule.error = "Choose one from the list."
    elif field.kind in (Kind.CLOCK, Kind.WINDOW):
        rule = DataValidation(
            type="decimal", operator="between", formula1="0", formula2=str(LONGEST_CLOCK // 24 - 0.001)
        )
        rule.error = "Type a time with a colon, such as 8:30."
    elif field.kind in (Kind.TEXT, Kind.DATE, *_TYPED_AS):
        rule = DataValidation()
    else:
        kind: Any = "whole" if field.kind is Kind.INTEGER else "decimal"
        rule = DataValidation(
            type=kind, operator="between", formula1=f"{field.least:.16g}", formula2=f"{field.most:.16g}"
        )
        upper = f"to {field.most:g}" if field.most < LARGEST_NUMBER else "up"
        rule.error = f"Type a {'whole ' * (field.kind is Kind.INTEGER)}number from {field.least:g} {upper}."
    rule.allow_blank = rule.showInputMessage = True
    rule.showErrorMessage = field.kind is not Kind.VISITS
    rule.promptTitle, rule.prompt = what.label[:32], help_for(what)[:255]
    rule.add(cells)
    sheet.add_data_validation(rule)
