"""Asks up to which day the plan is handed out, and locks it that far."""

from bisect import bisect_right
from datetime import date

from PySide6.QtWidgets import QInputDialog, QWidget

from freshroute.dispatch.assignment import dispatched
from freshroute.model.editing.dispatch_edits import days_of, freeze_days, freeze_periods
from freshroute.ui.look import formats
from freshroute.ui.look.translation import translate
from freshroute.ui.state.document import Document
from freshroute.ui.state.plan_log import PlanLog


def ask_to_freeze(parent: QWidget, document: Document) -> None:
    """Today is suggested. A case without dates is frozen by period."""
    log, case, days = PlanLog.of(document), document.case, list(days_of(document.case))
    if not log.can_overrule:
        return
    names = [formats.day(day) for day in days] or [period.name for period in case.periods]
    title, question = (
        translate("planning", "Freeze"),
        translate("planning", "Keep the plan as it is up to and including:"),
    )
    today = max(0, bisect_right(days, date.today()) - 1)
    name, accepted = QInputDialog.getItem(parent, title, question, names, today, editable=False)
    if accepted:
        last = names.index(name)
        frozen = (
            freeze_days(case, dispatched(case, log.plan), days[last]) if days else freeze_periods(case, log.plan, last)
        )
        log.overrule(translate("planning", "Freeze up to {0}").format(name), frozen)
