"""The settings and the project were written by the first release's Windows build."""

import shutil
from pathlib import Path

from PySide6.QtCore import QSettings

from freshroute.ui.studies.run_bar import RunBar
from tests.conftest import DATA
from tests.installer import open_first_release_files as stored

FIRST_RELEASE = DATA / "first_release"


def test_its_settings_project_and_import_choices_open_whole(open_window, tmp_path):
    settings = Path(QSettings().fileName())
    settings.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(FIRST_RELEASE / "FreshRoute.ini", settings)
    window = open_window()
    stored.check_settings(window)
    stored.check_project(window, FIRST_RELEASE / "project.freshroute")
    stored.check_import_choices(window, tmp_path)
    for study in window.studies:
        window.show_page(study)
    assert [bar.seconds for bar in window.findChildren(RunBar)].count(120) == 4
