"""Numbers, money, dates and clock times in the user's locale, both ways. Parsers raise `ValueError` with the cause."""

import html
import re
import unicodedata
from datetime import date

from PySide6.QtCore import QDate, QLocale

from freshroute.model.data.case import Case
from freshroute.text import numbers, shown, times
from freshroute.text.translation import tr
from freshroute.ui.look.translation import translate


def locale() -> QLocale:
    current = QLocale()
    return QLocale("en_US") if current.language() == QLocale.Language.C else current


def number(value: float, decimals: int | None = None) -> str:
    """1,234.5 with exactly these decimals, or else with up to two where there are some."""
    if decimals is not None:
        return locale().toString(round(float(value), decimals) + 0.0, "f", decimals)
    return trimmed(value, 2)


def trimmed(value: float, most_decimals: int) -> str:
    """With thousands separators, and without trailing zeros."""
    return number(value, len(f"{value:.{most_decimals}f}".rstrip("0").partition(".")[2]))


def exact(value: float) -> str:
    """Every digit and no thousands separators: for editing a value, and for the clipboard."""
    return f"{value + 0.0:.15g}".replace(".", _decimal_point())


def money(value: float, currency: str = "", decimals: int | None = None) -> str:
    """Large sums are shown whole, small ones to the cent."""
    places = (0 if abs(value) >= 1000 or value == round(value) else 2) if decimals is None else decimals
    return f"{number(value, places)} {currency}".rstrip()


def percent(share: float, decimals: int = 0) -> str:
    return number(100 * share, decimals) + locale().percent()


def clock(hours: float) -> str:
    """08:30, or 01:15 +1 for the next day."""
    return shown.clock(hours)


def duration(hours: float) -> str:
    """45 min, or 2 h 05 min."""
    whole, minutes = divmod(round(hours * 60), 60)
    if not whole:
        return tr("{minutes} min", minutes=minutes)
    return tr("{whole} h {minutes:02} min", whole=whole, minutes=minutes)


def day(value: date) -> str:
    return QLocale.c().toString(QDate(value.year, value.month, value.day), date_pattern())


def unit_text(template: str, case: Case) -> str:
    """A field's unit, such as "{currency}/h", in the case's own words."""
    units = case.unit or translate("formats", "units")
    if not case.currency and template.startswith("{currency}/"):
        return tr("per {unit}", unit=template.partition("/")[2])
    return tr(template).format(unit=units, currency=case.currency)


def tooltip(*lines: str) -> str:
    """Qt guesses whether a tooltip is HTML; this shows the lines as they are, and wraps long ones."""
    text = "\n".join(line for line in lines if line)
    return "<qt>" + html.escape(text).replace("\n", "<br>") + "</qt>" if text else ""


def menu_text(text: str) -> str:
    """Keeps an & from becoming a shortcut in a menu, tab or button."""
    return text.replace("&", "&&")


def isolated(name: str) -> str:
    """Keeps a right-to-left name from reordering the words and numbers around it."""
    return f"\u2068{name}\u2069" if any(unicodedata.bidirectional(c) in ("R", "AL") for c in name) else name


def parse_number(text: str) -> float:
    """Takes any script's digits, a currency sign, a percentage or a dash for 0. The locale settles what 1,234 is."""
    if text.isascii() and text.isdigit() and len(text) < 100:
        return float(text)
    value = numbers.typed_number(text, "comma" if _decimal_point() == "," else "point")
    if value is None:
        raise refusal(translate("formats", "'{text}' is not a number"), text)
    return value


def parse_clock(text: str) -> float:
    """Hours after midnight from 8:30, 8:30 pm, 01:15 +1 or 8.5."""
    if (hours := times.typed_time(text)) is None:
        raise refusal(translate("formats", "'{text}' is not a time; write it like 08:30"), text)
    return hours


def parse_hours(text: str) -> float:
    """A length of time, from 0.25, 0:15 or 15 min."""
    return parse_number(text) if (hours := times.stated_duration(text)) is None else hours


def parse_day(text: str) -> date:
    """2027-01-31, 31-Jan-27, or three numbers in the locale's order."""
    from freshroute.text.dates import whole_date  # the calendars are slow to load

    # ddd is the weekday's name, and what is in quotes stands for itself.
    order = "".join(dict.fromkeys(re.findall("[yMd]", re.sub("'[^']*'|d{3,}", "", date_pattern()))))
    if (found := whole_date(text, order, locale().name())) is None:
        raise refusal(
            translate("formats", "'{text}' is not a date; write it like {example}"),
            text,
            example=day(date(2027, 1, 31)),
        )
    return found


def refusal(message: str, text: str, **more: str) -> ValueError:
    return ValueError(message.format(text=shortened(text), **more))


def shortened(text: str, most: int = 40) -> str:
    text = text.strip()
    return text if len(text) <= most else text[: most - 1] + "…"


def _decimal_point() -> str:
    return "," if locale().decimalPoint() == "," else "."


def date_pattern() -> str:
    return re.sub("y+", "yyyy", locale().dateFormat(QLocale.FormatType.ShortFormat))
