"""The scenarios kept in the project, and any two of them side by side."""

from PySide6.QtWidgets import QComboBox, QLabel, QVBoxLayout, QWidget

from freshroute.model.comparison.scenarios import evaluation_of
from freshroute.model.data.problems import InputError
from freshroute.model.data.scenario import Scenario
from freshroute.model.editing import scenario_edits as edits
from freshroute.model.evaluation.results import Evaluation
from freshroute.text.translation import tr
from freshroute.ui.look import formats
from freshroute.ui.look.translation import translate
from freshroute.ui.state.document import Document
from freshroute.ui.state.plan_log import PlanLog
from freshroute.ui.studies.comparing.page import ComparingPage
from freshroute.ui.studies.figures import FigureColumns
from freshroute.ui.widgets.layouts import SPRING, Stretch, add_to, hbox, panel
from freshroute.ui.widgets.messages import ask, show_error
from freshroute.ui.widgets.rows_table import RowsColumn, RowsTable

_ROWS_IN_VIEW = 4
_PRESENT = ""  # in the drop-downs; no scenario has an empty name


class ScenariosPage(ComparingPage):
    icon = "bookmark-multiple-outline"

    def __init__(self, parent: QWidget | None, document: Document) -> None:
        super().__init__(parent, document, translate("studies", "Scenarios"))
        self._chosen = ""
        self._evaluations: dict[int, tuple[Scenario, Evaluation | None]] = {}

    def build(self, layout: QVBoxLayout) -> None:
        comparison = self.build_comparison()
        tip = self.tr("Keep a copy of the present inputs and plan in the project file")
        self.keep_present = self.keep_button(self._keep, tip)
        tip = self.tr("Make the chosen scenario's inputs and plan the present ones")
        self.open = self.button(self.tr("Open"), "folder-open-outline", self._open, tip)
        self.rename = self.button(self.tr("Rename…"), "pencil-outline", self._rename)
        self.remove = self.button(self.tr("Remove"), "delete-outline", self._remove)
        self.table = RowsTable[Scenario](self.tr("Scenarios"))
        self.table.setSelectionMode(RowsTable.SelectionMode.SingleSelection)
        self.table.chosen.connect(self._choose)
        self.before, self.after = QComboBox(), QComboBox()
        pickers = hbox()
        for text, box in ((self.tr("Before"), self.before), (self.tr("After"), self.after)):
            box.setAccessibleName(text)
            box.setMinimumContentsLength(24)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.activated.connect(self._compare)
            add_to(pickers, QLabel(text), box)
        self._pickers = panel(add_to(pickers, SPRING, self.export_comparison), (0, 6, 0, 0))
        actions = hbox(self.keep_present, self.open, self.rename, self.remove, SPRING)
        add_to(layout, actions, self.table, self._pickers, Stretch(comparison))

    def refresh(self) -> None:
        scenarios = self.document.project.scenarios
        names = [scenario.name for scenario in scenarios]
        self._chosen = self._chosen if self._chosen in names else next(reversed(names), "")
        self._evaluations = {id(s): self._evaluations[id(s)] for s in scenarios if id(s) in self._evaluations}
        self.keep_present.setEnabled(not self.document.problems)
        for button in (self.open, self.rename, self.remove):
            button.setEnabled(bool(scenarios))
        for widget in (self.table, self._pickers):
            widget.setVisible(bool(scenarios))
        if not scenarios:
            hint = self.tr("Keep the present inputs and plan under a name, change something, plan again and compare.")
            self.show_nothing(self.tr("No scenarios yet"), hint)
            return
        self.table.fill(self._columns(), scenarios)
        self.table.setFixedHeight(self.table.height_for(min(len(scenarios), _ROWS_IN_VIEW)))
        self.table.follow(names.index(self._chosen))
        for box, fallback in ((self.before, self._chosen), (self.after, _PRESENT)):
            wanted = box.currentData() if box.currentData() in (_PRESENT, *names) else fallback
            box.clear()
            for name in (_PRESENT, *names):
                box.addItem(name or self.tr("Present inputs and plan"), name)
            box.setCurrentIndex((_PRESENT, *names).index(wanted))
        self._compare()

    def forget(self) -> None:
        self._chosen = ""
        if self.layout() is not None:
            self.before.clear()
            self.after.clear()

    def _scenario(self, name: str) -> Scenario:
        project = self.document.project
        return next((s for s in project.scenarios if s.name == name), edits.as_scenario(project, self.tr("Present")))

    def _compare(self) -> None:
        names = self.before.currentData(), self.after.currentData()
        if names[0] == names[1]:
            self.show_nothing(self.tr("Choose two different ones to compare"), "")
        elif _PRESENT in names and self.document.problems:
            self.show_nothing(self.tr("The present inputs have mistakes"), self.tr("Mend the marked cells first."))
        else:
            self.compare(*map(self._scenario, names))

    def _choose(self, scenario: Scenario) -> None:
        """The chosen row takes the place of a scenario in the comparison, not of the present plan."""
        self._chosen = scenario.name
        box, other = (self.after, self.before) if self.before.currentData() == _PRESENT else (self.before, self.after)
        if other.currentData() != scenario.name:
            box.setCurrentIndex(1 + [kept.name for kept in self.document.project.scenarios].index(scenario.name))
            self._compare()

    def _evaluation(self, scenario: Scenario) -> Evaluation | None:
        if id(scenario) not in self._evaluations:
            self._evaluations[id(scenario)] = scenario, evaluation_of(scenario)
        return self._evaluations[id(scenario)][1]

    def _columns(self) -> list[RowsColumn[Scenario]]:
        def cost(scenario: Scenario) -> str:
            found = self._evaluation(scenario)
            return formats.money(found.robust_cost, scenario.case.currency) if found else ""

        def flaw(scenario: Scenario) -> str:
            if (found := self._evaluation(scenario)) is None:
                return self.tr("No plan")
            return self.tr("Out of date") if scenario.plan_outdated else "" if found.valid else self.tr("Breaks rules")

        figures = FigureColumns(self._evaluation)
        return [
            RowsColumn(self.tr("Scenario"), lambda s: s.name, True, 2.6),
            RowsColumn(
                self.tr("Plan"),
                lambda s: flaw(s) or self.tr("Valid"),
                True,
                tone=lambda s: "warning" if flaw(s) else None,
            ),
            RowsColumn(self.tr("Customers"), lambda s: formats.number(len(s.case.customers))),
            RowsColumn(self.tr("Planning cost"), cost, width=1.4),
            *figures.freshness(),
            figures.co2(),
            figures.trips(),
        ]

    def _keep(self) -> bool:
        project = self.document.project
        name = self.keep(edits.as_scenario(project, tr("Scenario {count}", count=len(project.scenarios) + 1)))
        self._chosen = name or self._chosen
        return bool(name)

    def _open(self) -> None:
        scenario, title = self._scenario(self._chosen), self.tr("Open a scenario")
        if PlanLog.of(self.document).running:
            ask(self, title, self.tr("Wait until planning has ended, or stop it."), (self.tr("OK"),))
            return
        if not edits.is_kept(self.document.project):
            question = self.tr(
                "“{scenario}” will replace the present inputs and plan, which are not kept as a scenario."
            )
            keep = [] if self.document.problems else [self.tr("Keep them first…")]
            answers = [*keep, self.tr("Replace them"), self.tr("Cancel")]
            answer = answers[ask(self, title, question.format(scenario=formats.isolated(scenario.name)), answers)]
            if answer == answers[-1] or (answer in keep and not self._keep()):
                return
        self._chosen = scenario.name
        self.document.edit(title, edits.open_scenario(self.document.project, scenario))

    def _rename(self) -> None:
        title = self.tr("Rename a scenario")
        if not (name := self.ask_name(title, self._chosen)):
            return
        try:
            self.document.edit(title, edits.rename_scenario(self.document.project, self._chosen, name))
        except InputError as error:
            show_error(self, title, error)
        else:
            self._chosen = name

    def _remove(self) -> None:
        self.document.edit(self.tr("Remove a scenario"), edits.remove_scenario(self.document.project, self._chosen))
