"""The decisions: how much to make, and which trips to drive."""

from dataclasses import dataclass
from typing import NamedTuple


class Stop(NamedTuple):
    customer: str
    quantity: float


@dataclass(frozen=True, slots=True, kw_only=True)
class Route:
    """One trip. No `departure` means the plant's earliest. Planning again keeps a `locked` trip as it is."""

    period: str
    truck: str
    stops: tuple[Stop, ...]
    departure: float | None = None
    locked: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Plan:
    """`stated_totals` are what a plan file claimed; only `check_plan` reads them.

    `locked_lots` and `locked_periods` name periods whose production, or production and trips, planning again keeps.
    """

    production: tuple[float, ...]
    routes: tuple[Route, ...] = ()
    lower_bound: float | None = None
    locked_lots: frozenset[str] = frozenset()
    locked_periods: frozenset[str] = frozenset()
    stated_totals: tuple[tuple[str, float], ...] = ()

    @property
    def has_locks(self) -> bool:
        return bool(self.locked_lots or self.locked_periods) or any(route.locked for route in self.routes)

    def keeps_route(self, route: Route) -> bool:
        return route.locked or route.period in self.locked_periods

    def keeps_lot(self, period: str) -> bool:
        return period in self.locked_lots or period in self.locked_periods
