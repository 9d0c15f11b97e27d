"""Follows a job from the window's thread, and turns its progress and its end into signals."""

from collections.abc import Callable
from concurrent.futures import Executor, ThreadPoolExecutor
from typing import ClassVar

from PySide6.QtCore import QObject, QTimer, Signal

from freshroute.ui.jobs.job import Job

_SHUTDOWN_SECONDS = 5.0


class JobRunner(QObject):
    """Runs one job at a time; only the newest reports. Its end is kept back for as long as `hold()` is true."""

    state_changed = Signal()
    progressed = Signal(object)  # News
    finished = Signal(object)  # what the work returned
    failed = Signal(str)

    _queue: ClassVar[Executor | None] = None
    _tick_ms = 100

    def __init__(self, parent: QObject, name: str, hold: Callable[[], bool] = lambda: False) -> None:
        super().__init__(parent)
        self._name, self._hold = name, hold
        self._job: Job | None = None
        self._abandoned: list[Job] = []
        self._ticker = QTimer(self, interval=self._tick_ms)
        self._ticker.timeout.connect(self._tick)

    @property
    def running(self) -> bool:
        return self._job is not None

    @property
    def stopping(self) -> bool:
        return self._job is not None and self._job.cancelled()

    def start(self, work: Callable[[Job], object]) -> Job:
        self.abandon()
        self._job = job = Job(self._name, work, self._queue)
        self._ticker.start()
        self.state_changed.emit()
        return job

    def stop(self) -> None:
        """The work ends early, and what it has by then is still delivered."""
        if self._job is not None:
            self._job.cancel()
            self.state_changed.emit()

    def abandon(self) -> None:
        """Stop, and drop the result."""
        if self._job is not None:
            self._job.cancel()
            self._abandoned = [job for job in (*self._abandoned, self._job) if not job.done()]
            self._end()

    def shut_down(self) -> None:
        """Abandon, and wait for the work and its processes to end."""
        self.abandon()
        while self._abandoned:
            self._abandoned.pop().wait(_SHUTDOWN_SECONDS)

    def _end(self) -> None:
        self._job = None
        self._ticker.stop()
        self.state_changed.emit()

    def _tick(self) -> None:
        if (job := self._job) is None:
            return
        if not job.done():
            self.progressed.emit(job.news)
        elif not self._hold():
            self._end()
            self._deliver(job)

    def _deliver(self, job: Job) -> None:
        if cause := job.failure():
            self.failed.emit(cause)
        else:
            self.finished.emit(job.result())


class ViewRunner(JobRunner):
    """Prepares what a view shows. All views share one thread, and a failure is raised as an unexpected error."""

    _queue = ThreadPoolExecutor(max_workers=1, thread_name_prefix="views")
    _tick_ms = 15

    def __init__(self, parent: QObject, show: Callable[..., object]) -> None:
        super().__init__(parent, "view")
        self.finished.connect(show)

    def _deliver(self, job: Job) -> None:
        self.finished.emit(job.result())
