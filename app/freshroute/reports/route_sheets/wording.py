"""The words and figures that several kinds of sheet share."""

from collections.abc import Sequence

from freshroute.model.data.case import Case
from freshroute.model.data.period import shown_name
from freshroute.model.data.plan import Goods
from freshroute.model.data.products import Product
from freshroute.model.evaluation.results import Trip
from freshroute.model.evaluation.rules import BrokenRule, reworded
from freshroute.reports.batch_dates import BatchDates, batch_text, has_batches
from freshroute.reports.route_sheets.flow import PrintedColumn
from freshroute.reports.route_sheets.sheet import Block, Paragraph, Space
from freshroute.reports.route_sheets.text import SMALL, isolated, side_by_side
from freshroute.text.shown import amount, and_more, own_digits
from freshroute.text.shown_dates import day_in_figures, day_text
from freshroute.text.translation import figure, tr

_MOST_RULES_LISTED = 6


class Wording:
    def __init__(self, case: Case) -> None:
        self.case, self._dates = case, BatchDates(case)
        self._unit = tr("units") if case.unit == "units" else case.unit
        self.products = {product.name: product for product in case.products}
        self._order = {name: index for index, name in enumerate(self.products)}
        self.weighs = any(product.weight for product in case.products)
        titles = (tr("Batch"), tr("Best before")) if has_batches(case) else ()
        self.batch_columns = [PrintedColumn(title, "left") for title in titles]

    def subtitle(self, period: int | None = None) -> str:
        """With a period, its dates come first."""
        ends = () if period is None else (self.case.periods[period].start, self.case.periods[period].end)
        days = list(dict.fromkeys(day_in_figures(day) for day in ends if day))
        dates = tr("{first} to {last}", first=days[0], last=days[1]) if len(days) > 1 else "".join(days)
        parts = (dates, isolated(self.case.name), tr("Plant: {name}", name=isolated(self.case.plant.name)))
        return side_by_side(parts)

    def when(self, trip: Trip) -> str:
        return day_text(trip.date) if trip.date else shown_name(self.case.periods[trip.period])

    def phone(self, number: str) -> str:
        kept_in_order = number if number.isascii() else f"\u2066{number}\u2069"
        return tr("Tel. {number}", number=kept_in_order) if number else ""

    def with_unit(self, label: str) -> str:
        return f"{label} ({isolated(self._unit)})" if self._unit else label

    def units(self, product: Product, quantity: float) -> str:
        unit = product.unit or (self._unit if product.size == 1 else "")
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
        texts = [tr("Broken rule: {rule}", rule=self._with_names_isolated(rule)) for rule in rules[:_MOST_RULES_LISTED]]
        if len(rules) > _MOST_RULES_LISTED:
            texts.append(and_more(len(rules) - _MOST_RULES_LISTED))
        return [*(Paragraph(text, SMALL) for text in texts), Space(6)] if rules else []

    def _with_names_isolated(self, rule: BrokenRule) -> str:
        site = self.case.sites[rule.site].name if rule.site else ""
        period = "" if rule.period is None else self.case.periods[rule.period].name
        return reworded(rule).replace(site, isolated(site)).replace(period, isolated(period), 1)


def km_text(km: float) -> str:
    return figure(km, ",.0f") if km >= 10 else amount(round(km, 1))


def kg_text(weight: float) -> str:
    return amount(round(weight, 1))


def stock_text(units: float) -> str:
    return amount(round(units, 1) + 0.0)  # adding zero turns -0.0 into 0.0


def hours_text(hours: float) -> str:
    minutes = round(hours * 60)
    return own_digits(f"{minutes // 60}:{minutes % 60:02}") if minutes else "–"
