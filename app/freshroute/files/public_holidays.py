"""Countries' public holidays, from the `holidays` package."""

from collections.abc import Iterable
from datetime import date

import holidays
from babel import Locale


def countries() -> dict[str, str]:
    """English names by ISO code, in the order of the names."""
    names = Locale("en").territories
    known = {code: names.get(code, code) for code in holidays.list_supported_countries(include_aliases=False)}
    return dict(sorted(known.items(), key=lambda pair: pair[1]))


def regions(country: str) -> dict[str, str]:
    """The states or provinces that have holidays of their own: names by code."""
    calendar = holidays.country_holidays(country)
    names = {code: name for name, code in calendar.subdivisions_aliases.items() if len(name) > 3}
    return dict(sorted(((code, names.get(code, code)) for code in calendar.subdivisions), key=lambda pair: pair[1]))


def public_holidays(country: str, region: str | None, years: Iterable[int]) -> dict[date, str]:
    calendar = holidays.country_holidays(country, subdiv=region, years=list(years), language="en_US")
    return dict(sorted(calendar.items()))
