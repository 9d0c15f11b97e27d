"""A table of demand, with how its customers and periods are laid out."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from freshroute.files.importing.grid import Cell
from freshroute.files.importing.table import Table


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
    period: Cell = ""  # of all its rows, where customers run across and the sheet or a title names the period
    outline: Outline | None = None

    def column_of(self, role: str) -> int | None:
        if self.outline and role in ("customer", "period"):
            return self.outline.column
        return super().column_of(role)

    def row_naming(self, role: str, row: int) -> int:
        return self.outline.heads.get(row, row) if self.outline and role == self.outline.outer else row

    @property
    def is_complete(self) -> bool:
        """Whether the table itself names both the customer and the period of each quantity."""
        if self.across == "customers":
            return self.column_of("period") is not None and not self.in_parts
        return bool(self.across) or None not in (self.column_of("customer"), self.column_of("period"))
