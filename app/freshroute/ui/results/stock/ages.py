"""A site's stock of one product, split by age for the chart."""

import math

import numpy as np
from PySide6.QtGui import QColor

from freshroute.model.data.case import Case
from freshroute.model.evaluation.rules import TOLERANCE
from freshroute.model.evaluation.stock import ProductFlow
from freshroute.reports.workbooks.columns import is_daily
from freshroute.ui.look.translation import translate
from freshroute.ui.widgets.charts.chart import Key
from freshroute.ui.widgets.charts.period_chart import Series

_FRESH_TO_OLD = ("#009E73", "#56B4E9", "#0072B2", "#E69F00", "#D55E00")


def age_series(case: Case, flow: ProductFlow, site: int) -> list[Series]:
    """What is left at each period's end, in a few bands of age with the oldest first."""
    closing = [table[site] for table in flow.closing_by_age()]
    ages = 1 + max((int(np.flatnonzero(row > TOLERANCE).max(initial=0)) for row in closing), default=0)
    step, series = math.ceil(ages / len(_FRESH_TO_OLD)), []
    wording = translate("results", "{first} d old") if is_daily(case) else translate("results", "Age {first}")
    for colour, first in zip(_FRESH_TO_OLD, range(0, ages, step), strict=False):
        last = min(first + step, ages) - 1
        key = Key(wording.format(first=first if first == last else f"{first}–{last}"), QColor(colour), "bar")
        series.append(Series(key, [float(row[first : last + 1].sum()) for row in closing]))
    return series[::-1]
