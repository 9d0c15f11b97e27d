"""The language and the calendar that sheets are printed in."""

from dataclasses import replace

from freshroute.model.data.problems import InputError
from freshroute.text.languages import PROGRAM_LANGUAGE, Language, sheet_languages
from freshroute.text.translation import tr

SOLAR_HIJRI, GREGORIAN = CALENDARS = ("solar-hijri", "gregorian")


def sheet_language(code: str | None = None, calendar: str | None = None) -> Language:
    """By its code or its name; without one, the program's. Persian takes the Solar Hijri calendar unless told."""
    known = sheet_languages()
    language = known[PROGRAM_LANGUAGE.code] if code is None else _named(code, known)
    if calendar not in (None, *CALENDARS):
        raise InputError(tr("The calendar must be gregorian or solar-hijri, not '{calendar}'", calendar=calendar))
    if calendar == SOLAR_HIJRI and not language.offers_solar:
        raise InputError(tr("The Solar Hijri calendar is for sheets in Persian (fa)"))
    return replace(language, solar=language.offers_solar and calendar != GREGORIAN)


def _named(typed: str, known: dict[str, Language]) -> Language:
    """de, DE, de-AT, German and Deutsch are all German."""
    wanted = typed.strip().replace("-", "_").casefold()
    for word in (wanted, wanted.partition("_")[0]):
        for code, language in known.items():
            if word == code.casefold():
                return language
    for language in known.values():
        if wanted in (language.own_name.casefold(), language.english_name.casefold()):
            return language
    choices = ", ".join(f"{code} ({language.english_name})" for code, language in known.items())
    raise InputError(
        tr("There are no sheets in '{language}'; choose one of {choices}", language=typed, choices=choices)
    )
