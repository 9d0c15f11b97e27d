"""What the plant makes, and the lines that it is made on."""

import math
from dataclasses import dataclass

from freshroute.model.data.by_product import Row
from freshroute.model.data.fields import Kind, declare, or_unlimited
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.text.translation import marked

UNNAMED_PRODUCT = "Product"
MOST_AGE = 2000  # periods


@dataclass(frozen=True, slots=True, kw_only=True)
class Product:
    """Its quantities are in its own unit. Whatever products share is counted in room, which is the case's unit."""

    name: str = declare(
        Kind.TEXT, marked("Product"), UNNAMED_PRODUCT, since=2, help=marked("Something that the plant makes.")
    )
    number: str = declare(
        Kind.TEXT,
        marked("Article number"),
        "",
        since=2,
        if_used=True,
        help=marked("As in your order system. Imports match on it first."),
    )
    unit: str = declare(
        Kind.TEXT, marked("Counted in"), "", since=2, help=marked("A label, such as trays. Empty is the case's unit.")
    )
    size: float = declare(
        Kind.NUMBER,
        marked("Room per unit"),
        1.0,
        unit="{unit}",
        positive=True,
        since=2,
        help=marked("What one unit takes up on a truck and in a store."),
    )
    weight: float = declare(
        Kind.NUMBER, marked("Weight per unit"), 0.0, unit=marked("kg"), since=2, help=marked("With its packaging.")
    )
    shelf_life: int | None = declare(
        Kind.INTEGER,
        marked("Shelf life"),
        None,
        unit=marked("periods"),
        blank=marked("keeps"),
        least=1,
        most=MOST_AGE,
        since=2,
        help=marked("How long it can be used, counting the period in which it is made."),
    )
    life_on_delivery: int = declare(
        Kind.INTEGER,
        marked("Life left on delivery"),
        1,
        unit=marked("periods"),
        least=1,
        most=MOST_AGE,
        since=2,
        help=marked("The least that customers accept, counting the period of delivery."),
    )
    ready_after: int = declare(
        Kind.INTEGER,
        marked("Ready after"),
        0,
        unit=marked("periods"),
        most=MOST_AGE,
        since=2,
        help=marked("How long it must cool or ripen before it is shipped. Needs a shelf life."),
    )
    spoilage_rate: float = declare(
        Kind.NUMBER,
        marked("Spoilage rate"),
        0.0,
        most=1,
        help=marked("The share of stock lost from one period to the next: 0.4 is 40%."),
    )
    fresh_hours: float = declare(
        Kind.NUMBER,
        marked("Fully fresh for"),
        3.0,
        unit=marked("h"),
        positive=True,
        help=marked("A delivery within this time of the earliest departure counts as fully fresh."),
    )
    sale_price: float | None = declare(
        Kind.NUMBER,
        marked("Sale price"),
        None,
        unit="{currency}",
        blank=marked("no margin rule"),
        help=marked("No leg is driven on which making and carrying a unit costs more than this."),
    )
    shortage_cost: float | None = declare(
        Kind.NUMBER,
        marked("Shortage cost"),
        None,
        unit="{currency}",
        blank=marked("no shortage allowed"),
        help=marked("Cost of each unit of demand that is not met."),
    )
    whole_units: bool = declare(
        Kind.FLAG, marked("Whole units only"), True, help=marked("Make and deliver whole numbers of units.")
    )
    unit_cost: Fuzzy | None = declare(
        Kind.FUZZY,
        marked("Unit cost"),
        None,
        unit="{currency}",
        blank=marked("the plant's"),
        since=2,
        help=marked("Cost of making one unit."),
    )
    setup_cost: Fuzzy | None = declare(
        Kind.FUZZY,
        marked("Setup cost"),
        None,
        unit="{currency}",
        blank=marked("the plant's"),
        since=2,
        help=marked("Paid in each period in which it is made."),
    )
    disposal_cost: float = declare(
        Kind.NUMBER,
        marked("Disposal cost"),
        0.0,
        unit="{currency}",
        since=2,
        help=marked("For each unit that spoils, is lost on the way or is thrown away."),
    )
    transit_loss: float = declare(
        Kind.NUMBER,
        marked("Loss on the way"),
        0.0,
        most=0.99,
        since=2,
        help=marked("The share of each delivery that does not arrive: 0.02 is 2%."),
    )
    minimum_lot: float = declare(
        Kind.NUMBER, marked("Smallest lot"), 0.0, since=2, help=marked("The least that is made at a time.")
    )
    line: str | None = declare(
        Kind.TEXT, marked("Line"), None, blank=marked("none"), since=2, help=marked("The line on which it is made.")
    )
    line_rate: float | None = declare(
        Kind.NUMBER,
        marked("Made per hour"),
        None,
        blank=marked("instant"),
        positive=True,
        since=2,
        help=marked("Units an hour on its line."),
    )
    changeover_hours: float = declare(
        Kind.NUMBER,
        marked("Changeover"),
        0.0,
        unit=marked("h"),
        since=2,
        help=marked("Line time for cleaning and setting up before each lot."),
    )

    @property
    def shipping_ages(self) -> range:
        """The ages, in periods, at which a batch may leave the plant. Without a shelf life, all count as 0."""
        return range(self.ready_after, self.shelf_life - self.life_on_delivery + 1) if self.shelf_life else range(1)

    def line_hours(self, lot: float) -> float:
        return lot / or_unlimited(self.line_rate) + self.changeover_hours if lot > 1e-6 else 0.0

    @property
    def keep(self) -> float:
        """The share of stock that survives into the next period."""
        return 1 - self.spoilage_rate

    def rounded_up(self, quantity: float) -> float:
        """The least that can be made or delivered to have this much."""
        return float(math.ceil(quantity - 1e-9)) if self.whole_units and math.isfinite(quantity) else quantity

    def rounded_down(self, quantity: float) -> float:
        return float(math.floor(quantity + 1e-9)) if self.whole_units and math.isfinite(quantity) else quantity


@dataclass(frozen=True, slots=True, kw_only=True)
class Line:
    name: str = declare(Kind.TEXT, marked("Line"), since=2, help=marked("A machine or oven that products share."))
    hours: Row  # for each period
