"""Places sites by their town alone: to choose and cut an extract, and where there is none."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

from freshroute.files.places import Area, Town, find_towns, population_of, towns_called
from freshroute.model.data.geography import km_between
from freshroute.model.data.roads import Match, Placing, Point, point_of
from freshroute.model.data.sites import Customer, Plant
from freshroute.roads.addresses.index import Place
from freshroute.roads.addresses.parsing import readings_of
from freshroute.roads.addresses.spelling import halves_of, is_one_slip_from, town_key
from freshroute.roads.areas import WORLD, holds, km_from
from freshroute.text.translation import marked, tr

MOST_MATCHES = 5

_FAR_KM = 500.0  # beyond this, a namesake is more likely than a customer
_RIVAL_KM = 100.0
_MOST_VOTERS = 200


def town_of(address: str) -> str:
    """The part of an address that names its town, or nothing."""
    return next(iter(_town_texts(address)), "")


def as_place(town: Town) -> Place:
    return Place(town.name, (town.latitude, town.longitude), min(25, max(3, population_of(town) ** 0.5 / 45)))


def rough_points(sites: Sequence[Plant | Customer], places: Sequence[Place] = (), within: Area = WORLD) -> list[Point]:
    """About where the sites are. Those that cannot be told, or that lie outside the area, are left out."""
    choices = _choices(sites, places, within)
    if (home := _home(choices)) is None:
        return []
    nearest = [_nearest_first(each, home)[0].point for each in choices if each]
    return [point for point in nearest if km_between(home, point) < _FAR_KM]


def placings_by_town(sites: Sequence[Plant | Customer], wanted: Sequence[int]) -> list[Placing]:
    """Of namesakes, the one nearest the plant. A town's centre is a fair place in a small town only."""
    choices = _choices(sites, (), WORLD)
    home = _home(choices) or (0.0, 0.0)
    placings = []
    for site in wanted:
        address = sites[site].address
        towns, doubt = _nearest_first(choices[site], home), ""
        if not towns or km_between(home, towns[0].point) > _FAR_KM:
            near = _nearly_called(town_of(address), home)
            doubt = (
                tr("the town was read as {near}", near=near[0].name)
                if near
                else marked("the only town of this name is very far away")
            )
            towns = [*near, *towns]
        elif len(towns) > 1 and km_between(home, towns[1].point) < km_between(home, towns[0].point) + _RIVAL_KM:
            doubt = marked("several towns nearby have this name")
        elif towns[0].reach > 3:
            doubt = marked("placed at the centre of a large town")
        matches = tuple(Match(town.name, town.point, "town") for town in towns[:MOST_MATCHES])
        placings.append(Placing(address, matches, doubt if matches else marked("its town is not in the list of towns")))
    return placings


def _town_texts(address: str) -> list[str]:
    texts = list(dict.fromkeys(town for reading in readings_of(address) for town in reading.towns))
    texts = [text for text in texts if not any(map(str.isdigit, text))] or [re.sub(r"\d", "", t).strip() for t in texts]
    return [*texts, *(half for text in texts for half in halves_of(text))]


def _choices(sites: Sequence[Plant | Customer], places: Sequence[Place], within: Area) -> list[list[Place]]:
    by_key = defaultdict(list)
    for place in places:
        by_key[town_key(place.name)].append(place)

    def choices_of(site: Plant | Customer) -> list[Place]:
        if point := point_of(site):
            return [Place(site.name, point, 0)] if holds(within, point) else []
        named = ([*by_key.get(town_key(text), ()), *_listed(text)] for text in _town_texts(site.address))
        return next(filter(None, ([town for town in towns if holds(within, town.point)] for towns in named)), [])

    return [choices_of(site) for site in sites]


@lru_cache(maxsize=5000)
def _listed(text: str) -> list[Place]:
    return [as_place(town) for town in towns_called(text)]


def _nearly_called(text: str, home: Point) -> list[Place]:
    towns = [town for town in find_towns(text, home) if is_one_slip_from(town_key(text), town_key(town.name))]
    return [place for place in map(as_place, towns) if km_between(home, place.point) < _FAR_KM]


def _home(choices: list[list[Place]]) -> Point | None:
    """The plant's place: of its town's namesakes the one among the customers, or else the largest."""
    voters = [[place.point for place in each] for each in choices if each][:_MOST_VOTERS]
    candidates = choices[0] or [place for each in choices[:10] for place in each] or next(filter(None, choices), [])

    def remoteness(place: Place) -> tuple[float, float]:
        return sum(min(_FAR_KM, float(km_from(place.point, points).min())) for points in voters), -place.reach

    return min(candidates, key=remoteness).point if candidates else None


def _nearest_first(places: Sequence[Place], home: Point) -> list[Place]:
    return sorted(places, key=lambda place: km_between(home, place.point))
