"""Finds the columns that are parts of an address, and which part each is."""

from freshroute.files.importing.table import Table, share
from freshroute.files.importing.tables.content import holds_addresses, holds_postcodes, is_street, is_wordy
from freshroute.files.importing.tables.headings import says
from freshroute.text.cells import text_of
from freshroute.text.folding import fold

PLACE_ROLES = ("latitude", "longitude", "coordinates", "address")


def add_address_parts(table: Table) -> None:
    """Those whose headings alone do not show it. The address for invoices is read only if there is no other."""
    billed = [column for column in table.columns() if "billing" in says(table.heading(column))]
    if any(address_part(table, c) == "street" for c in table.columns_of("address") if c not in billed):
        table.roles = {c: role for c, role in table.roles.items() if c not in billed or role != "address"}
    else:
        billed = []
    if all(address_part(table, column) != "street" for column in table.columns_of("address")):
        streets = [column for column in table.free_columns() if _holds_streets(table, column)]
        table.roles |= dict.fromkeys(streets[:1], "address")
    has_place = any(role in PLACE_ROLES for role in table.roles.values())
    for column in table.free_columns():
        said = says(table.heading(column))
        after_street = table.roles.get(column - 1) == "address" and address_part(table, column - 1) == "street"
        is_town = "town" in said and "code" not in said and share(table.sample(column), is_wordy) > 0.5
        if column in billed:
            continue
        if (is_town and (table.column_of("address") is not None or not has_place)) or (
            (after_street or _is_before_bare_street(table, column))
            and said == {"code"}
            and "id" not in fold(table.heading(column))
        ):
            table.roles[column] = "address"
    for column in table.free_columns():
        is_beside = "address" in (table.roles.get(column - 1), table.roles.get(column + 1))
        is_after_name = any(column > name for name in table.columns_of("name")[:1])
        if is_beside and is_after_name and _holds_postcodes(table, column):
            table.roles[column] = "address"
    parts = {column: address_part(table, column) for column in table.columns_of("address")}
    if "town" not in parts.values():
        for column in table.free_columns():
            cells = table.sample(column)
            is_between = (parts.get(column - 1), parts.get(column + 1)) == ("street", "postcode")
            if _may_hold_towns(table, column) and (is_between or parts.get(column - 1) == "postcode"):
                postcodes = table.cells(column + (1 if is_between else -1))
                goes_with_postcode = len(set(zip(postcodes, table.cells(column), strict=True))) == len(set(postcodes))
                if goes_with_postcode and 1 < len(set(cells)) < len(cells):  # unlike the names of people
                    table.roles[column] = "address"


def address_part(table: Table, column: int) -> str:
    said = says(table.heading(column))
    if table.header and not table.heading(column) and table.sheet.is_turned:  # a further line
        return "street"
    if "postal" in said or (not said and _holds_postcodes(table, column)):
        return "town" if "town" in said else "postcode"
    if "house" in said or said == {"code"}:
        return "street" if "address" in said else "house"
    if (
        table.heading(column)
        and _may_hold_towns(table, column)
        and any(column > other for other in table.columns_of("address"))
    ):
        return "town"
    is_town = "town" in said and "address" not in said and not holds_addresses(table.sample(column))
    return "town" if is_town else "street"


def _holds_streets(table: Table, column: int) -> bool:
    said, cells = says(table.heading(column)), table.sample(column)
    if said - {"town", "delivery", "plant", "to", "beside total"}:
        return False
    is_before_town = bool(says(table.heading(column + 1)) & {"postal", "town"})
    names = {text_of(cell).rstrip("0123456789") for cell in cells}
    return holds_addresses(cells) or (is_before_town and share(cells, is_street) > 0.6 and len(names) > len(cells) / 2)


def _is_before_bare_street(table: Table, column: int) -> bool:
    """Short numbers between the name and streets that have none, as in France."""
    return (
        table.roles.get(column + 1) == "address"
        and address_part(table, column + 1) == "street"
        and any(name < column for name in table.columns_of("name"))
        and share(table.sample(column + 1), lambda cell: any(map(str.isdigit, text_of(cell)))) < 0.2
        and share(table.sample(column), lambda cell: len(text_of(cell)) < 3) > 0.5
    )


def _holds_postcodes(table: Table, column: int) -> bool:
    return not says(table.heading(column)) and holds_postcodes(table.sample(column))


def _may_hold_towns(table: Table, column: int) -> bool:
    words = share(table.sample(column), lambda cell: is_wordy(cell) and not any(map(str.isdigit, text_of(cell))))
    return not says(table.heading(column)) and words > 0.9
