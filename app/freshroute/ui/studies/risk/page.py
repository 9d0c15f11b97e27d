"""Risk: two questions above two tabs, one that compares plans and one that puts the open plan under stress."""

from functools import partial

from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from freshroute.ui.look.translation import translate
from freshroute.ui.state.document import Document
from freshroute.ui.studies.page import StudyPage
from freshroute.ui.studies.risk.controls import RiskControls
from freshroute.ui.widgets.layouts import Stretch, add_to


class RiskPage(StudyPage):
    icon = "shield-half-full"

    def __init__(self, parent: QWidget | None, document: Document) -> None:
        super().__init__(parent, document, translate("risk", "Risk"))

    def build(self, layout: QVBoxLayout) -> None:
        from freshroute.ui.studies.risk.plans_tab import PlansTab
        from freshroute.ui.studies.risk.stress_tab import StressTab

        self.controls = RiskControls(self.document)
        self.plans, self.stress = PlansTab(self), StressTab(self)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.plans, self.tr("What could it cost?"))
        self.tabs.addTab(self.stress, self.tr("What if things go wrong?"))
        self.export_risk = self.export_button(self._export)
        self.plans.controls.row.addWidget(self.export_risk)
        self.export_stress = self.export_button(self._export)
        self.stress.row.addWidget(self.export_stress)
        add_to(layout, self.controls, Stretch(self.tabs))

    def refresh(self) -> None:
        for part in (self.controls, self.plans, self.stress):
            part.refresh()
        self.export_risk.setEnabled(self.document.evaluation is not None or self.plans.interval is not None)
        self.export_stress.setEnabled(self.stress.result is not None)

    def forget(self) -> None:
        """Each tab shows its results only while they belong to the open project."""

    def _export(self) -> None:
        from freshroute.reports.workbooks.risk import write_risk_workbook

        write = partial(
            write_risk_workbook,
            self.document.case,
            self.document.evaluation,
            interval=self.plans.interval,
            stress=self.stress.result,
            outdated=self.document.project.plan_outdated,
        )
        self.export(self.title, write)
