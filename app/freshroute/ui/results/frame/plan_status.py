"""What every result page says about the plan: its cost, whether it is current, and the rules that it breaks."""

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QPushButton, QSizePolicy, QWidget

from freshroute.model.editing import plan_edits
from freshroute.model.editing.lateness import has_windows
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import BrokenRule, Rule
from freshroute.text.translation import plural, tr
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import cost_change, late_stops_text
from freshroute.ui.state.document import Document
from freshroute.ui.state.plan_log import PlanLog
from freshroute.ui.state.selection import Selection
from freshroute.ui.widgets.basics import PlainLabel, heading
from freshroute.ui.widgets.layouts import Stretch, hbox
from freshroute.ui.widgets.rows_table import RowsColumn, RowsTable

_MOST_RULES_IN_VIEW = 3


class PlanBanner(QWidget):
    """One line of fixed height, so that nothing below it jumps while the user edits."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._log = document, PlanLog.of(document)
        self._tone: theme.Tone = "good"
        self._icon = QLabel()
        self.verdict, self.note, self.cost, self.change = heading(scale=1), PlainLabel(), heading(scale=1), PlainLabel()
        self.late = heading(scale=1)
        self.note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.plan_again = QPushButton(self.tr("Plan again"))
        self.plan_again.clicked.connect(self._log.plan_requested)
        self.make_enough = QPushButton(self.tr("Make enough"))
        self.make_enough.setToolTip(self.tr("Raise production by what the plant lacks for these trips"))
        self.make_enough.clicked.connect(self._cover_shipments)
        state = (self._icon, self.verdict, self.late, Stretch(self.note))
        hbox(
            *state,
            self.make_enough,
            self.plan_again,
            self.change,
            self.cost,
            on=self,
            margins=(10, 0, 10, 0),
            spacing=10,
        )
        self.setFixedHeight(self.plan_again.sizeHint().height() + 10)
        self.setAccessibleName(self.tr("State of the plan"))

    def refresh(self, evaluation: Evaluation) -> None:
        case, outdated = self._document.case, self._document.project.plan_outdated
        late = evaluation.late_stops
        icon, self._tone, verdict, note = self._state(evaluation, late)
        self._icon.setPixmap(theme.icon(icon, self._tone).pixmap(18))
        self.verdict.say(verdict)
        self.late.say(late_stops_text(evaluation, late), "warning" if late else "muted")
        self.late.setVisible(has_windows(case))
        self.note.say(note)
        self.note.setToolTip(formats.tooltip(note))
        self.cost.say(tr("Planning cost {price}", price=formats.money(evaluation.robust_cost, case.currency)))
        self.plan_again.setVisible((outdated or not evaluation.valid) and not self._log.running)
        lacking = any(rule.rule is Rule.PLANT_STOCK for rule in evaluation.broken)
        helps = lacking and plan_edits.cover_shipments(case, self._log.plan) is not self._log.plan
        self.make_enough.setVisible(helps and not self._log.running)
        self._show_change(evaluation)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(theme.tint(self._tone, 0.3))
            painter.setBrush(theme.tint(self._tone, 0.08 if self._tone == "good" else 0.18))
            painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)

    def _state(self, evaluation: Evaluation, late: int) -> tuple[str, theme.Tone, str, str]:
        by_hand = self.tr("Changed by hand.") if self._log.origin.overruling else ""
        if self._log.running:
            note = self.tr("This is the earlier plan. It cannot be changed until planning ends.")
            return "timer-sand", "accent", self.tr("Planning…"), note
        if self._document.project.plan_outdated:
            note = self.tr("The inputs have changed since this plan was made.")
            return "history", "warning", self.tr("Out of date"), note
        if count := len(evaluation.causes):
            verdict = plural("Breaks {count} rule", "Breaks {count} rules", count)
            return "alert-circle-outline", "error", verdict, by_hand
        if late:
            return "clock-alert-outline", "warning", self.tr("Keeps every rule"), by_hand
        return "check-circle-outline", "good", self.tr("Keeps every rule"), by_hand

    def _show_change(self, evaluation: Evaluation) -> None:
        case, overruling = self._document.case, self._log.origin.overruling
        self.change.setVisible(overruling is not None)
        if overruling is None:
            return
        last = evaluation.robust_cost - overruling.previous_cost
        text = tr("Last change {cost_change}", cost_change=cost_change(last, case))
        if overruling.previous_cost != overruling.original_cost:
            in_all = cost_change(evaluation.robust_cost - overruling.original_cost, case)
            text = tr("{text}, all changes {in_all}", text=text, in_all=in_all)
        # A saving that comes from breaking a rule is no good news.
        self.change.say(text, "error" if last > 0.005 else "good" if last < -0.005 and evaluation.valid else None)
        self.change.setToolTip(formats.tooltip(overruling.last_change))

    def _cover_shipments(self) -> None:
        if (plan := self._document.plan) is not None:
            self._log.overrule(self.tr("Make enough"), plan_edits.cover_shipments(self._document.case, plan))


class BrokenRules(RowsTable[BrokenRule]):
    """Hidden while there are none. Choosing one selects its period, trip and customer."""

    def __init__(self, selection: Selection) -> None:
        super().__init__("")
        self._selection = selection
        self.setAccessibleName(self.tr("Broken rules"))
        self.horizontalHeader().hide()
        self.chosen.connect(self._select)

    def refresh(self, broken: tuple[BrokenRule, ...]) -> None:
        icon = theme.icon("alert-circle-outline", "error")
        # The mark keeps a message that starts with a right-to-left name reading from the left.
        column = RowsColumn[BrokenRule](self.accessibleName(), lambda rule: f"\u200e{rule}", True, mark=lambda _: icon)
        self.fill([column], broken)
        self.setFixedHeight(self.height_for(min(len(broken), _MOST_RULES_IN_VIEW)))
        self.setVisible(bool(broken))

    def _select(self, rule: BrokenRule) -> None:
        if rule.route is not None:
            self._selection.select(rule.route, rule.site)
        elif rule.period is not None:
            self._selection.select_site(rule.site, rule.period)
