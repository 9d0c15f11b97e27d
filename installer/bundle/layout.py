"""Where things lie in a bundle."""

import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from bootstrap.environment import CHECKOUT

INSTALLER = CHECKOUT / "installer"
# Upgrades and the uninstaller delete this folder whole, so its name is one that no user's folder has.
RUNTIME = "freshroute-runtime"


@dataclass(frozen=True)
class Bundle:
    root: Path
    for_windows: bool
    python_version: str  # such as "3.13"

    @property
    def runtime(self) -> Path:
        return self.root / RUNTIME

    @property
    def site(self) -> Path:
        return self.runtime / "site-packages"

    @property
    def licences(self) -> Path:
        return self.runtime / "licences"

    @property
    def version(self) -> str:
        return next(iter(metadata.distributions(name="freshroute", path=[str(self.site)]))).version

    def distributions(self) -> list[metadata.Distribution]:
        return [metadata.Distribution.at(folder) for folder in sorted(self.site.glob("*.dist-info"))]

    def source(self) -> str:
        """All of FreshRoute's own code, to tell what it uses."""
        return "\n".join(path.read_text(encoding="utf-8") for path in (self.site / "freshroute").rglob("*.py"))

    def isolate(self, name: str, *standard_library: str) -> None:
        """With a ._pth file, Python takes no notice of the environment, the registry or any other Python."""
        lines = (*standard_library, self.site.name)
        (self.runtime / f"{name}._pth").write_text("\n".join(lines) + "\n", encoding="utf-8")


def remove(paths: Iterable[Path]) -> None:
    for path in list(paths):
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)


def files_in(folder: Path) -> list[Path]:
    return [path for path in folder.rglob("*") if path.is_file()]


def megabytes(path: Path) -> int:
    return round(sum(file.stat().st_size for file in (files_in(path) if path.is_dir() else [path])) / 1e6)
