"""Makes text comparable however it was typed."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from freshroute.text.cells import Cell, text_of
from freshroute.text.shown import amount
from freshroute.text.translation import marked_plural, plural, with_commas

_SIGNS = str.maketrans(dict.fromkeys("‐‑‒–—―−", "-") | {"’": "'", "‘": "'", "،": ",", "٪": "%"})
_LETTERS = str.maketrans(
    {"ي": "ی", "ى": "ی", "ك": "ک", "ة": "ه", "ـ": "", "ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"}
)
_WORD = re.compile(r"[^\W\d_]+|\d+")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_LONGEST = 300
_YES = ("yes", "y", "true", "x", "1", "✓", "بله", "ja", "oui", "si", "sim", "wahr", "vrai", "да")
_NO = ("no", "n", "false", "0", "خیر", "nein", "nee", "non", "nao", "falsch", "faux", "нет")
_ANSWERS = dict.fromkeys(_YES, True) | dict.fromkeys(_NO, False)


def plain(text: str) -> str:
    """With Western digits, ordinary spaces and dashes, and no invisible marks."""
    text = text[:_LONGEST]
    if not text.isascii():
        visible = (sign for sign in unicodedata.normalize("NFKC", text) if unicodedata.category(sign) != "Cf")
        text = "".join(str(unicodedata.decimal(sign, sign)) for sign in visible).translate(_SIGNS)
    return " ".join(text.split())


def bare(text: str) -> str:
    """Plain, in lower case and without accents."""
    text = plain(text).casefold()
    if text.isascii():
        return text
    letters = (sign for sign in unicodedata.normalize("NFD", text) if not unicodedata.category(sign).startswith("M"))
    return "".join(letters).translate(_LETTERS)


@lru_cache(maxsize=50_000)
def fold(cell: Cell) -> str:
    """The same for names that differ only in case, spaces, punctuation or accents."""
    text = bare(text_of(cell))
    return "".join(_WORD.findall(text)) or text


def words_of(cell: Cell) -> list[str]:
    return _WORD.findall(bare(_CAMEL_HUMP.sub(" ", text_of(cell)[:_LONGEST])))


def listed(names: Sequence[str], most: int = 12) -> str:
    shown, more = with_commas(names[:most]), len(names) - most
    return plural("{shown} and {count:,} more", "{shown} and {count:,} more", more, shown=shown) if more > 0 else shown


_NOUNS = {
    "customer": marked_plural("{count} customer", "{count} customers"),
    "day": marked_plural("{count} day", "{count} days"),
    "week": marked_plural("{count} week", "{count} weeks"),
    "month": marked_plural("{count} month", "{count} months"),
    "period": marked_plural("{count} period", "{count} periods"),
    "hour": marked_plural("{count} hour", "{count} hours"),
    "line": marked_plural("{count} line", "{count} lines"),
    "product": marked_plural("{count} product", "{count} products"),
    "site": marked_plural("{count} site", "{count} sites"),
    "truck": marked_plural("{count} truck", "{count} trucks"),
    "trip": marked_plural("{count} trip", "{count} trips"),
    "more trip": marked_plural("{count} more trip", "{count} more trips"),
    "unit": marked_plural("{count} unit", "{count} units"),
    "visit": marked_plural("{count} visit", "{count} visits"),
    "reload": marked_plural("{count} reload", "{count} reloads"),
    "vehicle": marked_plural("{count} vehicle", "{count} vehicles"),
}


def counted(count: float, noun: str) -> str:
    """Such as "3 trips", for a list. In a sentence, `plural` lets the other words follow the count too."""
    return plural(*_NOUNS[noun], count, count=amount(count))


def yes_or_no(cell: Cell) -> bool | None:
    return _ANSWERS.get(fold(cell))
