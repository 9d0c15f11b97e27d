"""Holds imported demand against what is known: the demand that the case had, and what its fleet can carry."""

import numpy as np
from numpy.typing import NDArray

from freshroute.files.importing.reading import Reading
from freshroute.model.data.case import Case
from freshroute.model.editing.product_edits import demand_array
from freshroute.text.shown import amount
from freshroute.text.translation import tr

_ODD_TIMES = 3.0


def warn_if_implausible(reading: Reading, before: Case, read: NDArray[np.float64]) -> None:
    """`read` is the file's demand by customer, product and period."""
    _against_earlier_demand(reading, before, read)
    _against_the_fleet(reading, np.flatnonzero(read.any(axis=(0, 1))))


def _against_earlier_demand(reading: Reading, before: Case, read: NDArray[np.float64]) -> None:
    """By the usual order of the same customers, as the file may have more or fewer of them, and of the periods."""
    old = demand_array(before)
    for index, product in enumerate(reading.case.products):
        both = old[:, index].any(axis=1) & read[:, index].any(axis=1)
        if not both.any() or reading.choices.mode == "add":
            continue
        then, now = (
            float((rows.sum(axis=1) / (rows > 0).sum(axis=1)).mean()) for rows in (old[both, index], read[both, index])
        )
        if not 1 / _ODD_TIMES < now / then < _ODD_TIMES:
            if reading.case.other_products:
                reading.warn(
                    tr(
                        "Check the unit and the column: a customer's demand of {product} in a period "
                        "is {now} on average, where the case had {then}.",
                        product=product.name,
                        now=amount(now),
                        then=amount(then),
                    )
                )
            else:
                reading.warn(
                    tr(
                        "Check the unit and the column: a customer's demand in a period is "
                        "{now} on average, where the case had {then}.",
                        now=amount(now),
                        then=amount(then),
                    )
                )


def _against_the_fleet(reading: Reading, periods: NDArray[np.intp]) -> None:
    case = reading.case
    if not case.trucks or not periods.size or (reading.is_new_case and case.is_assumed("trucks", "capacity")):
        return
    room = np.array([product.size for product in case.products]) @ demand_array(case).sum(axis=0)
    days = [max(1, period.days or 1) if reading.is_new_case else 1 for period in case.periods]
    carried = np.array(
        [
            sum(case.most_trips(truck, period) * (1 + truck.reloads) * truck.capacity for truck in case.trucks)
            for period in case.periods
        ]
    ) * np.array(days)
    unit = case.unit or tr("units")
    # Customers who keep stock can be served ahead, so only all periods together must fit.
    is_daily = all(each.as_ordered for each in case.customers) or (reading.is_new_case and max(days) == 1)
    worst = int(periods[np.argmax((room - carried)[periods])])
    if is_daily and room[worst] > carried[worst]:
        wanted, most, when = room[worst], carried[worst], case.periods[worst].name
    elif room.sum() > carried.sum():
        wanted, most, when = room.sum(), carried.sum(), None
    else:
        return
    if when is None:
        reading.warn(
            tr(
                "Check the unit and the fleet: {wanted} {unit} are wanted in all, and the trucks carry {most}.",
                wanted=amount(wanted),
                unit=unit,
                most=amount(most),
            )
        )
    else:
        reading.warn(
            tr(
                "Check the unit and the fleet: {wanted} {unit} are wanted in {when}, and the trucks carry {most}.",
                wanted=amount(wanted),
                unit=unit,
                when=when,
                most=amount(most),
            )
        )
