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
from freshroute.model.validation.road_doubts import doubt_text, doubtful_placings, road_troubles, where_placed
from freshroute.roads.work import Watch
from freshroute.text.translation import marked, plural, tr

if TYPE_CHECKING:
    from freshroute.roads.updating import Outcome

_LOCATED = {
    "house": marked("{count:,} to the house"),
    "street": marked("{count:,} to the street"),
    "postcode": marked("{count:,} to the postcode"),
    "town": marked("{count:,} to the town"),
}
HELP = tr("Locate the sites from their addresses, and measure distances and driving times on real roads.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", type=Path, help=tr("a case, a case workbook or a project"))
    parser.add_argument(
        "extract",
        metavar="EXTRACT.osm.pbf",
        type=Path,
        nargs="?",
        help=tr("an OpenStreetMap extract; without it, the one that the case used before, or else the list of towns"),
    )
    parser.add_argument("--out", metavar="NEW_CASE.json", type=Path, required=True)
    parser.add_argument("--download", action="store_true", help=tr("fetch the extract for the sites from Geofabrik"))
    parser.add_argument(
        "--time-factor",
        metavar="FACTOR",
        type=float,
        help=tr(
            "multiplies the driving times; default: the case's, or {usual_time_factor:g}",
            usual_time_factor=USUAL_TIME_FACTOR,
        ),
    )
    parser.add_argument(
        "--replace", action="store_true", help=tr("also replace the figures that were typed or imported")
    )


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
    print(tr("Wrote {out}", out=options.out))
    if lost := _sites_with_no_distances(case):
        print(tr("Before planning, give a better address or coordinates to {lost}", lost=lost), file=sys.stderr)
    return SUCCESS


def _check(options: argparse.Namespace) -> None:
    if options.time_factor is not None and not LEAST_TIME_FACTOR <= options.time_factor <= MOST_TIME_FACTOR:
        raise InputError(
            tr(
                "--time-factor must be from {least_time_factor:g} to {limit:g}",
                least_time_factor=LEAST_TIME_FACTOR,
                limit=MOST_TIME_FACTOR,
            )
        )
    if options.download and options.extract:
        raise InputError(tr("--download takes the place of an extract; give one or the other"))
    if options.extract and is_same_file(options.extract, options.out):
        raise InputError(tr("is the extract itself, which would be lost"), str(options.out))
    if options.case.suffix.lower() == ".pbf":
        raise InputError(tr("is a map extract; name the case first and the extract after it"), str(options.case))


def _update(case: Case, options: argparse.Namespace, watch: Watch) -> "Outcome":
    from freshroute.roads.regions import download
    from freshroute.roads.updating import place_by_towns, update_roads

    extract = options.extract
    if options.download:
        offer = download.offer_for(case.sites, watch)
        print(
            tr("The map for these sites is {offer}, {size}.", offer=offer.name, size=download.size_text(offer.size)),
            flush=True,
        )
        extract = download.fetch(offer, watch)
    if extract or (case.roads and case.roads.extract):
        return update_roads(case, extract, watch, time_factor=options.time_factor, keep_typed=not options.replace)
    if options.time_factor or options.replace:
        raise InputError(tr("--time-factor and --replace need a map: name an extract, or add --download"))
    print(tr("With no extract, sites are placed by their towns and distances are estimated."), file=sys.stderr)
    return place_by_towns(case)


def _print_outcome(outcome: "Outcome") -> None:
    from freshroute.roads.truck_size import is_guessed

    case, roads = outcome.case, outcome.case.roads
    assert roads
    if outcome.located:
        precisions = Counter(placing.matches[0].precision for placing in outcome.located if placing.matches)
        parts = ", ".join(tr(_LOCATED[precision], count=count) for precision, count in precisions.most_common())
        print(
            plural(
                "Located {total:,} of {count:,} site",
                "Located {total:,} of {count:,} sites",
                len(outcome.located),
                total=precisions.total(),
            )
            + f": {parts}" * bool(parts)
        )
    for site, placing in zip(case.sites, roads.placings_of(case.sites), strict=True):
        if placing in outcome.located and not placing.doubt and placing.matches[0].precision != "house":
            print(f"  {site.name} ({site.address}): {where_placed(placing)}")
    if roads.truck:
        sites, truck = (
            len(case.sites),
            tr("a truck of {tonnes:g} t and {metres:g} m", tonnes=roads.truck.tonnes, metres=roads.truck.metres),
        )
        if is_guessed(case.trucks):
            truck = tr("{truck} (a guess; give the trucks' gross weight and height)", truck=truck)
        print(
            plural(
                "Measured the roads for {measured_sites:,} of {count:,} site\n  for {truck}\n  "
                "with driving times multiplied by {time_factor:g}",
                "Measured the roads for {measured_sites:,} of {count:,} sites\n  for {truck}"
                "\n  with driving times multiplied by {time_factor:g}",
                sites,
                measured_sites=outcome.measured_sites,
                truck=truck,
                time_factor=roads.time_factor,
            )
        )
    if outcome.typed_figures:
        print(
            plural(
                "Kept {count:,} figure typed or imported before; --replace measures those too",
                "Kept {count:,} figures typed or imported before; --replace measures those too",
                outcome.typed_figures,
            )
        )
    for index, placing in doubtful_placings(case).items():
        place = f"{case.sites[index].name} ({placing.address})"
        print(
            tr(
                "Check {place}: {where}; {doubt_text}",
                place=place,
                where=where_placed(placing),
                doubt_text=doubt_text(placing),
            ),
            file=sys.stderr,
        )
    for index, trouble in road_troubles(case).items():
        print(tr("Check {site}: it {trouble}", site=case.sites[index].name, trouble=trouble), file=sys.stderr)


def _sites_with_no_distances(case: Case) -> str:
    table = case.distances
    return ", ".join(
        site.name
        for row, site in enumerate(case.sites)
        if point_of(site) is None and (table is None or UNKNOWN in table[row])
    )
