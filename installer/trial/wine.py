"""A Wine prefix, with the gaps filled that Windows does not have. None of this belongs in the product."""

import os
import shutil
from dataclasses import dataclass
from pathlib import Path

import pefile  # type: ignore[import-untyped]

from bootstrap.messages import SetUpError
from bundle.layout import remove
from trial.debian_root import DebianRoot
from trial.steps import run

USER = "کاربر تازه"  # with a space, and in letters that the system's code page lacks
CONDA_PACKAGES = ("ucrt", "icu=78")
_ICU = "78"
_SETTINGS = {
    "USER": USER,
    "WINEDEBUG": "-all",
    "WINEDLLOVERRIDES": "mscoree,mshtml,winedbg.exe=;ucrtbase=n,b",
    "WINEQT_QPA_FONTDIR": r"C:\fonts",  # Wine passes Qt's settings on only under such a name
}
# Wine writes its registry when its server ends.
_ON_A_SCREEN = """
exec 3< <(Xvfb -displayfd 1 -screen 0 1366x768x24 -nolisten tcp 2>/dev/null)
read -r number <&3 || exit
export DISPLAY=:$number
openbox &>/dev/null &
cd "$WINEPREFIX/$1" && shift && wine "$@"
status=$?
wineserver --kill; wineserver --wait
exit $status
"""


@dataclass(frozen=True)
class Prefix:
    root: DebianRoot
    name: str

    @property
    def folder(self) -> Path:
        return self.root.folder / "srv" / self.name

    @property
    def drive(self) -> Path:
        return self.folder / "drive_c"

    @property
    def profile(self) -> Path:
        return self.drive / "users" / USER

    def create(self, downloads: Path) -> None:
        if not shutil.which("micromamba"):
            raise SetUpError("It needs micromamba, to fetch two of Windows' libraries from conda-forge.")
        remove([self.folder, downloads])
        source = ["--platform", "win-64", "--override-channels", "--channel", "conda-forge", "--no-deps"]
        windows = {**os.environ, "CONDA_OVERRIDE_WIN": "10"}
        run("micromamba", "create", "--yes", "--quiet", "--prefix", downloads, *source, *CONDA_PACKAGES, env=windows)
        self.drive.mkdir(parents=True)
        self.run("wineboot", "--init")
        system = self.drive / "windows/system32"
        for name in ("ucrtbase.dll", f"icuuc{_ICU}.dll", f"icudt{_ICU}.dll"):  # Wine's ucrtbase lacks NumPy's crealf
            shutil.copy(downloads / "Library/bin" / name, system)
        self._add_icu(system)
        remove(system.glob("spool/drivers/color/*.icm"))  # with one, Qt calls a function that Wine lacks
        # For Qt's offscreen platform, which finds none by itself. In windows/Fonts they would hide Wine's own entries.
        (self.drive / "fonts").mkdir()
        for font in self.root.folder.glob("usr/share/fonts/truetype/*/*.ttf"):
            shutil.copy(font, self.drive / "fonts")

    def copy_from(self, other: "Prefix") -> None:
        remove([self.folder])
        run("cp", "--archive", "--reflink=auto", other.folder, self.folder)

    def run(self, *command: str | Path, folder: Path | None = None) -> None:
        """Paths are this machine's, and lie in the Debian system. `folder` lies on the prefix's drive."""
        words = [self.windows_path(word) if isinstance(word, Path) else word for word in command]
        start = (folder or self.drive).relative_to(self.folder).as_posix()
        settings = {**_SETTINGS, "WINEPREFIX": self.root.inside(self.folder)}
        if status := self.root.call(["bash", "-c", _ON_A_SCREEN, "bash", start, *words], settings):
            raise SetUpError(f"{Path(command[0]).name} ended with status {status}.")

    def windows_path(self, path: Path) -> str:
        on_drive = path.is_relative_to(self.drive)
        return (f"C:/{path.relative_to(self.drive)}" if on_drive else f"Z:{self.root.inside(path)}").replace("/", "\\")

    def _add_icu(self, system: Path) -> None:
        """Windows has ICU's functions under names with no version. This library of no code passes Qt's calls on."""
        with pefile.PE(str(system / f"icuuc{_ICU}.dll")) as library:
            names = [symbol.name.decode("ascii") for symbol in library.DIRECTORY_ENTRY_EXPORT.symbols]
        lines = [f"{name.removesuffix(f'_{_ICU}')} = icuuc{_ICU}.{name}" for name in names if name.startswith("ucnv_")]
        (exports := system / "icuuc.def").write_text("\n".join(["EXPORTS", *lines, ""]), encoding="ascii")
        files = [self.root.inside(path) for path in (system / "icuuc.dll", exports)]
        if self.root.call(["x86_64-w64-mingw32-ld", "--shared", "-e", "0", "-o", *files], {}):
            raise SetUpError("icuuc.dll could not be linked, for the reason above.")
