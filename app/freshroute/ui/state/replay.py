"""The evaluation of the open plan, worked out off the window's thread when the plan is large."""

from PySide6.QtCore import QObject, Signal

from freshroute.model.data.problems import InputError
from freshroute.model.data.project import Project
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.results import Evaluation
from freshroute.ui.jobs.job import Job
from freshroute.ui.jobs.runner import ViewRunner
from freshroute.ui.state.document import Document

_MOST_CELLS_AT_ONCE = 1000  # customers times periods times products; about 15 ms of evaluating


class Replay(QObject):
    finished = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._begun: Project | None = None
        self._known: tuple[Project | None, Evaluation | None] = None, None
        self._runner = ViewRunner(self, self._keep)

    @classmethod
    def of(cls, document: Document) -> "Replay":
        return document.findChild(cls) or cls(document)

    @property
    def evaluation(self) -> Evaluation | None:
        """Always that of the present plan and inputs, even if the caller has to wait for it."""
        project, evaluation = self._known
        return evaluation if project is self._document.project else self._document.evaluation

    def prepare(self) -> bool:
        """Whether `evaluation` can be had without a wait. If not, `finished` follows."""
        project = self._document.project
        case, plan = project.case, project.plan
        small = len(case.customers) * len(case.periods) * len(case.products) <= _MOST_CELLS_AT_ONCE
        if small or plan is None or project is self._known[0] or self._document.problems:
            return True

        def work(_: Job) -> tuple[Project, Evaluation | None]:
            try:
                return project, evaluate(case, plan)
            except InputError:
                return project, None

        if project is not self._begun:
            self._begun = project
            self._runner.start(work)
        return False

    def _keep(self, known: tuple[Project, Evaluation | None]) -> None:
        self._known = known
        self.finished.emit()
