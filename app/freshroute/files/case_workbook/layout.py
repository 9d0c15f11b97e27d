"""The sheets and columns of a case workbook. Reading goes by these names, so none may ever be dropped."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from freshroute.model.data.case import ROW_TABLES, SINGLE_TABLES, Case
from freshroute.model.data.fields import WEEKDAYS, Field, Kind, fields_of
from freshroute.model.data.products import Product
from freshroute.model.data.sites import PeriodChange

GUIDE = "Read me"
SETTINGS = "Settings"
DEMAND = "Demand"
CHANGES = "Period changes"
ASSUMED = "Assumptions"
LINES = "Lines"
ROW_SHEETS = {"periods": "Periods", "customers": "Customers", "trucks": "Trucks"}
MATRIX_SHEETS = {"distances": "Distances", "travel_hours": "Travel times"}
DATA_SHEETS = (SETTINGS, *ROW_SHEETS.values(), DEMAND, CHANGES, *MATRIX_SHEETS.values(), ASSUMED)
_FORMAT_2_LISTS = {
    "products": "Products",
    "stock": "Stock",
    "by_weekday": "Weekday changes",
    "vehicles": "Vehicles",
    "fleet": "Off the road",
}
FORMAT_2_SHEETS = (*_FORMAT_2_LISTS.values(), LINES)  # in format 1, sheets with these names are the user's own
LIST_SHEETS = ROW_SHEETS | {"by_period": CHANGES} | _FORMAT_2_LISTS

FORMAT_LABEL = "FreshRoute workbook format"
SETTINGS_HEADER = ("Group", "Setting", "Value", "Low", "High", "Unit", "Help", "Key")
SETTING_TABLES: dict[str, type] = {"": Case, "product": Product, **SINGLE_TABLES}
CUSTOMER = Field(Kind.TEXT, "Customer", help="As on the Customers sheet.", name="customer")
PRODUCT = Field(
    Kind.TEXT, "Product", help="As on the Products sheet. May be empty if there is one.", name="product", default=""
)
_TRUCK = Field(Kind.TEXT, "Truck type", help="As on the Trucks sheet.", name="truck")
_BY_AGE = "In the product's own unit. 30 + 10 is 30 made in the last period, and 10 in the one before."
_OPENING = Field(Kind.TEXT, "Opening stock", help=_BY_AGE, name="opening_stock", default=0.0)
_DAYS = tuple((day, day) for day in WEEKDAYS)
_CHANGE = fields_of(PeriodChange)
_LISTED_FIELDS = {
    "products": (*fields_of(Product), replace(_OPENING, label="Opening stock at the plant")),
    "by_period": (CUSTOMER, *_CHANGE),
    "by_weekday": (
        CUSTOMER,
        Field(Kind.CHOICE, "Weekday", help="The day that differs.", choices=_DAYS, name="period"),
        *(field for field in _CHANGE[1:] if field.name != "opened"),
    ),
    "stock": (
        CUSTOMER,
        PRODUCT,
        _OPENING,
        Field(
            Kind.NUMBER, "Safety stock", help="The least at the end of every period.", name="safety_stock", default=0.0
        ),
    ),
    "vehicles": (
        _TRUCK,
        Field(Kind.TEXT, "Vehicle", help="Its number plate or name.", name="name"),
        Field(Kind.TEXT, "Driver", help="Printed on route sheets.", name="driver", default=""),
    ),
    "fleet": (
        _TRUCK,
        _CHANGE[0],
        Field(Kind.INTEGER, "Trucks on the road", help="In this period.", name="trucks"),
        Field(Kind.NAMES, "Vehicles off the road", help="These get no route.", name="off", default=()),
    ),
}
STOCKS = ("opening_stock", "safety_stock")
NO_NAME = "none"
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


def is_by_age(field: Field) -> bool:
    return field.name == "opening_stock" and field.kind is Kind.TEXT


def parts_of(field: Field) -> tuple[FieldColumn, ...]:
    return tuple(FieldColumn(field, part) for part in _PARTS.get(field.kind, ("",)))


def fields_on(table: str) -> tuple[Field, ...]:
    """`table` is a key of `LIST_SHEETS`."""
    return _LISTED_FIELDS.get(table) or fields_of(ROW_TABLES[table])


def settings_of(version: int) -> list[tuple[str, Field]]:
    """Format 2 has the product, and all stock, on sheets of their own."""
    settings = [(table, field) for table, record in SETTING_TABLES.items() for field in fields_of(record)]
    if version == 1:
        return [(table, field) for table, field in settings if field.since == 1]
    return [(table, field) for table, field in settings if table != "product" and field.name not in STOCKS]


def dotted(table: str, field_name: str) -> str:
    return f"{table}.{field_name}" if table else field_name


def is_case_workbook(sheet_names: Iterable[str]) -> bool:
    """One that has lost a sheet or two is still meant as one, and opening it says what is missing."""
    names = {name.casefold() for name in sheet_names}
    own = names.intersection(name.casefold() for name in (SETTINGS, CHANGES, ASSUMED))
    return len(own) > 1 and sum(name.casefold() in names for name in DATA_SHEETS) > len(DATA_SHEETS) / 2
