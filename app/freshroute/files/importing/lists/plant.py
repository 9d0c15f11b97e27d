"""Reads the plant: one row under a header, or labels down and their values beside them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from freshroute.files.importing.choices import ImportChoices
from freshroute.files.importing.customers.address_columns import PLACE_ROLES, add_address_parts
from freshroute.files.importing.customers.layout import role_said
from freshroute.files.importing.customers.places import PlaceReader
from freshroute.files.importing.lists.records import Layout, Rows, find_list, only_list
from freshroute.files.importing.readers.grid import Sheet
from freshroute.files.importing.reading import Reading
from freshroute.files.importing.table import Table, share
from freshroute.files.importing.tables.content import holds_addresses, is_street, is_wordy
from freshroute.files.importing.tables.headings import says
from freshroute.model.data.sites import Plant
from freshroute.model.editing.assumptions import with_assumption
from freshroute.text import times
from freshroute.text.cells import Cell, is_blank, text_of
from freshroute.text.folding import fold
from freshroute.text.numbers import is_number
from freshroute.text.translation import tr
from freshroute.text.weekdays import WEEKDAYS, weekdays_in

_TIMES = ("earliest_departure", "latest_departure", "latest_return")
ROLES = ("name", *PLACE_ROLES, *_TIMES, "window", "weekdays", "storage")


def _role_of(heading: str, cells: Sequence[Cell]) -> str | None:
    said = says(heading)
    if share(cells, lambda cell: isinstance(cell, str) and weekdays_in(cell)) > 0.5 and "shut" not in said:
        return "weekdays"
    if share(cells, times.clock_range) > 0.5 and said & {"window", "opens", "leave"}:
        return "window"
    is_timed = not cells or share(cells, lambda cell: times.clock_time(cell) is not None) > 0.5
    is_length = "minutes" in said or (
        "duration" in said and all(map(is_number, cells)) and not said & {"opens", "closes"}
    )
    if is_timed and not is_length and not said & {"latitude", "longitude", "stock", "storage", "money", "count"}:
        if "back" in said or ("closes" in said and "leave" not in said):
            return "latest_return"
        if said & {"leave", "opens"}:
            return "latest_departure" if "closes" in said else "earliest_departure"
    role = role_said(said)
    if role == "storage":
        return None if "made" in said or "date" in said else role
    if role in PLACE_ROLES:
        return role
    return "name" if said & {"name", "plant"} and not said & {"code", "driver", "phone"} else None


def _complete(table: Table) -> bool:
    for column in table.columns_of("name")[1:]:
        del table.roles[column]
    add_address_parts(table)
    if table.column_of("name") is None:
        wordy = [column for column in table.free_columns()[:1] if share(table.sample(column), is_wordy) > 0.5]
        table.roles |= {column: "name" for column in wordy if column == 0}
    return len(set(table.roles.values()) & set(ROLES)) > (table.column_of("name") is not None and len(table.rows) > 1)


_LAYOUT = Layout(
    tr("the plant"), ROLES, _role_of, tr("the plant needs a name and an address or coordinates"), _complete
)


def find_plant(sheet: Sheet, choices: ImportChoices) -> list[Table]:
    rows = sheet.filled_rows(most=100)
    pairs = [row for row in rows if sum(not is_blank(cell) for cell in sheet.rows[row]) > 1]
    if choices.header_row is None and is_letterhead(sheet):
        name, *address = rows
        column = next(c for c, cell in enumerate(sheet.rows[name]) if not is_blank(cell))
        return [Table(sheet.turned(), [], None, [column], {name: "name"} | dict.fromkeys(address[:2], "address"))]
    found = find_list(sheet, _LAYOUT, choices)
    if pairs and len(rows) < 100 and choices.header_row is None:
        labels = min(next(c for c, cell in enumerate(sheet.rows[row]) if not is_blank(cell)) for row in pairs)
        unlabelled = [row for row in rows if row > pairs[0] and is_blank(sheet.cell(row, labels))]
        untitled = replace(
            sheet, rows=[line if row in (*pairs, *unlabelled) else [] for row, line in enumerate(sheet.rows)]
        )
        for table in find_list(untitled.turned(), _LAYOUT, replace(choices, header_row=labels + 1)):
            for row in unlabelled:  # an address may go on under its label
                table.roles |= {row: "address"} if table.roles.get(row - 1) == "address" else {}
            found.append(table)
    return sorted(found, key=lambda table: (-_headed_roles(table), -len(table.roles)))[:1]


def is_letterhead(sheet: Sheet) -> bool:
    """A name, with a street and perhaps a town under it."""
    lines = [[cell for cell in sheet.rows[row] if not is_blank(cell)] for row in sheet.filled_rows(most=8)]
    if not 2 <= len(lines) < 8 or any(len(line) > 1 for line in lines):
        return False
    return holds_addresses(lines[1]) and not any(holds_addresses(line) for line in (lines[0], *lines[2:]))


def _headed_roles(table: Table) -> int:
    """Read the wrong way round, values would be headings and labels would be values."""
    headed = [c for c in table.roles if says(heading := table.heading(c)) and not is_street(heading)]
    return sum(not any(map(_is_label, table.sample(column))) for column in headed)


def _is_label(cell: Cell) -> bool:
    return text_of(cell).endswith(":") or (text_of(cell).isalpha() and bool(says(cell) & {"address", "name"}))


def read_plant(reading: Reading, sheets: Sequence[Sheet]) -> None:
    rows = only_list(reading, sheets, _LAYOUT, lambda sheet: find_plant(sheet, reading.choices))
    if rows is None:
        return
    table = rows.table
    row, *others = rows.with_data("name") or table.rows
    table.left_out |= set(others)
    if others and not table.sheet.is_turned:
        reading.warnings.append(
            tr("A case has one plant, so only row {row} of '{sheet}' was read.", row=row + 1, sheet=table.sheet.name)
        )
    places = PlaceReader(reading, table)
    values: dict[str, Any] = {name: degrees for name, (_, degrees) in places.coordinates(row).items()}
    values |= {"name": rows.text(row, "name"), "address": places.address(row), "storage": rows.number(row, "storage")}
    values["name"] = values["name"] or _title(sheets, table)
    days = rows.read(row, "weekdays", lambda cell: weekdays_in(text_of(cell)), tr("a list of days such as Mon-Sat"))
    values = rows.allowed(
        row, Plant, values | _times(reading, rows, row) | {"weekdays": None if days == WEEKDAYS else days}
    )
    case = reading.case
    if "earliest_departure" in values:
        values.setdefault("latest_departure", None)
    for name in values:
        case = with_assumption(case, "plant", name, False)
    reading.case = replace(case, plant=replace(case.plant, **values))
    reading.summary = ", ".join(filter(None, (reading.case.plant.name, reading.case.plant.address))) + "."


def _title(sheets: Sequence[Sheet], table: Table) -> str:
    """A lone text at the top, where no label gives the name."""
    sheet = next(each for each in sheets if each.name == table.sheet.name)
    cells = [cell for row in sheet.filled_rows(most=1) for cell in sheet.rows[row] if not is_blank(cell)]
    return text_of(cells[0]) if len(cells) == 1 and is_wordy(cells[0]) and fold(cells[0]) != fold(sheet.name) else ""


def _times(reading: Reading, rows: Rows, row: int) -> dict[str, float | None]:
    found = {name: rows.read(row, name, _clock, tr("a time such as 08:30")) for name in _TIMES}
    if hours := rows.read(row, "window", times.clock_range, tr("hours such as 05:00-17:00")):
        closes = "latest_departure" if "leave" in says(rows.heading("window")) else "latest_return"
        for name, hour in zip(("earliest_departure", closes), hours, strict=True):
            found[name] = hour if found[name] is None else found[name]
    start = found.get("earliest_departure")
    for name in _TIMES[1:]:
        if start is not None and (end := found.get(name)) is not None and end <= start:
            found[name] = times.closing_time(start, end, rows.cell(row, name))
            if (found[name] or 0) < start:
                found[name] = end + 24
                reading.note(tr("A time of the plant before its first departure was taken to be on the next day."))
    return found


def _clock(cell: Cell) -> float | None:
    return round(cell * 1440) / 60 if isinstance(cell, float) and 0 < cell < 1 else times.clock_time(cell)
