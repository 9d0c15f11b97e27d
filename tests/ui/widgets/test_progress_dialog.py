import threading
import time

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from freshroute.files.disk import FileAccessError
from freshroute.ui.widgets.progress_dialog import run_task


def test_work_runs_on_another_thread():
    assert run_task(None, "Work", lambda *_: threading.current_thread()) not in (None, threading.current_thread())


def test_cancel_reaches_the_work_and_drops_its_result():
    saw_cancel = []

    def work(job):
        deadline = time.monotonic() + 10
        while not job.cancelled() and time.monotonic() < deadline:
            job.report(0.5)
            time.sleep(0.005)
        saw_cancel.append(job.cancelled())
        return "half done"

    timer = QTimer()
    timer.timeout.connect(lambda: (dialog := QApplication.activeModalWidget()) and dialog.reject())
    timer.start(20)
    assert run_task(None, "Work", work) is None
    assert saw_cancel == [True]


def test_a_locked_file_can_be_tried_again(message_boxes):
    attempts = []

    def work(*_):
        attempts.append(1)
        if len(attempts) == 1:
            raise FileAccessError("cannot be read: it is open in Excel", "orders.xlsx")
        return "read"

    message_boxes.answers = ["Retry"]
    assert run_task(None, "Work", work) == "read"
    assert message_boxes.seen == ["orders.xlsx: cannot be read: it is open in Excel"]


def test_an_unexpected_error_is_not_swallowed():
    with pytest.raises(ZeroDivisionError):
        run_task(None, "Work", lambda *_: 1 / 0)
