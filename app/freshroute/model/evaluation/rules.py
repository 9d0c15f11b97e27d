"""The rules that a plan can break, and how each is worded."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum

from freshroute.model.data.case import Case
from freshroute.model.data.products import Product
from freshroute.text.shown import amount, clock

TOLERANCE = 1e-6


def exceeds(value: float, limit: float | None) -> bool:
    """Whether a limit is passed by more than rounding noise."""
    return limit is not None and value - limit > TOLERANCE + 1e-9 * abs(limit)


class Rule(StrEnum):
    DEPARTURE = "departure"
    STOPS = "stops"
    WHOLE_UNITS = "whole_units"
    MINIMUM_DROP = "minimum_drop"
    CLOSED = "closed"
    WINDOW = "window"
    RETURN = "return"
    LOAD = "load"
    FLEET = "fleet"
    VISITS = "visits"
    PRODUCTION_CAPACITY = "production_capacity"
    PRODUCTION_MINIMUM = "production_minimum"
    PLANT_STOCK = "plant_stock"
    PLANT_STORAGE = "plant_storage"
    STORAGE = "storage"
    SAFETY_STOCK = "safety_stock"
    SHORTAGE = "shortage"
    ROUTE_CO2 = "route_co2"
    TRANSPORT_CO2 = "transport_co2"
    PRODUCTION_CO2 = "production_co2"
    MARGIN = "margin"
    STATED_TOTAL = "stated_total"
    MINIMUM_LOT = "minimum_lot"
    LINE_HOURS = "line_hours"
    NOT_READY = "not_ready"
    TOO_OLD = "too_old"
    OVER_ORDER = "over_order"
    WEIGHT = "weight"
    RELOADS = "reloads"
    SHIFT = "shift"
    DRIVING = "driving"
    LATENESS = "lateness"
    ACCESS = "access"
    DATE = "date"
    VEHICLE = "vehicle"


# Stock carries one wrong quantity on into later periods, where it breaks the same rule again.
_CARRIED_ON = {Rule.PLANT_STOCK, Rule.PLANT_STORAGE, Rule.STORAGE, Rule.SAFETY_STOCK, Rule.SHORTAGE}


_WORDING = {
    Rule.DEPARTURE: "leaves at {value}, outside the plant's departure times",
    Rule.WHOLE_UNITS: "{value}{of} for {site} is not a whole number",
    Rule.MINIMUM_DROP: "{site} gets {value}, under the minimum of {limit}",
    Rule.CLOSED: "{site} is closed",
    Rule.WINDOW: "reaches {site} at {value}, after it closes at {limit}",
    Rule.RETURN: "is back at {value}, later than {limit}",
    Rule.LOAD: "carries {value}, but the truck holds {limit}",
    Rule.FLEET: "{value} trips by {truck}, but the limit is {limit}",
    Rule.VISITS: "{site} is visited by {value} of the trips, but the limit is {limit}",
    Rule.PRODUCTION_CAPACITY: "the plant makes {value}, over its capacity of {limit}",
    Rule.PRODUCTION_MINIMUM: "the plant makes {value}, under its minimum of {limit}",
    Rule.PLANT_STOCK: "the plant ships {excess} more{of} than it has",
    Rule.PLANT_STORAGE: "the plant holds {value}, but has room for {limit}",
    Rule.STORAGE: "{site} holds {value}, but has room for {limit}",
    Rule.SAFETY_STOCK: "{site} ends with {value}{of}, under its safety stock of {limit}",
    Rule.SHORTAGE: "{site} is short by {excess}{of}",
    Rule.ROUTE_CO2: "emits {value} kg of CO2, over the limit of {limit} per trip",
    Rule.TRANSPORT_CO2: "Transport emits {value} kg of CO2, over the limit of {limit}",
    Rule.PRODUCTION_CO2: "Production emits {value} kg of CO2, over the limit of {limit}",
    Rule.MARGIN: "the leg to {site} loses money{on}, at {value} a unit against a sale price of {limit}",
    Rule.MINIMUM_LOT: "the plant makes {value}{of}, under the smallest lot of {limit}",
    Rule.LINE_HOURS: "{line} runs for {value} h, but has {limit} h",
    Rule.NOT_READY: "{product} for {site} is of age {value}, but is not ready before age {limit}",
    Rule.TOO_OLD: "{product} for {site} is of age {value}, but has too little life left after age {limit}",
    Rule.OVER_ORDER: "{site} gets {value}{of}, but has ordered {limit}",
    Rule.WEIGHT: "carries {value} kg, but the truck takes {limit} kg",
    Rule.RELOADS: "reloads {value} times, but the limit is {limit}",
    Rule.SHIFT: "takes {value} h, but the longest shift is {limit} h",
    Rule.DRIVING: "has {value} h at the wheel, but the limit is {limit} h",
    Rule.LATENESS: "reaches {site} at {value}, but may be no later than {limit}",
    Rule.ACCESS: "a {truck} may not call at {site}",
}
CLOCK_RULES = frozenset({Rule.DEPARTURE, Rule.WINDOW, Rule.RETURN, Rule.LATENESS})


@dataclass(frozen=True, slots=True)
class BrokenRule:
    """`period` and `route` index the case's periods and the plan's routes; site 0 is the plant.

    `value` is what the plan comes to and `limit` what the rule allows, where the rule is about a figure.
    """

    rule: Rule
    message: str
    period: int | None = None
    site: int | None = None
    route: int | None = None
    value: float | None = None
    limit: float | None = None
    truck: str | None = None
    product: str | None = None
    line: str | None = None

    def __str__(self) -> str:
        return self.message


@dataclass(slots=True)
class Checkpoint:
    """A place in a plan at which rules are checked. What is broken there is added to `found`."""

    case: Case
    found: list[BrokenRule]
    period: int | None = None
    site: int | None = None
    route: int | None = None
    trip_number: int | None = None
    truck: str | None = None
    product: Product | None = None
    line: str | None = None

    def at_most(self, rule: Rule, value: float, limit: float | None, remark: str = "") -> None:
        if exceeds(value, limit):
            self.report(rule, value, limit, _WORDING[rule] + remark)

    def at_least(self, rule: Rule, value: float, limit: float) -> None:
        if exceeds(limit, value):
            self.report(rule, value, limit)

    def whole(self, quantity: float, wording: str = "") -> None:
        if (self.product or self.case.product).whole_units and abs(quantity - round(quantity)) > TOLERANCE:
            self.report(Rule.WHOLE_UNITS, quantity, wording=wording)

    def report(self, rule: Rule, value: float | None = None, limit: float | None = None, wording: str = "") -> None:
        shown = clock if rule in CLOCK_RULES else "{:g}".format if rule is Rule.WHOLE_UNITS else amount
        figures = {"value": value or 0.0, "limit": limit or 0.0, "excess": (value or 0.0) - (limit or 0.0)}
        site = self.case.customers[self.site - 1].name if self.site else ""
        words = {name: shown(figure) for name, figure in figures.items()}
        product = self.product.name if self.product else None
        words |= {word: f" {word} {product}" if product and self.case.other_products else "" for word in ("of", "on")}
        names = {"site": site, "truck": self.truck, "product": product, "line": self.line}
        message = (wording or _WORDING[rule]).format(**names, **words)
        if self.period is not None:
            trip = f", trip {self.trip_number}" if self.trip_number else ""
            message = f"{self.case.periods[self.period].name}{trip}: {message}"
        place = self.period, self.site, self.route
        self.found.append(BrokenRule(rule, message, *place, value, limit, self.truck, product, self.line))


def causes_of(broken_rules: Iterable[BrokenRule]) -> tuple[BrokenRule, ...]:
    alike: dict[object, list[BrokenRule]] = {}
    for index, broken in enumerate(broken_rules):
        alike.setdefault(
            (broken.rule, broken.site, broken.product) if broken.rule in _CARRIED_ON else index, []
        ).append(broken)
    return tuple(
        replace(first, message=f"{first} (also in {len(later):,} later period{'s' * (len(later) > 1)})")
        if later
        else first
        for first, *later in alike.values()
    )
