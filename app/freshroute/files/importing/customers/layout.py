"""Finds a list of customers on a sheet, and what its columns hold."""

from collections.abc import Callable, Sequence

from freshroute.files.importing.choices import IGNORE, ImportChoices
from freshroute.files.importing.customers.address_columns import add_address_parts
from freshroute.files.importing.readers.grid import Sheet
from freshroute.files.importing.table import Table, find_header, share
from freshroute.files.importing.tables.content import (
    counts_up,
    holds_addresses,
    holds_flags,
    is_clock,
    is_code,
    is_window,
    is_wordy,
)
from freshroute.files.importing.tables.headings import says
from freshroute.files.importing.tables.names import Names
from freshroute.text.cells import Cell, is_blank, text_of
from freshroute.text.coordinates import degrees, position
from freshroute.text.folding import fold, words_of, yes_or_no
from freshroute.text.numbers import is_number, small_number
from freshroute.text.times import clock_range, clock_time, excel_hours, stated_duration
from freshroute.text.weekdays import is_a_week, language_of, weekdays_in

COSTS = ("holding_cost", "waiting_cost", "lateness_cost")
AMOUNTS = ("opening_stock", "storage", "safety_stock")
ROLES = (
    *("name", "latitude", "longitude", "coordinates", "window", "opens", "closes", "service_hours"),
    *AMOUNTS,
    *(cost + end for cost in COSTS for end in ("", "_low", "_high")),
    *("address", "notes", "phone", "weekdays", "weekday", "as_ordered", "number"),
)
_SITE_WORDS = frozenset({"site", "node", "location", "destination", "branch"})  # which name a stop, and not its town
_LONGEST_STOP = 120  # minutes
_SHARED_ROLES = ("address", "notes", "weekday")  # which several columns may have
_FITS: dict[str, Callable[[Cell], object]] = {
    "latitude": lambda cell: degrees(cell) is not None or position(cell),
    "longitude": lambda cell: degrees(cell) is not None,
    "coordinates": position,
    "window": is_window,
    "opens": lambda cell: is_number(cell) or excel_hours(cell) is not None or clock_time(cell) is not None,
    "service_hours": lambda cell: is_number(cell) or stated_duration(cell) is not None,
}
_FITS["closes"] = _FITS["opens"]
_ORDERING = frozenset(map(fold, ("Gets what it orders", "As ordered")))


def find_customer_table(sheet: Sheet, sites: Names, choices: ImportChoices) -> list[Table]:
    def score(cells: Sequence[Cell]) -> float:
        if any(is_clock(cell) or clock_range(cell) or holds_addresses([cell]) for cell in cells):
            return 0
        roles = {role_said(says(cell)) or ("weekdays" if "weekdays" in says(cell) else None) for cell in cells}
        return len(roles - {None}) or 0.5 * (len(cells) > 2 and any("code" in says(cell) for cell in cells))

    def is_data(cells: Sequence[Cell]) -> bool:
        return any(cell in sites for cell in cells) or sum(map(is_number, cells)) > 1

    main = find_header(sheet, choices.header_row, score, is_data)
    header = [] if main is None else [main]
    if main is not None and choices.header_row is None:
        for row in (main - 1, main + 1):
            cells = [cell for cell in (sheet.rows[row] if 0 <= row < len(sheet.rows) else ()) if not is_blank(cell)]
            words = all(isinstance(cell, str) and not any(map(str.isdigit, cell)) for cell in cells)
            if len(cells) > 1 and words and not is_data(cells) and share(cells, says) > 0.7:
                header = sorted([*header, row])
    rows = sheet.filled_rows(header[-1] + 1 if header else 0)
    if not header and choices.header_row is None and rows and role_said(says(sheet.cell(rows[0], 0))) == "name":
        header = [main := rows.pop(0)]  # a list of names alone
    table = Table(sheet, header, main, rows)
    if not rows:
        return []
    table.assign(choices.columns)
    _find_roles(table, sites)
    if (name := table.column_of("name")) is None:
        return []
    is_headed = bool(says(table.heading(name)) & {"customer", "name"}) and not _lists_orders(table)
    return [table] if len(table.roles) > 1 or len(table.columns()) == 1 or is_headed else []


def _lists_orders(table: Table) -> bool:
    return any(says(table.heading(column)) & {"quantity", "product"} for column in table.free_columns())


def is_surely_customers(table: Table, sites: Names) -> bool:
    """Any list has names and notes, such as one that explains the columns of another sheet."""
    name = table.columns_of("name")[0]
    said = says(table.heading(name)) | says(table.sheet.name)
    has_details = bool(set(table.roles.values()) - {"name", "notes", "number", IGNORE})
    are_headings = share(table.sample(name), lambda cell: role_said(says(cell)) not in (None, "name")) > 0.5
    return has_details or ("customer" in said and not are_headings) or any(cell in sites for cell in table.sample(name))


def role_said(said: frozenset[str]) -> str | None:
    for cost in COSTS:
        if cost.partition("_")[0] in said and (
            cost == "holding_cost" or not said & {"minutes", "window"} or "money" in said
        ):
            return cost + ("_low" if "low" in said else "_high" if "high" in said else "")
    if {"latitude", "longitude"} <= said or ("coordinates" in said and not said & {"latitude", "longitude"}):
        return "coordinates"
    if "stock" in said and "money" not in said:
        return "storage" if "storage" in said else "safety_stock" if "safety" in said else "opening_stock"
    if "service" in said and not said & {"opens", "closes", "code", "money", "figure"}:
        return "service_hours"
    if "phone" in said:
        return "phone"
    if "house" in said or ("postal" in said and "email" not in said):
        return "address"
    if {"opens", "closes"} <= said:
        return "window"
    if said & {"email", "money"}:
        return None
    simple = ("latitude", "longitude", "opens", "closes", "window", "storage", "address", "notes")
    role = next((role for role in simple if role in said), None)
    return role or ("name" if said & {"customer", "name", "town"} else None)


def _full_heading(table: Table, column: int) -> str:
    """With the heading that is merged over this column and those before it."""
    own = table.heading(column)
    if len(table.header) < 2 or not own:
        return own
    upper = (table.sheet.cell(table.header[0], left) for left in range(column, -1, -1))
    return f"{next((text_of(cell) for cell in upper if not is_blank(cell)), '')} {own}"


def _find_roles(table: Table, sites: Names) -> None:
    said = {column: says(_full_heading(table, column)) for column in table.free_columns()}
    samples = {column: table.sample(column) for column in said}

    def follows_names(column: int) -> bool:
        """As the town does, under a heading that is understood where theirs is not."""
        earlier = (samples[other] for other in said if other < column and not said[other] - {"description"})
        return not _SITE_WORDS & set(words_of(table.heading(column))) and any(
            len(set(cells)) == len(cells) and share(cells, lambda cell: is_wordy(cell) and not is_code(cell)) > 0.9
            for cells in earlier
        )

    def as_name(column: int) -> float:
        words = share(samples[column], is_wordy)
        heading = 2 * ("customer" in said[column]) + 1.5 * ("name" in said[column])
        heading += "town" in said[column] and not follows_names(column)
        if role_said(said[column]) not in (None, "name") or share(samples[column], clock_range) > 0.5:
            return 0
        known = share(samples[column], sites.like)
        codes = share(samples[column], is_code)
        by_name = share(samples[column], lambda cell: sites.numbered(cell) is None and sites.like(cell))
        return known + by_name + heading + words - codes / 2 - 3 * ("code" in said[column] and not by_name)

    if table.column_of("name") is None and said and as_name(best := max(said, key=as_name)) > 0.5:
        table.roles[best] = "name"
    if table.column_of("name") is None:  # the customers go by their numbers alone
        numbered = [c for c in said if share(samples[c], lambda cell: sites.numbered(cell) is not None) > 0.5]
        table.roles |= {column: "name" for column in numbered[:1] if said[column] & {"customer", "code"}}
    table.roles |= dict.fromkeys(_week_of_ticks(table), "weekday")
    language = language_of(map(table.heading, said))
    wanted = {
        c: role for c in table.free_columns() if (role := _role_of(table.heading(c), said[c], samples[c], language))
    }
    fit = {column: share(samples[column], _FITS.get(role, bool)) for column, role in wanted.items()}
    wanted |= _unheaded_ends(table, wanted, fit)
    for column in sorted(wanted, key=lambda c: (fit.setdefault(c, 1) <= 0.5, not said[c] - {"period"})):
        role, taken = wanted[column], set(table.roles.values())
        is_needless = role == "window" and fit[column] <= 0.5 and {"opens", "closes"} <= taken
        if (role in _SHARED_ROLES or role not in taken) and not is_needless:
            table.roles[column] = role
    add_address_parts(table)
    _find_number(table, sites)


def _unheaded_ends(table: Table, wanted: dict[int, str], fit: dict[int, float]) -> dict[int, str]:
    """The only two columns of clock times, of which the second is always the later."""
    clocks = [
        column
        for column in table.free_columns()
        if wanted.get(column, "window") in ("window", "opens", "closes")
        and not says(table.heading(column)) & {"break", "handled", "orders"}
        and share(table.sample(column), is_clock) > 0.8
    ]
    has_window = any(role == "window" and fit[column] > 0.5 for column, role in wanted.items())
    others = {role for column, role in wanted.items() if column not in clocks} | set(table.roles.values())
    if len(clocks) != 2 or has_window or others & {"opens", "closes"}:
        return {}
    pairs = [tuple(clock_time(table.sheet.cell(row, column)) for column in clocks) for row in table.rows[:300]]
    is_later = all(first < second for first, second in pairs if first and second)
    return dict(zip(clocks, ("opens", "closes"), strict=True)) if is_later else {}


def _role_of(heading: str, said: frozenset[str], cells: Sequence[Cell], language: str | None) -> str | None:
    role = role_said(said) or {"x": "longitude", "y": "latitude"}.get(heading.lower())
    if holds_weekdays(cells, said):
        return "weekdays"
    if fold(heading) in _ORDERING:
        return "as_ordered"
    if (
        len(heading) > 1
        and len(weekdays_in(heading, language) or ()) == 1
        and not said - {"date", "distance", "miles"}
        and share(cells, _is_tick) > 0.8
    ):
        return "weekday"
    if holds_flags(cells):
        return None
    if role in (None, "name", "address") and share(cells, _is_plain_position) > 0.7:
        return "coordinates"
    if role in (None, "window") and _holds_minutes(heading, said, cells):
        return None if said & {"travel", "break", "from", "distance", "plant"} else "service_hours"
    if "break" in said and role in (None, "window"):
        return None
    if role in ("opens", "closes") and share(cells, clock_range) >= max(0.3, share(cells, _FITS[role])):
        return "window"
    if role == "opens" and "window" in said and share(cells, is_window) > 0.3:
        return "window"
    if role == "window" and {"opens", "closes"} <= said and share(cells, _FITS["closes"]) > 0.5:  # "Open until"
        return "closes"
    if role in (None, "name") and share(cells, is_window) > 0.7:
        is_by_day = all(both[0] >= 3 and both[1] <= 24 for cell in cells if (both := clock_range(cell)))  # unlike sizes
        is_of_delivery = is_by_day and not said - {"delivery", "period", "customer", "product", "duration"}
        return "window" if is_of_delivery or share(cells, lambda cell: ":" in text_of(cell)) > 0.7 else None
    return None if role == "name" else role


def _holds_minutes(heading: str, said: frozenset[str], cells: Sequence[Cell]) -> bool:
    """Such as "10 min", or small numbers under "Time on site (min)"; "Min order" is a minimum."""
    if "minutes" in said and words_of(heading)[0] != "min" and not said & {"quantity", "orders", "life", "weight"}:
        return share(cells, lambda cell: 0 < (small_number(cell) or 0) <= _LONGEST_STOP) > 0.8
    return share(cells, lambda cell: "min" in fold(cell) and stated_duration(cell)) > 0.8


def _week_of_ticks(table: Table) -> range:
    ticked = {column for column in table.free_columns() if all(map(_is_tick, table.sample(column)))}
    runs = (range(first, first + days) for first in sorted(ticked) for days in (7, 6, 5))
    weeks = (run for run in runs if ticked.issuperset(run) and is_a_week(list(map(table.heading, run))))
    return next((run for run in weeks if any(map(table.sample, run))), range(0))


def _is_tick(cell: Cell) -> bool:
    return yes_or_no(cell) is not None


def _find_number(table: Table, sites: Names) -> None:
    def rank(column: int) -> int:
        said, cells = says(table.heading(column)), table.sample(column)
        if (
            not cells
            or said - {"customer", "code", "town", "to", "delivery", "beside total"}
            or share(cells, is_code) < 0.8
        ):
            return 0
        is_own = len(set(cells)) == len(cells)  # unlike that of the chain that pays
        return (3 if "customer" in said else 2 * ("code" in said)) * (1 + is_own) * (is_own or "customer" in said)

    if table.column_of("number") is None and (free := table.free_columns()) and rank(best := max(free, key=rank)):
        cells = table.sheet.column(best, table.rows[:50])
        only_counts_rows = counts_up(cells) and text_of(cells[0]) in ("0", "1")
        if "customer" in says(table.heading(best)) or not only_counts_rows or not sites.names[1:]:
            table.roles[best] = "number"


def holds_weekdays(cells: Sequence[Cell], said: frozenset[str]) -> bool:
    """By the cells too, as "Payment days" holds numbers. Days on which a shop is closed are not delivery days."""
    days = share(cells, lambda cell: isinstance(cell, str) and weekdays_in(cell))
    lists = share(cells, lambda cell: isinstance(cell, str) and len(weekdays_in(cell) or ()) > 1)
    is_of_delivery = bool(said & {"weekdays", "delivery", "opens"}) or (lists > 0.5 and "handled" not in said)
    return days > 0.5 and is_of_delivery and not said & {"shut", "closes", "break"} and not _is_of_ordering(said)


def _is_of_ordering(said: frozenset[str]) -> bool:
    return "orders" in said and "delivery" not in said


def _is_plain_position(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.count(".") + cell.count("°") > 1 and position(cell) is not None
