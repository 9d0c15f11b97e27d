import sys
from pathlib import Path

import PySide6
import pytest
from bootstrap import debian
from bundle.binaries import linked_names, with_all_they_load

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="system packages are Linux's concern")


@pytest.fixture
def commands(monkeypatch, tmp_path):
    """On a made-up Debian that lacks two libraries and the font, and where sudo wants a password."""
    ran = []
    monkeypatch.setattr(debian, "_loads", lambda library: library not in ("libasound.so.2", "libnss3.so"))
    monkeypatch.setattr(debian, "_FONT", tmp_path / "absent.ttf")
    monkeypatch.setattr(debian, "_PACKAGE_RECORDS", tmp_path)
    monkeypatch.setattr(debian, "is_debian", lambda: True)
    monkeypatch.setattr(debian, "is_root", lambda: False)
    monkeypatch.setattr(debian, "works", lambda _command: False)
    monkeypatch.setattr(debian, "succeeds", lambda command: ran.append(command) or True)
    return ran


def test_without_permission_the_exact_command_is_printed(commands, capsys):
    debian.provide_qt_libraries()
    assert commands == []
    assert "sudo apt-get update && sudo apt-get install -y libasound2 libnss3 fonts-dejavu-core\n" in (
        capsys.readouterr().err
    )


def test_root_installs_only_what_is_missing_under_its_present_name(commands, monkeypatch, tmp_path):
    monkeypatch.setattr(debian, "is_root", lambda: True)
    (tmp_path / "libssl3t64:amd64.list").touch()
    debian.provide_qt_libraries()
    assert commands[0][-1] == "update"
    assert commands[1][-4:] == ["--no-install-recommends", "libasound2t64", "libnss3", "fonts-dejavu-core"]
    assert "sudo" not in commands[1]


def test_another_linux_is_told_the_libraries(commands, monkeypatch, capsys):
    monkeypatch.setattr(debian, "is_debian", lambda: False)
    debian.provide_qt_libraries()
    assert commands == []
    assert "libasound.so.2 libnss3.so" in capsys.readouterr().err


def test_the_list_covers_what_the_installed_qt_is_linked_against():
    qt = Path(PySide6.__file__).parent / "Qt"
    roots = [qt / "lib/libQt6WebEngineWidgets.so.6", qt / "lib/libQt6Pdf.so.6", qt / "plugins/platforms/libqxcb.so"]
    used = with_all_they_load(roots, (qt / "lib").iterdir())
    outside = {name for path in used for name in linked_names(path)} - {path.name.lower() for path in used}
    outside -= {name.lower() for name in debian.QT_LIBRARIES}
    always_there = {"ld-linux-x86-64", "ld-linux-aarch64", "libc", "libdl", "libgcc_s", "libm", "libpthread"}
    always_there |= {"libresolv", "librt", "libstdc++", "libz"}
    come_with_a_listed_one = {"libbrotlicommon", "libgthread-2", "libnssutil3", "libsmime3", "libxcb"}
    assert {name.split(".")[0] for name in outside} - always_there - come_with_a_listed_one == set()
