"""Writes openpyxl cells the same way in every workbook: text stays text, one header style, widths, print set-up."""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Literal

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from freshroute.files.disk import write_bytes
from freshroute.files.excel.workbook_bytes import workbook_bytes

Value = str | float | bool | date | timedelta | None
Paper = Literal["A4", "Letter"]

PAPERS: tuple[Paper, ...] = ("A4", "Letter")
CLOCK = "[hh]:mm"  # for hours / 24; 25:30 is half past one on the next day
DURATION = "[h]:mm"
DATE = "yyyy-mm-dd"
DAY = "ddd d mmm yyyy"  # as daily periods are named
MOMENT = "yyyy-mm-dd hh:mm"

_MOST_CHARACTERS = 32_767
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_HEADER_FONT = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
_HEADER_FILL = PatternFill("solid", fgColor="1F4E5F")
_TITLE_FONT = Font(name="Calibri", size=14, bold=True, color="1F4E5F")


def new_workbook() -> Workbook:
    """A workbook with no sheets yet."""
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    workbook.properties.creator = "FreshRoute"
    return workbook


def write_cell(sheet: Worksheet, row: int, column: int, value: Value, number_format: str = "") -> Cell:
    """Rows and columns count from 1. Text such as `=SUM(A1)` or `#N/A` stays text, also when edited in Excel."""
    cell = sheet.cell(row, column)
    assert isinstance(cell, Cell)
    if isinstance(value, str):
        cell.value = _NOT_IN_XML.sub(" ", value)[:_MOST_CHARACTERS]
        cell.data_type = "s"
        if value.startswith(("=", "+", "-", "@", "#", "'")):
            cell.quotePrefix = True
    else:
        cell.value = value
    if number_format or isinstance(value, date | timedelta):
        cell.number_format = number_format or (DAY if isinstance(value, date) else CLOCK)
    return cell


def excel_time(hours: float) -> float:
    """Excel cuts seconds off a time where route sheets round them, so times are stored in whole minutes."""
    return round(hours * 60) / 1440


def shown_text(value: Value) -> str:
    """About what Excel shows, for the width of a column."""
    if isinstance(value, date):
        return f"{value:%a %d %b %Y} "
    return f"{value:,.2f}" if isinstance(value, int | float) else str(value or "")


def write_time_of_writing(sheet: Worksheet, row: int, column: int) -> None:
    write_cell(sheet, row, column, datetime.now().replace(second=0, microsecond=0), MOMENT)


def write_title(sheet: Worksheet, row: int, text: str) -> None:
    write_cell(sheet, row, 1, text).font = _TITLE_FONT


def write_header(sheet: Worksheet, row: int, labels: Sequence[str | date], first_column: int = 1) -> None:
    """Labels may hold line breaks, such as before a unit."""
    for column, label in enumerate(labels, first_column):
        cell = write_cell(sheet, row, column, label)
        cell.font, cell.fill = _HEADER_FONT, _HEADER_FILL
        cell.alignment = Alignment(horizontal="center", vertical="center", wrap_text=True)


def fitting_width(texts: Iterable[str], least: float = 9, most: float = 45) -> float:
    """A column width that shows the longest line of these texts, with room for a filter button."""
    longest = max((len(line) for text in texts for line in text.splitlines()), default=0)
    return min(most, max(least, longest * 1.1 + 3))


def set_widths(sheet: Worksheet, widths: Iterable[float]) -> None:
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[get_column_letter(column)].width = width


def freeze(sheet: Worksheet, rows: int, columns: int = 0) -> None:
    """Keep the first rows and columns in view, and repeat them on every printed page."""
    sheet.freeze_panes = f"{get_column_letter(columns + 1)}{rows + 1}"
    sheet.print_title_rows = f"1:{rows}"
    if columns:
        sheet.print_title_cols = f"A:{get_column_letter(columns)}"


def set_up_printing(
    sheet: Worksheet, heading: str = "", *, paper: Paper = "A4", landscape: bool = True, pages_wide: int = 1
) -> None:
    """Numbered pages under the heading and the sheet's name."""
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_setup.paperSize = int(sheet.PAPERSIZE_A4 if paper == "A4" else sheet.PAPERSIZE_LETTER)
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = pages_wide, 0
    sheet.page_margins.left = sheet.page_margins.right = 0.5
    assert sheet.oddHeader is not None
    assert sheet.oddFooter is not None
    # In a page header "&" starts a code, and Excel refuses more than 255 characters.
    sheet.oddHeader.left.text = _NOT_IN_XML.sub(" ", heading)[:110].replace("&", "&&")
    sheet.oddHeader.right.text = "&A"
    sheet.oddFooter.center.text = "&P / &N"


def save_workbook(workbook: Workbook, path: Path) -> None:
    write_bytes(path, workbook_bytes(workbook))
