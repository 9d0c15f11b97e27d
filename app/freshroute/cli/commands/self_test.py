"""freshroute self-test"""

import argparse
import contextlib
import os
import platform
import sys
import time
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path

from freshroute.cli.status import SUCCESS
from freshroute.files.disk import make_folder
from freshroute.files.storage import load_case
from freshroute.locations import SAMPLES
from freshroute.model.data.case import Case
from freshroute.model.data.period import Period
from freshroute.model.data.plan import Plan
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Customer
from freshroute.model.data.trucks import Truck
from freshroute.scratch import new_folder, remove_folder
from freshroute.solver import prepare, solve
from freshroute.solver.data.results import Progress, Status

HELP = "Check this installation: import, find roads, plan, draw charts and the map, write a workbook and a PDF."
FAILED = 1
_MOST_SOLVER_SECONDS = 120.0
_ONE_DELIVERY = Case(
    periods=(Period(name="Monday"),),
    customers=(Customer(name="Shop", demand=(5.0,)),),
    trucks=(Truck(name="Van", count=1, capacity=10, speed=50),),
    distances=((0.0, 20.0), (20.0, 0.0)),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", metavar="FOLDER", type=Path, help="keep the files and pictures in this folder")


def run(options: argparse.Namespace) -> int:
    if options.out is not None:
        make_folder(options.out)
    print(f"FreshRoute {version('freshroute')}, Python {platform.python_version()}, {platform.platform()}", flush=True)
    temporary = new_folder()
    try:
        failed = _SelfTest(temporary, options.out or temporary).run()
    finally:
        remove_folder(temporary)
    if options.out is not None:
        print(f"The files and pictures are in {options.out.absolute()}")
    if failed:
        print(f"freshroute: the self-test failed: {', '.join(failed)}", file=sys.stderr)
        return FAILED
    print("This installation works.")
    return SUCCESS


def _try_roads() -> str:
    from freshroute.roads.trial import try_roads

    return try_roads()


def _try_import() -> str:
    from freshroute.files.importing.workbook.whole_case import read_workbook

    attempt = read_workbook(SAMPLES / "valley_dairy.xlsx")
    case = attempt.case
    if attempt.questions or not (case.customers and case.other_products):
        raise RuntimeError("the valley dairy's workbook was not understood")
    return f"{len(case.customers)} customers and {len(case.products)} products read from a dairy's own workbook"


def _try_products() -> str:
    case = load_case(SAMPLES / "dairy.json")
    return f"a valid plan of {len(_first_plan(case).routes)} trips for a dairy with {len(case.products)} products"


def _first_plan(case: Case) -> Plan:
    seen = [Progress(seconds=0)]
    result = solve(
        case,
        time_limit=_MOST_SOLVER_SECONDS,
        workers=2,
        on_progress=seen.append,
        should_stop=lambda: seen[-1].plan is not None,
    )
    if result.failure or result.plan is None:
        raise RuntimeError(result.failure or "time ran out before there was a plan")
    return result.plan


class _SelfTest:
    """A step that fails is reported, and those that do not depend on it still run."""

    def __init__(self, scratch: Path, output: Path) -> None:
        self._scratch, self._output = scratch, output
        self._project: Project | None = None
        self._failed: list[str] = []

    def run(self) -> list[str]:
        self._step("Import", _try_import)
        self._step("Roads", _try_roads)
        if self._step("Solver", self._solve):
            self._step("Products", _try_products)
            self._step("Workbook", self._write_workbook)
            with contextlib.ExitStack() as cleanup:
                if self._step("Window", lambda: self._open_window(cleanup)):
                    self._step("Charts", self._window.check_charts)
                    self._step("Map", self._window.check_map)
                    self._step("Manual", self._window.check_manual)
                    self._step("Route sheets", self._window.check_route_sheets)
        return self._failed

    def _step(self, name: str, check: Callable[[], str]) -> bool:
        began = time.monotonic()
        try:
            verdict, details = "ok", check()
        except Exception as error:
            verdict, details = "FAILED", f"{type(error).__name__}: {error}"
            self._failed.append(name)
        print(f"{verdict:<7}{name:<13}{time.monotonic() - began:5.1f} s  {details}", flush=True)
        return name not in self._failed

    def _solve(self) -> str:
        prepare(lambda: print("Compiling the route search. This is done once and takes about a minute.", flush=True))
        case = load_case(SAMPLES / "mashhad.json")
        plan = _first_plan(case)
        # A first plan may come from the compiled search alone, but a proof takes OR-Tools.
        proof = solve(_ONE_DELIVERY, time_limit=_MOST_SOLVER_SECONDS, workers=1)
        if proof.failure or proof.status != Status.OPTIMAL:
            raise RuntimeError(proof.failure or "the best plan for one delivery was not proven")
        self._project = Project(case=case, plan=plan)
        return f"a valid plan of {len(plan.routes)} trips for the Mashhad sample, and a proof for a tiny case"

    def _write_workbook(self) -> str:
        from python_calamine import CalamineWorkbook

        from freshroute.reports.export import export_plan

        assert self._project
        assert self._project.plan
        path = self._output / "plan.xlsx"
        export_plan(self._project.case, self._project.plan, path)
        with path.open("rb") as file:
            book = CalamineWorkbook.from_filelike(file)
        cells = {cell for name in book.sheet_names for row in book.get_sheet_by_name(name).to_python() for cell in row}
        if absent := [customer.name for customer in self._project.case.customers if customer.name not in cells]:
            raise RuntimeError(f"{path.name} does not name {', '.join(absent)}")
        return f"{len(book.sheet_names)} sheets written and read back"

    def _open_window(self, cleanup: contextlib.ExitStack) -> str:
        if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        from freshroute.ui.shell.self_test import WindowTest

        assert self._project
        self._window = cleanup.enter_context(WindowTest(self._project, self._scratch, self._output))
        return self._window.check_pages()
