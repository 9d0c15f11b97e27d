"""What pip cannot supply on Linux: the system libraries that Qt loads, and a font."""

import ctypes
import os
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

from bootstrap.messages import say, succeeds, works

# What Qt's window, printing and browser modules are linked against, with Debian's package for each.
QT_LIBRARIES = {
    "libasound.so.2": "libasound2",
    "libbrotlidec.so.1": "libbrotli1",
    "libcups.so.2": "libcups2",
    "libdbus-1.so.3": "libdbus-1-3",
    "libEGL.so.1": "libegl1",
    "libexpat.so.1": "libexpat1",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libgbm.so.1": "libgbm1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgssapi_krb5.so.2": "libgssapi-krb5-2",
    "libnspr4.so": "libnspr4",
    "libnss3.so": "libnss3",
    "libudev.so.1": "libudev1",
    "libwayland-client.so.0": "libwayland-client0",
    "libwayland-cursor.so.0": "libwayland-cursor0",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libX11.so.6": "libx11-6",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-dri3.so.0": "libxcb-dri3-0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libXcomposite.so.1": "libxcomposite1",
    "libXdamage.so.1": "libxdamage1",
    "libXext.so.6": "libxext6",
    "libXfixes.so.3": "libxfixes3",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbfile.so.1": "libxkbfile1",
    "libXrandr.so.2": "libxrandr2",
    "libXtst.so.6": "libxtst6",
    "libzstd.so.1": "libzstd1",
}
# Debian 13 and Ubuntu 24.04 added "t64" to these names.
_RENAMED = ("libasound2", "libcups2", "libglib2.0-0")
_PACKAGE_RECORDS = Path("/var/lib/dpkg/info")
# DejaVu has Persian letters as well as Latin ones.
_FONT, _FONT_PACKAGE = Path("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"), "fonts-dejavu-core"


def provide_qt_libraries() -> None:
    """Never fails: solving and checking need no Qt."""
    if sys.platform != "linux":
        return
    missing = [library for library in QT_LIBRARIES if not _loads(library)]
    if not is_debian():
        if missing:
            say(f"The window and PDF files need these libraries from your system's packages: {' '.join(missing)}")
        return
    packages = [_present_name(QT_LIBRARIES[library]) for library in missing]
    if not _FONT.exists():
        packages.append(_FONT_PACKAGE)
    if packages and not install(packages):
        say(f"The window and PDF files need some system packages. Install them with:\n\n    {command_for(packages)}\n")


def is_debian() -> bool:
    return shutil.which("apt-get") is not None


def install(packages: Sequence[str]) -> bool:
    """Installs them as root, or through a sudo that asks for no password."""
    if is_root():
        as_root = []
    elif works(["sudo", "-n", "true"]):
        as_root = ["sudo", "-n"]
    else:
        return False
    say(f"Installing system packages: {' '.join(packages)}")
    apt = [*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", "-o", "DPkg::Lock::Timeout=120"]
    succeeds([*apt, "update"])  # one unreachable source fails this, though the others may be enough
    return succeeds([*apt, "install", "-y", "--no-install-recommends", *packages])


def command_for(packages: Sequence[str]) -> str:
    sudo = "" if is_root() else "sudo "
    return f"{sudo}apt-get update && {sudo}apt-get install -y {' '.join(packages)}"


def is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _present_name(package: str) -> str:
    return f"{package}t64" if package in _RENAMED and any(_PACKAGE_RECORDS.glob("lib*t64*.list")) else package
