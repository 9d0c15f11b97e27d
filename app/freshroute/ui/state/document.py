"""The open project with its undo history. Views read from here, and every change goes through `edit`."""

from dataclasses import dataclass, replace
from itertools import product

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from freshroute.model.data.calendar import naming_period
from freshroute.model.data.case import Case
from freshroute.model.data.period import Period
from freshroute.model.data.plan import Plan
from freshroute.model.data.problems import InputError, Problem
from freshroute.model.data.project import Project
from freshroute.model.editing.case_edits import with_case
from freshroute.model.editing.earlier_plans import earlier_plans_after_edit
from freshroute.model.editing.hand_changes import changes_after_edit
from freshroute.model.editing.next_month.estimated_demand import estimates_after_edit, with_estimates
from freshroute.model.editing.next_month.roll_forward import is_redated
from freshroute.model.editing.plan_edits import unlock_all
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.validation.input_checks import doubts, mistakes


@dataclass(frozen=True, eq=False)
class Edition:
    """The project since it was moved on to later periods, with the period that names it before and after."""

    earlier: "Edition | None"
    old_start: Period
    new_start: Period


class Document(QObject):
    case_changed = Signal()
    plan_changed = Signal()  # the plan, its evaluation or whether it is out of date
    loaded = Signal()  # another project was opened; follows the other two

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.undo_stack = QUndoStack(self)
        self._project = project
        self.edition: Edition | None = None  # None for the periods that the project was opened with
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

    @property
    def is_checked(self) -> bool:
        return self._problems is not None and self._doubts is not None

    def keep_checks(self, case: Case, problems: tuple[Problem, ...], doubtful: tuple[Problem, ...]) -> None:
        """Those that were found on another thread."""
        if case is self.case:
            self._problems, self._doubts = problems, doubtful

    @property
    def is_evaluated(self) -> bool:
        return self._evaluation is not None

    def keep_evaluation(self, project: Project, evaluation: Evaluation | None) -> None:
        """One that was worked out on another thread."""
        if project is self._project and self._evaluation is None:
            self._evaluation = evaluation

    def edit(self, description: str, project: Project) -> None:
        before = self._project
        if project is before:
            return
        if is_redated(before.case, project.case):
            cells = product(range(len(project.case.customers)), range(len(project.case.periods)))
            self.move_on(description, replace(project, case=with_estimates(project.case, cells)))
            return
        if project.case is not before.case:
            case = estimates_after_edit(before.case, project.case)
            project = project if case is project.case else replace(project, case=case)
        self._push(description, project, self.edition)

    def move_on(self, description: str, project: Project) -> None:
        """An edit to later periods, which from then on belong in a file of their own."""
        edition = Edition(self.edition, naming_period(self.case.periods), naming_period(project.case.periods))
        self._push(description, replace(project, plan_before_planning=None), edition)

    def edit_case(self, description: str, case: Case) -> None:
        self.edit(description, with_case(self._project, case))

    def edit_plan(self, description: str, plan: Plan) -> None:
        """A change by hand, which leaves an out-of-date plan out of date."""
        project, unedited = self._project, self._project.plan_before_changes
        if unedited is None and project.plan is not None and unlock_all(plan) != unlock_all(project.plan):
            unedited = project.plan
        edited = replace(project, plan=plan, plan_before_changes=unedited)
        self.undo_stack.push(_Edit(self, description, edited, self.edition))

    def load(self, project: Project) -> None:
        self.edition = None
        self.undo_stack.clear()
        self._show(project, None)
        self.loaded.emit()

    def _push(self, description: str, project: Project, edition: Edition | None) -> None:
        project = earlier_plans_after_edit(self._project, changes_after_edit(self._project, project))
        self.undo_stack.push(_Edit(self, description, project, edition))

    def _show(self, project: Project, edition: Edition | None) -> None:
        before, self._project, self.edition = self._project, project, edition
        if project.case is not before.case or project.plan is not before.plan:
            self._evaluation = None
        if project.case is not before.case:
            self._problems = self._doubts = None
            self.case_changed.emit()
        self.plan_changed.emit()


class _Edit(QUndoCommand):
    def __init__(self, document: Document, description: str, after: Project, edition: Edition | None) -> None:
        super().__init__(description)
        self._document, self._before, self._after = document, (document.project, document.edition), (after, edition)

    def redo(self) -> None:
        self._document._show(*self._after)

    def undo(self) -> None:
        self._document._show(*self._before)
