"""The tables of plain numbers in which the solver sees a case."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from freshroute.model.evaluation.stock import Deliveries

Table = Any  # a NumPy array, most often of records, whose fields a type checker cannot see

REORDER_SHARE = 0.25  # of the price of a changed delivery, for a stop that follows another site than before
NO_VISIT_LIMIT = 10**6


def record(floats: str, integers: str = "", unsigned: str = "") -> np.dtype[np.void]:
    kinds = {"f8": floats, "i8": integers, "u8": unsigned}
    fields = [(name, kind) for kind, names in kinds.items() for name in names.split()]
    return np.dtype(fields, align=True)


# A leg into the site counts `leg_factor` times against the margin rule.
SITE = record("opening storage safety service holding keep leg_factor")
# One customer in one period. `ceiling` bounds stock after demand; `locked` units come on locked trips;
# `holding_ahead` is the holding cost of a unit from here to the last period; `visits` is how many more may be planned.
TERM = record("demand opens closes waiting lateness ceiling locked locked_score holding_ahead", "visits")
# The same, for what few cases use. Up to `optional` units may be short, at `shortage` each; a unit weighs `density`.
# `usual` is what the plan to keep to delivers, after the site `usual_before`.
DETAIL = record("optional shortage density usual", "usual_before")
PERIOD = record("least most co2 pace locked")
# `pace` turns the hours matrix into hours, `unloading` is hours a unit, `carrying` is cost per unit and km.
# `hourly_per_km` is the part of `per_km` that stands for paid hours, in the kernels' copy alone.
TRUCK = record(
    "capacity max_weight pace unloading per_km per_trip per_hour hourly_per_km co2 longest_trip longest_leg carrying "
    "reload_hours max_shift max_driving break_after break_hours",
    "reloads",
)
PRODUCTION = record("unit_cost setup_cost worker_cost per_worker co2_limit co2_free co2_penalty")
# A trip is `timed` if its times can break a rule or cost money, and `priced` if they can cost money. No stop is later
# than `grace`. With `day_rules`, some truck has a shift, breaks, reloads or a cost by the hour.
CLOCK = record("earliest_departure latest_departure latest_return grace", "timed priced day_rules")
# `fade` is the share of its freshness that a unit keeps for a period, besides what it loses by spoilage.
RULES = record(
    "keep fade least_drop shortage fresh_hours transport_co2_limit margin margin_penalty "
    "locked_cost locked_carrying total_demand",
    "whole by_site",
)
# A unit takes `room`. `life` is 0 for a product that keeps; it is shipped at the ages `ready` to `oldest`.
# `line` is -1 for none.
# `headroom` is what a unit may cost to carry, and `margin` what it may before the margin penalty begins.
PRODUCT = record(
    "room weight keep unit_cost setup_cost disposal loss shortage minimum_lot hours_each changeover "
    "headroom margin fresh_hours",
    "whole life ready oldest line",
)


@dataclass(frozen=True, slots=True)
class ProductRange:
    """The products one by one, in their own units. Tables are by product, site and period, as far as each goes."""

    products: Table
    demand: Table
    safety: Table
    opening: list[Table]  # each by site and age
    locked: list[Deliveries]
    locked_lots: Table  # NaN where the lot is free
    line_hours: Table  # by line and period
    storage: Table  # by site
    ordering: Table  # by site: whether it gets just what it orders
    after_delivery: bool
    plain: bool  # one product that the kernels can plan as it is

    @property
    def optional(self) -> Table:
        """By product and site, whether demand may go unmet. That empties the shelf, which a safety stock forbids."""
        return np.isfinite(self.products.shortage)[:, None] & (self.safety == 0)


@dataclass(frozen=True, slots=True)
class Instance:
    """Site 0 is the plant. `terms[site, period]`; `fleet[period, truck]` counts the trips left to plan.

    Quantities are room. Unless `goods.plain`, those of stock are only bounds that every plan keeps.
    """

    rules: Table
    production: Table
    clock: Table
    sites: Table
    terms: Table
    details: Table
    periods: Table
    trucks: Table
    admits: Table  # by site and truck type
    fleet: Table
    km: Table
    hours: Table
    goods: ProductRange
    waste_is_free: bool  # so cost alone does not say how early to make and deliver

    @property
    def customers(self) -> range:
        return range(1, len(self.sites))

    @property
    def horizon(self) -> int:
        return len(self.periods)

    @property
    def carried(self) -> Table:
        """By period, the room of all the loads that the fleet can take."""
        return self.fleet @ (self.trucks.capacity * (1 + self.trucks.reloads))

    @property
    def full_loads(self) -> float:
        """How many loads of the largest truck all demand makes."""
        return float(self.rules.total_demand / max(self.trucks.capacity.max(), 1e-9))

    def holding_ahead(self) -> Table:
        """By site and period, what a unit costs to hold until the end."""
        kept = self.sites.keep[:, None] ** np.arange(self.horizon)
        return self.sites.holding[:, None] * np.cumsum(kept, axis=1)[:, ::-1]


def blank(shape: int | tuple[int, ...], kind: np.dtype[Any]) -> Table:
    return np.zeros(shape, kind).view(np.recarray)


def blank_record(kind: np.dtype[Any]) -> Table:
    """A kernel gets it by reference, and can write to it."""
    return blank(1, kind)[0]
