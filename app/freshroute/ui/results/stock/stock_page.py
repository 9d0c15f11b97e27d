"""Each site's stock over the periods, with its deliveries, demand and storage limit."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QLineEdit, QVBoxLayout

from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import TOLERANCE
from freshroute.model.evaluation.stock import StockStep
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import amount_or_blank
from freshroute.ui.results.frame.page import ResultPage
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.layouts import Stretch, hbox, split_down, vbox
from freshroute.ui.widgets.rows_table import RowsColumn, RowsTable

if TYPE_CHECKING:
    from freshroute.ui.widgets.charts.period_chart import Series


class StockPage(ResultPage):
    icon = "chart-line"

    def __init__(self, document: Document) -> None:
        purpose = self.tr("Press Plan to see the stock at the plant and at each customer.")
        super().__init__(document, self.tr("Stock"), purpose)
        self._drawn_site: int | None = None

    def build(self, layout: QVBoxLayout) -> None:
        from freshroute.ui.widgets.charts.period_chart import PeriodChart

        self.search = QLineEdit(placeholderText=self.tr("Find a customer"), clearButtonEnabled=True)
        self.search.setAccessibleName(self.search.placeholderText())
        self.sites = RowsTable[int](self.tr("Plant and customers"))
        self.sites.horizontalHeader().hide()
        self.chart = PeriodChart(self.tr("Chart of stock by period"))
        self.table = RowsTable[int](self.tr("Stock by period"))
        self.search.textChanged.connect(self.mark_stale)
        self.sites.chosen.connect(self.selection.select_site)
        self.chart.period_clicked.connect(self.selection.select_period)
        self.table.chosen.connect(self.selection.select_period)
        for widget in (self.search, self.sites):
            widget.setFixedWidth(30 * self.fontMetrics().averageCharWidth())
        row = hbox(vbox(self.search, self.sites), Stretch(split_down(self.chart, self.table)))
        layout.addLayout(row, stretch=1)

    def refresh(self, evaluation: Evaluation) -> None:
        sites, wanted = self.document.case.sites, self.search.text().strip().casefold()
        broken = {rule.site for rule in evaluation.broken}
        plant, shop = theme.icon("factory"), theme.icon("storefront-outline", "muted")
        alert = theme.icon("alert-circle-outline", "error")
        column = RowsColumn[int](
            self.tr("Site"),
            lambda site: sites[site].name,
            True,
            mark=lambda site: alert if site in broken else shop if site else plant,
        )
        self.sites.fill([column], [index for index, site in enumerate(sites) if wanted in site.name.casefold()])
        self._drawn_site = None

    def follow_selection(self, evaluation: Evaluation) -> None:
        case, listed = self.document.case, self.sites.contents.rows
        site = 1 if self.selection.site is None else self.selection.site
        if site != self._drawn_site:
            self._drawn_site, steps = site, evaluation.stock[site]
            name, unit = formats.isolated(case.sites[site].name), formats.unit_text("{unit}", case)
            title = self.picture_title(self.tr("Stock at {0}, in {1}").format(name, unit))
            self.chart.draw(title, [period.name for period in case.periods], self._series(site, steps))
            self.table.fill(self._columns(site, evaluation), range(len(steps)))
        self.sites.follow(listed.index(site) if site in listed else None)
        self.chart.highlight(self.selection.period)
        self.table.follow(self.selection.period)

    def _flows(self, site: int) -> tuple[str, str]:
        return (self.tr("Delivered"), self.tr("Demand")) if site else (self.tr("Made"), self.tr("Shipped"))

    def _series(self, site: int, steps: Sequence[StockStep]) -> list["Series"]:
        from freshroute.ui.widgets.charts.chart import BLUE, GREEN, ORANGE, Key
        from freshroute.ui.widgets.charts.period_chart import Series

        case, (coming, going), red = self.document.case, self._flows(site), theme.colour("error")
        safety = case.customers[site - 1].safety_stock if site else 0
        peak_counts = site > 0 and case.rules.storage == "after_delivery"
        # Bars above the limit would otherwise look like a broken rule.
        limit = self.tr("Storage limit") if peak_counts else self.tr("Storage limit on what is left")
        return [
            Series(Key(coming, BLUE, "bar"), [step.received for step in steps]),
            Series(Key(going, ORANGE, "bar"), [step.wanted for step in steps]),
            Series(Key(self.tr("Left at the end"), self.chart.ink, "line"), [step.closing for step in steps]),
            Series(Key(self.tr("After delivery"), GREEN, "line"), [s.on_hand if peak_counts else None for s in steps]),
            Series(Key(limit, red, "dashed"), [case.sites[site].storage] * len(steps)),
            Series(Key(self.tr("Safety stock"), theme.colour("assumed"), "dotted"), [safety or None] * len(steps)),
            Series(Key(self.tr("Short"), red, "triangle"), [s.short if s.short > TOLERANCE else None for s in steps]),
        ]

    def _columns(self, site: int, evaluation: Evaluation) -> list[RowsColumn[int]]:
        periods, steps, (coming, going) = self.document.case.periods, evaluation.stock[site], self._flows(site)
        broken = {rule.period for rule in evaluation.broken if rule.site == site}
        return [
            RowsColumn(
                self.tr("Period"), lambda t: periods[t].name, True, tone=lambda t: "error" if t in broken else None
            ),
            RowsColumn(self.tr("At the start"), lambda t: amount_or_blank(steps[t].opening)),
            RowsColumn(self.tr("Spoiled"), lambda t: amount_or_blank(steps[t].spoiled)),
            RowsColumn(coming, lambda t: amount_or_blank(steps[t].received)),
            RowsColumn(going, lambda t: amount_or_blank(steps[t].wanted)),
            RowsColumn(self.tr("Short"), lambda t: amount_or_blank(steps[t].short), tone=lambda _: "error"),
            RowsColumn(self.tr("Left at the end"), lambda t: amount_or_blank(steps[t].closing) or formats.number(0)),
        ]
