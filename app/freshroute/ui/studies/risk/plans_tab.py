"""The open plan's risk figures, with the optimistic and the cautious plan beside it."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from freshroute.analysis.risk.confidence import has_uncertain_rules
from freshroute.analysis.risk.figures import Figure, risk_figures
from freshroute.analysis.risk.interval import Interval, Side, find_interval
from freshroute.model.data.case import Case
from freshroute.model.data.project import Project
from freshroute.model.evaluation.results import Evaluation
from freshroute.solver.data.results import Progress, Status
from freshroute.solver.data.settings import RunSettings
from freshroute.text.translation import tr
from freshroute.ui.jobs.job import Job
from freshroute.ui.look import formats
from freshroute.ui.look.translation import field_text, translate
from freshroute.ui.planning.run import plan_to_go_on_from
from freshroute.ui.state.plan_log import PlanLog
from freshroute.ui.studies.page import StudyPage
from freshroute.ui.studies.risk.charts import RangeChart
from freshroute.ui.studies.run_bar import RunBar
from freshroute.ui.widgets.basics import PlainLabel
from freshroute.ui.widgets.empty_state import EmptyState
from freshroute.ui.widgets.layouts import Stretch, hbox, panel, stacked, vbox
from freshroute.ui.widgets.rows_table import RowsColumn, RowsTable

_Line = tuple[Figure, ...]  # one figure of each plan


class PlansTab(QWidget):
    def __init__(self, page: StudyPage) -> None:
        super().__init__()
        self._page, self._document, self._log = page, page.document, PlanLog.of(page.document)
        self._interval: Interval | None = None
        self._failure = ""
        tip = self.tr(
            "Plan once for good luck and once for bad, keeping what is locked. The current plan stays as it is."
        )
        start = page.button(self.tr("What does caution cost?"), "play", self._start, tip)
        self.controls = RunBar(page.run, start, self.tr("up to {time} each"), "risk/time_limit", 30)
        self.sentence = PlainLabel(scale=1.1, wrap=True)
        self.table, self.chart = RowsTable[_Line](self.tr("Risk figures")), RangeChart(self.tr("Range of cost"))
        tip = self.tr("Open this plan, and take on its safety margin")
        self.open_buttons = [
            page.button(text, "check", partial(self._open, side), tip)
            for side, text in enumerate((self.tr("Open the optimistic plan"), self.tr("Open the cautious plan")))
        ]
        self.plan_again = page.button(self.tr("Plan again"), "play", self._log.plan_requested.emit)
        self.empty = EmptyState(page.icon)
        self.empty.button.clicked.connect(self._log.plan_requested)
        self._views = stacked(self.empty, panel(hbox(Stretch(self.table, 6), Stretch(self.chart, 5))))
        verdict = hbox(Stretch(self.sentence), self.plan_again, *self.open_buttons)
        vbox(self.controls, verdict, Stretch(self._views), on=self)
        self._log.running_changed.connect(page.mark_stale)
        page.run.finished.connect(self._take_interval)
        page.run.failed.connect(self._take_failure)

    @property
    def interval(self) -> Interval | None:
        """Only while it is that of today's inputs, the attitude aside."""
        if self._interval is None:
            return None
        case, found_for = self._document.case, self._interval.cautious.case
        return self._interval if replace(case, risk=replace(case.risk, attitude="cautious")) == found_for else None

    def refresh(self) -> None:
        document, interval, running = self._document, self.interval, self._log.running
        if document.problems:
            self.controls.show_state(False, self.tr("Mend the marked cells in the inputs first."), "error")
        elif self._failure:
            self.controls.show_state(not running, tr("The solver failed: {failure}", failure=self._failure), "error")
        else:
            self.controls.show_state(not running)
        for control in (self.controls.start, self.controls.time_limit, self.controls.stop):
            control.setVisible(has_uncertain_rules(document.case) or self._page.run.running)
        plans = {self.tr("Current plan"): (document.case, document.evaluation)} if document.evaluation else {}
        plans |= {field_text(s.title): (s.case, s.result.evaluation) for s in interval or () if s.result.evaluation}
        self.sentence.say(self._verdict(interval) if interval else self._state(document.evaluation))
        for button, side in zip(self.open_buttons, interval or (None, None), strict=True):
            button.setVisible(side is not None and side.result.plan is not None)
            button.setEnabled(not running)
        self.plan_again.setVisible(document.project.plan_outdated and not document.problems and interval is None)
        self.plan_again.setEnabled(not running)
        self._views.setCurrentIndex(bool(plans))
        if plans:
            self._fill(plans)
        else:
            hint = self.tr("A plan shows here with its low, expected and worst-case cost, and how safe its limits are.")
            self.empty.say(self.tr("Planning…") if running else self.tr("No plan yet"), hint)
            self.empty.button.setVisible(not running and not document.problems)

    def _fill(self, plans: dict[str, tuple[Case, Evaluation]]) -> None:
        case = self._document.case

        def column(title: str, at: int) -> RowsColumn[_Line]:
            return RowsColumn(
                title, lambda line: _text(line[at], case), tone=lambda line: "error" if line[at].fails else None
            )

        labels = RowsColumn[_Line]("", lambda line: field_text(line[0].label), True, 2.3)
        lines = list(zip(*(risk_figures(*plan) for plan in plans.values()), strict=True))
        self.table.fill([labels, *(column(title, at) for at, title in enumerate(plans))], lines)
        self.chart.draw({title: evaluation for title, (_, evaluation) in plans.items()})

    def _state(self, evaluation: Evaluation | None) -> str:
        if evaluation is None:
            return ""
        if self._document.project.plan_outdated:
            return self.tr("Out of date: these figures replay the old plan on today's inputs.")
        if round(evaluation.worst_case_cost - evaluation.low_cost, 2) == 0:
            return self.tr("No cost of this plan is uncertain. Give costs a low and a high value in the inputs.")
        more = formats.money(evaluation.worst_case_cost - evaluation.expected_cost, self._document.case.currency)
        return tr("In the worst case this plan costs {more} more than expected.", more=more)

    def _verdict(self, interval: Interval) -> str:
        hopeful, careful = (side.result for side in interval)
        if hopeful.status is Status.INFEASIBLE:
            return self.tr("No plan exists, even with good luck.")
        if hopeful.plan is None:
            return self.tr("No plan was found, for good luck or for bad. One may exist: try a longer time.")
        if careful.status is Status.INFEASIBLE:
            return self.tr("No plan keeps this safety margin. There is only one that counts on good luck.")
        if (price := interval.price_of_caution) is None:
            return self.tr("No cautious plan was found. One may exist: try a longer time or a smaller safety margin.")
        if price < 0.005:
            return self.tr("Caution costs nothing here: the cheapest plan found holds with bad luck too.")
        return tr("Caution costs {price}.", price=formats.money(price, self._document.case.currency))

    def _start(self) -> None:
        self._interval, self._failure = None, ""
        self._page.run.start(partial(_compare, self._document.project, self.controls.seconds))

    def _take_interval(self, interval: Interval) -> None:
        self._interval = interval
        self._take_failure(interval.optimistic.result.failure or interval.cautious.result.failure)

    def _take_failure(self, cause: str) -> None:
        self._failure = cause.strip().rpartition("\n")[2]
        self._page.mark_stale()

    def _open(self, which: int) -> None:
        if (interval := self.interval) is None:
            return
        side: Side = interval[which]
        self._document.undo_stack.beginMacro(field_text(side.title))
        self._document.edit_case("", side.case)
        self._log.take_result(self._document.project, side.result)
        self._document.undo_stack.endMacro()


def _text(figure: Figure, case: Case) -> str:
    if isinstance(figure.value, str):
        return field_text(figure.value)
    match figure.measure:
        case "money":
            return formats.money(figure.value, case.currency)
        case "kg":
            return tr("{value} kg", value=formats.number(figure.value, 0))
        case "share":
            return formats.percent(figure.value, 1)
    return formats.trimmed(figure.value, 1)


def _compare(project: Project, seconds: float, job: Job) -> Interval:
    def note(progress: Progress) -> None:
        job.report(progress.seconds / (2 * seconds), progress.message or translate("risk", "Planning…"))

    start = plan_to_go_on_from(project)
    return find_interval(project.case, RunSettings(time_limit=seconds, start=start), note, job.cancelled)
