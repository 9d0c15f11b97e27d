import sys
import threading

from freshroute.ui.shell.error_log import LOG_BYTES, ErrorReporter


def test_an_error_on_any_thread_is_logged_and_shown_once(qtbot, tmp_path, message_boxes):
    message_boxes.answers = ["OK"]
    with ErrorReporter(tmp_path / "logs") as reporter:
        for _ in range(2):
            thread = threading.Thread(target=lambda: {}["مشهد"])
            thread.start()
            thread.join()
        qtbot.waitUntil(lambda: bool(message_boxes.seen))
    (text,) = message_boxes.seen
    assert str(reporter.path) in text
    assert "Traceback" not in text
    assert reporter.path.read_text(encoding="utf-8").count("KeyError: 'مشهد'") == 2


def test_the_log_rotates(tmp_path, monkeypatch):
    monkeypatch.setattr(ErrorReporter, "_show", lambda *_: None)
    with ErrorReporter(tmp_path):
        for _ in range(12):
            sys.excepthook(ValueError, ValueError("x" * (LOG_BYTES // 2)), None)
    sizes = [path.stat().st_size for path in tmp_path.iterdir()]
    assert len(sizes) == 4
    assert max(sizes) <= LOG_BYTES
