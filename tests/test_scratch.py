import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from freshroute import scratch

RUN = """
from freshroute import scratch
print(scratch.new_folder({"map.html": b"names"}).name, flush=True)
input()
"""


@pytest.fixture
def temporary(tmp_path, monkeypatch):
    (tmp_path / "temp").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temp"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temp"))
    monkeypatch.setattr(scratch, "cache_folder", lambda: tmp_path / "cache")
    return tmp_path / "temp"


@pytest.mark.parametrize("killed", [False, True])
def test_a_folder_stays_while_its_run_lasts_and_no_longer(temporary, killed):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "encoding": "ascii"}
    script = RUN.replace("input()", "input(); import os; os._exit(9)") if killed else RUN
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as run:
        folder = temporary / run.stdout.readline().strip()
        scratch.remove_abandoned_folders()
        assert (folder / "map.html").read_bytes() == b"names"
        run.communicate("\n")
    assert folder.exists() == killed
    scratch.remove_abandoned_folders()
    assert not folder.exists()


def test_of_folders_without_an_owner_only_an_earlier_versions_old_map_goes(temporary):
    files = {"FreshRoute-aB3dE9": "map.html", "FreshRoute-backup": "plan.xlsx", "freshroute-notes": "map.html"}
    for folder, name in files.items():
        (temporary / folder).mkdir()
        (temporary / folder / name).touch()
        os.utime(temporary / folder / name, (0, 0))
    scratch.remove_abandoned_folders()
    assert {folder.name for folder in temporary.iterdir()} == {"FreshRoute-backup", "freshroute-notes"}


def test_a_full_temporary_folder_gives_way_to_the_cache_and_then_to_a_message(temporary, tmp_path, monkeypatch):
    full, write = [temporary], Path.write_bytes

    def write_if_room(path, content):
        if any(folder in path.parents for folder in full):
            raise OSError(28, "No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", write_if_room)
    assert tmp_path / "cache" in scratch.new_folder({"a": b""}).parents
    full.append(tmp_path / "cache")
    with pytest.raises(scratch.NoRoomError, match="No space left"):
        scratch.new_folder({"a": b""})
    assert not list(temporary.iterdir())
