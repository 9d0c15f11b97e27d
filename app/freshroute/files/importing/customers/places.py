"""Reads where a site is: its coordinates and its address."""

import re
from dataclasses import replace

from freshroute.files.importing.customers.address_columns import address_part
from freshroute.files.importing.reading import Answer, Reading
from freshroute.files.importing.table import Table
from freshroute.files.importing.tables.names import name_of
from freshroute.model.data.geography import km_between
from freshroute.text import coordinates
from freshroute.text.cells import Cell, Fault, is_blank, text_of
from freshroute.text.folding import fold, plain
from freshroute.text.translation import tr

Point = tuple[float, float]
_FAR_KM = 1500.0  # from the plant, for most of a list
_NEAR_KM = 500.0
_POSTAL_ORDER = ("street", "house", "postcode", "town")


class PlaceReader:
    def __init__(self, reading: Reading, table: Table) -> None:
        self._reading, self._table = reading, table
        self._parts = {column: address_part(table, column) for column in table.columns_of("address")}
        self._swapped = self._is_longitude_first()

    def coordinates(self, row: int) -> dict[str, tuple[str, float]]:
        """By field: the role of the column that it came from, and the degrees."""
        found: dict[str, tuple[str, float]] = {}
        for role in ("coordinates", "latitude", "longitude"):
            if is_blank(cell := self._cell(row, role)) or fold(cell) == "-":
                continue
            if values := self._degrees(role, cell):
                found |= {name: (role, angle) for name, angle in values.items()}
            else:
                expected = tr("a latitude and a longitude") if role == "coordinates" else tr("a number of degrees")
                self._reading.unreadable(self._table.place(row, self._table.column_of(role)), cell, expected)
        if self._swapped and len(found) == 2:
            return {"latitude": found["longitude"], "longitude": found["latitude"]}
        return found

    def address(self, row: int) -> str:
        """A new case gets "street number, postcode town"; a list that is read into a case keeps its own order."""
        columns = list(self._parts)
        if self._reading.is_new_case:
            columns.sort(key=lambda column: _POSTAL_ORDER.index(self._parts[column]))
        text, last = "", ""
        for column in columns:
            if part := text_in(self._reading, self._table, row, column):
                if self._parts[column] == "postcode":  # which a spreadsheet may show as 9,497
                    part = re.sub(r"^(\d\d?)[,.' ](\d{3})$", r"\1\2", plain(part))
                pair = last, self._parts[column]
                joined = pair in (("street", "house"), ("house", "street")) or (
                    pair == ("postcode", "town") and self._reading.is_new_case
                )
                text, last = f"{text}{' ' if joined else ', '}{part}" if text else part, pair[1]
        return text

    def _cell(self, row: int, role: str) -> Cell:
        column = self._table.column_of(role)
        return "" if column is None else self._table.sheet.cell(row, column)

    def _degrees(self, role: str, cell: Cell) -> dict[str, float]:
        if role != "coordinates" and (angle := coordinates.degrees(cell)) is not None:
            return {role: angle}
        if role == "longitude" or (pair := coordinates.position(cell)) is None:
            return {}
        heading = self._table.heading(self._table.columns_of(role)[0]).lower()
        north, east = reversed(pair) if re.search("l(on|ng).*lat", heading) else pair
        return {"latitude": north, "longitude": east}

    def _points(self) -> list[Point]:
        points = []
        for row in self._table.rows[:300]:
            found: dict[str, float] = {}
            for role in ("coordinates", "latitude", "longitude"):
                found |= self._degrees(role, self._cell(row, role))
            if len(found) == 2:
                points.append((found["latitude"], found["longitude"]))
        return points

    def _is_longitude_first(self) -> bool:
        """Whether the whole list makes sense only the other way round. One stray site is the case's own doubt."""
        reading, table, points = self._reading, self._table, self._points()
        known = [(s.latitude, s.longitude) for s in reading.case.sites if s.latitude and s.longitude]
        if not points:
            return False

        def most_within(km: float, places: list[Point]) -> bool:
            return 2 * sum(abs(place[0]) <= 90 and km_between(known[0], place) < km for place in places) > len(places)

        turned = [(east, north) for north, east in points]
        swapped = all(abs(north) > 90 >= abs(east) for north, east in points)
        if known and not most_within(_NEAR_KM, points):
            swapped = most_within(_NEAR_KM, turned) and not most_within(2 * _NEAR_KM, points)
            if not swapped and not most_within(_FAR_KM, points):
                far = km_between(known[0], points[len(points) // 2])
                reading.warnings.append(
                    tr("Check the coordinates: most lie far from the plant, such as {far:,.0f} km.", far=far)
                )
        if swapped and table.column_of("coordinates") is None and table.column_of("longitude") is not None:
            return self._confirmed_against_headings()
        if swapped:
            reading.note(
                tr("The coordinates were read as longitude, latitude: the other way round they make no sense.")
            )
        return swapped

    def _confirmed_against_headings(self) -> bool:
        reading, table = self._reading, self._table
        north, east = (table.reference(table.columns_of(role)[0]) for role in ("latitude", "longitude"))
        if north not in reading.choices.columns:
            answers = [
                Answer(
                    label, replace(reading.choices, columns={**reading.choices.columns, a: "latitude", b: "longitude"})
                )
                for label, a, b in ((tr("Swap them"), east, north), (tr("They are right"), north, east))
            ]
            cause = tr("latitude and longitude seem to be swapped: as they stand, the sites are far from the plant")
            place = table.place(table.rows[0], table.column_of("latitude"))
            reading.ask(place, cause, answers, f'--column "{east}=latitude" --column "{north}=longitude"')
            return True
        return False


def text_in(reading: Reading, table: Table, row: int, column: int) -> str:
    if isinstance(cell := table.sheet.cell(row, column), Fault):
        reading.unreadable(table.place(row, column), cell, "text")
        return ""
    return "\n".join(map(name_of, text_of(cell).strip().splitlines()))
