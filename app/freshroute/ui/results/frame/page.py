"""The frame of a result page: the banner, the empty state, and drawing only what is in view."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedLayout, QVBoxLayout, QWidget

from freshroute.model.evaluation.results import Evaluation
from freshroute.text.translation import tr
from freshroute.ui.look import theme
from freshroute.ui.results.frame.plan_status import BrokenRules, PlanBanner
from freshroute.ui.state.document import Document
from freshroute.ui.state.plan_log import PlanLog
from freshroute.ui.state.replay import Replay
from freshroute.ui.state.selection import Selection
from freshroute.ui.widgets.basics import delay
from freshroute.ui.widgets.empty_state import EmptyState
from freshroute.ui.widgets.layouts import vbox
from freshroute.ui.widgets.progress_dialog import BREATH_MS, is_large


class ResultPage(QWidget):
    """Subclasses give `build`, `refresh` and `follow_selection`. A hidden page waits until it is shown."""

    icon = ""
    lists_broken_rules = True

    def __init__(self, document: Document, title: str, purpose: str) -> None:
        super().__init__()
        self.document, self.title, self.purpose = document, title, purpose
        self.log, self.selection = PlanLog.of(document), Selection.of(document)
        self._replay = Replay.of(document)
        self.setAccessibleName(title)
        self.empty = EmptyState(self.icon)
        self.empty.button.clicked.connect(self.log.plan_requested)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self.empty)
        self._content: QWidget | None = None
        self._stale = True
        self._soon = delay(self, 0, self._catch_up)
        for signal in (document.plan_changed, self.log.running_changed, theme.changed()):
            signal.connect(self.mark_stale)
        self.selection.changed.connect(self._soon.start)
        self._replay.finished.connect(self._soon.start)

    def build(self, layout: QVBoxLayout) -> None:
        """Add the page's widgets; called once, when there first is something to show."""
        raise NotImplementedError

    def refresh(self, evaluation: Evaluation) -> None:
        """Show another plan, other inputs or other colours."""
        raise NotImplementedError

    def follow_selection(self, evaluation: Evaluation) -> None:
        """Show the selected period, trip and customer; also called after `refresh`."""

    def mark_stale(self) -> None:
        self._stale = True
        self._soon.start()

    def picture_title(self, title: str) -> str:
        """A chart's title travels with its picture, and so must the warning."""
        return tr("{title} (out of date)", title=title) if self.document.project.plan_outdated else title

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        unbuilt = self._content is None and is_large(self.document.case)
        if unbuilt or (self._stale and not self._replay.prepare()):  # what the page last showed may be long gone
            self.empty.say(self.tr("One moment…"), "")
            self.empty.button.hide()
            self._stack.setCurrentWidget(self.empty)
        self._catch_up()

    def _catch_up(self) -> None:
        if not self.isVisible() or not self._replay.prepare():
            return
        evaluation = self._replay.evaluation
        if evaluation is None:
            self.show_without_plan()
            return
        if self._content is None and is_large(self.document.case):
            self._build_content()
            QTimer.singleShot(BREATH_MS, self, self._catch_up)
            return
        self.show_content()
        self.banner.show()
        if self._stale:
            self._stale = False
            self.banner.refresh(evaluation)
            self.broken_rules.refresh(evaluation.causes if self.lists_broken_rules else ())
            self.refresh(evaluation)
        self.follow_selection(evaluation)

    def show_content(self) -> None:
        self._stack.setCurrentWidget(self._content or self._build_content())

    def _build_content(self) -> QWidget:
        self._content = QWidget()
        self.banner, self.broken_rules = PlanBanner(self.document), BrokenRules(self.selection)
        layout = vbox(self.banner, on=self._content)
        self.build(layout)
        layout.addWidget(self.broken_rules)
        self._stack.addWidget(self._content)
        return self._content

    def show_without_plan(self) -> None:
        if self.log.running:
            self.empty.say(self.tr("Planning…"), self.tr("Stop at any time to keep the best plan so far."))
        elif self.document.problems:
            hint = self.tr("Mend the marked cells, and the results come back.")
            hint = hint if self.document.plan else self.tr("Mend the marked cells, then press Plan.")
            self.empty.say(self.tr("The inputs have mistakes"), hint)
        elif self.document.plan is not None:
            hint = self.tr("It names a period, customer, product or truck that the inputs lack. Plan again.")
            self.empty.say(self.tr("The plan does not fit these inputs"), hint)
        else:
            self.empty.say(self.tr("No plan yet"), self.purpose)
        self.empty.button.setVisible(not self.log.running and not self.document.problems)
        self._stack.setCurrentWidget(self.empty)
