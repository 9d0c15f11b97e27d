"""Where a pasted block of cells lands."""

from collections.abc import Sequence

from freshroute.model.data.problems import InputError
from freshroute.text.translation import plural, tr
from freshroute.ui.inputs.sheets.sheet import Cell, InputSheet
from freshroute.ui.widgets.clipboard import Block


def pasted(block: Block, rows: Sequence[int], columns: Sequence[int], selected: tuple[int, int]) -> dict[Cell, str]:
    """Lays a block over the `rows` and `columns` that there are from the target's corner on.

    As in Excel, a block is repeated over a selection (height, width) that is a multiple of it.
    """
    height, width = len(block), len(block[0])
    if selected[0] % height == 0 and selected[1] % width == 0:
        height, width = selected
    if height > len(rows) or width > len(columns):
        copied = plural("{count} row", "{count} rows", height), plural("{count} column", "{count} columns", width)
        raise InputError(
            tr(
                "{rows} by {columns} were copied, but from this cell there is room for {height} by {width}",
                rows=copied[0],
                columns=copied[1],
                height=len(rows),
                width=len(columns),
            )
        )
    return {
        (rows[down], columns[across]): block[down % len(block)][across % len(block[0])]
        for down in range(height)
        for across in range(width)
    }


def without_headings(sheet: InputSheet, block: list[list[str]], rows: Sequence[int], left: int) -> list[list[str]]:
    """Drops a first row and a first column that only repeat the headings of where the block is going."""

    def repeats_headings(texts: Sequence[str]) -> bool:
        headings = sheet.headings[left : left + len(texts)]
        return len(headings) == len(texts) > 0 and all(
            text.strip().casefold() in (heading.title.casefold(), heading.text.casefold())
            for text, heading in zip(texts, headings, strict=True)
        )

    def repeats_names(lines: Sequence[Sequence[str]]) -> bool:
        names = [sheet.row_names[row] for row in rows[: len(lines)] if sheet.names_in_header]
        return len(block[0]) > 1 and [line[0].strip() for line in lines] == names

    if len(block) > 1 and repeats_headings(block[0][1:]) and repeats_names(block[1:]):
        return [line[1:] for line in block[1:]]
    if repeats_names(block):
        return [line[1:] for line in block]
    return block[1:] if len(block) > 1 and repeats_headings(block[0]) else block
