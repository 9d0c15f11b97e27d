"""Brings a case up to date with a map: the sites' places, then distances, times, shapes and the background."""

import sqlite3
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from itertools import permutations
from pathlib import Path
from typing import Any, NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.data.fields import fields_of
from freshroute.model.data.problems import InputError, Problem
from freshroute.model.data.roads import NO_WAY, MeasuredSite, Placing, Roads, pack_legs, point_of
from freshroute.model.editing.road_edits import sites_to_locate, with_placings
from freshroute.model.validation.mistakes import value_problem
from freshroute.roads.addresses.index import AddressIndex
from freshroute.roads.addresses.locating import UNKNOWN_TOWN, Locator
from freshroute.roads.addresses.towns import placings_by_town, rough_points
from freshroute.roads.areas import holds, widened
from freshroute.roads.regions import store
from freshroute.roads.regions.extract import open_extract
from freshroute.roads.regions.preparing import prepared_region, region_for
from freshroute.roads.regions.store import Region
from freshroute.roads.routing.measuring import measure_legs
from freshroute.roads.routing.shapes import held_shapes, holding, trace
from freshroute.roads.streets import streets_around
from freshroute.roads.tables import with_measured_tables
from freshroute.roads.truck_size import largest_truck
from freshroute.roads.work import Watch
from freshroute.text.translation import tr

MOST_SITES_TRACED_AHEAD = 60  # with so few, the case holds every leg's shape, and any plan follows the roads anywhere

_AROUND_THE_MAP_KM = 300
_FIGURES_USED = ("latitude", "longitude", "gross_weight", "height", "max_weight")


class Outcome(NamedTuple):
    case: Case
    located: tuple[Placing, ...]
    measured_sites: int = 0
    typed_figures: int = 0


def update_roads(
    case: Case, extract: Path | None, watch: Watch, *, time_factor: float | None = None, keep_typed: bool = True
) -> Outcome:
    """With no extract named, the case's own is used. Raises `InputError`, and `CancelledError` when told to stop."""
    _require_sound_figures(case)
    earlier = case.roads or Roads()
    if extract is None:
        region, name = own_region(case, watch.part(0, 0.4)), earlier.extract_name
    else:
        region, name = region_for(open_extract(extract), case.sites, watch.part(0, 0.4)), extract.name
    wanted = sites_to_locate(case, again=region.stamp != earlier.extract)
    placings = _locate(case, wanted, region, watch.part(0.4, 0.45, tr("Finding the addresses")))
    located, truck = with_placings(case, dict(zip(wanted, placings, strict=True))), largest_truck(case.trucks)
    sites = [MeasuredSite(site.name, point) for site in located.sites if (point := point_of(site))]
    reusable = earlier if (earlier.extract, earlier.truck) == (region.stamp, truck) else Roads()
    measured, legs, new = measure_legs(
        region, truck, sites, reusable, watch.part(0.45, 0.85, tr("Measuring the roads"))
    )
    on_roads = [site for row, site in enumerate(measured) if legs[0, row, row] != NO_WAY]
    if not on_roads:
        raise InputError(tr("has none of the sites on it. Is it the map of another region?"), str(extract or name))
    roads = replace(
        located.roads or earlier,
        extract=region.stamp,
        extract_name=name,
        time_factor=time_factor or earlier.time_factor,
        truck=truck,
        sites=measured,
        packed_legs=pack_legs(legs),
        packed_shapes=reusable.packed_shapes,
        packed_streets=streets_around(region.folder / store.LINES, [site.point for site in on_roads]),
    )
    ahead = permutations(on_roads, 2) if len(on_roads) <= MOST_SITES_TRACED_AHEAD else ()
    held = held_shapes(roads)
    untraced = [(a, b) for a, b in ahead if (a.point, b.point) not in held]
    roads = holding(roads, trace(region, truck, untraced, watch.part(0.85, 1, tr("Following the roads"))))
    updated, typed = with_measured_tables(case, located, roads, keep_typed=keep_typed)
    return Outcome(updated, tuple(placings), new, typed)


def place_by_towns(case: Case) -> Outcome:
    """With no map: each site that has an address and no place goes to its town. Distances stay estimates."""
    wanted = sites_to_locate(case, again=False)
    placings = placings_by_town(_without_places(case, wanted).sites, wanted)
    return Outcome(with_placings(case, dict(zip(wanted, placings, strict=True)), follow=True), tuple(placings))


def has_own_region(case: Case) -> bool:
    return case.roads is not None and bool(store.prepared_regions(case.roads.extract))


def own_region(case: Case, watch: Watch) -> Region:
    """It is cut again, wider, if a new site lies beyond it and the extract is still where it was."""
    roads = case.roads or Roads()
    if not (regions := store.prepared_regions(roads.extract)):
        raise InputError(
            tr(
                "The map {extract_name} has not been prepared on this computer. Choose its file",
                extract_name=roads.extract_name,
            )
        )
    if region := prepared_region(roads.extract, rough_points(case.sites)):
        return region
    source = regions[0].source
    return region_for(open_extract(source), case.sites, watch) if source.is_file() else regions[0]


def _require_sound_figures(case: Case) -> None:
    """Other mistakes can wait until planning."""
    rows: list[tuple[str, int | None, Any]] = [("plant", None, case.plant)]
    rows += [(table, *row) for table in ("customers", "trucks") for row in enumerate(getattr(case, table))]
    problems = [
        Problem(cause, table, row, field.name, row_name=record.name)
        for table, row, record in rows
        for field in fields_of(type(record))
        if field.name in _FIGURES_USED and (cause := value_problem(field, getattr(record, field.name)))
    ]
    if problems:
        raise InputError(problems)
    if not any(site.address.strip() or point_of(site) for site in case.sites):
        raise InputError(tr("Give the plant and the customers their addresses or coordinates first"))


def _locate(case: Case, wanted: Sequence[int], region: Region, watch: Watch) -> list[Placing]:
    if not wanted:
        return []
    sites, placings = _without_places(case, wanted).sites, []
    try:
        with closing(AddressIndex(region.folder / store.ADDRESSES)) as index:
            locator = Locator(index, region.bounds)
            locator.home = point_of(sites[0])
            for done, site in enumerate(wanted):
                watch.report(done / len(wanted))
                placings.append(placing := locator.locate(sites[site].address))
                if site == 0 and placing.matches:
                    locator.home = placing.matches[0].point
    except sqlite3.Error as error:
        store.discard(region.folder)
        raise InputError(
            tr("The prepared map was damaged ({error}), and has been removed. Choose its file", error=error)
        ) from error
    unsure = [position for position, placing in enumerate(placings) if placing.doubt]
    by_town = placings_by_town(sites, [wanted[position] for position in unsure]) if unsure else []
    for position, fallback in zip(unsure, by_town, strict=True):
        placings[position] = _beside_the_map(placings[position], fallback, region)
    return placings


def _beside_the_map(placing: Placing, by_town: Placing, region: Region) -> Placing:
    """A street of the same name on the map is no match for an address whose town lies off it."""
    if not by_town.matches or not holds(widened(region.bounds, _AROUND_THE_MAP_KM), by_town.matches[0].point):
        return placing
    if placing.matches and (placing.doubt != UNKNOWN_TOWN or holds(region.bounds, by_town.matches[0].point)):
        return placing
    return Placing(placing.address, (by_town.matches[0], *placing.matches), UNKNOWN_TOWN)


def _without_places(case: Case, sites: Sequence[int]) -> Case:
    return with_placings(case, {site: Placing(case.sites[site].address, ()) for site in sites})
