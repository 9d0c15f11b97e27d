"""The columns of result workbooks: their headings and number formats."""

from datetime import date
from typing import NamedTuple

from freshroute.model.data.case import Case

WHOLE, ONE_DECIMAL, TWO_DECIMALS = "#,##0", "#,##0.0", "#,##0.00"
PERCENT, SHARE, SIGNED_SHARE = "0%", "0.0%", "+0.00%;-0.00%;0.00%"
TEXT = ""


class Column(NamedTuple):
    """Under a format for times, values are given in hours."""

    title: str
    number_format: str = TEXT
    unit: str = ""
    summed: bool = False
    day: date | None = None  # stands in the header in place of the title

    @property
    def heading(self) -> str | date:
        return self.day or (f"{self.title}\n({self.unit})" if self.unit else self.title)


def money_format(*costs: float) -> str:
    """Cents only where all sums are small."""
    return WHOLE if max(costs, default=0) >= 10_000 else TWO_DECIMALS


def units_format(*cases: Case) -> str:
    return WHOLE if all(p.whole_units and p.size % 1 == 0 for case in cases for p in case.products) else TWO_DECIMALS


def is_daily(case: Case) -> bool:
    return all(period.days == 1 for period in case.periods)


def period_cells(case: Case) -> list[str | date]:
    """Days go by their real dates, which sort and filter, and other periods by name."""
    daily = is_daily(case)
    return [period.start if daily and period.start else period.name for period in case.periods]
