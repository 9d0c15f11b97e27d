"""The two questions of risk that a planner answers. Each change is a step that can be undone."""

import math
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QSlider, QWidget

from freshroute.analysis.risk.confidence import has_uncertain_rules, safety_margin, with_safety_margin
from freshroute.model.data.case import Case
from freshroute.model.data.policies import Risk
from freshroute.text.translation import tr
from freshroute.ui.look import formats
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.basics import PlainLabel
from freshroute.ui.widgets.layouts import FLUSH, Stretch, hbox, vbox


class _Question(QWidget):
    """Is answered with a share. The answer in words follows the handle; it counts when the handle is let go."""

    def __init__(self, question: str, least: int, in_words: Callable[[float], str]) -> None:
        super().__init__()
        self._in_words = in_words
        self.slider, self.answer = QSlider(Qt.Orientation.Horizontal), PlainLabel(wrap=True)
        self.slider.setMinimum(least)
        self.slider.setSingleStep(5)
        self.slider.setTracking(False)
        self.slider.setAccessibleName(question)
        self.slider.sliderMoved.connect(lambda percent: self.answer.say(in_words(percent / 100), "muted"))
        self.answer.setAlignment(Qt.AlignmentFlag.AlignTop)
        vbox(
            PlainLabel(question, scale=1, wrap=True),
            self.slider,
            Stretch(self.answer),
            on=self,
            margins=FLUSH,
            spacing=2,
        )

    def show_share(self, share: float, more: str = "", instead: str = "") -> None:
        if not self.slider.isSliderDown():
            percent = round(min(max(100 * share, -100), 10_000)) if math.isfinite(share) else 0
            with QSignalBlocker(self.slider):
                self.slider.setMaximum(max(100, percent))
                self.slider.setValue(percent)
            self.answer.say(f"{instead or self._in_words(percent / 100)} {more}".strip(), "muted")


class RiskControls(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.weight = _Question(tr("How much should the plan guard against high costs?"), 0, _weight_text)
        self.margin = _Question(tr("What safety margin on the CO2 limit and unit cost?"), -100, _margin_text)
        hbox(Stretch(self.weight), Stretch(self.margin), on=self, margins=FLUSH, spacing=24)
        self.weight.slider.valueChanged.connect(self._change_weight)
        self.margin.slider.valueChanged.connect(self._change_margin)

    def refresh(self) -> None:
        case = self._document.case
        self.weight.show_share(case.risk.worst_case_weight)
        margin = safety_margin(case.risk)
        varies = tr("It is decided for each value, under Limits.") if margin is None else ""
        self.margin.show_share(margin or 0, _in_force(case), varies)
        self.margin.setVisible(has_uncertain_rules(case))

    def _change_weight(self, percent: int) -> None:
        self._change(tr("Guard against high costs"), replace(self._document.case.risk, worst_case_weight=percent / 100))

    def _change_margin(self, percent: int) -> None:
        self._change(tr("Safety margin"), with_safety_margin(self._document.case.risk, percent / 100))

    def _change(self, description: str, risk: Risk) -> None:
        self._document.edit_case(description, replace(self._document.case, risk=risk))


def _weight_text(weight: float) -> str:
    if not weight:
        return tr("Not at all: it plans for the expected costs.")
    return tr(
        "It plans for costs {share} of the way from the expected to the high ones.", share=formats.percent(weight)
    )


def _margin_text(margin: float) -> str:
    if margin < 0:
        return tr("None: it counts on good luck, {share} of the way to the best.", share=formats.percent(-margin))
    if not margin:
        return tr("None: it counts on the likely values.")
    return tr("{share} of the way from the likely values to the worst.", share=formats.percent(margin))


def _in_force(case: Case) -> str:
    """What the safety margin comes to, in the planner's own figures."""
    rules = []
    if (limit := case.co2_limits.production) is not None:
        rules.append(tr("Production may emit {kg} kg.", kg=formats.number(case.risk.allowance(limit), 0)))
    if case.other_products and any(product.sale_price is not None for product in case.products):
        rules.append(tr("Every leg must pay for each product that has a sale price."))
    elif case.product.sale_price is not None:
        cost = formats.money(case.risk.assumed_cost(case.unit_cost_of(case.product)), case.currency)
        rules.append(tr("Every leg must pay at a unit cost of {cost}.", cost=cost))
    return " ".join(rules)
