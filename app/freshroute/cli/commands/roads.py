"""freshroute roads"""

import argparse
import sys
from collections import Counter
from concurrent.futures import CancelledError
from pathlib import Path
from typing import TYPE_CHECKING

from freshroute.cli.planning_common import StatusLine, require_writable, stop_on_interrupt
from freshroute.cli.status import INTERRUPTED, SUCCESS
from freshroute.files.disk import is_same_file
from freshroute.files.project_file import PROJECT_SUFFIX, load_project, save_project
from freshroute.files.storage import save_case
from freshroute.model.data.case import Case
from freshroute.model.data.problems import InputError
from freshroute.model.data.roads import LEAST_TIME_FACTOR, MOST_TIME_FACTOR, USUAL_TIME_FACTOR, point_of
from freshroute.model.data.site_tables import UNKNOWN
from freshroute.model.editing.road_edits import with_roads
from freshroute.model.validation.road_doubts import doubtful_placings, road_troubles, where_placed
from freshroute.roads.work import Watch
from freshroute.text.folding import counted

if TYPE_CHECKING:
    from freshroute.roads.updating import Outcome

HELP = "Locate the sites from their addresses, and measure distances and driving times on real roads."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", type=Path, help="a case, a case workbook or a project")
    parser.add_argument(
        "extract",
        metavar="EXTRACT.osm.pbf",
        type=Path,
        nargs="?",
        help="an OpenStreetMap extract; without it, the one that the case used before, or else the list of towns",
    )
    parser.add_argument("--out", metavar="NEW_CASE.json", type=Path, required=True)
    parser.add_argument("--download", action="store_true", help="fetch the extract for the sites from Geofabrik")
    parser.add_argument(
        "--time-factor",
        metavar="FACTOR",
        type=float,
        help=f"multiplies the driving times; default: the case's, or {USUAL_TIME_FACTOR:g}",
    )
    parser.add_argument("--replace", action="store_true", help="also replace the figures that were typed or imported")


def run(options: argparse.Namespace) -> int:
    from freshroute.roads.routing.shapes import with_shapes

    _check(options)
    project, status = load_project(options.case), StatusLine()
    require_writable(options.out, options.case)
    try:
        with stop_on_interrupt() as interrupted:
            watch = Watch(lambda _share, step: status.say(step and f"{step}..."), interrupted.is_set)
            outcome = _update(project.case, options, watch)
            case = with_shapes(outcome.case, project.plan, watch)
    except CancelledError:
        return INTERRUPTED
    if options.out.suffix.lower() == PROJECT_SUFFIX or (project.import_choices and options.out.suffix == ".json"):
        save_project(with_roads(project, case), options.out)
    else:
        save_case(case, options.out)
    _print_outcome(outcome)
    print(f"Wrote {options.out}")
    if lost := _sites_with_no_distances(case):
        print(f"Before planning, give a better address or coordinates to {lost}", file=sys.stderr)
    return SUCCESS


def _check(options: argparse.Namespace) -> None:
    if options.time_factor is not None and not LEAST_TIME_FACTOR <= options.time_factor <= MOST_TIME_FACTOR:
        raise InputError(f"--time-factor must be from {LEAST_TIME_FACTOR:g} to {MOST_TIME_FACTOR:g}")
    if options.download and options.extract:
        raise InputError("--download takes the place of an extract; give one or the other")
    if options.extract and is_same_file(options.extract, options.out):
        raise InputError("is the extract itself, which would be lost", str(options.out))
    if options.case.suffix.lower() == ".pbf":
        raise InputError("is a map extract; name the case first and the extract after it", str(options.case))


def _update(case: Case, options: argparse.Namespace, watch: Watch) -> "Outcome":
    from freshroute.roads.regions import download
    from freshroute.roads.updating import place_by_towns, update_roads

    extract = options.extract
    if options.download:
        offer = download.offer_for(case.sites, watch)
        print(f"The map for these sites is {offer.name}, {download.size_text(offer.size)}.", flush=True)
        extract = download.fetch(offer, watch)
    if extract or (case.roads and case.roads.extract):
        return update_roads(case, extract, watch, time_factor=options.time_factor, keep_typed=not options.replace)
    if options.time_factor or options.replace:
        raise InputError("--time-factor and --replace need a map: name an extract, or add --download")
    print("With no extract, sites are placed by their towns and distances are estimated.", file=sys.stderr)
    return place_by_towns(case)


def _print_outcome(outcome: "Outcome") -> None:
    from freshroute.roads.truck_size import is_guessed

    case, roads = outcome.case, outcome.case.roads
    assert roads
    if outcome.located:
        precisions = Counter(placing.matches[0].precision for placing in outcome.located if placing.matches)
        parts = ", ".join(f"{count:,} to the {precision}" for precision, count in precisions.most_common())
        print(f"Located {precisions.total():,} of {counted(len(outcome.located), 'site')}" + f": {parts}" * bool(parts))
    for site, placing in zip(case.sites, roads.placings_of(case.sites), strict=True):
        if placing in outcome.located and not placing.doubt and placing.matches[0].precision != "house":
            print(f"  {site.name} ({site.address}): {where_placed(placing)}")
    if roads.truck:
        guess = " (a guess; give the trucks' gross weight and height)" * is_guessed(case.trucks)
        print(f"Measured the roads for {outcome.measured_sites:,} of {counted(len(case.sites), 'site')}")
        print(f"  for a truck of {roads.truck.tonnes:g} t and {roads.truck.metres:g} m{guess}")
        print(f"  with driving times multiplied by {roads.time_factor:g}")
    if outcome.typed_figures:
        print(f"Kept {counted(outcome.typed_figures, 'figure')} typed or imported before; --replace measures those too")
    for index, placing in doubtful_placings(case).items():
        place = f"{case.sites[index].name} ({placing.address})"
        print(f"Check {place}: {where_placed(placing)}; {placing.doubt}", file=sys.stderr)
    for index, trouble in road_troubles(case).items():
        print(f"Check {case.sites[index].name}: it {trouble}", file=sys.stderr)


def _sites_with_no_distances(case: Case) -> str:
    table = case.distances
    return ", ".join(
        site.name
        for row, site in enumerate(case.sites)
        if point_of(site) is None and (table is None or UNKNOWN in table[row])
    )
