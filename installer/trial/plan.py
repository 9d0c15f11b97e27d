"""The trial's steps, in their order."""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from bootstrap.messages import SetUpError, say
from bundle.layout import RUNTIME, remove
from trial import builds, debian_root, leftovers, wine
from trial.steps import Step

STEP_NAMES = (
    *("debian", "wine", "python", "tools", "build-first", "install-first", "build", "install"),
    *("stored-files", "main-job", "tests", "uninstall"),
)
_SHIPPED = (":!tests", ":!.github", ":!.ci", ":!installer/trial", ":!installer/*wine*")
# Last on the path, the tools cannot stand in for a package that is shipped.
_PYTEST = "import sys; sys.path.append(sys.argv.pop(1)); import pytest; sys.exit(pytest.main())"


@dataclass(frozen=True)
class Options:
    work: Path
    python_zip: Path | None
    python_from_pypi: bool
    fast: bool
    fresh: bool
    pytest: Sequence[str]


def steps_of(options: Options) -> dict[str, Step]:
    trial = _Trial(options)
    python = builds.fingerprint([options.python_zip]) if options.python_zip else str(options.python_from_pypi)
    versions = builds.fingerprint(builds.checkout_files("pyproject.toml", "constraints.txt"))
    shipped, tests = (builds.fingerprint(builds.checkout_files(*parts)) for parts in (_SHIPPED, ["tests"]))
    steps = {
        "debian": Step(trial.root.create, (), debian_root.RELEASE + debian_root.PACKAGES),
        "wine": Step(lambda: trial.bare.create(options.work / "conda"), ("debian",), wine.USER),
        "python": Step(trial.fetch_python, (), python),
        "tools": Step(trial.gather_tools, ("debian", "python"), versions),
        "build-first": Step(trial.build_first, ("debian", "python"), builds.FIRST_RELEASE),
        "install-first": Step(trial.install_first, ("wine", "build-first")),
        "build": Step(trial.build, ("debian", "python"), f"{shipped} {options.fast}"),
        "install": Step(trial.install, ("tools", "build", "wine" if options.fresh else "install-first")),
        "stored-files": Step(trial.open_stored_files, ("install",), tests),
        "main-job": Step(trial.run_main_job, ("install",), tests),
        "tests": Step(trial.run_tests, ("install",), f"{tests} {options.pytest}"),
        "uninstall": Step(trial.uninstall, ("install",), tests),
    }
    of_upgrading = ("build-first", "install-first", "stored-files")
    return {name: steps[name] for name in STEP_NAMES if not (options.fresh and name in of_upgrading)}


class _Trial:
    """Each state of the system is a prefix of its own, so a step can be taken again without those before it."""

    def __init__(self, options: Options) -> None:
        self._options, self._python_zip = options, options.work / "python.zip"
        self.root = debian_root.DebianRoot(options.work / "debian")
        self.bare, self._first, self._installed = (wine.Prefix(self.root, n) for n in ("bare", "first", "installed"))
        shelf = self.root.folder / "opt"
        self._tools, self._setup, self._first_setup = shelf / "tools", shelf / "setup.exe", shelf / "first-setup.exe"

    def fetch_python(self) -> None:
        builds.fetch_python(self._python_zip, self._options.python_zip, self._options.python_from_pypi)

    def gather_tools(self) -> None:
        builds.gather_tools(self._tools, self._python_zip)

    def build_first(self) -> None:
        builds.build_setup(self._first_setup, self._python_zip, fast=True, commit=builds.FIRST_RELEASE)

    def install_first(self) -> None:
        self._first.copy_from(self.bare)
        self._first.run(self._first_setup, "/S")
        self._run_script(self._first, "store_with_first_release.py")

    def build(self) -> None:
        builds.build_setup(self._setup, self._python_zip, self._options.fast)

    def install(self) -> None:
        self._installed.copy_from(self.bare if self._options.fresh else self._first)
        self._try_setup(self._installed, "install" if self._options.fresh else "upgrade")

    def open_stored_files(self) -> None:
        self._run_script(self._installed, "open_first_release_files.py")

    def run_main_job(self) -> None:
        remove([kept := self._options.work / "main-job"])
        try:
            self._try_setup(self._installed, "use")
        finally:
            for folder in self._installed.drive.glob("trial/build/main-job"):
                shutil.move(folder, kept)

    def run_tests(self) -> None:
        prefix = wine.Prefix(self.root, "tested")  # tests leave things that the uninstaller must not be blamed for
        prefix.copy_from(self._installed)
        runtime, checkout = _runtime(prefix), _fresh_checkout(prefix)
        for name in builds.QT_TEST:
            shutil.copy(self._tools / name, runtime / "site-packages" / name)
        (temporary := checkout.with_name("موقت")).mkdir()
        arguments = [f"--basetemp={prefix.windows_path(temporary)}", *self._options.pytest]
        command = (runtime / "python.exe", "-u", "-c", _PYTEST, self._tools / RUNTIME / "site-packages")
        prefix.run(*command, *arguments, folder=checkout)

    def uninstall(self) -> None:
        prefix = wine.Prefix(self.root, "uninstalled")
        prefix.copy_from(self._installed)
        self._try_setup(prefix, "uninstall")
        if left := leftovers.files_left(prefix.profile, self.bare.profile) + leftovers.keys_left(prefix.folder):
            say("\n".join(left))
            raise SetUpError(f"It left the {len(left)} files or registry keys above.")
        if lost := leftovers.own_files(self._installed.profile) - leftovers.own_files(prefix.profile):
            raise SetUpError(f"It removed the user's {', '.join(sorted(lost))}.")
        remove([prefix.folder])

    def _try_setup(self, prefix: wine.Prefix, stage: str) -> None:
        checkout = _fresh_checkout(prefix)
        script = checkout / "tests/installer/try_setup.py"
        prefix.run(
            builds.tools_python(self._tools), "-u", script, self._setup, "--stage", stage, folder=checkout.parent
        )

    def _run_script(self, prefix: wine.Prefix, name: str) -> None:
        script = _fresh_checkout(prefix) / "tests/installer" / name
        prefix.run(_runtime(prefix) / "python.exe", "-u", script, prefix.profile / "Documents")


def _runtime(prefix: wine.Prefix) -> Path:
    return prefix.profile / "AppData/Local/Programs/FreshRoute" / RUNTIME


def _fresh_checkout(prefix: wine.Prefix) -> Path:
    remove([prefix.drive / "trial"])
    builds.copy_checkout(checkout := prefix.drive / "trial/checkout")
    return checkout
