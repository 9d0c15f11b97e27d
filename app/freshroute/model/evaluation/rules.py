"""The rules that a plan can break, and how each is worded."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum
from functools import partial

from freshroute.model.data.case import Case
from freshroute.model.data.period import Period, shown_name
from freshroute.model.data.products import Product
from freshroute.text.shown import amount, clock
from freshroute.text.shown_dates import day_in_figures
from freshroute.text.translation import figure, marked, marked_plural, plural, tr

TOLERANCE = 1e-6
Wording = str | tuple[str, str]  # a marked text, or one whose form goes with the value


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


# {goods} and {missing} are `value` and `excess` with the product's name, where there are several products.
_WORDING: dict[Rule, Wording] = {
    Rule.DEPARTURE: marked("leaves at {value}, outside the plant's departure times"),
    Rule.WHOLE_UNITS: marked("{goods} for {site} is not a whole number"),
    Rule.MINIMUM_DROP: marked("{site} gets {value}, under the minimum of {limit}"),
    Rule.CLOSED: marked("{site} is closed"),
    Rule.WINDOW: marked("reaches {site} at {value}, after it closes at {limit}"),
    Rule.RETURN: marked("is back at {value}, later than {limit}"),
    Rule.LOAD: marked("carries {value}, but the truck holds {limit}"),
    Rule.FLEET: marked_plural(
        "{value} trip by {truck}, but the limit is {limit}", "{value} trips by {truck}, but the limit is {limit}"
    ),
    Rule.VISITS: marked("{site} is visited by {value} of the trips, but the limit is {limit}"),
    Rule.PRODUCTION_CAPACITY: marked("the plant makes {value}, over its capacity of {limit}"),
    Rule.PRODUCTION_MINIMUM: marked("the plant makes {value}, under its minimum of {limit}"),
    Rule.PLANT_STOCK: marked("the plant ships {excess} more than it has"),
    Rule.PLANT_STORAGE: marked("the plant holds {value}, but has room for {limit}"),
    Rule.STORAGE: marked("{site} holds {value}, but has room for {limit}"),
    Rule.SAFETY_STOCK: marked("{site} ends with {goods}, under its safety stock of {limit}"),
    Rule.SHORTAGE: marked("{site} is short by {missing}"),
    Rule.ROUTE_CO2: marked("emits {value} kg of CO2, over the limit of {limit} per trip"),
    Rule.TRANSPORT_CO2: marked("Transport emits {value} kg of CO2, over the limit of {limit}"),
    Rule.PRODUCTION_CO2: marked("Production emits {value} kg of CO2, over the limit of {limit}"),
    Rule.MARGIN: marked("the leg to {site} loses money, at {value} a unit against a sale price of {limit}"),
    Rule.MINIMUM_LOT: marked("the plant makes {goods}, under the smallest lot of {limit}"),
    Rule.LINE_HOURS: marked("{line} runs for {value} h, but has {limit} h"),
    Rule.NOT_READY: marked("{product} for {site} is of age {value}, but is not ready before age {limit}"),
    Rule.TOO_OLD: marked("{product} for {site} is of age {value}, but has too little life left after age {limit}"),
    Rule.OVER_ORDER: marked("{site} gets {goods}, but has ordered {limit}"),
    Rule.WEIGHT: marked("carries {value} kg, but the truck takes {limit} kg"),
    Rule.RELOADS: marked_plural(
        "reloads {value} time, but the limit is {limit}", "reloads {value} times, but the limit is {limit}"
    ),
    Rule.SHIFT: marked("takes {value} h, but the longest shift is {limit} h"),
    Rule.DRIVING: marked("has {value} h at the wheel, but the limit is {limit} h"),
    Rule.LATENESS: marked("reaches {site} at {value}, but may be no later than {limit}"),
    Rule.ACCESS: marked("a {truck} may not call at {site}"),
}
_AMONG_PRODUCTS = {
    Rule.PLANT_STOCK: marked("the plant ships {excess} more of {product} than it has"),
    Rule.MARGIN: marked(
        "the leg to {site} loses money on {product}, at {value} a unit against a sale price of {limit}"
    ),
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
    _say: Callable[[], str] | None = field(default=None, init=False, compare=False, repr=False)

    def __str__(self) -> str:
        return self.message


def reworded(broken: BrokenRule) -> str:
    """Its message in the current language, which may not be the one that it was found in."""
    return broken._say() if broken._say else broken.message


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

    def at_most(self, rule: Rule, value: float, limit: float | None, wording: Wording = "") -> None:
        if exceeds(value, limit):
            self.report(rule, value, limit, wording)

    def at_least(self, rule: Rule, value: float, limit: float) -> None:
        if exceeds(limit, value):
            self.report(rule, value, limit)

    def whole(self, quantity: float, wording: str = "") -> None:
        if (self.product or self.case.product).whole_units and abs(quantity - round(quantity)) > TOLERANCE:
            self.report(Rule.WHOLE_UNITS, quantity, wording=wording)

    def report(
        self,
        rule: Rule,
        value: float | None = None,
        limit: float | None = None,
        wording: Wording = "",
        day: date | None = None,
    ) -> None:
        site = self.case.customers[self.site - 1].name if self.site else ""
        product = self.product.name if self.product else None
        among = bool(product and self.case.other_products)
        wording = wording or (among and _AMONG_PRODUCTS.get(rule)) or _WORDING[rule]
        names = {"site": site, "truck": self.truck, "product": product, "line": self.line}
        period = None if self.period is None else self.case.periods[self.period]
        say = partial(_message, rule, wording, value or 0.0, limit or 0.0, names, among, period, self.trip_number, day)
        place = self.period, self.site, self.route
        broken = BrokenRule(rule, say(), *place, value, limit, self.truck, product, self.line)
        object.__setattr__(broken, "_say", say)  # kept out of the public constructor
        self.found.append(broken)


def _message(
    rule: Rule,
    wording: Wording,
    value: float,
    limit: float,
    names: dict[str, str | None],
    among_products: bool,
    period: Period | None,
    trip: int | None,
    day: date | None,
) -> str:
    shown = clock if rule in CLOCK_RULES else partial(figure, form="g") if rule is Rule.WHOLE_UNITS else amount
    words = names | {"value": shown(value), "limit": shown(limit), "excess": shown(value - limit)}
    words["day"] = day_in_figures(day) if day else ""
    for name, quantity in (("goods", words["value"]), ("missing", words["excess"])):
        named = tr("{quantity} of {product}", quantity=quantity, product=names["product"]) if among_products else ""
        words[name] = named or quantity
    rule_text = tr(wording, **words) if isinstance(wording, str) else plural(*wording, value, **words)
    if period is None:
        return rule_text
    if trip:
        return tr("{period}, trip {trip}: {rule}", period=shown_name(period), trip=trip, rule=rule_text)
    return tr("{period}: {rule}", period=shown_name(period), rule=rule_text)


def causes_of(broken_rules: Iterable[BrokenRule]) -> tuple[BrokenRule, ...]:
    alike: dict[object, list[BrokenRule]] = {}
    for index, broken in enumerate(broken_rules):
        alike.setdefault(
            (broken.rule, broken.site, broken.product) if broken.rule in _CARRIED_ON else index, []
        ).append(broken)
    return tuple(
        replace(
            first,
            message=plural(
                "{rule} (also in {count:,} later period)",
                "{rule} (also in {count:,} later periods)",
                len(later),
                rule=first.message,
            ),
        )
        if later
        else first
        for first, *later in alike.values()
    )
