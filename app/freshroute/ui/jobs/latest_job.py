"""Slow preparation for a view, kept off the window's thread."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

_WORKER = ThreadPoolExecutor(max_workers=1, thread_name_prefix="views")
_POLL_MS = 15


class LatestJob(QObject):
    """Only the newest job reports. The worker never touches this object, so a view may close at any time."""

    done = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._future: Future[Any] | None = None
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._collect)

    @property
    def busy(self) -> bool:
        return self._poll.isActive()

    def start(self, work: Callable[[], object]) -> None:
        self.cancel()
        self._future = _WORKER.submit(work)
        self._poll.start()

    def cancel(self) -> None:
        self._poll.stop()
        if self._future is not None:
            self._future.cancel()

    def _collect(self) -> None:
        if self._future is not None and self._future.done():
            self._poll.stop()
            self.done.emit(self._future.result())
