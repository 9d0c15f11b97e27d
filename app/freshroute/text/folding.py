"""Makes text comparable however it was typed."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from freshroute.text.cells import Cell, text_of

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
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def yes_or_no(cell: Cell) -> bool | None:
    return _ANSWERS.get(fold(cell))
