"""Writes a plan to a file of the kind that its extension names."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from freshroute.files.disk import write_bytes
from freshroute.files.excel.sheet_writing import PAPERS, Paper
from freshroute.files.storage import AnyPath, save_plan
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.data.problems import InputError, suggestion
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.validation.mistakes import require_valid
from freshroute.reports.sheet_choice import SheetChoice
from freshroute.reports.sheet_language import sheet_language
from freshroute.text.languages import Language
from freshroute.text.translation import tr

_KINDS = {
    ".pdf": tr("route sheets"),
    ".xlsx": tr("workbook"),
    ".html": tr("map"),
    ".json": tr("data"),
    ".gpx": tr("routes for a satnav"),
}


def export_plan(
    case: Case,
    plan: Plan,
    path: AnyPath,
    *,
    outdated: bool = False,
    periods: Iterable[str | int] | None = None,
    paper: Paper = "A4",
    tiles: bool = False,
    language: str | None = None,
    calendar: str | None = None,
) -> Evaluation:
    """Write route sheets (.pdf), a workbook (.xlsx), a map (.html), GPX (.gpx) or the plan itself (.json).

    `periods` limits route sheets, the map and GPX to some periods, by name or by index from 0. `tiles` lays street
    tiles from the internet under the map. A plan that is `outdated` or breaks a rule is written with a warning on
    it. `language` is that of route sheets, such as "de"; in Persian, `calendar` is "solar-hijri" or "gregorian".
    Raises `InputError` on bad input, and then writes nothing.
    """
    spoken = sheet_language(language, calendar)
    return write_plan(
        case, plan, Path(path), outdated=outdated, periods=periods, paper=paper, tiles=tiles, language=spoken
    )


def write_plan(
    case: Case,
    plan: Plan,
    path: Path,
    *,
    outdated: bool,
    periods: Iterable[str | int] | None,
    paper: Paper,
    tiles: bool,
    choice: SheetChoice | None = None,
    language: Language | None = None,
) -> Evaluation:
    """As `export_plan`, with a choice of the sheets in a .pdf."""
    kind = export_kind(path)
    if paper not in PAPERS:
        raise InputError(tr("The paper must be A4 or Letter, not '{paper}'", paper=paper))
    require_valid(case)
    chosen = period_indices(case, periods)
    evaluation = evaluate(case, plan)
    # Each writer is imported only when wanted: Qt and folium are slow to load, and Qt needs system libraries.
    if kind == ".pdf":
        try:
            from freshroute.reports.route_sheets.document import RouteSheets
        except ImportError as error:
            raise InputError(
                tr("Route sheets need Qt, which does not load on this computer: {error}", error=error)
            ) from error
        sheets = RouteSheets(
            case=case,
            evaluation=evaluation,
            periods=chosen,
            paper=paper,
            outdated=outdated,
            choice=choice or SheetChoice(),
            language=language or sheet_language(),
        )
        write_bytes(path, sheets.pdf())
    elif kind == ".xlsx":
        from freshroute.reports.workbooks.plan import write_plan_workbook

        write_plan_workbook(case, evaluation, path, outdated=outdated, paper=paper)
    elif kind == ".html":
        export_map(case, evaluation, path, periods=chosen, tiles=tiles, outdated=outdated)
    elif kind == ".gpx":
        from freshroute.reports.navigation import gpx_of

        trips = [
            trip for trip in evaluation.trips if trip.period in chosen and (choice or SheetChoice()).takes(case, trip)
        ]
        write_bytes(path, gpx_of(case, trips))
    else:
        save_plan(case, replace(plan, lower_bound=None) if outdated else plan, path)
    return evaluation


def export_map(
    case: Case,
    evaluation: Evaluation | None,
    path: Path,
    *,
    periods: Sequence[int] | None = None,
    tiles: bool = False,
    outdated: bool = False,
) -> None:
    """Without an evaluation, the map shows the sites alone."""
    from freshroute.reports.map.route_map import route_map_html

    page = route_map_html(case, evaluation, periods, tiles=tiles, outdated=outdated)
    write_bytes(path, page.encode("utf-8", errors="replace"))


def export_kind(path: Path) -> str:
    """The extension in lower case, if it is one that can be written."""
    if path.suffix.lower() not in _KINDS:
        kinds = ", ".join(f"{suffix} ({what})" for suffix, what in _KINDS.items())
        raise InputError(tr("the name must end in one of {kinds}", kinds=kinds), str(path))
    return path.suffix.lower()


def period_indices(case: Case, periods: Iterable[str | int] | None) -> list[int]:
    """In the case's order, each once; None is all of them."""
    if periods is None:
        return list(range(len(case.periods)))
    chosen = {_period_index(case, period) for period in ([periods] if isinstance(periods, str) else periods)}
    if not chosen:
        raise InputError(tr("Choose at least one period"))
    return sorted(chosen)


def _period_index(case: Case, period: str | int) -> int:
    names = [candidate.name for candidate in case.periods]
    if isinstance(period, int):
        matches = [period] if 0 <= period < len(names) else []
    elif period in names:
        matches = [names.index(period)]
    else:
        matches = [index for index, name in enumerate(names) if name.casefold().split() == period.casefold().split()]
    if len(matches) != 1:
        first, last = names[0], names[-1]
        hint = suggestion(str(period), names) or tr(
            "; its periods run from '{first}' to '{last}'", first=first, last=last
        )
        raise InputError(tr("The case has no period {period!r}{hint}", period=period, hint=hint))
    return matches[0]
