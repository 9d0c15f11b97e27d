"""A plan's trips, quantities and changes as text, and a quantity read from text."""

from freshroute.model.data.case import Case
from freshroute.model.data.products import Product
from freshroute.model.data.sites import Window
from freshroute.model.evaluation.results import Break, Evaluation, Load, Trip, Visit
from freshroute.reports.trip_facts import dispatch_words
from freshroute.text.numbers import LARGEST_NUMBER
from freshroute.text.shown import freshness_points
from freshroute.text.translation import tr
from freshroute.ui.look import formats
from freshroute.ui.look.translation import translate


def trip_name(trip: Trip) -> str:
    return tr("Trip {number}", number=trip.number)


def truck_text(trip: Trip, case: Case) -> str:
    """The type of truck, then whichever the trip has of a date, a plate and a driver."""
    return " · ".join(map(formats.isolated, (trip.truck, *dispatch_words(case, trip))))


def trip_title(trip: Trip, case: Case) -> str:
    return f"{trip_name(trip)} · {truck_text(trip, case)}"


def goods_text(visit: Visit) -> str:
    units: dict[str, float] = {}
    for name, amount, _ in visit.goods:
        units[name] = units.get(name, 0.0) + amount
    return " · ".join(f"{formats.number(amount)} {formats.isolated(name)}" for name, amount in units.items() if amount)


def pause_times(pause: Load | Break) -> tuple[float, float]:
    return (pause.start, pause.end) if isinstance(pause, Break) else (pause.arrival, pause.leaving)


def pause_name(pause: Load | Break) -> str:
    return translate("results", "Break") if isinstance(pause, Break) else translate("results", "Reload at the plant")


def unit_of(product: Product, case: Case) -> str:
    return product.unit or (formats.unit_text("{unit}", case) if product.size == 1 else translate("formats", "units"))


def window_text(window: Window | None) -> str:
    if window is None:
        return translate("results", "any time")
    return f"{formats.clock(window.opens)}–{formats.clock(window.closes)}"


def punctuality(visit: Visit) -> str:
    """How late the truck is, or how long it waits; nothing when it is on time."""
    if late := visit.late_by:
        return tr("{late} late", late=formats.duration(late))
    if round(visit.waiting * 60):
        return tr("waits {waiting}", waiting=formats.duration(visit.waiting))
    return ""


def late_stops_text(evaluation: Evaluation, late: int) -> str:
    stops = sum(len(trip.visits) for trip in evaluation.trips)
    return tr("Late stops: {late} of {stops}", late=formats.number(late), stops=formats.number(stops))


def freshness_text(evaluation: Evaluation) -> str:
    """Always the average, whichever measure the case plans by."""
    return formats.percent(evaluation.volume_freshness, 1)


def freshness_change(change: float) -> str:
    """Such as "+2.5 points"; empty if too small to show."""
    size = freshness_points(change, formats.number)
    return size and signed(size, change)


def quantity(value: float, case: Case) -> str:
    return f"{formats.number(value)} {formats.isolated(formats.unit_text('{unit}', case))}"


def amount_or_blank(value: float) -> str:
    """Zeros are left out, so that the eye finds the rest."""
    return formats.trimmed(value, 1) if abs(value) >= 0.05 else ""


def signed(text: str, value: float) -> str:
    """`text` shows the size of a change."""
    return ("+" if value > 0 else "-" if value < 0 else "") + text


def cost_change(change: float, case: Case) -> str:
    change = round(change, 2)
    return signed(formats.money(abs(change), case.currency), change)


def parse_quantity(text: str) -> float:
    if not text.strip():
        raise ValueError(translate("results", "a quantity is needed"))
    value = formats.parse_number(text)
    if not 0 <= value <= LARGEST_NUMBER:
        cause = translate("results", "a quantity must lie between 0 and {largest_number}")
        raise ValueError(cause.format(largest_number=formats.number(LARGEST_NUMBER)))
    return value


def share_text(share: float) -> str:
    """The size of a change, with a second decimal where the first would hide it."""
    return formats.percent(abs(share), 2 if abs(share) < 0.001 else 1)


def time_limit_text(seconds: int) -> str:
    return tr("{seconds} s", seconds=seconds) if seconds < 60 else formats.duration(seconds / 3600)


def whole(value: float) -> str:
    return formats.number(value, 0)
