"""A plan's headline figures, for the tables that have a row for each plan."""

from collections.abc import Callable
from typing import Generic, TypeVar

from freshroute.model.evaluation.results import Evaluation
from freshroute.ui.look import formats
from freshroute.ui.look.plan_text import freshness_text
from freshroute.ui.look.translation import translate
from freshroute.ui.widgets.rows_table import RowsColumn

R = TypeVar("R")


def total_co2(evaluation: Evaluation) -> float:
    return evaluation.production_co2 + evaluation.transport_co2


class FigureColumns(Generic[R]):
    """A row for which `evaluation_of` finds nothing has empty cells."""

    def __init__(self, evaluation_of: Callable[[R], Evaluation | None]) -> None:
        self._evaluation_of = evaluation_of

    def figure(self, title: str, text: Callable[[Evaluation], str], width: float = 1.0) -> RowsColumn[R]:
        return RowsColumn(title, lambda row: text(found) if (found := self._evaluation_of(row)) else "", width=width)

    def freshness(self, *, with_sum: bool = False) -> list[RowsColumn[R]]:
        average = self.figure(translate("studies", "Freshness"), freshness_text)
        total = self.figure(translate("studies", "Freshness sum"), lambda e: formats.number(e.site_freshness, 2), 1.2)
        return [average, total] if with_sum else [average]

    def co2(self) -> RowsColumn[R]:
        return self.figure(translate("studies", "CO2 (kg)"), lambda e: formats.number(total_co2(e), 0))

    def trips(self, width: float = 0.7) -> RowsColumn[R]:
        return self.figure(translate("studies", "Trips"), lambda e: formats.number(len(e.trips)), width)
