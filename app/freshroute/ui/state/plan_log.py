"""Where each plan of this sitting came from: a planning run, a change by hand, or a file."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, Signal

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.data.project import Project
from freshroute.model.editing.earlier_plans import with_new_plan
from freshroute.model.editing.hand_changes import changes_missing_from
from freshroute.model.editing.plan_edits import lock_lot, lock_period, unlock_all
from freshroute.model.editing.plan_fitting import fit_plan
from freshroute.model.evaluation.results import Evaluation
from freshroute.solver.data.results import SolveResult, Status
from freshroute.ui.state.change_questions import may_replace
from freshroute.ui.state.document import Document
from freshroute.ui.state.replay import Replay


@dataclass(frozen=True, slots=True, kw_only=True)
class Overruling:
    """The changes by hand so far. The costs are those on `case`, before the first change and before the last."""

    case: Case
    original_cost: float
    last_change: str
    previous_cost: float


@dataclass(frozen=True, slots=True, kw_only=True)
class PlanOrigin:
    result: SolveResult | None = None
    overruling: Overruling | None = None


class PlanLog(QObject):
    """An origin belongs to one plan object, so undo and redo bring the right one back."""

    running_changed = Signal()
    plan_requested = Signal()  # a page's Plan button was pressed

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._origins: dict[int, tuple[Plan, PlanOrigin]] = {}
        self.running = False
        document.loaded.connect(self._forget)

    @classmethod
    def of(cls, document: Document) -> "PlanLog":
        return document.findChild(cls) or cls(document)

    @property
    def plan(self) -> Plan:
        """For callers that exist only while there is a plan."""
        assert self._document.plan is not None
        return self._document.plan

    @property
    def evaluation(self) -> Evaluation | None:
        return Replay.of(self._document).evaluation

    @property
    def origin(self) -> PlanOrigin:
        entry = self._origins.get(id(self._document.plan))
        return entry[1] if entry else PlanOrigin()

    @property
    def optimal(self) -> bool:
        """Whether the solver proved that this very plan is the best for today's inputs."""
        origin = self.origin
        proven = origin.result is not None and origin.result.status is Status.OPTIMAL
        return proven and origin.overruling is None and not self._document.project.plan_outdated

    @property
    def lower_bound(self) -> float | None:
        plan = self._document.plan
        return None if plan is None or self._document.project.plan_outdated else plan.lower_bound

    @property
    def can_overrule(self) -> bool:
        """Not during a run, whose result would replace the change."""
        return not self.running and self.evaluation is not None

    def set_running(self, running: bool) -> None:
        self.running = running
        self.running_changed.emit()

    def take_result(self, started_from: Project, result: SolveResult, *, asked: bool = False) -> None:
        """Make a run's plan the document's, as one step that can be undone.

        Changes by hand that it lacks are given up only with the user's leave, unless that was `asked` before the run.
        """
        if result.plan is None:
            return
        now = self._document.project
        outdated = now.case is not started_from.case and now.case != started_from.case
        plan = replace(result.plan, lower_bound=result.lower_bound)
        if outdated:
            plan = fit_plan(plan, started_from.case, now.case)
        if not asked and (lost := changes_missing_from(plan, now)) and not may_replace(now, lost):
            return
        self._origins[id(plan)] = plan, PlanOrigin(result=result)
        self._document.edit(self.tr("Plan"), with_new_plan(now, plan, outdated=outdated))

    def overrule(self, description: str, plan: Plan) -> None:
        """Apply a change by hand, or a change of locks."""
        document, origin = self._document, self.origin
        before, evaluation = document.plan, self.evaluation
        if self.running or before is None or evaluation is None or plan == before:
            return
        if unlock_all(plan) != unlock_all(before):
            cost, so_far = evaluation.robust_cost, origin.overruling
            original_cost = cost if so_far is None or so_far.case is not document.case else so_far.original_cost
            overruling = Overruling(
                case=document.case,
                original_cost=original_cost,
                last_change=description,
                previous_cost=cost,
            )
            origin = replace(origin, overruling=overruling)
        self._origins[id(plan)] = plan, origin
        document.edit_plan(description, plan)

    def lock_period(self, period: int, locked: bool) -> None:
        name = self._document.case.periods[period].name
        description = self.tr("Lock {name}") if locked else self.tr("Unlock {name}")
        self.overrule(description.format(name=name), lock_period(self.plan, name, locked))

    def lock_lots(self, period: int, locked: bool) -> None:
        name = self._document.case.periods[period].name
        description = self.tr("Lock the lot of {name}") if locked else self.tr("Unlock the lot of {name}")
        self.overrule(description.format(name=name), lock_lot(self.plan, name, locked))

    def _forget(self) -> None:
        self._origins.clear()
