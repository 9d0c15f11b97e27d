"""A plan as an Excel workbook: a summary, then one table to a sheet."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from openpyxl.styles import PatternFill
from openpyxl.worksheet.worksheet import Worksheet

from freshroute.files.excel import sheet_writing as writing
from freshroute.files.excel.sheet_writing import Paper, write_cell
from freshroute.model.data.case import Case
from freshroute.model.editing.lateness import has_windows
from freshroute.model.evaluation.results import Evaluation
from freshroute.reports.plan_warnings import plan_warnings
from freshroute.reports.trip_facts import late_of_all
from freshroute.reports.waste import wastes_more_than_spoils
from freshroute.reports.workbooks.calendar_sheet import write_calendar
from freshroute.reports.workbooks.columns import ONE_DECIMAL, SHARE, TWO_DECIMALS, WHOLE
from freshroute.reports.workbooks.plan_tables import plan_tables, quantity_format
from freshroute.reports.workbooks.product_tables import product_tables
from freshroute.reports.workbooks.tables import INDENTED, WARNING_FONT, ResultWorkbook
from freshroute.text.translation import tr

_WARNING_FILL = PatternFill("solid", fgColor="FFE9C9")


def write_plan_workbook(
    case: Case, evaluation: Evaluation, path: Path, *, outdated: bool = False, paper: Paper = "A4"
) -> None:
    warnings = plan_warnings(evaluation, outdated)
    # Any one sheet may be printed alone, so each page's heading carries the gist of the warnings.
    heading = " · ".join(filter(None, (*(warning.partition(":")[0] for warning in warnings), case.name)))
    workbook = ResultWorkbook(heading, paper)
    _write_summary(workbook.titled_sheet(tr("Summary"), case.name or tr("Plan")), case, evaluation, warnings)
    for ledger in (*plan_tables(case, evaluation), *product_tables(case, evaluation)):
        workbook.add_ledger(ledger)
    write_calendar(workbook, case, evaluation)
    workbook.save(path)


def _write_summary(sheet: Worksheet, case: Case, evaluation: Evaluation, warnings: Sequence[str]) -> None:
    write_cell(sheet, 2, 1, tr("Plan written by FreshRoute on"))
    writing.write_time_of_writing(sheet, 2, 2)
    for row, warning in enumerate(warnings, 3):
        write_cell(sheet, row, 1, warning).font = WARNING_FONT
        for column in (1, 2, 3):
            sheet.cell(row, column).fill = _WARNING_FILL
    if not warnings:
        late = " " + tr("Late stops: {share}.", share=late_of_all(evaluation.trips)) if has_windows(case) else ""
        verdict = write_cell(sheet, 3, 1, tr("The plan keeps every rule.") + late)
        if evaluation.late_stops:
            verdict.font = WARNING_FONT
    header = 4 + max(1, len(warnings))
    writing.write_header(sheet, header, (tr("Figure"), tr("Value"), tr("Unit")))
    for row, (label, value, number_format, unit) in enumerate(_summary_figures(case, evaluation), header + 1):
        write_cell(sheet, row, 1, label)
        write_cell(sheet, row, 2, value, number_format)
        write_cell(sheet, row, 3, unit or None).alignment = INDENTED
    writing.set_widths(sheet, (44, 22, 20))
    writing.freeze(sheet, header)


def _summary_figures(case: Case, evaluation: Evaluation) -> Iterator[tuple[str, float, str, str]]:
    trips, units = evaluation.trips, quantity_format(case, evaluation)
    visits = [visit for trip in trips for visit in trip.visits]
    yield tr("Planning cost"), evaluation.robust_cost, TWO_DECIMALS, case.currency
    yield tr("Expected cost"), evaluation.expected_cost, TWO_DECIMALS, case.currency
    yield tr("Low cost"), evaluation.low_cost, TWO_DECIMALS, case.currency
    yield tr("Worst-case cost"), evaluation.worst_case_cost, TWO_DECIMALS, case.currency
    yield tr("Demand"), sum(sum(case.room_wanted(customer)) for customer in case.customers), units, case.unit
    yield tr("Produced"), sum(lot.quantity for lot in evaluation.lots), units, case.unit
    yield tr("Delivered"), sum(trip.load for trip in trips), units, case.unit
    yield tr("Spoiled"), evaluation.spoiled, ONE_DECIMAL, case.unit
    if wastes_more_than_spoils(case):
        yield tr("Waste in all"), evaluation.waste, ONE_DECIMAL, case.unit
    yield tr("Short"), evaluation.shortage, ONE_DECIMAL, case.unit
    yield tr("Freshness, average over the units used"), evaluation.volume_freshness, SHARE, ""
    if case.rules.freshness == "site":
        yield tr("Freshness, sum over customers and periods"), evaluation.site_freshness, TWO_DECIMALS, ""
    yield tr("Trips"), len(trips), WHOLE, ""
    yield tr("Stops"), len(visits), WHOLE, ""
    if has_windows(case):
        yield tr("Late stops"), evaluation.late_stops, WHOLE, ""
    yield tr("Distance"), evaluation.km, WHOLE, "km"
    yield tr("CO2 from production"), evaluation.production_co2, WHOLE, "kg"
    yield tr("CO2 from transport"), evaluation.transport_co2, WHOLE, "kg"
