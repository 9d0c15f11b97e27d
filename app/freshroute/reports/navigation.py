"""A trip for a phone or a satnav: links that open its stops, and GPX."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.data.problems import InputError
from freshroute.model.data.roads import point_of
from freshroute.model.evaluation.results import Trip
from freshroute.reports.trip_facts import dispatch_words
from freshroute.roads.routing.shapes import shapes_of
from freshroute.roads.streets import CREDIT
from freshroute.text.folding import listed
from freshroute.text.shown import clock
from freshroute.text.translation import tr

_DIRECTIONS = "https://www.google.com/maps/dir/?api=1&travelmode=driving"
_MOST_STOPS_IN_A_LINK = 10  # nine waypoints and the destination
_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


class StopsLink(NamedTuple):
    """For the stops with the numbers `first` to `last`."""

    first: int
    last: int
    url: str


def navigation_links(case: Case, trip: Trip) -> list[StopsLink]:
    """From wherever the phone is. No link runs across a reload, and a trip with an unplaced stop has none."""
    sites, links = case.sites, []
    points = [point for visit in trip.visits if (point := point_of(sites[visit.site]))]
    for load in trip.loads if len(points) == len(trip.visits) else ():
        stops = load.end - load.first
        count = math.ceil(stops / _MOST_STOPS_IN_A_LINK)
        for start, end in pairwise(load.first + math.ceil(stops * part / max(1, count)) for part in range(count + 1)):
            *waypoints, destination = (f"{north:.5f},{east:.5f}" for north, east in points[start:end])
            url = f"{_DIRECTIONS}&destination={destination}" + f"&waypoints={'%7C'.join(waypoints)}" * bool(waypoints)
            links.append(StopsLink(start + 1, end, url))
    return links


def gpx_of(case: Case, trips: Sequence[Trip]) -> bytes:
    """For each trip a route through its stops and, if its roads are known, a track along them."""
    from gpxpy import gpx

    sites, shapes = case.sites, shapes_of(case, trips)
    if not trips:
        raise InputError(tr("The plan has no trips for the days, vehicles or drivers chosen"))
    if lost := [
        sites[site].name for site in sorted({s for trip in trips for s in trip.path}) if not point_of(sites[site])
    ]:
        raise InputError(tr("A GPX file needs the coordinates of {lost}", lost=listed(lost)))
    document = gpx.GPX()
    document.creator, document.name = "FreshRoute", _clean(case.name)
    if shapes:
        document.copyright_author, document.copyright_license = CREDIT, "https://www.openstreetmap.org/copyright"
    for trip in trips:
        name = _clean(
            ", ".join(
                [case.periods[trip.period].name, tr("trip {number}", number=trip.number), *dispatch_words(case, trip)]
            )
        )
        route, visits = gpx.GPXRoute(name=name), enumerate(trip.visits, 1)
        for index in trip.path:
            site, (number, visit) = sites[index], next(visits) if index else (0, None)
            label = f"{number} {site.name}" if visit else site.name
            details = ", ".join(
                filter(None, (site.address, visit and tr("arrive {arrival}", arrival=clock(visit.arrival))))
            )
            route.points.append(
                gpx.GPXRoutePoint(site.latitude, site.longitude, name=_clean(label), description=_clean(details))
            )
        document.routes.append(route)
        if legs := [shapes[leg].round(5).tolist() for leg in pairwise(trip.path) if leg in shapes]:
            track = gpx.GPXTrack(name=name)
            track.segments = [gpx.GPXTrackSegment([gpx.GPXTrackPoint(*point) for point in leg]) for leg in legs]
            document.tracks.append(track)
    return document.to_xml().encode("utf-8")


def _clean(text: str) -> str | None:
    return _NOT_IN_XML.sub(" ", text) or None
