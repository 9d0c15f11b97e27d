"""Two scenarios side by side as an Excel workbook, with charts of their costs and periods."""

import re
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from pathlib import Path

from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from freshroute.files.excel import sheet_writing as writing
from freshroute.files.excel.sheet_writing import CLOCK, Paper, Value
from freshroute.model.comparison.cases import Shown
from freshroute.model.comparison.plans import Pair, PlanChanges
from freshroute.model.comparison.scenarios import Comparison
from freshroute.model.data.fields import Kind, fields_of
from freshroute.model.data.period import Period
from freshroute.model.data.sites import Plant
from freshroute.model.editing.lateness import has_windows
from freshroute.model.evaluation.results import Trip
from freshroute.reports.waste import waste_title
from freshroute.reports.workbooks import charts
from freshroute.reports.workbooks.columns import (
    SHARE,
    SIGNED_SHARE,
    WHOLE,
    Column,
    money_format,
    period_cells,
    units_format,
)
from freshroute.reports.workbooks.tables import (
    WARNING_FONT,
    ResultWorkbook,
    Rows,
    heighten,
    lines_needed,
    write_block,
)
from freshroute.text.shown import amount, point_decimals
from freshroute.text.times import clock_time
from freshroute.text.translation import tr

_SUMMARY_COLUMNS = 5
_MOST_ROWS_OVER_A_CHART = 16  # on one printed page
_KINDS = {tr(field.label): field.kind for field in (*fields_of(Period), *fields_of(Plant))}
_ListSheet = tuple[str, Sequence[Column], Rows]


def write_comparison_workbook(comparison: Comparison, path: Path, *, paper: Paper = "A4") -> None:
    heading = tr("{after} against {before}", after=comparison.after.name, before=comparison.before.name)
    workbook, changes = ResultWorkbook(heading, paper), comparison.changes
    _write_summary(workbook.titled_sheet(tr("Summary"), heading), comparison)
    lists = [_inputs(comparison)] if comparison.inputs else []
    if changes is not None:
        _write_periods(workbook.sheet(tr("Periods")), comparison, changes)
        lists += [_trips(comparison), _deliveries(comparison, changes)]
    for name, columns, rows in lists:
        workbook.list_sheet(name, columns, rows).add_filter()
    workbook.save(path)


def _both(comparison: Comparison, what: str = "", number_format: str = "") -> list[Column]:
    return [Column(f"{what}\n{side.name}".strip(), number_format) for side in (comparison.before, comparison.after)]


def _period_cells(comparison: Comparison) -> Mapping[str, str | date]:
    """By the period's name."""
    cases = comparison.before.case, comparison.after.case
    return {p.name: cell for case in cases for p, cell in zip(case.periods, period_cells(case), strict=True)}


def _write_summary(sheet: Worksheet, comparison: Comparison) -> None:
    differing = (
        tr("Inputs that differ: {count:,}", count=len(comparison.inputs))
        if comparison.inputs
        else tr("Both have the same inputs.")
    )
    writing.write_cell(sheet, 2, 1, differing)
    if comparison.changes is not None:
        _write_figures(sheet, len(comparison.warnings) + 4, comparison, comparison.changes.totals)
    width = sum(sheet.column_dimensions[get_column_letter(column + 1)].width for column in range(_SUMMARY_COLUMNS))
    for row, warning in enumerate(comparison.warnings, 3):
        cell = writing.write_cell(sheet, row, 1, warning)
        cell.font, cell.alignment = WARNING_FONT, Alignment(wrap_text=True, vertical="top")
        sheet.merge_cells(start_row=row, end_row=row, start_column=1, end_column=_SUMMARY_COLUMNS)
        heighten(sheet, row, lines_needed(warning, width))


def _write_figures(sheet: Worksheet, header: int, comparison: Comparison, totals: dict[str, Pair]) -> None:
    case = comparison.after.case
    money = money_format(*totals["robust_cost"])
    figures = (
        ("robust_cost", tr("Planning cost"), case.currency, money),
        ("expected_cost", tr("Expected cost"), case.currency, money),
        ("worst_case_cost", tr("Worst-case cost"), case.currency, money),
        ("freshness", tr("Freshness"), "", SHARE),
        ("co2", tr("CO2"), "kg", WHOLE),
        ("production", tr("Made"), case.unit, WHOLE),
        ("waste", waste_title(case), case.unit, WHOLE),
        ("shortage", tr("Short"), case.unit, WHOLE),
        ("trips", tr("Trips"), "", WHOLE),
        ("km", tr("Distance"), "km", WHOLE),
        *([("late_stops", tr("Late stops"), "", WHOLE)] if has_windows(case) or any(totals["late_stops"]) else []),
        ("broken", tr("Broken rules"), "", WHOLE),
    )
    columns = [
        *_both(comparison, "", money),
        Column(tr("Change"), _signed(money)),
        Column(tr("Change (%)"), SIGNED_SHARE),
    ]
    rows = [_with_change(f"{label} ({unit})" if unit else label, totals[key]) for key, label, unit, _ in figures]
    block = write_block(sheet, header, [Column(tr("Total")), *columns], rows)
    for row, (*_, number_format) in enumerate(figures, header + 1):
        for column, style in enumerate((number_format, number_format, _signed(number_format)), 2):
            sheet.cell(row, column).number_format = style
    row = header + 1 + [key for key, *_ in figures].index("freshness")
    change = totals["freshness"].change
    writing.write_cell(
        sheet,
        row,
        4,
        100 * change,
        _signed("0." + "0" * point_decimals(change) + '" ' + tr("points").replace('"', "") + '"'),
    )
    writing.write_cell(sheet, row, 5, None)  # a share of a share would be a second scale
    sheet.column_dimensions["D"].width = max(sheet.column_dimensions["D"].width, 15)
    if comparison.costs:
        rows = [_with_change(label, cost) for label, cost in comparison.costs]
        block = write_block(sheet, block.last + 2, [Column(tr("Cost"), "", case.currency), *columns], rows)
        chart = charts.bar_chart(block, (2, 3), block.title(1), lying=True)
        charts.place_charts(sheet, block.last + 2, [chart], 17)


def _signed(number_format: str) -> str:
    return f"+{number_format};-{number_format};{number_format}"


def _with_change(label: str, pair: Pair) -> list[Value]:
    return [label, *pair, pair.change, pair.change / pair.before if round(pair.before, 6) else None]


def _write_periods(sheet: Worksheet, comparison: Comparison, changes: PlanChanges) -> None:
    pairs = [column for what in (tr("Made"), tr("Trips"), "km") for column in _both(comparison, what, WHOLE)]
    periods = _period_cells(comparison)
    rows = [(periods[row.period], *row.production, *row.trips, *row.km, row.same_trips) for row in changes.periods]
    block = write_block(sheet, 1, [Column(tr("Period")), *pairs, Column(tr("Trips kept"), WHOLE)], rows)
    drawn = [charts.bar_chart(block, (2, 3), tr("Production")), charts.bar_chart(block, (6, 7), tr("Distance (km)"))]
    charts.place_charts(sheet, block.last + 2, drawn, 14)
    if block.last > _MOST_ROWS_OVER_A_CHART:
        sheet.row_breaks.append(Break(id=block.last + 1))


def _inputs(comparison: Comparison) -> _ListSheet:
    periods = _period_cells(comparison)
    rows = [
        (
            topic,
            periods.get(item, item) if topic == tr("Periods") else item,
            periods.get(what, what) if topic == tr("Demand") else what,
            *(_input_cell(_KINDS.get(what), value) for value in values),
        )
        for topic, item, what, *values in comparison.inputs
    ]
    return (
        tr("Inputs that differ"),
        [Column(tr("Topic")), Column(tr("Item")), Column(tr("Input")), *_both(comparison)],
        rows,
    )


def _input_cell(kind: Kind | None, value: Shown) -> Value:
    """Dates and clock times come worded, and are turned back into values."""
    if isinstance(value, tuple):
        return " / ".join(map(amount, value))
    if kind is Kind.DATE and re.fullmatch(r"\d{4}-\d\d-\d\d", str(value)):
        return date.fromisoformat(str(value))
    if kind is Kind.CLOCK and ":" in str(value) and (hours := clock_time(value)) is not None:
        return timedelta(minutes=round(hours * 60))
    return value


def _trips(comparison: Comparison) -> _ListSheet:
    def loads(trip: Trip | None) -> str | None:
        return trip and tr(
            "Trip {number}: {quantities}",
            number=trip.number,
            quantities=" + ".join(amount(visit.quantity) for visit in trip.visits),
        )

    periods = _period_cells(comparison)
    columns = [
        *map(Column, (tr("Period"), tr("What changed"), tr("Truck"), tr("Stops"))),
        Column("km", WHOLE),
        *_both(comparison),
    ]
    columns += _both(comparison, tr("Departure"), CLOCK)
    rows = [
        (
            periods[row.period],
            row.verdict,
            row.trip.truck,
            " → ".join(row.stops),
            row.trip.km,
            loads(row.before),
            loads(row.after),
            *(trip and trip.departure for trip in (row.before, row.after)),
        )
        for row in comparison.trips
    ]
    return tr("Trips that differ"), columns, rows


def _deliveries(comparison: Comparison, changes: PlanChanges) -> _ListSheet:
    periods = _period_cells(comparison)
    rows = [(periods[row.period], row.customer, *row.quantity, row.quantity.change) for row in changes.deliveries]
    units = units_format(comparison.before.case, comparison.after.case)
    columns = [
        Column(tr("Period")),
        Column(tr("Customer")),
        *_both(comparison, "", units),
        Column(tr("Change"), _signed(units)),
    ]
    return tr("Quantities that differ"), columns, [row for row in rows if row[-1]]
