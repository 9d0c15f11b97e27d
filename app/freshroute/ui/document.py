"""The open project with its undo history. Views read from here, and every change goes through `edit`."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from freshroute.model.case import Case
from freshroute.model.case_edits import with_case
from freshroute.model.evaluation import Evaluation
from freshroute.model.evaluator import evaluate
from freshroute.model.input_checks import doubts, mistakes
from freshroute.model.plan import Plan
from freshroute.model.problems import InputError, Problem
from freshroute.model.project import Project


class Document(QObject):
    case_changed = Signal()
    plan_changed = Signal()  # the plan, its evaluation or whether it is out of date
    loaded = Signal()  # another project was opened; follows the other two

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self._project = project
        self._problems: tuple[Problem, ...] | None = None
        self._doubts: tuple[Problem, ...] | None = None
        self._evaluation: Evaluation | None = None

    @property
    def project(self) -> Project:
        return self._project

    @property
    def case(self) -> Case:
        return self._project.case

    @property
    def plan(self) -> Plan | None:
        return self._project.plan

    @property
    def problems(self) -> tuple[Problem, ...]:
        if self._problems is None:
            self._problems = tuple(mistakes(self.case))
        return self._problems

    @property
    def doubts(self) -> tuple[Problem, ...]:
        """Values that look wrong but do not stop planning."""
        if self._doubts is None:
            self._doubts = tuple(doubts(self.case))
        return self._doubts

    @property
    def evaluation(self) -> Evaluation | None:
        """The plan replayed on today's inputs; None without a plan, or while the inputs have mistakes."""
        if self._evaluation is None and self.plan is not None and not self.problems:
            try:
                self._evaluation = evaluate(self.case, self.plan)
            except InputError:
                return None
        return self._evaluation

    def edit(self, description: str, project: Project) -> None:
        if project is not self._project:
            self.undo_stack.push(_Edit(self, description, project))

    def edit_case(self, description: str, case: Case) -> None:
        self.edit(description, with_case(self._project, case))

    def edit_plan(self, description: str, plan: Plan) -> None:
        """A change by hand, which leaves an out-of-date plan out of date."""
        self.edit(description, replace(self._project, plan=plan))

    def load(self, project: Project) -> None:
        self.undo_stack.clear()
        self._show(project)
        self.loaded.emit()

    def _show(self, project: Project) -> None:
        before, self._project, self._evaluation = self._project, project, None
        if project.case is not before.case:
            self._problems = self._doubts = None
            self.case_changed.emit()
        self.plan_changed.emit()


class _Edit(QUndoCommand):
    def __init__(self, document: Document, description: str, after: Project) -> None:
        super().__init__(description)
        self._document, self._before, self._after = document, document.project, after

    def redo(self) -> None:
        self._document._show(self._after)

    def undo(self) -> None:
        self._document._show(self._before)
