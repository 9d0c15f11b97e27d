"""Decides which of the case's products each quantity of a file is of."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from freshroute.files.importing.demand.entries import Entry, first_places
from freshroute.files.importing.readers.grid import Place
from freshroute.files.importing.reading import Answer, Reading
from freshroute.files.importing.tables.headings import says
from freshroute.files.importing.tables.names import Names
from freshroute.model.data.case import Case
from freshroute.model.data.products import UNNAMED_PRODUCT
from freshroute.model.data.project import Project
from freshroute.model.editing.case_edits import insert_rows, update_rows
from freshroute.model.editing.new_case import new_rows
from freshroute.model.editing.product_edits import demand_array
from freshroute.model.validation.mistakes import MOST_ROWS
from freshroute.text.cells import Cell, quoted
from freshroute.text.folding import fold, listed
from freshroute.text.translation import either, plural, tr


def product_names(case: Case, matches: Mapping[str, str]) -> Names:
    """A product that has no name yet is not looked for, or every heading "Product" would name it."""
    named = case.other_products or case.product.name != UNNAMED_PRODUCT
    products = case.products if named else ()
    numbers = [product.number for product in products]
    return _ProductNames([product.name for product in products], matches.items(), coded=True, numbers=numbers)


class _ProductNames(Names):
    def __contains__(self, cell: Cell) -> bool:
        return fold(cell) != fold(UNNAMED_PRODUCT) and super().__contains__(cell)


def by_product(reading: Reading, names: Names, entries: list[Entry]) -> dict[int, list[Entry]]:
    """By the product's row in `reading.case`, to which new products are added here."""
    places = first_places(reading, entries, lambda entry: entry.product, "product")
    spellings: dict[str, str] = {}
    for label in places:
        spellings.setdefault(fold(label), label)
    reading.products = sorted(filter(None, spellings.values()), key=fold)
    table = entries[0].source.table if entries else None
    is_headed = table and any(
        says(table.heading(column)) & {"product", "description"} for column in table.columns_of("product")
    )
    if reading.is_new_case and is_headed and not names.names and reading.choices.product is None:
        reading.choices = replace(reading.choices, add_products=True)
    if not reading.case.other_products and not (reading.choices.add_products and reading.products):
        return {0: _of_one_product(reading, entries, places, spellings)}
    if coded := names.settle_codes(filter(None, places)):
        reading.note(tr("Products were matched without their codes, such as {coded}.", coded=quoted(coded[0])))
    targets = {label: _target(reading, names, label, places[label]) for label in _chosen(reading, names, places)}
    rows = _with_new_products(reading, targets)
    found = defaultdict(list)
    for entry in entries:
        if entry.product in rows:
            found[rows[entry.product]].append(entry)
    return found


def _chosen(reading: Reading, names: Names, places: Mapping[str, Place]) -> list[str]:
    """The file's labels, or those of the one product that was chosen."""
    chosen = reading.choices.product
    if not reading.products:
        reading.products = list(names.names)
    elif chosen is not None:

        def meaning(label: str) -> object:
            return names.like(names.match_of(label) or label) or fold(label)

        labels = [label for label in places if label and meaning(label) == meaning(chosen)]
        if not labels:
            answers = [Answer(tr("Read all products"), replace(reading.choices, product=None))]
            reading.ask(
                None,
                tr("there is no product '{chosen}', only {products}", chosen=chosen, products=listed(reading.products)),
                answers,
                "--product NAME",
            )
        elif others := [label or "(none)" for label in places if label not in labels]:
            reading.note(tr("Only {labels} was read, not {others}.", labels=labels[0], others=listed(others)))
        return labels
    return list(places)


def _target(reading: Reading, names: Names, label: str, place: Place) -> int | str | None:
    """The product's row, a name to add, or None for one that is left out or has been asked about."""
    choices = reading.choices
    if not label and (choices.product is None or not (label := choices.product)):
        if place.column is not None and reading.products != list(names.names):
            reading.unreadable(place, "", tr("a product"))
        else:
            answers = [Answer(name, replace(choices, product=name)) for name in names.names]
            reading.ask(
                Place(place.sheet), tr("the table does not say which product it is for"), answers, "--product NAME"
            )
        return None
    if (match := names.match_of(label)) == "":
        reading.note(tr("{label} was left out, as chosen.", label=quoted(label)))
        return None
    if len(found := names.like(match or label)) == 1:
        return found[0]
    if (
        not found
        and not match
        and (choices.add_products is True or fold(label) in map(fold, choices.add_products or ()))
    ):
        return label
    near = [names.names[index] for index in found or names.nearest(match or label)]
    answers = [
        *(Answer(tr("It is {name}", name=name), choices.matching(label, name)) for name in near),
        Answer(tr("Add as a new product"), choices.adding_product(label)),
        Answer(tr("Leave it out"), choices.matching(label, "")),
        Answer(tr("Add all unknown products"), replace(choices, add_products=True)),
        *(
            Answer(tr("It is {name}", name=name), choices.matching(label, name))
            for name in names.names
            if name not in near
        ),
    ]
    cause = tr("the case has no product {match}", match=quoted(match or label)) + (
        tr("; did you mean '{near}'?", near=near[0]) if near else ""
    )
    cause = tr("{label} could be {either}", label=quoted(label), either=either(map(repr, near))) if found else cause
    reading.ask_or_skip("unknown", place, cause, answers, "--match NAME=PRODUCT, --add-products")
    return None


def _with_new_products(reading: Reading, targets: Mapping[str, int | str | None]) -> dict[str, int]:
    """The row of each label that has one. An unnamed product that nobody wants yet becomes the first new one."""
    case, new = reading.case, {fold(name): name for name in reversed(list(targets.values())) if isinstance(name, str)}
    added = list(dict.fromkeys(new[fold(name)] for name in targets.values() if isinstance(name, str)))
    if len(case.products) + len(added) > MOST_ROWS["products"]:
        reading.ask(
            None,
            plural(
                "{count:,} new product would pass the limit of {limit:,}",
                "{count:,} new products would pass the limit of {limit:,}",
                len(added),
                limit=MOST_ROWS["products"],
            ),
        )
        return {}
    if added:
        project, rest = Project(case=case), added
        if not case.other_products and case.product.name == UNNAMED_PRODUCT and not demand_array(case).any():
            project, rest = update_rows(project, "products", {0: {"name": added[0]}}), added[1:]
        like = new_rows(project.case, "products", len(case.products), 1)[0]
        reading.case = insert_rows(project, "products", [replace(like, name=name) for name in rest]).case
        reading.note(
            tr("New products, whose size, shelf life and costs are still to be given: {added}.", added=listed(added))
        )
    row_of = {product.name: row for row, product in enumerate(reading.case.products)}
    return {
        label: row_of[new[fold(target)]] if isinstance(target, str) else target
        for label, target in targets.items()
        if target is not None
    }


def _of_one_product(
    reading: Reading, entries: list[Entry], places: Mapping[str, Place], products: Mapping[str, str]
) -> list[Entry]:
    """`products` has the first spelling of each folded label."""
    chosen = reading.choices.product
    if not reading.products or (chosen is None and len(products) == 1):
        return entries
    if chosen is not None and fold(chosen) in products:
        if others := [product or "(none)" for key, product in products.items() if key != fold(chosen)]:
            reading.note(
                tr("Only {products} was read, not {others}.", products=products[fold(chosen)], others=listed(others))
            )
        return [entry for entry in entries if fold(entry.product) == fold(chosen)]
    answers = [Answer(product, replace(reading.choices, product=product)) for product in reading.products]
    table = entries[0].source.table
    if (column := table.column_of("product")) is not None:
        together = replace(reading.choices.with_column(table.reference(column), "ignore"), product=None)
        answers.append(Answer(tr("All of them together"), together.summing("repeated")))
    answers.append(Answer(tr("Add them as products"), replace(reading.choices, product=None, add_products=True)))
    names = listed([product or "(none)" for product in products.values()])
    cause = (
        tr("there is no product '{chosen}', only {names}", chosen=chosen, names=names)
        if chosen
        else tr("the file has several products: {names}", names=names)
    )
    if not chosen and column is None and (heading := entries[0].source.heading) and heading.series:
        cause = tr(
            "the file has several columns of figures for each period: {names}. Which is the demand?", names=names
        )
    reading.ask(
        places[list(products.values())[len(products) > 1]], cause, answers, tr("--product NAME or --add-products")
    )
    return []
