"""Compiles the search while the user is still looking at the inputs, so that the first Plan need not wait."""

from collections.abc import Iterator
from contextlib import contextmanager

from freshroute.solver import prepare
from freshroute.ui.jobs.job import Job


@contextmanager
def warming_up(delay_seconds: float = 2.0) -> Iterator[None]:
    """Works for the length of a `with` block, starting late enough not to slow the window's first paint."""

    def work(job: Job) -> None:
        if not job.cancelled(within_seconds=delay_seconds):
            prepare(should_stop=job.cancelled)

    job = Job("warm-up", work, watched=False)
    try:
        yield
    finally:
        job.cancel()
        job.wait()
