"""Numbers, money, dates and clock times in the user's locale, both ways. Parsers raise `ValueError` with the cause."""

import html
import re
import unicodedata
from datetime import date

from PySide6.QtCore import QDate, QLocale

from freshroute.model.data.case import Case
from freshroute.text import shown as wording
from freshroute.ui.look.translation import translate

_SIGNS = str.maketrans({"٬": "'", "’": "'", "−": "-", "٪": "%", "،": ","})
_PERSIAN_POINT = "٫"
_DASH = re.compile(r"[-‐‑‒–—]{1,3}")
_MIDNIGHT = re.compile(r"[ T](?:0?0:00(?::00)?|12:00(?::00)? ?am)$", re.IGNORECASE)
_CLOCK = re.compile(r"(\d{1,3})(?:[:h](\d\d)(?::(\d\d))?)?\s*(?:([ap])\.?\s?m\.?)?\s*(?:\+\s*(\d{1,3}))?")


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
    return wording.clock(hours)


def duration(hours: float) -> str:
    """45 min, or 2 h 05 min."""
    whole, minutes = divmod(round(hours * 60), 60)
    if not whole:
        return translate("formats", "{0} min").format(minutes)
    return translate("formats", "{0} h {1:02} min").format(whole, minutes)


def day(value: date) -> str:
    return QLocale.c().toString(QDate(value.year, value.month, value.day), date_pattern())


def unit_text(template: str, case: Case) -> str:
    """A field's unit, such as "{currency}/h", in the case's own words."""
    units = case.unit or translate("formats", "units")
    if not case.currency and template.startswith("{currency}/"):
        return translate("formats", "per {0}").format(template.partition("/")[2])
    return template.format(unit=units, currency=case.currency)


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


def is_dash(text: str) -> bool:
    """Excel's accounting formats show zero as a dash, perhaps beside a currency sign."""
    return bool(_DASH.fullmatch(_without_currency(text)))


def parse_number(text: str) -> float:
    """Takes any script's digits, a currency sign, a percentage or a dash for 0. The locale settles what 1,234 is."""
    if text.isascii() and text.isdigit() and len(text) < 100:
        return float(text)
    if is_dash(text):
        return 0.0
    bare = _without_currency(text)
    scale = 100 if bare.endswith("%") else 1
    bare = re.sub(r"(?<=\d)[\s'](?=\d{3}(?!\d))", "", bare.removesuffix("%").strip())
    marks = re.findall(r"[.,]", bare)
    if marks:
        grouped = re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}(?:[{marks[0]}]\d{{2,3}})*[{marks[0]}]\d{{3}}(\D\d*)?", bare)
        if grouped and (len(marks) > 1 or marks[0] != _decimal_point()):
            bare = bare.replace(marks[0], "") if not (grouped[1] or "").startswith(marks[0]) else ""
    bare = bare.replace(",", ".").replace(_PERSIAN_POINT, ".")
    if not re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", bare) or not abs(float(bare)) < 1e100:
        raise ValueError(translate("formats", "'{0}' is not a number").format(shortened(text)))
    return float(bare) / scale


def parse_clock(text: str) -> float:
    """Hours after midnight from 8:30, 8:30 pm, 01:15 +1 or 8.5."""
    plain = _plain(text).lower()
    if found := _CLOCK.fullmatch(plain):
        hours, minutes, seconds, days = (int(found[group] or 0) for group in (1, 2, 3, 5))
        if minutes < 60 and seconds < 60 and (1 <= hours <= 12 if found[4] else hours < 100):
            hours = hours % 12 + 12 * (found[4] == "p") if found[4] else hours
            return 24 * days + hours + minutes / 60 + seconds / 3600
    # 8.30 could be half past or 8.3 hours, so it is not guessed.
    elif re.fullmatch(r"\d\d?[.,٫](\d|25|75|[6-9]\d|00|\d{3,})", plain):
        return float(re.sub(r"\D", ".", plain))
    cause = translate("formats", "'{0}' is not a time; write it like 08:30")
    raise ValueError(cause.format(shortened(text)))


def parse_hours(text: str) -> float:
    """A length of time, from 0.25 or 0:15."""
    if found := re.fullmatch(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?", _plain(text)):
        return int(found[1]) + int(found[2]) / 60 + int(found[3] or 0) / 3600
    return parse_number(text)


def parse_day(text: str) -> date:
    """2027-01-31, 31-Jan-27, or three numbers in the locale's order. A Persian year such as 1405 is refused."""
    plain = _MIDNIGHT.sub("", _plain(text))
    numbers = re.findall(r"\d+", plain)
    # ddd is the weekday's name, and what is in quotes stands for itself.
    order = list(dict.fromkeys(re.findall("[yMd]", re.sub("'[^']*'|d{3,}", "", date_pattern()))))
    parts = {}
    if len(numbers) == 2 and (month := _named_month(plain)):
        parts["M"] = month
        order = ["d", "y"] if len(numbers[1]) == 4 else [part for part in order if part != "M"]
    if numbers and len(numbers[0]) == 4:
        order = [part for part in "yMd" if part not in parts]
    if len(numbers) == len(order) == 3 - len(parts) and max(map(len, numbers)) <= 4 and ":" not in plain:
        parts |= zip(order, map(int, numbers), strict=True)
        year = parts["y"] + (2000 if parts["y"] < 100 else 0)
        if 1900 <= year < 3000 and QDate(year, parts["M"], parts["d"]).isValid():
            return date(year, parts["M"], parts["d"])
    cause = translate("formats", "'{0}' is not a date; write it like {1}")
    raise ValueError(cause.format(shortened(text), day(date(2027, 1, 31))))


def shortened(text: str, most: int = 40) -> str:
    text = text.strip()
    return text if len(text) <= most else text[: most - 1] + "…"


def _named_month(text: str) -> int | None:
    """In English, as the tables show it, or in the user's language, as Excel does. Weekdays come before months."""
    forms = (QLocale.FormatType.LongFormat, QLocale.FormatType.ShortFormat)
    months = {
        _plain(name(month, form)).casefold().rstrip("."): month
        for language in (QLocale.c(), locale())
        for name in (language.monthName, language.standaloneMonthName)
        for form in forms
        for month in range(1, 13)
    }
    # Windows abbreviates some months to three letters where Qt has more: Sep for Sept, Mär for März.
    for name, month in list(months.items()):
        if all(other == month for each, other in months.items() if each[:3] == name[:3]):
            months.setdefault(name[:3], month)
    names = "|".join(map(re.escape, sorted(filter(None, months), key=len, reverse=True)))
    found = re.findall(rf"(?<![^\W\d])(?:{names})(?![^\W\d])", text.casefold())
    return months[found[-1]] if found and not found[-1][0].isdigit() else None


def _without_currency(text: str) -> str:
    return "".join(c for c in _plain(text) if unicodedata.category(c) != "Sc").strip()


def _decimal_point() -> str:
    return "," if locale().decimalPoint() == "," else "."


def date_pattern() -> str:
    return re.sub("y+", "yyyy", locale().dateFormat(QLocale.FormatType.ShortFormat))


def _plain(text: str) -> str:
    """Western digits and signs, without the invisible marks that come with right-to-left text."""
    if text.isascii():
        return text.strip()
    kept = (str(unicodedata.decimal(c, c)) for c in text.translate(_SIGNS) if unicodedata.category(c) != "Cf")
    return "".join(kept).strip()
