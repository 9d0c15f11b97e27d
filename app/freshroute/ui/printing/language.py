"""The language and the calendar that the user last printed sheets in."""

from PySide6.QtCore import QSettings

from freshroute.reports.sheet_language import CALENDARS, GREGORIAN, SOLAR_HIJRI, sheet_language
from freshroute.text.languages import Language, sheet_languages

_LANGUAGE, _CALENDAR = "printing/language", "printing/calendar"


def preferred_language() -> str:
    """Its code."""
    return next((code for code in sheet_languages() if code == QSettings().value(_LANGUAGE)), sheet_language().code)


def preferred_calendar() -> str:
    return next((name for name in CALENDARS if name == QSettings().value(_CALENDAR)), SOLAR_HIJRI)


def remember_language(language: Language) -> None:
    QSettings().setValue(_LANGUAGE, language.code)
    if language.offers_solar:
        QSettings().setValue(_CALENDAR, SOLAR_HIJRI if language.solar else GREGORIAN)
