"""What the plan saves against making and delivering each period's demand in that period."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from freshroute.analysis.studies.usual_practice import usual_practice
from freshroute.model.comparison.scenarios import Comparison
from freshroute.model.data.scenario import Scenario
from freshroute.model.editing.scenario_edits import as_scenario
from freshroute.solver.data.results import Progress
from freshroute.solver.data.settings import RunSettings
from freshroute.ui.jobs.job import Job
from freshroute.ui.look import formats
from freshroute.ui.look.plan_text import share_text
from freshroute.ui.look.translation import translate
from freshroute.ui.state.document import Document
from freshroute.ui.state.plan_log import PlanLog
from freshroute.ui.studies.comparing.page import ComparingPage
from freshroute.ui.studies.run_bar import RunBar
from freshroute.ui.widgets.basics import PlainLabel
from freshroute.ui.widgets.layouts import Stretch, add_to


class SavingsPage(ComparingPage):
    icon = "piggy-bank-outline"

    def __init__(self, parent: QWidget | None, document: Document) -> None:
        super().__init__(parent, document, translate("studies", "Savings"))
        self.usual: Scenario | None = None
        self.run.finished.connect(self._take_usual)

    def build(self, layout: QVBoxLayout) -> None:
        comparison = self.build_comparison()
        self.empty.button.clicked.connect(PlanLog.of(self.document).plan_requested)
        start = self.button(self.tr("Work out the savings"), "play", self._start)
        self.controls = RunBar(self.run, start, self.tr("for up to {time}"), "studies/savings_time_limit", 30)
        self.controls.time_limit.setToolTip(self.tr("For a fair comparison, allow as long as the plan had."))
        tip = self.tr("Keep the usual practice's plan, to compare or to open on the Scenarios page")
        self.keep_usual = self.keep_button(self._keep, tip)
        add_to(self.controls.row, self.keep_usual, self.export_comparison)
        self.verdict = PlainLabel(scale=1.2, wrap=True)
        meaning = self.tr("The usual practice makes and delivers each period's demand in that period.")
        self._meaning = PlainLabel(meaning, "muted", wrap=True)
        add_to(layout, self.controls, self.verdict, self._meaning, Stretch(comparison))

    def refresh(self) -> None:
        document, usual = self.document, self.usual
        planned, current = document.evaluation is not None, usual is not None and usual.case == document.case
        fairness = self.tr("Its routes come from the same solver, so what is left is the gain from planning ahead.")
        purpose = f"{self._meaning.text()}\n{fairness}"
        self.controls.show_state(planned, self.note if current else "")
        self.keep_usual.setEnabled(current)
        self.empty.button.setVisible(not planned and not document.problems)
        self.verdict.hide()
        self._meaning.hide()
        if document.problems:
            self.show_nothing(self.tr("The inputs have mistakes"), self.tr("Mend the marked cells first."))
        elif not planned:
            self.show_nothing(self.tr("No plan yet"), self.tr("Plan first, then see here what the plan saves."))
        elif self.run.running:
            self.show_nothing(self.tr("Routing the usual practice…"), purpose)
        elif usual is not None and current:
            self.compare(usual, as_scenario(document.project, self.tr("Your plan")))
        elif self.failure:
            self.show_nothing(self.tr("There is nothing to compare with"), self.failure)
        elif usual is not None:
            self.show_nothing(self.tr("The inputs have changed"), self.tr("Work out the savings again."))
        else:
            self.show_nothing(self.tr("What does the plan save against the usual practice?"), purpose)

    def show_comparison(self, comparison: Comparison) -> None:
        super().show_comparison(comparison)
        assert comparison.changes is not None
        cost = comparison.changes.totals["robust_cost"]
        change = round(cost.change, 2)
        if change < 0:
            text = self.tr("Your plan saves {price} ({share}) against the usual practice.")
        elif change > 0:
            text = self.tr("Your plan costs {price} ({share}) more than the usual practice.")
        else:
            text = self.tr("Your plan costs the same as the usual practice.")
        broken = comparison.changes.totals["broken"]
        if broken.before and not broken.after:
            text += " " + self.tr("It keeps rules that the usual practice breaks.")
        elif change > 0 and not broken.before:
            text += " " + self.tr("Plan for longer, or keep the usual practice as a scenario and plan on from that.")
        share = share_text(change / cost.before) if cost.before else "–"
        self.verdict.setText(text.format(price=formats.money(abs(change), comparison.after.case.currency), share=share))
        self.verdict.show()
        self._meaning.show()

    def forget(self) -> None:
        super().forget()
        self.usual = None

    def _start(self) -> None:
        case, seconds = self.document.case, self.controls.seconds
        name, cut_short = self.tr("Usual practice"), self.tr("{name} (stopped early)")
        clock = self.tr("{seconds:.0f} of {other_seconds:.0f} s")

        def work(job: Job) -> Scenario | None:
            def note(progress: Progress) -> None:
                job.report(
                    progress.seconds / seconds,
                    progress.message or clock.format(seconds=progress.seconds, other_seconds=seconds),
                )

            plan = usual_practice(case, RunSettings(time_limit=seconds), note, job.cancelled)
            label = cut_short.format(name=name) if job.cancelled() else name
            return Scenario(name=label, case=case, plan=plan) if plan else None

        self.forget()
        self.run.start(work)

    def _take_usual(self, usual: Scenario | None) -> None:
        self.usual = usual

    def _keep(self) -> None:
        if self.usual is not None:
            self.keep(self.usual)
