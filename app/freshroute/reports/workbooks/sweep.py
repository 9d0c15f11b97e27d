"""A sweep as an Excel workbook: the points with charts of cost, freshness and CO2, then the cost in its parts."""

from collections.abc import Callable
from pathlib import Path

from openpyxl.worksheet.worksheet import Worksheet

from freshroute.analysis.studies.factors import Scale
from freshroute.analysis.studies.sweep_results import Sweep, SweepPoint
from freshroute.files.excel import sheet_writing as writing
from freshroute.files.excel.sheet_writing import Paper, Value
from freshroute.model.comparison.scenarios import cost_parts
from freshroute.model.editing.lateness import has_windows
from freshroute.model.evaluation.results import Evaluation
from freshroute.reports.waste import waste_title
from freshroute.reports.workbooks import charts
from freshroute.reports.workbooks.columns import (
    SHARE,
    SIGNED_SHARE,
    TWO_DECIMALS,
    WHOLE,
    Column,
    money_format,
)
from freshroute.reports.workbooks.tables import (
    ResultWorkbook,
    write_block,
)
from freshroute.text.shown import amount
from freshroute.text.translation import tr

_HEADER = 4
_COST, _FRESHNESS, _CO2 = 3, 5, 6  # the charted columns


def write_sweep_workbook(sweep: Sweep, path: Path, *, paper: Paper = "A4") -> None:
    workbook, title = ResultWorkbook(sweep.case.name, paper), tr("What if: {label}", label=sweep.factor.label)
    _write_points(workbook.titled_sheet(tr("Study"), title, sweep.case.name, landscape=True), sweep)
    if any(point.evaluation for point in sweep.points):
        _write_costs(workbook.sheet(tr("Costs")), sweep)
    if unplanned := [(point.value, point.verdict, point.why) for point in sweep.points if point.why]:
        workbook.list_sheet(
            tr("Why no plan"), (_value_column(sweep), Column(tr("Result")), Column(tr("Why"))), unplanned
        )
    workbook.save(path)


def _value_column(sweep: Sweep) -> Column:
    factor = sweep.factor
    whole = all(round(point.value * (100 if factor.in_percent else 1), 6) % 1 == 0 for point in sweep.points)
    number_format = (WHOLE if whole else TWO_DECIMALS) + "%" * factor.in_percent
    return Column(factor.label, number_format, {Scale.MULTIPLE: tr("of today's"), Scale.KG: "kg"}.get(factor.scale, ""))


def _money_format(sweep: Sweep) -> str:
    return money_format(*(point.evaluation.robust_cost for point in sweep.points if point.evaluation))


def _write_points(sheet: Worksheet, sweep: Sweep) -> None:
    case, money = sweep.case, _money_format(sweep)
    figures: list[tuple[Column, Callable[[SweepPoint, Evaluation], Value]]] = [
        (Column(tr("Planning cost"), money, case.currency), lambda _, e: e.robust_cost),
        (Column(tr("Against\ntoday"), SIGNED_SHARE), lambda point, _: sweep.cost_change(point)),
        (Column(tr("Freshness"), SHARE), lambda _, e: e.volume_freshness),
        (Column(tr("CO2"), WHOLE, "kg"), lambda _, e: e.production_co2 + e.transport_co2),
        (Column(tr("Production\nCO2 (kg)"), WHOLE), lambda _, e: e.production_co2),
        (Column(tr("Transport\nCO2 (kg)"), WHOLE), lambda _, e: e.transport_co2),
        (Column(tr("Expected cost"), money, case.currency), lambda _, e: e.expected_cost),
        (Column(tr("Worst-case cost"), money, case.currency), lambda _, e: e.worst_case_cost),
        (Column(tr("Trips"), WHOLE), lambda _, e: len(e.trips)),
        (Column(tr("Distance"), WHOLE, "km"), lambda _, e: sum(trip.km for trip in e.trips)),
        (Column(waste_title(case), WHOLE, case.unit), lambda _, e: e.waste),
        (Column(tr("Short"), WHOLE, case.unit), lambda _, e: e.shortage),
    ]
    if has_windows(case):
        figures.append((Column(tr("Late stops"), WHOLE), lambda _, e: e.late_stops))
    if case.rules.freshness == "site":
        figures.append((Column(tr("Freshness sum"), TWO_DECIMALS), lambda _, e: e.site_freshness))
    rows = [
        (
            point.value,
            point.verdict,
            *(read(point, point.evaluation) if point.evaluation else None for _, read in figures),
        )
        for point in sweep.points
    ]
    note = tr("The cheapest plan found in {time_limit} s for each point.", time_limit=amount(sweep.time_limit))
    why = (
        " " + tr("The sheet “Why no plan” explains the empty rows.") if any(point.why for point in sweep.points) else ""
    )
    writing.write_cell(sheet, 2, 1, note + why)
    block = write_block(sheet, _HEADER, (_value_column(sweep), Column(tr("Result")), *(c for c, _ in figures)), rows)
    writing.write_cell(sheet, 3, 1, tr("Written on"))
    writing.write_time_of_writing(sheet, 3, 2)
    sheet.column_dimensions["B"].width = max(sheet.column_dimensions["B"].width, len(writing.MOMENT) + 2)
    charted = ((_COST, charts.BLUE), (_FRESHNESS, charts.GREEN), (_CO2, charts.ORANGE))
    charts.place_charts(sheet, block.last + 2, [charts.line_chart(block, *chart) for chart in charted], 11.5)


def _write_costs(sheet: Worksheet, sweep: Sweep) -> None:
    parts = {point.value: cost_parts(point.evaluation) for point in sweep.points if point.evaluation}
    labels = [
        label
        for label in max(parts.values(), key=len)
        if any(round(costs.get(label, 0), 2) for costs in parts.values())
    ]
    money = [Column(label, _money_format(sweep), sweep.case.currency) for label in (*labels, tr("Planning cost"))]
    rows = [
        (value, *(costs.get(label, 0.0) for label in labels), sum(costs.values())) for value, costs in parts.items()
    ]
    block = write_block(sheet, 1, (_value_column(sweep), *money), rows)
    if labels:
        chart = charts.bar_chart(block, range(2, 2 + len(labels)), tr("What the cost is made of"), stacked=True)
        charts.place_charts(sheet, block.last + 2, [chart], 24)
