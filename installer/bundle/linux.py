"""The Linux bundle: a copy of the building Python, and a folder that runs from wherever it is unpacked."""

import platform
import shutil
import sys
import sysconfig
import tarfile
from pathlib import Path

from bootstrap.messages import SetUpError, say, succeeds
from bundle.layout import RUNTIME, Bundle

_UNUSED = ("__pycache__", "*-packages", "config-*", "ensurepip", "idlelib", "test", "tkinter", "sitecustomize.py")
_LAUNCHER = f"""#!/bin/sh
runtime="$(dirname "$(readlink -f "$0")")/{RUNTIME}"
export LD_LIBRARY_PATH="$runtime${{LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}}"
exec "$runtime/python" -m freshroute "$@"
"""


def lay_out(root: Path) -> Bundle:
    if sys.platform != "linux":
        raise SetUpError("The Linux bundle is built on Linux.")
    bundle = Bundle(root, for_windows=False, python_version=sysconfig.get_python_version())
    standard = Path(sysconfig.get_path("stdlib"))
    shutil.copytree(standard, bundle.runtime / "lib", ignore=shutil.ignore_patterns(*_UNUSED))
    shutil.copy(Path(sys.executable).resolve(), bundle.runtime / "python")
    shutil.copy(standard / "LICENSE.txt", bundle.runtime)
    for mapping in Path("/proc/self/maps").read_text(encoding="utf-8", errors="surrogateescape").splitlines():
        if (library := Path(mapping.split(maxsplit=5)[-1])).name.startswith("libpython"):
            shutil.copyfile(library, bundle.runtime / library.name)
            break
    bundle.isolate("python", "lib", "lib/lib-dynload")
    return bundle


def finish(bundle: Bundle) -> None:
    launcher = bundle.root / "freshroute"
    launcher.write_text(_LAUNCHER, encoding="utf-8")
    launcher.chmod(0o755)
    say("Compiling to bytecode, for a quick start from a read-only folder.")
    options = ["-q", "--invalidation-mode", "unchecked-hash", "-s", str(bundle.root)]
    if not succeeds([bundle.runtime / "python", "-B", "-m", "compileall", *options, bundle.runtime]):
        raise SetUpError("The bundle's Python does not run, or a module does not compile.")


def pack(bundle: Bundle, output: Path, fast: bool) -> Path:
    product = output / f"FreshRoute-{bundle.version}-linux-{platform.machine()}.tar.gz"
    say(f"Packing {product.name}.")
    with tarfile.open(product, "w:gz", compresslevel=0 if fast else 6) as archive:
        archive.add(bundle.root, bundle.root.name)
    return product
