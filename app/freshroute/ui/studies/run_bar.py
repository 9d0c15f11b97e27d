"""A study on a worker thread, and the controls that start, follow and stop it."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import NamedTuple

from PySide6.QtCore import QObject, QSettings, QTimer, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QProgressBar, QPushButton, QSizePolicy, QWidget

from freshroute.ui.look import formats, theme
from freshroute.ui.widgets.basics import PlainLabel

_TICK_MS = 100
_STEPS = 1000
_SHUTDOWN_SECONDS = 5.0
_TIME_LIMITS = (3, 5, 10, 30, 60, 120, 300, 600, 1800)


class News(NamedTuple):
    """`share` runs from 0 to 1; `partial` is whatever the page can already show."""

    share: float
    text: str
    partial: object = None


Work = Callable[[Callable[[News], None], Callable[[], bool]], object]


class _Job:
    """The thread touches nothing but this, so the page may go at any time."""

    def __init__(self, work: Work) -> None:
        self.news, self.stop = News(0.0, ""), threading.Event()
        self.outcome: Future[object] = Future()
        self.thread = threading.Thread(target=self._run, args=(work,), name="study", daemon=True)
        self.thread.start()

    def _run(self, work: Work) -> None:
        try:
            self.outcome.set_result(work(lambda news: setattr(self, "news", news), self.stop.is_set))
        except Exception as error:
            self.outcome.set_exception(error)


class StudyRun(QObject):
    state_changed = Signal()
    progressed = Signal(object)  # News
    finished = Signal(object)  # what the work returned
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: _Job | None = None
        self._abandoned: list[_Job] = []
        self._ticker = QTimer(self, interval=_TICK_MS)
        self._ticker.timeout.connect(self._tick)

    @property
    def running(self) -> bool:
        return self._job is not None

    @property
    def stopping(self) -> bool:
        return self._job is not None and self._job.stop.is_set()

    def start(self, work: Work) -> None:
        """Runs `work(report, should_stop)`."""
        self._job = _Job(work)
        self._ticker.start()
        self.state_changed.emit()

    def stop(self) -> None:
        if self._job is not None:
            self._job.stop.set()
            self.state_changed.emit()

    def abandon(self) -> None:
        """Stop, and drop the result."""
        if self._job is not None:
            self._job.stop.set()
            self._abandoned.append(self._job)
            self._end()

    def shut_down(self) -> None:
        self.abandon()
        while self._abandoned:
            self._abandoned.pop().thread.join(_SHUTDOWN_SECONDS)

    def _end(self) -> None:
        self._job = None
        self._ticker.stop()
        self.state_changed.emit()

    def _tick(self) -> None:
        if (job := self._job) is None:
            return
        if not job.outcome.done():
            self.progressed.emit(job.news)
            return
        self._end()
        if error := job.outcome.exception():
            self.failed.emit(str(error) or type(error).__name__)
        else:
            self.finished.emit(job.outcome.result())


class RunBar(QWidget):
    """`time_text` words a choice of time limit, such as "{0} for each point"; the choice is remembered in `setting`."""

    def __init__(self, run: StudyRun, start: QPushButton, time_text: str, setting: str, seconds: int) -> None:
        super().__init__()
        self._run, self._setting, self._allowed = run, setting, False
        self.start, self.stop = start, QPushButton(theme.icon("stop"), self.tr("Stop"))
        self.start.setIcon(theme.icon("play", "good"))
        self.stop.clicked.connect(run.stop)
        self.time_limit = QComboBox()
        self.time_limit.setAccessibleName(self.tr("Time limit"))
        self.time_limit.setToolTip(self.tr("More time gives steadier figures, above all with many customers."))
        for limit in _TIME_LIMITS:
            text = self.tr("{0} s").format(limit) if limit < 60 else formats.duration(limit / 3600)
            self.time_limit.addItem(time_text.format(text), limit)
        saved = str(QSettings().value(setting))
        self.time_limit.setCurrentIndex(_TIME_LIMITS.index(next((s for s in _TIME_LIMITS if str(s) == saved), seconds)))
        self.time_limit.activated.connect(self._remember)
        self.bar, self.note = QProgressBar(maximum=_STEPS, textVisible=False), PlainLabel()
        self.bar.setFixedSize(120, 12)
        self.bar.setAccessibleName(self.tr("Progress"))
        self.note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.start, self.time_limit, self.stop, self.bar, self.note):
            self.row.addWidget(widget, stretch=widget is self.note)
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
        self.bar.setValue(round(_STEPS * min(1.0, news.share)))
        self._say(self.tr("Stopping…") if self._run.stopping else news.text or self.tr("Starting…"), "muted")

    def _say(self, text: str, tone: theme.Tone) -> None:
        self.note.say(text, tone)
        self.note.setToolTip(formats.tooltip(text))

    def _remember(self) -> None:
        QSettings().setValue(self._setting, self.time_limit.currentData())
