"""The world's towns of 1,000 people or more, from GeoNames: finds them by name or by area, with no internet."""

import difflib
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from freshroute.locations import RESOURCES

TOWNS_FILE = RESOURCES / "map" / "towns.npz"
STEPS_PER_DEGREE = 1000
OTHER_NAME = "|"

_MARKS = re.compile("[\u0300-\u036f\u0591-\u05c7\u0640\u064b-\u065f\u0670\u200e\u200f'`‘’ʻʼʾʿ.]+")
_BREAKS = re.compile("[-–/(),\t\u200c ]{2,}|[-–/(),\t\u200c]")
# Letters that Unicode does not split into a base and an accent, and the Arabic forms of Persian letters.
_PLAIN_LETTERS = {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "ي": "ی", "ك": "ک"}
_MOST_SPELLINGS_COMPARED = 3000


class Town(NamedTuple):
    name: str
    country: str
    latitude: float
    longitude: float


class Area(NamedTuple):
    """In degrees. An area across the date line has longitudes beyond ±180."""

    south: float
    west: float
    north: float
    east: float


@dataclass(frozen=True)
class _Towns:
    """One entry per town in each column."""

    names: list[str]
    country: NDArray[np.intp]
    latitude: NDArray[np.float64]
    longitude: NDArray[np.float64]
    size: NDArray[np.float64]  # the population's logarithm
    countries: list[tuple[str, str]]  # code and name

    def town(self, index: int) -> Town:
        country = self.countries[self.country[index]][1]
        return Town(self.names[index], country, float(self.latitude[index]), float(self.longitude[index]))


class _Spellings:
    """Folded names, a line per town, kept as one text because searching that is far quicker than a list."""

    def __init__(self, lines: str) -> None:
        self._text = f"\n{lines}\n".replace("\n", f"{OTHER_NAME}\n{OTHER_NAME}").encode()
        self._line_starts = np.flatnonzero(np.frombuffer(self._text, np.uint8) == ord("\n"))

    def towns_with(self, text: str) -> NDArray[np.intp]:
        hits = [hit.start() for hit in re.finditer(re.escape(text.encode(errors="replace")), self._text)]
        return np.unique(np.searchsorted(self._line_starts, hits) - 1)


def fold(text: str) -> str:
    """A spelling without case, accents or punctuation."""
    text = _MARKS.sub("", unicodedata.normalize("NFKD", text.casefold()))
    for letter, plain in _PLAIN_LETTERS.items():
        text = text.replace(letter, plain)
    return _BREAKS.sub(" ", text)


def find_towns(text: str, near: tuple[float, float] | None = None, limit: int = 10) -> list[Town]:
    """Towns called `text` or starting with it, best first. "Paris, US" or "Paris, France" narrows the search.

    Large towns and those near the (latitude, longitude) come first. The first search loads the names.
    """
    name, _, country = text.partition(",")
    wanted = " ".join(fold(name).replace(OTHER_NAME, " ").split())
    if not wanted:
        return []
    towns = _towns()
    appeal = towns.size if near is None else towns.size - 3 * np.log10(_degrees_from(near) + 2)
    appeal = np.where(_in_country(fold(country).strip()), appeal, -np.inf)
    scores = _likeness(wanted) + appeal
    if not np.isfinite(scores).any():
        scores = _likeness_of_misspelling(wanted, appeal) + appeal
    found = np.flatnonzero(np.isfinite(scores))
    return [towns.town(index) for index in found[np.argsort(-scores[found], kind="stable")][:limit]]


def towns_called(name: str) -> list[Town]:
    """Those with exactly this name, in their own language or another."""
    wanted = " ".join(fold(name).replace(OTHER_NAME, " ").split())
    found = (spellings.towns_with(f"{OTHER_NAME}{wanted}{OTHER_NAME}") for spellings in _spellings() if wanted)
    return [_towns().town(index) for index in dict.fromkeys(index for each in found for index in each.tolist())]


def population_of(town: Town) -> float:
    towns = _towns()
    same = np.flatnonzero(towns.latitude == town.latitude)
    return float(10 ** max((towns.size[index] for index in same if towns.names[index] == town.name), default=0))


def towns_in(area: Area, limit: int) -> list[Town]:
    """The largest towns of an area, largest first, with longitudes in the area's own range."""
    towns = _towns()
    inside = np.flatnonzero((towns.latitude >= area.south) & (towns.latitude <= area.north))
    inside = inside[(towns.longitude[inside] - area.west) % 360 <= area.east - area.west]
    largest = (towns.town(index) for index in inside[np.argsort(-towns.size[inside], kind="stable")][:limit])
    return [town._replace(longitude=round(area.west + (town.longitude - area.west) % 360, 3)) for town in largest]


def _likeness(wanted: str) -> NDArray[np.float64]:
    """How well each town's names match; one point outweighs ten times the population."""
    own, other = _spellings()
    start = OTHER_NAME + wanted
    whole = start + OTHER_NAME
    scores = np.full(len(_towns().names), -np.inf)
    for spellings, text, score in (
        (other, start, 0.0),
        (own, f" {wanted}", 0.5),
        (own, start, 1.5),
        (own, f"{start} ", 3.0),
        (other, whole, 3.0),
        (own, whole, 4.0),
    ):
        if len(wanted) > 2 or text == whole or (spellings is own and text == start):
            scores[spellings.towns_with(text)] = score
    return scores


def _likeness_of_misspelling(wanted: str, appeal: NDArray[np.float64]) -> NDArray[np.float64]:
    scores = np.full(len(appeal), -np.inf)
    candidates = _spellings()[0].towns_with(OTHER_NAME + wanted[0])
    matcher = difflib.SequenceMatcher(b=wanted[:100])
    for index in candidates[np.argsort(-appeal[candidates])][:_MOST_SPELLINGS_COMPARED]:
        matcher.set_seq1(fold(_towns().names[index]))
        if matcher.real_quick_ratio() >= 0.75 and matcher.quick_ratio() >= 0.75 and matcher.ratio() >= 0.75:
            scores[index] = 20 * matcher.ratio()
    return scores


def _in_country(wanted: str) -> NDArray[np.bool_]:
    """What follows the comma may be a province or a postcode; then every country counts."""
    countries = _towns().countries
    matches = [wanted == code.casefold() for code, _ in countries]
    if not any(matches):
        matches = [f" {wanted}" in f" {fold(name)}" for _, name in countries]
    counts: NDArray[np.bool_] = np.array(matches) | (not any(matches))
    return counts[_towns().country]


def _degrees_from(point: tuple[float, float]) -> NDArray[np.float64]:
    towns = _towns()
    east = ((towns.longitude - point[1] + 180) % 360 - 180) * np.cos(np.radians(point[0]))
    degrees: NDArray[np.float64] = np.hypot(towns.latitude - point[0], east)
    return degrees


@cache
def _towns() -> _Towns:
    with np.load(TOWNS_FILE) as data:
        return _Towns(
            names=data["names"].tobytes().decode().split("\n"),
            country=data["country"].astype(np.intp),
            latitude=np.cumsum(data["latitude_steps"]) / STEPS_PER_DEGREE,
            longitude=data["longitude"] / STEPS_PER_DEGREE,
            size=data["size"] / 20,
            countries=[(str(code), str(name)) for code, name in data["countries"]],
        )


@cache
def _spellings() -> tuple[_Spellings, _Spellings]:
    """Each town's own name, and its names in other languages."""
    with np.load(TOWNS_FILE) as data:
        return _Spellings(fold("\n".join(_towns().names))), _Spellings(data["other_names"].tobytes().decode())
