"""The row of periods above a page. A stop or trip dropped on one moves there."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QDragEnterEvent, QDragLeaveEvent, QDragMoveEvent, QDropEvent, QIcon, QPainter, QPaintEvent
from PySide6.QtWidgets import QTabBar

from freshroute.model.evaluation.results import Evaluation
from freshroute.ui.look import formats, theme
from freshroute.ui.results.frame.dragging import Dragged
from freshroute.ui.state.document import Document
from freshroute.ui.state.selection import Selection


class PeriodBar(QTabBar):
    dropped = Signal(object, int)  # what was dragged, and the period

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._selection = document, Selection.of(document)
        self._names: list[str] = []
        self._marks: list[str] = []
        self._target = -1
        self.setAccessibleName(self.tr("Period"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)  # so that a click also ends the typing in a cell
        self.setExpanding(False)
        self.setDrawBase(False)
        self.setElideMode(Qt.TextElideMode.ElideNone)
        self.setUsesScrollButtons(True)
        self.setAcceptDrops(True)
        self.currentChanged.connect(self._selection.select_period)

    def refresh(self, evaluation: Evaluation) -> None:
        plan, names = self._document.plan, [period.name for period in self._document.case.periods]
        if names != self._names:
            self._set_periods(names)
        broken = {rule.period for rule in evaluation.broken}
        looks = {
            "": (QIcon(), ""),
            "locked": (theme.icon("lock"), self.tr("Locked: planning again keeps this period as it is")),
            "broken": (theme.icon("alert-circle-outline", "error"), self.tr("A rule is broken in this period")),
        }
        for index, name in enumerate(names):
            mark = "broken" if index in broken else "locked" if plan and name in plan.locked_periods else ""
            if mark != self._marks[index]:
                self._marks[index] = mark
                self.setTabIcon(index, looks[mark][0])
                self.setTabToolTip(index, looks[mark][1])

    def follow_selection(self) -> None:
        with QSignalBlocker(self):
            self.setCurrentIndex(self._selection.period)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(Dragged.from_mime(event.mimeData()) is not None)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        self._aim_at(self.tabAt(event.position().toPoint()))
        event.setAccepted(self._target >= 0)

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        self._aim_at(-1)

    def dropEvent(self, event: QDropEvent) -> None:
        self._aim_at(-1)
        period, dragged = self.tabAt(event.position().toPoint()), Dragged.from_mime(event.mimeData())
        if period >= 0 and dragged is not None:
            event.accept()
            self.dropped.emit(dragged, period)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            current = self.tabRect(self.currentIndex())
            painter.fillRect(current.adjusted(1, current.height() - 3, -1, 0), theme.colour("accent"))
            if self._target >= 0:
                painter.setPen(theme.colour("accent"))
                painter.drawRect(self.tabRect(self._target).adjusted(1, 1, -2, -2))

    def _aim_at(self, tab: int) -> None:
        self._target = tab
        self.update()

    def _set_periods(self, names: list[str]) -> None:
        self._names, self._marks = names, [""] * len(names)
        self.hide()  # a visible bar lays out all its tabs anew for each one added
        with QSignalBlocker(self):
            while self.count():
                self.removeTab(self.count() - 1)
            for name in names:
                self.addTab(formats.menu_text(formats.shortened(name, 24)))
        self.show()
