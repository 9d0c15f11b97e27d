"""The commands that print or export the plan. What they need loads only when one is used."""

from collections.abc import Callable, Collection
from datetime import date
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QWidget

from freshroute.files.disk import write_bytes
from freshroute.model.data.project import Project
from freshroute.model.evaluation.results import Evaluation
from freshroute.reports.sheet_choice import SheetName
from freshroute.text.translation import tr
from freshroute.ui.state.document import Document
from freshroute.ui.state.replay import Replay
from freshroute.ui.state.selection import Selection
from freshroute.ui.widgets.basics import make_action
from freshroute.ui.widgets.file_target import save_export
from freshroute.ui.widgets.messages import inform


def show_sheets(
    parent: QWidget,
    project: Project,
    evaluation: Evaluation,
    period: int | None,
    only: Collection[SheetName] | None = None,
    day: date | None = None,
) -> None:
    from freshroute.ui.printing.route_sheets_dialog import RouteSheetsDialog

    dialog = RouteSheetsDialog(parent, project, evaluation, period, only, day)
    if dialog.refresh():
        dialog.exec()
    dialog.deleteLater()


class PrintActions(QObject):
    """`actions` belong in the File menu, and `route_sheets` on the toolbar too."""

    def __init__(self, parent: QWidget, document: Document, current_period: Callable[[], int | None]) -> None:
        super().__init__(parent)
        self._window, self._document = parent, document
        self.route_sheets = make_action(
            self,
            self.tr("Route s&heets…"),
            "printer-outline",
            lambda: self.show_route_sheets(current_period()),
            QKeySequence.StandardKey.Print,
            tip=self.tr("Preview, print or save route sheets, production sheets and delivery notes"),
        )
        self.workbook = make_action(
            self,
            self.tr("Export the &plan to Excel…"),
            "file-excel-outline",
            self._export_workbook,
            tip=self.tr("Production, deliveries, trips, stock, costs and CO2 in one workbook"),
        )
        self.map = make_action(
            self,
            self.tr("Expor&t the map…"),
            "map-outline",
            self._export_map,
            tip=self.tr("A page with every period's routes that opens in any browser, with no internet"),
        )
        tip = self.tr("The selected trip, or else the period's trips, for a satnav or a phone")
        self.gpx = make_action(
            self, self.tr("Export routes as &GPX…"), "navigation-variant-outline", self._export_gpx, tip=tip
        )
        self.actions = [self.route_sheets, self.workbook, self.map, self.gpx]
        document.plan_changed.connect(self._follow_plan)
        self._follow_plan()

    def _follow_plan(self) -> None:
        for action in (self.route_sheets, self.workbook, self.gpx):
            action.setEnabled(self._document.plan is not None)

    def _evaluation(self, title: str) -> Evaluation | None:
        Replay.of(self._document).wait(self._window)
        evaluation = self._document.evaluation
        if evaluation is None:
            text = (
                self.tr(
                    "The inputs have mistakes, so the plan's times and loads cannot be worked out. Mend them first."
                )
                if self._document.problems
                else self.tr("The plan no longer fits the inputs. Press Plan first.")
            )
            inform(self._window, title, text)
        return evaluation

    def show_route_sheets(self, period: int | None, day: date | None = None) -> None:
        if (evaluation := self._evaluation(self.tr("Route sheets"))) is not None:
            show_sheets(self._window, self._document.project, evaluation, period, day=day)

    def _export_workbook(self) -> None:
        title, project = self.tr("Export the plan to Excel"), self._document.project
        if (evaluation := self._evaluation(title)) is None:
            return

        def write(path: Path) -> None:
            from freshroute.reports.workbooks.plan import write_plan_workbook
            from freshroute.ui.printing.paper import preferred_paper

            write_plan_workbook(project.case, evaluation, path, outdated=project.plan_outdated, paper=preferred_paper())

        name = tr("{case} plan", case=project.case.name)
        save_export(self._window, title, name, self.tr("Excel workbook"), ".xlsx", write)

    def _export_map(self) -> None:
        title, project = self.tr("Export the map"), self._document.project
        evaluation = None if project.plan is None else self._evaluation(title)
        if project.plan is not None and evaluation is None:
            return

        def write(path: Path) -> None:
            from freshroute.reports.export import export_map

            export_map(project.case, evaluation, path, outdated=project.plan_outdated)

        name = tr("{case} map", case=project.case.name)
        save_export(self._window, title, name, self.tr("Web page"), ".html", write)

    def _export_gpx(self) -> None:
        title, case, selection = self.tr("Export routes as GPX"), self._document.case, Selection.of(self._document)
        if (evaluation := self._evaluation(title)) is None:
            return
        trips = [trip for trip in evaluation.trips_in(selection.period) if selection.route in (None, trip.route)]

        def write(path: Path) -> None:
            from freshroute.reports.navigation import gpx_of

            write_bytes(path, gpx_of(case, trips))

        which = (
            (trips[0].vehicle or tr("trip {number}", number=trips[0].number)) if len(trips) == 1 else self.tr("routes")
        )
        name = f"{case.name} {case.periods[selection.period].name} {which}"
        save_export(self._window, title, name, self.tr("GPX file"), ".gpx", write)
