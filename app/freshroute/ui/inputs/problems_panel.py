"""Lists the mistakes and doubtful values in the inputs; choosing one goes to its cell."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QPushButton, QWidget

from freshroute.model.editing.case_edits import charge_lateness
from freshroute.model.editing.lateness import guessed_lateness_cost
from freshroute.model.validation.free_windows import free_windows
from freshroute.ui.inputs.pages import InputPages, ProblemPlace
from freshroute.ui.look import formats, theme
from freshroute.ui.state.checking import Checking
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.basics import PlainLabel, delay, make_action, tool_button
from freshroute.ui.widgets.layouts import Stretch, hbox, vbox

_MOST_LISTED = 200
_ROWS_IN_VIEW = 4
_PAUSE_MS = 120


class ProblemsPanel(QWidget):
    """Hidden while there is nothing to list."""

    def __init__(self, document: Document, inputs: InputPages) -> None:
        super().__init__()
        self._document, self._inputs = document, inputs
        self._places: list[ProblemPlace | None] = []
        self.title = PlainLabel(scale=1)
        self.list = QListWidget()
        self.list.setUniformItemSizes(True)
        self.list.setAccessibleName(self.tr("Problems"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.next_action = make_action(self, self.tr("Next pr&oblem"), "arrow-right", self.go_to_next, "F8")
        self._fold = make_action(self, self.tr("Hide list"), "", lambda: self._show_list(self.list.isHidden()))
        self.charge_lateness = QPushButton(self.tr("Charge for lateness"))
        self.charge_lateness.clicked.connect(self._charge_lateness)
        head = hbox(Stretch(self.title), self.charge_lateness, tool_button(self.next_action), tool_button(self._fold))
        vbox(head, self.list, on=self, margins=(12, 0, 12, 4), spacing=2)
        self._pause = delay(self, _PAUSE_MS, self._refresh_if_checked)
        self._stale = False
        Checking.of(document).finished.connect(self._refresh_if_checked)
        document.case_changed.connect(self._pause.start)
        self.list.itemClicked.connect(self._go_to)
        self.list.itemActivated.connect(self._go_to)
        self.hide()

    def refresh(self) -> None:
        self._pause.stop()
        self._stale = False
        mistakes, doubts = self._document.problems, self._document.doubts
        problems = (*mistakes[:_MOST_LISTED], *doubts)[:_MOST_LISTED]
        self._places = list(self._inputs.places_of(problems)) if problems else []
        icons = theme.icon("alert-circle-outline", "error"), theme.icon("help-circle-outline", "warning")
        self.list.clear()
        for number, (problem, place) in enumerate(zip(problems, self._places, strict=True)):
            item = QListWidgetItem(f"{place.text}: {problem.message}" if place else str(problem), self.list)
            item.setIcon(icons[number >= len(mistakes)])
            item.setToolTip(formats.tooltip(item.text()))
        counts = {
            self.tr("To mend before planning: {count}"): len(mistakes),
            self.tr("Worth checking: {count}"): len(doubts),
        }
        self.title.setText("     ".join(text.format(count=formats.number(n)) for text, n in counts.items() if n))
        if problems:
            rows = min(len(problems), _ROWS_IN_VIEW)
            self.list.setFixedHeight(rows * self.list.sizeHintForRow(0) + 2 * self.list.frameWidth())
        self._offer_lateness_cost()
        self.next_action.setEnabled(bool(problems))
        self.setVisible(bool(problems))

    def go_to_first(self) -> None:
        self.refresh()
        self._show_list(True)
        self.go_to_next()

    def go_to_next(self) -> None:
        if self._pause.isActive() or self._stale:
            self.refresh()
        if self.list.count():
            self.list.setCurrentRow((self.list.currentRow() + 1) % self.list.count())
            self._go_to(self.list.currentItem())

    def _refresh_if_checked(self) -> None:
        self._stale = True
        if Checking.of(self._document).prepare():
            self.refresh()

    def _offer_lateness_cost(self) -> None:
        case = self._document.case
        self.charge_lateness.setVisible(wanted := bool(free_windows(case)))
        if wanted:
            cost = formats.money(guessed_lateness_cost(case).likely, case.currency)
            tip = self.tr("Where a window has no lateness cost, charge {cost} an hour, marked as an assumption")
            self.charge_lateness.setToolTip(formats.tooltip(tip.format(cost=cost)))

    def _charge_lateness(self) -> None:
        self._inputs.finish_editing()
        project = self._document.project
        self._document.edit(self.charge_lateness.text(), charge_lateness(project, free_windows(project.case)))
        self.refresh()

    def _go_to(self, item: QListWidgetItem) -> None:
        if place := self._places[self.list.row(item)]:
            self._inputs.show(place.tab, place.cell, place.view)

    def _show_list(self, visible: bool) -> None:
        self.list.setVisible(visible)
        self._fold.setText(self.tr("Hide list") if visible else self.tr("Show list"))
        self._fold.setToolTip(self._fold.text())
