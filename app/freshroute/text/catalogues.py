"""Reads gettext catalogues. The .po files are read as they are, so nothing has to be compiled."""

import gettext
from collections.abc import Callable
from functools import cache
from pathlib import Path
from string import Formatter
from typing import NamedTuple

SHEETS, PROGRAM = "sheets", "program"


class Catalogue(NamedTuple):
    """`forms` holds a text's translation, or each of its plural forms, by its context and its English."""

    forms: dict[tuple[str, str], tuple[str, ...]]
    form_for: Callable[[int], int]


@cache
def catalogue(folder: Path, name: str) -> Catalogue:
    """Leaves out what is unfinished or has a wrong placeholder, so that it shows in English."""
    path = folder / f"{name}.po"
    if not path.is_file():
        return Catalogue({}, bool)
    from babel.messages.pofile import read_po  # slow to load

    with path.open("rb") as file:
        messages = read_po(file)
    forms = {}
    for message in messages:
        english, own = _each(message.id), _each(message.string or "")
        if message.id and not message.fuzzy and all(own) and _fit(own, english):
            forms[message.context or "", english[0]] = own
    return Catalogue(forms, gettext.c2py(messages.plural_expr))


def placeholders(text: str) -> set[tuple[str, str | None, str | None]]:
    """Each with its format. Raises `ValueError` for a brace that is not closed."""
    return {(name, form, kind) for _, name, form, kind in Formatter().parse(text) if name is not None}


def _fit(own: tuple[str, ...], english: tuple[str, ...]) -> bool:
    try:
        return placeholders(" ".join(own)) <= placeholders(" ".join(english))
    except ValueError:
        return False


def _each(texts: str | tuple[str, ...] | list[str]) -> tuple[str, ...]:
    return (texts,) if isinstance(texts, str) else tuple(texts)
