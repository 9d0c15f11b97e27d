"""The three settings of risk that a planner is likely to change. Each change is a step that can be undone."""

import math
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QGridLayout, QSlider, QWidget

from freshroute.ui.look import formats
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.basics import PlainLabel


class _Share(QSlider):
    """Its title follows the handle; the value counts when the handle is let go."""

    def __init__(self, name: str) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setSingleStep(5)
        self.setTracking(False)
        self.setAccessibleName(name)
        self.title = PlainLabel(scale=1)
        self.sliderMoved.connect(self._entitle)

    def show_share(self, share: float) -> None:
        if not self.isSliderDown():
            percent = round(min(max(100 * share, 0), 10_000)) if math.isfinite(share) else 0
            with QSignalBlocker(self):
                self.setMaximum(max(100, percent))
                self.setValue(percent)
            self._entitle(percent)

    def _entitle(self, percent: int) -> None:
        self.title.say(f"{self.accessibleName()}: {formats.percent(percent / 100)}")


class RiskControls(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.attitude = QComboBox()
        self.attitude.setAccessibleName(self.tr("Attitude"))
        self._meanings = {
            "cautious": self.tr("Count on a CO2 limit and a unit cost that are worse than likely."),
            "optimistic": self.tr("Count on a CO2 limit and a unit cost that are better than likely."),
            "auto": self.tr("Optimistic where a likely value is nearer its high than its low; else cautious."),
        }
        names = (self.tr("Cautious"), self.tr("Optimistic"), self.tr("Automatic"))
        for name, attitude in zip(names, self._meanings, strict=True):
            self.attitude.addItem(name, attitude)
        self.confidence, self.weight = _Share(self.tr("Confidence")), _Share(self.tr("Weight on the worst case"))
        self._hints = [PlainLabel(wrap=True) for _ in range(3)]
        titles = (PlainLabel(self.tr("Attitude"), scale=1), self.confidence.title, self.weight.title)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 4)
        grid.setHorizontalSpacing(28)
        grid.setVerticalSpacing(3)
        for column, parts in enumerate(
            zip(titles, (self.attitude, self.confidence, self.weight), self._hints, strict=True)
        ):
            for row, part in enumerate(parts):
                grid.addWidget(part, row, column)
            self._hints[column].setAlignment(Qt.AlignmentFlag.AlignTop)
            grid.setColumnStretch(column, 1)
        self.attitude.activated.connect(lambda: self._change(self.attitude, attitude=self.attitude.currentData()))
        self.confidence.valueChanged.connect(lambda percent: self._change(self.confidence, confidence=percent / 100))
        self.weight.valueChanged.connect(lambda percent: self._change(self.weight, worst_case_weight=percent / 100))

    def refresh(self) -> None:
        case = self._document.case
        self.attitude.setCurrentIndex(self.attitude.findData(case.risk.attitude))
        self.confidence.show_share(case.risk.confidence)
        self.weight.show_share(case.risk.worst_case_weight)
        hints = (
            self._meanings.get(case.risk.attitude, ""),
            self._in_force(),
            self.tr("0% plans for the expected costs, 100% for the high ones."),
        )
        for label, hint in zip(self._hints, hints, strict=True):
            label.say(hint, "muted")

    def _in_force(self) -> str:
        """What the attitude and the confidence come to, in the planner's own figures."""
        case, rules = self._document.case, []
        if (limit := case.co2_limits.production) is not None:
            rules.append(self.tr("Production may emit {0} kg.").format(formats.number(case.risk.allowance(limit), 0)))
        if case.other_products and any(product.sale_price is not None for product in case.products):
            rules.append(self.tr("Every leg must pay for each product that has a sale price."))
        elif case.product.sale_price is not None:
            cost = formats.money(case.risk.assumed_cost(case.unit_cost_of(case.product)), case.currency)
            rules.append(self.tr("Every leg must pay at a unit cost of {0}.").format(cost))
        return " ".join(rules) or self.tr("No effect until there is a production CO2 limit or a sale price.")

    def _change(self, control: QWidget, **values: Any) -> None:
        case = self._document.case
        self._document.edit_case(control.accessibleName(), replace(case, risk=replace(case.risk, **values)))
