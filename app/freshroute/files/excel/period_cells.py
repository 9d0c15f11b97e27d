"""How result workbooks name a period: days by their real dates, which sort and filter, and others by name."""

from datetime import date

from freshroute.model.data.case import Case


def is_daily(case: Case) -> bool:
    return all(period.days == 1 for period in case.periods)


def period_cells(case: Case) -> list[str | date]:
    daily = is_daily(case)
    return [period.start if daily and period.start else period.name for period in case.periods]
