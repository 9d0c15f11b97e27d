"""Decides from a whole column whether 03/04/2027 has the day or the month first."""

from collections.abc import Iterable
from dataclasses import replace

from babel.dates import format_date

from freshroute.files.importing.choices import DateOrder
from freshroute.files.importing.readers.grid import Place
from freshroute.files.importing.reading import Answer, Reading
from freshroute.files.importing.terms import term
from freshroute.text.cells import Cell, quoted
from freshroute.text.dates import Meanings
from freshroute.text.languages import current_language
from freshroute.text.translation import either, tr

_ORDERS: tuple[DateOrder, ...] = ("day-first", "month-first")
_FLAGS = tr("--dates day-first or --dates month-first")


def date_order(reading: Reading, cells: Iterable[tuple[Cell, Place, Meanings]], monthly: bool) -> DateOrder | None:
    """None if it does not matter, or has been asked."""
    proofs: dict[DateOrder, tuple[str, Place]] = {}
    doubtful, days = [], set()
    for cell, place, (day_first, month_first) in cells:
        if day_first and month_first and day_first != month_first:
            doubtful.append((quoted(cell), place, {"day-first": day_first, "month-first": month_first}))
        elif day_first and day_first == month_first:
            days.add(day_first.day or 1)
        elif day_first != month_first:
            proofs.setdefault("day-first" if day_first else "month-first", (quoted(cell), place))
    chosen = reading.choices.dates
    choosing = {order: replace(reading.choices, dates=order) for order in _ORDERS}
    if chosen and proofs and chosen not in proofs:
        order, (text, place) = proofs.popitem()
        reading.ask(
            place,
            tr("{text} is not a {order} date", text=text, order=term(chosen)),
            [Answer(tr("Read dates {order}", order=term(order)), choosing[order])],
            _FLAGS,
        )
    elif chosen or len(proofs) == 1:
        return chosen or next(iter(proofs))
    elif proofs:
        text, place = proofs["month-first"]
        cause = tr(
            "the dates are mixed: {text} is month-first, but {other} is day-first",
            text=text,
            other=proofs["day-first"][0],
        )
        reading.ask(
            place,
            cause,
            [Answer(tr("Where in doubt, {order}", order=term(order)), choosing[order]) for order in _ORDERS],
            _FLAGS,
        )
    elif doubtful:
        text, place, whens = doubtful[0]
        for order in _ORDERS:
            read = [both[order] for _, _, both in doubtful]
            if monthly and days | {when.day for when in read} == {1} and len({when.month for when in read}) > 2:
                reading.note(
                    tr(
                        "Dates such as {text} were read {order}, as the first days of months.",
                        text=text,
                        order=term(order),
                    )
                )
                return order
        spelt = {
            order: format_date(whens[order].date, "d MMMM y", locale=current_language().locale) for order in _ORDERS
        }
        answers = [Answer(f"{spelt[order]} ({order})", choosing[order]) for order in _ORDERS]
        reading.ask(
            place,
            tr("the date {text} is ambiguous: {dates}?", text=text, dates=either(spelt.values())),
            answers,
            _FLAGS,
        )
    return None
