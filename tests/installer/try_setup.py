"""Installs, upgrades and uninstalls with the setup program, on Windows, and checks what each leaves behind.

python tests/installer/try_setup.py dist/FreshRoute-VERSION-setup.exe [--stage STAGE]

For a machine without FreshRoute, such as a build server: it would take over the Start menu entry and the file type.
A stage on its own works in the usual folder, on what an earlier stage or release left there.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
import winreg
from pathlib import Path

LISTING = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\FreshRoute"
OPEN_COMMAND = r"Software\Classes\FreshRoute.Project\shell\open\command"
SHORTCUT = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs/FreshRoute.lnk")
STILL_RUNNING = 5
ASK_FOR_A_CHILD = """
import pathlib, queue, sys
from freshroute.solver.processes.children import Child, ChildJob
inbox = queue.Queue()
Child(ChildJob("builtins", "id"), inbox)
pathlib.Path(sys.argv[1]).write_text(type(inbox.get(timeout=60)[1]).__name__)
"""

failures = []


def check(what, holds):
    print("ok    " if holds else "FAILED", what, flush=True)
    if not holds:
        failures.append(what)


def registry(key, name=""):
    try:
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER, key) as opened:
            return winreg.QueryValueEx(opened, name)[0]
    except FileNotFoundError:
        return None


def soon(condition):
    deadline = time.monotonic() + 120
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.5)
    return condition()


def install(setup, home):
    # NSIS wants the folder last and without quotes.
    check("a silent install ends with status 0", subprocess.call(f'"{setup}" /S /D={home}') == 0)
    check_installed(home)


def check_installed(home):
    runtime = home / "freshroute-runtime"
    check("it is listed among the user's apps", registry(LISTING, "InstallLocation") == str(home))
    check("the Start menu has it", SHORTCUT.is_file())
    check("the project file type is known", registry(r"Software\Classes\.freshroute") == "FreshRoute.Project")
    wanted = f'"{runtime / "pythonw.exe"}" "{runtime / "open_window.py"}" "%1"'
    check("a project opens with no console", registry(OPEN_COMMAND) == wanted and (runtime / "open_window.py").exists())
    version = subprocess.run([home / "freshroute.exe", "--version"], capture_output=True, text=True).stdout
    check("freshroute.exe runs", version.split() == ["freshroute", registry(LISTING, "DisplayVersion")])
    answer = Path(tempfile.gettempdir(), "freshroute-answer.txt")
    subprocess.call([runtime / "pythonw.exe", "-c", ASK_FOR_A_CHILD, answer])
    check("pythonw.exe hands a job to a child", answer.exists() and answer.read_text(encoding="ascii") == "_Ended")
    answer.unlink(missing_ok=True)


def use(_setup, home):
    main_job = [sys.executable, Path(__file__).with_name("try_install.py"), "command", home / "freshroute.exe"]
    main_job += ["--keep", "build/main-job"]
    # Without the build machine's PATH, as that could supply a library that the bundle lacks.
    bare = {**os.environ, "PATH": str(Path(os.environ["SYSTEMROOT"], "System32"))}
    check("the self-test and the main job run", subprocess.call(main_job, env=bare) == 0)


def upgrade(setup, home):
    runtime = home / "freshroute-runtime"
    leftover = runtime / "site-packages/of_the_old_version.py"
    leftover.touch()
    with subprocess.Popen([runtime / "pythonw.exe", "-c", "import time; time.sleep(600)"]) as running:
        status = subprocess.call([setup, "/S"])
        running.kill()
    check("an upgrade leaves a running FreshRoute alone", status == STILL_RUNNING and leftover.exists())
    check("an upgrade ends with status 0", subprocess.call([setup, "/S"]) == 0)
    check("it replaces the old version in place", not leftover.exists() and (runtime / "python.exe").exists())
    check_installed(home)


def uninstall(_setup, home):
    (project := home / "my factory.freshroute").touch()
    subprocess.call([home / "uninstall.exe", "/S"])  # hands over to a copy of itself, and returns at once
    check("the uninstaller leaves the user's file and nothing else", soon(lambda: list(home.iterdir()) == [project]))
    check("the Start menu entry is gone", not SHORTCUT.exists())
    check("the registry is clean", registry(LISTING, "DisplayName") is None and registry(OPEN_COMMAND) is None)


def main():
    stages = {stage.__name__: stage for stage in (install, use, upgrade, uninstall)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("setup", type=lambda text: Path(text).absolute())
    parser.add_argument("--stage", choices=stages)
    options = parser.parse_args()
    if options.stage:
        stages[options.stage](options.setup, Path(os.environ["LOCALAPPDATA"], "Programs/FreshRoute"))
    elif registry(LISTING, "InstallLocation"):
        return "FreshRoute is installed on this machine. Uninstall it first."
    else:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary:
            for stage in stages.values():
                stage(options.setup, Path(temporary, "مسیر تازه"))
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
