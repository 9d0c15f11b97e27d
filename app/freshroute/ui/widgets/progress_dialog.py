"""Runs slow work off the window's thread, with progress and Cancel."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Protocol, TypeVar

from PySide6.QtCore import QCoreApplication, QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QProgressBar, QVBoxLayout, QWidget

from freshroute.model.data.problems import InputError
from freshroute.ui.widgets.messages import show_error

T = TypeVar("T")
_QUIET_MILLISECONDS = 400
_STEPS = 1000


class Report(Protocol):
    def __call__(self, done: float, total: float = 1.0, /) -> None: ...


def run_task(
    parent: QWidget | None, title: str, work: Callable[[Report, Callable[[], bool]], T], *, cancellable: bool = True
) -> T | None:
    """Runs `work(report, cancelled)` on a thread and waits for it while the window keeps painting.

    Returns what `work` returned, or None if the user cancelled or it raised `InputError`, which has then been shown
    (with Retry for a `FileAccessError`). Other errors are raised here. `work` must not touch widgets.
    """
    while True:
        try:
            return _attempt(parent, title, work, cancellable)
        except InputError as error:
            if not show_error(parent, title, error, offer_retry=True):
                return None


def _attempt(
    parent: QWidget | None, title: str, work: Callable[[Report, Callable[[], bool]], T], cancellable: bool
) -> T | None:
    outcome: Future[T] = Future()
    dialog = _ProgressDialog(parent, title, cancellable)

    def run() -> None:
        try:
            outcome.set_result(work(dialog.report, dialog.cancelled.is_set))
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=run, name=title, daemon=True)
    thread.start()
    _wait(outcome.done, dialog, QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents, _QUIET_MILLISECONDS)
    while not outcome.done():
        dialog.show()
        _wait(outcome.done, dialog, QEventLoop.ProcessEventsFlag.AllEvents, 1000)
    thread.join()
    dialog.hide()
    dialog.deleteLater()
    return None if dialog.cancelled.is_set() else outcome.result()


def _wait(
    done: Callable[[], bool], dialog: "_ProgressDialog", flags: QEventLoop.ProcessEventsFlag, milliseconds: int
) -> None:
    loop, poll, limit = QEventLoop(), QTimer(), QTimer()
    poll.timeout.connect(lambda: loop.quit() if done() else dialog.show_progress())
    limit.timeout.connect(loop.quit)
    poll.start(10)
    limit.start(milliseconds)
    loop.exec(flags)
    poll.stop()
    limit.stop()


class _ProgressDialog(QDialog):
    """Stays up after Cancel until the work has really ended."""

    def __init__(self, parent: QWidget | None, title: str, cancellable: bool) -> None:
        super().__init__(parent)
        self.cancelled = threading.Event()
        self._cancellable = cancellable
        self._share: float | None = None
        self.setWindowTitle(QCoreApplication.applicationName())
        self.setModal(True)
        self.setMinimumWidth(360)
        self._label = QLabel(title)
        self._label.setTextFormat(Qt.TextFormat.PlainText)
        self._bar = QProgressBar()
        self._bar.setRange(0, 0)
        self._bar.setAccessibleName(title)
        layout = QVBoxLayout(self)
        layout.addWidget(self._label)
        layout.addWidget(self._bar)
        if cancellable:
            buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
            buttons.rejected.connect(self.reject)
            layout.addWidget(buttons)

    def report(self, done: float, total: float = 1.0, /) -> None:
        self._share = done / total if total else None

    def show_progress(self) -> None:
        if (share := self._share) is not None:
            self._bar.setRange(0, _STEPS)
            self._bar.setValue(round(share * _STEPS))

    def reject(self) -> None:
        if self._cancellable:
            self.cancelled.set()
            self._label.setText(self.tr("Cancelling…"))
