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
from freshroute.text.translation import plural, tr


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
        cause = tr("arriving late costs nothing, so plans ignore the end of the window; give a lateness cost")
        if more := len(rows) - 1:
            cause = plural(
                "arriving late costs nothing here and at {count:,} more customer, so plans "
                "ignore the end of the window; give a lateness cost",
                "arriving late costs nothing here and at {count:,} more customers, so plans "
                "ignore the end of the window; give a lateness cost",
                more,
            )
        yield Problem(cause, "customers", rows[0], "lateness_cost", row_name=case.customers[rows[0]].name)


def _trips_beyond_days(case: Case) -> Iterator[Problem]:
    dated = [period for period in case.periods if (period.days or 0) > 0]
    for row, truck in enumerate(case.trucks):
        # That nothing goes out on a single closed day is no surprise.
        days = {period: 1 if period.days == 1 else case.trips_each(truck, period) for period in dated}
        if short := [period for period in dated if truck.count and days[period] < truck.trips_per_period]:
            shortest = min(short, key=days.__getitem__)
            typed, most, first, more = truck.trips_per_period, days[shortest], shortest.name, len(short) - 1
            if not more:
                cut = tr("{typed:,} now counts as {most} in {first}", typed=typed, most=most, first=first)
            elif any(days[period] != most for period in short):
                cut = plural(
                    "{typed:,} now counts as {most} in {first}, and is cut in {count:,} more",
                    "{typed:,} now counts as {most} in {first}, and is cut in {count:,} more",
                    more,
                    typed=typed,
                    most=most,
                    first=first,
                )
            elif len(short) == len(case.periods):
                cut = tr("{typed:,} now counts as {most} in every period", typed=typed, most=most)
            else:
                cut = plural(
                    "{typed:,} now counts as {most} in {count:,} period",
                    "{typed:,} now counts as {most} in {count:,} periods",
                    len(short),
                    typed=typed,
                    most=most,
                )
            cause = tr("{cut}, because a truck drives one trip a day; add trucks if you need more trips", cut=cut)
            yield Problem(cause, "trucks", row, "trips_per_period", row_name=truck.name)


def _without_gaps(row: tuple[float, ...]) -> tuple[float, ...]:
    return tuple([0.0 if value == UNKNOWN else value for value in row]) if UNKNOWN in row else row


def _gaps(case: Case, table: str, matrix: Matrix) -> Iterator[Problem]:
    sites, counts = case.sites, [row.count(UNKNOWN) for row in matrix]
    # A new customer leaves a gap in every row; its own row says it all.
    empty = {row for row, count in enumerate(counts) if count == len(sites) - 1}
    for row, count in enumerate(counts):
        if row in empty or count > sum(matrix[row][site] == UNKNOWN for site in empty):
            cause = plural("an empty cell needs a number", "{count:,} empty cells need numbers", count)
            if row in empty and None in (sites[row].latitude, sites[row].longitude):
                cause = tr("{cause}, or give its coordinates to have them estimated", cause=cause)
            yield Problem(cause, table, row, column=matrix[row].index(UNKNOWN), row_name=sites[row].name)
