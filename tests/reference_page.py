"""Writes the parts of docs/reference that follow from the code: python -m tests.reference_page"""

import inspect
import json
import re
from pathlib import Path

import freshroute
from freshroute.files.disk import MOST_BYTES
from freshroute.files.json.on_disk import MOST_LISTS, MOST_VALUES
from freshroute.files.json.scenarios import MOST_SCENARIOS
from freshroute.files.json.values import to_json
from freshroute.model.data.case import ROW_TABLES, SINGLE_TABLES, Case
from freshroute.model.data.fields import SMALLEST_DIVISOR, Kind, fields_of
from freshroute.model.data.problems import MOST_PROBLEMS
from freshroute.model.data.products import MOST_AGE
from freshroute.model.data.sites import PeriodChange
from freshroute.model.validation.mistakes import (
    MOST_DEMAND_FIGURES,
    MOST_ROWS,
    MOST_STOPS,
    MOST_TRIPS,
    MOST_TRIPS_PER_PERIOD,
)
from freshroute.text.numbers import LARGEST_NUMBER

REFERENCE = Path(__file__).resolve().parents[1] / "docs" / "reference"
KINDS = {
    Kind.WEEKDAYS: "weekdays",
    Kind.DATES: "list of dates",
    Kind.NAMES: "list of names",
    Kind.INTEGER: "whole number",
    Kind.FLAG: "true or false",
    Kind.VISITS: 'whole number or `"by_demand"`',
}


def table(header, rows):
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


def holds(field):
    if field.choices:
        return " or ".join(f'`"{word}"`' for word, _ in field.choices)
    kind = KINDS.get(field.kind, field.kind.name.lower())
    if field.most < LARGEST_NUMBER:
        kind += f" from {field.least:g} to {field.most:g}"
    unit = field.unit.format(unit="units", currency="money")
    return kind + " above 0" * field.positive + f", in {unit}" * bool(unit)


def default(field):
    if field.required:
        return "required"
    if field.name == "latest_departure":
        return "the earliest"
    return f"`{json.dumps(to_json(field.default))}`"


def fields():
    sections = {"The top level": Case}
    sections |= {f"`{name}`": record for name, record in (ROW_TABLES | SINGLE_TABLES).items()}
    sections["A customer's `by_period` and `by_weekday`"] = PeriodChange
    parts = []
    for title, record in sections.items():
        rows = [
            [
                f"`{f.name}`",
                f.label,
                holds(f),
                default(f),
                f.help + f" Null: {f.blank}." * f.nullable + " Format 2." * (f.since > 1),
            ]
            for f in fields_of(record)
            if record is not PeriodChange
            or f.name not in ("period", "any_time", "opened")  # a file has no keys for these
        ]
        if record is PeriodChange:
            rows = [[*row[:3], "as usual", row[4].replace("as usual", "none")] for row in rows]
        parts += [f"## {title}", table(["Key", "In the window", "Holds", "Default", "Meaning"], rows)]
    return "\n\n".join(parts)


def signature(name):
    found = inspect.signature(getattr(freshroute, name))
    parameters = [
        parameter.replace(annotation=parameter.empty, default=... if callable(parameter.default) else parameter.default)
        if parameter.default is not parameter.empty
        else parameter.replace(annotation=parameter.empty)
        for parameter in found.parameters.values()
    ]
    line = name + re.sub(r"(\w+\.)+(?=[A-Z])", "", str(found.replace(parameters=parameters))).replace("Ellipsis", "...")
    return re.sub(r"(.{70,100},) (?=.{20})", "\\1\n" + " " * (len(name) + 1), line)


def signatures():
    names = [name for name in freshroute.__all__ if inspect.isfunction(getattr(freshroute, name))]
    return "\n".join(["```", *map(signature, names), "```"])


def limits():
    rows = [
        ["Customers", f"{MOST_ROWS['customers']:,}"],
        ["Periods", f"{MOST_ROWS['periods']:,}"],
        ["Products", f"{MOST_ROWS['products']:,}, on {MOST_ROWS['lines']:,} lines"],
        ["Customers times periods times products", f"{MOST_DEMAND_FIGURES:,}"],
        ["Shelf life", f"{MOST_AGE:,} periods"],
        ["Truck types", f"{MOST_ROWS['trucks']:,}, each with {MOST_TRIPS_PER_PERIOD:,} trips a period"],
        ["Trips in a plan", f"{MOST_TRIPS:,}, and {MOST_TRIPS_PER_PERIOD:,} in one period"],
        ["Stops in a plan", f"{MOST_STOPS:,}, and {MOST_ROWS['customers']:,} on one trip"],
        ["Scenarios in a project", f"{MOST_SCENARIOS:,}"],
        ["A number", f"at most {LARGEST_NUMBER:g}; one that must be above 0 is at least {SMALLEST_DIVISOR:g}"],
        ["A file", f"{MOST_BYTES // 2**20} MB"],
        ["A JSON file", f"{MOST_LISTS:,} lists and records; {MOST_VALUES:,} values"],
        ["Mistakes that are looked for at once", f"{MOST_PROBLEMS:,}"],
    ]
    return table(["What", "Limit"], rows)


GENERATED = {"fields.md": fields, "python.md": signatures, "limits.md": limits}


def read(name):
    return (REFERENCE / name).read_text(encoding="utf-8")


def updated(name):
    part = GENERATED[name]
    before, opening, rest = read(name).partition(f"<!-- {part.__name__}: written by python -m tests.reference_page -->")
    return f"{before}{opening}\n\n{part()}\n\n{rest[rest.index('<!-- end -->') :]}"


if __name__ == "__main__":
    for page in GENERATED:
        (REFERENCE / page).write_text(updated(page), encoding="utf-8", newline="\n")
