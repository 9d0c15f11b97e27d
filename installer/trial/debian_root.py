"""Debian 13 in a folder, because older releases have a Wine that cannot load Qt 6."""

import os
import shutil
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from bootstrap import debian
from bootstrap.messages import SetUpError
from trial.steps import run

RELEASE = "trixie"
PACKAGES = """
    wine wine64 fonts-wine fonts-dejavu-core fonts-liberation xvfb xauth xdotool openbox libgl1 libegl1
    libgl1-mesa-dri libglx-mesa0 libxcomposite1 libxcursor1 libxi6 libxrandr2 libxrender1 libxfixes3 libxinerama1
    binutils-mingw-w64-x86-64
"""
_ENTER = """
root=$1; shift
mount -t proc proc "$root/proc" && mount --rbind /dev "$root/dev" && mount --rbind /sys "$root/sys" &&
exec chroot "$root" "$@"
"""
_SETTINGS = {"PATH": "/usr/sbin:/usr/bin", "HOME": "/root", "LANG": "C.UTF-8", "DEBIAN_FRONTEND": "noninteractive"}


@dataclass(frozen=True)
class DebianRoot:
    folder: Path

    def create(self) -> None:
        if not (debian.is_debian() and debian.is_root()):
            raise SetUpError("It needs Debian, and root's rights.")
        if not shutil.which("debootstrap") and not debian.install(["debootstrap"]):
            raise SetUpError("debootstrap could not be installed.")
        if self.folder.exists():
            shutil.rmtree(self.folder)
        targets = ["apt-get", "indextargets", "--format", "$(LABEL) $(REPO_URI)"]
        mirror = mirror_among(subprocess.run(targets, capture_output=True, encoding="utf-8").stdout)
        run("unshare", "--mount", "debootstrap", "--variant=minbase", RELEASE, self.folder, mirror)
        shutil.copy("/etc/hosts", self.folder / "etc")
        proxies = {name: value for name, value in os.environ.items() if name.lower().endswith("_proxy")}
        if self.call(["apt-get", "install", "-qq", "--no-install-recommends", *PACKAGES.split()], proxies):
            raise SetUpError("Wine could not be installed, for the reason above.")

    def call(self, command: Sequence[str], settings: Mapping[str, str]) -> int:
        """Gives the exit status. The mounts, and every process that the command starts, end with it."""
        apart = ["unshare", "--mount", "--pid", "--kill-child", "sh", "-c", _ENTER, "sh", str(self.folder)]
        plain = ["env", "-i", *(f"{name}={value}" for name, value in {**_SETTINGS, **settings}.items())]
        return subprocess.call([*apart, *plain, *command], stdin=subprocess.DEVNULL)

    def inside(self, path: Path) -> str:
        return f"/{path.relative_to(self.folder).as_posix()}"


def mirror_among(targets: str) -> str:
    """Each line has the label of one of apt's sources, and its address."""
    for line in targets.splitlines():
        label, _, address = line.rpartition(" ")
        if label == "Debian":
            return address
    raise SetUpError("apt knows no Debian mirror. Run apt-get update, and try again.")
