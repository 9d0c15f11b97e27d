"""Cost against freshness: finds the plans between the cheapest and the freshest, and opens the one chosen."""

from functools import partial

from PySide6.QtWidgets import QVBoxLayout, QWidget

from freshroute.analysis.tradeoff.front import Front, find_front
from freshroute.model.data.project import Project
from freshroute.text.translation import tr
from freshroute.ui.jobs.job import Job, News
from freshroute.ui.look import formats
from freshroute.ui.look.translation import translate
from freshroute.ui.planning.no_plan import report_setback
from freshroute.ui.planning.run import plan_to_go_on_from
from freshroute.ui.state.document import Document
from freshroute.ui.state.plan_log import PlanLog
from freshroute.ui.studies.page import StudyPage
from freshroute.ui.studies.run_bar import RunBar
from freshroute.ui.widgets.empty_state import EmptyState
from freshroute.ui.widgets.layouts import Stretch, add_to, stacked


class TradeoffPage(StudyPage):
    icon = "scale-balance"

    def __init__(self, parent: QWidget | None, document: Document) -> None:
        super().__init__(parent, document, translate("tradeoff", "Cost or freshness"))
        self.front, self._project = Front(), document.project
        self._log = PlanLog.of(document)
        self._log.running_changed.connect(self.mark_stale)
        self.run.progressed.connect(self._take_news)
        self.run.finished.connect(self._take_front)

    def build(self, layout: QVBoxLayout) -> None:
        from freshroute.ui.studies.tradeoff.view import FrontView

        self.view, self.empty = FrontView(), EmptyState(self.icon)
        self.view.chosen.connect(self._open)
        self.view.weight_changed.connect(self.mark_stale)
        start = self.button(self.tr("Find plans"), "play", self._start)
        self.controls = RunBar(self.run, start, self.tr("for up to {time}"), "tradeoff/time_limit", 60)
        self.export_front = self.export_button(self._export)
        self.controls.row.addWidget(self.export_front)
        self._views = stacked(self.empty, self.view)
        add_to(layout, self.controls, Stretch(self._views))

    def refresh(self) -> None:
        points, document = self.front.points, self.document
        may_start = not document.problems and not self._log.running
        if document.problems:
            self.controls.show_state(False, self.tr("Mend the marked cells in the inputs first."), "error")
        elif self._log.running:
            self.controls.show_state(False, self.tr("Planning is under way. Plans can be opened when it ends."))
        elif points and self._outdated:
            self.controls.show_state(may_start, self.tr("Out of date: the inputs have changed since."), "warning")
        else:
            self.controls.show_state(may_start, self._note())
        self.export_front.setEnabled(bool(points) and not self._outdated)
        self._views.setCurrentWidget(self.view if points else self.empty)
        if points:
            current = None if self._outdated or self._opened is not None else document.evaluation
            self.view.show_front(
                self._project.case, points, self._opened, current if current and current.valid else None
            )
        elif self.run.running:
            self.empty.say(self.tr("Looking for a first plan…"), self.tr("Plans appear here as they are found."))
        else:
            hint = self.tr("Find plans shows the choices from the cheapest to the freshest. What is locked stays.")
            self.empty.say(self.tr("What does freshness cost?"), hint)

    def forget(self) -> None:
        self.front = Front()
        self.mark_stale()

    @property
    def _outdated(self) -> bool:
        return self.document.case is not self._project.case and self.document.case != self._project.case

    @property
    def _opened(self) -> int | None:
        plan = self.document.plan
        decided = plan and (plan.production, plan.routes)
        found = ((point.plan.production, point.plan.routes) == decided for point in self.front.points)
        return next((index for index, same in enumerate(found) if same), None)

    def _note(self) -> str:
        if not self.front.points:
            return ""
        found = self.tr("Stopped after {seconds} s.") if self.front.stopped else self.tr("Found in {seconds} s.")
        note = found.format(seconds=formats.number(self.front.seconds, 0)) + " " + self.tr("Click a plan to open it.")
        if self._project.plan is not None and self._project.plan.has_locks:
            note += " " + self.tr("Every plan keeps your locks.")
        return note

    def _start(self) -> None:
        self.front, self._project = Front(), self.document.project
        self.run.start(partial(_explore, self._project, self.controls.seconds))

    def _take_news(self, news: News) -> None:
        if isinstance(news.partial, Front) and news.partial is not self.front:
            changed = [point.score for point in news.partial.points] != [point.score for point in self.front.points]
            self.front = news.partial
            if changed and self.isVisible():
                self.refresh()  # at once, so that a click always means the point under it

    def _take_front(self, front: Front) -> None:
        self.front = front
        if self.isVisible():
            self.refresh()
        report_setback(self, self.document, self._project, front.result(0))

    def take_failure(self, cause: str) -> None:
        self._take_front(Front(points=self.front.points, failure=cause))

    def _open(self, index: int) -> None:
        if index != self._opened and not self._log.running:
            self._log.take_result(self._project, self.front.result(index))
        self.mark_stale()

    def _export(self) -> None:
        from freshroute.reports.workbooks.tradeoff import write_tradeoff_workbook

        case, points = self._project.case, self.front.points
        write = partial(write_tradeoff_workbook, case, points, weight=self.view.weight)
        self.export(self.title, write)


def _explore(project: Project, seconds: float, job: Job) -> Front:
    def note(front: Front) -> None:
        used = tr("{seconds} of {limit} s", seconds=formats.number(front.seconds, 0), limit=formats.number(seconds, 0))
        job.report(front.seconds / seconds, front.message or used, front)

    start = plan_to_go_on_from(project)
    return find_front(project.case, time_limit=seconds, start=start, on_progress=note, should_stop=job.cancelled)
