"""Spellings under which the names of streets and towns are compared."""

import re
from functools import lru_cache

from rapidfuzz.distance import OSA

from freshroute.text.folding import bare

_WORD = re.compile(r"[^\W_]+")
_SPELT_OUT_UMLAUT = re.compile(r"(?<=[aou])e")
_ORDINAL = re.compile(r"(?<=\d)(st|nd|rd|th)$")
# Each group shares its first, short form: "St" may be a street or a saint, and no list can tell which.
_SAME_WORDS = """
    str strasse straat strada | st street saint sankt sint sao san santo sto sv svaty | ste sainte | sta santa
    r rua rue | av ave avenue avenida avda avinguda | bd blvd boulevard bld boul bvd | rd road | ln lane | ct court
    pl platz place plaza plein plac pza | pr praca pc pca | sq square | dr drive doktor doctor doutor docteur dott
    hwy highway | pkwy parkway | cres crescent | ter terrace terr | cl close | gdns gardens | mt mount | ft fort
    n north | s south | e east | w west | tv trav travessa | lg lgo largo | estr estrada | al allee alameda aleja aleje
    c calle carrer cll | ctra carretera | po pso paseo | ch chem chemin | rte route | imp impasse | fbg faubourg
    v via | vle viale | cso corso | pzza piazza | ul ulica ulice | nam namesti | g gasse gatan gata | prof professor
    bgm burgermeister burgemeester burg | gen general gal | eng engenheiro | pe padre | d dom | hl heilig heilige
"""
_SHORT = {word: group.split()[0] for group in re.split(r"[|\n]", _SAME_WORDS) for word in group.split()}
_SHORT_ENDINGS = {"strasse": "str", "straat": "str", "gasse": "g", "platz": "pl", "plein": "pl", "gatan": "g"}
_ENDING = re.compile(f"({'|'.join(_SHORT_ENDINGS)})$")
_FILLERS = frozenset(("de", "da", "do", "das", "dos", "du", "des", "del", "della", "di", "la", "le", "l", "the", "of"))
_NUMBER = re.compile(r"(\d+)\s*([^\W\d_]*)")


def words_in(text: str) -> list[str]:
    return _WORD.findall(bare(text))


@lru_cache(maxsize=200_000)
def street_keys(name: str) -> tuple[str, ...]:
    """The abbreviated spelling, which identifies the street, and the others that a typing mistake may be close to."""
    words = words_in(name)
    meant = [_ORDINAL.sub("", word) for word in words if word not in _FILLERS] or words
    short = [_SHORT.get(word) or _ENDING.sub(lambda found: _SHORT_ENDINGS[found[0]], word) for word in meant]
    spellings = ["".join(each) for each in (short, meant, words)]
    return tuple(dict.fromkeys([*map(_without_umlauts, spellings), spellings[-1]]))


@lru_cache(maxsize=50_000)
def town_key(name: str) -> str:
    return _without_umlauts("".join("st" if _SHORT.get(word) == "st" else word for word in words_in(name)))


def halves_of(town: str) -> list[str]:
    """The names within Gamprin-Bendern, Buchs SG or Leimen bei Heidelberg."""
    halves = re.split(r"[-/()]| (?:[a-z]{1,4}\.? )+| [A-Z]{2,3}$", town)
    return [half.strip() for half in halves if half.strip() and half != town]


def slips_allowed(key: str) -> int:
    """The typing mistakes that a name of this length can have and still be known."""
    return 0 if len(key) < 3 else 1 if len(key) < 8 else 2


def is_one_slip_from(a: str, b: str) -> bool:
    return bool(OSA.distance(a, b) <= 1)


def postcode_key(postcode: str) -> str:
    """Without leading zeros, which a spreadsheet drops."""
    return "".join(words_in(postcode)).lstrip("0")


def number_keys(numbers: str) -> list[str]:
    """All that a door such as "12-16" or "3a; 3b" answers to, the whole first."""
    keys = []
    for part in re.split(r"[;,+&]", bare(numbers)):
        keys.append("/".join(digits.lstrip("0") + letters for digits, letters in _NUMBER.findall(part)))
        if span := re.fullmatch(r"\s*(\d{1,5})\s*-\s*(\d{1,5})\s*", part):
            low, high = int(span[1]), int(span[2])
            keys += map(str, range(low, high + 1, 2 - (high - low) % 2)) if high - low <= 20 else ()
    return [key for key in dict.fromkeys(keys) if key]


def leading_number(key: str) -> int | None:
    return int(found[0]) if (found := re.match(r"\d{1,9}", key)) else None


def _without_umlauts(word: str) -> str:
    """Ä is typed as A or as Ae."""
    return _SPELT_OUT_UMLAUT.sub("", word)
