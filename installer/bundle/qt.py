"""Keeps the Qt modules that FreshRoute imports and whatever they load, and drops the rest."""

import re
from pathlib import Path

from bootstrap.messages import SetUpError
from bundle.binaries import WINDOWS_SUFFIXES, with_all_they_load
from bundle.layout import Bundle, files_in, remove

_MODULES_OF_PYQTGRAPH = {"QtOpenGL", "QtOpenGLWidgets", "QtSvg"}
# Loaded by name at run time, so no link leads to them. These paths start at Qt's own folder.
_LOADED_BY_NAME = (
    "QtWebEngineProcess.exe",
    "libexec/QtWebEngineProcess",
    "opengl32sw.dll",  # for remote desktops and machines with no graphics driver
    "plugins/iconengines/*",
    "plugins/imageformats/*qico.*",
    "plugins/imageformats/*qjpeg.*",
    "plugins/imageformats/*qsvg.*",
    "plugins/platforminputcontexts/*compose*",
    "plugins/platforminputcontexts/*ibus*",
    "plugins/platforms/*qoffscreen.*",
    "plugins/platforms/*qwayland*",
    "plugins/platforms/*qwindows.*",
    "plugins/platforms/*qxcb.*",
    "plugins/platformthemes/*xdgdesktopportal*",
    "plugins/printsupport/*",
    "plugins/styles/*",
    "plugins/tls/*schannel*",
    "plugins/wayland-decoration-client/*",
    "plugins/wayland-graphics-integration-client/*wayland-egl*",
    "plugins/wayland-shell-integration/*xdg-shell*",
    "plugins/xcbglintegrations/*",
)
_DATA = (
    "resources/icudtl.dat",
    "resources/qtwebengine_resources.pak",
    "resources/qtwebengine_resources_[12]00p.pak",
    "resources/v8_context_snapshot.bin",
    "translations/qtwebengine_locales/en-US.pak",  # the browser falls back to this, and shows no text of its own
)


def trim(bundle: Bundle) -> None:
    package = bundle.site / "PySide6"
    qt = package if bundle.for_windows else package / "Qt"
    everything = files_in(package)
    roots = [_binding(package, module) for module in modules_used(bundle.source(), package)]
    roots += [path for pattern in _LOADED_BY_NAME for path in qt.glob(pattern)]
    libraries = [path for path in everything if path.suffix in WINDOWS_SUFFIXES or ".so" in path.suffixes]
    kept = with_all_they_load(roots, libraries) | {*package.glob("*.py"), *package.glob("support/*.py")}
    for pattern in _DATA:
        if not (found := set(qt.glob(pattern))):
            raise SetUpError(f"This Qt has no {pattern}, so the list of its files to keep needs revising.")
        kept |= found
    remove(set(everything) - kept)
    for folder in sorted(package.rglob("*"), reverse=True):
        if folder.is_dir() and not any(folder.iterdir()):
            folder.rmdir()


def modules_used(source: str, package: Path) -> set[str]:
    """A module imports those whose types it uses, and its stub file says which they are."""
    imports = " ".join(re.findall(r"from PySide6 import (?:\([^)]*|.*)|PySide6\.\w+", source))
    found, waiting = set(), [*re.findall(r"\bQt[A-Z0-9]\w+", imports), *_MODULES_OF_PYQTGRAPH]
    while waiting:
        if (module := waiting.pop()) not in found:
            found.add(module)
            stub = (package / f"{module}.pyi").read_text(encoding="utf-8")
            waiting += re.findall(r"^import PySide6\.(\w+)", stub, re.MULTILINE)
    return found


def _binding(package: Path, module: str) -> Path:
    return next(path for path in package.glob(f"{module}.*") if path.suffix in (".pyd", ".so"))
