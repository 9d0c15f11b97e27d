"""Matches the names in a file to those of the case."""

import difflib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from freshroute.files.importing.readers.grid import Place
from freshroute.files.importing.reading import Answer, Reading
from freshroute.model.data.products import Product
from freshroute.model.data.sites import Customer, Plant
from freshroute.text.cells import Cell, Fault, is_blank, quoted, text_of
from freshroute.text.folding import fold, plain
from freshroute.text.numbers import is_number
from freshroute.text.translation import either, tr

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa", "ø": "oe"})
PLANT_WORDS = tuple(map(fold, ("depot", "plant", "factory", "warehouse", "werk", "usine", "fábrica", "fabriek")))
_MOST_COMPARED = 100_000
_CODE = r"#?(?:[^\W\d_]{1,4}[-_.]?)?\d{%d,}(?:[-./]\d+)*"
# "Kalat 2" and "Kalat (2)" are more likely a second shop, so a code needs three digits unless it numbers a list.
_CODED = [
    re.compile(rf"[(\[]?{_CODE % 1} ?[-:|/_.)\]] ?(?P<name>.+)"),
    re.compile(rf"{_CODE % 3} (?P<name>.+)"),
    re.compile(rf"(?P<name>.+?) ?[-:|/_,(\[] ?{_CODE % 3}[)\]]?"),
    re.compile(rf"(?P<name>.+) (?!20\d\d$){_CODE % 3}"),
]


def name_of(cell: Cell) -> str:
    return " ".join(unicodedata.normalize("NFC", text_of(cell)).split())


@lru_cache(maxsize=50_000)
def _without_code(cell: Cell) -> tuple[str, ...]:
    """The folded names that "100 - Kalat" or "Kalat (C-100)" may hold."""
    text = plain(cell) if isinstance(cell, str) and not is_number(cell) else ""
    names = (found["name"] for pattern in _CODED if (found := pattern.fullmatch(text)))
    return tuple(fold(name) for name in names if any(map(str.isalpha, name)))


def _code_beside_name(cell: Cell) -> str:
    """Of three digits or more, as the 1 of "1. Kalat" only numbers a list."""
    text = plain(cell) if isinstance(cell, str) else ""
    found = next(filter(None, (pattern.fullmatch(text) for pattern in _CODED)), None)
    code = text[: found.start("name")] + text[found.end("name") :] if found else ""
    return code if sum(map(str.isdigit, code)) > 2 else ""


def number_key(cell: Cell) -> str:
    """0001001, 1001 and 1001.0 are one number."""
    return fold(cell).lstrip("0") or fold(cell)


class Names:
    """Finds a name however it was typed. `matches` are the user's own. If `coded`, one side may add a code to it."""

    def __init__(
        self,
        names: Sequence[str],
        matches: Iterable[tuple[str, str]] = (),
        *,
        coded: bool = False,
        numbers: Sequence[str] = (),
    ) -> None:
        self.names, self.numbers = names, numbers or [""] * len(names)
        uses = Counter(map(number_key, numbers))
        self._numbered = {
            key: at for at, number in enumerate(numbers) if number and uses[key := number_key(number)] == 1
        }
        self.doubts: dict[Cell, str] = {}  # labels that are not to be matched by a part of them, and why
        self._exact = {name: index for index, name in reversed(list(enumerate(names)))}
        self._folded: dict[str, list[int]] = {}
        for index, name in enumerate(names):
            for key in {fold(name), fold(name.casefold().translate(_UMLAUTS))}:
                self._folded.setdefault(key, []).append(index)
        matches = list(matches)
        self._matches = {fold(name): target for name, target in matches} | dict(matches)
        self._compared = 0
        self._coded = coded
        self._uncoded: dict[str, list[int]] = {}
        self._in_doubt: set[Cell] = set()
        for index, name in enumerate(names if coded else ()):
            for key in set(_without_code(name)):
                self._uncoded.setdefault(key, []).append(index)

    def __contains__(self, cell: Cell) -> bool:
        """Only text counts, or every quantity would pass for a customer who is named by a number."""
        if not isinstance(cell, str) or is_blank(cell) or fold(cell).isdecimal():
            return False
        target = self.match_of(cell)
        return bool(self.like(target or cell))

    def match_of(self, cell: Cell) -> str | None:
        return self._matches.get(name_of(cell), self._matches.get(fold(cell)))

    def like(self, cell: Cell) -> list[int]:
        """Every name that the cell could mean, going by the closest kind of likeness that finds any."""
        return self.spelt_like(cell) or self._numbered_like(cell) or self._like_but_for_code(cell)

    def numbered(self, cell: Cell) -> int | None:
        return self._numbered.get(number_key(cell))

    def _numbered_like(self, cell: Cell) -> list[int]:
        """A number alone, or one beside a name, as in "1001 - Kalat"."""
        if not self._numbered or cell in self.doubts:
            return []
        index = self.numbered(cell)
        if index is None and self._coded and (code := _code_beside_name(cell)):
            index = self.numbered(code)
        return [] if index is None else [index]

    def settle_codes(self, cells: Iterable[Cell]) -> list[Cell]:
        """Returns the cells that match but for a code. Two codes with one name are two customers, and match none."""
        spellings: dict[int, set[str]] = {}
        coded: dict[Cell, int] = {}
        for cell in cells:
            if self.match_of(cell) is None and len(found := self.like(cell)) == 1:
                spellings.setdefault(found[0], set()).add(fold(cell))
                if not self.spelt_like(cell) and not self._numbered_like(cell):
                    coded[cell] = found[0]
        self._in_doubt = {cell for cell, index in coded.items() if len(spellings[index]) > 1}
        return [cell for cell in coded if cell not in self._in_doubt]

    def _like_but_for_code(self, cell: Cell) -> list[int]:
        if not self._coded or cell in self._in_doubt or cell in self.doubts:
            return []
        found = next(filter(None, map(self._folded.get, _without_code(cell))), [])
        found = [index for index in found if not self.numbers[index]]  # its own number is another
        return found or self._uncoded.get(fold(cell), [])

    def spelt_like(self, cell: Cell) -> list[int]:
        if (index := self._exact.get(text_of(cell), self._exact.get(name_of(cell)))) is not None:
            return [index]
        found = self._folded.get(fold(cell)) or self._folded.get(fold(text_of(cell).casefold().translate(_UMLAUTS)), [])
        typed = plain(text_of(cell)).casefold()
        return [index for index in found if plain(self.names[index]).casefold() == typed] or found

    def nearest(self, cell: Cell, cutoff: float = 0.6) -> list[int]:
        self._compared += len(self._folded)
        if self._compared > _MOST_COMPARED * (
            20 if cutoff > 0.8 else 1
        ):  # a file full of strangers must not take minutes
            return []
        folded = fold(cell)
        keys = difflib.get_close_matches(folded, self._folded, n=2, cutoff=cutoff)
        if cutoff <= 0.8:
            keys += [key for key in self._folded if min(len(key), len(folded)) > 3 and (key in folded or folded in key)]
        return list(dict.fromkeys(self._folded[key][0] for key in keys))[:3]


def match_name(
    reading: Reading, names: Names, cell: Cell, place: Place, *, may_add: bool = True, also: Sequence[str] = ()
) -> int | str | None:
    """The index of the name, a name to add, or None for one that is left out or has been asked about.

    The names in `also` are offered as answers, however unlike they are.
    """
    choices, name = reading.choices, name_of(cell)
    if isinstance(cell, Fault) or is_blank(cell):
        reading.unreadable(place, cell, tr("a name"))
        return None
    target = names.match_of(cell)
    reading.names[name] = None
    if target == "":
        reading.names[name] = ""
        reading.note(tr("{cell} was left out, as chosen.", cell=quoted(cell)))
        return None
    found = names.like(target or cell)
    if len(found) == 1:
        reading.names[name] = names.names[found[0]]
        return found[0]
    wanted = choices.add_customers is True or fold(name) in map(fold, choices.add_customers or ())
    if may_add and wanted and not found and not target:
        reading.names[name] = name
        return name
    near = [names.names[index] for index in found or names.nearest(target or cell)]
    answers = [
        Answer(tr("It is {other}", other=other), choices.matching(name, other))
        for other in dict.fromkeys([*near, *also])
    ]
    answers.append(Answer(tr("Leave it out"), choices.matching(name, "")))
    if may_add:
        answers.append(Answer(tr("Add as a new customer"), choices.adding(name)))
        answers.append(Answer(tr("Add all unknown names"), replace(choices, add_customers=True)))
    if found:
        cause = tr("{cell} could be {either}", cell=quoted(cell), either=either(map(repr, near)))
    else:
        cause = tr("the case has no customer {target}", target=quoted(target or cell)) + (
            tr("; did you mean '{near}'?", near=near[0]) if near else ""
        )
    cause = names.doubts.get(cell, cause)
    flags = "--match NAME=CUSTOMER" + (", --add-customers" if may_add else "")
    reading.ask_or_skip("unknown", place, cause, answers, flags)
    if "unknown" in choices.skip:
        reading.names[name] = ""
    return None


def names_of(
    records: Sequence[Plant | Customer | Product], matches: Mapping[str, str], *, coded: bool = False
) -> Names:
    numbers = [getattr(record, "number", "") for record in records]
    return Names([record.name for record in records], matches.items(), coded=coded, numbers=numbers)
