"""What the last planning run, or the changes by hand, did to the plan."""

from PySide6.QtWidgets import QComboBox, QVBoxLayout

from freshroute.model.comparison.plans import DeliveryDifference, PlanChanges, compare_on_case
from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.validation.mistakes import plan_problems
from freshroute.ui.jobs.runner import ViewRunner
from freshroute.ui.results.changes.comparison import PlanComparison
from freshroute.ui.results.frame.page import ResultPage
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.basics import PlainLabel
from freshroute.ui.widgets.empty_state import EmptyState
from freshroute.ui.widgets.layouts import Stretch, add_to, hbox, stacked


class ChangesPage(ResultPage):
    icon = "compare-horizontal"
    lists_broken_rules = False

    def __init__(self, document: Document) -> None:
        purpose = self.tr("Once you plan again or change a plan by hand, this page shows what differs.")
        super().__init__(document, self.tr("Changes"), purpose)
        self._earlier: list[Plan] = []

    def build(self, layout: QVBoxLayout) -> None:
        self.choice = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.choice.setAccessibleName(self.tr("Compare with"))
        self.choice.activated.connect(self._compare)
        self._note = PlainLabel(self.tr("Both plans are priced on today's inputs."), "muted")
        self.comparison, self.nothing = PlanComparison(), EmptyState(self.icon)
        self.comparison.delivery_chosen.connect(self._select)
        self._views = stacked(self.nothing, self.comparison)
        self._runner = ViewRunner(self, self._show_changes)
        add_to(layout, hbox(self.choice, Stretch(self._note)), Stretch(self._views))

    def refresh(self, evaluation: Evaluation) -> None:
        origin = self.log.origin
        offers = (
            (self.tr("Since before your changes by hand"), self.document.project.plan_before_changes),
            (self.tr("Since before the last planning run"), origin.before_planning),
        )
        usable = {text: plan for text, plan in offers if plan and not plan_problems(self.document.case, plan)}
        self._earlier = list(usable.values())
        self.choice.clear()
        self.choice.addItems(list(usable))
        for widget in (self.choice, self._note):
            widget.setVisible(bool(usable))
        self._compare()

    def _compare(self) -> None:
        self._views.setCurrentWidget(self.nothing)
        if not self._earlier:
            self._runner.abandon()
            self.nothing.say(self.tr("Nothing to compare yet"), self.purpose)
            return
        self.nothing.say(self.tr("Comparing…"), "")
        case, before, after = self.document.case, self._earlier[self.choice.currentIndex()], self.log.plan
        self._runner.start(lambda _: compare_on_case(case, before, after))

    def _show_changes(self, changes: PlanChanges) -> None:
        self.comparison.show_changes(changes, self.document.case)
        self._views.setCurrentWidget(self.comparison)

    def _select(self, delivery: DeliveryDifference) -> None:
        case = self.document.case
        period = [period.name for period in case.periods].index(delivery.period)
        self.selection.select_site(1 + [customer.name for customer in case.customers].index(delivery.customer), period)
