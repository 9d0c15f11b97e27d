"""The lines of goods that a stop gets, to be typed in a form."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QComboBox, QHeaderView, QLineEdit, QTableWidget

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Goods, Plan
from freshroute.model.editing.batches import shipments_of, spare_by_age
from freshroute.reports.batch_dates import BatchDates, batch_text, has_batches
from freshroute.ui.look import formats
from freshroute.ui.look.plan_text import parse_quantity, unit_of
from freshroute.ui.results.trips.editor import ANY_BATCH

_PRODUCT, _QUANTITY, _BATCH = range(3)


class GoodsLine(NamedTuple):
    product: QComboBox
    quantity: QLineEdit
    batch: QComboBox


class GoodsTable(QTableWidget):
    """The last line is always empty, for one more product or batch."""

    def __init__(self, case: Case, plan: Plan, period: int) -> None:
        super().__init__(0, 3)
        self._case, self._plan, self._period = case, plan, period
        self._shipped, self._dates = shipments_of(case, plan), BatchDates(case)
        self.lines: list[GoodsLine] = []
        self.typed_in = False
        self.setAccessibleName(self.tr("Goods"))
        self.setHorizontalHeaderLabels([self.tr("Product"), self.tr("Quantity"), self.tr("Batch")])
        self.verticalHeader().hide()
        self.setTabKeyNavigation(False)
        self.setColumnHidden(_PRODUCT, not case.other_products)
        self.setColumnHidden(_BATCH, not has_batches(case))
        letter = self.fontMetrics().averageCharWidth()
        self.setColumnWidth(_PRODUCT, 30 * letter)
        self.horizontalHeader().setSectionResizeMode(
            _BATCH if has_batches(case) else _QUANTITY, QHeaderView.ResizeMode.Stretch
        )
        self.setMinimumSize((100 if has_batches(case) else 60) * letter, 9 * self.verticalHeader().defaultSectionSize())

    def fill(self, goods: Sequence[Goods]) -> None:
        self.setRowCount(0)
        self.lines.clear()
        for line in (*goods, None):
            self._add_line(line)

    def goods(self) -> list[Goods]:
        """Raises `ValueError` for a quantity that cannot be read, or if there is none."""
        found = []
        for product, quantity, batch in self.lines:
            name = self._case.products[product.currentIndex()].name
            try:
                units = parse_quantity(quantity.text()) if quantity.text().strip() else 0.0
            except ValueError as error:
                raise ValueError(f"{formats.isolated(name)}: {error}") from error
            if units:
                found.append(Goods(name, units, batch.currentData()))
        if not found:
            raise ValueError(self.tr("Type a quantity. To deliver nothing, remove the stop."))
        return found

    def _add_line(self, goods: Goods | None) -> None:
        case, row, line = self._case, self.rowCount(), GoodsLine(QComboBox(), QLineEdit(), QComboBox())
        names = [product.name for product in case.products]
        listed = {names[other.product.currentIndex()] for other in self.lines}
        line.product.addItems([f"{product.name} ({unit_of(product, case)})" for product in case.products])
        line.product.setCurrentIndex(
            names.index(goods.product if goods else next((n for n in names if n not in listed), names[0]))
        )
        line.quantity.setText(formats.exact(goods.quantity) if goods else "")
        self._offer_batches(line, goods.age if goods else ANY_BATCH)
        line.product.currentIndexChanged.connect(lambda: self._offer_batches(line, ANY_BATCH))
        line.quantity.textEdited.connect(lambda: self._note_typing(line))
        self.lines.append(line)
        self.insertRow(row)
        for column, (field, name) in enumerate(
            zip(line, (self.tr("Product"), self.tr("Quantity"), self.tr("Batch")), strict=True)
        ):
            field.setAccessibleName(name)
            self.setCellWidget(row, column, field)

    def _note_typing(self, line: GoodsLine) -> None:
        self.typed_in = True
        if line is self.lines[-1]:
            self._add_line(None)

    def _offer_batches(self, line: GoodsLine, chosen: int) -> None:
        product, period = self._case.products[line.product.currentIndex()], self._period
        line.batch.clear()
        line.batch.setEnabled(bool(product.shelf_life))
        if not product.shelf_life:
            line.batch.addItem("", 0)
            return
        line.batch.addItem(self.tr("The freshest in stock"), ANY_BATCH)
        spare = spare_by_age(self._case, self._plan, product, period, self._shipped[product.name])
        for age in sorted({*spare, chosen} - {ANY_BATCH}):
            made, until = (
                batch_text(when(product, period - age)) for when in (self._dates.made, self._dates.best_before)
            )
            text = self.tr("Made {made}, best before {until}: {rounded_down} to spare")
            line.batch.addItem(
                text.format(
                    made=made, until=until, rounded_down=formats.number(product.rounded_down(spare.get(age, 0.0)))
                ),
                age,
            )
        line.batch.setCurrentIndex(line.batch.findData(chosen))
