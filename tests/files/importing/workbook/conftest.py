from pathlib import Path

import pytest

from freshroute.cli import main
from freshroute.files.project_file import load_project
from tests.spreadsheets import xlsx


@pytest.fixture
def imported(tmp_path, capsys):
    """The case, or the text of the refusal. `imported.said` is what the command printed."""

    def run(sheets, *flags):
        path = sheets if isinstance(sheets, Path) else xlsx(tmp_path / "book.xlsx", sheets)
        status = main(["import", str(path), "--out", str(tmp_path / "case.json"), *flags])
        run.said, refusal = capsys.readouterr()
        return refusal if status else load_project(tmp_path / "case.json").case

    return run
