"""When a batch was made and until when it keeps. A batch goes by the index of the period that made it."""

from datetime import date, timedelta

from freshroute.model.data.calendar import following_periods
from freshroute.model.data.case import Case
from freshroute.model.data.period import Period, shown_name
from freshroute.model.data.products import Product
from freshroute.text.shown_dates import short_day
from freshroute.text.translation import plural


def names_goods(case: Case) -> bool:
    """Whether a quantity alone does not say what is delivered."""
    return bool(case.other_products or case.product.shelf_life or case.product.size != 1)


def has_batches(case: Case) -> bool:
    return any(product.shelf_life for product in case.products)


class BatchDates:
    """Gives dates where the periods have them, and else the periods' names; None for a product that keeps."""

    def __init__(self, case: Case) -> None:
        self._first = case.periods[0]
        longest = max(product.shelf_life or 0 for product in case.products)
        self._periods: tuple[Period, ...] = (*case.periods, *following_periods(case.periods, longest))

    def made(self, product: Product, batch: int) -> date | str | None:
        if not product.shelf_life:
            return None
        if self._first.days == 1:
            return self._last_day(batch)
        return shown_name(self._periods[batch]) if batch >= 0 else self._before(batch)

    def best_before(self, product: Product, batch: int) -> date | str | None:
        """The last day of the last period in which it can be used."""
        return self._last_day(batch + product.shelf_life - 1) if product.shelf_life else None

    def _last_day(self, index: int) -> date | str:
        if index >= 0:
            return self._periods[index].end or shown_name(self._periods[index])
        start, days = self._first.start, self._first.days
        return start + timedelta((index + 1) * days - 1) if start and days else self._before(index)

    def _before(self, index: int) -> str:
        return plural("before {period}", "{count} periods before {period}", -index, period=shown_name(self._first))


def batch_text(when: date | str | None, *, year: bool = False) -> str:
    return short_day(when, year=year) if isinstance(when, date) else when or ""
