"""Waits for a job behind a dialog with progress and Cancel, which shows only if the wait is long."""

from collections.abc import Callable
from concurrent.futures import Executor
from typing import TypeVar

from PySide6.QtCore import QCoreApplication, QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QDialog, QLabel, QProgressBar, QWidget

from freshroute.model.data.case import Case
from freshroute.model.data.problems import InputError
from freshroute.ui.jobs.job import Job
from freshroute.ui.widgets.basics import dialog_buttons
from freshroute.ui.widgets.layouts import vbox
from freshroute.ui.widgets.messages import show_error

T = TypeVar("T")
BREATH_MS = 30  # between building a page and filling it with a large case, for the window to answer in
_QUIET_MILLISECONDS = 400
_MOST_CELLS_AT_ONCE = 20_000
_STEPS = 1000


def run_task(
    parent: QWidget | None,
    title: str,
    work: Callable[[Job], T],
    *,
    cancellable: bool = True,
    queue: Executor | None = None,
) -> T | None:
    """Runs `work` as a job and waits for it while the window keeps painting.

    Returns what `work` returned, or None if the user cancelled or it raised `InputError`, which has then been shown
    (with Retry for a `FileAccessError`). Other errors are raised here.
    """
    while True:
        job = Job(title, work, queue)
        _ProgressDialog(parent, title, job, cancellable).see_through()
        try:
            return None if job.cancelled() else job.result()
        except InputError as error:
            if not show_error(parent, title, error, offer_retry=True):
                return None


def is_large(case: Case) -> bool:
    """Whether going through all its demand would hold the window up."""
    return len(case.customers) * len(case.periods) * len(case.products) > _MOST_CELLS_AT_ONCE


def run_if_large(parent: QWidget, title: str, case: Case, work: Callable[[], T]) -> T:
    """Raises what `work` raised."""
    if not is_large(case):
        return work()
    job = Job(title, lambda _: work())
    _ProgressDialog(parent, title, job, cancellable=False).see_through()
    result: T = job.result()
    return result


class _ProgressDialog(QDialog):
    """Stays up after Cancel until the work has really ended."""

    def __init__(self, parent: QWidget | None, title: str, job: Job, cancellable: bool) -> None:
        super().__init__(parent)
        self._job, self._cancellable = job, cancellable
        self.setWindowTitle(QCoreApplication.applicationName())
        self.setModal(True)
        self.setMinimumWidth(360)
        self._label = QLabel(title, textFormat=Qt.TextFormat.PlainText)
        self._bar = QProgressBar(maximum=0)
        self._bar.setAccessibleName(title)
        layout = vbox(self._label, self._bar, on=self)
        if cancellable:
            layout.addWidget(dialog_buttons(self, "Cancel"))

    def see_through(self) -> None:
        self._wait(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents, _QUIET_MILLISECONDS)
        while not self._job.done():
            self.show()
            self._wait(QEventLoop.ProcessEventsFlag.AllEvents, 1000)
        self.hide()
        self.deleteLater()

    def _wait(self, flags: QEventLoop.ProcessEventsFlag, milliseconds: int) -> None:
        loop, poll, limit = QEventLoop(), QTimer(), QTimer()
        poll.timeout.connect(lambda: loop.quit() if self._job.done() else self._show_progress())
        limit.timeout.connect(loop.quit)
        poll.start(10)
        limit.start(milliseconds)
        loop.exec(flags)
        poll.stop()
        limit.stop()

    def _show_progress(self) -> None:
        if self._job.news.text and not self._job.cancelled():
            self._label.setText(self._job.news.text)
        if (share := self._job.news.share) is not None:
            self._bar.setRange(0, _STEPS)
            self._bar.setValue(round(share * _STEPS))

    def reject(self) -> None:
        if self._cancellable:
            self._job.cancel()
            self._label.setText(self.tr("Cancelling…"))
