"""A study page that shows two scenarios side by side."""

from functools import partial

from PySide6.QtWidgets import QWidget

from freshroute.model.comparison.scenarios import Comparison, compare_scenarios
from freshroute.model.data.scenario import Scenario
from freshroute.text.translation import tr
from freshroute.ui.jobs.runner import ViewRunner
from freshroute.ui.look.translation import translate
from freshroute.ui.state.document import Document
from freshroute.ui.studies.page import StudyPage
from freshroute.ui.widgets.empty_state import EmptyState
from freshroute.ui.widgets.layouts import stacked


class ComparingPage(StudyPage):
    def __init__(self, parent: QWidget | None, document: Document, title: str) -> None:
        super().__init__(parent, document, title)
        self.comparison: Comparison | None = None
        self._runner = ViewRunner(self, self.show_comparison)

    def build_comparison(self) -> QWidget:
        """Also makes `export_comparison`, the button, for the subclass to place."""
        from freshroute.ui.studies.comparing.view import ComparisonView

        self.view, self.empty = ComparisonView(), EmptyState(self.icon)
        self.export_comparison = self.export_button(self._export)
        self._views = stacked(self.empty, self.view)
        return self._views

    def compare(self, before: Scenario, after: Scenario) -> None:
        known = self.comparison
        if known is not None and (known.before, known.after) == (before, after):
            self.show_comparison(known)
        else:
            self.show_nothing(translate("studies", "Comparing…"), "")
            self._runner.start(lambda _: compare_scenarios(before, after))

    def show_nothing(self, title: str, hint: str) -> None:
        self._runner.abandon()
        self.comparison = None
        self.empty.say(title, hint)
        self._views.setCurrentWidget(self.empty)
        self.export_comparison.setEnabled(False)

    def show_comparison(self, comparison: Comparison) -> None:
        self.comparison = comparison
        self.view.show_comparison(comparison)
        self._views.setCurrentWidget(self.view)
        self.export_comparison.setEnabled(True)

    def _export(self) -> None:
        from freshroute.reports.workbooks.comparison import write_comparison_workbook

        if (comparison := self.comparison) is not None:
            subject = tr("{after} against {before}", after=comparison.after.name, before=comparison.before.name)
            self.export(subject, partial(write_comparison_workbook, comparison))
