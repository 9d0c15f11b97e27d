"""The kinds of limit that a planner could loosen: where each is kept in a case, and how it is spoken of."""

from enum import Enum
from typing import Literal, NamedTuple

from freshroute.model.evaluation.rules import Rule
from freshroute.text.translation import tr


class Lever(Enum):
    """Kinds of limit, the most natural one to loosen first."""

    SWAPPED = 0  # not a limit, but a site's latitude and longitude typed the wrong way round
    LOCKS = 1
    CLOSED = 2
    WEEKDAY = 20
    OFF_ROAD = 21
    FLEET = 3
    RELOADS = 22
    LINE_HOURS = 23
    PRODUCTION_CAPACITY = 4
    PRODUCTION_MINIMUM = 5
    MINIMUM_LOT = 24
    TRANSPORT_CO2 = 6
    PRODUCTION_CO2 = 7
    ROUTE_CO2 = 8
    RETURN = 9
    WINDOW = 10
    LATENESS = 25
    SHIFT = 26
    DRIVING = 27
    ACCESS = 28
    DISPATCH = 29
    VISITS = 11
    MINIMUM_DROP = 12
    SAFETY_STOCK = 13
    STORAGE = 14
    PLANT_STORAGE = 15
    WEIGHT = 30
    CAPACITY = 31
    AS_ORDERED = 32
    LIFE_ON_DELIVERY = 33
    READY_AFTER = 34
    SHELF_LIFE = 35
    MARGIN = 16
    STORAGE_RULE = 17
    HARD_WINDOWS = 18
    WHOLE_UNITS = 19

    @property
    def rank(self) -> int:
        return list(Lever).index(self)


class _Place(NamedTuple):
    lever: Lever
    row: int | None = None
    period: int | None = None


class Limit(_Place):
    """`row` is one of the lever's table, a locked route or a swapped site. A window with no `period` is the usual one.

    A lock without a `row` is that of a whole period, and the row `LOT` stands for a period's production.
    `item` is the product of a safety stock, the truck type that may not call, a weekday, or a day of the `period`.
    It is left out when a limit is unpacked.
    """

    item: int | None = None

    def __new__(
        cls, lever: Lever, row: int | None = None, period: int | None = None, item: int | None = None
    ) -> "Limit":
        limit = super().__new__(cls, lever, row, period)
        limit.item = item
        return limit

    def __eq__(self, other: object) -> bool:
        return super().__eq__(other) is True and self.item == getattr(other, "item", None)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = _Place.__hash__


class LimitKind(NamedTuple):
    """`breach` says how a plan goes past the limit. A `lowered` limit is looser when it is lower."""

    rule: Rule
    path: str
    name: str
    breach: str
    measure: Literal["units", "kg", "money", "clock", "truck", "visit", "hour", "period", "reload"] = "units"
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
        Rule.CLOSED, "customers.closed", "", tr("{plan} delivers to {customer} in {period}, when it is closed.")
    ),
    Lever.FLEET: LimitKind(
        Rule.FLEET, "trucks.count", "", tr("{plan} needs {used} in {period}, but the fleet has {limit}."), "truck"
    ),
    Lever.PRODUCTION_CAPACITY: LimitKind(
        Rule.PRODUCTION_CAPACITY,
        "periods.production_capacity",
        tr("the production capacity"),
        tr("{plan} makes {used} in {period}, but the capacity is {limit}."),
    ),
    Lever.PRODUCTION_MINIMUM: LimitKind(
        Rule.PRODUCTION_MINIMUM,
        "periods.production_minimum",
        tr("the minimum production"),
        tr("{plan} makes {used} in {period}, but the minimum is {limit}."),
        lowered=True,
    ),
    Lever.TRANSPORT_CO2: LimitKind(
        Rule.TRANSPORT_CO2,
        "co2_limits.transport",
        tr("the transport CO2 limit"),
        tr("{plan} emits {used} of CO2 on the road, but the limit is {limit}."),
        "kg",
    ),
    Lever.PRODUCTION_CO2: LimitKind(
        Rule.PRODUCTION_CO2,
        "co2_limits.production",
        tr("the production CO2 limit"),
        tr("{plan} needs a production CO2 limit of {used}, but it is {limit}."),
        "kg",
    ),
    Lever.ROUTE_CO2: LimitKind(
        Rule.ROUTE_CO2,
        "co2_limits.per_route",
        tr("the CO2 limit per trip"),
        tr("{plan} emits {used} of CO2 on a trip to {customer} in {period}, but the limit is {limit}."),
        "kg",
    ),
    Lever.RETURN: LimitKind(
        Rule.RETURN,
        "plant.latest_return",
        tr("the latest return"),
        tr("{plan} is back from {customer} at {used} in {period}, but the latest return is {limit}."),
        "clock",
    ),
    Lever.WINDOW: LimitKind(
        Rule.WINDOW,
        "customers.window",
        tr("the end of the delivery window"),
        tr("{plan} reaches {customer} at {used} in {period}, but its delivery window ends at {limit}."),
        "clock",
    ),
    Lever.VISITS: LimitKind(
        Rule.VISITS,
        "rules.max_visits",
        tr("the most visits per period"),
        tr("{plan} needs {used} to {customer} in {period}, but the limit is {limit}."),
        "visit",
    ),
    Lever.MINIMUM_DROP: LimitKind(
        Rule.MINIMUM_DROP,
        "rules.minimum_drop",
        tr("the smallest delivery"),
        tr("{plan} brings {customer} {used} in {period}, but the smallest delivery is {limit}."),
        lowered=True,
    ),
    Lever.SAFETY_STOCK: LimitKind(
        Rule.SAFETY_STOCK,
        "customers.safety_stock",
        tr("the safety stock"),
        tr("{plan} leaves {customer} {used} in {period}, but its safety stock is {limit}."),
        lowered=True,
    ),
    Lever.STORAGE: LimitKind(
        Rule.STORAGE,
        "customers.storage",
        tr("the storage"),
        tr("{plan} stores {used} at {customer} in {period}, but there is room for {limit}."),
    ),
    Lever.PLANT_STORAGE: LimitKind(
        Rule.PLANT_STORAGE,
        "plant.storage",
        tr("the plant's storage"),
        tr("{plan} stores {used} at the plant in {period}, but there is room for {limit}."),
    ),
    Lever.MARGIN: LimitKind(
        Rule.MARGIN,
        "products.sale_price",
        tr("the sale price"),
        tr("{plan} spends {used} a unit to serve {customer} in {period}, but the sale price is {limit}."),
        "money",
    ),
    Lever.WEEKDAY: LimitKind(
        Rule.CLOSED,
        "customers.weekdays",
        "",
        tr("{plan} delivers to {customer} in {period}, which is not one of its delivery days."),
    ),
    Lever.ACCESS: LimitKind(
        Rule.ACCESS,
        "customers.trucks",
        "",
        tr("{plan} sends a truck to {customer} in {period} that may not call there."),
    ),
    Lever.LINE_HOURS: LimitKind(
        Rule.LINE_HOURS,
        "lines.hours",
        tr("the line's hours"),
        tr("{plan} runs {row} for {used} in {period}, but it has {limit}."),
        "hour",
    ),
    Lever.MINIMUM_LOT: LimitKind(
        Rule.MINIMUM_LOT,
        "products.minimum_lot",
        tr("the smallest lot"),
        tr("{plan} makes {used} of {row} in {period}, but the smallest lot is {limit}."),
        lowered=True,
    ),
    Lever.SHELF_LIFE: LimitKind(
        Rule.TOO_OLD,
        "products.shelf_life",
        tr("the shelf life"),
        tr("{plan} needs {row} to keep for {used}, not {limit}."),
        "period",
    ),
    Lever.LIFE_ON_DELIVERY: LimitKind(
        Rule.TOO_OLD,
        "products.life_on_delivery",
        tr("the life left on delivery"),
        tr("{plan} delivers {row} with {used} left, but customers ask for {limit}."),
        "period",
        lowered=True,
    ),
    Lever.READY_AFTER: LimitKind(
        Rule.NOT_READY,
        "products.ready_after",
        tr("'Ready after'"),
        tr("{plan} ships {row} after {used}, but it is ready after {limit}."),
        "period",
        lowered=True,
    ),
    Lever.SHIFT: LimitKind(
        Rule.SHIFT,
        "trucks.max_shift",
        tr("the longest shift"),
        tr("{plan} takes {used} for a trip to {customer} in {period}, but the longest shift of {row} is {limit}."),
        "hour",
    ),
    Lever.DRIVING: LimitKind(
        Rule.DRIVING,
        "trucks.max_driving",
        tr("the longest driving"),
        tr("{plan} drives for {used} on a trip to {customer} in {period}, but the limit of {row} is {limit}."),
        "hour",
    ),
    Lever.WEIGHT: LimitKind(
        Rule.WEIGHT,
        "trucks.max_weight",
        tr("the weight limit"),
        tr("{plan} loads {used} in {period}, but {row} takes {limit}."),
        "kg",
    ),
    Lever.CAPACITY: LimitKind(
        Rule.LOAD,
        "trucks.capacity",
        tr("the capacity"),
        tr("{plan} loads {used} in {period}, but {row} holds {limit}."),
    ),
    Lever.RELOADS: LimitKind(
        Rule.RELOADS,
        "trucks.reloads",
        tr("the reloads a day"),
        tr("{plan} needs {used} in {period}, but {row} may make {limit}."),
        "reload",
    ),
    Lever.LATENESS: LimitKind(
        Rule.LATENESS,
        "rules.max_lateness",
        tr("the limit on lateness"),
        tr("{plan} reaches {customer} {used} late in {period}, but the limit is {limit}."),
        "hour",
    ),
}
SETTINGS = {
    Lever.STORAGE_RULE: Setting(
        "rules",
        "storage",
        "end_of_period",
        tr("let customer storage hold only what is left at the end of a period"),
        Lever.STORAGE,
    ),
    Lever.HARD_WINDOWS: Setting(
        "rules", "hard_windows", False, tr("allow late arrivals, by turning off 'Never arrive late'"), Lever.WINDOW
    ),
    Lever.WHOLE_UNITS: Setting(
        "products", "whole_units", False, tr("allow parts of a unit, by turning off 'Whole units only'")
    ),
}
BREACHES_AMONG_PRODUCTS = {
    Lever.SAFETY_STOCK: tr(
        "{plan} leaves {customer} {used} of {product} in {period}, but its safety stock is {limit}."
    ),
    Lever.MARGIN: tr(
        "{plan} spends {used} a unit to serve {customer} with {product} in {period}, but the sale price is {limit}."
    ),
}
FLEET_CLOSURES = frozenset({Lever.OFF_ROAD, Lever.DISPATCH})
CUSTOMER_CLOSURES = frozenset({Lever.CLOSED, Lever.WEEKDAY})
SWITCHES = frozenset(
    {Lever.SWAPPED, Lever.LOCKS, Lever.ACCESS, Lever.AS_ORDERED, *CUSTOMER_CLOSURES, *FLEET_CLOSURES, *SETTINGS}
)
# A plan does not show how much of these it needs: with less, its goods are just thrown away sooner.
AGES = frozenset({Lever.SHELF_LIFE, Lever.LIFE_ON_DELIVERY, Lever.READY_AFTER})
LEVER_OF = {kind.rule: lever for lever, kind in KINDS.items() if lever not in {*AGES, Lever.WEEKDAY}}
