"""Next month: close the periods that are past, start from counted stock, and add periods at the end."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import groupby, islice, product
from typing import Literal

from freshroute.model.data.by_product import Row, Rows, Stock
from freshroute.model.data.calendar import (
    FEWEST_DAYS_OF_A_MONTH,
    LONGEST_LEAD_IN,
    following_periods,
    lead_in,
    naming_period,
    periods_after,
    unused_name,
    with_later_month,
)
from freshroute.model.data.case import Case
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.period import Period
from freshroute.model.data.policies import Co2Limits
from freshroute.model.data.problems import InputError
from freshroute.model.data.products import Line
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Customer
from freshroute.model.editing.case_edits import insert_rows, remove_rows
from freshroute.model.editing.next_month.estimated_demand import estimated_cells, with_estimates
from freshroute.model.editing.next_month.weekly_pattern import WeeklyPattern
from freshroute.model.validation.mistakes import MOST_ROWS
from freshroute.text.translation import tr

NewDemand = Literal["repeat", "average", "none"]
_MOST_DAYS_OFF = 3  # a month's orders may end before a weekend or a holiday


def usually_closed(case: Case, today: date) -> int:
    """The periods that are past, or else the first. Months of days are closed whole."""
    past, ends = _past(case, today), _month_ends(case)
    return max((end for end in ends if end <= past), default=ends[0] if ends else max(1, past))


def closed_with_lead_in(case: Case, today: date) -> int:
    """All but the last week, as far as that is still to come. In it, the next month's first goods can be made."""
    return max(1, _past(case, today), len(case.periods) - LONGEST_LEAD_IN)


def usually_added(case: Case, closed: int) -> int:
    """As many periods as are closed, or for whole months of days, but for a lead-in, as many calendar months."""
    months = next((n for n, end in enumerate(_month_ends(case), 1) if 0 <= end - closed <= LONGEST_LEAD_IN), 0)
    months += bool(months and _days_to_month_end(case))
    return sum(_month_lengths(following_periods(case.periods, MOST_ROWS["periods"]))[:months]) or closed


def _past(case: Case, today: date) -> int:
    return sum(period.end is not None and period.end < today for period in case.periods)


def _month_ends(case: Case) -> list[int]:
    """How many periods there are up to the end of each month, if the case is one or more months of days."""
    if any(period.days != 1 for period in case.periods):
        return []
    lengths = _month_lengths(case.periods)
    if _days_to_month_end(case) > _MOST_DAYS_OFF or max(lengths, default=0) < FEWEST_DAYS_OF_A_MONTH:
        return []
    return [sum(lengths[: month + 1]) for month in range(bool(lead_in(case.periods)), len(lengths))]


def _days_to_month_end(case: Case) -> int:
    """How many periods of days the last month lacks, counted no further than matters."""
    return _month_lengths((*case.periods[-1:], *following_periods(case.periods, _MOST_DAYS_OFF + 1)))[0] - 1


def _month_lengths(days: Sequence[Period]) -> list[int]:
    return [len(list(month)) for _, month in groupby(days, lambda day: day.start and day.start.month)]


def added_periods(case: Case, closed: int, added: int) -> tuple[Period, ...]:
    """The name of a closed period is free again, so January follows December."""
    taken = {period.name for period in case.periods[closed:]}
    pattern = WeeklyPattern.of(case)
    # A shutdown in the last week or month must not stop the plant for good.
    like = next((period for period in reversed(case.periods) if period.production_capacity != 0), case.periods[-1])
    result = []
    for period in islice(periods_after(case.periods), added):
        new = replace(like, name=unused_name(period.name, taken), start=period.start, end=period.end)
        result.append(pattern.with_terms(new) if pattern else new)
        taken.add(new.name)
    return tuple(result)


def scaled_co2_limits(case: Case, periods: int) -> Co2Limits:
    """The limits that cover all periods, in proportion for this many. The limit per trip stays."""
    limits = case.co2_limits
    if periods == len(case.periods):
        return limits

    def scaled(limit: float) -> float:
        return round(limit * periods / len(case.periods), 2)

    return replace(
        limits,
        production=limits.production and Fuzzy(*map(scaled, limits.production)),
        transport=limits.transport and scaled(limits.transport),
    )


def roll_forward(
    project: Project, closed: int, counted: Sequence[Stock], added: int, demand: NewDemand, *, scale_co2: bool = False
) -> Project:
    """`counted` is each site's stock after the closed periods, the plant first.

    The rest of the plan stays, with its locks, out of date and ready to be planned from. The demand of the new periods
    is marked as estimated.
    """
    old = project.case
    if not 1 <= closed <= len(old.periods):
        raise InputError(
            tr("Between 1 and {count} periods can be closed, not {closed}", count=len(old.periods), closed=closed)
        )
    if closed == len(old.periods) and added < 1:
        raise InputError(tr("Closing every period leaves nothing to plan: add at least one"))
    if len(counted) != len(old.sites):
        raise InputError(
            tr("There are {count} stock counts, but {total} sites", count=len(counted), total=len(old.sites))
        )
    new, pattern, kept = added_periods(old, closed, added), WeeklyPattern.of(old), len(old.periods) - closed
    rolled = _with_periods(project, closed, new)
    if (unedited := project.plan_before_changes) is not None:
        unedited = _with_periods(replace(project, plan=unedited), closed, new).plan
    first_day = rolled.case.periods[0].start
    customers = tuple(
        replace(
            customer,
            opening_stock=stock,
            demand=_rolled_demand(old, before, closed, new, demand, pattern),
            holidays=_from(first_day, customer.holidays),
            by_period=customer.by_period + (pattern.changes(before, new) if pattern else ()),
        )
        for customer, before, stock in zip(rolled.case.customers, old.customers, counted[1:], strict=True)
    )
    case = replace(
        rolled.case,
        name=with_later_month(old.name, naming_period(old.periods), naming_period(rolled.case.periods)) or old.name,
        plant=replace(old.plant, opening_stock=counted[0], holidays=_from(first_day, old.plant.holidays)),
        lines=tuple(replace(line, hours=line.hours[closed:] + _new_hours(line, new, pattern)) for line in old.lines),
        trucks=tuple(
            replace(truck, by_period=truck.by_period + (pattern.fleet_changes(before, new) if pattern else ()))
            for truck, before in zip(rolled.case.trucks, old.trucks, strict=True)
        ),
        customers=customers,
        co2_limits=scaled_co2_limits(old, kept + added) if scale_co2 else old.co2_limits,
    )
    estimates = [(row, period - closed) for row, period in estimated_cells(old) if period >= closed]
    estimates += product(range(len(customers)), range(kept, kept + added))
    # With every period closed, an empty plan would only show the whole new month as short.
    plan, unedited = (rolled.plan, unedited) if kept else (None, None)
    case = with_estimates(case, estimates)
    return replace(rolled, case=case, plan=plan, plan_outdated=plan is not None, plan_before_changes=unedited)


def is_redated(before: Case, after: Case) -> bool:
    """Whether the periods were given later dates altogether and kept their demand: rolling forward by hand."""
    if not (before.periods and after.periods) or len(before.customers) != len(after.customers):
        return False
    end, start, shared = before.periods[-1].end, after.periods[0].start, min(len(before.periods), len(after.periods))
    pairs = zip(before.customers, after.customers, strict=True)
    return bool(end and start and end < start) and all(
        before.demand_of(a, product)[:shared] == after.demand_of(b, product)[:shared]
        for a, b in pairs
        for product in before.products
    )


def _with_periods(project: Project, closed: int, new: Sequence[Period]) -> Project:
    return insert_rows(remove_rows(project, "periods", range(closed)), "periods", new)


def _from(first_day: date | None, holidays: tuple[date, ...]) -> tuple[date, ...]:
    return tuple(day for day in holidays if first_day is None or day >= first_day)


def _new_hours(line: Line, new: Sequence[Period], pattern: WeeklyPattern | None) -> Row:
    """A last period in which the line stood still does not stop it for good."""
    if pattern:
        return tuple(pattern.usual(line.hours, day) for day in new)
    return (next((hours for hours in reversed(line.hours) if hours), 0.0),) * len(new)


def _rolled_demand(
    case: Case, customer: Customer, closed: int, new: Sequence[Period], rule: NewDemand, pattern: WeeklyPattern | None
) -> Rows:
    """No order is guessed for a holiday, on which it could not be delivered."""
    sources, rows = pattern.ordinary_days(customer, new) if pattern else None, {}
    holidays = {*customer.holidays, *case.plant.holidays} if customer.as_ordered else set()
    wanted = [period.days != 1 or period.start not in holidays for period in new]
    for kind in case.products:
        known = case.demand_of(customer, kind)
        guessed = _new_demand(known, 0 if kind.whole_units else 2, new, rule, sources)
        rows[kind.name] = known[closed:] + tuple(units * on for units, on in zip(guessed, wanted, strict=True))
    return case.by_product(rows)


def _new_demand(
    known: Row, digits: int, new: Sequence[Period], rule: NewDemand, sources: list[list[int]] | None
) -> Row:
    if rule == "none":
        return (0.0,) * len(new)
    if sources is not None:
        if rule == "repeat":
            return tuple(known[days[0]] for days in sources)
        return tuple(round(sum(known[day] for day in days) / len(days), digits) for days in sources)
    if rule == "repeat":
        return tuple(known[index % len(known)] for index in range(len(new)))
    return (round(sum(known) / len(known), digits),) * len(new)
