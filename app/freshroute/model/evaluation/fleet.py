"""The rules on how many trucks are out, and on dates and vehicles."""

from collections import Counter
from collections.abc import Sequence

from freshroute.model.data.case import Case
from freshroute.model.evaluation.results import Trip
from freshroute.model.evaluation.rules import BrokenRule, Checkpoint, Rule
from freshroute.text.translation import marked, marked_plural

_ONE_A_DAY = marked_plural(
    "{value} trip by {truck}, but the limit is {limit}, as a truck drives one trip a day",
    "{value} trips by {truck}, but the limit is {limit}, as a truck drives one trip a day",
)
_NO_DAY = marked_plural(
    "{value} trip by {truck}, but the limit is {limit}, as the plant sends out no truck then",
    "{value} trips by {truck}, but the limit is {limit}, as the plant sends out no truck then",
)


def check_fleet(case: Case, trips: Sequence[Trip], found: list[BrokenRule]) -> None:
    truck_of = {truck.name: truck for truck in case.trucks}
    for (index, name), count in Counter((trip.period, trip.truck) for trip in trips).items():
        truck, period = truck_of[name], case.periods[index]
        each = case.trips_each(truck, period)
        wording = (_ONE_A_DAY if each else _NO_DAY) if each < truck.trips_per_period else ""
        Checkpoint(case, found, index, truck=name).at_most(Rule.FLEET, count, case.most_trips(truck, period), wording)
    out: Counter[tuple[object, ...]] = Counter()
    for trip in trips:
        if (day := trip.date) is None:
            continue
        period, count = case.periods[trip.period], truck_of[trip.truck].count_in(case.periods[trip.period])
        here = Checkpoint(case, found, trip.period, None, trip.route, trip.number, trip.truck)
        out.update([(day, trip.truck), (day, trip.truck, trip.vehicle)])
        if not (period.start or day) <= day <= (period.end or day):
            here.report(Rule.DATE, wording=marked("its date, {day}, lies outside the period"), day=day)
        elif period.days == 1 and out[day, trip.truck] > case.most_trips(truck_of[trip.truck], period):
            continue  # the fleet's count has said so
        elif not case.plant.works_on(day):
            here.report(Rule.DATE, wording=marked("the plant sends out no truck on {day}"), day=day)
        elif out[day, trip.truck] > count:
            here.report(Rule.VEHICLE, out[day, trip.truck], count, marked("no {truck} is free on {day}"), day)
        elif trip.vehicle in truck_of[trip.truck].vehicles_off(period.name):
            here.report(Rule.VEHICLE, wording=marked("its vehicle is off the road on {day}"), day=day)
        elif trip.vehicle and out[day, trip.truck, trip.vehicle] > 1:
            here.report(Rule.VEHICLE, wording=marked("its vehicle already has a trip on {day}"), day=day)
