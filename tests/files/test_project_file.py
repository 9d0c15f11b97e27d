import errno
import json
import os
import subprocess
import sys
from dataclasses import replace

import pytest

from freshroute.files.disk import FileAccessError
from freshroute.files.json.values import FORMAT
from freshroute.files.project_file import (
    ChangedElsewhereError,
    backup_path,
    load_project,
    project_from_json,
    project_to_json,
    save_project,
)
from freshroute.files.storage import load_case
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.problems import InputError
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Customer
from freshroute.model.editing import case_edits
from freshroute.model.evaluation.evaluator import evaluate
from tests.conftest import DATA


@pytest.fixture
def project(mashhad, mashhad_plan):
    plan = replace(mashhad_plan, stated_totals=(), locked_lots=frozenset({"Jan"}))
    return Project(case=mashhad, plan=plan, import_choices='{"sheet": "سفارش"}')


@pytest.fixture
def path(tmp_path):
    folder = tmp_path / "برنامه های من"
    folder.mkdir()
    return folder / "مشهد 2027.freshroute"


def renamed(project, name):
    return case_edits.update_settings(project, "", {"name": name})


def edit_file(path, change):
    data = json.loads(path.read_text(encoding="utf-8"))
    change(data)
    path.write_text(json.dumps(data), encoding="utf-8")


def test_a_project_comes_back_whole_from_a_path_with_spaces_and_persian(project, path):
    save_project(project, path)
    assert load_project(path) == project
    assert load_case(path) == project.case


def test_the_referee_reads_a_project_as_a_case(project, path, referee):
    save_project(project, path)
    data = json.loads(path.read_text(encoding="utf-8"))
    verdict = referee(data, data["plan"])
    assert verdict["robust_cost"] == pytest.approx(evaluate(project.case, project.plan).robust_cost)


def test_a_project_of_format_1_opens_whole_with_its_plan_current():
    project = load_project(DATA / "format_1.freshroute")
    assert not project.plan_outdated
    assert project.plan.locked_periods == {"Jan"}
    assert project.case.customers[3].terms_in("Dec").closed
    assert json.loads(project.import_choices) == {}
    assert evaluate(project.case, project.plan).robust_cost == pytest.approx(32_150_778, abs=1)


def test_an_outdated_plan_stays_outdated(project, path):
    save_project(case_edits.update_rows(project, "trucks", {0: {"count": 7}}), path)
    assert load_project(path).plan_outdated


def test_inputs_changed_in_another_program_put_the_plan_out_of_date(project, path):
    save_project(project, path)
    edit_file(path, lambda data: None)
    assert not load_project(path).plan_outdated
    edit_file(path, lambda data: data["trucks"][0].update(count=7))
    assert load_project(path).plan_outdated


def test_unfinished_work_is_saved_and_reopened_but_not_planned(project, path):
    draft = case_edits.insert_rows(project, "customers", [Customer(name="", demand=(-5,), holding_cost=Fuzzy(3, 2, 1))])
    draft = case_edits.remove_rows(draft, "trucks", [0])
    save_project(draft, path)
    assert load_project(path) == draft
    with pytest.raises(InputError, match="needs a name"):
        load_case(path)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: data["customers"][1]["demand"].pop(), r"Quchan\), demand: has 11 numbers"),
        (lambda data: data["distances"][2].pop(), "distances, row 3"),
        (lambda data: data["customers"][0].update(by_period={"Jam": {"closed": True}}), "did you mean 'Jan'"),
        (lambda data: data["plan"]["routes"][0].pop("truck"), "plan.routes, row 1, truck"),
        (lambda data: data.update(plan=3), "plan: is not a plan"),
        (lambda data: data.update(import_choices=[1]), "import_choices: must be text"),
        (lambda data: data.update(format=FORMAT + 1), "newer FreshRoute"),
    ],
)
def test_what_the_tables_cannot_hold_is_refused_by_place(project, path, damage, cause):
    save_project(project, path)
    edit_file(path, damage)
    with pytest.raises(InputError, match=cause):
        load_project(path)


def test_the_previous_file_is_kept_and_saving_twice_does_not_lose_it(project, path):
    save_project(project, path)
    assert not backup_path(path).exists()
    for _ in range(2):
        save_project(renamed(project, "Second"), path)
    assert load_project(backup_path(path)) == project


def test_a_file_that_someone_else_changed_is_not_overwritten(project, path):
    stamp = save_project(project, path)
    save_project(renamed(project, "Theirs"), path)
    with pytest.raises(ChangedElsewhereError):
        save_project(renamed(project, "Mine"), path, unless_changed_from=stamp)
    assert load_project(path).case.name == "Theirs"


@pytest.mark.parametrize("writes_that_fit", [0, 1])
def test_a_full_disk_leaves_the_file_and_its_backup(project, path, monkeypatch, writes_that_fit):
    for name in ("First", "Second"):
        save_project(renamed(project, name), path)
    room = iter(range(writes_that_fit))

    def flush_to_disk(_descriptor):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", flush_to_disk)
    with pytest.raises(FileAccessError, match="the disk is full"):
        save_project(renamed(project, "Third"), path)
    assert {file: load_project(file).case.name for file in path.parent.iterdir()} == {
        path: "Second",
        backup_path(path): "First",
    }


_SAVE_AGAIN = """
import os, sys, time
from dataclasses import replace
from pathlib import Path
from freshroute.files.project_file import project_from_json, project_to_json, load_project, save_project
path = Path(sys.argv[1])
project = load_project(path)
{prepare}
save_project(replace(project, case=replace(project.case, name="New")), path)
"""
_HANG_MID_WRITE = """
calls = iter(range({writes}))
def hang(descriptor):
    if next(calls, None) is None:
        os.ftruncate(descriptor, 100)
        print("writing", flush=True)
        time.sleep(60)
os.fsync = hang
"""


def start_saving(path, prepare):
    command = [sys.executable, "-X", "utf8", "-c", _SAVE_AGAIN.format(prepare=prepare), path.name]
    return subprocess.Popen(
        command, cwd=path.parent, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8"
    )


@pytest.mark.parametrize("writes", [0, 1], ids=["while writing the file", "while writing the backup"])
def test_a_process_killed_in_the_middle_of_a_save_leaves_the_old_file(project, path, writes):
    save_project(project, path)
    with start_saving(path, _HANG_MID_WRITE.format(writes=writes)) as process:
        line = process.stdout.readline()
        process.kill()
    assert line == "writing\n"
    assert load_project(path) == project
    for draft in path.parent.glob("*.tmp"):
        os.utime(draft, (0, 0))
    save_project(renamed(project, "After"), path)
    assert set(path.parent.iterdir()) == {path, backup_path(path)}
    assert load_project(path).case.name == "After"


@pytest.mark.skipif(sys.platform == "win32", reason="folder permissions are set differently")
def test_a_read_only_folder_is_named_as_the_cause(project, path):
    save_project(project, path)
    path.chmod(0o666)
    path.parent.chmod(0o555)
    # Permissions do not bind root, so the saving process gives that up.
    with start_saving(path, "os.geteuid() or os.setuid(65534)") as process:
        output = process.stdout.read()
    path.parent.chmod(0o755)
    assert "FileAccessError" in output
    assert "its folder is read-only" in output
    assert load_project(path) == project


@pytest.mark.skipif(sys.platform == "win32", reason="POSIX permissions and links")
def test_saving_keeps_a_files_permissions_and_follows_a_link(project, path, tmp_path):
    save_project(project, path)
    path.chmod(0o660)
    link = tmp_path / "link.freshroute"
    link.symlink_to(path)
    save_project(renamed(project, "Linked"), link)
    assert load_project(path).case.name == "Linked"
    assert path.stat().st_mode & 0o777 == backup_path(link).stat().st_mode & 0o777 == 0o660


def test_the_earlier_plan_and_its_inputs_are_kept_and_a_damaged_one_is_dropped(mashhad, mashhad_plan):
    earlier = replace(mashhad, name="Last week", notes="Gone since")
    for replaced in (mashhad_plan, replace(mashhad_plan, routes=())):
        project = Project(case=replace(mashhad, notes=""), plan=mashhad_plan, last_in_date=(earlier, mashhad_plan))
        data = project_to_json(replace(project, plan_before_planning=replaced))
        opened = project_from_json(data)
        assert (opened.last_in_date, opened.plan_before_planning) == ((earlier, mashhad_plan), replaced)
    assert set(data["earlier"]["inputs"]) == {"name", "notes"}
    opened = project_from_json(data | {"earlier": {"inputs": {"customers": 3}}})
    assert (opened, opened.last_in_date) == (project, None)
