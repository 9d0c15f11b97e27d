"""The Risk page as an Excel workbook: plans side by side, and the stress test, each with charts."""

from collections.abc import Sequence
from pathlib import Path

from openpyxl.styles import Alignment, Font
from openpyxl.worksheet.worksheet import Worksheet

from freshroute.analysis.risk.figures import Figure, risk_figures
from freshroute.analysis.risk.interval import Interval
from freshroute.analysis.risk.stress import StressResult
from freshroute.files.excel import sheet_writing as writing
from freshroute.files.excel.sheet_writing import Paper
from freshroute.model.data.case import Case
from freshroute.model.evaluation.results import Evaluation
from freshroute.reports.plan_warnings import plan_warnings
from freshroute.reports.workbooks import charts
from freshroute.reports.workbooks.columns import (
    ONE_DECIMAL,
    PERCENT,
    SHARE,
    WHOLE,
    Column,
    money_format,
)
from freshroute.reports.workbooks.tables import (
    ResultWorkbook,
    write_block,
)
from freshroute.text.translation import plural, tr

_HEADER = 5
_MOST_CHARTED = 10
_FAILS = Font(name="Calibri", size=11, bold=True, color="B8302A")


def write_risk_workbook(
    case: Case,
    evaluation: Evaluation | None,
    path: Path,
    *,
    interval: Interval | None = None,
    stress: StressResult | None = None,
    outdated: bool = False,
    paper: Paper = "A4",
) -> None:
    """`evaluation` is that of the current plan, which `stress` replays."""
    workbook = ResultWorkbook(case.name, paper)
    plans = [] if evaluation is None else [(tr("Current plan"), case, evaluation)]
    plans += [(side.title, side.case, side.result.evaluation) for side in interval or () if side.result.evaluation]
    notes = [f"{side.title}: {side.why_none}." for side in interval or () if side.result.plan is None]
    notes += plan_warnings(evaluation, outdated) if evaluation else []
    _write_plans(workbook.titled_sheet(tr("Risk"), tr("Risk"), case.name), case, plans, notes)
    if stress is not None and evaluation is not None:
        title = plural(
            "Stress test: the current plan, replayed {count:,} time",
            "Stress test: the current plan, replayed {count:,} times",
            stress.stress.replays,
        )
        sheet = workbook.titled_sheet(tr("Stress test"), title)
        _write_stress(sheet, case, evaluation, stress)
        sheet.page_setup.fitToHeight = 1
        _write_customers(workbook.sheet(tr("Customers at risk"), landscape=False, grid=False), case, stress)
    workbook.save(path)


def figure_column(figure: Figure, case: Case, evaluation: Evaluation) -> Column:
    number_format = {"money": money_format(evaluation.robust_cost), "share": SHARE}.get(figure.measure, WHOLE)
    return Column(figure.label, number_format, {"money": case.currency, "kg": "kg"}.get(figure.measure, ""))


def _write_plans(
    sheet: Worksheet, case: Case, plans: Sequence[tuple[str, Case, Evaluation]], notes: Sequence[str]
) -> None:
    writing.write_cell(sheet, 2, 1, tr("Guard against high costs: {share:.0%}.", share=case.risk.worst_case_weight))
    for row, note in enumerate(notes, 3):
        writing.write_cell(sheet, row, 1, note).font = _FAILS
    if not plans:
        return
    lines = list(zip(*(risk_figures(under, evaluation) for _, under, evaluation in plans), strict=True))
    kinds = [figure_column(line[0], case, plans[0][2]) for line in lines]
    rows = [
        (f"{kind.title} ({kind.unit})" if kind.unit else kind.title, *(figure.value for figure in line))
        for kind, line in zip(kinds, lines, strict=True)
    ]
    header = 4 + len(notes)
    block = write_block(sheet, header, [Column(tr("Figure")), *(Column(title) for title, _, _ in plans)], rows)
    for row, (kind, line) in enumerate(zip(kinds, lines, strict=True), header + 1):
        for column, figure in enumerate(line, 2):
            cell = writing.write_cell(sheet, row, column, figure.value, kind.number_format)
            cell.alignment = Alignment(horizontal="right", vertical="top")
            if figure.fails:
                cell.font = _FAILS
    costs = block._replace(last=header + 3)
    chart = charts.bar_chart(costs, range(2, 2 + len(plans)), tr("Low, expected and worst-case cost"))
    charts.place_charts(sheet, block.last + 2, [chart], 17)


def _write_stress(sheet: Worksheet, case: Case, evaluation: Evaluation, result: StressResult) -> None:
    stress, money = result.stress, money_format(evaluation.robust_cost)
    varied = tr(
        "Demand varies by up to {demand:.0%}, driving takes up to "
        "{driving:.0%} longer, and costs run from low to high.",
        demand=stress.demand,
        driving=stress.driving,
    )
    writing.write_cell(sheet, 2, 1, varied)
    served = tr(
        "{demand_met:.1%} of demand is met, and {late_chance:.1%} of stops are late.",
        demand_met=result.demand_met,
        late_chance=result.late_chance,
    )
    unpriced = (" " + tr("Lost sales have no price, so cost leaves them out.")) * any(
        p.shortage_cost is None for p in case.products
    )
    writing.write_cell(sheet, 3, 1, served + unpriced)
    figures = [
        (tr("Expected by the plan"), evaluation.expected_cost),
        (tr("Mean of the replays"), result.mean_cost),
        (tr("Lowest"), result.costs[0]),
        *((tr("{share:.0%} stay under", share=share), result.cost_at(share)) for share in (0.05, 0.5, 0.95)),
        (tr("Highest"), result.costs[-1]),
    ]
    summary = write_block(sheet, _HEADER, (Column(tr("Figure")), Column(tr("Cost"), money, case.currency)), figures)
    bars = [((bar.lowest + bar.highest) / 2, bar.share) for bar in result.histogram()]
    columns = (Column(tr("Cost around"), money, case.currency), Column(tr("Share of replays"), SHARE))
    block = write_block(sheet, summary.last + 3 + charts.CHART_ROWS, columns, bars)
    chart = charts.bar_chart(block, [2], tr("Spread of cost"))
    chart.legend, chart.gapWidth = None, 10
    charts.place_charts(sheet, summary.last + 2, [chart], 19)


def _write_customers(sheet: Worksheet, case: Case, result: StressResult) -> None:
    columns = (
        Column(tr("Customer")),
        Column(tr("Short on average"), ONE_DECIMAL, case.unit),
        Column(tr("Runs out"), PERCENT, tr("of periods")),
        Column(tr("Truck is late"), PERCENT, tr("of stops")),
        Column(tr("Late by"), WHOLE, tr("minutes")),
        Column(tr("Late as planned"), WHOLE, tr("stops")),
    )
    rows = [
        (one.customer, one.units_short, one.stock_out_chance, one.late_chance, 60 * one.hours_late, one.late_as_planned)
        for one in result.by_stock_outs()
    ]
    late = [(one.customer, one.late_chance) for one in result.by_lateness()[:_MOST_CHARTED]]
    everyone = write_block(sheet, 2 + charts.CHART_ROWS, columns, rows)
    latest = write_block(sheet, everyone.last + 2, (Column(tr("Most often late")), columns[3]), late)
    shortest = everyone._replace(last=everyone.header + len(late))
    drawn = [
        charts.bar_chart(
            shortest, [2], tr("Most short ({unit} over all periods)", unit=case.unit or tr("units")), lying=True
        ),
        charts.bar_chart(latest, [2], tr("Most often late (share of stops)"), lying=True),
    ]
    for chart in drawn:
        chart.legend = None
    charts.place_charts(sheet, 1, drawn, 10)
