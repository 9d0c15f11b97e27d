"""A front as an Excel workbook: the plans with a chart of cost against freshness, then what each makes and drives."""

import math
from collections.abc import Sequence
from pathlib import Path

from openpyxl.chart import ScatterChart
from openpyxl.chart.legend import Legend
from openpyxl.worksheet.worksheet import Worksheet

from freshroute.analysis.risk.figures import risk_figures
from freshroute.analysis.tradeoff.compromise import compromise
from freshroute.analysis.tradeoff.descriptions import roles, what_it_buys
from freshroute.files.excel import sheet_writing as writing
from freshroute.files.excel.period_cells import period_cells
from freshroute.files.excel.sheet_writing import CLOCK, Paper, Value
from freshroute.model.data.case import Case
from freshroute.reports.workbooks import charted_sheets as sheets
from freshroute.reports.workbooks.plan_tables import TWO_DECIMALS, WHOLE, Column
from freshroute.reports.workbooks.risk import CHART_ROWS, figure_column, money_format
from freshroute.solver.pareto.archive import FrontPoint

_PLAN = Column("Plan", WHOLE)
_FRESHNESS = Column("Freshness", "0.0%")


def write_tradeoff_workbook(
    case: Case, points: Sequence[FrontPoint], path: Path, *, weight: float | None = None, paper: Paper = "A4"
) -> None:
    """`weight` is that on cost in the compromise."""
    workbook = writing.new_workbook()
    plans = sheets.add_sheet(workbook, "Plans", case.name, paper, landscape=False)
    _write_plans(plans, case, points, weight)
    for name, write in (("Risk", _write_risk), ("Production", _write_production), ("Stops", _write_stops)):
        sheet = sheets.add_sheet(workbook, name, case.name, paper, landscape=name != "Stops")
        write(sheet, case, points)
        writing.freeze(sheet, 1, 1)
    chart = _front_chart(
        sheets.add_sheet(workbook, "Chart data", case.name, paper), case, points, compromise(points, weight)
    )
    sheets.place_charts(plans, 4, [chart], 26)
    writing.save_workbook(workbook, path)


def _write_plans(sheet: Worksheet, case: Case, points: Sequence[FrontPoint], weight: float | None) -> None:
    recommended, cheapest = compromise(points, weight), points[0].evaluation
    cost, planned_by = _score_columns(case, points)
    by_site = case.rules.freshness == "site"
    columns = (
        _PLAN,
        Column("Choice"),
        cost,
        _FRESHNESS,
        *([planned_by] if by_site else []),
        Column("Trips", WHOLE),
        Column("Distance", WHOLE, "km"),
        Column("Spoiled", WHOLE, case.unit),
        Column("Against the cheapest"),
    )
    rows = [
        (
            number,
            role or None,
            evaluation.robust_cost,
            evaluation.volume_freshness,
            *([evaluation.site_freshness] if by_site else []),
            len(evaluation.trips),
            sum(trip.km for trip in evaluation.trips),
            evaluation.spoiled,
            what_it_buys(case, cheapest, evaluation) if number > 1 else None,
        )
        for number, ((_, evaluation), role) in enumerate(zip(points, roles(points, recommended), strict=True), 1)
    ]
    writing.write_title(sheet, 1, " – ".join(filter(None, ("Cost against freshness", case.name))))
    weighed = "" if weight is None else f" with {weight:.0%} of the weight on cost"
    note = f"No plan found is both cheaper and fresher than one of these. Plan {recommended + 1} is the compromise"
    writing.write_cell(sheet, 2, 1, f"{note}{weighed}.")
    sheets.write_block(sheet, 4 + CHART_ROWS, columns, rows)
    sheet.sheet_view.showGridLines = False


def _front_chart(sheet: Worksheet, case: Case, points: Sequence[FrontPoint], recommended: int) -> ScatterChart:
    """Drawn from cells of its own on this sheet, so that sorting the table of plans cannot tangle it."""
    cost, freshness = _score_columns(case, points)
    rows = [
        (score.cost, score.freshness, score.freshness if index == recommended else None)
        for index, score in enumerate(p.score for p in points)
    ]
    block = sheets.write_block(sheet, 1, (cost, freshness, freshness._replace(title="Balanced", unit="")), rows)
    chart, mark = sheets.line_chart(block, 2, sheets.BLUE), sheets.line_chart(block, 3, sheets.ORANGE).series[0]
    mark.marker.symbol, mark.marker.size = "diamond", 13
    chart.series.append(mark)
    chart.legend = Legend(legendPos="r", overlay=False)
    chart.x_axis.scaling.min = chart.x_axis.scaling.max = None
    if gain := points[-1].score.freshness - points[0].score.freshness:
        step = 10 ** math.floor(math.log10(gain))
        chart.y_axis.scaling.min = round(step * math.floor(points[0].score.freshness / step), 9)
    return chart


def _score_columns(case: Case, points: Sequence[FrontPoint]) -> tuple[Column, Column]:
    cost = Column("Planning cost", money_format(points[0].evaluation), case.currency)
    by_site = case.rules.freshness == "site"
    return cost, Column("Freshness sum", TWO_DECIMALS) if by_site else _FRESHNESS


def _write_risk(sheet: Worksheet, case: Case, points: Sequence[FrontPoint]) -> None:
    figures = [risk_figures(case, evaluation) for _, evaluation in points]
    columns = [figure_column(figure, case, points[0].evaluation) for figure in figures[0]]
    rows: list[tuple[Value, ...]] = [
        (number, *(figure.value for figure in row)) for number, row in enumerate(figures, 1)
    ]
    sheets.write_block(sheet, 1, (_PLAN, *columns), rows)
    writing.set_widths(sheet, [7, *[14] * len(columns)])
    sheets.heighten(sheet, 1, 3)


def _write_production(sheet: Worksheet, case: Case, points: Sequence[FrontPoint]) -> None:
    units = WHOLE if case.product.whole_units else TWO_DECIMALS
    columns = [Column(f"Plan {number}", units, case.unit) for number in range(1, len(points) + 1)]
    rows: list[tuple[Value, ...]] = [
        (period, *(plan.production[index] for plan, _ in points)) for index, period in enumerate(period_cells(case))
    ]
    sheets.write_block(sheet, 1, (Column("Period"), *columns), rows)


def _write_stops(sheet: Worksheet, case: Case, points: Sequence[FrontPoint]) -> None:
    periods = period_cells(case)
    columns = (
        _PLAN,
        Column("Period"),
        Column("Trip", WHOLE),
        Column("Truck"),
        Column("Departure", CLOCK),
        Column("Customer"),
        Column("Arrival", CLOCK),
        Column("Quantity", WHOLE if case.product.whole_units else TWO_DECIMALS, case.unit),
    )
    rows = [
        (
            number,
            periods[trip.period],
            trip.number,
            trip.truck,
            writing.excel_time(trip.departure),
            visit.customer,
            writing.excel_time(visit.arrival),
            visit.quantity,
        )
        for number, (_, evaluation) in enumerate(points, 1)
        for trip in evaluation.trips
        for visit in trip.visits
    ]
    sheet.auto_filter.ref = f"A1:H{sheets.write_block(sheet, 1, columns, rows).last}"
