"""What the user is told when a run ends without a plan, or a solver dies."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from freshroute.model.data.project import Project
from freshroute.solver.data.results import SolveResult
from freshroute.ui.look.translation import translate
from freshroute.ui.planning.no_plan_dialog import show_why_not
from freshroute.ui.state.document import Document


def report_setback(
    parent: QWidget, document: Document, started_from: Project, result: SolveResult, *, repairing: bool = False
) -> None:
    """Says nothing after a run that went well, or that the user stopped. Returns at once."""
    if result.failure:
        headline = translate("planning", "The solver failed before it found a plan.")
        if result.plan is not None:
            headline = translate("planning", "The solver failed. The best plan so far is kept.")
        advice = result.failure
    elif result.plan is not None or result.stopped:
        return
    elif (document.case, document.plan) == (started_from.case, started_from.plan):
        show_why_not(parent, document, result, repairing=repairing)
        return
    else:
        headline = translate("planning", "No plan was found.")
        advice = translate("planning", "The inputs or the locks have changed since the run began. Plan again.")
    title = translate("planning", "Plan")
    box = QMessageBox(QMessageBox.Icon.Warning, title, f"{headline}\n\n{advice}", QMessageBox.StandardButton.Ok, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
