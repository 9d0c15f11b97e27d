"""Marks on the values that are assumptions rather than known figures."""

from dataclasses import replace

from freshroute.model.data.case import ROW_TABLES, SINGLE_TABLES, Case
from freshroute.model.data.fields import fields_of


def with_assumption(case: Case, table: str, field: str, assumed: bool) -> Case:
    """Marks or unmarks one field. Where its whole table was marked, the other fields stay so."""
    if case.is_assumed(table, field) == assumed:
        return case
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
