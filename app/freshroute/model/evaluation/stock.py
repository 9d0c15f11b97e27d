"""One product's stock at all sites, from period to period. Tables are by site and period, with the plant as site 0."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from freshroute.model.data.by_product import Row
from freshroute.model.data.case import Case
from freshroute.model.data.products import Product
from freshroute.model.data.site_tables import Array

Amount = TypeVar("Amount", float, Array)


class StockStep(NamedTuple):
    """One site in one period: closing = opening - spoiled + received - (wanted - short) - expired.

    The plant receives its production, and its trips want their loads; it is short only in a plan that is not valid.
    """

    opening: float
    spoiled: float
    received: float
    wanted: float
    short: float
    closing: float

    @property
    def on_hand(self) -> float:
        return self.opening - self.spoiled + self.received

    @property
    def expired(self) -> float:
        """Thrown away at the period's end: too old, or more than a customer ordered."""
        return max(0.0, round(self.on_hand - self.wanted + self.short - self.closing, 7))


def stock_after(keep: float, stock: Amount, received: Amount | float, wanted: Amount | float) -> Amount:
    """A site's stock one period later, or that of many sites; below 0 by what is short."""
    return keep * stock + received - wanted


def just_in_time(keep: float, left: Array, demand: Array, safety: Array) -> Array:
    """By site and period, the deliveries needed if each comes as late as it can. `left` has survived into the first."""
    needs = np.zeros(demand.shape)
    for period, wanted in enumerate(demand.T):
        needs[:, period] = np.maximum(wanted + safety - left, 0)
        left = keep * np.maximum(left - wanted, safety)
    return needs


class Deliveries(NamedTuple):
    """One entry for each line of goods, in order of period. `score` is its speed score."""

    period: NDArray[np.int64]
    site: NDArray[np.int64]
    age: NDArray[np.int64]
    quantity: Array
    score: Array


class Shelves:
    """The batches at each site. One with a shelf life is dated from its making, any other from its arrival."""

    def __init__(self, product: Product, opening: Array, horizon: int, oldest_arrival: int = 0) -> None:
        """`opening` is by site and age; `oldest_arrival` is the greatest age that will be delivered."""
        self._keep, self._life = product.keep, product.shelf_life
        self._now = max(opening.shape[1], oldest_arrival) - 1  # the column of the newest batch
        self._first, self._reach = 0, max(oldest_arrival, self._life or 0)
        self._units: Array = np.zeros((len(opening), self._now + 1 + horizon))
        self._freshness: Array = self._units.copy()
        self.units[:, : opening.shape[1]] = opening
        self._worth[:, : opening.shape[1]] = opening * self._keep ** np.arange(opening.shape[1])

    @property
    def units(self) -> Array:
        """By site and age. Writing to it changes the shelves."""
        return self._units[:, self._first : self._now + 1][:, ::-1]

    @property
    def _worth(self) -> Array:
        """The units times their freshness."""
        return self._freshness[:, self._first : self._now + 1][:, ::-1]

    def start_period(self) -> None:
        self._now += 1
        while self._first < self._now - self._reach and not self._units[:, self._first].any():
            self._first += 1
        if self._keep < 1:
            self._units[:, self._first : self._now] *= self._keep
            self._freshness[:, self._first : self._now] *= self._keep**2

    def add(self, sites: Any, ages: Any, units: Any, freshness: Any = 1.0) -> None:
        np.add.at(self._units, (sites, self._now - ages), units)
        np.add.at(self._freshness, (sites, self._now - ages), units * freshness)

    def oldest_first(self, sites: slice, wanted: Array) -> Array:
        """By site and age, what these sites would use."""
        units = self.units[sites]
        older = np.cumsum(units[:, ::-1], axis=1)[:, ::-1] - units
        return np.minimum(np.maximum(wanted[:, None] - older, 0), units)

    def take(self, sites: slice, taken: Array) -> float:
        """Returns the summed freshness of the units."""
        units, worth = self.units[sites], self._worth[sites]
        drawn = worth * (taken / np.maximum(units, 1e-300))
        units -= taken
        worth -= drawn
        units[units < 1e-10] = 0
        return float((drawn * (1 - np.arange(units.shape[1]) / self._life) if self._life else drawn).sum())

    def discard(self, sites: Any, from_age: int) -> None:
        self.units[sites, max(0, from_age) :] = self._worth[sites, max(0, from_age) :] = 0


@dataclass(frozen=True, slots=True, eq=False)
class ProductFlow:
    """`tables` holds the fields of `StockStep`, in that order. `freshness` is summed over the units used."""

    product: Product
    tables: Array
    freshness: float
    _inputs: tuple[Array, Array, Array, Deliveries, NDArray[np.bool_]]

    def table(self, name: str) -> Array:
        """A field or property of `StockStep`; or "lost", the units sent to each customer that did not arrive."""
        steps, loss = StockStep(*self.tables), self.product.transit_loss
        if name == "lost":
            return np.asarray(steps.received * (np.arange(len(self.tables[0])) > 0)[:, None] * loss / (1 - loss))
        if name == "expired":
            return np.asarray(np.maximum(0, np.round(steps.on_hand - steps.wanted + steps.short - steps.closing, 7)))
        return np.asarray(getattr(steps, name))

    def steps(self, site: int) -> tuple[StockStep, ...]:
        return steps_of(self.tables[:, site])

    @property
    def waste(self) -> float:
        return float(sum(self.table(name).sum() for name in ("spoiled", "lost", "expired")))

    @property
    def deliveries(self) -> Deliveries:
        return self._inputs[3]

    def closing_by_age(self) -> Iterator[Array]:
        """For each period, what is left by site and age. Age 0 was made, or without a shelf life arrived, in it."""
        return (shelves.units.copy() for shelves, _, _ in _replay(self.product, *self._inputs))


def steps_of(tables: Array) -> tuple[StockStep, ...]:
    """From one site's rows of `ProductFlow.tables`."""
    return tuple(map(StockStep._make, tables.T.tolist()))


def opening_table(case: Case, product: Product) -> Array:
    """By site and age."""
    rows = [case.opening_of(site, product) for site in case.sites]
    width = max(1, *map(len, rows))
    return np.array([row + (0.0,) * (width - len(row)) for row in rows], float)


def demand_table(case: Case, product: Product) -> Array:
    return np.array([(0.0,) * len(case.periods), *(case.demand_of(c, product) for c in case.customers)], float)


def flow_of(case: Case, product: Product, lots: Row, deliveries: Deliveries) -> ProductFlow:
    """Stock never falls below 0: what a site lacks in a period is `short`, and is not owed to the next."""
    ordering = np.array([False, *(customer.as_ordered for customer in case.customers)])
    inputs = opening_table(case, product), demand_table(case, product), np.array(lots, float), deliveries, ordering
    _, steps, freshness = zip(*_replay(product, *inputs), strict=True)
    return ProductFlow(product, np.stack(steps, axis=-1), sum(freshness), inputs)


def _replay(
    product: Product, opening: Array, demand: Array, lots: Array, lines: Deliveries, ordering: NDArray[np.bool_]
) -> Iterator[tuple[Shelves, Array, float]]:
    """After each period: the shelves, each site's `StockStep`, and the summed freshness of the units used."""
    plant, customers, life, keep = slice(0, 1), slice(1, None), product.shelf_life, product.keep
    shelves = Shelves(product, opening, len(lots), lines.age.max(initial=0))
    bounds, stock = np.searchsorted(lines.period, np.arange(len(lots) + 1)), opening.sum(axis=1)
    for period, lot in enumerate(lots):
        _, sites, ages, sent, scores = (column[bounds[period] : bounds[period + 1]] for column in lines)
        wanted, arriving = demand[:, period].copy(), sent * (1 - product.transit_loss)
        received = np.bincount(sites, arriving, len(stock)).astype(float)
        wanted[0], received[0] = sent.sum(), lot
        shelves.start_period()
        shelves.add(0, 0, max(0.0, lot))
        if life:
            shipped = np.minimum(shelves.units[plant], np.bincount(ages, sent, shelves.units.shape[1]))
        else:
            shipped = shelves.oldest_first(plant, wanted[plant])
        mean_freshness = shelves.take(plant, shipped) / max(wanted[0], 1e-300)
        shelves.add(sites, ages, np.maximum(0, arriving), scores * (keep**ages if life else mean_freshness))
        used = shelves.oldest_first(customers, wanted[customers])
        freshness = shelves.take(customers, used)
        if life:
            shelves.discard(plant, life - product.life_on_delivery)
            shelves.discard(customers, life - 1)
        if ordering.any():
            shelves.discard(ordering, 0)
        short = wanted - np.concatenate([shipped.sum(axis=1), used.sum(axis=1)])
        short[short < 1e-9] = 0
        closing = shelves.units.sum(axis=1)
        yield shelves, np.array([stock, stock - keep * stock, received, wanted, short, closing]), freshness
        stock = closing
