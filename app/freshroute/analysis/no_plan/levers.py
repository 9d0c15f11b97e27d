"""The kinds of limit that a planner could loosen: where each is kept in a case, and how it is spoken of."""

from enum import Enum, auto
from typing import Literal, NamedTuple

from freshroute.model.evaluation.rules import Rule


class Lever(Enum):
    """Kinds of limit, the most natural one to loosen first."""

    SWAPPED = 0  # not a limit, but a site's latitude and longitude typed the wrong way round
    LOCKS = auto()
    CLOSED = auto()
    FLEET = auto()
    PRODUCTION_CAPACITY = auto()
    PRODUCTION_MINIMUM = auto()
    TRANSPORT_CO2 = auto()
    PRODUCTION_CO2 = auto()
    ROUTE_CO2 = auto()
    RETURN = auto()
    WINDOW = auto()
    VISITS = auto()
    MINIMUM_DROP = auto()
    SAFETY_STOCK = auto()
    STORAGE = auto()
    PLANT_STORAGE = auto()
    MARGIN = auto()
    STORAGE_RULE = auto()
    HARD_WINDOWS = auto()
    WHOLE_UNITS = auto()


class LimitKind(NamedTuple):
    """`breach` says how a plan goes past the limit. A `lowered` limit is looser when it is lower."""

    rule: Rule
    path: str
    name: str
    breach: str
    measure: Literal["units", "kg", "money", "clock", "truck", "visit"] = "units"
    lowered: bool = False

    @property
    def table(self) -> str:
        return self.path.partition(".")[0]

    @property
    def field(self) -> str:
        return self.path.partition(".")[2]


class Setting(NamedTuple):
    """A switch of the case, with its lenient value and the kind of limit that it then takes away."""

    table: str
    field: str
    lenient: object
    advice: str
    lifts: Lever | None = None


KINDS = {
    Lever.CLOSED: LimitKind(
        Rule.CLOSED, "customers.closed", "", "delivers to {customer} in {period}, when it is closed"
    ),
    Lever.FLEET: LimitKind(
        Rule.FLEET, "trucks.count", "", "needs {used} in {period}, but the fleet has {limit}", "truck"
    ),
    Lever.PRODUCTION_CAPACITY: LimitKind(
        Rule.PRODUCTION_CAPACITY,
        "periods.production_capacity",
        "the production capacity",
        "makes {used} in {period}, but the capacity is {limit}",
    ),
    Lever.PRODUCTION_MINIMUM: LimitKind(
        Rule.PRODUCTION_MINIMUM,
        "periods.production_minimum",
        "the minimum production",
        "makes {used} in {period}, but the minimum is {limit}",
        lowered=True,
    ),
    Lever.TRANSPORT_CO2: LimitKind(
        Rule.TRANSPORT_CO2,
        "co2_limits.transport",
        "the transport CO2 limit",
        "emits {used} of CO2 on the road, but the limit is {limit}",
        "kg",
    ),
    Lever.PRODUCTION_CO2: LimitKind(
        Rule.PRODUCTION_CO2,
        "co2_limits.production",
        "the production CO2 limit",
        "needs a production CO2 limit of {used}, but it is {limit}",
        "kg",
    ),
    Lever.ROUTE_CO2: LimitKind(
        Rule.ROUTE_CO2,
        "co2_limits.per_route",
        "the CO2 limit per trip",
        "emits {used} of CO2 on a trip to {customer} in {period}, but the limit is {limit}",
        "kg",
    ),
    Lever.RETURN: LimitKind(
        Rule.RETURN,
        "plant.latest_return",
        "the latest return",
        "is back from {customer} at {used} in {period}, but the latest return is {limit}",
        "clock",
    ),
    Lever.WINDOW: LimitKind(
        Rule.WINDOW,
        "customers.window",
        "the end of the delivery window",
        "reaches {customer} at {used} in {period}, but its delivery window ends at {limit}",
        "clock",
    ),
    Lever.VISITS: LimitKind(
        Rule.VISITS,
        "rules.max_visits",
        "the most visits per period",
        "needs {used} to {customer} in {period}, but the limit is {limit}",
        "visit",
    ),
    Lever.MINIMUM_DROP: LimitKind(
        Rule.MINIMUM_DROP,
        "rules.minimum_drop",
        "the smallest delivery",
        "brings {customer} {used} in {period}, but the smallest delivery is {limit}",
        lowered=True,
    ),
    Lever.SAFETY_STOCK: LimitKind(
        Rule.SAFETY_STOCK,
        "customers.safety_stock",
        "the safety stock",
        "leaves {customer} {used} in {period}, but its safety stock is {limit}",
        lowered=True,
    ),
    Lever.STORAGE: LimitKind(
        Rule.STORAGE,
        "customers.storage",
        "the storage",
        "stores {used} at {customer} in {period}, but there is room for {limit}",
    ),
    Lever.PLANT_STORAGE: LimitKind(
        Rule.PLANT_STORAGE,
        "plant.storage",
        "the plant's storage",
        "stores {used} at the plant in {period}, but there is room for {limit}",
    ),
    Lever.MARGIN: LimitKind(
        Rule.MARGIN,
        "product.sale_price",
        "the sale price",
        "spends {used} a unit to serve {customer} in {period}, but the sale price is {limit}",
        "money",
    ),
}
SETTINGS = {
    Lever.STORAGE_RULE: Setting(
        "rules",
        "storage",
        "end_of_period",
        "let customer storage hold only what is left at the end of a period",
        Lever.STORAGE,
    ),
    Lever.HARD_WINDOWS: Setting(
        "rules", "hard_windows", False, "allow late arrivals, by turning off 'Never arrive late'", Lever.WINDOW
    ),
    Lever.WHOLE_UNITS: Setting(
        "product", "whole_units", False, "allow parts of a unit, by turning off 'Whole units only'"
    ),
}
SWITCHES = frozenset({Lever.SWAPPED, Lever.LOCKS, Lever.CLOSED, *SETTINGS})
LEVER_OF = {kind.rule: lever for lever, kind in KINDS.items()}
