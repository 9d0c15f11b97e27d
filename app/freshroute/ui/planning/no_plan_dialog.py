"""The dialog that says why there is no plan, and offers the changes that give one."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QMessageBox,
    QProgressBar,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from freshroute.analysis.no_plan import Explanation, Fix, explain, least_shortage
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.editing.case_edits import with_case
from freshroute.solver.data.results import SolveResult, Status
from freshroute.solver.data.settings import RunSettings
from freshroute.text.translation import plural, tr
from freshroute.ui.jobs.job import Job, News
from freshroute.ui.jobs.runner import JobRunner
from freshroute.ui.look import formats, theme
from freshroute.ui.planning.run import plan_to_go_on_from
from freshroute.ui.state.document import Document
from freshroute.ui.state.plan_log import PlanLog
from freshroute.ui.widgets.basics import PlainLabel, dialog_buttons
from freshroute.ui.widgets.fitting import size_for_screen
from freshroute.ui.widgets.layouts import Stretch, hbox, panel, scrolling, vbox
from freshroute.ui.widgets.messages import ask, inform
from freshroute.ui.widgets.progress_dialog import run_task

_SECONDS = 15.0
_SHORTAGE_SECONDS = 15.0
_MOST_REASONS = 5
_LEFT_TO_RIGHT = "\u200e"  # keeps a sentence that starts with a right-to-left name reading from the left


def show_why_not(
    parent: QWidget | None, document: Document, result: SolveResult, *, repairing: bool = False
) -> "WhyNotDialog":
    """For a run on the document's present project that ended without a plan. Returns at once."""
    dialog = WhyNotDialog(parent, document, proven=result.status is Status.INFEASIBLE, repairing=repairing)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()
    return dialog


class WhyNotDialog(QDialog):
    def __init__(self, parent: QWidget | None, document: Document, proven: bool, repairing: bool = False) -> None:
        super().__init__(parent)
        self._repairing = repairing
        self._document, self._case, self._start = document, document.case, plan_to_go_on_from(document.project)
        self.explanation = Explanation(proven=proven, with_locks=bool(self._start and self._start.has_locks))
        self.apply_buttons: list[QPushButton] = []
        self.setWindowTitle(self.tr("Why is there no plan?"))
        self._icon, self.headline = QLabel(), PlainLabel(scale=1.2, wrap=True)
        self._body = scrolling(QWidget())
        self._body.setAccessibleName(self.tr("Reasons and changes"))
        self._progress = self._progress_row()
        top = hbox(self._icon, Stretch(self.headline))
        vbox(
            top, Stretch(self._body), self._progress, self._button_box(), on=self, margins=(18, 16, 18, 14), spacing=12
        )
        size_for_screen(self, 760, 520)
        self._runner = JobRunner(self, "why not", hold=self._is_pressed)
        self._runner.progressed.connect(self._take_news)
        self._runner.finished.connect(self._take_explanation)
        self._runner.failed.connect(self._take_failure)
        self._job = self._runner.start(partial(_inquire, self._case, self._start, proven))
        self.destroyed.connect(self._job.cancel)
        self._show()

    @property
    def searching(self) -> bool:
        return self._runner.running

    def done(self, result: int) -> None:
        self._runner.abandon()
        super().done(result)

    def _progress_row(self) -> QWidget:
        bar, text = QProgressBar(maximum=0), self.tr("Looking for the least change…")
        bar.setFixedSize(120, 8)
        bar.setAccessibleName(text)
        return panel(hbox(bar, Stretch(PlainLabel(text, "muted"))))

    def _button_box(self) -> QDialogButtonBox:
        box = dialog_buttons(self, "Close")
        box.button(QDialogButtonBox.StandardButton.Close).setDefault(True)
        role = QDialogButtonBox.ButtonRole.ResetRole
        self.shortage_button = box.addButton(self.tr("Show the plan with the least &shortage"), role)
        self.shortage_button.setToolTip(self.tr("Keeps every limit and leaves some demand unmet. Not a valid plan."))
        self.shortage_button.clicked.connect(self._offer_least_shortage)
        self.copy_button = box.addButton(self.tr("C&opy text"), role)
        self.copy_button.clicked.connect(lambda: QApplication.clipboard().setText(str(self.explanation)))
        return box

    def _is_pressed(self) -> bool:
        """A button must not be replaced between its press and its release."""
        return any(button.isDown() for button in self.apply_buttons)

    def _take_news(self, news: News) -> None:
        if news.partial is not None and news.partial is not self.explanation and not self._is_pressed():
            self._take_explanation(news.partial)

    def _take_failure(self, cause: str) -> None:
        """What has been found so far still holds."""
        self._take_explanation(replace(self._job.news.partial or self.explanation, failure=cause))

    def _take_explanation(self, explanation: Explanation) -> None:
        self.explanation = explanation
        self._show()

    def _show(self) -> None:
        found = self.explanation
        icon = theme.icon("close-octagon-outline", "error") if found.proven else theme.icon("timer-sand", "warning")
        self._icon.setPixmap(icon.pixmap(28))
        self.headline.setText(found.headline)
        self._progress.setVisible(self.searching)
        self.shortage_button.setVisible(found.plan is None)
        self.apply_buttons = []
        layout = vbox(spacing=8)
        self._add_suspects(layout)
        self._add_reasons(layout)
        self._add_fixes(layout)
        layout.addStretch()
        position = self._body.verticalScrollBar().value()
        self._body.setWidget(panel(layout, (0, 0, 4, 0)))
        self._body.verticalScrollBar().setValue(position)

    def _add_suspects(self, layout: QVBoxLayout) -> None:
        if suspects := self.explanation.suspects:
            layout.addWidget(PlainLabel(self.tr("Check these inputs first"), scale=1))
            for suspect in suspects[:_MOST_REASONS]:
                layout.addLayout(_row("alert-outline", "warning", suspect))
            layout.addSpacing(8)

    def _add_reasons(self, layout: QVBoxLayout) -> None:
        if not (reasons := self.explanation.reasons):
            return
        layout.addWidget(PlainLabel(self.tr("Why") if self.explanation.proven else self.tr("Likely cause"), scale=1))
        for reason in reasons[:_MOST_REASONS]:
            layout.addLayout(_row("alert-circle-outline", "error", reason.sentence))
        if rest := reasons[_MOST_REASONS:]:
            names = ", ".join(formats.isolated(reason.customer or reason.period or "") for reason in rest)
            more = PlainLabel(
                plural(
                    "And {count} more: {names}",
                    "And {count} more: {names}",
                    len(rest),
                    names=formats.shortened(names, 200),
                ),
                wrap=True,
            )
            more.setIndent(26)
            more.setToolTip(formats.tooltip(*(reason.sentence for reason in rest[: 4 * _MOST_REASONS])))
            layout.addWidget(more)
        layout.addSpacing(8)

    def _add_fixes(self, layout: QVBoxLayout) -> None:
        found = self.explanation
        if found.plan is not None:
            row = _row("check-circle-outline", "good", self.tr("A plan that keeps every rule has been found."))
            go_on = partial(self._plan_from, self.tr("Plan"), self._case, found.plan)
            self._add_choice(layout, row, self.tr("Plan again from it"), go_on)
        elif found.fixes:
            one, any_one = self.tr("This change gives a plan"), self.tr("Any one of these changes gives a plan")
            layout.addWidget(PlainLabel(one if len(found.fixes) == 1 else any_one, scale=1))
            for fix in found.fixes:
                row = _row("check-circle-outline", "good", str(fix))
                self._add_choice(layout, row, self.tr("Apply and plan again"), partial(self._apply, fix))
        elif found.untested_fix:
            layout.addWidget(PlainLabel(self.tr("Start with this (not tested; more may be needed)"), scale=1))
            layout.addLayout(_row("help-circle-outline", "muted", found.untested_fix))
        elif not self.searching and not found.failure:
            layout.addWidget(PlainLabel(self.tr("No change that gives a plan was found in the time."), wrap=True))
        if found.failure:
            failure = tr("The search for a change failed: {failure}", failure=found.failure)
            layout.addLayout(_row("alert-outline", "warning", failure))

    def _add_choice(self, layout: QVBoxLayout, row: QHBoxLayout, text: str, choose: Callable[[], None]) -> None:
        button = QPushButton(text, autoDefault=False)
        button.setToolTip(self.tr("Undo takes this back"))
        button.clicked.connect(lambda: choose())
        row.addWidget(button, alignment=Qt.AlignmentFlag.AlignTop)
        layout.addLayout(row)
        self.apply_buttons.append(button)

    def _apply(self, fix: Fix) -> None:
        description, (case, start) = self.tr("Apply the suggested change"), fix.apply(self._case, self._start)
        if not self._repairing:
            self._plan_from(description, case, fix.plan)
            return
        # The plan that tested the change would replace every sheet.
        self._document.edit(description, with_case(replace(self._document.project, plan=start), case))
        self.accept()
        PlanLog.of(self._document).plan_requested.emit()

    def _plan_from(self, description: str, case: Case, plan: Plan) -> None:
        """The plan that proved the change comes with it, so planning cannot end empty-handed again."""
        log = PlanLog.of(self._document)
        self._take(description, case, plan)
        log.plan_requested.emit()

    def _take(self, description: str, case: Case, plan: Plan) -> None:
        self._document.edit(description, replace(self._document.project, case=case, plan=plan, plan_outdated=False))
        self.accept()

    def _offer_least_shortage(self) -> None:
        title, case, start = self.tr("Plan with the least shortage"), self._case, self._start
        # The list tells "none found" from Cancel.
        outcome = run_task(
            self,
            self.tr("Looking for the plan with the least shortage…"),
            lambda job: [least_shortage(case, RunSettings(start=start, time_limit=_SHORTAGE_SECONDS), job.cancelled)],
        )
        if outcome is None:
            return
        if (found := outcome[0]) is None:
            text = self.tr("No plan was found even with demand left unmet. A limit or a lock has to change.")
            inform(self, title, text)
        elif ask(self, title, found.label, [self.tr("Show it"), self.tr("Cancel")], icon=QMessageBox.Icon.Warning) == 0:
            self._take(title, case, found.plan)


def _inquire(case: Case, start: Plan | None, proven: bool, job: Job) -> Explanation:
    return explain(
        case,
        start=start,
        time_limit=_SECONDS,
        proven=proven,
        on_progress=lambda found: job.report(partial=found),
        should_stop=job.cancelled,
    )


def _row(icon: str, tone: theme.Tone, sentence: str) -> QHBoxLayout:
    mark, text = QLabel(), PlainLabel(_LEFT_TO_RIGHT + sentence, wrap=True)
    mark.setPixmap(theme.icon(icon, tone).pixmap(18))
    text.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute | Qt.AlignmentFlag.AlignTop)
    text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    row = hbox(spacing=8)
    row.addWidget(mark, alignment=Qt.AlignmentFlag.AlignTop)
    row.addWidget(text, stretch=1)
    return row
