"""What there is to say about one day, in lines that each lead to the page with the rest."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from freshroute.analysis.repair import worth_repairing
from freshroute.model.comparison.orders import OrderChange, order_changes
from freshroute.model.comparison.plans import DeliveryDifference, compare_plans
from freshroute.model.data.case import Case
from freshroute.model.data.problems import InputError
from freshroute.model.data.project import Project
from freshroute.model.editing.lateness import has_windows
from freshroute.model.editing.next_month.estimated_demand import estimated_cells, with_estimates
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.results import Evaluation, Trip
from freshroute.model.evaluation.rules import TOLERANCE, Rule
from freshroute.text.translation import plural, tr
from freshroute.ui.inputs.catalogue import pages_with_assumptions
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import quantity, trip_title
from freshroute.ui.results.changes.comparison import change_details, change_text
from freshroute.ui.state import days
from freshroute.ui.state.days import Day
from freshroute.ui.state.earlier_plans import earlier_plans

_MOST_LISTED = 6
_DAYS_OF_WARNING = 7


class Place(Enum):
    PROBLEMS = auto()
    GUESSES = auto()
    WINDOWS = auto()
    DEMAND = auto()
    VEHICLES = auto()
    TRIPS = auto()
    STOCK = auto()
    SUMMARY = auto()
    CHANGES = auto()
    REPRINTS = auto()
    ROLL_FORWARD = auto()


class Line(NamedTuple):
    """One without an icon is a heading."""

    text: str
    icon: str = ""
    tone: theme.Tone | None = None
    place: Place | None = None
    period: int | None = None
    site: int | None = None
    route: int | None = None
    product: str = ""


class Findings(NamedTuple):
    """The slow part, which holds for all days. `deliveries` is None where there is no earlier plan."""

    project: Project
    evaluation: Evaluation | None
    wanted: Sequence[Sequence[float]] = ()  # room, by customer and period
    estimated: frozenset[int] = frozenset()  # periods
    orders: Sequence[OrderChange] = ()
    guessed: Sequence[str] = ()  # titles of input pages
    repairable: bool = False
    deliveries: Sequence[DeliveryDifference] | None = None


def find(project: Project, evaluation: Evaluation | None) -> Findings:
    """For inputs without mistakes."""
    case, earlier = project.case, project.last_in_date
    found = Findings(
        project,
        evaluation,
        [case.room_wanted(customer) for customer in case.customers],
        frozenset(period for _, period in estimated_cells(case)),
        () if earlier is None else order_changes(earlier[0], case),
        list(pages_with_assumptions(with_estimates(case, ()))),
        evaluation is not None and worth_repairing(evaluation),
    )
    if evaluation is None or project.plan_outdated or not (before := list(earlier_plans(project).values())):
        return found
    try:
        return found._replace(deliveries=compare_plans(case, evaluate(case, before[0]), case, evaluation).deliveries)
    except InputError:
        return found


def trips_of(found: Findings, day: Day) -> list[Trip]:
    trips = () if found.evaluation is None else found.evaluation.trips
    return sorted(filter(day.has, trips), key=lambda trip: (trip.departure, trip.number))


def briefing(found: Findings, day: Day) -> list[Line]:
    attention = [*_broken_rules(found, day), *_upsets(found, day), *_reminders(found, day)]
    if not attention and found.evaluation is not None and not found.project.plan_outdated:
        attention = [Line(tr("Nothing."), "check-circle-outline", "good")]
    sections = {
        tr("Needs attention"): attention,
        tr("Orders that changed"): _order_lines(found, day),
        tr("What changed in the plan"): _delivery_lines(found, day),
        tr("Trips"): [_trip_line(found.project.case, trip) for trip in trips_of(found, day)],
        tr("Orders"): _orders_of(found, day) if found.evaluation is None else [],
    }
    return [line for title, lines in sections.items() if lines for line in (Line(title), *lines)]


def _first_few(lines: Sequence[Line], count: int, place: Place) -> list[Line]:
    if (more := count - _MOST_LISTED) <= 0:
        return list(lines)
    return [
        *lines[:_MOST_LISTED],
        Line(plural("and {count:,} more", "and {count:,} more", more), "dots-horizontal", "muted", place),
    ]


def _broken_rules(found: Findings, day: Day) -> list[Line]:
    """Of all days, since the plan cannot be driven with any of them; this day's first."""
    if found.project.plan_outdated and found.evaluation is not None and not found.repairable:
        return [
            Line(tr("Much of the demand has no plan yet. Bring in the orders, then plan again."), "history", "warning")
        ]
    causes = sorted(found.evaluation.causes if found.evaluation else (), key=lambda rule: rule.period != day.period)
    lines = [
        Line(
            str(rule),
            "alert-circle-outline",
            "error",
            Place.TRIPS if rule.route is not None else Place.SUMMARY if rule.site is None else Place.STOCK,
            rule.period,
            rule.site,
            rule.route,
        )
        for rule in causes[:_MOST_LISTED]
    ]
    return _first_few(lines, len(causes), Place.SUMMARY)


def _upsets(found: Findings, day: Day) -> list[Line]:
    """What a plan may do at a price: arrive late, and leave a customer short."""
    if (evaluation := found.evaluation) is None or (found.project.plan_outdated and not found.repairable):
        return []
    case, lines = found.project.case, []
    for trip in trips_of(found, day):
        for visit in (visit for visit in trip.visits if visit.late_by):
            text = tr(
                "Trip {trip} reaches {customer} {time} late.",
                trip=trip.number,
                customer=formats.isolated(visit.customer),
                time=formats.duration(visit.late_by),
            )
            lines.append(Line(text, "clock-alert-outline", "warning", Place.TRIPS, day.period, visit.site, trip.route))
    said = {rule.site for rule in evaluation.broken if rule.rule is Rule.SHORTAGE}
    for site, customer in enumerate(case.customers, 1):
        if (short := evaluation.stock[site][day.period].short) > TOLERANCE and site not in said:
            text = tr(
                "{customer} is {amount} short.", customer=formats.isolated(customer.name), amount=quantity(short, case)
            )
            lines.append(Line(text, "package-variant-remove", "warning", Place.STOCK, day.period, site))
    return _first_few(lines, len(lines), lines[-1].place or Place.TRIPS) if lines else []


def _reminders(found: Findings, day: Day) -> Iterator[Line]:
    case = found.project.case
    if day.period in found.estimated:
        text = tr("Some of these orders are estimates. Import or type the real ones.")
        yield Line(text, "help-circle-outline", "assumed", Place.DEMAND, day.period)
    if found.guessed:
        text = tr("Check the shaded values, which are guesses, under {pages}.", pages=", ".join(found.guessed))
        yield Line(text, "help-circle-outline", "assumed", Place.GUESSES)
    if (
        has_windows(case)
        and not any(c.service_hours for c in case.customers)
        and not any(t.unloading_rate for t in case.trucks)
    ):
        text = tr("Stops take no time in this plan. Type the time at each stop.")
        yield Line(text, "clock-outline", "assumed", Place.WINDOWS)
    for truck in case.trucks:
        for name in truck.vehicles_off(case.periods[day.period].name):
            text = tr("{vehicle} is off the road.", vehicle=formats.isolated(name))
            yield Line(text, "wrench-outline", "muted", Place.VEHICLES, day.period)
    first, last = case.periods[0].start, case.periods[-1].end
    if (
        first
        and last
        and first <= days.today()
        and (left := (last - days.today()).days) < min(_DAYS_OF_WARNING, (last - first).days // 2)
    ):
        if left < 0:
            text = tr("The last day of this plan was {day}. Roll forward to plan the next ones.", day=formats.day(last))
        else:
            text = tr("This plan ends on {day}. Roll forward to plan the days after it.", day=formats.day(last))
        yield Line(text, "calendar-arrow-right", "warning", Place.ROLL_FORWARD)


def _orders_of(found: Findings, day: Day) -> list[Line]:
    case = found.project.case
    return [
        Line(
            f"{formats.isolated(customer.name)} · {quantity(row[day.period], case)}",
            "cart-outline",
            None,
            Place.DEMAND,
            day.period,
            site,
        )
        for site, (customer, row) in enumerate(zip(case.customers, found.wanted, strict=True), 1)
        if row[day.period]
    ]


def _order_lines(found: Findings, day: Day) -> list[Line]:
    case = found.project.case

    def line(change: OrderChange) -> Line:
        names = (case.periods[change.period].name, case.customers[change.customer].name, change.product)
        what = " · ".join(map(formats.isolated, names if case.other_products else names[:2]))
        text = f"{what}: {formats.number(change.before)} → {formats.number(change.after)}"
        return Line(text, "cart-outline", None, Place.DEMAND, change.period, change.customer + 1, None, change.product)

    open_changes = (change for change in found.orders if change.period >= day.period or found.project.plan_outdated)
    changes = sorted(open_changes, key=lambda change: (change.period < day.period, change.period))
    return _first_few([line(change) for change in changes[:_MOST_LISTED]], len(changes), Place.DEMAND)


def _delivery_lines(found: Findings, day: Day) -> list[Line]:
    if found.deliveries is None:
        return []
    case = found.project.case
    sites = {customer.name: site for site, customer in enumerate(case.customers, 1)}

    def line(row: DeliveryDifference) -> Line:
        parts = (formats.isolated(row.customer), change_text(row.change), change_details(row))
        return Line(
            " · ".join(filter(None, parts)), "compare-horizontal", None, Place.TRIPS, day.period, sites[row.customer]
        )

    def is_of_the_day(row: DeliveryDifference) -> bool:
        dates = (*row.dates[0], *row.dates[1])
        return row.period == case.periods[day.period].name and (day.date is None or not dates or day.date in dates)

    ahead = {period.name for period in case.periods[day.period :]}
    if found.deliveries and not any(row.period in ahead for row in found.deliveries):
        return []  # old news
    own = list(filter(is_of_the_day, found.deliveries))
    lines = _first_few([line(row) for row in own[:_MOST_LISTED]], len(own), Place.CHANGES)
    if not own:
        lines.append(Line(tr("None of these deliveries changed."), "check-circle-outline", "good"))
    if others := len(found.deliveries) - len(own):
        text = plural(
            "{count:,} delivery changed at another time.", "{count:,} deliveries changed at other times.", others
        )
        lines.append(Line(text, "compare-horizontal", "muted", Place.CHANGES))
    if found.deliveries:
        lines.append(Line(tr("See which sheets to print again"), "printer-outline", "accent", Place.REPRINTS))
    return lines


def _trip_line(case: Case, trip: Trip) -> Line:
    times = f"{formats.clock(trip.departure)}–{formats.clock(trip.return_time)}"
    stops = plural("{count:,} stop", "{count:,} stops", len(trip.visits))
    return Line(
        f"{times}  {trip_title(trip, case)} · {stops}",
        "truck-outline",
        None,
        Place.TRIPS,
        trip.period,
        None,
        trip.route,
    )
