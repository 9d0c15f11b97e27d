"""Giving sites the places that were found for their addresses, and settling the doubtful ones."""

from collections.abc import Mapping
from dataclasses import replace

from freshroute.model.data.case import Case
from freshroute.model.data.project import Project
from freshroute.model.data.roads import Match, Placing, Point, Roads, point_of
from freshroute.model.data.site_tables import following_coordinates, with_points
from freshroute.model.editing.case_edits import with_case
from freshroute.text.translation import tr


def sites_to_locate(case: Case, *, again: bool) -> list[int]:
    """Those with an address and no place, or with a changed address; `again` adds all that a new map may better."""

    def is_due(address: str, point: Point | None, placing: Placing | None) -> bool:
        if point is None or placing is None:
            return point is None
        return placing.address != address or (
            again and (placing.matches[0].precision != "house" or bool(placing.doubt))
        )

    sites, placings = case.sites, (case.roads or Roads()).placings_of(case.sites)
    return [
        i for i, site in enumerate(sites) if site.address.strip() and is_due(site.address, point_of(site), placings[i])
    ]


def with_placings(case: Case, found: Mapping[int, Placing], *, follow: bool = False) -> Case:
    """Each site goes to its first match. With `follow`, estimated cells of the tables go with it."""
    roads = case.roads or Roads()
    placings = (found.get(site, old) for site, old in enumerate(roads.placings_of(case.sites)))
    points = {site: placing.matches[0].point if placing.matches else None for site, placing in found.items()}
    placed = replace(with_points(case, points), roads=replace(roads, placings=tuple(filter(None, placings))))
    return following_coordinates(placed, list(found), case) if follow else placed


def settled(case: Case, points: Mapping[int, Point]) -> Case:
    """The user has put these sites here, so no doubt is left, and only a new address moves them again."""
    sites = case.sites
    pins = {
        site: Placing(sites[site].address, (Match(tr("your pin"), point, "house"),)) for site, point in points.items()
    }
    moved = [site for site, point in points.items() if point != point_of(sites[site])]
    return following_coordinates(with_placings(case, pins), moved, case)


def with_roads(project: Project, case: Case) -> Project:
    """The plan stays up to date if no site has moved and no figure has changed."""
    same_inputs = replace(case, roads=None) == replace(project.case, roads=None)
    return replace(project, case=case) if same_inputs and case != project.case else with_case(project, case)
