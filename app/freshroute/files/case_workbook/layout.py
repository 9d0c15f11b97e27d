"""The sheets and columns of a case workbook. Reading goes by these names, so none may ever be dropped."""

from typing import NamedTuple

from freshroute.model.data.case import ROW_TABLES, SINGLE_TABLES, Case
from freshroute.model.data.fields import Field, Kind, fields_of
from freshroute.model.data.products import Product
from freshroute.model.data.sites import PeriodChange

GUIDE = "Read me"
SETTINGS = "Settings"
DEMAND = "Demand"
CHANGES = "Period changes"
ASSUMED = "Assumptions"
ROW_SHEETS = {"periods": "Periods", "customers": "Customers", "trucks": "Trucks"}
MATRIX_SHEETS = {"distances": "Distances", "travel_hours": "Travel times"}
DATA_SHEETS = (SETTINGS, *ROW_SHEETS.values(), DEMAND, CHANGES, *MATRIX_SHEETS.values(), ASSUMED)

FORMAT_LABEL = "FreshRoute workbook format"
SETTINGS_HEADER = ("Group", "Setting", "Value", "Low", "High", "Unit", "Help", "Key")
SETTING_TABLES: dict[str, type] = {"": Case, "product": Product, **SINGLE_TABLES}
CUSTOMER = Field(Kind.TEXT, "Customer", help="As on the Customers sheet.", name="customer")
BY_DEMAND = "By demand"
YES, NO = "Yes", "No"
TO_FILL_IN = "?"  # a distance that is not known yet; an empty cell would mean "as the way back"
LONGEST_CLOCK = 72  # hours; later times are written as plain numbers

_PARTS = {Kind.FUZZY: ("", "low", "high"), Kind.WINDOW: ("opens", "closes")}


class FieldColumn(NamedTuple):
    """A field, or one part of an uncertain value or of a window."""

    field: Field
    part: str = ""

    @property
    def label(self) -> str:
        return f"{self.field.label}, {self.part}" if self.part else self.field.label


def parts_of(field: Field) -> tuple[FieldColumn, ...]:
    return tuple(FieldColumn(field, part) for part in _PARTS.get(field.kind, ("",)))


def fields_on(table: str) -> tuple[Field, ...]:
    """`table` is one of the row tables, or "by_period"."""
    fields = (CUSTOMER, *fields_of(PeriodChange)) if table == "by_period" else fields_of(ROW_TABLES[table])
    return tuple(field for field in fields if field.since == 1)


def columns_on(table: str) -> list[FieldColumn]:
    return [column for field in fields_on(table) for column in parts_of(field)]


def dotted(table: str, field_name: str) -> str:
    return f"{table}.{field_name}" if table else field_name
