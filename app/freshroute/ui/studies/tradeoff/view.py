"""A front as a chart over a table, with the slider that moves the compromise. Importing this loads pyqtgraph."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QPushButton, QSlider, QWidget

from freshroute.analysis.tradeoff.compromise import compromise
from freshroute.analysis.tradeoff.descriptions import roles, what_it_buys
from freshroute.model.data.case import Case
from freshroute.model.evaluation.results import Evaluation
from freshroute.solver.pareto.archive import FrontPoint, Score
from freshroute.text.translation import tr
from freshroute.ui.look import formats
from freshroute.ui.look.translation import field_text
from freshroute.ui.studies.figures import FigureColumns
from freshroute.ui.studies.tradeoff.chart import FrontChart
from freshroute.ui.widgets.basics import PlainLabel
from freshroute.ui.widgets.layouts import Gap, Stretch, hbox, split_down, vbox
from freshroute.ui.widgets.rows_table import RowsColumn, RowsTable


class FrontView(QWidget):
    chosen = Signal(int)
    weight_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._balanced = 0
        self.chart, self.table = FrontChart(self.tr("Cost against freshness")), RowsTable[int](self.tr("Plans"))
        self.sentence = PlainLabel(scale=1.1, wrap=True)
        self.automatic = QCheckBox(self.tr("Automatic"))
        self.automatic.setChecked(True)
        self.automatic.setToolTip(self.tr("Recommend the plan that lies furthest from the worst of both"))
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(100)
        self.slider.setValue(50)
        self.slider.setSingleStep(5)
        self.slider.setAccessibleName(self.tr("Weight on freshness"))
        self.slider.setMaximumWidth(260)
        self._shares = PlainLabel(), PlainLabel()
        self.open_balanced = QPushButton(self.tr("Open the balanced plan"))
        slider = (self._shares[0], Stretch(self.slider, 10), self._shares[1])
        row = hbox(PlainLabel(self.tr("Balance:")), self.automatic, Gap(12), *slider, self.open_balanced, Stretch(None))
        for label in self._shares:
            label.setMinimumWidth(self.fontMetrics().horizontalAdvance(tr("Freshness {value}", value="100 %")))
        self._shares[0].setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        vbox(self.sentence, row, Stretch(split_down(self.chart, self.table, (620, 380))), on=self, margins=(0, 6, 0, 0))
        self.chart.point_clicked.connect(self.chosen)
        self.table.chosen.connect(lambda row: self.chosen.emit(row))
        self.open_balanced.clicked.connect(lambda: self.chosen.emit(self._balanced))
        self.slider.valueChanged.connect(self._slide)
        self.automatic.toggled.connect(self.weight_changed)

    @property
    def weight(self) -> float | None:
        """On cost."""
        return None if self.automatic.isChecked() else (100 - self.slider.value()) / 100

    def show_front(
        self, case: Case, points: Sequence[FrontPoint], opened: int | None, current: Evaluation | None
    ) -> None:
        """`opened` is the position of the open plan; if it has none, `current` places it on the chart."""
        self._balanced = compromise(points, self.weight)
        named = [field_text(role) for role in roles(points, self._balanced)]
        buys = [what_it_buys(case, points[0].evaluation, point.evaluation, formats.number) for point in points]
        buys[0] = ""
        columns = self._columns(case, points, named, buys)
        tips = [
            [*(f"{column.title}: {column.text(index)}" for column in (columns[0], *columns[3:-2])), buys[index]]
            for index in range(len(points))
        ]
        current = current if opened is None else points[opened].evaluation
        here = None if current is None else Score(current.robust_cost, current.freshness)
        self.chart.draw(case, [point.score for point in points], tips, self._balanced, here)
        self.table.fill(columns, range(len(points)))
        self.table.follow(opened)
        self.sentence.say(self._sentence(buys, opened))
        self.open_balanced.setEnabled(opened != self._balanced)
        weight = self.weight
        shares = ("", "") if weight is None else (formats.percent(weight), formats.percent(1 - weight))
        self._shares[0].say(tr("Cost {shares}", shares=shares[0]).strip())
        self._shares[1].say(tr("Freshness {shares}", shares=shares[1]).strip())

    def _slide(self) -> None:
        self.automatic.setChecked(False)
        self.weight_changed.emit()

    def _sentence(self, buys: Sequence[str], opened: int | None) -> str:
        if len(buys) == 1:
            return self.tr("The cheapest plan found is also the freshest.")
        if opened:
            return tr("Plan {opened} is open. Against the cheapest: {buys}.", opened=opened + 1, buys=buys[opened])
        state = "" if opened is None else self.tr("The cheapest plan is open.") + " "
        if not self._balanced:
            return state + self.tr("At this balance the cheapest plan is the best.")
        return state + tr("The balanced plan against the cheapest: {buys}.", buys=buys[self._balanced])

    def _columns(
        self, case: Case, points: Sequence[FrontPoint], named: Sequence[str], buys: Sequence[str]
    ) -> list[RowsColumn[int]]:

        by_site = case.rules.freshness == "site"
        figures = FigureColumns[int](lambda row: points[row].evaluation)
        return [
            RowsColumn(self.tr("Plan"), lambda row: formats.number(row + 1), True, 0.5),
            RowsColumn(self.tr("Choice"), named.__getitem__, True, 1.3),
            RowsColumn(self.tr("Against the cheapest"), buys.__getitem__, True, 5 if by_site else 3.6),
            figures.figure(self.tr("Planning cost"), lambda e: formats.money(e.robust_cost, case.currency), 1.4),
            *figures.freshness(with_sum=by_site),
            figures.trips(),
            figures.co2(),
        ]
