"""What the last planning run, or the changes by hand, did to the plan."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QComboBox, QTabWidget, QVBoxLayout

from freshroute.model.comparison.plans import DeliveryDifference, PlanChanges, compare_on_case
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.validation.mistakes import case_problems, plan_problems
from freshroute.text.translation import tr
from freshroute.ui.jobs.runner import ViewRunner
from freshroute.ui.look import formats
from freshroute.ui.printing.commands import show_sheets
from freshroute.ui.results.changes.comparison import PlanComparison
from freshroute.ui.results.changes.reprints import ReprintList
from freshroute.ui.results.frame.page import ResultPage
from freshroute.ui.state.document import Document
from freshroute.ui.state.earlier_plans import earlier_plans
from freshroute.ui.widgets.basics import PlainLabel
from freshroute.ui.widgets.empty_state import EmptyState
from freshroute.ui.widgets.layouts import Stretch, add_to, hbox, stacked

if TYPE_CHECKING:
    from freshroute.reports.route_sheets.content import Reprints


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
        self.reprints, self.tabs = ReprintList(), QTabWidget(documentMode=True)
        self.reprints.print_button.clicked.connect(self._print)
        self.tabs.addTab(self.comparison, self.tr("The plan"))
        self.tabs.addTab(self.reprints, "")
        self._views = stacked(self.nothing, self.tabs)
        self._sheets_runner = ViewRunner(self, self._show_reprints)
        self._runner = ViewRunner(self, self._show_changes)
        add_to(layout, hbox(self.choice, Stretch(self._note)), Stretch(self._views))

    def refresh(self, evaluation: Evaluation) -> None:
        usable = earlier_plans(self.document.project)
        self._earlier = list(usable.values())
        self.choice.clear()
        self.choice.addItems(list(usable))
        for widget in (self.choice, self._note):
            widget.setVisible(bool(usable))
        self._compare()

    def turn_to(self, *, sheets: bool) -> None:
        self.show_content()
        self.tabs.setCurrentWidget(self.reprints if sheets else self.comparison)

    def _compare(self) -> None:
        self._views.setCurrentWidget(self.nothing)
        self._sheets_runner.abandon()
        if not self._earlier:
            self._runner.abandon()
            self.nothing.say(self.tr("Nothing to compare yet"), self.purpose)
            return
        self.nothing.say(self.tr("Comparing…"), "")
        case, before, after = self.document.case, self._earlier[self.choice.currentIndex()], self.log.plan
        self._runner.start(lambda _: compare_on_case(case, before, after))

    def _show_changes(self, changes: PlanChanges) -> None:
        self.comparison.show_changes(changes, self.document.case)
        self._views.setCurrentWidget(self.tabs)
        self._list_reprints()

    def _list_reprints(self) -> None:
        """The earlier sheets were printed on the inputs of their own time, where those are known."""
        self.tabs.setTabText(1, self.tr("Sheets to print again"))
        self.reprints.show_waiting()
        case, before, project = self.document.case, self._earlier[self.choice.currentIndex()], self.document.project
        printed, after = project.last_in_date if before is project.plan_before_planning else None, self.log.plan
        self._sheets_runner.start(lambda _: _reprints(case, before, after, printed))

    def _show_reprints(self, reprints: "Reprints") -> None:
        self.reprints.show_reprints(reprints)
        self.tabs.setTabText(1, tr("Sheets to print again ({count})", count=formats.number(len(reprints.changed))))

    def _print(self) -> None:
        if (evaluation := self.log.evaluation) is not None:
            show_sheets(self, self.document.project, evaluation, None, self.reprints.changed)

    def _select(self, delivery: DeliveryDifference) -> None:
        case = self.document.case
        period = [period.name for period in case.periods].index(delivery.period)
        self.selection.select_site(1 + [customer.name for customer in case.customers].index(delivery.customer), period)


def _reprints(case: Case, before: Plan, after: Plan, printed: tuple[Case, Plan] | None) -> "Reprints":
    from freshroute.reports.route_sheets.content import reprints

    if printed is None or case_problems(printed[0]) or plan_problems(*printed):
        printed = case, before
    return reprints(printed[0], evaluate(*printed), case, evaluate(case, after))
