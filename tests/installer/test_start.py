"""The real start script, venv and pip, on a tiny made-up project that needs no download."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from bootstrap import SET_UP_FAILED, debian, environment
from bootstrap.environment import CHECKOUT, Environment
from bootstrap.messages import SetUpError

BACKEND = """
import pathlib, zipfile

def build_editable(folder, config_settings=None, metadata_directory=None):
    name = "freshroute-1-py3-none-any.whl"
    with zipfile.ZipFile(pathlib.Path(folder, name), "w") as wheel:
        wheel.writestr("freshroute.pth", f"import sys; sys.path.append({str(pathlib.Path('app').absolute())!a})")
        wheel.writestr("freshroute-1.dist-info/METADATA", "Metadata-Version: 2.1\\nName: freshroute\\nVersion: 1\\n")
        wheel.writestr("freshroute-1.dist-info/WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\n")
        wheel.writestr("freshroute-1.dist-info/RECORD", "")
    return name
"""
PROJECT = {
    "pyproject.toml": '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n',
    "constraints.txt": "",
    "backend.py": BACKEND,
    "app/freshroute/__init__.py": "",
    "app/freshroute/__main__.py": "import json, os, sys\nprint(json.dumps([os.getcwd(), *sys.argv[1:]]))\nsys.exit(3)",
    "app/freshroute/solver/__init__.py": "def prepare(on_compiling): on_compiling()",
    "app/freshroute/solver/kernels/moves/ruin.py": "",
}


@pytest.fixture
def checkout(tmp_path):
    folder = tmp_path / "مسیر تازه"
    for name, text in PROJECT.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    shutil.copytree(CHECKOUT / "installer/bootstrap", folder / "installer/bootstrap")
    shutil.copy(CHECKOUT / "installer/start.py", folder / "installer")
    return folder


def start(checkout, *arguments):
    without_apt = {**os.environ, "PATH": str(checkout), "PIP_NO_INDEX": "1"}
    command = [sys.executable, checkout / "installer/start.py", *arguments]
    return subprocess.run(command, cwd=checkout.parent, env=without_apt, capture_output=True, errors="replace")


def test_it_sets_up_once_and_runs_the_program_as_the_caller_would(checkout):
    (checkout.parent / "json.py").write_text("raise SystemExit('imported from the current folder')", encoding="utf-8")
    first = start(checkout, "solve", "my case $HOME.json", "")
    assert first.returncode == 3, first.stderr
    assert json.loads(first.stdout) == [str(checkout.parent), "solve", "my case $HOME.json", ""]
    assert "Setting FreshRoute up" in first.stderr
    assert "Compiling" in first.stderr

    again = start(checkout)
    assert again.returncode == 3
    assert "Setting FreshRoute up" not in again.stderr
    assert "Compiling" not in again.stderr

    (checkout / "app/freshroute/solver/kernels/moves/ruin.py").write_text("# changed", encoding="utf-8")
    recompiled = start(checkout)
    assert "Setting FreshRoute up" not in recompiled.stderr
    assert "Compiling" in recompiled.stderr

    (checkout / "constraints.txt").write_text("this is no requirement", encoding="utf-8")
    broken = start(checkout)
    assert (broken.returncode, broken.stdout) == (SET_UP_FAILED, "")
    assert "pip could not install" in broken.stderr


@pytest.fixture
def installs(monkeypatch):
    """The optional groups that pip was asked for."""
    asked = []
    monkeypatch.setattr(Environment, "_run_pip", lambda _self, extra: asked.append(extra))
    return asked


def test_an_install_with_the_test_tools_serves_the_app_but_not_the_reverse(checkout, installs):
    for extra in ("", "test", "", "test"):
        Environment(checkout).install(extra)
    assert installs == ["", "test"]


@pytest.mark.parametrize("name", ["pyproject.toml", "constraints.txt"])
def test_changed_requirements_are_installed_and_so_is_going_back(checkout, installs, name):
    for text in (PROJECT[name], "# other", PROJECT[name]):
        (checkout / name).write_text(text, encoding="utf-8")
        Environment(checkout).install()
    assert len(installs) == 3


def test_a_moved_checkout_is_installed_again(checkout, installs):
    Environment(checkout).install()
    Environment(checkout.rename(checkout.with_name("moved"))).install()
    assert len(installs) == 2


def test_an_environment_whose_python_is_gone_is_made_again(checkout, installs):
    made = Environment(checkout)
    made.install()
    made.python.unlink()
    made.install()
    assert made.python.exists()
    assert len(installs) == 2


def test_a_python_with_no_pip_is_told_the_package_to_install(checkout, monkeypatch):
    monkeypatch.setattr(environment, "works", lambda _command: False)
    monkeypatch.setattr(debian, "is_debian", lambda: True)
    monkeypatch.setattr(debian, "install", lambda _packages: False)
    with pytest.raises(SetUpError, match=rf"apt-get install -y python3\.{sys.version_info.minor}-venv"):
        Environment(checkout).install()
