"""The frame of a study page: built when first shown, and refreshed only while in view."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QInputDialog, QPushButton, QVBoxLayout, QWidget

from freshroute.model.data.case import Case
from freshroute.model.data.scenario import Scenario
from freshroute.model.editing.scenario_edits import free_name, keep_scenario
from freshroute.text.translation import tr
from freshroute.ui.jobs.runner import JobRunner
from freshroute.ui.look import formats, theme
from freshroute.ui.look.translation import translate
from freshroute.ui.printing.paper import preferred_paper
from freshroute.ui.state.document import Document
from freshroute.ui.state.replay import Replay
from freshroute.ui.widgets.basics import delay
from freshroute.ui.widgets.file_target import save_export
from freshroute.ui.widgets.messages import ask
from freshroute.ui.widgets.progress_dialog import BREATH_MS, is_large

_MOST_NAME_CHARACTERS = 80


class StudyPage(QWidget):
    """Subclasses give `build` and `refresh`, and extend `forget`. `run` is for work that needs the solver."""

    icon = ""

    def __init__(self, parent: QWidget | None, document: Document, title: str) -> None:
        super().__init__(parent)
        self.document, self.title, self.run = document, title, JobRunner(self, "study")
        self.failure = self.note = ""  # why the last run failed, and a line for beside the controls
        self.setAccessibleName(title)
        self.run.failed.connect(self.take_failure)
        self._soon = delay(self, 0, self._catch_up)
        self._later = delay(self, BREATH_MS, self._catch_up)
        for signal in (document.plan_changed, theme.changed(), self.run.state_changed, Replay.of(document).finished):
            signal.connect(self.mark_stale)
        document.loaded.connect(self.run.abandon)
        document.loaded.connect(self.forget)

    def applies_to(self, case: Case) -> bool:
        """The window lists the page only for such a case."""
        return True

    def build(self, layout: QVBoxLayout) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        raise NotImplementedError

    def forget(self) -> None:
        """Another project was opened, or another run begins."""
        self.failure = self.note = ""

    def take_failure(self, cause: str) -> None:
        self.failure = cause

    def shut_down(self) -> None:
        self.run.shut_down()

    def mark_stale(self) -> None:
        self._soon.start()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self.layout() is None:
            self.build(QVBoxLayout(self))
        self._later.start() if is_large(self.document.case) else self._catch_up()

    def button(self, text: str, icon: str, act: Callable[[], object], tip: str = "") -> QPushButton:
        button = QPushButton(theme.icon(icon), text)
        button.setToolTip(formats.tooltip(tip))
        button.clicked.connect(lambda: act())
        return button

    def export_button(self, act: Callable[[], object]) -> QPushButton:
        tip = translate("studies", "Save these figures and charts as a workbook")
        return self.button(translate("studies", "Export to Excel…"), "microsoft-excel", act, tip)

    def keep_button(self, act: Callable[[], object], tip: str) -> QPushButton:
        return self.button(translate("studies", "Keep as a scenario…"), "bookmark-plus-outline", act, tip)

    def export(self, subject: str, write: Callable[..., None]) -> None:
        """`write` takes the path, and the `paper` by name."""
        name = " - ".join(filter(None, (self.document.case.name, subject)))
        title, kind = translate("studies", "Export to Excel"), translate("studies", "Excel workbook")
        save_export(self, title, name, kind, ".xlsx", partial(write, paper=preferred_paper()))

    def ask_name(self, title: str, suggested: str) -> str:
        """Empty if the user cancels."""
        name, accepted = QInputDialog.getText(self, title, translate("studies", "Name:"), text=suggested)
        return " ".join(name.split())[:_MOST_NAME_CHARACTERS].strip() if accepted else ""

    def keep(self, scenario: Scenario) -> str:
        """Asks for a name and keeps the scenario under it. Returns the name, or nothing if the user cancels."""
        title = translate("studies", "Keep as a scenario")
        name = self.ask_name(title, free_name(self.document.project, scenario.name))
        if any(kept.name == name for kept in self.document.project.scenarios):
            question = translate("studies", "There is already a scenario named “{name}”. Replace it?")
            answers = (translate("studies", "Replace"), translate("studies", "Cancel"))
            name = "" if ask(self, title, question.format(name=formats.isolated(name)), answers) else name
        if name:
            self.document.edit(title, keep_scenario(self.document.project, replace(scenario, name=name)))
            self.note = tr("“{name}” is on the Scenarios page.", name=formats.isolated(name))
        return name

    def _catch_up(self) -> None:
        if self.isVisible() and Replay.of(self.document).prepare():
            self.refresh()
