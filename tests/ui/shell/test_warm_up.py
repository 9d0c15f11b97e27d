import time

import psutil

from freshroute.ui.shell.warm_up import warming_up


def children():
    return set(psutil.Process().children(recursive=True))


def test_closing_in_the_middle_of_it_leaves_no_process():
    before = children()
    with warming_up(delay_seconds=0):
        deadline = time.monotonic() + 30
        while not (started := children() - before) and time.monotonic() < deadline:
            time.sleep(0.01)
    assert started
    assert psutil.wait_procs(started, timeout=0.5)[1] == []


def test_a_window_closed_at_once_starts_nothing(monkeypatch):
    calls = []
    monkeypatch.setattr("freshroute.ui.shell.warm_up.prepare", lambda **options: calls.append(options))
    with warming_up(delay_seconds=60):
        pass
    assert calls == []
