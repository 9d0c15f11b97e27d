"""Whether a spot lies in the town and the postcode that an address names.

Many houses bear neither, so the houses around them and the nearest town centres speak for them.
"""

import re
from collections import defaultdict
from enum import IntEnum
from functools import cache

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import process
from rapidfuzz.distance import OSA

from freshroute.files.places import Area, towns_in
from freshroute.model.data.roads import Match, Point
from freshroute.roads.addresses.index import AddressIndex, Place, Spot
from freshroute.roads.addresses.spelling import halves_of, postcode_key, slips_allowed, town_key
from freshroute.roads.addresses.towns import as_place
from freshroute.roads.areas import km_from, widened

_NEXT_DOOR_KM, _NEARBY_KM = 0.3, 2.0
_SAME_TOWN_KM = 5.0
_LEAST_TOWN_REACH = 3.0
_MOST_LISTED_TOWNS = 5000


class Fit(IntEnum):
    YES = 0
    PERHAPS = 1
    UNKNOWN = 2  # the address or the map does not say
    NO = 3


class Localities:
    def __init__(self, index: AddressIndex, bounds: Area) -> None:
        self._index = index
        self._places: defaultdict[str, list[Place]] = defaultdict(list)
        listed = map(as_place, towns_in(widened(bounds, _SAME_TOWN_KM), _MOST_LISTED_TOWNS))
        for place in (*index.places, *listed):
            namesakes = self._places[town_key(place.name)]
            if not (km_from(place.point, [other.point for other in namesakes]) < _SAME_TOWN_KM).any():
                namesakes.append(place)
        self._keys = sorted({*self._places, *index.towns} - {""})
        self._centres = [p for places in self._places.values() for p in places if p.reach >= _LEAST_TOWN_REACH]
        self._centre_points = np.array([(*place.point, place.reach) for place in self._centres]).reshape(-1, 3)
        self.towns_called = cache(self._towns_called)

    def town_fit(self, spot: Spot, towns: tuple[str, ...]) -> Fit:
        return min((self._fit(spot, town) for town in towns), default=Fit.UNKNOWN)

    def postcode_fit(self, spot: Spot, postcode: str) -> Fit:
        wanted, own = postcode_key(postcode), postcode_key(spot.postcode)
        if wanted and own:
            return Fit.YES if own == wanted else Fit.PERHAPS if _share_a_district(own, wanted) else Fit.NO
        if wanted not in self._index.postcodes:
            return Fit.UNKNOWN
        km = km_from(spot.point, self._index.postcodes[wanted]).min()
        return Fit.YES if km < _NEXT_DOOR_KM else Fit.PERHAPS if km < _NEARBY_KM else Fit.NO

    def town_at(self, spot: Spot) -> str:
        centre = None if spot.town else self._centre_for(spot.point)
        return centre.name if centre else spot.town

    def middles(self, towns: tuple[str, ...], postcode: str, home: Point | None) -> list[Match]:
        """For an address whose street is not found: the middle of its postcode and of its town, the finer first."""
        centres = [(place.name, place.point) for town in towns for place in self._places.get(town, ())]
        centres = centres or [(self._index.town_names[town], _middle(self._index.towns[town])) for town in towns]
        houses = self._index.postcodes.get(postcode_key(postcode))
        if near := (home if houses is None else _middle(houses)):
            centres.sort(key=lambda centre: km_from(near, centre[1])[0])
        matches = [Match(name, point, "town") for name, point in centres]
        if houses is not None and near:
            fits = self.town_fit(Spot("", "", "", "", near), towns) != Fit.NO
            matches.insert(0 if fits else len(matches), Match(postcode, near, "postcode"))
        return matches

    def _towns_called(self, texts: tuple[str, ...]) -> tuple[str, ...]:
        """The keys of the towns that the first telling text may mean, whole or by the halves of a double name."""
        wholes = [town_key(re.sub(r"\d", "", text)) for text in texts]
        halves = [town_key(half) for text in texts for half in halves_of(text)]
        for wanted, slips in [*((key, s) for s in (0, 2) for key in wholes), *((key, 0) for key in halves)]:
            cutoff = min(slips, slips_allowed(wanted))
            if wanted and (found := process.extract(wanted, self._keys, scorer=OSA.distance, score_cutoff=cutoff)):
                return tuple(key for key, distance, _ in found if distance == found[0][1])
        return ()

    def _fit(self, spot: Spot, town: str) -> Fit:
        if town_key(spot.town) == town:
            return Fit.YES
        places, houses = self._places.get(town, []), self._index.towns.get(town)
        to_houses = np.inf if houses is None else km_from(spot.point, houses).min()
        within = [place for place in places if km_from(spot.point, place.point)[0] < place.reach]
        # A village that no house gives as its town, as they bear the name of the whole parish, goes by its centre.
        if (not spot.town or houses is None) and (to_houses < _NEXT_DOOR_KM or self._centre_for(spot.point) in within):
            return Fit.YES
        return Fit.PERHAPS if within or to_houses < _NEARBY_KM else Fit.NO

    def _centre_for(self, point: Point) -> Place | None:
        if not self._centres:
            return None
        shares = km_from(point, self._centre_points[:, :2]) / self._centre_points[:, 2]
        return self._centres[int(shares.argmin())] if shares.min() < 1 else None


def _share_a_district(a: str, b: str) -> bool:
    """Long postcodes name a street or a block in their last three signs, which people often leave out."""
    short, long = sorted((a, b), key=len)
    return len(long) > 5 and short.startswith(long[:-3])


def _middle(points: NDArray[np.float64]) -> Point:
    """One of the points themselves, so that it lies among houses and near a road."""
    north, east = np.median(points, axis=0).tolist()
    north, east = points[km_from((north, east), points).argmin()].tolist()
    return north, east
