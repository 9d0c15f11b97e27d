"""Matches the names in a file to those of the case."""

import difflib
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import replace

from freshroute.files.importing.grid import Cell, Fault, Place, is_blank, quoted, text_of
from freshroute.files.importing.reading import Answer, Reading
from freshroute.files.importing.words import fold, plain

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "å": "aa", "ø": "oe"})
_MOST_COMPARED = 100_000


def name_of(cell: Cell) -> str:
    return " ".join(unicodedata.normalize("NFC", text_of(cell)).split())


class Names:
    """Finds a name however it was typed. `matches` are the user's own."""

    def __init__(self, names: Sequence[str], matches: Iterable[tuple[str, str]] = ()) -> None:
        self.names = names
        self._exact = {name: index for index, name in reversed(list(enumerate(names)))}
        self._folded: dict[str, list[int]] = {}
        for index, name in enumerate(names):
            for key in {fold(name), fold(name.casefold().translate(_UMLAUTS))}:
                self._folded.setdefault(key, []).append(index)
        matches = list(matches)
        self._matches = {fold(name): target for name, target in matches} | dict(matches)
        self._compared = 0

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


def match_name(reading: Reading, names: Names, cell: Cell, place: Place, *, may_add: bool = True) -> int | str | None:
    """The index of the name, a name to add, or None for one that is left out or has been asked about."""
    choices, name = reading.choices, name_of(cell)
    if isinstance(cell, Fault) or is_blank(cell):
        reading.unreadable(place, cell, "a name")
        return None
    target = names.match_of(cell)
    reading.names[name] = None
    if target == "":
        reading.names[name] = ""
        reading.note(f"{quoted(cell)} was left out, as chosen.")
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
    answers = [Answer(f"It is {other}", choices.matching(name, other)) for other in near]
    answers.append(Answer("Leave it out", choices.matching(name, "")))
    if may_add:
        answers.append(Answer("Add as a new customer", choices.adding(name)))
        answers.append(Answer("Add all unknown names", replace(choices, add_customers=True)))
    if found:
        cause = f"{quoted(cell)} could be {' or '.join(map(repr, near))}"
    else:
        cause = f"the case has no customer {quoted(target or cell)}" + (f"; did you mean '{near[0]}'?" if near else "")
    flags = "--match NAME=CUSTOMER" + (", --add-customers" if may_add else "")
    reading.ask_or_skip("unknown", place, cause, answers, flags)
    if "unknown" in choices.skip:
        reading.names[name] = ""
    return None
