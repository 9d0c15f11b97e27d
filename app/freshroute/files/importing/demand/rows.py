"""Tells lines of demand from totals and remarks."""

from collections.abc import Sequence
from functools import cache

from freshroute.files.importing.demand.layout import Finder
from freshroute.files.importing.demand.table import DemandTable
from freshroute.files.importing.reading import Reading
from freshroute.files.importing.tables.headings import beside_total, says
from freshroute.text.cells import Cell, Fault, is_blank
from freshroute.text.folding import listed, words_of


class RowKinds:
    """Is shown the rows of a table from the top down, so that it can recognise their sums."""

    def __init__(self, table: DemandTable, finder: Finder, named: Sequence[str]) -> None:
        self._table, self._finder = table, finder
        self._has_customer, self._has_period = "customer" in named, "period" in named
        self._kind, self._beside_total = cache(self._kind_of), cache(beside_total)
        self._sum = 0.0
        self._sums_at_totals = {0.0}
        self._lines_since_total = 0
        self._left_out: dict[str, list[str]] = {"totals": [], "remarks": []}

    def _kind_of(self, label: Cell, role: str) -> str:
        if is_blank(label):
            return "blank"
        if label in self._finder.customers or label in self._finder.horizon.names:
            return "known"
        if (rest := beside_total(label)) is not None:
            without = " ".join(word for word in words_of(label) if "total" not in says(word))
            sure = (
                role != "customer"
                or not rest
                or without in self._finder.customers
                or self._finder.horizon.is_label(rest)
            )
            return "total" if sure else "perhaps total"
        if role == "period" and (words := words_of(label)) and words[0] in ("q", "h", "quarter", "qtr"):
            return "perhaps total"
        return "known" if role == "period" and self._finder.horizon.is_label(label) else "other"

    def is_data(
        self, row: int, customer: Cell, period: Cell, product: Cell, cells: list[Cell], numbers: list[float | None]
    ) -> bool:
        kinds = [self._kind(customer, "customer")] if self._has_customer else []
        if self._has_period:
            kinds.append(self._kind(period, "period"))
        amount = sum(filter(None, numbers))
        if product and self._beside_total(product) == "":
            kinds.append("total")
        if kinds.count("known") < len(kinds):
            has_number = numbers.count(None) < len(numbers)
            if "total" in kinds or self._is_unnamed_total(row, kinds, amount, has_number):
                self._sums_at_totals.add(self._sum)
                self._lines_since_total = 0
                self._left_out["totals"].append(str(row + 1))
                return False
            if not has_number and (not any(cells) or not any(isinstance(cell, Fault) for cell in cells)):
                repeats_header = any(
                    self._table.sheet.rows[row] == self._table.sheet.rows[h] for h in self._table.header
                )
                if "known" in kinds and any(cells):
                    return True
                if not repeats_header and kinds[0] != "known":
                    self._left_out["remarks"].append(str(row + 1))
                return False
        self._sum += amount
        self._lines_since_total += 1
        return True

    def _is_unnamed_total(self, row: int, kinds: list[str], amount: float, has_number: bool) -> bool:
        if "blank" in kinds and any(beside_total(cell) is not None for cell in self._table.sheet.rows[row]):
            return True
        adds_up = any(abs(self._sum - start - amount) < 1e-6 * max(1, amount) for start in self._sums_at_totals)
        if "perhaps total" in kinds:
            return adds_up or not has_number
        is_formula = any(isinstance(cell, Fault) and "SUM" in cell.text.upper() for cell in self._table.sheet.rows[row])
        if kinds.count("blank") == len(kinds):
            return (has_number and (adds_up or not amount)) or (is_formula and not has_number)
        return "blank" in kinds and has_number and adds_up and self._lines_since_total > 2 and kinds[-1] == "blank"

    def note(self, reading: Reading) -> None:
        for what, rows in self._left_out.items():
            if rows:
                where = f"row{'s' * (len(rows) > 1)} {listed(rows)} of '{self._table.sheet.name}'"
                reading.note(f"Left out as {what if what == 'totals' else 'headings or remarks'}: {where}.")
