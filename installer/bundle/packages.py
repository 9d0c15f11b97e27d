"""Installs FreshRoute's wheel and the tested versions of its dependencies, for this system or for Windows."""

import sys
from collections.abc import Sequence
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from bootstrap.environment import CHECKOUT
from bootstrap.messages import SetUpError, succeeds
from bundle.layout import Bundle, remove

_WINDOWS_MARKERS = {"sys_platform": "win32", "platform_system": "Windows", "os_name": "nt", "platform_machine": "AMD64"}
# Tests, examples, headers, idle programs and launchers. The launchers would point at the building machine's Python.
_NEVER_RUN = (
    "bin",
    "Scripts",
    "freshroute-*.dist-info/direct_url.json",
    "numba/**/tests",
    "numpy/**/tests",
    "numpy/_core/include",
    "pandas/tests",
    "pyqtgraph/examples",
    "qtawesome/tests",
    "qtpy/tests",
    "valhalla/bin/valhalla_add_*",
    "valhalla/bin/valhalla_build_admins*",
    "valhalla/bin/valhalla_*_transit*",
    "valhalla/bin/valhalla_service*",
    "**/*.lib",
    "**/__pycache__",
)
# OR-Tools asks for pandas, and imports it only in these two modules.
_SIGNS_OF_PANDAS = ("cp_model", "model_builder", "import pandas", "from pandas")


def build_wheel(folder: Path) -> Path:
    pip(["wheel", "--no-deps", "--wheel-dir", folder, "."])
    return next(folder.glob("freshroute-*.whl"))


def install(bundle: Bundle, wheel: Path) -> None:
    # pip judges a requirement's markers by the building machine, even when it installs for another. Left to itself, it
    # would miss what only Windows needs, and take the routing engine that suits the building Python.
    install_into(bundle, bundle.site, ["--no-deps", wheel])
    install_into(bundle, bundle.site, missing_requirements(bundle))
    install_missing(bundle)


def install_missing(bundle: Bundle) -> None:
    while missing := missing_requirements(bundle):
        install_into(bundle, bundle.site, ["--no-deps", *missing])


def install_into(bundle: Bundle, folder: Path, requirements: Sequence[str | Path]) -> None:
    options = ["--no-compile", "--only-binary", ":all:", "--constraint", "constraints.txt", "--no-warn-conflicts"]
    if bundle.for_windows:
        options += ["--platform", "win_amd64", "--python-version", bundle.python_version]
    pip(["install", *options, "--target", folder, *requirements])


def missing_requirements(bundle: Bundle) -> list[str]:
    markers = {"extra": "", "python_version": bundle.python_version, "python_full_version": bundle.python_version}
    markers |= _WINDOWS_MARKERS if bundle.for_windows else {}
    present = bundle.distributions()
    asked = [Requirement(line) for distribution in present for line in distribution.requires or ()]
    needed = {canonicalize_name(each.name) for each in asked if each.marker is None or each.marker.evaluate(markers)}
    return sorted(needed - {canonicalize_name(distribution.name) for distribution in present})


def trim(bundle: Bundle) -> None:
    source = bundle.source()
    unused = () if any(sign in source for sign in _SIGNS_OF_PANDAS) else ("pandas", "pandas.libs", "pandas-*")
    for pattern in (*unused, *_NEVER_RUN):
        remove(bundle.site.glob(pattern))


def pip(arguments: Sequence[str | Path]) -> None:
    if not succeeds(
        [sys.executable, "-I", "-m", "pip", "--quiet", "--disable-pip-version-check", *arguments], CHECKOUT
    ):
        raise SetUpError("pip failed, for the reason above.")
