"""Opens what store_with_first_release.py stored, with the user's real settings.

python open_first_release_files.py FOLDER
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from freshroute.files.importing.attempts import first_attempt
from freshroute.ui.maps.view import MapView
from freshroute.ui.printing.paper import preferred_paper
from freshroute.ui.project_files.recent_files import recent_files
from freshroute.ui.shell.app import make_application
from freshroute.ui.shell.main_window import MainWindow

PROJECT = "کارخانه.freshroute"
NEXT_ORDERS = "Wer;Wann;Alt;Neu\nسرخس;Feb;1;1,500\nQuchan;Feb;2;20,000\nPfand;Feb;3;4,000\n"


def check_settings(window):
    assert (window.planner.goal.value, window.planner.time_limit.value) == ("freshness", 120)
    assert preferred_paper() == "Letter"
    assert MapView().tiles.isChecked()
    assert [PROJECT in str(path) for path in recent_files()] == [True]


def check_project(window, path):
    assert window.files.open(path)
    document = window.document
    assert [customer.demand[0] for customer in document.case.customers[:2]] == [210, 200]
    assert document.plan.routes
    assert not document.project.plan_outdated
    assert not document.evaluation.broken


def check_import_choices(window, folder):
    """Without last month's answers, neither the columns, the names nor the decimal mark could be told."""
    (folder / "orders.csv").write_text(NEXT_ORDERS, encoding="utf-8")
    reading = first_attempt("demand", window.document.project, folder / "orders.csv", lambda _: None).reading
    assert not reading.questions
    assert [customer.demand[1] for customer in reading.case.customers[:2]] == [1.5, 20]


def main():
    _application = make_application()
    with TemporaryDirectory() as temporary:
        window = MainWindow(Path(temporary))
        window.show()
        check_settings(window)
        assert recent_files() == [Path(sys.argv[1], PROJECT)]
        check_project(window, recent_files()[0])
        check_import_choices(window, Path(temporary))
        window.close()
    print("The first release's project, settings and import choices open whole.")


if __name__ == "__main__":
    main()
