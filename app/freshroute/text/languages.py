"""The language that texts are made in.

The program's own language is fixed when it starts, by a variable that child processes inherit. Sheets are made in
another for a while, and only on the thread that makes them.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from freshroute.locations import RESOURCES
from freshroute.text.catalogues import PROGRAM, SHEETS

if TYPE_CHECKING:
    from babel import Locale

LANGUAGE_VARIABLE = "FRESHROUTE_LANGUAGE"
CATALOGUES = RESOURCES / "languages"
_DIGITS = {"arab": "٠١٢٣٤٥٦٧٨٩", "arabext": "۰۱۲۳۴۵۶۷۸۹"}


@dataclass(frozen=True)
class Language:
    """`folder` holds its catalogues and is named after its code. `solar` writes dates in the Solar Hijri calendar."""

    folder: Path | None = None
    solar: bool = False
    catalogues: tuple[str, ...] = (PROGRAM, SHEETS)  # in the order in which they are asked

    @property
    def code(self) -> str:
        return self.folder.name if self.folder else "en"

    @cached_property
    def locale(self) -> "Locale":
        from babel import Locale, UnknownLocaleError  # slow to load

        try:
            return Locale.parse(self.code)
        except (UnknownLocaleError, ValueError):
            return Locale("en")

    @property
    def own_name(self) -> str:
        name = self.locale.get_display_name() or self.code
        return name[0].upper() + name[1:]

    @property
    def english_name(self) -> str:
        return self.locale.english_name or self.code

    @cached_property
    def right_to_left(self) -> bool:
        return self.folder is not None and self.locale.text_direction == "rtl"

    @property
    def offers_solar(self) -> bool:
        return self.code.partition("_")[0] == "fa"

    @cached_property
    def digits(self) -> dict[int, int]:
        """For `str.translate`."""
        own = self.folder and _DIGITS.get(self.locale.default_numbering_system)
        return str.maketrans("0123456789", own) if own else {}

    @cached_property
    def number_signs(self) -> dict[int, int | str]:
        """For `str.translate`, from a number as English writes it."""
        if self.folder is None:
            return {}
        signs = self.locale.number_symbols[self.locale.default_numbering_system if self.digits else "latn"]
        group = signs["group"].replace("\u202f", "\u00a0")  # older fonts lack the narrow space
        return {**self.digits, ord(","): group, ord("."): signs["decimal"]}


ENGLISH = Language()


def sheet_languages() -> dict[str, Language]:
    """By code, English first."""
    folders = {path.parent.name: path.parent for path in sorted(CATALOGUES.glob(f"*/{SHEETS}.po"))}
    if own := PROGRAM_LANGUAGE.folder:
        folders[own.name] = own
    # A sheet's "Stop" is not the window's.
    return {"en": ENGLISH} | {code: Language(folder, catalogues=(SHEETS, PROGRAM)) for code, folder in folders.items()}


def _program_language() -> Language:
    """The variable holds a code, or the whole path of a folder of catalogues."""
    chosen = os.environ.get(LANGUAGE_VARIABLE, "")
    return Language(CATALOGUES / chosen) if chosen and (CATALOGUES / chosen / f"{PROGRAM}.po").is_file() else ENGLISH


PROGRAM_LANGUAGE = _program_language()
_current = ContextVar("language", default=PROGRAM_LANGUAGE)


def current_language() -> Language:
    return _current.get()


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    token = _current.set(language)
    try:
        yield
    finally:
        _current.reset(token)
