"""freshroute [FILE]"""

import os
import sys
from pathlib import Path

from freshroute.cli.status import NO_PLAN, SUCCESS
from freshroute.cli.summary import print_totals
from freshroute.files.disk import make_folder
from freshroute.files.storage import load_case
from freshroute.locations import SAMPLES
from freshroute.model.data.problems import InputError
from freshroute.text.translation import tr

OUTPUT_FOLDER = Path("freshroute-output")
_OUTPUTS = {
    tr("Workbook"): "mashhad-plan.xlsx",
    tr("Map"): "mashhad-map.html",
    tr("Route sheets"): "mashhad-route-sheets.pdf",
}


def run(path: Path | None) -> int:
    """Opens the window. Without a display there is none to open, so the sample is planned into files instead."""
    if _has_display():
        from freshroute.ui.shell import app

        return app.run(path)
    if path is not None:
        raise InputError(
            tr(
                "cannot be opened in a window, because there is no display; 'freshroute "
                "solve' and 'freshroute export' work without one"
            ),
            str(path),
        )
    return _plan_the_sample(OUTPUT_FOLDER.absolute())


def _has_display() -> bool:
    if sys.platform in ("win32", "darwin"):
        return True
    # A platform such as vnc or offscreen, asked for by name, brings its own screen.
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    own_screen = bool(platform) and not platform.startswith(("xcb", "wayland"))
    return own_screen or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def _plan_the_sample(folder: Path) -> int:
    from freshroute.reports.export import export_plan
    from freshroute.solver import solve

    print(tr("There is no display, so the window cannot open. Planning the Mashhad sample instead."), flush=True)
    make_folder(folder)
    case = load_case(SAMPLES / "mashhad.json")
    result = solve(case)
    if result.plan is None or result.evaluation is None:
        print(
            tr("freshroute: no plan was found: {failure}", failure=result.failure or tr("time ran out")),
            file=sys.stderr,
        )
        return NO_PLAN
    print_totals(case, result.evaluation)
    for name in _OUTPUTS.values():
        export_plan(case, result.plan, folder / name)
    print(tr("Written to {folder}:", folder=folder))
    for label, name in _OUTPUTS.items():
        print(f"  {label:<14} {name}")
    return SUCCESS
