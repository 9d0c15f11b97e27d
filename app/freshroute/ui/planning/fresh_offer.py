"""After a repair: what it changed, and what planning afresh would save."""

from PySide6.QtWidgets import QPushButton, QWidget

from freshroute.analysis.repair import DeliveriesChanged, deliveries_changed
from freshroute.analysis.tradeoff.descriptions import what_it_buys
from freshroute.analysis.tradeoff.front import PlanGoal
from freshroute.model.evaluation.results import Evaluation
from freshroute.solver.data.results import SolveResult, last_line
from freshroute.text.translation import plural, tr
from freshroute.ui.jobs.job import Job
from freshroute.ui.jobs.runner import JobRunner
from freshroute.ui.look import formats
from freshroute.ui.look.plan_text import share_text
from freshroute.ui.planning.run import Run
from freshroute.ui.state.document import Document
from freshroute.ui.state.plan_log import PlanLog
from freshroute.ui.widgets.basics import PlainLabel
from freshroute.ui.widgets.layouts import Stretch, hbox


class FreshOffer(QWidget):
    """Plans afresh in the background, while the repaired plan can be used. Any change to that ends the offer."""

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._document, self._runner = document, JobRunner(self, "planning afresh")
        self._repaired: Evaluation
        self._run: Run | None = None
        self._fresh: SolveResult | None = None
        self._done = ""
        self.text = PlainLabel(wrap=True)
        self.take, self.dismiss = QPushButton(self.tr("Take that plan")), QPushButton()
        hbox(Stretch(self.text), self.take, self.dismiss, on=self, margins=(20, 8, 10, 0))
        self.setAccessibleName(self.tr("Result of the repair"))
        self.take.clicked.connect(self._take)
        self.dismiss.clicked.connect(self.withdraw)
        self._runner.finished.connect(self._offer)
        self._runner.failed.connect(self._say_failed)
        document.plan_changed.connect(self._follow_document)
        self.hide()

    def begin(self, changes: DeliveriesChanged, repaired: Evaluation, goal: PlanGoal, time_limit: float) -> None:
        case, run = self._document.case, Run(self._document.project, goal, time_limit, aside=True)
        self._run, self._repaired, self._done = run, repaired, self._summary(changes)

        def work(job: Job) -> tuple[SolveResult, DeliveriesChanged | None]:
            result = run.solve(job)
            return result, deliveries_changed(case, repaired, result.evaluation) if result.evaluation else None

        self._runner.start(work)
        self._say(self.tr("Working out what planning afresh would save…"), self.tr("Skip"))

    def withdraw(self) -> None:
        self._runner.abandon()
        self._run = self._fresh = None
        self.hide()

    def shut_down(self) -> None:
        self._runner.shut_down()

    def _summary(self, changes: DeliveriesChanged) -> str:
        if not changes.changed and not changes.moved:
            return self.tr("No delivery had to change.")
        text = plural(
            "Repaired: {changed} of {count} delivery changed.",
            "Repaired: {changed} of {count} deliveries changed.",
            changes.before,
            changed=changes.changed,
        )
        moved = tr("Same goods on a changed trip: {moved}.", moved=changes.moved)
        return f"{text} {moved}" if changes.moved else text

    def _offer(self, found: tuple[SolveResult, DeliveriesChanged | None]) -> None:
        (result, changes), case, repaired = found, self._document.case, self._repaired
        if result.evaluation is None or changes is None or self._run is None:
            self._say_failed(result.failure)
            return
        saving, count = round(repaired.robust_cost - result.evaluation.robust_cost, 2), changes.changed + changes.moved
        if self._run.goal != "cost" and count:
            text = tr("Planned afresh it would be {effect}.", effect=what_it_buys(case, repaired, result.evaluation))
        elif saving > 0:
            text = self.tr("Planning afresh would save {price} ({share}).")
            text = text.format(
                price=formats.money(saving, case.currency), share=share_text(saving / repaired.robust_cost)
            )
        else:
            self._say(self.tr("Planning afresh found nothing cheaper."), self.tr("Close"))
            return
        self._fresh = result
        touched = tr("Deliveries affected: {count}.", count=count)
        self._say(f"{text} {touched}", self.tr("Keep this plan"))

    def _say_failed(self, cause: str) -> None:
        self._say(tr("Planning afresh gave no plan to compare with. {cause}", cause=last_line(cause)), self.tr("Close"))

    def _say(self, text: str, dismissal: str) -> None:
        self.text.say(f"{self._done} {text}", "accent")
        self.take.setVisible(self._fresh is not None)
        self.dismiss.setText(dismissal)
        self.show()

    def _take(self) -> None:
        if self._run is not None and self._fresh is not None:
            PlanLog.of(self._document).take_result(self._run.project, self._fresh, asked=True)

    def _follow_document(self) -> None:
        now = self._document
        if self._run is not None and (now.case is not self._run.project.case or now.plan is not self._run.project.plan):
            self.withdraw()
