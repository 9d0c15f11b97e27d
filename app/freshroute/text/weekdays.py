"""Days of the week as people type them, such as "Mon-Sat" or "Tue & Fri". Days count from 0 for Monday."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache, lru_cache
from itertools import groupby

from freshroute.text.folding import bare, fold, words_of

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
NO_DAY = "none"
_ENGLISH = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_LANGUAGES = ("en", "de", "nl", "fr", "es", "it", "pt", "fa", "ar", "tr", "ru", "pl", "cs", "sv", "da", "nb", "fi")
_GROUPS = {
    **dict.fromkeys(("daily", "everyday", "all", "any", "anyday", "alldays", "taglich"), range(7)),
    **dict.fromkeys(("touslesjours", "todoslosdias", "diario", "dagelijks", "tuttiigiorni"), range(7)),
    **dict.fromkeys(("weekdays", "workdays", "workingdays"), range(5)),
    **dict.fromkeys(("weekend", "weekends"), range(5, 7)),
    **dict.fromkeys((NO_DAY, "never"), range(0)),
}
_AND = re.compile(r"[,;&+/|]|\b(?:and|und|et|y|en|e|و)\b")
_TO = re.compile(r"-+|\.\.+|~|\b(?:to|through|thru|till|until|bis|au|a|al|tot|تا)\b")
_FILLER = re.compile(r"\b(?:only|nur)\b|^(?:from|von|van|du|de|dal) ")
_RUN_TOGETHER = re.compile("".join(f"(?:[ ,/]*({day}))?" for day in ("M", "Tu?(?!h)", "W", "Th", "F", "Sa", "Su")))
_LETTERS = {
    "en": {"m": 0, "w": 2, "f": 4},
    "es": {letter: day for day, letter in enumerate("lmxjvsd")},
    "fr": {"l": 0, "j": 3, "v": 4, "s": 5, "d": 6},
}
Naming = Callable[[str], int | None]


def weekdays_in(text: str, language: str | None = None) -> tuple[str, ...] | None:
    """In the week's order, or None if the text is not a list of days. A range may pass Sunday, as Sat-Wed does."""
    days = _read(text, _names(language).get) if language else None
    return _in_any_language(text) if days is None else days


def language_of(texts: Iterable[str]) -> str | None:
    """That of a column of days: "Ma" is Monday among "Wo" and "Vr", and Tuesday among "Je" and "Ve"."""
    known = [text for text in set(texts) if weekdays_in(text)]
    if not known:
        return None
    fits = (each for each in _LANGUAGES if all(_read(text, _names(each).get) for text in known))
    return next(fits, None) or max(_LANGUAGES, key=lambda each: sum(bool(_read(t, _names(each).get)) for t in known))


def is_a_week(headings: Sequence[str]) -> bool:
    """Five days or more from Monday on, which may be single letters: M, T, W, T, F."""
    words = [fold(heading) for heading in headings]
    return (
        5 <= len(words) <= 7
        and all(words)
        and any(
            all(
                _names(language).get(word) == day
                or any(name.startswith(word) for name, own in _usual_names(language).items() if own == day)
                for day, word in enumerate(words)
            )
            for language in _LANGUAGES
        )
    )


def weekdays_text(names: Collection[str]) -> str:
    """Such as "Mon-Wed, Fri", which `weekdays_in` reads back."""
    parts = []
    for chosen, days in groupby(WEEKDAYS, key=names.__contains__):
        if chosen:
            run = list(days)
            parts += [f"{run[0]}-{run[-1]}"] if len(run) > 2 else run
    return ", ".join([*parts, *(name for name in names if name not in WEEKDAYS)]) or NO_DAY


@lru_cache(maxsize=5000)
def _in_any_language(text: str) -> tuple[str, ...] | None:
    words = words_of(_spelt_out(text))
    if not words or any(map(str.isdigit, text)):
        return None
    if len(words) == 1 and (len(words[0]) == 1 or _read(text, _english) is None):
        return _read(text, _usual_name)  # the start of a foreign name is more likely another word
    if (days := _read(text, _english)) is not None:
        return days
    # M-S may be English too, so Spanish letters count only with one that is no English day's.
    is_spanish = any(len(word) > 1 or word in "lxjv" for word in words)
    namings: list[Naming] = [_names(language).get for language in _LANGUAGES if language != "es" or is_spanish]
    return next((days for naming in (*namings, _usual_name) if (days := _read(text, naming)) is not None), None)


def _read(text: str, naming: Naming) -> tuple[str, ...] | None:
    days: set[int] = set()
    text = bare(_spelt_out(text)).replace(" t/m ", "-")
    parts = [part for part in _AND.split(_FILLER.sub("", text)) if part.strip()]
    for part in parts:
        if (found := _days_in(part, naming)) is None:
            return None
        days.update(found)
    return tuple(WEEKDAYS[day] for day in sorted(days)) if parts else None


def _spelt_out(text: str) -> str:
    """The American MWF and TTh, and the French L M M J V."""
    if (run := _RUN_TOGETHER.fullmatch(text.strip())) and sum(map(bool, run.groups())) > 1:
        return ",".join(day for day, letter in zip(WEEKDAYS, run.groups(), strict=True) if letter)
    return re.sub(r"(?i)(?<=\bL)(\W+)M\W+M\b", r"\1Ma\1Me", text)


def _days_in(part: str, naming: Naming) -> Collection[int] | None:
    if fold(part) in _GROUPS:
        return _GROUPS[fold(part)]
    ends = _TO.split(part)
    if all(map(str.strip, ends)) and (day := naming(fold(part))) is not None:
        return [day]
    found = [naming(fold(word)) for word in (ends if len(ends) > 1 else re.split(r"[ .]+", part.strip(" .")))]
    days = [day for day in found if day is not None]
    if len(days) < len(found):
        return None
    if len(ends) == 2:
        return [(days[0] + step) % 7 for step in range((days[1] - days[0]) % 7 + 1)]
    return days  # Mon-Wed-Fri is a list


def _english(word: str) -> int | None:
    return next((day for day, name in enumerate(_ENGLISH) if len(word) > 1 and f"{name}s".startswith(word)), None)


def _usual_name(word: str) -> int | None:
    """Where two languages use one word for different days, the earlier wins."""
    days = (_usual_names(language).get(word) for language in _LANGUAGES)
    return day if (day := _english(word)) is not None else next((day for day in days if day is not None), None)


@cache
def _usual_names(language: str) -> dict[str, int]:
    from babel.dates import get_day_names  # slow to load

    short, full = get_day_names("abbreviated", locale=language), get_day_names("wide", locale=language)
    return {fold(name): day for day, name in (*short.items(), *full.items()) if len(name) > 1}


@cache
def _names(language: str) -> dict[str, int]:
    """With every start of a name that is only one day's."""
    usual = _usual_names(language)
    starts = {(f"{name}s"[:end], day) for name, day in usual.items() for end in range(2, len(name) + 2)}
    uses = Counter(start for start, _ in starts)
    return _LETTERS.get(language, {}) | {start: day for start, day in starts if uses[start] == 1} | usual
