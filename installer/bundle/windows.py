"""The Windows setup program: python.org's embeddable Python, packed by NSIS. It builds on Windows and on Linux."""

import hashlib
import io
import os
import shutil
import tempfile
import urllib.request
import zipfile
from importlib import metadata, resources
from pathlib import Path

from bootstrap import debian
from bootstrap.messages import SetUpError, say, succeeds
from bundle import licences, packages
from bundle.binaries import WINDOWS_SUFFIXES, linked_names
from bundle.icon import write_icon
from bundle.layout import INSTALLER, RUNTIME, Bundle, files_in, megabytes

PYTHON_URL = "https://www.python.org/ftp/python/3.13.9/python-3.13.9-embed-amd64.zip"
PYTHON_SHA256 = "91d828c2da3a029b41699e918674a0cb379c02cf20dab9c501306885f837402a"
_VISUAL_CPP = ("concrt140.dll", "msvcp140*.dll", "vcomp140.dll", "vcruntime140*.dll")
# Windows allows 259 letters in a path. This leaves 100 for the user's profile and the folder of programs.
_LONGEST_PATH = 159
# Numba tries its TBB thread pool only for parallel loops, and does without when the library is absent.
_OPTIONAL_LIBRARIES = {"tbb12.dll"}


def find_nsis() -> str:
    folders = [os.environ.get("PATH", ""), str(Path(os.environ.get("PROGRAMFILES(X86)", "/"), "NSIS"))]
    if not shutil.which("makensis") and debian.is_debian():
        debian.install(["nsis"])
    if compiler := shutil.which("makensis", path=os.pathsep.join(folders)):
        return compiler
    command = debian.command_for(["nsis"]) if debian.is_debian() else "winget install NSIS.NSIS"
    raise SetUpError(f"It needs NSIS 3.08 or newer:\n\n    {command}\n")


def download_python(folder: Path) -> Path:
    path = folder / PYTHON_URL.rpartition("/")[2]
    if path.exists() and hashlib.sha256(path.read_bytes()).hexdigest() == PYTHON_SHA256:
        return path
    say(f"Downloading {PYTHON_URL}")
    try:
        with urllib.request.urlopen(PYTHON_URL, timeout=60) as response:
            content = response.read()
    except OSError as error:
        raise SetUpError(f"{PYTHON_URL} cannot be fetched ({error}). Give a copy with --python-zip.") from error
    if hashlib.sha256(content).hexdigest() != PYTHON_SHA256:
        raise SetUpError(f"{PYTHON_URL} does not have the expected SHA-256, {PYTHON_SHA256}.")
    folder.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return path


def lay_out(root: Path, python_zip: Path) -> Bundle:
    if not zipfile.is_zipfile(python_zip):
        raise SetUpError(f"{python_zip} is missing, or is no zip file.")
    with zipfile.ZipFile(python_zip) as archive:
        names = [name.removesuffix("._pth") for name in archive.namelist() if name.endswith("._pth")]
        if len(names) != 1 or "pythonw.exe" not in archive.namelist():
            raise SetUpError(f"{python_zip} is not an embeddable Python for Windows.")
        archive.extractall(root / RUNTIME)
    bundle = Bundle(root, for_windows=True, python_version="3." + names[0].removeprefix("python3"))
    bundle.isolate(names[0], f"{names[0]}.zip", ".")
    return bundle


def finish(bundle: Bundle) -> None:
    _add_visual_cpp_runtime(bundle)
    shutil.copy(INSTALLER / "windows/open_window.py", bundle.runtime)
    write_icon(bundle.site / "freshroute/resources/icons/freshroute.svg", bundle.runtime / "freshroute.ico")
    (bundle.root / "freshroute.exe").write_bytes(_console_launcher())
    if problems := unresolved_libraries(bundle) + _overlong_paths(bundle):
        raise SetUpError("The bundle would not work on a bare Windows:\n" + "\n".join(problems))


def pack(bundle: Bundle, compiler: str, output: Path, fast: bool) -> Path:
    product = output / f"FreshRoute-{bundle.version}-setup.exe"
    say(f"Packing {product.name}.")
    settings = {
        "BUNDLE": bundle.root,
        "RUNTIME": RUNTIME,
        "VERSION": bundle.version,
        "KILOBYTES": megabytes(bundle.root) * 1000,
        "COMPRESS": "off" if fast else "auto",
        "PRODUCT": product,
    }
    defines = [f"-D{name}={value}" for name, value in settings.items()]
    if not succeeds([compiler, "-V2", "-WX", "-INPUTCHARSET", "UTF8", *defines, INSTALLER / "windows/setup.nsi"]):
        raise SetUpError("NSIS failed, for the reason above.")
    return product


def unresolved_libraries(bundle: Bundle) -> list[str]:
    """What a program or library in the bundle needs and would find neither in it nor in Windows itself."""
    binaries = [path for path in files_in(bundle.root) if path.suffix.lower() in WINDOWS_SUFFIXES]
    lines = (INSTALLER / "windows/system-libraries.txt").read_text(encoding="utf-8").splitlines()
    system = {name for line in lines if not line.startswith("#") for name in line.split()}
    known = {path.name.lower() for path in binaries} | system | _OPTIONAL_LIBRARIES
    return [
        f"{path.relative_to(bundle.root).as_posix()} needs {name}"
        for path in binaries
        for name in sorted(linked_names(path, delayed=False) - known)
        if not name.startswith("api-ms-win-")
    ]


def _overlong_paths(bundle: Bundle) -> list[str]:
    paths = (path.relative_to(bundle.root).as_posix() for path in files_in(bundle.root))
    return [f"{path} is too long a path" for path in paths if len(path) > _LONGEST_PATH]


def _add_visual_cpp_runtime(bundle: Bundle) -> None:
    """Beside python.exe it needs no administrator. A process keeps the first copy it loads, so all are the newest."""
    with tempfile.TemporaryDirectory() as temporary:
        packages.install_into(bundle, Path(temporary), ["msvc-runtime"])
        newest = {path.name: path for pattern in _VISUAL_CPP for path in Path(temporary).rglob(pattern)}
        older = [path for path in files_in(bundle.site) if path.name in newest]
        for target in (*older, *(bundle.runtime / name for name in newest)):
            shutil.copyfile(newest[target.name], target)
        licences.add(bundle, metadata.Distribution.at(next(Path(temporary).glob("*.dist-info"))))


def _console_launcher() -> bytes:
    """The kind that pip makes: a stub, the path of a Python, and a zip file for that to run."""
    script = io.BytesIO()
    with zipfile.ZipFile(script, "w") as archive:
        archive.writestr("__main__.py", "from freshroute.cli import main\nraise SystemExit(main())\n")
    stub = resources.files("distlib").joinpath("t64.exe").read_bytes()
    return stub + f"#!<launcher_dir>\\{RUNTIME}\\python.exe\r\n".encode("ascii") + script.getvalue()
