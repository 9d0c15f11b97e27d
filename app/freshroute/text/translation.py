"""Marks texts for the catalogues and translates them. Give whole sentences, with named placeholders."""

import unicodedata
from collections.abc import Iterable
from functools import reduce
from string import Formatter

from freshroute.text.catalogues import catalogue
from freshroute.text.languages import current_language


def tr(text: str, /, **values: object) -> str:
    """The text in the current language. Numbers among the values are written as that language writes them."""
    own = translation_of(text) or text
    return _filled(own, values) if values else own


def plural(one: str, many: str, count: float, /, **values: object) -> str:
    """The form that goes with the count, which fills {count} unless a value has that name."""
    whole = abs(int(count)) if float(count).is_integer() else 2
    return _filled(translation_of(one, count=whole) or (one if whole == 1 else many), {"count": count} | values)


def translate(context: str, text: str) -> str:
    """For words that mean something else elsewhere, such as Plan on a button."""
    return translation_of(text, context) or tr(text)


def marked(text: str) -> str:
    """Only puts the text into the catalogues. It stays English until it is given to `tr`."""
    return text


def marked_plural(one: str, many: str) -> tuple[str, str]:
    """As `marked`, for `plural`."""
    return one, many


def with_commas(items: Iterable[str]) -> str:
    """A list, with the commas of the current language."""
    return ("، " if current_language().right_to_left else ", ").join(items)


def either(choices: Iterable[str]) -> str:
    return reduce(lambda first, second: tr("{first} or {second}", first=first, second=second), choices)


def translation_of(text: str, context: str = "", count: int | None = None) -> str | None:
    language = current_language()
    if language.folder is None:
        return None
    for name in language.catalogues:
        known = catalogue(language.folder, name)
        if forms := known.forms.get((context, text)):
            return forms[0 if count is None else min(known.form_for(count), len(forms) - 1)]
    return None


def figure(value: float, form: str = ",") -> str:
    """Like `format`, with the current language's digits, separators and percent sign."""
    text, language = format(value, form), current_language()
    if language.folder is None:
        return text
    if text.endswith("%"):
        before, _, after = language.locale.percent_formats[None].pattern.replace("#,##0", "0").partition("0")
        text = (before + text[:-1] + after).replace("\u202f", "\u00a0")
    own = text.translate(language.number_signs)
    return left_to_right(own) if value < 0 else own


def left_to_right(text: str) -> str:
    """Keeps the order of a plate, a phone number or a span of time in a language that runs from the right."""
    return f"\u2066{text}\u2069" if text and current_language().right_to_left else text


def runs_from_right(text: str) -> bool:
    """Whether it has letters of such a script."""
    return not text.isascii() and any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in text)


class _InLanguage(Formatter):
    def format_field(self, value: object, format_spec: str) -> str:
        if isinstance(value, int | float):
            return figure(value, format_spec)
        text = format(value, format_spec)
        return text if runs_from_right(text) else left_to_right(text)


def _filled(text: str, values: dict[str, object]) -> str:
    return text.format_map(values) if current_language().folder is None else _InLanguage().vformat(text, (), values)
