"""The evaluation of the open plan, worked out off the window's thread when the plan is large."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from freshroute.model.data.problems import InputError
from freshroute.model.data.project import Project
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.results import Evaluation
from freshroute.text.translation import tr
from freshroute.ui.jobs.runner import ViewRunner
from freshroute.ui.state.checking import Checking
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.progress_dialog import run_task

_MOST_CELLS_AT_ONCE = 1000  # customers times periods times products; about 15 ms of evaluating


class Replay(QObject):
    finished = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._begun: Project | None = None
        self._tried: Project | None = None
        self._runner = ViewRunner(self, self._keep)
        Checking.of(document).finished.connect(self.finished)

    @classmethod
    def of(cls, document: Document) -> "Replay":
        return document.findChild(cls) or cls(document)

    @property
    def evaluation(self) -> Evaluation | None:
        """Always that of the present plan and inputs, even if the caller has to wait for it."""
        return self._document.evaluation

    def prepare(self) -> bool:
        """Whether `evaluation` can be had without a wait. If not, `finished` follows."""
        project = self._document.project
        if not Checking.of(self._document).prepare():
            return False
        if self._is_at_hand():
            return True
        if project is not self._begun:
            self._begun = project
            self._runner.start(lambda _: _replayed(project))
        return False

    def wait(self, parent: QWidget) -> None:
        """For a command that needs `evaluation` now. The window keeps painting meanwhile."""
        project = self._document.project
        if not self._is_at_hand():
            self._runner.abandon()
            title = tr("Checking the plan…")
            self._keep(run_task(parent, title, lambda _: _replayed(project), cancellable=False) or (project, None))

    def _is_at_hand(self) -> bool:
        document, case = self._document, self._document.case
        small = len(case.customers) * len(case.periods) * len(case.products) <= _MOST_CELLS_AT_ONCE
        done = document.is_evaluated or document.project is self._tried
        return small or done or document.plan is None or bool(document.problems)

    def _keep(self, replayed: tuple[Project, Evaluation | None]) -> None:
        self._document.keep_evaluation(*replayed)
        self._begun, self._tried = None, replayed[0] if replayed[1] is None else None
        self.finished.emit()


def _replayed(project: Project) -> tuple[Project, Evaluation | None]:
    try:
        return project, None if project.plan is None else evaluate(project.case, project.plan)
    except InputError:
        return project, None
