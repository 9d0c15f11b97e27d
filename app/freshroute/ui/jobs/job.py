"""One piece of slow work on another thread, with progress and Cancel."""

import threading
from collections.abc import Callable
from concurrent import futures
from typing import Any, NamedTuple


class News(NamedTuple):
    """`share` runs from 0 to 1, and is None while unknown; `partial` is whatever can already be shown."""

    share: float | None = None
    text: str = ""
    partial: Any = None


class Job:
    """Starts `work(job)` at once, or in its turn on `queue`.

    The work touches no widget and sends no signal. The window reads `news` at its own pace, so a flood of progress
    cannot swamp it, and a page may close at any time. Where nobody will ask for the result, `watched=False` sends an
    error to the log instead.
    """

    def __init__(
        self, name: str, work: "Callable[[Job], object]", queue: futures.Executor | None = None, *, watched: bool = True
    ) -> None:
        self.news = News()
        self._cancel = threading.Event()
        self._outcome: futures.Future[Any] = futures.Future()
        if queue is None:
            self._outcome.set_running_or_notify_cancel()
            threading.Thread(target=self._run, args=(work, watched), name=name, daemon=True).start()
        else:
            self._outcome = queue.submit(work, self)

    def report(self, share: float | None = None, text: str = "", partial: object = None) -> None:
        self.news = News(share, text, partial)

    def report_or_abort(self, share: float) -> None:
        """For work that cannot be asked to stop: Cancel ends it with an exception."""
        if self.cancelled():
            raise futures.CancelledError
        self.report(share)

    def cancelled(self, within_seconds: float = 0.0) -> bool:
        return self._cancel.wait(within_seconds) if within_seconds else self._cancel.is_set()

    def cancel(self) -> None:
        """Asks the work to stop. If it still waits for its turn, it never starts."""
        self._cancel.set()
        self._outcome.cancel()

    def done(self) -> bool:
        return self._outcome.done()

    def wait(self, seconds: float | None = None) -> None:
        futures.wait([self._outcome], seconds)

    def result(self) -> Any:
        """Raises what the work raised."""
        return self._outcome.result()

    def failure(self) -> str:
        """Why the work failed; empty if it did not."""
        error = self._outcome.exception()
        return "" if error is None else str(error) or type(error).__name__

    def _run(self, work: "Callable[[Job], object]", watched: bool) -> None:
        try:
            self._outcome.set_result(work(self))
        except BaseException as error:
            self._outcome.set_exception(error)
            if not watched:
                raise
