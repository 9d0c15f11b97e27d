"""What to vary, and between which values."""

from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QLabel, QSizePolicy, QSpinBox, QWidget

from freshroute.analysis.studies.factors import MOST_VALUES, Factor, Scale, factors_of, spread_values, suggested_range
from freshroute.model.data.case import Case
from freshroute.model.evaluation.results import Evaluation
from freshroute.text.translation import tr
from freshroute.ui.look import formats
from freshroute.ui.look.translation import field_text
from freshroute.ui.studies.sweep.factor_text import value_text
from freshroute.ui.widgets.basics import PlainLabel
from freshroute.ui.widgets.layouts import FLUSH, add_to, hbox


class SweepForm(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._factors: list[Factor] = []
        self._case: Case | None = None
        self._evaluation: Evaluation | None = None
        self._suggested: tuple[str, tuple[float, float]] | None = None
        self.choice = QComboBox(maxVisibleItems=20, minimumContentsLength=20)
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.first, self.last = QDoubleSpinBox(), QDoubleSpinBox()
        self.count = QSpinBox(minimum=2, maximum=MOST_VALUES - 1, value=5)
        self.preview = PlainLabel(tone="muted")
        self.preview.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        row = hbox(on=self, margins=FLUSH)
        for text, name, control in (
            (self.tr("Vary"), self.tr("What to vary"), self.choice),
            (self.tr("from"), self.tr("First value"), self.first),
            (self.tr("to"), self.tr("Last value"), self.last),
            (self.tr("Points:"), self.tr("Number of points"), self.count),
        ):
            control.setAccessibleName(name)
            add_to(row, QLabel(text), control)
        row.addWidget(self.preview, stretch=1)
        for box in (self.first, self.last):
            box.setGroupSeparatorShown(True)
            box.setFixedWidth(self.fontMetrics().horizontalAdvance("0,000,000.0 kg") + 36)
            box.valueChanged.connect(self._show_values)
        self.count.valueChanged.connect(self._show_values)
        self.choice.currentIndexChanged.connect(self._suggest)

    @property
    def factor(self) -> Factor:
        return self._factors[self.choice.currentIndex()]

    @property
    def values(self) -> list[float]:
        scale = 100 if self.factor.in_percent else 1
        return spread_values(self.factor, self.first.value() / scale, self.last.value() / scale, self.count.value())

    def offer(self, case: Case, evaluation: Evaluation | None) -> None:
        """The inputs of a valid case that would make a difference. What the user chose stays where it can."""
        self._evaluation = evaluation
        if case is self._case:
            return
        self._case, twin = case, f"fleet:{case.trucks[0].name}" if len(case.trucks) == 1 else None
        chosen = self.choice.currentData()
        self._factors = [factor for factor in factors_of(case) if not factor.idle and factor.name != twin]
        self.choice.blockSignals(True)
        self.choice.clear()
        for factor in self._factors:
            self.choice.addItem(field_text(factor.label), factor.name)
        self.choice.setCurrentIndex(max(0, self.choice.findData(chosen)))
        self.choice.blockSignals(False)
        self._suggest()

    def _suggest(self) -> None:
        factor = self.factor
        suggested = factor.name, suggested_range(factor, self._evaluation)
        scale = 100 if factor.in_percent else 1
        suffix = formats.locale().percent() if scale == 100 else " kg" if factor.scale is Scale.KG else ""
        for box, value in zip((self.first, self.last), suggested[1], strict=True):
            box.setDecimals(int(factor.scale is Scale.SHARE or (factor.scale is Scale.KG and suggested[1][1] < 100)))
            box.setSuffix(suffix)
            box.setRange(factor.least * scale, factor.most * scale)
            box.setSingleStep(5 if scale == 100 else max(1, round(suggested[1][1] / 100)))
            if suggested != self._suggested:
                box.setValue(value * scale)
        self._suggested = suggested
        self._show_values()

    def _show_values(self) -> None:
        factor = self.factor
        texts = [value_text(factor, value) for value in self.values]
        if factor.present is None and factor.scale is Scale.SHARE:
            note = self.tr("Today it differs by product.")
        elif factor.present is None:
            note = self.tr("Today there is no limit.")
        elif factor.name == "customers":
            note = self.tr("Counted from the top of the table.")
        else:
            note = tr("Today: {value}.", value=value_text(factor, factor.present))
        self.preview.setText(f"{note}      {'  ·  '.join(texts)}")
        self.preview.setToolTip(formats.tooltip(self.preview.text()))
