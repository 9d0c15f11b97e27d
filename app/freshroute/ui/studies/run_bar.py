"""The controls that start, follow and stop a study."""

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QComboBox, QProgressBar, QPushButton, QSizePolicy, QWidget

from freshroute.ui.jobs.job import News
from freshroute.ui.jobs.runner import JobRunner
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import time_limit_text
from freshroute.ui.widgets.basics import PlainLabel
from freshroute.ui.widgets.layouts import FLUSH, Stretch, hbox

_STEPS = 1000
_TIME_LIMITS = (3, 5, 10, 30, 60, 120, 300, 600, 1800)


class RunBar(QWidget):
    """`time_text` words a choice of time limit, such as "{time} for each point"; `setting` remembers the choice."""

    def __init__(self, run: JobRunner, start: QPushButton, time_text: str, setting: str, seconds: int) -> None:
        super().__init__()
        self._run, self._setting, self._allowed = run, setting, False
        self.start, self.stop = start, QPushButton(theme.icon("stop"), self.tr("Stop"))
        self.start.setIcon(theme.icon("play", "good"))
        self.stop.clicked.connect(run.stop)
        self.time_limit = QComboBox()
        self.time_limit.setAccessibleName(self.tr("Time limit"))
        self.time_limit.setToolTip(self.tr("More time gives steadier figures, above all with many customers."))
        for limit in _TIME_LIMITS:
            self.time_limit.addItem(time_text.format(time=time_limit_text(limit)), limit)
        saved = str(QSettings().value(setting))
        self.time_limit.setCurrentIndex(_TIME_LIMITS.index(next((s for s in _TIME_LIMITS if str(s) == saved), seconds)))
        self.time_limit.activated.connect(self._remember)
        self.bar, self.note = QProgressBar(maximum=_STEPS, textVisible=False), PlainLabel()
        self.bar.setFixedSize(120, 12)
        self.bar.setAccessibleName(self.tr("Progress"))
        self.note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.row = hbox(self.start, self.time_limit, self.stop, self.bar, Stretch(self.note), on=self, margins=FLUSH)
        run.progressed.connect(self._show_news)
        run.state_changed.connect(self._enable)
        self._enable()

    @property
    def seconds(self) -> float:
        return float(self.time_limit.currentData())

    def show_state(self, may_start: bool, note: str = "", tone: theme.Tone = "muted") -> None:
        """During a run its progress is shown instead of the note."""
        self._allowed = may_start
        self._enable()
        if not self._run.running:
            self._say(note, tone)

    def _enable(self) -> None:
        running = self._run.running
        self.start.setEnabled(self._allowed and not running)
        self.time_limit.setEnabled(not running)
        self.stop.setEnabled(running and not self._run.stopping)
        self.bar.setVisible(running)
        if not running:
            self.bar.setValue(0)

    def _show_news(self, news: News) -> None:
        self.bar.setValue(round(_STEPS * min(1.0, news.share or 0.0)))
        self._say(self.tr("Stopping…") if self._run.stopping else news.text or self.tr("Starting…"), "muted")

    def _say(self, text: str, tone: theme.Tone) -> None:
        self.note.say(text, tone)
        self.note.setToolTip(formats.tooltip(text))

    def _remember(self) -> None:
        QSettings().setValue(self._setting, self.time_limit.currentData())
