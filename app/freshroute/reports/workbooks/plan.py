"""A plan as an Excel workbook: a summary, then one table to a sheet."""

import math
from collections.abc import Iterator, Sequence
from datetime import date
from pathlib import Path

from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from freshroute.files.excel import sheet_writing as writing
from freshroute.files.excel.sheet_writing import CLOCK, DURATION, Paper, Value, write_cell
from freshroute.model.data.case import Case
from freshroute.model.editing.lateness import has_windows, late_of_all
from freshroute.model.evaluation.results import Evaluation
from freshroute.reports.plan_warnings import plan_warnings
from freshroute.reports.workbooks.plan_tables import (
    ONE_DECIMAL,
    TEXT,
    TWO_DECIMALS,
    WHOLE,
    Column,
    PlanTable,
    plan_tables,
    quantity_format,
)

_BOLD = Font(name="Calibri", size=11, bold=True)
_WARNING_FONT = Font(name="Calibri", size=11, bold=True, color="7A2E00")
_WARNING_FILL = PatternFill("solid", fgColor="FFE9C9")
_RULED = Border(top=Side("thin"))
_WRAPPED = Alignment(horizontal="left", indent=1, wrap_text=True)
_INDENTED = Alignment(horizontal="left", indent=1)
_WIDEST = 60
_LINE_HEIGHT, _TALLEST = 17, 409
_WIDTH_OF_A_PAGE = 220  # in characters, when shrunk as far as is readable
_WIDTH_OF_AN_UPRIGHT_PAGE = 135


def write_plan_workbook(
    case: Case, evaluation: Evaluation, path: Path, *, outdated: bool = False, paper: Paper = "A4"
) -> None:
    workbook = writing.new_workbook()
    warnings = plan_warnings(evaluation, outdated)
    # Any one sheet may be printed alone, so each page's heading carries the gist of the warnings.
    heading = " · ".join(filter(None, (*(warning.partition(":")[0] for warning in warnings), case.name)))
    summary = workbook.create_sheet("Summary")
    _write_summary(summary, case, evaluation, warnings)
    writing.set_up_printing(summary, heading, paper=paper, landscape=False)
    for table in plan_tables(case, evaluation):
        sheet = workbook.create_sheet(table.name)
        width = _write_table(sheet, table)
        landscape, pages_wide = width > _WIDTH_OF_AN_UPRIGHT_PAGE, math.ceil(width / _WIDTH_OF_A_PAGE)
        writing.set_up_printing(sheet, heading, paper=paper, landscape=landscape, pages_wide=pages_wide)
    writing.save_workbook(workbook, path)


def _write_summary(sheet: Worksheet, case: Case, evaluation: Evaluation, warnings: Sequence[str]) -> None:
    writing.write_title(sheet, 1, case.name or "Plan")
    write_cell(sheet, 2, 1, "Plan written by FreshRoute on")
    writing.write_time_of_writing(sheet, 2, 2)
    for row, warning in enumerate(warnings, 3):
        write_cell(sheet, row, 1, warning).font = _WARNING_FONT
        for column in (1, 2, 3):
            sheet.cell(row, column).fill = _WARNING_FILL
    if not warnings:
        late = f" Late stops: {late_of_all(evaluation.trips)}." if has_windows(case) else ""
        verdict = write_cell(sheet, 3, 1, f"The plan keeps every rule.{late}")
        if evaluation.late_stops:
            verdict.font = _WARNING_FONT
    header = 4 + max(1, len(warnings))
    writing.write_header(sheet, header, ("Figure", "Value", "Unit"))
    for row, (label, value, number_format, unit) in enumerate(_summary_figures(case, evaluation), header + 1):
        write_cell(sheet, row, 1, label)
        write_cell(sheet, row, 2, value, number_format)
        write_cell(sheet, row, 3, unit or None).alignment = _INDENTED
    writing.set_widths(sheet, (44, 22, 20))
    writing.freeze(sheet, header)
    sheet.sheet_view.showGridLines = False


def _summary_figures(case: Case, evaluation: Evaluation) -> Iterator[tuple[str, float, str, str]]:
    trips, units = evaluation.trips, quantity_format(case, evaluation)
    visits = [visit for trip in trips for visit in trip.visits]
    yield "Planning cost", evaluation.robust_cost, TWO_DECIMALS, case.currency
    yield "Expected cost", evaluation.expected_cost, TWO_DECIMALS, case.currency
    yield "Low cost", evaluation.low_cost, TWO_DECIMALS, case.currency
    yield "Worst-case cost", evaluation.worst_case_cost, TWO_DECIMALS, case.currency
    yield "Demand", sum(sum(customer.demand) for customer in case.customers), units, case.unit
    yield "Produced", sum(lot.quantity for lot in evaluation.lots), units, case.unit
    yield "Delivered", sum(trip.load for trip in trips), units, case.unit
    yield "Spoiled", evaluation.spoiled, ONE_DECIMAL, case.unit
    yield "Short", evaluation.shortage, ONE_DECIMAL, case.unit
    yield "Freshness, average over the units used", evaluation.volume_freshness, "0.0%", ""
    if case.rules.freshness == "site":
        yield "Freshness, sum over customers and periods", evaluation.site_freshness, TWO_DECIMALS, ""
    yield "Trips", len(trips), WHOLE, ""
    yield "Stops", len(visits), WHOLE, ""
    if has_windows(case):
        yield "Late stops", evaluation.late_stops, WHOLE, ""
    yield "Distance", sum(trip.km for trip in trips), WHOLE, "km"
    yield "CO2 from production", evaluation.production_co2, WHOLE, "kg"
    yield "CO2 from transport", evaluation.transport_co2, WHOLE, "kg"


def _write_table(sheet: Worksheet, table: PlanTable) -> float:
    """Returns the table's width in characters."""
    titles = [column.heading for column in table.columns]
    writing.write_header(sheet, 1, titles)
    sheet.row_dimensions[1].height = 33
    for row, values in enumerate(table.rows, 2):
        for position, (column, value) in enumerate(zip(table.columns, values, strict=True), 1):
            if value is not None:
                _write_value(sheet, row, position, value, column)
        if (lines := max(map(_line_count, values))) > 1:
            sheet.row_dimensions[row].height = min(_TALLEST, lines * _LINE_HEIGHT)
    last = len(table.rows) + 1
    totals = _totals(table)
    # An empty row keeps the totals out of Excel's sorting and filtering.
    if any(column.summed for column in table.columns):
        for position, (column, total) in enumerate(zip(table.columns, totals, strict=True), 1):
            cell = _write_value(sheet, last + 2, position, total, column)
            cell.font, cell.border = _BOLD, _RULED
    notes = [(label, value) for label, value in table.notes if value is not None]
    for row, (label, figure) in enumerate(notes, last + 4):
        _write_value(sheet, row, 1, label, table.columns[0])
        _write_value(sheet, row, 2, figure, table.columns[1])
    everything: list[Sequence[Value]] = [*table.rows, totals, *notes]
    widths = [
        _width(writing.shown_text(title), column, [values[index] for values in everything if index < len(values)])
        for index, (title, column) in enumerate(zip(titles, table.columns, strict=True))
    ]
    writing.set_widths(sheet, widths)
    writing.freeze(sheet, 1, table.frozen_columns)
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(titles))}{last}"
    sheet.print_options.gridLines = True
    return sum(widths)


def _totals(table: PlanTable) -> list[Value]:
    sums = [
        sum(value for values in table.rows if isinstance(value := values[index], int | float))
        if column.summed
        else None
        for index, column in enumerate(table.columns)
    ]
    return ["Total", *sums[1:]]


def _write_value(sheet: Worksheet, row: int, position: int, value: Value, column: Column) -> Cell:
    if isinstance(value, int | float):
        value = writing.excel_time(value) if column.number_format in (CLOCK, DURATION) else round(value, 9)
    cell = write_cell(sheet, row, position, value, column.number_format)
    if isinstance(value, str | date):
        cell.alignment = _WRAPPED if _line_count(value) > 1 else _INDENTED
    return cell


def _line_count(value: Value) -> int:
    """Not every spreadsheet program makes a row as tall as its wrapped text by itself."""
    lines = value.splitlines() if isinstance(value, str) else []
    return sum(1 + len(line) // (_WIDEST - 8) for line in lines)


def _width(title: str, column: Column, values: Sequence[Value]) -> float:
    if column.number_format == TEXT:
        return writing.fitting_width([title, *map(writing.shown_text, values)], most=_WIDEST)
    largest = max((abs(value) for value in values if isinstance(value, int | float)), default=0)
    return writing.fitting_width([title, f"{largest:,.2f}"], least=8)
