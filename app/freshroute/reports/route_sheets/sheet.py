"""A sheet's content before it is laid out. Two sheets are equal if they print the same."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from freshroute.model.evaluation.results import Trip
from freshroute.reports.route_sheets.flow import Cell, PrintedColumn
from freshroute.reports.route_sheets.text import Style
from freshroute.reports.sheet_choice import SheetName


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Style


@dataclass(frozen=True)
class Facts:
    """A row of boxes, each a label over a value; an empty value leaves room to write."""

    boxes: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Table:
    columns: Sequence[PrintedColumn]
    rows: Sequence[Sequence[Cell]]
    least_height: float = 0  # of a row
    wraps: bool = True  # otherwise a long line is cut short


@dataclass(frozen=True)
class Space:
    height: float


@dataclass(frozen=True)
class PeriodMap:
    trips: Sequence[Trip] = field(compare=False)  # it shows nothing that the table of trips does not


@dataclass(frozen=True)
class BesideMap:
    """Blocks of this width, with the trip's map beside them. `below` is the height that the stops will take.

    `codes` stand beyond the map, where they cost a sheet no height.
    """

    blocks: Sequence["Block"]
    width: float
    below: float
    trip: Trip = field(compare=False)
    codes: "QrCodes | None" = None


@dataclass(frozen=True)
class QrCodes:
    """Rows of codes, each a caption and a text, under a note."""

    codes: Sequence[tuple[str, str]]
    note: str


Block = QrCodes | Heading | Paragraph | Facts | Table | Space | PeriodMap | BesideMap


class Sheet(NamedTuple):
    """It starts a page, between `title` and `when`. `whose` is named on later pages, in case they come loose.

    `name` is the same in every language. A Solar Hijri month stands for two of ours, so it has a `second_name`.
    """

    name: SheetName
    title: str
    when: str
    subtitle: str
    blocks: Sequence[Block]
    whose: str = ""
    second_name: SheetName | None = None


def mapped_trips(sheet: Sheet) -> list[Trip]:
    overviews = [trip for block in sheet.blocks if isinstance(block, PeriodMap) for trip in block.trips]
    return [*overviews, *(block.trip for block in sheet.blocks if isinstance(block, BesideMap))]


def cells(style: Style, *texts: str) -> list[Cell]:
    return [[(text, style)] for text in texts]
