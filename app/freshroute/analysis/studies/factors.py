"""The inputs that a what-if study can vary. Their names are part of the command line."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import partial
from typing import Any

from freshroute.model.data.by_product import Rows
from freshroute.model.data.calendar import step_of
from freshroute.model.data.case import Case
from freshroute.model.data.fields import fields_of
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.policies import Co2Limits
from freshroute.model.data.problems import InputError, Problem, suggestion
from freshroute.model.data.products import MOST_AGE, Line, Product
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Customer, Plant
from freshroute.model.data.trucks import Truck
from freshroute.model.editing.case_edits import remove_rows
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.validation.mistakes import MOST_TRIPS_PER_PERIOD
from freshroute.text.shown import amount
from freshroute.text.translation import tr

MOST_VALUES = 50
_MOST_MULTIPLE = 20  # so that 80 meant as a percentage, or a price meant as itself, is caught
_MOST_KG = 1e12
_COSTS = (
    "unit_cost",
    "setup_cost",
    "worker_cost",
    "holding_cost",
    "cost_per_km",
    "cost_per_trip",
    "cost_per_hour",
    "waiting_cost",
    "lateness_cost",
    "shortage_cost",
    "disposal_cost",
)
_CO2_LIMITS = {"production_co2": "production", "transport_co2": "transport", "trip_co2": "per_route"}
_LABELS = {
    field.name: tr(field.label)
    for record in (Product, Plant, Customer, Truck, Co2Limits)
    for field in fields_of(record)
}


class Scale(StrEnum):
    MULTIPLE = "multiple"  # 1 is the case as it stands
    COUNT = "count"
    SHARE = "share"
    KG = "kg"


@dataclass(frozen=True, slots=True, kw_only=True)
class Factor:
    """One input of one case. `present` is its value there, or None for a limit that is not set.

    `idle` says why varying it could change nothing, if that is so.
    """

    name: str
    label: str
    scale: Scale
    present: float | None
    case_at: Callable[[float], Case]
    least: float = 0
    most: float = _MOST_MULTIPLE
    idle: str = ""

    @property
    def in_percent(self) -> bool:
        return self.scale in (Scale.MULTIPLE, Scale.SHARE)

    def text(self, value: float) -> str:
        if self.in_percent:
            return f"{amount(100 * value)}%"
        return tr("{value} kg", value=amount(value)) if self.scale is Scale.KG else amount(value)


def factors_of(case: Case) -> list[Factor]:
    rates = {product.spoilage_rate for product in case.products}
    return [
        Factor(name="demand", label=tr("Demand"), scale=Scale.MULTIPLE, present=1, case_at=partial(_with_demand, case)),
        Factor(
            name="customers",
            label=tr("Number of customers"),
            scale=Scale.COUNT,
            present=len(case.customers),
            case_at=partial(_with_first_customers, case),
            least=1,
            most=len(case.customers),
        ),
        _fleet_factor(case, "fleet", tr("Number of trucks"), case.trucks),
        *(
            _fleet_factor(case, f"fleet:{truck.name}", tr("Trucks of type {truck}", truck=truck.name), [truck])
            for truck in case.trucks
        ),
        Factor(
            name="spoilage",
            label=tr("Spoilage rate"),
            scale=Scale.SHARE,
            present=min(rates) if len(rates) == 1 else None,
            case_at=lambda rate: case.with_rows("products", [replace(p, spoilage_rate=rate) for p in case.products]),
            most=1,
        ),
        *_shelf_life_factors(case),
        *_line_factors(case),
        *(_cost_factor(case, name) for name in _COSTS),
        *(_co2_factor(case, name, limit) for name, limit in _CO2_LIMITS.items()),
    ]


def factor_named(case: Case, name: str) -> Factor:
    factors = {factor.name: factor for factor in factors_of(case)}
    if name not in factors:
        raise InputError(
            tr(
                "'{name}' cannot be varied{hint} Choose from {choices}",
                name=name,
                hint=suggestion(name, factors) or ".",
                choices=", ".join(factors),
            )
        )
    return factors[name]


def checked_values(factor: Factor, values: Sequence[float]) -> list[float]:
    """The distinct values in rising order. Raises `InputError` with every one that the factor cannot take."""
    causes = [factor.idle] if factor.idle else [cause for value in values for cause in _value_problems(factor, value)]
    if not 1 <= len(set(values)) <= MOST_VALUES:
        causes.append(tr("needs from 1 to {limit} values, not {count}", limit=MOST_VALUES, count=len(set(values))))
    if causes:
        raise InputError(Problem(cause, field=factor.name) for cause in causes)
    return sorted({float(value) for value in values})


def suggested_range(factor: Factor, evaluation: Evaluation | None) -> tuple[float, float]:
    """Ends that show something: a CO2 limit matters only near what the plan emits."""
    present = factor.present or 0.0
    if factor.scale is Scale.KG:
        centre = (_emitted(factor, evaluation) if evaluation else 0.0) or present
        return _two_digits(0.9 * centre, math.floor), _two_digits(1.05 * centre, math.ceil)
    if factor.scale is Scale.SHARE:
        return 0.0, min(1.0, round(max(0.2, 2 * present), 2))
    if factor.name == "customers":
        return math.ceil(present / 5), present
    if factor.name.startswith("shelf_life"):
        return max(factor.least, present - 2), min(factor.most, present + 2)
    if factor.scale is Scale.COUNT:
        reach = 2 * max(1, round(present / 8))
        return max(min(1, present), present - reach), min(factor.most, present + reach)
    return (0.8, 1.2) if factor.name == "demand" else (0.5, 1.5)


def spread_values(factor: Factor, first: float, last: float, count: int) -> list[float]:
    """Evenly spaced values, and the present one if it lies among them."""
    low, high = sorted((first, last))
    digits = {Scale.COUNT: 0, Scale.KG: 1}.get(factor.scale, 4)
    values = {round(low + (high - low) * step / max(1, count - 1), digits) for step in range(count)}
    if factor.present is not None and low <= factor.present <= high:
        values = values - {round(factor.present, digits)} | {factor.present}
    return sorted(values)


def _value_problems(factor: Factor, value: float) -> Iterator[str]:
    if not factor.least <= value <= factor.most:
        hint = {
            Scale.MULTIPLE: tr("; it multiplies the case's own figures, so 1.2 means 20% more"),
            Scale.SHARE: tr("; 0.4 means 40%"),
        }.get(factor.scale, "")
        yield tr(
            "must be from {least} to {most}, not {value:g}{hint}",
            least=amount(factor.least),
            most=amount(factor.most),
            value=value,
            hint=hint,
        )
    elif factor.scale is Scale.COUNT and value != round(value):
        yield tr("must be a whole number, not {value:g}", value=value)


def _with_demand(case: Case, multiple: float) -> Case:
    """Whole demands stay whole. Each rounding is made up for in the next cell, so that the total is true."""
    owed = dict.fromkeys(case.products, 0.0)

    def scaled(units: float, product: Product) -> float:
        exact = units * multiple
        if not (product.whole_units and units == round(units) and exact):
            return exact
        whole = float(max(0, math.floor(exact + owed[product] + 0.5)))
        owed[product] += exact - whole
        return whole

    def demand(customer: Customer) -> Rows:
        rows = {p.name: tuple(units and scaled(units, p) for units in case.demand_of(customer, p)) for p in owed}
        return case.by_product(rows)

    return replace(case, customers=tuple(replace(customer, demand=demand(customer)) for customer in case.customers))


def _shelf_life_factors(case: Case) -> Iterator[Factor]:
    """Of each product that has one; and with several products, so many periods more for them all."""
    steps = {step_of(period) for period in case.periods}
    names = {"day": tr("days"), "week": tr("weeks"), "month": tr("months")}
    periods = names.get((len(steps) == 1 and steps.pop()) or "", tr("periods"))
    lives = {product.name: product.shelf_life for product in case.products if product.shelf_life}

    def case_at(names: Collection[str], present: int, value: float) -> Case:
        new = {name: lives[name] + int(value) - present for name in names}
        return case.with_rows("products", [replace(p, shelf_life=new.get(p.name, p.shelf_life)) for p in case.products])

    def factor(name: str, label: str, names: Collection[str], present: int) -> Factor:
        varied = [product for product in case.products if product.name in names]
        spare = min(lives[product.name] - product.ready_after - product.life_on_delivery for product in varied)
        return Factor(
            name=name,
            label=label,
            scale=Scale.COUNT,
            present=present,
            case_at=partial(case_at, names, present),
            least=present - max(0, spare),
            most=present + MOST_AGE - max(lives[name] for name in names),
        )

    if lives and case.other_products:
        yield factor("shelf_life", tr("Shelf life, {periods} more", periods=periods), lives, 0)
    for name, life in lives.items():
        if case.other_products:
            yield factor(
                f"shelf_life:{name}", tr("Shelf life of {name} ({periods})", name=name, periods=periods), [name], life
            )
        else:
            yield factor("shelf_life", tr("Shelf life ({periods})", periods=periods), [name], life)


def _line_factors(case: Case) -> Iterator[Factor]:
    def factor(name: str, label: str, varied: Collection[Line]) -> Factor:
        def case_at(multiple: float) -> Case:
            scaled = {line: replace(line, hours=tuple(hours * multiple for hours in line.hours)) for line in varied}
            return replace(case, lines=tuple(scaled.get(line, line) for line in case.lines))

        return Factor(name=name, label=label, scale=Scale.MULTIPLE, present=1, case_at=case_at)

    if case.lines:
        yield factor("line_hours", tr("Line hours"), case.lines)
    for line in case.lines if len(case.lines) > 1 else ():
        yield factor(f"line_hours:{line.name}", tr("Hours of {line}", line=line.name), [line])


def _with_first_customers(case: Case, count: float) -> Case:
    return remove_rows(Project(case=case), "customers", range(int(count), len(case.customers))).case


def _fleet_factor(case: Case, name: str, label: str, varied: Sequence[Truck]) -> Factor:
    def case_at(total: float) -> Case:
        counts = dict(zip(varied, _apportioned(int(total), [truck.count for truck in varied]), strict=True))
        return replace(case, trucks=tuple(_with_count(t, counts.get(t, t.count)) for t in case.trucks))

    most = MOST_TRIPS_PER_PERIOD // max(1, *(truck.trips_per_period for truck in varied))
    present = sum(truck.count for truck in varied)
    return Factor(name=name, label=label, scale=Scale.COUNT, present=present, case_at=case_at, most=most)


def _with_count(truck: Truck, count: int) -> Truck:
    """As many are off the road as before."""
    by_period = tuple(old._replace(trucks=max(0, old.trucks + count - truck.count)) for old in truck.by_period)
    return replace(truck, count=count, by_period=by_period)


def _apportioned(total: int, mix: Sequence[int]) -> list[int]:
    """Handed out one at a time (Sainte-Laguë), so that a larger fleet holds every truck of a smaller one."""
    weights, counts = mix if any(mix) else [1] * len(mix), [0] * len(mix)
    for _ in range(total):
        counts[max(range(len(mix)), key=lambda kind: weights[kind] / (counts[kind] + 0.5))] += 1
    return counts


def _cost_factor(case: Case, name: str) -> Factor:
    case_at = partial(_with_cost, case, name)
    never_paid = case_at(0) == case or (name == "worker_cost" and case.plant.units_per_worker is None)
    idle = (
        tr("the case charges no {labels}, so multiplying it changes nothing", labels=_LABELS[name].lower())
        if never_paid
        else ""
    )
    return Factor(name=name, label=_LABELS[name], scale=Scale.MULTIPLE, present=1, case_at=case_at, idle=idle)


def _with_cost(case: Case, name: str, multiple: float) -> Case:
    """Wherever the case states this cost, with its low and high values."""

    def scaled(record: Any) -> Any:
        for exceptions in ("by_period", "by_weekday"):
            if changes := getattr(record, exceptions, None):
                record = replace(record, **{exceptions: tuple(map(scaled, changes))})
        cost = getattr(record, name, None)
        return record if cost is None else replace(record, **{name: _times(cost, multiple)})

    return replace(
        case,
        plant=scaled(case.plant),
        product=scaled(case.product),
        other_products=tuple(map(scaled, case.other_products)),
        customers=tuple(map(scaled, case.customers)),
        trucks=tuple(map(scaled, case.trucks)),
    )


def _times(value: float | Fuzzy, multiple: float) -> float | Fuzzy:
    return Fuzzy(*(point * multiple for point in value)) if isinstance(value, Fuzzy) else value * multiple


def _co2_factor(case: Case, name: str, field: str) -> Factor:
    limit = getattr(case.co2_limits, field)

    def case_at(kg: float) -> Case:
        new: Any = kg
        if field == "production":
            shape = limit if limit and limit.likely else Fuzzy.crisp(1.0)
            new = Fuzzy(*(kg if point == shape.likely else point * (kg / shape.likely) for point in shape))
        return replace(case, co2_limits=replace(case.co2_limits, **{field: new}))

    if field == "production":
        idle = "" if any(period.co2_per_unit for period in case.periods) else tr("no period has CO2 per unit made")
    else:
        idle = "" if any(truck.co2_per_km for truck in case.trucks) else tr("no truck has CO2 per km")
    return Factor(
        name=name,
        label=_LABELS[field],
        scale=Scale.KG,
        present=limit.likely if isinstance(limit, Fuzzy) else limit,
        case_at=case_at,
        most=_MOST_KG,
        idle=idle and tr("{idle}, so the limit changes nothing", idle=idle),
    )


def _emitted(factor: Factor, evaluation: Evaluation) -> float:
    if factor.name == "trip_co2":
        return max((trip.co2 for trip in evaluation.trips), default=0.0)
    return evaluation.production_co2 if factor.name == "production_co2" else evaluation.transport_co2


def _two_digits(value: float, rounding: Callable[[float], int]) -> float:
    step = 10.0 ** (math.floor(math.log10(value)) - 1) if value else 1.0
    return rounding(value / step) * step
