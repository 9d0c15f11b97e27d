"""Run by the first release's Python, and so written against its modules: stores what one of its users would have.

python store_with_first_release.py FOLDER

It writes the user's real settings, and a project in FOLDER. tests/data/first_release holds a copy of both.
"""

# ruff: noqa: I001 (it cannot sort modules that are gone)
import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtWidgets import QFileDialog

from freshroute import solve
from freshroute.files.importing.attempts import first_attempt
from freshroute.locations import SAMPLES
from freshroute.ui.app import make_application
from freshroute.ui.main_window import MainWindow
from freshroute.ui.paper import remember_paper
from freshroute.ui.results.map_view import MapView
from freshroute.ui.studies.study_run import RunBar

ORDERS = "Wer;Wann;Alt;Neu\nسرخس;Jan;1;210,000\nQuchan;Jan;2;200,000\nPfand;Jan;3;4,000\n"


def import_orders(window, path):
    path.write_text(ORDERS, encoding="utf-8")
    attempt = first_attempt("demand", window.document.project, path, lambda _: None)
    columns = {"Wer": "customer", "Wann": "period", "Alt": "ignore", "Neu": "quantity"}
    answers = {"columns": columns, "matches": {"سرخس": "Sarakhs", "Pfand": ""}, "decimal": "comma"}
    attempt = attempt.again(replace(attempt.reading.choices, **answers), lambda _: None)
    assert not attempt.reading.questions, attempt.reading.questions
    window.document.edit("Import", attempt.applied_to(window.document.project))


def plan(window):
    seen = []
    result = solve(window.document.case, time_limit=300, on_progress=seen.append, should_stop=lambda: has_plan(seen))
    window.document.edit_plan("Plan", result.plan)


def has_plan(news):
    return bool(news) and news[-1].plan is not None


def choose_settings(window):
    window.planner.goal.choices.actions()[-1].trigger()
    window.planner.time_limit.choices.actions()[4].trigger()
    for study in window.studies:
        window.show_page(study)
        for bar in study.findChildren(RunBar):
            bar.time_limit.setCurrentIndex(bar.time_limit.findData(120))
            bar.time_limit.activated.emit(bar.time_limit.currentIndex())
    remember_paper("Letter")
    view = MapView()
    view.tiles.setChecked(True)


def main():
    application = make_application()
    with TemporaryDirectory() as temporary:
        window = MainWindow(Path(temporary))
        window.showNormal()
        window.files.open(SAMPLES / "mashhad.json", sample=True)
        import_orders(window, Path(temporary, "orders.csv"))
        plan(window)
        choose_settings(window)
        QFileDialog.getSaveFileName = lambda *_, **__: (str(Path(sys.argv[1], "کارخانه.freshroute")), "")
        assert window.files.save_as()
        window.close()
        application.processEvents()


if __name__ == "__main__":
    main()
