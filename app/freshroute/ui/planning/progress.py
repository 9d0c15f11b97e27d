"""A run's progress and best cost, for the status bar."""

from PySide6.QtWidgets import QProgressBar, QWidget

from freshroute.solver.data.results import SolveResult, Status
from freshroute.text.translation import tr
from freshroute.ui.look import formats
from freshroute.ui.look.plan_text import freshness_text
from freshroute.ui.planning.run import Run
from freshroute.ui.widgets.basics import PlainLabel
from freshroute.ui.widgets.layouts import SPRING, hbox

_STEPS = 1000


class RunProgress(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.label, self.bar = PlainLabel(), QProgressBar(maximum=_STEPS, textVisible=False)
        self.bar.setFixedSize(160, 12)
        self.bar.setAccessibleName(self.tr("Planning time used"))
        self.label.setAccessibleName(self.tr("Planning progress"))
        hbox(SPRING, self.label, self.bar, on=self, margins=(0, 0, 6, 0))
        self.clear()

    def clear(self) -> None:
        self.label.clear()
        self.bar.hide()

    def show_run(self, run: Run, stopping: bool) -> None:
        used, best = min(run.seconds, run.time_limit), run.best.evaluation
        parts = [] if run.to_repair is None else [self.tr("Repairing")]
        if best is not None:
            cost = formats.money(best.robust_cost, run.project.case.currency)
            parts.append(tr("Best so far {cost}", cost=cost))
        if best is not None and run.goal != "cost" and run.to_repair is None:
            parts.append(tr("freshness {freshness}", freshness=freshness_text(best)))
        if stopping:
            parts.append(self.tr("Stopping…"))
        elif run.latest.message or best is None:
            parts.append(run.latest.message or self.tr("Looking for a first plan…"))
        time = self.tr("{used} s") if run.until_settled else self.tr("{used} of {time_limit} s")
        parts.append(time.format(used=formats.number(used, 0), time_limit=formats.number(run.time_limit, 0)))
        self.label.say("  ·  ".join(parts))
        self.bar.setValue(round(_STEPS * used / run.time_limit))
        self.bar.setVisible(not run.until_settled)

    def show_result(self, result: SolveResult) -> None:
        """Speaks of the run, not of the plan, which may change afterwards."""
        if result.status is Status.INFEASIBLE:
            text = self.tr("Last run: no plan exists")
        elif result.plan is None:
            text = self.tr("Last run: stopped with no plan") if result.stopped else self.tr("Last run: no plan found")
        else:
            text = (
                self.tr("Last run: stopped after {seconds} s") if result.stopped else self.tr("Last run: {seconds} s")
            )
        self.label.say(text.format(seconds=formats.number(result.seconds, 0)), "muted" if result.plan else "error")
        self.bar.hide()
