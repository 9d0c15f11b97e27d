"""Each site's stock over the periods, with its deliveries, demand and storage limit."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QVBoxLayout

from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import TOLERANCE
from freshroute.model.evaluation.stock import ProductFlow, StockStep
from freshroute.reports.waste import wastes_more_than_spoils
from freshroute.text.translation import tr
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import amount_or_blank, unit_of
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
        self.product, self.by_age = QComboBox(), QCheckBox(self.tr("What is left, by age"))
        self.product.setAccessibleName(self.tr("Product"))
        self.product.activated.connect(self.mark_stale)
        self.by_age.clicked.connect(self.mark_stale)
        self.chart.buttons.put_first(self.by_age)
        self.search.textChanged.connect(self.mark_stale)
        self.sites.chosen.connect(self.selection.select_site)
        self.chart.period_clicked.connect(self.selection.select_period)
        self.table.chosen.connect(self.selection.select_period)
        for widget in (self.product, self.search, self.sites):
            widget.setFixedWidth(30 * self.fontMetrics().averageCharWidth())
        row = hbox(vbox(self.product, self.search, self.sites), Stretch(split_down(self.chart, self.table)))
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
        case, chosen = self.document.case, self.product.currentData()
        self.product.clear()
        self.product.addItem(self.tr("All products"))
        for product in case.products:
            self.product.addItem(product.name, product.name)
        self.product.setCurrentIndex(max(0, self.product.findData(chosen)))
        self.product.setVisible(bool(case.other_products))
        flow = self._flow(evaluation)
        self.by_age.setVisible(bool(flow and flow.product.shelf_life))

    def _flow(self, evaluation: Evaluation) -> ProductFlow | None:
        """None for all products together."""
        if len(evaluation.flows) == 1:
            return evaluation.flows[0]
        return evaluation.flows[self.product.currentIndex() - 1] if self.product.currentIndex() > 0 else None

    def follow_selection(self, evaluation: Evaluation) -> None:
        listed, site = self.sites.contents.rows, 1 if self.selection.site is None else self.selection.site
        if site != self._drawn_site:
            self._drawn_site = site
            self._draw(site, evaluation)
        self.sites.follow(listed.index(site) if site in listed else None)
        self.chart.highlight(self.selection.period)
        self.table.follow(self.selection.period)

    def _draw(self, site: int, evaluation: Evaluation) -> None:
        from freshroute.ui.results.stock.ages import age_series

        case, flow = self.document.case, self._flow(evaluation)
        steps = flow.steps(site) if flow else evaluation.stock[site]
        unit = unit_of(flow.product, case) if flow else formats.unit_text("{unit}", case)
        what = formats.isolated(flow.product.name) if flow and case.other_products else self.tr("Stock")
        title = self.picture_title(
            tr("{what} at {site}, in {unit}", what=what, site=formats.isolated(case.sites[site].name), unit=unit)
        )
        periods = [period.name for period in case.periods]
        if flow and flow.product.shelf_life and self.by_age.isChecked():
            self.chart.draw(title, periods, age_series(case, flow, site), stacked=True)
        else:
            self.chart.draw(title, periods, self._series(site, steps, flow))
        self.table.fill(self._columns(site, steps, evaluation), range(len(steps)))

    def _flows(self, site: int) -> tuple[str, str]:
        return (self.tr("Delivered"), self.tr("Demand")) if site else (self.tr("Made"), self.tr("Shipped"))

    def _series(self, site: int, steps: Sequence[StockStep], flow: ProductFlow | None) -> list["Series"]:
        from freshroute.ui.widgets.charts.chart import BLUE, GREEN, ORANGE, Key
        from freshroute.ui.widgets.charts.period_chart import Series

        case, (coming, going), red = self.document.case, self._flows(site), theme.colour("error")
        counted = [(flow.product, 1.0)] if flow else [(product, product.size) for product in case.products]
        safety = sum(case.safety_of(case.customers[site - 1], p) * size for p, size in counted) if site else 0
        storage = case.storage_of(case.sites[site])
        if flow and storage is not None:  # products share it, so it is no limit to draw for one of several
            storage = None if case.other_products else storage / flow.product.size
        peak_counts = site > 0 and case.rules.storage == "after_delivery"
        # Bars above the limit would otherwise look like a broken rule.
        limit = self.tr("Storage limit") if peak_counts else self.tr("Storage limit on what is left")
        return [
            Series(Key(coming, BLUE, "bar"), [step.received for step in steps]),
            Series(Key(going, ORANGE, "bar"), [step.wanted for step in steps]),
            Series(Key(self.tr("Left at the end"), self.chart.ink, "line"), [step.closing for step in steps]),
            Series(Key(self.tr("After delivery"), GREEN, "line"), [s.on_hand if peak_counts else None for s in steps]),
            Series(Key(limit, red, "dashed"), [storage] * len(steps)),
            Series(Key(self.tr("Safety stock"), theme.colour("assumed"), "dotted"), [safety or None] * len(steps)),
            Series(Key(self.tr("Short"), red, "triangle"), [s.short if s.short > TOLERANCE else None for s in steps]),
        ]

    def _columns(self, site: int, steps: Sequence[StockStep], evaluation: Evaluation) -> list[RowsColumn[int]]:
        periods, (coming, going) = self.document.case.periods, self._flows(site)
        expired = RowsColumn[int](self.tr("Thrown away"), lambda t: amount_or_blank(steps[t].expired))
        broken = {rule.period for rule in evaluation.broken if rule.site == site}
        columns: list[RowsColumn[int]] = [
            RowsColumn(
                self.tr("Period"), lambda t: periods[t].name, True, tone=lambda t: "error" if t in broken else None
            ),
            RowsColumn(self.tr("At the start"), lambda t: amount_or_blank(steps[t].opening)),
            RowsColumn(self.tr("Spoiled"), lambda t: amount_or_blank(steps[t].spoiled)),
            RowsColumn(coming, lambda t: amount_or_blank(steps[t].received)),
            RowsColumn(going, lambda t: amount_or_blank(steps[t].wanted)),
            RowsColumn(self.tr("Short"), lambda t: amount_or_blank(steps[t].short), tone=lambda _: "error"),
            *([expired] if wastes_more_than_spoils(self.document.case) else []),
            RowsColumn(self.tr("Left at the end"), lambda t: amount_or_blank(steps[t].closing) or formats.number(0)),
        ]
        return [replace(column, fits=True) for column in columns]
