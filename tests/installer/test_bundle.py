import io
import re
import tomllib
import urllib.request
import zipfile
from importlib import resources
from pathlib import Path

import PySide6
import pytest
from bootstrap.environment import CHECKOUT
from bootstrap.messages import SetUpError
from bundle import icon, licences, packages, qt, windows
from bundle.layout import Bundle
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from PySide6.QtGui import QImageReader

from freshroute.files.project_file import PROJECT_SUFFIX
from freshroute.locations import RESOURCES
from freshroute.ui.shell.windows_desktop import APP_ID


@pytest.fixture
def bundle(tmp_path):
    made = Bundle(tmp_path / "FreshRoute", for_windows=True, python_version="3.13")
    made.site.mkdir(parents=True)
    return made


def put(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


def test_every_dependency_has_a_lower_bound_and_a_tested_version_that_meets_it():
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = (CHECKOUT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    tested = dict(line.split("==") for line in lines if not line.startswith("#"))
    for requirement in map(Requirement, project["dependencies"] + project["optional-dependencies"]["test"]):
        assert any(limit.operator == ">=" for limit in requirement.specifier), requirement
        assert tested[canonicalize_name(requirement.name)] in requirement.specifier


def test_a_dependency_that_only_windows_needs_is_noticed_from_any_system(bundle):
    wants = ['tzdata; sys_platform == "win32"', 'uvloop; os_name == "posix"', 'rich; extra == "x"', "Other_One"]
    put(bundle.site, {"a-1.dist-info/METADATA": "Name: a\n" + "".join(f"Requires-Dist: {want}\n" for want in wants)})
    put(bundle.site, {"other_one-1.dist-info/METADATA": "Name: other-one\n"})
    assert packages.missing_requirements(bundle) == ["tzdata"]


@pytest.mark.parametrize(
    ("line", "stays"), [("import numpy", False), ("from ortools.sat.python import cp_model", True)]
)
def test_pandas_stays_only_when_the_solver_would_import_it(bundle, line, stays):
    put(bundle.site, {"freshroute/a.py": line, "pandas/__init__.py": "", "numpy/lib/tests/a.py": "", "numpy/a.py": ""})
    packages.trim(bundle)
    assert (bundle.site / "pandas").exists() == stays
    assert [path.name for path in (bundle.site / "numpy").rglob("*.py")] == ["a.py"]


def test_the_qt_modules_follow_the_imports_and_what_those_import():
    source = "from PySide6.QtWebEngineWidgets import QWebEngineView\nfrom PySide6 import (\n  QtSql,\n)\n# QtCharts"
    used = qt.modules_used(source, Path(PySide6.__file__).parent)
    assert {"QtWebEngineWidgets", "QtSql", "QtWebChannel", "QtPrintSupport", "QtCore"} <= used
    assert not used & {"QtCharts", "QtMultimedia", "Qt3DCore"}


def test_a_library_that_neither_the_bundle_nor_windows_has_is_named(bundle):
    program = resources.files("distlib").joinpath("t64.exe").read_bytes()
    (bundle.root / "sound.exe").write_bytes(program)
    (bundle.root / "needy.exe").write_bytes(program.replace(b"SHLWAPI.dll", b"MSVCP99.dll"))
    assert windows.unresolved_libraries(bundle) == ["needy.exe needs msvcp99.dll"]


def test_a_download_with_another_checksum_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(urllib.request, "urlopen", lambda *_arguments, **_options: io.BytesIO(b"a proxy's error page"))
    with pytest.raises(SetUpError, match="SHA-256"):
        windows.download_python(tmp_path)
    assert list(tmp_path.iterdir()) == []


def test_the_embedded_python_looks_in_its_own_folders_only(tmp_path):
    with zipfile.ZipFile(tmp_path / "python.zip", "w") as archive:
        archive.writestr("pythonw.exe", "")
    with pytest.raises(SetUpError, match="not an embeddable Python"):
        windows.lay_out(tmp_path / "out", tmp_path / "python.zip")
    with zipfile.ZipFile(tmp_path / "python.zip", "a") as archive:
        archive.writestr("python312._pth", "import site")
    made = windows.lay_out(tmp_path / "out", tmp_path / "python.zip")
    assert made.python_version == "3.12"
    assert (made.runtime / "python312._pth").read_text(encoding="utf-8") == "python312.zip\n.\nsite-packages\n"


def test_each_package_is_listed_with_its_licence_files(bundle):
    put(bundle.runtime, {"LICENSE.txt": "Python's", "site-packages/freshroute/resources/map/CREDITS.md": "GeoNames"})
    files = {
        "a-2.dist-info/METADATA": "Name: a\nVersion: 2\nLicense-Expression: MIT\n",
        "a-2.dist-info/licenses/LICENSE": "a's own",
        "a-2.dist-info/licenses/vendored/LICENSE": "another's",
    }
    put(bundle.site, files | {"a-2.dist-info/RECORD": "".join(f"{name},,\n" for name in files)})
    licences.collect(bundle)
    notices = (bundle.licences / "NOTICES.txt").read_text(encoding="utf-8")
    assert "a 2: MIT" in notices
    assert {path.read_text(encoding="utf-8") for path in (bundle.licences / "a").iterdir()} == {"a's own", "another's"}
    assert {path.name for path in bundle.licences.glob("*.txt")} == {"NOTICES.txt", *re.findall(r"[\w.-]+txt", notices)}


def test_the_icon_has_every_size(qapp, tmp_path):
    icon.write_icon(RESOURCES / "icons/freshroute.svg", tmp_path / "a.ico")
    reader = QImageReader(str(tmp_path / "a.ico"))
    images = [reader.read() for index in range(reader.imageCount()) if reader.jumpToImage(index)]
    assert tuple(image.width() for image in images) == icon.SIZES
    assert all(image.pixelColor(image.width() // 2, image.height() // 2).alpha() == 255 for image in images)


def test_the_setup_program_and_the_app_agree_on_the_file_type_and_the_taskbar_name():
    script = (CHECKOUT / "installer/windows/setup.nsi").read_text(encoding="utf-8")
    assert f'\\{PROJECT_SUFFIX}" "" ' in script
    assert f'!define APP_ID "{APP_ID}"' in script


def test_the_routing_engine_is_the_one_for_the_bundles_python_and_keeps_its_builder(bundle, monkeypatch):
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wheel, asked = Path("freshroute.whl"), []

    def pip(_bundle, folder, requirements):
        asked.append(requirements)
        for name in (each for each in requirements if each != "--no-deps"):
            wants = "".join(f"Requires-Dist: {want}\n" for want in project["dependencies"] if name == wheel)
            put(folder, {f"{name}-1.dist-info/METADATA": f"Name: {name}\n{wants}"})

    monkeypatch.setattr(packages, "install_into", pip)
    packages.install(bundle, wheel)
    assert asked[0] == ["--no-deps", wheel]
    assert [name for names in asked[1:] for name in names if "valhalla" in name] == ["pyvalhalla"]
    put(bundle.site, {f"valhalla/bin/valhalla_{name}.exe": "" for name in ("build_tiles", "service", "ingest_transit")})
    packages.trim(bundle)
    assert [path.name for path in (bundle.site / "valhalla/bin").iterdir()] == ["valhalla_build_tiles.exe"]
