"""Tells lines of demand from totals and remarks."""

import math
import re
from collections.abc import Sequence
from functools import cache

from freshroute.files.importing.demand.layout import Finder
from freshroute.files.importing.demand.table import DemandTable
from freshroute.files.importing.reading import Answer, Reading
from freshroute.files.importing.tables.content import is_wordy
from freshroute.files.importing.tables.headings import beside_total, says
from freshroute.text.cells import Cell, Fault, is_blank, text_of
from freshroute.text.folding import bare, listed, words_of
from freshroute.text.shown import amount as shown
from freshroute.text.translation import plural, tr

_NAMING = ("known", "other")
_NOT_A_SUM = re.compile(r"av|mean|durchschnitt|moyenne|promedio|میانگین|ytd|year|annual|quarter|sub|zwischen|\d")


class RowKinds:
    """Is shown the rows of a table from the top down, so that it can recognise their sums."""

    def __init__(self, table: DemandTable, finder: Finder, named: Sequence[str]) -> None:
        self._table, self._finder = table, finder
        self._has_customer, self._has_period = "customer" in named, "period" in named
        self._kind, self._beside_total = cache(self._kind_of), cache(beside_total)
        self._sum = 0.0
        self._sums_at_totals = {0.0}
        self._lines_since_total = 0
        self._lines = 0
        self._is_readable = True
        self._grand_totals: list[tuple[int, float, int]] = []  # the row, its figure, and the lines before it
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
        if None not in numbers and self._is_plain(customer, period, product):
            return self._count(sum(numbers))  # type: ignore[arg-type]
        kinds = [self._kind(customer, "customer")] if self._has_customer else []
        if self._has_period:
            kinds.append(self._kind(period, "period"))
        amount = sum(filter(None, numbers))
        if product and self._beside_total(product) == "":
            kinds.append("total")
        if kinds.count("known") < len(kinds):
            has_number = numbers.count(None) < len(numbers)
            if "total" in kinds or self._is_unnamed_total(row, kinds, amount, has_number):
                if has_number and self._is_grand_total(row, (customer, period, product)):
                    self._grand_totals.append((row, amount, self._lines))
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
        if None in numbers and self._is_readable:
            self._is_readable = all(
                number is not None or is_blank(cell) for cell, number in zip(cells, numbers, strict=True)
            )
        return self._count(amount)

    def _is_plain(self, customer: Cell, period: Cell, product: Cell) -> bool:
        return (
            (not self._has_customer or self._kind(customer, "customer") in _NAMING)
            and (not self._has_period or self._kind(period, "period") in _NAMING)
            and self._beside_total(product) != ""
        )

    def _count(self, amount: float) -> bool:
        self._sum += amount
        self._lines_since_total += 1
        self._lines += 1
        return True

    def _is_grand_total(self, row: int, labels: Sequence[Cell]) -> bool:
        """A total that says nothing else: not that of a region, a month or last year, nor an average."""
        texts = [cell for cell in self._table.sheet.rows[row] if is_wordy(cell)]
        is_sum = all(self._beside_total(text) == "" and not _NOT_A_SUM.search(bare(text_of(text))) for text in texts)
        return (
            bool(texts)
            and is_sum
            and all(is_blank(label) or label in texts for label in labels)
            and not self._table.outline
        )

    def check_total(self, reading: Reading) -> None:
        """Against the table's own total, below all of its lines or above them."""
        outer = [(row, figure) for row, figure, lines in self._grand_totals if lines in (0, self._lines)]
        if not outer or not self._is_readable or not self._lines:
            return
        rounding = 0.6 * math.sqrt(self._lines * len(self._table.columns_of("quantity")))
        sums = {self._sum - start for start in self._sums_at_totals} | self._sums_at_totals
        if any(
            abs(figure - each) <= min(rounding, 0.01 * abs(each)) + 1e-6 for _, figure in outer for each in sums if each
        ):
            return
        (row, figure), table = outer[-1], self._table
        if figure == self._sum:
            return
        cause = tr(
            "the file's own total is {figure}, but its lines add up to {sum}",
            figure=shown(figure),
            sum=shown(self._sum),
        )
        if "totals" in reading.choices.skip:
            reading.note(tr("In row {row} of '{sheet}', {cause}.", row=row + 1, sheet=table.sheet.name, cause=cause))
        else:
            answers = [Answer(tr("Go by the lines"), reading.choices.skipping("totals"))]
            place = table.place(row, table.columns_of("quantity")[0])
            reading.ask(
                place,
                tr("{cause}; are some missing or filtered?", cause=cause),
                answers,
                tr("--skip totals to go by the lines"),
                [row],
            )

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
                sheet = self._table.sheet.name
                if what == "totals":
                    reading.note(
                        plural(
                            "Left out as totals: row {rows} of '{sheet}'.",
                            "Left out as totals: rows {rows} of '{sheet}'.",
                            len(rows),
                            rows=listed(rows),
                            sheet=sheet,
                        )
                    )
                else:
                    reading.note(
                        plural(
                            "Left out as headings or remarks: row {rows} of '{sheet}'.",
                            "Left out as headings or remarks: rows {rows} of '{sheet}'.",
                            len(rows),
                            rows=listed(rows),
                            sheet=sheet,
                        )
                    )
