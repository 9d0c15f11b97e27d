import threading

import pytest
from PySide6.QtCore import QObject

from freshroute.ui.jobs.job import Job, News
from freshroute.ui.jobs.runner import JobRunner, ViewRunner


@pytest.fixture
def owner(qapp):
    return QObject()


def until_stopped(job):
    job.report(0.5, "half way")
    return "stopped" if job.cancelled(within_seconds=10) else "never stopped"


def test_a_stopped_job_still_delivers_what_it_has(qtbot, owner):
    runner = JobRunner(owner, "test")
    with qtbot.waitSignal(runner.progressed, check_params_cb=News(0.5, "half way").__eq__):
        runner.start(until_stopped)
    with qtbot.waitSignal(runner.finished) as end:
        runner.stop()
    assert (end.args, runner.running) == (["stopped"], False)


def test_a_failure_without_words_is_named_by_its_kind(qtbot, owner):
    def fail(_):
        raise MemoryError

    runner = JobRunner(owner, "test")
    with qtbot.waitSignal(runner.failed) as failure:
        runner.start(fail)
    assert failure.args == ["MemoryError"]


def test_the_end_is_kept_back_while_it_is_held(qtbot, owner):
    answers = [True, True]
    runner = JobRunner(owner, "test", hold=lambda: bool(answers) and answers.pop())
    with qtbot.waitSignal(runner.finished):
        runner.start(lambda _: None)
    assert answers == []


def test_a_view_gets_only_the_newest_and_skips_what_never_began(qtbot, owner):
    shown, began, release = [], [], threading.Event()
    runner = ViewRunner(owner, shown.append)
    runner.start(lambda _: release.wait(10))
    runner.start(lambda _: began.append("stale"))
    runner.start(lambda _: "newest")
    with qtbot.waitSignal(runner.finished):
        release.set()
    assert (shown, began) == (["newest"], [])


def test_the_error_of_an_unwatched_job_reaches_the_log(qtbot, monkeypatch):
    caught = []
    monkeypatch.setattr(threading, "excepthook", lambda details: caught.append(details.exc_type))
    Job("test", lambda _: 1 / 0, watched=False)
    qtbot.waitUntil(lambda: caught == [ZeroDivisionError])
