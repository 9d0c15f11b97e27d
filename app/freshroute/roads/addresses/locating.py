"""Finds an address in a region, and says when the answer is in doubt."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA

from freshroute.files.places import Area
from freshroute.model.data.roads import Match, Placing, Point
from freshroute.roads.addresses.index import AddressIndex, Spot
from freshroute.roads.addresses.localities import Fit, Localities
from freshroute.roads.addresses.parsing import Reading, readings_of
from freshroute.roads.addresses.spelling import leading_number, number_keys, slips_allowed, street_keys
from freshroute.roads.addresses.towns import MOST_MATCHES
from freshroute.roads.areas import km_from
from freshroute.text.translation import marked, tr

UNKNOWN_TOWN = marked("its town is not on the map")

# What speaks against a candidate, in units of one typing mistake.
_TOWN_COST = {Fit.YES: 0.0, Fit.PERHAPS: 1.0, Fit.UNKNOWN: 0.0, Fit.NO: 3.0}
_POSTCODE_COST = {Fit.YES: 0.0, Fit.PERHAPS: 0.4, Fit.UNKNOWN: 0.4, Fit.NO: 1.2}
_NO_HOUSE_COST, _UNREAD_NUMBER_COST, _PART_OF_NAME_SLIPS = 1.0, 0.3, 2
_CLEAR_LEAD = 0.95

_SAME_PLACE_KM = 0.15
_CLOSE_ENOUGH_KM = 0.3  # a driver who is set down this near finds the door
_SAME_STREET_KM = 1.0
_NEIGHBOURING_NUMBERS, _WELL_NUMBERED = 6, 3
_MOST_SPELLINGS, _LEAST_PART = 12, 6


class _Candidate(NamedTuple):
    cost: float
    spot: Spot
    slips: int
    town: Fit
    postcode: Fit
    reading: Reading
    vague_km: float | None  # how far off it may be for want of the house; None at the house

    @property
    def is_elsewhere(self) -> bool:
        fits = (self.town, self.postcode)
        return Fit.NO in fits and Fit.YES not in fits


class Locator:
    """`home` is the plant's place, once that is known. It only chooses between towns of one name."""

    def __init__(self, index: AddressIndex, bounds: Area) -> None:
        self._index, self._localities = index, Localities(index, bounds)
        self.home: Point | None = None

    def locate(self, address: str) -> Placing:
        readings = readings_of(address)
        found = sorted((each for reading in readings for each in self._candidates(reading)), key=lambda c: c.cost)
        distinct: list[_Candidate] = []
        for candidate in found[:200]:
            if not any(_is_same_place(candidate, other) for other in distinct):
                distinct.append(candidate)
        if here := [candidate for candidate in distinct if not candidate.is_elsewhere]:
            ranked = [*here, *(candidate for candidate in distinct if candidate.is_elsewhere)]
            return Placing(address, tuple(map(self._match, ranked[:MOST_MATCHES])), self._doubt(here[0], here[1:]))
        towns = next(filter(None, (self._localities.towns_called(reading.towns) for reading in readings)), ())
        middles = self._localities.middles(towns, readings[0].postcode, self.home)[:2]
        matches = tuple(_rounded(match) for match in (*middles, *map(self._match, distinct)))[:MOST_MATCHES]
        if not middles:
            return Placing(address, (), marked("neither its street nor its town is on the map"))
        return Placing(
            address,
            matches,
            marked("the street was not found in this town") if readings[0].street else marked("no street"),
        )

    def _candidates(self, reading: Reading) -> Iterator[_Candidate]:
        towns = self._localities.towns_called(reading.towns)
        number = next(iter(number_keys(reading.number)), "")
        unread = _UNREAD_NUMBER_COST * (not number)
        for street, slips in self._streets_like(reading.street).items():
            spots = self._index.spots_on(street)
            houses = [(spot, None) for spot in spots if number and spot.number == number]
            stretches = (_on_stretch(stretch, number) for stretch in _stretches(spots, number))
            for spot, vague_km in (*houses, *stretches):
                town = self._localities.town_fit(spot, towns)
                postcode = self._localities.postcode_fit(spot, reading.postcode)
                cost = slips + unread + _TOWN_COST[town] + _POSTCODE_COST[postcode]
                cost += _NO_HOUSE_COST * (vague_km is not None)
                yield _Candidate(cost, spot, slips, town, postcode, reading, vague_km)

    def _streets_like(self, name: str) -> dict[str, int]:
        """Each street's key, with the typing mistakes that it would take."""
        index, slips = self._index, dict[str, int]()
        for key in filter(None, street_keys(name)):
            for _, distance, position in process.extract(
                key, index.spellings, scorer=OSA.distance, score_cutoff=slips_allowed(key), limit=_MOST_SPELLINGS
            ):
                street = index.street_of_spelling[position]
                slips[street] = min(int(distance), slips.get(street, len(key)))
        if not slips and len(part := max(street_keys(name), key=len)) >= _LEAST_PART:
            holders = [
                street for key, street in zip(index.spellings, index.street_of_spelling, strict=True) if part in key
            ]
            return dict.fromkeys(holders[:_MOST_SPELLINGS], _PART_OF_NAME_SLIPS)
        return slips

    def _doubt(self, best: _Candidate, others: Sequence[_Candidate]) -> str:
        reading, fits = best.reading, (best.town, best.postcode)
        if best.town == Fit.NO:
            return marked("the postcode and the town do not agree")
        if Fit.YES not in fits and (reading.towns or reading.postcode):
            perhaps = best.town == Fit.PERHAPS and not best.spot.town and best.postcode != Fit.NO
            if best.slips or not perhaps:
                return (
                    UNKNOWN_TOWN if best.town == Fit.UNKNOWN and reading.towns else marked("it may lie in another town")
                )
        by_postcode = (o for o in others if o.postcode == Fit.YES and o.vague_km is None and o.slips <= best.slips)
        if any(other.cost < best.cost + _CLEAR_LEAD for other in others) or (
            best.postcode == Fit.NO and any(by_postcode)
        ):
            return marked("another address fits as well")
        if best.slips > 1 or (best.slips and best.vague_km is not None):
            return marked("the street is spelt differently on the map")
        if best.vague_km is not None and self._lacks_only_this_number(best):
            return marked("the map has other house numbers there, but not this one")
        if best.vague_km is not None and best.vague_km > _CLOSE_ENOUGH_KM:
            cause = tr("the house number is not on the map") if reading.number else tr("it has no house number")
            return tr("{cause}, so it may be {vague_km:.1f} km along the street", cause=cause, vague_km=best.vague_km)
        return ""

    def _lacks_only_this_number(self, best: _Candidate) -> bool:
        """Then the number may be mistyped. 12b beside a known 12 is no cause for doubt."""
        spots = self._index.spots_on(street_keys(best.spot.street)[0])
        near = km_from(best.spot.point, [spot.point for spot in spots]) < _SAME_STREET_KM
        numbers = {leading_number(spot.number) for spot, is_near in zip(spots, near, strict=True) if is_near} - {None}
        wanted = leading_number(best.reading.number.lstrip("0"))
        return wanted is not None and len(numbers) >= _WELL_NUMBERED and leading_number(best.spot.number) != wanted

    def _match(self, candidate: _Candidate) -> Match:
        spot, at_house = candidate.spot, candidate.vague_km is None
        street = f"{spot.street} {spot.number}" if at_house else spot.street
        label = ", ".join(filter(None, (street, f"{spot.postcode} {self._localities.town_at(spot)}".strip())))
        return _rounded(Match(label, spot.point, "house" if at_house else "street"))


def _rounded(match: Match) -> Match:
    return match._replace(point=(round(match.point[0], 5), round(match.point[1], 5)))


def _is_same_place(a: _Candidate, b: _Candidate) -> bool:
    """A street as a whole is no rival to a house on it, or to another reading of itself."""
    km = km_from(a.spot.point, b.spot.point)[0]
    along = a.spot.street == b.spot.street and a.vague_km is not None and km < a.vague_km + _SAME_PLACE_KM
    return bool(km < _SAME_PLACE_KM or along)


def _stretches(spots: list[Spot], number: str) -> Iterator[list[Spot]]:
    """The separate streets of one name that lack the house. One that runs through several towns counts in each."""
    for group in _connected(spots):
        towns: dict[str, list[Spot]] = {}
        for spot in group:
            towns.setdefault(spot.town, []).append(spot)
        unnamed = towns.pop("", [])
        if len(towns) < 2:
            towns = {"": group}
        else:
            named = [spot for houses in towns.values() for spot in houses]
            points = np.array([spot.point for spot in named])
            for spot in unnamed:
                towns[named[km_from(spot.point, points).argmin()].town].append(spot)
        yield from (each for each in towns.values() if not (number and any(spot.number == number for spot in each)))


def _connected(spots: list[Spot]) -> Iterator[list[Spot]]:
    size, cells = _SAME_STREET_KM / 2 / 111, dict[tuple[int, int], list[Spot]]()
    for spot in spots:
        cells.setdefault((int(spot.point[0] // size), int(spot.point[1] // size)), []).append(spot)
    while cells:
        group: list[Spot] = []
        waiting = [next(iter(cells))]
        while waiting:
            north, east = waiting.pop()
            if (north, east) in cells:
                group += cells.pop((north, east))
                waiting += [(north + up, east + across) for up in (-1, 0, 1) for across in (-1, 0, 1)]
        yield group


def _on_stretch(stretch: list[Spot], number: str) -> tuple[Spot, float]:
    """Beside a house with nearly this number, or else half way along; and how far off that may be."""
    points = np.array([spot.point for spot in stretch])
    numbered = [(found, spot) for spot in stretch if (found := leading_number(spot.number)) is not None]
    if (wanted := leading_number(number)) is not None and numbered:
        gap, neighbour = min((abs(found - wanted) + (found - wanted) % 2 * 2, spot) for found, spot in numbered)
        if gap <= _NEIGHBOURING_NUMBERS:
            return neighbour, _SAME_PLACE_KM
    north, east = ((points.min(axis=0) + points.max(axis=0)) / 2).tolist()
    middle = stretch[km_from((north, east), points).argmin()]
    if numbered and not middle.number:
        house = numbered[km_from(middle.point, [spot.point for _, spot in numbered]).argmin()][1]
        middle = middle._replace(postcode=house.postcode, town=house.town)
    return middle, float(km_from(middle.point, points).max())
