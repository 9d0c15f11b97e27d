"""Shelf life, life on delivery and ripening time in days. The model counts them in periods.

Days are rounded on the safe side. What was typed is kept among the case's assumptions, as
`products.shelf_life.Milk=10`, so that other periods start from that and not from the rounded figure.
"""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from freshroute.model.data.calendar import step_of, weekday_of
from freshroute.model.data.case import Case
from freshroute.model.data.fields import Field
from freshroute.model.data.period import Period
from freshroute.model.data.products import Product
from freshroute.text.translation import marked

LIFE_FIELDS = ("shelf_life", "life_on_delivery", "ready_after")
_MARK = re.compile(rf"products\.({'|'.join(LIFE_FIELDS)})\.(.*)=(\d{{1,9}})", re.DOTALL)
_MONTH_NAME = re.compile(r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec|month)[a-z]*\W*\d*|\d{4}-\d\d", re.I)
TypedDays = Mapping[tuple[str, str], int | None]  # by the product's name and the field's


class PeriodLength(NamedTuple):
    """In days."""

    shortest: int
    longest: int

    @property
    def noun(self) -> str:
        return {_DAY: "day", _WEEK: "week", _MONTH: "month"}.get(self, "period")

    def periods(self, field: str, days: int) -> int:
        """A shelf life is rounded down, though not below one period, and the two waits are rounded up."""
        if days <= 0:
            return days
        return max(1, days // self.longest) if field == "shelf_life" else math.ceil(days / self.shortest)

    def days(self, field: str, periods: int) -> int:
        if periods <= 0 or (field, periods) == ("life_on_delivery", 1):  # which asks only that it is not out of date
            return periods
        return periods * (self.longest if field == "shelf_life" else self.shortest)


_DAY, _WEEK, _MONTH = PeriodLength(1, 1), PeriodLength(7, 7), PeriodLength(28, 31)


def period_length(periods: Sequence[Period]) -> PeriodLength | None:
    """By their dates, or else their names. None if neither tells, and lives then stay in periods."""
    lengths = [length for period in periods if (length := _length_of(period))]
    return PeriodLength(min(each[0] for each in lengths), max(each[1] for each in lengths)) if lengths else None


_HELP_IN_DAYS = {
    "shelf_life": marked("How long it can be used, counting the day in which it is made."),
    "life_on_delivery": marked("The least that customers accept, counting the day of delivery."),
    "ready_after": marked("How long it must cool or ripen before it is shipped. Needs a shelf life."),
}


def in_days(field: Field, case: Case) -> Field:
    """A product's field as it is typed."""
    if field.name not in LIFE_FIELDS or period_length(case.periods) is None:
        return field
    return replace(field, unit=marked("days"), help=_HELP_IN_DAYS[field.name])


def lives_in_days(case: Case) -> dict[tuple[str, str], int | None]:
    """Empty if the length of the periods is not known."""
    if (length := period_length(case.periods)) is None:
        return {}
    typed = {(mark[2], mark[1]): int(mark[3]) for mark in map(_MARK.fullmatch, case.assumed) if mark}

    def days(product: Product, field: str) -> int | None:
        if (periods := getattr(product, field)) is None:
            return None
        kept = typed.get((product.name, field))
        return kept if kept is not None and length.periods(field, kept) == periods else length.days(field, periods)

    return {(product.name, field): days(product, field) for product in case.products for field in LIFE_FIELDS}


def with_lives(case: Case, typed: TypedDays) -> Case:
    if not typed or (length := period_length(case.periods)) is None:
        return case
    products, marks = [], []
    for product in case.products:
        for field in (field for field in LIFE_FIELDS if (product.name, field) in typed):
            days = typed[product.name, field]
            periods = None if days is None else length.periods(field, days)
            product = replace(product, **{field: periods})  # type: ignore[arg-type]
            if periods is not None and length.days(field, periods) != days:
                marks.append(f"products.{field}.{product.name}={days}")
        products.append(product)
    kept = [
        name
        for name in case.assumed
        if name in marks or not ((mark := _MARK.fullmatch(name)) and (mark[2], mark[1]) in typed)
    ]
    return replace(case.with_rows("products", products), assumed=(*kept, *(m for m in marks if m not in kept)))


def with_lives_refitted(before: Case, case: Case) -> Case:
    """The same days, in periods of another length."""
    if period_length(before.periods) == period_length(case.periods):
        return case
    return with_lives(case, lives_in_days(before))


def with_lives_renamed(case: Case, renames: Mapping[str, str | None]) -> Case:
    def renamed(name: str) -> str | None:
        if not (mark := _MARK.fullmatch(name)):
            return name
        product = renames.get(mark[2], mark[2])
        return None if product is None else f"products.{mark[1]}.{product}={mark[3]}"

    return replace(case, assumed=tuple(name for name in map(renamed, case.assumed) if name is not None))


def _length_of(period: Period) -> PeriodLength | None:
    if period.days and period.days > 0:
        four_weeks = period.days == 28 and period.start is not None and period.start.month != 2
        return _MONTH if step_of(period) == "month" and not four_weeks else PeriodLength(period.days, period.days)
    if weekday_of(period) is not None or re.fullmatch(r"day\W*\d+", period.name, re.I):
        return _DAY
    if re.match(r"(week|wk?)\W*\d", period.name, re.I):
        return _WEEK
    return _MONTH if _MONTH_NAME.fullmatch(period.name) else None
