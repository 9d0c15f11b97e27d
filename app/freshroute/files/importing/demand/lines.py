"""The lines of a table that hold demand, column by column."""

from collections.abc import Hashable, Sequence
from functools import cached_property

from freshroute.files.importing.demand.entries import Entry
from freshroute.text.cells import Cell


class Lines:
    """A line may hold several entries, where products or periods run across."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self.table = entries[0].source.table
        self._firsts = list({entry.row: entry for entry in entries}.values())
        self.rows = [entry.row for entry in self._firsts]
        self._cells: dict[int, list[Cell]] = {}

    def cells(self, column: int) -> list[Cell]:
        if len(self.rows) == len(self.table.rows):
            return self.table.cells(column)
        if column not in self._cells:
            self._cells[column] = self.table.sheet.column(column, self.rows)
        return self._cells[column]

    @cached_property
    def customers(self) -> list[Cell]:
        return [entry.customer for entry in self._firsts]

    @cached_property
    def periods(self) -> list[Hashable]:
        return [entry.period for entry in self._firsts]

    @cached_property
    def products(self) -> list[str]:
        return [entry.product for entry in self._firsts]


def follows_from(values: Sequence[Hashable], *keys: Sequence[Hashable]) -> bool:
    """Whether lines that agree in the keys always have the same value, as a customer's town does."""
    for stop in (2000, len(values)):  # most that do not follow show it early
        heads = [key[:stop] for key in keys]
        if len(set(zip(values[:stop], *heads, strict=True))) > len(set(zip(*heads, strict=True))):
            return False
    return True
