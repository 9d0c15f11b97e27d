"""Saving on Windows' terms, with stand-ins for what Windows does, and with no room for temporary files."""

import errno
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from freshroute import export_plan, load_case, save_case, scratch
from freshroute.files import replacing
from freshroute.files.disk import FileAccessError, make_folder, read_bytes, write_bytes
from freshroute.files.json import on_disk as json_file
from freshroute.model.data.problems import InputError


@pytest.fixture(autouse=True)
def _no_waiting(monkeypatch):
    monkeypatch.setattr(replacing, "_PAUSES", (0, 0, 0))


@pytest.fixture
def file(tmp_path):
    (tmp_path / "a.bak").write_bytes(b"first")
    (tmp_path / "a").write_bytes(b"second")
    return tmp_path / "a"


def save_third(file):
    write_bytes(file, b"third", backup=(file.with_suffix(".bak"), b"second"))


def contents(file):
    return {each.name: each.read_bytes() for each in file.parent.iterdir()}


SAVED, UNTOUCHED = {"a": b"third", "a.bak": b"second"}, {"a": b"second", "a.bak": b"first"}


def hold(monkeypatch, method, name, times):
    """Another program has the named file open for so many tries."""
    real, tries = getattr(Path, method), iter(range(times))

    def held(*paths):
        if Path(paths[-1]).name == name and next(tries, None) is not None:
            raise PermissionError(errno.EACCES, "in use")
        return real(*paths)

    monkeypatch.setattr(replacing, "_ON_WINDOWS", False)
    monkeypatch.setattr(Path, method, held)


@pytest.mark.parametrize("name", ["a", "a.bak"])
def test_a_virus_scanner_is_waited_for(file, monkeypatch, name):
    hold(monkeypatch, "replace", name, 2)
    save_third(file)
    assert contents(file) == SAVED
    hold(monkeypatch, "read_bytes", "a", 2)
    assert read_bytes(file) == b"third"


def test_a_save_that_fails_at_the_last_step_keeps_the_older_backup(file, monkeypatch):
    hold(monkeypatch, "replace", "a", 99)
    with pytest.raises(FileAccessError, match="open in another program"):
        save_third(file)
    assert contents(file) == UNTOUCHED


def test_a_backup_in_use_costs_neither_the_save_nor_the_previous_version(file, monkeypatch):
    hold(monkeypatch, "replace", "a.bak", 99)
    save_third(file)
    assert file.read_bytes() == b"third"
    assert sorted(each.read_bytes() for each in file.parent.glob("*.bak")) == [b"first", b"second"]


def as_windows(monkeypatch, *codes):
    """ReplaceFileW fails with these codes, leaving the files as its documentation says, and then succeeds."""
    answers = iter(codes)

    def replace_file_w(target, draft, aside):
        code = next(answers, 0)
        if code in (0, 1177):
            target.rename(aside)
        if code == 0:
            draft.rename(target)
        return code

    monkeypatch.setattr(replacing, "_ON_WINDOWS", True)
    monkeypatch.setattr(replacing, "_replace_file_w", replace_file_w)


@pytest.mark.parametrize("codes", [(), (32, 5), (1175, 1176), (1177, 1177)])
def test_windows_replaces_the_file_and_the_old_one_itself_becomes_the_backup(file, monkeypatch, codes):
    as_windows(monkeypatch, *codes)
    identity = file.stat().st_ino
    save_third(file)
    assert contents(file) == SAVED
    assert file.with_suffix(".bak").stat().st_ino == identity
    write_bytes(file, b"fourth")
    assert contents(file) == SAVED | {"a": b"fourth"}


@pytest.mark.parametrize("code", [32, 1176, 1177])
def test_a_replacement_that_windows_keeps_refusing_loses_nothing(file, monkeypatch, code):
    as_windows(monkeypatch, *[code] * 99)
    with pytest.raises(FileAccessError, match="open in another program"):
        save_third(file)
    assert contents(file) == UNTOUCHED


@pytest.mark.parametrize("code", [5, 50])
def test_a_drive_that_allows_only_a_rename_is_saved_to(file, monkeypatch, code):
    as_windows(monkeypatch, *[code] * 99)
    save_third(file)
    assert contents(file) == SAVED


def test_not_found_is_explained_by_its_real_cause(tmp_path, monkeypatch):
    def not_found(path, *_, **__):
        raise FileNotFoundError(errno.ENOENT, "No such file or directory", str(path))

    monkeypatch.setattr(Path, "open", not_found)
    monkeypatch.setattr(Path, "mkdir", not_found)
    for name, cause in (("a", "Controlled folder access"), ("no/a", "does not exist"), ("a" * 250, "too long")):
        with pytest.raises(FileAccessError, match=cause):
            write_bytes(tmp_path / name, b"")
    with pytest.raises(FileAccessError, match="Controlled folder access"):
        make_folder(tmp_path / "new")


def test_any_write_sweeps_a_killed_runs_draft_but_not_a_running_ones(file):
    script = "from freshroute.scratch import owned_name; print(owned_name())"
    ended = subprocess.check_output([sys.executable, "-c", script], encoding="ascii").strip()
    elsewhere = ended.replace(ended.split("-")[1], "0" * 8)
    dead, running, colleague, old = drafts = [
        file.with_name(f".{name}.tmp") for name in (ended, scratch.owned_name(), elsewhere, "freshroute-0123456789ab")
    ]
    for draft in drafts:
        draft.touch()
    os.utime(old, (0, 0))
    write_bytes(file, b"")
    assert [each.exists() for each in (dead, running, colleague, old)] == [False, True, True, False]


def test_workbooks_need_no_temporary_folder(mashhad, mashhad_plan, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "takes nothing"))
    save_case(mashhad, tmp_path / "case.xlsx")
    export_plan(mashhad, mashhad_plan, tmp_path / "plan.xlsx")
    assert load_case(tmp_path / "case.xlsx") == mashhad
    assert sorted(each.name for each in tmp_path.iterdir()) == ["case.xlsx", "plan.xlsx"]


def test_a_file_that_would_not_open_again_is_not_saved(mashhad, file, monkeypatch):
    monkeypatch.setattr(json_file, "MOST_VALUES", 100)
    with pytest.raises(InputError, match=r"would not open again.* the limit is 100"):
        save_case(mashhad, file)
    assert contents(file) == UNTOUCHED
