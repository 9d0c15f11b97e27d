"""What the user is told when a run ends without a plan, or a solver dies."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from freshroute.model.project import Project
from freshroute.solver.results import SolveResult, Status
from freshroute.ui.translation import translate


def report_setback(parent: QWidget, project: Project, result: SolveResult) -> None:
    """Says nothing after a run that went well, or that the user stopped. The window stays usable."""
    if result.plan is None and result.status is Status.INFEASIBLE:
        headline = translate("planning", "No plan exists that keeps every rule.")
        advice = translate(
            "planning", "Check the trucks, production capacity, storage, delivery windows and CO2 limits."
        )
        if project.plan is not None and project.plan.has_locks:
            advice = translate(
                "planning", "The locks may be the cause: unlock some, or choose Unlock everything, and plan again."
            )
    elif result.failure:
        headline = translate("planning", "The solver failed before it found a plan.")
        if result.plan is not None:
            headline = translate("planning", "The solver failed. The best plan so far is kept.")
        advice = result.failure
    elif result.plan is None and not result.stopped:
        headline = translate("planning", "Time ran out before a plan was found.")
        advice = translate("planning", "One may still exist. Choose a longer time and plan again.")
    else:
        return
    title = translate("planning", "Plan")
    box = QMessageBox(QMessageBox.Icon.Warning, title, f"{headline}\n\n{advice}", QMessageBox.StandardButton.Ok, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
