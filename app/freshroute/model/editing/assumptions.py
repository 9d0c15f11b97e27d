"""Marks on the values that are assumptions rather than known figures."""

import re
from dataclasses import replace

from freshroute.model.data.case import ROW_TABLES, SINGLE_TABLES, Case
from freshroute.model.data.fields import fields_of

_FORMAT_2_MARK = re.compile(r"^products((?:\.\w+)?)$")


def with_assumption(case: Case, table: str, field: str, assumed: bool) -> Case:
    """Marks or unmarks one field. Where its whole table was marked, the other fields stay so."""
    if case.is_assumed("products" if table == "product" else table, field) == assumed:
        return case
    if table in ("product", "products"):  # both spellings count, and format 1 knows only the first
        marks = (_FORMAT_2_MARK.sub(r"product\1", mark) for mark in case.assumed)
        table, case = "product", replace(case, assumed=tuple(marks))
    name = f"{table}.{field}" if table else field
    if assumed:
        return replace(case, assumed=(*case.assumed, name))
    names = list(case.assumed)
    if table in names and (
        record_type := (ROW_TABLES | SINGLE_TABLES).get("products" if table == "product" else table)
    ):
        names += (f"{table}.{other.name}" for other in fields_of(record_type))
        names += ["customers.demand"] if table == "customers" else []
    return replace(case, assumed=tuple(dict.fromkeys(other for other in names if other not in (name, table))))
