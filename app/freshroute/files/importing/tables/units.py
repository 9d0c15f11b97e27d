"""The units that quantities are counted in."""

from freshroute.files.importing.choices import ImportChoices
from freshroute.files.importing.tables.headings import says
from freshroute.text.cells import Cell
from freshroute.text.folding import fold, words_of

_SAME = (
    "ea each pc pcs piece pieces unit units st stk stück stueck un uds шт",
    "kg kgs kilo kilos kilogram kilograms кг",
    "l ltr litre litres liter liters",
    "cs case cases",
    "bx box boxes",
    "ctn carton cartons",
    "btl bottle bottles",
    "pal plt pallet pallets",
    "crate crates kiste kisten krat kratten harass harasse harassen",
    "palette paletten",
)
_USUAL = {fold(word): fold(words.split()[0]) for words in _SAME for word in words.split()}
_COUNTABLE = frozenset(
    {
        "bac",
        "bag",
        "bouteille",
        "caisse",
        "caixa",
        "caja",
        "bottle",
        "cage",
        "can",
        "carton",
        "case",
        "crate",
        "cup",
        "jar",
        "pack",
        "pallet",
        "piece",
        "pot",
        "tray",
        "tub",
    }
)
_PLURALS = {"box": "boxes", "kiste": "Kisten", "harass": "Harasse", "krat": "kratten", "cassa": "casse"}
PIECES = "ea"


def unit_key(unit: Cell) -> str:
    """The same for a unit's spellings and its plural."""
    folded = fold(unit)
    return _USUAL.get(folded, folded.removesuffix("s"))


def is_same_unit(unit: Cell, other: Cell) -> bool:
    return unit_key(unit) == unit_key(other)


def factor_of(choices: ImportChoices, unit: Cell, product: str = "") -> float | None:
    """What the user gave for this product's unit, or else for that unit of any product."""
    found = {}
    for key, factor in choices.units.items():
        owner, _, name = key.rpartition(":")
        if is_same_unit(name, unit):
            found[fold(owner)] = factor
    return found.get(fold(product), found.get(""))


def is_unit(cell: Cell) -> bool:
    return isinstance(cell, str) and (fold(cell) in _USUAL or (len(words_of(cell)) == 1 and "room" in says(cell)))


def in_plural(unit: str) -> str:
    """As a label follows a number: "873 bottles". Unknown words and abbreviations stay as they are."""
    return _PLURALS.get(unit, unit + "s" * (unit in _COUNTABLE))


def is_bulk(unit: str) -> bool:
    """Weighed or measured, rather than counted."""
    return unit_key(unit) in ("kg", "l", "t")
