"""The questions that keep changes by hand from being lost."""

from typing import Literal

from PySide6.QtWidgets import QApplication, QWidget

from freshroute.model.data.project import Project
from freshroute.model.editing.hand_changes import HandChanges
from freshroute.text.shown import and_more
from freshroute.text.translation import tr
from freshroute.ui.look import formats
from freshroute.ui.look.translation import translate
from freshroute.ui.widgets.messages import ask

_MOST_LISTED = 8


def ask_to_keep(parent: QWidget, project: Project, changes: HandChanges) -> Literal["keep", "drop", "cancel"]:
    parts = [
        translate("planning", "Keep your changes by hand? Planning again may undo them, unless they are locked."),
        _listed(project, changes),
        translate("planning", "Keeping them locks these trips and lots, and plans the rest around them."),
    ]
    if changes.removals:
        parts[-1] += " " + translate("planning", "Where something was taken out, the whole period is locked.")
    answers = (
        translate("planning", "Keep my changes"),
        translate("planning", "Plan freely"),
        translate("planning", "Cancel"),
    )
    answer = ask(parent, translate("planning", "Plan again"), "\n\n".join(parts), answers)
    return "keep" if answer == 0 else "drop" if answer == 1 else "cancel"


def may_replace(project: Project, changes: HandChanges) -> bool:
    parts = [
        translate("planning", "That plan lacks your changes by hand:"),
        _listed(project, changes),
        translate("planning", "To get one that has them, lock them and search again."),
    ]
    answers = (translate("planning", "Open it anyway"), translate("planning", "Keep my plan"))
    title = translate("planning", "Open another plan")
    return ask(QApplication.activeWindow(), title, "\n\n".join(parts), answers) == 0


def _listed(project: Project, changes: HandChanges) -> str:
    assert project.plan is not None
    routes, periods = project.plan.routes, project.case.periods
    lines = []
    for index in changes.trips[:_MOST_LISTED]:
        period = routes[index].period
        number = sum(route.period == period for route in routes[: index + 1])
        trip = tr("{period}: trip {number}", period=formats.isolated(period), number=number)
        lines.append(" · ".join(filter(None, (trip, formats.isolated(routes[index].vehicle or "")))))
    for text, indexes in (
        (translate("planning", "{period}: the production lot"), changes.lots),
        (translate("planning", "{period}: a stop or trip taken out"), changes.removals),
    ):
        lines += (text.format(period=formats.isolated(periods[index].name)) for index in indexes)
    if (more := len(changes.trips) + len(changes.lots) + len(changes.removals) - _MOST_LISTED) > 0:
        lines[_MOST_LISTED:] = [and_more(more)]
    return "\n".join(f"•  {line}" for line in lines)
