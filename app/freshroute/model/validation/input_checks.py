"""What is pointed out about a case: mistakes, and values that are allowed but look wrong."""

from collections.abc import Iterator

from freshroute.model.data.case import MATRICES, Case, Matrix
from freshroute.model.data.problems import Problem
from freshroute.model.data.site_tables import UNKNOWN, with_table
from freshroute.model.validation.cannot_deliver import cannot_deliver
from freshroute.model.validation.first_days import opening_stock_doubts
from freshroute.model.validation.free_windows import free_windows
from freshroute.model.validation.mistakes import each_case_problem
from freshroute.model.validation.road_doubts import road_doubts
from freshroute.model.validation.suspect_values import suspect_values


def mistakes(case: Case) -> list[Problem]:
    return list(each_mistake(case))


def each_mistake(case: Case) -> Iterator[Problem]:
    """The case's problems, with one entry for each site whose distances or travel times are still to be filled in."""
    gaps: list[Problem] = []
    for table in MATRICES:
        matrix = getattr(case, table)
        if matrix is not None and any(UNKNOWN in row for row in matrix):
            gaps += _gaps(case, table, matrix)
            case = with_table(case, table, tuple(map(_without_gaps, matrix)))
    yield from each_case_problem(case)
    yield from gaps


def doubts(case: Case) -> list[Problem]:
    """Values that count for less than they seem to, or that look mistyped."""
    return [
        *cannot_deliver(case),
        *opening_stock_doubts(case),
        *_free_windows(case),
        *_trips_beyond_days(case),
        *suspect_values(case),
        *road_doubts(case),
    ]


def _free_windows(case: Case) -> Iterator[Problem]:
    if rows := free_windows(case):
        others = f" here and at {len(rows) - 1:,} more customer{'s' * (len(rows) > 2)}" if len(rows) > 1 else ""
        cause = f"arriving late costs nothing{others}, so plans ignore the end of the window; give a lateness cost"
        yield Problem(cause, "customers", rows[0], "lateness_cost", row_name=case.customers[rows[0]].name)


def _trips_beyond_days(case: Case) -> Iterator[Problem]:
    dated = [period for period in case.periods if (period.days or 0) > 0]
    for row, truck in enumerate(case.trucks):
        # That nothing goes out on a single closed day is no surprise.
        days = {period: 1 if period.days == 1 else case.trips_each(truck, period) for period in dated}
        if short := [period for period in dated if truck.count and days[period] < truck.trips_per_period]:
            shortest = min(short, key=days.__getitem__)
            where = "every period" if len(short) == len(case.periods) else f"{len(short):,} periods"
            if len(short) == 1:
                where = shortest.name
            elif any(days[period] != days[shortest] for period in short):
                where = f"{shortest.name}, and is cut in {len(short) - 1:,} more"
            cause = f"{truck.trips_per_period:,} now counts as {days[shortest]} in {where}, because a truck drives"
            cause += " one trip a day; add trucks if you need more trips"
            yield Problem(cause, "trucks", row, "trips_per_period", row_name=truck.name)


def _without_gaps(row: tuple[float, ...]) -> tuple[float, ...]:
    return tuple([0.0 if value == UNKNOWN else value for value in row]) if UNKNOWN in row else row


def _gaps(case: Case, table: str, matrix: Matrix) -> Iterator[Problem]:
    sites, counts = case.sites, [row.count(UNKNOWN) for row in matrix]
    # A new customer leaves a gap in every row; its own row says it all.
    empty = {row for row, count in enumerate(counts) if count == len(sites) - 1}
    for row, count in enumerate(counts):
        if row in empty or count > sum(matrix[row][site] == UNKNOWN for site in empty):
            cause = "an empty cell needs a number" if count == 1 else f"{count:,} empty cells need numbers"
            if row in empty and None in (sites[row].latitude, sites[row].longitude):
                cause += ", or give its coordinates to have them estimated"
            yield Problem(cause, table, row, column=matrix[row].index(UNKNOWN), row_name=sites[row].name)
