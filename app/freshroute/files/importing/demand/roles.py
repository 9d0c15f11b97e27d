"""Works out what each column of a demand table holds, from its heading and its cells."""

from collections.abc import Sequence
from datetime import date

from freshroute.files.importing.demand.quantity import NAMED, NOT_QUANTITY, TIME, quantity_ranks, rivals_among
from freshroute.files.importing.demand.table import DemandTable
from freshroute.files.importing.periods.horizon import Horizon
from freshroute.files.importing.table import share
from freshroute.files.importing.tables.content import is_code
from freshroute.files.importing.tables.headings import beside_total, says
from freshroute.files.importing.tables.names import Names
from freshroute.files.importing.tables.units import is_unit
from freshroute.text import dates
from freshroute.text.cells import Cell, Fault
from freshroute.text.folding import fold
from freshroute.text.numbers import is_number, small_number

ROLES = ("customer", "period", "year", "quantity", "product", "unit", "status", "number", "branch", "article")


class RoleFinder:
    def __init__(self, customers: Names, horizon: Horizon, unit: str, products: Names, adds_products: bool) -> None:
        self._products, self._adds_products = products, adds_products
        self.customers, self.horizon, self._unit = customers, horizon, fold(unit)

    def is_period_heading(self, cell: Cell) -> bool:
        if cell in self.customers or beside_total(cell) is not None:
            return False
        return self.horizon.is_label(cell, among_words=True) or dates.serial_date(cell) is not None

    def find(self, table: DemandTable) -> None:
        samples = {column: table.sample(column) for column in table.columns()}
        main = {c: table.sheet.cell(table.main_header, c) for c in samples} if table.main_header is not None else {}
        said = {column: says(table.heading(column)) for column in samples}
        periods = [c for c in main if self.is_period_heading(main[c]) and _holds_figures(samples[c], or_nothing=True)]
        customers = [c for c in main if main[c] in self.customers]
        products = [c for c in main if main[c] in self._products and _holds_figures(samples[c], or_nothing=True)]
        products = [c for c in products if c not in customers and table.roles.get(c, "quantity") == "quantity"]
        periods = [c for c in periods if c not in products]
        if table.column_of("period") is not None and table.column_of("customer") is None and not customers:
            periods = []
        labels = [c for c in table.free_columns() if c not in (*periods, *customers, *products) and samples[c]]
        self._choose(table, "product", {c: self._as_product(samples[c]) for c in labels})
        self._choose(table, "customer", {c: self._as_customer(samples[c], said[c], bool(customers)) for c in labels})
        has_customer = table.column_of("customer") is not None
        of_one_customer = not has_customer and table.sheet.name in self.customers
        if of_one_customer and sum(self.horizon.is_plain_label(main[c], among_words=True) for c in periods) > 2:
            table.across = "periods"
            table.roles |= {c: "quantity" for c in periods if c not in table.roles}
            return
        if not (has_customer and len(periods) > 1):
            self._choose(table, "period", {c: self._as_period(samples[c], said[c], has_customer) for c in labels})
        self._choose(table, "year", {c: "year" in said[c] and share(samples[c], dates.year_of) > 0.7 for c in labels})
        for role in ("unit", "status", "product"):
            ranks = {c: (role in said[c]) * (2.0 - _holds_figures(samples[c])) for c in labels}
            rest = {c: rank for c, rank in ranks.items() if not said[c] & {"quantity", "demand", "money", "date"}}
            self._choose(table, role, rest)
        if table.column_of("customer") is not None or customers:
            self._choose(table, "unit", {c: float(share(samples[c], is_unit) > 0.6) for c in labels})
        has_period = table.column_of("period") is not None
        texts = [c for c in labels if c not in table.roles and share(samples[c], _is_name) > 0.7]
        speaks_of_demand = not has_period and any(meanings & {"quantity", "demand"} for meanings in said.values())
        if texts and not has_customer and not customers and (periods or speaks_of_demand or products):
            table.roles[texts[0]], has_customer = "customer", True
        headed = [c for c in labels if "quantity" in said[c] and has_customer and not said[c] & {"unit", "product"}]
        figures = [c for c in table.free_columns() if _holds_figures(samples[c])]
        if not any(c in figures for c in headed):  # then its text is asked about, rather than another column read
            figures += [c for c in headed if c not in table.roles]
        ranks = quantity_ranks(table, figures, self._unit)
        named = [
            c for c in ranks if ranks[c] >= NAMED and not (self._adds_products and beside_total(main.get(c, "")) == "")
        ]
        unheaded = bool(main) and not named
        if has_customer and not has_period and periods:
            table.across = "periods"
            table.roles |= {c: "quantity" for c in periods if c not in table.roles}
        elif across := self._products_across(table, products, figures, may_guess=unheaded and has_customer):
            table.has_products_across = True
            table.roles |= dict.fromkeys(across, "quantity")
        elif not has_customer and (len(customers) > 1 or (has_period and (customers or unheaded))):
            table.across = "customers"
            strangers = [c for c in figures if not said[c] & NOT_QUANTITY and beside_total(main[c]) != ""]
            table.roles |= {c: "quantity" for c in (*customers, *strangers) if c not in table.roles}
            table.guessed = not customers
        else:
            table.guessed = table.column_of("quantity") is None and max(ranks.values(), default=0) < NAMED
            self._choose(table, "quantity", dict.fromkeys(rivals_among(ranks), 1))

    def _products_across(self, table: DemandTable, known: list[int], figures: list[int], may_guess: bool) -> list[int]:
        """Beside known products, other columns of figures are unknown ones: asked about, not dropped."""
        if table.column_of("product") is not None or not (known or (self._adds_products and may_guess)):
            return []
        headings = {column: table.heading(column) for column in figures if column not in known}
        others = [
            column
            for column, heading in headings.items()
            if heading and not says(heading) & (NOT_QUANTITY | TIME) and beside_total(heading) is None
        ]
        return sorted(known + others) if known or len(others) > 1 else []

    def _as_product(self, cells: list[Cell]) -> float:
        known = share(cells, self._products.__contains__)
        return known * (1 - share(cells, is_code) / 2) if known > share(cells, self.customers.__contains__) else 0

    def _choose(self, table: DemandTable, role: str, ranks: dict[int, float]) -> None:
        ranks = {column: rank for column, rank in ranks.items() if rank > 0 and column not in table.roles}
        if ranks and table.column_of(role) is None:
            best = [column for column in ranks if ranks[column] == max(ranks.values())]
            table.roles[best[0]] = role
            if len(best) > 1 and role in ("customer", "period", "quantity"):
                table.rivals[role] = best

    def _as_customer(self, cells: list[Cell], said: frozenset[str], in_header: bool) -> float:
        if known := share(cells, self.customers.__contains__):
            return 10 + round(known, 1) + ("customer" in said) / 100 - 0.55 * (share(cells, is_code) > 0.8)
        if in_header or said & {"quantity", "demand", "product", "money", *TIME}:
            return 0
        if "customer" in said:
            is_known = share(cells, self.customers.like) > 0.5
            return 3 + 2.5 * is_known + (share(cells, _is_name) > 0.5) - ("code" in said) - share(cells, is_code) / 2
        if share(cells, lambda cell: len(fold(cell)) > 2 and self.customers.numbered(cell) is not None) > 0.9:
            return 2.7
        return 1 + ("name" in said) if said & {"name", "town"} and share(cells, _is_name) > 0.5 else 0

    def _is_day_number(self, cell: Cell) -> bool:
        """A date that lost its format, on a day of the plan."""
        day = dates.serial_date(cell)
        return day is not None and bool(
            self.horizon.fitting(dates.on(day)) if self.horizon.periods else 2015 < day.year < 2045
        )

    def _as_period(self, cells: list[Cell], said: frozenset[str], has_customer: bool) -> float:
        cells = [
            dates.without_time(cell) for cell in cells if beside_total(cell) is None and not isinstance(cell, Fault)
        ]
        named = bool(said & TIME) and not said & {"quantity", "demand", "money"}
        if not said & {"code", "quantity", "demand", "money", "customer"} and share(cells, self._is_day_number) > 0.9:
            return 4 + named + 2 * ("delivery" in said) + 4 * named
        if not named and said & {"code", "quantity", "money", "customer", "product", "year"}:
            return 0
        if share(cells, self.horizon.is_plain_label) < 0.6:
            numbered = share(cells, self.is_period_heading) > 0.6
            if named:
                fits = "month" in said if self.horizon.monthly else "week" in said
                return 2 + fits if numbered else 0.5 * (share(cells, dates.year_of) < 0.5)
            counts_up = len(cells) > 2 and list(map(small_number, cells)) == list(range(1, len(cells) + 1))
            return counts_up and not has_customer
        whens = [when for cell in cells if (when := dates.meanings(cell).any)]
        comparable = not whens or self.horizon.fitting(whens[0]) is not None
        if not self.horizon.periods:  # they will be made from this column, so days go before months and weekdays
            comparable = bool(whens and whens[0].day)
        return 4 + named + 2 * ("delivery" in said) + 4 * comparable


def _is_name(cell: Cell) -> bool:
    return isinstance(cell, str) and any(map(str.isalpha, cell))


def _holds_figures(cells: Sequence[Cell], or_nothing: bool = False) -> bool:
    if or_nothing:  # under a period, even text is a quantity that cannot be read; only more labels are not
        return share(cells, lambda cell: isinstance(cell, date)) < 0.6
    return share(cells, lambda cell: isinstance(cell, Fault) or is_number(cell) or _starts_with_number(cell)) > 0.4


def _starts_with_number(cell: Cell) -> bool:
    """As in "215 crates"."""
    return isinstance(cell, str) and len(parts := cell.rsplit(maxsplit=1)) == 2 and is_number(parts[0])
