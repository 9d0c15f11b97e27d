"""A table of demand, with how its customers and periods are laid out."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from freshroute.files.importing.table import Table
from freshroute.text.cells import Cell


class Outline(NamedTuple):
    """One column that names customers and periods in turn, as in a compact pivot table."""

    column: int
    labels: dict[str, list[Cell]]  # the customer, period and year of each of the table's rows
    outer: str  # the role that heads the groups
    heads: dict[int, int]  # for each row in a group, the row that heads it


@dataclass(eq=False)
class DemandTable(Table):
    start: int = 0  # where its titles begin
    across: Literal["periods", "customers"] | None = None
    rivals: dict[str, list[int]] = field(default_factory=dict)  # columns that suit a role equally well
    guessed: bool = False  # no heading says that its numbers are quantities
    in_parts: bool = False  # it has weeks or days, which add up to their month
    lacks_month: bool = False  # its rows are weeks or days of a month that it does not name
    part_column: int | None = None  # the weeks or days beside a column of months
    of_all_rows: Cell = ""  # the customer or period that the sheet or a title names, where the other runs across
    outline: Outline | None = None
    has_products_across: bool = False  # each column of quantities is headed by its product
    numbers: dict[Cell, str] = field(default_factory=dict)  # the customer's number that goes with a label

    def column_of(self, role: str) -> int | None:
        if self.outline and role in ("customer", "period"):
            return self.outline.column
        return super().column_of(role)

    def row_naming(self, role: str, row: int) -> int:
        return self.outline.heads.get(row, row) if self.outline and role == self.outline.outer else row

    @property
    def down(self) -> str:
        """What the rows stand for, when the other runs across."""
        return "period" if self.across == "customers" else "customer"

    @property
    def is_complete(self) -> bool:
        """Whether the table itself names both the customer and the period of each quantity."""
        if self.across:
            return self.column_of(self.down) is not None and not self.lacks_month
        return None not in (self.column_of("customer"), self.column_of("period"))
