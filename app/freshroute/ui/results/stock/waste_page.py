"""What the plan throws away, where and why."""

from collections import defaultdict
from collections.abc import Callable

from PySide6.QtWidgets import QVBoxLayout

from freshroute.model.data.case import Case
from freshroute.model.evaluation.results import Evaluation
from freshroute.reports.waste import Waste, waste_of, wastes_more_than_spoils
from freshroute.ui.look import formats
from freshroute.ui.look.plan_text import quantity, unit_of
from freshroute.ui.look.translation import field_text
from freshroute.ui.results.frame.page import ResultPage
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.basics import heading
from freshroute.ui.widgets.empty_state import EmptyState
from freshroute.ui.widgets.layouts import Stretch, hbox, panel, split_down, stacked, vbox
from freshroute.ui.widgets.rows_table import RowsColumn, RowsTable

_Share = tuple[str, float]  # a name, and the room wasted


class WastePage(ResultPage):
    icon = "delete-clock-outline"

    def __init__(self, document: Document) -> None:
        super().__init__(document, self.tr("Waste"), self.tr("Press Plan to see what is thrown away, where and why."))

    def applies_to(self, case: Case) -> bool:
        """The window lists the page only for such a case."""
        return wastes_more_than_spoils(case) or any(product.spoilage_rate for product in case.products)

    def build(self, layout: QVBoxLayout) -> None:
        self.total, self.nothing = heading(), EmptyState(self.icon)
        self.nothing.say(
            self.tr("Nothing is wasted"), self.tr("In this plan nothing spoils, is lost or is thrown away.")
        )
        self.causes, self.products, self.sites = (
            RowsTable[_Share](name) for name in (self.tr("Why"), self.tr("What"), self.tr("Where"))
        )
        self.table = RowsTable[Waste](self.tr("Waste by period and site"))
        self.table.chosen.connect(lambda waste: self.selection.select_site(waste.site, waste.period))
        shares = panel(hbox(*map(Stretch, (self.causes, self.products, self.sites))))
        self._views = stacked(
            self.nothing, panel(vbox(self.total, Stretch(split_down(shares, self.table, (320, 680)))))
        )
        layout.addWidget(self._views, stretch=1)

    def refresh(self, evaluation: Evaluation) -> None:
        case, found = self.document.case, waste_of(self.document.case, evaluation)
        self._views.setCurrentIndex(int(bool(found)))
        sites, wasted = case.sites, evaluation.waste
        supply = sum(lot.quantity for lot in evaluation.lots) + sum(steps[0].opening for steps in evaluation.stock)
        text = self.tr("{quantity} wasted: {wasted} of what is made or in stock at the start")
        self.total.say(
            text.format(quantity=quantity(round(wasted, 1), case), wasted=formats.percent(wasted / (supply or 1), 1))
        )
        self._fill_shares(self.causes, found, lambda waste: field_text(waste.cause))
        self._fill_shares(self.products, found, lambda waste: waste.product.name)
        self._fill_shares(self.sites, found, lambda waste: sites[waste.site].name)
        self.products.setVisible(bool(case.other_products))
        product = RowsColumn[Waste](self.tr("Product"), lambda waste: waste.product.name, True, 1.3)
        disposal = RowsColumn[Waste](
            self.tr("Disposal"), lambda waste: formats.money(waste.disposal_cost, case.currency, 2)
        )
        columns: list[RowsColumn[Waste]] = [
            RowsColumn(self.tr("Period"), lambda waste: case.periods[waste.period].name, True, fits=True),
            RowsColumn(self.tr("Where"), lambda waste: sites[waste.site].name, True, 1.5),
            *([product] if case.other_products else []),
            RowsColumn(self.tr("Why"), lambda waste: field_text(waste.cause), True, 1.6),
            RowsColumn(self.tr("Quantity"), lambda w: f"{formats.number(w.units)} {unit_of(w.product, case)}"),
            *([disposal] if any(each.disposal_cost for each in case.products) else []),
        ]
        self.table.fill(columns, found)

    def _fill_shares(self, table: RowsTable[_Share], found: list[Waste], name: Callable[[Waste], str]) -> None:
        """The largest first."""
        room: dict[str, float] = defaultdict(float)
        for waste in found:
            room[name(waste)] += waste.room
        total, unit = sum(room.values()), formats.unit_text("{unit}", self.document.case)
        columns: list[RowsColumn[_Share]] = [
            RowsColumn(table.accessibleName(), lambda row: row[0], True, 3),
            RowsColumn(unit, lambda row: formats.number(row[1], 1), fits=True),
            RowsColumn(self.tr("Share"), lambda row: formats.percent(row[1] / total), width=0.8, fits=True),
        ]
        table.fill(columns, sorted(room.items(), key=lambda row: -row[1]))
