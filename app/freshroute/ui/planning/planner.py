"""The Plan menu: starting and stopping a run, locks, and rolling forward."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt, QThread, Signal
from PySide6.QtWidgets import QApplication, QWidget

from freshroute.analysis.repair import worth_repairing
from freshroute.model.editing.hand_changes import unlocked_changes, with_changes_locked
from freshroute.model.editing.plan_edits import unlock_all
from freshroute.model.evaluation.results import Evaluation
from freshroute.solver.data.results import SolveResult
from freshroute.ui.jobs.runner import JobRunner
from freshroute.ui.look import theme
from freshroute.ui.planning.choices import GoalChoice, TimeLimit
from freshroute.ui.planning.closed_orders import settle_closed_orders
from freshroute.ui.planning.cost_curve import RunStrip
from freshroute.ui.planning.freezing import ask_to_freeze, settle_past_days
from freshroute.ui.planning.fresh_offer import FreshOffer
from freshroute.ui.planning.no_plan import report_setback
from freshroute.ui.planning.progress import RunProgress
from freshroute.ui.planning.roll_dialog import RollDialog
from freshroute.ui.planning.run import Run
from freshroute.ui.state.change_questions import ask_to_keep
from freshroute.ui.state.document import Document, Edition
from freshroute.ui.state.plan_log import PlanLog
from freshroute.ui.state.replay import Replay
from freshroute.ui.widgets.basics import make_action, separator
from freshroute.ui.widgets.rows_table import finish_typing


class Planner(QObject):
    finished = Signal(object)  # the SolveResult; its plan, if any, is the document's by then
    blocked_by_problems = Signal()

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._window, self._document, self._log = parent, document, PlanLog.of(document)
        self._run: Run  # the latest
        self._planned_editions: set[Edition | None] = {None}
        self.get_ready: Callable[[], bool] = lambda: True  # may complete the inputs, or call the run off
        self.offer = FreshOffer(parent, document)
        self._runner = JobRunner(self, "planning", hold=_busy_elsewhere)
        self.status_widget, self.goal, self.time_limit = RunProgress(), GoalChoice(parent), TimeLimit(parent)
        tip = self.tr(
            "Find the best plan, keeping what is locked. After a change, repair the plan with the fewest changes"
        )
        self.plan_action = make_action(self, self.tr("&Plan"), "", self.start, "F5", tip=tip)
        self.plan_action.setIcon(theme.icon("play", "good"))
        tip = self.tr("Find the best plan for the chosen goal, however many deliveries change. Locks are kept")
        self.afresh_action = make_action(self, self.tr("Plan &afresh"), "", self.start_afresh, "Ctrl+F5", tip=tip)
        tip = self.tr("Lock all days up to one that you choose")
        freeze = partial(ask_to_freeze, parent, document)
        self.freeze_action = make_action(self, self.tr("&Freeze up to…"), "snowflake", freeze, tip=tip)
        tip = self.tr("Stop, and keep the best plan so far")
        self.stop_action = make_action(self, self.tr("&Stop"), "stop", self.stop, "Shift+F5", tip=tip)
        self.strip = RunStrip(self.stop_action)
        self.unlock_action = make_action(self, self.tr("&Unlock everything"), "lock-open-variant-outline", self._unlock)
        tip = self.tr("Close past periods, enter counted stock and add new periods")
        self.roll_action = make_action(self, self.tr("&Roll forward…"), "calendar-arrow-right", self._roll, tip=tip)
        running = [
            self.plan_action,
            self.afresh_action,
            self.stop_action,
            *(one.choices.menuAction() for one in (self.goal, self.time_limit)),
        ]
        self.actions = [*running, separator(self), self.freeze_action, self.unlock_action, self.roll_action]
        self.toolbar_actions = [self.plan_action, self.goal, self.time_limit, self.stop_action, self.roll_action]
        self._runner.state_changed.connect(self._enable_actions)
        self._runner.progressed.connect(self._show_progress)
        self._runner.finished.connect(self._take_result)
        self._runner.failed.connect(self._take_failure)
        self._log.plan_requested.connect(self.start)
        document.loaded.connect(self._abandon)
        document.plan_changed.connect(self._enable_actions)
        self._enable_actions()

    @property
    def running(self) -> bool:
        return self._runner.running

    @property
    def repaired(self) -> bool:
        """Whether the latest run was a repair."""
        return self._run.to_repair is not None

    def start(self) -> None:
        """Repairs a plan that the inputs or a change by hand have overtaken; otherwise plans afresh."""
        self._start(may_repair=True)

    def start_afresh(self) -> None:
        self._start(may_repair=False)

    def stop(self) -> None:
        self._runner.stop()

    def shut_down(self) -> None:
        """End any run and wait for its processes; its result is dropped."""
        self._abandon()
        self._runner.shut_down()
        self.offer.shut_down()

    def _start(self, may_repair: bool) -> None:
        if self.running:
            return
        finish_typing()
        if not self.get_ready():
            return
        if self._document.problems:
            self.blocked_by_problems.emit()
            return
        if not (settle_closed_orders(self._window, self._document) and self._settle_changes()):
            return
        if not settle_past_days(self._window, self._document):
            return
        self.offer.withdraw()
        to_repair = self._plan_to_repair() if may_repair else None
        self._run = Run(self._document.project, self.goal.value, self.time_limit.value, to_repair)
        self._runner.start(self._run.solve)
        self._log.set_running(True)
        self._show_progress()

    def _plan_to_repair(self) -> Evaluation | None:
        document = self._document
        if document.edition not in self._planned_editions:
            return None
        Replay.of(document).wait(self._window)
        if (evaluation := document.evaluation) is None:
            return None
        overtaken = document.project.plan_outdated or not evaluation.valid
        return evaluation if overtaken and worth_repairing(evaluation) else None

    def _settle_changes(self) -> bool:
        """Offers to lock the changes by hand. False if the user would rather not plan after all."""
        project = self._document.project
        if not (changes := unlocked_changes(project)):
            return True
        answer = ask_to_keep(self._window, project, changes)
        if answer == "keep":
            self._document.edit_plan(self.tr("Lock my changes"), with_changes_locked(project))
        return answer != "cancel"

    def _show_progress(self) -> None:
        self.status_widget.show_run(self._run, self._runner.stopping)
        self.strip.show_run(self._run)

    def _take_result(self, result: SolveResult) -> None:
        started_from = self._run.project
        self._log.set_running(False)
        self.status_widget.show_result(result)
        self._log.take_result(started_from, result, asked=True)
        run, document = self._run, self._document
        if result.evaluation is not None and not document.project.plan_outdated:
            self._planned_editions.add(document.edition)
            if run.changes is not None and not (result.stopped or result.failure):
                self.offer.begin(run.changes, result.evaluation, run.goal, run.chosen_limit)
        self.finished.emit(result)
        report_setback(self._window, self._document, started_from, result, repairing=run.to_repair is not None)

    def _take_failure(self, cause: str) -> None:
        self._take_result(self._run.salvaged(cause))

    def _abandon(self) -> None:
        """A plan for a project that is no longer open must not land in the next one."""
        if self.running:
            self._runner.abandon()
            self._log.set_running(False)
        self.status_widget.clear()

    def _enable_actions(self) -> None:
        plan = self._document.plan
        if not self.running:
            self.strip.hide()
        self.plan_action.setEnabled(not self.running)
        self.plan_action.setText(self.tr("&Plan") if plan is None else self.tr("&Plan again"))
        for action in (self.afresh_action, self.freeze_action):
            action.setEnabled(not self.running and plan is not None)
        self.stop_action.setEnabled(self.running and not self._runner.stopping)
        self.unlock_action.setEnabled(not self.running and plan is not None and plan.has_locks)
        self.roll_action.setEnabled(not self.running)

    def _unlock(self) -> None:
        self._log.overrule(self.tr("Unlock everything"), unlock_all(self._log.plan))

    def _roll(self) -> None:
        if self._document.problems:
            self.blocked_by_problems.emit()
            return
        Replay.of(self._document).wait(self._window)
        dialog = RollDialog(self._window, self._document)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.plan_requested.connect(self.start_afresh)
        dialog.open()


def _busy_elsewhere() -> bool:
    """A dialog or a wait, as in importing or saving, holds a copy of the project that lacks the new plan."""
    return QApplication.activeModalWidget() is not None or QThread.currentThread().loopLevel() > 1
