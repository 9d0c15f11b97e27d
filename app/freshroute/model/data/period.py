"""A day, week or month of the plan."""

from dataclasses import dataclass
from datetime import date, timedelta

from freshroute.model.data.fields import NO_LIMIT, Kind, declare
from freshroute.text.languages import current_language
from freshroute.text.shown_dates import calendar_name, day_text
from freshroute.text.translation import marked


@dataclass(frozen=True, slots=True, kw_only=True)
class Period:
    name: str = declare(Kind.TEXT, marked("Period"), help=marked("A month, week or day of the plan."))
    production_capacity: float | None = declare(
        Kind.NUMBER,
        marked("Production capacity"),
        None,
        unit="{unit}",
        blank=NO_LIMIT,
        help=marked("The most that the plant can make in the period."),
    )
    production_minimum: float = declare(
        Kind.NUMBER,
        marked("Minimum production"),
        0.0,
        unit="{unit}",
        help=marked("The least that the plant must make."),
    )
    co2_per_unit: float = declare(
        Kind.NUMBER, marked("CO2 per unit made"), 0.0, unit=marked("kg"), help=marked("Emitted by making one unit.")
    )
    speed_factor: float = declare(
        Kind.NUMBER,
        marked("Speed factor"),
        1.0,
        positive=True,
        help=marked("0.8 means that trucks drive at 80% of their speed."),
    )
    start: date | None = declare(
        Kind.DATE, marked("First day"), None, blank=marked("no date"), help=marked("Places dated orders in periods.")
    )
    end: date | None = declare(
        Kind.DATE, marked("Last day"), None, blank=marked("no date"), help=marked("Places dated orders in periods.")
    )

    @property
    def days(self) -> int | None:
        """How many days the period has, if it is dated."""
        return (self.end - self.start).days + 1 if self.start and self.end else None

    @property
    def dates(self) -> list[date]:
        """Empty unless it is dated."""
        return [self.start + timedelta(day) for day in range(self.days or 0)] if self.start else []


def shown_name(period: Period) -> str:
    """FreshRoute names periods in English, which other languages show in their own words."""
    if current_language().folder is None:
        return period.name
    return day_text(period.start) if period.start and period.days == 1 else calendar_name(period.name)
