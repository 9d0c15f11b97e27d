"""Reads a case workbook, also after it was edited and saved by a spreadsheet program."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

from freshroute.files.case_workbook import layout
from freshroute.files.case_workbook.cells_in import Located
from freshroute.files.case_workbook.tables_in import NameFinder, WorkbookTables, located, with_position_split
from freshroute.files.disk import naming
from freshroute.files.importing.readers.grid import Place
from freshroute.files.importing.readers.spreadsheet import read_sheets
from freshroute.files.importing.tables.headings import beside_total
from freshroute.files.json.values import FORMAT
from freshroute.model.data.by_product import Row
from freshroute.model.data.case import SINGLE_TABLES, Case, Matrix
from freshroute.model.data.fields import fields_of
from freshroute.model.data.period import Period
from freshroute.model.data.problems import InputError, Problem, suggestion
from freshroute.model.data.products import Line, Product
from freshroute.model.data.site_tables import UNKNOWN
from freshroute.model.data.sites import Customer, PeriodChange
from freshroute.model.data.trucks import FleetChange, Truck, Vehicle
from freshroute.model.editing.life_in_days import LIFE_FIELDS, period_length, with_lives
from freshroute.model.editing.product_edits import from_parts
from freshroute.model.validation.input_checks import each_mistake
from freshroute.model.validation.mistakes import MOST_ROWS, keeps_from_opening
from freshroute.text.cells import is_blank, quoted, text_of
from freshroute.text.folding import fold
from freshroute.text.translation import tr


def read_case_workbook(path: Path, *, allow_mistakes: bool = False) -> Case:
    """Raises `InputError` with the sheet and cell of every mistake.

    With `allow_mistakes`, only what a `Case` cannot hold is refused, so that a draft opens and can be mended.
    """
    sheets = read_sheets(path)
    with naming(path):
        book = _Workbook(sheets)
        case = book.case()
        if book.cells.problems or not allow_mistakes:
            book.blame(filter(keeps_from_opening, each_mistake(case)))
        if book.cells.problems:
            raise InputError(book.cells.problems)
        return case


class _Workbook(WorkbookTables):
    def case(self) -> Case:
        settings = self._settings()
        periods = tuple(Period(**values) for values in self._records("periods"))
        period_names = [period.name for period in periods]
        assumed = self._sheet(layout.ASSUMED)
        case = Case(
            **settings[""],
            **{table: record(**settings[table]) for table, record in layout.SETTING_TABLES.items() if table},
            assumed=tuple(text_of(c) for c in assumed.column(0, assumed.filled_rows()[1:]) if not is_blank(c)),
            periods=periods,
            customers=(),
            trucks=self._trucks(period_names),
        )
        if self.version > 1:
            case = replace(self._with_products(case), lines=self._lines(period_names))
        case = replace(case, customers=self._customers(case))
        sites = [site.name for site in case.sites]
        return replace(
            case, distances=self._matrix("distances", sites), travel_hours=self._matrix("travel_hours", sites)
        )

    def blame(self, problems: Iterable[Problem]) -> None:
        """Report the case's own mistakes at their cells."""
        already = set(self.cells.blamed)
        for problem in problems:
            field, _, part = problem.field.partition(".")
            grid, part = ("demand", part) if field == "demand" else (problem.table, "")
            place = self._places.get((problem.table, problem.row, problem.field))
            if grid in self._grid_columns and (place := self._places.get((grid, problem.row, part))):
                place = place._replace(
                    column=0 if field == "name" else self._grid_columns[grid].get(problem.column or 0, 0)
                )
            place = place or Place((layout.LIST_SHEETS | layout.MATRIX_SHEETS).get(problem.table, layout.SETTINGS))
            if place not in already:
                about = (problem.row_name or problem.table * (problem.table in SINGLE_TABLES), problem.field)
                self.cells.complain(place, problem.message, ", ".join(filter(None, about)))

    def _settings(self) -> dict[str, dict[str, Any]]:
        sheet = self._sheet(layout.SETTINGS)
        columns, rows = self._columns(sheet, layout.SETTINGS_HEADER)
        known = {
            (t, field.name): field
            for version in range(self.version, FORMAT + 1)
            for t, field in layout.settings_of(version)
        }
        by_name = {fold(name): key for key, field in known.items() for name in (field.label, layout.dotted(*key))}
        values: dict[str, dict[str, Any]] = {table: {} for table in layout.SETTING_TABLES}
        if "Value" not in columns:
            raise InputError(tr("{place}: has lost its column 'Value'", place=Place(sheet.name)))
        latitude: Located = "", Place(sheet.name)
        for row in rows:
            (key, _), (label, place), *parts = located(sheet, row, columns, ("Key", "Setting", "Value", "Low", "High"))
            if (found := by_name.get(fold(key)) or by_name.get(fold(label))) is None:
                labels = [field.label for field in known.values()]
                if not is_blank(parts[0][0]):
                    self.cells.complain(
                        place,
                        tr(
                            "unknown setting {label}{hint}",
                            label=quoted(label),
                            hint=suggestion(text_of(label), labels),
                        ),
                    )
                continue
            table, field = found[0], known[found]
            if field.name in values[table]:
                self.cells.complain(place, tr("'{label}' is given twice", label=field.label))
            used = len(layout.parts_of(field))
            for cell, unused in parts[used:]:
                if not is_blank(cell):
                    self.cells.complain(unused, tr("takes no low or high value"), field.label)
            latitude = parts[0] if field.name == "latitude" else latitude
            values[table][field.name] = self.cells.field(field, with_position_split(field, parts[:used], latitude))
            self._places[table, None, field.name] = parts[0][1]
        values["plant"].setdefault("name", known["plant", "name"].default)
        return values

    def _with_products(self, case: Case) -> Case:
        records = self._records("products")
        if not records:
            self.cells.complain(Place(layout.LIST_SHEETS["products"]), tr("needs at least one row"))
            return case
        stock = {values["name"]: values.pop("opening_stock") for values in records}
        case = case.with_rows("products", [Product(**values) for values in records])
        for name, place in ((name, self._places["products", 0, name]) for name in records[0]):
            self._places["product", None, name] = place
        for row, name in enumerate(stock):
            for field_name in (f"opening_stock.{name}", "opening_stock"):
                self._places["plant", None, field_name] = self._places["products", row, "opening_stock"]
        labels = {field.name: field.label for field in fields_of(Product)}
        in_days = [name for name in LIFE_FIELDS if "period" not in self._units.get(("products", labels[name]), "")]
        for row, name in product(range(len(records)), in_days if period_length(case.periods) is None else ()):
            if records[row][name] != getattr(Product(), name):
                cause = tr("is in days, so the periods need dates")
                self.cells.complain(self._places["products", row, name], cause, labels[name])
        case = with_lives(case, {(values["name"], name): values[name] for values in records for name in in_days})
        return replace(case, plant=replace(case.plant, opening_stock=from_parts(case, stock)))

    def _lines(self, periods: Sequence[str]) -> tuple[Line, ...]:
        sheet = self._sheet(layout.LINES)
        header, rows = self._grid_rows(sheet)
        names = [text_of(cell) for cell in sheet.column(0, rows)]
        if len(rows) > MOST_ROWS["lines"]:
            raise InputError(
                tr(
                    "{place}: has {count:,} rows, and the limit is {limit:,}",
                    place=Place(sheet.name),
                    count=len(rows),
                    limit=MOST_ROWS["lines"],
                )
            )
        columns = self._grid_header(sheet, "lines", header, rows, periods, "period") if rows else {}
        self._places |= {("lines", index, ""): Place(sheet.name, row, 0) for index, row in enumerate(rows)}
        hours = (self._figures(sheet, row, columns, len(periods)) for row in rows)
        return tuple(Line(name=name, hours=_zero_if_empty(line)) for name, line in zip(names, hours, strict=True))

    def _trucks(self, periods: Sequence[str]) -> tuple[Truck, ...]:
        records: list[dict[str, Any]] = [
            values | {"vehicles": (), "by_period": ()} for values in self._records("trucks")
        ]
        names = [values["name"] for values in records]
        if self.version > 1:
            for (row,), values, places in self._entries("vehicles", truck=names):
                records[row]["vehicles"] += (Vehicle(**values),)
                self._places["trucks", row, "vehicles"] = places["name"]
            for (row, period), values, places in self._entries("fleet", truck=names, period=periods):
                if periods[period] in (change.period for change in records[row]["by_period"]):
                    self.cells.complain(
                        places["period"],
                        tr("'{period}' is given twice for {name}", period=periods[period], name=names[row]),
                    )
                records[row]["by_period"] += (FleetChange(periods[period], values["trucks"], values["off"]),)
                self._places["trucks", row, f"by_period.{periods[period]}"] = places["trucks"]
        return tuple(Truck(**values) for values in records)

    def _customers(self, case: Case) -> tuple[Customer, ...]:
        records: list[dict[str, Any]] = [
            values | {"by_period": (), "by_weekday": ()} for values in self._records("customers")
        ]
        names, periods = [values["name"] for values in records], [period.name for period in case.periods]
        for values, demand in zip(records, self._demand(case, names), strict=True):
            values["demand"] = from_parts(case, demand, (0.0,) * len(periods))
        for (row, period), values, places in self._entries("by_period", customer=names, period=periods):
            records[row]["by_period"] += (self._change(row, "by_period", values | {"period": periods[period]}, places),)
        if self.version > 1:
            for (row,), values, places in self._entries("by_weekday", customer=names):
                if values["period"] in (change.period for change in records[row]["by_weekday"]):
                    self.cells.complain(
                        places["period"],
                        tr("'{period}' is given twice for {name}", period=values["period"], name=names[row]),
                    )
                records[row]["by_weekday"] += (self._change(row, "by_weekday", values, places),)
            self._add_stock(case, records)
        return tuple(Customer(**values) for values in records)

    def _change(self, row: int, table: str, values: dict[str, Any], places: Mapping[str, Place]) -> PeriodChange:
        if values["any_time"] and values["window"]:
            self.cells.complain(places["any_time"], tr("cannot go together with a delivery window"), "Any time")
        self._places["customers", row, table] = places["period"]
        for name, place in places.items():
            self._places["customers", row, f"{table}.{values['period']}.{name}"] = place
        return PeriodChange(**values)

    def _add_stock(self, case: Case, records: Sequence[dict[str, Any]]) -> None:
        products, names = [each.name for each in case.products], [values["name"] for values in records]
        stocks: dict[int, dict[str, dict[str, Any]]] = defaultdict(dict)
        for (row, index), values, places in self._entries("stock", customer=names, product=products):
            if stocks[row].setdefault(products[index], values) is not values:
                self.cells.complain(
                    places["product"],
                    tr("'{product}' is given twice for {name}", product=products[index], name=names[row]),
                )
            for name in layout.STOCKS:
                for field_name in (name, f"{name}.{products[index]}"):
                    self._places["customers", row, field_name] = places[name]
        for (row, stock), name in product(stocks.items(), layout.STOCKS):
            records[row][name] = from_parts(case, {each: values[name] for each, values in stock.items()})

    def _demand(self, case: Case, customers: Sequence[str]) -> list[dict[str, Row]]:
        """For each customer, by product."""
        sheet, periods = self._sheet(layout.DEMAND), [period.name for period in case.periods]
        header, rows = self._grid_rows(sheet)
        if self.version == 1 or (fold(sheet.cell(header, 1)) != fold(layout.PRODUCT.label) and not case.other_products):
            grid = self._grid(layout.DEMAND, "demand", customers, periods, ("customer", "period"))
            return [{case.product.name: _zero_if_empty(line)} for line in grid]
        if fold(sheet.cell(header, 1)) != fold(layout.PRODUCT.label):
            raise InputError(tr("{place}: has lost its second column, 'Product'", place=Place(sheet.name)))
        columns = self._grid_header(sheet, "demand", header, rows, periods, "period", first=2)
        finders = {"customer": NameFinder(customers), "product": NameFinder([each.name for each in case.products])}
        demand: list[dict[str, Row]] = [{} for _ in customers]
        for row in rows:
            if not finders["customer"].like(text_of(sheet.cell(row, 0))) and beside_total(sheet.cell(row, 0)) == "":
                continue
            places = [Place(sheet.name, row, column) for column in (0, 1)]
            who, what = (
                self._find(finders[noun], sheet.cell(row, column), places[column], noun, again=True)
                for column, noun in enumerate(finders)
            )
            if who is None or what is None:
                continue
            if (name := case.products[what].name) in demand[who]:
                self.cells.complain(
                    places[1], tr("'{name}' is given twice for {customers}", name=name, customers=customers[who])
                )
            demand[who][name] = _zero_if_empty(self._figures(sheet, row, columns, len(periods)))
            self._places["demand", who, name] = self._places["demand", who, ""] = places[0]
        self._require_all(sheet, finders["customer"], "row")
        return demand

    def _matrix(self, table: str, sites: Sequence[str]) -> Matrix | None:
        name = layout.MATRIX_SHEETS[table]
        sheet = self._sheet(name)
        if all(is_blank(cell) for row in sheet.filled_rows()[1:] for cell in sheet.rows[row][1:]):
            return None
        grid = self._grid(name, table, sites, sites, ("site", "site"))
        for i, line in enumerate(grid):
            for j in [j for j, value in enumerate(line) if value is None] if None in line else ():
                line[j] = 0.0 if i == j else UNKNOWN if grid[j][i] is None else grid[j][i]
        return tuple(tuple(value or 0.0 for value in line) for line in grid)


def _zero_if_empty(figures: Iterable[float | None]) -> Row:
    return tuple(figure or 0.0 for figure in figures)
