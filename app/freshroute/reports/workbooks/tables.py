"""The sheets and tables of result workbooks."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.chart import Reference
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from freshroute.files.excel import sheet_writing as writing
from freshroute.files.excel.sheet_writing import CLOCK, DURATION, Paper, Value
from freshroute.reports.workbooks.columns import TEXT, Column
from freshroute.text.translation import tr

Rows = Sequence[Sequence[Value]]

_NOT_IN_A_SHEET_NAME = re.compile(r"[][:*?/\\]")  # a translation may have them
WARNING_FONT = Font(name="Calibri", size=11, bold=True, color="7A2E00")
INDENTED = Alignment(horizontal="left", indent=1)
_WRAPPED = Alignment(horizontal="left", indent=1, wrap_text=True)
_FIGURE = Alignment(vertical="top")
_TEXT = Alignment(vertical="top", horizontal="left", indent=1)
_LONG_TEXT = Alignment(vertical="top", horizontal="left", indent=1, wrap_text=True)
BOLD = Font(name="Calibri", size=11, bold=True)
_RULED = Border(top=Side("thin"))
_WIDEST, _WIDEST_IN_A_LEDGER = 80, 60
_LINE_HEIGHT, _LEDGER_LINE_HEIGHT, _MOST_HEIGHT = 15, 17, 409
_WIDTH_OF_A_PAGE = 220  # in characters, when shrunk as far as is readable
_WIDTH_OF_AN_UPRIGHT_PAGE = 135


class Ledger(NamedTuple):
    """A table that has a sheet to itself, with totals. `notes` are figures that stand under it, each with a label."""

    name: str
    columns: Sequence[Column]
    rows: Rows
    frozen_columns: int = 1
    notes: Sequence[tuple[str, float | None]] = ()


@dataclass
class ResultWorkbook:
    """Every sheet is printed on this paper, under this heading."""

    heading: str
    paper: Paper
    _workbook: Workbook = field(default_factory=writing.new_workbook)

    def sheet(self, name: str, *, landscape: bool = True, grid: bool = True) -> Worksheet:
        sheet: Worksheet = self._workbook.create_sheet(_NOT_IN_A_SHEET_NAME.sub(" ", name)[:31])
        writing.set_up_printing(sheet, self.heading, paper=self.paper, landscape=landscape)
        if not grid:
            sheet.sheet_view.showGridLines = False
        return sheet

    def titled_sheet(self, name: str, *title: str, landscape: bool = False) -> Worksheet:
        """For text, figures and charts. The parts of its title that are not empty are joined."""
        sheet = self.sheet(name, landscape=landscape, grid=False)
        writing.write_title(sheet, 1, " – ".join(filter(None, title)))
        return sheet

    def list_sheet(
        self, name: str, columns: Sequence[Column], rows: Rows, *, frozen_columns: int = 0, landscape: bool = True
    ) -> "Block":
        """One table, whose header stays in view."""
        block = write_block(self.sheet(name, landscape=landscape), 1, columns, rows)
        writing.freeze(block.sheet, 1, frozen_columns)
        return block

    def add_ledger(self, ledger: Ledger) -> None:
        sheet = self._workbook.create_sheet(ledger.name)
        width = _write_ledger(sheet, ledger)
        landscape, pages_wide = width > _WIDTH_OF_AN_UPRIGHT_PAGE, math.ceil(width / _WIDTH_OF_A_PAGE)
        writing.set_up_printing(sheet, self.heading, paper=self.paper, landscape=landscape, pages_wide=pages_wide)

    def save(self, path: Path) -> None:
        writing.save_workbook(self._workbook, path)


class Block(NamedTuple):
    """Where a table stands: its header row and its last row. Columns count from 1."""

    sheet: Worksheet
    header: int
    last: int

    def cells(self, column: int, *, with_title: bool = False) -> Reference:
        return Reference(self.sheet, column, self.header + (not with_title), column, self.last)

    def title(self, column: int) -> str:
        return str(self.sheet.cell(self.header, column).value).replace("\n", " ")

    def add_filter(self) -> None:
        self.sheet.auto_filter.ref = f"A{self.header}:{get_column_letter(self.sheet.max_column)}{self.last}"


def write_block(sheet: Worksheet, header: int, columns: Sequence[Column], rows: Rows) -> Block:
    """Columns widen to fit, and long text wraps."""
    _write_header(sheet, header, columns)
    for position, column in enumerate(columns, 1):
        values = [row[position - 1] for row in rows]
        texts = [writing.shown_text(value) for value in values]
        size = sheet.column_dimensions[get_column_letter(position)]
        size.width = max(size.width, writing.fitting_width([writing.shown_text(column.heading), *texts], most=_WIDEST))
        for row, (value, text) in enumerate(zip(values, texts, strict=True), header + 1):
            cell = _write_value(sheet, row, position, value, column)
            lines = lines_needed(text, size.width)
            cell.alignment = _FIGURE if not isinstance(value, str | date) else _LONG_TEXT if lines > 1 else _TEXT
            if lines > 1:
                heighten(sheet, row, lines)
    return Block(sheet, header, header + len(rows))


def lines_needed(text: str, width: float) -> int:
    return sum(math.ceil(len(line) / (width - 3)) for line in text.splitlines())


def heighten(sheet: Worksheet, row: int, lines: int, line_height: int = _LINE_HEIGHT) -> None:
    size = sheet.row_dimensions[row]
    size.height = max(size.height or 0, min(_MOST_HEIGHT, line_height * lines))


def _write_header(sheet: Worksheet, row: int, columns: Sequence[Column]) -> None:
    writing.write_header(sheet, row, [column.heading for column in columns])
    sheet.row_dimensions[row].height = 33


def _write_value(sheet: Worksheet, row: int, position: int, value: Value, column: Column) -> Cell:
    if isinstance(value, int | float) and column.number_format in (CLOCK, DURATION):
        value = writing.excel_time(value)
    return writing.write_cell(sheet, row, position, value, column.number_format)


def _write_ledger(sheet: Worksheet, ledger: Ledger) -> float:
    """Returns its width in characters. It may be very long, so empty cells and figures get no style of their own."""

    def write(row: int, position: int, value: Value) -> Cell:
        column = ledger.columns[position - 1]
        if isinstance(value, float) and column.number_format not in (CLOCK, DURATION):
            value = round(value, 9)
        cell = _write_value(sheet, row, position, value, column)
        if isinstance(value, str | date):
            cell.alignment = _WRAPPED if _line_count(value) > 1 else INDENTED
        return cell

    _write_header(sheet, 1, ledger.columns)
    last, totals = len(ledger.rows) + 1, _totals(ledger)
    Block(sheet, 1, last).add_filter()
    notes = [(label, value) for label, value in ledger.notes if value is not None]
    lines: list[tuple[int, Sequence[Value]]] = [*enumerate(ledger.rows, 2), *enumerate(notes, last + 4)]
    for row, values in lines:
        for position, value in enumerate(values, 1):
            if value is not None:
                write(row, position, value)
        if (count := max(map(_line_count, values))) > 1:
            heighten(sheet, row, count, _LEDGER_LINE_HEIGHT)
    # An empty row keeps the totals out of Excel's sorting and filtering.
    if any(column.summed for column in ledger.columns):
        for position, total in enumerate(totals, 1):
            cell = write(last + 2, position, total)
            cell.font, cell.border = BOLD, _RULED
    everything: Rows = [*ledger.rows, totals, *notes]
    widths = [
        _width(column, [values[index] for values in everything if index < len(values)])
        for index, column in enumerate(ledger.columns)
    ]
    writing.set_widths(sheet, widths)
    writing.freeze(sheet, 1, ledger.frozen_columns)
    sheet.print_options.gridLines = True
    return sum(widths)


def _totals(ledger: Ledger) -> list[Value]:
    def total(index: int) -> float:
        return sum(value for values in ledger.rows if isinstance(value := values[index], int | float))

    return [
        tr("Total"),
        *(total(index) if column.summed else None for index, column in enumerate(ledger.columns[1:], 1)),
    ]


def _line_count(value: Value) -> int:
    """Not every spreadsheet program makes a row as tall as its wrapped text by itself."""
    lines = value.splitlines() if isinstance(value, str) else []
    return sum(1 + len(line) // (_WIDEST_IN_A_LEDGER - 8) for line in lines)


def _width(column: Column, values: Sequence[Value]) -> float:
    title = writing.shown_text(column.heading)
    if column.number_format == TEXT:
        return writing.fitting_width([title, *map(writing.shown_text, values)], most=_WIDEST_IN_A_LEDGER)
    largest = max((abs(value) for value in values if isinstance(value, int | float)), default=0)
    return writing.fitting_width([title, f"{largest:,.2f}"], least=8)
