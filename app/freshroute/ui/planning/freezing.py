"""Asks up to which day the plan is handed out or driven, and locks it that far."""

from bisect import bisect_right
from datetime import timedelta

from PySide6.QtWidgets import QInputDialog, QWidget

from freshroute.dispatch.assignment import dispatched
from freshroute.model.editing.dispatch_edits import days_of, freeze_days, freeze_periods
from freshroute.text.translation import tr
from freshroute.ui.look import formats
from freshroute.ui.look.translation import translate
from freshroute.ui.state import days as calendar
from freshroute.ui.state.document import Document
from freshroute.ui.state.plan_log import PlanLog
from freshroute.ui.state.replay import Replay
from freshroute.ui.widgets.messages import ask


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
    today = max(0, bisect_right(days, calendar.today()) - 1)
    name, accepted = QInputDialog.getItem(parent, title, question, names, today, editable=False)
    if accepted:
        last = names.index(name)
        frozen = (
            freeze_days(case, dispatched(case, log.plan), days[last]) if days else freeze_periods(case, log.plan, last)
        )
        log.overrule(tr("Freeze up to {name}", name=name), frozen)


def settle_past_days(parent: QWidget, document: Document) -> bool:
    """Planning would otherwise change what is made and driven already. False if the user would rather not plan."""
    log, case, day = PlanLog.of(document), document.case, calendar.day_at_hand(document.case)
    if day is None or document.plan is None:
        return True
    Replay.of(document).wait(parent)
    if (evaluation := log.evaluation) is None:
        return True
    yesterday = calendar.today() - timedelta(1)
    frozen = freeze_days(case, log.plan, yesterday)
    broken = any(rule.period is not None and rule.period < day.period for rule in evaluation.broken)
    if frozen == log.plan or broken:  # locked, a broken rule would leave no plan at all
        return True
    text = tr(
        "Keep the days up to {day} as they were planned? If not, what is made and driven already may change.",
        day=formats.day(yesterday),
    )
    answer = ask(parent, tr("Plan again"), text, (tr("Keep the past days"), tr("Plan them too"), tr("Cancel")))
    if answer == 0:
        log.overrule(tr("Freeze up to {yesterday}", yesterday=formats.day(yesterday)), frozen)
    return answer != 2
