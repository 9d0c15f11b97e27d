"""Whether 1,234 has a decimal comma is decided from all the cells together."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace

from freshroute.files.importing.readers.grid import Place
from freshroute.files.importing.reading import Answer, Reading
from freshroute.files.importing.terms import term
from freshroute.text.cells import Cell, quoted
from freshroute.text.numbers import DecimalMark, Readings, readings
from freshroute.text.translation import tr


def read_numbers(
    reading: Reading,
    cells: Iterable[Cell],
    locate: Callable[[Cell], Place],
    *,
    separator: str = "",
    units: Collection[str] = (),
    whole: bool = False,
) -> dict[Cell, float | None]:
    """The value of each distinct cell; None where it is not a number. `whole` says that fractions are unlikely."""
    meanings = {cell: readings(cell, units) for cell in dict.fromkeys(cells)}
    mark = reading.choices.decimal
    if doubtful := [cell for cell, meaning in meanings.items() if meaning.ambiguous]:
        proven: set[DecimalMark] = {
            "comma" if point is None else "point"
            for point, comma in meanings.values()
            if (point is None) != (comma is None)
        }
        example = meanings[doubtful[0]]
        if mark is None and len(proven) == 1:
            mark = proven.pop()
        elif mark is None and not proven and (mark := _customary(meanings, separator, whole)):
            reading.note(
                tr(
                    "{doubtful} was read as {value:.15g}, and others like it.",
                    doubtful=quoted(doubtful[0]),
                    value=example.given(mark),
                )
            )
        elif mark is None or (proven and mark not in proven):
            marks: tuple[DecimalMark, ...] = ("point", "comma")
            reading.ask(
                locate(doubtful[0]),
                tr(
                    "the number {doubtful} is ambiguous: {point:.15g} or {comma:.15g}?",
                    doubtful=quoted(doubtful[0]),
                    point=example.point,
                    comma=example.comma,
                ),
                [Answer(f"{example.given(m):.15g} ({term(m)})", replace(reading.choices, decimal=m)) for m in marks],
                tr("--decimal point or --decimal comma"),
            )
    return {cell: meaning.given(mark) for cell, meaning in meanings.items()}


def _customary(meanings: dict[Cell, Readings], separator: str, whole: bool) -> DecimalMark | None:
    """The mark where no number proves it, but the numbers together leave no real doubt."""
    doubtful = [(point, comma) for point, comma in meanings.values() if point and comma and point != comma]
    commas = {abs(point) > abs(comma) for point, comma in doubtful}
    if len(commas) > 1:
        return None
    written_with_comma = commas.pop()
    if separator == "," and (written_with_comma or not whole):
        return "point"
    # 950, 1.020, 1.315, 2.480: decimals would not all have three places while the other numbers have none.
    others = [meaning.point for meaning in meanings.values() if meaning.point is not None and not meaning.ambiguous]
    uneven = sum(max(map(abs, pair)) % 1000 != 0 for pair in doubtful)
    if whole and uneven >= 5 and others and all(abs(value) < 1000 and value.is_integer() for value in others):
        return "point" if written_with_comma else "comma"
    return None
