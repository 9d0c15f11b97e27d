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
from freshroute.files.excel.sheet_writing import CLOCK, Paper, Value
from freshroute.model.data.case import Case
from freshroute.reports.waste import waste_title
from freshroute.reports.workbooks import charts
from freshroute.reports.workbooks.columns import (
    SHARE,
    TWO_DECIMALS,
    WHOLE,
    Column,
    money_format,
    period_cells,
    units_format,
)
from freshroute.reports.workbooks.risk import figure_column
from freshroute.reports.workbooks.tables import (
    ResultWorkbook,
    Rows,
    heighten,
    write_block,
)
from freshroute.solver.pareto.archive import FrontPoint
from freshroute.text.translation import tr

_PLAN = Column(tr("Plan"), WHOLE)
_FRESHNESS = Column(tr("Freshness"), SHARE)


def write_tradeoff_workbook(
    case: Case, points: Sequence[FrontPoint], path: Path, *, weight: float | None = None, paper: Paper = "A4"
) -> None:
    """`weight` is that on cost in the compromise."""
    workbook = ResultWorkbook(case.name, paper)
    plans = workbook.titled_sheet(tr("Plans"), tr("Cost against freshness"), case.name)
    _write_plans(plans, case, points, weight)
    for add_sheet in (_add_risk, _add_production, _add_stops):
        add_sheet(workbook, case, points)
    chart = _front_chart(workbook.sheet(tr("Chart data")), case, points, compromise(points, weight))
    charts.place_charts(plans, 4, [chart], 26)
    workbook.save(path)


def _write_plans(sheet: Worksheet, case: Case, points: Sequence[FrontPoint], weight: float | None) -> None:
    recommended, cheapest = compromise(points, weight), points[0].evaluation
    cost, planned_by = _score_columns(case, points)
    by_site = case.rules.freshness == "site"
    columns = (
        _PLAN,
        Column(tr("Choice")),
        cost,
        _FRESHNESS,
        *([planned_by] if by_site else []),
        Column(tr("Trips"), WHOLE),
        Column(tr("Distance"), WHOLE, "km"),
        Column(waste_title(case), WHOLE, case.unit),
        Column(tr("Against the cheapest")),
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
            evaluation.waste,
            what_it_buys(case, cheapest, evaluation) if number > 1 else None,
        )
        for number, ((_, evaluation), role) in enumerate(zip(points, roles(points, recommended), strict=True), 1)
    ]
    number = recommended + 1
    note = tr(
        "No plan found is both cheaper and fresher than one of these. Plan {number} is the compromise.", number=number
    )
    if weight is not None:
        note = tr(
            "No plan found is both cheaper and fresher than one of these. Plan {number} is "
            "the compromise with {weight:.0%} of the weight on cost.",
            number=number,
            weight=weight,
        )
    writing.write_cell(sheet, 2, 1, note)
    write_block(sheet, 4 + charts.CHART_ROWS, columns, rows)


def _front_chart(sheet: Worksheet, case: Case, points: Sequence[FrontPoint], recommended: int) -> ScatterChart:
    """Drawn from cells of its own on this sheet, so that sorting the table of plans cannot tangle it."""
    cost, freshness = _score_columns(case, points)
    rows = [
        (score.cost, score.freshness, score.freshness if index == recommended else None)
        for index, score in enumerate(p.score for p in points)
    ]
    block = write_block(sheet, 1, (cost, freshness, freshness._replace(title=tr("Balanced"), unit="")), rows)
    chart, mark = charts.line_chart(block, 2, charts.BLUE), charts.line_chart(block, 3, charts.ORANGE).series[0]
    mark.marker.symbol, mark.marker.size = "diamond", 13
    chart.series.append(mark)
    chart.legend = Legend(legendPos="r", overlay=False)
    chart.x_axis.scaling.min = chart.x_axis.scaling.max = None
    if gain := points[-1].score.freshness - points[0].score.freshness:
        step = 10 ** math.floor(math.log10(gain))
        chart.y_axis.scaling.min = round(step * math.floor(points[0].score.freshness / step), 9)
    return chart


def _score_columns(case: Case, points: Sequence[FrontPoint]) -> tuple[Column, Column]:
    cost = Column(tr("Planning cost"), money_format(points[0].evaluation.robust_cost), case.currency)
    by_site = case.rules.freshness == "site"
    return cost, Column(tr("Freshness sum"), TWO_DECIMALS) if by_site else _FRESHNESS


def _add_risk(workbook: ResultWorkbook, case: Case, points: Sequence[FrontPoint]) -> None:
    figures = [risk_figures(case, evaluation) for _, evaluation in points]
    columns = [figure_column(figure, case, points[0].evaluation) for figure in figures[0]]
    rows: Rows = [(number, *(figure.value for figure in row)) for number, row in enumerate(figures, 1)]
    sheet = workbook.list_sheet(tr("Risk"), (_PLAN, *columns), rows, frozen_columns=1).sheet
    writing.set_widths(sheet, [7, *[14] * len(columns)])
    heighten(sheet, 1, 3)


def _add_production(workbook: ResultWorkbook, case: Case, points: Sequence[FrontPoint]) -> None:
    """With several products, each has its own rows and unit."""
    several, periods = bool(case.other_products), period_cells(case)
    unit, rows = "" if several else case.product.unit or case.unit, list[tuple[Value, ...]]()
    columns = [
        Column(tr("Plan {number}", number=number), units_format(case), unit) for number in range(1, len(points) + 1)
    ]
    for product in case.products:
        names, lots = (
            (product.name, product.unit or case.unit) * several,
            [p.plan.lots_of(case, product) for p in points],
        )
        rows += [(period, *names, *made) for period, *made in zip(periods, *lots, strict=True)]
    labels = [Column(tr("Period")), *(Column(tr("Product")), Column(tr("Counted in"))) * several]
    workbook.list_sheet(tr("Production"), (*labels, *columns), rows, frozen_columns=1 + several)


def _add_stops(workbook: ResultWorkbook, case: Case, points: Sequence[FrontPoint]) -> None:
    periods = period_cells(case)
    columns = (
        _PLAN,
        Column(tr("Period")),
        Column(tr("Trip"), WHOLE),
        Column(tr("Truck")),
        Column(tr("Departure"), CLOCK),
        Column(tr("Customer")),
        Column(tr("Arrival"), CLOCK),
        Column(tr("Quantity"), units_format(case), case.unit),
    )
    rows = [
        (
            number,
            periods[trip.period],
            trip.number,
            trip.truck,
            trip.departure,
            visit.customer,
            visit.arrival,
            visit.quantity,
        )
        for number, (_, evaluation) in enumerate(points, 1)
        for trip in evaluation.trips
        for visit in trip.visits
    ]
    workbook.list_sheet(tr("Stops"), columns, rows, frozen_columns=1, landscape=False).add_filter()
