"""What if: plan at several values of one input, and chart cost, freshness and CO2."""

from functools import partial

from PySide6.QtWidgets import QVBoxLayout, QWidget

from freshroute.analysis.studies.sweep_results import Outcome, Sweep
from freshroute.analysis.studies.sweeps import SweepProgress, run_sweep
from freshroute.model.data.scenario import Scenario
from freshroute.text.translation import plural, tr
from freshroute.ui.jobs.job import Job, News
from freshroute.ui.look.translation import field_text, translate
from freshroute.ui.state.document import Document
from freshroute.ui.studies.page import StudyPage
from freshroute.ui.studies.run_bar import RunBar
from freshroute.ui.studies.sweep.factor_text import value_text
from freshroute.ui.studies.sweep.form import SweepForm
from freshroute.ui.widgets.empty_state import EmptyState
from freshroute.ui.widgets.layouts import Stretch, add_to, stacked


class SweepPage(StudyPage):
    icon = "chart-line"

    def __init__(self, parent: QWidget | None, document: Document) -> None:
        super().__init__(parent, document, translate("studies", "What if"))
        self.sweep: Sweep | None = None
        self.run.progressed.connect(self._take_news)
        self.run.finished.connect(self._take_sweep)

    def build(self, layout: QVBoxLayout) -> None:
        from freshroute.ui.studies.sweep.view import SweepView

        self.form, self.view, self.empty = SweepForm(), SweepView(), EmptyState(self.icon)
        self.view.choice_changed.connect(self._enable_buttons)
        start = self.button(self.tr("Run study"), "play", self._start)
        self.controls = RunBar(self.run, start, self.tr("up to {time} a point"), "studies/sweep_time_limit", 10)
        tip = self.tr("Keep the chosen point's inputs and plan, to compare or to open on the Scenarios page")
        self.keep_point = self.keep_button(self._keep, tip)
        self.export_sweep = self.export_button(self._export)
        add_to(self.controls.row, self.keep_point, self.export_sweep)
        self._views = stacked(self.empty, self.view)
        add_to(layout, self.form, self.controls, Stretch(self._views))

    def refresh(self) -> None:
        document, sweep = self.document, self.sweep
        self.form.setEnabled(not document.problems and not self.run.running)
        if document.problems:
            self.controls.show_state(False, self.tr("Mend the marked cells in the inputs first."), "error")
        else:
            self.form.offer(document.case, document.evaluation)
            if sweep is not None and sweep.case != document.case:
                self.controls.show_state(True, self.tr("Out of date: the inputs have changed since."), "warning")
            else:
                self.controls.show_state(True, self.note)
        if sweep is not None:
            self.view.show_sweep(sweep)
        elif self.failure:
            self.empty.say(self.tr("The study failed"), self.failure)
        elif self.run.running:
            self.empty.say(self.tr("Planning…"), self.tr("The points appear as they are planned."))
        else:
            hint = self.tr("Choose an input and press Run study. Your own inputs and plan stay as they are.")
            self.empty.say(self.tr("What if demand grows, a truck goes, or a cost rises?"), hint)
        self._views.setCurrentWidget(self.empty if sweep is None else self.view)
        self._enable_buttons()

    def forget(self) -> None:
        super().forget()
        self.sweep = None

    def _enable_buttons(self) -> None:
        self.keep_point.setEnabled(self.sweep is not None and self.view.point is not None and not self.run.running)
        self.export_sweep.setEnabled(self.sweep is not None and not self.run.running)

    def _start(self) -> None:
        start = self.document.plan if self.document.evaluation else None
        case, factor, values = self.document.case, self.form.factor.name, self.form.values
        study = partial(run_sweep, case, factor, values, time_limit=self.controls.seconds, start=start)

        def work(job: Job) -> Sweep:
            def note(progress: SweepProgress) -> None:
                points = progress.sweep.points
                done = sum(point.outcome is not Outcome.WAITING for point in points)
                job.report(
                    progress.share,
                    progress.message
                    or plural(
                        "{done} of {count} point planned", "{done} of {count} points planned", len(points), done=done
                    ),
                    progress.sweep,
                )

            return study(on_progress=note, should_stop=job.cancelled)

        self.forget()
        self.run.start(work)

    def _take_news(self, news: News) -> None:
        if isinstance(news.partial, Sweep):
            self._take_sweep(news.partial)

    def _take_sweep(self, sweep: Sweep) -> None:
        if sweep is not self.sweep:
            self.sweep = sweep
            self.mark_stale()

    def take_failure(self, cause: str) -> None:
        self.sweep, self.failure = None, cause

    def _keep(self) -> None:
        if self.sweep is None or (point := self.view.point) is None:
            return
        name = f"{field_text(self.sweep.factor.label)} {value_text(self.sweep.factor, point.value)}"
        self.keep(Scenario(name=name, case=point.case, plan=point.plan))

    def _export(self) -> None:
        from freshroute.reports.workbooks.sweep import write_sweep_workbook

        if self.sweep is not None:
            subject = tr("What if - {label}", label=field_text(self.sweep.factor.label))
            self.export(subject, partial(write_sweep_workbook, self.sweep))
