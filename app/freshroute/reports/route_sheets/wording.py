"""The words and figures that several kinds of sheet share."""

from collections.abc import Sequence

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Goods
from freshroute.model.data.products import Product
from freshroute.model.evaluation.results import Trip
from freshroute.model.evaluation.rules import BrokenRule
from freshroute.reports.batch_dates import BatchDates, batch_text, has_batches
from freshroute.reports.route_sheets.flow import PrintedColumn
from freshroute.reports.route_sheets.sheet import Block, Paragraph, Space
from freshroute.reports.route_sheets.text import SMALL, isolated
from freshroute.reports.trip_facts import day_text
from freshroute.text.shown import amount

_MOST_RULES_LISTED = 6


class Wording:
    def __init__(self, case: Case) -> None:
        self.case, self._dates = case, BatchDates(case)
        self.products = {product.name: product for product in case.products}
        self._order = {name: index for index, name in enumerate(self.products)}
        self.weighs = any(product.weight for product in case.products)
        titles = ("Batch", "Best before") if has_batches(case) else ()
        self.batch_columns = [PrintedColumn(title, "left") for title in titles]

    def subtitle(self, period: int | None = None) -> str:
        """With a period, its dates come first."""
        ends = () if period is None else (self.case.periods[period].start, self.case.periods[period].end)
        dates = " to ".join(dict.fromkeys(day.isoformat() for day in ends if day))
        parts = (dates, isolated(self.case.name), f"Plant: {isolated(self.case.plant.name)}")
        return "  ·  ".join(filter(None, parts))

    def when(self, trip: Trip) -> str:
        return day_text(trip.date) if trip.date else self.case.periods[trip.period].name

    def with_unit(self, label: str) -> str:
        return f"{label} ({isolated(self.case.unit)})" if self.case.unit else label

    def units(self, product: Product, quantity: float) -> str:
        unit = product.unit or (self.case.unit if product.size == 1 else "")
        return f"{amount(quantity)}\u00a0{isolated(unit)}".strip()

    def batch(self, product: Product, made: int, *, year: bool = False) -> list[str]:
        """For the `batch_columns`."""
        dates = self._dates.made(product, made), self._dates.best_before(product, made)
        return [batch_text(when, year=year) for when in dates] if self.batch_columns else []

    def in_order(self, goods: Sequence[Goods]) -> list[Goods]:
        """As in the table of products, the oldest batch first, without lines of nothing."""
        return sorted(
            (line for line in goods if line.quantity), key=lambda line: (self._order[line.product], -line.age)
        )

    def broken_rules(self, rules: Sequence[BrokenRule]) -> list[Block]:
        texts = [f"Broken rule: {self._with_names_isolated(rule)}" for rule in rules[:_MOST_RULES_LISTED]]
        if len(rules) > _MOST_RULES_LISTED:
            texts.append(f"and {len(rules) - _MOST_RULES_LISTED:,} more")
        return [*(Paragraph(text, SMALL) for text in texts), Space(6)] if rules else []

    def _with_names_isolated(self, rule: BrokenRule) -> str:
        site = self.case.sites[rule.site].name if rule.site else ""
        period = "" if rule.period is None else self.case.periods[rule.period].name
        return rule.message.replace(site, isolated(site)).replace(period, isolated(period), 1)


def km_text(km: float) -> str:
    return f"{km:,.0f}" if km >= 10 else amount(round(km, 1))


def kg_text(weight: float) -> str:
    return amount(round(weight, 1))


def stock_text(units: float) -> str:
    return amount(round(units, 1) + 0.0)  # adding zero turns -0.0 into 0.0


def hours_text(hours: float) -> str:
    minutes = round(hours * 60)
    return f"{minutes // 60}:{minutes % 60:02}" if minutes else "–"
